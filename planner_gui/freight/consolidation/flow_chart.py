"""The picture of the flows: from factories, through consolidation points and hubs, to the customers' zones.

It is a Sankey diagram. Its x is the number of a column, and its y runs from 0 at the top to 1 at the bottom.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from planner_gui.freight.consolidation.tables import MOVEMENT_KINDS, kind_of
from planner_gui.freight.consolidation.totals import KG_PER_TONNE, Flows
from planner_gui.freight.planner_spec import FreightResult
from planner_gui.reports.pdf.drawing import PAGE, clipped

_FACTORIES, _CONSOLIDATION, _HUBS, _ZONES = range(4)
_TITLES = {_FACTORIES: "Factories", _CONSOLIDATION: "Consolidation", _HUBS: "Hubs", _ZONES: "Zones"}
_OTHERS = "Others"  # the name of a column's smallest nodes, drawn as one
_NODES_PER_INCH = 3  # of the figure's height, at most
_LEAST_NODES = 4  # that a column may have, however low the figure

_LEGEND_INCHES = 0.32  # below the axes
_LEGEND_AND_TITLE_INCHES = 0.6
_X_LIMITS = (-0.4, 3.4)  # with room for the labels of the outer columns
_Y_LIMITS = (1.01, -0.01)
_TITLE_Y = -0.02
_FULLEST_COLUMN = 0.5  # the share of the height that its nodes take
_TINY = 1e-9  # in place of no tonnes
_MOST_INNER_GAP = 0.06  # between consolidation points, and between hubs

_NODE_WIDTH = 0.024
_LEAST_NODE_HEIGHT = 0.003
_NODE_COLOUR = "#37414B"
_NODE_COLOUR_ON_DARK = "#C9D0D7"
_OVER_THE_BANDS = 3  # a z-order
_LABEL_OFFSET = 0.03
_LABEL_LETTERS = 14
_LABEL_BOX = {"lw": 0, "alpha": 0.8, "pad": 1.5}  # behind the labels that lie on bands

_BAND_COLOURS = dict(zip(MOVEMENT_KINDS, ("#0072B2", "#009E73", "#56B4E9", "#D55E00", "#E69F00"), strict=True))
_BAND_POINTS = 40  # along its curve
_BAND_ALPHA = 0.62
_BAND_OUTLINE = 0.3  # points; it keeps a thin band visible
_OUTLINES_BELOW = 100  # bands; so many outlines would hide the picture
_LEGEND_ALPHA = 0.7
_LEGEND_PAD = 0.2

# On a printed page, in shares of it.
_PAGE_AXES = (0.03, 0.07, 0.94, 0.8)  # left, bottom, width and height
_PAGE_TEXT_X = 0.034
_PAGE_TITLE_Y = 0.949
_PAGE_SUBTITLE_Y = 0.921
_PAGE_TITLE_LETTERS = 100
_PAGE_TITLE_POINTS = 13
_PAGE_SUBTITLE_POINTS = 9


class _Node(NamedTuple):
    """A factory, a consolidation point, a hub or a zone."""

    column: int
    name: str


class _Band(NamedTuple):
    """All movements of one kind between two nodes."""

    start: _Node
    end: _Node
    kind: str


def pages(result: FreightResult, title: str) -> Iterator[Figure]:
    """The picture as a page to print, if anything is sent."""
    if result.detail.priced:
        figure = flows_figure(result.detail, PAGE)
        figure.axes[0].set_position(_PAGE_AXES)
        heading = clipped(title, _PAGE_TITLE_LETTERS)
        figure.text(_PAGE_TEXT_X, _PAGE_TITLE_Y, heading, size=_PAGE_TITLE_POINTS, weight="bold")
        figure.text(
            _PAGE_TEXT_X, _PAGE_SUBTITLE_Y, "The flows, with their widths by weight", size=_PAGE_SUBTITLE_POINTS
        )
        yield figure


def flows_figure(flows: Flows, size: tuple[float, float], dark: bool = False) -> Figure:
    """`size` is in inches."""
    _, height = size
    figure = Figure(size)
    axes = figure.add_axes((0.0, _LEGEND_INCHES / height, 1.0, 1 - _LEGEND_AND_TITLE_INCHES / height))
    axes.set(xlim=_X_LIMITS, ylim=_Y_LIMITS)
    axes.axis("off")

    layout = _FlowLayout(_tonnes_by_band(flows, most_nodes=max(_LEAST_NODES, int(height * _NODES_PER_INCH))))
    label_box = {"fc": figure.get_facecolor(), **_LABEL_BOX}
    for column, nodes in layout.columns.items():
        axes.text(column, _TITLE_Y, _TITLES[column] if nodes else "", ha="center", va="bottom", weight="bold")
        for node in nodes:
            _draw_node(axes, layout, node, _NODE_COLOUR_ON_DARK if dark else _NODE_COLOUR, label_box)
    _draw_bands(axes, layout)
    keys = [Patch(color=colour, alpha=_LEGEND_ALPHA, label=kind) for kind, colour in _BAND_COLOURS.items()]
    figure.legend(handles=keys, loc="lower center", ncols=len(keys), borderaxespad=_LEGEND_PAD)
    return figure


def _tonnes_by_band(flows: Flows, most_nodes: int) -> dict[_Band, float]:
    """Where a column has more than `most_nodes`, its smallest are joined into one."""
    case = flows.case
    hubs = {name: _Node(_CONSOLIDATION if hub.consolidates else _HUBS, name) for name, hub in case.hubs.items()}
    zones = {shipment.customer: shipment.zone for shipment in case.shipments.values()}
    ends = []
    kg_by_node: dict[_Node, float] = defaultdict(float)
    for each in flows.priced:
        origin, destination = each.movement.lane
        start = hubs.get(origin) or _Node(_FACTORIES, origin)
        end = hubs.get(destination) or _Node(_ZONES, zones.get(destination, destination))
        ends.append((start, end))
        kg_by_node[start] += each.kg
        if end != start:
            kg_by_node[end] += each.kg

    joined = {}
    for column in _TITLES:
        nodes = sorted((node for node in kg_by_node if node.column == column), key=lambda node: -kg_by_node[node])
        if len(nodes) > most_nodes:
            joined.update(dict.fromkeys(nodes[most_nodes - 1 :], _Node(column, _OTHERS)))

    tonnes: dict[_Band, float] = defaultdict(float)
    for (start, end), each in zip(ends, flows.priced, strict=True):
        band = _Band(joined.get(start, start), joined.get(end, end), kind_of(case, each.movement))
        tonnes[band] += each.kg / KG_PER_TONNE
    return tonnes


def _tonnes_by_node(bands: Mapping[_Band, float]) -> dict[_Node, float]:
    """What leaves each node or what arrives there, whichever is more. One with nothing is left out."""
    leaving: dict[_Node, float] = defaultdict(float)
    arriving: dict[_Node, float] = defaultdict(float)
    for band, tonnes in bands.items():
        leaving[band.start] += tonnes
        arriving[band.end] += tonnes
    most = {node: max(leaving[node], arriving[node]) for node in [*leaving, *arriving]}
    return {node: tonnes for node, tonnes in most.items() if tonnes > 0}


class _FlowLayout:
    """Where the nodes and the ends of the bands lie."""

    def __init__(self, bands: Mapping[_Band, float]) -> None:
        self.bands = bands  # the tonnes of each
        self.tonnes = _tonnes_by_node(bands)
        self.columns = {column: [node for node in self.tonnes if node.column == column] for column in _TITLES}
        most_tonnes = max(self._total(nodes) for nodes in self.columns.values())
        self.scale = _FULLEST_COLUMN / max(_TINY, most_tonnes)  # the height of a tonne
        self.tops: dict[_Node, float] = {}
        for column, nodes in self.columns.items():
            nodes.sort(key=lambda node: (node.name == _OTHERS, -self.tonnes[node]))
            self._place_nodes(column, nodes)

        # At a node, the bands are stacked in the order of their other ends, so that they cross less.
        by_end = sorted(bands, key=lambda band: self.tops[band.end])
        by_start = sorted(bands, key=lambda band: self.tops[band.start])
        self.start_tops = self._stacked({band: band.start for band in by_end})
        self.end_tops = self._stacked({band: band.end for band in by_start})

    def _total(self, nodes: list[_Node]) -> float:
        return sum(self.tonnes[node] for node in nodes)

    def _place_nodes(self, column: int, nodes: list[_Node]) -> None:
        """The outer columns are spread over the height. The inner ones keep out of the way of the direct lanes."""
        free = 1 - self.scale * self._total(nodes)
        if column in (_FACTORIES, _ZONES):
            gap = free / max(1, len(nodes))
        else:
            gap = min(_MOST_INNER_GAP, free / (len(nodes) + 1))
        top = free - gap * len(nodes) if column == _HUBS else gap / 2
        for node in nodes:
            self.tops[node] = top
            top += self.tonnes[node] * self.scale + gap

    def _stacked(self, node_by_band: Mapping[_Band, _Node]) -> dict[_Band, float]:
        """The top of each band at its node, one below the other in this order."""
        next_top = dict(self.tops)
        band_tops = {}
        for band, node in node_by_band.items():
            band_tops[band] = next_top[node]
            next_top[node] += self.bands[band] * self.scale
        return band_tops


def _draw_node(axes: Axes, layout: _FlowLayout, node: _Node, colour: str, label_box: Mapping[str, object]) -> None:
    top = layout.tops[node]
    height = layout.tonnes[node] * layout.scale
    corner = (node.column - _NODE_WIDTH / 2, top)
    bar = Rectangle(corner, _NODE_WIDTH, max(height, _LEAST_NODE_HEIGHT), color=colour, lw=0, zorder=_OVER_THE_BANDS)
    axes.add_patch(bar)

    label = f"{clipped(node.name, _LABEL_LETTERS)}  {layout.tonnes[node]:,.1f} t"
    middle = top + height / 2
    if node.column == _FACTORIES:
        axes.text(node.column - _LABEL_OFFSET, middle, label, ha="right", va="center")
    else:
        box = None if node.column == _ZONES else label_box
        axes.text(node.column + _LABEL_OFFSET, middle, label, ha="left", va="center", bbox=box)


def _draw_bands(axes: Axes, layout: _FlowLayout) -> None:
    """The widest first, so that it hides no other."""
    s_curve = (1 - np.cos(np.linspace(0, np.pi, _BAND_POINTS))) / 2  # from 0 to 1
    outline = _BAND_OUTLINE if len(layout.bands) < _OUTLINES_BELOW else 0
    for band in sorted(layout.bands, key=lambda band: -layout.bands[band]):
        x = np.linspace(band.start.column, band.end.column, _BAND_POINTS)
        top = layout.start_tops[band] + (layout.end_tops[band] - layout.start_tops[band]) * s_curve
        bottom = top + layout.bands[band] * layout.scale
        axes.fill_between(x, top, bottom, color=_BAND_COLOURS[band.kind], alpha=_BAND_ALPHA, lw=outline)
