"""The statistics as charts."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from planner_gui.checker.figures import Figures
from planner_gui.checker.verdict import Verdict
from planner_gui.model.clock import DAY, HOUR, TimeStyle
from planner_gui.reports.bars import LOOKS, clock_ticks, extent
from planner_gui.reports.pdf.drawing import clipped


class _Part(NamedTuple):
    """One part of a stacked bar."""

    field: str  # of Figures
    name: str  # in the legend
    kind: str  # of the Gantt bar whose colour it has


_HOUR_PARTS = (
    _Part("driving", "Driving", kind="single"),
    _Part("turning", "Turning", kind="turn"),
    _Part("yard_work", "Yard", kind="yard"),
    _Part("breaks", "Breaks", kind="break"),
    _Part("waiting", "Waiting", kind="tractor"),
    _Part("guaranteed", "Guarantee", kind="wash"),
)
_DISTANCE_PARTS = (
    _Part("miles_double", LOOKS["double"].name, kind="double"),
    _Part("miles_single", LOOKS["single"].name, kind="single"),
    _Part("miles_tractor_only", LOOKS["tractor"].name, kind="tractor"),
)

_ONE_ROW_ASPECT = 2.6  # in a figure that is more than so many times as wide as high, the charts stand in one row
_MOST_DOMICILES = 8  # the smaller ones are added up as "Others"
_DOMICILE_LETTERS = 22  # a longer name is cut short
_UNIT_LETTERS = 12
_X_STEPS = 4  # at most, between the ticks of an axis
_Y_STEPS = 5
_STACKED_BAR_HEIGHT = 0.7  # as a share of the room for one
_HISTOGRAM_BAR_WIDTH = 0.88  # as a share of a bin
_BIN_HOURS = 0.5  # of the histogram of the days' lengths
_BINS_PAST_LONGEST = 0.51  # hours; a little over one bin, so that the longest day is in one
_LONGEST_USUAL_DAY = 48  # hours; with a day as long as this, the histogram has a fixed number of bins
_FIXED_BINS = 20
_ON_DUTY_SAMPLES = 400  # the times at which the drivers on duty are counted
_LEGEND_BELOW: dict[str, Any] = {
    "loc": "upper right",
    "bbox_to_anchor": (1.02, 0),
    "borderaxespad": 1.7,
    "ncols": 3,
    "handlelength": 0.8,
    "handletextpad": 0.4,
    "columnspacing": 0.8,
    "borderpad": 0,
}


def statistics_figure(verdict: Verdict, size: tuple[float, float], dark: bool = False) -> Figure:
    """Four charts: the hours and the distance of each domicile, the lengths of the days, and the drivers on duty."""
    figure = Figure(size, layout="constrained")
    width, height = size
    grid = figure.subplots(1, 4) if width > _ONE_ROW_ASPECT * height else figure.subplots(2, 2)
    hours_axes, distance_axes, lengths_axes, on_duty_axes = grid.flat
    distance_axes.tick_params(labelleft=False)
    colours = {kind: look.dark if dark else look.light for kind, look in LOOKS.items()}

    by_driver = pd.DataFrame([day.figures for day in verdict.days], columns=Figures._fields)
    by_domicile = _added_up_by_domicile(by_driver, verdict)
    average_hours = by_domicile.div(by_domicile["drivers"] * HOUR, axis=0)
    _draw_stacked(hours_axes, average_hours, _HOUR_PARTS, colours)
    hours_axes.set_title("Hours of an average driver")
    _draw_stacked(distance_axes, by_domicile, _DISTANCE_PARTS, colours)
    distance_axes.set_title(f"Distance ({clipped(verdict.network.settings.distance_unit, _UNIT_LETTERS)})")

    _draw_lengths(lengths_axes, by_driver["day"] / HOUR, colours["single"])
    _draw_on_duty(on_duty_axes, verdict, colours["double"])
    for axes in (lengths_axes, on_duty_axes):
        axes.yaxis.set_major_locator(MaxNLocator(_Y_STEPS, integer=True))
        axes.grid(axis="y")
    return figure


def _added_up_by_domicile(by_driver: pd.DataFrame, verdict: Verdict) -> pd.DataFrame:
    """The domicile with the fewest drivers comes first."""
    names = [clipped(verdict.network.place_name(day.home), _DOMICILE_LETTERS) for day in verdict.days]
    homes = pd.Series(names, dtype=str)
    largest = homes.value_counts().index[:_MOST_DOMICILES]
    groups = homes.where(homes.isin(largest), "Others")
    return by_driver.groupby(groups).sum().sort_values("drivers")


def _draw_stacked(axes: Axes, frame: pd.DataFrame, parts: Sequence[_Part], colours: Mapping[str, str]) -> None:
    """A bar for each row of the frame."""
    positions = range(len(frame))
    left = np.zeros(len(frame))
    for part in parts:
        values = frame[part.field]
        axes.barh(positions, values, _STACKED_BAR_HEIGHT, left=left, color=colours[part.kind], label=part.name)
        left = left + values.to_numpy(float)
    axes.set_yticks(positions, frame.index)
    axes.xaxis.set_major_locator(MaxNLocator(_X_STEPS))
    axes.grid(axis="x")
    axes.legend(**_LEGEND_BELOW)


def _draw_lengths(axes: Axes, hours: pd.Series, colour: str) -> None:
    bins: Any = _FIXED_BINS
    if 0 < hours.max() < _LONGEST_USUAL_DAY:
        bins = np.arange(np.floor(hours.min()), hours.max() + _BINS_PAST_LONGEST, _BIN_HOURS)
    axes.hist(hours, bins, color=colour, rwidth=_HISTOGRAM_BAR_WIDTH)
    axes.set_title("Drivers by length of day (h)")


def _draw_on_duty(axes: Axes, verdict: Verdict, colour: str) -> None:
    start, end = extent(verdict)
    times = np.linspace(start, end, _ON_DUTY_SAMPLES)
    num_started = np.searchsorted(np.sort([day.start for day in verdict.days]), times)
    num_ended = np.searchsorted(np.sort([day.end for day in verdict.days]), times)
    axes.fill_between(times, num_started - num_ended, color=colour, linewidth=0)
    ticks = clock_ticks(start, end, _X_STEPS)
    axes.set_xticks(ticks, [TimeStyle.CLOCK.moment(tick % DAY) for tick in ticks])
    axes.set(xlim=(start, end), ylim=(0, None), title="Drivers on duty")
