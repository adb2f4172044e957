"""Why the planner has left a shipment out."""

import math
from collections import Counter
from collections.abc import Collection
from typing import NamedTuple

from planner_gui.freight.milkruns.bundles import Bundle
from planner_gui.freight.milkruns.model import FIRST, LAST, MilkRunCase
from planner_gui.freight.milkruns.problem import MilkRunInstance
from planner_gui.freight.milkruns.splitting import MOST_PARTS, models_for, truckload_of
from planner_gui.model.wording import listed
from planner_gui.solver.kernels.records import INFEASIBLE, Array
from planner_gui.solver.solution import Route


class LeftOutReason(NamedTuple):
    """Why a shipment is not in a plan, in the user's words."""

    text: str
    is_no_truck_free: bool = False  # nothing else is known to stand in its way


def reasons_for(
    instance: MilkRunInstance, singleton_costs: Array, routes: Collection[Route]
) -> dict[str, LeftOutReason]:
    """By shipment, for those of which any part is on none of the routes."""
    carried = {load for route in routes for load in route.loads}
    visits = Counter(place for route in routes for place in instance.visits(route))
    reasons = {}
    for load, bundle in enumerate(instance.loads):
        if load in carried:
            continue
        obstacle = _why_never(instance.case, bundle, singleton_costs[load])
        reason = LeftOutReason(obstacle) if obstacle else _why_not_beside_others(instance.case, bundle, visits)
        for part in bundle.parts:
            reasons[part.shipment.id] = reason
    return reasons


def _why_never(case: MilkRunCase, bundle: Bundle, singleton_costs: Array) -> str | None:
    """Why not even a truck with nothing else to do could carry the bundle; None if one could."""
    shipment = bundle.parts[0].shipment
    if all(model.available == 0 for model in case.models):
        return "There are no trucks."
    models = models_for(case, shipment)
    if not models:
        return "There is no truck short enough for both its sites."
    truckload = max(truckload_of(shipment, model) for model in models)
    if not truckload:
        return "One of its bins is too large or too heavy for every truck that may go there."
    if shipment.amount > MOST_PARTS * truckload:
        return f"It fills more than {MOST_PARTS} trucks. Enter it as several shipments."
    if case.travel_time(bundle.origin, bundle.destination) == math.inf:
        return "No road leads from its supplier to its warehouse."
    if case.sites[bundle.origin].must_be == LAST or case.sites[bundle.destination].must_be == FIRST:
        return "Its supplier must be the last stop, or its warehouse the first."
    if singleton_costs.min(initial=INFEASIBLE) >= INFEASIBLE:
        return "Even a truck of its own cannot be on time, within the hours of trucks and sites."
    return None


def _why_not_beside_others(case: MilkRunCase, bundle: Bundle, visits: Counter[str]) -> LeftOutReason:
    counted_sites = []
    for place in bundle.ends:
        max_visits = case.sites[place].max_visits
        if max_visits is None:
            continue
        name = case.network.place_name(place)
        if visits[place] >= max_visits:
            return LeftOutReason(f"{name} has had all its visits.")
        counted_sites.append(name)

    if counted_sites:
        names = listed(counted_sites)
        text = f"No truck was found free for it. Each is sent to {names} once at most, since visits are counted."
    elif case.network.docked:
        text = "No truck or door was found free in time for it."
    else:
        text = "No truck was found free in time for it."
    return LeftOutReason(text, is_no_truck_free=True)
