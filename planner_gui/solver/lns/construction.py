"""The first solution of a night, by cheapest insertion. A very large night gets it part by part."""

from collections.abc import Iterator

import numpy as np

from planner_gui.model.time_limit import require_time
from planner_gui.solver.incumbents import Incumbents
from planner_gui.solver.kernels.records import QUICKEST, Array, ProblemData
from planner_gui.solver.problem import part_of
from planner_gui.solver.solution import Route, Solution, drivers_by_depot
from planner_gui.solver.worker import Worker

_LARGEST_PART = 1200  # loads; the work of insertion grows with their square


def construct(lead: Worker) -> Solution:
    """Raises OutOfTime, and what is built by then is the incumbent."""
    data = lead.data
    if len(data.compatible) == len(data.loads):
        return lead.best
    routes: list[Route] = []
    for part in _parts(data, np.arange(len(data.loads))):
        require_time()
        loads = part.tolist()
        problem = part_of(data, loads, drivers_by_depot(data, routes))
        worker = Worker(problem, Incumbents(lead.incumbents.fewest_drivers), lead.budget, lead.new_seed())
        routes += [route.renumbered(loads.__getitem__) for route in worker.best.routes]
        lead.offer(Solution.of(data, routes))
    return lead.best


def _parts(data: ProblemData, loads: Array) -> Iterator[Array]:
    """Halves the loads again and again, by which of two far places they lie nearer to."""
    if len(loads) <= _LARGEST_PART:
        yield loads
        return
    time = data.time[QUICKEST]
    origins = data.loads["origin"][loads]
    destinations = data.loads["destination"][loads]
    one = origins[np.argmax(time[origins[0], origins])]
    other = origins[np.argmax(time[one, origins])]
    nearer_to_other = time[one].astype(np.int64) - time[other]
    order = np.argsort(nearer_to_other[origins] + nearer_to_other[destinations], kind="stable")
    for half in np.array_split(loads[order], 2):
        yield from _parts(data, half)
