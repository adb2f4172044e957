"""What the methods share: a scoreboard for the whole run, and one planner's tools for each thread."""

from collections.abc import Callable
from functools import cached_property
from threading import Lock

import numpy as np

from planner_gui.planning.effort import Effort
from planner_gui.planning.kernels.shapes import Night, new_bench
from planner_gui.planning.master import Weights
from planner_gui.planning.options import Progress
from planner_gui.planning.routes import Roster, lone_costs
from planner_gui.planning.search import Search


class Scoreboard:
    """The cheapest roster seen for each number of drivers, among those that leave out the fewest loads."""

    def __init__(self, fewest_drivers: bool) -> None:
        self.fewest_drivers = fewest_drivers
        self.best: Roster | None = None
        self.stage = ""
        self.bound: int | None = None
        self._by_drivers: dict[int, Roster] = {}
        self._lock = Lock()

    def offer(self, roster: Roster) -> None:
        with self._lock:
            if self.best and roster.left_out > self.best.left_out:
                return
            if self.best and roster.left_out < self.best.left_out:
                self._by_drivers.clear()
            rival = self._by_drivers.get(roster.drivers)
            if rival is None or roster.cost < rival.cost - 1e-6:
                self._by_drivers[roster.drivers] = roster
                self.best = min(self._by_drivers.values(), key=lambda other: other.rank(self.fewest_drivers))

    def curve(self) -> list[Roster]:
        """From the fewest drivers up, each cheaper than the one before."""
        curve: list[Roster] = []
        with self._lock:
            for _, roster in sorted(self._by_drivers.items()):
                if not curve or roster.cost < curve[-1].cost - 0.005:
                    curve.append(roster)
        return curve

    def progress(self, effort: Effort) -> Progress:
        best = self.best
        state = self.stage, min(1.0, effort.share), effort.seconds
        if best is None:
            return Progress(*state)
        return Progress(*state, best.drivers, round(best.cost, 2), best.left_out, self.bound)


class Planner:
    """One thread's tools for one night, or for a part of one."""

    def __init__(self, night: Night, board: Scoreboard, effort: Effort, seed: int) -> None:
        self.night, self.board, self.effort = night, board, effort
        self.bench, self.random = new_bench(seed), np.random.default_rng(abs(seed))
        self.alone = lone_costs(night, self.bench)
        self.weights = Weights.of(self.alone, board.fewest_drivers)
        self.offer: Callable[[Roster], None] = board.offer

    @cached_property
    def search(self) -> Search:
        return Search(self.night, self.alone, self.weights, self.bench)

    def stage(self, name: str) -> None:
        self.board.stage = name
