"""The What if tab of consolidation."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from planner_gui.freight.consolidation import scenarios
from planner_gui.model.problems import InputError
from planner_gui.project.comparing import PlanComparison
from planner_gui.reports.tables import Shown, Table
from planner_gui.ui.common.widgets import button
from planner_gui.ui.freight.commands import FreightCommands
from planner_gui.ui.freight.dialogs import ScenarioDialog
from planner_gui.ui.freight.tabs import book_in
from planner_gui.ui.tables.pane import TablePane

_WORK_PER_SHIPMENT = 5  # as slow as so many rows of a plain table; the pane builds a slow table in the background


class ScenarioPane:
    """The table of a workbook's scenarios, with the buttons that add, plan, compare and remove them."""

    def __init__(self, parent: QWidget, commands: FreightCommands) -> None:
        self.parent = parent
        self.commands = commands
        self.document = commands.document
        self.buttons = {
            "new": button("New…", self.new, "A change on top of the data"),
            "plan": button("Plan…", lambda: commands.ask_to_plan(self.chosen), "Plan the selected scenario"),
            "compare": button("Compare", self._compare, "With the present plan"),
            "remove": button("Remove", self._remove, "The selected scenario, with its plan"),
        }
        tools = self.buttons.values()
        self.pane = TablePane(commands.preferences, self._table, *tools)
        self.chosen = ""  # the name of the selected scenario
        self.pane.grid.placeholder = (
            "What if a hub closed, freight could wait a day longer, or a rate changed? Press New."
        )
        for widget in (self.pane.faults_only, self.pane.search):
            widget.hide()
        self.pane.grid.chosen.connect(self._choose)
        self.document.changed.connect(self.pane.reload)
        self._choose("")

    def _table(self) -> tuple[int, Callable[[], Table]]:
        book = book_in(self.document)

        def table() -> Table:
            try:
                return scenarios.scenarios_table(book)
            except InputError as error:
                return Table("What if", [("Problem", Shown.TEXT)], [[str(problem)] for problem in error.problems])

        return _WORK_PER_SHIPMENT * len(book.case.shipments), table

    def _choose(self, name: str) -> None:
        self.chosen = name
        self.pane.grid.follow(name)
        for key in ("plan", "compare", "remove"):
            self.buttons[key].setEnabled(bool(name))

    def new(self) -> None:
        def accepted() -> None:
            name, changes = dialog.chosen()
            self.commands.change(
                f"Change the scenario {name}",
                lambda book: scenarios.with_scenario(book, name, changes),
                partial(self._choose, name),
            )

        dialog = ScenarioDialog(self.parent, book_in(self.document), None)
        dialog.accepted.connect(accepted)
        dialog.open()

    def _remove(self) -> None:
        name = self.chosen
        self.commands.change(
            f"Remove the scenario {name}",
            lambda book: scenarios.with_scenario(book, name, ()),
            partial(self._choose, ""),
        )

    def _compare(self) -> None:
        project = self.document.project
        name = self.chosen

        def work() -> PlanComparison:
            return project.compare(project.under_saved(name), "the present plan", name)

        self.commands.jobs.start("compare", work, self.document.wants_compared.emit, self.document.refused.emit)
