"""The tuning values of column generation.

Reduced costs and gains are in drivers: shares of `Objective.driver_value`. Work is in iterations of the budget.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class MasterParams:
    """The restricted master."""

    extra_driver_penalty: float = 8  # typical duties' prices, for each driver above a cap on the fleet
    columns_per_load: int = 5  # that a purge keeps, for each open load; fewer solve sooner, but come back more often
    extra_columns: int = 200  # and besides
    purge_above: float = 1.5  # times that many
    seconds_between_looks: float = 0.25  # at Stop, while it is solved
    max_attempts: int = 400  # of that length
    work_divisor: float = 500  # a solve is charged the square of the open loads over this,
    least_work: float = 5  # and this


@dataclass(frozen=True)
class StoppingParams:
    """When column generation has converged: once `patience` rounds together gain less than `min_gain`."""

    min_gain: float
    patience: int


@dataclass(frozen=True)
class GenerationParams:
    """A degenerate master only seems to have converged, so it gets more patience while pricing finds good routes."""

    promising_gain: float = 0.25  # of one route
    extra_patience: int = 15


@dataclass(frozen=True)
class LabellingEffort:
    """How hard one round of pricing labels."""

    work_per_load: float  # for each open load
    tolerance: float = 0.03  # a label that gains less than this over another is dropped


@dataclass(frozen=True)
class PricingParams:
    """Heuristic pricing."""

    pool_margin: float = 0.1  # a route with a reduced cost below this goes into the pool, for later duals
    min_gain: float = 1e-5  # of a route that enters the master
    columns_per_round: int = 20  # and one for every two open loads
    columns_per_load: int = 3  # the most in one round that share a load, so that they differ
    pool_work_divisor: float = 5000  # routes of the pool whose reduced costs take one iteration

    varied_routes: int = 4  # of the solution, whose neighbours are searched in one round,
    varied_per_load: float = 0.09  # and so many more for each open load
    varied_work_divisor: float = 15  # each is charged the open loads over this
    min_primal: float = 1e-3  # of a route that is varied
    max_neighbours: int = 8000

    min_dual: float = 1e-3  # labelling ignores loads that are worth less
    interval_width: int = 3600  # seconds; each run draws its start from one such interval
    max_labels: int = 1 << 17
    routes_per_run: int = 200
    # An interval is drawn in proportion to least_odds + exp(sharpness * gain), with the gain that it gave last.
    least_odds: float = 0.03
    sharpness: float = 10
    gain_range: tuple[float, float] = (-1, 0.03)  # a gain outside counts as this


@dataclass(frozen=True)
class DivingParams:
    """One dive."""

    sure_primal: float = 0.99  # a route with this value is always fixed
    min_primal: float = 0.3  # and one below this only if nothing else is
    speed_up: float = 2.5  # the steps to come are expected to be so much quicker than the last, as the problem shrinks
    max_step_shares: float = 4  # pricing after one step may use so many drivers' shares of what is left of the budget
    stopping: StoppingParams = StoppingParams(min_gain=0.02, patience=1)


@dataclass(frozen=True)
class RootParams:
    """The root, and the dives and recombinations that start from it."""

    root_labelling: LabellingEffort = LabellingEffort(work_per_load=0.15)
    root_stopping: StoppingParams = StoppingParams(min_gain=0.06, patience=6)
    dive_labelling: LabellingEffort = LabellingEffort(work_per_load=0.03)
    resolve_share: float = 0.3  # of the budget of a dive that keeps routes, for pricing before it fixes any
    resolve_stopping: StoppingParams = StoppingParams(min_gain=0.03, patience=2)
    keeping_noise: float = 0.3  # on the reduced costs by which routes are kept
    priority_weight: float = 10  # how strongly loads that ended up on poor routes are fixed first
    priority_noise: tuple[float, float] = (0.5, 1.5)
    priority_decay: float = 0.8  # of what earlier dives found

    # What the integer program of a recombination chooses from, for each freed load.
    pool_columns_per_load: int = 6
    seen_columns_per_load: int = 15
    max_reduced_cost: float = 0.3  # in typical duties' prices
    max_columns_with_a_load: int = 60


@dataclass(frozen=True)
class ProposalParams:
    """The column generation that proposes duals to the proof."""

    # The objective, in typical duties' prices: a driver weighs so much that the price only breaks ties.
    price_unit: float = 10
    driver_weight: float = 2000
    unassigned_penalty: float = 20_000

    budget_share: float = 0.2  # of the bound's
    later_budget_share: float = 0.1  # of what is left, before each further proof
    first_share: float = 0.4  # of that, for pricing at vertices
    first_labelling: LabellingEffort = LabellingEffort(work_per_load=0.3)
    first_stopping: StoppingParams = StoppingParams(min_gain=0.03, patience=4)
    pool_columns_per_load: int = 5  # near-tight routes that join, so that the interior duals respect them
    max_reduced_cost: float = 0.05
    max_columns_with_a_load: int = 100
    interior_labelling: LabellingEffort = LabellingEffort(work_per_load=2.0, tolerance=0.01)
    interior_rounds: int = 4
    interior_work_divisor: float = 40  # a solve is charged the square of the loads over this

    max_proofs: int = 3
    least_loss: float = 0.45  # drivers; about what a proof loses at best, so with less to gain there is no further one
    repeat_share: float = 0.8  # a further proof is expected to take this share of the last one's work


@dataclass(frozen=True)
class ProofParams:
    """The proof. None of these can make it wrong, only weaker or slower."""

    tolerance: float = 1e-3  # a duty may be violated by this much; the duals are scaled down for it at the end
    narrow_width: int = 2400  # seconds of the first intervals
    wide_width: int = 4800  # in their place, where there is not twice the time that those need
    min_width: int = 38  # an interval is halved down to this
    sample_size: int = 20  # intervals on which the work is estimated
    overrun: float = 0.1  # of the whole budget, for a proof that is nearly done
    # An interval is halved if it is violated by more than this, by the runs that there is time for on each.
    runs_an_interval: tuple[float, ...] = (1.0, 1.2, 1.5, 2.0)
    violations_worth_a_split: tuple[float, ...] = (0.3, 0.06, 0.02, 0.003)
    max_critical_loads: int = 100  # besides yard work
    first_labels: int = 1 << 15
    label_growth: int = 4  # where they overflow
    max_labels: int = 1 << 22
    max_bound_rows: int = 1 << 19
    routes_per_run: int = 60  # the most violated, whose duals are lowered together
    routes_reported: int = 20  # of those, for the next proposal,
    max_reported_width: int = 152  # if their interval is at most this wide, so that they are nearly feasible
    lower_above: float = 0.9  # tolerances: a duty that is violated by more
    lower_to: float = 0.8  # has its duals lowered to this


MASTER = MasterParams()
GENERATION = GenerationParams()
PRICING = PricingParams()
DIVING = DivingParams()
ROOT = RootParams()
PROPOSAL = ProposalParams()
PROOF = ProofParams()
