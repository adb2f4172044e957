"""A proven lower bound on the drivers of any legal schedule without relays.

Give each load a weight, such that the loads of no legal day weigh more than 1. Then every schedule needs at least
as many drivers as all loads weigh. Column generation proposes the weights. The proof is one pass of exact labelling
over every home and interval of start times, on a relaxed night: wherever a day is too heavy, weights
are lowered until none is. Weights never rise, so what has been proven stays proven.
"""

import math
from collections.abc import Sequence

import numpy as np

from planner_gui.planning.column_generation import diving
from planner_gui.planning.column_generation.master import Master
from planner_gui.planning.column_generation.pricing import Pricer, Start, explore, start_intervals
from planner_gui.solver.budget import Budget
from planner_gui.solver.context import Incumbents, Worker
from planner_gui.solver.kernels.labelling_state import new_maze
from planner_gui.solver.kernels.records import ROUTE, Array, ProblemData
from planner_gui.solver.objective import Objective
from planner_gui.solver.problem import relaxed
from planner_gui.solver.solution import Route, unpack

_ROUNDING = 1e-6
_WIDTHS = (2400, 4800)  # of the first intervals: the narrowest that there is time for
_NARROWEST = 38
_GRACE = 0.1  # of the effort: a proof that is nearly done may overrun
_MOST_PROOFS = 3
_ROOM_TO_GAIN = 0.45  # of a driver: about what a proof loses at best
_SAMPLE = 20
_MOST_WATCHED = 100
_MOST_LABELS = 1 << 22
LET_PASS = 1e-3  # a day may be this much too heavy; all weights are scaled down for it at the end


def prove_bound(true: Worker, routes: Sequence[Route], until: float) -> None:
    """Puts each bound that is proven on the board. `routes` are a good start for the linear program."""
    planner = Worker(relaxed(true.night), Incumbents(True), true.effort, true.new_seed())
    planner.pool = true.pool.copy()
    effort = planner.effort
    day = planner.weights.day
    # A driver weighs so much that the price only breaks ties.
    master = Master(planner.night, Objective(10 * day, 2000 * day, 20_000 * day))
    pricer = Pricer(planner, 0.3)
    master.add(routes)
    unit = master.weights.driver + day
    proposed = planner.part_way(0.2, until)
    if not diving.solve(master, effort, proposed):
        return
    diving.generate(master, pricer, effort, planner.part_way(0.4, proposed), 0.03 * unit, 4)
    master.add(planner.pool.best(master, 5 * master.loads, -0.05 * unit, 100))
    pricer.labelling_share = 2.0
    pricer.tolerance = 0.01
    for _ in range(_MOST_PROOFS):
        began = effort.share
        # Weights from the middle of the optimal face make far fewer days too heavy than those from a corner.
        for _ in range(4):
            effort.spend(master.loads**2 / 40)
            if (
                not master.centre(effort.seconds_until(until))
                or effort.over(proposed)
                or not master.add(pricer(master))
            ):
                break
        proof = Proof(true.night, master.prizes / unit, (master.fees + day) / unit, effort)
        at_most = proof.value
        bound = proof.prove(until, planner.random)
        if bound is None:
            return
        true.board.bound = bound = max(bound, true.board.bound or 0)
        if (
            bound + _ROOM_TO_GAIN > at_most
            or bound == true.best.drivers
            or 0.8 * (effort.share - began) > until - effort.share
        ):
            return
        master.add(route._replace(cost=day) for route in proof.heavy_days)
        proposed = planner.part_way(0.1, until)


