"""The tuning values of replanning.

Shares are of the budget. Temperatures, penalties and weights are shares of a typical duty's price.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class DisruptionParams:
    """The search for a better plan that changes few days. A change weight is charged for each day that is given up."""

    until: float = 0.99  # the share at which all of it ends
    insertion_change_weight: float = 0.15  # while loads that have no route are inserted
    undo_chances: tuple[float, ...] = (0.0, 0.25, 0.5, 1.0)  # of each change at the start of a round; one is drawn

    fleet_starts_by: float = 0.9  # the share after which a round no longer tries to remove drivers
    fleet_attempts: int = 12  # in one round
    lightest_bias: int = 2  # the higher this power, the more often the route to remove is among the lightest
    fleet_changes: tuple[int, int] = (2, 6)  # one attempt may change a number of days from this range, less its end
    fleet_change_weight: float = 0.2
    fleet_steps: int = 300  # of one attempt
    fleet_penalty_step: float = 0.02

    annealing_change_weights: tuple[float, ...] = (0.02, 0.1, 0.5)  # each round draws one
    temperatures: tuple[float, float] = (0.02, 0.15)  # each round draws its own from this range
    steps_per_load: int = 100
    max_steps: int = 3000


@dataclass(frozen=True)
class RecombinationParams:
    """The integer program that picks, now and then, among the routes which that search has found."""

    max_candidates: int = 1200  # routes, the latest found
    budget_share: float = 0.1  # for one solve
    interval: float = 0.15  # the share before the first solve, and between two
    due_by: float = 0.92  # a solve is not put off beyond this share, so that one comes near the end
    min_interval: float = 0.03  # even there
    starts_by: float = 0.97  # the share after which none begins


DISRUPTION = DisruptionParams()
RECOMBINATION = RecombinationParams()
