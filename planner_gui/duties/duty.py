"""A duty is a driver's day as the order of its work, apart from its times. It is timed as a list of segments."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from planner_gui.duties.segments import ANY_TIME, FINISH, IN, NEVER, NO_DOOR, OUT, ROAD, YARD
from planner_gui.model.hours import Period
from planner_gui.model.network import Break, Domicile, Load, Network
from planner_gui.model.schedule import BREAK_CODES, Activity

# When a site is shut or has no free door, in the order of time: from, until, and 1 if it is only the doors.
Blocked = Sequence[tuple[int, int, int]]


@dataclass(frozen=True, slots=True, eq=False)
class Task:
    """One haul, or one spell of yard work."""

    load: str | None
    origin: str
    destination: str
    eavl: int
    larr: int
    yard: int | None = None  # the time that it takes, if it is yard work
    alone: bool = False  # its trailer cannot be part of a double
    like: Activity | None = None  # the row that it had, whose other cells it keeps


class Event(NamedTuple):
    """Yard work is done, or a haul's trailer is taken or dropped."""

    task: Task
    is_drop: bool = False

    @property
    def place(self) -> str:
        return self.task.destination if self.is_drop else self.task.origin


class Duty(NamedTuple):
    """What one driver does, in order."""

    home: Domicile
    events: tuple[Event, ...]
    blocked: Callable[[str], Blocked] | None = None  # by place; by default as if no other driver worked

    @property
    def loads(self) -> list[str]:
        return list(dict.fromkeys(event.task.load for event in self.events if event.task.load))

    def without(self, *loads: str | None) -> "Duty":
        return self._replace(events=tuple(event for event in self.events if event.task.load not in loads))


class Segment(NamedTuple):
    """A part of a duty with a fixed length. Only a road can be interrupted. segments.py has the kinds."""

    kind: int
    length: int
    place: str  # where it ends
    eavl: int = 0  # its earliest start
    larr: int = NEVER  # its latest end
    tasks: tuple[Task, ...] = ()
    miles: float = 0.0
    door: int = ANY_TIME
    blocked: Blocked = ()

    def gaps(self, time: int) -> Iterator[Period]:
        """The first and last start in each gap between its blocked intervals, from `time` on."""
        for blocked_from, blocked_until, only_doors in self.blocked:
            if only_doors and self.door == NO_DOOR:
                continue
            if time <= blocked_from - self.length:
                yield time, blocked_from - self.length
            before_the_door = self.door if only_doors else 0
            time = max(time, blocked_until - before_the_door)
        yield time, NEVER


class BreakRow(NamedTuple):
    """Row k holds break k of a pattern, and what is true of a duty with only k breaks. Times count from its start."""

    early: int  # NEVER if there is no break k
    late: int
    length: int
    total: int  # the length of the k breaks
    leave_by: int  # a later last departure would make another break due
    end_by: int  # and so would a later end


def blocked_at(network: Network, place: str, turns: Iterable[Period] = ()) -> Blocked:
    """When the site is blocked, given these turns of other drivers."""
    site = network.locations[place]
    if site.hours.always and not site.docks:
        return ()
    first, last = network.horizon
    shut = [(start, end, 0) for start, end in site.hours.closed(first, last)]
    full = [(start, end, 1) for start, end in site.docks.full(turns, first, last)]
    return sorted(shut + full)


def break_table(breaks: Sequence[Break]) -> list[BreakRow]:
    rows: list[BreakRow] = []
    total = 0
    free_from = 0  # no break starts before the one before it can end
    for number in range(len(BREAK_CODES) + 1):
        ahead = breaks[number:]
        leave_by = min((rest.early for rest in ahead), default=NEVER)
        end_by = min((rest.late for rest in ahead), default=NEVER)
        early = max(ahead[0].early, free_from) if ahead else NEVER
        if ahead and early <= ahead[0].late:
            rows.append(BreakRow(early, ahead[0].late, ahead[0].length, total, leave_by, end_by))
            total += ahead[0].length
            free_from = early + ahead[0].length
        else:
            rows.append(BreakRow(NEVER, NEVER, 0, total, leave_by, end_by))
            free_from = NEVER
    return rows


def events_of(load: Load, network: Network, like: Activity | None = None) -> tuple[Event, ...]:
    """The load's yard work, its taking and its drop, as far as it has them."""
    events = []
    if load.yard_work is not None:
        yard_work = Task(load.id, load.origin, load.origin, load.eavl, load.larr, yard=load.yard_work, like=like)
        events.append(Event(yard_work))
    if load.hauled:
        alone = not network.can_double(load)
        haul = Task(load.id, load.origin, load.destination, load.eavl, load.larr, alone=alone, like=like)
        events.append(Event(haul))
        events.append(Event(haul, is_drop=True))
    return tuple(events)


def _at_site(segment: Segment, door: int, duty: Duty, network: Network) -> Segment:
    """The segment with what it has to wait for at its site."""
    if segment.place not in network.can_be_blocked or not segment.length:
        return segment
    blocked = duty.blocked(segment.place) if duty.blocked else blocked_at(network, segment.place)
    return segment._replace(door=door, blocked=blocked)


def segments_of(duty: Duty, network: Network, origin: str | None = None) -> tuple[list[Segment], str | None]:
    """The duty's segments, and the rule that its order breaks whatever its times. The kernel `lay_out` does too."""
    segments: list[Segment] = []
    aboard: list[Task] = []
    place = origin or duty.home.location
    ready = 0  # when the loads that were taken at this stop may leave
    arrival = 0  # the last turn in
    fault = None
    for event in (*duty.events, None):
        target = event.place if event else duty.home.location
        if target != place:
            count = min(len(aboard), 2)
            types = network.types_of(task.load for task in aboard)
            way = network.roads.planned_way(place, target, count, types)
            start = network.locations[place]
            end = network.locations[target]
            if len(aboard) > 2 or (count == 2 and any(task.alone for task in aboard)):
                fault = "trailer.combination"
            if not fault and not way:
                fault = "arc.none"
            if not fault and (types or count > 1) and (start.bars(count, types) or end.bars(count, types)):
                fault = "site.trailer" if start.bars(1, types) or end.bars(1, types) else "site.doubles"

            turn_out = Segment(OUT, start.turn_out[count], place, ready)
            road = Segment(ROAD, way.time if way else 0, target, tasks=tuple(aboard), miles=way.miles if way else 0.0)
            turn_in = Segment(IN, end.wash + end.turn_in[count], target)
            segments.append(_at_site(turn_out, 0, duty, network))
            segments.append(road)
            segments.append(_at_site(turn_in, end.wash if end.turn_in[count] else NO_DOOR, duty, network))
            place = target
            ready = 0
            arrival = len(segments) - 1
        if event is None:
            break

        task = event.task
        if event.is_drop:
            aboard.remove(task)
            segments[arrival] = segments[arrival]._replace(larr=min(segments[arrival].larr, task.larr))
        elif task.yard is not None:
            yard_work = Segment(YARD, task.yard, place, task.eavl, task.larr, tasks=(task,))
            segments.append(_at_site(yard_work, NO_DOOR, duty, network))
            if not fault and network.locations[place].bars(1, network.types_of([task.load])):
                fault = "site.trailer"
        else:
            aboard.append(task)
            ready = max(ready, task.eavl)
    segments.append(Segment(FINISH, duty.home.sign_off, place))
    return segments, fault
