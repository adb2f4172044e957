"""Our sheets and columns in plain words, for the window."""

import re

from planner_gui.files import schema
from planner_gui.files.tables.layouts import DATE_SUFFIX

_SHEETS = {
    "Schedule": "Legs or activities",
    "Stops": "A list of stops",
    "Runs": "A row for each run",
    "Requirements": "Loads",
    "Locations": "Places",
    "Arcs": "Roads",
    "Travel times": "A table of driving times",
    "Distances": "A table of distances",
    "Trailers": "Trailer types",
    "Docks": "Doors by time of day",
}
_ONLY_IN_CARRIERS_LAYOUTS = {
    "turnTime": "Turn time",
    "isDomicile": "Drivers based here",
    "loadID2": "Second load",
    "count": "Number of trailers",
    "arrive": "Arrival",
    "depart": "Departure",
}
_DECLARED = {column.name: column.title for sheet in schema.KNOWN for column in sheet.columns if column.title}
_COLUMNS = _DECLARED | _ONLY_IN_CARRIERS_LAYOUTS
_COLUMN_OF_A_STOP = re.compile(r"(stop|arrive|depart)(\d+)")


def sheet_in_words(name: str) -> str:
    return _SHEETS.get(name, name)


def column_in_words(sheet: str, name: str) -> str:
    if name.endswith(DATE_SUFFIX):
        return f"{column_in_words(sheet, name.removesuffix(DATE_SUFFIX))} (date)"
    if of_stop := _COLUMN_OF_A_STOP.fullmatch(name):
        event, number = of_stop.groups()
        return f"Stop {number}" if event == "stop" else f"Stop {number} {_COLUMNS[event].lower()}"
    if name == "code" and sheet != schema.LOCATIONS.name:
        return "Activity"
    return _COLUMNS.get(name, name[0].upper() + name[1:])
