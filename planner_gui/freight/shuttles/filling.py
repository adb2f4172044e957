"""Adds and drops single trips: where column generation has no time left, or has counted too many.

`copies` gives each new tour its number, which tells it from an equal one.
"""

from collections.abc import Iterator, Sequence

from planner_gui.freight.shuttles.fleet import Tour
from planner_gui.freight.shuttles.loading import left_on_lane
from planner_gui.freight.shuttles.timing import TourOccupancy


def _shortfall(occupancy: TourOccupancy, lane: int, further_volumes: Sequence[float] = ()) -> float:
    """The cubic metres that the reserved tours, with further trips of these volumes, leave on the lane."""
    fleet = occupancy.fleet
    volumes = [fleet.rigs[tour.rig].volume for tour in occupancy.reserved for own in tour.lanes if own == lane]
    return fleet.case.volume(left_on_lane(fleet, lane, [*volumes, *further_volumes]))


def drop_spare_trips(occupancy: TourOccupancy, copies: Iterator[int]) -> None:
    """Drops the trips that are not needed. The master leaves room for bulky cases, which may pack better than that."""
    waiting = list(occupancy.reserved)
    while waiting:
        tour = waiting.pop()
        for position in range(len(tour.lanes)):
            shorter = _try_without_trip(occupancy, tour, position, copies)
            if shorter is not None:
                if shorter in occupancy.reserved:
                    waiting.append(shorter)
                break


def _try_without_trip(occupancy: TourOccupancy, tour: Tour, position: int, copies: Iterator[int]) -> Tour | None:
    """Drops one trip, if as much is moved for less, and gives what remains of the tour. None if nothing changes."""
    fleet = occupancy.fleet
    lane = tour.lanes[position]
    other_lanes = tour.lanes[:position] + tour.lanes[position + 1 :]
    before = dict(occupancy.reserved)
    shortfall = _shortfall(occupancy, lane)

    occupancy.release(tour)
    other_volumes = [fleet.rigs[tour.rig].volume for other in other_lanes if other == lane]
    if _shortfall(occupancy, lane, other_volumes) <= shortfall:
        shorter, rows = occupancy.time(fleet.tour(tour.rig, other_lanes)._replace(copy=next(copies)))
        if rows:
            occupancy.reserve(shorter, rows)
        is_feasible = bool(rows) or not other_lanes  # a rig with no trips stays at home
        if is_feasible and shorter.cost < tour.cost:
            return shorter
    occupancy.restore(before)
    return None


def add_missing_trips(occupancy: TourOccupancy, copies: Iterator[int]) -> None:
    """Adds trips to each lane in turn, until all its cargo is moved or one more trip moves nothing."""
    for lane in range(len(occupancy.fleet.lanes)):
        while shortfall := _shortfall(occupancy, lane):
            before = dict(occupancy.reserved)
            _add_trip(occupancy, lane, shortfall, copies)
            if _shortfall(occupancy, lane) == shortfall:
                occupancy.restore(before)
                break


def _add_trip(occupancy: TourOccupancy, lane: int, shortfall: float, copies: Iterator[int]) -> None:
    """Puts a trip at the end of a tour, or on a free rig: where it fits, and a cubic metre costs least."""
    fleet = occupancy.fleet
    free_vehicles = fleet.free_vehicles(occupancy.reserved)
    idle = [Tour(rig, (), 0) for rig in range(len(fleet.rigs)) if fleet.max_rigs(rig, free_vehicles) > 0]
    extended = {tour: fleet.tour(tour.rig, (*tour.lanes, lane)) for tour in (*occupancy.reserved, *idle)}

    def cost_per_volume(tour: Tour) -> float:
        return (extended[tour].cost - tour.cost) / min(shortfall, fleet.rigs[tour.rig].volume)

    for tour in sorted(extended, key=cost_per_volume):
        old_rows = occupancy.reserved.get(tour)
        if old_rows:
            occupancy.release(tour)
        longer, rows = occupancy.time(extended[tour]._replace(copy=next(copies)))
        if rows:
            occupancy.reserve(longer, rows)
            return
        if old_rows:
            occupancy.reserve(tour, old_rows)
