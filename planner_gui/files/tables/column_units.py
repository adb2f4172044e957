"""Settles the unit of each column of plain numbers before it is read, and asks where that is in doubt."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from statistics import median

from planner_gui.files.drivers.road_reader import ROAD_PARTS
from planner_gui.files.guessing.vocabulary import METRIC_DISTANCE_WORDS
from planner_gui.files.schema import ColumnKind, ColumnSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.reader import Remarks, SheetReader, group_of
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import plain, words_of
from planner_gui.files.values.units import ENOUGH_FOR_HHMM, KM_PER_MILE, TIME_UNITS, Quantity, is_km, split_unit
from planner_gui.model.assumptions import Assumption
from planner_gui.model.clock import DAY, HOUR, MINUTE, TimeStyle
from planner_gui.model.network import Part, Settings

_USUAL_LENGTHS = {  # the least and the most that the middle value of each group can credibly be
    "turns": (MINUTE, 3 * HOUR),
    "overrideTime": (2 * MINUTE, 8 * HOUR),
    "travelTime": (3 * MINUTE, 20 * HOUR),
    "day": (3 * HOUR, DAY),
    "allowances": (MINUTE, 2 * HOUR),
    "windows": (30 * MINUTE, 14 * HOUR),
    "lengths": (5 * MINUTE, 2 * HOUR),
}
_SLOWEST_MPH = 4
_FASTEST_MPH = 75  # as the middle value of all roads
_ROADS_SAMPLED = 2000
_LATEST_CREDIBLE = 8 * DAY
_MOST_HOURS = 48  # plain times that are all below this are not minutes or hundredths
_HOURS_OF_A_MONTH = 744
_LEADING_ZERO = re.compile(r"0\d{3}")
_MOST_KM = 5000  # as the middle value of all roads; more are metres
_LENGTH_UNITS = ("minutes", "hours", "hundredths", "seconds", "hhmm")
_TIME_UNITS = ("hhmm", "hundredths", "minutes", "hours", "h.mm", "seconds", "days")


@dataclass(slots=True)
class _Group:
    """Columns of one sheet that share a unit."""

    table: SheetReader
    name: str
    columns: list[ColumnSchema]
    numbers: list[float]  # without zeros, which are the same in any unit
    is_among_clock_times: bool

    @property
    def is_of_times(self) -> bool:
        return self.columns[0].kind is ColumnKind.TIME

    def seconds(self, unit: str) -> list[int] | None:
        try:
            return [TIME_UNITS[unit].to_seconds(number) for number in self.numbers]
        except ValueError:
            return None


def with_distance_unit(settings: Settings, tables: Sequence[SheetReader]) -> Settings:
    """Without the setting, distances stay in the unit that the roads are given in."""
    has_times = any(group_of(column) == "travelTime" for table in tables for column in table.present_columns)
    has_roads = any(table.sheet.name in ROAD_PARTS for table in tables)
    for table in sorted(tables, key=lambda table: table.sheet.name not in (Part.ARCS, Part.DISTANCES)):
        columns = [each for each in table.present_columns if group_of(each) == "miles"]
        cells = [cell for column in columns for cell in table.cells(column.name) if not cell_values.is_blank(cell)]
        if not cells or "distanceUnit" in settings.stated or (has_roads and table.sheet.name == Part.REQUIREMENTS):
            continue
        name = columns[0].name
        title = table.source.sheet if table.sheet.name == Part.DISTANCES else table.source.title(name)
        in_cells = (split_unit(cell, Quantity.DISTANCE)[1] for cell in cells)
        unit = table.unit_name(columns[0]) or next(filter(None, in_cells), None)
        if unit is None and plain(title) == "miles":
            return settings
        usual = median([number for number in map(cell_values.plain_number, cells) if number] or [0])
        if unit is None and not set(METRIC_DISTANCE_WORDS.split()).isdisjoint(words_of(title)) and usual < _MOST_KM:
            unit = "km"
        # With driving times beside them, the unit bears only on the price. Without, the times are worked out from it.
        if unit is None and table.sheet.name not in layouts.SCHEDULE_NAMES and (usual >= _MOST_KM or not has_times):
            cause = f'In which unit are the distances of "{title}", such as {cell_values.text(cells[0])}?'
            meanings = {"km": "kilometres", "mi": "miles", "m": "metres"}
            table.ask(next(iter(table.source.rows)), name, cause, f"{table.sheet.name}.miles", meanings)
        wanted = "mi" if unit in (None, "mi") else "km"
        column = None if table.sheet.name == Part.DISTANCES else name
        table.remarks.assume("Distances, and the rates for them, are in", wanted, table.source, column, "distanceUnit")
        return replace(settings, distance_unit=wanted)
    return settings


def settle_time_units(tables: Sequence[SheetReader], settings: Settings) -> None:
    """Records each unit with the table's source, so that it holds through later edits."""
    clock_columns = 0
    groups: list[_Group] = []
    for table in tables:
        count, own = _groups(table)
        clock_columns += count
        groups += own
    open_groups = [group for group in groups if not _has_unit(group, settings)]
    if "timeUnit" in settings.stated:
        return
    are_few = sum(len(group.columns) for group in groups) < clock_columns
    in_hundredths = []
    for group in open_groups:
        if not group.table.source.counts_hundredths:
            _settle_by_values(group, settings, must_ask=clock_columns > 0)
        elif group.is_among_clock_times or are_few or not _may_be_hundredths(group, settings):
            _ask(group, settings)
        else:
            in_hundredths.append(group)
    doubted = (g for g in groups if g.table.source.counts_hundredths and not _may_be_hundredths(g, settings))
    if in_hundredths and any(not _title_unit(group) for group in doubted):
        _ask_for_the_rest(in_hundredths[0])
        return
    for group in in_hundredths:
        _keep(group, "hundredths")
    units = {group.table.unit_name(group.columns[0]) for group in groups}
    if in_hundredths and (clock_columns or len(units) > 1):
        table = in_hundredths[0].table
        assumption = Assumption(
            "Plain numbers with no other unit are in", "hundredths of an hour", file=table.source.file
        )
        table.source = replace(table.source, assumed=tuple(dict.fromkeys((*table.source.assumed, assumption))))


