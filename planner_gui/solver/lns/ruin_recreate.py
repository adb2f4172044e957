"""Ruin and recreate, as Python drives it: build a solution, take drivers out of it, and make it cheaper.

It follows Christiaens and Vanden Berghe, "Slack induction by string removals for vehicle routing problems"
(Transportation Science, 2020): string removal, greedy insertion with blinks, simulated annealing, and fleet
minimisation by how long loads have been absent. Our loads have two ends and our routes a choice of depot, so we depart
from it here:

- A string is a run of events, and every load with an event in it goes whole. Strings are never split.
- A blink skips a whole route, not one position, so that the best insertion into a route can be cached.
- Loads are related by both ends and by their windows, and a route that changes may move to another depot.
- Absence is a penalty in the objective that rises at every step, not an acceptance rule of its own. The same step then
  serves for drivers, for price, and for loads that are left out.
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from typing import Protocol

import numpy as np

from planner_gui.model.time_limit import is_out_of_time
from planner_gui.solver.budget import Budget
from planner_gui.solver.kernels import ruin_recreate as kernel
from planner_gui.solver.kernels.dock_occupancy import NO_DOORS, DoorState
from planner_gui.solver.kernels.records import (
    BOTH_SIDES,
    INFEASIBLE,
    NEVER,
    NONE,
    QUICKEST,
    Array,
    MilkRunData,
    ProblemData,
    Scratch,
)
from planner_gui.solver.kernels.search_state import BEST, CURRENT, new_search_state
from planner_gui.solver.lns.relatedness import most_related
from planner_gui.solver.objective import Objective
from planner_gui.solver.params import SEARCH, RuinParams
from planner_gui.solver.solution import Route, Solution, drivers_by_depot, pack, unpack

_ANY_NUMBER = 1 << 30
_TINY = 1e-9

# How much is done between two looks at the clock.
_PAIRS_BETWEEN_LOOKS = 500_000
_SECONDS_BETWEEN_LOOKS = 0.05
_FIRST_STEPS = 8
_MOST_STEPS = 300
_MOST_GROWTH = 4  # of the steps from one batch to the next


class _Batch:
    """How many steps a kernel is given at once, so that it comes back in time for a look at the clock."""

    def __init__(self) -> None:
        self.size = _FIRST_STEPS

    def took(self, seconds: float) -> None:
        in_time = int(self.size * _SECONDS_BETWEEN_LOOKS / max(seconds, _TINY))
        self.size = max(1, min(in_time, _MOST_GROWTH * self.size, _MOST_STEPS))


class TurnKeeper(Protocol):
    """Knows the turns at doors of the solution that the search gave last, from which it must also go on."""

    def begin(self, routes: Sequence[Route], rows: int) -> DoorState: ...

    def keep(self, routes: Sequence[Route], turns: Array) -> None: ...


def _ruin_params(data: ProblemData | MilkRunData) -> RuinParams:
    if not isinstance(data, MilkRunData):
        return SEARCH.duties
    if data.attempts and (data.depots["access"] == BOTH_SIDES).any():
        return SEARCH.side_loaded_milk_runs
    return SEARCH.milk_runs


class RuinRecreate:
    """One thread's search on one problem. Each method starts from the solution that it is given."""

    def __init__(
        self,
        data: ProblemData,
        singleton_costs: Array,
        objective: Objective,
        scratch: Scratch,
        alternatives: Sequence[tuple[int, int]] = (),
    ) -> None:
        """Each alternative is a true load and a number of parts. The parts are the problem's last loads, in order."""
        self.data = data
        self.objective = objective
        self.scratch = scratch
        self.state = new_search_state(data, singleton_costs, alternatives)
        self.num_true_loads = len(self.state.penalties)
        self.settings = self.state.settings[0]
        self.settings["max_alternatives"] = self.num_true_loads
        for name, value in asdict(_ruin_params(data)).items():
            self.settings[name] = value
        self.turn_keeper: TurnKeeper | None = None  # with one, a step stands only if its routes find doors
        self.collect_routes: Callable[[Array], None] | None = None  # is shown the current routes now and then
        self._counters = self.state.counters[0]
        self._doors = NO_DOORS
        self._batch = _Batch()
        self._num_related = 0  # the loads whose related ones are known

    def keep(self, references: Sequence[Route], min_kept: int, change_weight: float) -> None:
        """From here on at least so many of these routes stay as they are, and giving one up is charged."""
        self.state = self.state._replace(references=pack(references))
        self.state.parts["reference"] = NONE
        for number, route in enumerate(references):
            self.state.parts["reference"][route.loads] = number
        self.settings["min_kept"] = min_kept
        self.settings["change_weight"] = change_weight

    def complete(
        self, routes: Sequence[Route], random: np.random.Generator | None = None, order: Sequence[int] = ()
    ) -> Solution:
        """Inserts the loads that the routes lack wherever they cost least: in `order`, at random, or the longest first.

        Where the time limit is over, the rest stay unassigned.
        """
        self._begin(routes, self.objective.driver_weight)
        queue = order or self._unassigned_in_order(routes, random)
        batch = _Batch()
        while True:
            began = time.monotonic()
            taken = queue[: batch.size]
            queue = queue[batch.size :]
            self.state.queue[: len(taken)] = taken
            self._counters["num_queued"] = len(taken)
            kernel.search(self.data, self.state, self._doors, self.scratch, 0)
            batch.took(time.monotonic() - began)
            if len(queue) == 0 or is_out_of_time():
                return self._best()

    def anneal(
        self,
        solution: Solution,
        budget: Budget,
        until: float,
        start_temperature: float,
        steps: float,
        found: Callable[[Solution], object],
    ) -> Solution:
        """Cools geometrically, over `steps` or until the budget's fraction `until`. Each new best is `found`."""
        self._begin(solution.routes, self.objective.driver_weight)
        began = budget.fraction_used
        done = 0
        best_value = INFEASIBLE
        while done < steps and not budget.is_over(until):
            by_budget = (budget.fraction_used - began) / max(until - began, _TINY)
            progress = min(1.0, max(done / steps, by_budget))
            cooling = (SEARCH.end_temperature / start_temperature) ** progress
            self.settings["temperature"] = self.objective.typical_price * start_temperature * cooling
            done += self._take_steps(budget)
            if self.collect_routes is not None:
                self.collect_routes(self.state.routes[CURRENT, : self._counters["num_rows"]])
            if self._counters["best_value"] != best_value:
                best_value = self._counters["best_value"]
                solution = self._best()
                found(solution)
        return solution

    def removable_routes(self, solution: Solution) -> list[Route]:
        """The routes that could go, the lightest first: not those with a pinned load, or a leg of a relay."""
        parts = self.state.parts
        is_relay_leg = (parts["last"] - parts["first"] > 1) & (parts["first"] <= np.arange(len(parts)))
        must_stay = is_relay_leg | (self.data.loads["pinned_to"] != NONE)
        is_above_minimum = drivers_by_depot(self.data, solution.routes) > self.data.depots["min_drivers"]
        routes = [
            route for route in solution.routes if is_above_minimum[route.depot] and not must_stay[route.loads].any()
        ]
        return sorted(routes, key=lambda route: route.cost * len(route.events))

    def remove_driver(
        self,
        solution: Solution,
        budget: Budget,
        until: float,
        steps: float,
        penalty_step: float,
        removed: Route | None = None,
    ) -> Solution | None:
        """Tries to carry as many loads with one driver fewer: without this route, or else the lightest."""
        removed = removed or next(iter(self.removable_routes(solution)), None)
        if removed is None:
            return None
        others = [route for route in solution.routes if route != removed]
        self._begin(others, self.objective.unassigned_penalty, max_drivers=solution.drivers - 1)
        if self._raise_penalties(budget, until, steps, penalty_step, solution.unassigned):
            return self._best()
        return None

    def insert_unassigned(
        self, solution: Solution, budget: Budget, until: float, steps: float, penalty_step: float, hopeless: int
    ) -> Solution:
        """Tries in the same way to take in the unassigned loads, but for so many that are `hopeless`."""
        self._begin(solution.routes, self.objective.driver_weight)
        self._raise_penalties(budget, until, steps, penalty_step, hopeless)
        return self._best() if self._counters["best_unassigned"] < solution.unassigned else solution

    def _raise_penalties(self, budget: Budget, until: float, steps: float, penalty_step: float, target: int) -> bool:
        """Searches while a load grows dearer the longer it is unassigned. True once no more than `target` are."""
        price = self.objective.typical_price
        self.state.penalties[:] = SEARCH.start_penalty * price
        self.settings["temperature"] = SEARCH.penalty_temperature * price
        self.settings["penalty_step"] = penalty_step * price
        done = 0
        while done < steps and not budget.is_over(until):
            done += self._take_steps(budget)
            if self._counters["best_unassigned"] <= target:
                return True
        return False

    def _unassigned_in_order(self, routes: Sequence[Route], random: np.random.Generator | None) -> Array:
        assigned = self.state.parts["true_load"][[load for route in routes for load in route.loads]]
        unassigned = np.setdiff1d(np.arange(self.num_true_loads), assigned)
        if random:
            return random.permutation(unassigned)
        loads = self.data.loads[unassigned]
        hauls = self.data.time[QUICKEST, loads["origin"], loads["destination"]]
        pinned_first = np.where(loads["pinned_to"] != NONE, NEVER, 0)
        return unassigned[np.argsort(-(hauls + pinned_first), kind="stable")]

    def _begin(self, routes: Sequence[Route], driver_weight: float, max_drivers: int = _ANY_NUMBER) -> None:
        self.state.routes["count"] = 0
        pack(routes, self.state.routes[CURRENT])
        self.state.penalties[:] = SEARCH.unassigned_factor * self.objective.unassigned_penalty
        self.settings["driver_weight"] = driver_weight
        self.settings["max_drivers"] = max_drivers
        self.settings["temperature"] = 0
        self.settings["penalty_step"] = 0
        self._counters["num_rows"] = len(routes)
        self._counters["num_queued"] = 0
        self._counters["best_value"] = INFEASIBLE
        self._counters["best_unassigned"] = _ANY_NUMBER
        if self.turn_keeper:
            self._doors = self.turn_keeper.begin(routes, self.state.routes.shape[1])

    def _best(self) -> Solution:
        records = self.state.routes[BEST, : self._counters["num_rows"]]
        solution = Solution.of(self.data, unpack(records))
        if self.turn_keeper:
            self.turn_keeper.keep(solution.routes, self._doors.turns[BEST, np.flatnonzero(records["count"])])
        return replace(solution, unassigned=int(self._counters["best_unassigned"]))

    def _relate_more_loads(self) -> None:
        count = self.num_true_loads
        last = min(count, self._num_related + 1 + _PAIRS_BETWEEN_LOOKS // count)
        loads = np.arange(self._num_related, last)
        self.state.related[loads] = most_related(self.data, loads, count, self.state.related.shape[1])
        self._num_related = last

    def _take_steps(self, budget: Budget) -> int:
        """Takes one batch and gives its size. Counted work goes in even batches, so that it can be repeated."""
        while self._num_related < self.num_true_loads and not budget.is_over():
            self._relate_more_loads()
        steps = self._batch.size if budget.by_the_clock else _MOST_STEPS
        began = time.monotonic()
        kernel.search(self.data, self.state, self._doors, self.scratch, steps)
        self._batch.took(time.monotonic() - began)
        budget.spend(steps)
        return steps
