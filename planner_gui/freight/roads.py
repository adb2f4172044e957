"""The ways between sites, for the freight planners."""

from typing import NamedTuple

Lane = tuple[str, str]


class Way(NamedTuple):
    time: int
    cost: float
    miles: float


def with_detours(direct: dict[Lane, Way], sites: int) -> dict[Lane, Way]:
    """The roads themselves and, between other sites, the quickest way over them."""
    if len(direct) >= sites * (sites - 1):
        return direct
    import networkx as nx  # slow to import

    graph = nx.DiGraph((*lane, {"weight": way.time + way.cost * 1e-9}) for lane, way in direct.items())
    return {
        (origin, destination): Way(*map(sum, zip(*(direct[lane] for lane in nx.utils.pairwise(path)), strict=True)))
        for origin, paths in nx.all_pairs_dijkstra_path(graph)
        for destination, path in paths.items()
        if len(path) > 2
    } | direct
