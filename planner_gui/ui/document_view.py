"""One open schedule: the totals, the board, the tabs and the driver's day."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QPushButton, QSplitter, QWidget

from planner_gui.checker.comparison import Comparison
from planner_gui.model.network import NEEDED_TO_PLAN
from planner_gui.model.wording import counted
from planner_gui.ui.board.board import Board
from planner_gui.ui.board.legend import Legend
from planner_gui.ui.board.tray import Tray
from planner_gui.ui.day_panel import DayPanel
from planner_gui.ui.document import Document
from planner_gui.ui.edit_commands import EditCommands
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.safekeeping import Keeper, Watcher
from planner_gui.ui.tables.tabs import Tabs
from planner_gui.ui.tables.typed import Typing
from planner_gui.ui.totals import Totals
from planner_gui.ui.widgets import across, button, down, label, panel


class DocumentView(QWidget):
    wants_file = Signal()

    def __init__(self, document: Document, preferences: Preferences, kept_in: Path | None = None) -> None:
        super().__init__()
        self.document, self.preferences = document, preferences
        document.setParent(self)
        self.totals, self.board = Totals(document, preferences), Board(document, preferences)
        self.typing, self.commands = Typing(document, preferences), EditCommands(self, document, preferences)
        self.tabs, self.day_panel = (
            Tabs(document, preferences, self.typing, self.board),
            DayPanel(document, preferences, self.typing),
        )
        self.tray = Tray(document, preferences, self.board)
        self.watcher, self.keeper = Watcher(document), Keeper(document, preferences.unsaved_folder, kept_in)
        self._upright = self._splitter("upright", Qt.Orientation.Vertical, (640, 360))
        self._upright.addWidget(panel(down(self.board, self.tray, panel(down(Legend(preferences)), "legend"))))
        self._upright.addWidget(self.tabs)
        self._across = self._splitter("across", Qt.Orientation.Horizontal, (1020, 340))
        self._across.addWidget(self._upright)
        self._across.addWidget(self.day_panel)
        self._upright.setChildrenCollapsible(False)
        for splitter in (self._upright, self._across):
            if not splitter.restoreState(preferences.layout(splitter.objectName())):
                splitter.setSizes(splitter.property("usual"))
        self.notice, self.add_file = label(wrap=True), QPushButton()
        self.curve, self.compare = self._curve(), button("Compare", self._compare, "With the schedule as it was before")
        self.banner_row = across(self.notice, self.add_file, self.compare, self.curve, margins=(12, 4))
        self.banner_row.setStretch(0, 1)
        self.banner = panel(self.banner_row, "banner")
        layout = down(self.totals, self.banner, self._across)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self.add_file.clicked.connect(self.wants_file)
        self.day_panel.wants_acceptance.connect(self.commands.accept)
        self.board.clicked.connect(self._show_finding)
        document.changed.connect(self._advise)
        document.previewed.connect(self._advise)
        self._advise()

    def _curve(self) -> QComboBox:
        box, outcome = QComboBox(), self.document.outcome
        box.setAccessibleName("Drivers against price")
        box.setToolTip("Fewer drivers means more overtime. Pick the balance that suits you.")
        for drivers, cost in outcome.points if outcome else ():
            box.addItem(
                f"{counted(drivers, 'driver')} for {self.document.verdict.network.settings.money(cost)}", drivers
            )
        box.setCurrentIndex(box.findData(self.document.verdict.total.drivers))
        box.activated.connect(lambda _: self.document.choose(box.currentData()))
        if box.count() < 2:
            box.hide()
        return box

    def _splitter(self, name: str, way: Qt.Orientation, sizes: tuple[int, int]) -> QSplitter:
        splitter = QSplitter(way, handleWidth=1)
        splitter.setObjectName(name)
        splitter.setProperty("usual", list(sizes))
        splitter.splitterMoved.connect(lambda *_: self.preferences.put_layout(name, splitter.saveState()))
        return splitter

    def reset_layout(self) -> None:
        for splitter in (self._upright, self._across):
            splitter.setSizes(splitter.property("usual"))
            self.preferences.put(splitter.objectName(), "")

    def _show_finding(self) -> None:
        if self.document.selection.finding and not any(
            tab.isVisible() for tab in (self.tabs.map, self.tabs.scenarios, self.tabs.docks)
        ):
            self.tabs.show_tab("Diagnostic")

    def _compare(self) -> None:
        if (outcome := self.document.replanning) and outcome.start:
            self.document.wants_compared.emit(Comparison(outcome.start, outcome.verdict, "Before", "Replanned"))

    def _advise(self) -> None:
        verdict, outcome = self.document.verdict, self.document.outcome
        text = offer = ""
        lens, replanning = self.document.lens, self.document.replanning
        is_replanned = replanning is not None and replanning.verdict is verdict and lens is None
        if lacking := verdict.network.lacks(*NEEDED_TO_PLAN):
            text, offer = (
                f"These sheets are not open, so some rules cannot be checked: {', '.join(lacking)}.",
                "Add the data…",
            )
        elif verdict.schedule is None:
            text, offer = "This is data with no schedule. Add one to check it, or press Plan.", "Add a schedule…"
        elif lens:
            illegal, others = lens.newly_illegal, sum(not finding.driver for finding in lens.new_errors)
            text = f'The board shows this schedule under "{lens.scenario.name}". '
            text += lens.refusal or f"{counted(len(illegal), 'driver')} would no longer be legal"
            text += (
                ""
                if lens.refusal
                else f": {', '.join(illegal[:20])}{' and others' * (len(illegal) > 20)}" * bool(illegal) + "."
            )
            text += f" {counted(others, 'new error')} in loads or head counts." * bool(others)
        elif replanning and is_replanned:
            text = " ".join(replanning.remarks)
        elif outcome and any(choice.verdict is verdict for choice in outcome.curve):
            self.curve.setCurrentIndex(self.curve.findData(verdict.total.drivers))
            text = f"Planned in {outcome.seconds:.0f} s: {outcome.choose(verdict.total.drivers).headline}."
            text = " ".join([text, *(outcome.remarks if outcome.verdict is verdict else ())])
            text += " The Diagnostic says why some loads are left out." if outcome.unplanned else ""
        self.notice.setText(text)
        self.add_file.setText(offer)
        self.add_file.setVisible(bool(offer))
        self.compare.setVisible(is_replanned)
        self.banner.setVisible(bool(text))
