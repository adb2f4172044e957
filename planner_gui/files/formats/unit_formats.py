"""Numbers whose format shows a unit, such as `0 "min"`, or shows 830 as 08:30. Only .xlsx and .xlsm say so."""

import re
import zipfile

from defusedxml import ElementTree

from planner_gui.files.formats.cells import Formatted, RawSheet
from planner_gui.files.values.units import UNIT_WORDS
from planner_gui.model.source import column_index

_STYLES = "xl/styles.xml"
_CELL_HEAD = re.compile(rb"<(?:\w+:)?c\s([^>]*)>")
_STYLE = re.compile(rb"""\bs=["'](\d+)""")
_REFERENCE = re.compile(rb"""\br=["']([A-Z]+)(\d+)""")
_COLON_BETWEEN_DIGITS = re.compile(r"[#0]*0:00")
_DIGIT_PLACES = re.compile(r"^[#0?,. ]+")


def units_by_style(package: zipfile.ZipFile) -> dict[int, str]:
    """The unit of each cell style that shows one, by the number of the style."""
    styles = package.read(_STYLES) if _STYLES in package.NameToInfo else b""
    if b"formatCode" not in styles:
        return {}
    root = ElementTree.fromstring(styles)
    formats = root.iterfind("{*}numFmts/{*}numFmt")
    by_format = {each.get("numFmtId"): _unit_shown(each.get("formatCode", "")) for each in formats}
    units = (by_format.get(style.get("numFmtId")) for style in root.iterfind("{*}cellXfs/{*}xf"))
    return {number: unit for number, unit in enumerate(units) if unit}


def _unit_shown(format_code: str) -> str | None:
    for_positives = format_code.split(";")[0]
    shown = re.sub(r'["\\]', "", for_positives).strip()
    if _COLON_BETWEEN_DIGITS.fullmatch(shown):
        return "hhmm"
    word = _DIGIT_PLACES.sub("", shown).rstrip(".").casefold()
    is_word_alone = word == shown.casefold()  # as in the time format `h`
    return word if word in UNIT_WORDS and not is_word_alone else None


def mark_units(xml: bytes, sheet: RawSheet, units: dict[int, str]) -> None:
    """Makes each number `Formatted` whose style is among `units`."""
    if not units:
        return
    for attributes in _CELL_HEAD.findall(xml):
        style = _STYLE.search(attributes)
        reference = _REFERENCE.search(attributes)
        if not (style and reference and int(style[1]) in units):
            continue
        letters, row = reference.groups()
        cells = sheet.rows.get(int(row), [])
        column = column_index(letters.decode())
        number = cells[column] if column < len(cells) else None
        if isinstance(number, float):
            cells[column] = Formatted.of(number, units[int(style[1])])
