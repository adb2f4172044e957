"""What one cell holds. Each reader returns a value, or raises ValueError with the cause in the user's words."""

import datetime as dt
import math
import re
import unicodedata
from typing import NamedTuple

from planner_gui.files.formats.cells import (
    DAY_ZERO_OF_1904,
    EARLY_DAY_ZERO,
    EXCEL_DAY_ZERO,
    NOT_CALCULATED,
    Unreadable,
)
from planner_gui.files.values import moments, numerals
from planner_gui.files.values.units import TIME_UNITS, Quantity, TimeUnit, split_unit
from planner_gui.model.clock import DAY, HOUR, MINUTE

LATEST_TIME = 366 * DAY
_LARGEST_NUMBER = 1e12
_WHOLE_TOLERANCE = 1e-9  # a count may be off by so much, as the result of a formula can be

_NOTHING = {"n/a", "n.a.", "n.a", "-", "--", "–", "—", "null"}
_NO_NUMBER = _NOTHING | {"na", "none", "nil", "nan"}
_YES = {"y", "yes", "true", "t", "1", "1.0", "x", "✓", "✔", "on", "ja", "j", "oui", "si", "sí", "wahr", "vrai", "waar"}
_NO = {"n", "no", "false", "f", "0", "0.0", "off", "nein", "nee", "non", "falsch", "faux", "falso", "onwaar"}
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_FULL_WIDTH = re.compile("[ -~\uff01-\uff5e]+")  # ASCII, and its wide forms from East Asian keyboards
_WITHOUT_INVISIBLE = str.maketrans("\xa0", " ", "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff\xad")

_CLOCK_CELLS = (dt.time, dt.timedelta, dt.date)
_SHORTEST_DATE = len("1/1/26")
# A time past 24:00 in an h:mm cell is stored as a date in the first days of Excel's calendar, which starts in 1900 or
# in 1904. Real dates come later.
_FIRST_REAL_YEAR = 1905
_EXCEL_DAYS = range(30_000, 80_000)  # the numbers that are taken for dates: from 1982 to 2119
_YEAR_MONTH_DAY = range(19_800_101, 21_200_101)  # likewise


class Dated(NamedTuple):
    """A time whose date stands in another column."""

    date: object
    time: object

    def __str__(self) -> str:
        return f"{self.date} {self.time}"


def is_blank(cell: object) -> bool:
    return isinstance(cell, str) and not cell.translate(_WITHOUT_INVISIBLE).strip()


def is_not_applicable(cell: object, among_names: bool = False) -> bool:
    """Whether it says N/A or the like. NA and None could be names, so they do not count among names."""
    return isinstance(cell, str) and cell.strip().lower() in (_NOTHING if among_names else _NO_NUMBER)


def text(cell: object) -> str:
    if isinstance(cell, Unreadable):
        if cell == NOT_CALCULATED:
            raise ValueError("the formula has never been calculated; open the file in Excel and save it")
        raise ValueError(f"the cell holds the error {cell}")
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    written = str(cell)
    if not written.isascii():
        written = written.translate(_WITHOUT_INVISIBLE)
        written = unicodedata.normalize("NFKC" if _FULL_WIDTH.fullmatch(written) else "NFC", written)
    return written.strip()


def number(cell: object) -> float:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        value = float(cell)
    else:
        written = text(cell)
        value = float(written) if _NUMBER.fullmatch(written) else _formatted_number(cell, written)
    if not math.isfinite(value) or abs(value) > _LARGEST_NUMBER:
        raise ValueError(f"{value:g} is too large")
    return value


def _formatted_number(cell: object, written: str) -> float:
    """Reads text such as `1.234,5` or `$12.50`."""
    readings = numerals.readings(written)
    if not readings:
        hint = "; format the cell as a number, not as a date or time" if isinstance(cell, _CLOCK_CELLS) else ""
        raise ValueError(f'"{written}" is not a number{hint}')
    if numerals.is_ambiguous(readings):
        raise ambiguous_number(written, readings)
    _, value = readings.popitem()
    return value


def ambiguous_number(written: str, readings: dict[str, float]) -> ValueError:
    small, large = sorted(readings.values(), key=abs)
    return ValueError(f'"{written}" could be {small:g} or {large:g}; write it as {small:.4f} or as {large:g}')


def amount(cell: object) -> float:
    """A number that is not negative."""
    value = number(cell)
    if value < 0:
        raise ValueError(f"{value:g} is negative")
    return value


def count(cell: object) -> int:
    value = amount(cell)
    if abs(value - round(value)) > _WHOLE_TOLERANCE:
        raise ValueError(f"{value:g} is not a whole number")
    return round(value)


def flag(cell: object) -> bool:
    word = text(cell).lower()
    if word not in _YES and word not in _NO:
        raise ValueError(f'"{text(cell)}" is neither Y nor N')
    return word in _YES


def dates(cell: object) -> dict[bool, dt.datetime]:
    """As `moments.dates`, for any cell. A time past 24:00 that is stored as a date does not count as one."""
    if isinstance(cell, Dated):
        readings = dates(numbered_date(cell.date) or cell.date)
        return {day_first: _midnight_of(when) for day_first, when in readings.items()}
    if isinstance(cell, dt.date):
        if cell.year < _FIRST_REAL_YEAR:
            return {}
        when = cell if isinstance(cell, dt.datetime) else _midnight_of(cell)
        return {True: when, False: when}
    if isinstance(cell, str) and len(cell) >= _SHORTEST_DATE:
        return {day_first: when for day_first, when in moments.dates(cell).items() if when.year >= _FIRST_REAL_YEAR}
    return {}


