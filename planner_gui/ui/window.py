"""The main window: it holds the open schedules, and connects the commands to them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import (
    QMainWindow,
    QMessageBox,
    QProgressBar,
    QStackedWidget,
    QTabBar,
    QTabWidget,
    QToolButton,
    QWidget,
)

from planner_gui import __version__, bundled
from planner_gui.checker.analysis.comparison import ScheduleComparison
from planner_gui.checker.verdict import Verdict
from planner_gui.freight.registry import PLANNERS
from planner_gui.project import data_edits, what_if
from planner_gui.project.base import Project
from planner_gui.project.comparing import PlanComparison
from planner_gui.project.drivers_comparison import DriversComparison
from planner_gui.project.freight_project import FreightProject
from planner_gui.ui.commands.export import ExportCommands
from planner_gui.ui.commands.file import OPENING, FileCommands
from planner_gui.ui.commands.menus import RECENT_MENU, Menus
from planner_gui.ui.commands.plan import PlanCommands
from planner_gui.ui.commands.view import view_commands
from planner_gui.ui.common.describe import describe_row
from planner_gui.ui.common.dialogs import ask, show_log, show_problems
from planner_gui.ui.common.widgets import across, down, label, literal, panel
from planner_gui.ui.document import Document
from planner_gui.ui.drivers.view import DocumentView
from planner_gui.ui.freight.comparison_view import FreightComparisonView
from planner_gui.ui.freight.view import FreightView
from planner_gui.ui.manual import Manual
from planner_gui.ui.plan.panel import PlanPanel
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.start_page import StartPage, recent_name
from planner_gui.ui.what_if.compare_dialog import CompareDialog
from planner_gui.ui.what_if.compare_view import CompareView
from planner_gui.ui.workspace import Workspace

# Building, styling and showing a view in one go would be a stall that can be felt. In milliseconds after the building:
_STYLE_AFTER = 15
_SHOW_AFTER = 90
_USUAL_SIZE = QSize(1500, 920)  # where the screen has room for it
_BUSY_HEIGHT = 20
_MANUAL_PAGES = ("guide", "files", "what-if", "freight", "rules", "workbook", "index")  # each has a command
_ABOUT = (
    f"Linehaul Planner {__version__}\n\nChecks and plans linehaul driver schedules kept in Excel. It never uses the "
    "network.\n\nThe samples are synthetic, but for the 30 shipments from Anna Gabarró Sala's thesis. Coordinates are "
    "from GeoNames (CC BY 4.0)."
)


class Window(QMainWindow):
    """The start page, or a tab for each open document and comparison; with the menus, and a running plan above."""

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences = preferences
        self.files = FileCommands(self, preferences)
        self.exports = ExportCommands(self.files)
        self.menus = Menus(self, preferences)
        self.start_page = StartPage(self.menus.actions, preferences)
        self.planning = PlanPanel(preferences)
        self.documents = QTabWidget(movable=True)
        self._pages = QStackedWidget()
        self.documents.setTabBarAutoHide(True)
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.documents)
        layout = down(self.planning, self._pages)
        layout.setStretch(1, 1)
        self.setCentralWidget(panel(layout))
        self._doing = label()
        self.stop_button = QToolButton()
        self.stop_button.setText("Stop")
        self._busy = panel(across(self._doing, QProgressBar(maximum=0, textVisible=False), self.stop_button))
        self._busy.setMaximumHeight(_BUSY_HEIGHT)
        self.statusBar().addPermanentWidget(self._busy)
        self._document_commands: list[str] = []
        self.plans = PlanCommands(self, preferences, self.planning)
        self._connect_menus()
        self._connect_signals()
        self.setWindowIcon(QIcon(str(bundled.RESOURCES / "icon.svg")))
        self.setAcceptDrops(True)
        if not self.restoreGeometry(preferences.layout("window")):
            self.resize(self.screen().availableSize().boundedTo(_USUAL_SIZE))
        self.refresh()

    def _connect_menus(self) -> None:
        on = self.menus.on
        files = self.files
        on("open", files.choose)
        on("sample", partial(files.open, bundled.SAMPLE))
        on("folder", files.choose_folder)
        on("import", files.choose_to_import)
        on("restore", lambda: files.choose_earlier_version(self._document))
        on("log", show_log)
        on("new", self._new)
        on("template", self.exports.new_template)
        for name, planner in PLANNERS.items():
            on(f"sample {name}", partial(files.open, [bundled.SAMPLES / planner.sample]))
            on(f"template {name}", partial(self.exports.new_template, planner))
        on("quit", self.close)
        on("stop", self.planning.stop)
        on("about", lambda: QMessageBox.about(self, "About", _ABOUT))
        for name in _MANUAL_PAGES:
            on(name, partial(self._show_manual, f"{name}.md"))
        commands = view_commands(files, self.exports)
        commands["plan"] = self._ask_to_plan
        commands["advise"] = lambda view: self.plans.ask_for_advice(view.document)
        commands["compare"] = self._ask_to_compare
        on("close", lambda: self.close_page(self.documents.currentWidget()))
        for name, do in commands.items():
            on(name, partial(self._with_view, do))
            self._document_commands.append(name)

    def _connect_signals(self) -> None:
        files = self.files
        files.opened.connect(self._opened)
        files.told.connect(self.statusBar().showMessage)
        files.jobs.changed.connect(self.refresh)
        self.stop_button.clicked.connect(self._stop_file_jobs)
        files.recovered.connect(self.show_document)
        self.start_page.wants_files.connect(files.open)
        self.plans.planned.connect(self._planned)
        self.planning.failed.connect(partial(show_problems, self, self.preferences, "Planning failed"))
        self.planning.running_changed.connect(self.refresh)
        self.documents.currentChanged.connect(self.refresh)
        self.documents.currentChanged.connect(self._describe_selection)
        self.menus.submenus[RECENT_MENU].aboutToShow.connect(self._list_recent)
        self.preferences.look_changed.connect(self._restyle)

    @property
    def views(self) -> list[Workspace]:
        pages = (self.documents.widget(index) for index in range(self.documents.count()))
        return [page for page in pages if isinstance(page, Workspace)]

    @property
    def view(self) -> Workspace | None:
        """The view in front, unless that is a comparison or the start page."""
        page = self.documents.currentWidget()
        return page if isinstance(page, Workspace) else None

    @property
    def _document(self) -> Document | None:
        return self.view.document if self.view else None

    def _with_view(self, do: Callable[[Workspace], object]) -> None:
        if self.view:
            do(self.view)

    def refresh(self) -> None:
        is_open = self.documents.count() > 0
        self._pages.setCurrentWidget(self.documents if is_open else self.start_page)
        self.menus.toolbar.setVisible(is_open)
        self.menus.actions["close"].setEnabled(is_open)
        self._enable_commands()
        for view in self.views:
            self._refresh_tab(view)
        document = self._document
        self.setWindowTitle(f"{_marked_title(document)} – Linehaul Planner" if document else "Linehaul Planner")
        jobs = self.files.jobs.names
        self._doing.setText(f"{jobs[-1]}…" if jobs else "")
        self.stop_button.setVisible(not self.files.is_saving)
        self._busy.setVisible(bool(jobs))

    def _enable_commands(self) -> None:
        view = self.view
        actions = self.menus.actions
        actions["stop"].setEnabled(self.planning.run is not None)
        actions["export"].setEnabled(view is not None)
        for name in self._document_commands:
            actions[name].setEnabled(view is not None and view.offers(name))
        if view is None:
            return
        actions["faults_only"].setChecked(view.board.faults_only)
        for name in ("add", "reload"):
            actions[name].setEnabled(view.document.has_own_file)
        self._enable_edits()
        for name in ("next", "previous"):
            actions[name].setEnabled(bool(view.document.verdict.findings))

    def _refresh_tab(self, view: Workspace) -> None:
        self.documents.setTabText(self.documents.indexOf(view), literal(_marked_title(view.document)))
        view.watcher.paused = self.files.is_saving
        waiting = self.planning.titles(view.document)
        if isinstance(view, DocumentView) and waiting != view.tabs.scenarios.waiting:
            view.tabs.scenarios.show_queue(waiting)

    def _stop_file_jobs(self) -> None:
        """A save is never stopped."""
        self.files.jobs.abandon(OPENING)
        self.exports.stop()

    def _enable_edits(self) -> None:
        if view := self.view:
            self.menus.enable_edits(view.commands.available(), view.document.undo_label, view.document.redo_label)

    def _follow_disk(self, view: Workspace, contents: dict[Path, bytes]) -> None:
        view.watcher.timer.stop()  # one question at a time
        self.files.follow_disk(view.document, contents)
        view.watcher.timer.start()

    def _restyle(self) -> None:
        self.menus.repaint()

    def _show_manual(self, page: str) -> None:
        Manual(self, page).show()

    def _list_recent(self) -> None:
        menu = self.menus.submenus[RECENT_MENU]
        menu.clear()
        for paths in self.preferences.recent:
            menu.addAction(literal(recent_name(paths)), partial(self.files.open, paths))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _new(self) -> None:
        self.show_document(Document(data_edits.new_network(), "New network"))

    def show_document(self, document: Document, kept_in: Path | None = None) -> None:
        """In a new tab. Recovered work comes with the file that it was `kept_in`."""
        view_class = FreightView if isinstance(document.project, FreightProject) else DocumentView
        self._show_view(view_class(document, self.preferences, kept_in))

    def _show_view(self, view: Workspace) -> None:
        document = view.document
        view.wants_file.connect(partial(self.files.choose, document))
        document.selected.connect(self._describe_selection)
        document.selected.connect(self._enable_edits)
        document.told.connect(self.statusBar().showMessage)
        document.refused.connect(partial(show_problems, self, self.preferences, "That cannot be done"))
        view.watcher.differs.connect(partial(self._follow_disk, view))
        view.board.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        view.board.customContextMenuRequested.connect(
            lambda at: self.menus.context_menu(view).popup(view.board.viewport().mapToGlobal(at))
        )
        document.changed.connect(self.refresh)
        document.wants_compared.connect(lambda comparison: self.compare(lambda: comparison))
        document.wants_opened.connect(partial(self._open_in_own_tab, document))
        if isinstance(view, FreightView):
            view.commands.wants_run.connect(self.planning.add)
            view.wants_requirements.connect(partial(self.exports.export_requirements, document))
        elif isinstance(view, DocumentView):
            view.ready.wants_plan.connect(self.menus.actions["plan"].trigger)
            view.tabs.assumed.wants_import.connect(partial(self.files.review_import, document))
            view.tabs.assumed.wants_answer.connect(partial(self.files.answer, document))
            view.tabs.scenarios.wants_plans.connect(partial(self.plans.ask_for_scenarios, document))
            view.tabs.advice.wants_advice.connect(partial(self.plans.ask_for_advice, document))
        self._add_page(view, "")
        view.take_focus()

    def _add_page(self, page: QWidget, title: str) -> None:
        index = self.documents.addTab(page, literal(title))
        close = QToolButton()
        close.setText("✕")
        close.setToolTip("Close")
        close.setStyleSheet("padding: 0")
        close.clicked.connect(lambda: self.close_page(page))
        self.documents.tabBar().setTabButton(index, QTabBar.ButtonPosition.RightSide, close)
        self.documents.setCurrentIndex(index)
        self.refresh()

    def _ask_to_plan(self, view: Workspace) -> None:
        if isinstance(view, FreightView):
            view.commands.ask_to_plan()
        else:
            self.plans.ask(view.document)

    def _ask_to_compare(self, view: Workspace) -> None:
        dialog = CompareDialog(self, [other.document for other in self.views], view.document, self.preferences.folder)
        dialog.accepted.connect(lambda: self.compare(dialog.work()))
        dialog.open()

    def compare(self, make: Callable[[], PlanComparison | ScheduleComparison]) -> None:
        """Makes the comparison in the background, and shows it in a new tab."""

        def work() -> PlanComparison:
            made = make()
            comparison = DriversComparison(made) if isinstance(made, ScheduleComparison) else made
            _ = comparison.moves  # worked out here, off the window's thread
            return comparison

        self.files.jobs.start(OPENING, work, self._show_comparison, self.files.failure("These cannot be compared"))

    def _show_comparison(self, comparison: PlanComparison) -> None:
        def export() -> None:
            open_paths = [path for view in self.views for path in view.document.paths]
            self.exports.export_comparison(comparison, open_paths)

        page: CompareView | FreightComparisonView
        if isinstance(comparison, DriversComparison):
            page = CompareView(comparison.schedules, self.preferences)
        else:
            page = FreightComparisonView(comparison, self.preferences)
        page.wants_export.connect(export)
        self._add_page(page, page.title)

    def _open_in_own_tab(self, source: Document, verdict: Verdict, title: str) -> None:
        def done(project: Project) -> None:
            self.show_document(Document(project, title, unsaved=True))

        work = partial(what_if.on_its_own, replace(source.project, verdict=verdict), title)
        self.files.jobs.start(OPENING, work, done, self.files.failure("The plan cannot be opened"))

    def _opened(self, project: Project, replacing: Document | None) -> None:
        """Files that are open already stay in their tab."""
        for view in self.views:
            has_same_files = view.document.has_own_file and set(view.document.paths) == set(project.paths)
            if has_same_files or view.document is replacing:
                self._read_again(view, project)
                return
        self.show_document(Document(project, project.title))

    def _read_again(self, view: Workspace, project: Project) -> None:
        self.documents.setCurrentWidget(view)
        if view.document.unsaved:
            question = f"{view.document.title} has changes that are not saved."
            answer = ask(self, question, "Reading the files again loses them.", ("Read them again", "Cancel"))
            if answer == "Cancel":
                return
        view.document.take(project)
        self.statusBar().showMessage(f"Checked {project.title} again.")

    def _describe_selection(self) -> None:
        document = self._document
        row = document.selected_row if document else None
        facts = []
        if document and row:
            facts = describe_row(document.selection.driver or "", row, document.verdict, self.preferences.style)
        self.statusBar().showMessage("  ·  ".join(facts))

    def _planned(self, document: Document) -> None:
        view = DocumentView(document, self.preferences)
        view.setParent(self)
        QTimer.singleShot(_STYLE_AFTER, view, view.ensurePolished)
        QTimer.singleShot(_SHOW_AFTER, view, partial(self._show_view, view))

    def close_page(self, page: QWidget) -> None:
        if isinstance(page, Workspace):
            self.close_view(page)
        else:
            self.documents.removeTab(self.documents.indexOf(page))
            page.deleteLater()
            self.refresh()

    def _may_discard(self, view: Workspace, after_saving: Callable[[], object]) -> bool:
        """If the user would rather save, the answer is no, and `after_saving` is called once that is done."""
        if not view.document.unsaved:
            return True
        self.documents.setCurrentWidget(view)
        answer = ask(
            self, f"{view.document.title} is not saved.", "Save it before closing?", ("Save", "Discard", "Cancel")
        )
        if answer == "Save":
            self.files.save(view.document, after_saving)
        return answer == "Discard"

    def close_view(self, view: Workspace, then: Callable[[], object] | None = None) -> bool:
        """Says whether it has closed. If it is saved first, `then` follows the save; by default, the closing."""
        if not self._may_discard(view, then or partial(self.close_view, view)):
            return False
        self.documents.removeTab(self.documents.indexOf(view))
        self.planning.drop(view.document)
        view.autosave.close()
        view.watcher.timer.stop()
        view.deleteLater()
        self.statusBar().clearMessage()
        self.refresh()
        return True

    def closeEvent(self, event: QCloseEvent) -> None:
        if all(self.close_view(view, self.close) for view in self.views if view.document.unsaved):
            self.planning.drop()
            self._stop_file_jobs()
            for view in self.views:
                view.autosave.close()
            self.preferences.put_layout("window", self.saveGeometry())
        else:
            event.ignore()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.files.open([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])


def _marked_title(document: Document) -> str:
    return f"{document.title} •" if document.unsaved else document.title
