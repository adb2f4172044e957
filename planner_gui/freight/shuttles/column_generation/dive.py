"""Diving: fixes the tours that the master is surest of, generates columns for the cargo that is left, and so on."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from planner_gui.freight.shuttles.column_generation.generation import generate_columns
from planner_gui.freight.shuttles.column_generation.master import TourMaster
from planner_gui.freight.shuttles.fleet import Tour
from planner_gui.freight.shuttles.params import DIVE
from planner_gui.freight.shuttles.search import ShuttleSearch
from planner_gui.freight.shuttles.timing import TourOccupancy, time_tour
from planner_gui.model.time_limit import require_time

_IN_SOLUTION = 1e-6  # a primal value below this is 0


class DivedTours(NamedTuple):
    """What a dive has found."""

    fixed: list[Tour]  # its solution, without the tours that were kept
    candidates: list[Tour]  # the most promising columns of every step, for the integer program


def dive(
    search: ShuttleSearch,
    kept: Sequence[Tour],
    occupancy: TourOccupancy,
    known: Iterable[Tour],
    until: float,
    num_steps: int,
) -> DivedTours:
    """Chooses tours for what the kept ones leave, in about so many steps. The `known` tours are its first columns.

    Each tour fits the doors that the occupancy leaves, but the new ones may be in each other's way.
    """
    budget = search.budget
    fixed: list[Tour] = []
    candidates: dict[Tour, None] = {}  # a set in order
    columns = [tour for tour in known if time_tour(occupancy.fleet, tour, occupancy.blocked)]
    steps_left = num_steps
    while master := search.master_for([*kept, *fixed], occupancy):
        require_time()
        master.add(tour for tour in columns if master.can_use(tour))
        divisor = max(1, steps_left) if fixed else DIVE.root_budget_divisor
        share = (until - budget.fraction_used) / divisor
        tolerance = DIVE.tolerance if fixed else DIVE.root_tolerance
        generate_columns(master, budget, budget.fraction_used + share, tolerance)

        num_lanes = len(master.lanes)
        columns = master.most_promising(DIVE.carried_per_lane * num_lanes)
        candidates |= dict.fromkeys(columns[: DIVE.candidates_per_lane * num_lanes])

        surest = _surest_tours(master, wanted=math.ceil(master.primal.sum() / max(1, steps_left)))
        if not surest:
            break
        fixed += search.numbered(surest)
        steps_left -= 1
        if budget.is_over(until):
            steps_left = min(steps_left, 1)
    return DivedTours(fixed, list(candidates))


def _surest_tours(master: TourMaster, wanted: int) -> list[Tour]:
    """The tours to fix, each as often as it is driven, as far as there are vehicles.

    They are all whose primal value is about 1 or more, and then the next highest until there are as many as wanted.
    """
    fleet = master.fleet
    free_vehicles = list(master.remainder.free_vehicles)
    surest: list[Tour] = []
    served_lanes: set[int] = set()
    for index in np.argsort(-master.primal, kind="stable"):
        tour = master.tours[index]
        value = master.primal[index]
        if value < _IN_SOLUTION or (value < DIVE.nearly_one and len(surest) >= wanted):
            break
        if value <= DIVE.nearly_one and not served_lanes.isdisjoint(tour.lanes):
            continue  # to round up two tours on one lane could serve it twice
        num_rigs = max(1, int(value + DIVE.rounding_slack))
        for _ in range(min(num_rigs, fleet.max_rigs(tour.rig, free_vehicles))):
            surest.append(tour)
            served_lanes.update(tour.lanes)
            for kind in fleet.kinds_of[tour.rig]:
                free_vehicles[kind] -= 1
    return surest
