"""xlsx and xlsm. calamine reads the values; what it would hide or choke on is found in the XML."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from bisect import bisect_right

from defusedxml import ElementTree
from python_calamine import CalamineWorkbook

from planner_gui.files.formats.cells import NOT_CALCULATED, Budget, RawSheet, Unreadable
from planner_gui.files.formats.unit_formats import mark_units, units_by_style
from planner_gui.model.source import column_index, column_letters

_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*[^/>])>(.*?)</(?:\w+:)?c>", re.DOTALL)
_REFERENCE = re.compile(rb"""\br=["']([A-Z]+)(\d+)["']""")
_FORMULA = re.compile(rb"[<:]f[ >/]")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?>([^<]+)<")
_ROW = re.compile(rb"""row [^>]*?\br=["'](\d+)""")
_FAR_COLUMN = re.compile(rb"""( r=["'])([A-Z]{2,3})(?=\d)""")
_ANY_ROW = re.compile(rb"""( r=["'][A-Z]*)(\d+)""")
_MERGED = re.compile(rb"""mergeCell [^>]*?ref=["']([A-Z]+)(\d+):[A-Z]+(\d+)""")
_NEAR = 26  # columns


def worksheets(package: zipfile.ZipFile) -> list[tuple[str, str, bool]]:
    """Each one's name, its part, and whether it is hidden."""
    targets = sheet_parts(package, "xl/_rels/workbook.xml.rels")
    sheets = []
    for sheet in ElementTree.fromstring(package.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if link in targets:
            sheets.append((sheet.get("name"), targets[link], sheet.get("state", "visible") != "visible"))
    return sheets


def sheet_parts(package: zipfile.ZipFile, links: str) -> dict[str, str]:
    return {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target"))).lstrip("/")
        for link in ElementTree.fromstring(package.read(links))
        if link.get("Type", "").endswith("/worksheet")
    }


def count_rows(package: zipfile.ZipFile, part: str, row_end: bytes, value: bytes, budget: Budget) -> None:
    """Spends the rows that hold a value, without keeping the part in memory."""
    rest = b""
    with package.open(part) as stream:
        while chunk := stream.read(1 << 22):
            *rows, rest = (rest + chunk).split(row_end)
            budget.spend(rows=sum(value in row for row in rows))
            rest = value * (value in rest) + rest[-32:]


def read(package: zipfile.ZipFile, content: bytes, budget: Budget) -> list[RawSheet]:
    sheets = worksheets(package)
    for _, part, _ in sheets:
        count_rows(package, part, b"row>", b"c>", budget)
    for name in package.namelist():  # calamine would unpack a part past the size that it declares
        if name.endswith((".xml", ".rels")) and "worksheets/" not in name:
            count_rows(package, name, b"row>", b"\0", budget)
    # XlsxWriter, and so pandas, gives every formula the value 0 and leaves the calculation to Excel.
    unsure_zeros = b'calcId="124519" fullCalcOnLoad="1"' in package.read("xl/workbook.xml")
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    tabs = []
    units = units_by_style(package)
    for name, part, hidden in sheets:
        xml = package.read(part)
        packed = _Packed(xml, budget)
        book = workbook if packed.xml is xml else _with_part(package, part, packed.xml)
        cells = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        tab = RawSheet(name, hidden, packed.unpacked(cells, budget))
        _mark_unreadable(xml, tab, unsure_zeros, budget)
        mark_units(xml, tab, units)
        tab.merged = [
            (int(first), int(last), column_index(column.decode()))
            for column, first, last in _MERGED.findall(xml, max(0, xml.rfind(b"sheetData")))
        ]
        tabs.append(tab)
    return tabs


class _Packed:
    """calamine fills the whole rectangle up to the furthest cell, so far rows and columns are moved up for it."""

    def __init__(self, xml: bytes, budget: Budget) -> None:
        starts = [(int(row[1]), row.start()) for row in _ROW.finditer(xml)]
        self.near = 1000 + 2 * len(starts)
        far = starts[bisect_right(starts, (self.near, len(xml))) :]
        self.rows = [number for number, _ in far]
        if far:
            numbers = {number: b"%d" % moved for moved, number in enumerate(self.rows, self.near + 1)}
            tail = _ANY_ROW.sub(lambda found: found[1] + numbers.get(int(found[2]), found[2]), xml[far[0][1] :])
            xml = xml[: far[0][1]] + tail
        letters = {found for _, found in _FAR_COLUMN.findall(xml)}
        self.columns = sorted(column_index(each.decode()) for each in letters)
        if self.columns and self.columns[-1] >= _NEAR + 2 * len(self.columns):
            moved = {
                column_letters(old).encode(): column_letters(new).encode()
                for new, old in enumerate(self.columns, _NEAR)
            }
            xml = _FAR_COLUMN.sub(lambda found: found[1] + moved[found[2]], xml)
        else:
            self.columns = []
        Budget().spend(cells=len(starts) * len(letters))
        self.xml = xml

    def unpacked(self, cells: list[list], budget: Budget) -> dict[int, list[object]]:
        rows: dict[int, list[object]] = {}
        for number, row in enumerate(cells, 1):
            if row.count("") < len(row):
                if self.columns:
                    row, far = row[:_NEAR], row[_NEAR:]
                    for column, value in zip(self.columns, far, strict=False):
                        row += [*[""] * (column - len(row)), value] if value != "" else ()
                budget.spend(cells=len(row))
                rows[self.rows[number - self.near - 1] if self.rows and number > self.near else number] = row
        return rows


def _with_part(package: zipfile.ZipFile, part: str, xml: bytes) -> CalamineWorkbook:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as copy:
        for name in package.namelist():
            if name.endswith((".xml", ".rels")) and (name == part or "worksheets/" not in name):
                copy.writestr(name, xml if name == part else package.read(name))
    stream.seek(0)
    return CalamineWorkbook.from_filelike(stream)


def _mark_unreadable(xml: bytes, tab: RawSheet, unsure_zeros: bool, budget: Budget) -> None:
    """calamine gives error cells and uncalculated formulas as blanks, which would be read as "no"."""
    if not any(sign in xml for sign in (b't="e"', b"t='e'", b"<f>", b"<f ", b":f>", b":f ")):
        return
    for attributes, body in _CELL.findall(xml):
        value = _VALUE.search(body)
        if b't="e"' in attributes or b"t='e'" in attributes:
            mark = Unreadable(value[1].decode(errors="replace") if value else "#ERROR")
        elif not _FORMULA.search(body):
            continue
        elif (
            (unsure_zeros and value[1] == b"0")
            if value
            else not (b't="str"' in attributes and re.search(rb"v\s*/?>", body))
        ):
            mark = NOT_CALCULATED
        else:
            continue
        if reference := _REFERENCE.search(attributes):
            tab.put(int(reference[2]), column_index(reference[1].decode()), mark, budget)
