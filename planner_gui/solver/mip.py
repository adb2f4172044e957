"""The integer programs, in PuLP."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import highspy
import numpy as np
import pulp

from planner_gui.solver.budget import Budget
from planner_gui.solver.kernels.records import ProblemData
from planner_gui.solver.objective import Objective
from planner_gui.solver.problem import part_of
from planner_gui.solver.solution import Route, drivers_by_depot

_NODES = 200  # the limit where there is no clock


class MipSolver(pulp.HiGHS):
    """PuLP's own passes on no starting point, and calls a run that was cut short optimal."""

    def __init__(self, effort: Budget, until: float, gap: float, start: dict[str, float], mip: bool = True) -> None:
        seconds = effort.seconds_until(until)
        limit = {"mip_max_nodes": _NODES} if seconds is None else {}
        super().__init__(mip=mip, msg=False, threads=1, gapRel=gap, timeLimit=seconds and max(seconds, 0.05), **limit)
        self.effort = effort
        self.start = start
        self.found = False
        self.bound = -math.inf  # proven, and without the objective's constant

    def callSolver(self, lp: Any) -> None:
        highs = lp.solverModel
        if self.start:
            values = np.array([self.start.get(variable.name, 0.0) for variable in lp.variables()])
            highs.setSolution(len(values), np.array([variable.index for variable in lp.variables()], np.int32), values)
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt() if self.effort.stopped else None)
        highs.run()
        self.found = highs.getInfo().primal_solution_status == int(highspy.kSolutionStatusFeasible)
        info = highs.getInfo()
        status = highs.getModelStatus()
        self.bound = info.mip_dual_bound if self.mip and status != highspy.HighsModelStatus.kInfeasible else -math.inf
        self.effort.spend(5 * len(lp.variables()))

    def findSolutionValues(self, lp: Any) -> tuple[int, int]:
        solution = lp.solverModel.getSolution()
        values = solution.col_value
        reduced = solution.col_dual
        for variable in lp.variables() if self.found else ():
            variable.varValue, variable.dj = values[variable.index], reduced[variable.index]
        return (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible) if self.found else (pulp.LpStatusNotSolved, 0)


def _choices(problem: Any, sets: Sequence[Sequence[int]]) -> tuple[list[Any], dict[int, list[Any]]]:
    """A yes or no for each set of loads, and for each load the variables that cover it."""
    chosen = [problem.add_variable(f"x{index}", 0, 1, pulp.LpInteger) for index in range(len(sets))]
    covering: dict[int, list[Any]] = defaultdict(list)
    for variable, loads in zip(chosen, sets, strict=True):
        for load in loads:
            covering[load].append(variable)
    return chosen, covering


def partition(clusters: Sequence[Sequence[int]], times: Sequence[float], effort: Budget, until: float) -> list[int]:
    """The clusters that hold each load once in the least time. Every load must also be a cluster of its own."""
    singles = [index for index, loads in enumerate(clusters) if len(loads) == 1]
    shortlist = list(range(len(clusters)))
    for whole in (False, True):
        problem = pulp.LpProblem("partition")
        chosen, covering = _choices(problem, [clusters[index] for index in shortlist])
        problem += pulp.LpAffineExpression(zip(chosen, (times[index] for index in shortlist), strict=True))
        for variables in covering.values():
            problem += pulp.lpSum(variables) == 1
        solver = MipSolver(effort, until, 0.01, {}, mip=whole)
        problem.solve(solver)
        if not solver.found:
            return singles
        if whole:
            break
        # The relaxation names the few clusters that the integer program has to choose among.
        ranked = sorted(shortlist, key=lambda index: chosen[index].dj - chosen[index].varValue)
        shortlist = sorted({*ranked[: int(1.5 * len(covering))], *singles})
    return [index for index, variable in zip(shortlist, chosen, strict=True) if variable.varValue > 0.5]


def solve_restricted_mip(
    night: ProblemData,
    routes: Sequence[Route],
    start: Sequence[Route],
    weights: Objective,
    effort: Budget,
    until: float,
    kept: Sequence[Route] = (),
    originals: Sequence[Route] = (),
    least: int = 0,
) -> list[Route]:
    """The master problem: the most loads, then the fewest drivers if they weigh, then the lowest price.

    `start` is a solution to begin with, and `kept` are the other routes of the plan. At least `least` of the
    `originals` are chosen.
    """
    routes = list(dict.fromkeys([*start, *routes]))
    problem = pulp.LpProblem("master")
    chosen, covering = _choices(problem, [route.loads for route in routes])
    costs = [route.cost for route in routes]
    # More than any saving in price, so that the order of the objectives is strict.
    driver = weights.driver and weights.driver + sum(route.cost for route in start)
    left_out = max(weights.left_out, 2 * driver)
    terms = [(variable, driver + cost) for variable, cost in zip(chosen, costs, strict=True)]
    values = {variable.name: 1.0 for variable in chosen[: len(start)]}
    planned = {load for route in start for load in route.loads}
    for load, variables in covering.items():
        if load not in planned:
            variables.append(problem.add_variable(f"left{load}", 0, 1))
            terms.append((variables[-1], left_out))
            values[variables[-1].name] = 1.0
        problem += pulp.lpSum(variables) == 1
    if least:
        wanted = set(originals)
        problem += pulp.lpSum(x for x, route in zip(chosen, routes, strict=True) if route in wanted) >= least
    homes = part_of(night, [], drivers_by_depot(night, kept)).homes
    for number, home in enumerate(homes):
        idle = problem.add_variable(f"idle{number}", 0, int(home["min_drivers"]), pulp.LpInteger)
        terms.append((idle, driver + float(home["idle_cost"])))
        values[idle.name] = max(0, int(home["min_drivers"]) - sum(route.home == number for route in start))
        staff = pulp.lpSum(x for x, route in zip(chosen, routes, strict=True) if route.home == number) + idle
        problem += staff >= int(home["min_drivers"])
        problem += staff <= int(home["max_drivers"])
    problem += pulp.LpAffineExpression((variable, charge / weights.day) for variable, charge in terms)
    solver = MipSolver(effort, until, 1e-7, values)
    problem.solve(solver)
    if not solver.found:
        return list(start)
    return [route for route, variable in zip(routes, chosen, strict=True) if variable.varValue > 0.5]
