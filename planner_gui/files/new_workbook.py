"""Writes new workbooks, in which users' text stays text."""

import datetime as dt
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any, BinaryIO

from planner_gui.files.formats.cells import NOT_CALCULATED, Formatted
from planner_gui.files.row_xml import rows_xml, write_with_rows
from planner_gui.files.safe_write import replacing
from planner_gui.files.schema import SheetSchema
from planner_gui.model.clock import MINUTE
from planner_gui.model.source import column_letters

CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_PLAIN_WHOLE_NUMBER = re.compile(r"0|[1-9][0-9]{0,8}")
_FORBIDDEN_IN_TITLE = re.compile(r"[][*?:/\\]")
_LONGEST_TITLE = 31  # Excel's limit on the name of a sheet
_STARTS_OF_FORMULAS = ("=", "+", "-", "@")
_AUTHOR = "Linehaul Planner"

_ROWS_MEASURED = 300  # from the top, to find the width of a column
_WIDEST_COLUMN = 110  # in characters, as are the margins
_TITLE_MARGIN = 5  # leaves room for the filter's button
_CELL_MARGIN = 2
_FONT = {"name": "Calibri", "size": 11}
_HEADER_TEXT_COLOUR = "FFFFFF"
_HEADER_COLOUR = "1F4E79"
_LINE_COLOUR = "7F8C9A"
_LINK_COLOUR = "0B6BAF"
_NOTE_SIZE = {"height": 110, "width": 320}  # in pixels, of the comment on a title
_MARK_SIZE = {"height": 130, "width": 360}  # of the comment on a marked cell

NamedCells = Mapping[str, object]  # a row to write, by the names of its columns


def identifier(text: str | None) -> str | int | None:
    """A number where that reads back as the same text, so that Excel sorts it and does not flag it."""
    return int(text) if text and _PLAIN_WHOLE_NUMBER.fullmatch(text) else text


@dataclass(slots=True)
class OutputSheet:
    """One sheet to write. One that has a schema is built with `of`."""

    name: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    formats: dict[int, str] = field(default_factory=dict)  # Excel's number format, by column
    notes: dict[int, str] = field(default_factory=dict)  # a comment on the header, by column
    ruled: bool = False  # a line wherever the first column changes
    numbers: Sequence[int] = ()  # the header's row and then each row's, where they are not 1, 2, 3 and so on
    marks: dict[tuple[int, int], tuple[str, str]] = field(default_factory=dict)  # colour and comment, by row and column
    links: dict[tuple[int, int], tuple[str, str]] = field(default_factory=dict)  # to a sheet and a cell

    @classmethod
    def of(
        cls,
        schema: SheetSchema,
        rows: Iterable[NamedCells],
        *,
        columns: Sequence[str] | None = None,
        ruled: bool = False,
        explained: bool = False,
    ) -> "OutputSheet":
        """From rows by column name. A cell that a row leaves out is blank, and an unknown name raises KeyError.

        All the schema's columns are written, or else just `columns`, in that order. If the sheet is `explained`, each
        title has the column's meaning as a comment.
        """
        header = schema.names if columns is None else tuple(columns)
        meanings = {column.name: column.meaning for column in schema.columns}
        known = frozenset(meanings)

        def require_known(names: Iterable[str]) -> None:
            if not known.issuperset(names):
                raise KeyError(f"{schema.name} has no column {', '.join(sorted(set(names) - known))}")

        require_known(header)
        cells = []
        for row in rows:
            require_known(row)
            cells.append(list(map(row.get, header)))
        notes = {index: meanings[name] for index, name in enumerate(header)} if explained else {}
        return cls(str(schema.name), header, cells, notes=notes, ruled=ruled)

    def add_columns(self, titles: Iterable[str], cells: Iterable[Iterable[object]]) -> None:
        """On the right, for columns that no schema declares, such as the user's own. `cells` are by row."""
        self.header = (*self.header, *titles)
        self.rows = [[*row, *more] for row, more in zip(self.rows, cells, strict=True)]

    @property
    def row_numbers(self) -> Sequence[int]:
        """The header's, and then each row's."""
        return self.numbers or range(1, len(self.rows) + 2)


def sheet_title(name: str) -> str:
    """A CSV file may have a name that Excel does not allow for a sheet."""
    allowed = _FORBIDDEN_IN_TITLE.sub(" ", CONTROL.sub(" ", name))
    return allowed[:_LONGEST_TITLE].strip("'") or "Sheet"


def save_sheets(path: Path, sheets: Sequence[OutputSheet]) -> None:
    with replacing(path) as stream:
        write_sheets(stream, sheets)


def write_sheets(stream: BinaryIO, sheets: Sequence[OutputSheet]) -> None:
    from openpyxl import Workbook

    workbook = Workbook(write_only=True)
    workbook.properties.creator = _AUTHOR
    rows = {}
    for number, sheet in enumerate(sheets, 1):
        worksheet = workbook.create_sheet(sheet_title(sheet.name))
        _lay_out(worksheet, sheet)
        _write_header(worksheet, sheet)
        if sheet.marks or sheet.links:
            _write_marked_rows(worksheet, sheet)
        else:
            rows[number] = _plain_rows(worksheet, sheet)
    write_with_rows(stream, workbook, rows)


