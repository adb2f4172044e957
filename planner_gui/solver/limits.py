"""Refuses a case that is too large to plan. Importing this needs no compiled code."""

from collections.abc import Mapping

from planner_gui.model.problems import InputError, Problem


def too_many(count: int, things: str, most: int) -> str:
    return f"There are {count:,} {things}, and the planner takes at most {most:,}. Plan the network in parts."


def require_at_most(limits: Mapping[str, tuple[int, int]]) -> None:
    """For each kind of thing, how many there are and how many there may be. Raises InputError."""
    causes = [too_many(count, things, most) for things, (count, most) in limits.items() if count > most]
    if causes:
        raise InputError(map(Problem, causes))
