"""Guesses a mapping from the titles and the cells of a sheet. The user always sees the guess before it is used."""

import difflib
import re
from collections import defaultdict
from collections.abc import Mapping
from itertools import islice, pairwise

from planner_gui.files import sheets, values
from planner_gui.files.grids import Grid
from planner_gui.files.mapping import HEADER_ROWS, MAPPABLE, SheetMapping
from planner_gui.files.sheets import Sheet
from planner_gui.files.titles import plain
from planner_gui.model.clock import DAY, HOUR, Unit
from planner_gui.model.schedule import ACTIVITY_NAMES

_FROM = "from, origin, start location, from location, departure location, start place, pickup, source, orig"
_TO = "to, destination, end location, to location, arrival location, end place, delivery, dest"
_OTHER_NAMES = {
    "ID": "driver, driver id, driver no, duty, run, shift, tour, route, block, job, bus, vehicle, truck, tractor",
    "actID": "sequence, seq, step, order, line no",
    **dict.fromkeys(("origin", "ptA"), _FROM),
    **dict.fromkeys(("destIn", "ptB"), _TO),
    "start": "start time, begin, departure, departure time, depart, time from, from time, etd",
    "end": "end time, finish, finish time, arrival, arrival time, arrive, time to, to time, until, eta",
    "code": "activity, activity code, activity type, task, event, action, type, facility number",
    "loadID": "load id, load, load no, load number, shipment, order",
    "miles": "distance, km, kilometres, mileage",
    **dict.fromkeys(("earl", "eavl"), "earliest, available, ready, ready time, earliest availability, earliest pickup"),
    "larr": "latest, due, due time, deadline, latest arrival, latest delivery",
    "dom": "domicile, home, depot, base",
    "driver": "driver name, name",
    "locID": "location, location id, site, hub",
    "lat": "latitude",
    "lon": "longitude, lng",
    "arcID": "arc, lane, lane id, road, id",
    "travelTime": "drive time, driving time, duration, time",
    "trlrTypeID": "trailer, trailer type, equipment",
    "isOverRideTime": "override, yard work",
    "overrideTime": "yard time",
    "maxDay": "longest day, max shift",
    "minDay": "guarantee, min shift",
}
_ACTIVITIES = {  # the first that fits
    "SW": r"(start|begin).*(work|shift|duty)|sign.?on|clock.?in|pre.?trip|^start$",
    "FW": r"(end|finish).*(work|shift|duty)|sign.?off|clock.?out|post.?trip|^(end|finish)$",
    "TO": r"bobtail|dead.?head|tractor only|material|reposition|pull.?(in|out)|empty (run|trip)",
    "MT": r"empty",
    "WA": r"wash",
    "M": r"meal|lunch|dinner",
    "DB": r"driving break|legal (rest|break)",
    "B2": r"(second|2nd) break|break 2",
    "B1": r"break|pause",
    "OV": r"yard|shunt",
    "TA": r"turn|hook|drop|coupl|loading",
    "WD": r"wait|idle|layover|charg|fuel|dwell|stand",
    "F": r"full|loaded|trip|driv|haul|service|move|travel",
}


def titles_of(grid: Grid) -> tuple[int, list[str]]:
    """The likeliest header: the first row with the most words in it."""
    rows = {
        number: [*dict.fromkeys(c.strip() for c in cells if isinstance(c, str) and re.search(r"[^\W\d]", c))]
        for number, cells in islice(grid.rows.items(), HEADER_ROWS)
    }
    return max(rows.items(), key=lambda row: len(row[1]), default=(1, []))


def _likeness(name: str, title: str) -> float:
    if (written := plain(re.sub(r"[(\[].*", "", title))) == plain(name):
        return 1.0 if name not in ("driver", "load") else 0.85  # more often the ID than a label
    names = (name, *_OTHER_NAMES.get(name, name).split(", "))
    return max(difflib.SequenceMatcher(None, written, plain(n)).ratio() * (0.97 - i / 200) for i, n in enumerate(names))


def guess_columns(sheet: Sheet, titles: list[str]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for likeness, name, title in sorted(
        ((_likeness(n, t), n, t) for n in sheet.names for t in titles[:80]), reverse=True
    ):
        if likeness > 0.78 and name not in columns and title not in columns.values():
            columns[name] = title
    return {name: columns[name] for name in sheet.names if name in columns}


def cells_under(grid: Grid, title: str | None) -> list[object]:
    row = titles_of(grid)[0]
    for index in (index for index, cell in enumerate(grid.rows.get(row, ())) if str(cell).strip() == title):
        return [cells[index] if index < len(cells) else "" for number, cells in grid.rows.items() if number > row]
    return []


def guess_codes(grid: Grid, title: str | None) -> dict[str, str]:
    """A code that nothing fits is given as ""."""

    def ours(written: str) -> str:
        fits = (code for code, words in _ACTIVITIES.items() if re.search(words, written, re.IGNORECASE))
        return written.upper() if written.upper() in ACTIVITY_NAMES else next(fits, "")

    written = {plain(cell): str(cell).strip().removesuffix(".0") for cell in reversed(cells_under(grid, title))}
    return {code: ours(code) for code in sorted(written.values()) if code and code != title}


def _is_out_of_order(grid: Grid, columns: Mapping[str, str]) -> bool:
    """Whether some driver's rows run back in time, or leap half a night, as they do when sorted by the clock."""
    starts: dict[object, list[int]] = defaultdict(list)
    for driver, cell in zip(*(cells_under(grid, columns.get(name)) for name in ("ID", "start")), strict=False):
        try:
            starts[driver].append(values.time(cell, Unit.HUNDREDTHS))
        except ValueError:
            continue
    starts.pop("", None)
    steps = ((times, (b - a) % DAY) for times in starts.values() for a, b in pairwise(times))
    return "actID" not in columns and any(step > (times[0] - times[-1]) % DAY + HOUR for times, step in steps)


def guess(grid: Grid, sheet: Sheet | None = None) -> SheetMapping:
    """As this sheet, or else as the one that fits best."""
    titles = titles_of(grid)[1]
    guesses = {each: guess_columns(each, titles) for each in ([sheet] if sheet else MAPPABLE)}
    sheet = max(guesses, key=lambda each: (fit(SheetMapping(each, guesses[each])), len(guesses[each])))
    columns = guesses[sheet]
    if sheet is not sheets.SCHEDULE:
        return SheetMapping(sheet, columns)
    return SheetMapping(sheet, columns, guess_codes(grid, columns.get("code")), _is_out_of_order(grid, columns))


def fit(mapping: SheetMapping) -> float:
    """The share of the needed columns that it has. One alone counts for nothing."""
    found = sum(name in mapping.columns for name in mapping.sheet.required)
    return found / len(mapping.sheet.required) if found > 1 else 0.0
