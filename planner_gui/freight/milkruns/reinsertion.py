"""Fits shipments into a finished plan, each where it adds least. The other trucks keep their rows and their doors."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import count, groupby, pairwise
from typing import NamedTuple

from planner_gui.files.new_workbook import NamedCells
from planner_gui.freight.milkruns.bundles import Bundle, BundleWindow, bundle_of
from planner_gui.freight.milkruns.editing import Rework
from planner_gui.freight.milkruns.model import MilkRunCase, PartId
from planner_gui.freight.milkruns.occupancy import MilkRunOccupancy, turn_at
from planner_gui.freight.milkruns.planner import WARM_UP
from planner_gui.freight.milkruns.problem import MilkRunInstance
from planner_gui.freight.milkruns.reasons import LeftOutReason, reasons_for
from planner_gui.freight.milkruns.splitting import FIRST_PART, ShipmentPart, parts_of
from planner_gui.freight.milkruns.timing import TimedStop, timed_stops
from planner_gui.freight.milkruns.to_sheets import stop_rows, stowage_rows
from planner_gui.model.time_limit import OutOfTime, no_time_limit, require_time, time_limit
from planner_gui.solver.docks.occupancy import Rows
from planner_gui.solver.kernels.events import drop_of, take_of
from planner_gui.solver.kernels.records import MOST_EVENTS, NONE, new_scratch
from planner_gui.solver.options import NO_TURN, Options, Progress
from planner_gui.solver.solution import Route, evaluated, singleton_costs
from planner_gui.solver.supervise import ProgressCallback, compile_kernels


def run(
    case: MilkRunCase,
    wanted: Mapping[str, str | None],
    options: Options,
    report: ProgressCallback,
    stop: Callable[[], bool],
    began: float | None = None,
) -> Rework:
    """`wanted` has each shipment's truck, which may be a new one; or None for any. They must not be in the plan."""
    began = time.monotonic() if began is None else began
    deadline = began + compile_kernels(report, WARM_UP) + options.seconds
    parts = [part for name in wanted for part in parts_of(case, case.shipments[name])]
    plan = _OpenPlan(case, parts)

    num_tried = 0
    with suppress(OutOfTime), time_limit(stop, lambda: time.monotonic() > deadline):
        for load, part in plan.new_parts.items():
            name = part.shipment.id
            report(Progress(f"Finding a place for {name}", num_tried / len(parts), 0, actor="truck"))
            require_time()
            is_first_part = part.name in (None, FIRST_PART)  # the others may go on any truck
            plan.insert(load, wanted[name] if is_first_part else None)
            num_tried += 1
    return plan.rework(_refusals(plan, wanted, untried=parts[num_tried:]))


class _Candidate(NamedTuple):
    """A truck's route with one more load. Candidates sort from the best to the worst."""

    is_unwanted_truck: bool  # it needs one truck more, where fewer trucks come first
    added_cost: float
    route: Route
    truck: str


