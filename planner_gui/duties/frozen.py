"""What is left for the planner to decide, once pinned and frozen work is set aside."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from planner_gui.checker.rules.driving import driving_of
from planner_gui.model.driving_law import Law
from planner_gui.model.hours import Period
from planner_gui.model.itinerary import Leg, steps_of
from planner_gui.model.network import Domicile, Load
from planner_gui.model.schedule import Activity


class DrivingState(NamedTuple):
    """Where a driver stands under the driving-time law."""

    total: int = 0
    spell: int = 0  # since the last driving break
    has_first_part: bool = False  # of the next one, if that is split


class FrozenPrefix(NamedTuple):
    """The rows of a duty that has begun, which stay as they are. They end at a stop, with no trailer."""

    rows: tuple[Activity, ...]
    pattern: int  # of breaks
    breaks_taken: int
    breaks_owed: int  # taken or due
    legs: tuple[Leg, ...]  # that it has driven

    @property
    def max_configuration(self) -> int:
        return max((leg.configuration for leg in self.legs), default=0)

    def driving(self, law: Law) -> DrivingState:
        end = self.rows[-1].end
        one_more_second = Activity("TO", "", "", end, end + 1)  # closes the break that the rows may end on
        *_, last = driving_of(steps_of((*self.rows, one_more_second)), law)
        return DrivingState(last.total - 1, last.spell - 1, last.has_first_part)


class PinnedDriver(NamedTuple):
    """A driver who must stay on the schedule, and the loads that only this driver may have.

    To the solver, each is a depot of its own with one driver.
    """

    driver: str
    home: Domicile
    loads: tuple[int, ...]  # for a duty that has begun, the first is a mark of no length where the frozen rows end
    frozen: FrozenPrefix | None = None


@dataclass(frozen=True, slots=True)
class Scope:
    """The loads to plan, and what they have to be planned around."""

    loads: tuple[Load, ...]  # each leg of a relay is a load of its own here, under the same ID
    pinned_drivers: tuple[PinnedDriver, ...] = ()
    held_at: tuple[str, ...] = ()  # the domicile of each day that stays as it is
    not_before: int = 0  # no new duty starts sooner
    held_turns: Mapping[str, Sequence[Period]] = field(default_factory=dict)  # of the held days and the frozen rows
