"""Puts the pages of an export together, and saves them as a PDF or a picture."""

from collections.abc import Callable, Iterator, Sequence
from typing import BinaryIO

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from planner_gui.checker.verdict import Verdict
from planner_gui.model.problems import Problem
from planner_gui.reports.pdf.drawing import PAGE, drawing
from planner_gui.reports.pdf.findings_pages import findings_pages
from planner_gui.reports.pdf.gantt import gantt_figure, gantt_pages, lines_of
from planner_gui.reports.pdf.run_sheets import run_sheets, timetable_pages
from planner_gui.reports.pdf.table_pages import table_pages
from planner_gui.reports.tables import totals_line
from planner_gui.reports.what_if import slack_table

_PICTURE_DPI = 160
_MOST_PIXELS = 30_000  # of a picture's height; a taller one gets fewer dots to the inch
_PAGE_NUMBER_SIZE = 7  # points

# In shares of the page
_PAGE_NUMBER_X = 0.96
_PAGE_NUMBER_Y = 0.018
_CHARTS_BOX = (0.03, 0.04, 0.94, 0.92)  # left, bottom, width and height
_GAP_BETWEEN_CHART_ROWS = 0.08
_GAP_BETWEEN_CHART_COLUMNS = 0.05


def figures(
    what: str, verdict: Verdict, notices: Sequence[Problem], title: str, as_one: bool = False
) -> Iterator[Figure]:
    """The pages of one of the exports. They are drawn as they are asked for, which must be inside `drawing`.

    With `as_one`, it is the whole Gantt chart as one figure, for a picture.
    """
    has_nothing_to_list = what != "report" and not verdict.days
    if as_one or has_nothing_to_list:
        yield gantt_figure(verdict, lines_of(verdict), title, totals_line(verdict))
        return
    makers: dict[str, Callable[[], Iterator[Figure]]] = {
        "report": lambda: _report_pages(verdict, notices, title),
        "gantt": lambda: gantt_pages(verdict, title),
        "run-sheets": lambda: run_sheets(verdict, title),
        "slack": lambda: _slack_pages(verdict, title),
        "timetable": lambda: timetable_pages(verdict, title),
    }
    yield from numbered(makers[what]())


def _report_pages(verdict: Verdict, notices: Sequence[Problem], title: str) -> Iterator[Figure]:
    yield from findings_pages(verdict, notices, title)
    yield from gantt_pages(verdict, title)
    if verdict.days:
        from planner_gui.reports.charts import statistics_figure  # pandas is slow to import

        figure = statistics_figure(verdict, PAGE)
        figure.set_layout_engine(
            "constrained", rect=_CHARTS_BOX, hspace=_GAP_BETWEEN_CHART_ROWS, wspace=_GAP_BETWEEN_CHART_COLUMNS
        )
        yield figure


def _slack_pages(verdict: Verdict, title: str) -> Iterator[Figure]:
    return table_pages(slack_table(verdict), title, "How much delay each day can take before a load is late.")


def numbered(pages: Iterator[Figure]) -> Iterator[Figure]:
    for number, figure in enumerate(pages, 1):
        figure.text(_PAGE_NUMBER_X, _PAGE_NUMBER_Y, f"Page {number}", ha="right", size=_PAGE_NUMBER_SIZE)
        yield figure


def save_figures(
    stream: BinaryIO, kind: str, pages: Iterator[Figure], title: str, progress: Callable[[int], None]
) -> None:
    """`kind` is the file's format. A PDF gets all the pages, and `progress` their numbers; a picture gets the first."""
    with drawing():
        if kind != "pdf":
            figure = next(pages)
            figure.savefig(stream, format=kind, dpi=min(_PICTURE_DPI, _MOST_PIXELS / figure.get_figheight()))
            return
        with PdfPages(stream, metadata={"Title": title, "Creator": "Linehaul Planner"}) as pdf:
            for number, figure in enumerate(pages, 1):
                pdf.savefig(figure)
                progress(number)
