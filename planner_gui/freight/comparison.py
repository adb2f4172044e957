"""Two freight plans side by side."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from planner_gui.files.new_workbook import OutputSheet, save_sheets
from planner_gui.files.safe_write import replacing
from planner_gui.files.schema import FORMAT_VERSION
from planner_gui.freight.export import totals_json
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.wording import natural_order
from planner_gui.reports.export import PageProgress, sheet_of_table
from planner_gui.reports.tables import Money, Shown, Table

_DIFFERENCE_DIGITS = 4  # enough for a share, and few enough to hide the error of a subtraction


@dataclass(frozen=True, eq=False)
class FreightComparison:
    """The `PlanComparison` of two plans of one freight planner."""

    old: FreightWorkbook
    new: FreightWorkbook
    old_title: str
    new_title: str

    @cached_property
    def totals(self) -> Table:
        old = {"errors": self.old.verdict.errors, **totals_json(self.old)}
        new = {"errors": self.new.verdict.errors, **totals_json(self.new)}
        columns = [
            ("Figure", Shown.TEXT),
            ("Old", Shown.FIGURE),
            ("New", Shown.FIGURE),
            ("Difference", Shown.DIFFERENCE),
        ]
        return Table("Totals", columns, [_totals_row(key, old[key], new[key]) for key in new])

    @cached_property
    def moves(self) -> Table:
        old = self.old.result.ways
        new = self.new.result.ways
        rows = [
            [name, old.get(name, "not planned"), new.get(name, "not planned")]
            for name in sorted({*old, *new}, key=natural_order)
            if old.get(name) != new.get(name)
        ]
        return Table("What moved", [(title, Shown.TEXT) for title in ("Freight", "Old", "New")], rows)

    @property
    def headline(self) -> str:
        money = self.new.verdict.network.settings.money(self.new.result.cost - self.old.result.cost, signed=True)
        moved = f"Freight that goes another way: {len(self.moves.rows):,}."
        return f"{self.new_title} against {self.old_title}: {money}. {moved}"

    def to_json(self) -> dict[str, Any]:
        _errors, *totals = self.totals.rows
        differences = [difference for *_, difference in totals]
        return {
            "kind": self.new.spec.name,
            "old": {"errors": self.old.verdict.errors, "totals": totals_json(self.old)},
            "new": {"errors": self.new.verdict.errors, "totals": totals_json(self.new)},
            "difference": dict(zip(totals_json(self.new), differences, strict=True)),
            "moved": [{"load": name, "old": old, "new": new} for name, old, new in self.moves.rows],
        }

    def write(self, path: Path, progress: PageProgress) -> None:
        if path.suffix.lower() == ".xlsx":
            facts = [("Difference", self.headline), ("formatVersion", FORMAT_VERSION)]
            summary = OutputSheet("Summary", ("Item", "Result"), facts)
            save_sheets(path, [summary, sheet_of_table(self.totals), sheet_of_table(self.moves)])
            return
        from planner_gui.reports.pdf import document  # matplotlib is slow to import

        with replacing(path) as stream:
            document.save_figures(stream, "pdf", document.numbered(self._pages()), self.headline, progress)

    def _pages(self) -> Iterator[Any]:
        from planner_gui.reports.pdf.table_pages import table_pages

        for table in (self.totals, self.moves):
            yield from table_pages(table, table.name, self.headline)


def _totals_row(key: str, old: float | None, new: float | None) -> list[object]:
    """`key` is that of the figure in the JSON."""
    title = key.replace("_", " ").capitalize().replace("Co2 kg", "CO2 (kg)")
    difference = None if old is None or new is None else round(new - old, _DIFFERENCE_DIGITS)
    cells = [old, new, difference]
    if "cost" in key or key == "saving":
        cells = [None if cell is None else Money(cell) for cell in cells]
    return [title, *cells]
