"""Which of a sheet's columns is which of ours."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from planner_gui.files.guessing.samples import Holds, Sample
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import plain
from planner_gui.files.values.units import Quantity, unit_in_title, without_unit

OUR_NAME = 1.2  # the score of a title that is our own name for the column
CERTAIN = 0.85  # from here on, every word of the title is accounted for
_LEAST = 0.6  # a column that scores less is not taken
_LEAST_IF_SPARE = 0.72
_PER_PATTERN = 0.02  # each pattern of a role scores so much less than the one before it
_PER_STRAY_CONCEPT = 0.3
_PER_UNKNOWN_WORD = 0.07
_FOR_EMPTY_COLUMN = 0.1
_FOR_ITS_DATE = 0.015  # of two columns with the same times, the one that says the day too
_TIE = 0.01


class Role(NamedTuple):
    """What one of our columns is called, and what it holds.

    Each pattern is the concepts that a title must have, the best pattern first. One that ends in ! is believed only
    where the cells are of the first kind in `holds`: "Start" is a place over text, and a time over times.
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
_OF_PLACE = "place id name planned yard home trip load tour"
_OF_TIME = "time date planned yard place trip load tour window home"

_FROM = Role(_NAMES, "from id, from, start place, start id, start home, start!", f"{_OF_PLACE} start")
_TO = Role(_NAMES, "to id, to, end place, end id, end home, end!", f"{_OF_PLACE} end")
_DEPARTURE = Role(_TIMES, "start planned, start, from time, from!", f"{_OF_TIME} from")
_ARRIVAL = Role(_TIMES, "end planned, end, to time, to!", f"{_OF_TIME} to")
_DEPARTURE_DATE = Role(_DATES, "start, from, date, day", f"{_OF_TIME} from day duty")
_ARRIVAL_DATE = Role(_DATES, "end, to", f"{_OF_TIME} to day")
_READY = "ready, early from, early start, early, open, from start"
_DUE = "due to, due, late to, late end, late, close, to end"
_DISTANCE = Role(_NUMBERS, "distance", "drive road trip tour planned", Quantity.DISTANCE)
_LOAD = Role(_NAMES, "load id, load, trailer id, trailer", "id name trailer")
_DRIVER = {
    "ID": Role(
        _NAMES,
        "driver id, driver, duty id, duty, tour id, tour, vehicle id, vehicle, trip id, trip",
        "id name",
    ),
    "actID": Role(_NUMBERS, "sequence, trip id!", "activity place trip id"),
    "code": Role((Holds.TEXT,), "activity type, activity, trip type, type", "id name trip"),
    "loadID": _LOAD,
    "loadID2": _LOAD,
    "dom": Role(_NAMES, "home", "driver place id name"),
    "driver": Role((Holds.TEXT,), "driver name"),
    "duty": Role(_NAMES, "duty, tour", "id name"),
}
_TIMES_OF_A_STOP = {
    "arrive": _ARRIVAL,
    "depart": Role(_TIMES, f"{_DEPARTURE.patterns}, time!", _DEPARTURE.harmless),
    "arriveDate": _ARRIVAL_DATE,
    "departDate": _DEPARTURE_DATE,
}
_ROLES: dict[str, dict[str, Role]] = {
    layouts.SCHEDULE.name: {
        **_DRIVER,
        "origin": _FROM,
        "destIn": _TO,
        "start": _DEPARTURE,
        "end": _ARRIVAL,
        "startDate": _DEPARTURE_DATE,
        "endDate": _ARRIVAL_DATE,
        "miles": _DISTANCE,
        "earl": Role(_TIMES, "ready, early", f"{_OF_TIME} from ready early"),
        "larr": Role(_TIMES, "due, late", f"{_OF_TIME} to end due late"),
    },
    layouts.STOPS.name: {
        **_DRIVER,
        "place": Role(_NAMES, "place name, place!, place id, place, home, name!", "id name"),
        **_TIMES_OF_A_STOP,
    },
    layouts.RUNS.name: _DRIVER,
    layouts.REQUIREMENTS.name: {
        "loadID": Role(_NAMES, "load id, load, trip id, trip, id, trailer id, name", "id name"),
        "ptA": _FROM,
        "ptB": _TO,
        "eavl": Role(_TIMES, f"{_READY}, from time, from!, start", f"{_OF_TIME} from start ready early open"),
        "larr": Role(_TIMES, f"{_DUE}, to time, to!, end", f"{_OF_TIME} to end due late close"),
        "eavlDate": Role(_DATES, f"{_READY}, from, start, date, day", f"{_OF_TIME} from start ready early day"),
        "larrDate": Role(_DATES, f"{_DUE}, to, end", f"{_OF_TIME} to end due late day"),
        "trlrTypeID": Role(_NAMES, "trailer type, vehicle type, trailer, type", "id name"),
        "miles": _DISTANCE,
        "travelTime": Role(_AMOUNTS, "drive time, drive duration", "time duration"),
        "count": Role(_NUMBERS, "count trailer, count load, count vehicle"),
        "isOverRideTime": Role((Holds.FLAGS,), "yard", "activity"),
        "overrideTime": Role(_AMOUNTS, "yard time, yard duration", "activity"),
    },
    layouts.LOCATIONS.name: {
        "locID": Role(_NAMES, "place id, id, home id, place, home, name", "place home name"),
        "name": Role((Holds.TEXT,), "place name, name, place, home", "place home"),
        "code": Role(_NAMES, "place id, id", "home"),
        "lat": Role(_NUMBERS, "lat", "place home"),
        "lon": Role(_NUMBERS, "lon", "place home"),
        "turnTime": Role(_AMOUNTS, "turn", "time duration"),
        "washTime": Role(_AMOUNTS, "wash time, wash duration"),
        "isDomicile": Role((Holds.FLAGS,), "home", "driver place"),
        "openFrom": Role(_TIMES, "open", "time from"),
        "openTo": Role(_TIMES, "close, open to, open end", "time"),
        "maxDocks": Role(_NUMBERS, "door", "max count id door"),
    },
    layouts.ARCS.name: {
        "arcID": Role(_NAMES, "road id, road, id", "name"),
        "ptA": _FROM,
        "ptB": _TO,
        "travelTime": Role(
            _AMOUNTS, "drive time, drive, duration, trip time, time", "time duration trip vehicle duty", Quantity.TIME
        ),
        "miles": _DISTANCE,
    },
    layouts.TRAILERS.name: {
        "trlrTypeID": Role(_NAMES, "trailer type, type, trailer, id, name", "id name"),
        "doubleable": Role(_FLAGS, "double", "trailer"),
    },
    layouts.WORK_RULES.name: {
        "locID": Role(_NAMES, "place, home", "id name home"),
        "maxDr": Role(_NUMBERS, "max driver, count driver, driver", "ready"),
        "minDr": Role(_NUMBERS, "min driver"),
        "maxDay": Role(_AMOUNTS, "max day, max duty, max activity, max", "time duration distance day activity"),
        "minDay": Role(_AMOUNTS, "min day, min duty, min", "time duration"),
        "sw": Role(_AMOUNTS, "start activity"),
        "fw": Role(_AMOUNTS, "end activity"),
    },
    layouts.BREAKS.name: {
        "comboID": Role(_NAMES, "pattern, id", "id break"),
        **{
            code + suffix: Role(_AMOUNTS, f"{kind} {limit}", "start time")
            for code, kind in (("B1", "break"), ("M", "meal"))
            for suffix, limit in (("Early", "early"), ("Late", "late"), ("Dura", "duration"))
        },
    },
}
_NUMBERED_STOP = Role(_NAMES, "place, home", "id name")
# Over a carrier's other titles, these names of ours mostly mean what they mean in English.
_PLAIN_ENGLISH = frozenset(("id", "driver", "load", "code", "name", "start", "end", "sort", "land", "duty", "count"))


