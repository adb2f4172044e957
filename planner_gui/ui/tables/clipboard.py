"""Blocks of cells on the clipboard, in the form that Excel copies and pastes."""

import csv
import io
from collections.abc import Iterable

from PySide6.QtGui import QGuiApplication

from planner_gui.reports.tables import Shown

CellBlock = list[list[str]]  # row by row

_NOT_NUMBERS = (Shown.TEXT, Shown.MOMENT, Shown.LENGTH)
_FORMULA_SIGNS = ("=", "+", "-", "@")


def read_block() -> CellBlock:
    """An empty line is a row of one blank cell."""
    rows = csv.reader(io.StringIO(QGuiApplication.clipboard().text()), dialect="excel-tab")
    return [row or [""] for row in rows]


def write_block(rows: Iterable[Iterable[str]]) -> None:
    text = io.StringIO()
    csv.writer(text, dialect="excel-tab", lineterminator="\n").writerows(rows)
    QGuiApplication.clipboard().setText(text.getvalue())


def for_excel(text: str, shown: Shown) -> str:
    """A cell as it is copied. A number loses the commas between its thousands."""
    return not_a_formula(text) if shown in _NOT_NUMBERS else text.replace(",", "")


def not_a_formula(text: str) -> str:
    """Puts an apostrophe before text that looks like a formula, which Excel would run when it is pasted."""
    is_number = text[1:].replace(".", "", 1).isdigit()
    return f"'{text}" if text.startswith(_FORMULA_SIGNS) and not is_number else text