def _cell(worksheet: Any, value: object, number_format: str | None = None) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if value is NOT_CALCULATED:
        value = None
    cell = WriteOnlyCell(worksheet, CONTROL.sub(" ", value) if isinstance(value, str) else value)
    if isinstance(value, str):
        cell.data_type = "s"
        if value.startswith(_STARTS_OF_FORMULAS):
            cell.quotePrefix = True
    elif isinstance(value, Formatted):
        cell.number_format = "00\\:00" if value.shown_unit == "hhmm" else f'0.0## "{value.shown_unit}"'
    elif number_format:
        cell.number_format = number_format
    elif isinstance(value, dt.timedelta):
        cell.number_format = "[h]:mm:ss" if value.seconds % MINUTE else "[h]:mm"
    return cell


def _lay_out(worksheet: Any, sheet: OutputSheet) -> None:
    """Sets the widths, the frozen header, the filter and the ruled lines."""
    from openpyxl.formatting.rule import FormulaRule
    from openpyxl.styles import Border, Side

    for index in range(len(sheet.header)):
        worksheet.column_dimensions[column_letters(index)].width = _width(sheet, index)
    header_row = sheet.row_numbers[0]
    last_cell = f"{column_letters(len(sheet.header) - 1)}{sheet.row_numbers[-1]}"
    worksheet.freeze_panes = f"A{header_row + 1}"
    worksheet.auto_filter.ref = f"A{header_row}:{last_cell}"
    worksheet.print_title_rows = f"{header_row}:{header_row}"
    if sheet.ruled and sheet.rows:
        rule = FormulaRule(formula=["$A2<>$A1"], border=Border(top=Side("thin", color=_LINE_COLOUR)))
        worksheet.conditional_formatting.add(f"A2:{last_cell}", rule)


def _width(sheet: OutputSheet, column: int) -> int:
    cells = [row[column] for row in sheet.rows[:_ROWS_MEASURED] if column < len(row)]
    longest = max((len(str(cell or "")) for cell in cells), default=0)
    needed = max(len(sheet.header[column]) + _TITLE_MARGIN, longest + _CELL_MARGIN)
    return min(_WIDEST_COLUMN, needed)


def _write_header(worksheet: Any, sheet: OutputSheet) -> None:
    from openpyxl.comments import Comment
    from openpyxl.styles import Font, PatternFill

    header = [_cell(worksheet, title) for title in sheet.header]
    for index, cell in enumerate(header):
        cell.font = Font(bold=True, color=_HEADER_TEXT_COLOUR, **_FONT)
        cell.fill = PatternFill("solid", fgColor=_HEADER_COLOUR)
        if index in sheet.notes:
            cell.comment = Comment(sheet.notes[index], _AUTHOR, **_NOTE_SIZE)
    header_row = sheet.row_numbers[0]
    for _ in range(1, header_row):
        worksheet.append([])
    worksheet.append(_marked(header, header_row, sheet))


def _plain_rows(worksheet: Any, sheet: OutputSheet) -> bytes:
    rows = zip(sheet.row_numbers[1:], sheet.rows, strict=False)
    width = max(map(len, sheet.rows), default=0)
    return rows_xml(rows, width, lambda value, column: _cell(worksheet, value, sheet.formats.get(column)))


def _needs_no_style(value: object) -> bool:
    if isinstance(value, str):
        return value[:1].isalnum() and value.isprintable()
    return not isinstance(value, dt.timedelta | Formatted)


def _write_marked_rows(worksheet: Any, sheet: OutputSheet) -> None:
    """Cell objects are slow, so they are made only where needed."""
    marked_rows = {number for number, _ in (*sheet.marks, *sheet.links)}
    for (above, number), row in zip(pairwise(sheet.row_numbers), sheet.rows, strict=False):
        for _ in range(above + 1, number):
            worksheet.append([])
        is_marked = number in marked_rows
        cells = list(row)
        for column, value in enumerate(row):
            if is_marked or column in sheet.formats or not _needs_no_style(value):
                cells[column] = _cell(worksheet, value, sheet.formats.get(column))
        worksheet.append(_marked(cells, number, sheet) if is_marked else cells)


def _marked(cells: list[Any], number: int, sheet: OutputSheet) -> list[Any]:
    """The cells of a row, with its colours, comments and links."""
    from openpyxl.comments import Comment
    from openpyxl.styles import Font, PatternFill
    from openpyxl.worksheet.hyperlink import Hyperlink

    for index, cell in enumerate(cells):
        if mark := sheet.marks.get((number, index)):
            colour, comment = mark
            cell.fill = PatternFill("solid", fgColor=colour)
            cell.comment = Comment(CONTROL.sub(" ", comment), _AUTHOR, **_MARK_SIZE)
        if link := sheet.links.get((number, index)):
            target_sheet, target_cell = link
            quoted = target_sheet.replace("'", "''")
            cell._hyperlink = Hyperlink(f"{column_letters(index)}{number}", location=f"'{quoted}'!{target_cell}")
            cell.font = Font(color=_LINK_COLOUR, underline="single", **_FONT)
    return cells
