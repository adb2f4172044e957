"""Saves an edited schedule into the files that it came from."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from planner_gui.checker.verdict import Verdict
from planner_gui.files import sheets
from planner_gui.files.grids import read_grids
from planner_gui.files.mapping import is_mapping
from planner_gui.files.own_layout import cell_edits, schedule_edit
from planner_gui.files.patching.delimited import patched_text
from planner_gui.files.patching.package import patch
from planner_gui.files.patching.worksheet import CannotKeep, SheetEdit
from planner_gui.files.recognition import find_tables
from planner_gui.files.saving import Page, replacing
from planner_gui.files.scenario_sheets import scenario_pages
from planner_gui.files.table import Remarks
from planner_gui.files.writing import accepted_page, pins_page
from planner_gui.freight.output import patched_files
from planner_gui.model.network import Part
from planner_gui.model.problems import InputError
from planner_gui.model.source import Source
from planner_gui.opening import Opened
from planner_gui.reading_back import read_back


def with_edits(opened: Opened) -> Opened:
    """The files as they would be saved, read back. Raises CannotKeep if that would lose or change anything."""
    verdict, schedule = opened.verdict, opened.verdict.schedule
    if opened.book and opened.book_as_read:
        return read_back(opened, patched_files(opened.book, opened.contents, opened.book_as_read))
    if schedule and schedule.source is None:
        raise CannotKeep("no sheet for this schedule")
    if verdict.network.unfinished:
        raise InputError(verdict.network.unfinished)
    edits: dict[Path, dict[str, SheetEdit]] = {path: {} for path in opened.contents}
    for source in verdict.network.sources.values():
        if edit := cell_edits(source):
            _require_room(source, opened)
            edits[source.path][source.sheet] = edit
    read: dict[str, set[int]] = {}
    if schedule and schedule.source:
        source, path = schedule.source, schedule.source.path
        edits[path][source.sheet] = schedule_edit(schedule, source, verdict.network)
        read[source.sheet] = {position for name, position in source.columns.items() if name not in ("miles", "swTi")}
    for page in _changed_pages(opened):
        path, name, edit = _page_edit(page, opened)
        edits[path][name] = edit
    _stamp(verdict, edits)
    return read_back(opened, {path: _patched(opened, path, edits[path], read) for path in edits})


def _require_room(source: Source, opened: Opened) -> None:
    """An added sheet must not take the place of one of the user's own."""
    if not source.is_added:
        return
    content = opened.contents.get(source.path)
    if content is None or source.sheet.casefold() in (g.name.casefold() for g in read_grids(source.path, content)):
        raise CannotKeep(f"no room for the sheet {source.sheet}")


def _patched(opened: Opened, path: Path, edits: dict[str, SheetEdit], read: Mapping[str, set[int]]) -> bytes:
    content = opened.contents[path]
    changed = [name for name, edit in edits.items() if edit]
    if not changed or content.startswith(b"PK"):
        return patch(content, edits, read)
    grid = read_grids(path, content)[0]
    if grid.separator is None:
        return patch(content, edits, read)
    if changed != [grid.name]:
        raise CannotKeep(f"no room for the sheet {next(name for name in changed if name != grid.name)}")
    return patched_text(content, grid.separator, edits[grid.name])


def _changed_pages(opened: Opened) -> Iterator[Page]:
    """The sheets that are ours alone are written afresh."""
    schedule, network = opened.verdict.schedule, opened.verdict.network
    network = replace(network, settings=replace(network.settings, clock_cells=False))
    if schedule and schedule.accepted != schedule.accepted_as_read:
        yield accepted_page(schedule, network.settings)
    is_only_csv = bool(schedule and schedule.source and schedule.source.separator)
    if schedule and schedule.pins != schedule.pins_as_read and not is_only_csv:  # every edit pins its day
        yield pins_page(schedule)
    if opened.scenarios != opened.scenarios_as_read:
        listing, plans = scenario_pages(opened.scenarios, network)
        yield listing
        if plans.rows or any(scenario.plan for scenario in opened.scenarios_as_read):
            yield plans


def _page_edit(page: Page, opened: Opened) -> tuple[Path, str, SheetEdit]:
    """Where the sheet is already, or else as a new one beside the schedule."""
    schedule = opened.verdict.schedule
    own = schedule.source.path if schedule and schedule.source else None
    books = (path for path, content in opened.contents.items() if not is_mapping(content))
    paths = sorted(books, key=lambda path: path == own)  # in the order in which they are believed
    grids = {path: read_grids(path, opened.contents[path]) for path in paths}
    found = (find_tables(grids[path], Remarks()).get(page.name) for path in paths)
    source = next((table.source for table in found if table), None)
    path, name = (source.path, source.sheet) if source else (paths[-1], page.name)
    if source is None and name.casefold() in {grid.name.casefold() for grid in grids[path]}:
        name += " (Linehaul)"
    blank = dict.fromkeys(range(len(source.header) if source else 0))
    cells: dict[int, dict[int, object]] = {row: dict(blank) for row in (source.rows if source else ())}
    for row, values in enumerate([page.header, *page.rows], source.header_row if source else 1):
        cells[row] = blank | dict(enumerate(values))
    return path, name, SheetEdit(cells)


def _stamp(verdict: Verdict, edits: dict[Path, dict[str, SheetEdit]]) -> None:
    """A file that we change says its format in its Settings sheet, if it has one."""
    settings = verdict.network.sources.get(Part.SETTINGS)
    if settings and not settings.is_added and not settings.separator and any(edits[settings.path].values()):
        name, value = settings.columns["setting"], settings.columns["value"]
        if all(settings.value(row, name) != "formatVersion" for row in settings.rows):
            row = settings.last_row + 1
            edit = edits[settings.path].setdefault(settings.sheet, SheetEdit())
            edit.cells[row] = {name: "formatVersion", value: sheets.FORMAT_VERSION}


def save_in_place(opened: Opened, on_disk: Mapping[Path, bytes]) -> Opened:
    """Writes the files whose content differs from what is on the disk. Raises CannotKeep or InputError."""
    saved = with_edits(opened)
    for path, content in saved.contents.items():
        if content != on_disk.get(path):
            with replacing(path) as stream:
                stream.write(content)
    return saved
