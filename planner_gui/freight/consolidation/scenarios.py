"""What if: changes to the cells of a consolidation workbook, kept by name with their plans. The data stays as it is."""

from collections.abc import Sequence
from typing import NamedTuple

from planner_gui.files.new_workbook import OutputSheet
from planner_gui.files.tables.reader import RowValues
from planner_gui.freight.consolidation import CONSOLIDATE, sheets
from planner_gui.freight.consolidation.changes import FreightChange, records_in, with_change
from planner_gui.freight.workbook import FreightWorkbook, source_of
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.source import SourceSheet
from planner_gui.reports.tables import Shown, Table, verdict_line

_COLUMNS = (
    ("Scenario", Shown.TEXT),
    ("The present plan under it", Shown.TEXT),
    ("Its own plan", Shown.TEXT),
    ("Cost", Shown.MONEY),
    ("Difference", Shown.DEARER),
    ("Changes", Shown.TEXT),
)


class ScenarioResult(NamedTuple):
    """How the workbook's present plan fares under one scenario, and how the scenario's own plan does."""

    name: str
    changes: str  # in words; or why they are refused
    present: str | None = None  # the verdict on the present plan and its cost, in words
    planned: str | None = None  # the verdict on its own plan, in words
    cost: float | None = None  # of its own plan
    difference: float | None = None  # that cost less the present plan's without the changes
    has_errors: bool = False  # in its own plan if it has one, and else in the present plan under it


def scenarios_of(book: FreightWorkbook) -> dict[str, list[FreightChange]]:
    """Raises InputError."""
    scenarios: dict[str, list[FreightChange]] = {}
    for record in records_in(book, sheets.SCENARIOS):
        change = FreightChange(record["change"], record["item"], record["value"])
        scenarios.setdefault(record["scenario"], []).append(change)
    return scenarios


def changed(book: FreightWorkbook, changes: Sequence[FreightChange]) -> FreightWorkbook:
    """The workbook with its data changed, and its plan checked against that. Raises InputError."""
    if changes and book.spec.name != CONSOLIDATE.name:
        raise InputError([Problem("Scenarios are for drivers' schedules and for consolidation.")])
    for change in changes:
        book = with_change(book, change)
    return book


def under(book: FreightWorkbook, name: str) -> FreightWorkbook:
    """The workbook as the scenario changes it, with the scenario's own plan if it has one. Raises InputError."""
    scenarios = scenarios_of(book)
    if name not in scenarios:
        raise InputError([Problem(f'There is no scenario "{name}". There are: {", ".join(scenarios) or "none"}.')])
    sources: dict[str, SourceSheet | None] = {sheets.SCENARIOS.name: None, sheets.SCENARIO_PLANS.name: None}
    plans = records_in(book, sheets.SCENARIO_PLANS)
    if movements := [_movement_cells(record) for record in plans if record["scenario"] == name]:
        sources[sheets.MOVEMENTS.name] = source_of(OutputSheet.of(sheets.MOVEMENTS, movements))
    return changed(book.changed(sources), scenarios[name])


def with_scenario(
    book: FreightWorkbook, name: str, changes: Sequence[FreightChange], plan: FreightWorkbook | None = None
) -> FreightWorkbook:
    """It takes the place of the one of that name. With no changes, that one is removed. Raises InputError."""
    scenarios = scenarios_of(book) | {name: list(changes)}
    change_rows = [
        {"scenario": scenario, "change": change.kind, "item": change.item, "value": change.value}
        for scenario, its_changes in scenarios.items()
        for change in its_changes
    ]
    plan_rows = [
        {"scenario": record["scenario"], **_movement_cells(record)}
        for record in records_in(book, sheets.SCENARIO_PLANS)
        if record["scenario"] != name
    ]
    if plan:
        plan_rows += [{"scenario": name, **_movement_cells(record)} for record in records_in(plan, sheets.MOVEMENTS)]
    return book.with_sheets(
        [OutputSheet.of(sheets.SCENARIOS, change_rows), OutputSheet.of(sheets.SCENARIO_PLANS, plan_rows)]
    )


def _movement_cells(record: RowValues) -> dict[str, object]:
    return {column.name: record[column.name] for column in sheets.MOVEMENTS.columns}


def results_of(book: FreightWorkbook) -> list[ScenarioResult]:
    """One for each of its scenarios. Raises InputError."""
    with_a_plan = {record["scenario"] for record in records_in(book, sheets.SCENARIO_PLANS)}
    return [_result(book, name, changes, name in with_a_plan) for name, changes in scenarios_of(book).items()]


def _result(book: FreightWorkbook, name: str, changes: Sequence[FreightChange], has_own_plan: bool) -> ScenarioResult:
    try:
        present = changed(book, changes)
        own = under(book, name) if has_own_plan else None
    except InputError as refusal:
        return ScenarioResult(name, changes=str(refusal.problems[0]))
    result = ScenarioResult(
        name=name,
        changes=", ".join(map(str, changes)),
        present=f"{verdict_line(present.verdict)}; {present.result.figures['Cost']}" if present.has_plan else None,
        has_errors=(own or present).verdict.errors > 0,
    )
    if own is None:
        return result
    difference = own.result.cost - book.result.cost if book.has_plan else None
    return result._replace(planned=verdict_line(own.verdict), cost=own.result.cost, difference=difference)


def table_of(results: Sequence[ScenarioResult]) -> Table:
    rows = [[each.name, each.present, each.planned, each.cost, each.difference, each.changes] for each in results]
    return Table("What if", _COLUMNS, rows, keys=[result.name for result in results])


def scenarios_table(book: FreightWorkbook) -> Table:
    """Raises InputError."""
    return table_of(results_of(book))
