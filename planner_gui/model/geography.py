"""Straight lines between places, for roads that have to be estimated."""

import math
from collections.abc import Sequence

from planner_gui.model.network import Location

EARTH_RADIUS_KM = 6371.0
_ALL_PAIRS_UP_TO = 120  # places; beyond that, a road for every pair would slow each search for a way
_NEIGHBOURS = 30


def has_coordinates(place: Location) -> bool:
    return place.lat is not None and place.lon is not None


def straight_km(one: Location, other: Location) -> float:
    """By the haversine formula."""
    lat, lon, other_lat, other_lon = (math.radians(each or 0.0) for each in (one.lat, one.lon, other.lat, other.lon))
    across = math.cos(lat) * math.cos(other_lat) * math.sin((other_lon - lon) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(min(1.0, math.sqrt(math.sin((other_lat - lat) / 2) ** 2 + across)))


def pairs_to_join(places: Sequence[Location]) -> list[tuple[str, str]]:
    """Every pair or, among many places, each with its neighbours and with the nearest of those listed before it."""
    if len(places) <= _ALL_PAIRS_UP_TO:
        return [(one.id, other.id) for one in places for other in places if one is not other]
    pairs = []
    for position, place in enumerate(places):
        nearest = sorted(range(len(places)), key=lambda other: straight_km(place, places[other]))
        earlier = next((other for other in nearest if other < position), position)  # this keeps them all connected
        for other in (*nearest[: _NEIGHBOURS + 1], earlier):
            if other != position:
                pairs += [(place.id, places[other].id), (places[other].id, place.id)]
    return list(dict.fromkeys(pairs))
