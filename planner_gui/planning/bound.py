"""A proven lower bound on the drivers of any legal schedule without relays.

Give each load a weight, such that the loads of no legal day weigh more than 1. Then every schedule needs at least
as many drivers as all loads weigh. Column generation proposes the weights. The proof is one pass of exact labelling
over every home and interval of start times, on a relaxed night: wherever a day is too heavy, weights
are lowered until none is. Weights never rise, so what has been proven stays proven.
"""

import math
from collections.abc import Sequence

import numpy as np

from planner_gui.planning import dive
from planner_gui.planning.crew import Planner, Scoreboard
from planner_gui.planning.master import Master, Weights
from planner_gui.planning.effort import Effort
from planner_gui.planning.kernels.labelling import new_maze
from planner_gui.planning.kernels.shapes import ROUTE, Array, Night
from planner_gui.planning.night import relaxed
from planner_gui.planning.pricing import Pricer, Start, explore, start_intervals
from planner_gui.planning.routes import Route, unpack

_ROUNDING = 1e-6
_WIDTHS = (1200, 2400, 4800)  # of the first intervals: the narrowest that there is time for
_NARROWEST = 38
_GRACE = 0.1  # of the effort: a proof that is nearly done may overrun
_SAMPLE = 30
_MOST_WATCHED = 100
_MOST_LABELS = 1 << 22
_LET_PASS = 2e-3  # a day may be this much too heavy; all weights are scaled down for it at the end


def prove_bound(true: Planner, routes: Sequence[Route], until: float) -> int | None:
    """`routes` are a good start for the linear program. None if the effort runs out first."""
    planner = Planner(relaxed(true.night), Scoreboard(True), true.effort, true.new_seed())
    planner.pool = true.pool.copy()
    effort, day = planner.effort, planner.weights.day
    master, pricer = (
        Master(planner.night, Weights(10 * day, 2000 * day, 20_000 * day)),
        Pricer(planner, labelling_share=0.3),
    )
    master.add(routes)
    unit, proposed = master.weights.driver + day, effort.share + 0.16 * (until - effort.share)
    if not dive.solve(master, effort, proposed):
        return None
    dive.generate(master, pricer, effort, planner.part_way(0.3, proposed), 0.03 * unit, 4)
    # Weights from the middle of the optimal face make far fewer days too heavy than those from a corner.
    pricer.labelling_share, pricer.tolerance, calm = 3.0, 0.01, 0
    master.add(planner.pool.best(master, 5 * master.loads, -0.05 * unit, 100))
    while master.centre(effort.seconds_until(until)) and calm < 3 and not effort.over(proposed):
        effort.spend(master.loads**2 / 40)
        calm = 0 if master.add(pricer(master)) else calm + 1
    return Proof(true.night, master.prizes / unit, (master.fees + day) / unit, effort).prove(until, planner.random)


