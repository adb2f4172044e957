"""Works out the formulas with which people chain times and add them up. Any other is not known, and never guessed."""

import math
import operator
import re
from collections.abc import Callable, Iterator, Sequence
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple, Protocol

from planner_gui.files.patching.cells import Value
from planner_gui.files.patching.references import TOKEN, Reference
from planner_gui.model.clock import DAY, HOUR, MINUTE

_DIGITS = 15  # that Excel compares and rounds by


class NotKnown(Exception):
    """The value is an error, or takes something that is not worked out here."""


class Area(NamedTuple):
    """Cells of one sheet, whose name is in lower case."""

    sheet: str
    rows: range
    columns: range


class CellSource(Protocol):
    """Where a formula finds its inputs. Each method raises NotKnown."""

    def area(self, token: re.Match[str], sheet: str, row: int) -> Area: ...

    def value(self, sheet: str, row: int, column: int) -> Value: ...

    def used(self, area: Area) -> Area: ...


Operand = Value | Area
Term = Callable[[], Operand]  # worked out only when it is needed, as the branches of IF are
_COMPARISONS = {
    "=": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}
_ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": math.pow}
_PRECEDENCE = (tuple(_COMPARISONS), ("&",), ("+", "-"), ("*", "/"), ("^",))


def evaluate(formula: str, sheet: str, row: int, cells: CellSource) -> Value:
    """The value of a formula in this row. Raises NotKnown."""
    try:
        value = _Formula(formula, sheet, row, cells).result()
    except (ArithmeticError, IndexError, TypeError, ValueError, RecursionError):
        raise NotKnown from None
    return 0.0 if value is None else value


def _shown(number: float) -> float:
    return float(f"{number:.{_DIGITS}g}")


def _rounded(number: float, digits: float = 0) -> float:
    return float(Decimal(repr(_shown(number))).quantize(Decimal(1).scaleb(-int(digits)), ROUND_HALF_UP))


def _time(hours: float, minutes: float, seconds: float) -> float:
    if not all(part.is_integer() and part >= 0 for part in (hours, minutes, seconds)):
        raise NotKnown  # Excel drops the fractions, and LibreOffice does not
    return (HOUR * hours + MINUTE * minutes + seconds) % DAY / DAY


_OF_NUMBERS: dict[str, Callable[..., float]] = {
    "ABS": abs,
    "INT": lambda number: math.floor(_shown(number)),
    "MOD": operator.mod,
    "ROUND": _rounded,
    "TIME": _time,
}
_OF_LISTS: dict[str, Callable[[list[float]], float]] = {
    "SUM": math.fsum,
    "COUNT": len,
    "MIN": lambda numbers: min(numbers, default=0),
    "MAX": lambda numbers: max(numbers, default=0),
}


def _comparable(value: Value, other: Value) -> tuple[int, float | str]:
    """Numbers sort before text, and text before TRUE and FALSE. A blank is like what it is compared with."""
    if value is None:
        value = 0.0 if other is None else type(other)()
    if isinstance(value, bool):
        return 2, value
    if isinstance(value, str):
        return 1, value.casefold()
    return 0, _shown(value)


