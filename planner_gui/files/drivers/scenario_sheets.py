"""Reads and lays out the sheets Scenarios and Scenario plans."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from planner_gui.files import schema
from planner_gui.files.drivers.data_rows import time_cell
from planner_gui.files.drivers.schedule_reader import read_schedule
from planner_gui.files.drivers.schedule_rows import SCHEDULE_COLUMNS, schedule_rows
from planner_gui.files.new_workbook import NamedCells, OutputSheet, identifier
from planner_gui.files.tables.reader import RowValues, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import near_miss, plain
from planner_gui.model.amendment_kinds import FIELD_COLUMNS, KINDS, Measure, amended
from planner_gui.model.clock import Unit
from planner_gui.model.network import NEEDED_TO_PLAN, Network, Settings
from planner_gui.model.network_edits import CannotAmend
from planner_gui.model.scenario import Amendment, Scenario

_PLAN_COLUMNS = ("scenario", *SCHEDULE_COLUMNS, "driver")


def kind_named(written: str) -> str:
    """Our spelling of the name of a change. Raises ValueError."""
    for name in KINDS:
        if plain(name) == plain(written):
            return name
    meant = near_miss(written, KINDS)
    hint = f"is it meant to be {meant}" if meant else "the manual lists them"
    raise ValueError(f'"{written}" is not a change that a scenario can make; {hint}')


def value_of(change: str, cell: object, unit: Unit) -> float:
    """The cell's value, in the measure that this kind of change takes. Raises ValueError."""
    measure = KINDS[change].measure
    if measure is Measure.SHIFT and cell_values.text(cell).startswith(("-", "+")):
        signed = cell_values.text(cell)
        seconds = cell_values.time(signed[1:], unit)
        return -seconds if signed.startswith("-") else seconds
    if measure and measure.is_time:
        return cell_values.time(cell, unit)
    if measure is Measure.PERCENT:
        return _percentage(cell)
    return cell_values.count(cell) if measure is Measure.COUNT else cell_values.amount(cell)


def _percentage(cell: object) -> float:
    if isinstance(cell, float) and 0 < abs(cell) < 1:  # Excel keeps 10% as 0.1
        raise ValueError(
            f'{cell:g} could be {cell:g}% or {100 * cell:g}%; write {100 * cell:g}, or the text "{cell:g}%"'
        )
    return cell_values.number(cell_values.text(cell).removesuffix("%"))


def read_scenarios(table: SheetReader, plans: SheetReader | None, network: Network) -> tuple[Scenario, ...]:
    by_name: dict[str, list[RowValues]] = defaultdict(list)
    for record in table.records(network.settings):
        by_name[record["scenario"]].append(record)
    plan_tables = _plan_tables(plans, by_name, table.source.sheet, network.settings) if plans else {}
    scenarios = []
    for name, records in by_name.items():
        amendments = _amendments(table, records, network.settings.unit)
        changed = _amended_where_possible(table, name, amendments, network)
        plan = read_schedule(plan_tables[name], changed).renumbered() if name in plan_tables else None
        scenarios.append(Scenario(name, tuple(amendments.values()), sweep=records[0]["sweep"], plan=plan))
    return tuple(scenarios)


def _plan_tables(
    plans: SheetReader, scenarios: Container[str], listed_in: str, settings: Settings
) -> dict[str, SheetReader]:
    """The rows of Scenario plans, as a table for each scenario."""
    names = plans.column(plans.sheet.columns[0], settings)
    rows_of: dict[str, dict[int, list[object]]] = defaultdict(dict)
    for name, (row, cells) in zip(names, plans.source.rows.items(), strict=True):
        if name not in scenarios and name not in rows_of:
            plans.error(row, "scenario", f'There is no scenario "{name}" in {listed_in}.')
        rows_of[name][row] = cells
    return {
        name: SheetReader(plans.sheet, replace(plans.source, rows=rows), plans.remarks)
        for name, rows in rows_of.items()
    }


def _amendments(table: SheetReader, records: Sequence[RowValues], unit: Unit) -> dict[int, Amendment]:
    """By row, without those that were reported."""
    amendments = {}
    for record in records:
        if record["change"] and (amendment := _amendment(table, record, unit)):
            amendments[record["row"]] = amendment
    return amendments


def _amendment(table: SheetReader, record: RowValues, unit: Unit) -> Amendment | None:
    column = "change"  # the one that is being read, and that an error names
    try:
        change = kind_named(record["change"])
        for field, column in FIELD_COLUMNS.items():
            if record[column] is not None and not KINDS[change].reads(field):
                raise ValueError(f"{change} takes no {column}")
        column = "value"
        value = None if record["value"] is None else value_of(change, record["value"], unit)
    except ValueError as error:
        table.error(record["row"], column, f"{column}: {error}.")
        return None
    return Amendment(
        change=change,
        item=record["item"],
        value=value,
        origin=record["ptA"],
        destination=record["ptB"],
        eavl=record["eavl"],
        larr=record["larr"],
        trailer=record["trlrTypeID"],
    )


def _amended_where_possible(
    table: SheetReader, scenario: str, amendments: dict[int, Amendment], network: Network
) -> Network:
    """A change that the data no longer fits is only a notice, so that the schedule can still be checked."""
    if network.lacks(*NEEDED_TO_PLAN):
        return network
    for row, amendment in amendments.items():
        try:
            network = amended(network, [amendment])
        except CannotAmend as cause:
            table.notice(row, "change", f'The scenario "{scenario}" cannot be planned as it stands. {cause}.')
    return network


def sheets_of_scenarios(scenarios: Sequence[Scenario], network: Network) -> list[OutputSheet]:
    changes = (row for scenario in scenarios for row in _change_rows(scenario, network.settings))
    plans = (row for scenario in scenarios for row in _plan_rows(scenario, network))
    return [
        OutputSheet.of(schema.SCENARIOS, changes, ruled=True),
        OutputSheet.of(schema.SCENARIO_PLANS, plans, columns=_PLAN_COLUMNS, ruled=True),
    ]


def _change_rows(scenario: Scenario, settings: Settings) -> Iterator[NamedCells]:
    if not scenario.amendments:
        yield {"scenario": scenario.name, "sweep": scenario.sweep}
    for amendment in scenario.amendments:
        yield {
            "scenario": scenario.name,
            "change": amendment.change,
            "item": identifier(amendment.item),
            "value": _value_cell(amendment, settings),
            "ptA": identifier(amendment.origin),
            "ptB": identifier(amendment.destination),
            "eavl": time_cell(amendment.eavl, settings),
            "larr": time_cell(amendment.larr, settings),
            "trlrTypeID": identifier(amendment.trailer),
            "sweep": scenario.sweep,
        }


def _value_cell(amendment: Amendment, settings: Settings) -> object:
    value = amendment.value
    measure = KINDS[amendment.change].measure
    if value is None:
        return None
    if measure and measure.is_time:
        if value < 0:  # Excel cannot show a negative clock time
            settings = replace(settings, clock_cells=False)
        return time_cell(round(value), settings)
    if measure is Measure.PERCENT and 0 < abs(value) < 1:  # as a number, it would be in doubt when read back
        return f"{value:g}%"
    return value


def _plan_rows(scenario: Scenario, network: Network) -> Iterator[NamedCells]:
    if scenario.plan is None:
        return
    with suppress(CannotAmend):
        network = amended(network, scenario.amendments)
    for day in scenario.plan.days:
        for cells in schedule_rows(day, network):
            yield {"scenario": scenario.name, **cells, "driver": day.name}
