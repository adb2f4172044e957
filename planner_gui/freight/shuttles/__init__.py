"""Continuous moves: a bottler's fleet, planned from the demand for each product on each lane. After López."""

from planner_gui.freight.planner_spec import PlannerSpec
from planner_gui.freight.shuttles import checking, reading, sheets

SHUTTLE = PlannerSpec(
    *("shuttle", "Continuous moves", sheets.DATA, sheets.PLAN, sheets.SETTINGS, reading.read, checking.check),
    planner="planner_gui.freight.shuttles.planner",
    sample="bottler.xlsx",
    results=("Routes", "Trip list", "Lanes"),
    seconds=60,
)