def _groups(table: SheetReader) -> tuple[int, list[_Group]]:
    """The number of columns with clock times, and the groups of those with plain numbers."""
    groups: dict[tuple[str, str | None], _Group] = {}
    with_clock_times = []
    for column in table.present_columns:
        if column.kind not in (ColumnKind.TIME, ColumnKind.LENGTH):
            continue
        cells = [cell for cell in dict.fromkeys(table.cells(column.name)) if not cell_values.is_blank(cell)]
        numbers = [number for number in map(cell_values.plain_number, cells) if number]
        has_clock_times = any(map(cell_values.is_clock, cells))
        if has_clock_times:
            with_clock_times.append(column)
        if numbers:
            name = group_of(column)
            group = groups.setdefault((name, table.unit_name(column)), _Group(table, name, [], [], False))
            group.columns.append(column)
            group.numbers += numbers
            group.is_among_clock_times |= has_clock_times
    for group in groups.values():
        group.is_among_clock_times |= group.is_of_times and any(c.kind is ColumnKind.TIME for c in with_clock_times)
    return len(with_clock_times), list(groups.values())


def _title_unit(group: _Group) -> str | None:
    return group.table.title_unit(group.columns[0])


def _has_unit(group: _Group, settings: Settings) -> bool:
    """From an answer or a title. A title's unit that cannot be right is asked about."""
    table = group.table
    first = group.columns[0]
    unit = table.unit_name(first)
    if unit is None:
        return False
    is_credible = unit in TIME_UNITS and _is_credible(group, unit, settings)
    if not table.answer(first) and not is_credible:
        _ask(group, settings)
    elif unit != "hundredths" and unit in TIME_UNITS:
        table.assume("Plain numbers are in", unit, first.name, limits_verdict=not is_credible)
        if not is_credible:
            cause = f"{table.source.title(first.name)} is read in {unit}, as you said, but that is hardly credible."
            table.notice(table.source.header_row, first.name, cause)
    return True


def _may_be_hundredths(group: _Group, settings: Settings) -> bool:
    """Only roads and the length of the day have limits that no carrier comes near."""
    if group.name == "travelTime":
        speed = _speed(group, "hundredths", settings)
        return speed is None or _SLOWEST_MPH <= speed <= _FASTEST_MPH
    return group.name != "day" or max(group.seconds("hundredths") or [0]) >= HOUR


