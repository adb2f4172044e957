"""Plans consolidation: exactly where it is small; else by opening lanes on a relaxation, assigning, and annealing."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from threading import Lock

import numpy as np

from planner_gui.freight.consolidation.arrays import choices_of, lanes_of, new_loading
from planner_gui.freight.consolidation.exact import Column, Program, columns_of
from planner_gui.freight.consolidation.model import Case
from planner_gui.freight.consolidation.ways import Choice, Ways
from planner_gui.freight.running import Run, supervise
from planner_gui.freight.trade import Draft
from planner_gui.model.network import Network
from planner_gui.planning.effort import Effort
from planner_gui.planning.kernels.apart.lanes import Lanes
from planner_gui.planning.kernels.apart.relaxing import Prizes, relax
from planner_gui.planning.kernels.apart.reloading import reload
from planner_gui.planning.options import Options
from planner_gui.planning.run import Report

_SMALL = 400  # columns, up to which the exact model needs no help
_STEPS = 2000  # between looks at the clock
_HOT, _COLD = 0.12, 0.003  # shares of the mean cost of a shipment


def _prizes(lanes: Lanes) -> Prizes:
    """To begin with, each pays its share of a full truck, or a half of a waybill of its own."""
    kg, count = lanes.kg[lanes.members], len(lanes.members)
    prize = np.repeat(lanes.carriers["price"], lanes.carriers["last"] - lanes.carriers["first"]) * kg / lanes.capacity
    billed = lanes.ways[lanes.ways["on"][:, 2] >= 0]
    prize[billed["pair"][:, 2]] = billed["alone"] / 2
    order, taken = np.arange(count, dtype=np.int32), np.zeros((2, count), np.int8)
    return Prizes(prize, np.zeros(count), np.zeros(count), order, prize / kg, kg, taken, np.zeros(len(lanes.carriers)))


def _nothing() -> Lanes:
    return lanes_of(Ways(Case(Network(), {}, {}, {}, {}, 1.0)))


WARM_UP = [
    lambda: relax(lanes := _nothing(), _prizes(lanes), 0.0, 0.0),
    lambda: reload(lanes := _nothing(), new_loading(lanes, 0), 0, 0.0),
]


def run(case: Case, options: Options, report: Report, stop: Callable[[], bool], began: float | None = None) -> Draft:
    is_small = len(case.shipments) <= _SMALL // 4 and len(columns_of(Ways(case)) or range(_SMALL + 1)) <= _SMALL
    work, finishing = partial(_plan, case, is_small), 1 + len(case.shipments) / 1100
    return supervise(work, options, report, stop, began, actor="truck", warm_up=WARM_UP * (not is_small), finishing=finishing)


def _plan(case: Case, is_small: bool, run: Run) -> Draft:
    job = _Job(Ways(case), run)
    if job.ways.all:
        columns = columns_of(job.ways)
        job.prove(columns or [], run.effort) if is_small else job.search(columns)
    return Draft([job.ways.page(job.best)], job.bound, 0, job.ways.reasons())


class _Job:
    def __init__(self, ways: Ways, run: Run) -> None:
        self.ways, self.run, self.bound, self.cost, self._lock = ways, run, 0.0, math.inf, Lock()
        self._best: Sequence[Choice] | np.ndarray = ()
        self.offer(start := ways.each_alone(), *ways.cost(start))

    @property
    def best(self) -> Sequence[Choice]:
        return choices_of(best) if isinstance(best := self._best, np.ndarray) else best

    @property
    def is_proven(self) -> bool:
        return self.bound >= self.cost - 0.004

    def offer(self, plan: Sequence[Choice] | np.ndarray, trucks: int, cost: float) -> None:
        with self._lock:
            if cost < self.cost - 1e-6:
                self._best, self.cost = plan, cost
                self.run.tell(drivers=trucks, cost=round(cost, 2))

    def raise_bound(self, bound: float) -> None:
        if bound > self.bound:
            self.bound = bound
            self.run.tell(least_cost=round(min(bound, self.cost), 2))

    def prove(self, columns: Sequence[Column], effort: Effort) -> None:
        self.run.tell(stage="Solving the exact model")
        for bound, choices in Program(self.ways, columns).solve(effort, lambda: self.best, 1e-9):
            self.raise_bound(bound)
            if choices:
                self.offer(choices, *self.ways.cost(choices))
            if self.is_proven:
                return

    def search(self, columns: Sequence[Column] | None) -> None:
        run, lanes = self.run, lanes_of(self.ways)
        run.tell(stage="Opening lanes")
        self.relax(lanes, prizes := _prizes(lanes), run.effort.part(run.effort.share + 0.08), 0.3, 0.03)
        trucks = prizes.trucks.copy()

        def bound(until: float) -> None:
            self.relax(lanes, prizes, run.effort.part(0.2 if columns else until), 0.06, 0.001)
            if columns and not self.is_proven:
                self.prove(columns, run.effort.part(until))

        def improve(seed: int, until: float) -> None:
            self.anneal(lanes, trucks, run.options.seed + seed, run.effort.part(until))

        if run.threads == 1:
            improve(0, 0.6)
            bound(1.0)
        else:
            run.together([partial(bound, 1.0), *(partial(improve, seed, 1.0) for seed in range(run.threads - 1))])

    def relax(self, lanes: Lanes, prizes: Prizes, effort: Effort, first: float, last: float) -> None:
        """The step shrinks from `first` to `last`."""
        rounds = 0
        while (share := max(effort.share, rounds / 20_000)) < 1 and not effort.stopped and not self.is_proven:
            self.raise_bound(relax(lanes, prizes, first * (last / first) ** share, 0.5))
            effort.spend(1 + len(lanes.ways) / 2000)
            rounds += 1

    def anneal(self, lanes: Lanes, trucks: np.ndarray, seed: int, effort: Effort) -> None:
        self.run.tell(stage="Improving the plan")
        loading = new_loading(lanes, seed)
        loading.gifts[:], loading.queue[:] = np.round(trucks), np.argsort(-lanes.kg, kind="stable")
        reload(lanes, loading, 0, 0.0)
        loading.gifts[:], mean = 0, loading.totals[0] / len(lanes.kg)
        length, done = 8000 * len(lanes.kg), 0  # a small case is cooled again and again
        while True:
            if loading.totals[0] < self.cost:
                self.offer(loading.placed[0].copy(), int(loading.totals[1]), float(loading.totals[0]))
            if effort.over() or self.is_proven:
                return
            reload(lanes, loading, _STEPS, mean * _HOT * (_COLD / _HOT) ** min(1, max(effort.share, done % length / length)))
            effort.spend(_STEPS / 5)
            done += _STEPS
