"""The Gantt chart on paper. Across it is time, in seconds; down it are lines, each 1 high."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.model.clock import DAY, TimeStyle
from planner_gui.model.wording import counted
from planner_gui.reports.bars import (
    LOOKS,
    MARK_COLOURS,
    Bar,
    HandOverMark,
    bars_of,
    clock_ticks,
    extent,
    hand_over_marks,
    key_of,
    marks_of,
)
from planner_gui.reports.pdf.drawing import HEADING_SHADE, INK, PAGE, SUBTITLE_SIZE, TITLE_LETTERS, TITLE_SIZE, clipped
from planner_gui.reports.tables import totals_line

LINES_A_PAGE = 30
_MOST_TICKS = 18
_MOST_DAYS_WITH_LABELS = 300  # the bars of a larger schedule have none
_MARKERS = {"error": "X", "warning": "^", "accepted": "s"}  # matplotlib's, by the standing of a finding
_PALE = "80"  # after a colour, makes it half transparent
_MIDNIGHT_COLOUR = "#7F8C9A"

# In inches
_LINE_HEIGHT = 0.215
_LETTER_WIDTH = 0.05
_TOP_MARGIN = 1.15
_BOTTOM_MARGIN = 0.65
_LEFT_MARGIN = 1.1
_RIGHT_MARGIN = 0.4
_TITLE_FROM_LEFT = 0.4
_TITLE_FROM_TOP = 0.42
_SUBTITLE_FROM_TOP = 0.65
_LEGEND_FROM_BOTTOM = 0.35

# In shares of a line, from its top
_HEADING_TOP = 0.05
_HEADING_BOTTOM = 0.95
_BARS_TOP = 0.1
_BARS_HEIGHT = 0.8
_FINDING_MARK_Y = 0.3
_HAND_OVER_MARK_Y = 0.5
_TEXT_Y = 0.55
_LABEL_DROP = 0.03  # below the middle of its bar, where it looks centred

# In points
_NAME_SIZE = 7
_LABEL_SIZE = 5
_LABEL_PADDING = 0.4
_FINDING_MARK_SIZE = 9
_HAND_OVER_MARK_SIZE = 4
_MIDNIGHT_WIDTH = 0.8
_GRID_WIDTH = 0.5

_LEGEND_SPACING = 1.2  # the width of a key, and the gap between keys, in heights of the text

# Longer texts are cut short
_HEADING_LETTERS = 120
_NAME_LETTERS = 15
_OTHER_DRIVER_LETTERS = 8

# What is drawn over what
_MIDNIGHT_LAYER = 1.5
_HEADING_LAYER = 1.6
_BAR_LAYER = 2
_HAND_OVER_LAYER = 4
_FINDING_LAYER = 5


class DriverLine(NamedTuple):
    """A driver's line of the chart."""

    day: CheckedDay
    verdict: Verdict  # that the day belongs to
    name: str
    pale: bool = False


GanttLine = str | DriverLine  # a text is a domicile's heading


def lines_of(verdict: Verdict) -> list[GanttLine]:
    network = verdict.network
    lines: list[GanttLine] = []
    for home, days in verdict.by_home.items():
        lines.append(f"{network.place_name(home)}: {counted(len(days), network.settings.actor)}")
        lines += [DriverLine(day, verdict, f"{day.day.driver} {day.day.name or ''}") for day in days]
    return lines


def paginate(lines: Sequence[GanttLine]) -> list[list[GanttLine]]:
    """Every page opens with its domicile's heading, and none ends with one."""
    pages: list[list[GanttLine]] = []
    heading = ""
    for line in lines:
        room = LINES_A_PAGE - len(pages[-1]) if pages else 0
        if isinstance(line, str):
            heading = line
            if room < 2:
                pages.append([])
        elif room < 1:
            pages.append([f"{heading} (continued)"])
        pages[-1].append(line)
    return pages


def gantt_pages(verdict: Verdict, title: str) -> Iterator[Figure]:
    for lines in paginate(lines_of(verdict)):
        yield gantt_figure(verdict, lines, title, totals_line(verdict), least_lines=LINES_A_PAGE)


