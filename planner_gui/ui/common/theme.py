"""The light and the dark theme, and how one is put on the whole program."""

from dataclasses import asdict, dataclass
from string import Template

import qtawesome
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from planner_gui.bundled import RESOURCES
from planner_gui.reports.bars import Look

# Disabled text is the colour of an edge, made darker by this percentage. Below 100 it gets lighter.
_DISABLED_ON_LIGHT = 110
_DISABLED_ON_DARK = 75


@dataclass(frozen=True, slots=True)
class Theme:
    """The window's colours, by their use. The style sheet knows them by the same names."""

    window: str  # behind bars of tools and headings
    paper: str  # behind the board, tables and lists
    stripe: str  # behind every other row
    line: str  # of grids and dividers
    edge: str  # round controls
    ink: str  # of text
    muted: str  # of text that matters less
    accent: str
    on_accent: str  # of text on the accent
    selection: str  # behind what is selected
    error: str
    warning: str
    good: str

    @property
    def is_dark(self) -> bool:
        return self is DARK

    def colour_of(self, look: Look) -> str:
        """The colour of a kind of bar in this theme."""
        return look.dark if self.is_dark else look.light

    def icon(self, name: str, colour: str | None = None) -> QIcon:
        return qtawesome.icon(f"mdi6.{name}", color=colour or self.ink, color_disabled=self.edge)

    def severity_icon(self, severity: str) -> QIcon:
        icons = {
            "error": ("close-circle", self.error),
            "warning": ("alert", self.warning),
            "good": ("check-circle", self.good),
            "accepted": ("checkbox-marked", self.muted),
        }
        name, colour = icons.get(severity, ("information-outline", self.muted))
        return self.icon(name, colour)


LIGHT = Theme(
    window="#F3F5F7",
    paper="#FFFFFF",
    stripe="#F7F9FA",
    line="#DDE2E7",
    edge="#BAC3CC",
    ink="#1D2731",
    muted="#5B6875",
    accent="#0B6BAF",
    on_accent="#FFFFFF",
    selection="#DCECF8",
    error="#C8340C",
    warning="#B87700",
    good="#00795A",
)
DARK = Theme(
    window="#151A1F",
    paper="#1D2329",
    stripe="#21282F",
    line="#323B44",
    edge="#4C5864",
    ink="#DFE5EB",
    muted="#9AA7B4",
    accent="#58B0EE",
    on_accent="#0D1720",
    selection="#23405A",
    error="#FF7A55",
    warning="#F0B232",
    good="#3FC79C",
)


def translucent(colour: str | QColor, alpha: int) -> QColor:
    """`alpha` runs from 0, which is clear, to 255."""
    tint = QColor(colour)
    tint.setAlpha(alpha)
    return tint


def theme_for(choice: str) -> Theme:
    """`choice` is light, dark or system."""
    follows_dark = choice == "system" and QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    return DARK if choice == "dark" or follows_dark else LIGHT


def apply(theme: Theme) -> None:
    app = QApplication.instance()
    template = Template((RESOURCES / "style.qss").read_text(encoding="utf-8"))
    style_sheet = template.substitute(asdict(theme))
    if not isinstance(app, QApplication) or app.styleSheet() == style_sheet:
        return
    if not app.styleSheet():
        app.setStyle("Fusion")
    app.setPalette(_palette(theme))
    app.setStyleSheet(style_sheet)


def _palette(theme: Theme) -> QPalette:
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
    disabled = QColor(theme.edge).darker(_DISABLED_ON_LIGHT if theme is LIGHT else _DISABLED_ON_DARK)
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, disabled)
    return palette
