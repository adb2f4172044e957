"""Light and dark."""

from dataclasses import asdict, dataclass
from string import Template

import qtawesome
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from planner_gui.bundled import RESOURCES


@dataclass(frozen=True, slots=True)
class Theme:
    window: str
    paper: str
    stripe: str
    line: str
    edge: str
    ink: str
    muted: str
    accent: str
    on_accent: str
    selection: str
    error: str
    warning: str
    good: str

    @property
    def is_dark(self) -> bool:
        return self is DARK

    def icon(self, name: str, colour: str | None = None) -> QIcon:
        return qtawesome.icon(f"mdi6.{name}", color=colour or self.ink, color_disabled=self.edge)

    def severity_icon(self, severity: str) -> QIcon:
        names = {
            "error": ("close-circle", self.error),
            "warning": ("alert", self.warning),
            "good": ("check-circle", self.good),
            "accepted": ("checkbox-marked", self.muted),
        }
        return self.icon(*names.get(severity, ("information-outline", self.muted)))


LIGHT = Theme(
    *("#F3F5F7", "#FFFFFF", "#F7F9FA", "#DDE2E7", "#BAC3CC", "#1D2731", "#5B6875"),
    *("#0B6BAF", "#FFFFFF", "#DCECF8", "#C8340C", "#B87700", "#00795A"),
)
DARK = Theme(
    *("#151A1F", "#1D2329", "#21282F", "#323B44", "#4C5864", "#DFE5EB", "#9AA7B4"),
    *("#58B0EE", "#0D1720", "#23405A", "#FF7A55", "#F0B232", "#3FC79C"),
)


def theme_for(choice: str) -> Theme:
    """`choice` is light, dark or system."""
    follows_dark = choice == "system" and QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return DARK if choice == "dark" or follows_dark else LIGHT


def apply(theme: Theme) -> None:
    app = QApplication.instance()
    sheet = Template((RESOURCES / "style.qss").read_text(encoding="utf-8")).substitute(asdict(theme))
    if not isinstance(app, QApplication) or app.styleSheet() == sheet:
        return
    if not app.styleSheet():
        app.setStyle("Fusion")
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.window))
    for colour, roles in (
        (theme.ink, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.paper, (role.Base, role.Button, role.ToolTipBase)),
        (theme.stripe, (role.AlternateBase,)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
        (theme.on_accent, (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.edge).darker(110 if theme is LIGHT else 75))
    app.setPalette(palette)
    app.setStyleSheet(sheet)
