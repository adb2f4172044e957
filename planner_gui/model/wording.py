"""Sentences whose times are put into words only when shown, so that they follow the reader's time style."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from planner_gui.model.clock import TimeStyle


class At(int):
    """A moment, in seconds."""


class Span(int):
    """A length of time, in seconds."""


def put(value: object, style: TimeStyle) -> str:
    if isinstance(value, At):
        return style.moment(value)
    if isinstance(value, Span):
        return style.length(value)
    if isinstance(value, Sentence):
        return value.text(style)
    return "" if value is None else str(value)


class Sentence(NamedTuple):
    template: str
    values: tuple[object, ...]

    def text(self, style: TimeStyle = TimeStyle.CLOCK) -> str:
        return self.template.format(*(put(value, style) for value in self.values))


def say(template: str, *values: object) -> Sentence:
    """Users' text belongs in `values`, never in the template."""
    return Sentence(template, values)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def natural_order(identifier: str) -> tuple[int, int, str]:
    """Sort key that puts driver 9 before driver 10."""
    return (0, int(identifier), "") if identifier.isdecimal() and len(identifier) < 19 else (1, 0, identifier)


def listed(names: Sequence[str]) -> str:
    """`17`, `17 and 203`, `17, 40 and 203`."""
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def some_listed(names: Sequence[str], most: int) -> str:
    """`17, 40 and 5 more`."""
    more = len(names) - most
    return listed([*names[:most], f"{more:,} more"] if more > 0 else names)


def row_ranges(rows: Iterable[int]) -> str:
    """`row 7`, `rows 7 to 9, 12`."""
    numbers = sorted(set(rows))
    ranges: list[list[int]] = []
    for number in numbers:
        if ranges and ranges[-1][-1] == number - 1:
            ranges[-1][1:] = [number]
        else:
            ranges.append([number])
    return ("row " if len(numbers) == 1 else "rows ") + ", ".join(" to ".join(map(str, each)) for each in ranges)
