"""The strip of totals above the board."""

from PySide6.QtWidgets import QLabel, QSizePolicy

from planner_gui.checker.verdict import Verdict
from planner_gui.model.clock import HOUR
from planner_gui.model.wording import counted
from planner_gui.reports.tables import verdict_limits
from planner_gui.ui.common.widgets import Panel, across, down, label, tip
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences

_MEANINGS = {
    "Drivers": "Working days in the schedule",
    "Loads carried": "Required loads that a driver has",
    "Price": "Wages, distance and the fixed cost of each driver",
    "Distance": "Of all legs",
    "Hours paid": "With the guarantee, and without unpaid breaks",
    "Overtime": "Hours paid beyond minDay",
    "Empty": "The share of the distance with no trailer",
    "Doubles": "The share of the distance with two trailers",
    "Utilisation": "Driving, turning, washing and yard work, as a share of the hours paid",
}


def _figures(verdict: Verdict) -> list[str]:
    total = verdict.total
    network = verdict.network
    carried = len(verdict.handled.keys() & network.loads.keys())
    loads = f"{carried:,} of {len(network.loads):,}" if network.loads else "–"
    if verdict.schedule is None:
        return ["–", loads, *"–" * 7]
    return [
        *(f"{total.drivers:,}", loads, network.settings.money(total.cost) if verdict.priced else "–"),
        *(
            f"{total.miles:,.0f} {network.settings.distance_unit[:10]}",
            f"{total.paid / HOUR:,.1f}",
            f"{total.overtime / HOUR:,.1f}",
        ),
        *(f"{share:.0%}" for share in (total.empty_share, total.doubles_share, total.utilisation)),
    ]


class Totals(Panel):
    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__("totals")
        self.document = document
        self.preferences = preferences
        self.icon = QLabel()
        self.verdict = label(role="figure")
        self.counts = label(role="muted")
        book = document.opened.book
        self.values = {name: label(role="figure") for name in (book.result.figures if book else _MEANINGS)}
        self.titles = [label(name, "muted") for name in self.values]
        row = across(across(self.icon, down(self.verdict, self.counts)), None, margins=(12, 5), spacing=12)
        for (name, value), title in zip(self.values.items(), self.titles, strict=True):
            value.setToolTip("" if book else tip(_MEANINGS[name]))
            row.addLayout(down(value, title))
            row.addStretch(1)
        self.setLayout(row)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        document.changed.connect(self.refresh)
        preferences.look_changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        verdict = self.document.verdict
        book = self.document.opened.book
        counts = f"{counted(verdict.errors, 'error')}, {counted(verdict.warnings, 'warning')}"
        counts += f", {verdict.accepted:,} accepted" if verdict.accepted else ""
        if verdict.schedule is None:
            severity = "notice"
            words = "No plan" if book else "No schedule"
            counts = "Data only"
        elif verdict.errors:
            severity = "error"
            words = "Not legal"
        elif limits := verdict_limits(verdict):
            severity = "notice"
            words = "No errors found"
            counts = limits
        elif verdict.schedule.unlisted and not verdict.accepted:
            severity = "good"
            words = "Legal as inferred"
        else:
            severity = "good"
            words = (
                "Legal as accepted"
                if any(f.note is not None and f.severity == "error" for f in verdict.findings)
                else "Legal"
            )
        self.icon.setPixmap(self.preferences.theme.severity_icon(severity).pixmap(30, 30))
        self.verdict.setText(words)
        self.counts.setText(counts)
        figures = book.result.figures if book else dict(zip(_MEANINGS, _figures(verdict), strict=True))
        for value, title, (name, text) in zip(self.values.values(), self.titles, figures.items(), strict=True):
            value.setText("–" if book and not book.has_plan and value is not next(iter(self.values.values())) else text)
            title.setText(name)
