"""The quickest way between every two places in use, for each kind of rig that the roads and sites tell apart."""

from collections.abc import Sequence

import numpy as np

from planner_gui.model.network import Network
from planner_gui.model.roads import Rig
from planner_gui.model.time_limit import require_time
from planner_gui.planning.limits import tables_of
from planner_gui.solver.kernels.records import NEVER, Array
from planner_gui.solver.kernels.shortest_paths import PATH, Graph, quickest_paths
from planner_gui.solver.threads import Threads

_ARCS_BETWEEN_LOOKS = 2_000_000  # at the clock


def rig_of(trailer: str, network: Network) -> int:
    return 2 + sorted(network.barred_types).index(trailer) if trailer in network.barred_types else 1


def travel_matrices(network: Network, places: Sequence[str], threads: int = 1) -> tuple[Array, Array, Array]:
    """A night's `time`, `miles` and `kinds`. Raises OutOfTime."""
    tables = tables_of(network, places)
    numbers = {table: number for number, table in enumerate(dict.fromkeys(tables.values()))}
    types = len(network.barred_types) + 1
    kinds = np.zeros((2 * types + 1, 2 * types**2 + 1), np.int32)
    for trailers, table in tables.items():
        rigs = [trailer + 1 for trailer in trailers]
        kinds[sum(rigs), sum(rig**2 for rig in rigs)] = numbers[table]
    time = np.empty((len(numbers), len(places), len(places)), np.int32)
    miles = np.empty(time.shape)
    first_of_rig: dict[Rig, int] = {}
    for (rig, _), number in numbers.items():
        first = first_of_rig.setdefault(rig, number)
        if first == number:
            _fill(time[number], miles[number], network, rig, places, threads)
        else:
            time[number] = time[first]
            miles[number] = miles[first]
    for (_, shut), number in numbers.items():
        time[number, shut, :] = NEVER
        time[number, :, shut] = NEVER
    return time, miles, kinds


def _fill(time: Array, miles: Array, network: Network, rig: Rig, places: Sequence[str], threads: int) -> None:
    require_time()
    index = {place: number for number, place in enumerate(dict.fromkeys([*places, *network.locations]))}
    open_arcs = [
        (arc.miles, length, index[arc.destination], index[arc.origin])
        for arc in network.arcs
        if (length := arc.time_for(*rig)) is not None
    ]
    rows = np.array(open_arcs, [*PATH.descr, ("origin", np.int64)])
    rows = rows[np.lexsort((-rows["miles"], rows["origin"]))]
    first_arc = np.searchsorted(rows["origin"], np.arange(len(index) + 1))
    arcs = rows[["miles", "time", "end"]].astype(PATH)
    batch = 1 + _ARCS_BETWEEN_LOOKS // (len(arcs) + len(index) + 1)

    def fill_rows(first: int) -> None:
        require_time()
        graph = Graph(first_arc, arcs, np.empty(len(index), PATH), np.empty(len(arcs) + 1, PATH))
        quickest_paths(graph, first, min(len(places), first + batch), time, miles)

    with Threads(threads) as pool:
        list(pool.map(fill_rows, range(0, len(places), batch)))
    # A direct arc that is as quick as any path is the leg's way, even where it is longer. Of several, the shortest.
    direct = rows[(rows["origin"] < len(places)) & (rows["end"] < len(places)) & (rows["origin"] != rows["end"])]
    for arc in direct[direct["time"] == time[direct["origin"], direct["end"]]].tolist():
        distance, _, end, origin = arc
        miles[origin, end] = distance
