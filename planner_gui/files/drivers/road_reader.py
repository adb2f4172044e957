"""Reads the roads: a list, square tables, or failing both an estimate from the coordinates."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from planner_gui.files.drivers.defaults import Defaults
from planner_gui.files.drivers.site_reader import barred_types, refers
from planner_gui.files.tables.place_names import PlaceNames
from planner_gui.files.tables.reader import Record, SheetReader
from planner_gui.files.values.units import KM_PER_MILE
from planner_gui.model.clock import HOUR, MINUTE
from planner_gui.model.geography import has_coordinates, pairs_to_join, straight_km
from planner_gui.model.network import Network, Part
from planner_gui.model.roads import Arc

ROAD_PARTS = (Part.ARCS, Part.TRAVEL_TIMES, Part.DISTANCES)
_IMPOSSIBLE_MPH = 150
_SAME_YARD_KM = 1.0
_Pair = tuple[str, str]


def read_arcs(
    tables: Mapping[Part, SheetReader], network: Network, names: PlaceNames, defaults: Defaults
) -> tuple[Arc, ...]:
    listed = tables.get(Part.ARCS)
    times = _matrix(tables.get(Part.TRAVEL_TIMES), network, names)
    distances = _matrix(tables.get(Part.DISTANCES), network, names)
    estimate = _Estimate(network, defaults)
    arcs = []
    if listed:
        for record in _listed(listed, network, names):
            pair = record["ptA"], record["ptB"]
            time = _first(record["travelTime"], times.pop(pair, None))
            distance = _first(record["miles"], distances.pop(pair, None))
            if arc := _listed_arc(listed, record, estimate, time, distance):
                arcs.append(arc)
    for pair in dict.fromkeys((*times, *distances)):
        time, distance = (_first(figures.get(pair), figures.get(pair[::-1])) for figures in (times, distances))
        if arc := estimate.arc(pair, time, distance):
            arcs.append(arc)
    is_own = listed is None or listed.source.layout is not None
    return _numbered([*arcs, *_ways_back(arcs, is_own, defaults)])


def _first(one: float | None, other: float | None) -> float | None:
    return other if one is None else one


def _listed(table: SheetReader, network: Network, names: PlaceNames) -> Iterator[Record]:
    records = table.records(network.settings, names.ids, ("ptA", "ptB"))
    table.unique(records, "arcID")
    for record in records:
        if record["doubleTime"] and record["doubleTime"] < (record["travelTime"] or 0):
            table.error(record["row"], "doubleTime", "doubleTime is below travelTime, and a double is never quicker.")
        if table.source.layout is None:
            is_usable = refers(table, record, "ptA", network) & refers(table, record, "ptB", network)
        else:
            is_usable = None not in (record["ptA"], record["ptB"]) and record["ptA"] != record["ptB"]
        if is_usable:
            yield record


def _listed_arc(
    table: SheetReader, record: Record, estimate: "_Estimate", time: float | None, distance: float | None
) -> Arc | None:
    pair = record["ptA"], record["ptB"]
    if table.source.layout is None:  # a blank cell has been reported
        time = time or 0
        distance = distance or 0
    arc = estimate.arc(pair, time, distance)
    if arc is None:
        column = "travelTime" if "travelTime" in table.source.columns else "miles"
        table.error(record["row"], column, "For the driving time or the distance, a value is needed.")
        return None
    if doubt := estimate.doubt(arc):
        table.notice(record["row"], "travelTime", doubt)
    return Arc(
        id=record["arcID"] or "",
        origin=arc.origin,
        destination=arc.destination,
        time=arc.time,
        miles=arc.miles,
        row=record["row"],
        no_tractor_only=bool(record["noTractorOnly"]),
        no_doubles=bool(record["noDoubles"]),
        no_trailers=barred_types(table, record, estimate.network),
        double_time=record["doubleTime"] or None,
    )


def _matrix(table: SheetReader | None, network: Network, names: PlaceNames) -> dict[_Pair, float]:
    """A blank or a 0 means that there is no road."""
    if table is None:
        return {}
    source = table.source
    first, *columns = table.sheet.columns
    origins = names.ids(table, first.name, table.column(first, network.settings))
    figures = {}
    for column in columns:
        destination = names.meant(table, source.header_row, column.name, source.title(column.name))
        for origin, figure in zip(origins, table.column(column, network.settings), strict=True):
            if figure and origin and origin != destination:
                figures[origin, destination] = figure
    return figures


def _ways_back(arcs: list[Arc], is_own_layout: bool, defaults: Defaults) -> list[Arc]:
    """Our own sheet runs one way, unless that would leave some road with no way back at all."""
    pairs = {(arc.origin, arc.destination) for arc in arcs}
    one_way = [arc for arc in arcs if (arc.destination, arc.origin) not in pairs]
    if not one_way:
        return []
    if is_own_layout:
        usually = 2 * len(one_way) > len(arcs)
    else:
        usually = len(one_way) == len(arcs) and "formatVersion" not in defaults.settings.stated and _has_dead_end(pairs)
    runs_back = defaults.stated.get("twoWayRoads", usually)
    if runs_back or is_own_layout:
        what = "A road that is given one way runs back too"
        defaults.remarks.assume(what, "Y" if runs_back else "N", Part.ARCS, setting="twoWayRoads")
    back = (replace(arc, id="", origin=arc.destination, destination=arc.origin) for arc in one_way)
    return list(back) if runs_back else []


def _has_dead_end(pairs: set[_Pair]) -> bool:
    return {origin for origin, _ in pairs} != {destination for _, destination in pairs}


def _numbered(arcs: list[Arc]) -> tuple[Arc, ...]:
    taken = {arc.id for arc in arcs}
    free = (str(number) for number in range(1, 2 * len(arcs) + 1) if str(number) not in taken)
    return tuple(arc if arc.id else replace(arc, id=next(free)) for arc in arcs)


def estimated_arcs(network: Network, defaults: Defaults, loads: SheetReader) -> tuple[Arc, ...]:
    """Along the lanes whose loads give a time or a distance, and between the places that have coordinates."""
    records = {record["row"]: record for record in loads.quietly().records(network.settings)}
    lanes: dict[_Pair, tuple[float | None, float | None]] = {}
    for load in (load for load in network.loads.values() if load.hauled):
        figures = records[load.row].get("travelTime") or None, records[load.row].get("miles") or None
        for pair in ((load.origin, load.destination), (load.destination, load.origin)):
            lanes[pair] = lanes[pair] if any(lanes.get(pair, ())) else figures
    places = [place for place in network.locations.values() if has_coordinates(place)]
    roads = dict.fromkeys(pairs_to_join(places), (None, None)) | lanes
    estimate = _Estimate(network, defaults)
    arcs = [arc for pair, figures in roads.items() if (arc := estimate.arc(pair, *figures))]
    if arcs:
        how = "estimated from the coordinates" if places else "estimated from the lanes of the loads, both ways"
        defaults.note("Roads", how, Part.ARCS, None, None)
    return _numbered(arcs)


def places_of(arcs: Iterable[Arc]) -> list[str]:
    return list(dict.fromkeys(place for arc in arcs for place in (arc.origin, arc.destination)))


class _Estimate:
    """Works out the time or the distance that a road lacks."""

    def __init__(self, network: Network, defaults: Defaults) -> None:
        self.network = network
        self.defaults = defaults
        self._figures: dict[str, float] = {}

    def _figure(self, setting: str, column: str) -> float:
        if setting not in self._figures:
            self._figures[setting] = self.defaults.amount(setting, Part.ARCS, column)
        return self._figures[setting]

    def _straight_km(self, pair: _Pair) -> float | None:
        one, other = map(self.network.locations.get, pair)
        return straight_km(one, other) if one and other and has_coordinates(one) and has_coordinates(other) else None

    def arc(self, pair: _Pair, time: float | None, distance: float | None) -> Arc | None:
        if distance is None and (straight := self._straight_km(pair)) is not None:
            in_unit = straight if self.defaults.is_metric else straight / KM_PER_MILE
            distance = round(in_unit * self._figure("detourFactor", "miles"), 1)
        if distance is None and time is not None:
            distance = round(time / HOUR * self._figure("speed", "miles"), 1)
        if distance is None:
            return None
        if time is None:
            time = math.ceil(distance / self._figure("speed", "travelTime") * HOUR / MINUTE) * MINUTE
            self.defaults.cannot_check("The roads have no driving times.", "arc.too-fast", "arc.slow")
        return Arc("", *pair, round(time), distance)

    def doubt(self, arc: Arc) -> str | None:
        """Why the road cannot be right. Two doors of one yard may be no time apart."""
        miles = arc.miles / KM_PER_MILE if self.defaults.is_metric else arc.miles
        if arc.time and miles * HOUR / arc.time < _IMPOSSIBLE_MPH:
            return None
        straight = self._straight_km((arc.origin, arc.destination))
        if arc.origin == arc.destination or (straight is not None and straight < _SAME_YARD_KM and miles < 1):
            return None
        road = f"The road from {self.network.place_name(arc.origin)} to {self.network.place_name(arc.destination)}"
        if not arc.time:
            return f"{road} takes no time, so every way through it seems shorter than it is."
        return f"{road} is driven at {arc.miles * HOUR / arc.time:,.0f} {self.network.settings.distance_unit} an hour."
