"""The one table reader: turns a recognised sheet's cells into values, and notes every cell that it cannot."""

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, TypeVar

from planner_gui.files.formats.cells import Formatted
from planner_gui.files.schema import ColumnKind, ColumnSchema, SheetSchema
from planner_gui.files.tables.column_cells import column_cells
from planner_gui.files.tables.mapping import SheetMapping
from planner_gui.files.values import cell_values, numerals
from planner_gui.files.values.titles import plain
from planner_gui.files.values.units import (
    ENOUGH_FOR_HHMM,
    MOST_HOURS,
    QUARTER_HOUR,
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
from planner_gui.model.problems import MissingValue, Problem, Question
from planner_gui.model.source import SourceSheet

T = TypeVar("T")
RowValues = dict[str, Any]  # one row's values by our names, with its Excel row number under "row"

_GROUPS = {  # columns of lengths that share a unit, so that one question serves them all
    **dict.fromkeys(("toIn", "toOut", "sIn", "sOut", "dIn", "dOut", "washTime", "turnTime"), "turns"),
    **dict.fromkeys(("maxDay", "minDay"), "day"),
    **dict.fromkeys(("sw", "fw", "unpaidBr", "paidBr"), "allowances"),
    **dict.fromkeys(("B1Early", "B1Late", "MEarly", "MLate", "B2Early", "B2Late"), "windows"),
    **dict.fromkeys(("B1Dura", "MDura", "B2Dura"), "lengths"),
    "doubleTime": "travelTime",
}
_QUANTITIES = {"miles": Quantity.DISTANCE, "km": Quantity.DISTANCE, "kg": Quantity.WEIGHT}
_MARK_ANSWERS = ("decimals", "thousands")  # to the question of what the mark in 1,234 stands for
_ENOUGH_FOR_HOURS = 4  # so many different times, all of them small, raise a doubt about their unit
_WHOLE_SHEET = 0  # stands in place of a row, for what is said only once
_UNSEEN = object()


class _BlankCell(ValueError):
    """A cell that needs a value has none."""


def group_of(column: ColumnSchema) -> str:
    """The name under which its unit is asked for. The columns of a square table are numbered after a space."""
    if column.kind is ColumnKind.TIME:
        return "times"
    return _GROUPS.get(column.name, column.name.split()[0])


def quantity_of(column: ColumnSchema) -> Quantity | None:
    if column.kind in (ColumnKind.TIME, ColumnKind.LENGTH):
        return Quantity.TIME
    return _QUANTITIES.get(group_of(column))


@dataclass(slots=True)
class Remarks:
    """All that is to be said about the files, collected while they are read."""

    errors: list[Problem] = field(default_factory=list)  # with the questions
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
        *,
        limits_verdict: bool = False,
        has_notice: bool = False,
    ) -> None:
        """Notes, once, an assumption that is worked out afresh at each reading. `column` is our name for it."""
        if isinstance(sheet, SourceSheet):
            sheet_name = sheet.sheet
            title = column and sheet.title(column)
            file = sheet.file
        else:
            sheet_name = str(sheet)
            title = column
            file = None
        if any(each.what == what and each.column == title and each.value == value for each in self.assumed):
            return
        self.assumed.append(
            Assumption(
                what=what,
                value=value,
                sheet=sheet_name,
                column=title,
                file=file,
                setting=setting,
                limits_verdict=limits_verdict,
                has_notice=has_notice,
            )
        )


