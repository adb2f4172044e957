"""The first plan of a night, by cheapest insertion. A very large night gets it part by part."""

from collections.abc import Iterator

import numpy as np

from planner_gui.model.time_limit import require_time
from planner_gui.solver.context import Planner, Scoreboard
from planner_gui.solver.kernels.records import Array, Night
from planner_gui.solver.problem import part_of
from planner_gui.solver.solution import Roster, Route, staff_of

_LARGEST_PART = 1200  # loads; the work of insertion grows with their square


def first_plan(lead: Planner) -> Roster:
    """Raises OutOfTime, and what is built by then stands on the board."""
    night = lead.night
    if len(night.together) == len(night.loads):
        return lead.best
    routes: list[Route] = []
    for part in _parts(night, np.arange(len(night.loads))):
        require_time()
        loads = part.tolist()
        board = Scoreboard(lead.board.fewest_drivers)
        planner = Planner(part_of(night, loads, staff_of(night, routes)), board, lead.effort, lead.new_seed())
        routes += (route.renumbered(loads.__getitem__) for route in planner.best.routes)
        lead.offer(Roster.of(night, routes))
    return lead.best


def _parts(night: Night, loads: Array) -> Iterator[Array]:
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
