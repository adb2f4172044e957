"""Time. Inside the program every time is whole seconds from midnight of day 1."""

from enum import StrEnum

MINUTE = 60
HOUR = 3600
DAY = 24 * HOUR
HUNDREDTH = 36


class Unit(StrEnum):
    """How a workbook's plain numbers are read."""

    HUNDREDTHS = "hundredths"
    MINUTES = "minutes"
    HHMM = "hhmm"

    @property
    def tick(self) -> int:
        return HUNDREDTH if self is Unit.HUNDREDTHS else MINUTE

    def to_seconds(self, number: float) -> int:
        if self is not Unit.HHMM:
            return round(number * self.tick)
        hours, minutes = divmod(abs(number), 100)
        if minutes >= 60:
            raise ValueError(f"{number:g} is not a time in hhmm: its minutes are above 59")
        seconds = round(hours * HOUR + minutes * MINUTE)
        return -seconds if number < 0 else seconds

    def to_number(self, seconds: int) -> float:
        """The plain number for a time. Four decimals are enough to give the same second back."""
        if self is Unit.HHMM:
            hours, rest = divmod(abs(seconds), HOUR)
            number = (hours * 100 + rest / MINUTE) * (-1 if seconds < 0 else 1)
        else:
            number = seconds / self.tick
        return int(number) if number == int(number) else round(number, 4)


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
            return f"{_hundredths(seconds)} hundredth{'' if seconds == HUNDREDTH else 's'}"
        if abs(seconds) < 6:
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
        return f"{'-' if seconds < 0 else ''}{hours}:{minutes:02d}"


def _whole_minutes(seconds: int) -> int:
    return (seconds + MINUTE // 2) // MINUTE


def _hundredths(seconds: int) -> str:
    return f"{seconds / HUNDREDTH:.2f}".rstrip("0").rstrip(".")
