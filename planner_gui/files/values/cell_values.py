"""What one cell holds. Each reader returns a value, or raises ValueError with the cause in the user's words."""

import datetime as dt
import math
import re
import unicodedata
from typing import NamedTuple

from planner_gui.files.formats.cells import EXCEL_DAY_ZERO, NOT_CALCULATED, Unreadable
from planner_gui.files.values import moments, numerals
from planner_gui.files.values.units import TIME_UNITS, Quantity, TimeUnit, split_unit
from planner_gui.model.clock import DAY, HOUR, MINUTE

LATEST_TIME = 366 * DAY
_NOTHING = {"n/a", "n.a.", "n.a", "-", "--", "–", "—", "null"}
_NO_NUMBER = _NOTHING | {"na", "none", "nil", "nan"}
_YES = {"y", "yes", "true", "t", "1", "1.0", "x", "✓", "✔", "on", "ja", "j", "oui", "si", "sí", "wahr", "vrai", "waar"}
_NO = {"n", "no", "false", "f", "0", "0.0", "off", "nein", "nee", "non", "falsch", "faux", "falso", "onwaar"}
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_FULL_WIDTH = re.compile("[ -~\uff01-\uff5e]+")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff\xad")) | {0xA0: " "}

_EXCEL_DAYS = range(30_000, 80_000)  # from 1982 to 2119
_YEAR_MONTH_DAY = range(19_800_101, 21_200_101)


class Dated(NamedTuple):
    """A time whose date stands in another column."""

    date: object
    time: object

    def __str__(self) -> str:
        return f"{self.date} {self.time}"


def is_blank(cell: object) -> bool:
    return isinstance(cell, str) and not cell.translate(_INVISIBLE).strip()


def is_not_applicable(cell: object, among_names: bool = False) -> bool:
    """NA and None could be names."""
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
        written = written.translate(_INVISIBLE)
        written = unicodedata.normalize("NFKC" if _FULL_WIDTH.fullmatch(written) else "NFC", written)
    return written.strip()


def number(cell: object) -> float:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        value = float(cell)
    elif _NUMBER.fullmatch(written := text(cell)):
        value = float(written)
    elif not (found := numerals.readings(written)):
        hint = "; format the cell as a number, not as a date or time" if isinstance(cell, _CLOCK_CELLS) else ""
        raise ValueError(f'"{written}" is not a number{hint}')
    elif numerals.is_ambiguous(found):
        raise ValueError(either(written, found))
    else:
        value = found.popitem()[1]
    if not math.isfinite(value) or abs(value) > 1e12:
        raise ValueError(f"{value:g} is too large")
    return value


def either(written: str, found: dict[str, float]) -> str:
    small, large = sorted(found.values(), key=abs)
    return f'"{written}" could be {small:g} or {large:g}; write it as {small:.4f} or as {large:g}'


def amount(cell: object) -> float:
    value = number(cell)
    if value < 0:
        raise ValueError(f"{value:g} is negative")
    return value


def count(cell: object) -> int:
    value = amount(cell)
    if abs(value - round(value)) > 1e-9:
        raise ValueError(f"{value:g} is not a whole number")
    return round(value)


def flag(cell: object) -> bool:
    word = text(cell).lower()
    if word not in _YES | _NO:
        raise ValueError(f'"{text(cell)}" is neither Y nor N')
    return word in _YES


def dates(cell: object) -> dict[bool, dt.datetime]:
    """As `moments.dates`, for any cell. A time past 24:00 in an h:mm cell, which is stored as a date, is none."""
    if isinstance(cell, Dated):
        found = dates(numbered_date(cell.date) or cell.date)
        return {order: dt.datetime.combine(when.date(), dt.time()) for order, when in found.items()}
    if isinstance(cell, dt.date):
        when = cell if isinstance(cell, dt.datetime) else dt.datetime.combine(cell, dt.time())
        return dict.fromkeys((True, False), when) if cell.year > 1904 else {}
    found = moments.dates(cell) if isinstance(cell, str) and len(cell) > 5 else {}
    return {order: when for order, when in found.items() if when.year > 1904}


def numbered_date(cell: object) -> dt.datetime | None:
    """Of 20260331, and of Excel's own number for a day."""
    try:
        whole = count(cell)
        if whole in _YEAR_MONTH_DAY:
            return dt.datetime.strptime(str(whole), "%Y%m%d")
    except ValueError:
        return None
    return EXCEL_DAY_ZERO + dt.timedelta(whole) if whole in _EXCEL_DAYS else None


