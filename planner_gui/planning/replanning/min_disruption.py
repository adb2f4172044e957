"""The first plan from an existing schedule, and the search for a better one that changes few of its days."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from planner_gui.planning.replanning.warm_start import WarmStart
from planner_gui.solver.context import Worker, in_parallel
from planner_gui.solver.mip import solve_restricted_mip
from planner_gui.solver.solution import Route, Solution, drivers_by_depot, evaluated, inseparable_pairs

_MOST_CANDIDATES = 1200  # routes for the integer program


@dataclass(frozen=True, slots=True)
class ReferenceRoutes:
    """The days that may stay as they are, and how many of them must."""

    routes: tuple[Route, ...]
    least: int

    @classmethod
    def of(cls, footing: WarmStart) -> "ReferenceRoutes":
        routes = tuple(Route(day.home, day.events, day.cost) for day in footing.days if day.sound and day.events)
        return cls(routes, 0 if footing.changes_left is None else max(0, len(routes) - footing.changes_left))

    def kept(self, routes: Sequence[Route]) -> int:
        return len(set(self.routes).intersection(routes))


def first_solution(planner: Worker, footing: WarmStart, originals: ReferenceRoutes) -> Solution:
    """A day that must change keeps what it legally can, and the other loads go where they disturb least."""
    night = planner.night
    routes = list(originals.routes)
    for day in footing.days:
        whole = Route(day.home, day.events)
        if day.sound or drivers_by_depot(night, routes)[day.home] >= night.homes[day.home]["max_drivers"]:
            continue
        loose = [load for load in whole.loads if night.loads[load]["seat"] < 0]
        tries: list[list[list[int]]] = [[[]], [[load] for load in loose], [loose], [whole.loads[1:]]]
        for shed in tries:
            if legal := evaluated(night, [whole.without(loads) for loads in shed], planner.bench):
                routes.append(min(legal, key=lambda route: route.cost))
                break
    planner.search.keep(originals.routes, originals.least, 0.15 * planner.weights.day)
    roster = planner.search.complete(routes)
    if roster.left_out:
        planned = {load for route in roster.routes for load in route.loads}
        for pair in inseparable_pairs(night, planner.alone, planner.bench):
            if planned.isdisjoint(pair.loads) and _is_staffed(planner, [*roster.routes, pair]):
                roster = Solution.of(night, [*roster.routes, pair])
    planner.search.keep((), 0, 0.0)
    return planner.offer(roster)


def _is_staffed(planner: Worker, routes: Sequence[Route]) -> bool:
    return bool((drivers_by_depot(planner.night, routes) <= planner.night.homes["max_drivers"]).all())


def minimise_disruption(lead: Worker, originals: ReferenceRoutes, threads: int) -> None:
    """The search finds small groups of days that can be done better, and the integer program picks among them."""
    lead.stage("Looking for the changes that save most")
    found: dict[Route, None] = {}
    in_parallel(lead, [partial(_work, originals=originals, found=found, picks=not number) for number in range(threads)])


def _work(planner: Worker, originals: ReferenceRoutes, found: dict[Route, None], picks: bool) -> None:
    effort = planner.effort
    next_pick = 0.15
    while not effort.over(0.99):
        for roster in _improvements(planner, originals):
            found |= dict.fromkeys(planner.offer(roster).routes)
        if picks and effort.share > next_pick and not effort.over(0.97):
            best = planner.best.routes
            routes = [*originals.routes, *list(found)[-_MOST_CANDIDATES:]]
            until = min(0.99, effort.share + 0.1)
            picked = solve_restricted_mip(
                planner.night, routes, best, planner.weights, effort, until, (), originals.routes, originals.least
            )
            planner.offer(Solution.of(planner.night, picked))
            next_pick = min(effort.share + 0.15, max(0.92, effort.share + 0.03))


def _improvements(planner: Worker, originals: ReferenceRoutes) -> Iterator[Solution]:
    """From the best plan, with some of its changes taken back."""
    search = planner.search
    random = planner.random
    effort = planner.effort
    day = planner.weights.day
    roster = _taken_back(planner, originals, float(random.choice((0.0, 0.25, 0.5, 1.0))))
    for _ in range(12 if planner.board.fewest_drivers and not effort.over(0.9) else 0):
        kept = originals.kept(roster.routes)
        spare = search.spare(roster)
        if not spare or effort.over(0.99):
            break
        leaver = spare[int(len(spare) * random.random() ** 2)]
        if kept - (leaver in originals.routes) >= originals.least:
            search.keep(originals.routes, max(originals.least, kept - int(random.integers(2, 6))), 0.2 * day)
            if fewer := search.squeeze(roster, effort, 0.99, 300, 0.02, leaver):
                yield (roster := fewer)
    search.keep(originals.routes, originals.least, day * float(random.choice((0.02, 0.1, 0.5))))
    steps = min(3000, 100 * len(planner.night.loads))
    yield search.anneal(roster, effort, 0.99, random.uniform(0.02, 0.15), steps, lambda _: None)


def _taken_back(planner: Worker, originals: ReferenceRoutes, chance: float) -> Solution:
    """A change is a group of new days that hold the same loads as some original ones."""
    best = planner.best
    known = set(originals.routes)
    gone = [route for route in originals.routes if route not in best.routes]
    new = [r for r in best.routes if r not in known]
    group = np.arange(len(planner.night.loads))
    for route in (*gone, *new):
        group[np.isin(group, group[route.loads])] = group[route.loads[0]]
    routes = list(best.routes)
    for label in sorted({group[route.loads[0]] for route in gone}):
        old, now = ([route for route in side if group[route.loads[0]] == label] for side in (gone, new))
        if planner.random.random() < chance:
            routes = [*(route for route in routes if route not in now), *old]
    if not _is_staffed(planner, routes):
        return best
    planner.search.keep(originals.routes, originals.least, 0.15 * planner.weights.day)
    return planner.search.complete(routes, planner.random)
