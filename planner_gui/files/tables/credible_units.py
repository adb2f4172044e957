"""Which units of time a sheet's plain numbers could credibly be in."""

import re
from dataclasses import dataclass, field, replace
from itertools import islice
from statistics import median

from planner_gui.files.schema import ColumnKind, ColumnSchema
from planner_gui.files.tables.reader import Remarks, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import plain
from planner_gui.files.values.units import ENOUGH_FOR_HHMM, KM_PER_MILE, MOST_HOURS, QUARTER_HOUR, TIME_UNITS, is_km
from planner_gui.model.clock import DAY, HOUR, MINUTE
from planner_gui.model.network import Settings


@dataclass(frozen=True)
class UnitParams:
    """The limits within which a unit is credible. Wider ones leave more units open, and so ask more questions."""

    slowest_mph: float = 4  # as the median of all roads
    fastest_mph: float = 75  # likewise
    roads_sampled: int = 2000  # at most, for that median
    latest_time: int = 8 * DAY
    latest_time_in_days: int = 2 * DAY  # lower, or else small numbers of hours would be credible as days too
    shortest_day: int = HOUR  # if every driver's day would be shorter, our own sheet is not in hundredths
    most_hours_offered: int = 744  # a month's; if no time is above it, hours are among the answers to a question
    most_km: float = 5000  # as the median of all roads; more are metres


UNIT_PARAMS = UnitParams()
_USUAL_LENGTHS = {  # the least and the most that the median of each group can credibly be
    "turns": (MINUTE, 3 * HOUR),
    "overrideTime": (2 * MINUTE, 8 * HOUR),
    "travelTime": (3 * MINUTE, 20 * HOUR),
    "day": (3 * HOUR, DAY),
    "allowances": (MINUTE, 2 * HOUR),
    "windows": (30 * MINUTE, 14 * HOUR),
    "lengths": (5 * MINUTE, 2 * HOUR),
}
_LARGEST_TIME_ABOVE = {  # times whose numbers are all at most this are in a larger unit
    "seconds": 100 * MOST_HOURS,
    "hhmm": MOST_HOURS,
    "hundredths": MOST_HOURS,
    "minutes": MOST_HOURS,
    "hours": 1.5,
}

# The units that are tried, the likeliest first.
_USUAL_FOR_TIMES = ("hhmm", "hundredths", "minutes")
_USUAL_FOR_LENGTHS = ("minutes", "hours", "hundredths")
_ALL_FOR_TIMES = (*_USUAL_FOR_TIMES, "hours", "h.mm", "seconds", "days")
_ALL_FOR_LENGTHS = (*_USUAL_FOR_LENGTHS, "seconds", "hhmm")

_PADDED_HHMM = re.compile(r"0\d{3}")


@dataclass(slots=True)
class UnitGroup:
    """Columns of one sheet whose plain numbers share a unit of time."""

    table: SheetReader
    name: str  # as `group_of` gives it
    columns: list[ColumnSchema] = field(default_factory=list)
    numbers: list[float] = field(default_factory=list)  # without zeros, which are the same in any unit
    is_among_clock_times: bool = False

    @property
    def is_of_times(self) -> bool:
        """As against lengths of time."""
        return self.columns[0].kind is ColumnKind.TIME

    @property
    def usual_units(self) -> tuple[str, ...]:
        return _USUAL_FOR_TIMES if self.is_of_times else _USUAL_FOR_LENGTHS

    def seconds(self, unit: str) -> list[int] | None:
        """The numbers read in that unit, or None if one of them cannot be."""
        try:
            return [TIME_UNITS[unit].to_seconds(number) for number in self.numbers]
        except ValueError:
            return None


def credible_units(group: UnitGroup, settings: Settings) -> list[str]:
    """The likeliest first. Of two that read every number alike, only the first is given."""
    units = _ALL_FOR_TIMES if group.is_of_times else _ALL_FOR_LENGTHS
    by_reading: dict[tuple[int, ...], str] = {}
    for unit in units:
        if is_credible(group, unit, settings):
            by_reading.setdefault(tuple(group.seconds(unit) or ()), unit)
    return list(by_reading.values())


def is_credible(group: UnitGroup, unit: str, settings: Settings) -> bool:
    seconds = group.seconds(unit)
    if seconds is None:
        return False
    if group.is_of_times:
        latest = UNIT_PARAMS.latest_time_in_days if unit == "days" else UNIT_PARAMS.latest_time
        return max(seconds) <= latest and max(group.numbers) > _LARGEST_TIME_ABOVE.get(unit, 0)
    speed = _median_mph(group.table, unit, settings) if group.name == "travelTime" else None
    if speed is not None:
        fastest = UNIT_PARAMS.fastest_mph
        if "distanceUnit" not in settings.stated and plain(group.table.source.title("miles")) == "distance":
            fastest *= KM_PER_MILE  # the distances may be in km
        return UNIT_PARAMS.slowest_mph <= speed <= fastest
    least, most = _USUAL_LENGTHS.get(group.name, (0, DAY))
    return least <= median(seconds) <= most


def may_be_hundredths(group: UnitGroup, settings: Settings) -> bool:
    """A laxer test, for our own sheets. Only roads and the length of the day have limits that no carrier comes near."""
    if group.name == "travelTime":
        speed = _median_mph(group.table, "hundredths", settings)
        return speed is None or UNIT_PARAMS.slowest_mph <= speed <= UNIT_PARAMS.fastest_mph
    if group.name == "day":
        return max(group.seconds("hundredths") or [0]) >= UNIT_PARAMS.shortest_day
    return True


def is_surely_hhmm(group: UnitGroup) -> bool:
    """For numbers that all end below 60, as quarters of an hour in hundredths could too: 825 and 850."""
    cells = (cell for column in group.columns for cell in group.table.cells(column.name))
    is_padded = any(isinstance(cell, str) and _PADDED_HHMM.fullmatch(cell.strip()) for cell in cells)
    is_enough = is_padded or len(set(group.numbers)) >= ENOUGH_FOR_HHMM
    return is_enough and any(number % QUARTER_HOUR for number in group.numbers)


def _median_mph(table: SheetReader, unit: str, settings: Settings) -> float | None:
    """The median speed of the roads with their times in that unit, if they have distances."""
    source = table.source
    distance_column = next((column for column in table.present_columns if column.name == "miles"), None)
    if distance_column is None or "travelTime" not in source.columns:
        return None
    step = 1 + len(source.rows) // UNIT_PARAMS.roads_sampled
    sampled_rows = dict(islice(source.rows.items(), 0, None, step))
    sample = SheetReader(table.sheet, replace(source, rows=sampled_rows), Remarks())
    speeds = []
    for cell, distance in zip(sample.cells("travelTime"), sample.column(distance_column, settings), strict=True):
        number = cell_values.plain_number(cell)
        if not number or not distance:
            continue
        if seconds := TIME_UNITS[unit].to_seconds(number):
            speeds.append(distance * HOUR / seconds)
    if not speeds:
        return None
    return median(speeds) / KM_PER_MILE if is_km(settings.distance_unit) else median(speeds)
