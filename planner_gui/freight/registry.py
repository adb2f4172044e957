"""The freight planners, and which of them a set of files is for."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from planner_gui.files import schema
from planner_gui.files.answers import Answers
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.tables.reader import Remarks
from planner_gui.files.tables.recognition import find_tables, header_of
from planner_gui.freight.consolidation import CONSOLIDATE
from planner_gui.freight.milkruns import MILKRUN, li_lim
from planner_gui.freight.planner_spec import PlannerSpec
from planner_gui.freight.shuttles import SHUTTLE
from planner_gui.freight.workbook import FreightWorkbook, book_of, source_of

PLANNERS = {spec.name: spec for spec in (CONSOLIDATE, SHUTTLE, MILKRUN)}
_LEAST_SHARE_BY_NAME = 0.6  # of its columns, for a sheet that has its usual name to be recognised
_COMMON_REPORTS = ("Summary", "Findings", "Conflicts")  # sheets that a saved plan of any planner may have


def planner_of(grids: Sequence[CellGrid], expected: PlannerSpec | None = None) -> PlannerSpec | None:
    """The planner whose own sheet is among these, or else the `expected` one. None for a drivers' workbook."""
    if any(header_of(grid, (schema.REQUIREMENTS, schema.SCHEDULE)).share == 1 for grid in grids):
        return None
    for spec in PLANNERS.values():
        if any(_is_own_sheet(grid, spec) for grid in grids if not grid.hidden):
            return spec
    return expected


def _is_own_sheet(grid: CellGrid, spec: PlannerSpec) -> bool:
    """Whether it is the sheet that only this planner has. Under its usual name, it may lack a column."""
    own_sheet = spec.data[0]
    share = header_of(grid, (own_sheet,)).share
    return share == 1 or (share >= _LEAST_SHARE_BY_NAME and grid.name.casefold() == own_sheet.name.casefold())


def read_book(spec: PlannerSpec, grids: Sequence[CellGrid], answers: Answers) -> FreightWorkbook:
    """Raises InputError."""
    remarks = Remarks()
    inputs = [grid for grid in grids if not _is_output(grid, spec)]
    tables = find_tables(inputs, remarks, known=spec.sheets)
    sources = {name: replace(table.source, answers=answers.about(name)) for name, table in tables.items()}
    return book_of(spec, sources, remarks)


def _is_output(grid: CellGrid, spec: PlannerSpec) -> bool:
    """Whether it is a sheet that we write for people to read, and not a user's data under the same name."""
    if grid.name == "Guide":
        return True
    has_report_name = grid.name in spec.results or grid.name in _COMMON_REPORTS
    return has_report_name and header_of(grid, spec.sheets).share != 1


def book_from_text(contents: Mapping[Path, bytes]) -> FreightWorkbook | None:
    """The milk runs of files in Li and Lim's format; None if there are none. Raises InputError."""
    sources = {}
    for path, sheets in li_lim.sheets_of(contents).items():
        for sheet in sheets:
            sources[sheet.name] = source_of(sheet, path.name)
    return book_of(MILKRUN, sources) if sources else None
