"""The tuning values of fitting a solution to the doors."""

from dataclasses import dataclass


@dataclass(frozen=True)
class DockRepairParams:
    """Work is in iterations of the budget."""

    order_noise: tuple[float, float] = (0.7, 1.3)  # on the lengths by which routes choose their doors
    tied_ejections: int = 20  # more, for the routes that no other can replace
    work_per_route: float = 10  # of timing it among the others
    work_per_region: float = 100  # of setting one up, besides 1 for each load

    largest_whole: int = 450  # loads; a larger night is searched in regions
    region_size: int = 300
    max_unassigned: int = 40  # that one round takes on
    unassigned_centre_rate: float = 0.5  # how often a region lies around one of those

    first_steps_per_load: float = 8.0  # of annealing
    growth: float = 1.4  # of those from round to round
    max_steps_per_load: float = 100
    max_steps_per_load_in_regions: float = 12
    temperatures: tuple[float, float] = (0.02, 0.08)  # each round draws its own from this range
    fleet_steps_factor: float = 15  # fleet minimisation gets so many times the steps
    penalty_step: float = 0.003
    fleet_starts_by: float = 0.85  # shares of the budget
    fleet_ends_by: float = 0.93


DOCK_REPAIR = DockRepairParams()
