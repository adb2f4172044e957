"""Exporting and printing, each in the background, where it can be stopped between two pages."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from threading import Event

from planner_gui.files.template import write_template
from planner_gui.freight.planner_spec import PlannerSpec
from planner_gui.freight.template import write_freight_template
from planner_gui.project import comparing, exporting
from planner_gui.reports import comparison_tables
from planner_gui.reports.export import EXPORTS, PageProgress
from planner_gui.ui.commands.file import FileCommands
from planner_gui.ui.document import Document


class _Stopped(Exception):
    """The user has pressed Stop."""


class ExportCommands:
    """The part of the File menu that writes other files than the document's own. It shares the jobs of `files`."""

    def __init__(self, files: FileCommands) -> None:
        self._files = files
        self._stop = Event()

    def stop(self) -> None:
        self._stop.set()

    def export(self, what: str, document: Document) -> None:
        kind = EXPORTS[what]
        project = document.project
        title = document.title
        stem = Path(title).stem if document.has_own_file else title
        if path := self._files.target(kind.title, f"{stem} {kind.title.lower()}", kind.suffixes):
            self._write(path, partial(exporting.export, what, path, project, title))

    def export_comparison(self, comparison: comparing.PlanComparison, inputs: Sequence[Path]) -> None:
        if path := self._files.target("Export the comparison", "Comparison", comparison_tables.SUFFIXES):
            self._write(path, partial(comparing.save, path, comparison, tuple(inputs)))

    def export_requirements(self, document: Document, day: int) -> None:
        if path := self._files.target("Export the trucks as loads", f"Requirements of day {day}", (".xlsx",)):
            project = document.project
            self._write(path, lambda _: exporting.save_requirements(path, project, day))

    def new_template(self, planner: PlannerSpec | None = None) -> None:
        """For a freight planner, or else for drivers."""
        name = planner.name if planner else "linehaul"
        if path := self._files.target("Save a workbook to fill in", name, (".xlsx",)):
            write = partial(write_freight_template, planner=planner) if planner else write_template
            self._write(path, lambda _: write(path), ". Fill it in with Excel, then open it here.")

    def print(self, what: str, document: Document) -> None:
        from PySide6.QtPrintSupport import QPrintDialog

        from planner_gui.ui.printing import new_printer, print_pages

        printer = new_printer(what)
        project = document.project
        if QPrintDialog(printer, self._files.window).exec():
            titled = replace(project, paths=(Path(document.title),))  # a new plan's pages get the title of its tab
            self._start("Printing", partial(print_pages, printer, what, titled), "Sent to the printer.")

    def _write(self, path: Path, work: Callable[[PageProgress], object], advice: str = "") -> None:
        self._start(f"Exporting {path.name}", work, f"Saved {path}{advice}")

    def _start(self, name: str, work: Callable[[PageProgress], object], when_done: str) -> None:
        """`work` is given the function that it calls after each page."""
        tell = self._files.told.emit
        self._stop.clear()

        def progress(page: int) -> None:
            if self._stop.is_set():
                raise _Stopped
            tell(f"Page {page}")

        def failed(error: BaseException) -> None:
            if isinstance(error, _Stopped):
                tell("Stopped.")
            else:
                self._files.failure(f"{name} failed")(error)

        self._files.jobs.start(name, partial(work, progress), lambda _: tell(when_done), failed, must_finish=True)
