"""Settles the unit of each column of plain numbers before it is read, and asks where that is in doubt."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import median

from planner_gui.files.drivers.road_reader import ROAD_PARTS
from planner_gui.files.guessing.vocabulary import METRIC_DISTANCE_WORDS
from planner_gui.files.schema import ColumnKind, ColumnSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.credible_units import (
    UNIT_PARAMS,
    UnitGroup,
    credible_units,
    is_credible,
    is_surely_hhmm,
    may_be_hundredths,
)
from planner_gui.files.tables.reader import SheetReader, group_of
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import plain, words_of
from planner_gui.files.values.units import TIME_UNITS, Quantity, split_unit
from planner_gui.model.assumptions import Assumption
from planner_gui.model.clock import TimeStyle
from planner_gui.model.network import DataSheet, Settings

_METRIC_WORDS = frozenset(METRIC_DISTANCE_WORDS.split())


def with_distance_unit(settings: Settings, tables: Sequence[SheetReader]) -> Settings:
    """Without the setting, distances stay in the unit that the roads are given in."""
    if "distanceUnit" in settings.stated:
        return settings
    has_times = any(group_of(column) == "travelTime" for table in tables for column in table.present_columns)
    has_roads = any(table.sheet.name in ROAD_PARTS for table in tables)
    roads_first = sorted(tables, key=lambda table: table.sheet.name not in (DataSheet.ARCS, DataSheet.DISTANCES))
    for table in roads_first:
        if has_roads and table.sheet.name == DataSheet.REQUIREMENTS:  # the loads' own distances are then not read
            continue
        columns = [each for each in table.present_columns if group_of(each) == "miles"]
        cells = [cell for column in columns for cell in table.cells(column.name) if not cell_values.is_blank(cell)]
        if cells:
            return _with_unit_of(table, columns[0], cells, settings, has_times)
    return settings


def _with_unit_of(
    table: SheetReader, column: ColumnSchema, distances: list[object], settings: Settings, has_times: bool
) -> Settings:
    is_square_table = table.sheet.name == DataSheet.DISTANCES
    title = table.source.sheet if is_square_table else table.source.title(column.name)
    unit = table.unit_name(column) or _unit_in_cells(distances)
    if unit is None:
        if plain(title) == "miles":
            return settings
        numbers = [number for number in map(cell_values.plain_number, distances) if number]
        may_be_metres = median(numbers or [0]) >= UNIT_PARAMS.most_km
        if not _METRIC_WORDS.isdisjoint(words_of(title)) and not may_be_metres:
            unit = "km"
        # With driving times beside them, the unit bears only on the price. Without, the times are worked out from it.
        elif table.sheet.name not in layouts.SCHEDULE_NAMES and (may_be_metres or not has_times):
            cause = f'In which unit are the distances of "{title}", such as {cell_values.text(distances[0])}?'
            meanings = {"km": "kilometres", "mi": "miles", "m": "metres"}
            first_row = next(iter(table.source.rows))
            table.ask(first_row, column.name, cause, f"{table.sheet.name}.miles", meanings)
    wanted = "mi" if unit in (None, "mi") else "km"
    name = None if is_square_table else column.name
    table.remarks.assume("Distances, and the rates for them, are in", wanted, table.source, name, "distanceUnit")
    return replace(settings, distance_unit=wanted)


def _unit_in_cells(distances: list[object]) -> str | None:
    for cell in distances:
        _, unit = split_unit(cell, Quantity.DISTANCE)
        if unit:
            return unit
    return None


def settle_time_units(tables: Sequence[SheetReader], settings: Settings) -> None:
    """Records each unit with the table's source, so that it holds through later edits."""
    num_clock_columns = 0
    groups: list[UnitGroup] = []
    for table in tables:
        own_groups, clock_columns = _survey(table)
        groups += own_groups
        num_clock_columns += len(clock_columns)

    open_groups = []
    for group in groups:
        unit = group.table.unit_name(group.columns[0])
        if unit is None:
            open_groups.append(group)
        else:
            _check_given_unit(group, unit, settings)
    if "timeUnit" in settings.stated:
        return

    are_mostly_clock_times = sum(len(group.columns) for group in groups) < num_clock_columns
    in_hundredths = []
    for group in open_groups:
        if not group.table.source.counts_hundredths:
            _settle_by_values(group, settings, must_ask=num_clock_columns > 0)
        elif group.is_among_clock_times or are_mostly_clock_times or not may_be_hundredths(group, settings):
            _ask(group, settings)
        else:
            in_hundredths.append(group)
    if in_hundredths:
        _settle_hundredths(in_hundredths, groups, settings, has_clock_times=num_clock_columns > 0)


