"""Excel's binary workbook, from its records ([MS-XLSB]).

calamine would give error cells as blanks, and fill the whole rectangle up to a stray cell.
"""

from __future__ import annotations

import struct
import zipfile
from collections.abc import Callable, Iterator

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format

from planner_gui.files.formats.cells import ERRORS, MergedRange, RawSheet, SizeBudget, Unreadable, from_serial
from planner_gui.files.formats.xlsx import sheet_parts

# The types of record. A pair is a cell that holds a constant, and one that holds a formula's value.
_ROW = 0
_PACKED_NUMBER = 2
_ERRORS = 3, 11
_FLAGS = 4, 10
_NUMBERS = 5, 9
_TEXTS = 6, 8
_SHARED_TEXT = 7
_TEXT_ITEM = 19
_FORMAT = 44
_STYLE = 47
_RICH_TEXT = 62
_PROPERTIES = 153
_SHEET = 156
_MERGED = 176
_CELL_STYLES = 617
_CELLS = frozenset((_PACKED_NUMBER, *_ERRORS, *_FLAGS, *_NUMBERS, *_TEXTS, _SHARED_TEXT, _RICH_TEXT))

# A record's type and size are written seven bits to a byte, the lowest first. The eighth bit says that more follow.
_SEVEN_BITS = 0x7F

# Where fields lie in the body of a record, in bytes.
_TEXT_START = 4  # of a string, after the number of its characters
_RICH_TEXT_FLAGS = 1  # stand before the string
_CELL_VALUE = 8  # after the column and the style
_FORMAT_CODE = 2  # after the format's ID
_SHEET_LINK = 8  # after the visibility and the sheet's ID
_MERGED_COLUMN = 8  # after the first and the last row

_STYLE_BITS = 0xFFFFFF  # of a cell's second field; the rest are flags
_IS_1904 = 1  # a flag of the workbook's properties
_IS_TIMES_100 = 1  # a flag of a packed number
_IS_INTEGER = 2  # likewise

_uint32 = struct.Struct("<I").unpack_from
_two_uint16 = struct.Struct("<HH").unpack_from
_two_uint32 = struct.Struct("<II").unpack_from
_int32 = struct.Struct("<i").unpack_from
_float64 = struct.Struct("<d").unpack_from


def read(package: zipfile.ZipFile, budget: SizeBudget) -> list[RawSheet]:
    def part(name: str) -> bytes:
        return package.read(name) if name in package.namelist() else b""

    workbook = part("xl/workbook.bin")
    strings = part("xl/sharedStrings.bin")
    time_styles = _time_styles(part("xl/styles.bin"))
    is_1904 = any(kind == _PROPERTIES and workbook[at] & _IS_1904 for kind, at in _records(workbook))
    sheets = _empty_sheets(package, workbook)
    shared_texts = [_text(strings, at + _RICH_TEXT_FLAGS) for kind, at in _records(strings) if kind == _TEXT_ITEM]

    def as_styled(number: float, style: int) -> object:
        return from_serial(number, is_1904, is_length=time_styles[style]) if style in time_styles else number

    for sheet, data in sheets:
        _fill(sheet, data, shared_texts, as_styled, budget)
    return [sheet for sheet, _ in sheets]


def _empty_sheets(package: zipfile.ZipFile, workbook: bytes) -> list[tuple[RawSheet, bytes]]:
    """Each worksheet, with the records to fill it from."""
    parts = sheet_parts(package, "xl/_rels/workbook.bin.rels")
    sheets = []
    for kind, at in _records(workbook):
        if kind != _SHEET:
            continue
        link = _text(workbook, at + _SHEET_LINK)
        if link in parts:
            after_link = at + _SHEET_LINK + _TEXT_START + 2 * len(link)
            sheet = RawSheet(_text(workbook, after_link), hidden=workbook[at] != 0)
            sheets.append((sheet, package.read(parts[link])))
    return sheets


def _time_styles(data: bytes) -> dict[int, bool]:
    """The styles that show a date or a time, and whether that is a length of time."""
    formats = dict(BUILTIN_FORMATS)
    codes = []  # the format of each cell style
    in_cell_styles = False
    for kind, at in _records(data):
        if kind == _CELL_STYLES:
            in_cell_styles = True
        elif kind == _FORMAT:
            code = _text(data, at + _FORMAT_CODE)
            format_id, _ = _two_uint16(data, at)
            formats[format_id] = code
        elif kind == _STYLE and in_cell_styles:
            _, format_id = _two_uint16(data, at)
            codes.append(formats.get(format_id))
    return {style: bool(is_timedelta_format(code)) for style, code in enumerate(codes) if is_date_format(code)}


def _fill(
    sheet: RawSheet, data: bytes, shared_texts: list[str], as_styled: Callable[[float, int], object], budget: SizeBudget
) -> None:
    row = 0
    value: object
    for kind, at in _records(data):
        if kind == _ROW:
            row = _uint32(data, at)[0] + 1
        elif kind == _MERGED:
            first, last = _two_uint32(data, at)
            column = _uint32(data, at + _MERGED_COLUMN)[0]
            sheet.merged.append(MergedRange(first + 1, last + 1, column))
        elif kind in _CELLS:
            column, style = _two_uint32(data, at)
            value_at = at + _CELL_VALUE
            if kind == _SHARED_TEXT:
                value = shared_texts[_uint32(data, value_at)[0]]
            elif kind == _PACKED_NUMBER:
                value = as_styled(_packed_number(data, value_at), style & _STYLE_BITS)
            elif kind in _NUMBERS:
                value = as_styled(_float64(data, value_at)[0], style & _STYLE_BITS)
            elif kind in _FLAGS:
                value = bool(data[value_at])
            elif kind in _ERRORS:
                value = Unreadable(ERRORS.get(data[value_at], "#ERROR"))
            elif kind in _TEXTS:
                value = _text(data, value_at)
            else:
                value = _text(data, value_at + _RICH_TEXT_FLAGS)
            if value != "":
                if row not in sheet.rows:
                    budget.spend(rows=1)
                sheet.put(row, column, value, budget)


def _records(data: bytes) -> Iterator[tuple[int, int]]:
    """Each record's type, and where its body starts."""
    at = 0
    while at < len(data):
        kind = data[at]
        at += 1
        if kind > _SEVEN_BITS:
            kind = (kind & _SEVEN_BITS) | (data[at] << 7)
            at += 1
        size = 0
        shift = 0
        while data[at] > _SEVEN_BITS:
            size |= (data[at] & _SEVEN_BITS) << shift
            shift += 7
            at += 1
        size |= data[at] << shift
        at += 1
        yield kind, at
        at += size


def _text(data: bytes, at: int) -> str:
    start = at + _TEXT_START
    num_characters = _uint32(data, at)[0]
    return data[start : start + 2 * num_characters].decode("utf-16-le", "replace")


def _packed_number(data: bytes, at: int) -> float:
    """An RkNumber: two flags, and 30 bits that are a signed integer or the highest bits of a double."""
    bits = _int32(data, at)[0]
    if bits & _IS_INTEGER:
        number = bits >> 2
    else:
        number = _float64(struct.pack("<q", (bits >> 2) << 34))[0]
    return number / 100 if bits & _IS_TIMES_100 else float(number)
