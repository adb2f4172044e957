"""What is left for the planner to decide, once pinned and frozen work is set aside."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from planner_gui.checker.rules.driving import driving_of
from planner_gui.model.driving_law import Law
from planner_gui.model.hours import Period
from planner_gui.model.itinerary import steps_of
from planner_gui.model.network import Domicile, Load
from planner_gui.model.schedule import Activity


class FrozenPrefix(NamedTuple):
    """The frozen rows of a day. They end at a stop, with no trailer."""

    rows: tuple[Activity, ...]
    pattern: int
    rested: int  # breaks taken
    owed: int  # breaks taken or due
    top: int  # the highest configuration

    def driving(self, law: Law) -> tuple[int, int, int]:
        """In all, since the last break, and whether the first part of the next is taken."""
        onward = Activity("TO", "", "", self.rows[-1].end, self.rows[-1].end + 1)  # settles the break that they end on
        *_, last = driving_of(steps_of((*self.rows, onward)), law)
        return last.total - 1, last.spell - 1, last.has_first_part


class PinnedDriver(NamedTuple):
    """One driver who must stay on the schedule, and the loads that only this driver may have."""

    driver: str
    home: Domicile
    loads: tuple[int, ...]  # for a day that has begun, the first is a mark of no length where the frozen rows end
    begun: FrozenPrefix | None = None


@dataclass(frozen=True, slots=True)
class Scope:
    loads: tuple[Load, ...]  # each leg of a relay is a load of its own here, under the same ID
    seats: tuple[PinnedDriver, ...] = ()
    held_at: tuple[str, ...] = ()  # the domicile of each day that stays as it is
    not_before: int = 0
    held_turns: Mapping[str, Sequence[Period]] = field(default_factory=dict)  # of the held days and the frozen rows
