"""Turns routes into a schedule."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from planner_gui.duties.duty import Duty, Event, Gates, events_of, gates_at, segments_of
from planner_gui.duties.rows import lawful_halts, rows_of
from planner_gui.duties.segments import SLOT_BITS
from planner_gui.model.schedule import Activity, Day, Schedule
from planner_gui.planning.instance import Instance
from planner_gui.solver.docks.occupancy import RowsByRoute
from planner_gui.solver.kernels import records as shapes
from planner_gui.solver.kernels.dispatch import price_routes
from planner_gui.solver.kernels.records import Scratch
from planner_gui.solver.solution import Route, drivers_by_depot, pack


def schedule_of(task: Instance, routes: Sequence[Route], laid: RowsByRoute | None = None) -> Schedule:
    """Drivers are numbered by domicile and start of work, and rows as they will stand in the saved sheet."""
    timed = timed_routes(task, routes, (), laid)
    days = (Day(str(number), rows, task.homes[route.home].location) for number, (route, rows) in enumerate(timed, 1))
    return Schedule(tuple(days)).renumbered()


def timed_routes(
    task: Instance, routes: Sequence[Route], others: Sequence[Route] = (), laid: RowsByRoute | None = None
) -> list[tuple[Route, tuple[Activity, ...]]]:
    """By domicile and start of work, with the idle days that these and the `others` leave to be filled."""
    bench = shapes.new_scratch(0)
    network = task.network
    laid = laid or {}
    idle = task.night.homes["min_drivers"] - drivers_by_depot(task.night, [*routes, *others])
    gates = cache(lambda place: gates_at(network, place, task.scope.held_turns.get(place, ())))
    timed = [(route, rows) for route in routes if (rows := laid.get(route) or lay(task, route, bench, gates)[1])]
    for home in np.flatnonzero(idle > 0).tolist():
        if rows := lay(task, Route(home, ()), bench, gates)[1]:
            timed += [(Route(home, ()), rows)] * idle[home]
    return sorted(
        timed, key=lambda day: (network.place_name(task.homes[day[0].home].location), day[0].home, day[1][0].start)
    )


def lay(
    task: Instance, route: Route, bench: Scratch, gates: Callable[[str], Gates]
) -> tuple[float, tuple[Activity, ...]]:
    """The route's cost and its rows, or none. `gates` are those of the task's night."""
    records = pack([route])
    network = task.network
    seat = task.seat(route.home)
    home = task.homes[route.home]
    price_routes(task.night, records, bench, 0)
    cost = float(records[0]["cost"])
    timing = bench.timing[0].item()
    law = network.settings.law
    if cost >= shapes.INFEASIBLE:
        return cost, ()
    price_routes(task.night, records, bench, 1)
    if records[0]["cost"] < cost + 1e-6:  # under a driving-time law, the tidy timing may be the worse one
        timing = bench.timing[0].item()
    packed, start, pattern, owed, _ = timing
    if not route.events:
        start = max(start, min((load.eavl for load in task.loads), default=network.settings.day_start))
        start = home.hours.earliest(start, home.sign_on + home.sign_off)
    breaks = network.break_patterns[pattern].breaks if network.break_patterns else ()
    events: list[Event] = []
    by_load = {load: events_of(task.loads[load], network) for load in route.loads}
    for event in route.events:
        own = by_load[event >> 1]
        events += own[-1:] if event & 1 else [each for each in own if not each.is_drop]
    begun = seat.begun if seat else None
    slots = [packed >> SLOT_BITS * k & (1 << SLOT_BITS) - 1 for k in range(owed)]
    pieces, _ = segments_of(Duty(home, tuple(events), gates), network, begun.rows[-1].destination if begun else None)
    lawful = lawful_halts(law, home, pieces, start, breaks, slots, begun) if law.applies else None
    rests = list(zip(slots, breaks, strict=False))[begun.rested if begun else 0 :]
    return cost, tuple(
        rows_of(network, home, pieces, start, rests, begun.rows if begun else (), lawful[1] if lawful else None)
    )
