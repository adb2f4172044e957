"""A comparison on paper: the totals, each changed day under its old self, and the loads that moved."""

from collections.abc import Iterator, Sequence

from matplotlib.figure import Figure

from planner_gui.checker.comparison import UNCHANGED, Comparison
from planner_gui.reports.bars import extent
from planner_gui.reports.gantt import LINES_A_PAGE, Line, Shown, gantt_figure
from planner_gui.reports.table_pages import table_pages
from planner_gui.reports.tables import Table


def pages(comparison: Comparison, tables: Sequence[Table]) -> Iterator[Figure]:
    old, new = comparison.old, comparison.new
    title = f"{comparison.old_title} (old) against {comparison.new_title} (new)"
    yield from table_pages(tables[0], title, comparison.headline)
    span = min(extent(old)[0], extent(new)[0]), max(extent(old)[1], extent(new)[1])
    sheets: list[list[Line]] = []
    home = None
    for pair in (pair for pair in comparison.pairs if pair.state != UNCHANGED):
        if not sheets or len(sheets[-1]) + 4 > LINES_A_PAGE:
            sheets.append([])
        if not sheets[-1] or pair.either.home != home:
            sheets[-1].append(new.network.place_name(home := pair.either.home))
        sides = ((pair.old, old, "old"), (pair.new, new, "new"))
        sheets[-1] += [
            Shown(day, verdict, f"{side if pair.old and pair.new else pair.state} {day.day.driver}", side == "old")
            for day, verdict, side in sides
            if day
        ]
    for lines in sheets:
        yield gantt_figure(new, lines, title, "The days that differ. The old ones are paler.", LINES_A_PAGE, span)
    yield from table_pages(tables[2], title, "The loads that changed driver.")
