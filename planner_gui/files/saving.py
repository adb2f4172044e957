"""Writes new workbooks, in which users' text stays text."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, BinaryIO

from planner_gui.files.formats.cells import NOT_CALCULATED, Formatted
from planner_gui.files.replacing import replacing
from planner_gui.model.source import column_letters

CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_PLAIN_WHOLE_NUMBER = re.compile(r"0|[1-9][0-9]{0,8}")


def identifier(text: str | None) -> str | int | None:
    """A number where that reads back as the same text, so that Excel sorts it and does not flag it."""
    return int(text) if text and _PLAIN_WHOLE_NUMBER.fullmatch(text) else text


@dataclass(slots=True)
class Page:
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


def save_pages(path: Path, pages: Sequence[Page]) -> None:
    with replacing(path) as stream:
        write_pages(stream, pages)


def write_pages(stream: BinaryIO, pages: Sequence[Page]) -> None:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    book.properties.creator = "Linehaul Planner"
    for page in pages:
        _write(book.create_sheet(sheet_title(page.name)), page)
    book.save(stream)


def _write(sheet: Any, page: Page) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.comments import Comment
    from openpyxl.formatting.rule import FormulaRule
    from openpyxl.styles import Border, Font, PatternFill, Side
    from openpyxl.worksheet.hyperlink import Hyperlink

    def styled(value: object, number_format: str | None = None) -> Any:
        value = None if value is NOT_CALCULATED else value
        cell = WriteOnlyCell(sheet, CONTROL.sub(" ", value) if isinstance(value, str) else value)
        if isinstance(value, str):
            cell.data_type, cell.quotePrefix = "s", value.startswith(("=", "+", "-", "@"))
        elif isinstance(value, Formatted):
            cell.number_format = "00\\:00" if value.shown_unit == "hhmm" else f'0.0## "{value.shown_unit}"'
        elif number_format or isinstance(value, dt.timedelta):
            seconds = isinstance(value, dt.timedelta) and value.seconds % 60
            cell.number_format = number_format or ("[h]:mm:ss" if seconds else "[h]:mm")
        return cell

    def plain(value: object) -> bool:
        """Cell objects are slow, so they are made only where needed."""
        if isinstance(value, str):
            return value[:1].isalnum() and value.isprintable()
        return not isinstance(value, dt.timedelta | Formatted)

    last = column_letters(len(page.header) - 1)
    for index, title in enumerate(page.header):
        longest = max((len(str(row[index] or "")) for row in page.rows[:300] if index < len(row)), default=0)
        sheet.column_dimensions[column_letters(index)].width = min(110, max(len(title) + 5, longest + 2))
    numbers = page.numbers or range(1, len(page.rows) + 2)
    sheet.freeze_panes = f"A{numbers[0] + 1}"
    sheet.auto_filter.ref = f"A{numbers[0]}:{last}{numbers[-1]}"
    sheet.print_title_rows = f"{numbers[0]}:{numbers[0]}"
    if page.ruled and page.rows:
        rule = FormulaRule(formula=["$A2<>$A1"], border=Border(top=Side("thin", color="7F8C9A")))
        sheet.conditional_formatting.add(f"A2:{last}{numbers[-1]}", rule)
    header = [styled(title) for title in page.header]
    for index, cell in enumerate(header):
        cell.font, cell.fill = (
            Font(name="Calibri", size=11, bold=True, color="FFFFFF"),
            PatternFill("solid", fgColor="1F4E79"),
        )
        if index in page.notes:
            cell.comment = Comment(page.notes[index], "Linehaul Planner", height=110, width=320)
    special = {row for row, _ in (*page.marks, *page.links)}
    row: Any
    for before, number, row in zip([0, *numbers], numbers, [header, *page.rows], strict=False):
        for _ in range(before + 1, number):
            sheet.append([])
        if row is not header:
            ordinary = number not in special
            row = [
                v if ordinary and i not in page.formats and plain(v) else styled(v, page.formats.get(i))
                for i, v in enumerate(row)
            ]
        for index, cell in enumerate(row) if number in special else ():
            if mark := page.marks.get((number, index)):
                cell.fill = PatternFill("solid", fgColor=mark[0])
                cell.comment = Comment(CONTROL.sub(" ", mark[1]), "Linehaul Planner", height=130, width=360)
            if link := page.links.get((number, index)):
                place = "'{}'!{}".format(link[0].replace("'", "''"), link[1])
                cell._hyperlink = Hyperlink(f"{column_letters(index)}{number}", location=place)
                cell.font = Font(name="Calibri", size=11, color="0B6BAF", underline="single")
        sheet.append(row)