@dataclass(slots=True)
class SheetReader:
    """Reads the cells of `source` as `sheet` declares them, and adds to `remarks` what is wrong or in doubt."""

    sheet: SheetSchema
    source: SourceSheet
    remarks: Remarks
    hidden: bool = False
    mapping: SheetMapping | None = None
    _reported: set[tuple[int, str]] = field(default_factory=set)  # by row and column, or _WHOLE_SHEET and topic
    _remembered: dict[object, Any] = field(default_factory=dict)

    @property
    def present_columns(self) -> list[ColumnSchema]:
        return [column for column in self.sheet.columns if column.name in self.source.columns]

    def quietly(self) -> "SheetReader":
        """The same table, for a trial reading whose problems nobody hears of."""
        return SheetReader(self.sheet, self.source, Remarks())

    def remembered(self, key: object, work: Callable[[], T]) -> T:
        """The result of `work`, which is done only once for each key."""
        if key not in self._remembered:
            self._remembered[key] = work()
        return self._remembered[key]

    def assume(self, what: str, value: str, column: str | None = None, **flags: Any) -> None:
        """Notes an assumption that stays with the sheet through later edits. `flags` are further fields of it."""
        source = self.source
        title = column and source.title(column)
        assumption = Assumption(what, value, sheet=source.sheet, column=title, file=source.file, **flags)
        if assumption not in source.assumed:
            self.source = replace(source, assumed=(*source.assumed, assumption))

    def ask(self, row: int, column: str, cause: str, name: str, meanings: Mapping[str, str]) -> None:
        """Asks the question `name`, unless it has been asked. `meanings` has each possible answer in words."""
        if (_WHOLE_SHEET, name) in self._reported:
            return
        self._reported.add((_WHOLE_SHEET, name))
        self._reported.add((row, column))
        problem = self.source.problem(row, column, cause)
        self.remarks.errors.append(
            Question(
                cause=cause,
                file=problem.file,
                sheet=problem.sheet,
                cell=problem.cell,
                column=self.source.title(column),
                name=name,
                answers=tuple(meanings),
                meanings=tuple(meanings.values()),
            )
        )

    def error(self, row: int, column: str, cause: str, kind: type[Problem] = Problem) -> None:
        """Notes a problem, unless the cell already has one."""
        if (row, column) not in self._reported:
            self._reported.add((row, column))
            self.remarks.errors.append(self.source.problem(row, column, cause, kind))

    def notice(self, row: int, column: str, cause: str) -> None:
        self.remarks.notices.append(self.source.problem(row, column, cause))

    def notice_once(self, topic: str, row: int, column: str, cause: str) -> None:
        if (_WHOLE_SHEET, topic) not in self._reported:
            self._reported.add((_WHOLE_SHEET, topic))
            self.notice(row, column, cause)

    def answer(self, column: ColumnSchema) -> str | None:
        """What the user has said of the column, or else of its group."""
        answers = self.source.answers
        return answers.get(plain(column.name)) or answers.get(plain(group_of(column)))

    def title_unit(self, column: ColumnSchema) -> str | None:
        """The unit in the column's title. Our own name for a column says nothing of its unit: `miles` may hold km."""
        title = self.source.title(column.name)
        quantity = quantity_of(column)
        is_of_square_table = " " in column.name
        if quantity is None or is_of_square_table or plain(title) == plain(column.name):
            return None
        return unit_in_title(title, quantity)

    def unit_name(self, column: ColumnSchema) -> str | None:
        """The column's unit, from the user's answer or else from the title."""
        answer = self.answer(column)
        quantity = quantity_of(column)
        if answer is None or quantity is None or answer in _MARK_ANSWERS:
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
        group = group_of(column)
        quantity = _QUANTITIES[group]
        number, unit = split_unit(cell, quantity)
        amount = cell_values.amount(self._unambiguous(number, row, column))
        unit = unit or self.remembered(("unit", column.name), partial(self.unit_name, column))
        wanted = unit_named(settings.distance_unit if group == "miles" else column.name, quantity)
        if unit is None or wanted is None or unit == wanted:
            return amount
        title = self.source.title(column.name)
        self.notice_once(f"unit {group}", row, column.name, f"{title} is in {unit}, and is read as {wanted}.")
        return quantity.convert(amount, unit, wanted)

    def cells(self, name: str) -> list[object]:
        """One cell a row, as `column_cells` writes them out."""
        return column_cells(self.sheet, self.source, name)

    def column(self, column: ColumnSchema, settings: Settings) -> list[Any]:
        """One value a row; None for a blank cell and for one that was reported."""
        if column.optional and column.name not in self.source.columns:
            return [None] * len(self.source.rows)
        read = self._cell_reader(column, settings)
        known: dict[object, Any] = {}  # a column repeats few values many times
        values = []
        for row, cell in zip(self.source.rows, self.cells(column.name), strict=True):
            can_be_known = type(cell) in (str, float)  # a subclass equals a plain value, and means something else
            value = known.get(cell, _UNSEEN) if can_be_known else _UNSEEN
            if value is _UNSEEN:
                try:
                    value = read(row, cell)
                    if can_be_known:
                        known[cell] = value
                except ValueError as error:
                    value = None
                    cause = f"{self.source.title(column.name) or column.name}: {error}."
                    self.error(row, column.name, cause, MissingValue if isinstance(error, _BlankCell) else Problem)
            values.append(value)
        if quantity_of(column) is Quantity.TIME and self.unit_name(column) in (None, "hundredths"):
            self._doubt_unit(column, known, settings.unit)
        return values

    def _cell_reader(self, column: ColumnSchema, settings: Settings) -> Callable[[int, object], Any]:
        """A function that gives the value of a row's cell in this column, or raises ValueError."""
        parse = _parser(column.kind, settings, self.time_unit(column, settings))
        is_measured = column.kind is ColumnKind.AMOUNT and group_of(column) in _QUANTITIES
        is_text = column.kind is ColumnKind.TEXT
        may_be_blank = column.optional or column.blank
        knows_not_applicable = may_be_blank or not is_text  # where a name is needed, N/A is one

        def read(row: int, cell: object) -> Any:
            if cell_values.is_blank(cell) or (knows_not_applicable and cell_values.is_not_applicable(cell, is_text)):
                if not may_be_blank:
                    raise _BlankCell("a value is needed here")
                return None
            if is_measured:
                return self.measured(column, settings, row, cell)
            if is_text or type(cell) is not str:
                return parse(cell)
            return parse(self._unambiguous(cell, row, column))

        return read

    def _unambiguous(self, cell: object, row: int, column: ColumnSchema) -> object:
        """The number for text such as 1,234, which could be two. Any other cell stays as it is."""
        if type(cell) is not str or not ("," in cell or "." in cell):
            return cell
        readings = numerals.readings(cell)
        if not numerals.is_ambiguous(readings):
            return cell
        small, large = sorted(readings.values(), key=abs)
        answer = self.answer(column)
        if answer in _MARK_ANSWERS:
            return small if answer == "decimals" else large
        if mark := self._decimal_mark(column):
            return readings[mark]
        if column.kind in (ColumnKind.TIME, ColumnKind.LENGTH, ColumnKind.COUNT):
            value = large  # nobody writes these to three decimals
        elif group_of(column) in _QUANTITIES:
            cause = f'{self.source.title(column.name)}: "{cell}" could be {small:g} or {large:g}. Which is it?'
            meanings = {"decimals": f"{small:g}, with decimals", "thousands": f"{large:g}, with thousands"}
            self.ask(row, column.name, cause, f"{self.sheet.name}.{group_of(column)}", meanings)
            return large
        elif "." in cell and self.source.separator != ";":
            value = readings["."]
        else:
            raise cell_values.ambiguous_number(cell, readings)
        self.notice_once("mark", row, column.name, f'"{cell}" is read as {value:g}, and others like it likewise.')
        return value

    def _decimal_mark(self, column: ColumnSchema) -> str | None:
        """As the rest of the column writes it, or else the sheet. With commas between the cells, it is a point."""
        if mark := self._mark_in((column.name,)):
            return mark
        numeric = tuple(other.name for other in self.sheet.columns if other.kind is not ColumnKind.TEXT)
        if mark := self._mark_in(numeric):
            return mark
        return "." if self.source.separator == "," else None

    def _mark_in(self, names: tuple[str, ...]) -> str | None:
        return self.remembered(names, lambda: numerals.mark_of(cell for name in names for cell in self.cells(name)))

    def _doubt_unit(self, column: ColumnSchema, seconds_by_cell: dict[object, Any], unit: Unit) -> None:
        """Gives a notice if the column's plain numbers look like another unit than the workbook's."""
        if unit is Unit.HHMM:
            return
        numbers = {seconds / unit.tick for cell, seconds in seconds_by_cell.items() if seconds and _is_digits(cell)}
        if _look_like_hhmm(numbers) and self._all_end_below_60(column.kind):
            doubt = "ends below 60, as if it were hours and minutes. If 2029 means 20:29, set timeUnit to hhmm"
        elif len(numbers) >= _ENOUGH_FOR_HOURS and column.kind is ColumnKind.TIME and max(numbers) <= MOST_HOURS:
            doubt = f"is below {MOST_HOURS}, as if it were hours or days. If so, write them as clock times"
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
    ) -> list[RowValues]:
        """A record for each row. `to_ids` turns the values of the columns `places` into IDs."""
        columns = {column.name: self.column(column, settings) for column in self.sheet.columns}
        if to_ids:
            columns |= {name: to_ids(self, name, columns[name]) for name in places}
        keys = ("row", *columns)
        rows = zip(self.source.rows, *columns.values(), strict=True)
        return [dict(zip(keys, values, strict=True)) for values in rows]

    def unique(self, records: list[RowValues], key: str) -> dict[str, RowValues]:
        """The records by their ID. A repeated ID is reported, and its first record kept."""
        result: dict[str, RowValues] = {}
        for record in records:
            if record[key] in result:
                first = result[record[key]]["row"]
                self.error(record["row"], key, f"{key} {record[key]} is a duplicate: it is already in row {first}.")
            elif record[key] is not None:
                result[record[key]] = record
        return result