def gantt_figure(
    verdict: Verdict,
    lines: Sequence[GanttLine],
    title: str,
    subtitle: str,
    least_lines: int = 0,
    span: tuple[int, int] | None = None,
) -> Figure:
    """A chart that is as tall as its lines, or as `least_lines`. By default its `span` of time is the schedule's."""
    num_lines = max(len(lines), least_lines, 1)
    figure, axes = _titled_figure(num_lines, title, subtitle)
    start, end = span or extent(verdict)
    _draw_clock_axis(axes, verdict, start, end)
    axes.set(ylim=(num_lines, 0), yticks=[])

    painter = _LinePainter(axes, start, end, has_labels=len(verdict.days) <= _MOST_DAYS_WITH_LABELS)
    for y, line in enumerate(lines):
        if isinstance(line, str):
            painter.draw_heading(y, line)
        else:
            painter.draw_driver(y, line)
    painter.draw_collected_bars()
    _draw_legend(figure, verdict)
    return figure


def _titled_figure(num_lines: int, title: str, subtitle: str) -> tuple[Figure, Axes]:
    width, _ = PAGE
    chart_height = num_lines * _LINE_HEIGHT
    height = _TOP_MARGIN + _BOTTOM_MARGIN + chart_height
    figure = Figure((width, height))
    share_of_width = 1 - (_LEFT_MARGIN + _RIGHT_MARGIN) / width
    axes = figure.add_axes((_LEFT_MARGIN / width, _BOTTOM_MARGIN / height, share_of_width, chart_height / height))
    x = _TITLE_FROM_LEFT / width
    figure.text(x, 1 - _TITLE_FROM_TOP / height, clipped(title, TITLE_LETTERS), size=TITLE_SIZE, weight="bold")
    figure.text(x, 1 - _SUBTITLE_FROM_TOP / height, subtitle, size=SUBTITLE_SIZE)
    return figure, axes


def _draw_clock_axis(axes: Axes, verdict: Verdict, start: int, end: int) -> None:
    """The first tick and each midnight also have the name of their day."""
    ticks = clock_ticks(start, end, _MOST_TICKS)
    labels = []
    for index, tick in enumerate(ticks):
        label = TimeStyle.CLOCK.moment(tick % DAY)
        is_midnight = tick % DAY == 0
        if is_midnight or index == 0:
            label = f"{verdict.network.settings.day_name(tick // DAY)}\n{label}"
        if is_midnight:
            axes.axvline(tick, color=_MIDNIGHT_COLOUR, linewidth=_MIDNIGHT_WIDTH, zorder=_MIDNIGHT_LAYER)
        labels.append(label)
    axes.set_xticks(ticks, labels)
    axes.set_xlim(start, end)
    axes.xaxis.tick_top()
    axes.grid(axis="x", linewidth=_GRID_WIDTH)


