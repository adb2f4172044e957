"""What the cells of a patched workbook will hold once Excel has calculated it."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from html import unescape
from typing import NamedTuple

from planner_gui.files.patching.attached import ExcelTable, tables_of
from planner_gui.files.patching.cells import Cell, Value, Worksheet, attributes_of
from planner_gui.files.patching.evaluation import Area, NotKnown, area_of, evaluate
from planner_gui.files.patching.package import BOOK, Package
from planner_gui.files.patching.ranges import elements
from planner_gui.files.patching.references import TOKEN, Reference

_BY_POSITION = {"ROW", "ROWS", "OFFSET", "INDIRECT", "CELL"}  # their inputs are not all named in the formula
_MOST_VISITS = 3_000_000  # of cells in ranges; totals that would take more are left to Excel
_WIDEST_LISTED = 64  # columns; a wider range is filed under the sheet as a whole
_ANY_COLUMN = -1
_TOLERANCE = 1e-8  # a thousandth of a second, in a number that counts days
_PART_OF_TABLE = re.compile(r"\[((?:'.|[^\[\]'])*)\]")


class Place(NamedTuple):
    """Where a cell stands after the edit. The sheet's name is in lower case."""

    sheet: str
    row: int
    column: int


class Inputs(NamedTuple):
    """What a formula reads."""

    areas: list[Area]
    has_others: bool  # it may read cells that it does not name