def with_answers_written(sheet: SheetSchema, source: SourceSheet) -> SourceSheet:
    """The source with each cell that needed an answer written so that it needs none."""
    table = SheetReader(sheet, source, Remarks())
    edits: dict[tuple[int, int], object] = {}
    for column in table.present_columns:
        answer = table.answer(column)
        if not answer:
            continue
        position = source.columns[column.name]
        for row, cell in zip(source.rows, table.cells(column.name), strict=True):
            readings = sorted(numerals.readings(str(cell)).values(), key=abs)
            if not readings:
                continue
            if answer not in _MARK_ANSWERS:
                edits[row, position] = Formatted.of(readings[0], table.unit_name(column) or "")
            elif isinstance(cell, str):
                edits[row, position] = readings[0] if answer == "decimals" else readings[-1]
    return source.with_edits(edits) if edits else source


def _is_digits(cell: object) -> bool:
    return isinstance(cell, float) or str(cell).replace(".", "", 1).isdecimal()


def _look_like_hhmm(numbers: set[float]) -> bool:
    if len(numbers) < ENOUGH_FOR_HHMM or max(numbers) < 100:
        return False
    endings = [number % 100 for number in numbers]
    return max(endings) < 60 and any(ending % QUARTER_HOUR for ending in endings)


def _parser(kind: ColumnKind, settings: Settings, unit: TimeUnit) -> Callable[[object], Any]:
    day_one = settings.day_one
    parsers: dict[ColumnKind, Callable[[object], Any]] = {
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
    return parsers[kind]


def _day(cell: object, day_one: dt.date | None, day_first: bool | None) -> int:
    """The number of a day, which may be written as its date."""
    if day_one is None or not cell_values.dates(cell):
        return cell_values.count(cell)
    date = cell_values.moment(cell, day_first).date()
    if date < day_one:
        raise ValueError(f"{cell_values.text(cell)} is before day 1, {day_one}")
    return (date - day_one).days + 1
