"""The statistics as charts."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from planner_gui.checker.figures import Figures
from planner_gui.checker.verdict import Verdict
from planner_gui.model.clock import DAY, HOUR, TimeStyle
from planner_gui.reports.bars import LOOKS, extent, tick_step
from planner_gui.reports.pdf.drawing import clipped

_HOURS = {
    "driving": "single",
    "turning": "turn",
    "yard_work": "yard",
    "breaks": "break",
    "waiting": "tractor",
    "guaranteed": "wash",
}
_HOUR_NAMES = ("Driving", "Turning", "Yard", "Breaks", "Waiting", "Guarantee")
_MILES = {"miles_double": "double", "miles_single": "single", "miles_tractor_only": "tractor"}
_MOST_DOMICILES = 8


def statistics_figure(verdict: Verdict, size: tuple[float, float], dark: bool = False) -> Figure:
    figure = Figure(size, layout="constrained")
    hours, miles, days, duty = figure.subplots(*((1, 4) if size[0] > 2.6 * size[1] else (2, 2))).flat
    miles.tick_params(labelleft=False)
    colours = {kind: look.dark if dark else look.light for kind, look in LOOKS.items()}
    frame = pd.DataFrame([day.figures for day in verdict.days], columns=Figures._fields)
    homes = pd.Series([clipped(verdict.network.place_name(day.home), 22) for day in verdict.days], dtype=str)
    largest = homes.value_counts().index[:_MOST_DOMICILES]
    sums = frame.groupby(homes.where(homes.isin(largest), "Others")).sum().sort_values("drivers")
    _stacked(
        hours,
        sums[list(_HOURS)].div(sums["drivers"] * HOUR, axis=0),
        [colours[k] for k in _HOURS.values()],
        _HOUR_NAMES,
    )
    hours.set_title("Hours of an average driver")
    _stacked(
        miles, sums[list(_MILES)], [colours[k] for k in _MILES.values()], tuple(LOOKS[k].name for k in _MILES.values())
    )
    miles.set_title(f"Distance ({clipped(verdict.network.settings.distance_unit, 12)})")
    lengths = frame["day"] / HOUR
    bins = np.arange(np.floor(lengths.min()), lengths.max() + 0.51, 0.5) if 0 < lengths.max() < 48 else 20
    days.hist(lengths, bins, color=colours["single"], rwidth=0.88)  # type: ignore[arg-type]
    days.set_title("Drivers by length of day (h)")
    _on_duty(duty, verdict, colours["double"])
    for axes in (days, duty):
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
        axes.grid(axis="y")
    return figure


def _stacked(axes: Axes, frame: pd.DataFrame, colours: list[str], names: tuple[str, ...]) -> None:
    left = np.zeros(len(frame))
    for column, colour, name in zip(frame, colours, names, strict=True):
        axes.barh(range(len(frame)), frame[column], 0.7, left=left, color=colour, label=name)
        left = left + frame[column].to_numpy(float)
    axes.set_yticks(range(len(frame)), frame.index)
    axes.xaxis.set_major_locator(MaxNLocator(4))
    axes.grid(axis="x")
    axes.legend(
        loc="upper right",
        bbox_to_anchor=(1.02, 0),
        borderaxespad=1.7,
        ncols=3,
        handlelength=0.8,
        handletextpad=0.4,
        columnspacing=0.8,
        borderpad=0,
    )


def _on_duty(axes: Axes, verdict: Verdict, colour: str) -> None:
    start, end = extent(verdict)
    times = np.linspace(start, end, 400)
    starts, ends = (np.sort([getattr(day, name) for day in verdict.days]) for name in ("start", "end"))
    axes.fill_between(times, np.searchsorted(starts, times) - np.searchsorted(ends, times), color=colour, linewidth=0)
    step = tick_step((end - start) / 4)
    ticks = range(-(-start // step) * step, end + 1, step)
    axes.set_xticks(ticks, [TimeStyle.CLOCK.moment(tick % DAY) for tick in ticks])
    axes.set(xlim=(start, end), ylim=(0, None), title="Drivers on duty")
