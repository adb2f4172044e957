"""A case and its bundles as the arrays that the route search works on."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from planner_gui.duties.duty import blocked_at
from planner_gui.freight.milkruns.bundles import Bundle
from planner_gui.freight.milkruns.model import FIRST, LAST, LEFT, REAR, RIGHT, TOLERANCE, Bin, MilkRunCase, TruckModel
from planner_gui.freight.milkruns.params import PACKING_EFFORT, PackingEffort
from planner_gui.freight.milkruns.splitting import stacks_in_rows
from planner_gui.solver.kernels import records
from planner_gui.solver.kernels.events import is_drop, load_of
from planner_gui.solver.kernels.records import MOST_STACKS, NEVER, NONE, Array, MilkRunData, records_of
from planner_gui.solver.problem import blocked_array
from planner_gui.solver.solution import Route

_ACCESS_BITS = {LEFT: records.LEFT, RIGHT: records.RIGHT, REAR: records.REAR}
_COARSE_SIZE_SCALES = (1, 10, 100)  # the first that makes every size a whole number is taken
_FINEST_SIZE_SCALE = 1000  # or else this one, and sizes are rounded to the safe side
_MOST_TICKS_PER_SECOND = 200
_MOST_TICKS = NEVER // 3  # in the whole horizon, so that a sum of times stays below NEVER
_TICK_TOLERANCE = 1e-7  # a driving time that is so little over a whole tick is not rounded up
_PACKING_CACHE_SIZE = 1 << 20  # trips whose packing is remembered


class _StackArrays(NamedTuple):
    """The stacks of every bundle on every model of truck, as the fields of MilkRunData with these names."""

    spans: Array
    areas: Array
    stacks: Array


class MilkRunInstance:
    """The search's `data`, with the case and the bundles that it stands for. Each model of truck is a depot.

    The kernels count in whole numbers: sizes are multiplied by `size_scale`, and times by `ticks_per_second`.
    """

    def __init__(self, case: MilkRunCase, bundles: Sequence[Bundle]) -> None:
        self.case = case
        self.network = case.network
        self.loads = bundles
        _, self._horizon_end = self.network.horizon
        bin_types = {part.shipment.bin for bundle in bundles for part in bundle.parts if part.shipment.bin}
        self.has_bins = bool(bin_types)
        self.size_scale = _size_scale(bin_types, case.models)

        blocked = blocked_array([blocked_at(self.network, place) for place in self.network.locations])
        can_be_blocked = bool(blocked.shape[1] > 1 or self.network.docked)
        # Straight lines take no whole number of seconds, and rounding them all up would shut out tight routes.
        # Blocked intervals are in seconds, though, so finer ticks are only for a case that has none.
        finest_ticks = max(1, min(_MOST_TICKS_PER_SECOND, _MOST_TICKS // self._horizon_end))
        self.ticks_per_second = 1 if can_be_blocked else finest_ticks

        handling = self._handling_times()
        visits = self._max_visits()
        stack_arrays = self._stack_arrays()
        effort = self._packing_effort(stack_arrays)
        self.data: Any = MilkRunData(
            time=self._travel_times(handling),
            miles=np.ascontiguousarray(case.miles),
            loads=self._bundle_records(),
            depots=self._truck_records(),
            compatible=self._compatible(),
            blocked=blocked,
            handling=handling.astype(np.int32),
            visits=visits,
            spans=stack_arrays.spans,
            areas=stack_arrays.areas,
            stacks=stack_arrays.stacks,
            packed=np.zeros(_PACKING_CACHE_SIZE if self.has_bins else 1, np.uint64),
            attempts=effort.attempts if self.has_bins else 0,
            fullest=effort.fullest,
            is_plain=not (self.has_bins or can_be_blocked or (visits < NEVER).any()),
        )

    def places(self, route: Route) -> list[str]:
        """The site of each event."""
        places = []
        for event in route.events:
            bundle = self.loads[load_of(event)]
            places.append(bundle.destination if is_drop(event) else bundle.origin)
        return places

    def visits(self, route: Route) -> list[str]:
        """The site of each visit. Events in a row at one site are one visit."""
        return [place for place, _ in groupby(self.places(route))]

    def _ticks(self, seconds: float) -> int:
        """A time in the kernels' unit. Any time before the first day is as good as one second before it."""
        return int(max(-1, min(seconds, self._horizon_end)) * self.ticks_per_second)

    def _handling_times(self) -> Array:
        at_sites = [site.handling for site in self.case.sites.values()]
        return np.array([*at_sites, 0], np.int64) * self.ticks_per_second  # the last place stands for no yard

    def _max_visits(self) -> Array:
        at_sites = [NEVER if site.max_visits is None else site.max_visits for site in self.case.sites.values()]
        return np.array([*at_sites, NEVER], np.int32)

    def _travel_times(self, handling: Array) -> Array:
        """The times BETWEEN_STOPS, and the QUICKEST."""
        ticks = np.minimum(self.case.seconds, NEVER) * self.ticks_per_second
        quickest = np.minimum(np.ceil(ticks - _TICK_TOLERANCE), NEVER)
        between_stops = np.minimum(quickest + handling[:, None], NEVER)
        for index, site in enumerate(self.case.sites.values()):
            if site.must_be == FIRST:
                between_stops[:, index] = NEVER
            elif site.must_be == LAST:
                between_stops[index, :] = NEVER
        np.fill_diagonal(between_stops, 0)
        return np.array([between_stops, quickest], np.int32)

    def _bundle_records(self) -> Array:
        rows = [
            {
                "weight": sum(part.weight for part in bundle.parts),
                "origin": self.case.site_index[bundle.origin],
                "destination": self.case.site_index[bundle.destination],
                "eavl": self._ticks(bundle.pickup.opens),
                "pick_by": self._ticks(bundle.pickup.closes),
                "drop_from": self._ticks(bundle.delivery.opens),
                "larr": self._ticks(bundle.delivery.closes),
                "pick_time": self._ticks(bundle.service_time(unloads=False)),
                "drop_time": self._ticks(bundle.service_time(unloads=True)),
                "size": 1,
                "pinned_to": NONE,
                "uid": number,
            }
            for number, bundle in enumerate(self.loads)
        ]
        return records_of(records.BUNDLE, rows)

    def _truck_records(self) -> Array:
        most_needed = len(self.loads)
        rows = [
            {
                "model": number,
                "place": self.case.site_index[model.yard],
                "min_drivers": 0,
                "max_drivers": most_needed if model.available is None else min(model.available, most_needed),
                "idle_cost": 0,
                "per_mile": model.per_mile,
                "fixed": model.fixed_cost,
                "opens": self._ticks(model.opens),
                "closes": self._ticks(math.inf if model.closes is None else model.closes),
                "payload": model.payload,
                "length": self._floor_size(model.length),
                "width": self._floor_size(model.width),
                "access": sum(_ACCESS_BITS[side] for side in model.sides),
            }
            for number, model in enumerate(self.case.models)
        ]
        return records_of(records.TRUCK, rows)

    def _floor_size(self, size: float | None) -> int:
        """Scaled, and rounded down."""
        return int((size or 0) * self.size_scale + TOLERANCE)

    def _stack_size(self, size: float) -> int:
        """Scaled, and rounded up."""
        return math.ceil(size * self.size_scale - TOLERANCE)

    def _compatible(self) -> Array:
        """[load, load]: which may share a truck. Not the legs of one journey, nor cities that may not be mixed."""
        ids = np.array([bundle.id for bundle in self.loads], np.int32)
        compatible = ids[:, None] != ids
        if not self.case.mix_cities:
            numbers: dict[str, int] = {"": 0}
            names = [self.case.sites[bundle.origin].city or "" for bundle in self.loads]
            cities = np.array([numbers.setdefault(name, len(numbers)) for name in names], np.int32)
            has_no_city = cities == 0
            compatible &= (cities[:, None] == cities) | has_no_city[:, None] | has_no_city
        return compatible.astype(np.uint8)

    def _stack_arrays(self) -> _StackArrays:
        models = self.case.models
        spans = np.zeros((len(self.loads), len(models), 2), np.int32)
        areas = np.zeros((len(self.loads), len(models)))
        stacks: list[tuple[int, int, bool]] = []
        for load, bundle in enumerate(self.loads):
            for depot, model in enumerate(models):
                if not self._may_carry(model, bundle):
                    spans[load, depot] = (0, NONE)
                    continue
                first_stack = len(stacks)
                area = 0
                for _, bin_type, _ in bundle.stacks_on(model):
                    length = self._stack_size(bin_type.length)
                    width = self._stack_size(bin_type.width)
                    stacks.append((length, width, bin_type.may_turn))
                    area += length * width
                spans[load, depot] = (first_stack, len(stacks) - first_stack)
                areas[load, depot] = area
        return _StackArrays(spans, areas, np.array(stacks, np.int32).reshape(-1, 3))

    def _may_carry(self, model: TruckModel, bundle: Bundle) -> bool:
        """False if a site refuses the model, a bin does not fit it, or a part has too many stacks for the packer."""
        for part in bundle.parts:
            bin_type = part.shipment.bin
            if bin_type is None:
                continue
            if not stacks_in_rows(bin_type, model) or part.amount > bin_type.per_stack(model.height) * MOST_STACKS:
                return False
        return all(self.case.sites[place].admits(model) for place in bundle.ends)

    def _packing_effort(self, arrays: _StackArrays) -> PackingEffort:
        floors = [(model.length or 0) * (model.width or 0) for model in self.case.models]
        largest_floor = max(floors, default=0) * self.size_scale**2
        holds_few = len(arrays.stacks) * largest_floor <= PACKING_EFFORT.few_stacks * arrays.areas.sum()
        return PACKING_EFFORT.with_few if self.has_bins and holds_few else PACKING_EFFORT.with_many


def _size_scale(bin_types: Iterable[Bin], models: Iterable[TruckModel]) -> int:
    sizes = [size for bin_type in bin_types for size in (bin_type.length, bin_type.width)]
    sizes += [size or 0 for model in models for size in (model.length, model.width)]
    for scale in _COARSE_SIZE_SCALES:
        if all(_is_whole(size * scale) for size in sizes):
            return scale
    return _FINEST_SIZE_SCALE


def _is_whole(number: float) -> bool:
    """Whether its fraction is, within the tolerance, as far from a half as can be."""
    return abs(number % 1 - 0.5) > 0.5 - TOLERANCE
