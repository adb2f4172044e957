"""Hours that come round every day, and the doors of a site over time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from planner_gui.model.clock import DAY
from planner_gui.model.wording import At, Sentence, say

Period = tuple[int, int]  # from its start up to, but not including, its end


class Hours(NamedTuple):
    opens: int = 0  # into the day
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
        return self.always or end <= self.opened(start) + self.length

    def earliest(self, start: int, length: int) -> int:
        return start if self.holds(start, start + length) else self.opened(start) + DAY

    def closed(self, start: int, end: int) -> list[Period]:
        days = () if self.always else range(self.opened(start), end, DAY)
        return [(opens + self.length, opens + DAY) for opens in days]


ALWAYS = Hours()


class Stretch(NamedTuple):
    """A time in which neither the doors nor their use change."""

    start: int
    end: int
    used: int
    doors: int | None

    @property
    def is_full(self) -> bool:
        return self.doors is not None and self.used >= self.doors

    @property
    def is_over(self) -> bool:
        return self.doors is not None and self.used > self.doors


@dataclass(frozen=True, slots=True)
class Docks:
    """`usual` holds outside the periods; None is no limit. Each period has its row of the Docks sheet."""

    usual: int | None = None
    periods: tuple[tuple[Hours, int, int], ...] = ()

    def __bool__(self) -> bool:
        return self.usual is not None or bool(self.periods)

    def at(self, time: int) -> int | None:
        return next((doors for hours, doors, _ in self.periods if hours.holds(time, time + 1)), self.usual)

    def more(self, count: int) -> "Docks":
        """Hours with no doors at all stay so."""
        periods = tuple((hours, doors and doors + count, row) for hours, doors, row in self.periods)
        return Docks(self.usual and self.usual + count, periods)

    def stretches(self, turns: Iterable[Period], start: int, end: int) -> Iterator[Stretch]:
        changes = {start: 0, end: 0}
        for hours, *_ in self.periods:
            changes |= {time: 0 for closed in hours.closed(start, end) for time in closed if start < time < end}
        for begins, ends in turns:
            changes[begins], changes[ends] = changes.get(begins, 0) + 1, changes.get(ends, 0) - 1
        times = sorted(changes)
        used = 0
        for time, following in pairwise(times):
            used += changes[time]
            yield Stretch(time, following, used, self.at(time) if self.periods else self.usual)

    def full(self, turns: Iterable[Period], start: int, end: int) -> list[Period]:
        """When no further tractor can be in a turn."""
        periods: list[Period] = []
        for stretch in self.stretches(turns, start, end) if self else ():
            if stretch.is_full and periods and periods[-1][1] == stretch.start:
                periods[-1] = periods[-1][0], stretch.end
            elif stretch.is_full:
                periods.append(stretch[:2])
        return periods


NO_LIMIT = Docks()
