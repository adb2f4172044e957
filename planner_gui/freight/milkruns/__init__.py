"""Milk runs: trucks collect bins from suppliers, each with a floor plan that a forklift can load. After Huang."""

from planner_gui.freight.milkruns import checking, reading, sheets
from planner_gui.freight.planner_spec import PlannerSpec

MILKRUN = PlannerSpec(
    *("milkrun", "Milk runs", sheets.DATA, sheets.PLAN, sheets.SETTINGS, reading.read, checking.check),
    planner="planner_gui.freight.milkruns.planner",
    sample="parts.xlsx",
    results=("Routes", "Time plan", "Deliveries", "Fleet"),
    seconds=60,
    pictures="planner_gui.freight.milkruns.drawings",
)
