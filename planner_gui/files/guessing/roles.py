"""What carriers call each of our columns, in the concepts of `vocabulary`, and what the cells under it look like."""

from typing import NamedTuple

from planner_gui.files.guessing.samples import Holds
from planner_gui.files.tables import layouts
from planner_gui.files.values.units import Quantity


class Role(NamedTuple):
    """What one of our columns is called, and what it holds.

    Each pattern is the concepts that a title must have. Commas separate the patterns, and the best comes first. One
    that ends in ! is believed only where the cells are of the first kind in `holds`: "Start" is a place over text, and
    a time over times.
    """

    holds: tuple[Holds, ...]
    patterns: str
    harmless: str = ""  # further concepts that change nothing
    unit: Quantity | None = None  # a title that is only such a unit will do: "km"


_NAMES = Holds.TEXT, Holds.NUMBERS, Holds.FLAGS
_TIMES = Holds.TIMES, Holds.NUMBERS
_AMOUNTS = Holds.NUMBERS, Holds.TIMES
_NUMBERS = (Holds.NUMBERS,)
_DATES = (Holds.DATES,)
_FLAGS = Holds.FLAGS, Holds.NUMBERS

# Concepts that are harmless in the title of a place, and of a time.
_OF_PLACE = "place id name planned yard home trip load tour"
_OF_TIME = "time date planned yard place trip load tour window home"

