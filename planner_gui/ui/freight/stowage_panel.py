"""The floor of the selected truck at the selected stop."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from planner_gui.freight.milkruns.check_floors import FloorAtVisit
from planner_gui.freight.milkruns.tables import floor_title
from planner_gui.ui.common.figure_view import FigureView
from planner_gui.ui.common.widgets import Panel, across, button, down, label
from planner_gui.ui.document import Document, Selection
from planner_gui.ui.freight.tabs import book_in
from planner_gui.ui.preferences import Preferences

_LEAST_WIDTH = 150  # pixels, of the drawing


def _floor_figure(*arguments: Any) -> object:
    from planner_gui.freight.milkruns.drawings import floor_figure  # matplotlib is slow to import

    return floor_figure(*arguments)


class StowagePanel(Panel):
    """A drawing of how the bins stand in a milk-run truck, with buttons to go from stop to stop."""

    def __init__(self, document: Document, preferences: Preferences, *tools: QWidget) -> None:
        super().__init__()
        self.document = document
        self.floors: list[FloorAtVisit] = []  # of the selected truck
        self.position = 0  # of the floor that is shown
        self.heading = label(role="heading", wrap=True)
        self.detail = label(role="muted", wrap=True)
        self.previous_button = button("Previous stop", partial(self.step, -1), "")
        self.next_button = button("Next stop", partial(self.step, 1), "")
        self.drawing = FigureView(preferences, "Floor plan", least_width=_LEAST_WIDTH)
        buttons = across(self.previous_button, self.next_button, None)
        head = down(self.heading, self.detail, buttons, margins=(12, 8), spacing=5)
        layout = down(head, self.drawing, across(*tools, None, margins=(12, 6)))
        layout.setStretch(1, 1)
        self.setLayout(layout)
        document.selected.connect(self._show)
        self._show()

    def step(self, by: int) -> None:
        stop = self.floors[self.position + by].stops[0]
        self.document.select(Selection(stop.truck, stop.row, stop.shipment.id))

    def _show(self) -> None:
        runs = book_in(self.document).result.detail
        truck = self.document.selection.driver
        self.floors = runs.driven[truck].floors if truck in runs.driven else []
        self.position = self._selected_position()
        self.previous_button.setEnabled(self.position > 0)
        self.next_button.setEnabled(self.position + 1 < len(self.floors))
        if not self.floors:
            self.heading.setText("Stowage")
            self.detail.setText("Select a truck or one of its stops.")
            self.drawing.placeholder = ""
            self.drawing.show_figure(None)
            return
        floor = self.floors[self.position]
        model = runs.case.trucks[truck]
        self.heading.setText(floor_title(runs, floor))
        self.detail.setText(f"Truck {truck}, {model.id}: stop {self.position + 1} of {len(self.floors)}")
        self.drawing.placeholder = "No bins move here."
        self.drawing.show_figure(partial(_floor_figure, model, floor) if floor.moves else None)

    def _selected_position(self) -> int:
        """That of the floor at the selected row, or else of the first."""
        row = abs(self.document.selection.row or 0)  # what leads up to a stop has the stop's row, negated
        for position, floor in enumerate(self.floors):
            if any(stop.row == row for stop in floor.stops):
                return position
        return 0
