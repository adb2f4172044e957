"""Beside the board: the selected driver's rows, and what is wrong with the selection."""

from PySide6.QtCore import Qt

from planner_gui.ui.describe import describe_load
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.contents import day_table
from planner_gui.ui.tables.grid import Grid
from planner_gui.ui.widgets import Panel, down, label


class DayPanel(Panel):
    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__()
        self.document, self.preferences = document, preferences
        self.heading, self.facts, self.fault = (
            label(role="heading", wrap=True),
            label(role="muted", wrap=True),
            label(wrap=True),
        )
        self.fault.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.grid = Grid(preferences)
        self.grid.widest = {"Place": 60}  # it stretches
        self.grid.placeholder = "Select a bar, a driver or a finding to see that driver's day here."
        self.grid.setAccessibleName("The selected driver's rows")
        self.head = down(self.heading, self.facts, self.fault, margins=(10, 8), spacing=4)
        self.body = down(self.head, self.grid)
        self.setLayout(self.body)
        self.setMinimumWidth(240)
        self._shown: object = 0
        self.grid.chosen.connect(self._chose)
        for signal in (document.selected, document.changed, preferences.look_changed):
            signal.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        doc, style, theme = self.document, self.preferences.style, self.preferences.theme
        day, finding, network = doc.selected_day, doc.selection.finding, doc.verdict.network
        load = network.loads.get(doc.selection.load or "")
        heading, facts = "No driver selected", []
        if day:
            heading = f"Driver {day.day.driver}" + (f", {day.day.name}" if day.day.name else "")
            price = f" · {network.settings.money(day.figures.cost)}" if doc.verdict.priced else ""
            facts = [f"{network.place_name(day.home)} · {style.length(day.figures.day)}{price}"]
        elif load:
            heading, facts = f"Load {load.id}", describe_load(load, network, style)
        self.heading.setText(heading)
        self.facts.setText("\n".join(facts))
        self.facts.setVisible(bool(facts))
        self.fault.setVisible(finding is not None)
        if finding:
            self.fault.setText(f"{finding.sentence.text(style)} {doc.unplanned.get(finding.load or '', '')}".strip())
            colour = theme.error if finding.is_error else theme.warning
            self.fault.setStyleSheet(f"border-left: 3px solid {colour}; background: {theme.window}; padding: 6px;")
        if self._shown != (shown := (day, doc.verdict, theme, style)):
            self._shown, table = shown, day_table(day, doc.verdict)
            self.grid.show_table(table, list(range(len(table.rows))))
            self.grid.horizontalHeader().setVisible(day is not None)
        self.grid.follow(doc.selection.row)

    def _chose(self, number: int) -> None:
        if day := self.document.selected_day:
            self.document.select_row(day.day.driver, next(row for row in day.day.activities if row.row == number))
