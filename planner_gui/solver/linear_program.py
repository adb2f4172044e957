"""The one wrapper of HiGHS for linear programs that gain columns and are solved again and again."""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

import highspy
import numpy as np

from planner_gui.solver.kernels.records import Array

INFINITY = highspy.kHighsInf
_LEAST_SECONDS = 0.02  # that one call is given


class Simplex(IntEnum):
    """HiGHS's numbers for its strategies."""

    DUAL = 1  # resumes best after bounds have changed
    PRIMAL = 4  # and this after columns were added


class LpSolution(NamedTuple):
    """An optimal solution and its duals."""

    value: float
    primal: Array  # by column
    reduced_costs: Array  # by column
    duals: Array  # by row


class LinearProgram:
    """Minimises over columns that are at least 0. Its rows are fixed, and each solve starts from the last basis."""

    def __init__(self, row_lower: Array, row_upper: Array) -> None:
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("threads", 1)
        self._highs.setOptionValue("presolve", "off")
        count = len(row_lower)
        self._highs.addRows(
            count, row_lower, row_upper, 0, np.zeros(count, np.int32), np.zeros(0, np.int32), np.zeros(0)
        )

    def add_columns(self, costs: Sequence[float] | Array, columns: Sequence[Mapping[int, float]]) -> None:
        """Each column has its coefficients by row."""
        count = len(columns)
        starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)[:-1]
        rows = np.array([row for column in columns for row in column], np.int32)
        values = np.array([value for column in columns for value in column.values()], float)
        lower = np.zeros(count)
        upper = np.full(count, INFINITY)
        self._highs.addCols(count, np.asarray(costs, float), lower, upper, len(rows), starts, rows, values)

    def delete_columns(self, sorted_columns: Array) -> None:
        self._highs.deleteCols(len(sorted_columns), sorted_columns.astype(np.int32))

    def set_row_bounds(self, row: int, lower: float, upper: float) -> None:
        self._highs.changeRowBounds(row, lower, upper)

    def use_interior_point(self) -> None:
        """From here on, solutions and duals come from the interior of the optimal face, and not from a vertex."""
        self._highs.setOptionValue("solver", "ipm")
        self._highs.setOptionValue("run_crossover", "off")

    def solve(self, seconds: float | None = None, simplex: Simplex = Simplex.PRIMAL) -> bool:
        """Whether it is optimal. If the time ran out, a further call goes on from there."""
        limit = INFINITY if seconds is None else self._highs.getRunTime() + max(seconds, _LEAST_SECONDS)
        self._highs.setOptionValue("simplex_strategy", int(simplex))
        self._highs.setOptionValue("time_limit", limit)
        self._highs.run()
        return self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal

    def solution(self) -> LpSolution:
        solution = self._highs.getSolution()
        return LpSolution(
            value=self._highs.getObjectiveValue(),
            primal=np.array(solution.col_value),
            reduced_costs=np.array(solution.col_dual),
            duals=np.array(solution.row_dual),
        )
