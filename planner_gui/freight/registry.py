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

PLANNERS = {trade.name: trade for trade in (CONSOLIDATE, SHUTTLE, MILKRUN)}


def planner_of(grids: Sequence[CellGrid], expected: PlannerSpec | None = None) -> PlannerSpec | None:
    """By the sheet that only its workbooks have, even with a column missing if it has its usual name."""
    if any(header_of(grid, (schema.REQUIREMENTS, schema.SCHEDULE)).share == 1 for grid in grids):
        return None
    for trade in PLANNERS.values():
        for grid in (grid for grid in grids if not grid.hidden):
            share = header_of(grid, trade.data[:1]).share
            if share == 1 or (share >= 0.6 and grid.name.casefold() == trade.data[0].name.casefold()):
                return trade
    return expected


def read_book(trade: PlannerSpec, grids: Sequence[CellGrid], answers: Answers) -> FreightWorkbook:
    """Raises InputError."""
    remarks = Remarks()
    ours = (*trade.results, "Summary", "Findings", "Conflicts")
    grids = [g for g in grids if g.name != "Guide" and (g.name not in ours or header_of(g, trade.sheets).share == 1)]
    tables = find_tables(grids, remarks, known=trade.sheets)
    sources = {name: replace(table.source, answers=answers.about(name)) for name, table in tables.items()}
    return book_of(trade, sources, remarks)


def book_from_text(contents: Mapping[Path, bytes]) -> FreightWorkbook | None:
    """Raises InputError."""
    files = li_lim.pages_of(contents)
    sources = {page.name: source_of(page, path.name) for path, pages in files.items() for page in pages}
    return book_of(MILKRUN, sources) if sources else None
