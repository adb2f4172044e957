"""Turns routes into a schedule."""

from collections.abc import Sequence

from planner_gui.model.schedule import Activity, Day, Schedule
from planner_gui.planning.day_rows import rows_of
from planner_gui.planning.duties import Duty, Event, events_of, pieces_of
from planner_gui.planning.kernels import shapes
from planner_gui.planning.kernels.shapes import Bench
from planner_gui.planning.kernels.timing import SLOT_BITS, price_routes
from planner_gui.planning.night import Task
from planner_gui.planning.routes import Route, pack, staff_of


def schedule_of(task: Task, routes: Sequence[Route]) -> Schedule:
    """Drivers are numbered by domicile and start of work, and rows as they will stand in the saved sheet."""
    timed = timed_routes(task, routes)
    days = (Day(str(number), rows, task.homes[route.home].location) for number, (route, rows) in enumerate(timed, 1))
    return Schedule(tuple(days)).renumbered()


def timed_routes(
    task: Task, routes: Sequence[Route], others: Sequence[Route] = ()
) -> list[tuple[Route, tuple[Activity, ...]]]:
    """By domicile and start of work, with the idle days that these and the `others` leave to be filled."""
    bench = shapes.new_bench(0)
    idle = task.night.homes["min_drivers"] - staff_of(task.night, [*routes, *others])
    routes = [*routes, *(Route(home, ()) for home, count in enumerate(idle) for _ in range(count))]
    timed = [(route, tuple(rows)) for route in routes if (rows := _rows(task, route, bench))]
    name = task.network.place_name
    return sorted(timed, key=lambda day: (name(task.homes[day[0].home].location), day[0].home, day[1][0].start))


def _rows(task: Task, route: Route, bench: Bench) -> list[Activity]:
    records, network, seat = pack([route]), task.network, task.seat(route.home)
    price_routes(task.night, records, bench, 1)
    if records[0]["cost"] >= shapes.ILLEGAL:
        return []
    slots, start, pattern, owed, _ = bench.timing[0].item()
    if not route.events:
        start = max(start, min((load.eavl for load in task.loads), default=network.settings.day_start))
    rests = network.break_patterns[pattern].breaks[:owed] if owed else ()
    events: list[Event] = []
    by_load = {load: events_of(task.loads[load], network) for load in route.loads}
    for event in route.events:
        own = by_load[event >> 1]
        events += own[-1:] if event & 1 else [each for each in own if not each.is_drop]
    duty, begun = Duty(task.homes[route.home], tuple(events)), seat.begun.rows if seat and seat.begun else ()
    placed = [(slots >> SLOT_BITS * k & (1 << SLOT_BITS) - 1, rest) for k, rest in enumerate(rests)]
    pieces, _ = pieces_of(duty, network, begun[-1].destination if begun else None)
    return rows_of(network, duty.home, pieces, start, placed[task.night.homes[route.home]["rested"] :], begun)
