"""Writes a route out as the rows that a dispatcher would."""

from collections.abc import Sequence

from planner_gui.model.network import Break, Load
from planner_gui.model.schedule import ROAD, Activity, Day, Schedule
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
    slots, start, pattern, owed, pieces = bench.timing[0].item()
    if not route.events:
        start = min((load.eavl for load in task.loads), default=task.network.settings.day_start)
    rests = task.network.break_patterns[pattern].breaks[:owed] if owed else ()
    writer = _Writer(
        task, route, start, [(slots >> SLOT_BITS * k & (1 << SLOT_BITS) - 1, rest) for k, rest in enumerate(rests)]
    )
    for index, (kind, length, eavl, _, place, event) in enumerate(bench.pieces[:pieces].tolist()):
        writer.write(index, kind, length, eavl, task.places[place], event)
    return writer.rows


class _Writer:
    def __init__(self, task: Task, route: Route, start: int, rests: list[tuple[int, Break]]) -> None:
        self.task, self.route, self.start, self.rests = task, route, start, rests
        self.rows: list[Activity] = []
        self.clock, self.place = start, task.homes[route.home].location
        self.tick = task.network.settings.unit.tick
        self.stay("SW", task.homes[route.home].sign_on)

    def stay(self, code: str, length: int, load: Load | None = None) -> None:
        if length > 0 or code in ("SW", "FW", "OV"):
            self.rows.append(_with_load(Activity(code, self.place, self.place, self.clock, self.clock + length), load))
            self.clock += length

    def write(self, index: int, kind: int, length: int, eavl: int, place: str, event: int) -> None:
        here = [rest for slot, rest in self.rests if slot == 2 * index]
        for rest in here:
            begin = max(self.clock, self.start + rest.early)
            if begin > self.clock and len(here) == 1:  # one wait before the break, not one on each side
                begin = max(begin, min(eavl - rest.length, self.start + rest.late))
            self.stay("WD", begin - self.clock)
            self.stay(rest.code, rest.length)
        self.stay("WD", eavl - self.clock)
        if kind == shapes.ROAD:
            self.drive(length, place, event, [rest for slot, rest in self.rests if slot == 2 * index + 1])
        elif kind == shapes.IN:
            wash = self.task.network.locations[place].wash
            self.stay("WA", wash)
            self.stay("TA", length - wash)
        elif kind == shapes.YARD:
            self.stay("OV", length, self.task.loads[self.route.events[event] >> 1])
        else:
            self.stay("TA" if kind == shapes.OUT else "FW", length)

    def drive(self, length: int, destination: str, event: int, rests: list[Break]) -> None:
        done = self.route.events[:event]
        taken = [self.task.loads[e >> 1] for e in done if not e & 1 and e + 1 not in done]
        aboard = [load for load in taken if load.hauled]
        ends = self.task.places.index(self.place), self.task.places.index(destination)
        miles = float(self.task.night.miles[min(len(aboard), 1), *ends])
        for number, rest in enumerate(rests):
            latest, later = self.start + rest.late, 0
            for before, after in zip(rests[number:], rests[number + 1 :], strict=False):
                later += before.length + self.tick
                latest = min(latest, self.start + after.late - later)
            halfway = self.clock + length // (len(rests) - number + 1) // self.tick * self.tick
            begin = max(self.clock, self.start + rest.early, min(halfway, latest))
            if begin >= self.clock + length:
                begin = max(self.clock, self.start + rest.early)
            driven = min(length, begin - self.clock)
            self.move(driven, ROAD, aboard, miles)
            self.stay("WD", begin - self.clock)
            self.stay(rest.code, rest.length)
            length, miles = length - driven, 0.0
        self.move(length, destination, aboard, miles)

    def move(self, length: int, destination: str, aboard: list[Load], miles: float) -> None:
        if length or self.place != destination:
            row = Activity("F" if aboard else "TO", self.place, destination, self.clock, self.clock + length)
            # The leg's miles stand once, so that the column adds up in Excel.
            for number, load in enumerate(aboard or [None]):
                self.rows.append(_with_load(row, load)._replace(miles=None if number or not miles else round(miles, 3)))
        self.clock, self.place = self.clock + length, destination


def _with_load(row: Activity, load: Load | None) -> Activity:
    return row._replace(load=load.id, earl=load.eavl, larr=load.larr) if load else row
