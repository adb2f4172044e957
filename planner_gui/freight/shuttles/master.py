"""Stage 1: which vehicles are hooked, and how many trips each rig makes on each lane.

The choice is among whole days, so that every vehicle comes home. The relaxation is solved again and again to find the
days worth choosing from, so it talks to HiGHS directly; the choice itself is an integer program in PuLP.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pulp

from planner_gui.freight.shuttles.fleet import Fleet, Tour
from planner_gui.freight.shuttles.kernels.pricing import LANE, STOP, cheapest_tours
from planner_gui.freight.shuttles.loading import room_for
from planner_gui.model.time_limit import require_time
from planner_gui.solver.budget import Budget
from planner_gui.solver.kernels.records import Array
from planner_gui.solver.linear_program import INFINITY, LinearProgram
from planner_gui.solver.mip import MipSolver

Cargo = Mapping[int, Mapping[str, int]]  # the cases still to move, by lane
_MOST_DIVISORS = 5


def _lane_rows(need: float, rooms: Array) -> Array:
    """[row, volume]: each row asks for 1. Trips are whole, so rounding by each size of trip gives a sharper row."""
    rooms = np.minimum(rooms, need)
    rows = [rooms / need]
    sizes = np.unique(rooms[rooms > 0])
    for size in sizes[np.unique(np.linspace(0, len(sizes) - 1, min(len(sizes), _MOST_DIVISORS)).astype(int))]:
        if 1e-6 < (part := need / size % 1) < 1 - 1e-6:
            whole = np.floor(rooms / size + 1e-9)
            rows.append((whole + np.clip((rooms / size - whole) / part, 0, 1)) / math.ceil(need / size))
    table = np.unique(np.minimum(np.array(rows), 1), axis=0)
    return table[[not ((table <= row).all(axis=1) & (table < row).any(axis=1)).any() for row in table]]


class Program:
    """Every row asks for at least its `floor`: the lanes' volumes, and with signs reversed the vehicles of each kind
    and the time that each site's doors have."""

    def __init__(
        self, fleet: Fleet, cargo: Cargo, free: Sequence[int], gates: Array, door_time: Array, fine: float
    ) -> None:
        """`fine` is charged for each cubic metre that is left."""
        self.fleet = fleet
        self.gates = gates
        self.tours = list[Tour]()
        case = fleet.case
        self.lanes = sorted(cargo)
        self.free = free
        volumes = sorted({rig.volume for rig in fleet.rigs})
        self._size = [volumes.index(rig.volume) for rig in fleet.rigs]
        self.need = {lane: case.volume(cargo[lane]) for lane in self.lanes}
        self._rooms = {
            lane: np.array([room_for(cargo[lane], case.density, volume, fleet.hopeful) for volume in volumes])
            for lane in self.lanes
        }
        blocks = [_lane_rows(self.need[lane], self._rooms[lane]) for lane in self.lanes]
        self._starts = np.cumsum([0, *map(len, blocks)])
        self._rows = {lane: range(*self._starts[n : n + 2]) for n, lane in enumerate(self.lanes)}
        self._table, self._kinds = np.concatenate(blocks), int(self._starts[-1])
        self._sites = self._kinds + len(free)
        self.floor = np.r_[np.ones(self._kinds), -np.array(free, float), -door_time / 3600]
        self._lp = LinearProgram(self.floor, np.full(len(self.floor), INFINITY))
        self._known = set[tuple[int, tuple[int, ...]]]()
        count = len(self.floor)
        self._fines = [fine * self.need[lane] for lane in self.lanes]
        self._lp.add_columns(self._fines, [dict.fromkeys(self._rows[lane], 1.0) for lane in self.lanes])
        self.value = math.inf
        self.duals = np.zeros(count)
        self.shares = np.zeros(0)
        self._ends = np.array([[fleet.places[place] for place in fleet.lanes[lane]] for lane in self.lanes])
        self._scratch = (
            np.zeros(1 << 16, STOP),
            np.zeros(1 << 16, np.int64),
            np.zeros(len(fleet.places)),
            np.zeros(64, np.int32),
        )

    def column(self, tour: Tour) -> dict[int, float]:
        rig = self.fleet.rigs[tour.rig]
        column = defaultdict[int, float](float)
        for lane, times in Counter(tour.lanes).items():
            for row in self._rows.get(lane, ()):
                column[row] = min(math.inf if self.fleet.hopeful else 1, times * self._table[row, self._size[tour.rig]])
            for place, length in zip(self.fleet.lanes[lane], (rig.load_time, rig.unload_time), strict=True):
                if np.isfinite(self.floor[row := self._sites + self.fleet.places[place]]):
                    column[row] -= times * length / 3600
        for kind in self.fleet.parts[tour.rig]:
            column[self._kinds + kind] -= 1
        return {row: value for row, value in column.items() if value}

    def add(self, tours: Iterable[Tour]) -> int:
        new = [*{tour[:2]: tour._replace(copy=0) for tour in tours if tour[:2] not in self._known}.values()]
        self._known.update(tour[:2] for tour in new)
        self._lp.add_columns([tour.cost for tour in new], [self.column(tour) for tour in new])
        self.tours += new
        return len(new)

    def solve(self) -> None:
        self._lp.solve()
        solution = self._lp.solution()
        self.duals = np.maximum(solution.duals, 0) * np.isfinite(self.floor)
        self.value, self.shares = solution.value, solution.primal[len(self.lanes) :]
        self.reduced = solution.reduced_costs[len(self.lanes) :]

    def most_of(self, rig: int) -> int:
        parts = self.fleet.parts[rig]
        return min(self.free[kind] // parts.count(kind) for kind in parts)

    def price(self, duals: Array, rounds: int) -> tuple[list[Tour], float]:
        """The days that would pay at these duals and, for a hopeful fleet, the bound that they prove."""
        fleet = self.fleet
        found = []
        stops = self._scratch[0]
        ends = self._scratch[3]
        prizes = np.add.reduceat(self._table * duals[: self._kinds, None], self._starts[:-1])
        doors = duals[self._sites :] / 3600
        bound = float(duals[duals > 0] @ self.floor[duals > 0])
        lanes = np.zeros(len(self.lanes), LANE)
        lanes["origin"], lanes["destination"] = self._ends.T
        rooms = np.array([self._rooms[lane] for lane in self.lanes])
        most = np.ceil(np.array([*self.need.values()])[:, None] / np.maximum(rooms, 1e-9) - 1e-9)
        for number, rig in ((n, rig) for n, rig in enumerate(fleet.rigs) if self.most_of(n)):
            require_time()
            size = self._size[number]
            fee = sum(duals[self._kinds + kind] for kind in fleet.parts[number])
            lanes["prize"] = prizes[:, size] - doors[self._ends] @ (rig.load_time, rig.unload_time)
            lanes["most"] = 1000 if fleet.hopeful else np.minimum(most[:, size], 999)
            (time, cost) = fleet.ways(rig)
            facts = np.array([fleet.places[rig.home], *rig[4:6], *rig[2:4]])
            for attempt in range(rounds):
                useful = np.flatnonzero(lanes["prize"] > 0)
                count = (
                    cheapest_tours(time, cost, facts, lanes[useful], self.gates, *self._scratch) if len(useful) else 0
                )
                gain = -stops["cost"][ends[(count - 1) % len(ends)]] - fee if count > 0 else 0.0
                bound -= 0 if attempt else math.inf if count < 0 else self.most_of(number) * max(gain, 0)
                if gain < 1e-4:
                    break
                path = []
                at = ends[(count - 1) % len(ends)]
                while at > 0:
                    *_, lane, at = stops[at].item()
                    path += [useful[lane]] * (lane >= 0)
                found.append(fleet.tour(number, [self.lanes[lane] for lane in reversed(path)]))
                lanes["prize"][path] = 0  # so that the next serves other lanes
        return found, bound

    def generate(self, budget: Budget, until: float, settled: float) -> float:
        """Adds days until a few rounds gain less than this share. Gives the best bound."""
        values = [math.inf] * 4
        bound = -math.inf
        centre = None
        while True:
            self.solve()
            budget.spend(len(self.floor))
            values.append(self.value)
            is_settled = (
                self.value - bound < settled * self.value
                if self.fleet.hopeful
                else values[-5] - self.value < settled * self.value
            )
            if is_settled or budget.is_over(until):
                return bound
            # Duals swing from round to round, and their running mean gives days that stay useful.
            centre = self.duals if centre is None else (centre + self.duals) / 2
            tours, proven = self.price(centre, 4)
            if not (added := self.add(tours)) or len(values) % 5 == 0:
                tours, at_corner = self.price(self.duals, 4)
                added = added + self.add(tours)
                proven = max(proven, at_corner)
            bound = max(bound, proven)
            if not added:
                return bound

    def choose(
        self, tours: Sequence[Tour], start: Sequence[Tour], budget: Budget, until: float
    ) -> tuple[list[Tour], float]:
        """The integer program: how many rigs drive each of these days. Also gives its own bound."""
        given = Counter(tour._replace(copy=0) for tour in start)
        tours = list(dict.fromkeys([*given, *tours]))
        problem = pulp.LpProblem("trips")
        counts = [problem.add_variable(f"x{n}", 0, self.most_of(t.rig), pulp.LpInteger) for n, t in enumerate(tours)]
        left = [problem.add_variable(f"left{lane}", 0, 1) for lane in self.lanes]
        problem += pulp.LpAffineExpression(zip([*counts, *left], [*(t.cost for t in tours), *self._fines], strict=True))
        rows: dict[int, list] = {
            row: [(x, 1.0)] for lane, x in zip(self.lanes, left, strict=True) for row in self._rows[lane]
        }
        met = np.zeros(len(self.floor))
        for count, tour in zip(counts, tours, strict=True):
            for row, value in self.column(tour).items():
                rows.setdefault(row, []).append((count, value))
                met[row] += value * given[tour]
        for row, terms in rows.items():
            problem += pulp.LpAffineExpression(terms) >= self.floor[row] - 1e-9
        values = {count.name: float(given[tour]) for count, tour in zip(counts, tours, strict=True)}
        values |= {x.name: max(0.0, 1 - met[self._rows[lane]].min()) for lane, x in zip(self.lanes, left, strict=True)}
        problem.solve(solver := MipSolver(budget, until, 1e-7, values))
        if not solver.found:
            return list(start), solver.bound
        return [
            tour for tour, count in zip(tours, counts, strict=True) for _ in range(round(count.varValue))
        ], solver.bound
