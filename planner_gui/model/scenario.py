"""A scenario is a named set of amendments on top of the data, and the plan that was made for it."""

from dataclasses import dataclass
from typing import NamedTuple

from planner_gui.model.schedule import Schedule

BASELINE = "No change"


class Amendment(NamedTuple):
    """One row of Scenarios. `amending.KINDS` says which fields each change reads. Times are seconds."""

    change: str
    item: str | None = None
    value: float | None = None
    origin: str | None = None
    destination: str | None = None
    eavl: int | None = None
    larr: int | None = None
    trailer: str | None = None


@dataclass(frozen=True, slots=True)
class Scenario:
    """The scenarios of one `sweep` differ only in the value of their last amendment."""

    name: str
    amendments: tuple[Amendment, ...] = ()
    sweep: str | None = None
    plan: Schedule | None = None


def free_name(wanted: str, scenarios: tuple[Scenario, ...]) -> str:
    taken = {scenario.name.casefold() for scenario in scenarios}
    names = (wanted, *(f"{wanted} ({number})" for number in range(2, len(taken) + 3)))
    return next(name for name in names if name.casefold() not in taken)


def with_scenarios(scenarios: tuple[Scenario, ...], *new: Scenario) -> tuple[Scenario, ...]:
    """Each takes the place of the one with its name, or comes last."""
    return tuple({scenario.name: scenario for scenario in (*scenarios, *new)}.values())
