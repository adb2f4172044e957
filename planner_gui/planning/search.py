"""Ruin and recreate, as Python drives it: build a plan, take drivers out of it, and make it cheaper."""

from collections.abc import Callable, Sequence

import numpy as np

from planner_gui.planning.effort import Effort
from planner_gui.planning.kernels import search as kernel
from planner_gui.planning.kernels.insertion import OFFER
from planner_gui.planning.kernels.shapes import ILLEGAL, ROUTE, Array, Bench, Night
from planner_gui.planning.master import Weights
from planner_gui.planning.routes import Roster, Route, pack, unpack

_RELATED = 80
_STEPS = 300  # between looks at the clock


def relatedness(night: Night, load: int | Array) -> Array:
    """Small for loads that run beside this one, or just before or after it, at about the same time."""
    loads, time = night.loads, night.time[1]
    mine = loads[load][..., None] if np.ndim(load) else loads[load]
    beside = time[mine["origin"], loads["origin"]] + time[mine["destination"], loads["destination"]]
    chained = np.minimum(time[mine["destination"], loads["origin"]], time[loads["destination"], mine["origin"]])
    apart = np.abs(mine["eavl"] + mine["larr"] - loads["eavl"] - loads["larr"]) // 6
    return np.minimum(beside, 2 * chained + 1800) + apart


class Search:
    def __init__(self, night: Night, alone: Array, weights: Weights, bench: Bench) -> None:
        self.night, self.weights, self.bench = night, weights, bench
        count = len(night.loads)
        related = np.zeros((count, min(count, _RELATED)), np.int32)
        for first in range(0, count, 256):
            loads = np.arange(first, min(count, first + 256))
            distance = relatedness(night, loads)
            distance[np.arange(len(loads)), loads] = -1
            related[loads] = np.argsort(distance, axis=1, kind="stable")[:, :_RELATED]
        self.fleet = kernel.Fleet(
            np.zeros((3, count + 1), ROUTE),
            np.zeros(count, np.int32),
            np.zeros(len(night.homes), np.int32),
            np.zeros(count),
            alone,
            related,
            np.zeros(count + 1, np.int32),
            np.zeros(count, np.int32),
            np.zeros(count),
            np.zeros(1 << min(19, 10 + count.bit_length()), OFFER),
            np.zeros(1, kernel.DIALS),
        )
        self.dials = self.fleet.dials[0]
        self.harvest: Callable[[Array], None] | None = None  # is shown the routes as they stand, now and then

    def _begin(self, routes: Sequence[Route], driver_weight: float, most_drivers: int = 1 << 30) -> None:
        self.fleet.routes["count"] = 0
        pack(routes, self.fleet.routes[kernel.NOW])
        self.fleet.dials[0] = (driver_weight, 0, 0, 0, ILLEGAL, 1 << 30, most_drivers, 0, len(routes), 0, 0)
        self.fleet.penalties[:] = 100 * self.weights.left_out

    def _roster(self, which: int = kernel.BEST) -> Roster:
        return Roster.of(self.night, unpack(self.fleet.routes[which, : self.dials["rows"]]))

    def complete(self, routes: Sequence[Route], random: np.random.Generator | None = None) -> Roster:
        """Puts the loads that the routes lack wherever they cost least: the longest first, or at random."""
        self._begin(routes, self.weights.driver)
        loads = self.night.loads
        lacking = np.setdiff1d(np.arange(len(loads)), [load for route in routes for load in route.loads])
        hauls = self.night.time[1, loads["origin"], loads["destination"]][lacking]
        self.fleet.queue[: len(lacking)] = (
            random.permutation(lacking) if random else lacking[np.argsort(-hauls, kind="stable")]
        )
        self.dials["queued"] = len(lacking)
        kernel.search(self.night, self.fleet, self.bench, 0)
        return self._roster()

    def anneal(
        self, roster: Roster, effort: Effort, until: float, heat: float, steps: float, found: Callable[[Roster], object]
    ) -> Roster:
        """Cools from `heat`, a share of a day's price, over `steps` or until the effort's share `until`."""
        self._begin(roster.routes, self.weights.driver)
        began, done, value = effort.share, 0, ILLEGAL
        while done < steps and not effort.over(until):
            cooled = min(1.0, max(done / steps, (effort.share - began) / max(until - began, 1e-9)))
            self.dials["temperature"] = self.weights.day * heat * (0.002 / heat) ** cooled
            kernel.search(self.night, self.fleet, self.bench, _STEPS)
            effort.spend(_STEPS)
            done += _STEPS
            if self.harvest is not None:
                self.harvest(self.fleet.routes[kernel.NOW, : self.dials["rows"]])
            if self.dials["best_value"] != value:
                value, roster = self.dials["best_value"], self._roster()
                found(roster)
        return roster

    def squeeze(self, roster: Roster, effort: Effort, until: float, steps: float, pressure: float) -> Roster | None:
        """Tries to carry the same loads with one driver fewer. A load grows dearer the longer it is left out."""
        staff = np.bincount([route.home for route in roster.routes], minlength=len(self.night.homes))
        spare = [route for route in roster.routes if staff[route.home] > self.night.homes[route.home]["min_drivers"]]
        if not spare:
            return None
        lightest = min(spare, key=lambda route: route.cost * len(route.events))
        self._begin(
            [route for route in roster.routes if route is not lightest], self.weights.left_out, roster.drivers - 1
        )
        day = self.weights.day
        self.fleet.penalties[:] = 0.3 * day
        self.dials["temperature"], self.dials["pressure"] = 0.02 * day, pressure * day
        done = 0
        while done < steps and not effort.over(until):
            kernel.search(self.night, self.fleet, self.bench, _STEPS)
            effort.spend(_STEPS)
            done += _STEPS
            if self.dials["best_left_out"] <= roster.left_out:
                return self._roster()
        return None
