"""Straight lines between places, for roads that have to be estimated."""

import math
from collections.abc import Sequence

from planner_gui.model.network import Location

EARTH_RADIUS_KM = 6371.0
_ALL_PAIRS_UP_TO = 120  # places; beyond that, a road for every pair would slow each search for a way
_NEIGHBOURS = 30  # beyond that, each place gets a road to so many of the nearest


def has_coordinates(place: Location) -> bool:
    return place.lat is not None and place.lon is not None


def straight_km(one: Location, other: Location) -> float:
    """The great-circle distance, by the haversine formula."""
    lat = math.radians(one.lat or 0.0)
    lon = math.radians(one.lon or 0.0)
    other_lat = math.radians(other.lat or 0.0)
    other_lon = math.radians(other.lon or 0.0)
    north_south = math.sin((other_lat - lat) / 2) ** 2
    east_west = math.cos(lat) * math.cos(other_lat) * math.sin((other_lon - lon) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(min(1.0, math.sqrt(north_south + east_west)))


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
