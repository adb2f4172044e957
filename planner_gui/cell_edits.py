"""Text that is typed or pasted into a table, as a change to the schedule or to the data."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import replace

from planner_gui.checker.verdict import Verdict, check
from planner_gui.files import values
from planner_gui.files.reading import reread_network
from planner_gui.model.clock import DAY, TimeStyle, Unit
from planner_gui.model.network import Network, Part
from planner_gui.model.schedule import ACTIVITY_NAMES, ROAD, Day
from planner_gui.model.source import Source
from planner_gui.planning.mending.days import CannotEdit, Change, apply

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
        seconds = values.time(text, unit)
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
    for driver, number, column, text in cells:
        days[driver] = _edited(
            days.get(driver) or verdict.day_of[driver].day, number, column, text.strip(), verdict.network, unit
        )
    return apply(verdict, Change("", days))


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


def _as_cell(text: str, old: object) -> object:
    """A number where the text is one and reads back the same, and a time where the cell held one."""
    text = text.strip()
    try:
        if values.is_clock(old) and not isinstance(old, str) and ":" in text:
            return dt.timedelta(seconds=values.time(text, Unit.MINUTES))
        return values.number(text) if values.text(values.number(text)) == text or "." in text else text
    except ValueError:
        return text or None


def edit_data(verdict: Verdict, part: Part, cells: Iterable[tuple[int, int, str]]) -> Verdict:
    """Each cell is a row, a position and a text. Raises InputError if the data could not be read with them."""
    source = typed_into(verdict.network.sources[part], cells, part is Part.SETTINGS)
    return check(reread_network({**verdict.network.sources, part: source}, verdict.network.settings), verdict.schedule)


def typed_into(source: Source, cells: Iterable[tuple[int, int, str]], is_settings: bool) -> Source:
    last, end = max(source.rows, default=source.header_row), source.last_row  # new rows go below a row of totals
    for row, position, text in cells:
        if is_settings and "timeunit" in str(source.rows.get(row)).casefold():
            raise CannotEdit("Change timeUnit in Excel, together with the times.")
        row += end - last if row > last else 0
        source = source.edited(row, position, _as_cell(text, source.value(row, position)))
    return source


def edit_further(verdict: Verdict, cells: Iterable[tuple[int, int, str]]) -> Verdict:
    """In the columns of the schedule that no rule reads."""
    schedule = verdict.schedule
    if schedule is None or schedule.source is None:
        return verdict
    source = schedule.source
    for row, position, text in cells:
        if row < 0:
            raise CannotEdit("This row is not in the sheet yet. Save first, then fill in its further cells.")
        source = source.edited(row, position, _as_cell(text, None))
    return check(verdict.network, replace(schedule, source=source), verdict)