class Match(NamedTuple):
    sample: Sample
    score: float
    rival: Sample | None = None  # fits as well, and holds something else


def score_of(sample: Sample, role: Role) -> float:
    if sample.holds not in (*role.holds, Holds.NOTHING):
        return 0.0
    concepts = sample.meaning.concepts
    patterns = role.patterns.split(", ")
    if role.unit and unit_in_title(sample.title, role.unit):
        patterns.append("")
    best = 0.0
    for rank, pattern in enumerate(patterns):
        needed = set(pattern.rstrip("!").split())
        if needed <= concepts and (sample.holds is role.holds[0] or not pattern.endswith("!")):
            strays = concepts - needed - set(role.harmless.split())
            best = max(best, 1 - rank * _PER_PATTERN - len(strays) * _PER_STRAY_CONCEPT)
    if sample.holds is Holds.TIMES and any(map(cell_values.dates, sample.cells[:3])):
        best += _FOR_ITS_DATE
    best -= sample.meaning.unknown * _PER_UNKNOWN_WORD
    if sample.holds is Holds.NOTHING:
        best -= _FOR_EMPTY_COLUMN
    return best


def match_columns(sheet: SheetSchema, samples: Sequence[Sample], taken: Iterable[str] = ()) -> dict[str, Match]:
    """By our name. `taken` are the names that have their columns already."""
    names = [name for name in sheet.names if name not in set(taken)]
    if sheet is layouts.RUNS:
        stops = _match_stops(samples)
        used = {match.sample.title for match in stops.values()}
        rest = [sample for sample in samples if sample.title not in used]
        return _with_run_date(_match(names, _DRIVER, rest) | stops, rest)
    return _match(names, _ROLES.get(sheet.name, {}), samples)


