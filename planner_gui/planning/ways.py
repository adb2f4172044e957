"""The quickest way between every two places, for each kind of rig that the roads and sites tell apart."""

from collections.abc import Iterable, Mapping
from itertools import combinations_with_replacement

import numpy as np

from planner_gui.model.network import Network
from planner_gui.model.roads import Arc, Rig
from planner_gui.planning.kernels.pairs import quickest_paths
from planner_gui.planning.kernels.shapes import NEVER, Array


def rig_of(trailer: str, network: Network) -> int:
    return 2 + sorted(network.barred_types).index(trailer) if trailer in network.barred_types else 1


def matrices(arcs: Iterable[Arc], rig: Rig, index: Mapping[str, int]) -> tuple[Array, Array]:
    time, miles = np.full((len(index),) * 2, NEVER, np.int32), np.zeros((len(index),) * 2)
    open_arcs = (
        (length, arc.miles, index[arc.origin], index[arc.destination])
        for arc in arcs
        if (length := arc.time_for(*rig)) is not None
    )
    for length, distance, origin, destination in sorted(open_arcs, reverse=True):
        time[origin, destination], miles[origin, destination] = length, distance
    np.fill_diagonal(time, 0)
    np.fill_diagonal(miles, 0)
    direct_time, direct_miles = time.copy(), miles.copy()
    quickest_paths(time, miles)
    # A direct arc that is as quick as any path is the leg's way, even where it is longer.
    np.copyto(miles, direct_miles, where=direct_time == time)
    return time, miles


def ways_of(network: Network, index: Mapping[str, int]) -> tuple[Array, Array, Array]:
    """A night's `time`, `miles` and `kinds`."""
    barred, places = ["", *sorted(network.barred_types)], list(network.locations.values())
    kinds = np.zeros((2 * len(barred) + 1, 2 * len(barred) ** 2 + 1), np.int32)
    numbers: dict[tuple[Rig, tuple[int, ...]], int] = {}
    for rigs in (each for count in range(3) for each in combinations_with_replacement(range(len(barred)), count)):
        types = frozenset(barred[rig] for rig in rigs if rig)
        shut = tuple(number for number, place in enumerate(places) if place.bars(len(rigs), types))
        key = network.roads.rig(len(rigs), types), shut
        kinds[sum(rigs) + len(rigs), sum((rig + 1) ** 2 for rig in rigs)] = numbers.setdefault(key, len(numbers))
    found = {rig: matrices(network.arcs, rig, index) for rig in {rig for rig, _ in numbers}}
    time, miles = (np.stack([found[rig][side] for rig, _ in numbers]) for side in (0, 1))
    for (_, shut), number in numbers.items():
        time[number, shut, :] = time[number, :, shut] = NEVER
    return time, miles, kinds
