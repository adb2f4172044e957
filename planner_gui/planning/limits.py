"""The largest nights that are planned. Importing this needs no compiled code."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations_with_replacement

from planner_gui.editing.required_data import too_many_idle_drivers
from planner_gui.model.network import DataSheet, Load, Network
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.roads import Rig
from planner_gui.solver.limits import too_many

MOST_LOADS = 50_000
MOST_DOMICILES = 1_000
MOST_PLACES = 6_000  # in use, with two tables of ways: one for a bare tractor and one for trailers
MOST_RELAY_PLACES = 1_500  # up to which places that no load uses are offered for relays

RigTable = tuple[Rig, tuple[int, ...]]  # the ways of a rig, and the numbers of the places that are shut to it


def require_within_limits(network: Network) -> None:
    """Raises InputError."""
    if problems := [*_too_large(network), *too_many_idle_drivers(network)]:
        raise InputError(problems)


def _too_large(network: Network) -> Iterator[Problem]:
    places = places_in_use(network, network.loads.values())
    tables = len(set(tables_of(network, places).values()))
    most_places = int(MOST_PLACES * math.sqrt(2 / tables))
    for part, count, things, most in (
        (DataSheet.REQUIREMENTS, len(network.loads), "loads", MOST_LOADS),
        (DataSheet.WORK_RULES, len(network.domiciles), "domiciles", MOST_DOMICILES),
        (DataSheet.LOCATIONS, len(places), "places that loads and domiciles use", most_places),
    ):
        if count > most:
            source = network.sources.get(part)
            yield Problem(too_many(count, things, most), source.file if source else None, network.sheet_name(part))


def places_in_use(network: Network, loads: Iterable[Load], with_relays: bool = False) -> list[str]:
    """In the order of their sheet. The others are only driven through."""
    used = {place for load in loads for place in (load.origin, load.destination)} | network.domiciles.keys()
    if with_relays:
        used |= _places_for_relays(network, used)
    return [place for place in network.locations if place in used]


def _places_for_relays(network: Network, used: Collection[str]) -> set[str]:
    """All the others, or as many as there is room for, picked evenly."""
    others = [name for name, place in network.locations.items() if name not in used and not place.no_relay]
    room = MOST_RELAY_PLACES - len(used)
    return set(others[:: math.ceil(len(others) / room)]) if others and room > 0 else set()


def tables_of(network: Network, places: Sequence[str]) -> dict[tuple[int, ...], RigTable]:
    """For each set of trailers. A trailer is 0 if it may go anywhere, or else the number of its barred type."""
    barred = ["", *sorted(network.barred_types)]
    locations = [network.locations[place] for place in places]
    tables = {}
    for count in range(3):
        for trailers in combinations_with_replacement(range(len(barred)), count):
            types = frozenset(barred[trailer] for trailer in trailers if trailer)
            shut = tuple(number for number, place in enumerate(locations) if place.bars(count, types))
            tables[trailers] = network.roads.rig(count, types), shut
    return tables
