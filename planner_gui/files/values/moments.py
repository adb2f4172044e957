"""Times and dates that are kept as text."""

import datetime as dt
import re
from contextlib import suppress

from planner_gui.model.clock import DAY, HOUR, MINUTE

_ANY_CASE = re.IGNORECASE | re.ASCII

_AMOUNT = r"(\d+(?:[.,]\d+)?)"
_LENGTH = re.compile(  # 1 h 30 min, 20h29, PT20H30M
    r"(?:P(?=[T\d]))?"
    rf"(?:{_AMOUNT} ?d(?:ays?)?,? ?)?T?"
    rf"(?:{_AMOUNT} ?h(?:ours?|rs?)?\.?,? ?)?"
    rf"(?:{_AMOUNT} ?m(?:in(?:ute)?s?)?\.? ?|(?<=[hr ])([0-5]\d)$)?"
    rf"(?:{_AMOUNT} ?s(?:ec(?:ond)?s?)?)?",
    _ANY_CASE,
)
_LENGTH_SIZES = (DAY, HOUR, MINUTE, MINUTE, 1)  # of its groups; minutes stand with their unit or without
_MOST_DIGITS = 20  # of an amount; the rest are cut, so that it stays finite
_MILITARY = re.compile(r"(?P<hours>[0-2]\d)(?P<minutes>[0-5]\d) ?(?:h|hrs?|hours)\.?", _ANY_CASE)  # 2029 hrs
_CLOCK = re.compile(  # 20:29, 8:29 PM, 20.29 Uhr, 1 day, 2:30:00
    r"(?:(?P<days>\d{1,3})(?: ?d(?:ays?)?,? ?|\.(?=\d\d:)))?"
    r"(?P<hours>\d{1,4}?)(?:(?P<mark>[:.]?)(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d(?:[.,]\d+)?))?)?"
    r" ?(?:(?P<half>[ap])(?:\.? ?m\.?)?|(?P<word>uhr|uur)|h|hrs?|Z)?",
    _ANY_CASE,
)
_DAYS_LATER = re.compile(r" ?(?:\(?\+ ?(?P<days>\d{1,2})(?: ?d(?:ays?)?)?\)?|\(?next day\)?)$", _ANY_CASE)
_NAMED_TIMES = {"noon": 12 * HOUR, "12 noon": 12 * HOUR, "midday": 12 * HOUR, "midnight": 0, "12 midnight": 0}

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    r"(?P<first>\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?[-/. ]{1,2}"
    r"(?P<second>\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]{1,2}"
    r"(?P<third>\d{4}|\d\d?)"
    r"(?:(?:,? |T)(?P<time>.+))?",
    _ANY_CASE,
)
_CENTURY = 2000  # of a year that is written with two digits

_BETWEEN_ENDS = re.compile(r" ?(?:[-\u2013]| to | bis ) ?")
_ZONE = re.compile(
    r"(?<=[\dm]) ?(UTC|GMT|BST|[CEW]ES?T|MES?Z|[ECMP][SD]?T)$"
    r"|(?:(?<=T\d\d:\d\d)|(?<=:\d\d:\d\d)) ?([+-]\d\d:?\d\d)$",
    _ANY_CASE,
)
_ZERO_OFFSET = re.compile(r"(?<=\d)[+-]00:?00$")


def ends_of_range(written: str) -> tuple[str, str] | None:
    """The two times of a range such as `8:00-10:00`."""
    ends = _BETWEEN_ENDS.split(written.strip())
    if len(ends) != 2 or any(clock(end) is None for end in ends):
        return None
    start, end = ends
    return start, end


def zone_of(written: str) -> str | None:
    """The time zone of text such as `20:00 CT` or `2026-03-02T20:00-06:00`."""
    zone = _ZONE.search(written.strip())
    return zone[0].strip().upper() if zone else None


def clock(written: str) -> int | None:
    """Seconds, from `20:29`, `8:29 PM`, `2029 hrs`, `02:26 +1`, `1 h 30 min` and their kin."""
    written = _without_zone(written)
    later = 0
    if mark := _DAYS_LATER.search(written):
        written = written[: mark.start()]
        later = int(mark["days"] or 1) * DAY
    if written.lower() in _NAMED_TIMES:
        return later + _NAMED_TIMES[written.lower()]
    if parts := _MILITARY.fullmatch(written):
        return later + int(parts["hours"]) * HOUR + int(parts["minutes"]) * MINUTE
    parts = _LENGTH.fullmatch(written)
    if parts and any(parts.groups()):
        return later + _seconds_of_length(parts)
    parts = _CLOCK.fullmatch(written)
    seconds = _seconds_of_clock(parts) if parts else None
    return None if seconds is None else later + seconds


def _without_zone(written: str) -> str:
    single_spaced = " ".join(written.split())
    return _ZONE.sub("", single_spaced)


def _seconds_of_length(parts: re.Match[str]) -> int:
    amounts = (float(amount[:_MOST_DIGITS].replace(",", ".")) for amount in parts.groups("0"))
    return round(sum(amount * size for amount, size in zip(amounts, _LENGTH_SIZES, strict=True)))


def _seconds_of_clock(parts: re.Match[str]) -> int | None:
    if not (parts["mark"] == ":" or parts["half"] or parts["word"]):
        return None  # a plain number, such as 830 or 8.30
    hours = int(parts["hours"])
    if parts["half"]:
        if not 1 <= hours <= 12:
            return None
        hours %= 12
        if parts["half"].lower() == "p":
            hours += 12
    days = int(parts["days"] or 0)
    minutes = int(parts["minutes"] or 0)
    seconds = round(float((parts["seconds"] or "0").replace(",", ".")))
    return days * DAY + hours * HOUR + minutes * MINUTE + seconds


def dates(written: str) -> dict[bool, dt.datetime]:
    """The date and time with the day first (True) and with the month first (False), as far as each is possible."""
    parts = _DATE.fullmatch(_without_zone(written))
    if parts is None:
        return {}
    seconds = clock(_ZERO_OFFSET.sub("", parts["time"])) if parts["time"] else 0
    if seconds is None or seconds > DAY:
        return {}
    readings = {}
    for day_first, (year, month, day) in _year_month_day(parts, written).items():
        with suppress(ValueError, OverflowError):
            readings[day_first] = _midnight_of(year, month, day) + dt.timedelta(seconds=seconds)
    return readings


def _year_month_day(parts: re.Match[str], written: str) -> dict[bool, tuple[str, str, str]]:
    """The parts of a date by whether the day comes first. Most ways to write one allow a single order."""
    first, second, third = parts.group("first", "second", "third")
    with_day_first = third, second, first
    with_month_first = third, first, second
    if len(first) == 4 and first.isdigit():  # 2026-03-31
        certain = first, second, third
    elif first.isalpha():  # March 31, 2026
        certain = with_month_first
    elif second.isalpha() or f"{first}.{second}." in written:  # 31 March 2026, 31.03.2026
        certain = with_day_first
    else:
        return {True: with_day_first, False: with_month_first}
    return {True: certain, False: certain}


def _midnight_of(year: str, month: str, day: str) -> dt.datetime:
    """Raises ValueError if there is no such date."""
    year_number = int(year) if len(year) > 2 else _CENTURY + int(year)
    month_number = _MONTHS.index(month[:3].lower()) + 1 if month.isalpha() else int(month)
    return dt.datetime(year_number, month_number, int(day))
