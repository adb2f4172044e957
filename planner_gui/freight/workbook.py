"""A freight workbook as it is open: its sheets' cells, and what the checker says of them.

Every change, by hand or by a planner, is a change to cells, which are then read and checked like any file's.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from planner_gui.checker.verdict import Verdict
from planner_gui.files.new_workbook import OutputSheet
from planner_gui.files.tables.reader import Remarks, SheetReader
from planner_gui.freight.planner_spec import FreightDraft, FreightResult, PlannerSpec
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.source import SourceSheet
from planner_gui.model.wording import counted
from planner_gui.solver.options import CUT_SHORT, NO_TURN


@dataclass(frozen=True, eq=False)
class FreightWorkbook:
    trade: PlannerSpec
    sources: Mapping[str, SourceSheet]  # by the usual name of the sheet
    case: Any
    result: FreightResult
    notices: tuple[Problem, ...] = ()
    draft: FreightDraft | None = None  # while the plan and the data are those of a planner's run

    @property
    def verdict(self) -> Verdict:
        return self.result.verdict

    @property
    def has_plan(self) -> bool:
        return self.verdict.schedule is not None

    @property
    def unplanned(self) -> dict[str, str]:
        if self.draft and self.draft.is_cut_short:
            return dict.fromkeys(self.result.unplanned, NO_TURN)
        known = self.draft.reasons if self.draft else {}
        return {name: known.get(name, reason) for name, reason in self.result.unplanned.items()}

    @property
    def bound(self) -> float | None:
        bound = self.draft.bound if self.draft and not self.verdict.errors else None
        return None if bound is None else round(min(bound, self.result.cost), 2)

    @property
    def gap(self) -> float | None:
        """How much dearer than the bound it is, as a share of the bound."""
        if self.bound is None or not (self.bound or self.result.cost < 0.005):
            return None
        return max(0.0, round(self.result.cost, 2) / self.bound - 1) if self.bound else 0.0

    @property
    def remarks(self) -> list[str]:
        """What the planner's run adds to the checker's word."""
        network = self.verdict.network
        remarks = [CUT_SHORT] if self.draft and self.draft.is_cut_short else []
        if self.gap is not None and self.bound is not None:
            gap = f"No plan can cost less than {network.settings.money(self.bound)}: a gap of {self.gap:.2%}."
            remarks.append(gap if self.result.cost - self.bound > 0.015 else "It is proven that no plan costs less.")
        if conflicts := sorted((self.draft.conflicts if self.draft else {}).items(), key=lambda site: -site[1]):
            sites = ", ".join(f"{count} at {network.place_name(place)}" for place, count in conflicts[:5])
            total = counted(sum(count for _, count in conflicts), "dock conflict")
            remarks.append(f"{total} resolved: {sites}{', and others' * (len(conflicts) > 5)}.")
        return remarks

    def changed(self, sources: Mapping[str, SourceSheet | None]) -> "FreightWorkbook":
        """Raises InputError."""
        return book_of(self.trade, {name: each for name, each in {**self.sources, **sources}.items() if each})

    def with_pages(self, pages: Iterable[OutputSheet]) -> "FreightWorkbook":
        return self.changed({page.name: source_of(page) for page in pages})

    def planned(self, draft: FreightDraft) -> "FreightWorkbook":
        """A plan that is already there stays if it is the better one."""
        new = self.with_pages(draft.pages)
        is_better = self.has_plan and not self.verdict.errors and (new.verdict.errors or self.rank < new.rank)
        if is_better:
            return replace(self, draft=draft._replace(conflicts={}, is_cut_short=False))
        return replace(new, draft=draft)

    @property
    def rank(self) -> tuple[int, float]:
        return self.verdict.total.drivers * getattr(self.case, "fewest_trucks", False), round(self.result.cost, 2)


def source_of(page: OutputSheet, file: str = "the plan") -> SourceSheet:
    rows = {number: ["" if cell is None else cell for cell in row] for number, row in enumerate(page.rows, 2)}
    return SourceSheet(file, page.name, tuple(page.header), {name: n for n, name in enumerate(page.header)}, rows)


def with_rows(source: SourceSheet, rows: Sequence[Mapping[str, object]], without: Iterable[int] = ()) -> SourceSheet:
    """With rows added at the end, by the names of their columns, and others emptied."""
    for row in without:
        for index in range(len(source.rows[row])):
            source = source.edited(row, index, None)
    for row, cells in enumerate(rows, max([source.last_row, *(row for row, _ in source.edits)]) + 1):
        source = with_cells(source, row, cells)
    return source


def with_cells(source: SourceSheet, row: int, cells: Mapping[str, object]) -> SourceSheet:
    """A column that the sheet lacks is added."""
    for name, value in cells.items():
        if name not in source.columns and value is not None:
            index = max(map(len, (source.header, *source.rows.values())))
            header = (*source.header, *[""] * (index - len(source.header)), name)
            edits = {**source.edits, (source.header_row, index): name}
            source = replace(source, header=header, columns={**source.columns, name: index}, edits=edits)
        if name in source.columns:
            source = source.edited(row, source.columns[name], value)
    return source


def book_of(trade: PlannerSpec, sources: Mapping[str, SourceSheet], remarks: Remarks | None = None) -> FreightWorkbook:
    """Raises InputError."""
    remarks = remarks or Remarks()
    if not remarks.errors:
        lacking = (sheet.name for sheet in trade.data if not sheet.optional and sheet.name not in sources)
        remarks.errors += (
            Problem(f"{trade.title}: the {name} sheet is needed, and none was given.") for name in lacking
        )
    if not remarks.errors:
        case = trade.read({s.name: SheetReader(s, sources[s.name], remarks) for s in trade.sheets if s.name in sources})
    if remarks.errors:
        raise InputError(remarks.errors)
    return FreightWorkbook(trade, sources, case, trade.check(case), tuple(remarks.notices))
