"""The ways between sites, for the freight planners."""

from itertools import pairwise
from typing import NamedTuple

SitePair = tuple[str, str]  # from one site to another
_COST_TIE_BREAK = 1e-9  # so small that the cost decides only between ways that are equally quick


class PricedWay(NamedTuple):
    """What it takes to drive from one site to another, on one road or over several."""

    time: int
    cost: float
    miles: float


def with_detours(direct: dict[SitePair, PricedWay], num_sites: int) -> dict[SitePair, PricedWay]:
    """The roads themselves and, between other sites, the quickest way over them."""
    if len(direct) >= num_sites * (num_sites - 1):
        return direct
    import networkx as nx  # slow to import

    graph = nx.DiGraph()
    for (origin, destination), way in direct.items():
        graph.add_edge(origin, destination, weight=way.time + way.cost * _COST_TIE_BREAK)
    detours = {}
    for origin, paths in nx.all_pairs_dijkstra_path(graph):
        for destination, path in paths.items():
            if len(path) > 2:
                times, costs, miles = zip(*(direct[lane] for lane in pairwise(path)), strict=True)
                detours[origin, destination] = PricedWay(sum(times), sum(costs), sum(miles))
    return detours | direct
