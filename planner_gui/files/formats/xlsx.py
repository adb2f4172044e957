"""xlsx and xlsm. calamine reads the values; what it would hide or choke on is found in the XML."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from bisect import bisect_right
from typing import NamedTuple

from defusedxml import ElementTree
from python_calamine import CalamineWorkbook

from planner_gui.files.formats.cells import (
    NOT_CALCULATED,
    MergedRange,
    RawSheet,
    SizeBudget,
    Unreadable,
    refuse_if_too_large,
)
from planner_gui.files.formats.unit_formats import mark_units, units_by_style
from planner_gui.model.source import column_index, column_letters

_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*[^/>])>(.*?)</(?:\w+:)?c>", re.DOTALL)
_REFERENCE = re.compile(rb"""\br=["']([A-Z]+)(\d+)["']""")
_FORMULA = re.compile(rb"[<:]f[ >/]")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?>([^<]+)<")
_VALUE_TAG = re.compile(rb"v\s*/?>")
_ROW = re.compile(rb"""row [^>]*?\br=["'](\d+)""")
_FAR_COLUMN = re.compile(rb"""( r=["'])([A-Z]{2,3})(?=\d)""")
_ANY_ROW = re.compile(rb"""( r=["'][A-Z]*)(\d+)""")
_MERGED = re.compile(rb"""mergeCell [^>]*?ref=["']([A-Z]+)(\d+):[A-Z]+(\d+)""")
_SIGNS_OF_ERRORS_OR_FORMULAS = (b't="e"', b"t='e'", b"<f>", b"<f ", b":f>", b":f ")
# XlsxWriter, and so pandas, gives every formula the value 0 and leaves the calculation to Excel.
_SIGN_OF_XLSXWRITER = b'calcId="124519" fullCalcOnLoad="1"'

_NEAR_COLUMNS = 26  # A to Z are never moved
_NEAR_ROWS = 1000  # so many are never moved, and two more for each row that the sheet has
_CHUNK = 1 << 22  # bytes that are unpacked at a time
_CHUNK_OVERLAP = 32  # bytes, enough for a tag that is cut by the end of a chunk


class WorksheetEntry(NamedTuple):
    """A worksheet as the workbook lists it."""

    name: str
    part: str  # its path in the package
    hidden: bool


def read(package: zipfile.ZipFile, content: bytes, budget: SizeBudget) -> list[RawSheet]:
    entries = worksheets(package)
    for entry in entries:
        count_rows(package, entry.part, row_end=b"row>", cell_end=b"c>", budget=budget)
    # calamine would unpack a part past the size that it declares, so the others are read through here first.
    for part in package.namelist():
        if part.endswith((".xml", ".rels")) and "worksheets/" not in part:
            count_rows(package, part, row_end=b"row>", cell_end=b"\0", budget=budget)
    doubt_zeros = _SIGN_OF_XLSXWRITER in package.read("xl/workbook.xml")
    original = CalamineWorkbook.from_filelike(io.BytesIO(content))
    units = units_by_style(package)

    sheets = []
    for entry in entries:
        xml = package.read(entry.part)
        compact = _CompactSheet(xml)
        workbook = original if compact.xml is xml else _with_only_sheet(package, entry.part, compact.xml)
        cells = workbook.get_sheet_by_name(entry.name).to_python(skip_empty_area=False)
        sheet = RawSheet(entry.name, entry.hidden, compact.restore(cells, budget))
        _mark_unreadable(xml, sheet, doubt_zeros, budget)
        mark_units(xml, sheet, units)
        sheet.merged = _merged_ranges(xml)
        sheets.append(sheet)
    return sheets


def worksheets(package: zipfile.ZipFile) -> list[WorksheetEntry]:
    parts = sheet_parts(package, "xl/_rels/workbook.xml.rels")
    entries = []
    for sheet in ElementTree.fromstring(package.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if link in parts:
            is_hidden = sheet.get("state", "visible") != "visible"
            entries.append(WorksheetEntry(sheet.get("name"), parts[link], is_hidden))
    return entries


def sheet_parts(package: zipfile.ZipFile, links_part: str) -> dict[str, str]:
    """The path of each worksheet in the package, by the ID of the workbook's link to it."""
    return {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target"))).lstrip("/")
        for link in ElementTree.fromstring(package.read(links_part))
        if link.get("Type", "").endswith("/worksheet")
    }


def count_rows(package: zipfile.ZipFile, part: str, row_end: bytes, cell_end: bytes, budget: SizeBudget) -> None:
    """Spends the rows that hold a value, without keeping the part in memory. Only a filled cell has an end tag."""
    carried = b""  # as much of an unfinished row as matters
    with package.open(part) as stream:
        while chunk := stream.read(_CHUNK):
            *rows, unfinished = (carried + chunk).split(row_end)
            budget.spend(rows=sum(cell_end in row for row in rows))
            carried = unfinished[-_CHUNK_OVERLAP:]
            if cell_end in unfinished:
                carried = cell_end + carried


class _CompactSheet:
    """A worksheet's XML with its far rows and columns moved up behind the near ones.

    calamine fills the whole rectangle up to the furthest cell, so one stray cell could take all the memory.
    """

    def __init__(self, xml: bytes) -> None:
        self.xml = xml  # stays the same object if nothing is moved
        row_starts = [(int(row[1]), row.start()) for row in _ROW.finditer(xml)]
        self._last_near_row = _NEAR_ROWS + 2 * len(row_starts)
        self._moved_rows = self._move_far_rows(row_starts)
        far_columns = {letters for _, letters in _FAR_COLUMN.findall(self.xml)}
        self._moved_columns = self._move_far_columns(far_columns)
        refuse_if_too_large(cells=len(row_starts) * len(far_columns))

    def _move_far_rows(self, row_starts: list[tuple[int, int]]) -> list[int]:
        """Takes each row's number and its offset in the XML. Gives the old numbers of those that were moved."""
        first_far = bisect_right(row_starts, (self._last_near_row, len(self.xml)))
        old_numbers = [number for number, _ in row_starts[first_far:]]
        if not old_numbers:
            return []
        new_numbers = {old: b"%d" % new for new, old in enumerate(old_numbers, self._last_near_row + 1)}

        def renumbered(reference: re.Match[bytes]) -> bytes:
            before, number = reference.groups()
            return before + new_numbers.get(int(number), number)

        _, offset = row_starts[first_far]
        self.xml = self.xml[:offset] + _ANY_ROW.sub(renumbered, self.xml[offset:])
        return old_numbers

    def _move_far_columns(self, far_columns: set[bytes]) -> list[int]:
        """Moves them only if there are more gaps than columns. Gives the old positions of those that were moved."""
        old_positions = sorted(column_index(letters.decode()) for letters in far_columns)
        if not old_positions or old_positions[-1] < _NEAR_COLUMNS + 2 * len(old_positions):
            return []
        new_letters = {
            column_letters(old).encode(): column_letters(new).encode()
            for new, old in enumerate(old_positions, _NEAR_COLUMNS)
        }
        self.xml = _FAR_COLUMN.sub(lambda reference: reference[1] + new_letters[reference[2]], self.xml)
        return old_positions

    def restore(self, cells: list[list], budget: SizeBudget) -> dict[int, list[object]]:
        """The rows that are not blank, with every cell back in its own row and column."""
        rows: dict[int, list[object]] = {}
        for number, row in enumerate(cells, 1):
            if row.count("") == len(row):
                continue
            if self._moved_columns:
                row = self._with_columns_restored(row)
            budget.spend(cells=len(row))
            if self._moved_rows and number > self._last_near_row:
                number = self._moved_rows[number - self._last_near_row - 1]
            rows[number] = row
        return rows

    def _with_columns_restored(self, row: list) -> list:
        restored = row[:_NEAR_COLUMNS]
        for column, value in zip(self._moved_columns, row[_NEAR_COLUMNS:], strict=False):
            if value != "":
                restored += [""] * (column - len(restored))
                restored.append(value)
        return restored


def _with_only_sheet(package: zipfile.ZipFile, part: str, xml: bytes) -> CalamineWorkbook:
    """A copy of the workbook with this XML as `part`, and without the other worksheets."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as copy:
        for name in package.namelist():
            if not name.endswith((".xml", ".rels")):
                continue
            if name == part:
                copy.writestr(name, xml)
            elif "worksheets/" not in name:
                copy.writestr(name, package.read(name))
    stream.seek(0)
    return CalamineWorkbook.from_filelike(stream)


def _mark_unreadable(xml: bytes, sheet: RawSheet, doubt_zeros: bool, budget: SizeBudget) -> None:
    """calamine gives error cells and uncalculated formulas as blanks, which would be read as "no"."""
    if not any(sign in xml for sign in _SIGNS_OF_ERRORS_OR_FORMULAS):
        return
    for attributes, body in _CELL.findall(xml):
        if b't="e"' in attributes or b"t='e'" in attributes:
            value = _VALUE.search(body)
            mark = Unreadable(value[1].decode(errors="replace") if value else "#ERROR")
        elif _FORMULA.search(body) and not _is_calculated(attributes, body, doubt_zeros):
            mark = NOT_CALCULATED
        else:
            continue
        if reference := _REFERENCE.search(attributes):
            letters, row = reference.groups()
            sheet.put(int(row), column_index(letters.decode()), mark, budget)


def _is_calculated(attributes: bytes, body: bytes, doubt_zeros: bool) -> bool:
    """Whether the cell of a formula holds its result, which may be an empty text."""
    if value := _VALUE.search(body):
        return not (doubt_zeros and value[1] == b"0")
    return b't="str"' in attributes and _VALUE_TAG.search(body) is not None


def _merged_ranges(xml: bytes) -> list[MergedRange]:
    end_of_cells = max(0, xml.rfind(b"sheetData"))
    return [
        MergedRange(int(first), int(last), column_index(letters.decode()))
        for letters, first, last in _MERGED.findall(xml, end_of_cells)
    ]