class _OpenPlan:
    """A written plan as routes at their doors, into which the `new_parts` can be inserted one by one."""

    def __init__(self, case: MilkRunCase, parts: Sequence[ShipmentPart]) -> None:
        days = timed_stops(case)
        bundles, self.routes = _as_routes(case, days)  # the routes by truck, of those that can take more
        self.case = case
        self.new_parts = dict(enumerate(parts, len(bundles)))  # by load
        bundles += [bundle_of(load, [part]) for load, part in self.new_parts.items()]
        self.instance = MilkRunInstance(case, bundles)
        self.occupancy = MilkRunOccupancy(self.instance, new_scratch(0))
        self.inserted: set[int] = set()
        self._depots = {truck: case.models.index(model) for truck, model in case.trucks.items()}
        self._changed_trucks: list[str] = []
        self._keys: dict[str, Route] = {}
        for truck, day in days.items():
            turns = tuple(turn_at(timed.stop.place, round(timed.start), round(timed.end)) for timed in day)
            self.occupancy.reserve(self._key_of(truck), turns)

    def insert(self, load: int, truck: str | None) -> None:
        """Puts the load where it adds least, on this truck or else on any, if there is room. Raises OutOfTime."""
        candidates = sorted(self._candidates(load, truck))
        visits = Counter(place for turns in self.occupancy.reserved.values() for place in _visits_in(turns))
        for candidate in candidates:
            require_time()
            if self._is_feasible(candidate, visits) and self._reserve_doors(candidate):
                self.routes[candidate.truck] = candidate.route
                self._depots[candidate.truck] = candidate.route.depot
                if candidate.truck not in self._changed_trucks:
                    self._changed_trucks.append(candidate.truck)
                self.inserted.add(load)
                return

    def rework(self, refusals: Mapping[str, str]) -> Rework:
        stops: list[NamedCells] = []
        stowage: list[NamedCells] = []
        for truck in self._changed_trucks:
            stops += stop_rows(self.instance, truck, self.routes[truck], self._turns_of(truck))
            stowage += stowage_rows(self.instance, truck, self.routes[truck])
        return Rework(trucks=self._changed_trucks, stops=stops, stowage=stowage, refusals=refusals)

    def _key_of(self, truck: str) -> Route:
        """What the truck's doors are reserved under. It is no true route, since not every written day makes one."""
        return self._keys.setdefault(truck, Route(NONE, (len(self._keys),)))

    def _turns_of(self, truck: str) -> Rows:
        return self.occupancy.reserved.get(self._key_of(truck), ())

    def _candidates(self, load: int, wanted_truck: str | None) -> Iterator[_Candidate]:
        for truck, route in self._routes_to_try(wanted_truck):
            is_unwanted_truck = self.case.fewest_trucks and not route.events
            for added_cost, longer in _insertions(self.instance, route, load):
                yield _Candidate(is_unwanted_truck=is_unwanted_truck, added_cost=added_cost, route=longer, truck=truck)

    def _routes_to_try(self, wanted_truck: str | None) -> Iterator[tuple[str, Route]]:
        """Trucks with their routes. A new truck comes with an empty route for each model that has one to spare."""
        for truck, route in self.routes.items():
            if wanted_truck in (None, truck):
                yield truck, route
        new_truck = wanted_truck or self._unused_name()
        if new_truck in self._depots:
            return
        in_use = Counter(self._depots.values())
        for depot, model in enumerate(self.case.models):
            if model.available is None or in_use[depot] < model.available:
                yield new_truck, Route(depot, ())

    def _unused_name(self) -> str:
        names = map(str, count(len(self._depots) + 1))
        return next(name for name in names if name not in self._depots)

    def _is_feasible(self, candidate: _Candidate, visits: Counter[str]) -> bool:
        """Whether it keeps all rules but those of the doors. `visits` are the plan's so far."""
        own_visits = Counter(_visits_in(self._turns_of(candidate.truck)))
        added_visits = Counter(self.instance.visits(candidate.route)) - own_visits
        for place, added in added_visits.items():
            max_visits = self.case.sites[place].max_visits
            if max_visits is not None and visits[place] + added > max_visits:
                return False
        return bool(evaluated(self.instance.data, [candidate.route], self.occupancy.scratch))

    def _reserve_doors(self, candidate: _Candidate) -> bool:
        """False if the route finds none. The truck then keeps those that it had."""
        key = self._key_of(candidate.truck)
        old_turns = self._turns_of(candidate.truck)
        if key in self.occupancy.reserved:
            self.occupancy.release(key)
        with no_time_limit():  # the truck must not be left without its doors
            _, new_turns = self.occupancy.time(candidate.route)
        self.occupancy.reserve(key, new_turns or old_turns)
        return bool(new_turns)


def _visits_in(turns: Rows) -> list[str]:
    return [place for place, _ in groupby(turn.origin for turn in turns)]


