"""Turns routes into a schedule."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from planner_gui.duties.duty import Blocked, Duty, Event, blocked_at, events_of, segments_of
from planner_gui.duties.rows import lawful_halts, rows_of
from planner_gui.duties.segments import slot_of
from planner_gui.model.schedule import Day, Schedule
from planner_gui.planning.instance import Instance
from planner_gui.solver.docks.occupancy import Rows, RowsByRoute
from planner_gui.solver.kernels.dispatch import evaluate_routes
from planner_gui.solver.kernels.events import is_drop, load_of
from planner_gui.solver.kernels.records import INFEASIBLE, Record, Scratch, new_scratch
from planner_gui.solver.solution import Route, drivers_by_depot, pack

_ROUNDING = 1e-6


def schedule_of(instance: Instance, routes: Sequence[Route], laid: RowsByRoute | None = None) -> Schedule:
    """Drivers are numbered by domicile and start of work, and rows as they will stand in the saved sheet."""
    days = [
        Day(str(number), rows, instance.homes[route.depot].location)
        for number, (route, rows) in enumerate(timed_routes(instance, routes, (), laid), 1)
    ]
    return Schedule(tuple(days)).renumbered()


def timed_routes(
    instance: Instance, routes: Sequence[Route], others: Sequence[Route] = (), laid: RowsByRoute | None = None
) -> list[tuple[Route, Rows]]:
    """The routes with their rows, by domicile and start of work. Those that are `laid` have theirs already.

    Idle days are added where these and the `others` leave a domicile below its minimum.
    """
    network = instance.network
    scratch = new_scratch(0)
    laid = laid or {}

    @cache
    def blocked(place: str) -> Blocked:
        return blocked_at(network, place, instance.scope.held_turns.get(place, ()))

    timed = []
    for route in routes:
        rows = laid.get(route) or cost_and_rows(instance, route, scratch, blocked)[1]
        if rows:
            timed.append((route, rows))
    idle = instance.data.depots["min_drivers"] - drivers_by_depot(instance.data, [*routes, *others])
    for depot in np.flatnonzero(idle > 0).tolist():
        idle_route = Route(depot, ())
        _, rows = cost_and_rows(instance, idle_route, scratch, blocked)
        if rows:
            timed += [(idle_route, rows)] * idle[depot]

    def order(day: tuple[Route, Rows]) -> tuple[str, int, int]:
        route, rows = day
        return network.place_name(instance.homes[route.depot].location), route.depot, rows[0].start

    return sorted(timed, key=order)


def duty_of(instance: Instance, route: Route, blocked: Callable[[str], Blocked] | None = None) -> Duty:
    by_load = {load: events_of(instance.loads[load], instance.network) for load in route.loads}
    events: list[Event] = []
    for event in route.events:
        events += [own for own in by_load[load_of(event)] if own.is_drop == is_drop(event)]
    return Duty(instance.homes[route.depot], tuple(events), blocked)


def cost_and_rows(
    instance: Instance, route: Route, scratch: Scratch, blocked: Callable[[str], Blocked]
) -> tuple[float, Rows]:
    """An infeasible route has no rows. `blocked` has to agree with the instance's data."""
    cost, timing = _best_timing(instance, route, scratch)
    if timing is None:
        return cost, ()
    network = instance.network
    home = instance.homes[route.depot]
    start = int(timing["start"])
    if not route.events:  # an idle day lies in the night too
        first_load = min((load.eavl for load in instance.loads), default=network.settings.day_start)
        start = home.hours.earliest(max(start, first_load), home.sign_on + home.sign_off)
    pattern = network.break_patterns[timing["pattern"]].breaks if network.break_patterns else ()
    slots = [slot_of(int(timing["slots"]), number) for number in range(timing["num_breaks"])]
    breaks = list(zip(slots, pattern, strict=False))

    pinned = instance.pinned_driver(route.depot)
    frozen = pinned.frozen if pinned else None
    origin = frozen.rows[-1].destination if frozen else None
    segments, _ = segments_of(duty_of(instance, route, blocked), network, origin)
    law = network.settings.law
    lawful = lawful_halts(law, home, segments, start, pattern, slots, frozen) if law.applies else None
    halts = lawful[1] if lawful else None
    if frozen:
        return cost, tuple(rows_of(network, home, segments, start, breaks[frozen.breaks_taken :], frozen.rows, halts))
    return cost, tuple(rows_of(network, home, segments, start, breaks, (), halts))


def _best_timing(instance: Instance, route: Route, scratch: Scratch) -> tuple[float, Record | None]:
    """The route's cost and its TIMING, with its breaks at stops where that costs no more."""
    records = pack([route])
    evaluate_routes(instance.data, records, scratch, False)
    cost = float(records[0]["cost"])
    if cost >= INFEASIBLE:
        return cost, None
    timing = scratch.timing.copy()[0]
    evaluate_routes(instance.data, records, scratch, True)
    if records[0]["cost"] < cost + _ROUNDING:  # under a driving-time law, breaking ties may lose the cheapest
        timing = scratch.timing.copy()[0]
    return cost, timing
