"""Narrows the wider windows of a solution again, as far as its routes allow."""

import math
from dataclasses import replace
from typing import NamedTuple

from planner_gui.model.network import Load
from planner_gui.model.scenario import Amendment
from planner_gui.planning.alternatives import AlternativeIndex
from planner_gui.planning.instance import Instance
from planner_gui.solver.incumbents import HALF_A_CENT
from planner_gui.solver.kernels.records import new_scratch
from planner_gui.solver.solution import Route, Solution, evaluated


class Narrowed(NamedTuple):
    """Routes, the instance whose windows are just wide enough for them, and the amendments that make those windows."""

    instance: Instance
    routes: list[Route]
    amendments: tuple[Amendment, ...]


class _WindowEnd(NamedTuple):
    """One end of a load's window, and how it is moved to widen it."""

    field: str  # of a Load, and of its record
    change: str  # the kind of amendment
    direction: int


_WINDOW_ENDS = (_WindowEnd("eavl", "readyEarlier", -1), _WindowEnd("larr", "arriveLater", 1))


def narrow(alternative_index: AlternativeIndex, solution: Solution, step: int, keeps_price: bool) -> Narrowed:
    """Each end of a window moves by the fewest steps that keep its route feasible and, if asked, no dearer."""
    narrower = _Narrower(alternative_index, step)
    routes = []
    for route in solution.routes:
        cost_limit = route.cost + HALF_A_CENT if keeps_price else math.inf
        routes += narrower.narrow_route(route, cost_limit)
    return Narrowed(narrower.instance(), routes, tuple(narrower.amendments))


class _Narrower:
    """A copy of an instance's loads, whose windows are narrowed one end after another."""

    def __init__(self, alternative_index: AlternativeIndex, step: int) -> None:
        self.amendments: list[Amendment] = []
        self._index = alternative_index
        self._step = step
        self._widened = alternative_index.instance
        self._data = self._widened.data._replace(loads=self._widened.data.loads.copy())
        self._loads = list(self._widened.loads)
        self._scratch = new_scratch(0)

    def instance(self) -> Instance:
        return replace(self._widened, data=self._data, loads=tuple(self._loads))

    def narrow_route(self, route: Route, cost_limit: float) -> list[Route]:
        """The route at its cost with the narrowed windows, or nothing if it is infeasible."""
        parts = self._index.parts_on(route)
        if not parts:
            return [route]
        for part in parts:
            true_load = self._widened.loads[self._index.by_part[part].load]
            for end in _WINDOW_ENDS:
                if seconds := self._narrow_end(route, part, true_load, end, cost_limit):
                    self.amendments.append(Amendment(end.change, true_load.id, seconds))
            record = self._data.loads[part]
            self._loads[part] = replace(self._loads[part], eavl=int(record["eavl"]), larr=int(record["larr"]))
        return evaluated(self._data, [route], self._scratch)

    def _narrow_end(self, route: Route, part: int, true_load: Load, end: _WindowEnd, cost_limit: float) -> int:
        """Leaves this end in the part's record as near to the true one as it can be, and gives the distance."""
        times = self._data.loads[end.field]
        true_time = getattr(true_load, end.field)
        widest = abs(int(times[part]) - true_time)
        for seconds in range(0, widest, self._step):
            times[part] = true_time + end.direction * seconds
            feasible = evaluated(self._data, [route], self._scratch)
            if feasible and feasible[0].cost < cost_limit:
                return seconds
        times[part] = true_time + end.direction * widest
        return widest
