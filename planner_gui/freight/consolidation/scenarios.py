"""What if: changes to the cells of a consolidation workbook, kept by name with their plans. The data stays as it is."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from planner_gui.files.new_workbook import OutputSheet
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables.reader import Record, Remarks, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import plain
from planner_gui.freight.consolidation import sheets
from planner_gui.freight.workbook import FreightWorkbook, source_of, with_cells, with_rows
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.source import SourceSheet
from planner_gui.reports.tables import Shown, Table, verdict_line

CHANGES = {
    "closeHub": "Close a hub or consolidation point",
    "openHub": "Open one that is closed",
    "moreWait": "Allow more days of waiting",
    "truckRate": "Change the price of trucks",
    "ltlRate": "Change the tariff of part loads",
    "handlingPerKg": "Change the price of handling",
    "truckKg": "Change what a truck holds",
}


class Change(NamedTuple):
    kind: str
    item: str | None = None
    value: object = None

    def __str__(self) -> str:
        value = "" if self.value is None else f"={cell_values.text(self.value)}"
        return self.kind + (f":{self.item}" if self.item else "") + value


def _records(book: FreightWorkbook, sheet: SheetSchema) -> list[Record]:
    if sheet.name not in book.sources:
        return []
    records = SheetReader(sheet, book.sources[sheet.name], remarks := Remarks()).records(book.verdict.network.settings)
    if remarks.errors:
        raise InputError(remarks.errors)
    return records


def scenarios_of(book: FreightWorkbook) -> dict[str, list[Change]]:
    """Raises InputError."""
    found: dict[str, list[Change]] = {}
    for r in _records(book, sheets.SCENARIOS):
        found.setdefault(r["scenario"], []).append(Change(r["change"], r["item"], r["value"]))
    return found


def _new_value(value: object, needs_share: bool = False) -> Callable[[float], float]:
    if (text := cell_values.text(value or "").strip()).endswith("%"):
        factor = 1 + cell_values.number(text[:-1].strip().lstrip("+")) / 100
        return lambda old: old * factor
    if value is None or needs_share:
        raise ValueError(f"it needs {'a' if needs_share else 'a value, or a'} change such as +10%")
    if text.startswith(("+", "-")):
        return lambda old: old + cell_values.number(text.lstrip("+"))
    return lambda _: cell_values.amount(value)


def _edits(book: FreightWorkbook, change: Change) -> Iterator[tuple[str, int, dict[str, object]]]:
    """Each sheet and row that it changes, with the new cells; row 0 is a new one."""

    def rows(sheet: SheetSchema, *keys: str) -> list[Record]:
        wanted = [part.strip() for part in (change.item or "").split(",", len(keys) - 1)]
        found = [
            r for r in _records(book, sheet) if all(w in ("", r[key]) for w, key in zip(wanted, keys, strict=False))
        ]
        if not found and (change.item or kind != "moreWait"):
            raise ValueError(f"{sheet.name} has no such row")
        return found

    def setting(name: str, new: Callable[[float], float]) -> tuple[str, int, dict[str, object]]:
        old = [r for r in _records(book, sheets.DATA[-1]) if plain(r["setting"] or "") == plain(name)]
        value = new(cell_values.amount(old[0]["value"] or 0) if old else 0)
        return "Settings", old[0]["row"] if old else 0, {"setting": name, "value": value}

    kind = next((name for name in CHANGES if plain(name) == plain(change.kind)), None)
    if kind in ("closeHub", "openHub"):
        for r in rows(sheets.HUBS, "hubID"):
            yield "Hubs", r["row"], {"closed": "Y" if kind == "closeHub" else "N"}
    elif kind == "moreWait":
        days = 1 if change.value is None else cell_values.count(change.value)
        if plain(change.item or "factories") == "factories":
            yield setting("factoryWait", lambda old: old + days)
        for r in rows(sheets.HUBS, "hubID") if plain(change.item or "") != "factories" else ():
            yield "Hubs", r["row"], {"maxWait": (r["maxWait"] or 0) + days}
    elif kind == "truckKg":
        yield setting("truckKg", _new_value(change.value))
    elif kind:
        sheet, keys, columns = {
            "truckRate": (sheets.TRUCK_RATES, ("from", "to"), ("perTruck",)),
            "ltlRate": (sheets.LTL_RATES, ("from", "zone"), ("price", "perKg", "minCharge", "maxCharge")),
            "handlingPerKg": (sheets.HUBS, ("hubID",), ("handlingPerKg",)),
        }[kind]
        new = _new_value(change.value, kind == "ltlRate")
        for r in rows(sheet, *keys):
            yield sheet.name, r["row"], {c: new(r[c] or 0) for c in columns if r[c] is not None or len(columns) == 1}
    else:
        raise ValueError(f"it is none of {', '.join(CHANGES)}")


def changed(book: FreightWorkbook, changes: Sequence[Change]) -> FreightWorkbook:
    """Its plan is checked against the changed data. Raises InputError."""
    if changes and book.trade.name != "consolidate":
        raise InputError([Problem("Scenarios are for drivers' schedules and for consolidation.")])
    for change in changes:
        sources = dict(book.sources)
        try:
            for name, row, cells in _edits(book, change):
                numbers = [cell for cell in cells.values() if isinstance(cell, int | float)]
                if min(numbers, default=1) < 0 or (cells.get("setting") == "truckKg" and not numbers[0]):
                    raise ValueError("that would be too low")
                sources[name] = with_cells(sources[name], row, cells) if row else with_rows(sources[name], [cells])
        except ValueError as error:
            raise InputError([Problem(f"{change}: {error}.")]) from None
        book = book.changed(sources)
    return book


def _plan_rows(book: FreightWorkbook) -> list[list[object]]:
    return [[r[name] for name in sheets.SCENARIO_PLANS.names] for r in _records(book, sheets.SCENARIO_PLANS)]


def under(book: FreightWorkbook, name: str) -> FreightWorkbook:
    """With the scenario's own plan, if it has one. Raises InputError."""
    if name not in (known := scenarios_of(book)):
        raise InputError([Problem(f'There is no scenario "{name}". There are: {", ".join(known) or "none"}.')])
    plan: dict[str, SourceSheet | None] = {sheets.SCENARIOS.name: None, sheets.SCENARIO_PLANS.name: None}
    if rows := [row[1:] for row in _plan_rows(book) if row[0] == name]:
        plan["Movements"] = source_of(OutputSheet("Movements", sheets.MOVEMENTS.names, rows))
    return changed(book.changed(plan), known[name])


