"""The quickest way between every two places in use, for each kind of rig that the roads and sites tell apart."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from planner_gui.model.network import Network
from planner_gui.model.roads import Rig
from planner_gui.model.time_limit import require_time
from planner_gui.planning.limits import ANY_TRAILER, MOST_TRAILERS, barred_rig_numbers, matrix_keys
from planner_gui.solver.kernels.records import NEVER, Array
from planner_gui.solver.kernels.shortest_paths import PATH, Graph, quickest_paths
from planner_gui.solver.threads import Threads

_ARCS_BETWEEN_LOOKS = 2_000_000  # at the clock
_ARC = np.dtype([*PATH.descr, ("origin", np.int64)])


class TravelMatrices(NamedTuple):
    """The fields of these names in ProblemData."""

    time: Array
    miles: Array
    rig_kinds: Array


def rig_of(trailer: str, network: Network) -> int:
    """The rig number of a trailer type, as a LOAD record holds it."""
    return barred_rig_numbers(network)[trailer] if trailer in network.barred_types else ANY_TRAILER


def travel_matrices(network: Network, places: Sequence[str], threads: int = 1) -> TravelMatrices:
    """Raises OutOfTime."""
    keys = matrix_keys(network, places)
    kind_of = {key: kind for kind, key in enumerate(dict.fromkeys(keys.values()))}
    time = np.empty((len(kind_of), len(places), len(places)), np.int32)
    miles = np.empty(time.shape)

    # Kinds that differ only in the places that are shut to them have the same ways.
    first_kind_of: dict[Rig, int] = {}
    for key, kind in kind_of.items():
        first_kind = first_kind_of.setdefault(key.rig, kind)
        if first_kind == kind:
            _fill_ways(time[kind], miles[kind], network, key.rig, places, threads)
        else:
            time[kind] = time[first_kind]
            miles[kind] = miles[first_kind]
    for key, kind in kind_of.items():
        time[kind, key.shut_places, :] = NEVER
        time[kind, :, key.shut_places] = NEVER

    rig_kinds = _rig_kinds(network, {trailers: kind_of[key] for trailers, key in keys.items()})
    return TravelMatrices(time, miles, rig_kinds)


def _rig_kinds(network: Network, kind_by_trailers: Mapping[tuple[int, ...], int]) -> Array:
    """[sum of the trailers' rig numbers, sum of their squares]: the kind of rig."""
    highest = ANY_TRAILER + len(network.barred_types)
    rig_kinds = np.zeros((MOST_TRAILERS * highest + 1, MOST_TRAILERS * highest**2 + 1), np.int32)
    for trailers, kind in kind_by_trailers.items():
        rig_kinds[sum(trailers), sum(trailer**2 for trailer in trailers)] = kind
    return rig_kinds


def _fill_ways(time: Array, miles: Array, network: Network, rig: Rig, places: Sequence[str], threads: int) -> None:
    """Fills one rig's two matrices, by a search from each place in use over all the places of the network."""
    require_time()
    numbers = {place: number for number, place in enumerate(dict.fromkeys([*places, *network.locations]))}
    arcs = _open_arcs(network, rig, numbers)
    first_arc = np.searchsorted(arcs["origin"], np.arange(len(numbers) + 1))
    arcs_as_paths = arcs[["miles", "time", "end"]].astype(PATH)
    batch_size = 1 + _ARCS_BETWEEN_LOOKS // (len(arcs) + len(numbers) + 1)

    def fill_rows(first: int) -> None:
        require_time()
        graph = Graph(first_arc, arcs_as_paths, np.empty(len(numbers), PATH), np.empty(len(arcs) + 1, PATH))
        quickest_paths(graph, first, min(len(places), first + batch_size), time, miles)

    with Threads(threads) as pool:
        list(pool.map(fill_rows, range(0, len(places), batch_size)))
    _prefer_direct_arcs(time, miles, arcs)


def _open_arcs(network: Network, rig: Rig, numbers: Mapping[str, int]) -> Array:
    """The arcs that the rig may use, by origin, and from each origin the longest first."""
    num_trailers, types = rig
    rows = []
    for arc in network.arcs:
        time = arc.time_for(num_trailers, types)
        if time is not None:
            rows.append((arc.miles, time, numbers[arc.destination], numbers[arc.origin]))
    arcs = np.array(rows, _ARC)
    return arcs[np.lexsort((-arcs["miles"], arcs["origin"]))]


def _prefer_direct_arcs(time: Array, miles: Array, arcs: Array) -> None:
    """A direct arc that is as quick as any path is the leg's way, even where it is longer."""
    num_places = len(time)
    direct = arcs[(arcs["origin"] < num_places) & (arcs["end"] < num_places) & (arcs["origin"] != arcs["end"])]
    quickest = direct[direct["time"] == time[direct["origin"], direct["end"]]]
    for distance, _, end, origin in quickest.tolist():  # of several, the shortest comes last and stays
        miles[origin, end] = distance
