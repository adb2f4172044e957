"""Beside the board: what is wrong with the selection, the ways to mend it, and the selected driver's rows."""

from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QPushButton

from planner_gui.editing.fixes import fixes_for
from planner_gui.ui.common.describe import describe_load
from planner_gui.ui.common.widgets import Panel, across, down, label, panel
from planner_gui.ui.document import Document
from planner_gui.ui.drivers.fix_list import TrialList
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.cell_input import Typing
from planner_gui.ui.tables.contents import day_table
from planner_gui.ui.tables.grid import TableView

_FIXES_IN_VIEW = 3
_LARGE = 300  # drivers


class DayPanel(Panel):
    wants_acceptance = Signal()

    def __init__(self, document: Document, preferences: Preferences, typing: Typing) -> None:
        super().__init__()
        self.document = document
        self.preferences = preferences
        self.heading = label(role="heading", wrap=True)
        self.facts = label(role="muted", wrap=True)
        self.fault = label(wrap=True)
        self.fault.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.fixes = TrialList(document, preferences)
        self.state = label(role="muted", wrap=True)
        self.fixes.setAccessibleName("Fixes")
        self.fixes.by_hand = False
        self.apply = QPushButton("Apply")
        self.accept = QPushButton()
        self.apply.setProperty("role", "primary")
        self.mending = panel(down(self.fault, self.state, self.fixes, across(self.apply, self.accept, None), spacing=6))
        self.grid = TableView(preferences)
        self.grid.widest = {"Place": 60}  # it stretches
        self.grid.placeholder = "Select a bar, a driver or a finding to see that driver's day here."
        self.grid.setAccessibleName("The selected driver's rows")
        layout = down(down(self.heading, self.facts, self.mending, margins=(10, 8), spacing=4), self.grid)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.setMinimumWidth(240)
        self._shown: object = 0
        self._mending: object = 0
        self.grid.chosen.connect(self._chose)
        self.grid.rows.typed.connect(typing.in_day)
        self.fixes.filled.connect(self._show_fixes)
        self.apply.clicked.connect(lambda: self.fixes.apply())
        self.accept.clicked.connect(self.wants_acceptance)
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self.refresh)
        document.selected.connect(self._follow)
        preferences.look_changed.connect(self.refresh)
        self.refresh()

    def _follow(self) -> None:
        """After an edit of a large schedule, the findings and totals are painted first."""
        if len(self.document.verdict.days) > _LARGE and self._verdict is not self.document.verdict:
            self.fixes.forget()
            self._soon.start(40)
        else:
            self.refresh()

    def refresh(self) -> None:
        doc = self.document
        style = self.preferences.style
        theme = self.preferences.theme
        self._verdict = doc.verdict
        day = doc.selected_day
        network = doc.verdict.network
        load = network.loads.get(doc.selection.load or "")
        heading = "No driver selected"
        facts = []
        if day:
            heading = f"Driver {day.day.driver}" + (f", {day.day.name}" if day.day.name else "")
            price = f" · {network.settings.money(day.figures.cost)}" if doc.verdict.priced else ""
            facts = [f"{network.place_name(day.home)} · {style.length(day.figures.day)}{price}"]
            facts[0] += " · pinned" * (day.day.driver in doc.verdict.pins.drivers)
        elif load:
            heading = f"Load {load.id}"
            facts = describe_load(load, network, style)
        self.heading.setText(heading)
        self.facts.setText("\n".join(facts))
        self.facts.setVisible(bool(facts))
        if self._shown != (shown := (day, doc.verdict, theme, style)):
            self._shown = shown
            table = day_table(day, doc.verdict)
            self.grid.show_table(table, list(range(len(table.rows))))
            self.grid.horizontalHeader().setVisible(day is not None)
        self.grid.follow(doc.selection.row)
        if self._mending != (mending := (doc.selection.finding, doc.verdict, theme, style)):
            self._mending = mending
            self._show_finding()

    def _show_finding(self) -> None:
        doc = self.document
        finding = self.document.selection.finding
        theme = self.preferences.theme
        self.mending.setVisible(finding is not None)
        self.fixes.forget()
        if finding is None:
            return
        self.fault.setText(
            f"{finding.words(self.preferences.style)} {doc.unplanned.get(finding.load or '', '')}".strip()
        )
        colour = {"error": theme.error, "warning": theme.warning}.get(finding.standing, theme.muted)
        self.fault.setStyleSheet(f"border-left: 3px solid {colour}; background: {theme.window}; padding: 6px;")
        self.accept.setText("Accept…" if finding.note is None else "Count it again")
        self._show_fixes()
        if finding.note is None:
            self.state.setText("Looking for fixes…" if doc.can_mend else "Fixes need the data sheets.")
            if doc.can_mend:
                self.fixes.look_for(partial(fixes_for, doc.verdict, finding))
        self.state.setVisible(finding.note is None)

    def _show_fixes(self) -> None:
        count = self.fixes.count()
        self.state.setText(
            "Select a fix to see it on the board." if count else "No single change mends this. Try Fix all."
        )
        for widget in (self.fixes, self.apply):
            widget.setVisible(bool(count))
        self.fixes.setFixedHeight(sum(self.fixes.sizeHintForRow(row) for row in range(min(count, _FIXES_IN_VIEW))) + 4)

    def _chose(self, number: int) -> None:
        day = self.document.selected_day
        for row in day.day.activities if day else ():
            if day and row.row == number:
                self.document.select_row(day.day.driver, row)
