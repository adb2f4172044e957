"""Looks for routes that would improve the master problem."""

from typing import NamedTuple

import numpy as np

from planner_gui.planning.column_generation.master import Master
from planner_gui.solver.context import Worker
from planner_gui.solver.kernels import completion_bounds, labelling
from planner_gui.solver.kernels.dispatch import price_routes
from planner_gui.solver.kernels.labelling_state import Maze, new_maze
from planner_gui.solver.kernels.neighbour_columns import vary
from planner_gui.solver.kernels.records import INFEASIBLE, ROUTE, Array, ProblemData
from planner_gui.solver.solution import Route, pack

_MARGIN = 0.1  # of a driver: a route that falls short by less is kept in the pool
_WORK_A_STEP = 600  # labels tried in about the time of one step of ruin and recreate


class Start(NamedTuple):
    """Days from one home that start from `time` to `time + slack`."""

    home: int
    time: int
    slack: int


def start_intervals(night: ProblemData, width: int) -> list[Start]:
    """Intervals that hold the start of every day which carries a load."""
    starts = []
    loads = night.loads
    time = night.time[1].astype(np.int64)
    for number, home in enumerate(night.homes):
        there = time[home["place"], loads["origin"]]
        back = time[loads["destination"], home["place"]]
        haul = time[loads["origin"], loads["destination"]]
        near = there + haul + back <= home["max_day"]
        if home["max_drivers"] > 0 and near.any():
            firsts = np.maximum(0, loads["eavl"] + haul + back - home["max_day"])[near] // width
            lasts = (loads["larr"] - haul - there)[near] // width
            spans = set(zip(firsts.tolist(), lasts.tolist(), strict=True))
            slots = sorted({slot for first, last in spans for slot in range(first, last + 1)})
            starts += [Start(number, slot * width, width) for slot in slots]
    return starts


def explore(night: ProblemData, maze: Maze, start: Start, found: Array | None) -> float:
    """Runs the labelling or, with no room for routes, the outlook. Gives the work that it took, in iterations."""
    quest = maze.quest[0]
    quest["home"], quest["start"], quest["slack"] = start
    quest["work"] = 0
    if found is None:
        completion_bounds.look_ahead(night, maze)
    else:
        labelling.explore(night, maze, found)
    return 0.3 + quest["work"] / _WORK_A_STEP


class Pricer:
    """Stocks the pool by labelling and by varying the routes in use, then draws the best from it."""

    def __init__(self, planner: Worker, labelling_share: float = 0.1) -> None:
        """`labelling_share` is the work of a round, in iterations for each open load."""
        self.planner = planner
        self.labelling_share = labelling_share
        self.maze = new_maze(planner.night, 1 << 17)
        self.starts = start_intervals(planner.night, 3600)
        self.homes = np.array([start.home for start in self.starts], np.int64)
        self.promise = np.ones(len(self.starts))
        self.found = np.zeros(8000, ROUTE)
        self._prizes = self._fees = np.zeros(0)
        self._master: Master | None = None
        self.tolerance = 0.03  # of a driver: labels that gain less than this over another are dropped
        self._round = 0
        self._varied: dict[Route, int] = {}

    def __call__(self, master: Master) -> list[Route]:
        planner = self.planner
        unit = master.weights.unit
        # Prizes swing from round to round; routes found for their running mean stay useful for longer.
        if master is not self._master:
            self._master = master
            self._prizes = master.prizes
            self._fees = master.fees
        self._prizes, self._fees = (self._prizes + master.prizes) / 2 * master.open, (self._fees + master.fees) / 2
        self._label(master, unit)
        self._vary(master, unit)
        planner.effort.spend(len(planner.pool) / 5000)
        return planner.pool.best(master, 20 + int(master.open.sum()) // 2, 1e-5 * unit, 3)

    def _vary(self, master: Master, unit: float) -> None:
        """Varies the routes of the solution, those first that were varied longest ago."""
        planner = self.planner
        self._round += 1
        used = [master.routes[index] for index in np.flatnonzero(master.shares > 1e-3)]
        used.sort(key=lambda route: self._varied.get(route, 0))
        used = used[: 4 + int(0.09 * master.open.sum())]
        self._varied |= dict.fromkeys(used, self._round)
        closed = set(np.flatnonzero(~master.open).tolist())
        routes = pack([route.without(closed) for route in used])
        fees = np.where(master.most > 0, self._fees, INFEASIBLE / 1e6)
        least = -_MARGIN * unit
        count = vary(
            planner.night, routes, self._prizes, fees, least, planner.bench, planner.search.fleet.offers, self.found
        )
        planner.pool.add(self.found[:count])
        planner.effort.spend(len(used) * master.open.sum() / 15)

    def _label(self, master: Master, unit: float) -> None:
        """Quick, inexact labelling from start times at random, most often where they paid off before."""
        work = self.labelling_share * master.open.sum()
        planner = self.planner
        quest = self.maze.quest[0]
        random = self.planner.random
        self.maze.prizes[:] = np.where(self._prizes > 1e-3 * unit, self._prizes, 0)
        quest["priced"], quest["memory"], quest["tolerance"] = 1, -1, self.tolerance * unit
        order = np.argsort(random.exponential(size=len(self.promise)) / self.promise)
        for index in order[master.most[self.homes[order]] > 0]:
            if work <= 0 or planner.effort.over():
                break
            home, time, width = self.starts[index]
            quest["threshold"] = _MARGIN * unit - self._fees[home]
            start = Start(home, time + int(random.integers(width)), 0)
            spent = explore(planner.night, self.maze, start, self.found[:200])
            planner.effort.spend(spent)
            work -= spent
            gain = -self._fees[home] - quest["best"]
            self.promise[index] = 0.03 + np.exp(np.clip(gain / unit, -1, 0.03) * 10)
            if quest["found"]:
                price_routes(planner.night, self.found[: quest["found"]], planner.bench, 0)
                planner.pool.add(self.found[: quest["found"]])
