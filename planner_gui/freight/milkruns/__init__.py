"""Milk runs: trucks collect bins from suppliers, each with a floor plan that a forklift can load.

The problem is that of Huang, Chen, Lu, Jin and Zheng, "Intelligent Solution System towards Parts Logistics
Optimization". From them come the bundles, and a first plan that goes through communities of suppliers. In place of
their tabu search stands the ruin and recreate that the drivers' planner has, so that there is one search to maintain.

- `sheets`, `reading`, `reading_plan`, `distances` and `li_lim` turn files into the `model`.
- `timing`, `checking` and the `check_` modules judge a written plan, and `tables` and `drawings` show it.
- `planner` makes a plan, and `reinsertion` fits shipments into one. Both hand over rows, which are checked like any.
"""

from planner_gui.freight.milkruns import checking, reading, sheets
from planner_gui.freight.planner_spec import PlannerSpec

MILKRUN = PlannerSpec(
    name="milkrun",
    title="Milk runs",
    data=sheets.DATA,
    plan=sheets.PLAN,
    settings=sheets.SETTINGS,
    read=reading.read,
    check=checking.check,
    planner="planner_gui.freight.milkruns.planner",
    sample="parts.xlsx",
    results=("Routes", "Time plan", "Deliveries", "Fleet"),
    seconds=60,
    pictures="planner_gui.freight.milkruns.drawings",
)
