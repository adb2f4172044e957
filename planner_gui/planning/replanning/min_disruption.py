"""The first plan from an existing schedule, and the search for a better one that changes few of its days."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from planner_gui.planning.replanning.warm_start import WarmStart
from planner_gui.planning.restricted_mip import solve_restricted_mip
from planner_gui.solver.inseparable import inseparable_pairs
from planner_gui.solver.solution import Route, Solution, drivers_by_depot, evaluated
from planner_gui.solver.worker import Worker, in_parallel

_MOST_CANDIDATES = 1200  # routes for the integer program


@dataclass(frozen=True, slots=True)
class ReferenceRoutes:
    """The days that may stay as they are, and how many of them must."""

    routes: tuple[Route, ...]
    least: int

    @classmethod
    def of(cls, warm_start: WarmStart) -> "ReferenceRoutes":
        routes = tuple(Route(day.home, day.events, day.cost) for day in warm_start.days if day.sound and day.events)
        return cls(routes, 0 if warm_start.changes_left is None else max(0, len(routes) - warm_start.changes_left))

    def kept(self, routes: Sequence[Route]) -> int:
        return len(set(self.routes).intersection(routes))


def first_solution(worker: Worker, warm_start: WarmStart, references: ReferenceRoutes) -> Solution:
    """A day that must change keeps what it legally can, and the other loads go where they disturb least."""
    data = worker.data
    routes = list(references.routes)
    for day in warm_start.days:
        whole = Route(day.home, day.events)
        if day.sound or drivers_by_depot(data, routes)[day.home] >= data.depots[day.home]["max_drivers"]:
            continue
        loose = [load for load in whole.loads if data.loads[load]["pinned_to"] < 0]
        tries: list[list[list[int]]] = [[[]], [[load] for load in loose], [loose], [whole.loads[1:]]]
        for shed in tries:
            if legal := evaluated(data, [whole.without(loads) for loads in shed], worker.scratch):
                routes.append(min(legal, key=lambda route: route.cost))
                break
    worker.search.keep(references.routes, references.least, 0.15 * worker.objective.typical_price)
    solution = worker.search.complete(routes)
    if solution.unassigned:
        planned = {load for route in solution.routes for load in route.loads}
        for pair in inseparable_pairs(data, worker.singleton_costs, worker.scratch):
            if planned.isdisjoint(pair.loads) and _is_staffed(worker, [*solution.routes, pair]):
                solution = Solution.of(data, [*solution.routes, pair])
    worker.search.keep((), 0, 0.0)
    return worker.offer(solution)


def _is_staffed(worker: Worker, routes: Sequence[Route]) -> bool:
    return bool((drivers_by_depot(worker.data, routes) <= worker.data.depots["max_drivers"]).all())


def minimise_disruption(lead: Worker, references: ReferenceRoutes, threads: int) -> None:
    """The search finds small groups of days that can be done better, and the integer program picks among them."""
    lead.stage("Looking for the changes that save most")
    found: dict[Route, None] = {}
    in_parallel(
        lead, [partial(_work, references=references, found=found, picks=not number) for number in range(threads)]
    )


def _work(worker: Worker, references: ReferenceRoutes, found: dict[Route, None], picks: bool) -> None:
    budget = worker.budget
    next_pick = 0.15
    while not budget.is_over(0.99):
        for solution in _improvements(worker, references):
            found |= dict.fromkeys(worker.offer(solution).routes)
        if picks and budget.fraction_used > next_pick and not budget.is_over(0.97):
            best = worker.best.routes
            routes = [*references.routes, *list(found)[-_MOST_CANDIDATES:]]
            until = min(0.99, budget.fraction_used + 0.1)
            picked = solve_restricted_mip(
                worker, routes, best, until, references=references.routes, min_references=references.least
            )
            worker.offer(Solution.of(worker.data, picked))
            next_pick = min(budget.fraction_used + 0.15, max(0.92, budget.fraction_used + 0.03))


def _improvements(worker: Worker, references: ReferenceRoutes) -> Iterator[Solution]:
    """From the best plan, with some of its changes taken back."""
    search = worker.search
    random = worker.random
    budget = worker.budget
    day = worker.objective.typical_price
    solution = _taken_back(worker, references, float(random.choice((0.0, 0.25, 0.5, 1.0))))
    for _ in range(12 if worker.incumbents.fewest_drivers and not budget.is_over(0.9) else 0):
        kept = references.kept(solution.routes)
        spare = search.removable_routes(solution)
        if not spare or budget.is_over(0.99):
            break
        leaver = spare[int(len(spare) * random.random() ** 2)]
        if kept - (leaver in references.routes) >= references.least:
            search.keep(references.routes, max(references.least, kept - int(random.integers(2, 6))), 0.2 * day)
            if fewer := search.remove_driver(solution, budget, 0.99, 300, 0.02, leaver):
                yield (solution := fewer)
    search.keep(references.routes, references.least, day * float(random.choice((0.02, 0.1, 0.5))))
    steps = min(3000, 100 * len(worker.data.loads))
    yield search.anneal(solution, budget, 0.99, random.uniform(0.02, 0.15), steps, lambda _: None)


def _taken_back(worker: Worker, references: ReferenceRoutes, chance: float) -> Solution:
    """A change is a group of new days that hold the same loads as some original ones."""
    best = worker.best
    known = set(references.routes)
    gone = [route for route in references.routes if route not in best.routes]
    new = [r for r in best.routes if r not in known]
    group = np.arange(len(worker.data.loads))
    for route in (*gone, *new):
        group[np.isin(group, group[route.loads])] = group[route.loads[0]]
    routes = list(best.routes)
    for label in sorted({group[route.loads[0]] for route in gone}):
        old, now = ([route for route in side if group[route.loads[0]] == label] for side in (gone, new))
        if worker.random.random() < chance:
            routes = [*(route for route in routes if route not in now), *old]
    if not _is_staffed(worker, routes):
        return best
    worker.search.keep(references.routes, references.least, 0.15 * worker.objective.typical_price)
    return worker.search.complete(routes, worker.random)
