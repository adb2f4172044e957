"""What one cell holds. Each reader returns a value, or raises ValueError with the cause in the user's words."""

import datetime as dt
import math
import re

from planner_gui.files.grids import NOT_CALCULATED, Unreadable
from planner_gui.model.clock import DAY, HOUR, MINUTE, Unit

LATEST_TIME = 366 * DAY

_NOT_APPLICABLE = {"n/a", "na", "n.a.", "-", "–", "—"}
_YES = {"y", "yes", "true", "1"}
_NO = {"n", "no", "false", "0"}
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_LENGTH = re.compile(
    r"(?:(\d+\.?\d*) ?h(?:ours?|rs?)? ?)?(?:(\d+\.?\d*) ?m(?:in(?:ute)?s?)?|(?<=[h ])([0-5]\d))?",
    re.IGNORECASE | re.ASCII,
)
_CLOCK = re.compile(r"(\d{1,4})(?::([0-5]\d)(?::([0-5]\d))?)?\s*(?:([ap])\.?m\.?)?(?:\s*\+(\d))?", re.IGNORECASE)


def is_blank(cell: object) -> bool:
    return isinstance(cell, str) and not cell.strip()


def is_not_applicable(cell: object) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in _NOT_APPLICABLE


def text(cell: object) -> str:
    if isinstance(cell, Unreadable):
        if cell == NOT_CALCULATED:
            raise ValueError("the formula has never been calculated; open the file in Excel and save it")
        raise ValueError(f"the cell holds the error {cell}")
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell).strip()


def number(cell: object) -> float:
    if isinstance(cell, bool) or not (isinstance(cell, int | float) or _NUMBER.fullmatch(text(cell))):
        hint = "; write it with a decimal point and no thousands separator" if "," in text(cell) else ""
        raise ValueError(f'"{text(cell)}" is not a number{hint}')
    value = float(cell if isinstance(cell, int | float) else text(cell))
    if not math.isfinite(value) or abs(value) > 1e12:
        raise ValueError(f"{value:g} is too large")
    return value


def amount(cell: object) -> float:
    value = number(cell)
    if value < 0:
        raise ValueError(f"{value:g} is negative")
    return value


def count(cell: object) -> int:
    value = amount(cell)
    if not value.is_integer():
        raise ValueError(f"{value:g} is not a whole number")
    return int(value)


def flag(cell: object) -> bool:
    word = text(cell).lower()
    if word not in _YES | _NO:
        raise ValueError(f'"{text(cell)}" is neither Y nor N')
    return word in _YES


def date(cell: object) -> dt.date:
    try:
        return dt.datetime.fromisoformat(text(cell)).date()
    except ValueError:
        raise ValueError(f'"{cell}" is not a date; use a date cell, or write it as 2026-03-31') from None


def is_clock(cell: object) -> bool:
    return isinstance(cell, dt.time | dt.timedelta | dt.date) or (isinstance(cell, str) and ":" in cell)


def time(cell: object, unit: Unit, day_one: dt.date | None = None) -> int:
    """Seconds, from a plain number in `unit`, a time cell, or text such as `20:29` or `8:29 PM`."""
    if isinstance(cell, dt.timedelta):
        seconds = round(cell.total_seconds())
    elif isinstance(cell, dt.time):
        seconds = _seconds_into_day(cell)
    elif isinstance(cell, dt.date):
        seconds = _dated(cell, day_one)
    elif isinstance(cell, str) and not _NUMBER.fullmatch(text(cell)):
        seconds = _clock_text(text(cell))
    else:
        seconds = unit.to_seconds(number(cell))
    if seconds < 0:
        raise ValueError(f"{text(cell)} is a negative time")
    if seconds > LATEST_TIME:
        raise ValueError(f"{text(cell)} is more than a year")
    return seconds


def _seconds_into_day(cell: dt.time) -> int:
    return cell.hour * HOUR + cell.minute * MINUTE + cell.second + round(cell.microsecond / 1e6)


def _dated(cell: dt.date, day_one: dt.date | None) -> int:
    # A time past 24:00 in an h:mm cell is stored as a date in the first days of Excel's calendar.
    origin = dt.date(1899, 12, 31) if cell.year <= 1900 else dt.date(1904, 1, 1) if cell.year == 1904 else day_one
    if origin is None:
        raise ValueError(f"{cell} has a date, so the setting date must say which date is day 1")
    into_day = _seconds_into_day(cell.time()) if isinstance(cell, dt.datetime) else 0
    if cell.toordinal() < origin.toordinal():
        raise ValueError(f"{cell} is before day 1, {origin}")
    return (cell.toordinal() - origin.toordinal()) * DAY + into_day


def _clock_text(written: str) -> int:
    if (length := _LENGTH.fullmatch(written)) and any(length.groups()):
        return round(float(length[1] or 0) * HOUR + float(length[2] or length[3] or 0) * MINUTE)
    match = _CLOCK.fullmatch(written)
    if not match or not (match[2] or match[4]) or (match[4] and not 1 <= int(match[1]) <= 12):
        raise ValueError(f'"{written}" is not a time; write a number, 20:29 or 8:29 PM')
    hours = int(match[1])
    if match[4]:
        hours = hours % 12 + (12 if match[4].lower() == "p" else 0)
    return int(match[5] or 0) * DAY + hours * HOUR + int(match[2] or 0) * MINUTE + int(match[3] or 0)
