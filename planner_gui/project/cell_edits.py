"""Text that is typed or pasted into a table, as a change to the schedule."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from planner_gui.checker.verdict import Verdict, check
from planner_gui.editing.changes import CannotEdit, Change, apply
from planner_gui.files.typed_cells import as_cell
from planner_gui.files.values import cell_values
from planner_gui.model.clock import DAY, TimeStyle, Unit
from planner_gui.model.itinerary import Step, steps_of
from planner_gui.model.listed import as_listed
from planner_gui.model.network import Network
from planner_gui.model.schedule import ACTIVITY_NAMES, ROAD, Activity, Day

_ROW_COLUMNS = ("origin", "destIn", "start", "end", "code", "loadID")  # the others hold for the whole day
EDITABLE = (*_ROW_COLUMNS, "dom", "driver")


class _Typed(NamedTuple):
    """What was typed into one cell of a row."""

    column: str
    text: str
    unit: Unit  # of a plain number


def typed_time(text: str, unit: Unit, near: int | None = None) -> int:
    """A clock time with no day mark is put on the day that brings it closest to `near`. Raises CannotEdit."""
    try:
        seconds = cell_values.time(text, unit)
    except ValueError as error:
        cause = str(error)
        raise CannotEdit(f"{cause[0].upper()}{cause[1:]}.") from None
    if near is not None and seconds < DAY and "+" not in text:
        return seconds + max(0, round((near - seconds) / DAY)) * DAY
    return seconds


def unit_shown(style: TimeStyle, network: Network) -> Unit:
    """The unit in which a plain number is typed: the one that the user sees."""
    return Unit.HUNDREDTHS if style is TimeStyle.HUNDREDTHS else network.settings.unit


def typed_place(text: str, network: Network) -> str:
    """The ID of the location with this ID, code or name. Raises CannotEdit."""
    text = text.removeprefix("→").strip()
    if text.upper() == ROAD:
        return ROAD
    if not network.locations or text in network.locations:
        return text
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
        typed = _Typed(column, text.strip(), unit)
        if unlisted and column in _ROW_COLUMNS:
            days[driver] = _edited_leg(day, unlisted, number, typed, verdict.network)
        else:
            days[driver] = _edited_day(day, number, typed, verdict.network)
    return apply(verdict, Change("", days))


def _edited_leg(day: Day, unlisted: frozenset[str], number: int, typed: _Typed, network: Network) -> Day:
    """The change is to the whole leg, with both its trailers. What was inferred around it is inferred again."""
    listed = as_listed(day, unlisted)
    row = next((row for row in day.activities if row.row == number), None)
    if row is None or row.fills_a_gap:
        raise CannotEdit("This row is inferred from the legs. Change a leg, and it follows.")
    step = _step_of(row, listed)
    if typed.column == "loadID" and step.is_move:
        return _with_loads_typed(listed, step, row, typed.text, network)
    for of_step in step.rows:
        listed = _edited_day(listed, of_step.row, typed, network)
    return listed


def _step_of(row: Activity, listed: Day) -> Step:
    """The step that has this row; or else the leg that it is a part of, where inference has cut that in two."""
    steps = steps_of(listed.activities)
    for step in steps:
        if any(other.row == row.row for other in step.rows):
            return step
    return next(step for step in steps if step.is_move and step.start <= row.start <= step.end)


def _with_loads_typed(day: Day, step: Step, row: Activity, text: str, network: Network) -> Day:
    """`7 + 8` makes the leg a double, and nothing at all takes the trailer off."""
    loads: list[str | None] = [text]
    if text not in network.loads:
        loads = [name.strip() for name in re.split("[+,;]", text) if name.strip()]
    if len(loads) <= 1:  # then the other trailer of a double stays
        loads += [other.load for other in step.trailers if other.load != row.load and other.load not in loads]

    first = step.first
    lowest_number = min(0, *(other.row for other in day.activities))  # rows that no sheet has count down from 0
    new_rows = []
    for position, load in enumerate(loads):
        if position < len(step.rows):
            old = step.rows[position]
        else:
            old = first._replace(row=lowest_number - position, like=max(first.row, first.like), miles=None)
        code = "F" if old.code == "TO" else old.code
        new_rows.append(old._replace(code=code, load=load, earl=None, larr=None))
    if not new_rows:
        new_rows.append(first._replace(code="TO", load=None, earl=None, larr=None))

    start = day.activities.index(first)
    end = start + len(step.rows)
    return replace(day, activities=(*day.activities[:start], *new_rows, *day.activities[end:]))


def _edited_day(day: Day, number: int, typed: _Typed, network: Network) -> Day:
    if typed.column == "driver":
        return replace(day, name=typed.text or None)
    if typed.column == "dom":
        return replace(day, domicile=typed_place(typed.text, network) if typed.text else None)
    if not typed.text and typed.column != "loadID":
        raise CannotEdit(f"{typed.column} needs a value.")
    old = next(row for row in day.activities if row.row == number)
    new = _edited_row(old, typed, network)
    return replace(day, activities=tuple(new if row is old else row for row in day.activities))


def _edited_row(row: Activity, typed: _Typed, network: Network) -> Activity:
    column, text, unit = typed
    if column == "start":
        return row._replace(start=typed_time(text, unit, near=row.start))
    if column == "end":
        return row._replace(end=typed_time(text, unit, near=row.end))
    if column == "origin":
        return row._replace(origin=typed_place(text, network))
    if column == "destIn":
        return row._replace(destination=typed_place(text, network))
    if column == "code":
        return _with_code(row, text)
    return _with_load(row, text, network)


def _with_code(row: Activity, text: str) -> Activity:
    if text.upper() not in ACTIVITY_NAMES:
        raise CannotEdit(f'"{text}" is not an activity code. The codes are {", ".join(ACTIVITY_NAMES)}.')
    row = row._replace(code=text.upper())
    return row if row.has_trailer else row._replace(load=None, earl=None, larr=None)


def _with_load(row: Activity, text: str, network: Network) -> Activity:
    if not row.has_trailer:
        if text:
            raise CannotEdit(f"A {ACTIVITY_NAMES[row.code]} has no load.")
        return row
    load = network.loads.get(text)
    return row._replace(load=text or None, earl=load.eavl if load else None, larr=load.larr if load else None)


def edit_further(verdict: Verdict, cells: Iterable[tuple[int, int, str]]) -> Verdict:
    """Edits the schedule's further columns, which no rule reads. Each cell is a row, a position and a text."""
    schedule = verdict.schedule
    if schedule is None or schedule.source is None:
        return verdict
    source = schedule.source
    for row, position, text in cells:
        if row < 0:
            raise CannotEdit("This row is not in the sheet yet. Save first, then fill in its further cells.")
        source = source.edited(row, position, as_cell(text, None))
    return check(verdict.network, replace(schedule, source=source), verdict)
