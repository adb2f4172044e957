"""One description of the Gantt bars, for the board and for print.

The colours are from Okabe and Ito's set for colour-blind eyes, and no two kinds of move differ by colour alone:
a double is two thin bars, a single is one full bar, and a bare tractor is a narrow one.
"""

import math
from typing import NamedTuple

from planner_gui.checker.verdict import Verdict
from planner_gui.model.clock import DAY, HOUR, MINUTE
from planner_gui.model.itinerary import steps_of
from planner_gui.model.schedule import BREAK_CODES, Activity, Day
from planner_gui.reports.tables import trailer_name, worst


class Look(NamedTuple):
    """How one kind of bar is drawn."""

    name: str  # in the legend
    light: str  # its colour on a light background
    dark: str  # and on a dark one
    height: float  # as a share of the driver's line
    ink: str = "#FFFFFF"  # the colour of its label


LOOKS = {
    "single": Look("Single", light="#0072B2", dark="#2B8CCB", height=1.0),
    "double": Look("Double", light="#00845F", dark="#12966F", height=1.0),
    "empty": Look("Empty trailer", light="#8CCBF0", dark="#8CCBF0", height=1.0, ink="#10202C"),
    "tractor": Look("Tractor only", light="#37414B", dark="#D5DCE3", height=0.32),
    "turn": Look("Turn", light="#B4BDC6", dark="#66727E", height=0.72),
    "wash": Look("Wash", light="#56B4E9", dark="#56B4E9", height=0.5),
    "yard": Look("Yard work", light="#CC79A7", dark="#CC79A7", height=1.0, ink="#26101C"),
    "break": Look("Break", light="#F2B933", dark="#E9B53A", height=0.72, ink="#2B2000"),
    "wait": Look("Wait", light="#C9D0D7", dark="#56616C", height=0.12),
    "sign": Look("Start, finish", light="#6F7B87", dark="#98A4B0", height=1.0),
}
MARK_COLOURS = {"error": "#D1390F", "warning": "#E69F00", "accepted": "#6F7B87"}  # by the standing of a finding
ALL_BREAK_CODES = (*BREAK_CODES, "DB")  # those of the work rules, and the law's driving break

# What a freight plan calls the activities, by code, and the kinds of bar that it uses.
FREIGHT_NAMES = {"TA": "at a door", "F": "loaded run", "TO": "empty run", "WD": "wait"}
_FREIGHT_KINDS = {
    "single": "Loaded",
    "double": "Loaded double",
    "tractor": "Empty",
    "turn": "At a door",
    "wait": "Wait",
}

_KIND_OF_CODE = {"TA": "turn", "WA": "wash", "WD": "wait", "SW": "sign", "FW": "sign", "TO": "tractor", "MT": "empty"}
_DOUBLE_INSET = 0.03  # of a line, by which each bar of a double keeps away from the other
_TICK_STEPS = (5 * MINUTE, 15 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY)


class Bar(NamedTuple):
    """The rectangle that stands for one row of the schedule."""

    start: int
    end: int
    top: float  # this and `bottom` are shares of the driver's line, from its top
    bottom: float
    kind: str  # a key of LOOKS
    label: str
    activity: Activity

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2


class HandOverMark(NamedTuple):
    """Where a driver drops a relayed trailer, or takes one on."""

    time: int
    other_driver: str
    gives: bool  # this driver drops it for the other


def bars_of(day: Day) -> list[Bar]:
    """A bar for each row. The rows of a double share the height of one."""
    bars = []
    for step in steps_of(day.activities):
        num_rows = len(step.rows)
        for index, row in enumerate(step.rows):
            kind = _kind_of(row, num_rows)
            full_height = LOOKS[kind].height
            height = full_height / num_rows
            top = (1 - full_height) / 2 + index * height
            bottom = top + height
            if index > 0:
                top += _DOUBLE_INSET
            if index + 1 < num_rows:
                bottom -= _DOUBLE_INSET
            start = row.start
            end = row.end
            if end < start:
                start, end = end, start
            label = _label_of(row, kind)
            bars.append(Bar(start, end, top, bottom, kind, label, row))  # keywords would slow the board down
        if step.odd_row and step.odd_row not in step.rows:
            bars.append(bars[-1]._replace(activity=step.odd_row))
    return bars


def _kind_of(row: Activity, rows_in_step: int) -> str:
    if row.code in ALL_BREAK_CODES:
        return "break"
    if row.is_yard_work:
        return "yard"
    if row.code in _KIND_OF_CODE:
        return _KIND_OF_CODE[row.code]
    return "double" if rows_in_step > 1 else "single"


def _label_of(row: Activity, kind: str) -> str:
    if kind == "break":
        return row.code
    if row.has_trailer:
        return trailer_name(row) or ""
    return ""


def marks_of(verdict: Verdict, driver: str) -> dict[int | None, str]:
    """The rows of a driver that have findings, each with the worst standing among them."""
    findings = verdict.by_driver.get(driver, ())
    marks = {}
    for finding in findings:
        on_same_row = (other for other in findings if other.row == finding.row)
        marks[finding.row] = worst(on_same_row) or ""
    return marks


def hand_over_marks(verdict: Verdict, driver: str) -> list[HandOverMark]:
    given = []
    taken = []
    for giver, taker in verdict.hand_overs:
        if giver.driver == driver:
            given.append(HandOverMark(giver.dropped, taker.driver, gives=True))
        if taker.driver == driver:
            taken.append(HandOverMark(taker.taken, giver.driver, gives=False))
    return given + taken


def extent(verdict: Verdict) -> tuple[int, int]:
    """The whole hours around the schedule. With no days, those around the loads' windows, or else the first day."""
    times = [time for day in verdict.days for time in (day.start, day.end)]
    if not times:
        times = [time for load in verdict.network.loads.values() for time in (load.eavl, load.larr)]
    if not times:
        times = [0, DAY]
    first_hour = min(times) // HOUR
    last_hour = max(times) // HOUR + 1
    return first_hour * HOUR, last_hour * HOUR


def tick_step(seconds_per_label: float) -> int:
    """The shortest round time between the ticks of a clock axis that leaves each label so much room."""
    for step in _TICK_STEPS:
        if step >= seconds_per_label:
            return step
    return DAY * (int(seconds_per_label) // DAY + 1)


def clock_ticks(start: int, end: int, most_steps: int) -> range:
    """The round times from `start` to `end`, so far apart that at most `most_steps` steps fit between the two."""
    step = tick_step((end - start) / most_steps)
    first = math.ceil(start / step) * step
    return range(first, end + 1, step)


def key_of(verdict: Verdict) -> dict[str, Look]:
    """The looks that this kind of plan uses, under its own names for them."""
    actor = verdict.network.settings.actor
    if actor == "driver":
        return LOOKS
    looks = {kind: LOOKS[kind]._replace(name=name) for kind, name in _FREIGHT_KINDS.items()}
    if actor != "vehicle":
        del looks["double"]
    return looks
