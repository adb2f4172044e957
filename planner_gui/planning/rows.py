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
    bench = shapes.new_bench(0)
    idle = task.night.homes["min_drivers"] - staff_of(task.night, routes)
    routes = [*routes, *(Route(home, ()) for home, count in enumerate(idle) for _ in range(count))]
    timed = [(route.home, rows) for route in routes if (rows := _rows(task, route, bench))]
    timed.sort(key=lambda day: (task.network.place_name(task.homes[day[0]].location), day[0], day[1][0].start))
    days = (Day(str(number), tuple(rows), task.homes[home].location) for number, (home, rows) in enumerate(timed, 1))
    return Schedule(tuple(days)).renumbered()


def _rows(task: Task, route: Route, bench: Bench) -> list[Activity]:
    records = pack([route])
    price_routes(task.night, records, bench, 1)
    if records[0]["cost"] >= shapes.ILLEGAL:
        return []
    slots, start, pattern, owed, _ = bench.timing[0].item()
    if not route.events:
        start = min((load.eavl for load in task.loads), default=task.network.settings.day_start)
    rests = task.network.break_patterns[pattern].breaks[:owed] if owed else ()
    events: list[Event] = []
    by_load = {load: events_of(task.loads[load], task.network) for load in route.loads}
    for event in route.events:
        own = by_load[event >> 1]
        events += own[-1:] if event & 1 else [each for each in own if not each.is_drop]
    duty = Duty(task.homes[route.home], tuple(events))
    placed = [(slots >> SLOT_BITS * k & (1 << SLOT_BITS) - 1, rest) for k, rest in enumerate(rests)]
    return rows_of(task.network, duty.home, pieces_of(duty, task.network)[0], start, placed)
