"""The list of legs that we write: a row for each leg, under plain titles."""

import datetime as dt
from collections.abc import Iterator, Sequence

from planner_gui.files import schema
from planner_gui.files.new_workbook import OutputSheet, identifier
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


def legs_mapping(header: Sequence[object]) -> SheetMapping | None:
    """For a sheet that has the titles of our list."""
    columns = {name: title for name, title in _TITLES.items() if title in header}
    codes = {word: code for code, word in _WORDS.items()}
    is_ours = {*layouts.SCHEDULE.required, "code", "loadID"} <= columns.keys()
    return SheetMapping(layouts.SCHEDULE, columns, codes, is_ours=True) if is_ours else None


def legs_of(day: Day) -> Iterator[list[Activity]]:
    """The trailers of each row. Yard work has a row too, and a double has two unless one row can say it all."""
    whole = tuple(row._replace(inferred=False) if row.is_yard_work else row for row in day.activities)
    for step in steps_of(as_listed(Day(day.driver, whole), ALL_BUT_LEGS, joins_all=True).activities):
        is_one_row = len(step.rows) == 2 and all(row.load and row.code == step.code for row in step.rows)
        is_one_row = is_one_row and not any(row.label[0] for row in step.rows)
        yield from [step.rows] if is_one_row else ([row] for row in step.rows)


def legs_page(schedule: Schedule, settings: Settings, has_loads: bool) -> OutputSheet:
    """Windows are written only where no sheet of loads has them. The user's further columns follow ours."""

    def time(seconds: int | None) -> object:
        if seconds is None:
            return None
        length = dt.timedelta(seconds=seconds)
        return dt.datetime.fromisoformat(settings.date) + length if settings.date else length

    source = schedule.source
    further = source.further_columns((*_TITLES, "actID", "land", "swTi"), _TITLES.values()) if source else {}
    rows = []
    for day in schedule.days:
        for trailers in legs_of(day):
            leg = trailers[0]
            cells = {
                "ID": identifier(day.driver),
                "origin": identifier(leg.origin),
                "destIn": identifier(leg.destination),
                "start": time(leg.start),
                "end": time(leg.end),
                "code": _WORDS["OV" if leg.is_yard_work else leg.code],
                "loadID": identifier(leg.load),
                "loadID2": identifier(trailers[1].load) if trailers[1:] else None,
                "load": identifier(leg.label[0]),
                "miles": leg.miles,
                "earl": None if has_loads else time(leg.earl),
                "larr": None if has_loads else time(leg.larr),
                "dom": identifier(day.domicile),
                "driver": day.name,
            }
            row = leg.sheet_row
            rows.append([*(cells[name] for name in _TITLES), *(source.value(row, i) for i in further if source)])
    is_used = [name in layouts.SCHEDULE.required or name in ("code", "loadID") for name in _TITLES]
    header = [*_TITLES.values(), *further.values()]
    kept = [i for i in range(len(header)) if i >= len(is_used) or is_used[i] or any(row[i] is not None for row in rows)]
    formats = {3: "yyyy-mm-dd hh:mm", 4: "yyyy-mm-dd hh:mm"} if settings.date else {}
    rows = [[row[index] for index in kept] for row in rows]
    return OutputSheet(schema.SCHEDULE.name, [header[index] for index in kept], rows, formats, ruled=True)
