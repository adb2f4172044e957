"""The tuning values of consolidation. Those that are compiled in stand beside their kernels."""

from dataclasses import dataclass


@dataclass(frozen=True)
class StepSizes:
    """One run of the subgradient method, whose step shrinks geometrically."""

    first: float
    last: float


@dataclass(frozen=True)
class RelaxationParams:
    """The Lagrangian relaxation: a rough run that guides the search, and a fine one for the bound."""

    rough: StepSizes = StepSizes(first=0.3, last=0.008)
    rough_share: float = 0.14  # of the whole budget
    fine: StepSizes = StepSizes(first=0.03, last=0.001)
    fine_until: float = 0.2  # the fraction of the budget at which it gives way, where the exact model can follow
    memory: float = 0.5  # the old direction's share in the new; more damps the zigzag, but turns more slowly
    most_rounds: int = 20_000  # of one run
    paths_per_iteration: int = 2000  # a round is charged one iteration, and one more for every so many paths
    promising_margin: float = 1.08  # the search keeps the paths that cost at most so many times a shipment's cheapest


@dataclass(frozen=True)
class CoolingParams:
    """One run of ruin and recreate under simulated annealing."""

    start_temperature: float = 0.15  # as a share of the mean cost of a shipment
    end_temperature: float = 0.012
    start_slack_weight: float = 0.7  # it falls by the share of the run that is done, and so ends below 0
    true_cost_from: float = 0.95  # from this share of the run on, free room counts for nothing
    most_steps_per_shipment: int = 2500  # after which a small case is better cooled anew
    steps_per_batch: int = 2000  # between looks at the clock
    steps_per_iteration: int = 5  # so many are charged as one iteration of the budget


@dataclass(frozen=True)
class ConsolidationParams:
    """Which methods are used, and how they share the budget."""

    small_shipments: int = 100  # up to so many shipments
    small_columns: int = 400  # and so many columns, the exact model needs no help
    mip_gap: float = 1e-9  # at which the exact model counts as solved
    relaxation: RelaxationParams = RelaxationParams()
    cooling: CoolingParams = CoolingParams()
    last_restart: float = 0.9  # past this fraction of the search's budget, no new cooling begins
    seed_stride: int = 100  # between one thread's coolings, so that no two threads use one seed
    # On one thread the search comes first, and leaves the budget past these fractions to the bound.
    search_until: float = 0.9
    search_until_with_mip: float = 0.75


PARAMS = ConsolidationParams()
