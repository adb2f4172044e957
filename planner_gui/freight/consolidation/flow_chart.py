"""The picture of the flows: from factories, through consolidation points and hubs, to the customers' zones."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from planner_gui.freight.consolidation.tables import KINDS, Flows, kind_of
from planner_gui.freight.planner_spec import FreightResult
from planner_gui.reports.pdf.drawing import PAGE, clipped

_COLOURS = dict(zip(KINDS, ("#0072B2", "#009E73", "#56B4E9", "#D55E00", "#E69F00"), strict=True))
_TITLES = ("Factories", "Consolidation", "Hubs", "Zones")
_OTHERS = "Others"
Node = tuple[int, str]  # its column and its name


def _tonnes(flows: Flows, most: int) -> Counter[tuple[Node, Node, str]]:
    """The smallest of a column are drawn as one, where there are more than `most`."""
    case = flows.case
    lanes = Counter[tuple[Node, Node, str]]()
    sizes = Counter[Node]()
    zones = {shipment.customer: shipment.zone for shipment in case.shipments.values()}

    def node(name: str, is_end: bool) -> Node:
        return (
            (2 - case.hubs[name].consolidates, name)
            if name in case.hubs
            else (3, zones.get(name, name))
            if is_end
            else (0, name)
        )

    ends = [(node(each.movement.origin, False), node(each.movement.destination, True)) for each in flows.priced]
    for pair, each in zip(ends, flows.priced, strict=True):
        sizes.update(dict.fromkeys(pair, each.kg))
    columns = ([name for name, _ in sizes.most_common() if name[0] == column] for column in range(4))
    small = {name: (name[0], _OTHERS) for names in columns if len(names) > most for name in names[most - 1 :]}
    for (a, b), each in zip(ends, flows.priced, strict=True):
        lanes[small.get(a, a), small.get(b, b), kind_of(case, each.movement)] += each.kg / 1000  # type: ignore[assignment]
    return lanes


def flows_figure(flows: Flows, size: tuple[float, float], dark: bool = False) -> Figure:
    figure = Figure(size)
    lanes = _tonnes(flows, max(4, int(size[1] * 3)))
    axes = figure.add_axes((0.0, 0.32 / size[1], 1.0, 1 - 0.6 / size[1]))
    sides = (Counter[Node](), Counter[Node]())
    axes.set(xlim=(-0.4, 3.4), ylim=(1.01, -0.01))
    axes.axis("off")
    for (a, b, _), tonnes in lanes.items():
        sides[0][a] += tonnes
        sides[1][b] += tonnes
    sizes = sides[0] | sides[1]
    tops = dict[Node, float]()
    scale = 0.5 / max(1e-9, *(sum(t for node, t in sizes.items() if node[0] == column) for column in range(4)))
    for column, title in enumerate(_TITLES):
        nodes = sorted(
            (node for node in sizes if node[0] == column), key=lambda node: (node[1] == _OTHERS, -sizes[node])
        )
        free = 1 - scale * sum(sizes[node] for node in nodes)
        gap = free / max(1, len(nodes)) if column in (0, 3) else min(0.06, free / (len(nodes) + 1))
        top = gap / 2 if column != 2 else free - gap * len(nodes)  # out of the way of the direct lanes
        axes.text(column, -0.02, title * bool(nodes), ha="center", va="bottom", weight="bold")
        for node in nodes:
            tops[node], height = top, sizes[node] * scale
            axes.add_patch(
                Rectangle(
                    (column - 0.012, top),
                    0.024,
                    max(height, 0.003),
                    color="#C9D0D7" if dark else "#37414B",
                    lw=0,
                    zorder=3,
                )
            )
            text = f"{clipped(node[1], 14)}  {sizes[node]:,.1f} t"
            side = -1 if column == 0 else 1
            box = {"fc": figure.get_facecolor(), "lw": 0, "alpha": 0.8, "pad": 1.5} if column in (1, 2) else None
            axes.text(
                column + 0.03 * side, top + height / 2, text, ha="left" if side > 0 else "right", va="center", bbox=box
            )
            top += height + gap
    starts = dict[tuple[int, object], float]()
    ease = (1 - np.cos(np.linspace(0, np.pi, 40))) / 2
    for side in range(2):
        cursor = dict(tops)
        for lane in sorted(lanes, key=lambda lane: tops[lane[1] if side == 0 else lane[0]]):
            node = lane[1] if side else lane[0]
            starts[side, lane], cursor[node] = cursor[node], cursor[node] + lanes[lane] * scale
    for lane, tonnes in lanes.most_common():
        y = starts[0, lane] + (starts[1, lane] - starts[0, lane]) * ease
        x = np.linspace(lane[0][0], lane[1][0], 40)
        colour = _COLOURS[lane[2]]
        axes.fill_between(x, y, y + tonnes * scale, color=colour, alpha=0.62, lw=0.3 if len(lanes) < 100 else 0)
    keys = [Patch(color=colour, alpha=0.7, label=kind) for kind, colour in _COLOURS.items()]
    figure.legend(handles=keys, loc="lower center", ncols=5, borderaxespad=0.2)
    return figure


def pages(result: FreightResult, title: str) -> Iterator[Figure]:
    if result.detail.priced:
        figure = flows_figure(result.detail, PAGE)
        figure.axes[0].set_position((0.03, 0.07, 0.94, 0.8))
        figure.text(0.034, 0.949, clipped(title, 100), size=13, weight="bold")
        figure.text(0.034, 0.921, "The flows, with their widths by weight", size=9)
        yield figure
