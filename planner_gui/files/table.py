"""The one table reader: turns a recognised sheet's cells into values, and notes every cell that it cannot."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from planner_gui.files import numerals, values
from planner_gui.files.mapping import SheetMapping
from planner_gui.files.sheets import Column, Kind, Sheet
from planner_gui.model.clock import Unit
from planner_gui.model.network import Settings
from planner_gui.model.problems import Problem
from planner_gui.model.source import Source

Record = dict[str, Any]
_UNSEEN = object()
_DITTO = {'"', "''", "”", "〃", "ditto", "as above"}


@dataclass(slots=True)
class Remarks:
    errors: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)


@dataclass(slots=True)
class Table:
    sheet: Sheet
    source: Source
    remarks: Remarks
    hidden: bool = False
    mapping: SheetMapping | None = None
    _faulty: set[tuple[int, str]] = field(default_factory=set)
    _marks: dict[tuple[str, ...], str | None] = field(default_factory=dict)

    def error(self, row: int, column: str, cause: str) -> None:
        """Notes a problem, unless the cell already has one."""
        if (row, column) not in self._faulty:
            self._faulty.add((row, column))
            self.remarks.errors.append(self.source.problem(row, column, cause))

    def notice(self, row: int, column: str, cause: str) -> None:
        self.remarks.notices.append(self.source.problem(row, column, cause))

    def cells(self, name: str) -> list[object]:
        """With ditto marks written out."""
        index = self.source.columns.get(name)
        if index is None:
            return [""] * len(self.source.rows)
        cells = [cells[index] if index < len(cells) else "" for cells in self.source.rows.values()]
        repeats: set[object] = {cell for cell in set(cells) if isinstance(cell, str) and cell.strip().lower() in _DITTO}
        if any(column.as_above and column.name == name for column in self.sheet.columns):
            repeats |= {cell for cell in set(cells) if values.is_blank(cell)}
        for place in range(1, len(cells)) if repeats else ():
            cells[place] = cells[place - 1] if cells[place] in repeats else cells[place]
        return cells

    def column(self, column: Column, settings: Settings) -> list[Any]:
        """One value a row; None for a blank cell and for one that was reported."""
        read, cells = _reader(column.kind, settings), self.cells(column.name)
        may_be_blank, is_text = column.optional or column.blank, column.kind is Kind.TEXT
        known: dict[object, Any] = {"": None} if may_be_blank else {}  # a column repeats few values many times
        result = []
        for row, cell in zip(self.source.rows, cells, strict=True):
            plain_type = type(cell) in (str, float)
            value = known.get(cell, _UNSEEN) if plain_type else _UNSEEN
            if value is _UNSEEN:
                try:
                    if values.is_blank(cell) or (
                        (may_be_blank or not is_text) and values.is_not_applicable(cell, is_text)
                    ):
                        if not may_be_blank:
                            raise ValueError("a value is needed here")
                        value = None
                    else:
                        value = read(cell if is_text else self._settled(cell, row, column))
                    if plain_type:
                        known[cell] = value
                except ValueError as error:
                    value = None
                    self.error(row, column.name, f"{column.name}: {error}.")
            result.append(value)
        if column.kind in (Kind.TIME, Kind.LENGTH):
            self._doubt_unit(column, known, settings.unit)
        return result

    def _mark(self, *names: str) -> str | None:
        if names not in self._marks:
            self._marks[names] = numerals.mark_of(cell for name in names for cell in self.cells(name))
        return self._marks[names]

    def _settled(self, cell: object, row: int, column: Column) -> object:
        """Text such as 1,234 is read as the rest of its column, or else of its sheet, writes numbers."""
        if type(cell) is not str or not ("," in cell or "." in cell):
            return cell
        if not numerals.is_ambiguous(found := numerals.readings(cell)):
            return cell
        numeric = (other.name for other in self.sheet.columns if other.kind is not Kind.TEXT)
        if mark := self._mark(column.name) or self._mark(*numeric) or ("." if self.source.separator == "," else None):
            return found[mark]
        if column.kind in (Kind.TIME, Kind.LENGTH, Kind.COUNT):
            value = max(found.values(), key=abs)  # nobody writes these to three decimals
        elif "." in cell and self.source.separator != ";":
            value = found["."]
        else:
            raise ValueError(values.either(cell, found))
        self.notice_once("mark", row, column.name, f'"{cell}" is read as {value:g}, and others like it likewise.')
        return value

    def notice_once(self, topic: str, row: int, column: str, cause: str) -> None:
        if (0, topic) not in self._faulty:
            self._faulty.add((0, topic))
            self.notice(row, column, cause)

    def _doubt_unit(self, column: Column, read: dict[object, Any], unit: Unit) -> None:
        plain = (cell for cell in read if isinstance(cell, float) or str(cell).replace(".", "", 1).isdecimal())
        numbers = {read[cell] / unit.tick for cell in plain if read[cell]} if unit is not Unit.HHMM else set()
        endings = [number % 100 for number in numbers]
        if len(endings) >= 8 and max(numbers) >= 100 and max(endings) < 60 and any(ending % 25 for ending in endings):
            doubt = "ends below 60, as if it were hours and minutes. If 2029 means 20:29, set timeUnit to hhmm"
        elif len(numbers) >= 4 and column.kind is Kind.TIME and max(numbers) <= 48:
            doubt = "is below 48, as if it were hours or days. If so, write them as clock times"
        else:
            return
        cause = f"Plain numbers are read as {unit}, but every {column.name} {doubt}."
        self.notice_once("unit", self.source.header_row, column.name, cause)

    def records(self, settings: Settings) -> list[Record]:
        """Each row by column name, with its Excel row number under `row`."""
        columns = [self.column(column, settings) for column in self.sheet.columns]
        names = ("row", *self.sheet.names)
        return [dict(zip(names, row, strict=True)) for row in zip(self.source.rows, *columns, strict=True)]

    def unique(self, records: list[Record], key: str) -> dict[str, Record]:
        """The records by their ID. A repeated ID is reported, and its first record kept."""
        result: dict[str, Record] = {}
        for record in records:
            if record[key] in result:
                first = result[record[key]]["row"]
                self.error(record["row"], key, f"{key} {record[key]} is a duplicate: it is already in row {first}.")
            elif record[key] is not None:
                result[record[key]] = record
        return result


def _reader(kind: Kind, settings: Settings) -> Callable[[object], Any]:
    day_one = dt.date.fromisoformat(settings.date) if settings.date else None
    readers: dict[Kind, Callable[[object], Any]] = {
        Kind.TEXT: values.text,
        Kind.TIME: partial(values.time, unit=settings.unit, day_one=day_one, day_first=settings.day_first),
        Kind.DAY: partial(_day, day_one=day_one, day_first=settings.day_first),
        Kind.LENGTH: partial(values.time, unit=settings.unit),
        Kind.NUMBER: values.number,
        Kind.AMOUNT: values.amount,
        Kind.COUNT: values.count,
        Kind.FLAG: values.flag,
        Kind.ANY: lambda cell: cell,
    }
    return readers[kind]


def _day(cell: object, day_one: dt.date | None, day_first: bool | None) -> int:
    if day_one is None or not values.dates(cell):
        return values.count(cell)
    if (day := (values.moment(cell, day_first).date() - day_one).days + 1) < 1:
        raise ValueError(f"{values.text(cell)} is before day 1, {day_one}")
    return day
