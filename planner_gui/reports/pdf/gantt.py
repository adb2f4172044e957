"""The Gantt chart on paper."""

from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.model.clock import DAY, TimeStyle
from planner_gui.model.wording import counted
from planner_gui.reports.bars import LOOKS, MARK_COLOURS, bars_of, extent, hand_over_marks, key_of, marks_of, tick_step
from planner_gui.reports.pdf.drawing import clipped


class Shown(NamedTuple):
    """A driver's line."""

    day: CheckedDay
    verdict: Verdict
    name: str
    pale: bool = False


Line = str | Shown  # a domicile's heading, or a driver
PAGE = (11.69, 8.27)  # inches; A4, which also fits Letter when scaled
LINES_A_PAGE = 30
_LINE = 0.215
_TOP = 1.15
_BOTTOM = 0.65
_LEFT = 1.1
_RIGHT = 0.4
_MARKERS = {"error": "X", "warning": "^", "accepted": "s"}


def lines_of(verdict: Verdict) -> list[Line]:
    lines: list[Line] = []
    for home, days in verdict.by_home.items():
        lines.append(f"{verdict.network.place_name(home)}: {counted(len(days), verdict.network.settings.actor)}")
        lines += [Shown(day, verdict, f"{day.day.driver} {day.day.name or ''}") for day in days]
    return lines


def gantt_figure(
    verdict: Verdict,
    lines: Sequence[Line],
    title: str,
    subtitle: str,
    room: int = 0,
    span: tuple[int, int] | None = None,
) -> Figure:
    """`room` is the least number of lines to leave space for."""
    count = max(len(lines), room, 1)
    width = PAGE[0]
    height = _TOP + _BOTTOM + count * _LINE
    figure = Figure((width, height))
    axes = figure.add_axes((_LEFT / width, _BOTTOM / height, 1 - (_LEFT + _RIGHT) / width, count * _LINE / height))
    figure.text(0.4 / width, 1 - 0.42 / height, clipped(title, 100), size=13, weight="bold")
    figure.text(0.4 / width, 1 - 0.65 / height, subtitle, size=9)
    start, end = span or extent(verdict)
    _clock_axis(axes, verdict, start, end)
    axes.set(ylim=(count, 0), yticks=[])
    shapes = []
    colours = []
    seconds_a_letter = (end - start) / (width - _LEFT - _RIGHT) * 0.05
    for y, line in enumerate(lines):
        if isinstance(line, str):
            axes.axhspan(y + 0.05, y + 0.95, color="#EAEEF2", linewidth=0, zorder=1.6)
            axes.text(start + seconds_a_letter, y + 0.55, clipped(line, 120), weight="bold", va="center")
            continue
        axes.text(start - seconds_a_letter, y + 0.55, clipped(line.name, 15), ha="right", va="center", size=7)
        marks = marks_of(line.verdict, line.day.day.driver)
        for x, other, gives in hand_over_marks(line.verdict, line.day.day.driver):
            axes.plot(
                x,
                y + 0.5,
                "D",
                color="#1D2731" if gives else "white",
                markeredgecolor="#1D2731",
                markersize=4,
                zorder=4,
            )
            axes.text(
                x + seconds_a_letter * (1 if gives else -1),
                y + 0.55,
                f"{'to' if gives else 'from'} {clipped(other, 8)}",
                size=5,
                ha="left" if gives else "right",
                va="center",
                zorder=4,
                bbox={"color": "white", "pad": 0.4},
            )
        for bar in bars_of(line.day.day):
            top = y + 0.1 + 0.8 * bar.top
            bottom = y + 0.1 + 0.8 * bar.bottom
            look = LOOKS[bar.kind]
            shapes.append([(bar.start, top), (bar.end, top), (bar.end, bottom), (bar.start, bottom)])
            colours.append(look.light + "80" * (line.pale or bar.activity.fills_a_gap))
            middle = (bar.start + bar.end) / 2
            if bar.label and len(verdict.days) <= 300 and bar.end - bar.start > (len(bar.label) + 1) * seconds_a_letter:
                axes.text(
                    middle, (top + bottom) / 2 + 0.03, bar.label, color=look.ink, size=5, ha="center", va="center"
                )
            if bar.activity.row in marks:
                marker = _MARKERS[marks[bar.activity.row]]
                colour = MARK_COLOURS[marks[bar.activity.row]]
                axes.plot(
                    middle,
                    y + 0.3,
                    marker,
                    color=colour,
                    markeredgecolor="white",
                    markersize=9,
                    zorder=5,
                    clip_on=False,
                )
    axes.add_collection(PolyCollection(shapes, facecolors=colours, linewidths=0, zorder=2))
    keys: list = [Patch(color=look.light, label=look.name) for look in key_of(verdict).values()]
    keys += [
        Line2D([], [], marker=m, color=MARK_COLOURS[name], label=name.title(), linestyle="")
        for name, m in _MARKERS.items()
    ]
    if verdict.schedule and verdict.schedule.unlisted:
        keys.append(Patch(color=LOOKS["sign"].light + "80", linewidth=0, label="Pale: inferred"))
    figure.legend(
        handles=keys,
        loc="center",
        bbox_to_anchor=(0.5, 0.35 / height),
        ncols=len(keys),
        handlelength=1.2,
        columnspacing=1.2,
    )
    return figure


def _clock_axis(axes: Axes, verdict: Verdict, start: int, end: int) -> None:
    step = tick_step((end - start) / 18)
    ticks = range(-(-start // step) * step, end + 1, step)
    labels = [TimeStyle.CLOCK.moment(tick % DAY) for tick in ticks]
    for index, tick in enumerate(ticks):
        if tick % DAY == 0 or index == 0:
            labels[index] = f"{verdict.network.settings.day_name(tick // DAY)}\n{labels[index]}"
        if tick % DAY == 0:
            axes.axvline(tick, color="#7F8C9A", linewidth=0.8, zorder=1.5)
    axes.set_xticks(ticks, labels)
    axes.set_xlim(start, end)
    axes.xaxis.tick_top()
    axes.grid(axis="x", linewidth=0.5)
