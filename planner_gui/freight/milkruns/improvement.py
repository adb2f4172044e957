"""Improves a plan of milk runs: rounds of ruin and recreate, and a last tidying of its trucks."""

from itertools import permutations

import numpy as np

from planner_gui.freight.milkruns.params import COST_ROUNDS, FINISH, FLEET_ROUNDS
from planner_gui.solver.kernels.records import INFEASIBLE, MOST_EVENTS, Scratch, new_scratch
from planner_gui.solver.lns.phases import anneal, drawn_annealing, minimise_fleet
from planner_gui.solver.solution import Route, Solution, drivers_by_depot, evaluated
from planner_gui.solver.worker import Worker

_HOPELESS_COST = INFEASIBLE / 10  # a load that costs so much on a truck of its own cannot be carried


def improve(worker: Worker, until: float) -> None:
    """Rounds that grow longer: first for what is left out and for fewer trucks, and then for the cost."""
    worker.search.collect_routes = None  # milk runs have no use for a pool of routes
    _fleet_rounds(worker, until)
    _cost_rounds(worker, until)


def _fleet_rounds(worker: Worker, search_until: float) -> None:
    params = FLEET_ROUNDS
    budget = worker.budget
    fewest_trucks = worker.incumbents.fewest_drivers
    num_hopeless = int((worker.singleton_costs.min(axis=1) >= _HOPELESS_COST).sum())
    until = budget.part_way(params.fewest_trucks_budget_share if fewest_trucks else params.budget_share, search_until)
    steps_per_load = params.first_steps
    while not budget.is_over(until) and (fewest_trucks or worker.best.unassigned > num_hopeless):
        annealing = drawn_annealing(worker.random, params.temperatures, steps_per_load / params.annealing_divisor)
        solution = anneal(worker, worker.best, until, annealing)
        if solution.unassigned > num_hopeless:
            steps = steps_per_load * len(worker.data.loads)
            penalty_step = params.unassigned_penalty_step
            worker.offer(worker.search.insert_unassigned(solution, budget, until, steps, penalty_step, num_hopeless))
        else:
            penalty_step = float(worker.random.choice(params.fleet_penalty_steps))
            minimise_fleet(worker, solution, until, steps_per_load, penalty_step=penalty_step)
        steps_per_load = min(params.growth * steps_per_load, params.max_steps)


def _cost_rounds(worker: Worker, until: float) -> None:
    params = COST_ROUNDS
    for rounds_done in range(params.rounds_per_bundle * len(worker.data.loads)):
        if worker.budget.is_over(until):
            return
        grown = params.first_steps * params.growth ** min(rounds_done, params.growing_rounds)
        anneal(
            worker,
            worker.best,
            until,
            drawn_annealing(worker.random, params.temperatures, min(params.max_steps, grown)),
        )


def tidied_best(worker: Worker) -> Solution:
    """The best solution with each route on the cheapest truck that is free, and two on one truck where that saves."""
    scratch = new_scratch(0)  # the worker's own may still be in use
    routes = _on_cheapest_trucks(worker, scratch)
    return Solution.of(worker.data, _joined_in_pairs(worker, routes, scratch))


def _on_cheapest_trucks(worker: Worker, scratch: Scratch) -> list[Route]:
    data = worker.data
    routes = list(worker.best.routes)
    for index, route in enumerate(routes):
        free_trucks = data.depots["max_drivers"] - drivers_by_depot(data, routes)
        on_others = [route._replace(depot=int(depot)) for depot in np.flatnonzero(free_trucks)]
        routes[index] = min([route, *evaluated(data, on_others, scratch)], key=lambda candidate: candidate.cost)
    return routes


def _joined_in_pairs(worker: Worker, routes: list[Route], scratch: Scratch) -> list[Route]:
    shortest = sorted(routes, key=lambda route: len(route.events))[: FINISH.joinable_routes]
    for first, second in permutations(shortest, 2):
        if first not in routes or second not in routes:  # joined already
            continue
        joined = _one_after_the_other(worker, first, second, scratch)
        if joined and (worker.incumbents.fewest_drivers or joined.cost < first.cost + second.cost):
            routes = [joined, *(route for route in routes if route not in (first, second))]
    return routes


def _one_after_the_other(worker: Worker, first: Route, second: Route, scratch: Scratch) -> Route | None:
    """Both routes on the truck of either, if one of the two can do it."""
    events = first.events + second.events
    if len(events) > MOST_EVENTS:
        return None
    feasible = evaluated(worker.data, [Route(depot, events) for depot in {first.depot, second.depot}], scratch)
    are_compatible = worker.data.compatible[np.ix_(first.loads, second.loads)].all()
    return feasible[0] if feasible and are_compatible else None
