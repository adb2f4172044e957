"""The changes that a scenario can make, and the cells of the workbook that each one edits."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from planner_gui.files import schema
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables.reader import Remarks, RowValues, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import plain
from planner_gui.freight.consolidation import sheets
from planner_gui.freight.workbook import FreightWorkbook, with_cells, with_rows
from planner_gui.model.problems import InputError, Problem

CHANGES = {
    "closeHub": "Close a hub or consolidation point",
    "openHub": "Open one that is closed",
    "moreWait": "Allow more days of waiting",
    "truckRate": "Change the price of trucks",
    "ltlRate": "Change the tariff of part loads",
    "handlingPerKg": "Change the price of handling",
    "truckKg": "Change what a truck holds",
}
_FACTORIES = "factories"  # the item of a change of waiting that is for no hub
_TARIFF_PRICES = ("price", "perKg", "minCharge", "maxCharge")


class FreightChange(NamedTuple):
    """One change of a scenario, as the user wrote it."""

    kind: str  # one of CHANGES
    item: str | None = None  # a site, or a lane as from,to; None for all
    value: object = None

    def __str__(self) -> str:
        item = f":{self.item}" if self.item else ""
        value = "" if self.value is None else f"={cell_values.text(self.value)}"
        return self.kind + item + value


class _RowEdit(NamedTuple):
    """New cells for one row of a sheet."""

    sheet: str
    row: int | None  # None for a new one
    cells: dict[str, object]  # by column


def records_in(book: FreightWorkbook, sheet: SheetSchema) -> list[RowValues]:
    """Empty if the workbook lacks the sheet. Raises InputError."""
    if sheet.name not in book.sources:
        return []
    remarks = Remarks()
    records = SheetReader(sheet, book.sources[sheet.name], remarks).records(book.verdict.network.settings)
    if remarks.errors:
        raise InputError(remarks.errors)
    return records


def with_change(book: FreightWorkbook, change: FreightChange) -> FreightWorkbook:
    """Raises InputError."""
    sources = dict(book.sources)
    try:
        for edit in _edits(book, change):
            if _is_too_low(edit):
                raise ValueError("that would be too low")
            source = sources[edit.sheet]
            if edit.row is None:
                sources[edit.sheet] = with_rows(source, [edit.cells])
            else:
                sources[edit.sheet] = with_cells(source, edit.row, edit.cells)
    except ValueError as error:
        raise InputError([Problem(f"{change}: {error}.")]) from None
    return book.changed(sources)


def _is_too_low(edit: _RowEdit) -> bool:
    if edit.cells.get("setting") == "truckKg" and edit.cells["value"] == 0:
        return True
    return any(isinstance(cell, int | float) and cell < 0 for cell in edit.cells.values())


def _edits(book: FreightWorkbook, change: FreightChange) -> Iterator[_RowEdit]:
    """Raises ValueError, with the cause in words."""
    kind = next((name for name in CHANGES if plain(name) == plain(change.kind)), None)
    if kind in ("closeHub", "openHub"):
        for record in _rows_of_item(book, sheets.HUBS, ("hubID",), change.item):
            yield _RowEdit(sheets.HUBS.name, record["row"], {"closed": "Y" if kind == "closeHub" else "N"})
    elif kind == "moreWait":
        yield from _wait_edits(book, change)
    elif kind == "truckKg":
        yield _setting_edit(book, "truckKg", _new_value(change.value))
    elif kind == "truckRate":
        yield from _price_edits(book, change, sheets.TRUCK_RATES, ("from", "to"), "perTruck")
    elif kind == "handlingPerKg":
        yield from _price_edits(book, change, sheets.HUBS, ("hubID",), "handlingPerKg")
    elif kind == "ltlRate":
        yield from _tariff_edits(book, change)
    else:
        raise ValueError(f"it is none of {', '.join(CHANGES)}")


def _wait_edits(book: FreightWorkbook, change: FreightChange) -> Iterator[_RowEdit]:
    """At the factories or at one hub; with no item, everywhere."""
    days = 1 if change.value is None else cell_values.count(change.value)
    is_for_factories = plain(change.item or "") == _FACTORIES
    if is_for_factories or not change.item:
        yield _setting_edit(book, "factoryWait", lambda old: old + days)
    if is_for_factories:
        return
    hubs = _rows_of_item(book, sheets.HUBS, ("hubID",), change.item) if change.item else records_in(book, sheets.HUBS)
    for record in hubs:
        yield _RowEdit(sheets.HUBS.name, record["row"], {"maxWait": (record["maxWait"] or 0) + days})


def _price_edits(
    book: FreightWorkbook, change: FreightChange, sheet: SheetSchema, keys: Sequence[str], column: str
) -> Iterator[_RowEdit]:
    new_value = _new_value(change.value)
    for record in _rows_of_item(book, sheet, keys, change.item):
        yield _RowEdit(sheet.name, record["row"], {column: new_value(record[column] or 0)})


def _tariff_edits(book: FreightWorkbook, change: FreightChange) -> Iterator[_RowEdit]:
    new_value = _new_value(change.value, needs_percent=True)
    for record in _rows_of_item(book, sheets.LTL_RATES, ("from", "zone"), change.item):
        given = [column for column in _TARIFF_PRICES if record[column] is not None]
        yield _RowEdit(sheets.LTL_RATES.name, record["row"], {column: new_value(record[column]) for column in given})


def _setting_edit(book: FreightWorkbook, name: str, new_value: Callable[[float], float]) -> _RowEdit:
    """A setting that is not given counts as 0, and gets a new row."""
    for record in records_in(book, schema.SETTINGS):
        if plain(record["setting"] or "") == plain(name):
            old = cell_values.amount(record["value"] or 0)
            return _RowEdit(schema.SETTINGS.name, record["row"], {"setting": name, "value": new_value(old)})
    return _RowEdit(schema.SETTINGS.name, None, {"setting": name, "value": new_value(0)})


def _rows_of_item(book: FreightWorkbook, sheet: SheetSchema, keys: Sequence[str], item: str | None) -> list[RowValues]:
    """The item's parts, between commas, are the values of the columns `keys`. A part that is left out fits any."""
    parts = (item or "").split(",", len(keys) - 1)
    records = records_in(book, sheet)
    for key, part in zip(keys, parts, strict=False):
        if wanted := part.strip():
            records = [record for record in records if record[key] == wanted]
    if not records:
        raise ValueError(f"{sheet.name} has no such row")
    return records


def _new_value(value: object, needs_percent: bool = False) -> Callable[[float], float]:
    """What a value such as +10%, -5 or 300 makes of the old one."""
    text = cell_values.text(value or "").strip()
    if text.endswith("%"):
        factor = 1 + cell_values.number(text.removesuffix("%").strip().lstrip("+")) / 100
        return lambda old: old * factor
    if needs_percent:
        raise ValueError("it needs a change such as +10%")
    if value is None:
        raise ValueError("it needs a value, or a change such as +10%")
    if text.startswith(("+", "-")):
        return lambda old: old + cell_values.number(text.lstrip("+"))
    return lambda _: cell_values.amount(value)
