"""Reads and lays out the sheets Scenarios and Scenario plans."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from planner_gui.files import schema
from planner_gui.files.drivers.schedule_reader import read_schedule
from planner_gui.files.drivers.write import schedule_rows, time_cell
from planner_gui.files.new_workbook import OutputSheet, identifier
from planner_gui.files.tables.reader import Record, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import near_miss, plain
from planner_gui.model.amendment_kinds import FIELD_COLUMNS, KINDS, Measure, amended
from planner_gui.model.clock import Unit
from planner_gui.model.network import NEEDED_TO_PLAN, Network
from planner_gui.model.network_edits import CannotAmend
from planner_gui.model.scenario import Amendment, Scenario


def kind_named(written: str) -> str:
    """Raises ValueError."""
    if name := next((name for name in KINDS if plain(name) == plain(written)), None):
        return name
    meant = near_miss(written, KINDS)
    raise ValueError(
        f'"{written}" is not a change that a scenario can make; '
        + (f"is it meant to be {meant}" if meant else "the manual lists them")
    )


def value_of(change: str, cell: object, unit: Unit) -> float:
    """Raises ValueError."""
    measure = KINDS[change].measure
    if measure is Measure.SHIFT and cell_values.text(cell).startswith(("-", "+")):
        return (-1 if cell_values.text(cell)[0] == "-" else 1) * cell_values.time(cell_values.text(cell)[1:], unit)
    if measure and measure.is_time:
        return cell_values.time(cell, unit)
    if measure is Measure.PERCENT:
        if isinstance(cell, float) and 0 < abs(cell) < 1:  # Excel keeps 10% as 0.1
            raise ValueError(
                f'{cell:g} could be {cell:g}% or {100 * cell:g}%; write {100 * cell:g}, or the text "{cell:g}%"'
            )
        return cell_values.number(cell_values.text(cell).removesuffix("%"))
    return cell_values.count(cell) if measure is Measure.COUNT else cell_values.amount(cell)


def _amendment(table: SheetReader, record: Record, unit: Unit) -> Amendment | None:
    column = "change"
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
    return Amendment(change, *(record[column] for column in FIELD_COLUMNS.values()))._replace(value=value)


def read_scenarios(table: SheetReader, plans: SheetReader | None, network: Network) -> tuple[Scenario, ...]:
    """A change that the data no longer fits is only a notice, so that the schedule can still be checked."""
    by_name: dict[str, list[Record]] = defaultdict(list)
    for record in table.records(network.settings):
        by_name[record["scenario"]].append(record)
    rows: dict[str, dict[int, list[object]]] = defaultdict(dict)
    if plans:
        names = plans.column(plans.sheet.columns[0], network.settings)
        for name, (row, cells) in zip(names, plans.source.rows.items(), strict=True):
            if name not in by_name and name not in rows:
                plans.error(row, "scenario", f'There is no scenario "{name}" in {table.source.sheet}.')
            rows[name][row] = cells
    scenarios = []
    for name, records in by_name.items():
        changes = {
            r["row"]: each for r in records if r["change"] and (each := _amendment(table, r, network.settings.unit))
        }
        changed = network
        plan = None
        for row, change in changes.items() if not network.lacks(*NEEDED_TO_PLAN) else ():
            try:
                changed = amended(changed, [change])
            except CannotAmend as cause:
                table.notice(row, "change", f'The scenario "{name}" cannot be planned as it stands. {cause}.')
        if plans and name in rows:
            part = SheetReader(plans.sheet, replace(plans.source, rows=rows[name]), plans.remarks)
            plan = read_schedule(part, changed).renumbered()
        scenarios.append(Scenario(name, tuple(changes.values()), records[0]["sweep"], plan))
    return tuple(scenarios)


def scenario_pages(scenarios: Sequence[Scenario], network: Network) -> list[OutputSheet]:
    settings = network.settings

    def cells(change: Amendment) -> list[object]:
        value: object = change.value
        if change.value is not None and (measure := KINDS[change.change].measure) and measure.is_time:
            value = time_cell(
                round(change.value), settings if change.value >= 0 else replace(settings, clock_cells=False)
            )
        elif KINDS[change.change].measure is Measure.PERCENT and 0 < abs(change.value or 0) < 1:
            value = f"{change.value:g}%"
        ends = map(identifier, change[3:5])
        window = (time_cell(time, settings) for time in (change.eavl, change.larr))
        return [change.change, identifier(change.item), value, *ends, *window, identifier(change.trailer)]

    rows: list[list[object]] = []
    planned: list[list[object]] = []
    for scenario in scenarios:
        changes = [cells(change) for change in scenario.amendments] or [[None] * len(Amendment._fields)]
        rows += [[scenario.name, *change, scenario.sweep] for change in changes]
        changed = network
        with suppress(CannotAmend):
            changed = amended(network, scenario.amendments)
        for day in scenario.plan.days if scenario.plan else ():
            planned += [[scenario.name, *row, day.name] for row in schedule_rows(day, changed)]
    return [
        OutputSheet(schema.SCENARIOS.name, schema.SCENARIOS.names, rows, ruled=True),
        OutputSheet(schema.SCENARIO_PLANS.name, schema.SCENARIO_PLANS.names[:-2], planned, ruled=True),
    ]