class _LinePainter:
    """Draws the lines of one chart. It collects their bars, since matplotlib is much quicker with all at once."""

    def __init__(self, axes: Axes, start: int, end: int, has_labels: bool) -> None:
        page_width, _ = PAGE
        self._axes = axes
        self._start = start
        self._seconds_a_letter = (end - start) / (page_width - _LEFT_MARGIN - _RIGHT_MARGIN) * _LETTER_WIDTH
        self._has_labels = has_labels
        self._bar_corners: list[list[tuple[float, float]]] = []
        self._bar_colours: list[str] = []

    def draw_heading(self, y: int, heading: str) -> None:
        top = y + _HEADING_TOP
        bottom = y + _HEADING_BOTTOM
        self._axes.axhspan(top, bottom, color=HEADING_SHADE, linewidth=0, zorder=_HEADING_LAYER)
        x = self._start + self._seconds_a_letter
        self._axes.text(x, y + _TEXT_Y, clipped(heading, _HEADING_LETTERS), weight="bold", va="center")

    def draw_driver(self, y: int, line: DriverLine) -> None:
        x = self._start - self._seconds_a_letter
        self._axes.text(x, y + _TEXT_Y, clipped(line.name, _NAME_LETTERS), ha="right", va="center", size=_NAME_SIZE)
        driver = line.day.day.driver
        for hand_over in hand_over_marks(line.verdict, driver):
            self._draw_hand_over(y, hand_over)
        standings = marks_of(line.verdict, driver)
        for bar in bars_of(line.day.day):
            self._add_bar(y, bar, is_pale=line.pale or bar.activity.fills_a_gap)
            if bar.activity.row in standings:
                self._draw_finding(y, bar, standings[bar.activity.row])

    def draw_collected_bars(self) -> None:
        bars = PolyCollection(self._bar_corners, facecolors=self._bar_colours, linewidths=0, zorder=_BAR_LAYER)
        self._axes.add_collection(bars)

    def _add_bar(self, y: int, bar: Bar, is_pale: bool) -> None:
        look = LOOKS[bar.kind]
        top = y + _BARS_TOP + _BARS_HEIGHT * bar.top
        bottom = y + _BARS_TOP + _BARS_HEIGHT * bar.bottom
        self._bar_corners.append([(bar.start, top), (bar.end, top), (bar.end, bottom), (bar.start, bottom)])
        self._bar_colours.append(look.light + _PALE if is_pale else look.light)

        label_fits = bar.end - bar.start > (len(bar.label) + 1) * self._seconds_a_letter
        if self._has_labels and bar.label and label_fits:
            label_y = (top + bottom) / 2 + _LABEL_DROP
            self._axes.text(bar.middle, label_y, bar.label, color=look.ink, size=_LABEL_SIZE, ha="center", va="center")

    def _draw_hand_over(self, y: int, hand_over: HandOverMark) -> None:
        """A diamond, filled where the driver gives the trailer, and the other driver's name beside it."""
        other = clipped(hand_over.other_driver, _OTHER_DRIVER_LETTERS)
        if hand_over.gives:
            fill = INK
            text = f"to {other}"
            text_x = hand_over.time + self._seconds_a_letter
            align = "left"
        else:
            fill = "white"
            text = f"from {other}"
            text_x = hand_over.time - self._seconds_a_letter
            align = "right"
        self._axes.plot(
            hand_over.time,
            y + _HAND_OVER_MARK_Y,
            "D",
            color=fill,
            markeredgecolor=INK,
            markersize=_HAND_OVER_MARK_SIZE,
            zorder=_HAND_OVER_LAYER,
        )
        self._axes.text(
            text_x,
            y + _TEXT_Y,
            text,
            size=_LABEL_SIZE,
            ha=align,
            va="center",
            zorder=_HAND_OVER_LAYER,
            bbox={"color": "white", "pad": _LABEL_PADDING},
        )

    def _draw_finding(self, y: int, bar: Bar, standing: str) -> None:
        self._axes.plot(
            bar.middle,
            y + _FINDING_MARK_Y,
            _MARKERS[standing],
            color=MARK_COLOURS[standing],
            markeredgecolor="white",
            markersize=_FINDING_MARK_SIZE,
            zorder=_FINDING_LAYER,
            clip_on=False,
        )


def _draw_legend(figure: Figure, verdict: Verdict) -> None:
    keys: list[Artist] = [Patch(color=look.light, label=look.name) for look in key_of(verdict).values()]
    for standing, marker in _MARKERS.items():
        keys.append(Line2D([], [], marker=marker, color=MARK_COLOURS[standing], label=standing.title(), linestyle=""))
    if verdict.schedule and verdict.schedule.unlisted:
        keys.append(Patch(color=LOOKS["sign"].light + _PALE, linewidth=0, label="Pale: inferred"))
    figure.legend(
        handles=keys,
        loc="center",
        bbox_to_anchor=(0.5, _LEGEND_FROM_BOTTOM / figure.get_figheight()),
        ncols=len(keys),
        handlelength=_LEGEND_SPACING,
        columnspacing=_LEGEND_SPACING,
    )
