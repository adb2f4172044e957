"""Edits to a finished plan, as changes to its rows."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from planner_gui.files.new_workbook import OutputSheet
from planner_gui.freight.milkruns import sheets
from planner_gui.freight.workbook import FreightWorkbook, source_of, with_cells, with_rows
from planner_gui.model.problems import InputError, Problem


class Rework(NamedTuple):
    """The trucks whose rows are written anew, with those rows; and why a shipment found no place."""

    trucks: Collection[str]
    stops: Sequence[Sequence[object]]
    stowage: Sequence[Sequence[object]]
    refusals: Mapping[str, str]


def _rewritten(
    book: FreightWorkbook, gone: Sequence[Collection[int]], new: Sequence[Sequence[Sequence[object]]]
) -> FreightWorkbook:
    case = book.case
    sources = {}
    stops = [stop for own in (case.stops or {}).values() for stop in own]
    names = (
        {
            s.row: {"truckID": s.truck, "modelID": case.trucks[s.truck].id, "yard": case.trucks[s.truck].yard}
            for s in stops
        },
        {column.row: {"truckID": column.truck} for column in case.columns},
    )
    for sheet, named, rows, added in zip(sheets.PLAN, names, gone, new, strict=True):
        source = book.sources.get(sheet.name) or source_of(OutputSheet(sheet.name, sheet.names, []))
        for row in (row for row in named if row - 1 in rows and row not in rows):  # it may have said "as above"
            source = with_cells(source, row, named[row])  # type: ignore[arg-type]
        sources[sheet.name] = with_rows(source, [dict(zip(sheet.names, row, strict=True)) for row in added], rows)
    return book.changed(sources)


def taken_off(book: FreightWorkbook, shipments: Collection[str]) -> FreightWorkbook:
    """Raises InputError."""
    case = book.case
    for name in (name for name in shipments if name not in case.shipments):
        raise InputError([Problem(f"There is no shipment {name}.")])
    stops = {stop.row for own in (case.stops or {}).values() for stop in own if stop.shipment.id in shipments}
    return _rewritten(book, (stops, {column.row for column in case.columns if column.piece[0] in shipments}), ((), ()))


def reworked(book: FreightWorkbook, rework: Rework) -> FreightWorkbook:
    case = book.case
    stops = {stop.row for truck in rework.trucks for stop in (case.stops or {}).get(truck, ())}
    return _rewritten(book, (stops, {c.row for c in case.columns if c.truck in rework.trucks}), rework[1:3])
