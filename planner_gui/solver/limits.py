"""Refuses a case that is too large to plan. Importing this needs no compiled code."""

from collections.abc import Mapping

from planner_gui.model.problems import InputError, Problem


def too_many(count: int, things: str, most: int) -> str:
    """The message that refuses a case."""
    return f"There are {count:,} {things}, and the planner takes at most {most:,}. Plan the network in parts."


def require_at_most(limits: Mapping[str, tuple[int, int]]) -> None:
    """Raises InputError if a count is over its limit. `limits` has the count and the limit for each kind of thing."""
    problems = [Problem(too_many(count, things, most)) for things, (count, most) in limits.items() if count > most]
    if problems:
        raise InputError(problems)
