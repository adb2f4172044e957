"""The time between two legs: what has to be done in it, and one way to fit that in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from planner_gui.checker.inference.periods import earliest, latest, length_of, without
from planner_gui.model.clock import DAY
from planner_gui.model.hours import ALWAYS, Hours, Period
from planner_gui.model.network import Load
from planner_gui.model.schedule import Activity

NEVER = 10**9  # later than any time
_OPEN_END = 2 * DAY  # how far the first stay may reach back, and the last one on

_Pick = Callable[[Sequence[Period], int], list[Period]]  # `earliest` or `latest`


class PlacedBreak(NamedTuple):
    """A break with its time."""

    code: str
    start: int
    end: int

    @property
    def length(self) -> int:
        return self.end - self.start


class PlacedWork(NamedTuple):
    """A wash, a turn or yard work, or a part of one, with its time."""

    code: str
    start: int
    end: int
    place: str
    load: Load | None = None  # of yard work


class StayLayout(NamedTuple):
    """One way to fit a stay's work into it."""

    work: list[PlacedWork]
    faults: int  # the work that found no room, or none in time
    drop_ends: int  # when the in-turn does
    take_begins: int  # when the out-turn does


@dataclass(slots=True)
class Stay:
    """A driver's time at a place between two legs, before the first or after the last, and the work to infer in it.

    The first has no `start`, and the last no `end`, unless the sheet lists the start or the finish of work.
    """

    place: str
    leaves_from: str  # differs only where the driver jumps
    start: int | None
    end: int | None
    row: int  # of the sheet, to which its inferred rows belong
    listed: list[Activity] = field(default_factory=list)  # the rows that the sheet has in it
    wash: int = 0
    turn_in: int = 0
    turn_out: int = 0
    yard_work: list[Load] = field(default_factory=list)
    drop_by: int = NEVER  # the earliest larr of the loads that are dropped here
    take_from: int = -NEVER  # the latest eavl of those that are taken
    hands_over: bool = False  # a trailer is left here for another driver, or taken from one
    hours: Hours = ALWAYS
    no_door: Sequence[Period] = ()  # when other drivers hold all doors

    @property
    def spare(self) -> int:
        """The free time beyond what its work needs."""
        yard_time = sum(load.yard_work or 0 for load in self.yard_work)
        return length_of(self.free()) - (self.wash + self.turn_in + self.turn_out + yard_time)

    def free(self, not_before: int | None = None) -> list[Period]:
        """The time that no listed row takes. `not_before` stands in for a start that the stay lacks."""
        if self.start is not None:
            start = self.start
        elif not_before is not None:
            start = not_before
        else:
            start = (self.end or 0) - _OPEN_END
        end = start + _OPEN_END if self.end is None else self.end
        if start >= end:
            return []
        return without([(start, end)], ((row.start, row.end) for row in self.listed))

    def lay_out(self, breaks: Sequence[PlacedBreak] = (), not_before: int | None = None) -> StayLayout:
        """The wash and the in-turn as early as can be, the out-turn as late, and all of it around the breaks."""
        free = without(self.free(not_before), ((rest.start, rest.end) for rest in breaks))
        placer = _WorkPlacer(self, free)
        wash = placer.put("WA", self.wash, earliest)
        wash_ends = wash[-1][1] if wash else -NEVER
        turn_in = placer.put("TA", self.turn_in, earliest, barred=self.no_door, not_before=wash_ends)
        drop_ends = max((end for _, end in (*wash, *turn_in)), default=self.start or -NEVER)
        turn_out = placer.put(
            "TA", self.turn_out, latest, barred=self.no_door, not_before=drop_ends, place=self.leaves_from
        )
        departure = NEVER if self.end is None else self.end
        take_begins = turn_out[0][0] if turn_out else departure

        is_short = length_of((*wash, *turn_in, *turn_out)) < self.wash + self.turn_in + self.turn_out
        if is_short and (self.no_door or not self.hours.always):  # the fault is the site's, if there is time otherwise
            regardless = replace(self, hours=ALWAYS, no_door=()).lay_out(breaks, not_before)
            return regardless._replace(faults=regardless.faults + 1)
        if drop_ends > self.drop_by:
            placer.faults += 1
        if take_begins < self.take_from:
            placer.faults += 1

        is_first = self.start is None  # its yard work goes as late as can be, to keep the day short
        pick = latest if is_first else earliest
        for load in sorted(self.yard_work, key=lambda load: load.larr, reverse=is_first):
            placer.put_yard_work(load, pick, drop_ends, take_begins)
        return StayLayout(placer.work, placer.faults, drop_ends, take_begins)


class _WorkPlacer:
    """Hands out the free time of a stay to one piece of work after another."""

    def __init__(self, stay: Stay, free: list[Period]) -> None:
        self.stay = stay
        self.free = free
        self.closed = stay.hours.closed(free[0][0], free[-1][1]) if free else []
        self.work: list[PlacedWork] = []
        self.faults = 0

    def put(
        self,
        code: str,
        length: int,
        pick: _Pick,
        barred: Sequence[Period] = (),
        not_before: int = -NEVER,
        place: str | None = None,
        load: Load | None = None,
    ) -> list[Period]:
        """Gives the periods that the work takes.

        Work that finds no time that is open and not `barred` is put in anyway, for the checker to report.
        """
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
        self.work += [PlacedWork(code, start, end, place or self.stay.place, load) for start, end in periods]
        return periods

    def put_yard_work(self, load: Load, pick: _Pick, not_before: int, done_by: int) -> None:
        """Within both the load's window and the given times. Yard work of no length still gets its row."""
        not_before = max(not_before, load.eavl)
        done_by = min(done_by, load.larr)
        if load.yard_work:
            self.put("OV", load.yard_work, pick, barred=[(-NEVER, not_before), (done_by, NEVER)], load=load)
        elif not_before <= done_by:
            time = done_by if pick is latest else not_before
            self.work.append(PlacedWork("OV", start=time, end=time, place=self.stay.place, load=load))
        else:
            self.faults += 1
