"""Gives tours their times and their doors."""

from collections.abc import Iterable, Mapping

from planner_gui.duties.duty import Blocked, Segment
from planner_gui.duties.segments import OUT
from planner_gui.freight.shuttles.fleet import ShuttleFleet, Tour
from planner_gui.freight.shuttles.kernels.pricing import EMPTY, LOADED
from planner_gui.freight.shuttles.model import AT_DOOR, EMPTY_MOVE, LOADED_MOVE
from planner_gui.model.schedule import Activity
from planner_gui.solver.docks.occupancy import DockOccupancy, Rows

RowsByTour = Mapping[Tour, Rows]  # a plan: its tours, each with its times


def time_tour(fleet: ShuttleFleet, tour: Tour, blocked: Mapping[str, Blocked]) -> Rows:
    """The tour's rows, with everything as soon as it can be. No rows if it is not home in time."""
    rig = fleet.rigs[tour.rig]
    time = fleet.ways(rig).time
    rows: list[Activity] = []
    clock = rig.opens
    for origin, destination, is_loaded in fleet.trips(rig, tour.lanes):
        driving = int(time[LOADED if is_loaded else EMPTY, fleet.places[origin], fleet.places[destination]])
        if is_loaded:
            loading = _first_turn(origin, clock, rig.load_time, blocked)
            move = Activity(LOADED_MOVE, origin, destination, loading.end, loading.end + driving)
            unloading = _first_turn(destination, move.end, rig.unload_time, blocked)
            rows += (loading, move, unloading)
        else:
            rows.append(Activity(EMPTY_MOVE, origin, destination, clock, clock + driving))
        clock = rows[-1].end
    return tuple(rows) if clock <= rig.closes else ()


def _first_turn(place: str, ready: int, length: int, blocked: Mapping[str, Blocked]) -> Activity:
    """The earliest turn at a door from `ready` on. One that takes no time needs nothing of the site."""
    start = ready
    if length:
        turn = Segment(OUT, length, place, door=0, blocked=blocked[place])  # it needs its door from the start
        start, _ = next(turn.gaps(ready))
    return Activity(AT_DOOR, place, place, start, start + length)


class TourOccupancy(DockOccupancy[Tour]):
    """The tours that have reserved their doors."""

    def __init__(self, fleet: ShuttleFleet) -> None:
        super().__init__(fleet.case.network, fleet.case.network.locations)
        self.fleet = fleet

    def places_of(self, route: Tour) -> Iterable[str]:
        return (place for lane in route.lanes for place in self.fleet.lanes[lane])

    def schedule(self, route: Tour) -> tuple[Tour, Rows]:
        return route, time_tour(self.fleet, route, self.blocked)
