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

_HALF_A_CENT = 0.005  # a plan that costs less costs nothing
_PROVEN_WITHIN = 0.015  # a plan so near the bound is the best, since both are rounded to cents
_MOST_SITES_NAMED = 5  # in the remark on dock conflicts
_FIRST_ROW = 2  # of a new sheet, below its header


@dataclass(frozen=True, eq=False)
class FreightWorkbook:
    """The sheets of one freight planner, with the case that they describe and the checker's result."""

    spec: PlannerSpec
    sources: Mapping[str, SourceSheet]  # by the usual name of the sheet
    case: Any  # as the planner's reader gives it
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
        """Why each order or shipment is left out. The planner's reason goes before the checker's."""
        if self.draft and self.draft.is_cut_short:
            return dict.fromkeys(self.result.unplanned, NO_TURN)
        planners_reasons = self.draft.reasons if self.draft else {}
        return {name: planners_reasons.get(name, reason) for name, reason in self.result.unplanned.items()}

    @property
    def bound(self) -> float | None:
        """What any plan must cost at least. It is given only beside a legal plan."""
        if self.draft is None or self.draft.bound is None or self.verdict.errors:
            return None
        return round(min(self.draft.bound, self.result.cost), 2)

    @property
    def gap(self) -> float | None:
        """How much dearer than the bound the plan is, as a share of the bound."""
        bound = self.bound
        if bound is None:
            return None
        if bound == 0:
            return 0.0 if self.result.cost < _HALF_A_CENT else None
        return max(0.0, round(self.result.cost, 2) / bound - 1)

    @property
    def remarks(self) -> list[str]:
        """What the planner's run adds to the checker's result."""
        if self.draft is None:
            return []
        remarks = [CUT_SHORT] if self.draft.is_cut_short else []
        if self.gap is not None and self.bound is not None:
            if self.result.cost - self.bound > _PROVEN_WITHIN:
                least = self.verdict.network.settings.money(self.bound)
                remarks.append(f"No plan can cost less than {least}: a gap of {self.gap:.2%}.")
            else:
                remarks.append("It is proven that no plan costs less.")
        if self.draft.conflicts:
            remarks.append(self._conflicts_in_words(self.draft.conflicts))
        return remarks

    def _conflicts_in_words(self, conflicts: Mapping[str, int]) -> str:
        worst = sorted(conflicts, key=lambda place: -conflicts[place])[:_MOST_SITES_NAMED]
        sites = [f"{conflicts[place]} at {self.verdict.network.place_name(place)}" for place in worst]
        if len(conflicts) > _MOST_SITES_NAMED:
            sites.append("and others")
        total = counted(sum(conflicts.values()), "dock conflict")
        return f"{total} resolved: {', '.join(sites)}."

    def changed(self, sources: Mapping[str, SourceSheet | None]) -> "FreightWorkbook":
        """With these sheets in place of its own; None removes one. Raises InputError."""
        merged = {**self.sources, **sources}
        return book_of(self.spec, {name: source for name, source in merged.items() if source})

    def with_sheets(self, sheets: Iterable[OutputSheet]) -> "FreightWorkbook":
        """With these new sheets in place of those of their names. Raises InputError."""
        return self.changed({sheet.name: source_of(sheet) for sheet in sheets})

    def planned(self, draft: FreightDraft) -> "FreightWorkbook":
        """With the draft's plan. A plan that is already there stays if it is the better one."""
        new = self.with_sheets(draft.sheets)
        has_legal_plan = self.has_plan and not self.verdict.errors
        if has_legal_plan and (new.verdict.errors or self.rank < new.rank):
            return replace(self, draft=draft._replace(conflicts={}, is_cut_short=False))
        return replace(new, draft=draft)

    @property
    def rank(self) -> tuple[int, float]:
        """Lower for a better plan: by its trucks, where the case asks for the fewest, and then by its cost."""
        trucks_count_first = getattr(self.case, "fewest_trucks", False)
        num_trucks = self.verdict.total.drivers if trucks_count_first else 0
        return num_trucks, round(self.result.cost, 2)


def source_of(sheet: OutputSheet, file: str = "the plan") -> SourceSheet:
    """A sheet that we have built, as if it had been read from a file."""
    rows = {}
    for number, cells in enumerate(sheet.rows, start=_FIRST_ROW):
        rows[number] = ["" if cell is None else cell for cell in cells]
    columns = {name: index for index, name in enumerate(sheet.header)}
    return SourceSheet(file=file, sheet=sheet.name, header=tuple(sheet.header), columns=columns, rows=rows)


def with_rows(source: SourceSheet, rows: Sequence[Mapping[str, object]], without: Iterable[int] = ()) -> SourceSheet:
    """With rows added at the end, by the names of their columns, and others emptied."""
    for row in without:
        for index in range(len(source.rows[row])):
            source = source.edited(row, index, None)
    edited_rows = [row for row, _ in source.edits]
    first_free_row = max([source.last_row, *edited_rows]) + 1
    for row, cells in enumerate(rows, start=first_free_row):
        source = with_cells(source, row, cells)
    return source


def with_cells(source: SourceSheet, row: int, cells: Mapping[str, object]) -> SourceSheet:
    """With these cells of one row changed, by the names of their columns. A column that the sheet lacks is added."""
    for name, value in cells.items():
        if name not in source.columns and value is not None:
            source = _with_column(source, name)
        if name in source.columns:
            source = source.edited(row, source.columns[name], value)
    return source


def _with_column(source: SourceSheet, name: str) -> SourceSheet:
    """It goes past the longest row, since a row may have cells under no title."""
    index = max(map(len, (source.header, *source.rows.values())))
    untitled = [""] * (index - len(source.header))
    return replace(
        source,
        header=(*source.header, *untitled, name),
        columns={**source.columns, name: index},
        edits={**source.edits, (source.header_row, index): name},
    )


def book_of(spec: PlannerSpec, sources: Mapping[str, SourceSheet], remarks: Remarks | None = None) -> FreightWorkbook:
    """Reads and checks the sheets. `remarks` are those made in finding them. Raises InputError."""
    remarks = remarks or Remarks()
    if remarks.errors:
        raise InputError(remarks.errors)
    lacking = [sheet.name for sheet in spec.data if not sheet.optional and sheet.name not in sources]
    if lacking:
        raise InputError(
            [Problem(f"{spec.title}: the {name} sheet is needed, and none was given.") for name in lacking]
        )

    given = [sheet for sheet in spec.sheets if sheet.name in sources]
    case = spec.read({sheet.name: SheetReader(sheet, sources[sheet.name], remarks) for sheet in given})
    if remarks.errors:
        raise InputError(remarks.errors)
    return FreightWorkbook(
        spec=spec, sources=sources, case=case, result=spec.check(case), notices=tuple(remarks.notices)
    )