def is_date_alone(cell: object) -> bool:
    """A date with no time of day."""
    found = {} if isinstance(cell, Dated) else dates(cell)
    return bool(found) and all(when.time() == dt.time() for when in found.values()) and not _has_colon(cell)


def _has_colon(cell: object) -> bool:
    return isinstance(cell, str) and ":" in cell


def moment(cell: object, day_first: bool | None = None) -> dt.datetime:
    found = dates(cell)
    if day_first in found:
        return found[bool(day_first)]
    if len(set(found.values())) > 1:
        first, second = (f"{when.day} {when:%B}" for when in found.values())
        raise ValueError(f'"{text(cell)}" could be {first} or {second}; write it as {found[True].date()}')
    if not found:
        raise ValueError(f'"{text(cell)}" is not a date; use a date cell, or write it as 2026-03-31')
    return found.popitem()[1]


_CLOCK_CELLS = (dt.time, dt.timedelta, dt.date)


def is_clock(cell: object) -> bool:
    if isinstance(cell, Dated):
        return is_clock(cell.time)
    return isinstance(cell, _CLOCK_CELLS) or _has_colon(cell)


def plain_number(cell: object) -> float | None:
    """The number in a cell of a time, if the cell itself says nothing of its unit."""
    if isinstance(cell, Dated):
        return plain_number(cell.time)
    if isinstance(cell, _CLOCK_CELLS) or _has_colon(cell) or split_unit(cell, Quantity.TIME)[1]:
        return None
    try:
        return number(cell)
    except ValueError:
        return max(numerals.readings(cell).values(), default=None) if isinstance(cell, str) else None


def time(cell: object, unit: TimeUnit, day_one: dt.date | None = None, day_first: bool | None = None) -> int:
    """Seconds, from a plain number in `unit`, a time cell, or text such as `20:29` or `8:29 PM`."""
    if isinstance(cell, Dated):
        seconds = _dated(moment(cell, day_first), day_one) + _time_of_day(cell.time, unit)
    elif isinstance(cell, str):
        seconds = _written_time(text(cell), unit, day_one, day_first)
    elif isinstance(cell, dt.timedelta):
        seconds = round(cell.total_seconds())
    elif isinstance(cell, dt.time):
        seconds = _seconds_into_day(cell)
    elif isinstance(cell, dt.date):
        seconds = _dated(cell, day_one)
    else:
        shown = split_unit(cell, Quantity.TIME)[1]
        seconds = (TIME_UNITS[shown] if shown else unit).to_seconds(number(cell))
    if seconds < 0:
        raise ValueError(f"{text(cell)} is a negative time")
    if seconds > LATEST_TIME:
        raise ValueError(f"{text(cell)} is more than a year")
    return seconds


def _time_of_day(cell: object, unit: TimeUnit) -> int:
    for when in dates(cell).values():
        return _seconds_into_day(when.time())
    return time(cell, unit)


def _written_time(written: str, unit: TimeUnit, day_one: dt.date | None, day_first: bool | None) -> int:
    if _NUMBER.fullmatch(written) or numerals.readings(written):
        return unit.to_seconds(number(written))
    if (seconds := moments.clock(written)) is not None:
        return seconds
    if dates(written):
        return _dated(moment(written, day_first), day_one)
    if early := moments.dates(written):
        return _dated(min(early.values()), day_one)
    raise ValueError(f'"{written}" is not a time; write a number, 20:29 or 8:29 PM')


def _seconds_into_day(cell: dt.time) -> int:
    return cell.hour * HOUR + cell.minute * MINUTE + cell.second + round(cell.microsecond / 1e6)


def _dated(cell: dt.date, day_one: dt.date | None) -> int:
    # A time past 24:00 in an h:mm cell is stored as a date in the first days of Excel's calendar.
    origin = dt.date(1899, 12, 31) if cell.year <= 1900 else dt.date(1904, 1, 1) if cell.year == 1904 else day_one
    if origin is None:
        raise ValueError(f"{cell} has a date, and a length of time, or a time of day, is needed here")
    into_day = _seconds_into_day(cell.time()) if isinstance(cell, dt.datetime) else 0
    if cell.toordinal() < origin.toordinal() - (cell.year == 1899):
        raise ValueError(f"{cell} is before day 1, {origin}")
    return max(0, cell.toordinal() - origin.toordinal()) * DAY + into_day
