"""Lists every tour of a small case, so that the integer program can prove its choice the best."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice

import numpy as np

from planner_gui.duties.duty import Blocked
from planner_gui.freight.shuttles.fleet import ShuttleFleet, Tour
from planner_gui.freight.shuttles.kernels.pricing import LEAST, LOADED
from planner_gui.freight.shuttles.loading import cargo_left
from planner_gui.freight.shuttles.params import ENUMERATION
from planner_gui.freight.shuttles.timing import time_tour

_SAME_WAY = 1e-7  # a chain of ways that saves no more than this is no better


def all_tours(fleet: ShuttleFleet, blocked: Mapping[str, Blocked]) -> list[Tour] | None:
    """Every tour that is home in time and has cargo for each trip, up to `max_trips`. None if there are too many."""
    if len(fleet.lanes) > ENUMERATION.max_lanes:
        return None
    idle = [Tour(number, (), 0) for number, rig in enumerate(fleet.rigs) if rig.volume]
    every_tour = chain.from_iterable(_extensions(fleet, tour, blocked) for tour in idle)
    tours = list(islice(every_tour, ENUMERATION.max_tours))
    return tours if len(tours) < ENUMERATION.max_tours else None


def _extensions(fleet: ShuttleFleet, tour: Tour, blocked: Mapping[str, Blocked]) -> Iterator[Tour]:
    """The tours that begin with this one's trips, depth first."""
    for lane in cargo_left(fleet, [tour]):
        longer = fleet.tour(tour.rig, (*tour.lanes, lane))
        if time_tour(fleet, longer, blocked):
            yield longer
            if len(longer.lanes) < ENUMERATION.max_trips:
                yield from _extensions(fleet, longer, blocked)


def tours_cover_every_plan(fleet: ShuttleFleet, tours: Sequence[Tour]) -> bool:
    """Whether a bound over all the tours holds for every plan.

    A plan could do better by a tour that is longer than those listed, a vehicle that can do more than its kind, a chain
    of empty runs, or a finer mix of cases.
    """
    if any(len(tour.lanes) == ENUMERATION.max_trips for tour in tours):
        return False
    case = fleet.case
    matrices = (matrix for rig in fleet.rigs for matrix in fleet.ways(rig))
    no_chain_is_better = all(np.allclose(matrix[LOADED], matrix[LEAST], rtol=0, atol=_SAME_WAY) for matrix in matrices)
    densities_by_lane = ({case.density[product] for product in cargo} for cargo in case.demand.values())
    no_lane_is_mixed = all(len(densities) == 1 for densities in densities_by_lane)
    return fleet.is_exact and no_chain_is_better and no_lane_is_mixed