def _midnight_of(date: dt.date) -> dt.datetime:
    return dt.datetime.combine(date, dt.time())


def numbered_date(cell: object) -> dt.datetime | None:
    """The date that a number stands for: one such as 20260331, or Excel's own number for a day."""
    try:
        whole = count(cell)
        if whole in _YEAR_MONTH_DAY:
            return dt.datetime.strptime(str(whole), "%Y%m%d")
    except ValueError:
        return None
    return EXCEL_DAY_ZERO + dt.timedelta(days=whole) if whole in _EXCEL_DAYS else None


def is_date_alone(cell: object) -> bool:
    """Whether it is a date with no time of day."""
    if isinstance(cell, Dated) or _has_colon(cell):
        return False
    readings = dates(cell)
    return bool(readings) and all(when.time() == dt.time() for when in readings.values())


def _has_colon(cell: object) -> bool:
    return isinstance(cell, str) and ":" in cell


def moment(cell: object, day_first: bool | None = None) -> dt.datetime:
    """The date and time. If the order `day_first` is not given or not possible, they must be clear without it."""
    readings = dates(cell)
    if day_first is not None and day_first in readings:
        return readings[day_first]
    if len(set(readings.values())) > 1:
        first, second = (f"{when.day} {when:%B}" for when in readings.values())
        raise ValueError(f'"{text(cell)}" could be {first} or {second}; write it as {readings[True].date()}')
    if not readings:
        raise ValueError(f'"{text(cell)}" is not a date; use a date cell, or write it as 2026-03-31')
    _, when = readings.popitem()
    return when


def is_clock(cell: object) -> bool:
    """Whether it is a time or date cell, or text with a colon."""
    if isinstance(cell, Dated):
        return is_clock(cell.time)
    return isinstance(cell, _CLOCK_CELLS) or _has_colon(cell)


def plain_number(cell: object) -> float | None:
    """The number in a cell of a time, if the cell itself says nothing of its unit. `1,234` is 1234."""
    if isinstance(cell, Dated):
        return plain_number(cell.time)
    if isinstance(cell, _CLOCK_CELLS) or _has_colon(cell):
        return None
    _, shown_unit = split_unit(cell, Quantity.TIME)
    if shown_unit:
        return None
    try:
        return number(cell)
    except ValueError:
        return max(numerals.readings(cell).values(), default=None) if isinstance(cell, str) else None


def time(cell: object, unit: TimeUnit, day_one: dt.date | None = None, day_first: bool | None = None) -> int:
    """Seconds, from a plain number in `unit`, a time cell, or text such as `20:29` or `8:29 PM`."""
    if isinstance(cell, Dated):
        seconds = _seconds_since(day_one, moment(cell, day_first)) + _time_of_day(cell.time, unit)
    elif isinstance(cell, str):
        seconds = _written_time(text(cell), unit, day_one, day_first)
    elif isinstance(cell, dt.timedelta):
        seconds = round(cell.total_seconds())
    elif isinstance(cell, dt.time):
        seconds = _seconds_into_day(cell)
    elif isinstance(cell, dt.date):
        seconds = _seconds_since(day_one, cell)
    else:
        _, shown_unit = split_unit(cell, Quantity.TIME)
        if shown_unit:
            unit = TIME_UNITS[shown_unit]
        seconds = unit.to_seconds(number(cell))
    if seconds < 0:
        raise ValueError(f"{text(cell)} is a negative time")
    if seconds > LATEST_TIME:
        raise ValueError(f"{text(cell)} is more than a year")
    return seconds


def _time_of_day(cell: object, unit: TimeUnit) -> int:
    """Passes over any date in the cell itself."""
    if readings := dates(cell):
        when = next(iter(readings.values()))
        return _seconds_into_day(when.time())
    return time(cell, unit)


def _written_time(written: str, unit: TimeUnit, day_one: dt.date | None, day_first: bool | None) -> int:
    if _NUMBER.fullmatch(written) or numerals.readings(written):
        return unit.to_seconds(number(written))
    seconds = moments.clock(written)
    if seconds is not None:
        return seconds
    if dates(written):
        return _seconds_since(day_one, moment(written, day_first))
    if before_real_years := moments.dates(written):
        return _seconds_since(day_one, min(before_real_years.values()))
    raise ValueError(f'"{written}" is not a time; write a number, 20:29 or 8:29 PM')


def _seconds_into_day(cell: dt.time) -> int:
    return cell.hour * HOUR + cell.minute * MINUTE + cell.second + round(cell.microsecond / 1e6)


def _seconds_since(day_one: dt.date | None, when: dt.date) -> int:
    """From the start of day 1. A time that is stored as a date counts from the start of Excel's calendar instead."""
    if when.year <= 1900:
        origin = EARLY_DAY_ZERO.date()
    elif when.year == DAY_ZERO_OF_1904.year:
        origin = DAY_ZERO_OF_1904.date()
    elif day_one is None:
        raise ValueError(f"{when} has a date, and a length of time, or a time of day, is needed here")
    else:
        origin = day_one
    days = when.toordinal() - origin.toordinal()
    if days < 0:
        if when.toordinal() != EXCEL_DAY_ZERO.toordinal():  # some programs put a bare time on this date
            raise ValueError(f"{when} is before day 1, {origin}")
        days = 0
    into_day = _seconds_into_day(when.time()) if isinstance(when, dt.datetime) else 0
    return days * DAY + into_day
