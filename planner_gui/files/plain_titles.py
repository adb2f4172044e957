"""Our sheets and columns in plain words, for the window."""

import re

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
_COLUMNS = {
    "locID": "Place",
    "toIn": "Tractor in",
    "toOut": "Tractor out",
    "sIn": "Single in",
    "sOut": "Single out",
    "dIn": "Double in",
    "dOut": "Double out",
    "turnTime": "Turn time",
    "doWash": "Washes",
    "washTime": "Wash time",
    "lat": "Latitude",
    "lon": "Longitude",
    "isDomicile": "Drivers based here",
    "noRelay": "No relays",
    "openFrom": "Opens",
    "openTo": "Closes",
    "maxDocks": "Doors",
    "noDoubles": "No doubles",
    "noTrlrTypes": "Barred trailers",
    "arcID": "Road",
    "ptA": "From",
    "ptB": "To",
    "travelTime": "Driving time",
    "miles": "Distance",
    "noTractorOnly": "No bare tractor",
    "doubleTime": "Time for a double",
    "trlrTypeID": "Trailer type",
    "doubleable": "Can be doubled",
    "loadID": "Load",
    "loadID2": "Second load",
    "eavl": "Available from",
    "earl": "Available from",
    "larr": "Due by",
    "count": "Number of trailers",
    "isOverRideTime": "Yard work",
    "overrideTime": "Yard time",
    "domID": "Domicile",
    "minDr": "Fewest drivers",
    "maxDr": "Most drivers",
    "maxDay": "Longest day",
    "minDay": "Guaranteed time",
    "sw": "Start of work",
    "fw": "Finish of work",
    "unpaidBr": "Unpaid breaks",
    "paidBr": "Paid breaks",
    "workFrom": "Earliest start",
    "workTo": "Latest finish",
    "comboID": "Pattern",
    "dockFrom": "From",
    "dockTo": "Until",
    "ID": "Driver",
    "actID": "Order",
    "origin": "From",
    "destIn": "To",
    "start": "Starts",
    "end": "Ends",
    "arrive": "Arrival",
    "depart": "Departure",
    "land": "Single, double or road",
    "dom": "Domicile",
    "swTi": "Day starts",
    "driver": "Driver's name",
    "load": "Trailer label",
    **{
        code + suffix: f"{name}, {what}"
        for code, name in (("B1", "First break"), ("M", "Meal"), ("B2", "Second break"))
        for suffix, what in (("Early", "earliest"), ("Late", "latest"), ("Dura", "length"))
    },
}


def sheet_in_words(name: str) -> str:
    return _SHEETS.get(name, name)


def column_in_words(sheet: str, name: str) -> str:
    if name.endswith(DATE_SUFFIX):
        return f"{column_in_words(sheet, name.removesuffix(DATE_SUFFIX))} (date)"
    if of_stop := re.fullmatch(r"(stop|arrive|depart)(\d+)", name):
        return f"Stop {of_stop[2]}" + ("" if of_stop[1] == "stop" else f" {_COLUMNS[of_stop[1]].lower()}")
    if name == "code" and sheet != "Locations":
        return "Activity"
    return _COLUMNS.get(name, name[0].upper() + name[1:])
