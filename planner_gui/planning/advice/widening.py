"""Searches for the few windows whose widening saves drivers, or else money."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from threading import Lock
from typing import NamedTuple

from planner_gui.model.clock import HUNDREDTH, MINUTE
from planner_gui.planning.advice.narrowing import Narrowed, narrow
from planner_gui.planning.advice.params import WIDENING
from planner_gui.planning.advice.suggestions import Leeway
from planner_gui.planning.alternatives import Alternative, AlternativeIndex
from planner_gui.planning.instance import Instance
from planner_gui.planning.region_search import RegionSearch
from planner_gui.solver.solution import Solution
from planner_gui.solver.worker import Worker, in_parallel

_UNITS_IN_A_STEP = 5  # windows are widened by round amounts: so many minutes, or hundredths of an hour


class _Level(NamedTuple):
    """What a solution achieves apart from its price. The less, the better."""

    unassigned: int
    drivers: int

    @classmethod
    def of(cls, solution: Solution) -> "_Level":
        return cls(solution.unassigned, solution.drivers)


class Widening:
    """A search in which each load may have a wider window. For each level it keeps the solution that widens fewest."""

    def __init__(self, instance: Instance, start: Solution, leeway: Leeway) -> None:
        self.start = start  # with the windows as they are
        self._start_level = _Level.of(start)
        self._index = AlternativeIndex(instance)
        self._leeway = leeway
        unit = HUNDREDTH if instance.network.settings.unit.tick == HUNDREDTH else MINUTE
        self._step = _UNITS_IN_A_STEP * unit
        self._by_level = {self._start_level: start}
        self._cheapest = start  # at the start's level, where each wider window is charged its worth
        self._lock = Lock()

    def run(self, lead: Worker, threads: int) -> None:
        lead.stage("Trying wider windows")
        in_parallel(lead, [self._search_in_rounds] * threads)

    def results(self) -> list[Solution]:
        """The solutions above the start's level, thinned out evenly and the best first; or else the cheapest."""
        with self._lock:
            better = [self._by_level[level] for level in sorted(self._by_level) if level < self._start_level]
            if not better:
                return [self._cheapest]
        most = max(WIDENING.min_results, WIDENING.loads_in_results // self._index.num_true_loads)
        stride = math.ceil(len(better) / most)
        return better[::stride]

    def narrowed(self, solution: Solution) -> Narrowed:
        """One of the results with its windows no wider than it needs. One that only saves money keeps its price."""
        return narrow(self._index, solution, self._step, keeps_price=solution is self._cheapest)

    def _search_in_rounds(self, worker: Worker) -> None:
        while not worker.budget.is_over(WIDENING.until):
            with self._lock:
                levels = sorted(self._by_level)
                only_tidies = worker.budget.is_over(WIDENING.fleet_until) and levels[0] != self._start_level
                # Tidying takes any level but the worst. Otherwise the search goes on from the best.
                position = int(worker.random.integers(len(levels) - 1)) if only_tidies else 0
                solution = self._by_level[levels[position]]
            region = RegionSearch(worker, self._index, solution, self._propose)
            region.search.settings["max_alternatives"] = self._leeway.windows - len(self._index.in_use(region.outside))
            untidy = region.start if only_tidies else self._improve(worker, region)
            self._tidy(worker, region, untidy)

    def _improve(self, worker: Worker, region: RegionSearch) -> Solution:
        """Anneals, and then tries to take out one driver."""
        params = WIDENING
        search = region.search
        record = partial(self._record, worker, region)
        _set_window_penalty(region, params.worth)
        steps = params.steps_per_load * len(region.loads)
        solution = search.anneal(region.start, worker.budget, params.until, params.temperature, steps, record)

        _set_window_penalty(region, params.fleet_window_penalty)
        steps = params.fleet_steps_per_load * len(region.loads)
        fewer = search.remove_driver(solution, worker.budget, params.fleet_until, steps, params.fleet_penalty_step)
        solution = fewer or solution
        record(solution)
        return solution

    def _tidy(self, worker: Worker, region: RegionSearch, solution: Solution) -> None:
        """Anneals with wider windows so dear that those which are not needed are given back."""
        params = WIDENING
        record = partial(self._record, worker, region)
        _set_window_penalty(region, params.tidying_window_penalty)
        steps = params.tidying_steps_per_load * len(region.loads)
        region.search.anneal(solution, worker.budget, params.until, params.tidying_temperature, steps, record)

    def _propose(self, load: int, _is_unassigned: bool) -> Iterator[Alternative]:
        """The load with all the leeway at the end of its window, at its start, and about half at each."""
        true_load = self._index.instance.loads[load]
        length = self._leeway.length
        half = length // 2 // self._step * self._step
        for earlier in dict.fromkeys((0, length, half)):
            wider = replace(true_load, eavl=max(0, true_load.eavl - earlier), larr=true_load.larr + length - earlier)
            yield Alternative(load, (wider,))

    def _record(self, worker: Worker, region: RegionSearch, found: Solution) -> None:
        solution = worker.offer(region.in_whole_night(found))
        level = _Level.of(solution)
        worth = WIDENING.worth * worker.objective.typical_price
        with self._lock:
            known = self._by_level.setdefault(level, solution)
            if (self._num_widened(solution), solution.cost) < (self._num_widened(known), known.cost):
                self._by_level[level] = solution
            if level == self._start_level and self._charged(solution, worth) < self._charged(self._cheapest, worth):
                self._cheapest = solution

    def _num_widened(self, solution: Solution) -> int:
        return len(self._index.in_use(solution.routes))

    def _charged(self, solution: Solution, worth: float) -> float:
        return solution.cost + worth * self._num_widened(solution)


def _set_window_penalty(region: RegionSearch, share_of_price: float) -> None:
    search = region.search
    search.settings["alternative_penalty"] = share_of_price * search.objective.typical_price
