"""Pairs the drivers of two schedules by their work."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping
from typing import TypeVar

A = TypeVar("A", bound=Hashable)
B = TypeVar("B", bound=Hashable)


def shared_work(old: Mapping[A, Collection[Hashable]], new: Mapping[B, Collection[Hashable]]) -> dict[tuple[A, B], int]:
    """For the days that share any load: mostly how many, and then how large a part of both days that is."""
    having: dict[Hashable, list[A]] = defaultdict(list)
    for name, loads in old.items():
        for load in loads:
            having[load].append(name)
    counts: dict[tuple[A, B], int] = defaultdict(int)
    for other, loads in new.items():
        for name in (name for load in loads for name in having.get(load, ())):
            counts[name, other] += 1
    return {(a, b): 1000 * count + 800 * count // (len(old[a]) + len(new[b])) for (a, b), count in counts.items()}


def best_pairs(weights: Mapping[tuple[A, B], int]) -> dict[A, B]:
    """The pairing of the greatest weight."""
    import networkx as nx  # slow to import

    numbers: dict[tuple[int, Hashable], int] = {}  # numbered, so that ties fall the same way in every run
    graph = nx.Graph()
    for pair, weight in weights.items():
        graph.add_edge(*(numbers.setdefault(node, len(numbers)) for node in enumerate(pair)), weight=weight, pair=pair)
    parts = (graph.subgraph(nodes).copy() for nodes in nx.connected_components(graph))
    return dict(graph.edges[edge]["pair"] for part in parts for edge in sorted(nx.max_weight_matching(part)))
