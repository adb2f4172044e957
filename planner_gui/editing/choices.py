"""The partners that an edit could have, each tried out: for choosing by keyboard."""

from collections.abc import Callable
from functools import partial

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.editing import edits
from planner_gui.editing.changes import Change
from planner_gui.editing.insertion import hint_for
from planner_gui.editing.params import CHOICE_PARAMS
from planner_gui.editing.trials import Trial, trials
from planner_gui.model.network import Load, Network


def drivers_for(verdict: Verdict, load: str) -> list[Trial]:
    """Gives the load to each of the drivers who are most likely to take it."""

    def promise(day: CheckedDay) -> tuple[bool, float]:
        """Legal days come first, by price. Those that would be too long come last."""
        hint = hint_for(verdict, day, load)
        if isinstance(hint, str):
            return True, hint == "day.too-long"
        return False, hint

    days = sorted(verdict.days, key=promise)[: CHOICE_PARAMS.max_choices]
    return trials(verdict, [partial(edits.give, verdict, load, day.day.driver) for day in days])


def loads_for(verdict: Verdict, load: str, edit: Callable[[Verdict, str, str], Change]) -> list[Trial]:
    """Pairs or swaps the load with each of those that are nearest in place and time."""
    network = verdict.network
    own = network.loads[load]
    edits.day_with(verdict, load)  # raises CannotEdit here, where `trials` would pass over it

    others = network.loads.keys() - {load}
    by_distance = sorted(others, key=lambda other: (_distance(own, network.loads[other], network), other))
    nearest = by_distance[: CHOICE_PARAMS.max_choices]
    return trials(verdict, [partial(edit, verdict, load, other) for other in nearest])


def _distance(load: Load, other: Load, network: Network) -> int:
    """How unlike two loads are in their places and windows, in seconds."""
    ways = (
        network.roads.quickest(load.origin, other.origin, trailers=1),
        network.roads.quickest(load.destination, other.destination, trailers=1),
    )
    between_places = sum(way.time if way else CHOICE_PARAMS.no_road_penalty for way in ways)
    between_windows = abs(load.eavl - other.eavl) + abs(load.larr - other.larr)
    return between_places + between_windows // CHOICE_PARAMS.window_divisor


def domiciles_for(verdict: Verdict, driver: str) -> list[Trial]:
    """Bases the driver at each of the other domiciles."""
    places = [place for place in verdict.network.domiciles if place != verdict.day_of[driver].home]
    return trials(verdict, [partial(edits.change_domicile, verdict, driver, place) for place in places])


def new_drivers(verdict: Verdict, load: str | None) -> list[Trial]:
    """Adds a driver at each domicile, with the load if one is given."""
    return trials(verdict, [partial(edits.add_driver, verdict, place, load) for place in verdict.network.domiciles])
