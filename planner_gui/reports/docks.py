"""The use of each site's doors over the night."""

from collections.abc import Sequence
from typing import NamedTuple

from planner_gui.checker.rules.sites import Turn
from planner_gui.checker.verdict import Verdict
from planner_gui.model.hours import NO_LIMIT, Stretch
from planner_gui.reports.bars import extent
from planner_gui.reports.tables import Shown, Table


class DockUse(NamedTuple):
    place: str
    stretches: list[Stretch]

    @property
    def peak(self) -> int:
        return max(stretch.used for stretch in self.stretches)

    @property
    def most_doors(self) -> int | None:
        return max((stretch.doors for stretch in self.stretches if stretch.doors is not None), default=None)

    @property
    def full(self) -> int:
        """The time for which every door is taken."""
        return sum(stretch.end - stretch.start for stretch in self.stretches if stretch.used and stretch.is_full)

    @property
    def over(self) -> int:
        return sum(stretch.end - stretch.start for stretch in self.stretches if stretch.is_over)


def peak_of(turns: Sequence[Turn]) -> int:
    return max(each.used for each in NO_LIMIT.stretches((turn[:2] for turn in turns), turns[0].start, turns[0].end))


def dock_use(verdict: Verdict) -> list[DockUse]:
    """The bottlenecks first."""
    docked = verdict.network.docked
    span = extent(verdict)
    uses = (
        DockUse(place, list(docked.get(place, NO_LIMIT).stretches((turn[:2] for turn in turns), *span)))
        for place, turns in verdict.turns.items()
    )
    return sorted(uses, key=lambda use: (-use.over, -use.full, -use.peak, verdict.network.place_name(use.place)))


def docks_table(verdict: Verdict) -> Table:
    uses = dock_use(verdict)
    columns = [("Location", Shown.TEXT), *((title, Shown.COUNT) for title in ("Doors", "Most at once", "Turns"))]
    columns += [("All taken for", Shown.LENGTH), ("Too many for", Shown.LENGTH)]
    name = verdict.network.place_name
    rows = [[name(u.place), u.most_doors, u.peak, len(verdict.turns[u.place]), u.full, u.over] for u in uses]
    return Table("Use of doors", columns, rows)
