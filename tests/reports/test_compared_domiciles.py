"""Each day of a comparison stands under its own domicile."""

from planner_gui.reports import comparison_tables
from planner_gui.reports.pdf import comparison_pages
from tests.support.comparisons import with_a_day_that_moved


def test_the_table_names_both():
    rows = comparison_tables.pairs_table(with_a_day_that_moved()).rows
    assert [row[:3] for row in rows] == [["2", "2", "Town B"], ["1", "1", "Town B (was Town A)"]]


def test_on_paper(monkeypatch):
    drawn = []
    monkeypatch.setattr(comparison_pages, "gantt_figure", lambda _, lines, *args, **kwargs: drawn.extend(lines))
    comparison = with_a_day_that_moved()
    totals = comparison_tables.totals_table(comparison)
    list(comparison_pages.pages(comparison, totals, comparison_tables.moves_table(comparison)))
    names = [line if isinstance(line, str) else line.name for line in drawn]
    assert names == ["Town B", "old 2", "new 2", "Town A", "old 1", "Town B", "new 1"]
