"""What the map shows: where each location lies, and the traffic on each lane."""

import gzip
import json
import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import accumulate

from planner_gui.bundled import RESOURCES
from planner_gui.checker.verdict import Verdict
from planner_gui.model.itinerary import itinerary_of
from planner_gui.model.network import Network

Point = tuple[float, float]


@dataclass(slots=True)
class Lane:
    """Both directions together."""

    trailers: int = 0
    bare_runs: int = 0
    bare_miles: float = 0.0


def lanes_of(verdict: Verdict) -> dict[tuple[str, str], Lane]:
    """With no schedule, the loads as they are required."""
    lanes: dict[tuple[str, str], Lane] = defaultdict(Lane)
    for load in verdict.network.loads.values() if verdict.schedule is None else ():
        lanes[min(load.origin, load.destination), max(load.origin, load.destination)].trailers += 1
    for leg in (leg for day in verdict.days for leg in itinerary_of(day.day).legs):
        lane = lanes[min(leg.origin, leg.destination), max(leg.origin, leg.destination)]
        lane.trailers += len(leg.trailers)
        if not leg.trailers:
            way = verdict.network.roads.way(leg.origin, leg.destination, 0, leg.driven)
            lane.bare_runs, lane.bare_miles = lane.bare_runs + 1, lane.bare_miles + (way.miles if way else 0)
    return {ends: lane for ends, lane in lanes.items() if ends[0] != ends[1]}


def projected(lon: float, lat: float) -> Point:
    """Mercator, in degrees, with north up on a screen."""
    return lon, -math.degrees(math.asinh(math.tan(math.radians(max(-85, min(85, lat))))))


def places_of(verdict: Verdict) -> tuple[dict[str, Point], bool]:
    """Each location's point, and whether the points are true coordinates."""
    network = verdict.network
    known = {
        name: projected(p.lon, p.lat)
        for name, p in network.locations.items()
        if p.lon is not None and p.lat is not None
    }
    if 2 * len(known) <= len(network.locations) or not known:
        return _by_travel_time(verdict), False
    for name in network.locations.keys() - known.keys():
        near = [known[other] for other in _neighbours(network, name) if other in known]
        if near:  # a little aside, so that it does not hide a single neighbour
            known[name] = sum(x for x, _ in near) / len(near) + 0.05, sum(y for _, y in near) / len(near) + 0.05
    return known, True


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

    graph = nx.Graph()
    graph.add_nodes_from(verdict.network.locations)
    graph.add_weighted_edges_from((arc.origin, arc.destination, arc.time + 1) for arc in verdict.network.arcs)
    if not verdict.network.arcs:
        legs = (leg for day in verdict.days for leg in itinerary_of(day.day).legs)
        graph.add_weighted_edges_from((leg.origin, leg.destination, leg.driven + 1) for leg in legs)
    if len(graph) < 2:
        return dict.fromkeys(graph, (0.0, 0.0))
    times = nx.floyd_warshall_numpy(graph)
    times[np.isinf(times)] = 1.2 * times[np.isfinite(times)].max() + 1
    centring = np.eye(len(graph)) - 1 / len(graph)
    sizes, axes = np.linalg.eigh(-0.5 * centring @ (times / times.max()) ** 2 @ centring)
    points = axes[:, [-1, -2]] * np.sqrt(np.maximum(sizes[[-1, -2]], 0))
    return {name: (float(x), float(y)) for name, (x, y) in zip(graph, points, strict=True)}


@cache
def _outlines() -> dict[str, list[list[int]]]:
    return json.loads(gzip.decompress((RESOURCES / "outlines.json.gz").read_bytes()))


def outlines(kind: str, around: list[Point]) -> list[list[Point]]:
    """The shapes of `land` or `borders` that come near these points."""
    xs = [x for x, _ in around]
    ys = [y for _, y in around]
    reach = 4 + 3 * max(max(xs) - min(xs), max(ys) - min(ys))
    shapes = []
    left = min(xs) - reach
    right = max(xs) + reach
    top = min(ys) - reach
    bottom = max(ys) + reach
    for steps in _outlines()[kind]:
        lons = [hundredths / 100 for hundredths in accumulate(steps[::2])]
        if min(lons) < right and max(lons) > left:
            points = (projected(lon, lat / 100) for lon, lat in zip(lons, accumulate(steps[1::2]), strict=True))
            # What lies further out is pressed on to the frame, where it is quick to paint.
            pressed = [(min(right, max(left, x)), min(bottom, max(top, y))) for x, y in points]
            if any(top < y < bottom and left < x < right for x, y in pressed) or kind == "land":
                shapes.append(
                    [point for before, point in zip([None, *pressed], pressed, strict=False) if point != before]
                )
    return [shape for shape in shapes if len(shape) > 1]
