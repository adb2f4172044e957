"""Two schedules side by side: as tables, as JSON and as a file."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from planner_gui.checker.analysis.comparison import (
    ADDED,
    CHANGED,
    REMOVED,
    RETIMED,
    UNCHANGED,
    DriverPair,
    ScheduleComparison,
)
from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.files.new_workbook import OutputSheet, save_sheets
from planner_gui.files.safe_write import check_target, replacing
from planner_gui.files.schema import FORMAT_VERSION
from planner_gui.model.clock import HOUR
from planner_gui.reports.export import PageProgress, sheet_of_table
from planner_gui.reports.json_form import totals_json
from planner_gui.reports.tables import Money, Shown, Table, text_columns, trailer_name

SUFFIXES = (".xlsx", ".pdf")


class _Total(NamedTuple):
    """One figure that the two schedules are compared by."""

    title: str
    value_of: Callable[[Verdict], float | None]  # None where a schedule does not have it
    decimals: int | None = None  # None for a whole number
    is_money: bool = False

    def cell(self, value: float | None) -> float | None:
        if value is None:
            return None
        rounded = round(value, self.decimals)
        return Money(rounded) if self.is_money else rounded


def totals_table(comparison: ScheduleComparison) -> Table:
    rows = []
    for total in _totals(comparison):
        old = total.cell(total.value_of(comparison.old))
        new = total.cell(total.value_of(comparison.new))
        difference = None if old is None or new is None else total.cell(new - old)
        rows.append([total.title, old, new, difference])
    columns = [("Figure", Shown.TEXT), ("Old", Shown.FIGURE), ("New", Shown.FIGURE), ("Difference", Shown.DIFFERENCE)]
    return Table("Totals", columns, rows)


def _totals(comparison: ScheduleComparison) -> list[_Total]:
    network = comparison.new.network
    settings = network.settings
    totals = [
        _Total("Drivers", lambda side: side.total.drivers),
        _Total(f"Price ({settings.currency})", _price, decimals=2, is_money=True),
        _Total("Errors", lambda side: side.errors),
        _Total("Loads carried", _loads_carried),
        _Total(f"Distance ({settings.distance_unit})", lambda side: side.total.miles),
        _Total("Hours paid", lambda side: side.total.paid / HOUR, decimals=1),
        _Total("Hours of overtime", lambda side: side.total.overtime / HOUR, decimals=1),
        _Total("Hours waiting", lambda side: side.total.waiting / HOUR, decimals=1),
        _Total("Empty (%)", lambda side: 100 * side.total.empty_share, decimals=1),
        _Total("Doubles (%)", lambda side: 100 * side.total.doubles_share, decimals=1),
        _Total("Utilisation (%)", lambda side: 100 * side.total.utilisation, decimals=1),
        _Total("Relays", lambda side: len(side.hand_overs)),
    ]
    for home in comparison.old.by_home | comparison.new.by_home:
        totals.append(_Total(f"Drivers at {network.place_name(home)}", partial(_drivers_at, home)))
    return totals


def _price(verdict: Verdict) -> float | None:
    return verdict.total.cost if verdict.priced else None


def _loads_carried(verdict: Verdict) -> int | None:
    loads = verdict.network.loads
    return len(verdict.handled.keys() & loads.keys()) if loads else None


def _drivers_at(home: str, verdict: Verdict) -> int:
    return len(verdict.by_home.get(home, ()))


def pairs_table(comparison: ScheduleComparison) -> Table:
    """Each old day beside its new one. A row's key is its place among the pairs."""
    is_priced = comparison.old.priced and comparison.new.priced
    rows = []
    for pair in comparison.pairs:
        dearer = _cost_of(pair.new) - _cost_of(pair.old) if is_priced else None
        loads_off, loads_on = _loads_off_and_on(pair)
        home = comparison.domicile_of(pair)
        rows.append([_driver_of(pair.old), _driver_of(pair.new), home, pair.state, dearer, loads_off, loads_on])
    columns = text_columns("Old driver", "New driver", "Domicile", "Day")
    columns += [("Dearer", Shown.DEARER), ("Loads off", Shown.TEXT), ("Loads on", Shown.TEXT)]
    return Table("Drivers", columns, rows, keys=range(len(rows)))


