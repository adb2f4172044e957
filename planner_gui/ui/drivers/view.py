"""One open schedule: the totals, the board, the tabs and the driver's day."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QPushButton, QStackedWidget

from planner_gui.checker.analysis.comparison import ScheduleComparison
from planner_gui.files.plain_titles import sheet_in_words
from planner_gui.files.tables.own_tables import SHEET_READ_AS
from planner_gui.model.network import NEEDED_TO_PLAN, Part
from planner_gui.model.wording import counted, listed
from planner_gui.project.deriving import filled_in
from planner_gui.ui.board.legend import Legend
from planner_gui.ui.board.tray import Tray
from planner_gui.ui.commands.edit import EditCommands
from planner_gui.ui.common.widgets import button, down, panel
from planner_gui.ui.document import Document
from planner_gui.ui.drivers.day_panel import DayPanel
from planner_gui.ui.drivers.ready_panel import ReadyPanel
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.cell_input import Typing
from planner_gui.ui.tables.tabs import Tabs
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
        self.add_file.setProperty("role", "small")
        self.compare = button("Compare", self._compare, "With the schedule as it was before")
        self.derive_button = button("Derive it", self.derive, "From the schedule, with defaults for the rest")
        self.review = button("Review", partial(self.tabs.show_tab, "Assumed"), "See and change what was assumed")
        self.ready = ReadyPanel(document, preferences)
        self.legend = Legend(preferences)
        self._above = panel(down(self.board, self.tray, panel(down(self.legend), "legend")))
        self._beside = QStackedWidget()
        self._beside.addWidget(self.day_panel)
        self._beside.addWidget(self.ready)
        self.arrange(
            self._above, self._beside, self.add_file, self.derive_button, self.review, self.compare, self.curve
        )
        self.ready.wants_sheet.connect(self.tabs.go_to_sheet)
        self.add_file.clicked.connect(self.wants_file)
        self.day_panel.wants_acceptance.connect(self.commands.accept)
        self.board.clicked.connect(self._show_finding)
        document.changed.connect(self._advise)
        document.previewed.connect(self._advise)
        self._advise()

    def offers(self, command: str) -> bool:
        verdict = self.document.verdict
        if command in ("plan", "advise", "scenario", "sweep"):
            return verdict.network.is_complete and not verdict.network.unfinished
        return True

    def take_focus(self) -> None:
        if self.document.verdict.schedule is not None:
            self.board.setFocus()
        elif not self.document.opened.contents:
            self.tabs.go_to_sheet(Part.LOCATIONS, None)

    def derive(self) -> None:
        self.typing.do("Derive the missing data", filled_in, slow=True)

    def _curve(self) -> QComboBox:
        box = QComboBox()
        outcome = self.document.outcome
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
            self.document.wants_compared.emit(ScheduleComparison(outcome.start, outcome.verdict, "Before", "Replanned"))

    def _advise(self) -> None:
        verdict = self.document.verdict
        outcome = self.document.outcome
        text = offer = ""
        lens = self.document.lens
        replanning = self.document.replanning
        is_replanned = replanning is not None and replanning.verdict is verdict and lens is None
        lacking = verdict.network.lacks(*NEEDED_TO_PLAN)
        may_derive = bool(verdict.days) and not verdict.network.is_complete
        if verdict.schedule is None and not self.document.opened.contents:
            text = "Places and loads are enough for a plan. Type them below, or paste them from Excel."
        elif verdict.schedule is None:
            text = "This is data with no schedule. Add one to check it" + ("." if lacking else ", or press Plan.")
            offer = "Add files…" if lacking else "Add a schedule…"
        elif lacking or may_derive:
            missing = listed([sheet_in_words(part).lower() for part in lacking]) or "some figures"
            text = f"Without {missing}, some rules cannot be checked, and nothing can be planned."
            offer = "Add the data…"
        elif lens:
            illegal = lens.newly_illegal
            others = sum(not finding.driver for finding in lens.new_errors)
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
        is_own = any(each.what == SHEET_READ_AS for each in verdict.assumed) and bool(self.document.opened.contents)
        has_guesses = bool(verdict.guesses or is_own) and not lens
        if has_guesses:
            text += (
                f" The figures rest on {counted(verdict.guesses, 'assumption')}."
                if verdict.guesses
                else " Your own columns were matched to ours."
            )
        self.review.setVisible(has_guesses)
        self.derive_button.setVisible(may_derive)
        self.legend.show_inferred(bool(verdict.schedule and verdict.schedule.unlisted))
        self._above.setVisible(verdict.schedule is not None)
        self._beside.setCurrentWidget(self.ready if verdict.schedule is None else self.day_panel)
        self.notice.setText(text.strip())
        self.add_file.setText(offer)
        self.add_file.setVisible(bool(offer))
        self.compare.setVisible(is_replanned)
        self.banner.setVisible(bool(text))
