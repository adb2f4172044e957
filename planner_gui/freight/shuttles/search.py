"""What the threads of one run share: the fleet, the best plan and the best bound."""

import math
from collections.abc import Collection, Iterable, Sequence
from itertools import count
from threading import Lock
from typing import NamedTuple

from planner_gui.freight.run import FreightRun
from planner_gui.freight.shuttles.column_generation.master import TourMaster, remainder_after, shortfall_penalty
from planner_gui.freight.shuttles.fleet import ShuttleFleet, Tour
from planner_gui.freight.shuttles.loading import cargo_left
from planner_gui.freight.shuttles.model import ShuttleCase
from planner_gui.freight.shuttles.params import BOUND
from planner_gui.freight.shuttles.timing import RowsByTour, TourOccupancy

_RANK_DIGITS = 6  # after the point, so that the order of a sum cannot make a plan better


class PlanRank(NamedTuple):
    """Orders plans. The lower is the better, and to move more comes before any saving."""

    shortfall: float  # cubic metres
    cost: float


class ShuttleSearch:
    """One run's state. `best` is replaced and never changed, so a thread may read it without the lock."""

    def __init__(self, case: ShuttleCase, run: FreightRun) -> None:
        self.case = case
        self.run = run
        self.budget = run.budget
        self.fleet = ShuttleFleet(case)
        self.empty_docks = TourOccupancy(self.fleet)  # nothing is ever reserved in it
        self.copies = count(1)  # the numbers that tell equal tours apart

        self.best: RowsByTour = {}
        self.bound = -math.inf  # on the cost of any plan that moves everything
        self.conflicts: dict[str, int] = {}  # see `FreightDraft`
        self.has_first_tours = False  # stage 1 is over, and has found some

        self._shortfall_penalty = shortfall_penalty(self.fleet)
        self._best_rank = self.rank(self.best)
        self._lock = Lock()

    def numbered(self, tours: Iterable[Tour]) -> list[Tour]:
        """The tours, each as a copy that equals no other."""
        return [tour._replace(copy=next(self.copies)) for tour in tours]

    def master_for(self, kept: Sequence[Tour], occupancy: TourOccupancy) -> TourMaster | None:
        """A master of the occupancy's fleet, with no tours yet, for what the kept tours leave. None if nothing."""
        remainder = remainder_after(kept, occupancy)
        if remainder is None:
            return None
        return TourMaster(occupancy.fleet, remainder, self._shortfall_penalty)

    def rank(self, tours: Collection[Tour]) -> PlanRank:
        shortfall = sum(map(self.case.volume, cargo_left(self.fleet, tours).values()))
        cost = sum(tour.cost for tour in tours)
        return PlanRank(round(shortfall, _RANK_DIGITS), round(cost, _RANK_DIGITS))

    @property
    def is_proven(self) -> bool:
        """Whether the best plan moves everything, and none can do so for less."""
        return not self._best_rank.shortfall and self._best_rank.cost <= self.bound + BOUND.proven_within

    def offer_plan(self, occupancy: TourOccupancy) -> None:
        """Takes the reserved tours as the best plan, if they are better."""
        with self._lock:
            rank = self.rank(occupancy.reserved)
            if rank >= self._best_rank:
                return
            self.best = dict(occupancy.reserved)
            self._best_rank = rank
            num_vehicles = sum(len(self.fleet.kinds_of[tour.rig]) for tour in self.best)
            num_short = sum(len(cargo) for cargo in cargo_left(self.fleet, self.best).values())  # products, by lane
            self.run.tell(drivers=num_vehicles, cost=round(rank.cost, 2), unplanned=num_short)

    def offer_bound(self, bound: float) -> None:
        """Takes a proven bound, if it is higher."""
        if bound > self.bound:
            self.bound = bound
            self.run.tell(least_cost=round(max(0.0, bound), 2))
