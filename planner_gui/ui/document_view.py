"""One open schedule: the totals, the board, the tabs and the driver's day."""

from pathlib import Path

from PySide6.QtWidgets import QComboBox, QPushButton

from planner_gui.checker.comparison import Comparison
from planner_gui.model.network import NEEDED_TO_PLAN
from planner_gui.model.wording import counted
from planner_gui.ui.board.legend import Legend
from planner_gui.ui.board.tray import Tray
from planner_gui.ui.day_panel import DayPanel
from planner_gui.ui.document import Document
from planner_gui.ui.edit_commands import EditCommands
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.tabs import Tabs
from planner_gui.ui.tables.typed import Typing
from planner_gui.ui.widgets import button, down, panel
from planner_gui.ui.workspace import Workspace


class DocumentView(Workspace):
    tabs: Tabs
    commands: EditCommands

    def __init__(self, document: Document, preferences: Preferences, kept_in: Path | None = None) -> None:
        super().__init__(document, preferences, kept_in)
        self.typing, self.commands = Typing(document, preferences), EditCommands(self, document, preferences)
        self.tabs = Tabs(document, preferences, self.typing, self.board)
        self.day_panel, self.tray = (
            DayPanel(document, preferences, self.typing),
            Tray(document, preferences, self.board),
        )
        self.add_file, self.curve = QPushButton(), self._curve()
        self.compare = button("Compare", self._compare, "With the schedule as it was before")
        above = panel(down(self.board, self.tray, panel(down(Legend(preferences)), "legend")))
        self.arrange(above, self.day_panel, self.add_file, self.compare, self.curve)
        self.add_file.clicked.connect(self.wants_file)
        self.day_panel.wants_acceptance.connect(self.commands.accept)
        self.board.clicked.connect(self._show_finding)
        document.changed.connect(self._advise)
        document.previewed.connect(self._advise)
        self._advise()

    def offers(self, command: str) -> bool:
        if command in ("plan", "advise", "scenario", "sweep"):
            return not self.document.verdict.network.lacks(*NEEDED_TO_PLAN)
        return True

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
