"""Opening, saving, exporting and printing, each in the background."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from planner_gui import bundled
from planner_gui.files.backups import Backup, backups_of, restore
from planner_gui.files.file_names import allowed_name
from planner_gui.files.patching.edits import CannotKeep
from planner_gui.files.tables.grids import SUFFIXES, read_content
from planner_gui.files.template import write_template
from planner_gui.freight import export as freight
from planner_gui.freight.planner_spec import PlannerSpec
from planner_gui.model.assumptions import Assumption
from planner_gui.model.problems import InputError
from planner_gui.project import comparing, exporting, importing, recovery
from planner_gui.project.opening import Project, open_files
from planner_gui.project.saving import BROKEN_FORMULA, save_in_place
from planner_gui.reports import comparison_tables
from planner_gui.reports.export import EXPORTS
from planner_gui.reports.tables import Shown, Table
from planner_gui.ui import safekeeping
from planner_gui.ui.backup_dialog import BackupDialog
from planner_gui.ui.common.dialogs import TableDialog, ask, show_problems
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.document import Document
from planner_gui.ui.importing.commands import OPENING, ImportCommands
from planner_gui.ui.preferences import Preferences

_KINDS = {".xlsx": "Excel workbook", ".pdf": "PDF document", ".png": "PNG picture", ".svg": "SVG drawing"}
Then = Callable[[], object] | None


class _Stopped(Exception):
    pass


class _ChangedOnDisk(Exception):
    pass


class FileCommands(QObject):
    opened = Signal(object, object)  # what was read, and the document that it replaces
    recovered = Signal(object, object)  # the document, and the file that keeps it safe
    told = Signal(str)

    def __init__(self, window: QWidget, preferences: Preferences) -> None:
        super().__init__(window)
        self.window = window
        self.preferences = preferences
        self.jobs = Jobs(self)
        self.imports = ImportCommands(window, preferences, self.jobs)
        self._stop = Event()

    @property
    def is_saving(self) -> bool:
        return any(name.startswith("Saving") for name in self.jobs.names)

    def stop(self) -> None:
        """A save is never stopped."""
        self.jobs.abandon(OPENING)
        self._stop.set()

    def _chosen(self, title: str) -> list[Path]:
        kinds = f"Workbooks and CSV files ({' '.join('*' + suffix for suffix in SUFFIXES)});;All files (*)"
        return [*map(Path, QFileDialog.getOpenFileNames(self.window, title, str(self.preferences.folder), kinds)[0])]

    def choose(self, adding_to: Document | None = None) -> None:
        if paths := self._chosen("Open the data and the schedule"):
            self.open([*(adding_to.paths if adding_to else ()), *paths], adding_to)

    def choose_folder(self) -> None:
        if name := QFileDialog.getExistingDirectory(
            self.window, "Open a folder of CSV files", str(self.preferences.folder)
        ):
            self.open([Path(name)])

    def open(self, paths: Sequence[Path], replacing: Document | None = None, may_import: bool = True) -> None:
        def done(opened: Project) -> None:
            if not all(path.parent == bundled.SAMPLES for path in paths):
                self.preferences.remember(paths)
            self.opened.emit(opened, replacing)

        def failed(error: BaseException) -> None:
            if isinstance(error, InputError) and may_import:
                self.imports.after_refusal(paths, self._reopen(replacing), error)
            else:
                self.failure("These files cannot be used")(error)

        folder = self.preferences.mappings_folder
        self.jobs.start(OPENING, lambda: open_files(paths, spare=importing.remembered(folder)), done, failed)

    def _reopen(self, replacing: Document | None) -> Callable[[Sequence[Path]], None]:
        return partial(self.open, replacing=replacing, may_import=False)

    def choose_to_import(self) -> None:
        if paths := self._chosen("Import your own files"):
            self.imports.review(paths, self._reopen(None))

    def review_import(self, document: Document, about: Assumption) -> None:
        self.imports.review(document.paths, self._reopen(document), (about.file, about.sheet))

    def answer(self, document: Document, name: str, value: str) -> None:
        self.imports.answer(document.paths, self._reopen(document), name, value)

    def follow_disk(self, document: Document, contents: Mapping[Path, bytes]) -> None:
        """The files were saved by another program."""
        names = " and ".join(path.name for path in contents if contents[path] != document.on_disk.get(path))
        if document.unsaved:
            detail = "Loading the file loses your changes here. Keeping yours writes over the file's when you save."
            if (
                ask(
                    self.window,
                    f"{names} has changed, and so has the schedule here.",
                    detail,
                    ("Load the file", "Keep mine"),
                )
                == "Keep mine"
            ):
                document.keep_over(contents)
                return
        state = document.opened

        def done(opened: Project) -> None:
            if document.opened is state:
                document.take(opened)
                self.told.emit(f"{names} has changed, and has been checked again.")
            else:
                self.follow_disk(document, contents)

        failed = self.failure(f"{names} has changed, and cannot be used as it is now")
        Jobs(document).start("follow", partial(open_files, document.paths, contents), done, failed)

    def offer_recovery(self) -> None:
        for path in safekeeping.left_behind(self.preferences.unsaved_folder):
            self.jobs.start(
                f"Looking at unsaved work {path.stem[:4]}",
                partial(recovery.recover, path),
                partial(self._offer, path),
                partial(self._unreadable, path),
            )

    def _offer(self, path: Path, work: tuple[Project, str]) -> None:
        detail = "Linehaul Planner ended before it was saved. Your files have not been changed."
        answer = ask(
            self.window, f"There is unsaved work on {work[1]}.", detail, ("Recover", "Discard", "Ask next time")
        )
        if answer == "Recover":
            self.recovered.emit(Document(*work, unsaved=True), path)
        elif answer == "Discard":
            safekeeping.forget(path)

    def _unreadable(self, path: Path, error: BaseException) -> None:
        path.replace(path.with_suffix(".damaged"))
        self.failure("Unsaved work cannot be recovered")(error)

    def failure(self, heading: str) -> Callable[[BaseException], None]:
        def show(error: BaseException) -> None:
            if isinstance(error, _Stopped):
                self.told.emit("Stopped.")
            else:
                show_problems(self.window, self.preferences, heading, error)

        return show

    def target(self, title: str, name: str, suffixes: Sequence[str]) -> Path | None:
        """`name` is the one to suggest, without its suffix."""
        kinds = {f"{_KINDS[suffix]} (*{suffix})": suffix for suffix in suffixes}
        suggested = self.preferences.folder / f"{allowed_name(name)}{suffixes[0]}"
        chosen, kind = QFileDialog.getSaveFileName(self.window, title, str(suggested), ";;".join(kinds))
        if not chosen or Path(chosen).suffix.lower() in suffixes:
            return Path(chosen) if chosen else None
        path = Path(chosen + kinds.get(kind, suffixes[0]))  # the dialog has not asked about this name
        wanted = (
            not path.exists()
            or ask(self.window, f"{path.name} exists.", "Replace it?", ("Replace", "Cancel")) == "Replace"
        )
        return path if wanted else None

    def _saved(self, document: Document, state: Project, then: Then, saved: Project) -> None:
        document.mark_saved(state, saved)
        self.preferences.remember(saved.paths)
        self.told.emit(f"Saved {saved.title}.")
        if broken := [[notice.sheet, notice.cell] for notice in saved.notices if notice.cause == BROKEN_FORMULA]:
            heading = f"{saved.title} is saved, but some of its formulas referred to rows that are gone."
            text = "As in Excel, they now show #REF!. To take the save back, choose File > Restore an earlier version."
            table = Table("Formulas", [("Sheet", Shown.TEXT), ("Cell", Shown.TEXT)], broken)
            dialog = TableDialog(self.window, self.preferences, heading, text, table)
            if then:
                dialog.finished.connect(lambda _: then())
            dialog.open()
        elif then:
            then()

    def choose_earlier_version(self, document: Document | None) -> None:
        """Of the open files, or else of one that the user picks, since it may no longer open."""
        if document and not document.has_own_file:
            document = None
        paths = document.paths if document else self._chosen("Which file is to be restored?")
        if backups := [backup for path in paths for backup in backups_of(path)]:
            dialog = BackupDialog(self.window, backups)
            dialog.accepted.connect(lambda: self._restore(dialog.chosen, paths, document))
            dialog.open()
        elif paths:
            names = " and ".join(path.name for path in paths)
            detail = "A copy is kept whenever Linehaul Planner is about to save into a file of yours."
            ask(self.window, f"There is no earlier version of {names} on this computer.", detail, ("Close",))

    def _restore(self, backup: Backup, paths: Sequence[Path], document: Document | None) -> None:
        def done(_: object) -> None:
            self.open(paths, document)

        failed = self.failure("The file was not restored")
        self.jobs.start(f"Saving {backup.original.name}", partial(restore, backup), done, failed, must_finish=True)

    def save(self, document: Document, then: Then = None) -> None:
        """Into the user's own files, with all else in them kept."""
        state = document.opened
        on_disk = document.on_disk
        if not document.has_own_file or any(path.parent == bundled.SAMPLES for path in state.paths):
            self.save_as(document, then)
            return

        def work() -> Project:
            if any(path.exists() and read_content(path) != on_disk.get(path) for path in state.paths):
                raise _ChangedOnDisk({path: read_content(path) for path in state.paths})
            return save_in_place(state, {path: content for path, content in on_disk.items() if path.exists()})

        def failed(error: BaseException) -> None:
            if isinstance(error, _ChangedOnDisk):
                self.follow_disk(document, error.args[0])
                self.told.emit("Nothing was saved, since the file had changed.")
            elif isinstance(error, CannotKeep):
                detail = f"It has {error}. A copy can hold your changes and the data."
                if (
                    ask(self.window, f"{state.title} cannot be saved in place.", detail, ("Save a copy", "Cancel"))
                    != "Cancel"
                ):
                    self.save_as(document, then)
            else:
                self.failure("The file was not saved")(error)

        if not self.is_saving:
            self.jobs.start(
                f"Saving {state.title}", work, partial(self._saved, document, state, then), failed, must_finish=True
            )

    def save_as(self, document: Document, then: Then = None) -> None:
        state = document.opened
        name = f"{Path(document.title).stem} copy" if document.has_own_file else document.title
        if path := self.target("Save the schedule with its data", name, (".xlsx",)):
            unplanned = document.unplanned

            def work() -> Project:
                exporting.save_copy(path, state, unplanned)
                return open_files([path])

            self.jobs.start(
                f"Saving {path.name}",
                work,
                partial(self._saved, document, state, then),
                self.failure("The file was not saved"),
                must_finish=True,
            )

    def _paged(self, name: str, work: Callable[[Callable[[int], None]], Any], done: str) -> None:
        self._stop.clear()

        def progress(page: int) -> None:
            if self._stop.is_set():
                raise _Stopped
            self.told.emit(f"Page {page}")

        self.jobs.start(
            name,
            partial(work, progress),
            lambda _: self.told.emit(done),
            self.failure(f"{name} failed"),
            must_finish=True,
        )

    def export(self, what: str, document: Document) -> None:
        title, suffixes = EXPORTS[what]
        state = document.opened
        name = document.title
        stem = Path(name).stem if document.has_own_file else name
        if path := self.target(title, f"{stem} {title.lower()}", suffixes):
            self._paged(f"Exporting {path.name}", partial(exporting.export, what, path, state, name), f"Saved {path}")

    def export_comparison(self, comparison: comparing.Compared, inputs: Sequence[Path]) -> None:
        if path := self.target("Export the comparison", "Comparison", comparison_tables.SUFFIXES):
            self._paged(
                f"Exporting {path.name}", partial(comparing.save, path, comparison, tuple(inputs)), f"Saved {path}"
            )

    def export_requirements(self, document: Document, day: int) -> None:
        if path := self.target("Export the trucks as loads", f"Requirements of day {day}", (".xlsx",)):
            work = partial(exporting.save_requirements, path, document.opened, day)
            self._paged(f"Exporting {path.name}", lambda _: work(), f"Saved {path}")

    def print(self, what: str, document: Document) -> None:
        from PySide6.QtPrintSupport import QPrintDialog

        from planner_gui.ui.printing import new_printer, print_pages

        printer = new_printer(what)
        state = document.opened
        if QPrintDialog(printer, self.window).exec():
            titled = replace(state, paths=(Path(document.title),))
            self._paged("Printing", partial(print_pages, printer, what, titled), "Sent to the printer.")

    def new_template(self, trade: PlannerSpec | None = None) -> None:
        if path := self.target("Save a workbook to fill in", trade.name if trade else "linehaul", (".xlsx",)):
            self._paged(
                f"Exporting {path.name}",
                lambda _: freight.write_template(path, trade) if trade else write_template(path),
                f"Saved {path}. Fill it in with Excel, then open it here.",
            )
