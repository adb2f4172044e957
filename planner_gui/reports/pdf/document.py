"""The report as a PDF or a picture."""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from typing import BinaryIO

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from planner_gui.checker.catalogue import RULES
from planner_gui.checker.verdict import Verdict
from planner_gui.model.problems import Problem
from planner_gui.model.wording import counted
from planner_gui.reports.assumed import condensed
from planner_gui.reports.bars import MARK_COLOURS
from planner_gui.reports.pdf.drawing import clipped, drawing
from planner_gui.reports.pdf.gantt import LINES_A_PAGE, PAGE, Line, gantt_figure, lines_of
from planner_gui.reports.pdf.run_sheets import run_sheets, timetable_pages
from planner_gui.reports.pdf.table_pages import table_pages
from planner_gui.reports.tables import verdict_line
from planner_gui.reports.what_if import slack_table

_TEXT_LINES = 38
_MOST_PIXELS = 30_000


def totals_line(verdict: Verdict) -> str:
    total = verdict.total
    settings = verdict.network.settings
    parts = [
        verdict_line(verdict),
        counted(total.drivers, settings.actor),
        f"{total.miles:,.0f} {settings.distance_unit}",
    ]
    return "  ·  ".join(parts + [settings.money(total.cost)] * verdict.priced)


def figures(
    what: str, verdict: Verdict, notices: Sequence[Problem], title: str, as_one: bool = False
) -> Iterator[Figure]:
    """The pages of one of the exports. They are drawn as they are asked for, which must be inside `drawing`."""
    if as_one or (what != "report" and not verdict.days):
        yield gantt_figure(verdict, lines_of(verdict), title, totals_line(verdict))
        return
    pages = {
        "report": lambda: _pages(verdict, notices, title),
        "gantt": lambda: gantt_pages(verdict, title),
        "run-sheets": lambda: run_sheets(verdict, title),
        "slack": lambda: table_pages(
            slack_table(verdict), title, "How much delay each day can take before a load is late."
        ),
        "timetable": lambda: timetable_pages(verdict, title),
    }[what]()
    yield from numbered(pages)


def numbered(pages: Iterator[Figure]) -> Iterator[Figure]:
    for number, figure in enumerate(pages, 1):
        figure.text(0.96, 0.018, f"Page {number}", ha="right", size=7)
        yield figure


def save_figures(
    stream: BinaryIO, kind: str, pages: Iterator[Figure], title: str, progress: Callable[[int], None]
) -> None:
    with drawing():
        if kind != "pdf":
            figure = next(pages)
            figure.savefig(stream, format=kind, dpi=min(160, _MOST_PIXELS / figure.get_figheight()))
            return
        with PdfPages(stream, metadata={"Title": title, "Creator": "Linehaul Planner"}) as pdf:
            for number, figure in enumerate(pages, 1):
                pdf.savefig(figure)
                progress(number)


def gantt_pages(verdict: Verdict, title: str) -> Iterator[Figure]:
    return (
        gantt_figure(verdict, lines, title, totals_line(verdict), LINES_A_PAGE) for lines in paginate(lines_of(verdict))
    )


def _pages(verdict: Verdict, notices: Sequence[Problem], title: str) -> Iterator[Figure]:
    listing = list(_listing(verdict, notices))
    for first in range(0, len(listing), _TEXT_LINES):
        figure = Figure(PAGE)
        figure.text(0.034, 0.949, clipped(title, 100), size=13, weight="bold")
        figure.text(0.034, 0.921, totals_line(verdict), size=9)
        for line, (label, text, colour) in enumerate(listing[first : first + _TEXT_LINES]):
            y = 0.875 - line * 0.022
            figure.text(0.034, y, label, weight="normal" if text else "bold", size=8 if text else 9, color=colour)
            figure.text(0.22, y, text)
        yield figure
    yield from gantt_pages(verdict, title)
    if verdict.days:
        from planner_gui.reports.charts import statistics_figure

        figure = statistics_figure(verdict, PAGE)
        figure.set_layout_engine("constrained", rect=(0.03, 0.04, 0.94, 0.92), hspace=0.08, wspace=0.05)
        yield figure


def paginate(lines: Sequence[Line]) -> list[list[Line]]:
    """Every page opens with its domicile's heading, and none ends with one."""
    pages: list[list[Line]] = []
    heading = ""
    for line in lines:
        if isinstance(line, str):
            heading = line
        if not pages or len(pages[-1]) + isinstance(line, str) >= LINES_A_PAGE:
            pages.append([] if isinstance(line, str) else [f"{heading} (continued)"])
        pages[-1].append(line)
    return pages


def _listing(verdict: Verdict, notices: Sequence[Problem]) -> Iterator[tuple[str, str, str]]:
    ink = "#1D2731"
    entries = [
        (RULES[f.rule].group, f"{f.standing.title()}, {verdict.place_of(f)}", f.words(), f.is_error)
        for f in verdict.findings
    ]
    entries += [("Data", "Notice", str(notice), False) for notice in notices]
    guesses = [each for each in condensed(verdict.assumed) if each.limits_verdict]
    entries += [("Assumed", each.sheet or "", f"{each.what}: {each.value}", False) for each in guesses]
    if verdict.schedule:
        entries += [("Not checked", code, reason, False) for code, reason in verdict.skipped.items()]
    last = None
    for group, label, text, is_error in entries or [("Findings", "None", "Nothing was found.", False)]:
        if group != last:
            yield group, "", ink
        last = group
        for number, line in enumerate(textwrap.wrap(text, 142)):
            yield "" if number else label, line, MARK_COLOURS["error"] if is_error else ink
