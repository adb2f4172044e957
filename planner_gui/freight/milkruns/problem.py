"""A case and its bundles as the route search sees them."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from planner_gui.duties.duty import blocked_at
from planner_gui.freight.milkruns.bundles import Bundle, ShipmentPart, places_on
from planner_gui.freight.milkruns.model import MilkRunCase, TruckModel
from planner_gui.model.schedule import Activity
from planner_gui.solver.docks.occupancy import DockOccupancy, Rows
from planner_gui.solver.kernels import milk_run_route
from planner_gui.solver.kernels import records as shapes
from planner_gui.solver.kernels.dispatch import evaluate_routes
from planner_gui.solver.kernels.records import INFEASIBLE, NEVER, Array, MilkRunData, Scratch
from planner_gui.solver.problem import blocked_array
from planner_gui.solver.solution import Route, pack

_ACCESS = {"left": shapes.LEFT, "right": shapes.RIGHT, "rear": shapes.REAR}
_FEW = 10  # columns on a floor, up to which the packer can afford to try hard


def columns_of(bundle: Bundle, model: TruckModel) -> Iterator[tuple[ShipmentPart, int]]:
    """Each with its bins. They are as high as can be."""
    for piece in bundle.pieces:
        if piece.shipment.bin and (most := piece.shipment.bin.a_column(model.height)):
            yield from ((piece, min(most, int(piece.amount) - done)) for done in range(0, int(piece.amount), most))


class MilkRunInstance:
    def __init__(self, case: MilkRunCase, bundles: Sequence[Bundle]) -> None:
        self.case = case
        self.network = case.network
        self.loads = bundles
        bins = {piece.shipment.bin for bundle in bundles for piece in bundle.pieces if piece.shipment.bin}
        sizes = [*(size for kind in bins for size in kind[1:3]), *(size or 0 for m in case.models for size in m[4:6])]
        self.grain = next(
            (grain for grain in (1, 10, 100) if all(abs(s * grain % 1 - 0.5) > 0.5 - 1e-6 for s in sizes)), 1000
        )
        places = self.network.locations
        sites = [*case.sites.values()]
        gates = blocked_array([blocked_at(self.network, place) for place in places])
        has_gates = bool(gates.shape[1] > 1 or self.network.docked)
        # Straight lines take no whole number of seconds, and rounding them all up would shut out tight routes.
        self.ticks = 1 if has_gates else max(1, min(200, NEVER // 3 // self.network.horizon[1]))
        handling = np.array([*(site.handling for site in sites), 0], np.int64) * self.ticks
        plain = np.minimum(np.ceil(np.minimum(case.seconds, NEVER) * self.ticks - 1e-7), NEVER)
        between = np.minimum(plain + handling[:, None], NEVER)
        between[:, [n for n, site in enumerate(sites) if site.must_be == "first"]] = NEVER
        between[[n for n, site in enumerate(sites) if site.must_be == "last"]] = NEVER
        np.fill_diagonal(between, 0)
        visits = np.array([*(NEVER if site.max_visits is None else site.max_visits for site in sites), NEVER], np.int32)
        is_plain = not (bins or has_gates or (visits < NEVER).any())
        spans, areas, columns = self._floors()
        floor = max(((m.length or 0) * (m.width or 0) for m in case.models), default=0) * self.grain**2
        attempts, fullest = (12, 1.0) if bins and len(columns) * floor <= _FEW * areas.sum() else (4, 0.97)
        self.data: Any = MilkRunData(
            time=np.array([between, plain], np.int32),
            miles=np.ascontiguousarray(case.miles),
            loads=self._loads(),
            depots=self._homes(),
            compatible=self._together(),
            blocked=gates,
            handling=handling.astype(np.int32),
            visits=visits,
            spans=spans,
            areas=areas,
            stacks=columns,
            packed=np.zeros(1 << 20 if bins else 1, np.uint64),
            attempts=attempts if bins else 0,
            fullest=fullest,
            is_plain=is_plain,
        )

    def _time(self, seconds: float | None) -> int:
        return int(max(-1, min(math.inf if seconds is None else seconds, self.network.horizon[1])) * self.ticks)

    def _loads(self) -> Array:
        loads = np.zeros(len(self.loads), shapes.BUNDLE)
        for number, bundle in enumerate(self.loads):
            ends = self.case.index[bundle.origin], self.case.index[bundle.destination]
            ready, pick_by, drop_from, due = (self._time(time) for window in bundle.windows for time in window)
            times = (self._time(bundle.times(unloads)[-1]) for unloads in (False, True))
            loads[number] = (
                sum(piece.weight for piece in bundle.pieces),
                *ends,
                ready,
                due,
                1,
                -1,
                pick_by,
                drop_from,
                *times,
                number,
            )
        return loads

    def _homes(self) -> Array:
        homes = np.zeros(len(self.case.models), shapes.TRUCK)
        for number, m in enumerate(self.case.models):
            count = len(self.loads) if m.number is None else min(m.number, len(self.loads))
            floor = (int((size or 0) * self.grain + 1e-6) for size in m[4:6])
            hours = (self._time(m.opens), self._time(m.closes))
            access = sum(_ACCESS[side] for side in m.sides)
            homes[number] = (
                0,
                m.payload,
                m.per_mile,
                m.fixed,
                self.case.index[m.yard],
                0,
                count,
                *hours,
                *floor,
                access,
                number,
            )
        return homes

    def _together(self) -> Array:
        ids = np.array([bundle.id for bundle in self.loads], np.int32)
        together = ids[:, None] != ids
        cities = {None: 0, "": 0}
        if not self.case.mix_cities:
            own = np.array(
                [cities.setdefault(self.case.sites[b.origin].city, len(cities)) for b in self.loads], np.int32
            )
            together &= (own[:, None] == own) | (own[:, None] == 0) | (own == 0)
        return together.astype(np.uint8)

    def _floors(self) -> tuple[Array, Array, Array]:
        models = self.case.models
        columns = list[tuple[int, int, bool]]()
        spans = np.zeros((len(self.loads), len(models), 2), np.int32)
        areas = np.zeros((len(self.loads), len(models)))
        for number, bundle in enumerate(self.loads):
            kinds = [(piece.shipment.bin, piece.amount) for piece in bundle.pieces if piece.shipment.bin]
            for home, model in enumerate(models):
                fits = all(places_on(k, model) and k.a_column(model.height) * shapes.MOST_STACKS >= n for k, n in kinds)
                if not (fits and all(self.case.sites[place].takes(model) for place in bundle[1:3])):
                    spans[number, home] = 0, -1
                    continue
                own = [
                    (
                        math.ceil(kind.length * self.grain - 1e-6),
                        math.ceil(kind.width * self.grain - 1e-6),
                        kind.may_turn,
                    )
                    for piece, _ in columns_of(bundle, model)
                    if (kind := piece.shipment.bin)
                ]
                spans[number, home], areas[number, home] = (len(columns), len(own)), sum(a * b for a, b, _ in own)
                columns += own
        return spans, areas, np.array(columns, np.int32).reshape(-1, 3)

    def places(self, route: Route) -> list[str]:
        return [self.loads[event >> 1][1 + (event & 1)] for event in route.events]  # type: ignore[misc]


class MilkRunOccupancy(DockOccupancy[Route]):
    """Its rows are one for each event."""

    def __init__(self, task: MilkRunInstance, scratch: Scratch) -> None:
        super().__init__(task.network, task.network.locations)
        self.task = task
        self.scratch = scratch

    def places_of(self, route: Route) -> list[str]:
        return self.task.places(route)

    def beside(self, data: Any) -> Any:
        visits = data.visits.copy()
        for place, count in Counter(
            place for route in self.reserved for place, _ in groupby(self.task.places(route))
        ).items():
            visits[self.task.case.index[place]] -= count * (visits[self.task.case.index[place]] < NEVER)
        return data._replace(visits=visits)

    def schedule(self, route: Route) -> tuple[Route, Rows]:
        data = self.task.data
        records = pack([route])
        evaluate_routes(
            data._replace(blocked=self.blocked_array) if self.network.docked else data, records, self.scratch, False
        )
        if (cost := float(records["cost"][0])) >= INFEASIBLE:
            return route, ()
        times = zip(
            self.task.places(route),
            *self.scratch.work[[milk_run_route.BEGIN, milk_run_route.END]].tolist(),
            strict=False,
        )
        return route._replace(cost=cost), tuple(Activity("TA", place, place, start, end) for place, start, end in times)
