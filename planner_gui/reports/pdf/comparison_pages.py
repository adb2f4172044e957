"""A comparison on paper: the totals, each changed day under its old self, and the loads that moved."""

from collections.abc import Iterator

from matplotlib.figure import Figure

from planner_gui.checker.analysis.comparison import UNCHANGED, DriverPair, ScheduleComparison
from planner_gui.reports.bars import extent
from planner_gui.reports.pdf.gantt import LINES_A_PAGE, DriverLine, GanttLine, gantt_figure
from planner_gui.reports.pdf.table_pages import table_pages
from planner_gui.reports.tables import Table

_MOST_LINES_OF_A_PAIR = 4  # each day under a domicile of its own


def pages(comparison: ScheduleComparison, totals: Table, moves: Table) -> Iterator[Figure]:
    title = f"{comparison.old_title} (old) against {comparison.new_title} (new)"
    yield from table_pages(totals, title, comparison.headline)

    old_start, old_end = extent(comparison.old)
    new_start, new_end = extent(comparison.new)
    span = min(old_start, new_start), max(old_end, new_end)
    subtitle = "The days that differ. The old ones are paler."
    for lines in _lines_by_page(comparison):
        yield gantt_figure(comparison.new, lines, title, subtitle, least_lines=LINES_A_PAGE, span=span)

    yield from table_pages(moves, title, "The loads that changed driver.")


def _lines_by_page(comparison: ScheduleComparison) -> list[list[GanttLine]]:
    """The days that differ, each under its own domicile. The two days of a pair stay on one page."""
    lines_by_page: list[list[GanttLine]] = []
    home = None  # the domicile that the last line stands under
    for pair in comparison.pairs:
        if pair.state == UNCHANGED:
            continue
        if not lines_by_page or len(lines_by_page[-1]) + _MOST_LINES_OF_A_PAIR > LINES_A_PAGE:
            lines_by_page.append([])
            home = None
        for line in _driver_lines(pair, comparison):
            if line.day.home != home:
                home = line.day.home
                lines_by_page[-1].append(line.verdict.network.place_name(home))
            lines_by_page[-1].append(line)
    return lines_by_page


def _driver_lines(pair: DriverPair, comparison: ScheduleComparison) -> Iterator[DriverLine]:
    """A day with no partner is named as removed or added."""
    if pair.old:
        side = "old" if pair.new else pair.state
        yield DriverLine(day=pair.old, verdict=comparison.old, name=f"{side} {pair.old.day.driver}", pale=True)
    if pair.new:
        side = "new" if pair.old else pair.state
        yield DriverLine(pair.new, comparison.new, f"{side} {pair.new.day.driver}")
