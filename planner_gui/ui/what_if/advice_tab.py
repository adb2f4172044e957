"""The Advice tab: which windows to widen, and what would let each unplanned load in."""

from functools import partial
from threading import Event

from PySide6.QtCore import Signal

from planner_gui.checker.analysis.comparison import ScheduleComparison
from planner_gui.checker.catalogue import RULES
from planner_gui.planning.advice.suggestions import Suggestion
from planner_gui.planning.advice.why_not import WhyNot
from planner_gui.project.advice import explained
from planner_gui.reports.tables import Shown, Table
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.common.widgets import Panel, across, button, down, label
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.grid import TableView
from planner_gui.ui.tables.model import View, arrange


class AdviceTab(Panel):
    wants_advice = Signal()
    wants_scenario = Signal(object)

    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__()
        self.document, self.preferences, self.jobs = document, preferences, Jobs(self)
        self.blocked: list[WhyNot] = []
        self.piece: Suggestion | None = None
        self._stale = Event()
        self.grid = TableView(preferences)
        self.state = label(role="muted")
        self.grid.setAccessibleName("Advice")
        self.grid.placeholder = "A few minutes more on a few windows can save a driver. Look for them to see which."
        self.grid.wrap()
        self.look = button("Look for windows…", self.wants_advice.emit, "Find the windows whose widening saves most")
        self.keep = button("Make it a scenario", self._keep, "With the checked schedule as its plan")
        self.compare = button("Compare", self._compare, "The schedule that bears it out, beside this one")
        self.setLayout(
            down(across(self.look, self.keep, self.compare, self.state, None, margins=(8, 4), spacing=6), self.grid)
        )
        self.grid.chosen.connect(self._choose)
        document.changed.connect(self.reload)
        document.advised.connect(self._show)
        preferences.look_changed.connect(self._show)

    def showEvent(self, event: object) -> None:
        self.reload()

    def reload(self) -> None:
        self._stale.set()
        self.jobs.abandon("why not")
        self.blocked = []
        self._stale = Event()
        if self.isVisible():
            if self.document.can_mend:
                self.jobs.start("why not", partial(explained, self.document.verdict, self._stale.is_set), self._take)
            self._show()

    def _take(self, blocked: list[WhyNot]) -> None:
        self.blocked = blocked
        self._show()

    def _show(self) -> None:
        advice = self.document.advice
        entries: list[tuple[str, Suggestion | None, object]] = [
            ("Windows", p, p.what) for p in (advice.pieces if advice else ())
        ]
        entries += [("Windows", None, "No saving was found.")] * bool(advice and not advice.pieces)
        for load in self.blocked:
            group = f"Why not load {load.load}: {RULES[load.rule].title.lower()}"
            entries += [(group, None, load.reason), *((group, piece, piece.what) for piece in load.remedies)]
        rows = [
            [
                p and p.verdict.total.drivers - p.against.total.drivers,
                p and p.verdict.total.cost - p.against.total.cost,
                text,
            ]
            for _, p, text in entries
        ]
        columns = [("Drivers", Shown.MORE), ("Price", Shown.DEARER), ("What", Shown.TEXT)]
        table = Table(
            "Advice", columns, rows, [p or () for _, p, _ in entries], groups=[group for group, *_ in entries]
        )
        lines = [
            line.rpartition(" (")[0] if isinstance(line, str) else line
            for line in arrange(table, View(), self.preferences.style)
        ]
        self.grid.show_table(table, lines, refit=True)
        self.state.setText("Looking at the unplanned loads…" if self.jobs.names else "")
        self.look.setEnabled(self.document.can_mend)
        self._choose(
            next((p for _, p, _ in entries if p is self.piece and p), None)
            or next((p for _, p, _ in entries if p), None)
        )
        self.grid.follow(self.piece)

    def _choose(self, piece: object) -> None:
        self.piece = piece if isinstance(piece, Suggestion) else None
        self.keep.setEnabled(self.piece is not None)
        self.compare.setEnabled(self.piece is not None)

    def _keep(self) -> None:
        if self.piece:
            self.wants_scenario.emit(self.piece.scenario(self.document.opened.scenarios))

    def _compare(self) -> None:
        if piece := self.piece:
            title = self.document.title if piece.against is self.document.verdict else "Windows as they are"
            self.document.wants_compared.emit(ScheduleComparison(piece.against, piece.verdict, title, piece.name))
