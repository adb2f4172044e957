"""Timed routes as the rows of Stops and Stowage, and why a shipment is not among them."""

import datetime as dt
from collections.abc import Collection, Iterator, Mapping
from itertools import groupby

from planner_gui.files.new_workbook import OutputSheet, identifier
from planner_gui.freight.milkruns import sheets
from planner_gui.freight.milkruns.bundles import MOST_PARTS, Bundle, models_for, room_for
from planner_gui.freight.milkruns.problem import MilkRunInstance, columns_of
from planner_gui.model.wording import listed
from planner_gui.solver.docks.occupancy import Rows
from planner_gui.solver.kernels import floor_packing, floor_placement
from planner_gui.solver.kernels.records import INFEASIBLE, Array, new_scratch
from planner_gui.solver.solution import Route, pack


def stop_rows(task: MilkRunInstance, truck: str, route: Route, rows: Rows) -> Iterator[list[object]]:
    """Starts are written only where there are doors to share, so that elsewhere they follow an edit."""
    model = task.case.models[route.depot]
    for event, row in zip(route.events, rows, strict=True):
        bundle = task.loads[event >> 1]
        unloads = bool(event & 1)
        for piece, after in zip(bundle.pieces, bundle.times(unloads), strict=False):
            names = (
                truck,
                model.id,
                model.yard,
                "unload" if unloads else "load",
                piece.shipment.id,
                row.origin,
                piece.part,
            )
            start = dt.timedelta(seconds=row.start + after) if task.network.docked else None
            yield [*map(identifier, names), piece.amount if piece.part else None, start]


def stowage_rows(task: MilkRunInstance, truck: str, route: Route) -> Iterator[list[object]]:
    scratch = new_scratch(0)
    model = task.case.models[route.depot]
    first = 0
    aboard = 0
    for index, event in enumerate(route.events if task.data.attempts else ()):
        if aboard := aboard + 1 - 2 * (event & 1):
            continue
        floor_packing.floor_plan(task.data, pack([route]), first, index + 1, scratch)
        columns = (c for on in route.events[first:index] if not on & 1 for c in columns_of(task.loads[on >> 1], model))
        places = scratch.work[
            [floor_placement.X, floor_placement.Y, floor_placement.LENGTH, floor_placement.SOURCE]
        ].T.tolist()
        for (piece, bins), (x, y, long, source) in zip(columns, places, strict=False):
            turned = "Y" if long != task.data.stacks[source, 0] else None
            yield [
                *map(identifier, (truck, piece.shipment.id, piece.part)),
                bins,
                x / task.grain,
                y / task.grain,
                turned,
            ]
        first = index + 1


def pages_of(task: MilkRunInstance, laid: Mapping[Route, Rows]) -> list[OutputSheet]:
    stops = list[list[object]]()
    stowage = list[list[object]]()
    for number, route in enumerate(sorted(laid, key=lambda route: (laid[route][0].start, route)), 1):
        stops += stop_rows(task, str(number), route, laid[route])
        stowage += stowage_rows(task, str(number), route)
    return [OutputSheet("Stops", sheets.STOPS.names, stops), OutputSheet("Stowage", sheets.STOWAGE.names, stowage)]


def reasons_for(task: MilkRunInstance, alone: Array, routes: Collection[Route]) -> dict[str, str]:
    case = task.case
    placed = {load for route in routes for load in route.loads}
    visits = [place for route in routes for place, _ in groupby(task.places(route))]

    def why(bundle: Bundle, costs: Array) -> str:
        shipment = bundle.pieces[0].shipment
        if all(model.number == 0 for model in case.models):
            return "There are no trucks."
        if not (models := models_for(case, shipment)):
            return "There is no truck short enough for both its sites."
        if not (room := max(room_for(shipment, model) for model in models)):
            return "One of its bins is too large or too heavy for every truck that may go there."
        if shipment.amount > MOST_PARTS * room:
            return f"It fills more than {MOST_PARTS} trucks. Enter it as several shipments."
        if case.way(bundle.origin, bundle.destination)[0] == float("inf"):
            return "No road leads from its supplier to its warehouse."
        if case.sites[bundle.origin].must_be == "last" or case.sites[bundle.destination].must_be == "first":
            return "Its supplier must be the last stop, or its warehouse the first."
        if costs.min(initial=INFEASIBLE) >= INFEASIBLE:
            return "Even a truck of its own cannot be on time, within the hours of trucks and sites."
        capped = {place: most for place in bundle[1:3] if (most := case.sites[place].max_visits) is not None}
        for place in (place for place, most in capped.items() if visits.count(place) >= most):
            return f"{case.network.place_name(place)} has had all its visits."
        if names := listed([*map(case.network.place_name, capped)]):
            return f"No truck was found free for it. Each is sent to {names} once at most, since visits are counted."
        return f"No truck{' or door' * bool(case.network.docked)} was found free in time for it."

    left_out = [(bundle, alone[number]) for number, bundle in enumerate(task.loads) if number not in placed]
    return {piece.shipment.id: why(bundle, costs) for bundle, costs in left_out for piece in bundle.pieces}
