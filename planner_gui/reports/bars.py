"""One description of the Gantt bars, for the board and for print.

The colours are from Okabe and Ito's set for colour-blind eyes, and no two kinds of move differ by colour alone:
a double is two thin bars, a single is one full bar, and a bare tractor is a narrow one.
"""

from typing import NamedTuple

from planner_gui.checker.verdict import Verdict
from planner_gui.model.clock import DAY, HOUR
from planner_gui.model.itinerary import steps_of
from planner_gui.model.schedule import BREAK_CODES, Activity, Day
from planner_gui.reports.tables import worst


class Look(NamedTuple):
    name: str
    light: str
    dark: str
    height: float  # as a share of the row
    ink: str = "#FFFFFF"


LOOKS = {
    "single": Look("Single", "#0072B2", "#2B8CCB", 1.0),
    "double": Look("Double", "#00845F", "#12966F", 1.0),
    "empty": Look("Empty trailer", "#8CCBF0", "#8CCBF0", 1.0, "#10202C"),
    "tractor": Look("Tractor only", "#37414B", "#D5DCE3", 0.32),
    "turn": Look("Turn", "#B4BDC6", "#66727E", 0.72),
    "wash": Look("Wash", "#56B4E9", "#56B4E9", 0.5),
    "yard": Look("Yard work", "#CC79A7", "#CC79A7", 1.0, "#26101C"),
    "break": Look("Break", "#F2B933", "#E9B53A", 0.72, "#2B2000"),
    "wait": Look("Wait", "#C9D0D7", "#56616C", 0.12),
    "sign": Look("Start, finish", "#6F7B87", "#98A4B0", 1.0),
}
FREIGHT_NAMES = {"TA": "at a door", "F": "loaded run", "TO": "empty run", "WD": "wait"}
FREIGHT_LOOKS = {"single": "Loaded", "double": "Loaded double", "tractor": "Empty", "turn": "At a door", "wait": "Wait"}
MARK_COLOURS = {"error": "#D1390F", "warning": "#E69F00", "accepted": "#6F7B87"}
_KINDS = {"TA": "turn", "WA": "wash", "WD": "wait", "SW": "sign", "FW": "sign", "TO": "tractor"}


class Bar(NamedTuple):
    start: int
    end: int
    top: float  # as shares of the row
    bottom: float
    kind: str
    label: str
    activity: Activity


def bars_of(day: Day) -> list[Bar]:
    bars = []
    for step in steps_of(day.activities):
        lanes = len(step.rows)
        for lane, row in enumerate(step.rows):
            kind = _kind(row, lanes)
            height = LOOKS[kind].height / lanes
            top = (1 - LOOKS[kind].height) / 2 + lane * height
            gap = 0.03 if lanes > 1 else 0.0
            label = row.code if kind == "break" else row.load or row.label[0] or "" if row.has_trailer else ""
            top, bottom = top + (gap if lane else 0), top + height - (gap if lane + 1 < lanes else 0)
            bars.append(Bar(min(row.start, row.end), max(row.start, row.end), top, bottom, kind, label, row))
        if step.odd_row and step.odd_row not in step.rows:
            bars.append(bars[-1]._replace(activity=step.odd_row))
    return bars


def _kind(row: Activity, lanes: int) -> str:
    if row.code in (*BREAK_CODES, "DB"):
        return "break"
    if row.is_yard_work:
        return "yard"
    return _KINDS.get(row.code) or ("empty" if row.code == "MT" else "double" if lanes > 1 else "single")


def marks_of(verdict: Verdict, driver: str) -> dict[int | None, str]:
    """The rows of a driver that have findings, each with the worst standing among them."""
    findings = verdict.by_driver.get(driver, ())
    return {f.row: worst(other for other in findings if other.row == f.row) or "" for f in findings}


def hand_over_marks(verdict: Verdict, driver: str) -> list[tuple[int, str, bool]]:
    """When the driver drops or takes a relayed trailer, the other driver, and whether this one gives it."""
    marks = [(one.dropped, other.driver, True) for one, other in verdict.hand_overs if one.driver == driver]
    return marks + [(other.taken, one.driver, False) for one, other in verdict.hand_overs if other.driver == driver]


def extent(verdict: Verdict) -> tuple[int, int]:
    """The whole hours around the schedule."""
    times = [time for day in verdict.days for time in (day.start, day.end)]
    times = times or [time for load in verdict.network.loads.values() for time in (load.eavl, load.larr)] or [0, DAY]
    return min(times) // HOUR * HOUR, (max(times) // HOUR + 1) * HOUR


def tick_step(seconds_per_label: float) -> int:
    steps = (300, 900, 1800, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY)
    return next((step for step in steps if step >= seconds_per_label), DAY * (int(seconds_per_label) // DAY + 1))


def key_of(verdict: Verdict) -> dict[str, Look]:
    """The looks that this kind of plan uses, under its own names for them."""
    actor = verdict.network.settings.actor
    used = (kind for kind in FREIGHT_LOOKS if kind != "double" or actor == "vehicle")
    return LOOKS if actor == "driver" else {kind: LOOKS[kind]._replace(name=FREIGHT_LOOKS[kind]) for kind in used}
