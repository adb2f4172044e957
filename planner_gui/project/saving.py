"""Saves a project into the files that it came from."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from planner_gui.files.backups import write_over
from planner_gui.files.safe_write import require_writable
from planner_gui.project.base import Project
from planner_gui.project.reading_back import read_back


def with_edits(project: Project) -> Project:
    """The files as they would be saved, read back. Raises CannotKeep if that would lose or change anything."""
    patched = project.patched()
    saved = read_back(project, patched.contents)
    return replace(saved, notices=(*saved.notices, *patched.broken_formulas))


def save_in_place(project: Project, on_disk: Mapping[Path, bytes]) -> Project:
    """Writes the files whose content differs from what is on the disk. Raises CannotKeep or InputError."""
    saved = with_edits(project)
    changed = {path: content for path, content in saved.contents.items() if content != on_disk.get(path)}
    for path in changed:
        require_writable(path)  # of two files, neither is written unless both can be
    for path, content in changed.items():
        write_over(path, content)
    return saved
