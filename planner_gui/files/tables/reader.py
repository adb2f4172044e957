"""The one table reader: turns a recognised sheet's cells into values, and notes every cell that it cannot."""

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

from planner_gui.files.formats.cells import Formatted
from planner_gui.files.schema import ColumnKind, ColumnSchema, SheetSchema
from planner_gui.files.tables.layouts import DATE_SUFFIX
from planner_gui.files.tables.mapping import SheetMapping
from planner_gui.files.values import cell_values, numerals
from planner_gui.files.values.moments import ends_of_range
from planner_gui.files.values.titles import plain
from planner_gui.files.values.units import (
    ENOUGH_FOR_HHMM,
    TIME_UNITS,
    Quantity,
    TimeUnit,
    split_unit,
    unit_in_title,
    unit_named,
)
from planner_gui.model.assumptions import Assumption
from planner_gui.model.clock import Unit
from planner_gui.model.network import Settings
from planner_gui.model.problems import Problem, Question
from planner_gui.model.source import SourceSheet

T = TypeVar("T")
Record = dict[str, Any]
_UNSEEN = object()
_DITTO = {'"', "''", "”", "〃", "ditto", "as above"}
_GROUPS = {  # columns of lengths that share a unit, so that one question serves them all
    **dict.fromkeys(("toIn", "toOut", "sIn", "sOut", "dIn", "dOut", "washTime", "turnTime"), "turns"),
    **dict.fromkeys(("maxDay", "minDay"), "day"),
    **dict.fromkeys(("sw", "fw", "unpaidBr", "paidBr"), "allowances"),
    **dict.fromkeys(("B1Early", "B1Late", "MEarly", "MLate", "B2Early", "B2Late"), "windows"),
    **dict.fromkeys(("B1Dura", "MDura", "B2Dura"), "lengths"),
    "doubleTime": "travelTime",
}
_QUANTITIES = {"miles": Quantity.DISTANCE, "km": Quantity.DISTANCE, "kg": Quantity.WEIGHT}
_END_OF_RANGE = {"eavl": 0, "earl": 0, "openFrom": 0, "larr": 1, "openTo": 1}  # which is read, of 8:00-10:00
_MARKS = ("decimals", "thousands")


def group_of(column: ColumnSchema) -> str:
    """The name under which its unit is asked for. The columns of a square table are numbered after a space."""
    return "times" if column.kind is ColumnKind.TIME else _GROUPS.get(column.name, column.name.split()[0])


def quantity_of(column: ColumnSchema) -> Quantity | None:
    return Quantity.TIME if column.kind in (ColumnKind.TIME, ColumnKind.LENGTH) else _QUANTITIES.get(group_of(column))


@dataclass(slots=True)
class Remarks:
    errors: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    assumed: list[Assumption] = field(default_factory=list)
    unread: list[Assumption] = field(default_factory=list)  # whole sheets

    def assume(
        self,
        what: str,
        value: str,
        sheet: SourceSheet | str,
        column: str | None = None,
        setting: str | None = None,
        **flags: Any,
    ) -> None:
        """For what is worked out afresh at each reading. `column` is our name for it."""
        if isinstance(sheet, SourceSheet):
            assumption = Assumption(
                what, value, sheet.sheet, column and sheet.title(column), sheet.file, setting, **flags
            )
        else:
            assumption = Assumption(what, value, str(sheet), column, None, setting, **flags)
        if not any(
            (each.what, each.column) == (what, assumption.column) and each.value == value for each in self.assumed
        ):
            self.assumed.append(assumption)


