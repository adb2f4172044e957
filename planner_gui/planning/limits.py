"""The largest nights that are planned, and the sizes that decide it. Importing this needs no compiled code."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

from planner_gui.editing.required_data import too_many_idle_drivers
from planner_gui.model.network import DataSheet, Load, Network
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.roads import Rig
from planner_gui.solver.limits import too_many

MOST_LOADS = 50_000
MOST_DOMICILES = 1_000
MOST_PLACES = 6_000  # in use, with the usual number of travel matrices
MOST_RELAY_PLACES = 1_500  # up to which places that no load uses are offered for relays
MOST_TRAILERS = 2  # behind one tractor

ANY_TRAILER = 1  # the rig number of a trailer that may go anywhere; each barred type has a higher one
_USUAL_MATRICES = 2  # one for a bare tractor and one for trailers


class MatrixKey(NamedTuple):
    """All that a travel matrix depends on. Sets of trailers with the same key share one."""

    rig: Rig  # as the roads see it
    shut_places: tuple[int, ...]  # the numbers of the places that are shut to it


def require_within_limits(network: Network) -> None:
    """Raises InputError if the night is too large to plan."""
    if problems := [*_too_large(network), *too_many_idle_drivers(network)]:
        raise InputError(problems)


def _too_large(network: Network) -> Iterator[Problem]:
    def problem(sheet: DataSheet, cause: str) -> Problem:
        source = network.sources.get(sheet)
        return Problem(cause, source.file if source else None, network.sheet_name(sheet))

    if len(network.loads) > MOST_LOADS:
        yield problem(DataSheet.REQUIREMENTS, too_many(len(network.loads), "loads", MOST_LOADS))
    if len(network.domiciles) > MOST_DOMICILES:
        yield problem(DataSheet.WORK_RULES, too_many(len(network.domiciles), "domiciles", MOST_DOMICILES))
    places = places_in_use(network, network.loads.values())
    num_matrices = len(set(matrix_keys(network, places).values()))
    most_places = int(MOST_PLACES * math.sqrt(_USUAL_MATRICES / num_matrices))  # in the same memory
    if len(places) > most_places:
        yield problem(DataSheet.LOCATIONS, too_many(len(places), "places that loads and domiciles use", most_places))


def places_in_use(network: Network, loads: Iterable[Load], with_relays: bool = False) -> list[str]:
    """The places where a duty may stop, in the order of their sheet. The others are only driven through."""
    used = {place for load in loads for place in (load.origin, load.destination)} | network.domiciles.keys()
    if with_relays:
        used |= _places_for_relays(network, used)
    return [place for place in network.locations if place in used]


def _places_for_relays(network: Network, used: Collection[str]) -> set[str]:
    """The unused places that allow relays: all, or as many as there is room for, picked evenly."""
    unused = [name for name, place in network.locations.items() if name not in used and not place.no_relay]
    room = MOST_RELAY_PLACES - len(used)
    if not unused or room <= 0:
        return set()
    stride = math.ceil(len(unused) / room)
    return set(unused[::stride])


def barred_rig_numbers(network: Network) -> dict[str, int]:
    """The rig number of each trailer type that some road or site is closed to."""
    return {trailer: number for number, trailer in enumerate(sorted(network.barred_types), ANY_TRAILER + 1)}


def matrix_keys(network: Network, places: Sequence[str]) -> dict[tuple[int, ...], MatrixKey]:
    """The key of each set of trailers that a tractor can pull, by their rig numbers."""
    barred_types = {number: trailer for trailer, number in barred_rig_numbers(network).items()}
    locations = [network.locations[place] for place in places]
    keys = {}
    for num_trailers in range(MOST_TRAILERS + 1):
        for trailers in combinations_with_replacement([ANY_TRAILER, *barred_types], num_trailers):
            types = frozenset(barred_types[trailer] for trailer in trailers if trailer != ANY_TRAILER)
            shut = tuple(number for number, place in enumerate(locations) if place.bars(num_trailers, types))
            keys[trailers] = MatrixKey(network.roads.rig(num_trailers, types), shut)
    return keys
