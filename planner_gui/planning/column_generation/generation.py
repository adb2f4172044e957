"""The loop of column generation: solve the master, price, add the routes found, and solve again.

Pricing here is heuristic, so the master's value is no bound. dual_bound.py proves one.
"""

from collections.abc import Callable

from planner_gui.planning.column_generation.master import RestrictedMaster
from planner_gui.planning.column_generation.params import GENERATION, MASTER, StoppingParams
from planner_gui.solver.budget import Budget
from planner_gui.solver.solution import Route

Pricing = Callable[[RestrictedMaster], list[Route]]  # gives routes of negative reduced cost


def solve_master(master: RestrictedMaster, budget: Budget, until: float, after_fixing: bool = False) -> bool:
    """False if the budget ran out first."""
    budget.spend(master.num_open**2 / MASTER.work_divisor + MASTER.least_work)
    seconds = MASTER.seconds_between_looks if budget.by_the_clock else None
    for _ in range(MASTER.max_attempts):
        if master.solve(seconds, after_fixing):
            master.purge_columns()
            return True
        if budget.is_over(until):
            break
    return False


def generate_columns(
    master: RestrictedMaster,
    pricing: Pricing,
    budget: Budget,
    until: float,
    stopping: StoppingParams,
    one_driver: float | None = None,
) -> None:
    """Adds routes to a solved master until it converges. Gains count in `one_driver`, or else the objective's."""
    driver_value = master.objective.driver_value
    min_gain = stopping.min_gain * (one_driver or driver_value)
    values = [master.value]
    while not budget.is_over(until):
        routes = pricing(master)
        least_reduced_cost = min(map(master.reduced_cost, routes), default=0)
        if master.add(routes) and not solve_master(master, budget, until):
            return
        values.append(master.value)

        patience = stopping.patience
        if patience > 1 and least_reduced_cost < -GENERATION.promising_gain * driver_value:
            patience += GENERATION.extra_patience
        if len(values) > patience and values[-1 - patience] - values[-1] < min_gain:
            return