def with_scenario(
    book: FreightWorkbook, name: str, changes: Sequence[Change], plan: FreightWorkbook | None = None
) -> FreightWorkbook:
    """In place of the one of that name. With no changes, that one is removed. Raises InputError."""
    listing = [[each, *change] for each, own in (scenarios_of(book) | {name: list(changes)}).items() for change in own]
    plans = [row for row in _plan_rows(book) if row[0] != name]
    plans += (
        [name, *(r[c] for c in sheets.MOVEMENTS.names)] for r in (_records(plan, sheets.MOVEMENTS) if plan else ())
    )
    pages = (
        OutputSheet("Scenarios", sheets.SCENARIOS.names, listing),
        OutputSheet("Scenario plans", sheets.SCENARIO_PLANS.names, plans),
    )
    return book.with_pages(pages)


def scenarios_table(book: FreightWorkbook) -> Table:
    """Raises InputError."""
    rows = list[list[object]]()
    planned = {row[0] for row in _plan_rows(book)}
    for name, changes in scenarios_of(book).items():
        try:
            now, then = changed(book, changes), under(book, name) if name in planned else None
        except InputError as refusal:
            rows.append([name, None, None, None, None, str(refusal.problems[0])])
            continue
        cost, more = (
            (then.result.cost, then.result.cost - book.result.cost if book.has_plan else None) if then else (None, None)
        )
        today = f"{verdict_line(now.verdict)}; {now.result.figures['Cost']}" if now.has_plan else None
        rows.append([name, today, then and verdict_line(then.verdict), cost, more, ", ".join(map(str, changes))])
    columns = [("Scenario", Shown.TEXT), ("The present plan under it", Shown.TEXT), ("Its own plan", Shown.TEXT)]
    columns += [("Cost", Shown.MONEY), ("Difference", Shown.DEARER), ("Changes", Shown.TEXT)]
    return Table("What if", columns, rows, [row[0] for row in rows])
