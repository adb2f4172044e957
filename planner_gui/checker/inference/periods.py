"""Sets of time, as periods in order that do not touch."""

from collections.abc import Iterable, Sequence

from planner_gui.model.hours import Period


def length_of(periods: Iterable[Period]) -> int:
    return sum(end - start for start, end in periods)


def without(periods: Sequence[Period], gone: Iterable[Period]) -> list[Period]:
    """A period of no length still cuts the one that it lies in."""
    result = list(periods)
    for first, last in gone:
        parts = (part for start, end in result for part in ((start, min(end, first)), (max(start, last), end)))
        result = [(start, end) for start, end in parts if start < end]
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
    mirrored = [(-end, -start) for start, end in reversed(periods)]
    return [(-end, -start) for start, end in reversed(earliest(mirrored, length))]
