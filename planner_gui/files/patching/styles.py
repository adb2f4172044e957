"""A date or a time is a number in a cell with such a format. This gives each value its number and its format."""

import datetime as dt
import re
from collections.abc import Iterable

from planner_gui.files.formats.cells import EXCEL_DAY_ZERO, Unreadable
from planner_gui.files.patching.cells import Value, attributes_of, attributes_xml
from planner_gui.files.patching.edits import CannotKeep
from planner_gui.files.patching.package import BOOK, Package

_DAY_ZERO_OF_1904 = dt.datetime(1904, 1, 1)
_GENERAL = 0  # this and the next are the numbers of Excel's built-in formats
_FORMAT_OF = {dt.date: 14, dt.datetime: 22, dt.time: 21, dt.timedelta: 46}
_BUILT_IN_TIMES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_CELL_STYLES = re.compile(r"(<(?:\w+:)?cellXfs)\b[^>]*>(.*?)(</(?:\w+:)?cellXfs>)", re.DOTALL)
_STYLE = re.compile(r"<((?:\w+:)?xf)\b([^>]*?)(?:/>|>(.*?)</\1>)", re.DOTALL)
_NO_FIELD = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]', re.IGNORECASE)  # text, colours and locales


class Styles:
    """The cell styles of one workbook, and its calendar."""

    def __init__(self, package: Package) -> None:
        self._package = package
        self._part = next(iter(package.linked(BOOK, "styles")), None)
        xml = package[self._part] if self._part else ""
        listed = _CELL_STYLES.search(xml)
        self._styles = _STYLE.findall(listed[2]) if listed else []
        formats = map(attributes_of, re.findall(r"<(?:\w+:)?numFmt\b[^>]*>", xml.split("cellXfs")[0]))
        self._codes = {int(each["numFmtId"]): each.get("formatCode", "") for each in formats}
        self._added: dict[tuple[int, int], int] = {}  # new styles, by their model and their format
        is_1904 = re.search(r"""date1904=["'](?:1|true)""", package[BOOK])
        self.day_zero = _DAY_ZERO_OF_1904 if is_1904 else EXCEL_DAY_ZERO

    def value_of(self, cell: object) -> Value:
        if cell is None or cell == "" or isinstance(cell, Unreadable):
            return None
        if isinstance(cell, bool | str):
            return cell
        if isinstance(cell, int | float):
            return float(cell)
        if isinstance(cell, dt.time):
            cell = dt.datetime.combine(self.day_zero, cell)
        elif isinstance(cell, dt.date) and not isinstance(cell, dt.datetime):
            cell = dt.datetime.combine(cell, dt.time())
        if isinstance(cell, dt.datetime):
            cell = cell - self.day_zero
        return cell / dt.timedelta(days=1) if isinstance(cell, dt.timedelta) else str(cell)

    def fitting(self, cell: object, style: int, of_the_column: Iterable[int]) -> int:
        """The cell's own style if that shows the value as what it is, or else one that does."""
        if isinstance(cell, dt.date | dt.time | dt.timedelta):
            if self._shows_time(style):
                return style
            usual = next(filter(self._shows_time, of_the_column), None)
            return self._with_format(style, _FORMAT_OF[type(cell)] if usual is None else self._format(usual))
        if isinstance(cell, int | float) and self._shows_time(style):
            return self._with_format(style, _GENERAL)
        return style

    def _format(self, style: int) -> int:
        if style >= len(self._styles):
            return _GENERAL
        _, attributes, _ = self._styles[style]
        return int(attributes_of(attributes).get("numFmtId", _GENERAL))

    def _shows_time(self, style: int) -> bool:
        number = self._format(style)
        if number not in self._codes:
            return number in _BUILT_IN_TIMES
        fields = _NO_FIELD.sub("", self._codes[number]).split(";")[0]
        return bool(re.search("[dmyhs]", fields, re.IGNORECASE))

    def _with_format(self, style: int, number_format: int) -> int:
        if self._part is None or style >= len(self._styles):
            raise CannotKeep("no styles, which a date or a time needs")
        if (style, number_format) not in self._added:
            tag, attributes, content = self._styles[style]
            changed = attributes_of(attributes) | {"numFmtId": str(number_format), "applyNumberFormat": "1"}
            self._added[style, number_format] = len(self._styles)
            self._styles.append((tag, attributes_xml(changed), content))
            new = f"<{tag}{attributes_xml(changed)}>{content}</{tag}>"
            self._package[self._part] = _CELL_STYLES.sub(
                lambda old: f'{old[1]} count="{len(self._styles)}">{old[2]}{new}{old[3]}', self._package[self._part]
            )
        return self._added[style, number_format]
