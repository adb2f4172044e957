"""A proven lower bound on the drivers of any legal schedule without relays.

Give each load a weight, such that the loads of no legal day weigh more than 1. Then every schedule needs at least
as many drivers as all loads weigh. Column generation proposes the weights. The proof is one pass of exact labelling
over every home, break pattern and interval of start times, on a relaxed night: wherever a day is too heavy, weights
are lowered until none is. Weights never rise, so what has been proven stays proven.
"""

import math
from collections.abc import Sequence

import numpy as np

from planner_gui.planning import dive
from planner_gui.planning.crew import Planner
from planner_gui.planning.master import Master, Weights
from planner_gui.planning.effort import Effort
from planner_gui.planning.kernels.labelling import new_maze
from planner_gui.planning.kernels.shapes import ROUTE, Array, Night
from planner_gui.planning.night import relaxed
from planner_gui.planning.pricing import Pricer, Start, explore, start_intervals
from planner_gui.planning.routes import Route, unpack

_ROUNDING = 1e-6
_WIDTHS = (1200, 2400, 4800)  # of the first intervals: the narrowest that there is time for
_NARROWEST = 75
_WORTH_A_SPLIT = 0.003  # a day that is less heavy than this is lightened instead; more if time is short
_SAMPLE = 30
_MOST_WATCHED = 24
_MOST_LABELS = 1 << 22
_LET_PASS = 1e-3  # a day may be this much too heavy; all weights are scaled down for it at the end


def prove_bound(planner: Planner, routes: Sequence[Route], until: float) -> int | None:
    """`routes` are a good start for the linear program. None if the effort runs out first."""
    effort, day = planner.effort, planner.weights.day
    master, pricer = Master(planner.night, Weights(day, 200 * day, 2000 * day)), Pricer(planner, labelling_share=0.3)
    master.add(routes)
    unit, proposed = master.weights.unit, effort.share + 0.25 * (until - effort.share)
    if not dive.solve(master, effort, proposed):
        return None
    dive.generate(master, pricer, effort, proposed, 0.03 * unit, 4)
    # Weights from the middle of the optimal face make far fewer days too heavy than those from a corner.
    for _ in range(3):
        master.add([*planner.pool.best(master, 5 * master.loads, -0.05 * unit, 100), *pricer(master)])
        effort.spend(master.loads**2 / 40)
        if effort.over(until) or not master.centre(effort.seconds_until(proposed + 0.03)):
            break
    return Proof(planner.night, master.prizes / unit, (master.fees + day) / unit, effort).prove(until, planner.random)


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
        """None if the effort runs out first. The less of it is left, the less intervals are split."""
        effort, began = self.effort, self.effort.share
        starts = start_intervals(self.night, _WIDTHS[0])
        for index in random.permutation(len(starts))[:_SAMPLE]:
            if effort.over(until) or self.heaviest(starts[index]) is None:
                return None
        a_run = (effort.share - began) / _SAMPLE
        for width in _WIDTHS[1:]:
            if 2 * a_run * len(starts) > until - effort.share:
                starts = start_intervals(self.night, width)
        if a_run * len(starts) > 1.5 * (until - effort.share):
            return None
        worth_a_split, pace = _WORTH_A_SPLIT, 2 * a_run
        for done, index in enumerate(random.permutation(len(starts))):
            began, left = effort.share, len(starts) - done
            behind = pace * (left + 0.05 * len(starts)) > until - began
            worth_a_split = min(1.0, max(_WORTH_A_SPLIT, worth_a_split * (1.1 if behind else 0.93)))
            if not self._settle(starts[index], worth_a_split, until):
                return None
            pace += (effort.share - began - pace) / min(done + 20, 120)
        return math.ceil(self.value - _ROUNDING)

    def _settle(self, start: Start, worth_a_split: float, until: float) -> bool:
        """True once no day that starts in the interval is too heavy."""
        while not self.effort.over(until) and (over := self.heaviest(start)) is not None:
            if over <= _LET_PASS:
                self.excess = max(self.excess, over)
                return True
            days = [
                route.loads for route in sorted(unpack(self.found[: self.maze.quest[0]["found"]]), key=lambda r: r.cost)
            ]
            if not days:
                return False
            repeated = [load for load in days[0] if days[0].count(load) > 1 and not self.watched[load]]
            if repeated and self.watched[self.night.loads["size"] > 0].sum() < _MOST_WATCHED:
                self.watched[repeated] = 1
            elif over > worth_a_split and start.slack > _NARROWEST:
                half = -(-start.slack // 2)
                return all(
                    self._settle(start._replace(time=start.time + k * half, slack=half), worth_a_split, until)
                    for k in (0, 1)
                )
            else:
                self._lighten(days, start.home)
        return False

    def _lighten(self, days: list[list[int]], home: int) -> None:
        """Takes weight most of all from the loads that many of the heavy days share."""
        loads, columns = np.unique([load for day in days for load in day], return_inverse=True)
        times = np.zeros((len(days), len(loads)))
        np.add.at(times, (np.repeat(np.arange(len(days)), [len(day) for day in days]), columns), 1)
        weights = self.weights[loads]
        while (over := np.maximum(times @ weights - self.limits[home], 0)).max() > _LET_PASS / 2:
            worst = over.argmax()
            load = np.argmax((over @ times) * (times[worst] * weights > 0))
            weights[load] = max(0.0, weights[load] - over[worst] / times[worst, load])
        self.weights[loads] = weights