def _speed(group: _Group, unit: str, settings: Settings) -> float | None:
    """The middle speed of the roads in mph, if they have distances."""
    table = group.table
    distance = next((column for column in table.present_columns if column.name == "miles"), None)
    if distance is None or "travelTime" not in table.source.columns:
        return None
    sampled = dict(islice(table.source.rows.items(), 0, None, 1 + len(table.source.rows) // _ROADS_SAMPLED))
    quiet = SheetReader(table.sheet, replace(table.source, rows=sampled), Remarks())
    speeds = []
    for cell, length in zip(quiet.cells("travelTime"), quiet.column(distance, settings), strict=True):
        number = cell_values.plain_number(cell)
        if number and length and (seconds := TIME_UNITS[unit].to_seconds(number)):
            speeds.append(length * HOUR / seconds)
    return median(speeds) / (KM_PER_MILE if is_km(settings.distance_unit) else 1) if speeds else None


def _is_credible(group: _Group, unit: str, settings: Settings) -> bool:
    seconds = group.seconds(unit)
    if seconds is None:
        return False
    if group.is_of_times:
        least = {"seconds": 100 * _MOST_HOURS, "hours": 1.5}.get(unit, _MOST_HOURS if unit in _TIME_UNITS[:3] else 0)
        return max(seconds) <= (2 * DAY if unit == "days" else _LATEST_CREDIBLE) and max(group.numbers) > least
    speed = _speed(group, unit, settings) if group.name == "travelTime" else None
    if speed is not None:
        is_distance_unit_known = (
            "distanceUnit" in settings.stated or plain(group.table.source.title("miles")) != "distance"
        )
        return _SLOWEST_MPH <= speed <= _FASTEST_MPH * (1 if is_distance_unit_known else KM_PER_MILE)
    least, most = _USUAL_LENGTHS.get(group.name, (0, DAY))
    return least <= median(seconds) <= most


def _credible_units(group: _Group, settings: Settings) -> list[str]:
    """Of two that read every number alike, the first."""
    readings: dict[tuple[int, ...], str] = {}
    for unit in _TIME_UNITS if group.is_of_times else _LENGTH_UNITS:
        if _is_credible(group, unit, settings):
            readings.setdefault(tuple(group.seconds(unit) or ()), unit)
    return list(readings.values())


def _settle_by_values(group: _Group, settings: Settings, must_ask: bool) -> None:
    units = _credible_units(group, settings)
    if group.is_of_times and "hhmm" in units and _is_surely_hhmm(group):
        units = ["hhmm"]
    if len(units) != 1 or must_ask:
        _ask(group, settings)
        return
    _keep(group, units[0])
    group.table.assume("Plain numbers are in", units[0], group.columns[0].name)


def _is_surely_hhmm(group: _Group) -> bool:
    """Quarters of an hour in hundredths could end below 60 too: 825 and 850."""
    cells = (cell for column in group.columns for cell in group.table.cells(column.name))
    is_padded = any(isinstance(cell, str) and _LEADING_ZERO.fullmatch(cell.strip()) for cell in cells)
    is_enough = is_padded or len(set(group.numbers)) >= ENOUGH_FOR_HHMM
    return is_enough and any(number % 25 for number in group.numbers)


def _keep(group: _Group, unit: str) -> None:
    source = group.table.source
    group.table.source = replace(source, answers={**source.answers, **{plain(c.name): unit for c in group.columns}})


def _examples(group: _Group, units: Iterable[str]) -> Iterator[tuple[str, str]]:
    number = group.numbers[0]
    for unit in units:
        if seconds := group.seconds(unit):
            reading = TimeStyle.CLOCK.moment(seconds[0]) if group.is_of_times else TimeStyle.CLOCK.length(seconds[0])
            yield unit, f"{unit}: {number:g} is {reading}"


def _first_cell(group: _Group) -> tuple[int, str]:
    table = group.table
    name = group.columns[0].name
    cells = zip(table.source.rows, table.cells(name), strict=True)
    return next(row for row, cell in cells if cell_values.plain_number(cell)), name


def _ask(group: _Group, settings: Settings) -> None:
    table = group.table
    credible = _credible_units(group, settings)
    usual = (_TIME_UNITS if group.is_of_times else _LENGTH_UNITS)[:3]
    offered = [*credible, *(usual if len(credible) < 2 else ())]
    if group.is_of_times and max(group.numbers) <= _HOURS_OF_A_MONTH:
        offered.append("hours")
    examples = dict(_examples(group, dict.fromkeys(offered)))
    row, name = _first_cell(group)
    is_matrix = table.sheet.name == Part.TRAVEL_TIMES
    title = table.source.sheet if is_matrix else table.source.title(name)
    others = " and the columns like it" if len(group.columns) > 1 and not is_matrix else ""
    cause = f'In which unit are the plain numbers of "{title}"{others}, such as {group.numbers[0]:g}?'
    table.ask(row, name, cause, f"{table.sheet.name}.{group.name}", examples)
    _keep(group, next(iter(examples), "minutes"))  # so that the rest can be examined


def _ask_for_the_rest(group: _Group) -> None:
    """Where some plain numbers are not hundredths, the others may not be either."""
    row, name = _first_cell(group)
    source = group.table.source
    examples = dict(_examples(group, ("hundredths", "minutes", "hhmm")))
    cause = f'In which unit are the other plain numbers, such as {group.numbers[0]:g} under "{source.title(name)}"?'
    group.table.ask(row, name, cause, "timeUnit", examples)
