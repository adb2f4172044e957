"""How near two loads are, for the ruin step: it removes loads that might well change places."""

import numpy as np

from planner_gui.solver.kernels.records import QUICKEST, Array, MilkRunData, ProblemData
from planner_gui.solver.params import SEARCH

PARAMS = SEARCH.relatedness


def _for_duties(time: Array, some: Array, every: Array) -> Array:
    """Small for loads that run beside each other, or one just after the other, at about the same time."""
    beside = time[some["origin"], every["origin"]] + time[some["destination"], every["destination"]]
    chained = np.minimum(time[some["destination"], every["origin"]], time[every["destination"], some["origin"]])
    between_windows = np.abs(some["eavl"] + some["larr"] - every["eavl"] - every["larr"]) // PARAMS.window_divisor
    return np.minimum(beside, 2 * chained + PARAMS.chained_extra) + between_windows


def _for_milk_runs(time: Array, some: Array, every: Array) -> Array:
    """Many bundles are aboard at once, so it is enough for two to pass near each other."""

    def between_places(mine: str, theirs: str) -> Array:
        return time[some[mine], every[theirs]].astype(np.int64)

    def between_windows(opens: str, closes: str) -> Array:
        distance = np.abs((some[opens] + some[closes]) // 2 - (every[opens] + every[closes]) // 2)
        return distance // PARAMS.milk_run_window_divisor

    origins = between_places("origin", "origin")
    destinations = between_places("destination", "destination")
    pickups = between_windows("eavl", "pick_by")
    deliveries = between_windows("drop_from", "larr")
    crossed = np.minimum(between_places("origin", "destination"), between_places("destination", "origin"))
    nearest = np.minimum(
        np.minimum(origins + pickups, destinations + deliveries), crossed + (pickups + deliveries) // 2
    )
    return nearest + (origins + destinations) // PARAMS.milk_run_ends_divisor


def most_related(data: ProblemData, loads: Array, num_loads: int, count: int) -> Array:
    """For each of these loads, the `count` nearest among the first `num_loads`: itself, and then the others."""
    every = data.loads[:num_loads]
    measure = _for_milk_runs if isinstance(data, MilkRunData) else _for_duties
    distance = measure(data.time[QUICKEST], every[loads][:, None], every).astype(np.int64)
    distance[np.arange(len(loads)), loads] = -1
    ranks = distance * num_loads + np.arange(num_loads)  # ties go to the first load
    nearest = np.partition(ranks, count - 1, axis=1)[:, :count]
    return np.sort(nearest, axis=1) % num_loads
