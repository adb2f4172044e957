"""Text that is typed or pasted into a table, as a change to the schedule."""

import re
from collections.abc import Iterable
from dataclasses import replace

from planner_gui.checker.verdict import Verdict, check
from planner_gui.editing.changes import CannotEdit, Change, apply
from planner_gui.files.typed_cells import as_cell
from planner_gui.files.values import cell_values
from planner_gui.model.clock import DAY, TimeStyle, Unit
from planner_gui.model.itinerary import Step, steps_of
from planner_gui.model.listed import as_listed
from planner_gui.model.network import Network
from planner_gui.model.schedule import ACTIVITY_NAMES, ROAD, Activity, Day

_FIELDS = {
    "origin": "origin",
    "destIn": "destination",
    "start": "start",
    "end": "end",
    "code": "code",
    "loadID": "load",
}
EDITABLE = (*_FIELDS, "dom", "driver")


def typed_time(text: str, unit: Unit, near: int | None = None) -> int:
    """A clock time with no day mark is put on the day of `near`."""
    try:
        seconds = cell_values.time(text, unit)
    except ValueError as error:
        raise CannotEdit(f"{str(error)[0].upper()}{str(error)[1:]}.") from None
    if near is not None and seconds < DAY and "+" not in text:
        return seconds + max(0, round((near - seconds) / DAY)) * DAY
    return seconds


def unit_shown(style: TimeStyle, network: Network) -> Unit:
    return Unit.HUNDREDTHS if style is TimeStyle.HUNDREDTHS else network.settings.unit


def typed_place(text: str, network: Network) -> str:
    """By its ID, its code or its name."""
    text = text.removeprefix("→").strip()
    if text.upper() == ROAD or not network.locations or text in network.locations:
        return ROAD if text.upper() == ROAD else text
    for location in network.locations.values():
        if text.casefold() in (str(location.code).casefold(), network.place_name(location.id).casefold()):
            return location.id
    raise CannotEdit(f'"{text}" is not the ID, code or name of a location.')


def edit_rows(verdict: Verdict, cells: Iterable[tuple[str, int, str, str]], unit: Unit) -> Verdict:
    """Each cell is a driver, a row, a column and a text. Nothing is laid again: the rows stand as typed."""
    days: dict[str, Day | None] = {}
    unlisted = verdict.schedule.unlisted if verdict.schedule else frozenset()
    for driver, number, column, text in cells:
        day = days.get(driver) or verdict.day_of[driver].day
        if unlisted and column in _FIELDS:
            days[driver] = _edited_leg(day, unlisted, number, column, text.strip(), verdict.network, unit)
        else:
            days[driver] = _edited(day, number, column, text.strip(), verdict.network, unit)
    return apply(verdict, Change("", days))


def _edited_leg(
    day: Day, unlisted: frozenset[str], number: int, column: str, text: str, network: Network, unit: Unit
) -> Day:
    """The change is to the whole leg, with both its trailers. What was inferred around it is inferred again."""
    listed = as_listed(day, unlisted)
    row = next((row for row in day.activities if row.row == number), None)
    if row is None or row.fills_a_gap:
        raise CannotEdit("This row is inferred from the legs. Change a leg, and it follows.")
    steps = steps_of(listed.activities)
    step = next((step for step in steps if any(other.row == number for other in step.rows)), None)
    step = step or next(step for step in steps if step.is_move and step.start <= row.start <= step.end)
    if column == "loadID" and step.is_move:
        return _with_loads_typed(listed, step, row, text, network)
    for each in step.rows:
        listed = _edited(listed, each.row, column, text, network, unit)
    return listed


def _with_loads_typed(day: Day, step: Step, row: Activity, text: str, network: Network) -> Day:
    """`7 + 8` makes the leg a double, and nothing at all takes the trailer off."""
    typed = [text] if text in network.loads else [name.strip() for name in re.split("[+,;]", text) if name.strip()]
    others = [other.load for other in step.trailers if other.load != row.load and other.load not in typed]
    names = typed if len(typed) > 1 else [*typed, *others]
    lowest = min(0, *(other.row for other in day.activities))
    new = []
    for position, name in enumerate(names):
        added = step.first._replace(row=lowest - position, like=max(step.first.row, step.first.like), miles=None)
        old = step.rows[position] if position < len(step.rows) else added
        new.append(old._replace(code="F" if old.code == "TO" else old.code, load=name, earl=None, larr=None))
    at = day.activities.index(step.first)
    new = new or [step.first._replace(code="TO", load=None, earl=None, larr=None)]
    return replace(day, activities=(*day.activities[:at], *new, *day.activities[at + len(step.rows) :]))


def _edited(day: Day, number: int, column: str, text: str, network: Network, unit: Unit) -> Day:
    if column == "driver":
        return replace(day, name=text or None)
    if column == "dom":
        return replace(day, domicile=typed_place(text, network) if text else None)
    if not text and column != "loadID":
        raise CannotEdit(f"{column} needs a value.")
    row = next(row for row in day.activities if row.row == number)
    if column in ("start", "end"):
        new = row._replace(**{column: typed_time(text, unit, getattr(row, column))})  # type: ignore[arg-type]
    elif column in ("origin", "destIn"):
        new = row._replace(**{_FIELDS[column]: typed_place(text, network)})  # type: ignore[arg-type]
    elif column == "code":
        if text.upper() not in ACTIVITY_NAMES:
            raise CannotEdit(f'"{text}" is not an activity code. The codes are {", ".join(ACTIVITY_NAMES)}.')
        new = row._replace(code=text.upper())
        new = new if new.has_trailer else new._replace(load=None, earl=None, larr=None)
    elif row.has_trailer:
        load = network.loads.get(text)
        new = row._replace(load=text or None, earl=load.eavl if load else None, larr=load.larr if load else None)
    elif text:
        raise CannotEdit(f"A {ACTIVITY_NAMES[row.code]} has no load.")
    else:
        new = row
    return replace(day, activities=tuple(new if other is row else other for other in day.activities))


def edit_further(verdict: Verdict, cells: Iterable[tuple[int, int, str]]) -> Verdict:
    """In the columns of the schedule that no rule reads."""
    schedule = verdict.schedule
    if schedule is None or schedule.source is None:
        return verdict
    source = schedule.source
    for row, position, text in cells:
        if row < 0:
            raise CannotEdit("This row is not in the sheet yet. Save first, then fill in its further cells.")
        source = source.edited(row, position, as_cell(text, None))
    return check(verdict.network, replace(schedule, source=source), verdict)