@dataclass(slots=True)
class SheetReader:
    sheet: SheetSchema
    source: SourceSheet
    remarks: Remarks
    hidden: bool = False
    mapping: SheetMapping | None = None
    _faulty: set[tuple[int, str]] = field(default_factory=set)
    _remembered: dict[object, Any] = field(default_factory=dict)

    @property
    def present_columns(self) -> list[ColumnSchema]:
        return [column for column in self.sheet.columns if column.name in self.source.columns]

    def quietly(self) -> "SheetReader":
        """The same table, for a trial reading whose problems nobody hears of."""
        return SheetReader(self.sheet, self.source, Remarks())

    def remembered(self, key: object, work: Callable[[], T]) -> T:
        if key not in self._remembered:
            self._remembered[key] = work()
        return self._remembered[key]

    def assume(self, what: str, value: str, column: str | None = None, **flags: Any) -> None:
        """For what stays with the sheet through later edits."""
        source = self.source
        assumption = Assumption(what, value, source.sheet, column and source.title(column), source.file, **flags)
        if assumption not in source.assumed:
            self.source = replace(source, assumed=(*source.assumed, assumption))

    def ask(self, row: int, column: str, cause: str, name: str, meanings: Mapping[str, str]) -> None:
        """`meanings` has each possible answer in words. A question is asked once."""
        if (0, name) not in self._faulty:
            self._faulty |= {(0, name), (row, column)}
            place = self.source.problem(row, column, cause)
            title = self.source.title(column)
            answers = tuple(meanings)
            words = tuple(meanings.values())
            self.remarks.errors.append(
                Question(cause, place.file, place.sheet, place.cell, title, name, answers, words)
            )

    def answer(self, column: ColumnSchema) -> str | None:
        answers = self.source.answers
        return answers.get(plain(column.name)) or answers.get(plain(group_of(column)))

    def title_unit(self, column: ColumnSchema) -> str | None:
        """Our own name for a column says nothing of its unit: `miles` may hold km."""
        title = self.source.title(column.name)
        quantity = quantity_of(column)
        is_of_square_table = " " in column.name
        if quantity is None or is_of_square_table or plain(title) == plain(column.name):
            return None
        return unit_in_title(title, quantity)

    def unit_name(self, column: ColumnSchema) -> str | None:
        """From the user's answer, or else from the title."""
        answer = self.answer(column)
        quantity = quantity_of(column)
        if answer is None or quantity is None or answer in _MARKS:
            return self.title_unit(column)
        unit = answer if answer in quantity.units else unit_named(answer, quantity)
        if unit is None:
            cause = f'The unit "{answer}" is none of {", ".join(quantity.units)}.'
            self.error(self.source.header_row, column.name, cause)
        return unit

    def time_unit(self, column: ColumnSchema, settings: Settings) -> TimeUnit:
        return TIME_UNITS.get(self.unit_name(column) or "", settings.unit)

    def measured(self, column: ColumnSchema, settings: Settings, row: int, cell: object) -> float:
        """A distance in the workbook's unit, or a weight in kg. Raises ValueError."""
        quantity = _QUANTITIES[group_of(column)]
        number, unit = split_unit(cell, quantity)
        amount = cell_values.amount(self._settled(number, row, column))
        unit = unit or self.remembered(("unit", column.name), partial(self.unit_name, column))
        wanted = unit_named(settings.distance_unit if group_of(column) == "miles" else column.name, quantity)
        if unit is None or wanted is None or unit == wanted:
            return amount
        title = self.source.title(column.name)
        self.notice_once(
            f"unit {group_of(column)}", row, column.name, f"{title} is in {unit}, and is read as {wanted}."
        )
        return quantity.convert(amount, unit, wanted)

    def error(self, row: int, column: str, cause: str) -> None:
        """Notes a problem, unless the cell already has one."""
        if (row, column) not in self._faulty:
            self._faulty.add((row, column))
            self.remarks.errors.append(self.source.problem(row, column, cause))

    def notice(self, row: int, column: str, cause: str) -> None:
        self.remarks.notices.append(self.source.problem(row, column, cause))

    def cells(self, name: str) -> list[object]:
        """With ditto marks written out, one end of a range, and the date where that has a column of its own."""
        cells = self._cells(name)
        if name in _END_OF_RANGE:
            ranges = {cell: ends for cell in set(cells) if isinstance(cell, str) and (ends := ends_of_range(cell))}
            cells = (
                [ranges[cell][_END_OF_RANGE[name]] if cell in ranges else cell for cell in cells] if ranges else cells
            )
        if name + DATE_SUFFIX not in self.source.columns:
            return cells
        dates = self._cells(name + DATE_SUFFIX)
        is_dated = [
            not (cell_values.is_blank(date) or cell_values.is_blank(cell))
            for date, cell in zip(dates, cells, strict=True)
        ]
        return [
            cell_values.Dated(*both) if dated else both[1] for dated, *both in zip(is_dated, dates, cells, strict=True)
        ]

    def _cells(self, name: str) -> list[object]:
        index = self.source.columns.get(name)
        if index is None:
            return [""] * len(self.source.rows)
        cells = [cells[index] if index < len(cells) else "" for cells in self.source.rows.values()]
        repeats: set[object] = {cell for cell in set(cells) if isinstance(cell, str) and cell.strip().lower() in _DITTO}
        if any(column.as_above and column.name == name for column in self.sheet.columns):
            repeats |= {cell for cell in set(cells) if cell_values.is_blank(cell)}
        for place in range(1, len(cells)) if repeats else ():
            cells[place] = cells[place - 1] if cells[place] in repeats else cells[place]
        return cells

    def column(self, column: ColumnSchema, settings: Settings) -> list[Any]:
        """One value a row; None for a blank cell and for one that was reported."""
        if column.optional and column.name not in self.source.columns:
            return [None] * len(self.source.rows)
        read = _reader(column.kind, settings, self.time_unit(column, settings))
        cells = self.cells(column.name)
        is_measured = column.kind is ColumnKind.AMOUNT and group_of(column) in _QUANTITIES
        may_be_blank = column.optional or column.blank
        is_text = column.kind is ColumnKind.TEXT
        known: dict[object, Any] = {"": None} if may_be_blank else {}  # a column repeats few values many times
        result = []
        for row, cell in zip(self.source.rows, cells, strict=True):
            plain_type = type(cell) in (str, float)
            value = known.get(cell, _UNSEEN) if plain_type else _UNSEEN
            if value is _UNSEEN:
                try:
                    if cell_values.is_blank(cell) or (
                        (may_be_blank or not is_text) and cell_values.is_not_applicable(cell, is_text)
                    ):
                        if not may_be_blank:
                            raise ValueError("a value is needed here")
                        value = None
                    elif is_measured:
                        value = self.measured(column, settings, row, cell)
                    else:
                        value = read(cell if is_text else self._settled(cell, row, column))
                    if plain_type:
                        known[cell] = value
                except ValueError as error:
                    value = None
                    self.error(row, column.name, f"{self.source.title(column.name) or column.name}: {error}.")
            result.append(value)
        if quantity_of(column) is Quantity.TIME and self.unit_name(column) in (None, "hundredths"):
            self._doubt_unit(column, known, settings.unit)
        return result

    def _mark(self, *names: str) -> str | None:
        return self.remembered(names, lambda: numerals.mark_of(cell for name in names for cell in self.cells(name)))

    def _settled(self, cell: object, row: int, column: ColumnSchema) -> object:
        """Text such as 1,234 is read as the rest of its column, or else of its sheet, writes numbers."""
        if type(cell) is not str or not ("," in cell or "." in cell):
            return cell
        if not numerals.is_ambiguous(found := numerals.readings(cell)):
            return cell
        small, large = sorted(found.values(), key=abs)
        if (answer := self.answer(column)) in _MARKS:
            return small if answer == "decimals" else large
        numeric = (other.name for other in self.sheet.columns if other.kind is not ColumnKind.TEXT)
        if mark := self._mark(column.name) or self._mark(*numeric) or ("." if self.source.separator == "," else None):
            return found[mark]
        if column.kind in (ColumnKind.TIME, ColumnKind.LENGTH, ColumnKind.COUNT):
            value = large  # nobody writes these to three decimals
        elif group_of(column) in _QUANTITIES:
            cause = f'{self.source.title(column.name)}: "{cell}" could be {small:g} or {large:g}. Which is it?'
            meanings = {"decimals": f"{small:g}, with decimals", "thousands": f"{large:g}, with thousands"}
            self.ask(row, column.name, cause, f"{self.sheet.name}.{group_of(column)}", meanings)
            return large
        elif "." in cell and self.source.separator != ";":
            value = found["."]
        else:
            raise cell_values.ambiguous_number(cell, found)
        self.notice_once("mark", row, column.name, f'"{cell}" is read as {value:g}, and others like it likewise.')
        return value

    def notice_once(self, topic: str, row: int, column: str, cause: str) -> None:
        if (0, topic) not in self._faulty:
            self._faulty.add((0, topic))
            self.notice(row, column, cause)

    def _doubt_unit(self, column: ColumnSchema, read: dict[object, Any], unit: Unit) -> None:
        written = (cell for cell in read if isinstance(cell, float) or str(cell).replace(".", "", 1).isdecimal())
        numbers = {read[cell] / unit.tick for cell in written if read[cell]} if unit is not Unit.HHMM else set()
        endings = [number % 100 for number in numbers]
        is_like_hhmm = len(endings) >= ENOUGH_FOR_HHMM and max(numbers) >= 100 and max(endings) < 60
        if is_like_hhmm and any(ending % 25 for ending in endings) and self._all_end_below_60(column.kind):
            doubt = "ends below 60, as if it were hours and minutes. If 2029 means 20:29, set timeUnit to hhmm"
        elif len(numbers) >= 4 and column.kind is ColumnKind.TIME and max(numbers) <= 48:
            doubt = "is below 48, as if it were hours or days. If so, write them as clock times"
        else:
            return
        cause = f"Plain numbers are read as {unit}, but every {column.name} {doubt}."
        self.notice_once("unit", self.source.header_row, column.name, cause)

    def _all_end_below_60(self, kind: ColumnKind) -> bool:
        """One time that cannot be hhmm, in any column of the sheet, settles it."""
        cells = {cell for each in self.present_columns if each.kind is kind for cell in self.cells(each.name)}
        return all(number % 100 < 60 for number in map(cell_values.plain_number, cells) if number)

    def records(
        self,
        settings: Settings,
        to_ids: Callable[["SheetReader", str, list[Any]], list[Any]] | None = None,
        places: Sequence[str] = (),
    ) -> list[Record]:
        """Each row by column name, with its Excel row number under `row`. `to_ids` reads the columns of `places`."""
        columns = {column.name: self.column(column, settings) for column in self.sheet.columns}
        if to_ids:
            columns |= {name: to_ids(self, name, columns[name]) for name in places}
        rows = zip(self.source.rows, *columns.values(), strict=True)
        return [dict(zip(("row", *columns), row, strict=True)) for row in rows]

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


