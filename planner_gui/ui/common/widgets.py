"""Small parts. Qt reads text as markup unless it is told not to, so users' text goes through these."""

import html
from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QComboBox, QHBoxLayout, QLabel, QLayout, QPushButton, QVBoxLayout, QWidget

Item = QWidget | QLayout | None  # None stretches


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setProperty("role", role)
    widget.setWordWrap(wrap)
    return widget


def button(text: str, do: Callable[[], object], hint: str) -> QPushButton:
    """A small one, for a row of them above a table."""
    widget = QPushButton(text)
    widget.setProperty("role", "small")
    widget.setToolTip(hint)
    widget.clicked.connect(lambda _=False: do())
    return widget


def choice(options: Mapping[str, str], chosen: str | None, name: str) -> QComboBox:
    """`options` has the text of each key. `name` is for screen readers."""
    box = QComboBox(minimumContentsLength=14)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setAccessibleName(name)
    for key, text in options.items():
        box.addItem(text, key)
    box.setCurrentIndex(max(0, box.findData(chosen)))
    return box


def tip(*lines: str, bold_first: bool = False) -> str:
    escaped = [html.escape(line) for line in lines]
    if bold_first:
        escaped[0] = f"<b>{escaped[0]}</b>"
    return f"<qt>{'<br>'.join(escaped)}</qt>"


def literal(text: str) -> str:
    """For menus, tabs and buttons, where an ampersand marks a shortcut."""
    return text.replace("&", "&&")


def _fill(layout: QBoxLayout, items: tuple[Item, ...], margins: tuple[int, int], spacing: int) -> None:
    layout.setContentsMargins(*margins, *margins)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)


def across(*items: Item, margins: tuple[int, int] = (0, 0), spacing: int = 8) -> QHBoxLayout:
    layout = QHBoxLayout()
    _fill(layout, items, margins, spacing)
    return layout


def down(*items: Item, margins: tuple[int, int] = (0, 0), spacing: int = 0) -> QVBoxLayout:
    layout = QVBoxLayout()
    _fill(layout, items, margins, spacing)
    return layout


def panel(layout: QLayout, name: str = "") -> QWidget:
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
