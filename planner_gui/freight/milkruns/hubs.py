"""Journeys that change trucks at a hub. The time of the change is fixed, so neither route depends on the other."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner_gui.freight.milkruns.bundles import Bundle, BundleWindow
from planner_gui.freight.milkruns.model import MilkRunCase
from planner_gui.freight.milkruns.occupancy import MilkRunOccupancy
from planner_gui.freight.milkruns.params import HUB
from planner_gui.freight.milkruns.problem import MilkRunInstance
from planner_gui.freight.milkruns.splitting import truck_share_of
from planner_gui.solver.docks.occupancy import RowsByRoute
from planner_gui.solver.kernels.records import new_scratch
from planner_gui.solver.lns.ruin_recreate import RuinRecreate
from planner_gui.solver.solution import Route, singleton_costs
from planner_gui.solver.worker import Worker


class HubJourney(NamedTuple):
    """An alternative to carrying a bundle direct: its two legs, each a bundle of its own."""

    to_hub: Bundle
    from_hub: Bundle


def hub_journeys(case: MilkRunCase, bundle: Bundle) -> Iterator[HubJourney]:
    """For a small bundle, its journeys by the hub nearest its way, with an early and a late time to change trucks."""
    hub = _nearest_hub(case, bundle)
    if hub is None or sum(truck_share_of(case, part) for part in bundle.parts) > HUB.max_truck_share:
        return
    unload_time = bundle.service_time(unloads=True)
    for transfer in _transfer_times(case, bundle, hub):
        yield HubJourney(
            to_hub=bundle._replace(destination=hub, delivery=BundleWindow(0, transfer - unload_time)),
            from_hub=bundle._replace(origin=hub, pickup=BundleWindow(transfer, math.inf)),
        )


def _nearest_hub(case: MilkRunCase, bundle: Bundle) -> str | None:
    def time_by(hub: str) -> float:
        return case.travel_time(bundle.origin, hub) + case.travel_time(hub, bundle.destination)

    hubs = [name for name, site in case.sites.items() if site.is_hub and name not in bundle.ends]
    reachable = [hub for hub in hubs if time_by(hub) < math.inf]
    return min(reachable, key=time_by, default=None)


def _transfer_times(case: MilkRunCase, bundle: Bundle, hub: str) -> list[int]:
    """Times by which the one truck has unloaded the bundle at the hub, and from which the other may load it."""
    load_time = bundle.service_time(unloads=False)
    unload_time = bundle.service_time(unloads=True)

    first_pickup = max(bundle.pickup.opens, min(model.opens for model in case.models))
    leaves_supplier = first_pickup + load_time + case.sites[bundle.origin].handling
    earliest = leaves_supplier + case.travel_time(bundle.origin, hub) + unload_time

    last_delivery = min(bundle.delivery.closes, max(map(case.latest_return, case.models)))
    leaves_hub = last_delivery - case.travel_time(hub, bundle.destination)
    latest = min(leaves_hub - case.sites[hub].handling - load_time, earliest + HUB.max_stay)

    exact = [earliest + share * (latest - earliest) for share in HUB.transfer_points]
    rounded = {math.ceil(time / HUB.transfer_grid) * HUB.transfer_grid for time in exact}
    return [time for time in rounded if earliest <= time <= latest]


def hub_alternatives(instance: MilkRunInstance) -> list[tuple[int, HubJourney]]:
    """Every journey by a hub, with the load for which it is an alternative."""
    return [
        (load, journey) for load, bundle in enumerate(instance.loads) for journey in hub_journeys(instance.case, bundle)
    ]


def choose_journeys(
    instance: MilkRunInstance, alternatives: Sequence[tuple[int, HubJourney]], worker: Worker
) -> tuple[MilkRunInstance, list[Route]]:
    """Anneals the worker's best solution with these alternatives, and gives a new instance with its routes.

    In that instance, the legs that were chosen are ordinary loads, in place of the bundles that they carry.
    """
    legs = [leg for _, journey in alternatives for leg in journey]
    wider = MilkRunInstance(instance.case, [*instance.loads, *legs])
    until = worker.budget.fraction_used + HUB.budget_share
    search = RuinRecreate(
        data=wider.data,
        singleton_costs=singleton_costs(wider.data, worker.scratch),
        objective=worker.objective,
        scratch=worker.scratch,
        alternatives=[(load, len(journey)) for load, journey in alternatives],
    )
    search.settings["alternative_penalty"] = HUB.penalty * worker.objective.typical_price
    num_direct = len(instance.loads)
    steps = HUB.annealing.steps_per_load * num_direct
    solution = search.anneal(worker.best, worker.budget, until, HUB.annealing.start_temperature, steps, lambda _: None)

    carried = {load for route in solution.routes for load in route.loads}
    replaced = {wider.loads[load].id for load in carried if load >= num_direct}
    kept = sorted(carried | (set(range(num_direct)) - replaced))
    new_numbers = {load: number for number, load in enumerate(kept)}
    chosen = MilkRunInstance(instance.case, [wider.loads[load] for load in kept])
    return chosen, [route.renumbered(new_numbers.__getitem__) for route in solution.routes]


def without_half_journeys(instance: MilkRunInstance, timed: RowsByRoute) -> RowsByRoute:
    """The routes without any leg to or from a hub whose other leg has found no truck."""
    occupancy = MilkRunOccupancy(instance, new_scratch(0))
    occupancy.restore(timed)
    while True:  # a route that loses a leg may no longer be feasible, and leave further halves
        carried = {load for route in occupancy.reserved for load in route.loads}
        incomplete = {bundle.id for load, bundle in enumerate(instance.loads) if load not in carried}
        halves = {load for load in carried if instance.loads[load].id in incomplete}
        if not halves:
            return occupancy.reserved
        affected = [route for route in occupancy.reserved if halves.intersection(route.loads)]
        for route in affected:
            occupancy.release(route)
            rest, rows = occupancy.time(route.without(halves))
            if rows:
                occupancy.reserve(rest, rows)
