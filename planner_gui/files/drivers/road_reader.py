"""Reads the roads: a list, square tables, or failing both an estimate from the coordinates."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from planner_gui.files.drivers.defaults import Defaults
from planner_gui.files.drivers.site_reader import barred_types, has_known_ends
from planner_gui.files.tables.place_names import PlaceNames
from planner_gui.files.tables.reader import RowValues, SheetReader
from planner_gui.files.values.units import KM_PER_MILE
from planner_gui.model.clock import HOUR, MINUTE
from planner_gui.model.geography import has_coordinates, pairs_to_join, straight_km
from planner_gui.model.network import DataSheet, Network
from planner_gui.model.problems import MissingValue
from planner_gui.model.roads import Arc

ROAD_PARTS = (DataSheet.ARCS, DataSheet.TRAVEL_TIMES, DataSheet.DISTANCES)
_IMPOSSIBLE_MPH = 150  # a road that is driven this fast gets a notice
_SAME_YARD_KM = 1.0  # unless its ends are closer than this,
_SAME_YARD_MILES = 1  # and it is shorter than this
_DISTANCE_DECIMALS = 1  # of an estimate
_Ends = tuple[str, str]  # an origin and a destination


class _Figures(NamedTuple):
    """What is given of a road. The rest is estimated."""

    time: float | None = None
    distance: float | None = None


def read_arcs(
    tables: Mapping[DataSheet, SheetReader], network: Network, names: PlaceNames, defaults: Defaults
) -> tuple[Arc, ...]:
    listed = tables.get(DataSheet.ARCS)
    times = _matrix(tables.get(DataSheet.TRAVEL_TIMES), network, names)
    distances = _matrix(tables.get(DataSheet.DISTANCES), network, names)
    estimator = _Estimator(network, defaults)
    arcs = []
    if listed:
        for record in _listed(listed, network, names):
            ends = record["ptA"], record["ptB"]
            time = _given_or(record["travelTime"], times.pop(ends, None))
            distance = _given_or(record["miles"], distances.pop(ends, None))
            if arc := _listed_arc(listed, record, estimator, time, distance):
                arcs.append(arc)
    for ends in dict.fromkeys((*times, *distances)):
        back = ends[::-1]
        time = _given_or(times.get(ends), times.get(back))
        distance = _given_or(distances.get(ends), distances.get(back))
        if arc := estimator.arc(ends, time, distance):
            arcs.append(arc)
    has_carriers_layout = listed is None or listed.source.layout is not None
    return _numbered([*arcs, *_ways_back(arcs, has_carriers_layout, defaults)])


def _given_or(figure: float | None, otherwise: float | None) -> float | None:
    return otherwise if figure is None else figure


def _listed(table: SheetReader, network: Network, names: PlaceNames) -> Iterator[RowValues]:
    records = table.records(network.settings, names.ids, ("ptA", "ptB"))
    table.unique(records, "arcID")
    for record in records:
        if record["doubleTime"] and record["doubleTime"] < (record["travelTime"] or 0):
            table.error(record["row"], "doubleTime", "doubleTime is below travelTime, and a double is never quicker.")
        if table.source.layout is None:
            is_usable = has_known_ends(table, record, network)
        else:
            is_usable = None not in (record["ptA"], record["ptB"]) and record["ptA"] != record["ptB"]
        if is_usable:
            yield record


def _listed_arc(
    table: SheetReader, record: RowValues, estimator: "_Estimator", time: float | None, distance: float | None
) -> Arc | None:
    ends = record["ptA"], record["ptB"]
    if table.source.layout is None:  # a blank cell has been reported
        time = time or 0
        distance = distance or 0
    arc = estimator.arc(ends, time, distance)
    if arc is None:
        column = "travelTime" if "travelTime" in table.source.columns else "miles"
        table.error(record["row"], column, "For the driving time or the distance, a value is needed.", MissingValue)
        return None
    if doubt := estimator.doubt(arc):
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
        no_trailers=barred_types(table, record, estimator.network),
        double_time=record["doubleTime"] or None,
    )


def _matrix(table: SheetReader | None, network: Network, names: PlaceNames) -> dict[_Ends, float]:
    """The figures of a square table. A blank or a 0 means that there is no road."""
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


def _ways_back(arcs: list[Arc], has_carriers_layout: bool, defaults: Defaults) -> list[Arc]:
    """Our own sheet runs one way, unless that would leave some road with no way back at all."""
    pairs = {(arc.origin, arc.destination) for arc in arcs}
    one_way = [arc for arc in arcs if (arc.destination, arc.origin) not in pairs]
    if not one_way:
        return []
    if has_carriers_layout:
        usually = 2 * len(one_way) > len(arcs)
    else:
        is_written_by_us = "formatVersion" in defaults.settings.stated
        usually = len(one_way) == len(arcs) and not is_written_by_us and _has_dead_end(pairs)
    runs_back = defaults.stated.get("twoWayRoads", usually)
    if runs_back or has_carriers_layout:
        what = "A road that is given one way runs back too"
        defaults.remarks.assume(what, "Y" if runs_back else "N", DataSheet.ARCS, setting="twoWayRoads")
    if not runs_back:
        return []
    return [replace(arc, id="", origin=arc.destination, destination=arc.origin) for arc in one_way]


def _has_dead_end(pairs: set[_Ends]) -> bool:
    return {origin for origin, _ in pairs} != {destination for _, destination in pairs}


def _numbered(arcs: list[Arc]) -> tuple[Arc, ...]:
    """Each arc with no ID gets the lowest free number."""
    taken = {arc.id for arc in arcs}
    free = (str(number) for number in count(1) if str(number) not in taken)
    return tuple(arc if arc.id else replace(arc, id=next(free)) for arc in arcs)


def estimated_arcs(network: Network, defaults: Defaults, loads: SheetReader) -> tuple[Arc, ...]:
    """Along the lanes whose loads give a time or a distance, and between the places that have coordinates."""
    lanes = _lanes_of_loads(network, loads)
    places = [place for place in network.locations.values() if has_coordinates(place)]
    roads = dict.fromkeys(pairs_to_join(places), _Figures()) | lanes
    estimator = _Estimator(network, defaults)
    arcs = []
    for ends, figures in roads.items():
        if arc := estimator.arc(ends, figures.time, figures.distance):
            arcs.append(arc)
    if arcs:
        how = "estimated from the coordinates" if places else "estimated from the lanes of the loads, both ways"
        defaults.note("Roads", how, DataSheet.ARCS, column=None, setting=None)
    return _numbered(arcs)


def _lanes_of_loads(network: Network, loads: SheetReader) -> dict[_Ends, _Figures]:
    """Both ways of each lane, with the figures of the first load that gives any."""
    records = {record["row"]: record for record in loads.quietly().records(network.settings)}
    lanes: dict[_Ends, _Figures] = {}
    for load in network.loads.values():
        if not load.hauled:
            continue
        record = records[load.row]
        figures = _Figures(record.get("travelTime") or None, record.get("miles") or None)
        for ends in ((load.origin, load.destination), (load.destination, load.origin)):
            if ends not in lanes or not any(lanes[ends]):
                lanes[ends] = figures
    return lanes


def places_of(arcs: Iterable[Arc]) -> list[str]:
    return list(dict.fromkeys(place for arc in arcs for place in (arc.origin, arc.destination)))


class _Estimator:
    """Works out the time or the distance that a road lacks."""

    def __init__(self, network: Network, defaults: Defaults) -> None:
        self.network = network
        self.defaults = defaults
        self._defaults_used: dict[str, float] = {}

    def _default(self, setting: str, column: str) -> float:
        if setting not in self._defaults_used:
            self._defaults_used[setting] = self.defaults.amount(setting, DataSheet.ARCS, column)
        return self._defaults_used[setting]

    def _straight_km(self, ends: _Ends) -> float | None:
        one, other = map(self.network.locations.get, ends)
        return straight_km(one, other) if one and other and has_coordinates(one) and has_coordinates(other) else None

    def arc(self, ends: _Ends, time: float | None, distance: float | None) -> Arc | None:
        if distance is None and (straight := self._straight_km(ends)) is not None:
            in_unit = straight if self.defaults.is_metric else straight / KM_PER_MILE
            distance = round(in_unit * self._default("detourFactor", "miles"), _DISTANCE_DECIMALS)
        if distance is None and time is not None:
            distance = round(time / HOUR * self._default("speed", "miles"), _DISTANCE_DECIMALS)
        if distance is None:
            return None
        if time is None:
            time = math.ceil(distance / self._default("speed", "travelTime") * HOUR / MINUTE) * MINUTE
            self.defaults.cannot_check("The roads have no driving times.", "arc.too-fast", "arc.slow")
        origin, destination = ends
        return Arc(id="", origin=origin, destination=destination, time=round(time), miles=distance)

    def doubt(self, arc: Arc) -> str | None:
        """Why the road cannot be right. Two doors of one yard may be no time apart."""
        miles = arc.miles / KM_PER_MILE if self.defaults.is_metric else arc.miles
        if arc.time and miles * HOUR / arc.time < _IMPOSSIBLE_MPH:
            return None
        straight = self._straight_km((arc.origin, arc.destination))
        is_in_one_yard = straight is not None and straight < _SAME_YARD_KM and miles < _SAME_YARD_MILES
        if arc.origin == arc.destination or is_in_one_yard:
            return None
        road = f"The road from {self.network.place_name(arc.origin)} to {self.network.place_name(arc.destination)}"
        if not arc.time:
            return f"{road} takes no time, so every way through it seems shorter than it is."
        return f"{road} is driven at {arc.miles * HOUR / arc.time:,.0f} {self.network.settings.distance_unit} an hour."
