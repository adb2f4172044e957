"""Large neighbourhood search: plans some tours that share sites again, among the doors that the others leave."""

import time
from collections.abc import Sequence

import numpy as np

from planner_gui.freight.shuttles.column_generation.dive import dive
from planner_gui.freight.shuttles.column_generation.integer import choose_tours
from planner_gui.freight.shuttles.fleet import Tour
from planner_gui.freight.shuttles.kernels.pricing import LEAST
from planner_gui.freight.shuttles.loading import cargo_left
from planner_gui.freight.shuttles.params import IMPROVEMENT
from planner_gui.freight.shuttles.search import ShuttleSearch
from planner_gui.freight.shuttles.timing import RowsByTour, TourOccupancy

LEADER = 0  # the number of the worker that builds the first plan


class TourImprover:
    """One worker's search for a better plan. Its number gives it random draws of its own."""

    def __init__(self, search: ShuttleSearch, worker: int, until: float = 1.0) -> None:
        self.search = search
        self.fleet = search.fleet
        self.budget = search.budget
        self.until = until
        self._is_leader = worker == LEADER
        self._rng = np.random.default_rng([abs(search.run.options.seed), worker])
        self._occupancy = TourOccupancy(search.fleet)

    def run(self) -> None:
        """Goes on until the time is up, the best plan is proven optimal, or many tries in a row have failed."""
        search = self.search
        num_failures = 0
        while not self.budget.is_over(self.until) and not search.is_proven and num_failures < self._max_failures():
            self.budget.spend(IMPROVEMENT.step_work)
            if not (self._is_leader or search.has_first_tours or search.best):
                time.sleep(IMPROVEMENT.wait_seconds)
                if search.run.has_first_plan:  # and it is empty, so there may never be anything to improve
                    num_failures += 1
            elif self._try_neighbourhood():
                num_failures = 0
            else:
                num_failures += 1

    def _max_failures(self) -> int:
        return IMPROVEMENT.max_failures + IMPROVEMENT.max_failures_per_tour * len(self.search.best)

    def _try_neighbourhood(self) -> bool:
        """Whether it found better tours, and the best plan has changed since it began."""
        search = self.search
        occupancy = self._occupancy
        start = search.best
        start_rank = search.rank(start)
        occupancy.restore(start)
        freed = self._draw_neighbourhood(start)
        for tour in freed:
            occupancy.release(tour)
        kept = list(occupancy.reserved)

        dive_until = self._until_after(IMPROVEMENT.dive_work)
        occupancy.refresh()
        tours, candidates = dive(
            search, kept=kept, occupancy=occupancy, known=freed, until=dive_until, num_steps=IMPROVEMENT.dive_steps
        )
        if search.rank([*kept, *tours]) >= start_rank:
            master = search.master_for(kept, occupancy)
            if master:
                integer_until = self._until_after(IMPROVEMENT.integer_work)
                tours = choose_tours(master, [*tours, *candidates], freed, self.budget, integer_until).tours
        if search.rank([*kept, *tours]) >= start_rank:
            return False
        self._offer_exchange(start, freed, tours)
        return search.best is not start

    def _until_after(self, work: int) -> float:
        return min(self.until, self.budget.fraction_used + self.budget.fraction_for(work))

    def _draw_neighbourhood(self, plan: RowsByTour) -> list[Tour]:
        """Some tours whose sites are near one lane. That is a lane with cargo left, if there is any."""
        fleet = self.fleet
        rng = self._rng
        short_lanes = list(cargo_left(fleet, plan))
        centre = rng.choice(short_lanes) if short_lanes else rng.integers(len(fleet.lanes))
        ends = [fleet.places[place] for place in fleet.lanes[centre]]
        times = fleet.ways(fleet.rigs[0]).time[LEAST]  # the first rig's stand for all
        distances = times[ends].min(axis=0) + IMPROVEMENT.distance_offset  # by place, from the nearer end

        def noisy_distance(tour: Tour) -> float:
            places = [fleet.places[place] for place in self._occupancy.places_of(tour)]
            return distances[places].mean() * rng.uniform(*IMPROVEMENT.distance_noise)

        nearest_first = sorted(plan, key=noisy_distance)
        num_freed = int(rng.integers(*IMPROVEMENT.freed_tours))
        return nearest_first[:num_freed]

    def _offer_exchange(self, start: RowsByTour, freed: Sequence[Tour], tours: Sequence[Tour]) -> None:
        """Puts the tours in the place of the freed ones, gives them doors, and offers that plan.

        They go into the best plan as it is now, if other workers have meanwhile changed only other tours.
        """
        search = self.search
        occupancy = self._occupancy
        base = search.best if all(tour in search.best for tour in freed) else start
        occupancy.restore({tour: rows for tour, rows in base.items() if tour not in freed})
        free_vehicles = self.fleet.free_vehicles([*occupancy.reserved, *tours])
        if min(free_vehicles) >= 0:
            occupancy.insert_with_ejection(search.numbered(tours), IMPROVEMENT.ejections, (), self._rng)
            search.offer_plan(occupancy)
