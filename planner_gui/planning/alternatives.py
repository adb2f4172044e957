"""Lets the search carry a stand-in in place of a load: the legs of a relay, or the load with a wider window.

There are far too many to offer at once, so each round offers some, and keeps those that are in use.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from threading import Lock
from typing import NamedTuple

import numpy as np

from planner_gui.model.network import Load
from planner_gui.planning.instance import Instance
from planner_gui.planning.replanning.min_disruption import ReferenceRoutes
from planner_gui.solver.lns.neighbourhood import nearest_routes
from planner_gui.solver.lns.ruin_recreate import RuinRecreate
from planner_gui.solver.objective import Objective
from planner_gui.solver.problem import depots_left
from planner_gui.solver.solution import Route, Solution, drivers_by_depot, singleton_costs
from planner_gui.solver.worker import Worker

_WHOLE, _REGION = 450, 330  # loads
_MOST_LEFT_OUT = 40


class Alternative(NamedTuple):
    load: int
    parts: tuple[Load, ...]


class AlternativeIndex:
    """Numbers the parts of every stand-in that a plan has used, after the true loads of the task."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.count = len(instance.loads)
        self.owners: dict[int, Alternative] = {}  # by part
        self._first: dict[Alternative, int] = {}
        self._lock = Lock()

    def number(self, alternative: Alternative) -> int:
        """Of its first part."""
        with self._lock:
            if alternative not in self._first:
                instance = self.instance
                first = len(self.instance.loads)
                records = np.concatenate(
                    [instance.data.loads, instance.load_records(alternative.parts)], dtype=instance.data.loads.dtype
                )
                self.instance = replace(
                    instance, loads=instance.loads + alternative.parts, data=instance.data._replace(loads=records)
                )
                self.owners |= dict.fromkeys(range(first, len(records)), alternative)
                self._first[alternative] = first
            return self._first[alternative]

    def in_use(self, routes: Iterable[Route]) -> list[Alternative]:
        return list(dict.fromkeys(self.owners[part] for route in routes for part in route.loads if part >= self.count))

    def true_loads(self, routes: Iterable[Route]) -> set[int]:
        return {part if part < self.count else self.owners[part].load for route in routes for part in route.loads}


class Round:
    """A search over the routes of one region, and the stand-ins that are proposed for its loads."""

    def __init__(
        self,
        worker: Worker,
        alternative_index: AlternativeIndex,
        solution: Solution,
        propose: Callable[[int, bool], Iterable[Alternative]],
        references: ReferenceRoutes | None = None,
    ) -> None:
        """`propose` is given a load, and whether it is left out."""
        self.alternative_index = alternative_index
        instance = alternative_index.instance
        random = worker.random
        absent = sorted(set(range(alternative_index.count)) - alternative_index.true_loads(solution.routes))
        left_out = set(random.permutation(absent)[:_MOST_LEFT_OUT].tolist())
        inside = _region(alternative_index, solution.routes, sorted(left_out), random)
        self.outside = [r for r in solution.routes if r not in inside]
        self._others_left_out = len(absent) - len(left_out)
        self.loads = sorted(alternative_index.true_loads(inside) | left_out)
        free = [load for load in self.loads if instance.data.loads[load]["pinned_to"] < 0]
        proposed = (each for load in free for each in propose(load, load in left_out))
        self.alternatives = sorted(
            {*alternative_index.in_use(inside), *proposed}, key=lambda s: (s.load, [repr(p) for p in s.parts])
        )
        self.parts = [(each, leg) for each in self.alternatives for leg in range(len(each.parts))]
        local = {load: number for number, load in enumerate(self.loads)}
        records = [
            instance.data.loads[self.loads],
            instance.load_records([each.parts[leg] for each, leg in self.parts]),
        ]
        data = instance.data_with(np.concatenate(records, dtype=records[0].dtype))
        data = data._replace(depots=depots_left(data, drivers_by_depot(data, self.outside)))
        family = np.array([*range(len(self.loads)), *(local[each.load] for each, _ in self.parts)])
        data.compatible[family[:, None] == family] = 0
        worker.budget.spend(len(family) ** 2 / 2000 + 100)
        alone = singleton_costs(data, worker.scratch)
        objective = Objective.of(alone, worker.incumbents.fewest_drivers)
        self.search = RuinRecreate(
            data, alone, objective, worker.scratch, [(local[s.load], len(s.parts)) for s in self.alternatives]
        )
        firsts = {each: len(self.loads) + number for number, (each, leg) in enumerate(self.parts) if not leg}
        for each in alternative_index.in_use(inside):
            local |= {alternative_index.number(each) + leg: firsts[each] + leg for leg in range(len(each.parts))}
        routes = [route.renumbered(local.__getitem__) for route in inside]
        self.start = replace(Solution.of(data, routes), unassigned=len(left_out))
        if references:
            within = [r.renumbered(local.__getitem__) for r in references.routes if all(n in local for n in r.loads)]
            self.search.keep(within, references.least - references.kept(self.outside), 0.05 * objective.typical_price)

    def whole(self, solution: Solution) -> Solution:
        """The plan of the whole night, with this one for the region."""

        def number(load: int) -> int:
            if load < len(self.loads):
                return self.loads[load]
            alternative, leg = self.parts[load - len(self.loads)]
            return self.alternative_index.number(alternative) + leg

        routes = [*self.outside, *(route.renumbered(number) for route in solution.routes)]
        return replace(
            Solution.of(self.alternative_index.instance.data, routes),
            unassigned=solution.unassigned + self._others_left_out,
        )


def _region(
    alternative_index: AlternativeIndex, routes: Sequence[Route], left_out: list[int], random: np.random.Generator
) -> list[Route]:
    """With all the drivers of each relay in it."""
    if alternative_index.count <= _WHOLE:
        return list(routes)
    seed = int(
        random.choice(left_out) if left_out and random.random() < 0.5 else random.integers(alternative_index.count)
    )
    inside = nearest_routes(alternative_index.instance.data, routes, seed, _REGION, random)
    while True:
        loads = alternative_index.true_loads(inside)
        wider = [route for route in routes if alternative_index.true_loads([route]) & loads]
        if len(wider) == len(inside):
            return wider
        inside = wider
