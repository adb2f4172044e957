"""Lists on paper: a run sheet for each driver, and the timetable of each location."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.model.clock import TimeStyle
from planner_gui.model.itinerary import Step, steps_of
from planner_gui.model.network import Network
from planner_gui.model.schedule import ACTIVITY_NAMES, BREAK_CODES, ROAD
from planner_gui.model.wording import counted
from planner_gui.reports.bars import MARK_COLOURS
from planner_gui.reports.pdf.drawing import clipped
from planner_gui.reports.timetable import timetable

_UPRIGHT = (8.27, 11.69)
_LEFT = 0.07
_TOP = 0.86
_BOTTOM = 0.06
_PITCH = 0.025
_TIMETABLE_LINES = 42
_clock = TimeStyle.CLOCK.moment
Line = tuple[Sequence[str], str]  # the cells, and the colour behind them; a shaded line with one cell is a heading


def _page(
    title: str,
    subtitle: str,
    footer: str,
    columns: Sequence[tuple[str, float, int]],
    lines: Sequence[Line],
    pitch: float,
) -> Figure:
    """Each column has a title, a left edge and room for so many letters."""
    figure = Figure(_UPRIGHT)
    pitch = min(pitch, (_TOP - _BOTTOM) / (len(lines) + 1))
    size = min(9.0, pitch * 430)
    figure.text(_LEFT, 0.935, clipped(title, 55), size=16, weight="bold")
    figure.text(_LEFT, 0.912, clipped(subtitle, 105), size=9.5)
    figure.text(_LEFT, 0.018, clipped(footer, 110), size=7)
    for heading, x, _ in columns:
        figure.text(x, _TOP + 0.006, heading, size=8, color="#5B6875")
    for number, (cells, shade) in enumerate(lines, 1):
        y = _TOP - number * pitch
        if shade:
            figure.add_artist(
                Rectangle((_LEFT - 0.008, y + 0.001), 0.876, pitch - 0.002, color=shade, linewidth=0, zorder=0)
            )
        for text, (_, x, room) in zip(cells, columns, strict=False):
            if text:
                is_heading = len(cells) == 1
                figure.text(
                    x,
                    y + pitch * 0.33,
                    clipped(text, 90 if is_heading else room),
                    size=size,
                    weight="bold" if is_heading else "normal",
                )
    return figure


def _line(step: Step, network: Network) -> Line:
    loads = " and ".join(row.load or row.label[0] or "a trailer" for row in step.rows if row.has_trailer)
    place = "on the road" if step.destination == ROAD else network.place_name(step.destination)
    if step.is_move:
        what = (
            f"{'Double' if len(step.rows) > 1 else 'Empty trailer' if step.code == 'MT' else 'Single'}: {loads}"
            if loads
            else "Tractor only"
        )
        place = "to a stop on the road" if step.destination == ROAD else f"to {place}"
    else:
        what = f"Yard work: {loads}" if loads else ACTIVITY_NAMES[step.code].capitalize()
    shade = "#E3EFF8" if step.is_move else "#FDF1D0" if step.code in (*BREAK_CODES, "DB") else ""
    return (_clock(step.start), _clock(step.end), what, place), shade


def _run_sheet(day: CheckedDay, verdict: Verdict, title: str) -> Figure:
    network = verdict.network
    settings = verdict.network.settings
    facts = (
        network.place_name(day.home),
        f"{_clock(day.start)} to {_clock(day.end)}",
        TimeStyle.CLOCK.length(day.figures.day),
        f"{day.figures.miles:,.0f} {settings.distance_unit}",
    )
    columns = ("Start", _LEFT, 12), ("End", 0.17, 12), ("What", 0.27, 32), ("Where", 0.57, 42)
    lines = [_line(step, network) for step in steps_of(day.day.activities)]
    name = f"Driver {day.day.driver}" + (f", {day.day.name}" if day.day.name else "")
    figure = _page(
        name,
        "  ·  ".join(facts),
        f"{title}.  Times are on {settings.day_name(0)}; +1 means {settings.day_name(1)}.",
        columns,
        lines,
        _PITCH,
    )
    if errors := [finding for finding in verdict.by_driver.get(day.day.driver, ()) if finding.is_error]:
        text = f"This day is not legal ({counted(len(errors), 'error')}). {errors[0].sentence.text()}"
        figure.text(_LEFT, 0.892, clipped(text, 125), size=8, color=MARK_COLOURS["error"])
    return figure


def run_sheets(verdict: Verdict, title: str) -> Iterator[Figure]:
    return (_run_sheet(day, verdict, title) for days in verdict.by_home.values() for day in days)


def timetable_pages(verdict: Verdict, title: str) -> Iterator[Figure]:
    columns = (
        ("Time", _LEFT, 12),
        ("", 0.16, 14),
        ("Other end", 0.28, 34),
        ("Driver", 0.58, 14),
        ("As", 0.7, 14),
        ("Loads", 0.81, 16),
    )
    pages: list[list[Line]] = [[]]
    for place, rows in groupby(timetable(verdict).rows, key=lambda row: str(row[0])):
        for number, (_, time, *texts) in enumerate(rows):
            if len(pages[-1]) + (0 if number else 2) >= _TIMETABLE_LINES:
                pages.append([])
            if not number or not pages[-1]:
                pages[-1].append(([place + " (continued)" * bool(number)], "#EAEEF2"))
            pages[-1].append(([_clock(int(str(time))), *map(str, texts)], ""))
    return (_page("Arrivals and departures", title, "", columns, lines, 0.0186) for lines in pages)
