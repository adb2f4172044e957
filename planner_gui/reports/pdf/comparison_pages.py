"""A comparison on paper: the totals, each changed day under its old self, and the loads that moved."""

from collections.abc import Iterator, Sequence

from matplotlib.figure import Figure

from planner_gui.checker.analysis.comparison import UNCHANGED, ScheduleComparison
from planner_gui.reports.bars import extent
from planner_gui.reports.pdf.gantt import LINES_A_PAGE, Line, Shown, gantt_figure
from planner_gui.reports.pdf.table_pages import table_pages
from planner_gui.reports.tables import Table

_MOST_LINES_OF_A_PAIR = 4  # each day under a domicile of its own


def pages(comparison: ScheduleComparison, tables: Sequence[Table]) -> Iterator[Figure]:
    old = comparison.old
    new = comparison.new
    title = f"{comparison.old_title} (old) against {comparison.new_title} (new)"
    yield from table_pages(tables[0], title, comparison.headline)
    span = min(extent(old)[0], extent(new)[0]), max(extent(old)[1], extent(new)[1])
    sheets: list[list[Line]] = []
    heading = None  # the domicile that the last line stands under
    for pair in (pair for pair in comparison.pairs if pair.state != UNCHANGED):
        if not sheets or len(sheets[-1]) + _MOST_LINES_OF_A_PAIR > LINES_A_PAGE:
            sheets.append([])
            heading = None
        for day, verdict, side in ((pair.old, old, "old"), (pair.new, new, "new")):
            if day is None:
                continue
            if day.home != heading:
                heading = day.home
                sheets[-1].append(verdict.network.place_name(heading))
            name = f"{side if pair.old and pair.new else pair.state} {day.day.driver}"
            sheets[-1].append(Shown(day, verdict, name, side == "old"))
    for lines in sheets:
        yield gantt_figure(new, lines, title, "The days that differ. The old ones are paler.", LINES_A_PAGE, span)
    yield from table_pages(tables[2], title, "The loads that changed driver.")
