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
from planner_gui.solver.context import Worker, in_parallel
from planner_gui.solver.kernels.records import new_scratch
from planner_gui.solver.solution import Route, Solution, evaluated

_WORTH = 0.15  # of a day's price: what a wider window must save where it saves no driver
_SURCHARGE = 0.5  # and while a driver is being taken out
_LOADS_IN_RESULTS = 4000  # each result has to be written out and checked after the search
_FEWEST_RESULTS = 4
_PRESSURE = 0.001  # a slow rise leaves time to find the windows that matter


class Widening:
    """For each number of drivers, the plan with the fewest windows widened."""

    def __init__(self, task: Instance, start: Solution, windows: int, length: int) -> None:
        self.register = AlternativeIndex(task)
        self.start = start
        self.windows = windows
        self.length = length
        self.step = 5 * HUNDREDTH if task.network.settings.unit.tick == HUNDREDTH else 5 * MINUTE
        self.levels: dict[tuple[int, int], Solution] = {self._level(start): start}
        self.cheaper = start
        self._lock = Lock()

    def run(self, lead: Worker, threads: int) -> None:
        lead.stage("Trying wider windows")
        in_parallel(lead, [self._work] * threads)

    def _level(self, roster: Solution) -> tuple[int, int]:
        return roster.left_out, roster.drivers

    def count(self, roster: Solution) -> int:
        return len(self.register.in_use(roster.routes))

    def _propose(self, load: int, _: bool) -> Iterator[Alternative]:
        true = self.register.task.loads[load]
        half = self.length // 2 // self.step * self.step
        for earlier in dict.fromkeys((0, self.length, half)):
            yield Alternative(
                load, (replace(true, eavl=max(0, true.eavl - earlier), larr=true.larr + self.length - earlier),)
            )

    def _record(self, planner: Worker, turn: Round, found: Solution) -> None:
        roster = planner.offer(turn.whole(found))
        worth = _WORTH * planner.weights.day
        with self._lock:
            rival = self.levels.setdefault(self._level(roster), roster)
            if (self.count(roster), roster.cost) < (self.count(rival), rival.cost):
                self.levels[self._level(roster)] = roster
            if self._level(roster) == self._level(self.start):
                self.cheaper = min(self.cheaper, roster, key=lambda r: r.cost + worth * self.count(r))

    def _work(self, planner: Worker) -> None:
        effort = planner.effort
        random = planner.random
        while not effort.over(0.97):
            with self._lock:
                levels = sorted(self.levels)
                tidying = effort.over(0.85) and levels[0] != self._level(self.start)
                begin = self.levels[levels[int(random.integers(len(levels) - 1)) if tidying else 0]]
            turn = Round(planner, self.register, begin, self._propose)
            search = turn.search
            roster = turn.start
            record = partial(self._record, planner, turn)
            dials = search.dials
            day = search.weights.day
            steps = 20 * len(turn.loads)
            dials["most_stand_ins"] = self.windows - len(self.register.in_use(turn.outside))
            if not tidying:
                dials["surcharge"] = _WORTH * day
                roster = search.anneal(roster, effort, 0.97, 0.06, steps / 4, record)
                dials["surcharge"] = _SURCHARGE * day
                roster = search.squeeze(roster, effort, 0.85, 8 * steps, _PRESSURE) or roster
                record(roster)
            dials["surcharge"] = day
            search.anneal(roster, effort, 0.97, 0.1, steps / 2, record)

    def results(self) -> list[Solution]:
        """Those that beat the start, thinned out evenly, and the best first."""
        with self._lock:
            better = [self.levels[level] for level in sorted(self.levels) if level < self._level(self.start)]
            most = max(_FEWEST_RESULTS, _LOADS_IN_RESULTS // self.register.count)
            return better[:: math.ceil(len(better) / most)] if better else [self.cheaper]

    def narrowed(self, roster: Solution) -> tuple[Instance, list[Route], tuple[Amendment, ...]]:
        """Narrows each window again as far as its day allows."""
        task = self.register.task
        true_loads = self.register.task.loads
        bench = new_scratch(0)
        records = task.night.loads.copy()
        loads = list(task.loads)
        night = task.night._replace(loads=records)
        routes = []
        changes = []
        for route in roster.routes:
            parts = [part for part in route.loads if part >= self.register.count]
            for part in parts:
                true = true_loads[self.register.owners[part].load]
                for field, change, sign in (("eavl", "readyEarlier", -1), ("larr", "arriveLater", 1)):
                    widest = abs(int(records[part][field]) - getattr(true, field))
                    for by in (*range(0, widest, self.step), widest):
                        records[part][field] = getattr(true, field) + sign * by
                        legal = evaluated(night, [route], bench)
                        if legal and (roster is not self.cheaper or legal[0].cost < route.cost + 0.005):
                            break
                    loads[part] = replace(loads[part], **{field: int(records[part][field])})  # type: ignore[arg-type]
                    changes += [Amendment(change, true.id, by)] * bool(by)
            routes += evaluated(night, [route], bench) if parts else [route]
        return replace(task, night=night, loads=tuple(loads)), routes, tuple(changes)
