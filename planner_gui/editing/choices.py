"""The partners that an edit could have, each tried out: for choosing by keyboard."""

from collections.abc import Callable
from functools import partial

from planner_gui.checker.verdict import Verdict
from planner_gui.editing import edits
from planner_gui.editing.changes import Change
from planner_gui.editing.fixes import Trial, trials
from planner_gui.editing.insertion import hint_for

_MOST = 40


def drivers_for(verdict: Verdict, load: str) -> list[Trial]:
    hints = [(hint_for(verdict, day, load), day.day.driver) for day in verdict.days]
    hints.sort(key=lambda hint: (1, hint[0] == "day.too-long") if isinstance(hint[0], str) else (0, hint[0]))
    return trials(verdict, [partial(edits.give, verdict, load, driver) for _, driver in hints[:_MOST]])


def loads_for(verdict: Verdict, load: str, edit: Callable[[Verdict, str, str], Change]) -> list[Trial]:
    """For pairing or swapping: the loads that are nearest in place and time."""
    network = verdict.network
    mine = verdict.network.loads[load]
    edits.driver_of(verdict, load)

    def distance(name: str) -> int:
        other = network.loads[name]
        ways = (
            network.roads.quickest(mine.origin, other.origin, 1),
            network.roads.quickest(mine.destination, other.destination, 1),
        )
        return (
            sum(way.time if way else 10**6 for way in ways)
            + (abs(mine.eavl - other.eavl) + abs(mine.larr - other.larr)) // 3
        )

    nearest = sorted(network.loads.keys() - {load}, key=lambda name: (distance(name), name))[:_MOST]
    return trials(verdict, [partial(edit, verdict, load, other) for other in nearest])


def domiciles_for(verdict: Verdict, driver: str) -> list[Trial]:
    places = [place for place in verdict.network.domiciles if place != verdict.day_of[driver].home]
    return trials(verdict, [partial(edits.change_domicile, verdict, driver, place) for place in places])


def new_drivers(verdict: Verdict, load: str | None) -> list[Trial]:
    return trials(verdict, [partial(edits.add_driver, verdict, place, load) for place in verdict.network.domiciles])
