"""The page of the window for a drivers' schedule."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QPushButton, QStackedWidget

from planner_gui.checker.analysis.comparison import ScheduleComparison
from planner_gui.model.network import NEEDED_TO_PLAN, DataSheet
from planner_gui.model.wording import counted
from planner_gui.project.deriving import filled_in
from planner_gui.ui.board.legend import Legend
from planner_gui.ui.board.tray import Tray
from planner_gui.ui.commands.edit import EditCommands
from planner_gui.ui.common.widgets import button, down, panel
from planner_gui.ui.document import Document
from planner_gui.ui.drivers.day_panel import DayPanel
from planner_gui.ui.drivers.notice import assumptions_notice, missing_data_notice, plan_notice, scenario_notice
from planner_gui.ui.drivers.ready_panel import ReadyPanel
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.cell_input import CellInput
from planner_gui.ui.tables.strip import TabName
from planner_gui.ui.tables.tabs import Tabs
from planner_gui.ui.workspace import Workspace

_COMMANDS_THAT_PLAN = ("plan", "advise", "scenario", "sweep")


class DocumentView(Workspace):
    """One open schedule: the totals, the banner, the board, the tabs and the driver's day."""

    tabs: Tabs
    commands: EditCommands

    def __init__(self, document: Document, preferences: Preferences, kept_in: Path | None = None) -> None:
        super().__init__(document, preferences, kept_in)
        self.cell_input = CellInput(document, preferences)
        self.commands = EditCommands(self, document, preferences)
        self.tabs = Tabs(document, preferences, self.cell_input, self.board)
        self.day_panel = DayPanel(document, preferences, self.cell_input)
        self.tray = Tray(document, preferences, self.board)
        self.ready = ReadyPanel(document, preferences)
        self.legend = Legend(preferences)

        self.add_file = QPushButton()
        self.add_file.setProperty("role", "small")
        self.derive_button = button("Derive it", self.derive, "From the schedule, with defaults for the rest")
        self.review = button("Review", partial(self.tabs.show_tab, TabName.ASSUMED), "See and change what was assumed")
        self.compare = button("Compare", self._compare, "With the schedule as it was before")
        self.curve = self._curve_box()
        in_banner = (self.add_file, self.derive_button, self.review, self.compare, self.curve)

        legend_strip = panel(down(self.legend), "legend")
        self._above = panel(down(self.board, self.tray, legend_strip))
        self._beside = QStackedWidget()
        self._beside.addWidget(self.day_panel)
        self._beside.addWidget(self.ready)
        self.arrange(self._above, self._beside, *in_banner)

        self.ready.wants_sheet.connect(self.tabs.go_to_sheet)
        self.add_file.clicked.connect(self.wants_file)
        self.day_panel.wants_acceptance.connect(self.commands.accept)
        self.board.clicked.connect(self._show_finding)
        document.changed.connect(self._refresh)
        document.previewed.connect(self._refresh)
        self._refresh()

    def offers(self, command: str) -> bool:
        network = self.document.verdict.network
        if command in _COMMANDS_THAT_PLAN:
            return network.is_complete and not network.unfinished
        return True

    def take_focus(self) -> None:
        if self.document.verdict.schedule is not None:
            self.board.setFocus()
        elif not self.document.project.contents:
            self.tabs.go_to_sheet(DataSheet.LOCATIONS, None)

    def derive(self) -> None:
        self.cell_input.do("Derive the missing data", filled_in, slow=True)

    def _curve_box(self) -> QComboBox:
        """The choice among the plans of a run, where it found some with different numbers of drivers."""
        box = QComboBox()
        box.setAccessibleName("Drivers against price")
        box.setToolTip("Fewer drivers means more overtime. Pick the balance that suits you.")
        if outcome := self.document.outcome:
            money = self.document.verdict.network.settings.money
            for drivers, cost in outcome.points:
                box.addItem(f"{counted(drivers, 'driver')} for {money(cost)}", drivers)
        box.setCurrentIndex(box.findData(self.document.verdict.total.drivers))
        box.activated.connect(lambda _: self.document.choose(box.currentData()))
        if box.count() < 2:
            box.hide()
        return box

    def _show_finding(self) -> None:
        """Turns to the Diagnostic, but not away from a tab that is read together with the board."""
        stays = any(tab.isVisible() for tab in (self.tabs.map, self.tabs.scenarios, self.tabs.docks))
        if self.document.selection.finding and not stays:
            self.tabs.show_tab(TabName.DIAGNOSTIC)

    def _compare(self) -> None:
        outcome = self.document.replanning
        if outcome and outcome.start:
            self.document.wants_compared.emit(ScheduleComparison(outcome.start, outcome.verdict, "Before", "Replanned"))

    @property
    def _may_derive(self) -> bool:
        verdict = self.document.verdict
        return bool(verdict.days) and not verdict.network.is_complete

    @property
    def _shows_replanned(self) -> bool:
        document = self.document
        return bool(
            document.replanning and document.replanning.verdict is document.verdict and not document.scenario_preview
        )

    def _refresh(self) -> None:
        """Shows the parts that the document has a use for, and fills the banner."""
        schedule = self.document.verdict.schedule
        text, offer = self._notice_and_offer()
        assumptions = "" if self.document.scenario_preview else assumptions_notice(self.document)
        if assumptions:
            text += f" {assumptions}"
        self.review.setVisible(bool(assumptions))
        self.derive_button.setVisible(self._may_derive)
        self.legend.show_inferred(bool(schedule and schedule.unlisted))
        self._above.setVisible(schedule is not None)
        self._beside.setCurrentWidget(self.ready if schedule is None else self.day_panel)
        self.notice.setText(text.strip())
        self.add_file.setText(offer)
        self.add_file.setVisible(bool(offer))
        self.compare.setVisible(self._shows_replanned)
        self.banner.setVisible(bool(text))

    def _notice_and_offer(self) -> tuple[str, str]:
        """The text of the banner, and that of its button for adding files. Either may be empty."""
        document = self.document
        verdict = document.verdict
        outcome = document.outcome
        lacking = verdict.network.lacks(*NEEDED_TO_PLAN)
        if verdict.schedule is None:
            if not document.project.contents:
                return "Places and loads are enough for a plan. Type them below, or paste them from Excel.", ""
            if lacking:
                return "This is data with no schedule. Add one to check it.", "Add files…"
            return "This is data with no schedule. Add one to check it, or press Plan.", "Add a schedule…"
        if lacking or self._may_derive:
            return missing_data_notice(lacking), "Add the data…"
        if document.scenario_preview:
            return scenario_notice(document.scenario_preview), ""
        if document.replanning and self._shows_replanned:
            return " ".join(document.replanning.remarks), ""
        if outcome and any(choice.verdict is verdict for choice in outcome.curve):
            self.curve.setCurrentIndex(self.curve.findData(verdict.total.drivers))  # undo may have led here
            return plan_notice(outcome, verdict), ""
        return "", ""
