"""What the map shows: where each location lies, and the traffic on each lane."""

import gzip
import json
import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, groupby

from planner_gui.bundled import RESOURCES
from planner_gui.checker.verdict import Verdict
from planner_gui.model.itinerary import itinerary_of
from planner_gui.model.network import Network

Point = tuple[float, float]

_MOST_LATITUDE = 85  # degrees; Mercator's projection has no room for the poles
_BESIDE_NEIGHBOURS = 0.05  # degrees that a place with no coordinates is moved, so as not to hide a single neighbour
_UNCONNECTED_FACTOR = 1.2  # places that no road joins count as so many times the longest time apart
_LEAST_REACH = 4  # degrees around the points, for which outlines are given
_REACH_PER_SPREAD = 3  # and so many more for each degree that the points spread over
_STEPS_PER_DEGREE = 100  # in the file of outlines


@dataclass(slots=True)
class Lane:
    """The traffic between two locations, in both directions together."""

    trailers: int = 0
    bare_runs: int = 0  # of a tractor with no trailer
    bare_miles: float = 0.0


def lanes_of(verdict: Verdict) -> dict[tuple[str, str], Lane]:
    """The lanes by their two ends. With no schedule, they carry the loads as those are required."""
    network = verdict.network
    lanes: dict[tuple[str, str], Lane] = defaultdict(Lane)
    if verdict.schedule is None:
        for load in network.loads.values():
            lanes[_in_order(load.origin, load.destination)].trailers += 1
    for day in verdict.days:
        for leg in itinerary_of(day.day).legs:
            lane = lanes[_in_order(leg.origin, leg.destination)]
            lane.trailers += len(leg.trailers)
            if not leg.trailers:
                way = network.roads.way(leg.origin, leg.destination, 0, leg.driven)
                lane.bare_runs += 1
                lane.bare_miles += way.miles if way else 0
    return {(one, other): lane for (one, other), lane in lanes.items() if one != other}


def _in_order(one: str, other: str) -> tuple[str, str]:
    return min(one, other), max(one, other)


def projected(lon: float, lat: float) -> Point:
    """Mercator's projection, in degrees, with north up on a screen."""
    lat = max(-_MOST_LATITUDE, min(_MOST_LATITUDE, lat))
    return lon, -math.degrees(math.asinh(math.tan(math.radians(lat))))


def places_of(verdict: Verdict) -> tuple[dict[str, Point], bool]:
    """Each location's point, and whether the points are true coordinates. They are if most locations have some."""
    network = verdict.network
    points = {
        place: projected(location.lon, location.lat)
        for place, location in network.locations.items()
        if location.lon is not None and location.lat is not None
    }
    if 2 * len(points) <= len(network.locations):
        return _by_travel_time(verdict), False
    for place in [place for place in network.locations if place not in points]:
        near = [points[other] for other in _neighbours(network, place) if other in points]
        if near:
            mean_x = sum(x for x, _ in near) / len(near)
            mean_y = sum(y for _, y in near) / len(near)
            points[place] = mean_x + _BESIDE_NEIGHBOURS, mean_y + _BESIDE_NEIGHBOURS
    return points, True


def _neighbours(network: Network, place: str) -> list[str]:
    return [
        arc.destination if arc.origin == place else arc.origin
        for arc in network.arcs
        if place in (arc.origin, arc.destination)
    ]


def _by_travel_time(verdict: Verdict) -> dict[str, Point]:
    """Classical multidimensional scaling: distances on the page come as near as they can to the times."""
    import networkx as nx
    import numpy as np

    # Each time gets a second more, so that none is 0.
    graph = nx.Graph()
    graph.add_nodes_from(verdict.network.locations)
    if verdict.network.arcs:
        graph.add_weighted_edges_from((arc.origin, arc.destination, arc.time + 1) for arc in verdict.network.arcs)
    else:
        legs = (leg for day in verdict.days for leg in itinerary_of(day.day).legs)
        graph.add_weighted_edges_from((leg.origin, leg.destination, leg.driven + 1) for leg in legs)
    if len(graph) < 2:
        return dict.fromkeys(graph, (0.0, 0.0))

    times = nx.floyd_warshall_numpy(graph)
    times[np.isinf(times)] = _UNCONNECTED_FACTOR * times[np.isfinite(times)].max() + 1
    squared_times = (times / times.max()) ** 2
    centring = np.eye(len(graph)) - 1 / len(graph)
    eigenvalues, eigenvectors = np.linalg.eigh(-0.5 * centring @ squared_times @ centring)
    largest_two = [-1, -2]
    points = eigenvectors[:, largest_two] * np.sqrt(np.maximum(eigenvalues[largest_two], 0))
    return {place: (float(x), float(y)) for place, (x, y) in zip(graph, points, strict=True)}


@cache
def _all_outlines() -> dict[str, list[list[int]]]:
    """The shapes by kind. A shape is the steps from each point to the next, in longitude and latitude by turns."""
    return json.loads(gzip.decompress((RESOURCES / "outlines.json.gz").read_bytes()))


def outlines(kind: str, around: list[Point]) -> list[list[Point]]:
    """The shapes of `land` or `borders` that come near these points."""
    xs = [x for x, _ in around]
    ys = [y for _, y in around]
    spread = max(max(xs) - min(xs), max(ys) - min(ys))
    reach = _LEAST_REACH + _REACH_PER_SPREAD * spread
    left = min(xs) - reach
    right = max(xs) + reach
    top = min(ys) - reach
    bottom = max(ys) + reach

    shapes = []
    for steps in _all_outlines()[kind]:
        lons = [total / _STEPS_PER_DEGREE for total in accumulate(steps[::2])]
        if min(lons) >= right or max(lons) <= left:
            continue
        lats = [total / _STEPS_PER_DEGREE for total in accumulate(steps[1::2])]
        points = (projected(lon, lat) for lon, lat in zip(lons, lats, strict=True))
        # What lies further out is pressed on to the frame, where it is quick to paint.
        pressed = [(min(right, max(left, x)), min(bottom, max(top, y))) for x, y in points]
        # Land may lie all around the frame, with no point inside it.
        if kind == "land" or any(top < y < bottom and left < x < right for x, y in pressed):
            without_repeats = [point for point, _ in groupby(pressed)]
            shapes.append(without_repeats)
    return [shape for shape in shapes if len(shape) > 1]
