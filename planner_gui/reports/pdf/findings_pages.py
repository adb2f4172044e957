"""The first pages of the report: the findings, the notices, what was assumed and what was not checked."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from matplotlib.figure import Figure

from planner_gui.checker.catalogue import RULES
from planner_gui.checker.verdict import Verdict
from planner_gui.model.problems import Problem
from planner_gui.reports.assumed import condensed
from planner_gui.reports.bars import MARK_COLOURS
from planner_gui.reports.pdf.drawing import INK
from planner_gui.reports.pdf.table import (
    LEFT_MARGIN,
    PrintedColumn,
    PrintedRow,
    TableStyle,
    TextStyle,
    paint_table,
    titled_page,
)
from planner_gui.reports.tables import totals_line

_LINES_A_PAGE = 38
_TEXT_LETTERS = 142  # a longer text goes on in the next line
_COLUMNS = (PrintedColumn("", x=LEFT_MARGIN), PrintedColumn("", x=0.22))  # the label and the text
_STYLE = TableStyle(top=0.875, pitch=0.022, cells=TextStyle(), headings=TextStyle(size=9, weight="bold"))


class _Entry(NamedTuple):
    """One thing that the report says, under the heading of its group."""

    group: str
    label: str
    text: str
    colour: str = INK  # of the label


def findings_pages(verdict: Verdict, notices: Sequence[Problem], title: str) -> Iterator[Figure]:
    entries = list(_entries(verdict, notices)) or [_Entry("Findings", "None", "Nothing was found.")]
    rows = list(_rows(entries))
    for first in range(0, len(rows), _LINES_A_PAGE):
        figure = titled_page(title, totals_line(verdict))
        paint_table(figure, _COLUMNS, rows[first : first + _LINES_A_PAGE], _STYLE)
        yield figure


def _entries(verdict: Verdict, notices: Sequence[Problem]) -> Iterator[_Entry]:
    for finding in verdict.findings:
        yield _Entry(
            group=RULES[finding.rule].group,
            label=f"{finding.standing.title()}, {verdict.place_of(finding)}",
            text=finding.words(),
            colour=MARK_COLOURS["error"] if finding.is_error else INK,
        )
    for notice in notices:
        yield _Entry("Data", "Notice", str(notice))
    for assumption in condensed(verdict.assumed):
        if assumption.limits_verdict:
            yield _Entry("Assumed", assumption.sheet or "", f"{assumption.what}: {assumption.value}")
    if verdict.schedule:
        for rule, reason in verdict.skipped.items():
            yield _Entry("Not checked", rule, reason)


def _rows(entries: Sequence[_Entry]) -> Iterator[PrintedRow]:
    for group, members in groupby(entries, key=lambda entry: entry.group):
        yield PrintedRow([group], is_heading=True, label_colour=INK)
        for entry in members:
            for index, line in enumerate(textwrap.wrap(entry.text, _TEXT_LETTERS)):
                label = entry.label if index == 0 else ""
                yield PrintedRow([label, line], label_colour=entry.colour)
