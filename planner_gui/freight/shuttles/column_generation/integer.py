"""The master as an integer program over given tours: how many rigs drive each.

It is solved once, so it is written in PuLP. The relaxation is solved again and again, and talks to HiGHS directly.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pulp

from planner_gui.freight.shuttles.column_generation.master import TourMaster
from planner_gui.freight.shuttles.fleet import Tour
from planner_gui.freight.shuttles.params import MASTER
from planner_gui.solver.budget import Budget
from planner_gui.solver.mip import MipSolver

_ROW_TOLERANCE = 1e-9  # so that three thirds of a lane's cargo are all of it


class ChosenTours(NamedTuple):
    """The answer of the integer program."""

    tours: list[Tour]  # each as often as it is driven
    bound: float  # among the tours that it was given


def choose_tours(
    master: TourMaster, candidates: Sequence[Tour], start: Sequence[Tour], budget: Budget, until: float
) -> ChosenTours:
    """The best choice among the candidates and the tours of `start`, or `start` itself if the solver finds none."""
    start_counts = Counter(tour._replace(copy=0) for tour in start)
    tours = list(dict.fromkeys([*start_counts, *candidates]))
    columns = {tour: master.column(tour) for tour in tours}

    problem = pulp.LpProblem("trips")
    counts = {
        tour: problem.add_variable(f"x{index}", 0, master.max_rigs(tour.rig), pulp.LpInteger)
        for index, tour in enumerate(tours)
    }
    shortfalls = {lane: problem.add_variable(f"left{lane}", 0, 1) for lane in master.lanes}
    objective = [(count, tour.cost) for tour, count in counts.items()]
    objective += zip(shortfalls.values(), master.shortfall_costs, strict=True)
    problem += pulp.LpAffineExpression(objective)

    terms_by_row = {row: [(shortfalls[lane], 1.0)] for lane in master.lanes for row in master.rows_of[lane]}
    for tour, column in columns.items():
        for row, coefficient in column.items():
            terms_by_row.setdefault(row, []).append((counts[tour], coefficient))
    for row, terms in terms_by_row.items():
        problem += pulp.LpAffineExpression(terms) >= master.rhs[row] - _ROW_TOLERANCE

    start_values = {count.name: float(start_counts[tour]) for tour, count in counts.items()}
    for lane, share in _shortfalls_of(master, start_counts, columns).items():
        start_values[shortfalls[lane].name] = share

    solver = MipSolver(budget, until, MASTER.integer_gap, start_values)
    problem.solve(solver)
    if not solver.found:
        return ChosenTours(list(start), solver.bound)
    chosen = [tour for tour, count in counts.items() for _ in range(round(count.varValue))]
    return ChosenTours(chosen, solver.bound)


def _shortfalls_of(
    master: TourMaster, counts: Mapping[Tour, int], columns: Mapping[Tour, Mapping[int, float]]
) -> dict[int, float]:
    """By lane: the share of its cargo that is left when the tours are driven so many times each."""
    covered = np.zeros(len(master.rhs))
    for tour, count in counts.items():
        for row, coefficient in columns[tour].items():
            covered[row] += coefficient * count
    return {lane: max(0.0, 1 - covered[rows].min()) for lane, rows in master.rows_of.items()}
