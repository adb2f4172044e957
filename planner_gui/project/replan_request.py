"""What a user asks of a replanning, checked against the schedule."""

from collections.abc import Collection
from dataclasses import replace

from planner_gui.checker.verdict import Verdict
from planner_gui.editing.required_data import missing_data, offer_to_derive
from planner_gui.files.values import cell_values
from planner_gui.model.clock import DAY
from planner_gui.model.network import DataSheet, Network
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.schedule import Pins, Schedule
from planner_gui.project.deriving import filled_in


def to_plan_from(verdict: Verdict, may_derive: bool = False) -> Verdict:
    """Fills in what the data lacks for planning. Loads and roads are derived only on request. Raises InputError."""
    network = verdict.network
    if verdict.days and network.lacks(DataSheet.REQUIREMENTS, DataSheet.ARCS) and not may_derive:
        raise InputError([*missing_data(network, "Planning"), offer_to_derive()])
    return filled_in(verdict)


def starting_point(
    schedule: Schedule | None, network: Network, drivers: Collection[str], loads: Collection[str]
) -> Schedule:
    """The schedule with these pins besides its own. Raises InputError."""
    if schedule is None:
        cause = "There is no schedule to start from. Pins, a freeze and a limit on changes need one."
        raise InputError([Problem(cause)])
    carried = {row.load for day in schedule.days for row in day.activities} & network.loads.keys()
    known = {day.driver for day in schedule.days}
    causes = [
        f"Driver {name} cannot be pinned: the schedule has no such driver." for name in drivers if name not in known
    ]
    causes += [f"Load {name} cannot be pinned: no driver has it." for name in loads if name not in carried]
    if causes:
        raise InputError(map(Problem, causes))
    return replace(schedule, pins=Pins(schedule.pins.drivers.union(drivers), schedule.pins.loads.union(loads)))


def freeze_time(written: str | float | None, network: Network) -> int | None:
    """Like an eavl, a time before dayStart is on day 2, unless it has a day mark. Raises InputError."""
    if written is None:
        return None
    try:
        time = cell_values.time(written, network.settings.unit)
    except ValueError as error:
        raise InputError([Problem(f"The time to freeze at: {error}.")]) from None
    is_on_day_2 = time < network.settings.day_start and "+" not in str(written)
    return time + DAY if is_on_day_2 else time
