"""Pricing: finds tours of negative reduced cost, rig by rig, and the Lagrangian bound that they prove.

Take any duals y >= 0, and any plan x that moves all the cargo, so that A x >= rhs. Then

    cost of x  >=  y rhs + the sum over tours t of (reduced cost of t) x_t
               >=  y rhs + the sum over rigs r of (most rigs r that can be formed) min(0, least reduced cost of r).

So the last line is a lower bound, whether or not the master is solved, and at smoothed duals too. It needs the least
reduced cost of each rig exactly, over tours that include a match for every legal day. Only a relaxed fleet has that:
it has those tours, its lanes have no limit on trips, and its columns are linear in their trips. For any other fleet the
same sum proves nothing. The shortfall columns are not in it, so it says nothing of a plan that leaves cargo.
"""

import math
from typing import NamedTuple

import numpy as np

from planner_gui.freight.shuttles.column_generation.master import TourDuals, TourMaster
from planner_gui.freight.shuttles.fleet import Tour
from planner_gui.freight.shuttles.kernels.pricing import (
    LABEL,
    LANE,
    OUT_OF_LABELS,
    RIG,
    START,
    UNLIMITED_TRIPS,
    cheapest_tour,
)
from planner_gui.freight.shuttles.params import GENERATION
from planner_gui.model.time_limit import require_time
from planner_gui.solver.kernels.records import INT, LONG, NONE, Array, records_of

_TINY = 1e-9  # in place of a volume of 0, and so that an exact multiple is not rounded up


class PricedTours(NamedTuple):
    """What one pricing of all the rigs has found."""

    tours: list[Tour]  # of negative reduced cost
    lagrangian_bound: float


class _CheapestTour(NamedTuple):
    """The answer to one pricing problem."""

    reduced_cost: float  # 0 where no tour pays for its trips; minus infinity where the labels ran out
    positions: list[int]  # of its lanes in the master's `lanes`; none in either of those cases


class TourPricing:
    """The pricing problems of one master, which has one for each rig."""

    def __init__(self, master: TourMaster) -> None:
        fleet = master.fleet
        self.master = master
        self._lane_ends = np.array([[fleet.places[place] for place in fleet.lanes[lane]] for lane in master.lanes])
        self._rig_records = records_of(RIG, [rig._asdict() | {"home": fleet.places[rig.home]} for rig in fleet.rigs])
        self._max_trips = _max_trips(master)
        self._labels = np.zeros(GENERATION.max_labels, LABEL)
        self._heap = np.zeros(GENERATION.max_labels, LONG)
        self._least_costs = np.zeros(len(fleet.places))

    def price(self, duals: Array) -> PricedTours:
        """Prices every rig that can be formed, at these duals by row. Raises OutOfTime."""
        master = self.master
        gathered = master.gather(duals)
        bound = master.dual_objective(duals)
        tours = []
        for rig in range(len(master.fleet.rigs)):
            max_rigs = master.max_rigs(rig)
            if max_rigs:
                require_time()
                found, least_reduced_cost = self._price_rig(rig, gathered)
                tours += found
                bound += max_rigs * min(least_reduced_cost, 0)
        return PricedTours(tours, bound)

    def _price_rig(self, rig: int, duals: TourDuals) -> tuple[list[Tour], float]:
        """A few tours of negative reduced cost that share no lane, and the least reduced cost of all."""
        master = self.master
        lanes = self._lanes_for(rig, duals)
        vehicle_dual = sum(duals.vehicles[kind] for kind in master.fleet.kinds_of[rig])
        tours = []
        reduced_costs = []
        for _ in range(GENERATION.tours_per_rig):
            reduced_cost, positions = self._solve(rig, lanes, vehicle_dual)
            reduced_costs.append(reduced_cost)
            if not positions or reduced_cost > -GENERATION.min_improvement:
                break
            tours.append(master.fleet.tour(rig, [master.lanes[position] for position in positions]))
            lanes["dual_value"][positions] = 0  # so that the next tour serves other lanes
        return tours, reduced_costs[0]  # only the first is at the duals as they were given

    def _lanes_for(self, rig: int, duals: TourDuals) -> Array:
        """The master's lanes for one rig. A trip is worth what it moves, less the time that it takes at two doors."""
        load_time = self.master.fleet.rigs[rig].load_time
        unload_time = self.master.fleet.rigs[rig].unload_time
        size = self.master.size_of[rig]
        door_costs = duals.door_seconds[self._lane_ends] @ (load_time, unload_time)
        lanes = np.zeros(len(self._lane_ends), LANE)
        lanes["dual_value"] = duals.trips[:, size] - door_costs
        lanes["origin"] = self._lane_ends[:, 0]
        lanes["destination"] = self._lane_ends[:, 1]
        lanes["max_trips"] = self._max_trips[:, size]
        return lanes

    def _solve(self, rig: int, lanes: Array, vehicle_dual: float) -> _CheapestTour:
        """Labels over the lanes on which a trip is worth anything. On the others, an empty run does as well."""
        worthwhile = np.flatnonzero(lanes["dual_value"] > 0)
        if not len(worthwhile):
            return _CheapestTour(0.0, [])
        fleet = self.master.fleet
        ways = fleet.ways(fleet.rigs[rig])
        labels = self._labels
        end = cheapest_tour(
            time=ways.time,
            cost=ways.cost,
            rigs=self._rig_records[rig : rig + 1],
            lanes=lanes[worthwhile],
            blocked=self.master.remainder.blocked,
            labels=labels,
            heap=self._heap,
            least_costs=self._least_costs,
        )
        if end == OUT_OF_LABELS:
            return _CheapestTour(-math.inf, [])
        if end == START:
            return _CheapestTour(0.0, [])
        positions = [worthwhile[lane] for lane in _lanes_up_to(labels, end)]
        return _CheapestTour(labels["cost"][end] + vehicle_dual, positions)


def _max_trips(master: TourMaster) -> Array:
    """[position in `lanes`, size]: the trips that move all a lane's cargo. For the bound there is no limit."""
    if master.fleet.is_relaxed:
        return np.full(master.trip_volumes.shape, UNLIMITED_TRIPS)
    demands = np.array(master.demands)[:, None]
    num_trips = np.ceil(demands / np.maximum(master.trip_volumes, _TINY) - _TINY)
    return np.minimum(num_trips, UNLIMITED_TRIPS - 1)


def _lanes_up_to(labels: Array, end: int) -> list[int]:
    """The lanes of the loaded trips that lead to a label, in order."""
    lane_of = labels["lane"]
    parent_of = labels["parent"]
    lanes = []
    at = end
    while at != START:
        if lane_of[at] != NONE:
            lanes.append(lane_of[at])
        at = parent_of[at]
    return lanes[::-1]


def warm_up_pricing() -> None:
    """Compiles the kernel, or loads it from the cache, by a problem with one place. Only the types count."""
    max_labels = 9
    cheapest_tour(
        time=np.zeros((3, 1, 1), INT),
        cost=np.zeros((3, 1, 1)),
        rigs=np.zeros(1, RIG),
        lanes=np.zeros(1, LANE),
        blocked=np.zeros((1, 1, 3), INT),
        labels=np.zeros(max_labels, LABEL),
        heap=np.zeros(max_labels, LONG),
        least_costs=np.zeros(1),
    )
