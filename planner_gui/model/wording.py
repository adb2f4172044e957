"""Sentences whose times are put into words only when shown, so that they follow the reader's time style."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from planner_gui.model.clock import TimeStyle

_MOST_DIGITS = 18  # an ID with more sorts as text


class At(int):
    """A moment, in seconds."""


class Span(int):
    """A length of time, in seconds."""


def put(value: object, style: TimeStyle) -> str:
    """One value of a sentence, in words."""
    if isinstance(value, At):
        return style.moment(value)
    if isinstance(value, Span):
        return style.length(value)
    if isinstance(value, Sentence):
        return value.text(style)
    return "" if value is None else str(value)


class Sentence(NamedTuple):
    """A template with a `{}` for each value. A value may be a moment, a length of time or another sentence."""

    template: str
    values: tuple[object, ...]

    def text(self, style: TimeStyle = TimeStyle.CLOCK) -> str:
        words = [put(value, style) for value in self.values]
        return self.template.format(*words)


def say(template: str, *values: object) -> Sentence:
    """Users' text belongs in `values`, never in the template."""
    return Sentence(template, values)


def counted(number: int, noun: str) -> str:
    """`1 door`, `1,200 doors`."""
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def natural_order(identifier: str) -> tuple[int, int, str]:
    """Sort key that puts driver 9 before driver 10, and numbers before other names."""
    if identifier.isdecimal() and len(identifier) <= _MOST_DIGITS:
        return 0, int(identifier), ""
    return 1, 0, identifier


def listed(names: Sequence[str]) -> str:
    """`17`, `17 and 203`, `17, 40 and 203`."""
    if not names:
        return ""
    others = ", ".join(names[:-1])
    last = names[-1]
    return f"{others} and {last}" if others and last else others or last or ""


def some_listed(names: Sequence[str], most: int) -> str:
    """`17, 40 and 5 more`."""
    more = len(names) - most
    if more <= 0:
        return listed(names)
    return listed([*names[:most], f"{more:,} more"])


def row_ranges(rows: Iterable[int]) -> str:
    """`row 7`, `rows 7 to 9, 12`."""
    numbers = sorted(set(rows))
    ranges: list[tuple[int, int]] = []  # the first row and the last
    for number in numbers:
        first = number
        if ranges and ranges[-1][1] == number - 1:
            first, _ = ranges.pop()
        ranges.append((first, number))
    words = [str(first) if first == last else f"{first} to {last}" for first, last in ranges]
    noun = "row" if len(numbers) == 1 else "rows"
    return f"{noun} {', '.join(words)}"
