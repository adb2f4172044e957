"""Sets of time, as periods in order that do not touch."""

from collections.abc import Iterable, Sequence

from planner_gui.model.hours import Period


def length_of(periods: Iterable[Period]) -> int:
    return sum(end - start for start, end in periods)


def without(periods: Sequence[Period], gone: Iterable[Period]) -> list[Period]:
    """The periods less the time that is `gone`. A gone period of no length still cuts the one that it lies in."""
    result = list(periods)
    for gone_start, gone_end in gone:
        remaining = []
        for start, end in result:
            if start < end and start < gone_start:
                remaining.append((start, min(end, gone_start)))
            if start < end and gone_end < end:
                remaining.append((max(start, gone_end), end))
        result = remaining
    return result


def earliest(periods: Sequence[Period], length: int) -> list[Period]:
    """The first `length` seconds of them, or as many as there are."""
    taken = []
    for start, end in periods:
        if length > 0:
            taken.append((start, min(end, start + length)))
            length -= end - start
    return taken


def latest(periods: Sequence[Period], length: int) -> list[Period]:
    """The last `length` seconds of them, or as many as there are."""
    return _mirrored(earliest(_mirrored(periods), length))


def _mirrored(periods: Sequence[Period]) -> list[Period]:
    return [(-end, -start) for start, end in reversed(periods)]
