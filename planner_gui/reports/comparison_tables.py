"""Two schedules side by side: as tables, as JSON and as a file."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from planner_gui.checker.analysis.comparison import ADDED, CHANGED, REMOVED, RETIMED, UNCHANGED, ScheduleComparison
from planner_gui.checker.verdict import Verdict
from planner_gui.files.new_workbook import OutputSheet, save_sheets
from planner_gui.files.safe_write import check_target, replacing
from planner_gui.files.schema import FORMAT_VERSION
from planner_gui.model.clock import HOUR
from planner_gui.reports.export import Watch, page_of
from planner_gui.reports.json_form import totals_json
from planner_gui.reports.tables import Money, Shown, Table

SUFFIXES = (".xlsx", ".pdf")


def totals_table(comparison: ScheduleComparison) -> Table:
    old = comparison.old
    new = comparison.new
    settings = new.network.settings
    figures: list[tuple[str, int, Callable[[Verdict], float | None]]] = [
        ("Drivers", 0, lambda v: v.total.drivers),
        (f"Price ({settings.currency})", 2, lambda v: v.total.cost if v.priced else None),
        ("Errors", 0, lambda v: v.errors),
        ("Loads carried", 0, lambda v: len(v.handled.keys() & v.network.loads.keys()) if v.network.loads else None),
        (f"Distance ({settings.distance_unit})", 0, lambda v: v.total.miles),
        ("Hours paid", 1, lambda v: v.total.paid / HOUR),
        ("Hours of overtime", 1, lambda v: v.total.overtime / HOUR),
        ("Hours waiting", 1, lambda v: v.total.waiting / HOUR),
        ("Empty (%)", 1, lambda v: 100 * v.total.empty_share),
        ("Doubles (%)", 1, lambda v: 100 * v.total.doubles_share),
        ("Utilisation (%)", 1, lambda v: 100 * v.total.utilisation),
        ("Relays", 0, lambda v: len(v.hand_overs)),
    ]
    for home in {**old.by_home, **new.by_home}:
        figures.append((f"Drivers at {new.network.place_name(home)}", 0, lambda v, at=home: len(v.by_home.get(at, ()))))  # type: ignore[misc]
    rows = []
    for title, digits, figure in figures:
        before, after = (
            None if (value := figure(side)) is None else round(value, digits or None) for side in (old, new)
        )
        cells = before, after, None if before is None or after is None else round(after - before, digits or None)
        rows.append([title, *(Money(cell) if digits == 2 and cell is not None else cell for cell in cells)])
    columns = [("Figure", Shown.TEXT), ("Old", Shown.FIGURE), ("New", Shown.FIGURE), ("Difference", Shown.DIFFERENCE)]
    return Table("Totals", columns, rows)


def pairs_table(comparison: ScheduleComparison) -> Table:
    """A row's key is its place among the pairs."""
    rows = []
    priced = comparison.old.priced and comparison.new.priced
    for pair in comparison.pairs:
        old = pair.old
        new = pair.new
        loads = [
            dict.fromkeys(part.load or part.first_row.label[0] or "?" for part in day.handlings) if day else {}
            for day in (old, new)
        ]
        gone, come = (
            ", ".join(load for load in one if load not in other) * (pair.state not in (UNCHANGED, RETIMED))
            for one, other in (loads, loads[::-1])
        )
        dearer = (new.figures.cost if new else 0) - (old.figures.cost if old else 0) if priced else None
        home = comparison.domicile_of(pair)
        rows.append([old and old.day.driver, new and new.day.driver, home, pair.state, dearer, gone, come])
    texts = [(title, Shown.TEXT) for title in ("Old driver", "New driver", "Domicile", "Day", "Loads off", "Loads on")]
    return Table("Drivers", [*texts[:4], ("Dearer", Shown.DEARER), *texts[4:]], rows, range(len(rows)))


def moves_table(comparison: ScheduleComparison) -> Table:
    name = comparison.new.network.place_name
    was = {p.new.day.driver: p.old and p.old.day.driver for p in comparison.pairs if p.new}

    def new_name(driver: str) -> str:
        return (
            driver if was[driver] == driver else f"{driver} (was {was[driver]})" if was[driver] else f"{driver} (added)"
        )

    rows = [
        [
            m.load,
            name(m.origin),
            name(m.destination),
            ", ".join(m.old) or "nobody",
            ", ".join(map(new_name, m.new)) or "nobody",
        ]
        for m in comparison.moves
    ]
    columns = [(title, Shown.TEXT) for title in ("Load", "From", "To", "Old driver", "New driver")]
    return Table("Loads that moved", columns, rows, comparison.moves)


def comparison_json(comparison: ScheduleComparison) -> dict[str, Any]:
    old = totals_json(comparison.old)
    new = totals_json(comparison.new)
    return {
        "old": {"errors": comparison.old.errors, "totals": old},
        "new": {"errors": comparison.new.errors, "totals": new},
        "difference": {key: None if None in (old[key], new[key]) else round(new[key] - old[key], 2) for key in old},
        "days": {state: comparison.count(state) for state in (UNCHANGED, RETIMED, CHANGED, REMOVED, ADDED)},
        "drivers": [
            {"old": p.old and p.old.day.driver, "new": p.new and p.new.day.driver, "day": p.state}
            for p in comparison.pairs
        ],
        "moved": [{"load": move.load, "old": list(move.old), "new": list(move.new)} for move in comparison.moves],
    }


def save_comparison(path: Path, comparison: ScheduleComparison, progress: Watch = lambda _: None) -> None:
    check_target(path, SUFFIXES)
    tables = [make(comparison) for make in (totals_table, pairs_table, moves_table)]
    if path.suffix.lower() == ".xlsx":
        facts = {"Old": comparison.old_title, "New": comparison.new_title, "Difference": comparison.headline}
        summary = OutputSheet("Summary", ("Item", "Result"), [*facts.items(), ("formatVersion", str(FORMAT_VERSION))])
        save_sheets(path, [summary, *map(page_of, tables)])
        return
    from planner_gui.reports.pdf import (
        comparison_pages,  # matplotlib is slow to import
        document,  # matplotlib is slow to import
    )

    with replacing(path) as stream:
        pages = document.numbered(comparison_pages.pages(comparison, tables))
        document.save_figures(stream, "pdf", pages, f"{comparison.old_title} against {comparison.new_title}", progress)
