"""Seeded synthetic nights at the edges of what the planner takes."""

from dataclasses import replace
from itertools import permutations

from benchmarks.synthetic import synthetic_network
from planner_gui.model.clock import HOUR, HUNDREDTH
from planner_gui.model.driving_law import PRESETS
from planner_gui.model.hours import Docks
from planner_gui.model.network import Network
from planner_gui.model.roads import Arc


def copies_of(network: Network, copies: int, with_loads: int | None = None) -> Network:
    """Side by side, each with a road to the next. Only the first `with_loads` have loads and domiciles."""
    locations = {}
    arcs = []
    loads = {}
    domiciles = {}
    gateway = next(iter(network.locations))
    for copy in range(copies):

        def named(name: str, copy: int = copy) -> str:
            return f"{name}-{copy}"

        locations |= {named(key): replace(place, id=named(key)) for key, place in network.locations.items()}
        for arc in network.arcs:
            arcs.append(replace(arc, id=named(arc.id), origin=named(arc.origin), destination=named(arc.destination)))
        for origin, destination in permutations((named(gateway), named(gateway, (copy + 1) % copies))):
            arcs.append(Arc(f"{origin} {destination}", origin, destination, 3 * HOUR, 150))
        if with_loads is not None and copy >= with_loads:
            continue
        for key, load in network.loads.items():
            ends = {"origin": named(load.origin), "destination": named(load.destination)}
            loads[named(key)] = replace(load, id=named(key), **ends)
        for key, home in network.domiciles.items():
            domiciles[named(key)] = replace(home, id=named(home.id), location=named(key))
    return replace(network, locations=locations, arcs=tuple(arcs), loads=loads, domiciles=domiciles)


def with_loads_repeated(network: Network, times: int) -> Network:
    loads = (replace(load, id=f"{load.id}-{copy}") for copy in range(times) for load in network.loads.values())
    homes = {key: replace(home, max_drivers=None) for key, home in network.domiciles.items()}
    return replace(network, loads={load.id: load for load in loads}, domiciles=homes)


def with_one_door(network: Network) -> Network:
    places = {key: replace(place, docks=Docks(1)) for key, place in network.locations.items()}
    return replace(network, locations=places)


def with_every_road(network: Network) -> Network:
    ways = ((ends, network.roads.quickest(*ends, 1)) for ends in permutations(network.locations, 2))
    arcs = (Arc(" ".join(ends), *ends, way.time, way.miles) for ends, way in ways if way)
    return replace(network, arcs=tuple(arcs))


def with_homes(network: Network, **rules: object) -> Network:
    return replace(network, domiciles={key: replace(home, **rules) for key, home in network.domiciles.items()})


def under_eu_law(network: Network) -> Network:
    return replace(network, settings=replace(network.settings, law=PRESETS["EU"]))


def with_tiny_loads(loads: int) -> Network:
    """Each takes a few minutes and may go at any time, so that a day holds scores of them."""
    network = synthetic_network("no-turns", loads, places=loads // 30)
    arcs = tuple(replace(arc, time=HUNDREDTH) for arc in network.arcs)
    wide = {key: replace(load, eavl=0, larr=24 * HOUR) for key, load in network.loads.items()}
    return replace(network, arcs=arcs, loads=wide)
