"""The list of legs that we write: a row for each leg, under plain titles."""

import datetime as dt
from collections.abc import Iterator, Sequence

from planner_gui.files.new_workbook import NamedCells, OutputSheet, identifier
from planner_gui.files.tables import layouts
from planner_gui.files.tables.mapping import SheetMapping
from planner_gui.model.itinerary import steps_of
from planner_gui.model.listed import as_listed
from planner_gui.model.network import Settings
from planner_gui.model.schedule import ALL_BUT_LEGS, Activity, Day, Schedule

_WORDS = {"F": "loaded", "MT": "empty", "TO": "bobtail", "OV": "yard work"}
_TITLES = {
    "ID": "Driver",
    "origin": "From",
    "destIn": "To",
    "start": "Departure",
    "end": "Arrival",
    "code": "Activity",
    "loadID": "Load",
    "loadID2": "Load 2",
    "load": "Trailer label",
    "miles": "Distance",
    "earl": "Available from",
    "larr": "Due by",
    "dom": "Domicile",
    "driver": "Driver's name",
}
_ALWAYS_WRITTEN = (*layouts.SCHEDULE.required, "code", "loadID")  # the others only where some row has a value
_NEVER_COPIED = ("actID", "land", "swTi")  # they describe a sheet of activities
_DATE_AND_TIME = "yyyy-mm-dd hh:mm"


def legs_mapping(header: Sequence[object]) -> SheetMapping | None:
    """For a sheet that has the titles of our list."""
    columns = {name: title for name, title in _TITLES.items() if title in header}
    codes = {word: code for code, word in _WORDS.items()}
    is_ours = all(name in columns for name in _ALWAYS_WRITTEN)
    return SheetMapping(layouts.SCHEDULE, columns, codes, is_ours=True) if is_ours else None


def legs_sheet(schedule: Schedule, settings: Settings, has_loads: bool) -> OutputSheet:
    """Windows are written only where no sheet of loads has them. The user's further columns follow ours."""
    rows = []
    read_from = []
    for day in schedule.days:
        for trailers in _legs_of(day):
            rows.append(_leg_cells(day, trailers, settings, has_loads))
            read_from.append(trailers[0].sheet_row)
    columns = [name for name in _TITLES if name in _ALWAYS_WRITTEN or any(row[name] is not None for row in rows)]
    sheet = OutputSheet.of(layouts.SCHEDULE, rows, columns=columns, ruled=True)
    sheet.header = [_TITLES[name] for name in columns]
    if settings.date:
        sheet.formats = {columns.index(name): _DATE_AND_TIME for name in ("start", "end")}
    if source := schedule.source:
        further = source.further_columns((*_TITLES, *_NEVER_COPIED), _TITLES.values())
        sheet.add_columns(further.values(), ([source.value(row, column) for column in further] for row in read_from))
    return sheet


def _legs_of(day: Day) -> Iterator[list[Activity]]:
    """The trailers of each row. Yard work has a row too, and a double has two unless one row can say it all."""
    activities = tuple(row._replace(inferred=False) if row.is_yard_work else row for row in day.activities)
    legs = as_listed(Day(day.driver, activities), ALL_BUT_LEGS, joins_all=True)
    for step in steps_of(legs.activities):
        is_plain = all(row.load and row.code == step.code and not row.label[0] for row in step.rows)
        if len(step.rows) == 2 and is_plain:
            yield step.rows
        else:
            yield from ([row] for row in step.rows)


def _leg_cells(day: Day, trailers: Sequence[Activity], settings: Settings, has_loads: bool) -> NamedCells:
    leg = trailers[0]
    return {
        "ID": identifier(day.driver),
        "origin": identifier(leg.origin),
        "destIn": identifier(leg.destination),
        "start": _time_cell(leg.start, settings),
        "end": _time_cell(leg.end, settings),
        "code": _WORDS["OV" if leg.is_yard_work else leg.code],
        "loadID": identifier(leg.load),
        "loadID2": identifier(trailers[1].load) if len(trailers) > 1 else None,
        "load": identifier(leg.label[0]),
        "miles": leg.miles,
        "earl": None if has_loads else _time_cell(leg.earl, settings),
        "larr": None if has_loads else _time_cell(leg.larr, settings),
        "dom": identifier(day.domicile),
        "driver": day.name,
    }


def _time_cell(seconds: int | None, settings: Settings) -> object:
    """A clock time, with its date if day 1 has one."""
    if seconds is None:
        return None
    since_midnight = dt.timedelta(seconds=seconds)
    return dt.datetime.fromisoformat(settings.date) + since_midnight if settings.date else since_midnight
