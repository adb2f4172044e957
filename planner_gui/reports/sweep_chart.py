"""Drivers and price against the value that a sweep varies."""

from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from planner_gui.checker.analysis.scenarios import Effect
from planner_gui.model.amendment_kinds import KINDS, value_in_words
from planner_gui.model.clock import TimeStyle
from planner_gui.model.network import Network
from planner_gui.model.scenario import Amendment
from planner_gui.model.wording import At, Span
from planner_gui.reports.bars import LOOKS, MARK_COLOURS
from planner_gui.reports.pdf.drawing import clipped

_CURRENCY_LETTERS = 8  # a longer name is cut short
_INCHES_A_TICK = 1.2  # of the figure's width; with less, only some of the values get a tick
_DRIVER_LABELS_AN_INCH = 2  # with more plans than this, the points have no labels
_PRICE_LABELS_AN_INCH = 1
_X_MARGIN = 0.16  # around the points, as shares of their range
_Y_MARGIN = 0.35
_Y_STEPS = 4  # at most, between the ticks

# In points
_CROSS_SIZE = 8
_ABOVE = (0, 5)
_BELOW = (0, -12)


class _SweepPoint(NamedTuple):
    """One plan in one of the charts."""

    x: float  # the value that the sweep varies
    y: float
    is_legal: bool


def sweep_figure(effects: Sequence[Effect], size: tuple[float, float], dark: bool = False) -> Figure:
    """A plan with errors is a cross, off the line: with loads left out, it is no fair rival."""
    network = effects[0].base.network
    steps = sorted((effect for effect in effects if effect.scenario.amendments), key=_swept_value)
    plans = [(_swept_value(step), step.planned) for step in steps if step.planned]
    width, _ = size
    figure = Figure(size, layout="constrained")
    drivers_axes, price_axes = figure.subplots(1, 2)
    colours = {kind: look.dark if dark else look.light for kind, look in LOOKS.items()}

    drivers = [_SweepPoint(value, plan.total.drivers, not plan.errors) for value, plan in plans]
    _draw_points(drivers_axes, drivers, colours["single"])
    if len(plans) <= width * _DRIVER_LABELS_AN_INCH:
        _label_points(drivers_axes, drivers, says_not_legal=True)

    prices = [_SweepPoint(value, plan.total.cost, not plan.errors) for value, plan in plans]
    _draw_points(price_axes, prices, colours["double"])
    if len(plans) <= width * _PRICE_LABELS_AN_INCH:
        _label_points(price_axes, prices, says_not_legal=False)

    ticked_steps = steps[:: 1 + int(len(steps) * _INCHES_A_TICK / width)]
    ticks = [_swept_value(step) for step in ticked_steps]
    tick_labels = [_tick_label(_swept(step), network) for step in ticked_steps]
    x_title = KINDS[_swept(steps[0]).change].title if steps else ""
    price_title = f"Price ({clipped(network.settings.currency, _CURRENCY_LETTERS)})"
    for axes, title in ((drivers_axes, "Drivers"), (price_axes, price_title)):
        axes.set(title=title, xlabel=x_title)
        axes.set_xticks(ticks, tick_labels)
        axes.margins(_X_MARGIN, _Y_MARGIN)
        axes.yaxis.set_major_locator(MaxNLocator(_Y_STEPS, integer=True))
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        axes.tick_params(labelleft=bool(plans))
        axes.grid(axis="y")
    return figure


def _swept(effect: Effect) -> Amendment:
    """The amendment that the sweep varies, which comes after those that it is made on top of."""
    return effect.scenario.amendments[-1]


def _swept_value(effect: Effect) -> float:
    return _swept(effect).value or 0


def _tick_label(amendment: Amendment, network: Network) -> str:
    words = value_in_words(amendment, network)
    if isinstance(words, Span | At):
        return TimeStyle.CLOCK.short_length(round(amendment.value or 0))
    return str(words)


def _draw_points(axes: Axes, points: Sequence[_SweepPoint], colour: str) -> None:
    legal = [point for point in points if point.is_legal]
    axes.plot([point.x for point in legal], [point.y for point in legal], "o-", color=colour)
    for point in points:
        if not point.is_legal:
            axes.plot(point.x, point.y, "X", color=MARK_COLOURS["error"], markersize=_CROSS_SIZE)


def _label_points(axes: Axes, points: Sequence[_SweepPoint], says_not_legal: bool) -> None:
    def write(text: str, point: _SweepPoint, offset: tuple[int, int]) -> None:
        axes.annotate(text, (point.x, point.y), offset, textcoords="offset points", ha="center", fontsize="small")

    for point in points:
        write(f"{point.y:,.0f}", point, _ABOVE)
        if says_not_legal and not point.is_legal:
            write("not legal", point, _BELOW)
