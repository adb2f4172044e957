"""Opening, saving and exporting, each in the background."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from planner_gui import bundled
from planner_gui.files.grids import SUFFIXES
from planner_gui.files.saving import check_target
from planner_gui.files.template import write_template
from planner_gui.opening import Opened, open_files
from planner_gui.reports.export import REPORT_SUFFIXES, save_report, save_schedule
from planner_gui.ui.dialogs import ask, show_problems
from planner_gui.ui.document import Document
from planner_gui.ui.jobs import Jobs
from planner_gui.ui.preferences import Preferences

OPENING = "Opening"
_KINDS = {".xlsx": "Excel workbook", ".pdf": "PDF document", ".png": "PNG picture", ".svg": "SVG drawing"}


class FileCommands(QObject):
    opened = Signal(object, object)  # what was read, and the document that it replaces
    told = Signal(str)

    def __init__(self, window: QWidget, preferences: Preferences) -> None:
        super().__init__(window)
        self.window, self.preferences, self.jobs = window, preferences, Jobs(self)

    def choose(self, adding_to: Document | None = None) -> None:
        kinds = f"Excel workbooks ({' '.join('*' + suffix for suffix in SUFFIXES)});;All files (*)"
        names, _ = QFileDialog.getOpenFileNames(
            self.window, "Open the data and the schedule", str(self.preferences.folder), kinds
        )
        if names:
            self.open([*(adding_to.paths if adding_to else ()), *map(Path, names)], adding_to)

    def open(self, paths: Sequence[Path], replacing: Document | None = None) -> None:
        def done(opened: Opened) -> None:
            if tuple(paths) != bundled.SAMPLE:
                self.preferences.remember(paths)
            self.opened.emit(opened, replacing)

        self.jobs.start(OPENING, partial(open_files, paths), done, self._failure("These files cannot be used"))

    def _failure(self, heading: str) -> Callable[[BaseException], None]:
        return partial(show_problems, self.window, self.preferences, heading)

    def target(self, title: str, name: str, suffixes: Sequence[str]) -> Path | None:
        kinds = {f"{_KINDS[suffix]} (*{suffix})": suffix for suffix in suffixes}
        chosen, kind = QFileDialog.getSaveFileName(
            self.window, title, str(self.preferences.folder / name), ";;".join(kinds)
        )
        if not chosen or Path(chosen).suffix.lower() in suffixes:
            return Path(chosen) if chosen else None
        path = Path(chosen + kinds.get(kind, suffixes[0]))  # the dialog has not asked about this name
        wanted = (
            not path.exists()
            or ask(self.window, f"{path.name} exists.", "Replace it?", ("Replace", "Cancel")) == "Replace"
        )
        return path if wanted else None

    def write(
        self, path: Path, work: Callable[[], Any], inputs: Sequence[Path] = (), then: Callable[[], object] | None = None
    ) -> None:
        def checked() -> None:
            check_target(path, (path.suffix.lower(),), inputs)
            work()

        def done(_: object) -> None:
            self.told.emit(f"Saved {path}")
            if then:
                then()

        self.jobs.start(f"Saving {path.name}", checked, done, self._failure("The file was not saved"), must_finish=True)

    def save_as(self, document: Document, then: Callable[[], object] | None = None) -> None:
        name = document.title if document.outcome else f"{Path(document.title).stem} copy"
        if path := self.target("Save the schedule with its data", f"{name.removesuffix('.xlsx')}.xlsx", (".xlsx",)):

            def done() -> None:
                self.preferences.remember([path])
                if document.outcome:
                    document.mark_saved(path.name)
                if then:
                    then()

            self.write(path, partial(save_schedule, path, document.verdict, document.unplanned), document.paths, done)

    def export_report(self, document: Document) -> None:
        suffixes = sorted(REPORT_SUFFIXES, key=lambda suffix: suffix != ".pdf")
        if path := self.target("Export a report", f"{Path(document.title).stem} report", suffixes):
            self.write(
                path, partial(save_report, path, document.verdict, document.notices, document.title), document.paths
            )

    def new_template(self) -> None:
        if path := self.target("Save a blank workbook", "linehaul.xlsx", (".xlsx",)):
            self.write(
                path,
                partial(write_template, path),
                then=lambda: self.told.emit(f"Saved {path}. Fill it in with Excel, then open it here."),
            )