class _Formula:
    """A parser by recursive descent, which gives terms."""

    def __init__(self, formula: str, sheet: str, row: int, cells: CellSource) -> None:
        self._tokens = list(TOKEN.finditer(formula))
        self._next = 0
        self._sheet = sheet
        self._row = row
        self._cells = cells

    def result(self) -> Value:
        term = self._expression()
        if self._next < len(self._tokens):
            raise NotKnown
        return self._value(term)

    def _take(self, *signs: str) -> str | None:
        sign = self._tokens[self._next]["sign"] if self._next < len(self._tokens) else None
        if sign not in signs:
            return None
        self._next += 1
        return sign

    def _expression(self, level: int = 0) -> Term:
        if level == len(_PRECEDENCE):
            return self._signed()
        term = self._expression(level + 1)
        signs = _PRECEDENCE[level]
        while sign := self._take(*signs):
            term = self._operation(sign, term, self._expression(level + 1))
        return term

    def _operation(self, sign: str, left: Term, right: Term) -> Term:
        def compared() -> bool:
            one = self._value(left)
            other = self._value(right)
            return bool(_COMPARISONS[sign](_comparable(one, other), _comparable(other, one)))

        if sign in _COMPARISONS:
            return compared
        if sign == "&":
            return lambda: self._text(left) + self._text(right)
        return lambda: float(_ARITHMETIC[sign](self._number(left), self._number(right)))

    def _signed(self) -> Term:
        if self._take("+"):
            return self._signed()
        if self._take("-"):
            return self._operation("-", lambda: 0.0, self._signed())
        term = self._operand()
        return self._operation("/", term, lambda: 100.0) if self._take("%") else term

    def _operand(self) -> Term:
        if self._take("("):
            term = self._expression()
            if not self._take(")"):
                raise NotKnown
            return term
        token = self._tokens[self._next]
        self._next += 1
        if token["number"]:
            return lambda: float(token[0])
        if token["text"]:
            return lambda: token[0][1:-1].replace('""', '"')
        if token["function"]:
            arguments = self._arguments()
            return lambda: self._call(token["function"].upper(), arguments)
        if token[0].upper() in ("TRUE", "FALSE"):
            return lambda: token[0].upper() == "TRUE"
        if token["sign"]:
            raise NotKnown
        return lambda: self._cells.area(token, self._sheet, self._row)

    def _arguments(self) -> list[Term]:
        arguments: list[Term] = []
        while not self._take(")"):
            if arguments and not self._take(","):
                raise NotKnown
            arguments.append(self._expression())
        return arguments

    def _value(self, term: Term) -> Value:
        operand = term()
        if not isinstance(operand, Area):
            return operand
        if len(operand.rows) > 1 or len(operand.columns) > 1:
            raise NotKnown
        return self._cells.value(operand.sheet, operand.rows[0], operand.columns[0])

    def _number(self, term: Term) -> float:
        value = self._value(term)
        if isinstance(value, str):
            raise NotKnown  # how text becomes a number depends on the computer's region
        return float(value or 0)

    def _text(self, term: Term) -> str:
        value = self._value(term)
        if value is None or isinstance(value, str):
            return value or ""
        if isinstance(value, bool) or not value.is_integer():
            raise NotKnown
        return str(int(value))

    def _area(self, term: Term) -> Area:
        area = term()
        if not isinstance(area, Area):
            raise NotKnown
        return area

    def _values_in(self, area: Area) -> Iterator[Value]:
        used = self._cells.used(area)
        return (self._cells.value(area.sheet, row, column) for row in used.rows for column in used.columns)

    def _numbers(self, arguments: Sequence[Term]) -> list[float]:
        numbers: list[float] = []
        for argument in arguments:
            operand = argument()
            if isinstance(operand, Area):
                numbers += [value for value in self._values_in(operand) if isinstance(value, float)]
            else:
                numbers.append(self._number(argument))
        return numbers

    def _call(self, name: str, arguments: Sequence[Term]) -> Operand:
        if name in _OF_NUMBERS:
            numbers = [self._number(argument) for argument in arguments]
            return float(_OF_NUMBERS[name](*numbers))
        if name in _OF_LISTS:
            return float(_OF_LISTS[name](self._numbers(arguments)))
        match name, arguments:
            case "IF", [condition, then, otherwise]:
                return then() if self._number(condition) else otherwise()
            case "IFERROR", [tried, _]:
                return self._value(tried)  # an error is not known either
            case "AND" | "OR", [_, *_]:
                truths = [self._number(argument) for argument in arguments]
                return all(truths) if name == "AND" else any(truths)
            case "NOT", [argument]:
                return not self._number(argument)
            case "TRUE" | "FALSE", []:
                return name == "TRUE"
            case "N", [argument]:
                value = self._value(argument)
                return 0.0 if isinstance(value, str) else float(value or 0)
        return self._look_up(name, arguments)

    def _look_up(self, name: str, arguments: Sequence[Term]) -> Operand:
        """The functions that find a row or a cell."""
        match name, arguments:
            case "ROW", []:
                return float(self._row)
            case "ROW", [argument]:
                return float(self._area(argument).rows[0])
            case "OFFSET", [origin, down, right]:
                return self._offset(self._area(origin), int(self._number(down)), int(self._number(right)))
            case "INDEX", [column, number] if self._number(number) >= 1:
                area = self._area(column)
                row = area.rows[int(self._number(number)) - 1]
                return area._replace(rows=range(row, row + 1))
            case "VLOOKUP", [key, table, column, is_sorted] if not self._number(is_sorted):
                area = self._area(table)
                row = self._row_with(self._value(key), area)
                if self._number(column) >= 1:
                    return self._cells.value(area.sheet, row, area.columns[int(self._number(column)) - 1])
            case "MATCH", [key, column, order] if not self._number(order) and len(self._area(column).columns) == 1:
                area = self._area(column)
                return float(self._row_with(self._value(key), area) - area.rows.start + 1)
        raise NotKnown

    @staticmethod
    def _offset(area: Area, down: int, right: int) -> Area:
        rows = range(area.rows.start + down, area.rows.stop + down)
        columns = range(area.columns.start + right, area.columns.stop + right)
        if rows.start < 1 or columns.start < 0:
            raise NotKnown
        return Area(area.sheet, rows, columns)

    def _row_with(self, key: Value, table: Area) -> int:
        has_wildcards = isinstance(key, str) and re.search(r"[*?~]", key)
        if key is None or has_wildcards:
            raise NotKnown
        for row in self._cells.used(table).rows:
            value = self._cells.value(table.sheet, row, table.columns[0])
            if value is not None and _comparable(value, key) == _comparable(key, value):
                return row
        raise NotKnown


def area_of(reference: Reference, own_sheet: str) -> Area:
    return Area(reference.sheet.casefold() or own_sheet, reference.rows, reference.columns)