def _match(names: Sequence[str], roles: Mapping[str, Role], samples: Sequence[Sample]) -> dict[str, Match]:
    """The best fits first; among equals, the earlier name and the earlier column."""
    by_plain = {plain(name): name for name in names}
    ours = [by_plain.get(plain(without_unit(sample.title))) for sample in samples]
    has_our_layout = sum(name is not None and plain(name) not in _PLAIN_ENGLISH for name in ours) > 1
    scores: dict[tuple[str, int], float] = {}
    for position, sample in enumerate(samples):
        for name in names:
            if name == ours[position] and (has_our_layout or plain(name) not in _PLAIN_ENGLISH):
                scores[name, position] = OUR_NAME
            elif name in roles and (score := score_of(sample, roles[name])) >= _least_for(name):
                scores[name, position] = score
    chosen: dict[str, int] = {}
    ranked = sorted(scores, key=lambda pair: (-round(scores[pair], 3), names.index(pair[0]), pair[1]))
    for name, position in [*(pair for pair in ranked if pair[0] == names[0]), *ranked]:  # the ID chooses first
        if name not in chosen and position not in chosen.values() and _suits_its_number(name, samples[position]):
            chosen[name] = position
    matches = {}
    for name, position in chosen.items():
        score = scores[name, position]
        rivals = (
            other
            for place, other in enumerate(samples)
            if place not in chosen.values()
            and scores.get((name, place), 0) > score - _TIE
            and not _tell_rows_apart_alike(other, samples[position])
        )
        matches[name] = Match(samples[position], score, next(rivals, None))
    return {name: matches[name] for name in names if name in matches}


def _least_for(name: str) -> float:
    """A column that can be done without is not taken on a title that is partly about something else."""
    return _LEAST_IF_SPARE if name in ("duty", "dom", "loadID", "loadID2", "miles", "count", "trlrTypeID") else _LEAST


def _suits_its_number(name: str, sample: Sample) -> bool:
    """A second load is "Load 2", and not the trailer that the first is on."""
    if name == "loadID2":
        return sample.meaning.number == 2 or plain(sample.title) == plain(name)
    return not (name == "loadID" and sample.meaning.number == 2)


def _tell_rows_apart_alike(one: Sample, other: Sample) -> bool:
    """As a place's code and its name do, so that either will serve."""
    if one.holds is Holds.TIMES:
        return one.cells == other.cells
    return len(set(zip(one.cells, other.cells, strict=True))) == len(set(one.cells)) == len(set(other.cells))


def _match_stops(samples: Sequence[Sample]) -> dict[str, Match]:
    """A title says the number of its stop, or else belongs to the place that was last named to its left."""
    groups: dict[int, list[Sample]] = {}
    count = 0
    for sample in samples:
        is_place = max(score_of(sample, role) for role in (_NUMBERED_STOP, _FROM, _TO)) >= CERTAIN
        is_place = is_place and "home" not in sample.meaning.concepts and not _is_about_time(sample)
        count += is_place
        groups.setdefault(count, []).append(sample)
    numbers = {sample.meaning.number for sample in samples if _is_about_time(sample) and "(" not in sample.title}
    starts = [group[0].meaning.number for number, group in groups.items() if number]
    matches = {}
    for number, group in groups.items():
        if not 1 <= number <= layouts.MOST_STOPS:
            continue
        if None not in starts and numbers - {None}:
            group = [group[0], *(each for each in samples if each.meaning.number == starts[number - 1])]
        matches[f"stop{number}"] = Match(group[0], 1.0)
        times = [sample for sample in group[1:] if _is_about_time(sample)]
        for name, match in _match(list(_TIMES_OF_A_STOP), _TIMES_OF_A_STOP, times).items():
            event = name.removesuffix(layouts.DATE_SUFFIX)
            matches[name.replace(event, f"{event}{number}")] = match
    return matches


def _is_about_time(sample: Sample) -> bool:
    says_so = bool(sample.meaning.concepts & {"time", "date", "start", "end"}) and sample.holds is not Holds.TEXT
    return says_so or sample.holds in (Holds.TIMES, Holds.DATES)


def _with_run_date(matches: dict[str, Match], samples: Sequence[Sample]) -> dict[str, Match]:
    """One date for the whole run is that of its first departure."""
    dates = _match(["depart1Date"], {"depart1Date": _DEPARTURE_DATE}, samples)
    return dates | matches
