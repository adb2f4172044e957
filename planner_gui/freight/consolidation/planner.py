"""Plans consolidation: exactly where it is small; else by opening lanes on a relaxation, assigning, and annealing."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from threading import Lock

import numpy as np

from planner_gui.freight.consolidation.arrays import choices_of, lanes_of, new_loading, promising
from planner_gui.freight.consolidation.kernels.lagrangian import Prizes, relax
from planner_gui.freight.consolidation.kernels.records import Lanes
from planner_gui.freight.consolidation.kernels.ruin_recreate import reload
from planner_gui.freight.consolidation.mip import Column, Program, columns_of
from planner_gui.freight.consolidation.model import Case
from planner_gui.freight.consolidation.paths import Choice, Ways
from planner_gui.freight.planner_spec import FreightDraft
from planner_gui.freight.run import FreightRun, plan_freight
from planner_gui.model.network import Network
from planner_gui.solver.budget import Budget
from planner_gui.solver.limits import require_at_most
from planner_gui.solver.options import Options
from planner_gui.solver.supervise import ProgressCallback

MOST_SHIPMENTS = 100_000
_FOR_A_SHIPMENT = 0.00025  # seconds, once the search is over
_FOR_THE_REST = 0.3
_SMALL = 400  # columns, up to which the exact model needs no help
_STEPS = 2000  # between looks at the clock
_A_SHIPMENT = 2500  # steps, at most
_HOT, _COLD = 0.15, 0.012  # shares of the mean cost of a shipment


def _prizes(lanes: Lanes) -> Prizes:
    """To begin with, each pays its share of a full truck, or a half of a waybill of its own."""
    kg = lanes.kg[lanes.members]
    count = len(lanes.members)
    prize = np.repeat(lanes.carriers["price"], lanes.carriers["last"] - lanes.carriers["first"]) * kg / lanes.capacity
    billed = lanes.ways[lanes.ways["on"][:, 2] >= 0]
    prize[billed["pair"][:, 2]] = billed["alone"] / 2
    order = np.arange(count, dtype=np.int32)
    taken = np.zeros((2, count), np.int8)
    return Prizes(prize, np.zeros(count), np.zeros(count), order, prize / kg, kg, taken, np.zeros(len(lanes.carriers)))


def _nothing() -> Lanes:
    return lanes_of(Ways(Case(Network(), {}, {}, {}, {}, 1.0)))


WARM_UP = [
    lambda: relax(lanes := _nothing(), _prizes(lanes), 0.0, 0.0),
    lambda: reload(lanes := _nothing(), new_loading(lanes, 0), 0, 0.0),
]


def run(
    case: Case, options: Options, report: ProgressCallback, stop: Callable[[], bool], began: float | None = None
) -> FreightDraft:
    require_at_most({"shipments": (len(case.shipments), MOST_SHIPMENTS)})
    is_small = len(case.shipments) <= _SMALL // 4 and len(columns_of(Ways(case)) or range(_SMALL + 1)) <= _SMALL
    work = partial(_plan, case, is_small)
    finishing = _FOR_THE_REST + len(case.shipments) * _FOR_A_SHIPMENT
    return plan_freight(
        work, options, report, stop, began, actor="truck", warm_up=WARM_UP * (not is_small), finishing=finishing
    )


def _plan(case: Case, is_small: bool, run: FreightRun) -> None:
    job = _Job(Ways(case), run)
    run.draft = lambda: FreightDraft([job.ways.page(job.best)], job.bound, 0, job.ways.reasons())
    run.has_first_plan = True
    if job.ways.all:
        columns = columns_of(job.ways)
        job.prove(columns or [], run.budget) if is_small else job.search(columns)


class _Job:
    def __init__(self, ways: Ways, run: FreightRun) -> None:
        self.ways = ways
        self.run = run
        self.bound = 0.0
        self.cost = math.inf
        self._lock = Lock()
        self._best: Sequence[Choice] | np.ndarray = ()
        start = ways.each_alone()
        self.offer(start, *ways.cost(start))

    @property
    def best(self) -> Sequence[Choice]:
        return choices_of(best) if isinstance(best := self._best, np.ndarray) else best

    @property
    def is_proven(self) -> bool:
        return self.bound >= self.cost - 0.004

    def offer(self, plan: Sequence[Choice] | np.ndarray, trucks: int, cost: float) -> None:
        with self._lock:
            if cost < self.cost - 1e-6:
                self._best = plan
                self.cost = cost
                self.run.tell(drivers=trucks, cost=round(cost, 2))

    def raise_bound(self, bound: float) -> None:
        if bound > self.bound:
            self.bound = bound
            self.run.tell(least_cost=round(min(bound, self.cost), 2))

    def prove(self, columns: Sequence[Column], budget: Budget) -> None:
        self.run.tell(stage="Solving the exact model")
        for bound, choices in Program(self.ways, columns).solve(budget, lambda: self.best, 1e-9):
            self.raise_bound(bound)
            if choices:
                self.offer(choices, *self.ways.cost(choices))
            if self.is_proven:
                return

    def search(self, columns: Sequence[Column] | None) -> None:
        run = self.run
        lanes = lanes_of(self.ways)
        run.tell(stage="Opening lanes")
        self.relax(lanes, prizes := _prizes(lanes), run.budget.part(run.budget.fraction_used + 0.14), 0.3, 0.008)
        trucks = prizes.trucks.copy()
        (narrow, numbers) = promising(lanes, prizes.prize)

        def bound(until: float) -> None:
            self.relax(lanes, prizes, run.budget.part(0.2 if columns else until), 0.03, 0.001)
            if columns and not self.is_proven:
                self.prove(columns, run.budget.part(until))

        def improve(seed: int, until: float) -> None:
            budget = run.budget.part(until)
            every = np.arange(len(lanes.ways))
            for number in count():  # a small case is cooled again and again, every other time with all its ways
                own, old = (lanes, every) if number % 2 else (narrow, numbers)
                self.anneal(own, old, trucks, seed + 100 * number, budget)
                if budget.is_over(0.9) or self.is_proven:
                    return

        seeds = range(run.options.seed, run.options.seed + max(1, run.threads - 1))
        if run.threads == 1:
            improve(seeds[0], 0.75 if columns else 0.9)
            bound(1.0)
        else:
            run.together([partial(bound, 1.0), *(partial(improve, seed, 1.0) for seed in seeds)])

    def relax(self, lanes: Lanes, prizes: Prizes, budget: Budget, first: float, last: float) -> None:
        """The step shrinks from `first` to `last`."""
        rounds = 0
        while (share := max(budget.fraction_used, rounds / 20_000)) < 1 and not budget.stopped and not self.is_proven:
            self.raise_bound(relax(lanes, prizes, first * (last / first) ** share, 0.5))
            budget.spend(1 + len(lanes.ways) / 2000)
            rounds += 1

    def anneal(self, lanes: Lanes, numbers: np.ndarray, trucks: np.ndarray, seed: int, budget: Budget) -> None:
        """At first free room counts as an asset, so that trucks are opened easily; at last it counts against one."""
        self.run.tell(stage="Improving the plan")
        loading = new_loading(lanes, seed)
        loading.gifts[:], loading.queue[:] = np.round(trucks), np.argsort(-lanes.kg, kind="stable")
        reload(lanes, loading, 0, 0.0)
        loading.gifts[:], mean, began, done = 0, loading.totals[0] / len(lanes.kg), budget.fraction_used, 0
        while True:
            if loading.totals[0] < self.cost:
                placed = loading.placed[0].copy()
                placed["way"] = np.where(placed["way"] < 0, -1, numbers[placed["way"]])
                self.offer(placed, int(loading.totals[1]), float(loading.totals[0]))
            share = max((budget.fraction_used - began) / max(1 - began, 1e-9), done / (_A_SHIPMENT * len(lanes.kg)))
            if share >= 1 or budget.is_over() or self.is_proven:
                return
            loading.softness[0] = 0.7 - share if share < 0.95 else 0.0
            reload(lanes, loading, _STEPS, mean * _HOT * (_COLD / _HOT) ** share)
            budget.spend(_STEPS / 5)
            done += _STEPS
