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
    Budget,
    RawSheet,
    Refusal,
    Unreadable,
)
from planner_gui.files.formats.xlsx import count_rows

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text", "style")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_LENGTH = re.compile(r"(-)?P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_SPACES = {_TEXT + "s": " ", _TEXT + "tab": "\t", _TEXT + "line-break": "\n"}


def read(package: zipfile.ZipFile, budget: Budget) -> list[RawSheet]:
    if b"encryption-data" in package.read("META-INF/manifest.xml"):
        raise Refusal(PASSWORD)
    count_rows(package, "content.xml", b"table-row>", b"table-cell>", Budget())
    tabs: list[RawSheet] = []
    hidden = set()
    row = 1
    with package.open("content.xml") as stream:
        for event, element in ElementTree.iterparse(stream, ("start", "end")):
            if element.tag == _TABLE + "table" and event == "start":
                tabs.append(RawSheet(element.get(_TABLE + "name", ""), element.get(_TABLE + "style-name") in hidden))
                row = 1
            elif element.tag == _TABLE + "table-row" and event == "end":
                row = _add_row(tabs[-1], element, row, budget)
                element.clear()
            elif element.tag == _STYLE + "style" and any(part.get(_TABLE + "display") == "false" for part in element):
                hidden.add(element.get(_STYLE + "name"))
    return tabs


def _add_row(tab: RawSheet, element: Any, row: int, budget: Budget) -> int:
    """Gives the number of the next row."""
    column = 0
    repeats = int(element.get(_TABLE + "number-rows-repeated", 1))
    for cell in element:
        width = int(cell.get(_TABLE + "number-columns-repeated", 1))
        value = _value(cell)
        if value != "":
            tab.put(row, column + width - 1, value, budget)
            tab.rows[row][column:] = [value] * width
            if (height := int(cell.get(_TABLE + "number-rows-spanned", 1))) > 1:
                tab.merged.append((row, row + height - 1, column))
        column += width
    if cells := tab.rows.get(row):
        budget.spend(repeats, (repeats - 1) * len(cells))
        tab.rows |= {number: list(cells) for number in range(row + 1, row + repeats)}
    return row + repeats


def _value(cell: Any) -> object:
    kind = cell.get(_OFFICE + "value-type")
    if kind in ("float", "percentage", "currency") and cell.get(_CALC + "value-type") != "error":
        return float(cell.get(_OFFICE + "value"))
    if kind == "boolean":
        return cell.get(_OFFICE + "boolean-value") == "true"
    if kind == "date":
        when = dt.datetime.fromisoformat(cell.get(_OFFICE + "date-value")).replace(tzinfo=None)
        if when.year <= 1900 and when < dt.datetime(1900, 3, 1):
            return when - EXCEL_DAY_ZERO
        return when.date() if when.time() == dt.time() else when
    if kind == "time" and (parts := _LENGTH.fullmatch(cell.get(_OFFICE + "time-value"))):
        days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
        length = dt.timedelta(days, round(seconds, 3), minutes=minutes, hours=hours) * (-1 if parts[1] else 1)
        return length if length.days else (dt.datetime.min + length).time()
    lines = [_text(line) for line in cell if line.tag == _TEXT + "p"]
    text = cell.get(_OFFICE + "string-value") or "\n".join(lines)
    if cell.get(_CALC + "value-type") == "error" or (
        cell.get(_TABLE + "formula") and re.match(r"#[A-Z/0]+[!?]?$|Err:", text)
    ):
        return Unreadable(text or "#ERROR")
    return NOT_CALCULATED if cell.get(_TABLE + "formula") and not (kind or lines) else text


def _text(element: Any) -> str:
    if element.tag in _SPACES:
        return _SPACES[element.tag] * min(1000, int(element.get(_TEXT + "c", 1)))
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