def _as_routes(case: MilkRunCase, days: Mapping[str, Sequence[TimedStop]]) -> tuple[list[Bundle], dict[str, Route]]:
    """A bundle for each leg of a part, and each truck's route. Trucks whose days make no route are left out."""
    bundles: list[Bundle] = []
    routes = {}
    journey_ids: dict[PartId, int] = {}
    for truck, day in days.items():
        loadings = {timed.stop.part_id: timed for timed in day if not timed.stop.unloads}
        unloadings = {timed.stop.part_id: timed for timed in day if timed.stop.unloads}
        is_paired = loadings.keys() == unloadings.keys() and len(day) == 2 * len(loadings)
        if not is_paired or len(day) > MOST_EVENTS:
            continue
        if any(loading.start > unloadings[part_id].start for part_id, loading in loadings.items()):
            continue

        loads = {}
        for part_id, loading in loadings.items():
            loads[part_id] = len(bundles)
            journey_id = journey_ids.setdefault(part_id, len(bundles))
            bundles.append(_leg_as_bundle(journey_id, loading, unloadings[part_id]))
        events = []
        for timed in day:
            load = loads[timed.stop.part_id]
            events.append(drop_of(load) if timed.stop.unloads else take_of(load))
        routes[truck] = Route(case.models.index(case.trucks[truck]), tuple(events))
    return bundles, routes


def _leg_as_bundle(journey_id: int, loading: TimedStop, unloading: TimedStop) -> Bundle:
    """At a hub, the leg keeps to the time that the other truck relies on."""
    stop = loading.stop
    bundle = bundle_of(journey_id, [ShipmentPart(stop.shipment, stop.part_id.part, stop.amount)])
    if not stop.is_at_own_end:
        bundle = bundle._replace(origin=stop.place, pickup=BundleWindow(math.ceil(loading.start), math.inf))
    if not unloading.stop.is_at_own_end:
        bundle = bundle._replace(destination=unloading.stop.place, delivery=BundleWindow(0, math.ceil(unloading.start)))
    return bundle


def _insertions(instance: MilkRunInstance, route: Route, load: int) -> Iterator[tuple[float, Route]]:
    """Every way to put the load into the route, feasible or not, after what it adds to the cost."""
    events = route.events
    if len(events) + 2 > MOST_EVENTS or not instance.data.compatible[load, route.loads].all():
        return
    case = instance.case
    model = case.models[route.depot]
    bundle = instance.loads[load]
    path = [model.yard, *instance.places(route), model.yard]

    def detour(position: int, places: Sequence[str]) -> float:
        before = path[position]
        after = path[position + 1]
        by_places = sum(case.distance(start, end) for start, end in pairwise([before, *places, after]))
        return by_places - case.distance(before, after)

    positions = range(len(events) + 1)
    take_detours = [detour(position, [bundle.origin]) for position in positions]
    drop_detours = [detour(position, [bundle.destination]) for position in positions]
    added_fixed_cost = 0 if events else model.fixed_cost
    take = take_of(load)
    drop = drop_of(load)
    for take_at in positions:
        for drop_at in positions[take_at:]:
            is_direct = take_at == drop_at
            miles = detour(take_at, bundle.ends) if is_direct else take_detours[take_at] + drop_detours[drop_at]
            longer = (*events[:take_at], take, *events[take_at:drop_at], drop, *events[drop_at:])
            yield miles * model.per_mile + added_fixed_cost, Route(route.depot, longer)


def _refusals(plan: _OpenPlan, wanted: Mapping[str, str | None], untried: Sequence[ShipmentPart]) -> dict[str, str]:
    """By shipment, why it has found no place."""
    costs = singleton_costs(plan.instance.data, plan.occupancy.scratch)
    reasons = reasons_for(plan.instance, costs, plan.routes.values())
    reasons |= {part.shipment.id: LeftOutReason(NO_TURN) for part in untried}
    refusals = {}
    for load, part in plan.new_parts.items():
        if load in plan.inserted:
            continue
        name = part.shipment.id
        if wanted[name] and reasons[name].is_no_truck_free:
            refusals[name] = f"Truck {wanted[name]} has no room or no time for it."
        else:
            refusals[name] = reasons[name].text
    return refusals