def _survey(table: SheetReader) -> tuple[list[UnitGroup], list[ColumnSchema]]:
    """The groups of the columns with plain numbers, and the columns with clock times. A column may have both."""
    groups: dict[tuple[str, str | None], UnitGroup] = {}
    clock_columns = []
    for column in table.present_columns:
        if column.kind not in (ColumnKind.TIME, ColumnKind.LENGTH):
            continue
        cells = [cell for cell in dict.fromkeys(table.cells(column.name)) if not cell_values.is_blank(cell)]
        numbers = [number for number in map(cell_values.plain_number, cells) if number]
        has_clock_times = any(map(cell_values.is_clock, cells))
        if has_clock_times:
            clock_columns.append(column)
        if numbers:
            name = group_of(column)
            group = groups.setdefault((name, table.unit_name(column)), UnitGroup(table, name))
            group.columns.append(column)
            group.numbers += numbers
            group.is_among_clock_times |= has_clock_times
    if any(column.kind is ColumnKind.TIME for column in clock_columns):
        for group in groups.values():
            group.is_among_clock_times |= group.is_of_times
    return list(groups.values()), clock_columns


def _check_given_unit(group: UnitGroup, unit: str, settings: Settings) -> None:
    """The unit is from an answer or a title. A title's unit that cannot be right is asked about."""
    table = group.table
    column = group.columns[0]
    credible = unit in TIME_UNITS and is_credible(group, unit, settings)
    if not table.answer(column) and not credible:
        _ask(group, settings)
    elif unit != "hundredths" and unit in TIME_UNITS:
        table.assume("Plain numbers are in", unit, column.name, limits_verdict=not credible)
        if not credible:
            cause = f"{table.source.title(column.name)} is read in {unit}, as you said, but that is hardly credible."
            table.notice(table.source.header_row, column.name, cause)


def _settle_by_values(group: UnitGroup, settings: Settings, must_ask: bool) -> None:
    units = credible_units(group, settings)
    if group.is_of_times and "hhmm" in units and is_surely_hhmm(group):
        units = ["hhmm"]
    if len(units) != 1 or must_ask:
        _ask(group, settings)
        return
    _keep(group, units[0])
    group.table.assume("Plain numbers are in", units[0], group.columns[0].name)


def _settle_hundredths(
    groups: list[UnitGroup], all_groups: list[UnitGroup], settings: Settings, has_clock_times: bool
) -> None:
    """For groups under our own titles, against whose usual unit nothing of their own speaks."""
    if any(_belies_hundredths(group, settings) for group in all_groups):
        _ask_for_the_rest(groups[0])
        return
    for group in groups:
        _keep(group, "hundredths")
    units = {group.table.unit_name(group.columns[0]) for group in all_groups}
    if has_clock_times or len(units) > 1:
        table = groups[0].table
        source = table.source
        assumption = Assumption("Plain numbers with no other unit are in", "hundredths of an hour", file=source.file)
        without_repeats = tuple(dict.fromkeys((*source.assumed, assumption)))
        table.source = replace(source, assumed=without_repeats)


def _belies_hundredths(group: UnitGroup, settings: Settings) -> bool:
    """Whether it should be in hundredths and cannot be, with no unit in its title to say why."""
    table = group.table
    if not table.source.counts_hundredths or may_be_hundredths(group, settings):
        return False
    return not table.title_unit(group.columns[0])


def _keep(group: UnitGroup, unit: str) -> None:
    """Records the unit as if it were the user's answer."""
    source = group.table.source
    units = {plain(column.name): unit for column in group.columns}
    group.table.source = replace(source, answers={**source.answers, **units})


def _ask(group: UnitGroup, settings: Settings) -> None:
    table = group.table
    offered = credible_units(group, settings)
    if len(offered) < 2:
        offered += group.usual_units
    if group.is_of_times and max(group.numbers) <= UNIT_PARAMS.most_hours_offered:
        offered.append("hours")
    examples = _examples(group, offered)

    name = group.columns[0].name
    if table.sheet.name == DataSheet.TRAVEL_TIMES:
        subject = f'"{table.source.sheet}"'
    elif len(group.columns) > 1:
        subject = f'"{table.source.title(name)}" and the columns like it'
    else:
        subject = f'"{table.source.title(name)}"'
    cause = f"In which unit are the plain numbers of {subject}, such as {group.numbers[0]:g}?"
    table.ask(_first_row(group), name, cause, f"{table.sheet.name}.{group.name}", examples)
    _keep(group, next(iter(examples), "minutes"))  # so that the rest can be examined


def _ask_for_the_rest(group: UnitGroup) -> None:
    """Where some plain numbers are not hundredths, the others may not be either."""
    name = group.columns[0].name
    title = group.table.source.title(name)
    examples = _examples(group, ("hundredths", "minutes", "hhmm"))
    cause = f'In which unit are the other plain numbers, such as {group.numbers[0]:g} under "{title}"?'
    group.table.ask(_first_row(group), name, cause, "timeUnit", examples)


def _examples(group: UnitGroup, units: Iterable[str]) -> dict[str, str]:
    """What the first number would mean, in each of these units that can read all the numbers."""
    in_words = TimeStyle.CLOCK.moment if group.is_of_times else TimeStyle.CLOCK.length
    examples = {}
    for unit in dict.fromkeys(units):
        if seconds := group.seconds(unit):
            examples[unit] = f"{unit}: {group.numbers[0]:g} is {in_words(seconds[0])}"
    return examples


def _first_row(group: UnitGroup) -> int:
    """The row in which the group's first number stands."""
    table = group.table
    cells = zip(table.source.rows, table.cells(group.columns[0].name), strict=True)
    return next(row for row, cell in cells if cell_values.plain_number(cell))
