"""The bundles that trucks can carry, and the order in which a first plan takes them."""

import numpy as np

from planner_gui.freight.milkruns.bundles import bundle_of, grouped_parts
from planner_gui.freight.milkruns.model import MilkRunCase
from planner_gui.freight.milkruns.params import COMMUNITY
from planner_gui.freight.milkruns.problem import MilkRunInstance
from planner_gui.solver.kernels.records import INFEASIBLE, QUICKEST, Array, MilkRunData, new_scratch
from planner_gui.solver.solution import singleton_costs


def instance_of(case: MilkRunCase) -> tuple[MilkRunInstance, Array]:
    """The instance and its singleton costs. A bundle that no truck can take is halved until one can."""
    groups = list(grouped_parts(case))
    while True:
        instance = MilkRunInstance(case, [bundle_of(number, parts) for number, parts in enumerate(groups)])
        costs = singleton_costs(instance.data, new_scratch(0))
        kept = []
        halves = []
        for parts, own_costs in zip(groups, costs, strict=True):
            if len(parts) > 1 and own_costs.min(initial=INFEASIBLE) >= INFEASIBLE:
                halves += [parts[::2], parts[1::2]]
            else:
                kept.append(parts)
        if not halves:
            return instance, costs
        groups = kept + halves


def order_by_community(data: MilkRunData, seed: int) -> list[int]:
    """The loads, one community of suppliers after another, and in each the largest first.

    Huang and others take the longest hauls first. Here size decides, since large bundles are the hardest to fit in.
    """
    community_of = _communities(data, seed)
    origins = data.loads["origin"]
    sizes = data.areas.max(axis=1, initial=0) + data.loads["weight"]
    return sorted(range(len(data.loads)), key=lambda load: (community_of[origins[load]], -sizes[load]))


def _communities(data: MilkRunData, seed: int) -> dict[int, int]:
    """The number of each supplier's community, by the Louvain method. Suppliers that lie close together share one."""
    import networkx as nx  # slow to import

    suppliers = np.unique(data.loads["origin"])
    times = data.time[QUICKEST][np.ix_(suppliers, suppliers)].astype(float)
    nearest = np.argsort(times, axis=1)[:, : COMMUNITY.neighbours + 1]  # each is among its own nearest
    graph = nx.Graph()
    graph.add_nodes_from(suppliers.tolist())
    for one, neighbours in enumerate(nearest.tolist()):
        for other in neighbours:
            if other != one:
                closeness = 1 / (COMMUNITY.added_seconds + times[one, other])
                graph.add_edge(suppliers[one], suppliers[other], weight=closeness)
    communities = nx.community.louvain_communities(graph, seed=seed)
    return {supplier: number for number, members in enumerate(communities) for supplier in members}
