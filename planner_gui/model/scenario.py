"""A scenario is a named set of amendments on top of the data, and the plan that was made for it."""

from dataclasses import dataclass
from typing import NamedTuple

from planner_gui.model.schedule import Schedule

BASELINE = "No change"


class Amendment(NamedTuple):
    """One row of Scenarios. `amendment_kinds.KINDS` says which fields each change reads. Times are seconds."""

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
    """A named set of amendments. The scenarios of one `sweep` differ only in the value of their last amendment."""

    name: str
    amendments: tuple[Amendment, ...] = ()
    sweep: str | None = None
    plan: Schedule | None = None


def free_name(wanted: str, scenarios: tuple[Scenario, ...]) -> str:
    """The name that is wanted or, if a scenario has it in any case, that name with the lowest free number."""
    taken = {scenario.name.casefold() for scenario in scenarios}
    name = wanted
    number = 1
    while name.casefold() in taken:
        number += 1
        name = f"{wanted} ({number})"
    return name


def with_scenarios(scenarios: tuple[Scenario, ...], *new: Scenario) -> tuple[Scenario, ...]:
    """Each new scenario takes the place of the one with its name, or comes last."""
    by_name = {scenario.name: scenario for scenario in (*scenarios, *new)}
    return tuple(by_name.values())
