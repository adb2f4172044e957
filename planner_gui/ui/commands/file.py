"""Opening, saving, restoring and recovering, each in the background."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from planner_gui import bundled
from planner_gui.files.backups import Backup, backups_of, restore
from planner_gui.files.file_names import allowed_name
from planner_gui.files.patching.edits import CannotKeep
from planner_gui.files.tables.grids import SUFFIXES, read_content
from planner_gui.model.assumptions import Assumption
from planner_gui.model.problems import InputError
from planner_gui.project import exporting, importing, recovery
from planner_gui.project.base import Project
from planner_gui.project.drivers_patching import BROKEN_FORMULA
from planner_gui.project.opening import open_files
from planner_gui.project.saving import save_in_place
from planner_gui.reports.tables import Shown, Table
from planner_gui.ui import autosave
from planner_gui.ui.backup_dialog import BackupDialog
from planner_gui.ui.common.dialogs import TableDialog, ask, show_problems
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.document import Document
from planner_gui.ui.importing.commands import OPENING, ImportCommands
from planner_gui.ui.preferences import Preferences

_FILE_TYPES = {".xlsx": "Excel workbook", ".pdf": "PDF document", ".png": "PNG picture", ".svg": "SVG drawing"}
_SAVING = "Saving"  # how the name of a job that writes into the user's files begins

Then = Callable[[], object] | None  # what is to follow a save


class _ChangedOnDisk(Exception):
    """Another program has saved the files since we last saw them."""

    def __init__(self, contents: Mapping[Path, bytes]) -> None:
        super().__init__()
        self.contents = contents


class FileCommands(QObject):
    """The part of the File menu that reads and writes a document's own files."""

    opened = Signal(object, object)  # what was read, and the document that it replaces
    recovered = Signal(object, object)  # the document, and the file that keeps it safe
    told = Signal(str)

    def __init__(self, window: QWidget, preferences: Preferences) -> None:
        super().__init__(window)
        self.window = window
        self.preferences = preferences
        self.jobs = Jobs(self)
        self.imports = ImportCommands(window, preferences, self.jobs)

    @property
    def is_saving(self) -> bool:
        return any(name.startswith(_SAVING) for name in self.jobs.names)

    def _ask_for_files(self, title: str) -> list[Path]:
        patterns = " ".join(f"*{suffix}" for suffix in SUFFIXES)
        filters = f"Workbooks and CSV files ({patterns});;All files (*)"
        names, _ = QFileDialog.getOpenFileNames(self.window, title, str(self.preferences.folder), filters)
        return [Path(name) for name in names]

    def choose(self, adding_to: Document | None = None) -> None:
        if paths := self._ask_for_files("Open the data and the schedule"):
            already_open = adding_to.paths if adding_to else ()
            self.open([*already_open, *paths], adding_to)

    def choose_folder(self) -> None:
        name = QFileDialog.getExistingDirectory(self.window, "Open a folder of CSV files", str(self.preferences.folder))
        if name:
            self.open([Path(name)])

    def open(self, paths: Sequence[Path], replacing: Document | None = None, may_import: bool = True) -> None:
        """Files that cannot be read as they are go to the import assistant, unless they come from there."""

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
        if paths := self._ask_for_files("Import your own files"):
            self.imports.review(paths, self._reopen(None))

    def review_import(self, document: Document, about: Assumption) -> None:
        self.imports.review(document.paths, self._reopen(document), (about.file, about.sheet))

    def answer(self, document: Document, name: str, value: str) -> None:
        self.imports.answer(document.paths, self._reopen(document), name, value)

    def follow_disk(self, document: Document, contents: Mapping[Path, bytes]) -> None:
        """The files were saved by another program."""
        names = " and ".join(path.name for path in contents if contents[path] != document.on_disk.get(path))
        if document.unsaved:
            question = f"{names} has changed, and so has the schedule here."
            detail = "Loading the file loses your changes here. Keeping yours writes over the file's when you save."
            if ask(self.window, question, detail, ("Load the file", "Keep mine")) == "Keep mine":
                document.keep_over(contents)
                return
        project = document.project

        def done(opened: Project) -> None:
            if document.project is project:
                document.take(opened)
                self.told.emit(f"{names} has changed, and has been checked again.")
            else:  # it was edited while the files were read
                self.follow_disk(document, contents)

        failed = self.failure(f"{names} has changed, and cannot be used as it is now")
        Jobs(document).start("follow", partial(open_files, document.paths, contents), done, failed)

    def offer_recovery(self) -> None:
        for path in autosave.left_behind(self.preferences.unsaved_folder):
            self.jobs.start(
                f"Looking at unsaved work {path.stem[:4]}",  # each job needs a name of its own
                partial(recovery.recover, path),
                partial(self._offer_to_recover, path),
                partial(self._unreadable, path),
            )

    def _offer_to_recover(self, path: Path, recovered: tuple[Project, str]) -> None:
        project, title = recovered
        detail = "Linehaul Planner ended before it was saved. Your files have not been changed."
        answer = ask(self.window, f"There is unsaved work on {title}.", detail, ("Recover", "Discard", "Ask next time"))
        if answer == "Recover":
            self.recovered.emit(Document(project, title, unsaved=True), path)
        elif answer == "Discard":
            autosave.forget(path)

    def _unreadable(self, path: Path, error: BaseException) -> None:
        path.replace(path.with_suffix(".damaged"))
        self.failure("Unsaved work cannot be recovered")(error)

    def failure(self, heading: str) -> Callable[[BaseException], object]:
        """What a job calls with its error, to have that shown under this heading."""
        return partial(show_problems, self.window, self.preferences, heading)

    def target(self, title: str, name: str, suffixes: Sequence[str]) -> Path | None:
        """Asks for a file to write. `name` is the one to suggest, without its suffix."""
        suffix_by_filter = {f"{_FILE_TYPES[suffix]} (*{suffix})": suffix for suffix in suffixes}
        suggested = self.preferences.folder / f"{allowed_name(name)}{suffixes[0]}"
        chosen, file_filter = QFileDialog.getSaveFileName(
            self.window, title, str(suggested), ";;".join(suffix_by_filter)
        )
        if not chosen:
            return None
        if Path(chosen).suffix.lower() in suffixes:
            return Path(chosen)
        path = Path(chosen + suffix_by_filter.get(file_filter, suffixes[0]))
        if not path.exists():
            return path
        # The dialog has not asked about this name.
        answer = ask(self.window, f"{path.name} exists.", "Replace it?", ("Replace", "Cancel"))
        return path if answer == "Replace" else None

    def _saved(self, document: Document, project: Project, then: Then, saved: Project) -> None:
        document.mark_saved(project, saved)
        self.preferences.remember(saved.paths)
        self.told.emit(f"Saved {saved.title}.")
        broken = [[notice.sheet, notice.cell] for notice in saved.notices if notice.cause == BROKEN_FORMULA]
        if broken:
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
        paths = document.paths if document else self._ask_for_files("Which file is to be restored?")
        backups = [backup for path in paths for backup in backups_of(path)]
        if backups:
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
        self.jobs.start(f"{_SAVING} {backup.original.name}", partial(restore, backup), done, failed, must_finish=True)

    def save(self, document: Document, then: Then = None) -> None:
        """Into the user's own files, with all else in them kept."""
        project = document.project
        is_sample = any(path.parent == bundled.SAMPLES for path in project.paths)
        if not document.has_own_file or is_sample:
            self.save_as(document, then)
            return
        if self.is_saving:
            return

        def failed(error: BaseException) -> None:
            if isinstance(error, _ChangedOnDisk):
                self.follow_disk(document, error.contents)
                self.told.emit("Nothing was saved, since the file had changed.")
            elif isinstance(error, CannotKeep):
                question = f"{project.title} cannot be saved in place."
                detail = f"It has {error}. A copy can hold your changes and the data."
                if ask(self.window, question, detail, ("Save a copy", "Cancel")) != "Cancel":
                    self.save_as(document, then)
            else:
                self.failure("The file was not saved")(error)

        work = partial(_save_unless_changed, project, document.on_disk)
        done = partial(self._saved, document, project, then)
        self.jobs.start(f"{_SAVING} {project.title}", work, done, failed, must_finish=True)

    def save_as(self, document: Document, then: Then = None) -> None:
        """As a new workbook, which becomes the document's file."""
        project = document.project
        name = f"{Path(document.title).stem} copy" if document.has_own_file else document.title
        path = self.target("Save the schedule with its data", name, (".xlsx",))
        if path is None:
            return
        unplanned = document.unplanned

        def work() -> Project:
            exporting.save_copy(path, project, unplanned)
            return open_files([path])

        done = partial(self._saved, document, project, then)
        self.jobs.start(f"{_SAVING} {path.name}", work, done, self.failure("The file was not saved"), must_finish=True)


def _save_unless_changed(project: Project, last_seen: Mapping[Path, bytes]) -> Project:
    """Raises _ChangedOnDisk, CannotKeep or InputError. A file that has been deleted is written again."""
    if any(path.exists() and read_content(path) != last_seen.get(path) for path in project.paths):
        raise _ChangedOnDisk({path: read_content(path) for path in project.paths})
    return save_in_place(project, {path: content for path, content in last_seen.items() if path.exists()})
