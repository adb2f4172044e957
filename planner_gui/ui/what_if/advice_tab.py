"""The Advice tab: which windows to widen, and what would let each unplanned load in."""

from functools import partial
from threading import Event
from typing import NamedTuple

from PySide6.QtCore import Signal

from planner_gui.checker.analysis.comparison import ScheduleComparison
from planner_gui.checker.catalogue import RULES
from planner_gui.planning.advice.suggestions import Suggestion
from planner_gui.planning.advice.why_not import WhyNot
from planner_gui.project.advice import explained
from planner_gui.reports.tables import Shown, Table
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.common.widgets import BUTTON_BAR_MARGINS, BUTTON_SPACING, Panel, across, button, down, label
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.grid import TableView
from planner_gui.ui.tables.query import TableLine, rows_by_group

_COLUMNS = [("Drivers", Shown.MORE), ("Price", Shown.DEARER), ("What", Shown.TEXT)]
_WINDOWS = "Windows"  # the heading over the advice that was looked for
_EXPLAINING = "why not"  # the name of the job


class _AdviceRow(NamedTuple):
    """A row of the list: a suggestion, or a sentence with none."""

    group: str
    text: object
    suggestion: Suggestion | None = None

    def cells(self) -> list[object]:
        if self.suggestion is None:
            return [None, None, self.text]
        after = self.suggestion.verdict.total
        before = self.suggestion.against.total
        return [after.drivers - before.drivers, after.cost - before.cost, self.text]


class AdviceTab(Panel):
    """Suggestions, each with what it does to the drivers and the price. The selected one can become a scenario."""

    wants_advice = Signal()
    wants_scenario = Signal(object)

    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__()
        self.document = document
        self.preferences = preferences
        self.jobs = Jobs(self)
        self.unplanned: list[WhyNot] = []
        self.suggestion: Suggestion | None = None  # the selected one
        self._stale = Event()  # tells the running job that its schedule has gone

        self.state = label(role="muted")
        self.grid = TableView(preferences)
        self.grid.setAccessibleName("Advice")
        self.grid.placeholder = "A few minutes more on a few windows can save a driver. Look for them to see which."
        self.grid.wrap()
        self.look = button("Look for windows…", self.wants_advice.emit, "Find the windows whose widening saves most")
        self.keep = button("Make it a scenario", self._keep, "With the checked schedule as its plan")
        self.compare = button("Compare", self._compare, "The schedule that bears it out, beside this one")
        buttons = (self.look, self.keep, self.compare)
        bar = across(*buttons, self.state, None, margins=BUTTON_BAR_MARGINS, spacing=BUTTON_SPACING)
        self.setLayout(down(bar, self.grid))

        self.grid.chosen.connect(self._choose)
        document.changed.connect(self.reload)
        document.advised.connect(self._show)
        preferences.look_changed.connect(self._show)

    def showEvent(self, event: object) -> None:
        self.reload()

    def reload(self) -> None:
        self._stale.set()
        self.jobs.abandon(_EXPLAINING)
        self.unplanned = []
        self._stale = Event()
        if not self.isVisible():
            return
        if self.document.can_mend:
            explain = partial(explained, self.document.verdict, self._stale.is_set)
            self.jobs.start(_EXPLAINING, explain, self._take_explanations)
        self._show()

    def _take_explanations(self, unplanned: list[WhyNot]) -> None:
        self.unplanned = unplanned
        self._show()

    def _rows(self) -> list[_AdviceRow]:
        rows = []
        if advice := self.document.advice:
            rows += [_AdviceRow(_WINDOWS, suggestion.what, suggestion) for suggestion in advice.suggestions]
            if not advice.suggestions:
                rows.append(_AdviceRow(_WINDOWS, "No saving was found."))
        for why_not in self.unplanned:
            group = f"Why not load {why_not.load}: {RULES[why_not.rule].title.lower()}"
            rows.append(_AdviceRow(group, why_not.reason))
            rows += [_AdviceRow(group, remedy.what, remedy) for remedy in why_not.remedies]
        return rows

    def _show(self) -> None:
        rows = self._rows()
        table = Table(
            name="Advice",
            columns=_COLUMNS,
            rows=[row.cells() for row in rows],
            keys=[row.suggestion or () for row in rows],  # a key of None would not tell us that its row was chosen
            groups=[row.group for row in rows],
        )
        lines: list[TableLine] = []
        for heading, members in rows_by_group(table, range(len(rows))).items():
            lines += [heading, *members]
        self.grid.show_table(table, lines, refit=True)
        self.state.setText("Looking at the unplanned loads…" if self.jobs.names else "")
        self.look.setEnabled(self.document.can_mend)

        suggestions = [row.suggestion for row in rows if row.suggestion]
        first = suggestions[0] if suggestions else None
        is_still_listed = any(suggestion is self.suggestion for suggestion in suggestions)
        self._choose(self.suggestion if is_still_listed else first)
        self.grid.follow(self.suggestion)

    def _choose(self, key: object) -> None:
        self.suggestion = key if isinstance(key, Suggestion) else None
        self.keep.setEnabled(self.suggestion is not None)
        self.compare.setEnabled(self.suggestion is not None)

    def _keep(self) -> None:
        if self.suggestion:
            self.wants_scenario.emit(self.suggestion.scenario(self.document.project.scenarios))

    def _compare(self) -> None:
        if suggestion := self.suggestion:
            title = self.document.title if suggestion.against is self.document.verdict else "Windows as they are"
            comparison = ScheduleComparison(suggestion.against, suggestion.verdict, title, suggestion.name)
            self.document.wants_compared.emit(comparison)
