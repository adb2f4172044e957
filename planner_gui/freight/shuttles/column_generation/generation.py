"""The loop of column generation: solves the master, prices, and adds the tours that are found.

Duals swing from round to round, and their running mean gives tours that stay useful. That is dual smoothing, as in
planning/column_generation/pricing.py. Here a misprice, which finds no new tour, is followed by pricing at the master's
own duals, so the loop does not end while pricing can find anything.
"""

import math
from collections.abc import Sequence

from planner_gui.freight.shuttles.column_generation.master import TourMaster
from planner_gui.freight.shuttles.column_generation.pricing import TourPricing
from planner_gui.freight.shuttles.params import GENERATION
from planner_gui.solver.budget import Budget


def generate_columns(master: TourMaster, budget: Budget, until: float, tolerance: float) -> float:
    """Adds tours until there are no more, the master has converged, or the time is up. It leaves the master solved.

    Gives the best Lagrangian bound of all its rounds, which is proven only for a relaxed fleet.
    """
    pricing = TourPricing(master)
    values: list[float] = []  # of the master, by round
    bound = -math.inf
    smoothed_duals = None
    while True:
        round_number = len(values)
        master.solve()
        budget.spend(len(master.rhs))
        values.append(master.value)
        if _has_converged(master, values, bound, tolerance) or budget.is_over(until):
            return bound

        smoothed_duals = master.duals if smoothed_duals is None else (smoothed_duals + master.duals) / 2
        priced = pricing.price(smoothed_duals)
        num_added = master.add(priced.tours)
        bound = max(bound, priced.lagrangian_bound)
        if not num_added or round_number % GENERATION.unsmoothed_every == 0:
            priced = pricing.price(master.duals)
            num_added += master.add(priced.tours)
            bound = max(bound, priced.lagrangian_bound)
        if not num_added:
            return bound


def _has_converged(master: TourMaster, values: Sequence[float], bound: float, tolerance: float) -> bool:
    """Whether the value is near the bound or, where none is proven, has all but stopped falling."""
    margin = tolerance * master.value
    if master.fleet.is_relaxed:
        return master.value - bound < margin
    if len(values) <= GENERATION.stall_rounds:
        return False
    earlier_value = values[-1 - GENERATION.stall_rounds]
    return earlier_value - master.value < margin
