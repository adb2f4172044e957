"""One open schedule, and what is selected in it. Every view follows this, and none talks to another."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.model.schedule import Activity
from planner_gui.opening import Opened
from planner_gui.planning.outcome import Outcome


@dataclass(frozen=True, slots=True)
class Selection:
    driver: str | None = None
    row: int | None = None  # in the schedule
    load: str | None = None
    finding: Finding | None = None


class Document(QObject):
    changed = Signal()
    selected = Signal()
    saved = Signal()

    def __init__(self, opened: Opened, title: str, outcome: Outcome | None = None) -> None:
        """A plan has its `outcome`, and the `paths` of the files that it was planned from."""
        super().__init__()
        self.title, self.outcome = title, outcome
        self.paths: tuple[Path, ...] = opened.paths
        self.verdict: Verdict = opened.verdict
        self.notices = opened.notices
        self.unsaved = outcome is not None
        self.selection = Selection()

    @property
    def unplanned(self) -> Mapping[str, str]:
        return self.outcome.unplanned if self.outcome else {}

    @property
    def selected_day(self) -> CheckedDay | None:
        return self.verdict.day_of.get(self.selection.driver)

    @property
    def selected_row(self) -> Activity | None:
        day = self.selected_day
        return next((row for row in day.day.activities if row.row == self.selection.row), None) if day else None

    def take(self, opened: Opened) -> None:
        """Shows the files as they are now."""
        self.title, self.paths, self.verdict, self.notices = opened.title, opened.paths, opened.verdict, opened.notices
        self.selection = replace(self.selection, finding=None)
        self.changed.emit()

    def choose(self, drivers: int) -> None:
        """Shows another plan of the curve."""
        if self.outcome:
            self.outcome = self.outcome.choose(drivers)
            self.verdict, self.selection, self.unsaved = self.outcome.verdict, Selection(), True
            self.changed.emit()

    def mark_saved(self, title: str) -> None:
        self.title, self.unsaved = title, False
        self.saved.emit()

    def select(self, selection: Selection) -> None:
        self.selection = selection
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
        findings, current = self.verdict.findings, self.selection.finding
        if findings:
            index = findings.index(current) + step if current in findings else min(step, 0)
            self.select_finding(findings[index % len(findings)])

    def findings_at(self, driver: str, row: int) -> list[Finding]:
        return [finding for finding in self.verdict.by_driver.get(driver, ()) if finding.row == row]
