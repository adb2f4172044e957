"""A day as the order of its work, apart from its times, and the pieces that this order comes to."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from planner_gui.duties.segments import ANY_TIME, FINISH, IN, NEVER, NO_DOOR, OUT, ROAD, YARD
from planner_gui.model.hours import Period
from planner_gui.model.network import Break, Domicile, Load, Network
from planner_gui.model.schedule import BREAK_CODES, Activity


@dataclass(frozen=True, slots=True, eq=False)
class Task:
    """One haul, or one spell of yard work. `like` is the row that it had, whose other cells it keeps."""

    load: str | None
    origin: str
    destination: str
    eavl: int
    larr: int
    yard: int | None = None
    alone: bool = False
    like: Activity | None = None


class Event(NamedTuple):
    job: Task
    is_drop: bool = False

    @property
    def place(self) -> str:
        return self.job.destination if self.is_drop else self.job.origin


Gates = Sequence[tuple[int, int, int]]  # when a site is shut, or with 1 has no free door; in the order of time


def gates_at(network: Network, place: str, turns: Iterable[Period] = ()) -> Gates:
    """With these turns of other drivers."""
    site = network.locations[place]
    if site.hours.always and not site.docks:
        return ()
    shut = site.hours.closed(*network.horizon)
    full = site.docks.full(turns, *network.horizon)
    return sorted([*((*period, 0) for period in shut), *((*period, 1) for period in full)])


class Duty(NamedTuple):
    home: Domicile
    events: tuple[Event, ...]
    gates: Callable[[str], Gates] | None = None  # by default as if no other driver worked

    @property
    def loads(self) -> list[str]:
        return list(dict.fromkeys(event.job.load for event in self.events if event.job.load))

    def without(self, *loads: str | None) -> "Duty":
        return self._replace(events=tuple(event for event in self.events if event.job.load not in loads))


class Segment(NamedTuple):
    kind: int
    length: int
    place: str  # where it ends
    eavl: int = 0
    larr: int = NEVER
    jobs: tuple[Task, ...] = ()
    miles: float = 0.0
    door: int = ANY_TIME
    gates: Gates = ()

    def gaps(self, time: int) -> Iterator[Period]:
        """The first and last start in each time that it can be done in, from `time` on."""
        for shuts, opens, only_doors in self.gates:
            if not only_doors or self.door != NO_DOOR:
                if time <= shuts - self.length:
                    yield time, shuts - self.length
                time = max(time, opens - only_doors * self.door)
        yield time, NEVER


class BreakRow(NamedTuple):
    """Row k holds break k of a pattern, and what is true of a day with only k breaks."""

    early: int  # NEVER if there is no break k
    late: int
    length: int
    total: int
    leave_by: int
    end_by: int


def break_table(breaks: Sequence[Break]) -> list[BreakRow]:
    rows: list[BreakRow] = []
    total = free = 0
    for k in range(len(BREAK_CODES) + 1):
        ahead = breaks[k:]
        limits = min((rest.early for rest in ahead), default=NEVER), min((rest.late for rest in ahead), default=NEVER)
        early = max(ahead[0].early, free) if ahead else NEVER  # no break starts before the last one can end
        if ahead and early <= ahead[0].late:
            rows.append(BreakRow(early, ahead[0].late, ahead[0].length, total, *limits))
            total = total + ahead[0].length
            free = early + ahead[0].length
        else:
            rows.append(BreakRow(NEVER, NEVER, 0, total, *limits))
            free = NEVER
    return rows


def events_of(load: Load, network: Network, like: Activity | None = None) -> tuple[Event, ...]:
    """The load's yard work, its taking and its drop, as far as it has them."""
    events = []
    if load.yard_work is not None:
        events.append(Event(Task(load.id, load.origin, load.origin, load.eavl, load.larr, load.yard_work, like=like)))
    if load.hauled:
        haul = Task(
            load.id, load.origin, load.destination, load.eavl, load.larr, None, not network.can_double(load), like
        )
        events += [Event(haul), Event(haul, True)]
    return tuple(events)


def segments_of(duty: Duty, network: Network, origin: str | None = None) -> tuple[list[Segment], str | None]:
    """The same pieces as the timing kernel's, and the rule that the order breaks whatever its times."""
    pieces: list[Segment] = []
    aboard: list[Task] = []
    place = origin or duty.home.location
    ready = 0
    arrival = 0
    fault = None

    gated = network.gated

    def at_site(piece: Segment, door: int) -> Segment:
        if piece.place not in gated or not piece.length:
            return piece
        return piece._replace(
            door=door, gates=duty.gates(piece.place) if duty.gates else gates_at(network, piece.place)
        )

    for event in (*duty.events, None):
        target = event.place if event else duty.home.location
        if target != place:
            count = min(len(aboard), 2)
            types = network.types_of(job.load for job in aboard)
            way = network.roads.planned_way(place, target, count, types)
            start = network.locations[place]
            end = network.locations[target]
            if len(aboard) > 2 or (count == 2 and any(job.alone for job in aboard)):
                fault = "trailer.combination"
            fault = fault or (None if way else "arc.none")
            if (types or count > 1) and (start.bars(count, types) or end.bars(count, types)):
                fault = fault or ("site.trailer" if start.bars(1, types) or end.bars(1, types) else "site.doubles")
            pieces += (
                at_site(Segment(OUT, start.turn_out[count], place, ready), 0),
                Segment(ROAD, way.time if way else 0, target, jobs=tuple(aboard), miles=way.miles if way else 0.0),
                at_site(
                    Segment(IN, end.wash + end.turn_in[count], target), end.wash if end.turn_in[count] else NO_DOOR
                ),
            )
            place = target
            ready = 0
            arrival = len(pieces) - 1
        if event is None:
            break
        job = event.job
        if event.is_drop:
            aboard.remove(job)
            pieces[arrival] = pieces[arrival]._replace(larr=min(pieces[arrival].larr, job.larr))
        elif job.yard is not None:
            pieces.append(at_site(Segment(YARD, job.yard, place, job.eavl, job.larr, (job,)), NO_DOOR))
            fault = fault or (
                "site.trailer" if network.locations[place].bars(1, network.types_of([job.load])) else None
            )
        else:
            aboard.append(job)
            ready = max(ready, job.eavl)
    return [*pieces, Segment(FINISH, duty.home.sign_off, place)], fault
