"""What can be asked of the planner. Importing this needs no compiled code."""

import math
from collections.abc import Collection
from dataclasses import dataclass

from planner_gui.model.network import Settings
from planner_gui.model.wording import counted

METHODS = {
    "best": "Best: all the methods together",
    "columns": "Columns: picks the best mix from very many possible days",
    "search": "Search: moves loads between drivers, again and again",
    "clusters": "Clusters: groups loads that ride together, then builds days around the groups",
}
OBJECTIVES = {"drivers": "Fewest drivers, then the lowest price", "cost": "Lowest price"}
_DRIVER = "driver"  # the actor of a night of loads; any other carries orders
COMPILING = "Compiling the planner (once only, about a minute)"
CHECKING = "Checking the plan"
CUT_SHORT = "The run ended before a first plan was complete. This is as far as it got: allow more time."
NO_TURN = "The run ended before its turn. Allow more time."


@dataclass(frozen=True, slots=True)
class Options:
    """What the user asks of one run. Raises ValueError if a value makes no sense."""

    method: str = "best"  # one of METHODS
    objective: str = "drivers"  # one of OBJECTIVES
    seconds: float = 30.0
    seed: int = 0
    threads: int | None = None  # None for all cores
    iterations: int | None = None  # a fixed amount of work, in place of `seconds`
    relays: bool = False
    max_changes: int | None = None  # of the days of the schedule that the run starts from
    freeze: int | None = None  # what has begun before this time stays

    def __post_init__(self) -> None:
        _require_one_of("method", self.method, METHODS)
        _require_one_of("objective", self.objective, OBJECTIVES)
        _require_positive("seconds", self.seconds)
        _require_positive("threads", self.threads)
        _require_positive("iterations", self.iterations)
        if self.max_changes is not None and self.max_changes < 0:
            raise ValueError("The number of changes cannot be negative.")

    @property
    def fewest_drivers(self) -> bool:
        """Whether fewer drivers come before a lower price."""
        return self.objective == "drivers"


def _require_one_of(name: str, value: str, known: Collection[str]) -> None:
    if value not in known:
        raise ValueError(f'The {name} "{value}" is none of {", ".join(known)}.')


def _require_positive(name: str, value: float | None) -> None:
    if value is not None and not 0 < value < math.inf:
        raise ValueError(f"The number of {name} must be above 0.")


@dataclass(frozen=True, slots=True)
class Progress:
    """What a run is doing. `drivers`, `cost` and `unplanned` describe the best plan so far, if there is one."""

    stage: str
    share: float  # of the time or the iterations, from 0 to 1
    seconds: float
    drivers: int | None = None
    cost: float | None = None
    unplanned: int | None = None
    bound: int | None = None  # on `drivers`, proven
    actor: str = _DRIVER  # what `drivers` counts
    least_cost: float | None = None  # a bound on `cost`, proven


def best_so_far(progress: Progress, settings: Settings) -> str:
    """The best plan's figures in one line. Empty if there is no plan yet."""
    if progress.drivers is None:
        return ""
    parts = [counted(progress.drivers, progress.actor), settings.money(progress.cost or 0.0)]
    if progress.unplanned:
        freight = "load" if progress.actor == _DRIVER else "order"
        parts.append(f"{counted(progress.unplanned, freight)} left out")
    elif progress.least_cost is not None:
        parts.append(f"at least {settings.money(progress.least_cost)}")
    elif progress.bound is not None:
        parts.append(f"at least {progress.bound:,} needed")
    return ", ".join(parts)
