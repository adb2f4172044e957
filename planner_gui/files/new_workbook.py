"""Writes new workbooks, in which users' text stays text."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any, BinaryIO

from planner_gui.files.formats.cells import NOT_CALCULATED, Formatted
from planner_gui.files.row_xml import rows_xml, write_with_rows
from planner_gui.files.safe_write import replacing
from planner_gui.model.source import column_letters

CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_PLAIN_WHOLE_NUMBER = re.compile(r"0|[1-9][0-9]{0,8}")


def identifier(text: str | None) -> str | int | None:
    """A number where that reads back as the same text, so that Excel sorts it and does not flag it."""
    return int(text) if text and _PLAIN_WHOLE_NUMBER.fullmatch(text) else text


@dataclass(slots=True)
class OutputSheet:
    """One sheet to write."""

    name: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    formats: dict[int, str] = field(default_factory=dict)  # Excel's number format, by column
    notes: dict[int, str] = field(default_factory=dict)  # a comment on the header, by column
    ruled: bool = False  # a line wherever the first column changes
    numbers: Sequence[int] = ()  # the header's row and then each row's, where they are not 1, 2, 3 and so on
    marks: dict[tuple[int, int], tuple[str, str]] = field(default_factory=dict)  # colour and comment, by row and column
    links: dict[tuple[int, int], tuple[str, str]] = field(default_factory=dict)  # to a sheet and a cell


def sheet_title(name: str) -> str:
    """A CSV file may have a name that Excel does not allow for a sheet."""
    return re.sub(r"[][*?:/\\]", " ", CONTROL.sub(" ", name))[:31].strip("'") or "Sheet"


def save_sheets(path: Path, pages: Sequence[OutputSheet]) -> None:
    with replacing(path) as stream:
        write_pages(stream, pages)


def write_pages(stream: BinaryIO, pages: Sequence[OutputSheet]) -> None:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    book.properties.creator = "Linehaul Planner"
    rows = {}
    for number, page in enumerate(pages, 1):
        sheet = book.create_sheet(sheet_title(page.name))
        _lay_out(sheet, page)
        if page.marks or page.links:
            _write_marked_rows(sheet, page)
        else:
            rows[number] = _plain_rows(sheet, page)
    write_with_rows(stream, book, rows)


def _numbers(page: OutputSheet) -> Sequence[int]:
    return page.numbers or range(1, len(page.rows) + 2)


def _cell(sheet: Any, value: object, number_format: str | None = None) -> Any:
    from openpyxl.cell import WriteOnlyCell

    value = None if value is NOT_CALCULATED else value
    cell = WriteOnlyCell(sheet, CONTROL.sub(" ", value) if isinstance(value, str) else value)
    if isinstance(value, str):
        cell.data_type = "s"
        if value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True
    elif isinstance(value, Formatted):
        cell.number_format = "00\\:00" if value.shown_unit == "hhmm" else f'0.0## "{value.shown_unit}"'
    elif number_format or isinstance(value, dt.timedelta):
        seconds = isinstance(value, dt.timedelta) and value.seconds % 60
        cell.number_format = number_format or ("[h]:mm:ss" if seconds else "[h]:mm")
    return cell


def _lay_out(sheet: Any, page: OutputSheet) -> None:
    """All but the rows under the header."""
    from openpyxl.comments import Comment
    from openpyxl.formatting.rule import FormulaRule
    from openpyxl.styles import Border, Font, PatternFill, Side

    last = column_letters(len(page.header) - 1)
    for index, title in enumerate(page.header):
        longest = max((len(str(row[index] or "")) for row in page.rows[:300] if index < len(row)), default=0)
        sheet.column_dimensions[column_letters(index)].width = min(110, max(len(title) + 5, longest + 2))
    numbers = _numbers(page)
    sheet.freeze_panes = f"A{numbers[0] + 1}"
    sheet.auto_filter.ref = f"A{numbers[0]}:{last}{numbers[-1]}"
    sheet.print_title_rows = f"{numbers[0]}:{numbers[0]}"
    if page.ruled and page.rows:
        rule = FormulaRule(formula=["$A2<>$A1"], border=Border(top=Side("thin", color="7F8C9A")))
        sheet.conditional_formatting.add(f"A2:{last}{numbers[-1]}", rule)
    header = [_cell(sheet, title) for title in page.header]
    for index, cell in enumerate(header):
        cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", fgColor="1F4E79")
        if index in page.notes:
            cell.comment = Comment(page.notes[index], "Linehaul Planner", height=110, width=320)
    for _ in range(1, numbers[0]):
        sheet.append([])
    sheet.append(_marked(header, numbers[0], page))


def _plain_rows(sheet: Any, page: OutputSheet) -> bytes:
    rows = zip(_numbers(page)[1:], page.rows, strict=False)
    width = max(map(len, page.rows), default=0)
    return rows_xml(rows, width, lambda value, column: _cell(sheet, value, page.formats.get(column)))


def _write_marked_rows(sheet: Any, page: OutputSheet) -> None:
    def is_plain(value: object) -> bool:
        """Cell objects are slow, so they are made only where needed."""
        if isinstance(value, str):
            return value[:1].isalnum() and value.isprintable()
        return not isinstance(value, dt.timedelta | Formatted)

    marked = {number for number, _ in (*page.marks, *page.links)}
    for (before, number), row in zip(pairwise(_numbers(page)), page.rows, strict=False):
        for _ in range(before + 1, number):
            sheet.append([])
        cells = [
            value
            if number not in marked and column not in page.formats and is_plain(value)
            else _cell(sheet, value, page.formats.get(column))
            for column, value in enumerate(row)
        ]
        sheet.append(_marked(cells, number, page) if number in marked else cells)


def _marked(cells: list[Any], number: int, page: OutputSheet) -> list[Any]:
    """With the colours, comments and links of their row."""
    from openpyxl.comments import Comment
    from openpyxl.styles import Font, PatternFill
    from openpyxl.worksheet.hyperlink import Hyperlink

    for index, cell in enumerate(cells):
        if mark := page.marks.get((number, index)):
            cell.fill = PatternFill("solid", fgColor=mark[0])
            cell.comment = Comment(CONTROL.sub(" ", mark[1]), "Linehaul Planner", height=130, width=360)
        if link := page.links.get((number, index)):
            place = "'{}'!{}".format(link[0].replace("'", "''"), link[1])
            cell._hyperlink = Hyperlink(f"{column_letters(index)}{number}", location=place)
            cell.font = Font(name="Calibri", size=11, color="0B6BAF", underline="single")
    return cells