def _driver_of(day: CheckedDay | None) -> str | None:
    return day.day.driver if day else None


def _cost_of(day: CheckedDay | None) -> float:
    return day.figures.cost if day else 0


def _loads_off_and_on(pair: DriverPair) -> tuple[str, str]:
    """In words, the loads that only the old day has, and those that only the new one has."""
    if pair.state in (UNCHANGED, RETIMED):
        return "", ""
    old_loads = _trailer_names(pair.old)
    new_loads = _trailer_names(pair.new)
    loads_off = ", ".join(load for load in old_loads if load not in new_loads)
    loads_on = ", ".join(load for load in new_loads if load not in old_loads)
    return loads_off, loads_on


def _trailer_names(day: CheckedDay | None) -> list[str]:
    """Each name once, in the order of the day."""
    if day is None:
        return []
    return list(dict.fromkeys(trailer_name(handling.first_row) or "?" for handling in day.handlings))


def moves_table(comparison: ScheduleComparison) -> Table:
    """The loads that have other drivers. A row's key is its move."""
    place_name = comparison.new.network.place_name
    old_driver_of = {pair.new.day.driver: _driver_of(pair.old) for pair in comparison.pairs if pair.new}

    def with_old_number(driver: str) -> str:
        old_driver = old_driver_of[driver]
        if old_driver == driver:
            return driver
        return f"{driver} (was {old_driver})" if old_driver else f"{driver} (added)"

    rows = []
    for move in comparison.moves:
        old_drivers = ", ".join(move.old) or "nobody"
        new_drivers = ", ".join(map(with_old_number, move.new)) or "nobody"
        rows.append([move.load, place_name(move.origin), place_name(move.destination), old_drivers, new_drivers])
    columns = text_columns("Load", "From", "To", "Old driver", "New driver")
    return Table("Loads that moved", columns, rows, keys=comparison.moves)


def comparison_json(comparison: ScheduleComparison) -> dict[str, Any]:
    old = totals_json(comparison.old)
    new = totals_json(comparison.new)
    return {
        "old": {"errors": comparison.old.errors, "totals": old},
        "new": {"errors": comparison.new.errors, "totals": new},
        "difference": {key: _difference(old[key], new[key]) for key in old},
        "days": {state: comparison.count(state) for state in (UNCHANGED, RETIMED, CHANGED, REMOVED, ADDED)},
        "drivers": [
            {"old": _driver_of(pair.old), "new": _driver_of(pair.new), "day": pair.state} for pair in comparison.pairs
        ],
        "moved": [{"load": move.load, "old": list(move.old), "new": list(move.new)} for move in comparison.moves],
    }


def _difference(old: float | None, new: float | None) -> float | None:
    if old is None or new is None:
        return None
    return round(new - old, 2)


def save_comparison(path: Path, comparison: ScheduleComparison, progress: PageProgress = lambda _: None) -> None:
    check_target(path, SUFFIXES)
    if path.suffix.lower() == ".xlsx":
        _save_workbook(path, comparison)
    else:
        _save_pdf(path, comparison, progress)


def _save_workbook(path: Path, comparison: ScheduleComparison) -> None:
    facts = [
        ("Old", comparison.old_title),
        ("New", comparison.new_title),
        ("Difference", comparison.headline),
        ("formatVersion", str(FORMAT_VERSION)),
    ]
    summary = OutputSheet("Summary", ("Item", "Result"), facts)
    tables = totals_table(comparison), pairs_table(comparison), moves_table(comparison)
    save_sheets(path, [summary, *map(sheet_of_table, tables)])


def _save_pdf(path: Path, comparison: ScheduleComparison, progress: PageProgress) -> None:
    from planner_gui.reports.pdf import comparison_pages, document  # matplotlib is slow to import

    pages = comparison_pages.pages(comparison, totals_table(comparison), moves_table(comparison))
    title = f"{comparison.old_title} against {comparison.new_title}"
    with replacing(path) as stream:
        document.save_figures(stream, "pdf", document.numbered(pages), title, progress)
