"""The first plan of a night, by cheapest insertion. A very large night gets it part by part."""

from collections.abc import Iterator

import numpy as np

from planner_gui.model.time_limit import require_time
from planner_gui.solver.context import Incumbents, Worker
from planner_gui.solver.kernels.records import Array, ProblemData
from planner_gui.solver.problem import part_of
from planner_gui.solver.solution import Route, Solution, drivers_by_depot

_LARGEST_PART = 1200  # loads; the work of insertion grows with their square


def first_plan(lead: Worker) -> Solution:
    """Raises OutOfTime, and what is built by then stands on the board."""
    night = lead.night
    if len(night.together) == len(night.loads):
        return lead.best
    routes: list[Route] = []
    for part in _parts(night, np.arange(len(night.loads))):
        require_time()
        loads = part.tolist()
        board = Incumbents(lead.board.fewest_drivers)
        planner = Worker(part_of(night, loads, drivers_by_depot(night, routes)), board, lead.effort, lead.new_seed())
        routes += (route.renumbered(loads.__getitem__) for route in planner.best.routes)
        lead.offer(Solution.of(night, routes))
    return lead.best


def _parts(night: ProblemData, loads: Array) -> Iterator[Array]:
    """Halves the loads again and again, by which of two far places they lie nearer to."""
    if len(loads) <= _LARGEST_PART:
        yield loads
        return
    time = night.time[1]
    origins = night.loads["origin"][loads]
    destinations = night.loads["destination"][loads]
    one = origins[np.argmax(time[origins[0], origins])]
    other = origins[np.argmax(time[one, origins])]
    leaning = sum(time[one, places].astype(np.int64) - time[other, places] for places in (origins, destinations))
    for half in np.array_split(loads[np.argsort(leaning, kind="stable")], 2):
        yield from _parts(night, half)
