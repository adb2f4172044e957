"""Staggers a plan until every turn has a door, and then wins back what that has cost."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from threading import Lock
from typing import Any, NamedTuple

import numpy as np

from planner_gui.planning.crew import Planner, Scoreboard
from planner_gui.planning.docks.days import DayDiary
from planner_gui.planning.docks.diary import Diary
from planner_gui.planning.effort import Effort
from planner_gui.planning.kernels.shapes import Bench, new_bench
from planner_gui.planning.night import part_of
from planner_gui.planning.regions import neighbours
from planner_gui.planning.rounds import anneal, squeeze
from planner_gui.planning.routes import Roster, Route, staff_of
from planner_gui.planning.rows import Laid

_PUSHES = 12  # after a step of the search


class Fitted(NamedTuple):
    roster: Roster
    laid: Laid


class Brief(NamedTuple):
    """What is to be fitted. Loads past the true ones are parts of stand-ins, whose routes are only ever timed again."""

    task: Any  # with a `night`, its `network`, and the `loads` with their IDs and ends
    true_loads: int
    start: Roster
    written: Laid  # the days that stay as they are written, if they can
    is_fixed: bool  # whether they must
    fewest_drivers: bool
    diary: Callable[[Any, Bench], Diary[Route]] = DayDiary


class Best:
    """The best that any thread has fitted."""

    def __init__(self, board: Scoreboard) -> None:
        self.board, self.seen, self._lock = board, dict[tuple[Route, ...], Fitted](), Lock()

    def offer(self, fitted: Fitted) -> None:
        with self._lock:
            self.seen[fitted.roster.routes] = fitted
            self.board.offer(fitted.roster)
            self.seen = {roster.routes: self.seen[roster.routes] for roster in self.board.rosters()}

    def get(self) -> Fitted | None:
        with self._lock:
            return self.seen[self.board.best.routes] if self.board.best else None


class Fitter:
    def __init__(self, brief: Brief, effort: Effort, seed: int) -> None:
        self.brief, self.effort, self.random = brief, effort, np.random.default_rng(abs(seed))
        self.diary, self.night = brief.diary(brief.task, new_bench(seed)), brief.task.night
        self.fixed = set(brief.written) if brief.is_fixed else set[Route]()
        parts = {load for route in brief.start.routes for load in route.loads if load >= brief.true_loads}
        self.wanted = set(range(brief.true_loads)) - {self._whole(part) for part in parts} | parts

    def _whole(self, part: int) -> int:
        loads = self.brief.task.loads
        return next(number for number, load in enumerate(loads) if load.id == loads[part].id)

    def _left_out(self) -> list[int]:
        return sorted(self.wanted.difference(load for route in self.diary.laid for load in route.loads))

    def now(self) -> Fitted:
        laid = dict(self.diary.laid)
        return Fitted(replace(Roster.of(self.night, laid), left_out=len(self._left_out())), laid)

    def rank(self, fitted: Fitted) -> tuple[int, int, float]:
        return fitted.roster.rank(self.brief.fewest_drivers)

    def first(self, pushes: int) -> Fitted:
        """The days that are hardest to replace choose first. The loads of one that finds no room go to new drivers."""
        brief, loads = self.brief, self.night.loads
        self.diary.become(brief.written)
        routes = [route for route in brief.start.routes if route not in brief.written]
        tied = {
            route for route in routes if max(route.loads) >= brief.true_loads or (loads["seat"][route.loads] >= 0).any()
        }
        routes.sort(key=lambda route: (route not in tied, -len(route.events) * self.random.uniform(0.7, 1.3)))
        failed = self.diary.settle(routes, pushes, self.fixed, self.random)
        self.diary.settle([route for route in failed if route in tied], 20, self.fixed | tied, self.random)
        self.effort.spend(10 * len(routes))
        missing = None
        while (left_out := self._left_out()) and left_out != missing:
            missing = left_out
            self._replan([], left_out, 0, 0)
        return self.now()

    def _replan(self, freed: Sequence[Route], left_out: Sequence[int], steps_a_load: float, pushes: int) -> None:
        """The search sees the doors that the other days have, though not those that these take from each other."""
        for route in freed:
            self.diary.strike(route)
        loads = [
            *(load for route in freed for load in route.loads),
            *(n for n in left_out if n < self.brief.true_loads),
        ]
        if not loads:
            return
        whole = self.night._replace(gates=self.diary.refresh(), loads=self.night.loads[: self.brief.true_loads])
        night, board = part_of(whole, loads, staff_of(whole, self.diary.laid)), Scoreboard(self.brief.fewest_drivers)
        region = Planner(night, board, self.effort, int(self.random.integers(1 << 31)))
        local = {load: index for index, load in enumerate(loads)}
        roster = region.offer(region.search.complete([route.renumbered(local.__getitem__) for route in freed]))
        if steps_a_load:
            roster = anneal(region, roster, 1.0, self.random.uniform(0.02, 0.1), steps_a_load)
            squeeze(region, roster, 1.0, steps_a_load, roster.drivers - 1)
        routes = [route.renumbered(loads.__getitem__) for route in region.best.routes]
        self.diary.settle(
            (routes[index] for index in self.random.permutation(len(routes))), pushes, self.fixed, self.random
        )
        self.effort.spend(100 + 10 * len(routes))

    def improve(self, best: Best, until: float, around: str | None = None) -> None:
        """Plans a few neighbouring days again, most often round those that the doors have brought in."""
        loads, original = self.brief.task.loads, {route[:2] for route in self.brief.start.routes}
        near = [n for n in range(self.brief.true_loads) if around in (None, loads[n].origin, loads[n].destination)]
        while not self.effort.over(until) and (fitted := best.get()):
            self.diary.become(fitted.laid)
            free = [
                route for route in fitted.laid if route not in self.fixed and max(route.loads) < self.brief.true_loads
            ]
            new, left_out = (
                [load for route in free if route[:2] not in original for load in route.loads],
                self._left_out(),
            )
            seeds = (left_out or new if self.random.random() < 0.5 else None) or near or [0]
            size = int(self.random.integers(12, 70))
            freed = neighbours(self.night, free, int(self.random.choice(seeds)), size, self.random)
            self._replan(freed, self.random.permutation(left_out)[:20].tolist(), self.random.choice((10, 30)), _PUSHES)
            self.effort.spend(20)
            if self.rank(now := self.now()) < self.rank(fitted):
                best.offer(now)
