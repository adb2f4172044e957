"""Packs weights into as few trucks as possible, by branch and bound."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from planner_gui.freight.consolidation.model import KG_TOLERANCE

_MOST_NODES = 200_000  # past them, the best packing so far is given without proof


class TruckPacking(NamedTuple):
    """Weights in as few trucks as were found."""

    trucks: list[int]  # of each weight, from 0
    is_optimal: bool  # fewer trucks are impossible

    @property
    def num_trucks(self) -> int:
        return max(self.trucks) + 1


def packed(weights: Sequence[float], capacity: float) -> TruckPacking:
    search = _PackingSearch(weights, capacity)
    search.place(rank=0, truck_kgs=[])
    return TruckPacking(search.best, is_optimal=search.num_nodes <= _MOST_NODES)


class _PackingSearch:
    """A depth-first search that places the heaviest weight first."""

    def __init__(self, weights: Sequence[float], capacity: float) -> None:
        self._weights = weights
        self._room = capacity + KG_TOLERANCE
        self._order = sorted(range(len(weights)), key=lambda item: -weights[item])
        self._lower_bound = math.ceil(sum(weights) / self._room)
        self._trial = [0] * len(weights)
        self._fewest = len(weights)
        self.best = list(range(len(weights)))
        self.num_nodes = 0

    def place(self, rank: int, truck_kgs: list[float]) -> None:
        """Tries the item of this rank in each truck that is open, and in a new one."""
        if rank == len(self._order):
            self.best = self._trial.copy()
            self._fewest = len(truck_kgs)
            return
        item = self._order[rank]
        tried_kgs = set()  # trucks that are equally full are alike
        for truck, kg in enumerate([*truck_kgs, 0.0]):
            new_kg = kg + self._weights[item]
            if kg in tried_kgs or new_kg > self._room:
                continue
            num_trucks = max(truck + 1, len(truck_kgs))
            if num_trucks >= self._fewest or self._fewest <= self._lower_bound:
                continue
            self.num_nodes += 1
            if self.num_nodes > _MOST_NODES:
                return
            tried_kgs.add(kg)
            self._trial[item] = truck
            self.place(rank + 1, [*truck_kgs[:truck], new_kg, *truck_kgs[truck + 1 :]])
