"""Continuous moves: a bottler's fleet, planned from the demand for each product on each lane.

The problem is López's, and planner.py says how our method differs from his.
"""

from planner_gui.freight.planner_spec import PlannerSpec
from planner_gui.freight.shuttles import checking, reading, sheets

SHUTTLE = PlannerSpec(
    name="shuttle",
    title="Continuous moves",
    data=sheets.DATA,
    plan=sheets.PLAN,
    settings=sheets.SETTINGS,
    read=reading.read,
    check=checking.check,
    planner="planner_gui.freight.shuttles.planner",
    sample="bottler.xlsx",
    results=("Routes", "Trip list", "Lanes"),
    seconds=60,
)
