"""Beside the data of a network with no schedule: what is there, what is still missing, and the way to each."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QPushButton

from planner_gui.project.readiness import needs_of
from planner_gui.ui.common.widgets import Panel, across, down, label
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences

# Sizes are in pixels.
_LEAST_WIDTH = 240
_ICON_SIZE = QSize(20, 20)
_HEADING_MARGINS = (10, 8)
_HEADING_SPACING = 4
_BUTTON_MARGINS = (10, 10)


class ReadyPanel(Panel):
    """The list of what a plan needs, above a Plan button that works once nothing is missing."""

    wants_sheet = Signal(object, object)  # the part, and its row if there is one to go to
    wants_plan = Signal()

    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__()
        self.document = document
        self.preferences = preferences
        self.heading = label(role="heading")
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setIconSize(_ICON_SIZE)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setAccessibleName("Ready to plan")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.plan = QPushButton("Plan…")
        self.plan.setProperty("role", "primary")

        hint = label("Click a line to go to its sheet.", "muted")
        top = down(self.heading, hint, margins=_HEADING_MARGINS, spacing=_HEADING_SPACING)
        self.setLayout(down(top, self.list, across(self.plan, None, margins=_BUTTON_MARGINS)))
        self.setMinimumWidth(_LEAST_WIDTH)

        self.list.itemClicked.connect(self._go_to_sheet)
        self.list.itemActivated.connect(self._go_to_sheet)
        self.plan.clicked.connect(self.wants_plan)
        document.changed.connect(self.refresh)
        preferences.look_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        verdict = self.document.verdict
        if verdict.schedule is not None:
            return
        self.needs = needs_of(verdict.network)
        is_ready = all(need.standing != "error" for need in self.needs)
        self.heading.setText("Ready to plan" if is_ready else "Ready to plan? Not yet")
        self.plan.setEnabled(is_ready)
        self.list.clear()
        for need in self.needs:
            icon = self.preferences.theme.severity_icon(need.standing)
            self.list.addItem(QListWidgetItem(icon, f"{need.title}\n{need.detail}"))

    def _go_to_sheet(self, item: QListWidgetItem) -> None:
        need = self.needs[self.list.row(item)]
        self.wants_sheet.emit(need.part, need.row)
