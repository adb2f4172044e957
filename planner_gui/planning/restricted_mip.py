"""The master problem as an integer program over given routes, in PuLP."""

from collections.abc import Sequence

import pulp

from planner_gui.solver.mip import IS_CHOSEN, MipSolver, set_variables
from planner_gui.solver.problem import depots_left
from planner_gui.solver.solution import Route, drivers_by_depot
from planner_gui.solver.worker import Worker

_GAP = 1e-7


def solve_restricted_mip(
    worker: Worker,
    candidates: Sequence[Route],
    start: Sequence[Route],
    until: float,
    *,
    kept: Sequence[Route] = (),
    references: Sequence[Route] = (),
    min_references: int = 0,
) -> list[Route]:
    """The routes that carry the most loads, then with the fewest drivers if those weigh, then at the lowest price.

    `start` is a solution to begin with, whose loads all stay covered. `kept` are the other routes of the plan. At least
    `min_references` of the `references` are chosen.
    """
    objective = worker.objective
    routes = list(dict.fromkeys([*start, *candidates]))
    problem = pulp.LpProblem("master")
    variables, covering = set_variables(problem, [route.loads for route in routes])
    columns = list(zip(variables, routes, strict=True))
    start_values = {variable.name: 1.0 for variable in variables[: len(start)]}

    driver_weight = 0.0
    if objective.driver_weight:  # more than any saving in price, so that the order of the objectives is strict
        driver_weight = objective.driver_weight + sum(route.cost for route in start)
    unassigned_penalty = max(objective.unassigned_penalty, 2 * driver_weight)
    costs = [(variable, driver_weight + route.cost) for variable, route in columns]

    assigned = {load for route in start for load in route.loads}
    for load, ways in covering.items():
        if load not in assigned:
            left_out = problem.add_variable(f"left{load}", 0, 1)
            ways.append(left_out)
            costs.append((left_out, unassigned_penalty))
            start_values[left_out.name] = 1.0
        problem += pulp.lpSum(ways) == 1

    if min_references:
        wanted = set(references)
        problem += pulp.lpSum(variable for variable, route in columns if route in wanted) >= min_references

    drivers_at_start = drivers_by_depot(worker.data, start)
    for number, depot in enumerate(depots_left(worker.data, drivers_by_depot(worker.data, kept))):
        min_drivers = int(depot["min_drivers"])
        idle = problem.add_variable(f"idle{number}", 0, min_drivers, pulp.LpInteger)
        costs.append((idle, driver_weight + float(depot["idle_cost"])))
        start_values[idle.name] = max(0, min_drivers - int(drivers_at_start[number]))
        drivers = pulp.lpSum(variable for variable, route in columns if route.depot == number) + idle
        problem += drivers >= min_drivers
        problem += drivers <= int(depot["max_drivers"])

    problem += pulp.LpAffineExpression((variable, cost / objective.typical_price) for variable, cost in costs)
    solver = MipSolver(worker.budget, until, _GAP, start_values)
    problem.solve(solver)
    if not solver.found:
        return list(start)
    return [route for variable, route in columns if variable.varValue > IS_CHOSEN]
