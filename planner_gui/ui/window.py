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
from planner_gui.project.comparing import Compared
from planner_gui.project.opening import Project
from planner_gui.ui.commands.file import OPENING, FileCommands
from planner_gui.ui.commands.menus import Menus
from planner_gui.ui.commands.plan import PlanCommands
from planner_gui.ui.commands.view import view_commands
from planner_gui.ui.common.describe import describe_row
from planner_gui.ui.common.dialogs import ask, show_log, show_problems
from planner_gui.ui.common.widgets import across, down, label, literal, panel
from planner_gui.ui.document import Document
from planner_gui.ui.drivers.view import DocumentView
from planner_gui.ui.freight.pair_view import PairView
from planner_gui.ui.freight.view import FreightView
from planner_gui.ui.manual import Manual
from planner_gui.ui.plan.panel import PlanPanel
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.start_page import StartPage, recent_name
from planner_gui.ui.what_if.compare_dialog import CompareDialog
from planner_gui.ui.what_if.compare_view import CompareView
from planner_gui.ui.workspace import Workspace

_BREATH = 15  # milliseconds
_ABOUT = (
    f"Linehaul Planner {__version__}\n\nChecks and plans linehaul driver schedules kept in Excel. It never uses the "
    "network.\n\nThe samples are synthetic, but for the 30 shipments from Anna Gabarró Sala's thesis. Coordinates are "
    "from GeoNames (CC BY 4.0)."
)


