"""Consolidation: full truck, part load or hub for every shipment. After Gabarró."""

from planner_gui.freight.consolidation import checking, reading, sheets
from planner_gui.freight.planner_spec import PlannerSpec

CONSOLIDATE = PlannerSpec(
    name="consolidate",
    title="Consolidation",
    data=sheets.DATA,
    plan=sheets.PLAN,
    settings=sheets.SETTINGS,
    read=reading.read,
    check=checking.check,
    planner="planner_gui.freight.consolidation.planner",
    sample="spain-30.xlsx",
    results=("Truck list", "Waybills", "Journeys", "Cost by kind", "Cost by lane"),
    others=(sheets.SCENARIO_PLANS, sheets.SCENARIOS),
    pictures="planner_gui.freight.consolidation.flow_chart",
)
