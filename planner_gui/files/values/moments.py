"""Times and dates that are kept as text."""

import datetime as dt
import re
from contextlib import suppress

from planner_gui.model.clock import DAY, HOUR, MINUTE

_ANY_CASE = re.IGNORECASE | re.ASCII
_AMOUNT = r"(\d+(?:[.,]\d+)?)"
_LENGTH = re.compile(
    rf"(?:P(?=[T\d]))?(?:{_AMOUNT} ?d(?:ays?)?,? ?)?T?(?:{_AMOUNT} ?h(?:ours?|rs?)?\.?,? ?)?"
    rf"(?:{_AMOUNT} ?m(?:in(?:ute)?s?)?\.? ?|(?<=[hr ])([0-5]\d)$)?(?:{_AMOUNT} ?s(?:ec(?:ond)?s?)?)?",
    _ANY_CASE,
)
_MILITARY = re.compile(r"([0-2]\d)([0-5]\d) ?(?:h|hrs?|hours)\.?", _ANY_CASE)
_CLOCK = re.compile(
    r"(?:(?P<days>\d{1,3})(?: ?d(?:ays?)?,? ?|\.(?=\d\d:)))?"
    r"(?P<hours>\d{1,4}?)(?:(?P<mark>[:.]?)(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d(?:[.,]\d+)?))?)?"
    r" ?(?:(?P<half>[ap])(?:\.? ?m\.?)?|(?P<word>uhr|uur)|h|hrs?|Z)?",
    _ANY_CASE,
)
_DAY_MARK = re.compile(r" ?(?:\(?\+ ?(\d{1,2})(?: ?d(?:ays?)?)?\)?|\(?(next day)\)?)$", _ANY_CASE)
_WORDS = {"noon": 12 * HOUR, "12 noon": 12 * HOUR, "midday": 12 * HOUR, "midnight": 0, "12 midnight": 0}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    r"(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?[-/. ]{1,2}(\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]{1,2}(\d{4}|\d\d?)"
    r"(?:(?:,? |T)(.+))?",
    _ANY_CASE,
)
_BETWEEN_ENDS = re.compile(r" ?(?:[-\u2013]| to | bis ) ?")
_ZONE = re.compile(
    r"(?<=[\dm]) ?(UTC|GMT|BST|[CEW]ES?T|MES?Z|[ECMP][SD]?T)$"
    r"|(?:(?<=T\d\d:\d\d)|(?<=:\d\d:\d\d)) ?([+-]\d\d:?\d\d)$",
    _ANY_CASE,
)


def ends_of_range(written: str) -> tuple[str, str] | None:
    """Of `8:00-10:00`."""
    ends = _BETWEEN_ENDS.split(written.strip())
    is_range = len(ends) == 2 and all(clock(end) is not None for end in ends)
    return (ends[0], ends[1]) if is_range else None


def zone_of(written: str) -> str | None:
    """Of `20:00 CT` or `2026-03-02T20:00-06:00`."""
    zone = _ZONE.search(written.strip())
    return zone[0].strip().upper() if zone else None


def clock(written: str) -> int | None:
    """Seconds, from `20:29`, `8:29 PM`, `2029 hrs`, `02:26 +1`, `1 h 30 min` and their kin."""
    written = _ZONE.sub("", " ".join(written.split()))
    later = 0
    if mark := _DAY_MARK.search(written):
        written = written[: mark.start()]
        later = int(mark[1] or 1) * DAY
    if written.lower() in _WORDS:
        return later + _WORDS[written.lower()]
    if parts := _MILITARY.fullmatch(written):
        return later + int(parts[1]) * HOUR + int(parts[2]) * MINUTE
    if (parts := _LENGTH.fullmatch(written)) and any(parts.groups()):
        amounts = (float((part or "0")[:20].replace(",", ".")) for part in parts.groups())
        return later + round(sum(n * size for n, size in zip(amounts, (DAY, HOUR, MINUTE, MINUTE, 1), strict=True)))
    parts = _CLOCK.fullmatch(written)
    if not parts or not (parts["mark"] == ":" or parts["half"] or parts["word"]):
        return None
    hours = int(parts["hours"])
    if parts["half"]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + 12 * (parts["half"].lower() == "p")
    seconds = round(float((parts["seconds"] or "0").replace(",", ".")))
    return later + int(parts["days"] or 0) * DAY + hours * HOUR + int(parts["minutes"] or 0) * MINUTE + seconds


def dates(written: str) -> dict[bool, dt.datetime]:
    """The date and time with the day first (True) and with the month first (False), as far as each is possible."""
    parts = _DATE.fullmatch(_ZONE.sub("", " ".join(written.split())))
    time = (clock(re.sub(r"(?<=\d)[+-]00:?00$", "", parts[4])) if parts[4] else 0) if parts else None
    if parts is None or time is None or time > DAY:
        return {}
    one, two, three = parts.group(1, 2, 3)
    orders = {True: (three, two, one), False: (three, one, two)}
    if len(one) == 4 and one.isdigit():
        orders = dict.fromkeys(orders, (one, two, three))
    elif one.isalpha() or two.isalpha() or f"{one}.{two}." in written:
        orders = dict.fromkeys(orders, orders[not one.isalpha()])
    found = {}
    for day_first, (year, month, day) in orders.items():
        with suppress(ValueError, OverflowError):
            number = _MONTHS.index(month[:3].lower()) + 1 if month.isalpha() else int(month)
            found[day_first] = dt.datetime(int(year) + 2000 * (len(year) < 3), number, int(day)) + dt.timedelta(0, time)
    return found
