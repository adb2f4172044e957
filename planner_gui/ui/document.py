"""One open schedule, its history, and what is selected in it. Every view follows this, and none talks to another."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from planner_gui.checker.analysis.scenarios import Effect
from planner_gui.checker.days import CheckedDay
from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.editing.changes import CannotEdit, Change, apply
from planner_gui.editing.edits import pinned_by_hand
from planner_gui.editing.fixes import Trial
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.scenario import Scenario
from planner_gui.model.schedule import Activity
from planner_gui.planning.outcome import Outcome
from planner_gui.project.advice import Advised
from planner_gui.project.opening import Project
from planner_gui.solver.options import CUT_SHORT


@dataclass(frozen=True, slots=True)
class Selection:
    driver: str | None = None
    row: int | None = None  # in the schedule
    load: str | None = None
    finding: Finding | None = None


class Document(QObject):
    changed = Signal()
    selected = Signal()
    previewed = Signal()
    told = Signal(str)
    refused = Signal(object)
    advised = Signal()
    wants_compared = Signal(object)
    wants_opened = Signal(object, str)  # a verdict and its title, for a tab of its own

    def __init__(self, opened: Project, title: str, outcome: Outcome | None = None, unsaved: bool = False) -> None:
        """A plan has the paths of the files that it was planned from, until it is saved."""
        super().__init__()
        self.title = title
        self.outcome = outcome
        self.selection = Selection()
        self.preview: Trial | None = None
        self.lens: Effect | None = None  # the scenario under which the board shows the schedule
        self.replanning: Outcome | None = None
        self._advice: tuple[Verdict, Advised] | None = None
        self.on_disk: Mapping[Path, bytes] = opened.contents  # as the files were last seen
        self._history = [("", opened)]
        self._at = 0
        self._saved: Project | None = None if unsaved or outcome else opened

    @property
    def opened(self) -> Project:
        return self._history[self._at][1]

    @property
    def verdict(self) -> Verdict:
        return self.opened.verdict

    @property
    def shown(self) -> Verdict:
        return self.preview.verdict if self.preview else self.lens.now if self.lens else self.verdict

    @property
    def first(self) -> Project:
        return self._history[0][1]

    @property
    def advice(self) -> Advised | None:
        """Only while the schedule is the one that it was given for."""
        return self._advice[1] if self._advice and self._advice[0] is self.verdict else None

    @property
    def paths(self) -> tuple[Path, ...]:
        return self.opened.paths

    @property
    def notices(self) -> tuple[Problem, ...]:
        return self.opened.notices

    @property
    def unsaved(self) -> bool:
        return self.opened is not self._saved

    @property
    def has_own_file(self) -> bool:
        is_as_read = bool(self.opened.book) or self.verdict.schedule is None or self.verdict.schedule.source is not None
        return is_as_read and bool(self.opened.contents)

    @property
    def can_mend(self) -> bool:
        network = self.verdict.network
        return bool(network.domiciles) and network.is_complete

    @property
    def unplanned(self) -> Mapping[str, str]:
        if book := self.opened.book:
            return book.draft.reasons if book.draft else {}
        outcome = self.replanning or self.outcome
        reasons = outcome.unplanned if outcome else {}
        return {load: reason for load, reason in reasons.items() if load not in self.verdict.handled}

    @property
    def undo_label(self) -> str | None:
        return self._history[self._at][0] if self._at else None

    @property
    def redo_label(self) -> str | None:
        return self._history[self._at + 1][0] if self._at + 1 < len(self._history) else None

    def edit(self, make: Callable[[Verdict], Change], by_hand: bool = True) -> None:
        """A day that is edited by hand pins itself."""
        try:
            change = make(self.verdict)
        except (CannotEdit, InputError) as refusal:
            self.refused.emit(refusal)
            return
        if (
            change.accepted is not None
            or change.pins is not None
            or any(
                day != (old.day if (old := self.verdict.day_of.get(driver)) else None)
                for driver, day in change.days.items()
            )
        ):
            after = apply(self.verdict, change)
            after = pinned_by_hand(self.verdict, after) if by_hand else after
            self.push(change.label, after, next(reversed([*change.days]), None))
        else:
            self.show_preview(None)

    def push(self, label: str, verdict: Verdict, driver: str | None = None) -> None:
        before = self.verdict
        opened = self.opened.with_verdict(verdict)
        self._history[self._at + 1 :] = [(label, opened)]
        self._go_to(self._at + 1, driver)
        price = verdict.network.settings.money(verdict.total.cost - before.total.cost, signed=True)
        self.told.emit(f"{label}: {price}." if before.priced and verdict.days != before.days else f"{label}.")

    def push_book(self, label: str, book: FreightWorkbook) -> None:
        before = self.opened.book
        self._history[self._at + 1 :] = [(label, self.opened.with_book(book))]
        self._go_to(self._at + 1)
        more = book.result.cost - before.result.cost if before and before.has_plan else 0
        self.told.emit(f"{label}: {book.verdict.network.settings.money(more, signed=True)}." if more else f"{label}.")

    def set_scenarios(self, label: str, scenarios: tuple[Scenario, ...]) -> None:
        if scenarios != self.opened.scenarios:
            self._history[self._at + 1 :] = [(label, replace(self.opened, scenarios=scenarios))]
            self._go_to(self._at + 1)

    def replanned(self, outcome: Outcome) -> None:
        self.replanning = outcome
        self.push("Replan", outcome.verdict)

    def take_advice(self, verdict: Verdict, advice: Advised) -> None:
        self._advice = verdict, advice
        if verdict is not self.verdict:
            self.told.emit("The advice is for the schedule as it was before your last changes. Undo them to see it.")
        elif advice.is_cut_short:
            self.told.emit(CUT_SHORT)
        self.advised.emit()

    def look_through(self, effect: Effect | None) -> None:
        if effect is not self.lens:
            self.lens = effect
            self.previewed.emit()

    def undo(self) -> None:
        if label := self.undo_label:
            self._go_to(self._at - 1)
            self.told.emit(f"Undone: {label}.")

    def redo(self) -> None:
        if label := self.redo_label:
            self._go_to(self._at + 1)
            self.told.emit(f"Redone: {label}.")

    def _go_to(self, at: int, driver: str | None = None) -> None:
        """The selection stays on its load, or on its row or break, wherever that is now."""
        old = self.selection
        row = self._row_in(self.verdict)
        self._at = at
        self.preview = None
        verdict = self.verdict
        self.lens = self.lens if self.lens and self.lens.base is verdict else None
        same = (f for f in verdict.findings if old.finding and f.identity == old.finding.identity)
        self.selection = Selection(
            old.driver if old.driver in verdict.day_of else None, None, old.load, next(same, None)
        )
        if parts := verdict.handled.get(old.load) if old.load else None:
            part = next((part for part in parts if part.driver == old.driver), parts[0])
            self.selection = replace(self.selection, driver=part.driver, row=part.first_row.row)
        elif driver in verdict.day_of and driver != old.driver:
            self.selection = replace(self.selection, driver=driver)
        if (day := self.selected_day) and row and day.day.driver == old.driver:
            alike = [other for other in day.day.activities if (other.code, other.load) == (row.code, row.load)]
            if alike:
                self.selection = replace(
                    self.selection, row=min(alike, key=lambda r: (r.row != row.row, abs(r.start - row.start))).row
                )
        self.changed.emit()
        self.selected.emit()

    def take(self, opened: Project) -> None:
        """Shows the files as they are now. Earlier states are of files that no longer exist, so they go."""
        self._history = [("", self.opened), ("", opened)]
        self._at = 0
        self._settle(opened, 1)
        self._history = [("", opened)]
        self._at = 0
        self.changed.emit()

    def mark_saved(self, state: Project, saved: Project) -> None:
        """`saved` is `state` as it was read back from the files."""
        self._history = [(label, saved if each is state else each) for label, each in self._history]
        self._settle(saved, self._at)

    def _settle(self, opened: Project, at: int) -> None:
        self._saved = opened
        self.on_disk = opened.contents
        self.title = opened.title
        self._go_to(at)

    def keep_over(self, contents: Mapping[Path, bytes]) -> None:
        """The files have changed, and the user keeps what is here."""
        self.on_disk = contents
        self._saved = None
        self.changed.emit()

    def choose(self, drivers: int) -> None:
        """Shows another plan of the curve."""
        if self.outcome:
            self.outcome = self.outcome.choose(drivers)
            self.selection = Selection()
            self.push(f"Pick the plan with {drivers:,} drivers", self.outcome.verdict)

    def show_preview(self, trial: Trial | None) -> None:
        if trial is not self.preview:
            self.preview = trial
            self.previewed.emit()

    @property
    def selected_day(self) -> CheckedDay | None:
        return self.verdict.day_of.get(self.selection.driver)

    @property
    def selected_row(self) -> Activity | None:
        return self._row_in(self.verdict)

    def _row_in(self, verdict: Verdict) -> Activity | None:
        day = verdict.day_of.get(self.selection.driver)
        return next((row for row in day.day.activities if row.row == self.selection.row), None) if day else None

    def select(self, selection: Selection) -> None:
        self.selection = selection
        self.show_preview(None)
        self.selected.emit()

    def select_driver(self, driver: str) -> None:
        self.select(Selection(driver))

    def select_row(self, driver: str, row: Activity) -> None:
        findings = self.findings_at(driver, row.row)
        self.select(Selection(driver, row.row, row.load, findings[0] if findings else None))

    def select_load(self, load: str) -> None:
        finding = next((finding for finding in self.verdict.findings if finding.load == load), None)
        first = next(iter(self.verdict.handled.get(load, ())), None)
        self.select(
            Selection(first.driver, first.first_row.row, load, finding)
            if first
            else Selection(None, None, load, finding)
        )

    def select_finding(self, finding: Finding) -> None:
        self.select(Selection(finding.driver, finding.row if finding.driver else None, finding.load, finding))

    def step_finding(self, step: int) -> None:
        findings = self.verdict.findings
        current = self.selection.finding
        if findings:
            index = findings.index(current) + step if current in findings else min(step, 0)
            self.select_finding(findings[index % len(findings)])

    def findings_at(self, driver: str, row: int) -> list[Finding]:
        return [finding for finding in self.verdict.by_driver.get(driver, ()) if finding.row == row]