FROM = Role(_NAMES, "from id, from, start place, start id, start home, start!", harmless=f"{_OF_PLACE} start")
TO = Role(_NAMES, "to id, to, end place, end id, end home, end!", harmless=f"{_OF_PLACE} end")
_DEPARTURE = Role(_TIMES, "start planned, start, from time, from!", harmless=f"{_OF_TIME} from")
_ARRIVAL = Role(_TIMES, "end planned, end, to time, to!", harmless=f"{_OF_TIME} to")
DEPARTURE_DATE = Role(_DATES, "start, from, date, day", harmless=f"{_OF_TIME} from day duty")
_ARRIVAL_DATE = Role(_DATES, "end, to", harmless=f"{_OF_TIME} to day")
_READY = "ready, early from, early start, early, open, from start"
_DUE = "due to, due, late to, late end, late, close, to end"
_DISTANCE = Role(_NUMBERS, "distance", harmless="drive road trip tour planned", unit=Quantity.DISTANCE)
_LOAD = Role(_NAMES, "load id, load, trailer id, trailer", harmless="id name trailer")
OF_DRIVER = {
    "ID": Role(
        _NAMES,
        "driver id, driver, duty id, duty, tour id, tour, vehicle id, vehicle, trip id, trip",
        harmless="id name",
    ),
    "actID": Role(_NUMBERS, "sequence, trip id!", harmless="activity place trip id"),
    "code": Role((Holds.TEXT,), "activity type, activity, trip type, type", harmless="id name trip"),
    "loadID": _LOAD,
    "loadID2": _LOAD,
    "dom": Role(_NAMES, "home", harmless="driver place id name"),
    "driver": Role((Holds.TEXT,), "driver name"),
    "duty": Role(_NAMES, "duty, tour", harmless="id name"),
}
TIMES_OF_A_STOP = {
    "arrive": _ARRIVAL,
    "depart": Role(_TIMES, f"{_DEPARTURE.patterns}, time!", harmless=_DEPARTURE.harmless),
    "arriveDate": _ARRIVAL_DATE,
    "departDate": DEPARTURE_DATE,
}
BY_SHEET: dict[str, dict[str, Role]] = {  # and then by our name for the column
    layouts.SCHEDULE.name: {
        **OF_DRIVER,
        "origin": FROM,
        "destIn": TO,
        "start": _DEPARTURE,
        "end": _ARRIVAL,
        "startDate": DEPARTURE_DATE,
        "endDate": _ARRIVAL_DATE,
        "miles": _DISTANCE,
        "earl": Role(_TIMES, "ready, early", harmless=f"{_OF_TIME} from ready early"),
        "larr": Role(_TIMES, "due, late", harmless=f"{_OF_TIME} to end due late"),
    },
    layouts.STOPS.name: {
        **OF_DRIVER,
        "place": Role(_NAMES, "place name, place!, place id, place, home, name!", harmless="id name"),
        **TIMES_OF_A_STOP,
    },
    layouts.RUNS.name: OF_DRIVER,
    layouts.REQUIREMENTS.name: {
        "loadID": Role(_NAMES, "load id, load, trip id, trip, id, trailer id, name", harmless="id name"),
        "ptA": FROM,
        "ptB": TO,
        "eavl": Role(_TIMES, f"{_READY}, from time, from!, start", harmless=f"{_OF_TIME} from start ready early open"),
        "larr": Role(_TIMES, f"{_DUE}, to time, to!, end", harmless=f"{_OF_TIME} to end due late close"),
        "eavlDate": Role(
            _DATES, f"{_READY}, from, start, date, day", harmless=f"{_OF_TIME} from start ready early day"
        ),
        "larrDate": Role(_DATES, f"{_DUE}, to, end", harmless=f"{_OF_TIME} to end due late day"),
        "trlrTypeID": Role(_NAMES, "trailer type, vehicle type, trailer, type", harmless="id name"),
        "miles": _DISTANCE,
        "travelTime": Role(_AMOUNTS, "drive time, drive duration", harmless="time duration"),
        "count": Role(_NUMBERS, "count trailer, count load, count vehicle"),
        "isOverRideTime": Role((Holds.FLAGS,), "yard", harmless="activity"),
        "overrideTime": Role(_AMOUNTS, "yard time, yard duration", harmless="activity"),
    },
    layouts.LOCATIONS.name: {
        "locID": Role(_NAMES, "place id, id, home id, place, home, name", harmless="place home name"),
        "name": Role((Holds.TEXT,), "place name, name, place, home", harmless="place home"),
        "code": Role(_NAMES, "place id, id", harmless="home"),
        "lat": Role(_NUMBERS, "lat", harmless="place home"),
        "lon": Role(_NUMBERS, "lon", harmless="place home"),
        "turnTime": Role(_AMOUNTS, "turn", harmless="time duration"),
        "washTime": Role(_AMOUNTS, "wash time, wash duration"),
        "isDomicile": Role((Holds.FLAGS,), "home", harmless="driver place"),
        "openFrom": Role(_TIMES, "open", harmless="time from"),
        "openTo": Role(_TIMES, "close, open to, open end", harmless="time"),
        "maxDocks": Role(_NUMBERS, "door", harmless="max count id door"),
    },
    layouts.ARCS.name: {
        "arcID": Role(_NAMES, "road id, road, id", harmless="name"),
        "ptA": FROM,
        "ptB": TO,
        "travelTime": Role(
            _AMOUNTS,
            "drive time, drive, duration, trip time, time",
            harmless="time duration trip vehicle duty",
            unit=Quantity.TIME,
        ),
        "miles": _DISTANCE,
    },
    layouts.TRAILERS.name: {
        "trlrTypeID": Role(_NAMES, "trailer type, type, trailer, id, name", harmless="id name"),
        "doubleable": Role(_FLAGS, "double", harmless="trailer"),
    },
    layouts.WORK_RULES.name: {
        "locID": Role(_NAMES, "place, home", harmless="id name home"),
        "maxDr": Role(_NUMBERS, "max driver, count driver, driver", harmless="ready"),
        "minDr": Role(_NUMBERS, "min driver"),
        "maxDay": Role(
            _AMOUNTS, "max day, max duty, max activity, max", harmless="time duration distance day activity"
        ),
        "minDay": Role(_AMOUNTS, "min day, min duty, min", harmless="time duration"),
        "sw": Role(_AMOUNTS, "start activity"),
        "fw": Role(_AMOUNTS, "end activity"),
    },
    layouts.BREAKS.name: {
        "comboID": Role(_NAMES, "pattern, id", harmless="id break"),
        "B1Early": Role(_AMOUNTS, "break early", harmless="start time"),
        "B1Late": Role(_AMOUNTS, "break late", harmless="start time"),
        "B1Dura": Role(_AMOUNTS, "break duration", harmless="start time"),
        "MEarly": Role(_AMOUNTS, "meal early", harmless="start time"),
        "MLate": Role(_AMOUNTS, "meal late", harmless="start time"),
        "MDura": Role(_AMOUNTS, "meal duration", harmless="start time"),
    },
}
NUMBERED_STOP = Role(_NAMES, "place, home", harmless="id name")  # "Stop 1" in a row for each run
