"""The tuning values of the milk-run planner.

Temperatures and penalties are shares of a typical route's price, and steps are counted for each bundle.
"""

from dataclasses import dataclass

from planner_gui.model.clock import HOUR, MINUTE
from planner_gui.solver.params import AnnealingParams


@dataclass(frozen=True)
class BundlingParams:
    """Which shipments of one supplier and warehouse move as one. Larger bundles search faster, but pack worse."""

    unbundled_up_to: int = 100  # shipments; in so small a case each moves alone
    max_truck_share: float = 0.34  # that a bundle may take
    min_window_share: float = 0.8  # of each member's windows, that the bundle must keep
    open_bundles: int = 4  # a part may join only so many of the latest bundles


@dataclass(frozen=True)
class CommunityParams:
    """The graph of suppliers in which communities are sought. An edge weighs the inverse of its driving time."""

    neighbours: int = 6  # each supplier is joined to so many of the nearest
    added_seconds: int = 60  # to each driving time, so that suppliers at one address do not outweigh all others


@dataclass(frozen=True)
class HubParams:
    """Which bundles may change trucks at a hub and when, and the annealing that decides whether they do."""

    max_truck_share: float = BundlingParams.max_truck_share / 2  # a larger bundle always goes direct
    max_stay: int = 10 * HOUR  # from the earliest time for changing trucks to the latest
    transfer_points: tuple[float, ...] = (0.4, 0.75)  # the times that are tried, as shares of that span
    transfer_grid: int = 30 * MINUTE  # they are rounded up to this, so that bundles change trucks together
    budget_share: float = 0.12  # for the annealing
    penalty: float = 0.005  # for going by the hub, so that a bundle does so only where it saves
    annealing: AnnealingParams = AnnealingParams(start_temperature=0.05, steps_per_load=3000)


@dataclass(frozen=True)
class PackingEffort:
    """How hard the packer tries to find a floor plan."""

    attempts: int  # for one trip
    fullest: float  # the share of a floor above which several bundles are not even tried


@dataclass(frozen=True)
class PackingEffortParams:
    """The packer can afford to try hard only where a floor holds few stacks."""

    few_stacks: int = 10  # of the mean size, on the largest floor
    with_few: PackingEffort = PackingEffort(attempts=12, fullest=1.0)  # up to that number
    with_many: PackingEffort = PackingEffort(attempts=4, fullest=0.97)  # above it


@dataclass(frozen=True)
class FleetRoundsParams:
    """The first rounds of the search, which take in the bundles that are left out and take trucks away."""

    budget_share: float = 0.4  # at most, while bundles are left out
    fewest_trucks_budget_share: float = 0.7  # in its place, where fewer trucks come first
    temperatures: tuple[float, float] = (0.03, 0.15)  # each round's annealing draws its own from this range
    first_steps: float = 30.0  # in the first round
    growth: float = 1.5  # of the steps from round to round
    max_steps: float = 2000  # in any round
    annealing_divisor: int = 3  # the annealing that opens a round takes so many times fewer steps
    unassigned_penalty_step: float = 0.003  # the rise at each step, while bundles are left out
    fleet_penalty_steps: tuple[float, ...] = (0.001, 0.004)  # the same while a truck is taken away; one is drawn


@dataclass(frozen=True)
class CostRoundsParams:
    """The later rounds of the search, which anneal for a lower cost."""

    rounds_per_bundle: int = 3  # at most, since a handful of bundles is soon exhausted
    temperatures: tuple[float, float] = (0.04, 0.15)  # each round draws its own from this range
    first_steps: float = 250  # in the first round
    growth: float = 1.3  # of the steps from round to round
    growing_rounds: int = 9  # after so many they grow no more
    max_steps: float = 1000  # in any round


@dataclass(frozen=True)
class FinishParams:
    """When the search ends, and what is done after it."""

    search_until: float = 0.99  # of the budget, where no doors are shared
    search_until_with_doors: float = 0.55  # the rest goes to the search among the doors
    door_ejections: int = 50  # so often may a route take another's door, when routes are first fitted to them
    joinable_routes: int = 40  # only so many of the shortest are tried two on one truck
    seconds: float = 0.2  # kept back for writing and checking the plan
    seconds_per_shipment: float = 0.0009  # kept back besides


BUNDLING = BundlingParams()
COMMUNITY = CommunityParams()
HUB = HubParams()
PACKING_EFFORT = PackingEffortParams()
FLEET_ROUNDS = FleetRoundsParams()
COST_ROUNDS = CostRoundsParams()
FINISH = FinishParams()
