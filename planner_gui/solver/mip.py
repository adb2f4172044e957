"""Solves PuLP's integer programs with HiGHS, within a run's budget."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np
import pulp

from planner_gui.solver.budget import Budget

IS_CHOSEN = 0.5  # a binary variable above this is 1
_MOST_NODES = 200  # the limit where there is no clock
_LEAST_SECONDS = 0.05
_ITERATIONS_A_VARIABLE = 5  # what a solve is charged to the budget


class MipSolver(pulp.HiGHS):
    """PuLP's own passes on no starting point, and calls a run that was cut short optimal."""

    def __init__(self, budget: Budget, until: float, gap: float, start: dict[str, float], mip: bool = True) -> None:
        """`start` is a solution, by the variables' names. Without `mip`, it solves the relaxation."""
        seconds = budget.seconds_until(until)
        if seconds is None:
            super().__init__(mip=mip, msg=False, threads=1, gapRel=gap, mip_max_nodes=_MOST_NODES)
        else:
            limit = max(seconds, _LEAST_SECONDS) if seconds > 0 else 0.0
            super().__init__(mip=mip, msg=False, threads=1, gapRel=gap, timeLimit=limit)
        self.budget = budget
        self.start = start
        self.found = False  # a feasible solution
        self.bound = -math.inf  # proven, and without the objective's constant

    def callSolver(self, lp: Any) -> None:
        highs = lp.solverModel
        if self.start:
            columns = np.array([variable.index for variable in lp.variables()], np.int32)
            values = np.array([self.start.get(variable.name, 0.0) for variable in lp.variables()])
            highs.setSolution(len(values), columns, values)
        highs.cbMipInterrupt.subscribe(self._interrupt_if_stopped)
        highs.run()
        info = highs.getInfo()
        self.found = info.primal_solution_status == int(highspy.kSolutionStatusFeasible)
        has_bound = self.mip and highs.getModelStatus() != highspy.HighsModelStatus.kInfeasible
        self.bound = info.mip_dual_bound if has_bound else -math.inf
        self.budget.spend(_ITERATIONS_A_VARIABLE * len(lp.variables()))

    def _interrupt_if_stopped(self, event: Any) -> None:
        if self.budget.stopped:
            event.interrupt()

    def findSolutionValues(self, lp: Any) -> tuple[int, int]:
        if not self.found:
            return pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound
        solution = lp.solverModel.getSolution()
        values = solution.col_value
        reduced_costs = solution.col_dual
        for variable in lp.variables():
            variable.varValue = values[variable.index]
            variable.dj = reduced_costs[variable.index]
        return pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible


def set_variables(problem: Any, sets: Sequence[Sequence[int]]) -> tuple[list[Any], dict[int, list[Any]]]:
    """A binary variable for each set of loads, and for each load the variables that cover it."""
    variables = [problem.add_variable(f"x{index}", 0, 1, pulp.LpInteger) for index in range(len(sets))]
    covering: dict[int, list[Any]] = defaultdict(list)
    for variable, loads in zip(variables, sets, strict=True):
        for load in loads:
            covering[load].append(variable)
    return variables, covering
