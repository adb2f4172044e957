"""Writes the changes to drivers' data, schedule and scenarios into the files that they came from."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from planner_gui.checker.verdict import Verdict
from planner_gui.files import schema
from planner_gui.files.drivers.scenario_sheets import sheets_of_scenarios
from planner_gui.files.drivers.side_sheets import new_sheet_edit, side_sheet_edit
from planner_gui.files.drivers.write import accepted_sheet, pins_sheet
from planner_gui.files.drivers.write_in_place import cell_edits, schedule_edit
from planner_gui.files.new_workbook import OutputSheet
from planner_gui.files.patching.delimited import patched_text
from planner_gui.files.patching.edits import CannotKeep, SheetEdit
from planner_gui.files.patching.workbook import PatchedFile, patch
from planner_gui.files.tables.grids import read_grids
from planner_gui.files.tables.mapping import is_mapping
from planner_gui.files.tables.reader import Remarks
from planner_gui.files.tables.recognition import find_tables
from planner_gui.model.network import DataSheet
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.scenario import Scenario
from planner_gui.model.source import SourceSheet
from planner_gui.project.base import Patched, Project

BROKEN_FORMULA = "The formula referred to rows that are gone. As in Excel, it now shows #REF!."
_ZIP_SIGNATURE = b"PK"

_Edits = dict[Path, dict[str, SheetEdit]]  # by file, and by the name of the sheet


def patched_files(project: Project, scenarios_as_read: tuple[Scenario, ...]) -> Patched:
    """Raises CannotKeep, or InputError if rows of the data are not finished."""
    verdict = project.verdict
    schedule = verdict.schedule
    if schedule and schedule.source is None:
        raise CannotKeep("no sheet for this schedule")
    if verdict.network.unfinished:
        raise InputError(verdict.network.unfinished)

    edits = _data_edits(project)
    if schedule and schedule.source:
        source = schedule.source
        edits[source.path][source.sheet] = schedule_edit(schedule, source, verdict.network)
    for sheet, as_read in _changed_side_sheets(project, scenarios_as_read):
        _add_side_sheet(edits, sheet, as_read, project)
    _add_format_version(edits, verdict)

    contents = {}
    broken_formulas = []
    for path, of_file in edits.items():
        file = _patched_file(path, project.contents[path], of_file)
        contents[path] = file.content
        broken_formulas += [Problem(BROKEN_FORMULA, path.name, sheet, cell) for sheet, cell in file.broken]
    return Patched(contents, broken_formulas)


def _data_edits(project: Project) -> _Edits:
    edits: _Edits = {path: {} for path in project.contents}
    for source in project.verdict.network.sources.values():
        edit = cell_edits(source)
        if edit and source.is_added:
            _require_room(source, project.contents)
        if edit or not source.is_added:
            edits[source.path][source.sheet] = edit
    return edits


def _require_room(added: SourceSheet, contents: Mapping[Path, bytes]) -> None:
    """An added sheet must not take the place of one of the user's own."""
    content = contents.get(added.path)
    if content is None or added.sheet.casefold() in {grid.name.casefold() for grid in read_grids(added.path, content)}:
        raise CannotKeep(f"no room for the sheet {added.sheet}")


def _patched_file(path: Path, content: bytes, edits: dict[str, SheetEdit]) -> PatchedFile:
    """A workbook, or a CSV file, which has room for one sheet only."""
    changed = [name for name, edit in edits.items() if edit]
    if not changed or content.startswith(_ZIP_SIGNATURE):
        return patch(content, edits)
    grid = read_grids(path, content)[0]
    if grid.separator is None:
        return patch(content, edits)
    further_sheets = [name for name in changed if name != grid.name]
    if further_sheets:
        raise CannotKeep(f"no room for the sheet {further_sheets[0]}")
    return PatchedFile(patched_text(content, grid.separator, edits[grid.name]))


def _changed_side_sheets(
    project: Project, scenarios_as_read: tuple[Scenario, ...]
) -> Iterator[tuple[OutputSheet, OutputSheet]]:
    """Those that have changed of the sheets that we write whole: each as it is, and as it was read."""
    schedule = project.verdict.schedule
    settings = replace(project.verdict.network.settings, clock_cells=False)
    network = replace(project.verdict.network, settings=settings)
    if schedule:
        as_read = replace(schedule, accepted=schedule.accepted_as_read, pins=schedule.pins_as_read)
        if schedule.accepted != as_read.accepted:
            yield accepted_sheet(schedule, settings), accepted_sheet(as_read, settings)
        # Every edit pins its day, so a CSV file could never be saved if it had to keep the pins.
        is_csv = bool(schedule.source and schedule.source.separator)
        if schedule.pins != as_read.pins and not is_csv:
            yield pins_sheet(schedule), pins_sheet(as_read)
    if project.scenarios != scenarios_as_read:
        listing, plans = sheets_of_scenarios(project.scenarios, network)
        listing_as_read, plans_as_read = sheets_of_scenarios(scenarios_as_read, network)
        yield listing, listing_as_read
        if plans.rows or plans_as_read.rows:
            yield plans, plans_as_read


def _add_side_sheet(edits: _Edits, sheet: OutputSheet, as_read: OutputSheet, project: Project) -> None:
    """Where the sheet is already, or else as a new one beside the schedule."""
    schedule = project.verdict.schedule
    schedule_path = schedule.source.path if schedule and schedule.source else None
    paths = [path for path, content in project.contents.items() if not is_mapping(content)]
    paths.sort(key=lambda path: path == schedule_path)  # the order in which they are believed: the schedule's last
    grids = {path: read_grids(path, project.contents[path]) for path in paths}
    for path in paths:
        if table := find_tables(grids[path], Remarks()).get(sheet.name):
            edits[table.source.path][table.source.sheet] = side_sheet_edit(sheet, as_read, table.source)
            return
    path = paths[-1]
    is_name_taken = sheet.name.casefold() in {grid.name.casefold() for grid in grids[path]}
    name = f"{sheet.name} (Linehaul)" if is_name_taken else sheet.name
    edits[path][name] = new_sheet_edit(sheet)


def _add_format_version(edits: _Edits, verdict: Verdict) -> None:
    """A workbook that we change says its format in its Settings sheet, if it has one."""
    settings = verdict.network.sources.get(DataSheet.SETTINGS)
    if not settings or settings.is_added or settings.separator:
        return
    if not any(edits[settings.path].values()):
        return
    name_column = settings.columns["setting"]
    value_column = settings.columns["value"]
    if any(settings.value(row, name_column) == "formatVersion" for row in settings.rows):
        return
    edit = edits[settings.path].setdefault(settings.sheet, SheetEdit())
    edit.cells[settings.last_row + 1] = {name_column: "formatVersion", value_column: schema.FORMAT_VERSION}
