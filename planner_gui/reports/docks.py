"""The use of each site's doors over the night."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner_gui.checker.rules.sites import Turn
from planner_gui.checker.verdict import Verdict
from planner_gui.model.hours import NO_LIMIT, Stretch
from planner_gui.reports.bars import extent
from planner_gui.reports.tables import Shown, Table


class DockUse(NamedTuple):
    """One site's night, as stretches of time in which its doors and their use stay the same."""

    place: str
    stretches: list[Stretch]

    @property
    def peak(self) -> int:
        """The most turns at once."""
        return max(stretch.used for stretch in self.stretches)

    @property
    def most_doors(self) -> int | None:
        """None if the site never has a limit."""
        return max((stretch.doors for stretch in self.stretches if stretch.doors is not None), default=None)

    @property
    def full(self) -> int:
        """The time for which every door is taken."""
        return sum(stretch.end - stretch.start for stretch in self.stretches if stretch.used and stretch.is_full)

    @property
    def over(self) -> int:
        """The time for which there are more turns than doors."""
        return sum(stretch.end - stretch.start for stretch in self.stretches if stretch.is_over)


def peak_of(turns: Sequence[Turn]) -> int:
    """The most of these turns that go on at once."""
    stretches = NO_LIMIT.stretches(_periods(turns), turns[0].start, turns[0].end)
    return max(stretch.used for stretch in stretches)


def _periods(turns: Sequence[Turn]) -> Iterator[tuple[int, int]]:
    return ((turn.start, turn.end) for turn in turns)


def dock_use(verdict: Verdict) -> list[DockUse]:
    """The use of each site that has turns, the bottlenecks first."""
    network = verdict.network
    start, end = extent(verdict)
    uses = []
    for place, turns in verdict.turns.items():
        docks = network.docked.get(place, NO_LIMIT)
        uses.append(DockUse(place, list(docks.stretches(_periods(turns), start, end))))
    return sorted(uses, key=lambda use: (-use.over, -use.full, -use.peak, network.place_name(use.place)))


def docks_table(verdict: Verdict) -> Table:
    columns = [
        ("Location", Shown.TEXT),
        ("Doors", Shown.COUNT),
        ("Most at once", Shown.COUNT),
        ("Turns", Shown.COUNT),
        ("All taken for", Shown.LENGTH),
        ("Too many for", Shown.LENGTH),
    ]
    place_name = verdict.network.place_name
    rows = [
        [place_name(use.place), use.most_doors, use.peak, len(verdict.turns[use.place]), use.full, use.over]
        for use in dock_use(verdict)
    ]
    return Table("Use of doors", columns, rows)