class Proof:
    """`limits` is the most that a day of each home may weigh: above 1 where maxDr binds, below where minDr does."""

    def __init__(self, night: ProblemData, weights: Array, limits: Array, effort: Budget) -> None:
        self.night = relaxed(night)
        self.effort = effort
        self.maze = new_maze(self.night, 1 << 15, 1 << 19)
        self.found = np.zeros(60, ROUTE)
        self.weights = np.maximum(weights, 0)
        self.limits = np.maximum(limits, 0)
        self.watched = (night.loads["size"] == 0).astype(np.uint8)  # any other load may be carried twice in a day
        self.heavy_days: list[Route] = []  # for better weights next time

    @property
    def value(self) -> float:
        homes = self.night.homes
        spare = 1 - self.limits / (1 + LET_PASS)
        staff = np.where(spare > 0, homes["min_drivers"], np.minimum(homes["max_drivers"], len(self.weights)))
        return float(self.weights.sum() / (1 + LET_PASS) + spare @ staff)

    def look_at(self, start: Start) -> float | None:
        """The first run on an interval, which prepares the outlook for it and its parts."""
        self.maze.prizes[:] = self.weights
        self.effort.spend(explore(self.night, self.maze, start, None))
        return self.heaviest(start)

    def heaviest(self, start: Start) -> float | None:
        """How far the heaviest day is over its limit; None if there is not room to find out."""
        for memory in (3, 0):
            while True:
                quest = self.maze.quest[0]
                self.maze.prizes[:], self.maze.watched[:] = self.weights, self.watched
                quest["priced"] = 0
                quest["tolerance"] = 0
                quest["memory"] = memory
                quest["threshold"] = -self.limits[start.home] - LET_PASS
                self.effort.spend(explore(self.night, self.maze, start, self.found))
                if not quest["overflowed"]:
                    return float(-quest["best"] - self.limits[start.home])
                if len(self.maze.steps) >= _MOST_LABELS:
                    break
                larger = new_maze(self.night, 4 * len(self.maze.steps))
                self.maze = self.maze._replace(steps=larger.steps, slots=larger.slots)
        return None

    def prove(self, until: float, random: np.random.Generator) -> int | None:
        """None if the effort runs out first.

        A wide interval makes days seem heavier than they are, so it is split before any weight is lowered. The
        less effort is left for each interval, the heavier a day has to be for that.
        """
        effort = self.effort
        began = self.effort.share
        starts = start_intervals(self.night, _WIDTHS[0])
        for index in random.permutation(len(starts))[:_SAMPLE]:
            if effort.over(until) or self.look_at(starts[index]) is None:
                return None
        first_runs = [(effort.share - began) / _SAMPLE] * _SAMPLE
        for width in _WIDTHS[1:]:
            if 2 * first_runs[0] * len(starts) > until - effort.share:
                starts = start_intervals(self.night, width)
        if first_runs[0] * len(starts) > until - effort.share:
            return None
        for done, index in enumerate(random.permutation(len(starts))):
            began = effort.share
            over = self.look_at(starts[index])
            first_runs.append(effort.share - began)
            runs_each = (until - began) / (len(starts) - done) / max(float(np.mean(first_runs)), 1e-12)
            worth_a_split = float(np.interp(runs_each, (1.0, 1.2, 1.5, 2.0), (0.3, 0.06, 0.02, 0.003)))
            if not self._settle(starts[index], over, worth_a_split, min(1.0, until + _GRACE)):
                return None
        return math.ceil(self.value - _ROUNDING)

    def _settle(self, start: Start, over: float | None, worth_a_split: float, until: float) -> bool:
        """True once no day that starts in the interval is too heavy. `over` is from the run just made on it."""
        while over is not None and not self.effort.over(until):
            if over <= LET_PASS:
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
                self.heavy_days += found[:20] if start.slack <= 4 * _NARROWEST else []
                self._lighten(days, start.home)
            over = self.heaviest(start)
        return False

    def _lighten(self, days: list[list[int]], home: int) -> None:
        """Takes weight most of all from the loads that many of the heavy days share."""
        loads, columns = np.unique([load for day in days for load in day], return_inverse=True)
        times = np.zeros((len(days), len(loads)))
        np.add.at(times, (np.repeat(np.arange(len(days)), [len(day) for day in days]), columns), 1)
        weights = self.weights[loads]
        while (over := np.maximum(times @ weights - self.limits[home], 0)).max() > 0.9 * LET_PASS:
            worst = over.argmax()
            load = np.argmax((over @ times) * (times[worst] * weights > 0))
            weights[load] = max(0.0, weights[load] - (over[worst] - 0.8 * LET_PASS) / times[worst, load])
        self.weights[loads] = weights
