"""The restricted master: the linear relaxation of moving the cargo with the tours that are known so far.

    minimise    the sum over tours t of (cost of t) x_t, and a penalty for each cubic metre that is left
    subject to  the trips on each lane hold its cargo (see cover_rows.py),
                the tours take no more vehicles of each kind than are free,
                and no more hours at each site's doors than those have.

x_t is the number of rigs that drive tour t. The last two kinds of row have their signs reversed, so that every row
reads `A x >= rhs` and no dual is below 0. The doors are only counted in total here: stages 2 and 3 give them out.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from planner_gui.freight.shuttles.column_generation.cover_rows import cover_rows
from planner_gui.freight.shuttles.fleet import ShuttleFleet, Tour
from planner_gui.freight.shuttles.loading import cargo_left, usable_volume
from planner_gui.freight.shuttles.model import Cargo
from planner_gui.freight.shuttles.params import MASTER
from planner_gui.freight.shuttles.timing import TourOccupancy
from planner_gui.model.clock import HOUR
from planner_gui.solver.kernels.records import Array
from planner_gui.solver.linear_program import INFINITY, LinearProgram


class Remainder(NamedTuple):
    """What is left to plan beside some tours that are kept, and what is left to plan it with."""

    cargo: Mapping[int, Cargo]  # by lane, for the lanes that have any
    free_vehicles: Sequence[int]  # by kind
    door_time: Array  # by place: the seconds of all its doors together; infinite where they are not counted
    blocked: Array  # by place: the intervals in which it is shut or has no free door


def remainder_after(kept: Sequence[Tour], occupancy: TourOccupancy) -> Remainder | None:
    """None if the kept tours move everything. Only those that are in the occupancy block doors at set times."""
    fleet = occupancy.fleet
    cargo = cargo_left(fleet, kept)
    if not cargo:
        return None
    return Remainder(
        cargo=cargo,
        free_vehicles=fleet.free_vehicles(kept),
        door_time=_door_time_left(fleet, kept),
        blocked=occupancy.refresh().copy(),
    )


def _door_time_left(fleet: ShuttleFleet, kept: Sequence[Tour]) -> Array:
    first_start = min(rig.opens for rig in fleet.rigs)
    last_end = max(rig.closes for rig in fleet.rigs)
    door_time = np.full(len(fleet.places), math.inf)
    for place, docks in fleet.case.network.docked.items():
        door_time[fleet.places[place]] = sum(
            (math.inf if stretch.doors is None else stretch.doors) * (stretch.end - stretch.start)
            for stretch in docks.stretches((), first_start, last_end)
        )
    for tour in kept:
        rig = fleet.rigs[tour.rig]
        for lane in tour.lanes:
            origin, destination = fleet.lanes[lane]
            door_time[fleet.places[origin]] -= rig.load_time
            door_time[fleet.places[destination]] -= rig.unload_time
    return np.maximum(door_time, 0)


def shortfall_penalty(fleet: ShuttleFleet) -> float:
    """The charge for a cubic metre that is not moved. It is so high that a trip for it is nearly always cheaper."""
    case = fleet.case
    costs = [way.cost for road in case.roads for way in (road.single, road.double) if way]
    dearest_trip = max(costs, default=1.0) + 1  # above 0, even where the roads are free
    smallest_rig = min(rig.volume for rig in fleet.rigs)
    smallest_demand = min(map(case.volume, case.demand.values()))
    penalty = MASTER.shortfall_trips * dearest_trip / min(smallest_rig, smallest_demand)
    return min(penalty, MASTER.max_shortfall_trips * dearest_trip / smallest_rig)


class TourDuals(NamedTuple):
    """The duals of the master's rows, gathered by what they put a price on."""

    trips: Array  # [position in the master's `lanes`, size of rig]: what one trip earns in all the lane's rows
    vehicles: Array  # by kind: what one costs
    door_seconds: Array  # by place: what a second at a door costs


