"""The tuning values of the shuttle planner. An `until` is a fraction of the whole budget, and so is a `share`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class TourMasterParams:
    """The restricted master, and the integer program over its columns."""

    # The penalty for leaving cargo, in trips along the dearest road.
    shortfall_trips: float = 40  # for the least volume that a rig holds or a lane asks for
    max_shortfall_trips: float = 4000  # for what the smallest rig holds, so that a tiny order cannot make it huge
    max_divisors: int = 5  # sizes of trip by which one lane's row is rounded; more are tighter, and slower
    integer_gap: float = 1e-7  # at which the integer program stops


@dataclass(frozen=True)
class TourGenerationParams:
    """Column generation."""

    tours_per_rig: int = 4  # that one pricing looks for
    max_labels: int = 1 << 16  # for one rig; if they run out, that pricing proves no bound
    min_improvement: float = 1e-4  # a reduced cost must be this far below 0
    unsmoothed_every: int = 5  # rounds, after which the master's own duals are priced as well
    stall_rounds: int = 4  # over which the fall of the master's value is measured


@dataclass(frozen=True)
class DiveParams:
    """Diving. Column generation stops where its last rounds lower the value by less than a tolerance, as a fraction."""

    root_budget_divisor: int = 3  # the root has one part in so many of the dive's budget
    root_tolerance: float = 3e-4
    tolerance: float = 2e-3  # once tours are fixed
    carried_per_lane: int = 8  # columns that go on to the next step's master
    candidates_per_lane: int = 2  # columns of each step that the integer program may choose from
    nearly_one: float = 0.99  # a tour with a primal value above this is always fixed
    rounding_slack: float = 0.01  # a primal value this near below a whole number counts as that number


@dataclass(frozen=True)
class EnumerationParams:
    """When a case is small enough for all its tours to be listed."""

    max_lanes: int = 12
    max_tours: int = 4000  # the listing is given up at so many
    max_trips: int = 41  # loaded, in one tour


@dataclass(frozen=True)
class FirstPlanParams:
    """The first plan: choosing the tours, and fitting them to the doors."""

    dive_until: float = 0.4
    dive_steps: int = 25
    integer_share: float = 0.05  # for the integer program over the dive's candidates
    enumerated_integer_share: float = 0.5  # and over all tours, where it can prove its choice best
    max_door_rounds: int = 30
    doors_until: float = 0.9
    ejections_per_tour: int = 3
    slack_offset: int = 600  # seconds added to each tour's slack, so that the noise reorders the tightest too
    slack_noise: tuple[float, float] = (0.5, 1.5)  # each tour's slack is multiplied by a number from this range
    redive_share: float = 0.03  # for replacing the tours that found no door
    redive_steps: int = 6


@dataclass(frozen=True)
class ImprovementParams:
    """Planning a neighbourhood again. Work is counted in the budget's iterations."""

    single_thread_until: float = 0.75  # on one thread, the rest is left for the bound
    freed_tours: tuple[int, int] = (6, 28)  # their number is drawn from this range, without its end
    distance_offset: float = 1800.0  # seconds added to each distance, so that the noise reorders the nearest too
    distance_noise: tuple[float, float] = (0.5, 1.5)  # each tour's distance is multiplied by a number from this range
    step_work: int = 50  # charged for each try, besides its column generation
    dive_work: int = 20_000
    dive_steps: int = 8
    integer_work: int = 8000
    ejections: int = 60
    max_failures: int = 20  # tries in a row that find nothing, before a thread gives up
    max_failures_per_tour: int = 10  # and so many more for each tour of the best plan
    wait_seconds: float = 0.05  # between looks at whether there is anything to improve yet


@dataclass(frozen=True)
class BoundParams:
    """The lower bound."""

    until: float = 0.9  # where it has a thread of its own
    tolerance: float = 2e-4  # it stops this near to the value of the master, as a fraction of that
    proven_within: float = 1e-4  # a plan that costs no more than this above the bound is optimal


MASTER = TourMasterParams()
GENERATION = TourGenerationParams()
DIVE = DiveParams()
ENUMERATION = EnumerationParams()
FIRST_PLAN = FirstPlanParams()
IMPROVEMENT = ImprovementParams()
BOUND = BoundParams()