class Proof:
    """`limits` is the most that a day of each home may weigh: above 1 where maxDr binds, below where minDr does."""

    def __init__(self, night: Night, weights: Array, limits: Array, effort: Effort) -> None:
        self.night, self.effort = relaxed(night), effort
        self.maze, self.found = new_maze(self.night, 1 << 18), np.zeros(60, ROUTE)
        self.weights, self.limits = np.maximum(weights, 0), np.maximum(limits, 0)
        self.watched = (night.loads["size"] == 0).astype(np.uint8)  # any other load may be carried twice in a day
        self.excess = 0.0

    @property
    def value(self) -> float:
        homes, spare = self.night.homes, 1 - self.limits / (1 + self.excess)
        staff = np.where(spare > 0, homes["min_drivers"], np.minimum(homes["max_drivers"], len(self.weights)))
        return float(self.weights.sum() / (1 + self.excess) + spare @ staff)

    def heaviest(self, start: Start) -> float | None:
        """How far the heaviest day is over its limit; None if there is not room to find out."""
        for memory in (3, 0):
            while True:
                quest = self.maze.quest[0]
                self.maze.prizes[:], self.maze.watched[:] = self.weights, self.watched
                quest["priced"], quest["tolerance"], quest["memory"] = 0, 0, memory
                quest["threshold"] = -self.limits[start.home] - _LET_PASS
                self.effort.spend(explore(self.night, self.maze, start, self.found))
                if not quest["overflowed"]:
                    return float(-quest["best"] - self.limits[start.home])
                if len(self.maze.steps) >= _MOST_LABELS:
                    break
                self.maze = new_maze(self.night, 4 * len(self.maze.steps))
        return None

    def prove(self, until: float, random: np.random.Generator) -> int | None:
        """None if the effort runs out first.

        A wide interval makes days seem heavier than they are, so it is split before any weight is lowered. The
        less effort is left for each interval, the heavier a day has to be for that.
        """
        effort, began = self.effort, self.effort.share
        starts = start_intervals(self.night, _WIDTHS[0])
        for index in random.permutation(len(starts))[:_SAMPLE]:
            if effort.over(until) or self.heaviest(starts[index]) is None:
                return None
        first_runs = [(effort.share - began) / _SAMPLE] * _SAMPLE
        for width in _WIDTHS[1:]:
            if 2 * first_runs[0] * len(starts) > until - effort.share:
                starts = start_intervals(self.night, width)
        if first_runs[0] * len(starts) > until - effort.share:
            return None
        for done, index in enumerate(random.permutation(len(starts))):
            began = effort.share
            over = self.heaviest(starts[index])
            first_runs.append(effort.share - began)
            runs_each = (until - began) / (len(starts) - done) / max(float(np.mean(first_runs)), 1e-12)
            worth_a_split = float(np.interp(runs_each, (1.0, 1.3, 1.8, 2.5), (0.3, 0.06, 0.02, 0.003)))
            if not self._settle(starts[index], over, worth_a_split, min(1.0, until + _GRACE)):
                return None
        return math.ceil(self.value - _ROUNDING)

    def _settle(self, start: Start, over: float | None, worth_a_split: float, until: float) -> bool:
        """True once no day that starts in the interval is too heavy. `over` is from the run just made on it."""
        while over is not None and not self.effort.over(until):
            if over <= _LET_PASS:
                self.excess = max(self.excess, over)
                return True
            found = sorted(unpack(self.found[: self.maze.quest[0]["found"]]), key=lambda route: route.cost)
            days = [route.loads for route in found]
            if not days:
                break
            repeated = [load for load in days[0] if days[0].count(load) > 1 and not self.watched[load]]
            if repeated and self.watched[self.night.loads["size"] > 0].sum() < _MOST_WATCHED:
                self.watched[repeated] = 1
            elif over > worth_a_split and start.slack > _NARROWEST:
                half = -(-start.slack // 2)
                halves = (start._replace(time=start.time + k * half, slack=half) for k in (0, 1))
                return all(self._settle(part, self.heaviest(part), worth_a_split, until) for part in halves)
            else:
                self._lighten(days, start.home)
            over = self.heaviest(start)
        return False

    def _lighten(self, days: list[list[int]], home: int) -> None:
        """Takes weight most of all from the loads that many of the heavy days share."""
        loads, columns = np.unique([load for day in days for load in day], return_inverse=True)
        times = np.zeros((len(days), len(loads)))
        np.add.at(times, (np.repeat(np.arange(len(days)), [len(day) for day in days]), columns), 1)
        weights = self.weights[loads]
        while (over := np.maximum(times @ weights - self.limits[home], 0)).max() > 0.9 * _LET_PASS:
            worst = over.argmax()
            load = np.argmax((over @ times) * (times[worst] * weights > 0))
            weights[load] = max(0.0, weights[load] - (over[worst] - 0.8 * _LET_PASS) / times[worst, load])
        self.weights[loads] = weights
