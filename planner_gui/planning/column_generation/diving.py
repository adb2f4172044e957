"""From a fractional cover to a whole schedule: fix the surest routes, look for new ones, and solve again."""

from collections.abc import Callable

import numpy as np

from planner_gui.planning.column_generation.master import Master
from planner_gui.solver.budget import Budget
from planner_gui.solver.kernels.records import Array, ProblemData, Scratch
from planner_gui.solver.solution import Route, evaluated

Pricer = Callable[[Master], list[Route]]

_ROUTES_PER_LOAD = 5
_SLICE = 0.25  # seconds of solving between looks at Stop


def solve(master: Master, effort: Budget, until: float, after_fixing: bool = False) -> bool:
    effort.spend(master.open.sum() ** 2 / 500 + 5)
    for _ in range(400):
        if master.solve(_SLICE if effort.by_the_clock else None, after_fixing):
            master.thin(_ROUTES_PER_LOAD * int(master.open.sum()) + 200)
            return True
        if effort.over(until):
            break
    return False


def generate(master: Master, pricer: Pricer, effort: Budget, until: float, settled: float, patience: int) -> None:
    """Adds routes to a solved master until `patience` rounds together gain less than `settled`."""
    values = [master.value]
    unit = master.weights.unit
    while not effort.over(until):
        routes = pricer(master)
        promising = max(map(master.gain, routes), default=0) > 0.25 * unit  # a degenerate solution only seems settled
        if master.add(routes) and not solve(master, effort, until):
            return
        values.append(master.value)
        lookback = patience + (15 if promising and patience > 1 else 0)
        if len(values) > lookback and values[-1 - lookback] - values[-1] < settled:
            return


def dive(
    master: Master,
    night: ProblemData,
    pricer: Pricer,
    bench: Scratch,
    effort: Budget,
    until: float,
    urgency: Array | None = None,
) -> list[Route]:
    """The fixed routes. The less time is left, the more are fixed at once; at the end the rest is rounded.

    Routes whose loads have much `urgency` are fixed first, while there is still a choice.
    """
    fixed: list[Route] = []
    unit = master.weights.unit
    pace = 0.0  # the share of the effort that the last step took
    while master.shares.max(initial=0) > 1e-6:
        began = effort.share
        drivers = master.shares.sum()
        if effort.over(until):
            return fixed + _fix(master, night, bench, len(master.routes), 0.0, None)
        # Steps get quicker as the problem shrinks, to about a third on average.
        steps_left = (until - began) / max(pace / 2.5, 1e-9)
        fixed += _fix(master, night, bench, int(drivers / steps_left) + 1, 0.3, urgency)
        if solve(master, effort, until, after_fixing=True):
            generate(master, pricer, effort, min(until, began + 4 * (until - began) / max(drivers, 4)), 0.02 * unit, 1)
        pace = effort.share - began
    return fixed


def _fix(
    master: Master, night: ProblemData, bench: Scratch, count: int, least_share: float, urgency: Array | None
) -> list[Route]:
    fixed: list[Route] = []
    useless = []
    used = np.flatnonzero(master.shares > 1e-6)
    scores = master.shares[used]
    if urgency is not None:
        scores = scores * [1 + (urgency * master.open)[master.routes[index].loads].sum() for index in used]
    for index in used[np.argsort(-scores, kind="stable")]:
        route = master.routes[index]
        share = master.shares[index]
        if fixed and share < 0.99 and (len(fixed) >= count or share < least_share):
            if urgency is None:
                break
            continue
        covered = {load for load in route.loads if not master.open[load]}
        if master.most[route.home] < 1 or any(covered.intersection(other.loads) for other in fixed):
            continue
        rest = evaluated(night, [route.without(covered)], bench) if covered else [route]
        if rest:
            master.fix(rest[0])
            fixed += rest
        else:
            useless.append(index)
    master.drop(np.array(useless, np.int64))
    return fixed
