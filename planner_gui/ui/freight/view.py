"""One open freight workbook: the totals, the board or the flows, the tabs and, for milk runs, the stowage."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal

from planner_gui.freight.consolidation import CONSOLIDATE
from planner_gui.freight.milkruns import MILKRUN
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.project.freight_project import FREIGHT_EXPORTS
from planner_gui.reports.bars import key_of
from planner_gui.ui.board.legend import Legend
from planner_gui.ui.commands.menus import EDITS
from planner_gui.ui.common.figure_view import FigureView
from planner_gui.ui.common.widgets import button, down, panel
from planner_gui.ui.document import Document
from planner_gui.ui.freight.commands import FreightCommands
from planner_gui.ui.freight.dialogs import DayDialog
from planner_gui.ui.freight.scenario_pane import ScenarioPane
from planner_gui.ui.freight.stowage_panel import StowagePanel
from planner_gui.ui.freight.tabs import FreightTabs, book_in
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.workspace import Workspace

# The commands that a freight view offers.
_FILE = ("add", "reload", "save", "save_as")
_HANDING_ON = tuple(f"{verb} {what}" for verb in ("export", "print") for what in FREIGHT_EXPORTS)
_EDIT = ("copy", "paste", "find", *EDITS)
_VIEW = ("next", "previous", "reset_layout")
_PLAN = ("plan", "compare")
_ALWAYS = _FILE + _HANDING_ON + _EDIT + _VIEW + _PLAN
_WITH_THE_FLOWS = ("scenario",)
_WITH_THE_BOARD = ("zoom_in", "zoom_out", "fit", "faults_only", "board")


def _flows_figure(*arguments: Any) -> object:
    from planner_gui.freight.consolidation.flow_chart import flows_figure  # matplotlib is slow to import

    return flows_figure(*arguments)


class FreightView(Workspace):
    """Consolidation has no trucks' days, so it shows a chart of its flows in the place of the board."""

    wants_requirements = Signal(int)  # the day to export
    tabs: FreightTabs
    commands: FreightCommands

    def __init__(self, document: Document, preferences: Preferences, kept_in: Path | None = None) -> None:
        super().__init__(document, preferences, kept_in)
        planner = book_in(document).spec
        self.commands = FreightCommands(self, document, preferences)
        self.has_board = planner is not CONSOLIDATE
        self.stowage = None
        self.tabs = FreightTabs(document, preferences, self.board if self.has_board else None)
        self.flows = FigureView(preferences, "The flows", "The flows appear here once there is a plan.")
        self.hand_over = button(
            "Trucks for the driver planner…", self._ask_for_day, "One day's, as rows of Requirements"
        )
        self.rush = button("Add a rush shipment…", self.commands.ask_for_rush, "To the finished plan")
        self.move_button = button("Move…", self._move, "The selected shipment, to another truck (Ctrl+G)")
        if planner is MILKRUN:
            self.stowage = StowagePanel(document, preferences, self.rush, self.move_button)
        if self.has_board:
            legend = panel(down(Legend(preferences, key_of(document.verdict))), "legend")
            self.arrange(panel(down(self.board, legend)), self.stowage)
        else:
            self.scenarios = ScenarioPane(self, self.commands)
            self.tabs.add("What if", self.scenarios.pane, self.scenarios.pane.tools)
            self.arrange(self.flows, None, self.hand_over)
        self.tabs.data.grid.rows.typed.connect(self.commands.typed)
        self.commands.planned.connect(self.tabs.show_first)
        document.changed.connect(self._refresh)
        document.selected.connect(self._enable)
        self._refresh()

    def offers(self, command: str) -> bool:
        further = _WITH_THE_BOARD if self.has_board else _WITH_THE_FLOWS
        return command in (*_ALWAYS, *self.tabs.names, *further)

    def _move(self) -> None:
        if ask := self.commands.available()["give"]:
            ask()

    def _ask_for_day(self) -> None:
        dialog = DayDialog(self, book_in(self.document))
        dialog.accepted.connect(lambda: self.wants_requirements.emit(dialog.day.currentData()))
        dialog.open()

    def _enable(self) -> None:
        for widget in (self.rush, self.hand_over):
            widget.setEnabled(book_in(self.document).has_plan)
        self.move_button.setEnabled(self.commands.available()["give"] is not None)

    def _refresh(self) -> None:
        book = book_in(self.document)
        self.notice.setText(self._banner_text(book))
        self.banner.setVisible(bool(self.notice.text()))
        has_flows = not self.has_board and book.result.detail.priced
        self.flows.show_figure(partial(_flows_figure, book.result.detail) if has_flows else None)
        self._enable()

    def _banner_text(self, book: FreightWorkbook) -> str:
        if not book.has_plan:
            return f"{book.spec.title}: this is data with no plan. Press Plan."
        sentences = []
        if book.draft and book.draft.seconds >= 1:
            sentences.append(f"Planned in {book.draft.seconds:.0f} s.")
        sentences += book.remarks
        if book.draft and book.unplanned:
            sentences.append("The Diagnostic says why some freight is left out.")
        if not sentences and not self.has_board:
            return "The flows of this plan, with their widths by weight."
        return " ".join(sentences)
