"""Two freight plans side by side."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from planner_gui.files.new_workbook import OutputSheet, save_sheets
from planner_gui.files.safe_write import replacing
from planner_gui.files.schema import FORMAT_VERSION
from planner_gui.freight.export import book_json
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.wording import natural_order
from planner_gui.reports.export import Watch, page_of
from planner_gui.reports.tables import Money, Shown, Table


@dataclass(frozen=True, eq=False)
class FreightComparison:
    old: FreightWorkbook
    new: FreightWorkbook
    old_title: str
    new_title: str

    @classmethod
    def of(cls, old: FreightWorkbook | None, new: FreightWorkbook | None, *titles: str) -> "FreightComparison":
        """Raises InputError."""
        if not (old and new and old.trade is new.trade and old.has_plan and new.has_plan):
            raise InputError([Problem("Only two plans of the same planner can be compared.")])
        return cls(old, new, *titles)

    @cached_property
    def totals(self) -> Table:
        def line(key: str, before: Any, after: Any) -> list[object]:
            cells = (before, after, None if None in (before, after) else round(after - before, 4))
            is_money = "cost" in key or key == "saving"
            title = key.replace("_", " ").capitalize().replace("Co2 kg", "CO2 (kg)")
            return [title, *(Money(cell) if is_money and cell is not None else cell for cell in cells)]

        old, new = ({"errors": book.verdict.errors, **book_json(book)["totals"]} for book in (self.old, self.new))
        columns = [
            ("Figure", Shown.TEXT),
            ("Old", Shown.FIGURE),
            ("New", Shown.FIGURE),
            ("Difference", Shown.DIFFERENCE),
        ]
        return Table("Totals", columns, [line(key, old[key], new[key]) for key in new])

    @cached_property
    def moves(self) -> Table:
        ways = self.old.result.ways, self.new.result.ways
        names = (
            name for name in sorted({*ways[0], *ways[1]}, key=natural_order) if ways[0].get(name) != ways[1].get(name)
        )
        rows = [[name, *(side.get(name, "not planned") for side in ways)] for name in names]
        return Table("What moved", [(title, Shown.TEXT) for title in ("Freight", "Old", "New")], rows)

    @property
    def headline(self) -> str:
        money = self.new.verdict.network.settings.money(self.new.result.cost - self.old.result.cost, signed=True)
        moved = f"Freight that goes another way: {len(self.moves.rows):,}."
        return f"{self.new_title} against {self.old_title}: {money}. {moved}"

    def to_json(self) -> dict[str, Any]:
        old, new = ({key: book_json(book)[key] for key in ("errors", "totals")} for book in (self.old, self.new))
        difference = {key: row[3] for key, row in zip(new["totals"], self.totals.rows[1:], strict=True)}
        moved = [dict(zip(("load", "old", "new"), row, strict=True)) for row in self.moves.rows]
        return {"kind": self.new.trade.name, "old": old, "new": new, "difference": difference, "moved": moved}

    def save(self, path: Path, progress: Watch = lambda _: None) -> None:
        if path.suffix.lower() == ".xlsx":
            summary = OutputSheet(
                "Summary", ("Item", "Result"), [("Difference", self.headline), ("formatVersion", FORMAT_VERSION)]
            )
            save_sheets(path, [summary, page_of(self.totals), page_of(self.moves)])
            return
        from planner_gui.reports.pdf import (
            document,  # matplotlib is slow to import
            table_pages,  # matplotlib is slow to import
        )

        pages = (
            page
            for table in (self.totals, self.moves)
            for page in table_pages.table_pages(table, table.name, self.headline)
        )
        with replacing(path) as stream:
            document.save_figures(stream, "pdf", document.numbered(pages), self.headline, progress)
