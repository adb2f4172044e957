"""Column generation: solve the covering program over all routes, then dive to whole schedules."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner_gui.planning.column_generation import diving
from planner_gui.planning.column_generation.master import Master
from planner_gui.planning.column_generation.pricing import Pricer
from planner_gui.solver.context import Worker
from planner_gui.solver.kernels.records import Array
from planner_gui.solver.lns.decomposition import neighbours
from planner_gui.solver.mip import solve_restricted_mip
from planner_gui.solver.solution import Route, Solution, pack

_URGENCY = 10


@dataclass(frozen=True, slots=True)
class Root:
    """The solved program, from which every dive starts."""

    routes: list[Route]
    prizes: Array
    fees: Array
    blame: Array  # by load: how wasteful its routes have been in the dives so far


def solve_root(planner: Worker, until: float) -> Root | None:
    master = Master(planner.night, planner.weights)
    unit = planner.weights.unit
    master.add(planner.best.routes)
    planner.pool.add(pack(planner.best.routes))
    if not diving.solve(master, planner.effort, until):
        return None
    diving.generate(master, Pricer(planner, 0.15), planner.effort, until, 0.06 * unit, 6)
    return Root(list(master.routes), master.prizes, master.fees, np.zeros(master.loads))


class Diver:
    def __init__(self, planner: Worker, root: Root) -> None:
        self.planner = planner
        self.root = root
        self.pricer = Pricer(planner, 0.03)

    def _master(
        self, kept: Sequence[Route], freed: Sequence[Route], until: float, for_price: bool = False
    ) -> Master | None:
        """`for_price` holds the drivers at their best count, in place of weighing them."""
        planner = self.planner
        weights = self.planner.weights
        if for_price and weights.driver:
            master = Master(
                planner.night, replace(weights, driver=0.0), Solution.of(planner.night, [*kept, *freed]).drivers
            )
        else:
            master = Master(planner.night, weights)
        for route in kept:
            master.fix(route)
        master.add([*freed, *(route for route in self.root.routes if master.open[route.loads].all())])
        if not diving.solve(master, planner.effort, until):
            return None
        if kept or for_price:
            until = planner.part_way(0.3, until)
            diving.generate(master, self.pricer, planner.effort, until, 0.03 * master.weights.unit, 2)
        return master

    def waste(self, route: Route) -> float:
        """How far the route is from paying for itself, in drivers."""
        return (
            max(0.0, route.cost + self.root.fees[route.home] - self.root.prizes[route.loads].sum())
            / self.planner.weights.unit
        )

    def dive(self, until: float, keeping: float = 0.0) -> Solution:
        """Keeps about this share of the best plan, the routes without waste first.

        The loads that a dive leaves for last end up on poor routes, so the next dive takes them first.
        """
        planner = self.planner
        blame = self.root.blame
        routes = sorted(planner.best.routes, key=lambda route: self.waste(route) + 0.3 * planner.random.random())
        kept = routes[: int(keeping * len(routes))]
        freed = routes[int(keeping * len(routes)) :]
        master = self._master(kept, freed, until)
        if master is None:
            return planner.best
        urgency = _URGENCY * blame * planner.random.uniform(0.5, 1.5, len(blame)) if blame.any() else None
        fixed = diving.dive(master, planner.night, self.pricer, planner.bench, planner.effort, until, urgency)
        roster = planner.offer(planner.search.complete([*kept, *fixed]))
        for route in fixed:
            blame[route.loads] = 0.8 * blame[route.loads] + self.waste(route) / len(route.loads)
        return roster

    def _neighbourhood(self, loads: int) -> tuple[list[Route], list[Route]]:
        planner = self.planner
        routes = self.planner.best.routes
        freed = neighbours(
            planner.night, routes, int(planner.random.integers(len(planner.night.loads))), loads, planner.random
        )
        return [route for route in routes if route not in freed], freed

    def recombine(self, until: float, loads: int) -> Solution:
        """Frees neighbouring routes of the best plan, and lets the integer program choose from the pool."""
        planner = self.planner
        kept, freed = self._neighbourhood(loads)
        master = self._master(kept, freed, until, for_price=True)
        if master is None or not freed:
            return planner.best
        choice = planner.pool.best(master, 6 * loads, -0.3 * planner.weights.day, 60)
        choice += [route for route in planner.board.routes_seen() if master.open[route.loads].all()][-15 * loads :]
        choice += [route for route, share in zip(master.routes, master.shares, strict=True) if share > 1e-6]
        picked = solve_restricted_mip(planner.night, choice, freed, planner.weights, planner.effort, until, kept)
        return planner.offer(planner.search.complete([*kept, *picked]))
