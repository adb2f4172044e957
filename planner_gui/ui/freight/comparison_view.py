"""Two freight plans side by side: the totals, and what moved."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSplitter, QWidget

from planner_gui.project.comparing import PlanComparison
from planner_gui.ui.common.widgets import across, button, down, label, panel
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.grid import TableView

_WIDEST_OLD_WAY = 420  # pixels, so that the new way stays in view
_USUAL_WIDTHS = [420, 940]  # of the totals and of what moved


class FreightComparisonView(QWidget):
    """The tab of a comparison that is all in its two tables."""

    wants_export = Signal()

    def __init__(self, comparison: PlanComparison, preferences: Preferences) -> None:
        super().__init__()
        self.title = f"{comparison.old_title} ↔ {comparison.new_title}"
        halves = QSplitter(handleWidth=1, childrenCollapsible=False)
        self.totals = TableView(preferences)
        self.moves = TableView(preferences)
        self.moves.placeholder = "All freight goes as it did."
        self.moves.widest = {"Old": _WIDEST_OLD_WAY}
        for grid, table in ((self.totals, comparison.totals), (self.moves, comparison.moves)):
            grid.setAccessibleName(table.name)
            grid.show_table(table, list(range(len(table.rows))))
            halves.addWidget(grid)
        halves.setSizes(_USUAL_WIDTHS)
        self.export = button("Export…", self.wants_export.emit, "As Excel or PDF")
        head = across(label(comparison.headline, wrap=True), self.export, margins=(12, 4))
        head.setStretch(0, 1)
        layout = down(panel(head, "banner"), halves)
        layout.setStretch(1, 1)
        self.setLayout(layout)
