"""Saves an edited schedule into the files that it came from."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from planner_gui.checker.verdict import Verdict
from planner_gui.files import sheets
from planner_gui.files.grids import read_grids
from planner_gui.files.own_layout import cell_edits, schedule_edit
from planner_gui.files.patching.package import patch
from planner_gui.files.patching.worksheet import CannotKeep, SheetEdit
from planner_gui.files.recognition import find_tables
from planner_gui.files.saving import replacing
from planner_gui.files.table import Remarks
from planner_gui.files.writing import accepted_page
from planner_gui.model.clock import DAY
from planner_gui.model.network import Part
from planner_gui.model.problems import InputError
from planner_gui.opening import Opened, open_files


def with_edits(opened: Opened) -> Opened:
    """The files as they would be saved, read back. Raises CannotKeep if that would lose or change anything."""
    verdict, schedule = opened.verdict, opened.verdict.schedule
    if schedule and schedule.source is None:
        raise CannotKeep("no sheet for this schedule")
    edits: dict[Path, dict[str, SheetEdit]] = {path: {} for path in opened.contents}
    for source in verdict.network.sources.values():
        edits[source.path][source.sheet] = cell_edits(source)
    read: dict[str, set[int]] = {}
    if schedule and schedule.source:
        source, path = schedule.source, schedule.source.path
        edits[path][source.sheet] = schedule_edit(schedule, source, verdict.network)
        read[source.sheet] = {position for name, position in source.columns.items() if name not in ("miles", "swTi")}
        edits[path] |= _accepted(verdict, path, opened.contents[path])
    _stamp(verdict, edits)
    contents = {path: patch(opened.contents[path], edits[path], read) for path in edits}
    try:
        again = open_files(opened.paths, contents)
    except InputError as error:
        raise CannotKeep(f"a layout that cannot hold the changes ({error.problems[0]})") from None
    if _gist(again.verdict) != _gist(verdict):
        raise CannotKeep("a layout that cannot hold the changes")
    return again


def _gist(verdict: Verdict) -> object:
    """Without load IDs, twin loads may trade names; and a clock that wraps does not say the day."""
    days = {
        day.day.driver: [(r.code, r.origin, r.destination, r.start % DAY, r.end % DAY) for r in day.day.activities]
        for day in verdict.days
    }
    return days, verdict.schedule and verdict.schedule.accepted


def _accepted(verdict: Verdict, path: Path, content: bytes) -> dict[str, SheetEdit]:
    schedule, settings = verdict.schedule, replace(verdict.network.settings, clock_cells=False)
    if schedule is None or schedule.accepted == schedule.accepted_as_read:
        return {}
    grids = read_grids(path, content)
    table, page = find_tables(grids, Remarks()).get(sheets.ACCEPTED.name), accepted_page(schedule, settings)
    taken = {grid.name.casefold() for grid in grids}
    name = table.source.sheet if table else page.name if page.name.casefold() not in taken else "Accepted findings"
    first, old = (table.source.header_row, table.source.rows) if table else (1, {})
    width = len(table.source.header) if table else 0
    cells: dict[int, dict[int, object]] = {row: dict.fromkeys(range(width)) for row in old}
    for row, values in enumerate([page.header, *page.rows], first):
        cells[row] = dict.fromkeys(range(width)) | dict(enumerate(values))
    return {name: SheetEdit(cells)}


def _stamp(verdict: Verdict, edits: dict[Path, dict[str, SheetEdit]]) -> None:
    """A file that we change says its format in its Settings sheet, if it has one."""
    settings = verdict.network.sources.get(Part.SETTINGS)
    if settings and any(edits[settings.path].values()):
        name, value = settings.columns["setting"], settings.columns["value"]
        if all(settings.value(row, name) != "formatVersion" for row in settings.rows):
            row = max(settings.rows, default=settings.header_row) + 1
            edits[settings.path][settings.sheet].cells[row] = {name: "formatVersion", value: sheets.FORMAT_VERSION}


def save_in_place(opened: Opened, on_disk: Mapping[Path, bytes]) -> Opened:
    """Writes the files whose content differs from what is on the disk. Raises CannotKeep or InputError."""
    saved = with_edits(opened)
    for path, content in saved.contents.items():
        if content != on_disk.get(path):
            with replacing(path) as stream:
                stream.write(content)
    return saved
