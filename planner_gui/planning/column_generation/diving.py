"""From a fractional cover to whole routes: fix the surest, generate columns for what is left, and repeat.

It is pure diving, without backtracking (Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa, "Primal heuristics for branch
and price: the assets of diving methods", INFORMS Journal on Computing, 2019). It has to end on time, so the less budget
is left the more routes are fixed at once. In place of backtracking, later dives fix other loads first.
"""

import numpy as np

from planner_gui.planning.column_generation.generation import Pricing, generate_columns, solve_master
from planner_gui.planning.column_generation.master import IN_SOLUTION, RestrictedMaster
from planner_gui.planning.column_generation.params import DIVING
from planner_gui.solver.kernels.records import Array
from planner_gui.solver.solution import Route, evaluated
from planner_gui.solver.worker import Worker

_TINY = 1e-9


def dive(
    worker: Worker, master: RestrictedMaster, pricing: Pricing, until: float, fix_priority: Array | None = None
) -> list[Route]:
    """The routes that it fixes. Those whose loads have a high `fix_priority` go first, while there is a choice."""
    budget = worker.budget
    fixed: list[Route] = []
    last_step = 0.0  # the fraction of the budget that it took
    while master.primal.max(initial=0) > IN_SOLUTION:
        began = budget.fraction_used
        drivers = master.primal.sum()
        if budget.is_over(until):  # the rest is rounded
            return fixed + _fix_routes(worker, master, len(master.routes), 0.0, None)

        steps_left = (until - began) / max(last_step / DIVING.speed_up, _TINY)
        fixed += _fix_routes(worker, master, int(drivers / steps_left) + 1, DIVING.min_primal, fix_priority)
        if solve_master(master, budget, until, after_fixing=True):
            share = DIVING.max_step_shares * (until - began) / max(drivers, DIVING.max_step_shares)
            generate_columns(master, pricing, budget, min(until, began + share), DIVING.stopping)
        last_step = budget.fraction_used - began
    return fixed


def _fix_routes(
    worker: Worker, master: RestrictedMaster, count: int, min_primal: float, fix_priority: Array | None
) -> list[Route]:
    """Fixes up to `count` routes of the solution, and besides those all that are sure."""
    in_solution = np.flatnonzero(master.primal > IN_SOLUTION)
    scores = master.primal[in_solution]
    if fix_priority is not None:
        open_priority = np.where(master.is_open, fix_priority, 0.0)
        scores = scores * [1 + open_priority[master.routes[index].loads].sum() for index in in_solution]

    fixed: list[Route] = []
    useless = []
    for index in in_solution[np.argsort(-scores, kind="stable")]:
        route = master.routes[index]
        primal = master.primal[index]
        is_wanted = primal >= DIVING.sure_primal or (len(fixed) < count and primal >= min_primal)
        if fixed and not is_wanted:
            continue
        # The master covers, so a route may have loads that an earlier step has fixed. It is fixed without them.
        covered = {load for load in route.loads if not master.is_open[load]}
        if not master.has_room[route.depot] or any(covered.intersection(other.loads) for other in fixed):
            continue
        rest = evaluated(worker.data, [route.without(covered)], worker.scratch) if covered else [route]
        if rest:
            master.fix(rest[0])
            fixed += rest
        else:
            useless.append(index)
    master.drop(np.array(useless, np.int64))
    return fixed
