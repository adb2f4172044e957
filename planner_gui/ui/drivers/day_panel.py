"""Beside the board: what is wrong with the selection, the ways to mend it, and the selected driver's rows."""

from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QPushButton

from planner_gui.checker.days import CheckedDay
from planner_gui.editing.fixes import fixes_for
from planner_gui.ui.common.describe import describe_load
from planner_gui.ui.common.selecting import select_numbered_row
from planner_gui.ui.common.widgets import Panel, across, down, label, panel
from planner_gui.ui.document import Document
from planner_gui.ui.drivers.fix_list import TrialList
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.cell_input import CellInput
from planner_gui.ui.tables.contents import day_table
from planner_gui.ui.tables.grid import TableView

_FIXES_IN_VIEW = 3
_MANY_DRIVERS = 300  # with more, the panel follows an edit only after a delay
_DELAY = 40  # milliseconds

# Sizes are in pixels.
_LEAST_WIDTH = 240
_MARGINS = (10, 8)
_SPACING = 4
_MENDING_SPACING = 6
_FIXES_FRAME = 4  # the height of the list, beyond that of its rows
_PLACE_WIDTH = 60  # before the column stretches


class DayPanel(Panel):
    """The panel that follows the selection."""

    wants_acceptance = Signal()  # of the selected finding

    def __init__(self, document: Document, preferences: Preferences, cell_input: CellInput) -> None:
        super().__init__()
        self.document = document
        self.preferences = preferences
        # What each part was last made from, so that it is made again only if that changes.
        self._verdict = document.verdict
        self._table_inputs: object = None
        self._finding_inputs: object = None

        self.heading = label(role="heading", wrap=True)
        self.facts = label(role="muted", wrap=True)
        self.fault = label(wrap=True)
        self.fault.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.fixes = TrialList(document, preferences, by_hand=False)
        self.fixes.setAccessibleName("Fixes")
        self.state = label(role="muted", wrap=True)
        self.apply = QPushButton("Apply")
        self.apply.setProperty("role", "primary")
        self.accept = QPushButton()
        buttons = across(self.apply, self.accept, None)
        self.mending = panel(down(self.fault, self.state, self.fixes, buttons, spacing=_MENDING_SPACING))
        self.grid = TableView(preferences)
        self.grid.widest = {"Place": _PLACE_WIDTH}
        self.grid.placeholder = "Select a bar, a driver or a finding to see that driver's day here."
        self.grid.setAccessibleName("The selected driver's rows")

        top = down(self.heading, self.facts, self.mending, margins=_MARGINS, spacing=_SPACING)
        layout = down(top, self.grid)
        layout.setStretchFactor(self.grid, 1)
        self.setLayout(layout)
        self.setMinimumWidth(_LEAST_WIDTH)

        self.grid.chosen.connect(self._select_row)
        self.grid.rows.typed.connect(cell_input.in_day)
        self.fixes.filled.connect(self._show_fixes)
        self.apply.clicked.connect(lambda: self.fixes.apply())
        self.accept.clicked.connect(self.wants_acceptance)
        self._refresh_timer = QTimer(self, singleShot=True)
        self._refresh_timer.timeout.connect(self.refresh)
        document.selected.connect(self._follow_selection)
        preferences.look_changed.connect(self.refresh)
        self.refresh()

    def _follow_selection(self) -> None:
        """After an edit of a large schedule, the findings and totals are painted first."""
        verdict = self.document.verdict
        if len(verdict.days) > _MANY_DRIVERS and verdict is not self._verdict:
            self.fixes.forget()
            self._refresh_timer.start(_DELAY)
        else:
            self.refresh()

    def refresh(self) -> None:
        document = self.document
        day = document.selected_day
        self._verdict = document.verdict
        self._show_heading()

        shared_inputs = (document.verdict, self.preferences.theme, self.preferences.style)
        table_inputs = (day, shared_inputs)
        if table_inputs != self._table_inputs:
            self._table_inputs = table_inputs
            self.grid.show_table(day_table(day, document.verdict))
            self.grid.horizontalHeader().setVisible(day is not None)
        self.grid.follow(document.selection.row)

        finding_inputs = (document.selection.finding, shared_inputs)
        if finding_inputs != self._finding_inputs:
            self._finding_inputs = finding_inputs
            self._show_finding()

    def _show_heading(self) -> None:
        network = self.document.verdict.network
        heading = "No driver selected"
        facts = ""
        if day := self.document.selected_day:
            heading = f"Driver {day.day.driver}"
            if day.day.name:
                heading += f", {day.day.name}"
            facts = self._facts_of(day)
        elif load := network.loads.get(self.document.selection.load or ""):
            heading = f"Load {load.id}"
            facts = "\n".join(describe_load(load, network, self.preferences.style))
        self.heading.setText(heading)
        self.facts.setText(facts)
        self.facts.setVisible(bool(facts))

    def _facts_of(self, day: CheckedDay) -> str:
        verdict = self.document.verdict
        facts = [verdict.network.place_name(day.home), self.preferences.style.length(day.figures.day)]
        if verdict.priced:
            facts.append(verdict.network.settings.money(day.figures.cost))
        if day.day.driver in verdict.pins.drivers:
            facts.append("pinned")
        return " · ".join(facts)

    def _show_finding(self) -> None:
        document = self.document
        finding = document.selection.finding
        theme = self.preferences.theme
        self.mending.setVisible(finding is not None)
        self.fixes.forget()
        if finding is None:
            return

        why_unplanned = document.unplanned.get(finding.load or "", "")
        self.fault.setText(f"{finding.words(self.preferences.style)} {why_unplanned}".strip())
        colour = {"error": theme.error, "warning": theme.warning}.get(finding.standing, theme.muted)
        self.fault.setStyleSheet(f"border-left: 3px solid {colour}; background: {theme.window}; padding: 6px;")

        is_open = finding.note is None  # nobody has accepted it
        self.accept.setText("Accept…" if is_open else "Count it again")
        self._show_fixes()
        if is_open and document.can_mend:
            self.state.setText("Looking for fixes…")
            self.fixes.look_for(partial(fixes_for, document.verdict, finding))
        elif is_open:
            self.state.setText("Fixes need the data sheets.")
        self.state.setVisible(is_open)

    def _show_fixes(self) -> None:
        count = self.fixes.count()
        if count:
            self.state.setText("Select a fix to see it on the board.")
        else:
            self.state.setText("No single change mends this. Try Fix all.")
        self.fixes.setVisible(count > 0)
        self.apply.setVisible(count > 0)
        rows_height = sum(self.fixes.sizeHintForRow(row) for row in range(min(count, _FIXES_IN_VIEW)))
        self.fixes.setFixedHeight(rows_height + _FIXES_FRAME)

    def _select_row(self, number: int) -> None:
        select_numbered_row(self.document, self.document.selection.driver, number)
