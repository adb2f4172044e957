"""Hours that come round every day, and the doors of a site over time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from planner_gui.model.clock import DAY
from planner_gui.model.wording import At, Sentence, say

Period = tuple[int, int]  # from its start up to, but not including, its end
DockPeriod = tuple["Hours", int, int]  # daily hours, the doors in those hours, and the row of the Docks sheet


class Hours(NamedTuple):
    """The one period of every day in which a site is open, or drivers may work. It may run over midnight."""

    opens: int = 0  # seconds after midnight
    length: int = DAY

    @classmethod
    def of(cls, opens: int | None, closes: int | None) -> "Hours":
        """Over midnight if it closes before it opens. A blank is midnight, and the same time twice is all day."""
        length = ((closes or 0) - (opens or 0)) % DAY
        return cls((opens or 0) % DAY, length) if length else cls()

    @property
    def always(self) -> bool:
        return self.length >= DAY

    @property
    def closes(self) -> int:
        return (self.opens + self.length) % DAY

    @property
    def words(self) -> Sentence:
        return say("{} to {}", At(self.opens), At(self.closes))

    def opened(self, time: int) -> int:
        """The last opening at or before this time."""
        return time - (time - self.opens) % DAY

    def holds(self, start: int, end: int) -> bool:
        """Whether it is open for all the time from `start` to `end`."""
        return self.always or end <= self.opened(start) + self.length

    def earliest(self, start: int, length: int) -> int:
        """When work of this length can begin: at `start` if it fits then, or else at the next opening."""
        return start if self.holds(start, start + length) else self.opened(start) + DAY

    def closed(self, start: int, end: int) -> list[Period]:
        """The closed periods that cover the time from `start` to `end`. They are not cut to it."""
        if self.always:
            return []
        return [(opens + self.length, opens + DAY) for opens in range(self.opened(start), end, DAY)]


ALWAYS = Hours()


class Stretch(NamedTuple):
    """A time in which neither the doors nor their use change."""

    start: int
    end: int
    used: int  # the tractors in a turn
    doors: int | None  # None for no limit

    @property
    def is_full(self) -> bool:
        return self.doors is not None and self.used >= self.doors

    @property
    def is_over(self) -> bool:
        return self.doors is not None and self.used > self.doors


@dataclass(frozen=True, slots=True)
class Docks:
    """How many doors a site has at each time of day. It is false where they are never limited."""

    usual: int | None = None  # outside the periods; None for no limit
    periods: tuple[DockPeriod, ...] = ()

    def __bool__(self) -> bool:
        return self.usual is not None or bool(self.periods)

    def at(self, time: int) -> int | None:
        """The doors at this time, or None for no limit."""
        for hours, doors, _ in self.periods:
            if hours.holds(time, time + 1):
                return doors
        return self.usual

    def more(self, count: int) -> "Docks":
        """With `count` further doors. Hours with no doors at all, or with no limit, stay so."""
        usual = self.usual + count if self.usual else self.usual
        periods = tuple((hours, doors + count if doors else doors, row) for hours, doors, row in self.periods)
        return Docks(usual, periods)

    def stretches(self, turns: Iterable[Period], start: int, end: int) -> Iterator[Stretch]:
        """The time from `start` to `end`, cut wherever a turn or a period of doors begins or ends."""
        change_in_use = {start: 0, end: 0}  # by the time of each cut
        for hours, _, _ in self.periods:
            for closed in hours.closed(start, end):
                change_in_use |= {time: 0 for time in closed if start < time < end}
        for begins, ends in turns:
            change_in_use[begins] = change_in_use.get(begins, 0) + 1
            change_in_use[ends] = change_in_use.get(ends, 0) - 1
        used = 0
        for begins, ends in pairwise(sorted(change_in_use)):
            used += change_in_use[begins]
            doors = self.at(begins) if self.periods else self.usual
            yield Stretch(begins, ends, used, doors)

    def full(self, turns: Iterable[Period], start: int, end: int) -> list[Period]:
        """The periods in which no further tractor can be in a turn."""
        if not self:
            return []
        periods: list[Period] = []
        for stretch in self.stretches(turns, start, end):
            if not stretch.is_full:
                continue
            full_since = stretch.start
            if periods and periods[-1][1] == stretch.start:
                full_since, _ = periods.pop()
            periods.append((full_since, stretch.end))
        return periods


NO_LIMIT = Docks()
