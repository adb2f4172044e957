"""The tuning values of the shared solver. Those that are compiled in stand beside their kernels.

Temperatures, penalties and weights are shares of a typical duty's price, so that they suit any currency and any night.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class ObjectiveParams:
    """How loads, drivers and price are weighed against each other."""

    duty_over_singleton: float = 1.5  # a typical duty costs so many times the mean duty with one load
    driver_weight: float = 8  # where fewer drivers come first; enough to outweigh what one saves in price
    unassigned_factor: float = 5  # a load that is left out costs so many of the dearest drivers


@dataclass(frozen=True)
class RuinParams:
    """How much one step removes. Larger steps escape more, but are slower and are accepted less often."""

    mean_removed: int  # loads
    max_string: int  # events
    drop_rate: float = 0.0  # the chance that a string lies round a load's drop, and not round its pickup
    defer_packing_rate: float = 0.0  # the chance that a step packs floors only at its end, and only if it would stand


@dataclass(frozen=True)
class RelatednessParams:
    """Which loads count as near each other, in seconds of driving."""

    window_divisor: int = 6  # the distance between two windows' sums of eavl and larr counts so many times less
    chained_extra: int = 1800  # makes a load that could follow less near than one that runs beside
    milk_run_window_divisor: int = 8  # for the middles of a milk run's windows
    milk_run_ends_divisor: int = 4  # where one end is near, the distance of both ends still counts this little


@dataclass(frozen=True)
class SearchParams:
    """Ruin and recreate."""

    duties: RuinParams = RuinParams(mean_removed=8, max_string=8)
    milk_runs: RuinParams = RuinParams(mean_removed=10, max_string=10, drop_rate=0.5)
    # From both sides most floors fit that have the area, so to pack them can wait. Small steps fail less often.
    side_loaded_milk_runs: RuinParams = RuinParams(
        mean_removed=6, max_string=10, drop_rate=0.5, defer_packing_rate=0.995
    )
    relatedness: RelatednessParams = RelatednessParams()
    end_temperature: float = 0.002  # of every annealing
    unassigned_factor: float = 100  # times the objective's penalty, so that annealing never gives a load up
    start_penalty: float = 0.3  # of an unassigned load while penalties rise; low, so that loads can change places
    penalty_temperature: float = 0.02  # meanwhile
    penalty_step: float = 0.001  # the usual rise at each step; a quicker one forces loads in sooner, and worse


@dataclass(frozen=True)
class AnnealingParams:
    """One run of ruin and recreate under simulated annealing."""

    start_temperature: float
    steps_per_load: float


@dataclass(frozen=True)
class RoundsParams:
    """The method `search`: rounds of annealing and fleet minimisation, and then the price."""

    fleet_share: float = 0.8  # of the budget, before it turns to the price
    temperatures: tuple[float, float] = (0.03, 0.12)  # each round draws its own from this range
    first_steps_per_load: float = 20.0
    growth: float = 1.4  # of the steps from round to round
    max_steps_per_load: float = 600
    price_steps_per_load: float = 200


@dataclass(frozen=True)
class ReduceCostParams:
    """One try for a lower price: by annealing, or by planning a neighbourhood again from nothing."""

    temperatures: tuple[float, float] = (0.04, 0.14)  # of annealing
    always_anneal_from: int = 800  # loads; a smaller night anneals the same solution again in proportion
    restarted_loads: int = 45
    restart_steps: float = 2500  # the unit of the next two
    restart_fleet_factor: float = 5  # for getting back to the best number of drivers
    restart_annealing_factor: float = 1.3
    min_loads: int = 40  # a smaller night takes fewer steps
    penalty_steps: tuple[float, ...] = (0.001, 0.01)  # one is drawn
    restart_temperature: float = 0.05


@dataclass(frozen=True)
class CurveParams:
    """Tracing the curve of price against drivers, by annealing under other weights for a driver."""

    weights_for_more_drivers: tuple[float, ...] = (0.25, 0.1, 0.0)
    weights_for_fewer_drivers: tuple[float, ...] = (0.25, 1.0, 8.0)
    budget_share: float = 0.5  # of what is left, for each weight
    annealing: AnnealingParams = AnnealingParams(start_temperature=0.02, steps_per_load=25)


@dataclass(frozen=True)
class NeighbourhoodParams:
    """Which routes are near a load."""

    max_time_weight: float = 0.5  # the distance between windows counts by a weight that is drawn up to this
    noise: tuple[float, float] = (0.85, 1.15)  # each route's distance is multiplied by a number from this range
    seed_extra_visits: float = 0.5  # keeps the centre of one region from being the next one's too


@dataclass(frozen=True)
class PoolParams:
    """The pool of routes."""

    max_columns: int = 1 << 18
    events_per_column: int = 12  # room on average
    purge_above: float = 0.9  # when it is this full, the worse half goes
    shortlist_factor: int = 20  # so many times the routes that are wanted get sorted


OBJECTIVE = ObjectiveParams()
SEARCH = SearchParams()
ROUNDS = RoundsParams()
REDUCE_COST = ReduceCostParams()
CURVE = CurveParams()
NEIGHBOURHOOD = NeighbourhoodParams()
POOL = PoolParams()