class TourMaster:
    """Its rows are those of each lane, then the kinds of vehicle, then the sites.

    Its columns are each lane's shortfall, as a share of its cargo, and then the tours. Rigs of equal volume have one
    size, and their trips have the same coefficients.
    """

    def __init__(self, fleet: ShuttleFleet, remainder: Remainder, shortfall_penalty: float) -> None:
        case = fleet.case
        self.fleet = fleet
        self.remainder = remainder
        self.lanes = sorted(remainder.cargo)
        self.tours: list[Tour] = []

        sizes = sorted({rig.volume for rig in fleet.rigs})
        self.size_of = [sizes.index(rig.volume) for rig in fleet.rigs]
        cargoes = [remainder.cargo[lane] for lane in self.lanes]
        self.demands = [case.volume(cargo) for cargo in cargoes]  # cubic metres, in the order of `lanes`
        self.trip_volumes = np.array(  # [position in `lanes`, size]
            [[usable_volume(cargo, case.density, size, fleet.is_relaxed) for size in sizes] for cargo in cargoes]
        )
        self.shortfall_costs = [shortfall_penalty * demand for demand in self.demands]

        blocks = list(map(cover_rows, self.demands, self.trip_volumes))
        self._cover = np.concatenate(blocks)  # [row, size]
        self.rows_of = _consecutive_rows(self.lanes, blocks)
        self._first_vehicle_row = len(self._cover)
        self._first_door_row = self._first_vehicle_row + len(fleet.kinds)
        self.rhs = np.r_[
            np.ones(len(self._cover)), -np.array(remainder.free_vehicles, float), -remainder.door_time / HOUR
        ]

        self._known: set[tuple[int, tuple[int, ...]]] = set()
        self._lp = LinearProgram(row_lower=self.rhs, row_upper=np.full(len(self.rhs), INFINITY))
        self._lp.add_columns(self.shortfall_costs, [dict.fromkeys(self.rows_of[lane], 1.0) for lane in self.lanes])

        # As of the last solve.
        self.value = math.inf
        self.duals = np.zeros(len(self.rhs))  # by row
        self.primal = np.zeros(0)  # by tour
        self._reduced_costs = np.zeros(0)

    def max_rigs(self, rig: int) -> int:
        """How many of this rig the free vehicles can form."""
        return self.fleet.max_rigs(rig, self.remainder.free_vehicles)

    def can_use(self, tour: Tour) -> bool:
        """Whether the tour's rig can be formed, and each of its lanes has cargo left."""
        return self.max_rigs(tour.rig) > 0 and all(lane in self.rows_of for lane in tour.lanes)

    def column(self, tour: Tour) -> dict[int, float]:
        """The tour's coefficients that are not 0, by row."""
        fleet = self.fleet
        rig = fleet.rigs[tour.rig]
        size = self.size_of[tour.rig]
        # No whole tour gives a row more than the 1 that it asks for, and to say so tightens the relaxation. But pricing
        # values every trip alike, so the bound must do without.
        max_cover = math.inf if fleet.is_relaxed else 1
        column: dict[int, float] = defaultdict(float)
        for lane, num_trips in Counter(tour.lanes).items():
            for row in self.rows_of.get(lane, ()):
                column[row] = min(max_cover, num_trips * self._cover[row, size])
            origin, destination = fleet.lanes[lane]
            for place, seconds in ((origin, rig.load_time), (destination, rig.unload_time)):
                row = self._first_door_row + fleet.places[place]
                if math.isfinite(self.rhs[row]):
                    column[row] -= num_trips * seconds / HOUR
        for kind in fleet.kinds_of[tour.rig]:
            column[self._first_vehicle_row + kind] -= 1
        return {row: coefficient for row, coefficient in column.items() if coefficient}

    def add(self, tours: Iterable[Tour]) -> int:
        """Adds the tours that are new, and gives their count."""
        new = []
        for tour in tours:
            key = (tour.rig, tour.lanes)
            if key not in self._known:
                self._known.add(key)
                new.append(tour._replace(copy=0))
        self._lp.add_columns([tour.cost for tour in new], [self.column(tour) for tour in new])
        self.tours += new
        return len(new)

    def solve(self) -> None:
        self._lp.solve()
        solution = self._lp.solution()
        num_shortfalls = len(self.lanes)
        self.value = solution.value
        self.duals = np.where(np.isfinite(self.rhs), np.maximum(solution.duals, 0), 0.0)
        self.primal = solution.primal[num_shortfalls:]
        self._reduced_costs = solution.reduced_costs[num_shortfalls:]

    def gather(self, duals: Array) -> TourDuals:
        """Sorts any duals by row, the master's own or smoothed ones, into the terms of the pricing problem."""
        by_cover_row = self._cover * duals[: self._first_vehicle_row, None]
        first_rows = [rows.start for rows in self.rows_of.values()]
        return TourDuals(
            trips=np.add.reduceat(by_cover_row, first_rows),
            vehicles=duals[self._first_vehicle_row : self._first_door_row],
            door_seconds=duals[self._first_door_row :] / HOUR,
        )

    def dual_objective(self, duals: Array) -> float:
        """The duals times `rhs`. Rows with no dual are left out, since their `rhs` may be infinite."""
        is_priced = duals > 0
        return float(duals[is_priced] @ self.rhs[is_priced])

    def most_promising(self, count: int) -> list[Tour]:
        """The tours in the solution, and those nearest to entering it."""
        order = np.argsort(self._reduced_costs - self.primal, kind="stable")
        return [self.tours[index] for index in order[:count]]


def _consecutive_rows(lanes: Sequence[int], blocks: Sequence[Array]) -> dict[int, range]:
    """The rows of each lane, where their blocks stand one below the other."""
    rows_of = {}
    first = 0
    for lane, block in zip(lanes, blocks, strict=True):
        rows_of[lane] = range(first, first + len(block))
        first += len(block)
    return rows_of
