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
from planner_gui.solver.context import Worker
from planner_gui.solver.lns.decomposition import neighbours
from planner_gui.solver.lns.ruin_recreate import RuinRecreate
from planner_gui.solver.objective import Objective
from planner_gui.solver.problem import part_of
from planner_gui.solver.solution import Route, Solution, drivers_by_depot, singleton_costs

_WHOLE, _REGION = 450, 330  # loads
_MOST_LEFT_OUT = 40


class Alternative(NamedTuple):
    load: int
    parts: tuple[Load, ...]


class AlternativeIndex:
    """Numbers the parts of every stand-in that a plan has used, after the true loads of the task."""

    def __init__(self, task: Instance) -> None:
        self.task = task
        self.count = len(task.loads)
        self.owners: dict[int, Alternative] = {}  # by part
        self._first: dict[Alternative, int] = {}
        self._lock = Lock()

    def number(self, stand_in: Alternative) -> int:
        """Of its first part."""
        with self._lock:
            if stand_in not in self._first:
                task = self.task
                first = len(self.task.loads)
                records = np.concatenate([task.night.loads, task.records(stand_in.parts)], dtype=task.night.loads.dtype)
                self.task = replace(task, loads=task.loads + stand_in.parts, night=task.night._replace(loads=records))
                self.owners |= dict.fromkeys(range(first, len(records)), stand_in)
                self._first[stand_in] = first
            return self._first[stand_in]

    def in_use(self, routes: Iterable[Route]) -> list[Alternative]:
        return list(dict.fromkeys(self.owners[part] for route in routes for part in route.loads if part >= self.count))

    def true_loads(self, routes: Iterable[Route]) -> set[int]:
        return {part if part < self.count else self.owners[part].load for route in routes for part in route.loads}


class Round:
    """A search over the routes of one region, and the stand-ins that are proposed for its loads."""

    def __init__(
        self,
        planner: Worker,
        register: AlternativeIndex,
        roster: Solution,
        propose: Callable[[int, bool], Iterable[Alternative]],
        originals: ReferenceRoutes | None = None,
    ) -> None:
        """`propose` is given a load, and whether it is left out."""
        self.register = register
        task = register.task
        random = planner.random
        absent = sorted(set(range(register.count)) - register.true_loads(roster.routes))
        left_out = set(random.permutation(absent)[:_MOST_LEFT_OUT].tolist())
        inside = _region(register, roster.routes, sorted(left_out), random)
        self.outside = [r for r in roster.routes if r not in inside]
        self._others_left_out = len(absent) - len(left_out)
        self.loads = sorted(register.true_loads(inside) | left_out)
        free = [load for load in self.loads if task.night.loads[load]["seat"] < 0]
        proposed = (each for load in free for each in propose(load, load in left_out))
        self.stand_ins = sorted(
            {*register.in_use(inside), *proposed}, key=lambda s: (s.load, [repr(p) for p in s.parts])
        )
        self.parts = [(each, leg) for each in self.stand_ins for leg in range(len(each.parts))]
        local = {load: number for number, load in enumerate(self.loads)}
        records = [task.night.loads[self.loads], task.records([each.parts[leg] for each, leg in self.parts])]
        night = task.night_of(np.concatenate(records, dtype=records[0].dtype))
        night = night._replace(homes=part_of(night, [], drivers_by_depot(night, self.outside)).homes)
        family = np.array([*range(len(self.loads)), *(local[each.load] for each, _ in self.parts)])
        night.together[family[:, None] == family] = 0
        planner.effort.spend(len(family) ** 2 / 2000 + 100)
        alone = singleton_costs(night, planner.bench)
        weights = Objective.of(alone, planner.board.fewest_drivers)
        self.search = RuinRecreate(
            night, alone, weights, planner.bench, [(local[s.load], len(s.parts)) for s in self.stand_ins]
        )
        firsts = {each: len(self.loads) + number for number, (each, leg) in enumerate(self.parts) if not leg}
        for each in register.in_use(inside):
            local |= {register.number(each) + leg: firsts[each] + leg for leg in range(len(each.parts))}
        routes = [route.renumbered(local.__getitem__) for route in inside]
        self.start = replace(Solution.of(night, routes), left_out=len(left_out))
        if originals:
            within = [r.renumbered(local.__getitem__) for r in originals.routes if all(n in local for n in r.loads)]
            self.search.keep(within, originals.least - originals.kept(self.outside), 0.05 * weights.day)

    def whole(self, roster: Solution) -> Solution:
        """The plan of the whole night, with this one for the region."""

        def number(load: int) -> int:
            if load < len(self.loads):
                return self.loads[load]
            stand_in, leg = self.parts[load - len(self.loads)]
            return self.register.number(stand_in) + leg

        routes = [*self.outside, *(route.renumbered(number) for route in roster.routes)]
        return replace(Solution.of(self.register.task.night, routes), left_out=roster.left_out + self._others_left_out)


def _region(
    register: AlternativeIndex, routes: Sequence[Route], left_out: list[int], random: np.random.Generator
) -> list[Route]:
    """With all the drivers of each relay in it."""
    if register.count <= _WHOLE:
        return list(routes)
    seed = int(random.choice(left_out) if left_out and random.random() < 0.5 else random.integers(register.count))
    inside = neighbours(register.task.night, routes, seed, _REGION, random)
    while True:
        loads = register.true_loads(inside)
        wider = [route for route in routes if register.true_loads([route]) & loads]
        if len(wider) == len(inside):
            return wider
        inside = wider
