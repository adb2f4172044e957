"""The routes around a load: what is freed at once, to be planned again together."""

from collections.abc import Sequence

import numpy as np

from planner_gui.solver.kernels.records import QUICKEST, ProblemData
from planner_gui.solver.params import NEIGHBOURHOOD
from planner_gui.solver.solution import Route

_FARTHEST = 1e6  # seconds; a load with no way there counts as this far


def nearest_routes(
    data: ProblemData, routes: Sequence[Route], centre: int, num_loads: int, random: np.random.Generator
) -> list[Route]:
    """The routes nearest to the load `centre` in place and time, with some noise, and about so many loads in all."""
    if not routes:
        return []
    loads = data.loads
    middle = loads[centre]
    time_from_centre = data.time[QUICKEST, middle["origin"]]
    driving = time_from_centre[loads["origin"]] + time_from_centre[loads["destination"]].astype(float)
    between_windows = np.abs(loads["eavl"] + loads["larr"] - middle["eavl"] - middle["larr"])
    time_weight = random.uniform(0, NEIGHBOURHOOD.max_time_weight)
    distance = np.minimum(driving, _FARTHEST) + time_weight * between_windows / 2

    loads_by_route = [route.loads for route in routes]
    counts = np.array([len(own) for own in loads_by_route])
    end_to_end = [load for own in loads_by_route for load in own]
    totals = np.add.reduceat(distance[end_to_end], np.cumsum(counts) - counts)
    lowest, highest = NEIGHBOURHOOD.noise
    order = np.argsort(totals / counts * random.uniform(lowest, highest, len(routes)), kind="stable")
    num_routes = np.searchsorted(np.cumsum(counts[order]), num_loads) + 1
    return [routes[index] for index in order[:num_routes]]
