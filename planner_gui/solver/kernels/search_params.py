"""The tuning values that are compiled into ruin and recreate. Those that differ between runs are in `solver.params`."""

from typing import NamedTuple


class StepParams(NamedTuple):
    """One step of ruin and recreate."""

    num_related: int = 80  # the loads around the seed that a ruin may reach
    mean_retried: int = 6  # unassigned loads that get another try; more slow each step down
    unassigned_seed_rate: float = 0.5  # how often the ruin centres on one of those, to make room for it
    min_removed: int = 2  # loads
    route_rate: float = 0.7  # the chance that a related load's route loses a string; less reaches further away
    blink_rate: float = 0.02  # the chance that an insertion overlooks a route, so that it is not always greedy

    # The order of insertion is drawn by these shares, added up; the rest of the time it is random.
    longest_first_below: float = 0.3
    tightest_first_below: float = 0.45
    most_penalised_first_below: float = 0.7
    least_noise_factor: float = 0.5  # each load's sort key is multiplied by this plus a uniform number

    min_improvement: float = 1e-4  # of the value, for a solution to become the best


PARAMS = StepParams()
