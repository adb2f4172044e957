"""Any table on paper, with columns as wide as their cells."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from matplotlib.figure import Figure

from planner_gui.model.clock import TimeStyle
from planner_gui.reports.pdf.drawing import clipped
from planner_gui.reports.pdf.table import (
    LEFT_MARGIN,
    PrintedColumn,
    PrintedRow,
    ShadeBox,
    TableStyle,
    TextStyle,
    paint_table,
    titled_page,
)
from planner_gui.reports.tables import Shown, Table

_ROWS_A_PAGE = 34
_LEFT_ALIGNED = (Shown.TEXT, Shown.MOMENT)
_STRIPE_COLOUR = "#F3F5F7"  # behind every other row

# In letters
_LINE_LETTERS = 160  # the widest columns are narrowed until all fit into this
_SUBTITLE_LETTERS = 165
_PADDING = 4  # by which a column is wider than its longest cell
_GAP = 2  # of a column's width, which stays blank at its right

# In shares of the page
_LETTER_WIDTH = 0.0058
_TOP = 0.86
_PITCH = 0.0235
_STRIPE_OUTSET = 0.005  # to the left of the text
_STRIPE_DROP = 0.007  # below the baseline


def table_pages(table: Table, title: str, subtitle: str) -> Iterator[Figure]:
    """As many pages as the rows fill, which is none for an empty table."""
    kinds = [shown for _, shown in table.columns]
    texts = [[shown.text(cell, TimeStyle.CLOCK) for cell, shown in zip(row, kinds, strict=True)] for row in table.rows]
    widths = _widths([name for name, _ in table.columns], texts)
    edges = [LEFT_MARGIN + _LETTER_WIDTH * letters for letters in accumulate(widths, initial=0)]

    columns = []
    for index, (name, shown) in enumerate(table.columns):
        letters = widths[index] - _GAP
        if shown in _LEFT_ALIGNED:
            columns.append(PrintedColumn(name, edges[index], letters))
        else:
            columns.append(PrintedColumn(name, edges[index + 1] - _GAP * _LETTER_WIDTH, letters, align="right"))
    style = _style(table_width=edges[-1] - LEFT_MARGIN)

    for first in range(0, len(texts), _ROWS_A_PAGE):
        figure = titled_page(title, clipped(subtitle, _SUBTITLE_LETTERS))
        paint_table(figure, columns, _striped(texts[first : first + _ROWS_A_PAGE]), style)
        yield figure


def _widths(titles: Sequence[str], texts: Sequence[Sequence[str]]) -> list[int]:
    """Of each column, in letters."""
    widths = [max(map(len, column)) + _PADDING for column in zip(titles, *texts, strict=True)]
    while sum(widths) > _LINE_LETTERS:
        widest = widths.index(max(widths))
        widths[widest] -= 1
    return widths


def _style(table_width: float) -> TableStyle:
    stripe = ShadeBox(left=LEFT_MARGIN - _STRIPE_OUTSET, width=table_width, rise=-_STRIPE_DROP, height=_PITCH)
    return TableStyle(top=_TOP, pitch=_PITCH, cells=TextStyle(), titles=TextStyle(weight="bold"), shade_box=stripe)


def _striped(texts: Sequence[Sequence[str]]) -> Iterator[PrintedRow]:
    for index, cells in enumerate(texts):
        yield PrintedRow(cells, _STRIPE_COLOUR if index % 2 == 0 else None)
