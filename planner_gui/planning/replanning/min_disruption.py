"""The first plan from an existing schedule, and the search for a better one that changes few of its days."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from planner_gui.planning.instance import Instance
from planner_gui.planning.replanning.params import DISRUPTION, RECOMBINATION
from planner_gui.planning.replanning.warm_start import ReferenceRoutes, WarmStart
from planner_gui.planning.restricted_mip import solve_restricted_mip
from planner_gui.solver.inseparable import inseparable_pairs
from planner_gui.solver.kernels.records import NONE, ProblemData, Scratch, new_scratch
from planner_gui.solver.solution import Route, Solution, drivers_by_depot, evaluated
from planner_gui.solver.worker import Worker, in_parallel


class _Exchange(NamedTuple):
    """One change to the schedule, which can be undone by itself: new routes with the same loads as some old ones."""

    old: list[Route]
    new: list[Route]


def first_solution(worker: Worker, warm_start: WarmStart) -> Solution:
    """A day that must change keeps what it legally can, and the other loads go where they disturb least."""
    data = worker.data
    references = warm_start.references()
    routes = list(references.routes)
    for day in warm_start.days:
        if day.may_stay:
            continue
        depot = day.route.depot
        has_room = drivers_by_depot(data, routes)[depot] < data.depots[depot]["max_drivers"]
        if has_room and (part := _feasible_part(data, day.route, worker.scratch)):
            routes.append(part)

    _keep(worker, references, DISRUPTION.insertion_change_weight)
    solution = worker.search.complete(routes)
    if solution.unassigned:
        solution = _with_inseparable_pairs(worker, solution)
    worker.search.keep((), min_kept=0, change_weight=0.0)
    return worker.offer(solution)


def stranded_drivers(instance: Instance, warm_start: WarmStart) -> set[str]:
    """The drivers who have begun a day that must change, and of whose route no part is feasible."""
    scratch = new_scratch(0)
    stranded = set()
    for day in warm_start.days:
        pinned = instance.pinned_driver(day.route.depot)
        if pinned and pinned.frozen and not day.may_stay and not _feasible_part(instance.data, day.route, scratch):
            stranded.add(day.driver)
    return stranded


def minimise_disruption(lead: Worker, references: ReferenceRoutes, threads: int) -> None:
    """The search finds small groups of days that can be done better, and the integer program picks among them."""
    lead.stage("Looking for the changes that save most")
    found: dict[Route, None] = {}  # the routes of all threads, in the order in which they were found
    role = partial(_search_in_rounds, references=references, found=found)
    in_parallel(lead, [partial(role, recombines=thread == 0) for thread in range(threads)])


def _feasible_part(data: ProblemData, route: Route, scratch: Scratch) -> Route | None:
    """The cheapest feasible route that is left by the first of ever larger removals to leave any."""
    unpinned = [load for load in route.loads if data.loads[load]["pinned_to"] == NONE]
    whole = [route]
    without_one = [route.without([load]) for load in unpinned]
    only_pinned = [route.without(unpinned)]
    only_first = [route.without(route.loads[1:])]  # of a duty that has begun, the mark where its frozen rows end
    for candidates in (whole, without_one, only_pinned, only_first):
        if feasible := evaluated(data, candidates, scratch):
            return min(feasible, key=lambda candidate: candidate.cost)
    return None


def _with_inseparable_pairs(worker: Worker, solution: Solution) -> Solution:
    """Adds the routes of unassigned loads that can only go in pairs, which insertion one by one never finds."""
    planned = {load for route in solution.routes for load in route.loads}
    for pair in inseparable_pairs(worker.data, worker.singleton_costs, worker.scratch):
        routes = [*solution.routes, pair]
        if planned.isdisjoint(pair.loads) and _is_within_max_drivers(worker, routes):
            solution = Solution.of(worker.data, routes)
    return solution


def _is_within_max_drivers(worker: Worker, routes: Sequence[Route]) -> bool:
    return bool((drivers_by_depot(worker.data, routes) <= worker.data.depots["max_drivers"]).all())


def _keep(worker: Worker, references: ReferenceRoutes, change_weight: float) -> None:
    """Holds the worker's search to the limit on changes. The weight is a share of a typical duty's price."""
    worker.search.keep(references.routes, references.min_kept, change_weight * worker.objective.typical_price)


def _search_in_rounds(worker: Worker, references: ReferenceRoutes, found: dict[Route, None], recombines: bool) -> None:
    budget = worker.budget
    next_due = RECOMBINATION.interval
    while not budget.is_over(DISRUPTION.until):
        for solution in _one_round(worker, references):
            worker.offer(solution)
            found.update(dict.fromkeys(solution.routes))
        if recombines and budget.fraction_used > next_due and not budget.is_over(RECOMBINATION.starts_by):
            _recombine(worker, references, list(found))
            used = budget.fraction_used
            latest = max(RECOMBINATION.due_by, used + RECOMBINATION.min_interval)
            next_due = min(used + RECOMBINATION.interval, latest)


def _recombine(worker: Worker, references: ReferenceRoutes, found: Sequence[Route]) -> None:
    picked = solve_restricted_mip(
        worker,
        candidates=[*references.routes, *found[-RECOMBINATION.max_candidates :]],
        start=worker.best.routes,
        until=min(DISRUPTION.until, worker.budget.fraction_used + RECOMBINATION.budget_share),
        references=references.routes,
        min_references=references.min_kept,
    )
    worker.offer(Solution.of(worker.data, picked))


def _one_round(worker: Worker, references: ReferenceRoutes) -> Iterator[Solution]:
    """Undoes some changes of the best solution, takes out drivers, and anneals. Yields the solutions on the way."""
    params = DISRUPTION
    budget = worker.budget
    random = worker.random
    solution = _partly_undone(worker, references, float(random.choice(params.undo_chances)))

    if worker.incumbents.fewest_drivers and not budget.is_over(params.fleet_starts_by):
        for _ in range(params.fleet_attempts):
            removable = worker.search.removable_routes(solution)
            if not removable or budget.is_over(params.until):
                break
            removed = removable[int(len(removable) * random.random() ** params.lightest_bias)]
            if fewer := _without_route(worker, references, solution, removed):
                solution = fewer
                yield solution

    _keep(worker, references, float(random.choice(params.annealing_change_weights)))
    coldest, hottest = params.temperatures
    temperature = random.uniform(coldest, hottest)
    steps = min(params.max_steps, params.steps_per_load * worker.num_loads)
    yield worker.search.anneal(solution, budget, params.until, temperature, steps, found=lambda _: None)


def _without_route(worker: Worker, references: ReferenceRoutes, solution: Solution, removed: Route) -> Solution | None:
    """Tries to carry the same loads without this route, by changing only a few further days."""
    params = DISRUPTION
    num_kept = references.num_kept(solution.routes)
    num_kept_without = num_kept - 1 if removed in references.routes else num_kept
    if num_kept_without < references.min_kept:
        return None
    fewest_changes, too_many_changes = params.fleet_changes
    num_changes = int(worker.random.integers(fewest_changes, too_many_changes))
    stricter = ReferenceRoutes(references.routes, max(references.min_kept, num_kept - num_changes))
    _keep(worker, stricter, params.fleet_change_weight)
    return worker.search.remove_driver(
        solution, worker.budget, params.until, params.fleet_steps, params.fleet_penalty_step, removed
    )


def _partly_undone(worker: Worker, references: ReferenceRoutes, chance: float) -> Solution:
    """The best solution, with each of its exchanges undone by this chance."""
    best = worker.best
    routes = list(best.routes)
    for exchange in _exchanges(best, references, worker.num_loads):
        if worker.random.random() < chance:
            routes = [route for route in routes if route not in exchange.new] + exchange.old
    if not _is_within_max_drivers(worker, routes):
        return best
    _keep(worker, references, DISRUPTION.insertion_change_weight)
    return worker.search.complete(routes, worker.random)


def _exchanges(solution: Solution, references: ReferenceRoutes, num_loads: int) -> Iterator[_Exchange]:
    """The routes by which the solution differs from the references, in groups that are connected by their loads."""
    reference_set = set(references.routes)
    old = [route for route in references.routes if route not in solution.routes]
    new = [route for route in solution.routes if route not in reference_set]
    group_of_load = np.arange(num_loads)

    def group_of(route: Route) -> int:
        return group_of_load[route.loads[0]]

    for route in (*old, *new):
        is_connected = np.isin(group_of_load, group_of_load[route.loads])
        group_of_load[is_connected] = group_of(route)
    for group in sorted({group_of(route) for route in old}):
        yield _Exchange(
            old=[route for route in old if group_of(route) == group],
            new=[route for route in new if group_of(route) == group],
        )