class Calculation:
    """A formula keeps its stored value unless one of its inputs has changed. Only then is it worked out."""

    def __init__(self, package: Package, sheets: Mapping[str, Worksheet], resized: Collection[str]) -> None:
        """Rows came or went in the `resized` sheets."""
        self._package = package
        self._resized = resized
        self._sheets = sheets  # by their names in lower case; each is parsed when it is first asked for
        self._tables = tables_of(package)
        self._names: dict[str, list[str]] = defaultdict(list)
        for _, attributes, text in elements("definedName").findall(package[BOOK]):
            self._names[attributes_of(attributes).get("name", "").casefold()].append(unescape(text))
        self.formulas: dict[Place, Cell] = {}
        self.inputs: dict[Place, Inputs] = {}
        self._spills: dict[Place, Place] = {}  # the other cells of an array formula, and its first
        self._fixed: Mapping[Place, Value] = {}
        self._changed: set[Place] = set()
        self.affected: set[Place] = set()
        self._results: dict[Place, Value | NotKnown] = {}
        self._last_rows: dict[str, int] = {}
        self._visits = 0

    def add_formulas(self, sheet: Worksheet) -> None:
        name = sheet.name.casefold()
        for row, column, cell in sheet.formulas():
            place = Place(name, row, column)
            self.formulas[place] = cell
            self.inputs[place] = self._inputs_of(cell.formula or "", name, row)
            if cell.is_array:
                area = area_of(Reference.of(cell.formula_attributes["ref"]), name)
                self._spills |= {other: place for other in _places_in(area) if other != place}

    def assume(self, fixed: Mapping[Place, Value], changed: Iterable[Place]) -> None:
        """The `fixed` cells hold these values, whatever their formulas. The `changed` ones hold new values."""
        self._fixed = fixed
        self._changed = set(changed)
        self._results = {}
        self.affected = self._dependents()

    def _dependents(self) -> set[Place]:
        """The formulas that are stale, or that read a changed cell, directly or through others."""
        of_cell: dict[Place, list[Place]] = defaultdict(list)
        of_column: dict[tuple[str, int], dict[range, list[Place]]] = defaultdict(dict)
        for place, inputs in self.inputs.items():
            for area in inputs.areas:
                if len(area.rows) == len(area.columns) == 1:
                    of_cell[Place(area.sheet, area.rows[0], area.columns[0])].append(place)
                    continue
                columns = area.columns if len(area.columns) <= _WIDEST_LISTED else [_ANY_COLUMN]
                for column in columns:
                    of_column[area.sheet, column].setdefault(area.rows, []).append(place)
        for other, first in self._spills.items():
            of_cell[first].append(other)
        found = {place for place, cell in self.formulas.items() if cell.is_stale or self.inputs[place].has_others}
        waiting = [*found, *self._changed]
        while waiting:
            place = waiting.pop()
            readers = of_cell.pop(place, [])
            for ranges in (of_column[place.sheet, place.column], of_column[place.sheet, _ANY_COLUMN]):
                for rows in [rows for rows in ranges if place.row in rows]:
                    readers += ranges.pop(rows)
            waiting += (reader for reader in readers if reader not in found)
            found.update(readers)
        return found

    def value(self, sheet: str, row: int, column: int) -> Value:
        """Raises NotKnown."""
        place = Place(sheet, row, column)
        if place in self._fixed:
            return self._fixed[place]
        return self.result(place) if place in self.affected else self.stored(place)

    def result(self, place: Place) -> Value:
        """The result of its formula, even if the cell is fixed. Raises NotKnown."""
        if place not in self._results:
            self._results[place] = NotKnown()  # what a circular reference finds
            try:
                self._results[place] = self.worked_out(place) if self.is_changed(place) else self.stored(place)
            except (NotKnown, RecursionError):
                raise NotKnown from None
        result = self._results[place]
        if isinstance(result, NotKnown):
            raise NotKnown
        return result

    def worked_out(self, place: Place) -> Value:
        """Raises NotKnown."""
        if place in self._spills:
            raise NotKnown
        return evaluate(self.formulas[place].formula or "", place.sheet, place.row, self)

    def is_changed(self, place: Place) -> bool:
        """Whether the stored value of this formula may be out of date. Raises NotKnown."""
        place = self._spills.get(place, place)
        if place in self._changed or self.formulas[place].is_stale or self.inputs[place].has_others:
            return True
        inputs = (other for area in self.inputs[place].areas for other in _places_in(self.used(area)))
        return any(map(self._differs, inputs))

    def _differs(self, place: Place) -> bool:
        if place in self._changed:
            return True
        if place not in self.affected or place in self._fixed:
            return False
        try:
            return not are_same(self.result(place), self.stored(place))
        except NotKnown:
            return True

    def stored(self, place: Place) -> Value:
        """What the file holds. Raises NotKnown."""
        if place.sheet not in self._sheets:
            raise NotKnown
        cell = self._sheets[place.sheet].cell(place.row, place.column) or Cell()
        kind = cell.attributes.get("t", "n")
        if kind == "inlineStr":
            return _text_of(cell.stored)
        found = elements("v").search(cell.stored)
        text = unescape(found[3] or "") if found else ""
        if kind == "str" and found:
            return text
        if kind in ("e", "d") or (cell.formula is not None and not text):
            raise NotKnown
        if not text:
            return None
        if kind == "s":
            return self._shared_texts[int(text)]
        return text in ("1", "true") if kind == "b" else float(text)

    @cached_property
    def _shared_texts(self) -> list[str]:
        parts = self._package.linked(BOOK, "sharedStrings")
        return [_text_of(item) for part in parts for _, _, item in elements("si").findall(self._package[part])]

    def used(self, area: Area) -> Area:
        """Without the rows below the sheet's last. Raises NotKnown."""
        if area.sheet not in self._sheets:
            raise NotKnown
        if area.sheet not in self._last_rows:
            self._last_rows[area.sheet] = max(self._sheets[area.sheet].rows, default=0)
        rows = range(area.rows.start, min(area.rows.stop, self._last_rows[area.sheet] + 1))
        if len(rows) > 1:
            self._visits += len(rows) * len(area.columns)
            if self._visits > _MOST_VISITS:
                raise NotKnown
        return area._replace(rows=rows)

    def area(self, token: re.Match[str], sheet: str, row: int) -> Area:
        """The cells of a reference, a name or a part of a Table. Raises NotKnown."""
        if token["reference"]:
            return area_of(Reference.of(token["area"], token["sheet"] or ""), sheet)
        if token["table"]:
            return self._in_table(token[0], sheet, row)
        meanings = self._names.get(token[0].casefold(), [])
        meant = TOKEN.fullmatch(meanings[0]) if len(meanings) == 1 else None
        if meant is None or not meant["reference"] or not _is_fixed(meant):
            raise NotKnown
        return self.area(meant, sheet, row)

    def _table(self, name: str, sheet: str, row: int) -> ExcelTable | None:
        """One with no name is that in which the formula stands."""
        if name:
            return next((table for table in self._tables if table.name.casefold() == name.casefold()), None)
        here = (table for table in self._tables if table.sheet.casefold() == sheet and row in table.area.rows)
        return next(here, None)

    def _in_table(self, text: str, sheet: str, row: int) -> Area:
        table = self._table(text.partition("[")[0], sheet, row)
        parts = [re.sub("'(.)", r"\1", part).casefold() for part in _PART_OF_TABLE.findall(text)]
        if table is None or not parts or parts[-1] not in table.columns:
            raise NotKnown
        rows = {
            (): table.body,
            ("#this row",): range(row, row + 1),
            ("#totals",): range(table.body.stop, table.area.rows.stop),
        }.get(tuple(parts[:-1]))
        if not rows:
            raise NotKnown
        column = table.area.columns[table.columns.index(parts[-1])]
        return Area(table.sheet.casefold(), rows, range(column, column + 1))

    def _inputs_of(self, formula: str, sheet: str, row: int, names_seen: tuple[str, ...] = ()) -> Inputs:
        areas: list[Area] = []
        by_name: list[Area] = []  # the formula's own text does not show when these lose rows
        has_others = False
        for token in TOKEN.finditer(formula):
            name = token[0].rpartition("!")[2].casefold()
            if token["function"]:
                has_others |= token["function"].upper() in _BY_POSITION
            elif token["reference"]:
                areas += self._areas_of(token, sheet)
                has_others |= bool(names_seen) and not _is_fixed(token)
            elif name in self._names and name not in names_seen:
                for meaning in self._names[name]:
                    inner = self._inputs_of(meaning, sheet, row, (*names_seen, name))
                    by_name += inner.areas
                    has_others |= inner.has_others
            elif (token["table"] or token["name"]) and (table := self._table(name.partition("[")[0], sheet, row)):
                try:
                    by_name.append(self._in_table(name, sheet, row))
                except NotKnown:
                    by_name.append(area_of(table.area, table.sheet.casefold()))
        has_others |= any(len(area.rows) > 1 and area.sheet in self._resized for area in by_name)
        return Inputs(areas + by_name, has_others)

    def _areas_of(self, token: re.Match[str], sheet: str) -> list[Area]:
        """There are none for another workbook. A run of sheets is taken for all of them."""
        area = self.area(token, sheet, 0)
        if "[" in area.sheet:
            return []
        return [area._replace(sheet=name) for name in self._sheets] if ":" in area.sheet else [area]


def _is_fixed(token: re.Match[str]) -> bool:
    reference = Reference.of(token["area"])
    return all(end.row is None or end.is_row_fixed for end in (reference.first, reference.last))


def _places_in(area: Area) -> Iterator[Place]:
    return (Place(area.sheet, row, column) for row in area.rows for column in area.columns)


def _text_of(xml: str) -> str:
    without_readings = elements("rPh").sub("", xml)
    return unescape("".join(text for _, _, text in elements("t").findall(without_readings)))


def are_same(one: Value, other: Value) -> bool:
    """Numbers may differ by the tolerance, and a blank is the same as an empty text."""
    if isinstance(one, float) and isinstance(other, float):
        return abs(one - other) < _TOLERANCE
    return one == other or (one in (None, "") and other in (None, ""))
