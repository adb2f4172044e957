"""Whatever is open, as a report, as an export, or as pages to print."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from planner_gui.files.safe_write import check_target
from planner_gui.freight import export as freight
from planner_gui.freight.consolidation import CONSOLIDATE, hand_over
from planner_gui.model.problems import InputError, Problem
from planner_gui.project.opening import Project
from planner_gui.reports import export as exports

FOR_FREIGHT = ("report", "gantt", "run-sheets", "annotated")


def _check_kind(what: str, opened: Project) -> None:
    if opened.book and what not in FOR_FREIGHT:
        raise InputError([Problem(f"A freight plan has no {what}. It has {', '.join(FOR_FREIGHT)}.", opened.title)])


def export(
    what: str, path: Path, opened: Project, title: str | None = None, progress: exports.Watch = lambda _: None
) -> None:
    """Raises InputError."""
    _check_kind(what, opened)
    check_target(path, exports.EXPORTS[what].suffixes, opened.paths)
    if opened.book:
        freight.export(what, path, opened.book, title or opened.title, progress)
    else:
        exports.export(what, path, opened.verdict, opened.notices, title or opened.title, progress)


def save_report(path: Path, opened: Project) -> None:
    """In the form that the name's ending asks for. Raises InputError."""
    check_target(path, exports.REPORT_SUFFIXES)
    export(exports.report_kind(path), path, opened)


def figures(what: str, opened: Project) -> Iterator[Any]:
    from planner_gui.reports.pdf import document  # matplotlib is slow to import

    _check_kind(what, opened)
    if opened.book:
        return freight.figures(what, opened.book, opened.title)
    return document.figures(what, opened.verdict, opened.notices, opened.title)


def save_requirements(path: Path, opened: Project, day: int) -> list[str]:
    """Gives what is missing. Raises InputError."""
    check_target(path, (".xlsx",), opened.paths)
    if not opened.book or opened.book.trade is not CONSOLIDATE:
        raise InputError([Problem("Requirements are made from a plan of linehaul consolidate.", opened.title)])
    return hand_over.save_requirements(path, opened.book, day)


def save_copy(path: Path, opened: Project, unplanned: Mapping[str, str]) -> None:
    """The plan with its data. Raises InputError."""
    check_target(path, (".xlsx",), opened.paths)
    if opened.verdict.network.unfinished:
        raise InputError(opened.verdict.network.unfinished)
    if opened.book:
        freight.save_book(path, opened.book)
    else:
        exports.save_schedule(path, opened.verdict, unplanned, opened.scenarios)