def with_answers_written(sheet: SheetSchema, source: SourceSheet) -> SourceSheet:
    """With each cell that needed an answer written so that it needs none."""
    table = SheetReader(sheet, source, Remarks())
    edits: dict[tuple[int, int], object] = {}
    for column in table.present_columns:
        answer = table.answer(column)
        if not answer:
            continue
        for row, cell in zip(source.rows, table.cells(column.name), strict=True):
            sizes = sorted(numerals.readings(str(cell)).values(), key=abs)
            if answer in _MARKS and isinstance(cell, str) and sizes:
                edits[row, source.columns[column.name]] = sizes[0] if answer == "decimals" else sizes[-1]
            elif answer not in _MARKS and sizes:
                edits[row, source.columns[column.name]] = Formatted.of(sizes[0], table.unit_name(column) or "")
    return source.with_edits(edits) if edits else source


def _reader(kind: ColumnKind, settings: Settings, unit: TimeUnit) -> Callable[[object], Any]:
    day_one = settings.day_one
    readers: dict[ColumnKind, Callable[[object], Any]] = {
        ColumnKind.TEXT: cell_values.text,
        ColumnKind.TIME: partial(cell_values.time, unit=unit, day_one=day_one, day_first=settings.day_first),
        ColumnKind.DAY: partial(_day, day_one=day_one, day_first=settings.day_first),
        ColumnKind.LENGTH: partial(cell_values.time, unit=unit),
        ColumnKind.NUMBER: cell_values.number,
        ColumnKind.AMOUNT: cell_values.amount,
        ColumnKind.COUNT: cell_values.count,
        ColumnKind.FLAG: cell_values.flag,
        ColumnKind.ANY: lambda cell: cell,
    }
    return readers[kind]


def _day(cell: object, day_one: dt.date | None, day_first: bool | None) -> int:
    if day_one is None or not cell_values.dates(cell):
        return cell_values.count(cell)
    if (day := (cell_values.moment(cell, day_first).date() - day_one).days + 1) < 1:
        raise ValueError(f"{cell_values.text(cell)} is before day 1, {day_one}")
    return day
