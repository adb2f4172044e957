"""One open schedule, its history, and what is selected in it. Every view follows this, and none talks to another."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from planner_gui.checker.analysis.scenarios import Effect
from planner_gui.checker.days import CheckedDay
from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.editing.changes import CannotEdit, Change, apply
from planner_gui.editing.edits import pinned_by_hand
from planner_gui.editing.trials import Trial
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.scenario import Scenario
from planner_gui.model.schedule import Activity
from planner_gui.planning.outcome import Outcome
from planner_gui.project.advice import Advised
from planner_gui.project.base import Project
from planner_gui.solver.options import CUT_SHORT


@dataclass(frozen=True, slots=True)
class Selection:
    """What the user has picked. Any part may be missing."""

    driver: str | None = None
    row: int | None = None  # in the schedule
    load: str | None = None
    finding: Finding | None = None


class _State(NamedTuple):
    """One step of the history."""

    label: str  # of the change that led to it
    project: Project


class Document(QObject):
    """A project in the window. Each change adds a project to the history, so that undo is a step back in a list."""

    changed = Signal()
    selected = Signal()
    previewed = Signal()  # what is `shown` has changed, though the project has not
    told = Signal(str)  # a line for the status bar
    refused = Signal(object)  # the error that says why something cannot be done
    advised = Signal()
    wants_compared = Signal(object)  # a comparison, for a tab of its own
    wants_opened = Signal(object, str)  # a verdict and its title, for a tab of its own

    def __init__(self, project: Project, title: str, outcome: Outcome | None = None, unsaved: bool = False) -> None:
        """A plan has the paths of the files that it was planned from, until it is saved."""
        super().__init__()
        self.title = title
        self.outcome = outcome  # of the run that made this plan from nothing
        self.selection = Selection()
        self.preview: Trial | None = None  # an edit that the board shows before it is made
        self.scenario_preview: Effect | None = None  # the scenario under which the board shows the schedule
        self.replanning: Outcome | None = None  # the latest
        self._advice: tuple[Verdict, Advised] | None = None
        self.on_disk: Mapping[Path, bytes] = project.contents  # as the files were last seen
        self._history = [_State("", project)]
        self._position = 0
        self._saved: Project | None = None if unsaved or outcome else project

    @property
    def project(self) -> Project:
        return self._history[self._position].project

    @property
    def verdict(self) -> Verdict:
        return self.project.verdict

    @property
    def shown(self) -> Verdict:
        """What the board draws: the preview of an edit or of a scenario, or else the schedule itself."""
        if self.preview:
            return self.preview.verdict
        if self.scenario_preview:
            return self.scenario_preview.now
        return self.verdict

    @property
    def first(self) -> Project:
        """The project as it was opened."""
        return self._history[0].project

    @property
    def advice(self) -> Advised | None:
        """The latest advice, but only while the schedule is the one that it was given for."""
        if self._advice is None:
            return None
        given_for, advice = self._advice
        return advice if given_for is self.verdict else None

    @property
    def paths(self) -> tuple[Path, ...]:
        return self.project.paths

    @property
    def notices(self) -> tuple[Problem, ...]:
        return self.project.notices

    @property
    def unsaved(self) -> bool:
        return self.project is not self._saved

    @property
    def has_own_file(self) -> bool:
        return self.project.has_own_file

    @property
    def can_mend(self) -> bool:
        network = self.verdict.network
        return bool(network.domiciles) and network.is_complete

    @property
    def unplanned(self) -> Mapping[str, str]:
        """Why a planner left out each load that is still not carried."""
        outcome = self.replanning or self.outcome
        if outcome is None:
            return self.project.unplanned_reasons
        return {load: reason for load, reason in outcome.unplanned.items() if load not in self.verdict.handled}

    @property
    def undo_label(self) -> str | None:
        return self._history[self._position].label if self._position else None

    @property
    def redo_label(self) -> str | None:
        return self._history[self._position + 1].label if self._position + 1 < len(self._history) else None

    def edit(self, make: Callable[[Verdict], Change], by_hand: bool = True) -> None:
        """Makes a change to the schedule, or says why not. A day that is edited by hand pins itself."""
        try:
            change = make(self.verdict)
        except (CannotEdit, InputError) as refusal:
            self.refused.emit(refusal)
            return
        if not _changes_anything(change, self.verdict):
            self.show_preview(None)
            return
        after = apply(self.verdict, change)
        if by_hand:
            after = pinned_by_hand(self.verdict, after)
        last_changed = next(reversed(list(change.days)), None)
        self.push(change.label, after, last_changed)

    def push(self, label: str, verdict: Verdict, driver: str | None = None) -> None:
        """Makes the verdict a step of the history, and tells what it costs. The selection may move to `driver`."""
        before = self.verdict
        self.push_project(label, self.project.with_verdict(verdict), driver)
        if before.priced and verdict.days != before.days:
            price = verdict.network.settings.money(verdict.total.cost - before.total.cost, signed=True)
            self.told.emit(f"{label}: {price}.")
        else:
            self.told.emit(f"{label}.")

    def push_project(self, label: str, project: Project, driver: str | None = None) -> None:
        """Adds a step to the history, in the place of any that were undone."""
        self._history[self._position + 1 :] = [_State(label, project)]
        self._go_to(self._position + 1, driver)

    def set_scenarios(self, label: str, scenarios: tuple[Scenario, ...]) -> None:
        if scenarios != self.project.scenarios:
            self.push_project(label, replace(self.project, scenarios=scenarios))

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
        """Has the board show the schedule under a scenario, or as it is."""
        if effect is not self.scenario_preview:
            self.scenario_preview = effect
            self.previewed.emit()

    def undo(self) -> None:
        if label := self.undo_label:
            self._go_to(self._position - 1)
            self.told.emit(f"Undone: {label}.")

    def redo(self) -> None:
        if label := self.redo_label:
            self._go_to(self._position + 1)
            self.told.emit(f"Redone: {label}.")

    def _go_to(self, position: int, driver: str | None = None) -> None:
        old_row = self.selected_row
        self._position = position
        self.preview = None
        if self.scenario_preview and self.scenario_preview.base is not self.verdict:
            self.scenario_preview = None
        self.selection = _carried_over(self.selection, old_row, self.verdict, driver)
        self.changed.emit()
        self.selected.emit()

    def take(self, project: Project) -> None:
        """Shows the files as they are now. Earlier states are of files that no longer exist, so they go."""
        self._history = [_State("", self.project), _State("", project)]  # one last step, which the selection follows
        self._position = 0
        self._settle(project, 1)
        self._history = [_State("", project)]
        self._position = 0
        self.changed.emit()

    def mark_saved(self, project: Project, saved: Project) -> None:
        """`saved` is `project` as it was read back from the files."""
        self._history = [
            state._replace(project=saved) if state.project is project else state for state in self._history
        ]
        self._settle(saved, self._position)

    def _settle(self, project: Project, position: int) -> None:
        """Takes `opened` for what the files hold, and goes to this step of the history."""
        self._saved = project
        self.on_disk = project.contents
        self.title = project.title
        self._go_to(position)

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
        day = self.selected_day
        if day is None:
            return None
        return next((row for row in day.day.activities if row.row == self.selection.row), None)

    def select(self, selection: Selection) -> None:
        self.selection = selection
        self.show_preview(None)
        self.selected.emit()

    def select_driver(self, driver: str) -> None:
        self.select(Selection(driver))

    def select_row(self, driver: str, row: Activity) -> None:
        findings = self.findings_at(driver, row.row)
        self.select(Selection(driver=driver, row=row.row, load=row.load, finding=findings[0] if findings else None))

    def select_load(self, load: str) -> None:
        finding = next((finding for finding in self.verdict.findings if finding.load == load), None)
        if handlings := self.verdict.handled.get(load):
            first = handlings[0]
            self.select(Selection(driver=first.driver, row=first.first_row.row, load=load, finding=finding))
        else:
            self.select(Selection(load=load, finding=finding))

    def select_finding(self, finding: Finding) -> None:
        row = finding.row if finding.driver else None  # else it is no row of the schedule
        self.select(Selection(driver=finding.driver, row=row, load=finding.load, finding=finding))

    def step_finding(self, step: int) -> None:
        """Selects the next finding for 1, and the previous one for -1, going round at the ends."""
        findings = self.verdict.findings
        if not findings:
            return
        current = self.selection.finding
        if current in findings:
            self.select_finding(findings[(findings.index(current) + step) % len(findings)])
        else:
            self.select_finding(findings[0] if step > 0 else findings[-1])

    def findings_at(self, driver: str, row: int) -> list[Finding]:
        return [finding for finding in self.verdict.by_driver.get(driver, ()) if finding.row == row]


def _changes_anything(change: Change, verdict: Verdict) -> bool:
    if change.accepted is not None or change.pins is not None:
        return True
    for driver, new_day in change.days.items():
        old = verdict.day_of.get(driver)
        if new_day != (old.day if old else None):
            return True
    return False


def _carried_over(old: Selection, old_row: Activity | None, verdict: Verdict, changed_driver: str | None) -> Selection:
    """The selection after a change. It stays on its load, or on its row or break, wherever that is in `verdict`."""
    driver = old.driver if old.driver in verdict.day_of else None
    row = None
    handlings = verdict.handled.get(old.load) if old.load else None
    if handlings:
        handling = next((handling for handling in handlings if handling.driver == old.driver), handlings[0])
        driver = handling.driver
        row = handling.first_row.row
    elif changed_driver in verdict.day_of:
        driver = changed_driver

    day = verdict.day_of.get(driver)
    if day and old_row and driver == old.driver:
        alike = [other for other in day.day.activities if (other.code, other.load) == (old_row.code, old_row.load)]
        if alike:
            nearest = min(alike, key=lambda other: (other.row != old_row.row, abs(other.start - old_row.start)))
            row = nearest.row

    finding = None
    if old.finding:
        finding = next((other for other in verdict.findings if other.identity == old.finding.identity), None)
    return Selection(driver=driver, row=row, load=old.load, finding=finding)
