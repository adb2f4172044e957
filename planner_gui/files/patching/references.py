"""Finds the references in a formula, and writes the formula again with others in their place."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from planner_gui.model.source import column_index, column_letters

LAST_ROW = 1_048_576
LAST_COLUMN = 16_383  # counted from 0
BROKEN = "#REF!"

_SHEET = r"(?:'(?:[^']|'')+'|(?![A-Z]{1,3}\d+:)(?:\[\d+\])?[\w.]+(?::[\w.]+)?|\[\d+\])!"
_CELL = r"\$?[A-Z]{1,3}\$?\d+"
_AREA = rf"(?:{_CELL}(?::{_CELL})?|\$?[A-Z]{{1,3}}:\$?[A-Z]{{1,3}}|\$?\d+:\$?\d+)(?![\w(.!\[])"
_IN_BRACKETS = r"'.|[^\[\]']"  # an apostrophe takes the meaning from the next character
TOKEN = re.compile(
    r"""(?P<text>"(?:[^"]|"")*")"""
    rf"|(?P<error>(?:{_SHEET})?#REF!(?:{_AREA})?|#[A-Z/0]+[!?]?)"
    rf"|(?P<reference>(?P<sheet>{_SHEET})?(?P<area>{_AREA}))"
    r"|(?P<number>(?:\d+\.?\d*|\.\d+)(?:E[+-]?\d+)?)"
    r"|(?P<function>[\w.]+)\("
    rf"|(?P<name>(?:{_SHEET})?[\w\\][\w.\\?]*)(?![\w.\\?\[])"
    rf"|(?P<table>(?:{_SHEET})?[\w.\\]*\[(?:{_IN_BRACKETS}|\[(?:{_IN_BRACKETS})*\])*\])"
    r"|(?P<sign><>|<=|>=|\S)"
)
_CORNER = re.compile(r"(?:(\$?)([A-Z]+))?(?:(\$?)(\d+))?")


class Corner(NamedTuple):
    """One end of a range. A whole column has no row, and a whole row no column."""

    column: int | None
    row: int | None
    is_column_fixed: bool = False
    is_row_fixed: bool = False

    @classmethod
    def of(cls, text: str) -> "Corner":
        found = _CORNER.fullmatch(text)
        if found is None:
            raise ValueError(f"{text} is no cell")
        column_dollar, letters, row_dollar, digits = found.groups()
        return cls(
            column=column_index(letters) if letters else None,
            row=int(digits) if digits else None,
            is_column_fixed=bool(column_dollar),
            is_row_fixed=bool(row_dollar),
        )

    def __str__(self) -> str:
        text = ""
        if self.column is not None:
            text += ("$" if self.is_column_fixed else "") + column_letters(self.column)
        if self.row is not None:
            text += ("$" if self.is_row_fixed else "") + str(self.row)
        return text

    @property
    def is_on_the_sheet(self) -> bool:
        return (self.row is None or 1 <= self.row <= LAST_ROW) and 0 <= (self.column or 0) <= LAST_COLUMN

    def copied(self, rows: int, columns: int) -> "Corner":
        corner = self
        if self.row is not None and not self.is_row_fixed:
            corner = corner._replace(row=self.row + rows)
        if self.column is not None and not self.is_column_fixed:
            corner = corner._replace(column=self.column + columns)
        return corner


class Reference(NamedTuple):
    """A cell or a range, as a formula or an attribute writes it."""

    first: Corner
    last: Corner
    is_range: bool
    prefix: str = ""  # the sheet as it is written, with its "!"

    @classmethod
    def of(cls, area: str, prefix: str = "") -> "Reference":
        corners = [Corner.of(text) for text in area.split(":")]
        corners.sort(key=lambda corner: corner.row or 0)
        return cls(first=corners[0], last=corners[-1], is_range=len(corners) > 1, prefix=prefix)

    def __str__(self) -> str:
        return f"{self.prefix}{self.first}:{self.last}" if self.is_range else f"{self.prefix}{self.first}"

    @property
    def sheet(self) -> str:
        """Blank for the formula's own. Another workbook's has a "[" in it, and a run of sheets a ":"."""
        return sheet_named(self.prefix)

    @property
    def rows(self) -> range:
        return range(self.first.row or 1, (self.last.row or LAST_ROW) + 1)

    @property
    def columns(self) -> range:
        if self.first.column is None or self.last.column is None:
            return range(LAST_COLUMN + 1)
        return range(min(self.first.column, self.last.column), max(self.first.column, self.last.column) + 1)

    def is_on(self, sheet: str) -> bool:
        """Whether, in a formula of that sheet, it stays there."""
        return self.sheet.casefold() in ("", sheet.casefold())

    def on_rows(self, top: int, bottom: int) -> "Reference":
        return self._replace(first=self.first._replace(row=top), last=self.last._replace(row=bottom))


def sheet_named(prefix: str) -> str:
    name = prefix.removesuffix("!")
    return name[1:-1].replace("''", "'") if name.startswith("'") else name


def references_in(formula: str) -> Iterator[Reference]:
    for token in TOKEN.finditer(formula):
        if token["reference"]:
            yield Reference.of(token["area"], token["sheet"] or "")


def rewritten(formula: str, change: Callable[[Reference], Reference | None]) -> str:
    """Where `change` gives None, the reference is broken."""

    def replaced(token: re.Match[str]) -> str:
        if not token["reference"]:
            return token[0]
        old = Reference.of(token["area"], token["sheet"] or "")
        new = change(old)
        if new is None or not (new.first.is_on_the_sheet and new.last.is_on_the_sheet):
            return BROKEN  # without the sheet that Excel leaves before it, which LibreOffice cannot read
        return token[0] if new == old else str(new)

    return TOKEN.sub(replaced, formula)


def copied(formula: str, rows: int, columns: int = 0) -> str:
    """As it reads when it is pasted so many rows down and columns to the right."""

    def change(old: Reference) -> Reference:
        return old._replace(first=old.first.copied(rows, columns), last=old.last.copied(rows, columns))

    return rewritten(formula, change)


def address(sheet: str, row: int, column: int) -> str:
    return f"{sheet}!{column_letters(column)}{row}"
