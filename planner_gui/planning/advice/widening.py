"""Searches for the few windows whose widening saves drivers, or else money."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from threading import Lock

from planner_gui.model.clock import HUNDREDTH, MINUTE
from planner_gui.model.scenario import Amendment
from planner_gui.planning.alternatives import Alternative, AlternativeIndex, Round
from planner_gui.planning.instance import Instance
from planner_gui.solver.kernels.records import new_scratch
from planner_gui.solver.solution import Route, Solution, evaluated
from planner_gui.solver.worker import Worker, in_parallel

_WORTH = 0.15  # of a day's price: what a wider window must save where it saves no driver
_SURCHARGE = 0.5  # and while a driver is being taken out
_LOADS_IN_RESULTS = 4000  # each result has to be written out and checked after the search
_FEWEST_RESULTS = 4
_PRESSURE = 0.001  # a slow rise leaves time to find the windows that matter


class Widening:
    """For each number of drivers, the plan with the fewest windows widened."""

    def __init__(self, instance: Instance, start: Solution, windows: int, length: int) -> None:
        self.alternative_index = AlternativeIndex(instance)
        self.start = start
        self.windows = windows
        self.length = length
        self.step = 5 * HUNDREDTH if instance.network.settings.unit.tick == HUNDREDTH else 5 * MINUTE
        self.levels: dict[tuple[int, int], Solution] = {self._level(start): start}
        self.cheaper = start
        self._lock = Lock()

    def run(self, lead: Worker, threads: int) -> None:
        lead.stage("Trying wider windows")
        in_parallel(lead, [self._work] * threads)

    def _level(self, solution: Solution) -> tuple[int, int]:
        return solution.unassigned, solution.drivers

    def count(self, solution: Solution) -> int:
        return len(self.alternative_index.in_use(solution.routes))

    def _propose(self, load: int, _: bool) -> Iterator[Alternative]:
        true = self.alternative_index.instance.loads[load]
        half = self.length // 2 // self.step * self.step
        for earlier in dict.fromkeys((0, self.length, half)):
            yield Alternative(
                load, (replace(true, eavl=max(0, true.eavl - earlier), larr=true.larr + self.length - earlier),)
            )

    def _record(self, worker: Worker, turn: Round, found: Solution) -> None:
        solution = worker.offer(turn.whole(found))
        worth = _WORTH * worker.objective.typical_price
        with self._lock:
            rival = self.levels.setdefault(self._level(solution), solution)
            if (self.count(solution), solution.cost) < (self.count(rival), rival.cost):
                self.levels[self._level(solution)] = solution
            if self._level(solution) == self._level(self.start):
                self.cheaper = min(self.cheaper, solution, key=lambda r: r.cost + worth * self.count(r))

    def _work(self, worker: Worker) -> None:
        budget = worker.budget
        random = worker.random
        while not budget.is_over(0.97):
            with self._lock:
                levels = sorted(self.levels)
                tidying = budget.is_over(0.85) and levels[0] != self._level(self.start)
                begin = self.levels[levels[int(random.integers(len(levels) - 1)) if tidying else 0]]
            turn = Round(worker, self.alternative_index, begin, self._propose)
            search = turn.search
            solution = turn.start
            record = partial(self._record, worker, turn)
            settings = search.settings
            day = search.objective.typical_price
            steps = 20 * len(turn.loads)
            settings["max_alternatives"] = self.windows - len(self.alternative_index.in_use(turn.outside))
            if not tidying:
                settings["alternative_penalty"] = _WORTH * day
                solution = search.anneal(solution, budget, 0.97, 0.06, steps / 4, record)
                settings["alternative_penalty"] = _SURCHARGE * day
                solution = search.remove_driver(solution, budget, 0.85, 8 * steps, _PRESSURE) or solution
                record(solution)
            settings["alternative_penalty"] = day
            search.anneal(solution, budget, 0.97, 0.1, steps / 2, record)

    def results(self) -> list[Solution]:
        """Those that beat the start, thinned out evenly, and the best first."""
        with self._lock:
            better = [self.levels[level] for level in sorted(self.levels) if level < self._level(self.start)]
            most = max(_FEWEST_RESULTS, _LOADS_IN_RESULTS // self.alternative_index.count)
            return better[:: math.ceil(len(better) / most)] if better else [self.cheaper]

    def narrowed(self, solution: Solution) -> tuple[Instance, list[Route], tuple[Amendment, ...]]:
        """Narrows each window again as far as its day allows."""
        instance = self.alternative_index.instance
        true_loads = self.alternative_index.instance.loads
        scratch = new_scratch(0)
        records = instance.data.loads.copy()
        loads = list(instance.loads)
        data = instance.data._replace(loads=records)
        routes = []
        changes = []
        for route in solution.routes:
            parts = [part for part in route.loads if part >= self.alternative_index.count]
            for part in parts:
                true = true_loads[self.alternative_index.owners[part].load]
                for field, change, sign in (("eavl", "readyEarlier", -1), ("larr", "arriveLater", 1)):
                    widest = abs(int(records[part][field]) - getattr(true, field))
                    for by in (*range(0, widest, self.step), widest):
                        records[part][field] = getattr(true, field) + sign * by
                        legal = evaluated(data, [route], scratch)
                        if legal and (solution is not self.cheaper or legal[0].cost < route.cost + 0.005):
                            break
                    loads[part] = replace(loads[part], **{field: int(records[part][field])})  # type: ignore[arg-type]
                    changes += [Amendment(change, true.id, by)] * bool(by)
            routes += evaluated(data, [route], scratch) if parts else [route]
        return replace(instance, data=data, loads=tuple(loads)), routes, tuple(changes)
