"""Turns proposed duals into a proven lower bound on the drivers of any legal schedule without relays.

A trailer that one driver parks and collects later is a relay too, so such schedules are not covered.

Give each load a dual u >= 0 and each depot a limit L, such that the duals of no legal duty add up to more than its
depot's limit. If a schedule has n drivers at each depot, adding up its duties gives sum(u) <= sum(n L). So

    drivers = sum(n) >= sum(u) + sum(n (1 - L)),

and n is at least minDr where L < 1, and at most maxDr where L > 1. Where neither binds L is 1, and the bound is sum(u).

A duty whose duals exceed its limit is *violated*. The proof is one pass of exact labelling over every depot and
interval of starts, on a relaxed problem that has a counterpart of every legal duty. Wherever one is violated, duals are
lowered until none is. They never rise, so an interval that has been cleared stays clear. Two methods make it quick:

- Decremental state-space relaxation (Righini and Salani, "New dynamic programming algorithms for the resource
  constrained elementary shortest path problem", Networks, 2008). A duty may serve a load twice until a violated one
  does so; from then on that load is critical, and labels remember it. They remember only their latest three, so it
  remains a relaxation.
- Farley's bound ("A note on bounding a class of linear programming problems, including cutting stock problems",
  Operations Research, 1990) divides all duals by the worst violation. That would let one duty weaken the whole bound,
  so it is used only for a small tolerance. Greater violations are mended where they are.
"""

import math

import numpy as np

from planner_gui.planning.column_generation.params import PROOF
from planner_gui.planning.column_generation.subproblem import (
    StartInterval,
    bound_interval,
    label_interval,
    start_intervals,
)
from planner_gui.solver.budget import Budget
from planner_gui.solver.kernels.dominance import MOST_REMEMBERED
from planner_gui.solver.kernels.labelling_state import new_labelling_state
from planner_gui.solver.kernels.records import ROUTE, Array, ProblemData
from planner_gui.solver.problem import relaxed
from planner_gui.solver.solution import Route, unpack

_ROUNDING = 1e-6
_TINY = 1e-12


