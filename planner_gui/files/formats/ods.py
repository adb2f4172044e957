"""OpenDocument spreadsheets. calamine would give error cells as blanks, and write out every repeated row."""

from __future__ import annotations

import datetime as dt
import re
import zipfile
from typing import Any

from defusedxml import ElementTree

from planner_gui.files.formats.cells import (
    EXCEL_DAY_ZERO,
    NOT_CALCULATED,
    PASSWORD,
    MergedRange,
    RawSheet,
    Refusal,
    SizeBudget,
    Unreadable,
)
from planner_gui.files.formats.xlsx import count_rows

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"

_ISO_DURATION = re.compile(r"(-)?P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ERROR_TEXT = re.compile(r"#[A-Z/0]+[!?]?$|Err:")
_SPACES = {_TEXT + "s": " ", _TEXT + "tab": "\t", _TEXT + "line-break": "\n"}
_MOST_SPACES = 1000  # a longer run is cut, since one short element can ask for any number
_FIRST_REAL_DATE = dt.datetime(1900, 3, 1)  # an earlier one is a length of time with the format of a date


def read(package: zipfile.ZipFile, budget: SizeBudget) -> list[RawSheet]:
    if b"encryption-data" in package.read("META-INF/manifest.xml"):
        raise Refusal(PASSWORD)
    # An estimate, on a budget of its own, since the rows are counted again as they are read.
    count_rows(package, "content.xml", row_end=b"table-row>", cell_end=b"table-cell>", budget=SizeBudget())
    sheets: list[RawSheet] = []
    hidden_styles = set()
    row = 1
    with package.open("content.xml") as stream:
        for event, element in ElementTree.iterparse(stream, ("start", "end")):
            if element.tag == _TABLE + "table" and event == "start":
                is_hidden = element.get(_TABLE + "style-name") in hidden_styles
                sheets.append(RawSheet(element.get(_TABLE + "name", ""), is_hidden))
                row = 1
            elif element.tag == _TABLE + "table-row" and event == "end":
                row = _add_row(sheets[-1], element, row, budget)
                element.clear()
            elif element.tag == _STYLE + "style" and any(part.get(_TABLE + "display") == "false" for part in element):
                hidden_styles.add(element.get(_STYLE + "name"))
    return sheets


def _add_row(sheet: RawSheet, element: Any, row: int, budget: SizeBudget) -> int:
    """Adds the row as often as it is repeated, and gives the number of the next."""
    column = 0
    repeats = int(element.get(_TABLE + "number-rows-repeated", 1))
    for cell in element:
        width = int(cell.get(_TABLE + "number-columns-repeated", 1))
        value = _value(cell)
        if value != "":
            sheet.put(row, column + width - 1, value, budget)  # the last first, so that the budget sees them all
            sheet.rows[row][column:] = [value] * width
            height = int(cell.get(_TABLE + "number-rows-spanned", 1))
            if height > 1:
                sheet.merged.append(MergedRange(row, row + height - 1, column))
        column += width
    if cells := sheet.rows.get(row):
        budget.spend(rows=repeats, cells=(repeats - 1) * len(cells))
        for number in range(row + 1, row + repeats):
            sheet.rows[number] = list(cells)
    return row + repeats


def _value(cell: Any) -> object:
    kind = cell.get(_OFFICE + "value-type")
    is_error = cell.get(_CALC + "value-type") == "error"
    if kind in ("float", "percentage", "currency") and not is_error:
        return float(cell.get(_OFFICE + "value"))
    if kind == "boolean":
        return cell.get(_OFFICE + "boolean-value") == "true"
    if kind == "date":
        return _date(cell.get(_OFFICE + "date-value"))
    if kind == "time" and (duration := _ISO_DURATION.fullmatch(cell.get(_OFFICE + "time-value"))):
        return _time(duration)

    lines = [_text(line) for line in cell if line.tag == _TEXT + "p"]
    text = cell.get(_OFFICE + "string-value") or "\n".join(lines)
    formula = cell.get(_TABLE + "formula")
    if is_error or (formula and _ERROR_TEXT.match(text)):
        return Unreadable(text or "#ERROR")
    if formula and not kind and not lines:
        return NOT_CALCULATED
    return text


def _date(written: str) -> dt.date | dt.timedelta:
    when = dt.datetime.fromisoformat(written).replace(tzinfo=None)
    if when < _FIRST_REAL_DATE:
        return when - EXCEL_DAY_ZERO
    return when.date() if when.time() == dt.time() else when


def _time(duration: re.Match[str]) -> dt.time | dt.timedelta:
    """A time of day if it can be one, and otherwise a length of time."""
    minus, *amounts = duration.groups()
    days, hours, minutes, seconds = (float(amount or 0) for amount in amounts)
    length = dt.timedelta(days=days, hours=hours, minutes=minutes, seconds=round(seconds, 3))
    if minus:
        length = -length
    return length if length.days else (dt.datetime.min + length).time()


def _text(element: Any) -> str:
    if element.tag in _SPACES:
        return _SPACES[element.tag] * min(_MOST_SPACES, int(element.get(_TEXT + "c", 1)))
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
