"""Pairs the drivers of two schedules by their work."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping
from typing import TypeVar

Old = TypeVar("Old", bound=Hashable)
New = TypeVar("New", bound=Hashable)

_WEIGHT_OF_A_LOAD = 1000  # that both days have
_WEIGHT_OF_THE_SHARE = 800  # of those among the loads of both; a share is half at most, so it never outweighs a load


def shared_work(
    old: Mapping[Old, Collection[Hashable]], new: Mapping[New, Collection[Hashable]]
) -> dict[tuple[Old, New], int]:
    """A weight for each pair of days that share any load: mostly how many, and then how large a part of both."""
    old_days_with: dict[Hashable, list[Old]] = defaultdict(list)
    for old_day, loads in old.items():
        for load in loads:
            old_days_with[load].append(old_day)
    num_shared: dict[tuple[Old, New], int] = defaultdict(int)
    for new_day, loads in new.items():
        for load in loads:
            for old_day in old_days_with.get(load, ()):
                num_shared[old_day, new_day] += 1
    weights = {}
    for (old_day, new_day), count in num_shared.items():
        num_loads = len(old[old_day]) + len(new[new_day])
        weights[old_day, new_day] = _WEIGHT_OF_A_LOAD * count + _WEIGHT_OF_THE_SHARE * count // num_loads
    return weights


def best_pairs(weights: Mapping[tuple[Old, New], int]) -> dict[Old, New]:
    """The matching of the greatest weight."""
    import networkx as nx  # slow to import

    nodes: dict[tuple[str, Hashable], int] = {}  # numbered, so that ties fall the same way in every run
    graph = nx.Graph()
    for (old, new), weight in weights.items():
        old_node = nodes.setdefault(("old", old), len(nodes))
        new_node = nodes.setdefault(("new", new), len(nodes))
        graph.add_edge(old_node, new_node, weight=weight, pair=(old, new))
    pairs = []
    for component in nx.connected_components(graph):
        matching = nx.max_weight_matching(graph.subgraph(component).copy())
        pairs += [graph.edges[edge]["pair"] for edge in sorted(matching)]
    return dict(pairs)
