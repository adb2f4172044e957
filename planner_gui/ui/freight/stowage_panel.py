"""The floor of the selected truck at the selected stop."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from planner_gui.freight.milkruns.check_floors import Floor
from planner_gui.freight.milkruns.tables import floor_title
from planner_gui.ui.common.figure_view import FigureView
from planner_gui.ui.common.widgets import Panel, across, button, down, label
from planner_gui.ui.document import Document, Selection
from planner_gui.ui.freight.tabs import book_in
from planner_gui.ui.preferences import Preferences


def _figure(*arguments: Any) -> object:
    from planner_gui.freight.milkruns.drawings import floor_figure  # matplotlib is slow to import

    return floor_figure(*arguments)


class StowagePanel(Panel):
    def __init__(self, document: Document, preferences: Preferences, *tools: QWidget) -> None:
        super().__init__()
        self.document = document
        self.floors = list[Floor]()
        self.at = 0
        self.heading = label(role="heading", wrap=True)
        self.detail = label(role="muted", wrap=True)
        self.back, self.on = (
            button("Previous stop", partial(self.step, -1), ""),
            button("Next stop", partial(self.step, 1), ""),
        )
        self.drawing = FigureView(preferences, "Floor plan", least_width=150)
        head = down(self.heading, self.detail, across(self.back, self.on, None), margins=(12, 8), spacing=5)
        layout = down(head, self.drawing, across(*tools, None, margins=(12, 6)))
        layout.setStretch(1, 1)
        self.setLayout(layout)
        document.selected.connect(self._show)
        self._show()

    def step(self, by: int) -> None:
        stop = self.floors[self.at + by].stops[0]
        self.document.select(Selection(stop.truck, stop.row, stop.shipment.id))

    def _show(self) -> None:
        runs = book_in(self.document).result.detail
        chosen = self.document.selection
        self.floors = runs.driven[chosen.driver].floors if chosen.driver in runs.driven else []
        row = abs(chosen.row or 0)
        self.at = next((n for n, floor in enumerate(self.floors) if any(stop.row == row for stop in floor.stops)), 0)
        self.back.setEnabled(self.at > 0)
        self.on.setEnabled(self.at + 1 < len(self.floors))
        floor, model = (self.floors[self.at], runs.case.trucks[chosen.driver]) if self.floors else (None, None)
        self.heading.setText(floor_title(runs, floor) if floor else "Stowage")
        self.detail.setText(
            f"Truck {chosen.driver}, {model.id}: stop {self.at + 1} of {len(self.floors)}"
            if model
            else "Select a truck or one of its stops."
        )
        self.drawing.placeholder = "No bins move here." if floor else ""
        self.drawing.show_figure(partial(_figure, model, floor) if floor and floor.moves else None)
