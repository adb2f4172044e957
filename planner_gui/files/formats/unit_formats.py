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


def units_by_style(package: zipfile.ZipFile) -> dict[int, str]:
    styles = package.read(_STYLES) if _STYLES in package.NameToInfo else b""
    if b"formatCode" not in styles:
        return {}
    root = ElementTree.fromstring(styles)
    formats = root.iterfind("{*}numFmts/{*}numFmt")
    units = {each.get("numFmtId"): _unit_shown(each.get("formatCode", "")) for each in formats}
    used = (units.get(style.get("numFmtId")) for style in root.iterfind("{*}cellXfs/{*}xf"))
    return {number: unit for number, unit in enumerate(used) if unit}


def _unit_shown(code: str) -> str | None:
    shown = re.sub(r'["\\]', "", code.split(";")[0]).strip()
    if _COLON_BETWEEN_DIGITS.fullmatch(shown):
        return "hhmm"
    word = re.sub(r"^[#0?,. ]+", "", shown).rstrip(".").casefold()
    return word if word in UNIT_WORDS and word != shown.casefold() else None


def mark_units(xml: bytes, tab: RawSheet, units: dict[int, str]) -> None:
    if not units:
        return
    for attributes in _CELL_HEAD.findall(xml):
        style = _STYLE.search(attributes)
        reference = _REFERENCE.search(attributes)
        if not (style and reference and int(style[1]) in units):
            continue
        cells = tab.rows.get(int(reference[2]), [])
        column = column_index(reference[1].decode())
        if column < len(cells) and isinstance(number := cells[column], float):
            cells[column] = Formatted.of(number, units[int(style[1])])
