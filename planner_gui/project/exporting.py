"""Writes a project as a report, an export or a copy, once the name of the file is found to be a good one."""

from collections.abc import Mapping
from pathlib import Path

from planner_gui.files.safe_write import check_target
from planner_gui.freight.consolidation import CONSOLIDATE, hand_over
from planner_gui.model.problems import InputError, Problem
from planner_gui.project.base import Project
from planner_gui.project.freight_project import FreightProject
from planner_gui.reports.export import EXPORTS, REPORT_SUFFIXES, PageProgress, report_kind


def export(
    what: str, path: Path, project: Project, title: str | None = None, progress: PageProgress = lambda _: None
) -> None:
    """Writes one of `EXPORTS`. Raises InputError."""
    project.require_export(what)
    check_target(path, EXPORTS[what].suffixes, project.paths)
    project.write_export(what, path, title or project.title, progress)


def save_report(path: Path, project: Project) -> None:
    """Writes the export that the name's ending asks for. Raises InputError."""
    check_target(path, REPORT_SUFFIXES)
    export(report_kind(path), path, project)


def save_requirements(path: Path, project: Project, day: int) -> list[str]:
    """Writes one day's trucks of a consolidation plan as loads, and says which cells are missing. Raises InputError."""
    check_target(path, (".xlsx",), project.paths)
    if not isinstance(project, FreightProject) or project.book.spec is not CONSOLIDATE:
        raise InputError([Problem("Requirements are made from a plan of linehaul consolidate.", project.title)])
    return hand_over.save_requirements(path, project.book, day)


def save_copy(path: Path, project: Project, unplanned: Mapping[str, str]) -> None:
    """Writes the plan with its data as a new workbook. Raises InputError."""
    check_target(path, (".xlsx",), project.paths)
    if project.verdict.network.unfinished:
        raise InputError(project.verdict.network.unfinished)
    project.write_copy(path, unplanned)
