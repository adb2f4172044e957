"""Ruin and recreate, as Python drives it: build a plan, take drivers out of it, and make it cheaper."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from planner_gui.model.time_limit import is_out_of_time
from planner_gui.solver.budget import Budget
from planner_gui.solver.kernels import ruin_recreate as kernel
from planner_gui.solver.kernels.dock_occupancy import NO_DOORS, Doors
from planner_gui.solver.kernels.insertion import OFFER
from planner_gui.solver.kernels.records import (
    INFEASIBLE,
    LEFT,
    NEVER,
    RIGHT,
    ROUTE,
    Array,
    MilkRunData,
    ProblemData,
    Scratch,
)
from planner_gui.solver.kernels.search_state import BEST, DIALS, NOW, PART, SPOT, Fleet
from planner_gui.solver.objective import Objective
from planner_gui.solver.solution import Route, Solution, drivers_by_depot, pack, unpack

_RELATED = 80
_PAIRS_BETWEEN_LOOKS = 500_000  # at the clock
_MOST_STEPS = 300  # between looks at the clock
_SECONDS_BETWEEN_LOOKS = 0.05


def relatedness(night: ProblemData, load: int | Array) -> Array:
    """Small for loads that run beside this one, or just before or after it, at about the same time."""
    loads = night.loads
    drive = night.time[1]
    mine = loads[load][..., None] if np.ndim(load) else loads[load]
    if isinstance(night, MilkRunData):  # many are aboard at once, so it is enough to pass near each other
        places = ("origin", "destination")
        windows = (("eavl", "pick_by"), ("drop_from", "larr"))
        ends = [drive[mine[one], loads[other]].astype(np.int64) for one in places for other in places]
        on, off = (np.abs((mine[a] + mine[b]) // 2 - (loads[a] + loads[b]) // 2) // 8 for a, b in windows)
        crossed = np.minimum(ends[1], ends[2]) + (on + off) // 2
        return np.minimum(np.minimum(ends[0] + on, ends[3] + off), crossed) + (ends[0] + ends[3]) // 4
    beside = drive[mine["origin"], loads["origin"]] + drive[mine["destination"], loads["destination"]]
    chained = np.minimum(drive[mine["destination"], loads["origin"]], drive[loads["destination"], mine["origin"]])
    apart = np.abs(mine["eavl"] + mine["larr"] - loads["eavl"] - loads["larr"]) // 6
    return np.minimum(beside, 2 * chained + 1800) + apart


def _parts(count: int, stand_ins: Sequence[tuple[int, int]]) -> Array:
    parts = [[load, -1, -1, -1] for load in range(count)]
    for load, size in stand_ins:
        first = len(parts)
        parts += [[load, first, first + size, -1]] * size
        parts[load][1:3] = first if parts[load][1] < 0 else parts[load][1], first + size
    return np.array(list(map(tuple, parts)), PART)


class _Batch:
    """How many steps a kernel is given at once, so that it comes back in time for a look at the clock."""

    def __init__(self) -> None:
        self.size = 8

    def took(self, seconds: float) -> None:
        in_time = int(self.size * _SECONDS_BETWEEN_LOOKS / max(seconds, 1e-6))
        self.size = max(1, min(in_time, 4 * self.size, _MOST_STEPS))


class Diarist(Protocol):
    """Knows the turns of the roster that the search gave last, from which it must also go on."""

    def begin(self, routes: Sequence[Route], rows: int) -> Doors: ...

    def keep(self, routes: Sequence[Route], turns: Array) -> None: ...


class RuinRecreate:
    def __init__(
        self,
        night: ProblemData,
        alone: Array,
        weights: Objective,
        bench: Scratch,
        stand_ins: Sequence[tuple[int, int]] = (),
    ) -> None:
        """Each stand-in is a true load and a number of parts. The parts are the night's last loads, in this order."""
        self.night = night
        self.weights = weights
        self.bench = bench
        every = len(night.loads)
        self.count = count = every - sum(parts for _, parts in stand_ins)
        self._related = 0  # the loads whose related ones are known
        rows = min(every, 2 * count + 8) + 1
        self.fleet = Fleet(
            np.zeros((3, rows), ROUTE),
            pack([]),
            _parts(count, stand_ins),
            np.zeros(every, np.int32),
            np.zeros(len(night.homes), np.int32),
            np.zeros(count),
            alone,
            np.zeros((count, min(count, _RELATED)), np.int32),
            np.zeros(rows, np.int32),
            np.zeros(count, np.int32),
            np.zeros(count),
            np.zeros(1 << min(19, 10 + every.bit_length()), OFFER),
            np.zeros(2, SPOT),
            np.zeros(1, DIALS),
            np.zeros(night.time.shape[1], np.int32),
        )
        self._batch = _Batch()
        self.doors = NO_DOORS
        self.diary: Diarist | None = None
        self.dials = self.fleet.dials[0]
        self.dials["most_stand_ins"] = count
        self.dials["ruined"], self.dials["longest_string"], self.dials["at_drops"] = (
            (10, 10, 0.5) if isinstance(night, MilkRunData) else (8, 8, 0)
        )
        if isinstance(night, MilkRunData) and night.attempts and (night.homes["access"] == LEFT | RIGHT).any():
            # From both sides most floors fit that have the area, so to pack them can wait. Small steps fail less often.
            self.dials["hopeful"] = 0.995
            self.dials["ruined"] = 6
        self.harvest: Callable[[Array], None] | None = None  # is shown the routes as they stand, now and then

    def keep(self, originals: Sequence[Route], least: int, change_weight: float) -> None:
        """At least so many of these routes stay as they are, and giving one up is charged."""
        self.fleet = self.fleet._replace(originals=pack(originals))
        self.fleet.parts["original"] = -1
        for number, route in enumerate(originals):
            self.fleet.parts["original"][route.loads] = number
        self.dials["least_kept"] = least
        self.dials["change_weight"] = change_weight

    def _begin(self, routes: Sequence[Route], driver_weight: float, most_drivers: int = 1 << 30) -> None:
        self.fleet.routes["count"] = 0
        pack(routes, self.fleet.routes[NOW])
        dials = self.dials
        dials["driver_weight"] = driver_weight
        dials["most_drivers"] = most_drivers
        dials["rows"] = len(routes)
        dials["temperature"] = dials["pressure"] = dials["queued"] = 0
        dials["best_value"], dials["best_left_out"] = INFEASIBLE, 1 << 30
        self.fleet.penalties[:] = 100 * self.weights.left_out
        if self.diary:
            self.doors = self.diary.begin(routes, self.fleet.routes.shape[1])

    def _roster(self) -> Solution:
        roster = Solution.of(self.night, unpack(self.fleet.routes[BEST, : self.dials["rows"]]))
        if self.diary:
            rows = np.flatnonzero(self.fleet.routes[BEST, : self.dials["rows"]]["count"])
            self.diary.keep(roster.routes, self.doors.turns[BEST, rows])
        return replace(roster, left_out=int(self.dials["best_left_out"]))

    def complete(
        self, routes: Sequence[Route], random: np.random.Generator | None = None, order: Sequence[int] = ()
    ) -> Solution:
        """Puts the loads that the routes lack wherever they cost least: the longest first, at random, or in `order`.

        Where the time limit is over, the rest stay left out.
        """
        self._begin(routes, self.weights.driver)
        loads = self.night.loads
        placed = self.fleet.parts["whole"][[load for route in routes for load in route.loads]]
        lacking = np.setdiff1d(np.arange(self.count), placed)
        hauls = (self.night.time[1, loads["origin"], loads["destination"]] + NEVER * (loads["seat"] >= 0))[lacking]
        queue = order or (random.permutation(lacking) if random else lacking[np.argsort(-hauls, kind="stable")])
        batch = _Batch()
        while True:
            began = time.monotonic()
            taken = queue[: batch.size]
            queue = queue[batch.size :]
            self.fleet.queue[: len(taken)] = taken
            self.dials["queued"] = len(taken)
            kernel.search(self.night, self.fleet, self.doors, self.bench, 0)
            batch.took(time.monotonic() - began)
            if not len(queue) or is_out_of_time():
                return self._roster()

    def _relate(self) -> None:
        """Finds the related loads of some more loads."""
        related = self.fleet.related
        loads = np.arange(self._related, min(self.count, self._related + 1 + _PAIRS_BETWEEN_LOOKS // self.count))
        distance = relatedness(self.night._replace(loads=self.night.loads[: self.count]), loads).astype(np.int64)
        distance[np.arange(len(loads)), loads] = -1
        ranks = distance * self.count + np.arange(self.count)  # ties go to the first load
        nearest = np.partition(ranks, related.shape[1] - 1, axis=1)[:, : related.shape[1]]
        related[loads] = np.sort(nearest, axis=1) % self.count
        self._related += len(loads)

    def _take_steps(self, effort: Budget) -> int:
        """Gives their number. Counted work goes in even batches, so that it can be repeated."""
        while self._related < self.count and not effort.over():
            self._relate()
        steps = self._batch.size if effort.by_the_clock else _MOST_STEPS
        began = time.monotonic()
        kernel.search(self.night, self.fleet, self.doors, self.bench, steps)
        self._batch.took(time.monotonic() - began)
        effort.spend(steps)
        return steps

    def anneal(
        self,
        roster: Solution,
        effort: Budget,
        until: float,
        heat: float,
        steps: float,
        found: Callable[[Solution], object],
    ) -> Solution:
        """Cools from `heat`, a share of a day's price, over `steps` or until the effort's share `until`."""
        self._begin(roster.routes, self.weights.driver)
        began = effort.share
        done = 0
        value = INFEASIBLE
        while done < steps and not effort.over(until):
            cooled = min(1.0, max(done / steps, (effort.share - began) / max(until - began, 1e-9)))
            self.dials["temperature"] = self.weights.day * heat * (0.002 / heat) ** cooled
            done += self._take_steps(effort)
            if self.harvest is not None:
                self.harvest(self.fleet.routes[NOW, : self.dials["rows"]])
            if self.dials["best_value"] != value:
                value = self.dials["best_value"]
                roster = self._roster()
                found(roster)
        return roster

    def spare(self, roster: Solution) -> list[Route]:
        """The routes that could go, the lightest first: not those with a pinned load, or a leg of a relay."""
        staff = drivers_by_depot(self.night, roster.routes)
        parts = self.fleet.parts
        tied = (self.night.loads["seat"] >= 0) | (parts["last"] - parts["first"] > 1) & (
            parts["first"] <= np.arange(len(parts))
        )
        free = staff > self.night.homes["min_drivers"]
        spare = [route for route in roster.routes if free[route.home] and not tied[route.loads].any()]
        return sorted(spare, key=lambda route: route.cost * len(route.events))

    def squeeze(
        self, roster: Solution, effort: Budget, until: float, steps: float, pressure: float, leaver: Route | None = None
    ) -> Solution | None:
        """Tries to carry the same loads with one driver fewer. A load grows dearer the longer it is left out."""
        leaver = leaver or next(iter(self.spare(roster)), None)
        if leaver is None:
            return None
        self._begin([route for route in roster.routes if route != leaver], self.weights.left_out, roster.drivers - 1)
        return self._roster() if self._press(effort, until, steps, pressure, roster.left_out) else None

    def absorb(
        self, roster: Solution, effort: Budget, until: float, steps: float, pressure: float, least: int
    ) -> Solution:
        """Tries in the same way to take in the loads that are left out, but for the `least` that must be."""
        self._begin(roster.routes, self.weights.driver)
        self._press(effort, until, steps, pressure, least)
        return self._roster() if self.dials["best_left_out"] < roster.left_out else roster

    def _press(self, effort: Budget, until: float, steps: float, pressure: float, left_out: int) -> bool:
        day = self.weights.day
        self.fleet.penalties[:] = 0.3 * day
        self.dials["temperature"], self.dials["pressure"] = 0.02 * day, pressure * day
        done = 0
        while done < steps and not effort.over(until):
            done += self._take_steps(effort)
            if self.dials["best_left_out"] <= left_out:
                return True
        return False