class Window(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.preferences, self.files, self.menus = (
            preferences,
            FileCommands(self, preferences),
            Menus(self, preferences),
        )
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
        self._busy.setMaximumHeight(20)
        self.statusBar().addPermanentWidget(self._busy)
        self._needs_document: list[str] = []
        self.plans = PlanCommands(self, preferences, self.planning)
        self._connect()
        self.setWindowIcon(QIcon(str(bundled.RESOURCES / "icon.svg")))
        self.setAcceptDrops(True)
        if not self.restoreGeometry(preferences.layout("window")):
            self.resize(self.screen().availableSize().boundedTo(QSize(1500, 920)))
        self.refresh()

    def _connect(self) -> None:
        on = self.menus.on
        files = self.files
        on("open", files.choose)
        on("sample", partial(files.open, bundled.SAMPLE))
        on("folder", files.choose_folder)
        on("import", files.choose_to_import)
        on("restore", lambda: files.choose_earlier_version(self.view.document if self.view else None))
        on("log", show_log)
        on("new", self._new)
        on("template", files.new_template)
        for name, trade in PLANNERS.items():
            on(f"sample {name}", partial(files.open, [bundled.SAMPLES / trade.sample]))
            on(f"template {name}", partial(files.new_template, trade))
        on("quit", self.close)
        on("stop", self.planning.stop)
        on("about", lambda: QMessageBox.about(self, "About", _ABOUT))
        for name in ("guide", "files", "what-if", "freight", "rules", "workbook", "index"):
            on(name, partial(self._manual, f"{name}.md"))
        commands = view_commands(files)
        commands["plan"] = lambda view: (
            view.commands.ask_to_plan() if view.document.opened.book else self.plans.ask(view.document)
        )
        commands["advise"] = lambda view: self.plans.ask_for_advice(view.document)
        commands["compare"] = self._ask_to_compare
        on("close", lambda: self.close_page(self.documents.currentWidget()))
        for name, do in commands.items():
            on(name, partial(self._with_view, do))
            self._needs_document.append(name)
        files.opened.connect(self._opened)
        files.told.connect(self.statusBar().showMessage)
        files.jobs.changed.connect(self.refresh)
        self.stop_button.clicked.connect(files.stop)
        files.recovered.connect(self.show_document)
        self.start_page.wants_files.connect(files.open)
        self.plans.planned.connect(self._planned)
        self.planning.failed.connect(partial(show_problems, self, self.preferences, "Planning failed"))
        self.planning.running_changed.connect(self.refresh)
        self.documents.currentChanged.connect(self.refresh)
        self.documents.currentChanged.connect(self._describe_selection)
        self.menus.submenus["Open &recent"].aboutToShow.connect(self._list_recent)
        self.preferences.look_changed.connect(self._restyle)

    @property
    def views(self) -> list[Workspace]:
        pages = (self.documents.widget(index) for index in range(self.documents.count()))
        return [page for page in pages if isinstance(page, Workspace)]

    @property
    def view(self) -> Workspace | None:
        page = self.documents.currentWidget()
        return page if isinstance(page, Workspace) else None

    def _with_view(self, do: Callable[[Workspace], object]) -> None:
        if self.view:
            do(self.view)

    def refresh(self) -> None:
        view = self.view
        actions = self.menus.actions
        doing = self.files.jobs.names
        is_open = self.documents.count() > 0
        self._pages.setCurrentWidget(self.documents if is_open else self.start_page)
        self.menus.toolbar.setVisible(is_open)
        actions["close"].setEnabled(is_open)
        actions["export"].setEnabled(view is not None)
        for name in self._needs_document:
            actions[name].setEnabled(view is not None and view.offers(name))
        if view:
            document = view.document
            actions["faults_only"].setChecked(view.board.faults_only)
            for name in ("add", "reload"):
                actions[name].setEnabled(document.has_own_file)
            self._enable_edits()
            for name in ("next", "previous"):
                actions[name].setEnabled(bool(document.verdict.findings))
        actions["stop"].setEnabled(self.planning.run is not None)
        for other in self.views:
            title = literal(other.document.title) + " •" * other.document.unsaved
            self.documents.setTabText(self.documents.indexOf(other), title)
            other.watcher.paused = self.files.is_saving
            waiting = self.planning.titles(other.document)
            if isinstance(other, DocumentView) and waiting != other.tabs.scenarios.waiting:
                other.tabs.scenarios.show_queue(waiting)
        self.setWindowTitle(
            f"{view.document.title}{' •' * view.document.unsaved} – Linehaul Planner" if view else "Linehaul Planner"
        )
        self._doing.setText(f"{doing[-1]}…" if doing else "")
        self.stop_button.setVisible(not self.files.is_saving)
        self._busy.setVisible(bool(doing))

    def _enable_edits(self) -> None:
        if view := self.view:
            self.menus.enable_edits(view.commands.available(), view.document.undo_label, view.document.redo_label)

    def _follow_disk(self, view: Workspace, contents: dict[Path, bytes]) -> None:
        view.watcher.timer.stop()  # one question at a time
        self.files.follow_disk(view.document, contents)
        view.watcher.timer.start()

    def _restyle(self) -> None:
        self.menus.repaint()

    def _manual(self, page: str) -> None:
        Manual(self, page).show()

    def _list_recent(self) -> None:
        menu = self.menus.submenus["Open &recent"]
        menu.clear()
        for paths in self.preferences.recent:
            menu.addAction(literal(recent_name(paths)), partial(self.files.open, paths))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _new(self) -> None:
        self.show_document(Document(data_edits.new_network(), "New network"))

    def show_document(self, document: Document, kept_in: Path | None = None) -> None:
        self._show_view((FreightView if document.opened.book else DocumentView)(document, self.preferences, kept_in))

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
        document.wants_opened.connect(partial(self._open_apart, document))
        if isinstance(view, FreightView):
            view.commands.wants_run.connect(self.planning.add)
            view.wants_requirements.connect(partial(self.files.export_requirements, document))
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

    def _ask_to_compare(self, view: Workspace) -> None:
        dialog = CompareDialog(self, [each.document for each in self.views], view.document, self.preferences.folder)
        dialog.accepted.connect(lambda: self.compare(dialog.work()))
        dialog.open()

    def compare(self, make: Callable[[], Compared]) -> None:
        def work() -> Compared:
            comparison = make()
            _ = comparison.moves  # worked out here, off the window's thread
            return comparison

        def done(comparison: Compared) -> None:
            page = (
                CompareView(comparison, self.preferences)
                if isinstance(comparison, ScheduleComparison)
                else PairView(comparison, self.preferences)
            )
            page.wants_export.connect(
                lambda: self.files.export_comparison(
                    comparison, [path for v in self.views for path in v.document.paths]
                )
            )
            self._add_page(page, page.title)

        self.files.jobs.start(OPENING, work, done, self.files.failure("These cannot be compared"))

    def _open_apart(self, source: Document, verdict: Verdict, title: str) -> None:
        work = partial(what_if.on_its_own, replace(source.opened, verdict=verdict), title)
        failed = self.files.failure("The plan cannot be opened")
        self.files.jobs.start(
            OPENING, work, lambda opened: self.show_document(Document(opened, title, unsaved=True)), failed
        )

    def _opened(self, opened: Project, replacing: Document | None) -> None:
        for view in self.views:
            same_files = view.document.has_own_file and set(view.document.paths) == set(opened.paths)
            if same_files or view.document is replacing:
                self.documents.setCurrentWidget(view)
                question = (
                    f"{view.document.title} has changes that are not saved.",
                    "Reading the files again loses them.",
                )
                if view.document.unsaved and ask(self, *question, ("Read them again", "Cancel")) == "Cancel":
                    return
                view.document.take(opened)
                self.statusBar().showMessage(f"Checked {opened.title} again.")
                return
        self.show_document(Document(opened, opened.title))

    def _describe_selection(self) -> None:
        document = self.view.document if self.view else None
        text = ""
        if document and (row := document.selected_row):
            text = "  ·  ".join(
                describe_row(document.selection.driver or "", row, document.verdict, self.preferences.style)
            )
        self.statusBar().showMessage(text)

    def _planned(self, document: Document) -> None:
        # Building, styling and showing a view in one go would be a stall that can be felt.
        view = DocumentView(document, self.preferences)
        view.setParent(self)
        QTimer.singleShot(_BREATH, view, view.ensurePolished)
        QTimer.singleShot(6 * _BREATH, view, partial(self._show_view, view))

    def close_page(self, page: QWidget) -> None:
        if isinstance(page, Workspace):
            self.close_view(page)
        else:
            self.documents.removeTab(self.documents.indexOf(page))
            page.deleteLater()
            self.refresh()

    def _may_discard(self, view: Workspace, after_saving: Callable[[], object]) -> bool:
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
        if not self._may_discard(view, then or partial(self.close_view, view)):
            return False
        self.documents.removeTab(self.documents.indexOf(view))
        self.planning.drop(view.document)
        view.keeper.close()
        view.watcher.timer.stop()
        view.deleteLater()
        self.statusBar().clearMessage()
        self.refresh()
        return True

    def closeEvent(self, event: QCloseEvent) -> None:
        if all(self.close_view(view, self.close) for view in self.views if view.document.unsaved):
            self.planning.drop()
            self.files.stop()
            for view in self.views:
                view.keeper.close()
            self.preferences.put_layout("window", self.saveGeometry())
        else:
            event.ignore()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.files.open([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])
