"""Puts the required loads on a list of legs that names none.

Each load gets a run of one driver's legs from its origin to its destination, so no relay is found.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from planner_gui.model.clock import DAY
from planner_gui.model.itinerary import steps_of
from planner_gui.model.leg_search import PARAMS, Aboard, LegSearch, Ride
from planner_gui.model.network import Load, Network
from planner_gui.model.schedule import Activity, Day
from planner_gui.model.wrapping import misfit, moved

Judge = Callable[[Day, Network], bool]  # whether a day of legs can be filled legally
_LoadsByLane = Mapping[tuple[str, str], list[Load]]  # by origin and destination


def put_loads_on_legs(
    days: Sequence[Day], network: Network, may_move: bool, has_codes: bool, judge: Judge | None = None
) -> tuple[Day, ...]:
    """The days with a row for each load on each leg.

    With `has_codes`, the list says which legs have no trailer. With `may_move`, a day may be on day 2.
    """
    by_lane: dict[tuple[str, str], list[Load]] = defaultdict(list)
    for load in network.loads.values():
        if load.hauled:
            by_lane[load.origin, load.destination].append(load)

    def fit(day: Day) -> tuple[int, bool]:
        rides_in_time = sum(not ride.misfit for _, ride in _possible_rides(0, day, by_lane, has_codes))
        return rides_in_time, day.activities[0].start >= network.settings.day_start

    def is_legal(number: int, aboard: Aboard) -> bool:
        return judge is None or judge(_with_loads(days[number], aboard, has_codes), network)

    if may_move:
        days = [max(day, moved(day, DAY), key=fit) for day in days]
    rides: dict[Load, list[Ride]] = defaultdict(list)
    for number, day in enumerate(days):
        for load, ride in _possible_rides(number, day, by_lane, has_codes):
            rides[load].append(ride)
    solution = LegSearch([_legs(day) for day in days], rides, network, is_legal).solve()
    return tuple(_with_loads(day, aboard, has_codes) for day, aboard in zip(days, solution, strict=True))


def _possible_rides(number: int, day: Day, by_lane: _LoadsByLane, has_codes: bool) -> Iterator[tuple[Load, Ride]]:
    """Each run of the day's legs, with each load that goes that way at about that time."""
    legs = _legs(day)
    for first, first_leg in enumerate(legs):
        for last, last_leg in enumerate(legs[first : first + PARAMS.most_legs], first):
            if has_codes and last_leg.code == "TO":
                break
            for load in by_lane.get((first_leg.origin, last_leg.destination), ()):
                missed_by = misfit(first_leg.start, last_leg.end, load.eavl, load.larr)
                if missed_by <= PARAMS.most_misfit:
                    yield load, Ride(day=number, first=first, last=last, misfit=missed_by)


def _legs(day: Day) -> list[Activity]:
    return [step.first for step in steps_of(day.activities) if step.is_move]


def _with_loads(day: Day, aboard: Aboard, has_codes: bool) -> Day:
    rows: list[Activity] = []
    loads_by_leg = iter(aboard)
    for step in steps_of(day.activities):
        loads = next(loads_by_leg) if step.is_move else ()
        if loads:
            for position, load in enumerate(loads):
                row = step.rows[position] if position < len(step.rows) else step.rows[-1]
                rows.append(row._replace(load=load.id))
        elif step.is_move and not has_codes:
            rows.append(step.first._replace(code="TO"))
        else:
            rows.append(step.first)
    return replace(day, activities=tuple(rows))
