"""The strip of totals above the board."""

from typing import NamedTuple

from PySide6.QtWidgets import QLabel, QSizePolicy

from planner_gui.model.wording import counted
from planner_gui.project.base import Project
from planner_gui.reports.tables import verdict_limits
from planner_gui.ui.common.widgets import Panel, across, down, label, tip
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences

_ICON_SIZE = 30


class _Standing(NamedTuple):
    """The verdict in brief."""

    severity: str  # which picks the icon
    words: str
    detail: str


class Totals(Panel):
    """Whether the plan is legal, and the figures of its summary."""

    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__("totals")
        self.document = document
        self.preferences = preferences
        self.icon = QLabel()
        self.verdict = label(role="figure")
        self.counts = label(role="muted")
        self.values: dict[str, QLabel] = {}
        self.titles: list[QLabel] = []
        row = across(across(self.icon, down(self.verdict, self.counts)), None, margins=(12, 5), spacing=12)
        for figure in document.project.summary():
            value = label(role="figure")
            value.setToolTip(tip(figure.meaning) if figure.meaning else "")
            title = label(figure.title, "muted")
            self.values[figure.title] = value
            self.titles.append(title)
            row.addLayout(down(value, title))
            row.addStretch(1)
        self.setLayout(row)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        document.changed.connect(self.refresh)
        preferences.look_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        project = self.document.project
        standing = _standing_of(project)
        self.icon.setPixmap(self.preferences.theme.severity_icon(standing.severity).pixmap(_ICON_SIZE, _ICON_SIZE))
        self.verdict.setText(standing.words)
        self.counts.setText(standing.detail)
        for value, title, figure in zip(self.values.values(), self.titles, project.summary(), strict=True):
            value.setText(figure.text)
            title.setText(figure.title)


def _standing_of(project: Project) -> _Standing:
    verdict = project.verdict
    if verdict.schedule is None:
        return _Standing("notice", f"No {project.plan_noun}", "Data only")
    counts = f"{counted(verdict.errors, 'error')}, {counted(verdict.warnings, 'warning')}"
    if verdict.accepted:
        counts += f", {verdict.accepted:,} accepted"
    if verdict.errors:
        return _Standing("error", "Not legal", counts)
    if limits := verdict_limits(verdict):
        return _Standing("notice", "No errors found", limits)
    if verdict.schedule.unlisted and not verdict.accepted:
        return _Standing("good", "Legal as inferred", counts)
    if any(finding.note is not None and finding.severity == "error" for finding in verdict.findings):
        return _Standing("good", "Legal as accepted", counts)
    return _Standing("good", "Legal", counts)
