"""The one pool of routes that every method adds to."""

from threading import Lock

import numpy as np

from planner_gui.planning.column_generation.master import Master
from planner_gui.solver.kernels import column_pool as kernel
from planner_gui.solver.kernels.records import INFEASIBLE, ROUTE, Array
from planner_gui.solver.solution import Route, unpack

_ROOM = 1 << 18


class Pool:
    def __init__(self) -> None:
        self._shelves = _empty()
        self._lock = Lock()

    def __len__(self) -> int:
        return int(self._shelves.used[0])

    def copy(self) -> "Pool":
        copy = Pool()
        with self._lock:
            copy._shelves = kernel.Shelves._make(array.copy() for array in self._shelves)
        return copy

    def add(self, routes: Array) -> None:
        with self._lock:
            kernel.shelve(self._shelves, routes)

    def best(self, master: Master, count: int, least_gain: float, per_load: int) -> list[Route]:
        """The routes of open loads that gain the master most, with no load in more than `per_load` of them."""
        prizes = np.zeros(2 * master.loads)
        routes = np.zeros(count, ROUTE)
        prizes[::2] = np.where(master.open, master.prizes, -INFEASIBLE)
        with self._lock:
            shelves = self._shelves
            gains = np.zeros(len(self))
            kernel.appraise(shelves, prizes, np.where(master.most > 0, master.fees, INFEASIBLE), gains)
            order = np.flatnonzero(gains > least_gain)
            if len(order) > 20 * count:
                order = order[np.argpartition(-gains[order], 20 * count)[: 20 * count]]
            order = order[np.argsort(-gains[order], kind="stable")]
            found = kernel.fetch(shelves, order, np.full(len(prizes), per_load, np.int32), routes)
            if len(self) > 0.9 * _ROOM or shelves.used[1] > 0.9 * len(shelves.events):
                self._halve(master)
        return unpack(routes[:found])

    def _halve(self, master: Master) -> None:
        """Keeps the better half. A load that this master has fixed counts as an average one."""
        prizes = np.zeros(2 * master.loads)
        gains = np.zeros(len(self))
        prizes[::2] = np.where(master.open, master.prizes, master.prizes.sum() / max(1, master.open.sum()))
        kernel.appraise(self._shelves, prizes, master.fees, gains)
        old = self._shelves
        self._shelves = _empty()
        batch = np.zeros(4096, ROUTE)
        unlimited = np.full(len(prizes), _ROOM, np.int32)
        for order in np.array_split(np.flatnonzero(gains > np.median(gains)), _ROOM // len(batch)):
            kernel.shelve(self._shelves, batch[: kernel.fetch(old, order, unlimited, batch)])


def _empty() -> kernel.Shelves:
    return kernel.Shelves(
        np.zeros(_ROOM, kernel.ENTRY),
        np.zeros(12 * _ROOM, np.int32),
        np.zeros(2 * _ROOM, np.int32),
        np.zeros(2, np.int64),
    )
