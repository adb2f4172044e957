"""Timed tours as the sheets of a plan, and why some demand is not in it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from planner_gui.files.new_workbook import OutputSheet, identifier
from planner_gui.freight.shuttles import sheets
from planner_gui.freight.shuttles.fleet import Fleet, Tour, TourDiary
from planner_gui.freight.shuttles.loading import loaded
from planner_gui.model.wording import natural_order
from planner_gui.solver.docks.occupancy import Rows


def pages_of(fleet: Fleet, laid: Mapping[Tour, Rows]) -> list[OutputSheet]:
    case = fleet.case
    spare = [iter(kind) for kind in fleet.kinds]
    tours = sorted(laid, key=lambda tour: (laid[tour][0].start, tour))
    names = {tour: [next(spare[kind]) for kind in fleet.parts[tour.rig]] for tour in tours}
    trips: list[list[object]] = []
    on_lane: dict[tuple[str, str], list[tuple[float, int]]] = defaultdict(list)
    for tour in sorted(tours, key=lambda tour: natural_order(names[tour][0])):
        rows = laid[tour]
        (vehicle, hooked) = (*names[tour], None)[:2]
        for index, row in ((index, row) for index, row in enumerate(rows) if row.code != "TA"):
            if row.code == "F":
                times = rows[index - 1].start, row.start, rows[index + 1].start
                on_lane[row.origin, row.destination].append((fleet.rigs[tour.rig].volume, len(trips) + 1))
            else:  # it leaves so as to come just in time
                times = None, rows[index + 1].start - row.end + row.start if index + 1 < len(rows) else row.start, None  # type: ignore[assignment]
            cells = (None if time is None else dt.timedelta(seconds=time) for time in times)
            trips.append([len(trips) + 1, *map(identifier, (vehicle, hooked, row.origin, row.destination)), *cells])
    manifest: list[list[Any]] = []
    for lane, rooms in on_lane.items():
        rooms.sort(key=lambda room: -room[0])
        for (_, trip), cargo in zip(
            rooms, loaded(case.demand[lane], case.density, [room for room, _ in rooms])[0], strict=True
        ):
            manifest += [[trip, identifier(product), cases] for product, cases in cargo.items()]
            if not cargo:
                trips[trip - 1][5] = trips[trip - 1][7] = None
    manifest.sort(key=lambda row: row[0])
    return [OutputSheet("Trips", sheets.TRIPS.names, trips), OutputSheet("Manifest", sheets.MANIFEST.names, manifest)]


def reasons_for(fleet: Fleet, laid: Mapping[Tour, Rows], short: Iterable[int]) -> dict[str, str]:
    """For every order on the lanes that are `short`, what is in its way."""
    case = fleet.case
    bare = TourDiary(fleet)
    diary = TourDiary(fleet)
    diary.restore(laid)
    diary.refresh()
    used = [kind for tour in laid for kind in fleet.parts[tour.rig]]
    always = dict.fromkeys(case.network.locations, ())

    def why(number: int, lane: tuple[str, str]) -> str:
        allowed = [n for n, rig in enumerate(fleet.rigs) if all(case.may_stop(rig, place) for place in lane)]
        tours = [Tour(rig, (number,), 0) for rig in allowed]
        if not allowed:
            return "No vehicle may stop at both its sites." if case.vehicles else "There are no vehicles."
        if all(
            any(trip[:2] not in case.ways(fleet.rigs[t.rig]) for trip in fleet.trips(fleet.rigs[t.rig], t.lanes))
            for t in tours
        ):
            return "No road that a vehicle may use leads there and home."
        if not (tours := [tour for tour in tours if fleet.timed(tour, always)]):
            return "No vehicle can get there and home within its working hours."
        if not (tours := [tour for tour in tours if fleet.timed(tour, bare.blocked)]):
            return "The sites are closed, or have no door, whenever a vehicle could be there."
        if all(
            fleet.rigs[tour.rig].volume * case.density[product] < 1 for tour in tours for product in case.demand[lane]
        ):
            return "One case is larger than any vehicle."
        if any(all(used.count(kind) < len(fleet.kinds[kind]) for kind in fleet.parts[t.rig]) for t in tours):
            return "A vehicle is free, but it finds no door."
        return "Every vehicle that could move it is busy."

    reasons = {fleet.lanes[number]: why(number, fleet.lanes[number]) for number in short}
    return {order.id: reasons[order.lane] for order in case.orders if order.cases and order.lane in reasons}
