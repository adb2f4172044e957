"""Excel's binary workbook, from its records ([MS-XLSB]). calamine would give error cells as blanks, and fill the
whole rectangle up to a stray cell."""

from __future__ import annotations

import struct
import zipfile
from collections.abc import Callable, Iterator

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format

from planner_gui.files.formats.cells import ERRORS, Budget, RawSheet, Unreadable, moment
from planner_gui.files.formats.xlsx import sheet_parts

_ROW = 0
_PACKED_NUMBER = 2
_SHARED_TEXT = 7
_TEXT_ITEM = 19
_RICH_TEXT = 62
_ERRORS, _FLAGS, _NUMBERS, _TEXTS = (3, 11), (4, 10), (5, 9), (6, 8)  # each as a constant and as a formula's value
_FORMAT = 44
_STYLE = 47
_PROPERTIES = 153
_SHEET = 156
_MERGED = 176
_CELL_STYLES = 617
_whole, _pair, _real = (struct.Struct(form).unpack_from for form in ("<I", "<II", "<d"))


def _records(data: bytes) -> Iterator[tuple[int, int]]:
    """Each record's type, and where its body starts."""
    at = 0
    while at < len(data):
        kind = data[at]
        at = at + 1
        if kind > 127:
            kind = kind & 127 | data[at] << 7
            at = at + 1
        size = shift = 0
        while data[at] > 127:
            size = size | (data[at] & 127) << shift
            shift = shift + 7
            at = at + 1
        yield kind, at + 1
        at += 1 + (size | data[at] << shift)


def _text(data: bytes, at: int) -> str:
    return data[at + 4 : at + 4 + 2 * _whole(data, at)[0]].decode("utf-16-le", "replace")


def _unpacked(bits: int) -> float:
    number = (bits - (bits >> 31 << 32)) >> 2 if bits & 2 else _real(struct.pack("<Q", (bits & ~3) << 32))[0]
    return number / 100 if bits & 1 else float(number)


def _time_styles(data: bytes) -> dict[int, bool]:
    """The styles that show a date or a time, and whether that is a length of time."""
    formats = dict(BUILTIN_FORMATS)
    styles = []
    in_cell_styles = False
    for kind, at in _records(data):
        in_cell_styles = in_cell_styles or kind == _CELL_STYLES
        if kind == _FORMAT:
            formats[_whole(data, at)[0] & 0xFFFF] = _text(data, at + 2)
        elif kind == _STYLE and in_cell_styles:
            styles.append(formats.get(_whole(data, at)[0] >> 16))
    return {index: bool(is_timedelta_format(form)) for index, form in enumerate(styles) if is_date_format(form)}


def read(package: zipfile.ZipFile, budget: Budget) -> list[RawSheet]:
    def part(name: str) -> bytes:
        return package.read(name) if name in package.namelist() else b""

    book = part("xl/workbook.bin")
    strings = part("xl/sharedStrings.bin")
    times = _time_styles(part("xl/styles.bin"))
    is_1904 = any(kind == _PROPERTIES and book[at] & 1 for kind, at in _records(book))
    parts = sheet_parts(package, "xl/_rels/workbook.bin.rels")
    tabs = []
    for at in (at for kind, at in _records(book) if kind == _SHEET):
        if (link := _text(book, at + 8)) in parts:
            tabs.append((RawSheet(_text(book, at + 12 + 2 * len(link)), book[at] != 0), package.read(parts[link])))
    texts = [_text(strings, at + 1) for kind, at in _records(strings) if kind == _TEXT_ITEM]

    def shown(number: float, style: int) -> object:
        return moment(number, is_1904, times[style]) if style in times else number

    for tab, data in tabs:
        _fill(tab, data, texts, shown, budget)
    return [tab for tab, _ in tabs]


def _fill(tab: RawSheet, data: bytes, texts: list[str], shown: Callable[[float, int], object], budget: Budget) -> None:
    row = 0
    for kind, at in _records(data):
        if kind == _ROW:
            row = _whole(data, at)[0] + 1
        elif kind == _MERGED:
            first, last = _pair(data, at)
            tab.merged.append((first + 1, last + 1, _whole(data, at + 8)[0]))
        elif _PACKED_NUMBER <= kind <= max(_ERRORS) or kind == _RICH_TEXT:
            column, style = _pair(data, at)
            value: object
            if kind == _SHARED_TEXT:
                value = texts[_whole(data, at + 8)[0]]
            elif kind == _PACKED_NUMBER or kind in _NUMBERS:
                number = _unpacked(_whole(data, at + 8)[0]) if kind == _PACKED_NUMBER else _real(data, at + 8)[0]
                value = shown(number, style & 0xFFFFFF)
            elif kind in _ERRORS or kind in _FLAGS:
                value = bool(data[at + 8]) if kind in _FLAGS else Unreadable(ERRORS.get(data[at + 8], "#ERROR"))
            else:
                value = _text(data, at + (8 if kind in _TEXTS else 9))
            if value != "":
                if row not in tab.rows:
                    budget.spend(rows=1)
                tab.put(row, column, value, budget)
