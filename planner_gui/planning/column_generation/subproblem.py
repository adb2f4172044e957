"""Pricing is split into subproblems, one for each depot and interval of start times. This runs the kernels on one."""

from typing import NamedTuple

import numpy as np

from planner_gui.solver.kernels.completion_bounds import fill_completion_bounds
from planner_gui.solver.kernels.labelling import solve_pricing
from planner_gui.solver.kernels.labelling_state import LabellingState
from planner_gui.solver.kernels.records import QUICKEST, Array, ProblemData

_LABELS_AN_ITERATION = 600  # tried in about the time of one step of ruin and recreate
_ITERATIONS_A_CALL = 0.3


class StartInterval(NamedTuple):
    """The duties from one depot that start from `start` to `start + width`."""

    depot: int
    start: int
    width: int

    def halves(self) -> tuple["StartInterval", "StartInterval"]:
        width = (self.width + 1) // 2
        return self._replace(width=width), self._replace(start=self.start + width, width=width)


def start_intervals(data: ProblemData, width: int) -> list[StartInterval]:
    """Intervals that hold the start of every duty which carries a load."""
    loads = data.loads
    time = data.time[QUICKEST].astype(np.int64)
    haul = time[loads["origin"], loads["destination"]]
    intervals = []
    for number, depot in enumerate(data.depots):
        if depot["max_drivers"] <= 0:
            continue
        there = time[depot["place"], loads["origin"]]
        back = time[loads["destination"], depot["place"]]
        is_in_reach = there + haul + back <= depot["max_day"]
        earliest_starts = np.maximum(0, loads["eavl"] + haul + back - depot["max_day"])[is_in_reach]
        latest_starts = (loads["larr"] - haul - there)[is_in_reach]
        spans = set(zip((earliest_starts // width).tolist(), (latest_starts // width).tolist(), strict=True))
        indexes = {index for first, last in spans for index in range(first, last + 1)}
        intervals += [StartInterval(number, index * width, width) for index in sorted(indexes)]
    return intervals


def label_interval(data: ProblemData, state: LabellingState, interval: StartInterval, found: Array) -> float:
    """Solves the subproblem with the state's settings and duals. Gives the work that it took, in iterations."""
    _select(state, interval)
    solve_pricing(data, state, found)
    return _work(state)


def bound_interval(data: ProblemData, state: LabellingState, interval: StartInterval) -> float:
    """Fills the completion bounds for the interval and its parts. Gives the work that it took, in iterations."""
    _select(state, interval)
    fill_completion_bounds(data, state)
    return _work(state)


def _select(state: LabellingState, interval: StartInterval) -> None:
    subproblem = state.subproblem[0]
    subproblem["depot"] = interval.depot
    subproblem["start"] = interval.start
    subproblem["width"] = interval.width
    subproblem["work"] = 0


def _work(state: LabellingState) -> float:
    return _ITERATIONS_A_CALL + state.subproblem[0]["work"] / _LABELS_AN_ITERATION
