"""Ruin and recreate as the methods use it. Each phase offers what it finds to the worker's incumbents."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from planner_gui.solver.lns.neighbourhood import nearest_routes
from planner_gui.solver.params import CURVE, REDUCE_COST, ROUNDS, SEARCH, AnnealingParams
from planner_gui.solver.solution import Solution
from planner_gui.solver.worker import Worker


def anneal(worker: Worker, solution: Solution, until: float, params: AnnealingParams) -> Solution:
    steps = params.steps_per_load * worker.num_loads
    return worker.search.anneal(solution, worker.budget, until, params.start_temperature, steps, worker.offer)


def drawn_annealing(
    random: np.random.Generator, temperatures: tuple[float, float], steps_per_load: float
) -> AnnealingParams:
    """An annealing whose start temperature is drawn from this range, since no one suits every night."""
    lowest, highest = temperatures
    return AnnealingParams(random.uniform(lowest, highest), steps_per_load)


def minimise_fleet(
    worker: Worker,
    solution: Solution,
    until: float,
    steps_per_load: float,
    enough: int = 1,
    penalty_step: float = SEARCH.penalty_step,
) -> Solution:
    """Takes out drivers until one attempt fails, there are only `enough`, or the bound says that none can go."""
    steps = steps_per_load * worker.num_loads
    incumbents = worker.incumbents
    while incumbents.fewest_drivers and solution.drivers > max(incumbents.bound or 0, enough):
        fewer = worker.search.remove_driver(solution, worker.budget, until, steps, penalty_step)
        if fewer is None:
            break
        solution = worker.offer(fewer)
    return solution


def search_in_rounds(worker: Worker, until: float, is_enough: Callable[[], bool] = lambda: False) -> None:
    """Rounds that grow longer, each from the best solution of all threads, and then the price."""
    budget = worker.budget
    fleet_until = budget.part_way(ROUNDS.fleet_share, until)
    steps = ROUNDS.first_steps_per_load
    while not budget.is_over(fleet_until) and not is_enough():
        solution = anneal(worker, worker.best, fleet_until, drawn_annealing(worker.random, ROUNDS.temperatures, steps))
        minimise_fleet(worker, solution, fleet_until, steps)
        steps = min(ROUNDS.growth * steps, ROUNDS.max_steps_per_load)
    while not budget.is_over(until) and not is_enough():
        reduce_cost(worker, until, ROUNDS.price_steps_per_load)


def reduce_cost(worker: Worker, until: float, steps_per_load: float) -> None:
    """One try for a lower price.

    With few drivers hardly any step keeps all loads in. So where annealing has failed on the incumbent, a neighbourhood
    of its routes is planned again from nothing.
    """
    best = worker.best
    if worker.num_loads <= REDUCE_COST.restarted_loads:
        anneals = False
    elif worker.last_annealed is not best:
        anneals = True
    else:
        anneals = worker.random.random() < worker.num_loads / REDUCE_COST.always_anneal_from
    if anneals:
        worker.last_annealed = best
        anneal(worker, best, until, drawn_annealing(worker.random, REDUCE_COST.temperatures, steps_per_load))
    else:
        _restart_neighbourhood(worker, best, until)


def _restart_neighbourhood(worker: Worker, best: Solution, until: float) -> None:
    params = REDUCE_COST
    random = worker.random
    centre = int(random.integers(worker.num_loads))
    freed = nearest_routes(worker.data, best.routes, centre, params.restarted_loads, random)
    solution = worker.search.complete([route for route in best.routes if route not in freed], random)

    steps = params.restart_steps / max(params.min_loads, worker.num_loads)
    penalty_step = float(random.choice(params.penalty_steps))
    solution = minimise_fleet(worker, solution, until, params.restart_fleet_factor * steps, best.drivers, penalty_step)
    if solution.drivers <= best.drivers or not worker.incumbents.fewest_drivers:
        annealing = AnnealingParams(params.restart_temperature, params.restart_annealing_factor * steps)
        anneal(worker, solution, until, annealing)


def trace_curve(worker: Worker, until: float) -> None:
    """Looks at the other side of the trade between drivers and price, so that there is a curve to pick from."""
    objective = worker.objective
    solution = worker.best
    weights = CURVE.weights_for_more_drivers if worker.incumbents.fewest_drivers else CURVE.weights_for_fewer_drivers
    for weight in weights:
        worker.search.objective = replace(objective, driver_weight=weight * objective.typical_price)
        solution = anneal(worker, solution, worker.budget.part_way(CURVE.budget_share, until), CURVE.annealing)
    worker.search.objective = objective
