"""Why some demand is not in a plan."""

from collections.abc import Iterable, Mapping, Sequence

from planner_gui.duties.duty import Blocked
from planner_gui.freight.shuttles.fleet import ShuttleFleet, Tour
from planner_gui.freight.shuttles.timing import TourOccupancy, time_tour


def reasons_for(fleet: ShuttleFleet, tours: Iterable[Tour], short_lanes: Iterable[int]) -> dict[str, str]:
    """For every order on the lanes that the tours leave short, what is in its way."""
    free_vehicles = fleet.free_vehicles(tours)
    closed = TourOccupancy(fleet).blocked
    by_lane = {fleet.lanes[lane]: _reason(fleet, lane, free_vehicles, closed) for lane in short_lanes}
    return {order.id: by_lane[order.lane] for order in fleet.case.orders if order.cases and order.lane in by_lane}


def _reason(fleet: ShuttleFleet, lane: int, free_vehicles: Sequence[int], closed: Mapping[str, Blocked]) -> str:
    """Tries one trip along the lane with every rig, under one limit after another, and names the first that none meets.

    `closed` has the times at which each site is blocked with no tour at its doors.
    """
    case = fleet.case
    origin, destination = fleet.lanes[lane]
    if not case.vehicles:
        return "There are no vehicles."

    tours = [
        Tour(number, (lane,), 0)
        for number, rig in enumerate(fleet.rigs)
        if case.may_stop(rig, origin) and case.may_stop(rig, destination)
    ]
    if not tours:
        return "No vehicle may stop at both its sites."
    if not any(_has_roads(fleet, tour) for tour in tours):
        return "No road that a vehicle may use leads there and home."

    never_blocked = dict.fromkeys(case.network.locations, ())
    tours = [tour for tour in tours if time_tour(fleet, tour, never_blocked)]
    if not tours:
        return "No vehicle can get there and home within its working hours."

    tours = [tour for tour in tours if time_tour(fleet, tour, closed)]
    if not tours:
        return "The sites are closed, or have no door, whenever a vehicle could be there."

    largest_volume = max(fleet.rigs[tour.rig].volume for tour in tours)
    if all(largest_volume * case.density[product] < 1 for product in case.demand[origin, destination]):
        return "One case is larger than any vehicle."
    for tour in tours:
        if all(free_vehicles[kind] > 0 for kind in fleet.kinds_of[tour.rig]):
            return "A vehicle is free, but it finds no door."
    return "Every vehicle that could move it is busy."


def _has_roads(fleet: ShuttleFleet, tour: Tour) -> bool:
    rig = fleet.rigs[tour.rig]
    ways = fleet.case.ways(rig)
    return all((origin, destination) in ways for origin, destination, _ in fleet.trips(rig, tour.lanes))
