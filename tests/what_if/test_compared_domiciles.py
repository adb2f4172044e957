"""Each day of a comparison stands under its own domicile."""

from planner_gui.checker.comparison import Comparison
from planner_gui.reports import compared, compared_pages
from tests.nights import day, home, load, night, verdict


def with_a_day_that_moved():
    """Load 1 goes from a driver of A to one of B. Load 2 stays at B."""
    network = night(load("1", "A", "B"), load("2", "B", "A"), homes=[home("A"), home("B")])
    stays = "SW 20, TA 12, F>A 100 2, TA 16, TO>B 100, TA 5, FW 10"
    moved = day("SW 20, TA 6, TO>A 100, TA 17, F>B 100 1, TA 10, FW 10", place="B")
    old = verdict(network, day(), day(stays, "2", place="B"))
    new = verdict(network, moved, day(stays, "2", 1100, "B"))
    return Comparison(old, new)


def test_the_table_names_both():
    rows = compared.pairs_table(with_a_day_that_moved()).rows
    assert [row[:3] for row in rows] == [["2", "2", "Town B"], ["1", "1", "Town B (was Town A)"]]


def test_on_paper(monkeypatch):
    drawn = []
    monkeypatch.setattr(compared_pages, "gantt_figure", lambda _, lines, *rest: drawn.extend(lines))
    comparison = with_a_day_that_moved()
    list(compared_pages.pages(comparison, [compared.totals_table(comparison)] * 3))
    names = [line if isinstance(line, str) else line.name for line in drawn]
    assert names == ["Town B", "old 2", "new 2", "Town A", "old 1", "Town B", "new 1"]
