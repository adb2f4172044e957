"""Applies sheet edits to a workbook's bytes. Charts, pictures, macros and all that is not known here stay."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from planner_gui.files.patching import attached
from planner_gui.files.patching.calculation import Calculation
from planner_gui.files.patching.cells import Cell, Worksheet
from planner_gui.files.patching.edits import SheetEdit
from planner_gui.files.patching.following import Follower
from planner_gui.files.patching.package import Package
from planner_gui.files.patching.ranges import follow_ranges
from planner_gui.files.patching.references import BROKEN
from planner_gui.files.patching.row_moves import RowMoves
from planner_gui.files.patching.settling import Settler
from planner_gui.files.patching.styles import Styles
from planner_gui.files.patching.worksheet import Written, patch_sheet
from planner_gui.model.source import column_letters

_REFERS_TO_CELLS = re.compile(rb"[<:](?:f|formula\d?|hyperlink|cfvo)[\s>/]")


class PatchedFile(NamedTuple):
    """A file's new bytes."""

    content: bytes
    broken: tuple[tuple[str, str], ...] = ()  # the sheet and cell of each formula that referred to a deleted row


class _Sheets(Mapping[str, Worksheet]):
    """The worksheets, by their names in lower case. Each is parsed when it is first asked for."""

    def __init__(self, package: Package) -> None:
        self._package = package
        self._names = {name.casefold(): name for name in package.sheets}
        self.parsed: dict[str, Worksheet] = {}

    def __getitem__(self, key: str) -> Worksheet:
        if key not in self.parsed:
            name = self._names[key]
            self.parsed[key] = Worksheet(name, self._package[self._package.sheets[name]])
        return self.parsed[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def patch(content: bytes, edits: Mapping[str, SheetEdit]) -> PatchedFile:
    """`edits` has every sheet that the program reads, even if it has no change. Raises CannotKeep."""
    if not any(edits.values()):
        return PatchedFile(content)
    package = Package(content)
    for name, edit in edits.items():
        if edit and name not in package.sheets:
            package.add_sheet(name)
    sheets = _Sheets(package)
    follower = Follower({name: RowMoves(edit) for name, edit in edits.items()}, list(package.sheets))
    written, broken = _move_and_write(package, sheets, edits, follower)

    calculation = Calculation(package, sheets, {name for name in sheets if follower.moves_of(name)})
    for sheet in list(sheets.parsed.values()):
        calculation.add_formulas(sheet)
    Settler(calculation, sheets, {name.casefold(): edit for name, edit in edits.items()}).settle(written)

    for sheet in sheets.parsed.values():
        if sheet.is_changed:
            package[package.sheets[sheet.name]] = sheet.xml()
    package.ask_for_recalculation()
    cells = (
        (sheets[place.sheet].name, f"{column_letters(place.column)}{place.row}")
        for place, cell in calculation.formulas.items()
        if cell in broken and BROKEN in (cell.formula or "")
    )
    return PatchedFile(package.content(), tuple(cells))


def _move_and_write(
    package: Package, sheets: _Sheets, edits: Mapping[str, SheetEdit], follower: Follower
) -> tuple[Written, set[Cell]]:
    """Edits the sheets, and moves all that refers to their rows. Gives the written cells and the broken formulas."""
    styles = Styles(package)
    for table in attached.tables_of(package):
        attached.follow_table(package, table, edits.get(table.sheet, SheetEdit()), follower)
    written: Written = {}
    broken = set()
    for name, part in package.sheets.items():
        edit = edits.get(name, SheetEdit())
        if edit or _REFERS_TO_CELLS.search(package.parts[part]):
            patched = patch_sheet(sheets[name.casefold()], edit, follower, styles)
            written |= patched.written
            broken.update(patched.broken)
            if follower:
                follow_ranges(sheets[name.casefold()], follower)
        if follower:
            attached.follow_parts_of_sheet(package, name, follower)
    if follower:
        attached.follow_parts_of_book(package, follower)
    return written, broken
