"""Time. Inside the program every time is whole seconds from midnight of day 1."""

from enum import StrEnum

MINUTE = 60
HOUR = 3600
DAY = 24 * HOUR
HUNDREDTH = 36  # of an hour

_HOUR_IN_HHMM = 100  # 130 is an hour and 30 minutes
_DECIMALS = 4  # of a plain number; enough to give the same second back in every unit
_TENTH_OF_A_MINUTE = 6  # a shorter length is shown in seconds


class Unit(StrEnum):
    """How a workbook's plain numbers are read."""

    HUNDREDTHS = "hundredths"
    MINUTES = "minutes"
    HHMM = "hhmm"

    @property
    def tick(self) -> int:
        """The seconds between two neighbouring whole numbers."""
        return HUNDREDTH if self is Unit.HUNDREDTHS else MINUTE

    def to_seconds(self, number: float) -> int:
        if self is not Unit.HHMM:
            return round(number * self.tick)
        hours, minutes = divmod(abs(number), _HOUR_IN_HHMM)
        if minutes >= 60:
            raise ValueError(f"{number:g} is not a time in hhmm: its minutes are above 59")
        seconds = round(hours * HOUR + minutes * MINUTE)
        return -seconds if number < 0 else seconds

    def to_number(self, seconds: int) -> float:
        """The plain number for a time, as an int where it is whole."""
        if self is Unit.HHMM:
            hours, rest = divmod(abs(seconds), HOUR)
            number = hours * _HOUR_IN_HHMM + rest / MINUTE
            if seconds < 0:
                number = -number
        else:
            number = seconds / self.tick
        return int(number) if number == int(number) else round(number, _DECIMALS)


class TimeStyle(StrEnum):
    """How times are shown to people."""

    CLOCK = "clock"
    HUNDREDTHS = "hundredths"

    def moment(self, seconds: int) -> str:
        """`20:29`, or `02:26 +1` on the next day."""
        if self is TimeStyle.HUNDREDTHS:
            return _hundredths(seconds)
        days, minutes = divmod(_whole_minutes(seconds), 24 * 60)
        text = f"{minutes // 60:02d}:{minutes % 60:02d}"
        return f"{text} {days:+d}" if days else text

    def length(self, seconds: int) -> str:
        """A length of time inside a sentence."""
        if self is TimeStyle.HUNDREDTHS:
            unit = "hundredth" if seconds == HUNDREDTH else "hundredths"
            return f"{_hundredths(seconds)} {unit}"
        if abs(seconds) < _TENTH_OF_A_MINUTE:
            return f"{seconds} s" if seconds else "0 min"
        if seconds < HOUR:
            return f"{round(seconds / MINUTE, 1):g} min"
        hours, minutes = divmod(_whole_minutes(seconds), 60)
        return f"{hours} h {minutes} min" if minutes else f"{hours} h"

    def short_length(self, seconds: int) -> str:
        """A length of time in a table column."""
        if self is TimeStyle.HUNDREDTHS:
            return _hundredths(seconds)
        hours, minutes = divmod(_whole_minutes(abs(seconds)), 60)
        sign = "-" if seconds < 0 else ""
        return f"{sign}{hours}:{minutes:02d}"


def _whole_minutes(seconds: int) -> int:
    return (seconds + MINUTE // 2) // MINUTE


def _hundredths(seconds: int) -> str:
    return f"{seconds / HUNDREDTH:.2f}".rstrip("0").rstrip(".")
