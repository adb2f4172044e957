"""The time between two legs: what has to be done in it, and one way to fit that in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from planner_gui.checker.inference.periods import earliest, latest, length_of, without
from planner_gui.model.clock import DAY
from planner_gui.model.hours import ALWAYS, Hours, Period
from planner_gui.model.network import Load
from planner_gui.model.schedule import Activity

NEVER = 10**9
_OPEN_END = 2 * DAY  # how far the first stay may reach back, and the last one on


class Rest(NamedTuple):
    """A break with its time."""

    code: str
    start: int
    end: int


class Work(NamedTuple):
    code: str
    start: int
    end: int
    place: str
    load: Load | None = None


class Laid(NamedTuple):
    work: list[Work]
    faults: int  # work that found no room, or none in time
    drop_ends: int  # the in-turn
    take_begins: int  # the out-turn


@dataclass(slots=True)
class Stay:
    """The first has no `start`, and the last no `end`, unless the sheet lists the start or the finish of work."""

    place: str
    leaves_from: str  # differs only where the driver jumps
    start: int | None
    end: int | None
    row: int  # of the sheet, to which its inferred rows belong
    listed: list[Activity] = field(default_factory=list)
    wash: int = 0
    turn_in: int = 0
    turn_out: int = 0
    yard_work: list[Load] = field(default_factory=list)
    drop_by: int = NEVER
    take_from: int = -NEVER
    hands_over: bool = False  # a trailer is left here for another driver, or taken from one
    hours: Hours = ALWAYS
    no_door: Sequence[Period] = ()

    @property
    def spare(self) -> int:
        """The free time beyond what its work needs."""
        yard_time = sum(load.yard_work or 0 for load in self.yard_work)
        return length_of(self.free()) - (self.wash + self.turn_in + self.turn_out + yard_time)

    def free(self, not_before: int | None = None) -> list[Period]:
        start = self.start if self.start is not None else not_before
        start = (self.end or 0) - _OPEN_END if start is None else start
        end = start + _OPEN_END if self.end is None else self.end
        return without([(start, end)] if start < end else [], ((row.start, row.end) for row in self.listed))

    def lay(self, rests: Sequence[Rest] = (), not_before: int | None = None) -> Laid:
        """The wash and the in-turn as early as can be, the out-turn as late, and all of it around the breaks."""
        layout = _Layout(self, without(self.free(not_before), (rest[1:] for rest in rests)))
        wash = layout.put("WA", self.wash, earliest)
        turn_in = layout.put("TA", self.turn_in, earliest, self.no_door, wash[-1][1] if wash else -NEVER)
        drop_ends = max((end for _, end in (*wash, *turn_in)), default=self.start or -NEVER)
        turn_out = layout.put("TA", self.turn_out, latest, self.no_door, drop_ends, place=self.leaves_from)
        take_begins = turn_out[0][0] if turn_out else NEVER if self.end is None else self.end
        is_short = length_of((*wash, *turn_in, *turn_out)) < self.wash + self.turn_in + self.turn_out
        if is_short and (self.no_door or not self.hours.always):  # the fault is the site's, if there is time otherwise
            anyhow = replace(self, hours=ALWAYS, no_door=()).lay(rests, not_before)
            return anyhow._replace(faults=anyhow.faults + 1)
        layout.faults += (drop_ends > self.drop_by) + (take_begins < self.take_from)
        is_first = self.start is None
        for load in sorted(self.yard_work, key=lambda load: load.larr, reverse=is_first):
            layout.put_yard_work(load, latest if is_first else earliest, drop_ends, take_begins)
        return Laid(layout.work, layout.faults, drop_ends, take_begins)


class _Layout:
    def __init__(self, stay: Stay, free: list[Period]) -> None:
        self.stay = stay
        self.free = free
        self.closed = stay.hours.closed(free[0][0], free[-1][1]) if free else []
        self.work: list[Work] = []
        self.faults = 0

    def put(
        self,
        code: str,
        length: int,
        pick: Callable[[Sequence[Period], int], list[Period]],
        barred: Sequence[Period] = (),
        not_before: int = -NEVER,
        place: str | None = None,
        load: Load | None = None,
    ) -> list[Period]:
        """Work that finds no time when the site is open and has a door is put in anyway, for the checker to report."""
        if not length:
            return []
        free = without(self.free, [(-NEVER, not_before)])
        periods = pick(without(free, (*self.closed, *barred)), length)
        if length_of(periods) < length:
            self.faults += 1
            periods = pick(without(free, self.closed), length)
        if length_of(periods) < length:
            periods = pick(free, length)
        self.free = without(self.free, periods)
        self.work += [Work(code, start, end, place or self.stay.place, load) for start, end in periods]
        return periods

    def put_yard_work(
        self, load: Load, pick: Callable[[Sequence[Period], int], list[Period]], first: int, last: int
    ) -> None:
        first = max(first, load.eavl)
        last = min(last, load.larr)
        if load.yard_work:
            self.put("OV", load.yard_work, pick, [(-NEVER, first), (last, NEVER)], load=load)
        elif first <= last:
            time = last if pick is latest else first
            self.work.append(Work("OV", time, time, self.stay.place, load))
        else:
            self.faults += 1