class Proof:
    """One attempt to make these duals and limits, in drivers, feasible for every duty."""

    def __init__(self, data: ProblemData, duals: Array, limits: Array, budget: Budget) -> None:
        self.data = relaxed(data)
        self.duals = np.maximum(duals, 0)
        self.limits = np.maximum(limits, 0)
        self.budget = budget
        self.violated_routes: list[Route] = []  # from which the master can propose better duals
        self._is_hauled = data.loads["size"] > 0
        self._is_critical = ~self._is_hauled  # yard work could be repeated on the spot
        self._state = new_labelling_state(self.data, PROOF.first_labels, PROOF.max_bound_rows)
        self._found = np.zeros(PROOF.routes_per_run, ROUTE)

    @property
    def value(self) -> float:
        """The bound that the present duals give, if no duty is violated by more than the tolerance t.

        Then sum(u) <= sum(n (L + t)), so that (1 + t) sum(n) >= sum(u) + sum(n (1 - L)).
        """
        depots = self.data.depots
        per_driver = 1 - self.limits
        most_working = np.minimum(depots["max_drivers"], len(self.duals))  # an idle driver serves no load
        drivers = np.where(per_driver > 0, depots["min_drivers"], most_working)
        return float(self.duals.sum() + per_driver @ drivers) / (1 + PROOF.tolerance)

    def prove(self, until: float, random: np.random.Generator) -> int | None:
        """The bound; None if the budget or the room for labels runs out first."""
        budget = self.budget
        planned = self._plan_intervals(until, random)
        if planned is None:
            return None
        intervals, estimate = planned
        first_runs = [estimate] * PROOF.sample_size  # the fractions of the budget that they took
        last_moment = min(1.0, until + PROOF.overrun)

        for done, index in enumerate(random.permutation(len(intervals))):
            began = budget.fraction_used
            violation = self._first_run(intervals[index])
            first_runs.append(budget.fraction_used - began)
            # The less budget is left for each interval, the worse a violation has to be for a split.
            runs_each = (until - began) / (len(intervals) - done) / max(float(np.mean(first_runs)), _TINY)
            worth_a_split = float(np.interp(runs_each, PROOF.runs_an_interval, PROOF.violations_worth_a_split))
            if not self._clear(intervals[index], violation, worth_a_split, last_moment):
                return None
        return math.ceil(self.value - _ROUNDING)

    def _plan_intervals(self, until: float, random: np.random.Generator) -> tuple[list[StartInterval], float] | None:
        """The narrowest intervals that there is time for, and the fraction of the budget that a run on one takes."""
        budget = self.budget
        began = budget.fraction_used
        intervals = start_intervals(self.data, PROOF.narrow_width)
        for index in random.permutation(len(intervals))[: PROOF.sample_size]:
            if budget.is_over(until) or self._first_run(intervals[index]) is None:
                return None
        estimate = (budget.fraction_used - began) / PROOF.sample_size
        if 2 * estimate * len(intervals) > until - budget.fraction_used:
            intervals = start_intervals(self.data, PROOF.wide_width)
        if estimate * len(intervals) > until - budget.fraction_used:
            return None
        return intervals, estimate

    def _first_run(self, interval: StartInterval) -> float | None:
        """As `_worst_violation`, after filling the completion bounds that all runs on the interval use."""
        self._state.duals[:] = self.duals
        self.budget.spend(bound_interval(self.data, self._state, interval))
        return self._worst_violation(interval)

    def _worst_violation(self, interval: StartInterval) -> float | None:
        """By how much a duty's duals exceed its limit at most, or anything up to the tolerance if by no more than that.

        None if there is no room to find out, even with no memory of loads.
        """
        limit = self.limits[interval.depot]
        subproblem = self._state.subproblem[0]
        self._state.duals[:] = self.duals
        self._state.is_critical[:] = self._is_critical
        subproblem["price_weight"] = 0
        subproblem["tolerance"] = 0
        for memory_size in (MOST_REMEMBERED, 0):
            while True:
                subproblem["memory_size"] = memory_size
                subproblem["threshold"] = -limit - PROOF.tolerance
                self.budget.spend(label_interval(self.data, self._state, interval, self._found))
                if not subproblem["overflowed"]:
                    return float(-subproblem["least_cost"] - limit)
                if len(self._state.labels) >= PROOF.max_labels:
                    break
                larger = new_labelling_state(self.data, PROOF.label_growth * len(self._state.labels))
                self._state = self._state._replace(labels=larger.labels, slots=larger.slots)
        return None

    def _clear(self, interval: StartInterval, violation: float | None, worth_a_split: float, until: float) -> bool:
        """True once no duty that starts in the interval is violated. `violation` is from the run just made on it.

        A violated duty may owe that to the relaxation. So before any dual is lowered, the loads that it repeats become
        critical, or else the interval is halved, since a wide one allows duties that no single start does.
        """
        while violation is not None and not self.budget.is_over(until):
            if violation <= PROOF.tolerance:
                return True
            num_found = self._state.subproblem[0]["num_found"]
            violated = sorted(unpack(self._found[:num_found]), key=lambda route: route.cost)
            if not violated:
                break
            worst = violated[0].loads
            repeated = [load for load in worst if worst.count(load) > 1 and not self._is_critical[load]]
            if repeated and self._is_critical[self._is_hauled].sum() < PROOF.max_critical_loads:
                self._is_critical[repeated] = True
            elif violation > worth_a_split and interval.width > PROOF.min_width:
                halves = interval.halves()
                return all(self._clear(half, self._worst_violation(half), worth_a_split, until) for half in halves)
            else:
                if interval.width <= PROOF.max_reported_width:
                    self.violated_routes += violated[: PROOF.routes_reported]
                self._lower_duals(violated, self.limits[interval.depot])
            violation = self._worst_violation(interval)
        return False

    def _lower_duals(self, routes: list[Route], limit: float) -> None:
        """Brings the routes within the limit, most of all at the cost of the loads that many of them share."""
        loads = np.unique([load for route in routes for load in route.loads])
        times_served = np.zeros((len(routes), len(loads)))
        for row, route in enumerate(routes):
            np.add.at(times_served[row], np.searchsorted(loads, route.loads), 1)
        duals = self.duals[loads]
        while True:
            violations = np.maximum(times_served @ duals - limit, 0)
            worst = violations.argmax()
            if violations[worst] <= PROOF.lower_above * PROOF.tolerance:
                break
            can_be_lowered = times_served[worst] * duals > 0
            load = np.argmax(np.where(can_be_lowered, violations @ times_served, 0.0))
            excess = violations[worst] - PROOF.lower_to * PROOF.tolerance
            duals[load] = max(0.0, duals[load] - excess / times_served[worst, load])
        self.duals[loads] = duals
