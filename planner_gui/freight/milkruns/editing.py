"""Edits to a finished plan, as changes to its rows."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from planner_gui.files.new_workbook import NamedCells, OutputSheet
from planner_gui.files.schema import SheetSchema
from planner_gui.freight.milkruns import sheets
from planner_gui.freight.milkruns.model import MilkRunCase
from planner_gui.freight.workbook import FreightWorkbook, source_of, with_cells, with_rows
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.source import SourceSheet


class Rework(NamedTuple):
    """What fitting shipments into a plan comes to."""

    trucks: Collection[str]  # whose rows are written anew
    stops: Sequence[NamedCells]  # their new rows
    stowage: Sequence[NamedCells]
    refusals: Mapping[str, str]  # by shipment: why it found no place


class _RowChange(NamedTuple):
    """The rows that one sheet loses, by number, and those that it gains at its end."""

    removed: Collection[int]
    added: Sequence[NamedCells] = ()


def taken_off(book: FreightWorkbook, shipments: Collection[str]) -> FreightWorkbook:
    """The workbook with a plan that lacks these shipments. Raises InputError."""
    case: MilkRunCase = book.case
    for name in shipments:
        if name not in case.shipments:
            raise InputError([Problem(f"There is no shipment {name}.")])
    stop_rows = {stop.row for stop in case.all_stops() if stop.shipment.id in shipments}
    stack_rows = {stack.row for stack in case.stacks if stack.part_id.shipment in shipments}
    return _with_changed_plan(book, _RowChange(stop_rows), _RowChange(stack_rows))


def reworked(book: FreightWorkbook, rework: Rework) -> FreightWorkbook:
    """The workbook with the rework's rows in place of those that its trucks had."""
    case: MilkRunCase = book.case
    stops_by_truck = case.stops or {}
    stop_rows = {stop.row for truck in rework.trucks for stop in stops_by_truck.get(truck, ())}
    stack_rows = {stack.row for stack in case.stacks if stack.truck in rework.trucks}
    return _with_changed_plan(book, _RowChange(stop_rows, rework.stops), _RowChange(stack_rows, rework.stowage))


def _with_changed_plan(book: FreightWorkbook, stops: _RowChange, stowage: _RowChange) -> FreightWorkbook:
    case: MilkRunCase = book.case
    trucks_of_stops: dict[int, NamedCells] = {}
    for stop in case.all_stops():
        model = case.trucks[stop.truck]
        trucks_of_stops[stop.row] = {"truckID": stop.truck, "modelID": model.id, "yard": model.yard}
    trucks_of_stacks = {stack.row: {"truckID": stack.truck} for stack in case.stacks}
    return book.changed(
        {
            sheets.STOPS.name: _changed_sheet(book, sheets.STOPS, stops, trucks_of_stops),
            sheets.STOWAGE.name: _changed_sheet(book, sheets.STOWAGE, stowage, trucks_of_stacks),
        }
    )


def _changed_sheet(
    book: FreightWorkbook, schema: SheetSchema, change: _RowChange, truck_cells: Mapping[int, NamedCells]
) -> SourceSheet:
    """A row below a removed one may have left its truck blank, to mean "as above". It gets its `truck_cells`."""
    source = book.sources.get(schema.name) or source_of(OutputSheet.of(schema, []))
    for row, cells in truck_cells.items():
        if row - 1 in change.removed and row not in change.removed:
            source = with_cells(source, row, cells)
    return with_rows(source, change.added, change.removed)
