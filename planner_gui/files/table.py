"""The one table reader: turns a recognised sheet's cells into values, and notes every cell that it cannot."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from planner_gui.files import values
from planner_gui.files.sheets import Column, Kind, Sheet
from planner_gui.model.network import Settings
from planner_gui.model.problems import Problem
from planner_gui.model.source import Source

Record = dict[str, Any]
_UNSEEN = object()


@dataclass(slots=True)
class Remarks:
    errors: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)


@dataclass(slots=True)
class Table:
    sheet: Sheet
    source: Source
    remarks: Remarks
    _faulty: set[tuple[int, str]] = field(default_factory=set)

    def error(self, row: int, column: str, cause: str) -> None:
        """Notes a problem, unless the cell already has one."""
        if (row, column) not in self._faulty:
            self._faulty.add((row, column))
            self.remarks.errors.append(self.source.problem(row, column, cause))

    def notice(self, row: int, column: str, cause: str) -> None:
        self.remarks.notices.append(self.source.problem(row, column, cause))

    def cells(self, name: str) -> list[object]:
        index = self.source.columns.get(name)
        if index is None:
            return [""] * len(self.source.rows)
        return [cells[index] if index < len(cells) else "" for cells in self.source.rows.values()]

    def column(self, column: Column, settings: Settings) -> list[Any]:
        """One value a row; None for a blank cell and for one that was reported."""
        read = _reader(column.kind, settings)
        may_be_blank = column.optional or column.blank
        known: dict[object, Any] = {"": None} if may_be_blank else {}  # a column repeats few values many times
        result = []
        for row, cell in zip(self.source.rows, self.cells(column.name), strict=True):
            plain_type = type(cell) in (str, float)
            value = known.get(cell, _UNSEEN) if plain_type else _UNSEEN
            if value is _UNSEEN:
                try:
                    if values.is_blank(cell) or (column.kind is not Kind.TEXT and values.is_not_applicable(cell)):
                        if not may_be_blank:
                            raise ValueError("a value is needed here")
                        value = None
                    else:
                        value = read(cell)
                    if plain_type:
                        known[cell] = value
                except ValueError as error:
                    value = None
                    self.error(row, column.name, f"{column.name}: {error}.")
            result.append(value)
        return result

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
        Kind.TIME: partial(values.time, unit=settings.unit, day_one=day_one),
        Kind.LENGTH: partial(values.time, unit=settings.unit),
        Kind.NUMBER: values.number,
        Kind.AMOUNT: values.amount,
        Kind.COUNT: values.count,
        Kind.FLAG: values.flag,
        Kind.ANY: lambda cell: cell,
    }
    return readers[kind]
