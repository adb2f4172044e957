"""Any table on paper."""

from collections.abc import Iterator
from itertools import accumulate

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from planner_gui.model.clock import TimeStyle
from planner_gui.reports.pdf.drawing import clipped
from planner_gui.reports.pdf.gantt import PAGE
from planner_gui.reports.tables import Shown, Table

_LINES = 34
_LEFT = 0.034
_TOP = 0.86
_PITCH = 0.0235
_LETTER = 0.0058
_LETTERS_A_LINE = 160


def table_pages(table: Table, title: str, subtitle: str) -> Iterator[Figure]:
    header = [name for name, _ in table.columns]
    rows = [
        [shown.text(cell, TimeStyle.CLOCK) for cell, (_, shown) in zip(row, table.columns, strict=True)]
        for row in table.rows
    ]
    widths = [max(len(row[column]) for row in (header, *rows)) + 4 for column in range(len(header))]
    while sum(widths) > _LETTERS_A_LINE:
        widths[widths.index(max(widths))] -= 1
    edges = [_LEFT + _LETTER * letters for letters in accumulate(widths, initial=0)]
    for first in range(0, len(rows), _LINES):
        figure = Figure(PAGE)
        figure.text(_LEFT, 0.949, clipped(title, 100), size=13, weight="bold")
        figure.text(_LEFT, 0.921, clipped(subtitle, 165), size=9)
        for line, row in enumerate((header, *rows[first : first + _LINES])):
            y = _TOP - line * _PITCH
            if line % 2:
                stripe = Rectangle(
                    (_LEFT - 0.005, y - 0.007), edges[-1] - _LEFT, _PITCH, color="#F3F5F7", linewidth=0, zorder=0
                )
                figure.add_artist(stripe)
            for column, text in enumerate(row):
                is_left = table.columns[column][1] in (Shown.TEXT, Shown.MOMENT)
                x, side = (edges[column], "left") if is_left else (edges[column + 1] - 2 * _LETTER, "right")
                if text:
                    figure.text(x, y, clipped(text, widths[column] - 2), ha=side, weight="normal" if line else "bold")
        yield figure
