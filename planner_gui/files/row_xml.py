"""Writes the rows of a new sheet as XML.

openpyxl still decides each cell's type and style, but once for each value of a column. Its own writer takes ten times
as long, and a run has to leave that time free.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from io import BytesIO
from typing import Any, BinaryIO
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from planner_gui.files.formats.cells import Formatted
from planner_gui.model.source import column_letters

_END_OF_ROWS = b"</sheetData>"
_COMPRESSION = 2  # more takes thrice the time, and saves a fifth


def rows_xml(rows: Iterable[tuple[int, Sequence[object]]], width: int, cell_of: Callable[[object, int], Any]) -> bytes:
    """Each row comes with its number. `cell_of` makes openpyxl's cell for a value in a column."""
    starts = [f'<c r="{column_letters(column)}' for column in range(width)]
    known: list[dict[object, str]] = [{} for _ in range(width)]  # the XML of each value, by column
    lines = []
    for number, row in rows:
        row_name = str(number)
        cells: list[str] = []
        for column, value in enumerate(row):
            key = (type(value), value, value.shown_unit) if isinstance(value, Formatted) else (type(value), value)
            rest = known[column].get(key)
            if rest is None:
                rest = _xml_after_address(cell_of(value, column))
                known[column][key] = rest
            if rest:
                cells += (starts[column], row_name, rest)
        lines.append(f'<row r="{row_name}">{"".join(cells)}</row>'.encode(errors="replace"))
    return b"".join(lines)


def _xml_after_address(cell: Any) -> str:
    """The rest of the cell's element. It is empty for a cell that need not be written."""
    from openpyxl.utils.datetime import to_excel

    style = f'" s="{cell.style_id}"' if cell.has_style else '"'
    value = to_excel(cell.value) if cell.data_type == "d" else cell.value
    if value is None or value == "" or (cell.data_type == "n" and not math.isfinite(value)):
        return f"{style}/>" if cell.has_style else ""
    if isinstance(value, str):
        return f'{style} t="inlineStr"><is><t xml:space="preserve">{escape(value)}</t></is></c>'
    if cell.data_type == "b":
        return f'{style} t="b"><v>{int(value)}</v></c>'
    return f"{style}><v>{value:.16g}</v></c>"


def write_with_rows(stream: BinaryIO, workbook: Any, rows: Mapping[int, bytes]) -> None:
    """`rows` go under those that the sheets have. They are by the sheets' numbers, from 1."""
    outline = BytesIO()
    workbook.save(outline)
    of_part = {f"xl/worksheets/sheet{number}.xml": xml for number, xml in rows.items()}
    with ZipFile(outline) as old, ZipFile(stream, "w", ZIP_DEFLATED, compresslevel=_COMPRESSION) as new:
        for name in old.namelist():
            content = old.read(name)
            if name in of_part:
                head, tail = content.split(_END_OF_ROWS)
                content = b"".join((head, of_part.pop(name), _END_OF_ROWS, tail))
            new.writestr(name, content)
    if of_part:
        raise LookupError(f"openpyxl wrote no {', '.join(of_part)}")
