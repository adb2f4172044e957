"""The bundles that trucks can carry, and the order in which a first plan takes them."""

import numpy as np

from planner_gui.freight.milkruns.bundles import bundle_of, bundled
from planner_gui.freight.milkruns.model import MilkRunCase
from planner_gui.freight.milkruns.problem import MilkRunInstance
from planner_gui.solver.kernels.records import INFEASIBLE, Array, new_scratch
from planner_gui.solver.solution import singleton_costs

_NEIGHBOURS = 6


def task_of(case: MilkRunCase) -> tuple[MilkRunInstance, Array]:
    """With the cost of each bundle on a truck of its own. One that no truck can take is halved until it can."""
    groups = list(bundled(case))
    while True:
        task = MilkRunInstance(case, [bundle_of(number, pieces) for number, pieces in enumerate(groups)])
        alone = singleton_costs(task.data, new_scratch(0))
        stuck = {
            n for n, pieces in enumerate(groups) if len(pieces) > 1 and alone[n].min(initial=INFEASIBLE) >= INFEASIBLE
        }
        if not stuck:
            return task, alone
        halves = [half for n in sorted(stuck) for half in (groups[n][::2], groups[n][1::2])]
        groups = [pieces for n, pieces in enumerate(groups) if n not in stuck] + halves


def by_community(data: Array, count: int, seed: int) -> list[int]:
    """Suppliers that lie close together form a community. Its bundles come together, the largest first."""
    import networkx as nx  # slow to import

    loads = data.loads[:count]
    suppliers = np.unique(loads["origin"])
    graph = nx.Graph()
    times = data.time[1][np.ix_(suppliers, suppliers)].astype(float)
    graph.add_nodes_from(suppliers.tolist())
    for one, near in enumerate(np.argsort(times, axis=1)[:, : _NEIGHBOURS + 1].tolist()):
        graph.add_weighted_edges_from(
            (suppliers[one], suppliers[n], 1 / (60 + times[one, n])) for n in near if n != one
        )
    communities = nx.community.louvain_communities(graph, seed=seed)
    of = {supplier: number for number, members in enumerate(communities) for supplier in members}
    sizes = data.areas[:count].max(axis=1, initial=0) + loads["weight"]
    return sorted(range(count), key=lambda load: (of[loads["origin"][load]], -sizes[load]))
