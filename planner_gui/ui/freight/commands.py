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
from planner_gui.ui.freight.tabs import book_in
from planner_gui.ui.plan.thread import PlanRequest
from planner_gui.ui.preferences import Preferences


class FreightCommands(QObject):
    wants_run = Signal(object)
    planned = Signal()

    def __init__(self, view: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(view)
        self.view, self.document, self.preferences, self.jobs = view, document, preferences, Jobs(self)

    def available(self) -> dict[str, Callable[[], object] | None]:
        document = self.document
        book = book_in(self.document)
        load = self.document.selection.load
        by_hand = book.trade is MILKRUN and book.has_plan
        return dict.fromkeys(EDITS) | {
            "undo": document.undo if document.undo_label else None,
            "redo": document.redo if document.redo_label else None,
            "give": partial(self.ask_to_move, load) if by_hand and load else None,
            "unplan": partial(self.change, f"Take shipment {load} off", lambda book: editing.taken_off(book, [load]))
            if by_hand and load and load in book.verdict.handled
            else None,
            "fix_all": partial(self.fit_in, "Fit in what is not carried", book, dict.fromkeys(book.result.unplanned))
            if by_hand and book.result.unplanned
            else None,
        }

    def change(
        self, label: str, make: Callable[[FreightWorkbook], FreightWorkbook], then: Callable[[], object] = lambda: None
    ) -> None:
        """In the background, and again if the workbook has changed meanwhile."""
        before = book_in(self.document)

        def done(after: FreightWorkbook) -> None:
            if book_in(self.document) is before:
                self.document.push_book(label, after)
                then()
            else:
                self.change(label, make, then)

        self.jobs.start(f"change {id(make)}", partial(make, before), done, self.document.refused.emit)

    def typed(self, table: Table, cells: list[tuple[Any, int, str]]) -> None:
        def make(book: FreightWorkbook) -> FreightWorkbook:
            edits = [(row, column - 1, text) for row, column, text in cells]
            if table.name == "Settings":
                data_edits.refuse_time_unit(book.sources[table.name], edits)
            return book.changed({table.name: typed_into(book.sources[table.name], edits)})

        self.change("Edit a cell" if len(cells) == 1 else f"Paste {len(cells):,} cells", make)

    def _run(
        self,
        module: str,
        book: FreightWorkbook,
        seconds: float,
        judge: Callable,
        done: Callable,
        title: str = "",
        **more: object,
    ) -> None:
        arguments = {"case": book.case, "options": Options(seconds=seconds), **more}
        settings = book.verdict.network.settings
        self.wants_run.emit(PlanRequest(module, arguments, seconds, settings, judge, done, title, self.document))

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

        def done(planned: FreightWorkbook) -> None:
            if scenario:
                changes = scenarios.scenarios_of(source)[scenario]
                self.change(
                    f"Plan the scenario {scenario}",
                    lambda now: scenarios.with_scenario(now, scenario, changes, planned),
                )
            else:
                plan = {sheet.name: planned.sources.get(sheet.name) for sheet in book.trade.plan}
                self.change("Plan", lambda now: planned if now is source else now.changed(plan), self.planned.emit)

        self._run(book.trade.planner, book, seconds, book.planned, done, scenario or "")

    def ask_to_move(self, shipment: str) -> None:
        dialog = MoveDialog(self.view, book_in(self.document), shipment)
        dialog.accepted.connect(
            lambda: self.fit_in(
                f"Move shipment {shipment}", book_in(self.document), {shipment: dialog.truck.currentData()}
            )
        )
        dialog.open()

    def ask_for_rush(self) -> None:
        def accepted() -> None:
            book = book_in(self.document)
            name = str(dialog.cells()["shipID"])
            more = book.changed({"Shipments": with_rows(book.sources["Shipments"], [dialog.cells()])})
            self.fit_in(f"Add shipment {name}", more, {name: None})

        dialog = RushDialog(self.view, book_in(self.document))
        dialog.accepted.connect(accepted)
        dialog.open()

    def fit_in(self, label: str, book: FreightWorkbook, wanted: Mapping[str, str | None]) -> None:
        """A shipment that was on a truck stays there if it finds no other."""
        source = book_in(self.document)
        without = editing.taken_off(book, wanted)

        def judge(rework: editing.Rework) -> FreightWorkbook:
            return replace(editing.reworked(without, rework), draft=FreightDraft((), reasons=rework.refusals))

        def done(after: FreightWorkbook) -> None:
            causes = [
                f"Shipment {n}: {why}"
                for n, why in after.unplanned.items()
                if n in wanted and n not in book.result.unplanned
            ]
            causes += ["The plan was changed meanwhile. Please try again."] * (book_in(self.document) is not source)
            if causes:
                self.document.refused.emit(InputError([*map(Problem, causes)]))
            else:
                self.document.push_book(label, after)
                self.document.select_load(next(iter(wanted)))

        self._run("planner_gui.freight.milkruns.reinsertion", without, 60, judge, done, label, wanted=dict(wanted))
