"""What the methods share: a scoreboard for the whole run, and one planner's tools for each thread."""

from collections.abc import Callable, Sequence
from concurrent.futures import as_completed
from functools import cached_property
from threading import Lock

import numpy as np

from planner_gui.solver.budget import Budget
from planner_gui.solver.column_pool import Pool
from planner_gui.solver.kernels.records import Array, ProblemData, new_scratch
from planner_gui.solver.lns.ruin_recreate import RuinRecreate
from planner_gui.solver.objective import Objective
from planner_gui.solver.options import Progress
from planner_gui.solver.solution import Route, Solution, inseparable_pairs, singleton_costs
from planner_gui.solver.threads import Threads

_MOST_SEEN = 3000


class Incumbents:
    """The cheapest roster seen for each number of drivers, among those that leave out the fewest loads."""

    def __init__(self, fewest_drivers: bool) -> None:
        self.fewest_drivers = fewest_drivers
        self.best: Solution | None = None
        self.stage = ""
        self.bound: int | None = None
        self.provable = True  # not once part of the night is set aside
        self._by_drivers: dict[int, Solution] = {}
        self._seen: dict[Route, None] = {}  # the routes of recent rosters, the latest last
        self._lock = Lock()

    def offer(self, roster: Solution) -> None:
        with self._lock:
            self._seen |= dict.fromkeys(roster.routes)
            if len(self._seen) > 2 * _MOST_SEEN:
                self._seen = dict.fromkeys(list(self._seen)[-_MOST_SEEN:])
            if self.best and roster.left_out > self.best.left_out:
                return
            if self.best and roster.left_out < self.best.left_out:
                self._by_drivers.clear()
            rival = self._by_drivers.get(roster.drivers)
            if rival is None or roster.cost < rival.cost - 1e-6:
                self._by_drivers[roster.drivers] = roster
                self.best = min(self._by_drivers.values(), key=lambda other: other.rank(self.fewest_drivers))

    def frozen(self) -> "Incumbents":
        """A copy that no thread changes."""
        with self._lock:
            copy = Incumbents(self.fewest_drivers)
            copy.best = self.best
            copy.stage = self.stage
            copy.bound = self.bound
            copy._by_drivers = dict(self._by_drivers)
        return copy

    def rosters(self) -> list[Solution]:
        with self._lock:
            return list(self._by_drivers.values())

    def routes_seen(self) -> list[Route]:
        with self._lock:
            return list(self._seen)

    def curve(self) -> list[Solution]:
        """From the fewest drivers up, each cheaper than the one before."""
        curve: list[Solution] = []
        with self._lock:
            for _, roster in sorted(self._by_drivers.items()):
                if not curve or roster.cost < curve[-1].cost - 0.005:
                    curve.append(roster)
        return curve

    def progress(self, effort: Budget) -> Progress:
        best = self.best
        state = self.stage, min(1.0, effort.share), effort.seconds
        if best is None:
            return Progress(*state)
        return Progress(*state, best.drivers, round(best.cost, 2), best.left_out, self.bound)


class Worker:
    """One thread's tools for one night, or for a region of one. The threads of a night share its board and pool."""

    def __init__(
        self, night: ProblemData, board: Incumbents, effort: Budget, seed: int, lead: "Worker | None" = None
    ) -> None:
        self.night = night
        self.board = board
        self.effort = effort
        self.bench = new_scratch(seed)
        self.random = np.random.default_rng(abs(seed))
        self.alone: Array = lead.alone if lead else singleton_costs(night, self.bench)
        self.pool: Pool = lead.pool if lead else Pool()
        self.polished: Solution | None = None
        self.weights = Objective.of(self.alone, board.fewest_drivers)

    @cached_property
    def search(self) -> RuinRecreate:
        search = RuinRecreate(self.night, self.alone, self.weights, self.bench)
        search.harvest = self.pool.add
        return search

    @property
    def best(self) -> Solution:
        if self.board.best is None:
            return self.offer(self.search.complete(inseparable_pairs(self.night, self.alone, self.bench)))
        return self.board.best

    def offer(self, roster: Solution) -> Solution:
        self.board.offer(roster)
        return roster

    def stage(self, name: str) -> None:
        self.board.stage = name

    def new_seed(self) -> int:
        return int(self.random.integers(1 << 31))

    def part_way(self, share: float, until: float) -> float:
        """The point that is this share of the way from now to `until`."""
        return self.effort.share + share * (until - self.effort.share)


Work = Callable[[Worker], object]


def in_parallel(lead: Worker, jobs: Sequence[Work]) -> None:
    """Each job gets a thread and a planner. The kernels and HiGHS run without Python's lock."""
    planners = [lead, *(Worker(lead.night, lead.board, lead.effort, lead.new_seed(), lead) for _ in jobs[1:])]
    with Threads(len(jobs)) as threads:
        running = [threads.submit(job, planner) for job, planner in zip(jobs, planners, strict=True)]
        for finished in as_completed(running):
            if finished.exception():
                lead.effort.abandon()
            finished.result()
