"""Plans consolidation.

A small case goes straight to the exact model. In a larger one, a Lagrangian relaxation says which trucks to open and
which paths are promising. Ruin and recreate then improves the plan, while the relaxation and, if it is not too large,
the exact model raise the bound.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from threading import Lock
from typing import NamedTuple

import numpy as np

from planner_gui.freight.consolidation import arrays
from planner_gui.freight.consolidation.kernels.lagrangian import Multipliers, subgradient_round
from planner_gui.freight.consolidation.kernels.records import COST, NUM_TRUCKS, LoadingState, ServiceData
from planner_gui.freight.consolidation.kernels.ruin_recreate import ruin_and_recreate
from planner_gui.freight.consolidation.mip import ExactModel, PathColumn, columns_of
from planner_gui.freight.consolidation.model import ConsolidationCase
from planner_gui.freight.consolidation.params import PARAMS, StepSizes
from planner_gui.freight.consolidation.paths import Assignment, PathSet
from planner_gui.freight.planner_spec import FreightDraft
from planner_gui.freight.run import FreightRun, plan_freight
from planner_gui.model.network import Network
from planner_gui.solver.budget import Budget
from planner_gui.solver.kernels.records import NONE
from planner_gui.solver.limits import require_at_most
from planner_gui.solver.options import Options
from planner_gui.solver.supervise import ProgressCallback

MOST_SHIPMENTS = 100_000
_FINISHING_SECONDS = 0.3  # kept back for the work after the search
_FINISHING_SECONDS_PER_SHIPMENT = 0.00025
_PROVEN_WITHIN = 0.004  # a plan so near the bound is the best, to the cent
_LEAST_IMPROVEMENT = 1e-6  # a smaller one is a rounding error
_TINY = 1e-9  # in place of a budget of 0


def _no_data() -> ServiceData:
    case = ConsolidationCase(network=Network(), shipments={}, rates={}, tariffs={}, hubs={}, truck_kg=1.0)
    return arrays.service_data(PathSet(case))


def _warm_up_relaxation() -> None:
    data = _no_data()
    subgradient_round(data, arrays.first_multipliers(data), 0.0, 0.0)


def _warm_up_search() -> None:
    data = _no_data()
    ruin_and_recreate(data, arrays.empty_state(data, seed=0), 0, 0.0)


WARM_UP = [_warm_up_relaxation, _warm_up_search]


def run(
    case: ConsolidationCase,
    options: Options,
    report: ProgressCallback,
    stop: Callable[[], bool],
    began: float | None = None,
) -> FreightDraft:
    """Raises InputError."""
    require_at_most({"shipments": (len(case.shipments), MOST_SHIPMENTS)})
    is_small = _is_small(case)
    work = partial(_plan, case, is_small)
    warm_up = [] if is_small else WARM_UP
    finishing = _FINISHING_SECONDS + len(case.shipments) * _FINISHING_SECONDS_PER_SHIPMENT
    return plan_freight(work, options, report, stop, began, actor="truck", warm_up=warm_up, finishing=finishing)


def _is_small(case: ConsolidationCase) -> bool:
    if len(case.shipments) > PARAMS.small_shipments:
        return False
    columns = columns_of(PathSet(case))
    return columns is not None and 0 < len(columns) <= PARAMS.small_columns


def _plan(case: ConsolidationCase, is_small: bool, run: FreightRun) -> None:
    path_set = PathSet(case)
    planner = _Planner(path_set, run)
    run.draft = planner.draft
    run.has_first_plan = True
    if not path_set.paths:
        return
    columns = columns_of(path_set)
    if is_small:
        planner.solve_exactly(columns or [], run.budget)
    else:
        planner.search(columns)


class _SearchSpace(NamedTuple):
    """All paths or some of them, for ruin and recreate to choose among."""

    data: ServiceData
    original_paths: np.ndarray  # the index of each of its paths in the PathSet


class _Planner:
    """The methods of one run, with the best plan and the best bound that its threads have found."""

    def __init__(self, path_set: PathSet, run: FreightRun) -> None:
        self._path_set = path_set
        self._run = run
        self._lock = Lock()
        self._bound = 0.0
        self._best_cost = math.inf
        self._best: Sequence[Assignment] | np.ndarray = ()  # placements become a plan only when one is asked for
        self._offer_plan(path_set.each_alone())

    def draft(self) -> FreightDraft:
        sheet = self._path_set.movements_sheet(self._best_plan())
        return FreightDraft([sheet], bound=self._bound, reasons=self._path_set.reasons())

    def solve_exactly(self, columns: Sequence[PathColumn], budget: Budget) -> None:
        self._run.tell(stage="Solving the exact model")
        model = ExactModel(self._path_set, columns)
        for bound, plan in model.solve(budget, self._best_plan, PARAMS.mip_gap):
            self._raise_bound(bound)
            if plan:
                self._offer_plan(plan)
            if self._is_proven:
                return

    def search(self, columns: Sequence[PathColumn] | None) -> None:
        """`columns` is None where they are too many for the exact model."""
        run = self._run
        params = PARAMS.relaxation
        data = arrays.service_data(self._path_set)
        run.tell(stage="Opening lanes")
        multipliers = arrays.first_multipliers(data)
        self._relax(data, multipliers, run.budget.part(run.budget.fraction_used + params.rough_share), params.rough)

        promising = arrays.promising_paths(data, multipliers, params.promising_margin)
        spaces = (
            _SearchSpace(arrays.with_only(data, promising), promising),
            _SearchSpace(data, np.arange(len(data.paths))),
        )
        improve = partial(self._improve, spaces, multipliers.mean_trucks.round())
        tighten_bound = partial(self._tighten_bound, data, multipliers, columns)
        first_seed = run.options.seed
        if run.threads == 1:
            improve(first_seed, until=PARAMS.search_until_with_mip if columns else PARAMS.search_until)
            tighten_bound()
        else:
            seeds = range(first_seed, first_seed + max(1, run.threads - 1))
            run.together([tighten_bound, *(partial(improve, seed, until=1.0) for seed in seeds)])

    # The best so far

    @property
    def _is_proven(self) -> bool:
        return self._bound >= self._best_cost - _PROVEN_WITHIN

    def _best_plan(self) -> Sequence[Assignment]:
        best = self._best  # read once, since another thread may replace it
        return arrays.plan_of(best) if isinstance(best, np.ndarray) else best

    def _offer(self, solution: Sequence[Assignment] | np.ndarray, num_trucks: int, cost: float) -> None:
        with self._lock:
            if cost < self._best_cost - _LEAST_IMPROVEMENT:
                self._best = solution
                self._best_cost = cost
                self._run.tell(drivers=num_trucks, cost=round(cost, 2))

    def _offer_plan(self, plan: Sequence[Assignment]) -> None:
        num_trucks, cost = self._path_set.trucks_and_cost(plan)
        self._offer(plan, num_trucks, cost)

    def _offer_state(self, state: LoadingState, space: _SearchSpace) -> None:
        if state.totals[COST] < self._best_cost:
            placements = state.placements.copy()
            paths = placements["path"]
            placements["path"] = np.where(paths == NONE, NONE, space.original_paths[paths])
            self._offer(placements, int(state.totals[NUM_TRUCKS]), float(state.totals[COST]))

    def _raise_bound(self, bound: float) -> None:
        if bound > self._bound:
            self._bound = bound
            self._run.tell(least_cost=round(min(bound, self._best_cost), 2))

    # The bound

    def _tighten_bound(self, data: ServiceData, multipliers: Multipliers, columns: Sequence[PathColumn] | None) -> None:
        params = PARAMS.relaxation
        budget = self._run.budget
        self._relax(data, multipliers, budget.part(params.fine_until if columns else 1.0), params.fine)
        if columns and not self._is_proven:
            self.solve_exactly(columns, budget.part(1.0))

    def _relax(self, data: ServiceData, multipliers: Multipliers, budget: Budget, steps: StepSizes) -> None:
        params = PARAMS.relaxation
        for num_rounds in count():
            share_done = max(budget.fraction_used, num_rounds / params.most_rounds)
            if share_done >= 1 or budget.stopped or self._is_proven:
                return
            step_size = steps.first * (steps.last / steps.first) ** share_done
            self._raise_bound(subgradient_round(data, multipliers, step_size, params.memory))
            budget.spend(1 + len(data.paths) / params.paths_per_iteration)

    # The plan

    def _improve(self, spaces: Sequence[_SearchSpace], opened_trucks: np.ndarray, seed: int, until: float) -> None:
        """A small case is cooled again and again, in each of the spaces by turns."""
        budget = self._run.budget.part(until)
        for restart in count():
            space = spaces[restart % len(spaces)]
            self._anneal(space, opened_trucks, seed + PARAMS.seed_stride * restart, budget)
            if budget.is_over(PARAMS.last_restart) or self._is_proven:
                return

    def _anneal(self, space: _SearchSpace, opened_trucks: np.ndarray, seed: int, budget: Budget) -> None:
        """At first free room counts as an asset, so that trucks are opened easily; later it counts against a plan."""
        self._run.tell(stage="Improving the plan")
        params = PARAMS.cooling
        data = space.data
        state = _first_state(data, opened_trucks, seed)
        start_temperature = state.totals[COST] / len(data.kg) * params.start_temperature
        cooling = params.end_temperature / params.start_temperature
        most_steps = params.most_steps_per_shipment * len(data.kg)
        began = budget.fraction_used
        for num_steps in count(step=params.steps_per_batch):
            self._offer_state(state, space)
            share_of_budget = (budget.fraction_used - began) / max(1 - began, _TINY)
            share_done = max(share_of_budget, num_steps / most_steps)
            if share_done >= 1 or budget.is_over() or self._is_proven:
                return
            counts_slack = share_done < params.true_cost_from
            state.slack_weight[0] = params.start_slack_weight - share_done if counts_slack else 0.0
            ruin_and_recreate(data, state, params.steps_per_batch, start_temperature * cooling**share_done)
            budget.spend(params.steps_per_batch / params.steps_per_iteration)


def _first_state(data: ServiceData, opened_trucks: np.ndarray, seed: int) -> LoadingState:
    """Inserts the shipments, the heaviest first, as if the trucks that the relaxation opened were paid for."""
    state = arrays.empty_state(data, seed)
    state.prepaid_trucks[:] = opened_trucks
    state.queue[:] = np.argsort(-data.kg, kind="stable")
    ruin_and_recreate(data, state, 0, 0.0)
    state.prepaid_trucks[:] = 0
    return state
