"""The driving times and distances between all sites: over the roads in Arcs, or else in straight lines.

NumPy is imported only where it is used, since that is slow and a check of drivers does without it.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from planner_gui.files.drivers.parameters import NamedValues
from planner_gui.files.tables.reader import RowValues, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.freight.common import known
from planner_gui.freight.roads import PricedWay, with_detours
from planner_gui.model.clock import HOUR
from planner_gui.model.network import Settings
from planner_gui.model.problems import Problem

_MOST_SITES = 3000  # more are refused, since the arrays grow with the square
_EARTH_RADIUS_KM = 6371.0
_EARTH_RADIUS_MILES = 3958.8


def read_distances(
    tables: Mapping[str, SheetReader], sites: Mapping[str, RowValues], settings: Settings, named: NamedValues
) -> tuple[Any, Any]:
    """The arrays `seconds` and `miles` of a case. Their last row and column, all zeros, are for having no yard."""
    errors = named.table.remarks.errors
    source = tables["Sites"].source
    if len(sites) > _MOST_SITES:
        errors.append(Problem(f"Milk runs can have {_MOST_SITES:,} sites at most.", source.file, source.sheet))
        return None, None

    arcs = tables.get("Arcs")
    if arcs and (records := arcs.records(settings)):
        return _over_roads(_direct_roads(arcs, records, sites), list(sites))

    miles = _straight_lines(tables["Sites"], list(sites.values()), settings)
    speed = named.get("speed", cell_values.amount)
    if not speed:
        errors.append(Problem("With no Arcs, the setting speed is needed.", source.file, named.table.source.sheet))
    return miles * (HOUR / (speed or 1)), miles


def _direct_roads(
    table: SheetReader, records: Sequence[RowValues], sites: Mapping[str, RowValues]
) -> dict[tuple[str, str], PricedWay]:
    """The quickest of the roads from each site to each other."""
    roads: dict[tuple[str, str], PricedWay] = {}
    for record in records:
        is_origin_known = known(table, record, "ptA", sites, "Sites")
        is_destination_known = known(table, record, "ptB", sites, "Sites")
        if not (is_origin_known and is_destination_known) or record["ptA"] == record["ptB"]:
            continue
        lane = (record["ptA"], record["ptB"])
        miles = record["miles"] or 0
        way = PricedWay(time=record["travelTime"] or 0, cost=miles, miles=miles)
        roads[lane] = min(way, roads.get(lane, way))
    return roads


def _over_roads(roads: dict[tuple[str, str], PricedWay], sites: Sequence[str]) -> tuple[Any, Any]:
    import numpy as np

    index = {name: number for number, name in enumerate(sites)}
    seconds = np.zeros((len(sites) + 1, len(sites) + 1))
    miles = np.zeros_like(seconds)
    seconds[:-1, :-1] = np.inf
    for (origin, destination), way in with_detours(roads, len(sites)).items():
        lane = (index[origin], index[destination])
        seconds[lane] = way.time
        miles[lane] = way.miles
    np.fill_diagonal(seconds, 0)
    return seconds, miles


def _straight_lines(table: SheetReader, sites: Sequence[RowValues], settings: Settings) -> Any:
    """The distances on a plane if any site has an x, and else on the globe."""
    import numpy as np

    is_plane = any(site["x"] is not None for site in sites)
    axes = ("x", "y") if is_plane else ("lat", "lon")
    for site in sites:
        for axis in axes:
            if site[axis] is None:
                table.error(site["row"], axis, f"{axis} is needed, since there are no Arcs.")

    def coordinates(axis: str) -> Any:
        return np.array([site[axis] or 0 for site in sites], float)

    miles = np.zeros((len(sites) + 1, len(sites) + 1))
    if is_plane:
        x = coordinates("x")
        y = coordinates("y")
        miles[:-1, :-1] = np.hypot(x[:, None] - x, y[:, None] - y)
    else:
        radius = _EARTH_RADIUS_KM if settings.distance_unit.lower().startswith("k") else _EARTH_RADIUS_MILES
        miles[:-1, :-1] = _great_circles(np.radians(coordinates("lat")), np.radians(coordinates("lon")), radius)
    return miles


def _great_circles(lat: Any, lon: Any, radius: float) -> Any:
    """The distances between all points, which are given in radians, by the haversine formula."""
    import numpy as np

    north_south = np.sin((lat[:, None] - lat) / 2) ** 2
    east_west = np.outer(np.cos(lat), np.cos(lat)) * np.sin((lon[:, None] - lon) / 2) ** 2
    haversine = (north_south + east_west).clip(0, 1)
    return 2 * radius * np.arcsin(np.sqrt(haversine))
