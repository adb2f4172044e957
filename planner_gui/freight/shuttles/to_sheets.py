"""Timed tours as the sheets of a plan."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from planner_gui.files.new_workbook import NamedCells, OutputSheet, identifier
from planner_gui.freight.roads import SitePair
from planner_gui.freight.shuttles import sheets
from planner_gui.freight.shuttles.fleet import ShuttleFleet, Tour
from planner_gui.freight.shuttles.loading import load_trips
from planner_gui.freight.shuttles.model import EMPTY_MOVE, LOADED_MOVE, Cargo, ShuttleCase
from planner_gui.freight.shuttles.timing import RowsByTour
from planner_gui.model.wording import natural_order
from planner_gui.solver.docks.occupancy import Rows


@dataclass
class _PlannedTrip:
    """A row of Trips that is yet to be numbered, with its cargo."""

    vehicles: Sequence[str]  # one, or the two of a double
    lane: SitePair
    depart: int
    takes_cargo: bool = False  # if not, it is an empty run, and the rest does not apply
    volume: float = 0.0  # of its rig
    load_start: int = 0
    unload_start: int = 0
    cargo: Cargo = field(default_factory=dict)


def plan_sheets(fleet: ShuttleFleet, plan: RowsByTour) -> list[OutputSheet]:
    """Trips and Manifest."""
    vehicles_of = _assign_vehicles(fleet, plan)
    trips: list[_PlannedTrip] = []
    for tour in sorted(vehicles_of, key=lambda tour: natural_order(vehicles_of[tour][0])):
        trips += _trips_of(plan[tour], vehicles_of[tour], fleet.rigs[tour.rig].volume)
    _assign_cargo(fleet.case, trips)

    trip_rows = []
    manifest_rows = []
    for number, trip in enumerate(trips, 1):
        trip_rows.append(_trip_row(number, trip))
        for product, cases in trip.cargo.items():
            manifest_rows.append({"tripID": number, "productID": identifier(product), "cases": cases})
    return [OutputSheet.of(sheets.TRIPS, trip_rows), OutputSheet.of(sheets.MANIFEST, manifest_rows)]


def _assign_vehicles(fleet: ShuttleFleet, plan: RowsByTour) -> dict[Tour, list[str]]:
    """The names of each tour's vehicles. Of one kind, those that stand first in the sheet start first."""
    unused = [iter(names) for names in fleet.kinds]
    by_start = sorted(plan, key=lambda tour: (plan[tour][0].start, tour))
    return {tour: [next(unused[kind]) for kind in fleet.kinds_of[tour.rig]] for tour in by_start}


def _trips_of(rows: Rows, vehicles: Sequence[str], volume: float) -> Iterator[_PlannedTrip]:
    for index, row in enumerate(rows):
        lane = (row.origin, row.destination)
        if row.code == LOADED_MOVE:
            yield _PlannedTrip(
                vehicles=vehicles,
                lane=lane,
                depart=row.start,
                takes_cargo=True,
                volume=volume,
                load_start=rows[index - 1].start,
                unload_start=rows[index + 1].start,
            )
        elif row.code == EMPTY_MOVE:
            depart = row.start
            if index + 1 < len(rows):  # it leaves so as to come just in time
                depart += rows[index + 1].start - row.end
            yield _PlannedTrip(vehicles, lane, depart)


def _assign_cargo(case: ShuttleCase, trips: Sequence[_PlannedTrip]) -> None:
    """Shares each lane's demand among its trips, the largest first."""
    by_lane: dict[SitePair, list[_PlannedTrip]] = defaultdict(list)
    for trip in trips:
        if trip.takes_cargo:
            by_lane[trip.lane].append(trip)
    for lane, on_lane in by_lane.items():
        on_lane.sort(key=lambda trip: -trip.volume)
        loading = load_trips(case.demand[lane], case.density, [trip.volume for trip in on_lane])
        for trip, cargo in zip(on_lane, loading.on_trips, strict=True):
            trip.cargo = cargo


def _trip_row(number: int, trip: _PlannedTrip) -> NamedCells:
    origin, destination = trip.lane
    row: dict[str, object] = {
        "tripID": number,
        "vehID": identifier(trip.vehicles[0]),
        "ptA": identifier(origin),
        "ptB": identifier(destination),
        "depart": dt.timedelta(seconds=trip.depart),
    }
    if len(trip.vehicles) > 1:
        row["hookedID"] = identifier(trip.vehicles[1])
    if trip.cargo:  # a trip for which nothing was left runs empty, and needs no door
        row["loadStart"] = dt.timedelta(seconds=trip.load_start)
        row["unloadStart"] = dt.timedelta(seconds=trip.unload_start)
    return row
