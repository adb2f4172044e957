"""The tuning values of the cluster method. Work is in iterations of the budget."""

from dataclasses import dataclass

from planner_gui.planning.column_generation.params import StoppingParams


@dataclass(frozen=True)
class GrowthParams:
    """Growing clusters, and choosing among them."""

    children: tuple[int, ...] = (8, 3, 2, 2)  # kept at each depth, so clusters have up to five loads
    max_followed: int = 4  # of those children, that are grown further
    kept_per_size: int = 6  # for each first load
    work_per_load: float = 30
    largest_sizes: tuple[int, ...] = (5, 2, 3, 2, 4, 3)  # of each partition: big ones are efficient, small fit anywhere
    budget_divisor: int = 3  # one partition may use this part of what is left
    shortlist_per_load: float = 1.5  # clusters that the relaxation hands to the integer program
    gap: float = 0.01


@dataclass(frozen=True)
class BuildingParams:
    """Building duties around the clusters."""

    # The shares of the method's budget by which each stage has ended.
    grown_by: float = 0.15
    chosen_by: float = 0.35
    generated_by: float = 0.6
    dived_by: float = 0.85
    mip_starts_by: float = 0.9
    mip_ends_by: float = 0.95
    mip_work: float = 30_000  # at most

    routes_per_round: int = 300
    second_depot_rate: float = 0.25  # how often a route begins at its cluster's second best depot
    work_divisor: float = 400  # each route is charged the clusters of any worth over this
    max_singleton_factor: float = 1.2  # the master starts with the duties of one load up to this times the cheapest
    stopping: StoppingParams = StoppingParams(min_gain=0.03, patience=6)
    mip_columns_per_load: int = 2
    mip_extra_columns: int = 200


GROWTH = GrowthParams()
BUILDING = BuildingParams()
