"""What can be done to a freight workbook in the window. Each change is one step of its history."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from planner_gui.files.typed_cells import typed_into
from planner_gui.freight.consolidation import scenarios
from planner_gui.freight.milkruns import MILKRUN, editing
from planner_gui.freight.planner_spec import FreightDraft
from planner_gui.freight.workbook import FreightWorkbook, with_rows
from planner_gui.model.problems import InputError, Problem
from planner_gui.project import data_edits
from planner_gui.reports.tables import Table
from planner_gui.solver.options import Options
from planner_gui.ui.commands.menus import EDITS
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.document import Document
from planner_gui.ui.freight.dialogs import MoveDialog, RushDialog, TimeDialog
from planner_gui.ui.freight.tabs import book_in, freight_in
from planner_gui.ui.plan.thread import PlanRequest
from planner_gui.ui.preferences import Preferences

_REINSERTION = "planner_gui.freight.milkruns.reinsertion"  # the module whose `run` fits shipments into a plan
_REINSERTION_SECONDS = 60


class FreightCommands(QObject):
    """Edits, plans and scenarios of the freight workbook in one view."""

    wants_run = Signal(object)  # a PlanRequest, for the window's queue
    planned = Signal()

    def __init__(self, view: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(view)
        self.view = view
        self.document = document
        self.preferences = preferences
        self.jobs = Jobs(self)

    def available(self) -> dict[str, Callable[[], object] | None]:
        """Each edit by name; None where it cannot be made. Only milk runs can be changed by hand."""
        document = self.document
        commands: dict[str, Callable[[], object] | None] = dict.fromkeys(EDITS)
        if document.undo_label:
            commands["undo"] = document.undo
        if document.redo_label:
            commands["redo"] = document.redo
        book = book_in(document)
        if book.spec is not MILKRUN or not book.has_plan:
            return commands
        shipment = document.selection.load
        if shipment:
            commands["give"] = partial(self.ask_to_move, shipment)
        if shipment and shipment in book.verdict.handled:
            commands["unplan"] = partial(self._take_off, shipment)
        if book.result.unplanned:
            on_any_truck = dict.fromkeys(book.result.unplanned)
            commands["fix_all"] = partial(self.fit_in, "Fit in what is not carried", book, on_any_truck)
        return commands

    def _take_off(self, shipment: str) -> None:
        self.change(f"Take shipment {shipment} off", lambda book: editing.taken_off(book, [shipment]))

    def _push(self, label: str, book: FreightWorkbook) -> None:
        """Makes the workbook a step of the history, and tells what it costs."""
        before = freight_in(self.document)
        self.document.push_project(label, before.with_book(book))
        if before.has_plan and book.result.cost != before.cost:
            price = book.verdict.network.settings.money(book.result.cost - before.cost, signed=True)
            self.document.told.emit(f"{label}: {price}.")
        else:
            self.document.told.emit(f"{label}.")

    def change(
        self, label: str, make: Callable[[FreightWorkbook], FreightWorkbook], then: Callable[[], object] = lambda: None
    ) -> None:
        """Makes a change in the background; and again, if the workbook has changed meanwhile."""
        before = book_in(self.document)

        def done(after: FreightWorkbook) -> None:
            if book_in(self.document) is before:
                self._push(label, after)
                then()
            else:
                self.change(label, make, then)

        self.jobs.start(f"change {id(make)}", partial(make, before), done, self.document.refused.emit)

    def typed(self, table: Table, cells: list[tuple[Any, int, str]]) -> None:
        def make(book: FreightWorkbook) -> FreightWorkbook:
            edits = [(row, column - 1, text) for row, column, text in cells]  # the table starts with the row's number
            if table.name == "Settings":
                data_edits.refuse_time_unit(book.sources[table.name], edits)
            return book.changed({table.name: typed_into(book.sources[table.name], edits)})

        self.change("Edit a cell" if len(cells) == 1 else f"Paste {len(cells):,} cells", make)

    def ask_to_plan(self, scenario: str | None = None) -> None:
        dialog = TimeDialog(self.view, self.preferences, book_in(self.document), scenario)
        dialog.accepted.connect(lambda: self.plan(dialog.chosen(), scenario))
        dialog.open()

    def plan(self, seconds: float, scenario: str | None = None) -> None:
        source = book_in(self.document)
        try:
            book = scenarios.under(source, scenario) if scenario else source
        except InputError as refusal:
            self.document.refused.emit(refusal)
            return
        done = partial(self._keep_scenario_plan, source, scenario) if scenario else partial(self._keep_plan, source)
        request = PlanRequest(
            module=book.spec.planner,
            arguments={"case": book.case, "options": Options(seconds=seconds)},
            seconds=seconds,
            settings=book.verdict.network.settings,
            judge=book.planned,
            done=done,
            title=scenario or "",
            owner=self.document,
        )
        self.wants_run.emit(request)

    def _keep_plan(self, source: FreightWorkbook, planned: FreightWorkbook) -> None:
        """Data that was edited during the run stays, and gets the new plan's sheets."""
        plan_sheets = {sheet.name: planned.sources.get(sheet.name) for sheet in source.spec.plan}
        self.change("Plan", lambda book: planned if book is source else book.changed(plan_sheets), self.planned.emit)

    def _keep_scenario_plan(self, source: FreightWorkbook, name: str, planned: FreightWorkbook) -> None:
        changes = scenarios.scenarios_of(source)[name]
        self.change(f"Plan the scenario {name}", lambda book: scenarios.with_scenario(book, name, changes, planned))

    def ask_to_move(self, shipment: str) -> None:
        def accepted() -> None:
            self.fit_in(f"Move shipment {shipment}", book_in(self.document), {shipment: dialog.truck.currentData()})

        dialog = MoveDialog(self.view, book_in(self.document), shipment)
        dialog.accepted.connect(accepted)
        dialog.open()

    def ask_for_rush(self) -> None:
        def accepted() -> None:
            book = book_in(self.document)
            name = str(dialog.cells()["shipID"])
            with_rush = book.changed({"Shipments": with_rows(book.sources["Shipments"], [dialog.cells()])})
            self.fit_in(f"Add shipment {name}", with_rush, {name: None})

        dialog = RushDialog(self.view, book_in(self.document))
        dialog.accepted.connect(accepted)
        dialog.open()

    def fit_in(self, label: str, book: FreightWorkbook, wanted: Mapping[str, str | None]) -> None:
        """Puts each shipment of `wanted` on its truck, or on any for None.

        A shipment that was on a truck stays there if it finds no other.
        """
        source = book_in(self.document)
        without = editing.taken_off(book, wanted)

        def judge(rework: editing.Rework) -> FreightWorkbook:
            return replace(editing.reworked(without, rework), draft=FreightDraft((), reasons=rework.refusals))

        def done(after: FreightWorkbook) -> None:
            causes = [
                f"Shipment {name}: {why}"
                for name, why in after.unplanned.items()
                if name in wanted and name not in book.result.unplanned
            ]
            if book_in(self.document) is not source:
                causes.append("The plan was changed meanwhile. Please try again.")
            if causes:
                self.document.refused.emit(InputError(map(Problem, causes)))
            else:
                self._push(label, after)
                self.document.select_load(next(iter(wanted)))

        request = PlanRequest(
            module=_REINSERTION,
            arguments={"case": without.case, "options": Options(seconds=_REINSERTION_SECONDS), "wanted": dict(wanted)},
            seconds=_REINSERTION_SECONDS,
            settings=without.verdict.network.settings,
            judge=judge,
            done=done,
            title=label,
            owner=self.document,
        )
        self.wants_run.emit(request)
