"""Saves an edited schedule into the files that it came from."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from planner_gui.checker.verdict import Verdict
from planner_gui.files import schema
from planner_gui.files.backups import write_over
from planner_gui.files.drivers.scenario_sheets import scenario_pages
from planner_gui.files.drivers.side_sheets import new_sheet_edit, page_edit
from planner_gui.files.drivers.write import accepted_page, pins_page
from planner_gui.files.drivers.write_in_place import cell_edits, schedule_edit
from planner_gui.files.new_workbook import OutputSheet
from planner_gui.files.patching.delimited import patched_text
from planner_gui.files.patching.edits import CannotKeep, SheetEdit
from planner_gui.files.patching.workbook import PatchedFile, patch
from planner_gui.files.safe_write import require_writable
from planner_gui.files.tables.grids import read_grids
from planner_gui.files.tables.mapping import is_mapping
from planner_gui.files.tables.reader import Remarks
from planner_gui.files.tables.recognition import find_tables
from planner_gui.freight.export import patched_files
from planner_gui.model.network import Part
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.source import SourceSheet
from planner_gui.project.opening import Project
from planner_gui.project.reading_back import read_back

BROKEN_FORMULA = "The formula referred to rows that are gone. As in Excel, it now shows #REF!."


def with_edits(opened: Project) -> Project:
    """The files as they would be saved, read back. Raises CannotKeep if that would lose or change anything."""
    verdict = opened.verdict
    schedule = opened.verdict.schedule
    if opened.book and opened.book_as_read:
        return read_back(opened, patched_files(opened.book, opened.contents, opened.book_as_read))
    if schedule and schedule.source is None:
        raise CannotKeep("no sheet for this schedule")
    if verdict.network.unfinished:
        raise InputError(verdict.network.unfinished)
    edits: dict[Path, dict[str, SheetEdit]] = {path: {} for path in opened.contents}
    for source in verdict.network.sources.values():
        edit = cell_edits(source)
        if edit:
            _require_room(source, opened)
        if edit or not source.is_added:
            edits[source.path][source.sheet] = edit
    if schedule and schedule.source:
        source = schedule.source
        edits[source.path][source.sheet] = schedule_edit(schedule, source, verdict.network)
    for page, as_read in _changed_pages(opened):
        path, name, edit = _page_edit(page, as_read, opened)
        edits[path][name] = edit
    _stamp(verdict, edits)
    patched = {path: _patched(opened, path, edits[path]) for path in edits}
    saved = read_back(opened, {path: file.content for path, file in patched.items()})
    broken = [Problem(BROKEN_FORMULA, path.name, *cell) for path, file in patched.items() for cell in file.broken]
    return replace(saved, notices=(*saved.notices, *broken))


def _require_room(source: SourceSheet, opened: Project) -> None:
    """An added sheet must not take the place of one of the user's own."""
    if not source.is_added:
        return
    content = opened.contents.get(source.path)
    if content is None or source.sheet.casefold() in (g.name.casefold() for g in read_grids(source.path, content)):
        raise CannotKeep(f"no room for the sheet {source.sheet}")


def _patched(opened: Project, path: Path, edits: dict[str, SheetEdit]) -> PatchedFile:
    content = opened.contents[path]
    changed = [name for name, edit in edits.items() if edit]
    if not changed or content.startswith(b"PK"):
        return patch(content, edits)
    grid = read_grids(path, content)[0]
    if grid.separator is None:
        return patch(content, edits)
    if changed != [grid.name]:
        raise CannotKeep(f"no room for the sheet {next(name for name in changed if name != grid.name)}")
    return PatchedFile(patched_text(content, grid.separator, edits[grid.name]))


def _changed_pages(opened: Project) -> Iterator[tuple[OutputSheet, OutputSheet]]:
    """Of the sheets that we write whole: each as it is now, and as it was read."""
    schedule = opened.verdict.schedule
    settings = replace(opened.verdict.network.settings, clock_cells=False)
    network = replace(opened.verdict.network, settings=settings)
    if schedule:
        as_read = replace(schedule, accepted=schedule.accepted_as_read, pins=schedule.pins_as_read)
        if schedule.accepted != as_read.accepted:
            yield accepted_page(schedule, settings), accepted_page(as_read, settings)
        is_only_csv = bool(schedule.source and schedule.source.separator)
        if schedule.pins != as_read.pins and not is_only_csv:  # every edit pins its day
            yield pins_page(schedule), pins_page(as_read)
    if opened.scenarios != opened.scenarios_as_read:
        listing, plans = scenario_pages(opened.scenarios, network)
        listing_as_read, plans_as_read = scenario_pages(opened.scenarios_as_read, network)
        yield listing, listing_as_read
        if plans.rows or plans_as_read.rows:
            yield plans, plans_as_read


def _page_edit(page: OutputSheet, as_read: OutputSheet, opened: Project) -> tuple[Path, str, SheetEdit]:
    """Where the sheet is already, or else as a new one beside the schedule."""
    schedule = opened.verdict.schedule
    own = schedule.source.path if schedule and schedule.source else None
    books = (path for path, content in opened.contents.items() if not is_mapping(content))
    paths = sorted(books, key=lambda path: path == own)  # in the order in which they are believed
    grids = {path: read_grids(path, opened.contents[path]) for path in paths}
    found = (find_tables(grids[path], Remarks()).get(page.name) for path in paths)
    source = next((table.source for table in found if table), None)
    if source:
        return source.path, source.sheet, page_edit(page, as_read, source)
    is_name_taken = page.name.casefold() in {grid.name.casefold() for grid in grids[paths[-1]]}
    return paths[-1], f"{page.name} (Linehaul)" if is_name_taken else page.name, new_sheet_edit(page)


def _stamp(verdict: Verdict, edits: dict[Path, dict[str, SheetEdit]]) -> None:
    """A file that we change says its format in its Settings sheet, if it has one."""
    settings = verdict.network.sources.get(Part.SETTINGS)
    if settings and not settings.is_added and not settings.separator and any(edits[settings.path].values()):
        name = settings.columns["setting"]
        value = settings.columns["value"]
        if all(settings.value(row, name) != "formatVersion" for row in settings.rows):
            row = settings.last_row + 1
            edit = edits[settings.path].setdefault(settings.sheet, SheetEdit())
            edit.cells[row] = {name: "formatVersion", value: schema.FORMAT_VERSION}


def save_in_place(opened: Project, on_disk: Mapping[Path, bytes]) -> Project:
    """Writes the files whose content differs from what is on the disk. Raises CannotKeep or InputError."""
    saved = with_edits(opened)
    changed = {path: content for path, content in saved.contents.items() if content != on_disk.get(path)}
    for path in changed:
        require_writable(path)  # of two files, neither is written unless both can be
    for path, content in changed.items():
        write_over(path, content)
    return saved
