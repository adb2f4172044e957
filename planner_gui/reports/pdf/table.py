"""Paints a table on a page. Positions and lengths are shares of the page, from its lower left corner."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from planner_gui.reports.pdf.drawing import PAGE, SUBTITLE_SIZE, TITLE_LETTERS, TITLE_SIZE, clipped

LEFT_MARGIN = 0.034  # of a page on its side
_TITLE_Y = 0.949
_SUBTITLE_Y = 0.921


class PrintedColumn(NamedTuple):
    """A column's title, and where its cells go."""

    title: str
    x: float  # of the edge that the cells are aligned to
    letters: int | None = None  # a longer cell is cut short; with None, cells are printed as they are
    align: str = "left"


class PrintedRow(NamedTuple):
    """One line of a table."""

    cells: Sequence[str]
    shade: str | None = None  # the colour behind it
    is_heading: bool = False  # its one cell is bold, and may run across the columns
    label_colour: str | None = None  # of its first cell


@dataclass(frozen=True, slots=True)
class TextStyle:
    """How the text of one kind of line is set. A size or a colour of None is that of `drawing`."""

    size: float | None = None
    weight: str = "normal"
    colour: str | None = None
    rise: float = 0.0  # of the baseline, above the line's own height on the page


@dataclass(frozen=True, slots=True)
class ShadeBox:
    """The box behind a shaded row."""

    left: float
    width: float
    rise: float  # of its lower edge, above the line's own height on the page
    height: float


@dataclass(frozen=True, slots=True)
class TableStyle:
    """Where the lines of a table stand, and how they look."""

    top: float  # the height of the first line on the page
    pitch: float  # from one line to the next
    cells: TextStyle
    titles: TextStyle | None = None  # of the columns, on the first line; with None, the rows begin there
    headings: TextStyle = TextStyle(weight="bold")
    heading_letters: int | None = None  # a longer heading is cut short
    shade_box: ShadeBox | None = None


def titled_page(title: str, subtitle: str) -> Figure:
    """An empty page on its side, for a table that begins at `LEFT_MARGIN`."""
    figure = Figure(PAGE)
    figure.text(LEFT_MARGIN, _TITLE_Y, clipped(title, TITLE_LETTERS), size=TITLE_SIZE, weight="bold")
    figure.text(LEFT_MARGIN, _SUBTITLE_Y, subtitle, size=SUBTITLE_SIZE)
    return figure


def paint_table(
    figure: Figure, columns: Sequence[PrintedColumn], rows: Iterable[PrintedRow], style: TableStyle
) -> None:
    """Paints all the rows. It is for the caller to give no more than the page has room for."""
    first_line = 0
    if style.titles:
        titles = PrintedRow([column.title for column in columns])
        _paint_cells(figure, columns, titles, style.top, style.titles)
        first_line = 1

    for line, row in enumerate(rows, first_line):
        y = style.top - line * style.pitch
        if row.shade and style.shade_box:
            _paint_shade(figure, style.shade_box, y, row.shade)
        if row.is_heading:
            across = columns[0]._replace(letters=style.heading_letters)
            _paint_cells(figure, [across], row, y, style.headings)
        else:
            _paint_cells(figure, columns, row, y, style.cells)


def _paint_shade(figure: Figure, box: ShadeBox, y: float, colour: str) -> None:
    corner = box.left, y + box.rise
    figure.add_artist(Rectangle(corner, box.width, box.height, color=colour, linewidth=0, zorder=0))


def _paint_cells(figure: Figure, columns: Sequence[PrintedColumn], row: PrintedRow, y: float, style: TextStyle) -> None:
    for index, (column, text) in enumerate(zip(columns, row.cells, strict=True)):
        if not text:
            continue
        if column.letters is not None:
            text = clipped(text, column.letters)
        colour = row.label_colour if index == 0 and row.label_colour else style.colour
        figure.text(column.x, y + style.rise, text, ha=column.align, size=style.size, weight=style.weight, color=colour)
