"""Puts the required loads on a list of legs that names none.

Each load gets a run of one driver's legs from its origin to its destination, so no relay is found.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from planner_gui.model.clock import DAY, HOUR
from planner_gui.model.itinerary import steps_of
from planner_gui.model.leg_search import Aboard, LegSearch, Ride
from planner_gui.model.network import Load, Network
from planner_gui.model.schedule import Activity, Day
from planner_gui.model.wrapping import misfit, moved

Judge = Callable[[Day, Network], bool]  # whether a day of legs can be filled legally

_MOST_LEGS = 6  # of one load
_MOST_LATENESS = 3 * HOUR  # a load that fits no leg better than this is missing, and not late


def put_loads_on_legs(
    days: Sequence[Day], network: Network, may_move: bool, has_codes: bool, judge: Judge | None = None
) -> tuple[Day, ...]:
    """With `has_codes`, the list says which legs have no trailer. With `may_move`, a day may be on day 2."""
    by_lane: dict[tuple[str, str], list[Load]] = defaultdict(list)
    for load in network.loads.values():
        if load.hauled:
            by_lane[load.origin, load.destination].append(load)

    def rides_of(number: int, day: Day) -> Iterator[tuple[Load, Ride]]:
        legs = _legs(day)
        for first, leg in enumerate(legs):
            for last, other in enumerate(legs[first : first + _MOST_LEGS], first):
                if has_codes and other.code == "TO":
                    break
                for load in by_lane.get((leg.origin, other.destination), ()):
                    if (by := misfit(leg.start, other.end, load.eavl, load.larr)) <= _MOST_LATENESS:
                        yield load, Ride(number, first, last, by)

    def fit(day: Day) -> tuple[int, bool]:
        in_time = sum(not ride.misfit for _, ride in rides_of(0, day))
        return in_time, day.activities[0].start >= network.settings.day_start

    def is_legal(number: int, aboard: Aboard) -> bool:
        return judge is None or judge(_with_loads(days[number], aboard, has_codes), network)

    days = [max((day, moved(day, DAY)), key=fit) if may_move else day for day in days]
    rides: dict[Load, list[Ride]] = defaultdict(list)
    for number, day in enumerate(days):
        for load, ride in rides_of(number, day):
            rides[load].append(ride)
    aboard = LegSearch([_legs(day) for day in days], rides, network, is_legal).solve()
    return tuple(_with_loads(day, own, has_codes) for day, own in zip(days, aboard, strict=True))


def _legs(day: Day) -> list[Activity]:
    return [step.first for step in steps_of(day.activities) if step.is_move]


def _with_loads(day: Day, aboard: Aboard, has_codes: bool) -> Day:
    rows: list[Activity] = []
    legs = iter(aboard)
    for step in steps_of(day.activities):
        loads = next(legs) if step.is_move else ()
        for position, load in enumerate(loads):
            rows.append(step.rows[min(position, len(step.rows) - 1)]._replace(load=load.id))
        if not loads:
            rows.append(step.first._replace(code="TO") if step.is_move and not has_codes else step.first)
    return replace(day, activities=tuple(rows))
