"""Small parts. Qt reads text as markup unless it is told not to, so users' text goes through these."""

import html
from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QComboBox, QHBoxLayout, QLabel, QLayout, QPushButton, QVBoxLayout, QWidget

LayoutPart = QWidget | QLayout | None  # None stretches
Margins = tuple[int, int]  # in pixels: at each side, and at the top and the bottom

DIALOG_TITLE = "Linehaul Planner"

# Sizes that several views share, in pixels.
TAB_TOOLS_MARGINS = (8, 2)  # round the tools at the right of a row of tabs
BUTTON_BAR_MARGINS = (8, 4)  # round the small buttons of a table
BUTTON_SPACING = 6
_SPACING_ACROSS = 8

_LEAST_CHOICE_LETTERS = 14  # that a drop-down list has room for


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """Plain text. The style sheet gives it a look by its `role`, such as heading or muted."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setProperty("role", role)
    widget.setWordWrap(wrap)
    return widget


def button(text: str, do: Callable[[], object], hint: str) -> QPushButton:
    """A small button, for a row of them above a table."""
    widget = QPushButton(text)
    widget.setProperty("role", "small")
    widget.setToolTip(hint)
    widget.clicked.connect(lambda _=False: do())
    return widget


def choice(options: Mapping[str, str], chosen: str | None, name: str) -> QComboBox:
    """A drop-down list. `options` has the text of each key. `name` is for screen readers."""
    box = QComboBox(minimumContentsLength=_LEAST_CHOICE_LETTERS)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setAccessibleName(name)
    for key, text in options.items():
        box.addItem(text, key)
    select_key(box, chosen)
    return box


def select_key(box: QComboBox, key: object) -> None:
    """Selects the option with this key, or else the first."""
    box.setCurrentIndex(max(0, box.findData(key)))


def tip(*lines: str, bold_first: bool = False) -> str:
    """The markup of a tooltip with these lines."""
    escaped = [html.escape(line) for line in lines]
    if bold_first:
        escaped[0] = f"<b>{escaped[0]}</b>"
    return f"<qt>{'<br>'.join(escaped)}</qt>"


def literal(text: str) -> str:
    """Escapes text for menus, tabs and buttons, where an ampersand marks a shortcut."""
    return text.replace("&", "&&")


def _fill(layout: QBoxLayout, items: tuple[LayoutPart, ...], margins: Margins, spacing: int) -> None:
    side, top = margins
    layout.setContentsMargins(side, top, side, top)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)


def across(*items: LayoutPart, margins: Margins = (0, 0), spacing: int = _SPACING_ACROSS) -> QHBoxLayout:
    """Lays the items out from left to right."""
    layout = QHBoxLayout()
    _fill(layout, items, margins, spacing)
    return layout


def down(*items: LayoutPart, margins: Margins = (0, 0), spacing: int = 0) -> QVBoxLayout:
    """Lays the items out from top to bottom."""
    layout = QVBoxLayout()
    _fill(layout, items, margins, spacing)
    return layout


def panel(layout: QLayout, name: str = "") -> QWidget:
    """A widget that holds the layout. The style sheet knows it by `name`."""
    widget = QWidget()
    widget.setObjectName(name)
    widget.setLayout(layout)
    return widget


class Panel(QWidget):
    """A widget that the style sheet can give a background by its name."""

    def __init__(self, name: str = "paper") -> None:
        super().__init__()
        self.setObjectName(name)
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
