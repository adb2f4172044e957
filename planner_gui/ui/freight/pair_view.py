"""Two freight plans side by side: the totals, and what moved."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSplitter, QWidget

from planner_gui.freight.comparison import FreightComparison
from planner_gui.ui.common.widgets import across, button, down, label, panel
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.grid import TableView


class PairView(QWidget):
    wants_export = Signal()

    def __init__(self, pair: FreightComparison, preferences: Preferences) -> None:
        super().__init__()
        self.title = f"{pair.old_title} ↔ {pair.new_title}"
        halves = QSplitter(handleWidth=1, childrenCollapsible=False)
        self.totals = TableView(preferences)
        self.moves = TableView(preferences)
        self.moves.placeholder = "All freight goes as it did."
        self.moves.widest = {"Old": 420}
        for grid, table in ((self.totals, pair.totals), (self.moves, pair.moves)):
            grid.setAccessibleName(table.name)
            grid.show_table(table, list(range(len(table.rows))))
            halves.addWidget(grid)
        halves.setSizes([420, 940])
        self.export = button("Export…", self.wants_export.emit, "As Excel or PDF")
        head = across(label(pair.headline, wrap=True), self.export, margins=(12, 4))
        head.setStretch(0, 1)
        layout = down(panel(head, "banner"), halves)
        layout.setStretch(1, 1)
        self.setLayout(layout)
