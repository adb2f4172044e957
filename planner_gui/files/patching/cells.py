"""The rows and cells of one worksheet's XML. A row that is never looked into keeps its text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape, unescape

from planner_gui.files.new_workbook import CONTROL
from planner_gui.files.patching.edits import CannotKeep
from planner_gui.files.patching.references import Corner, address, copied
from planner_gui.model.source import column_index, column_letters

Value = float | str | bool | None
_DATA = re.compile(r"<((?:\w+:)?)sheetData\s*(?:/>|>(.*)</(?:\w+:)?sheetData>)", re.DOTALL)
_ROW = re.compile(r"<(?:\w+:)?row\b([^>]*?)(?:/>|>(.*?)</(?:\w+:)?row>)", re.DOTALL)
_CELL = re.compile(r"<(?:\w+:)?c\b([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
_FORMULA = re.compile(r"<(?:\w+:)?f\b([^>]*?)(?:/>|>([^<]*)</(?:\w+:)?f>)")
_ATTRIBUTE = re.compile(r"""([\w:]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_ROW_IN_ADDRESS = re.compile(r"""(<(?:\w+:)?c\b[^<>]*?\br=["'][A-Z]+)\d+""")
_DIMENSION = re.compile(r"<(?:\w+:)?dimension\b[^>]*/>")
_OF_THE_VALUE = ("t", "vm")  # the attributes of a cell that describe its stored value


def attributes_of(text: str) -> dict[str, str]:
    return {name: unescape(double or single) for name, double, single in _ATTRIBUTE.findall(text)}


def attributes_xml(attributes: dict[str, str]) -> str:
    return "".join(f' {name}="{escape(value)}"' for name, value in attributes.items())


@dataclass(slots=True, eq=False)
class Cell:
    """One `c` element, without its address."""

    attributes: dict[str, str] = field(default_factory=dict)
    stored: str = ""  # the XML of its value
    formula: str | None = None
    formula_attributes: dict[str, str] = field(default_factory=dict)
    is_stale: bool = False  # its formula now covers other cells, so its stored value says nothing

    @property
    def style(self) -> int:
        return int(self.attributes.get("s", 0))

    @property
    def is_array(self) -> bool:
        return self.formula_attributes.get("t") == "array"

    @property
    def is_shared(self) -> bool:
        """Whether its formula is filled down, and only the first of those cells has the text."""
        return self.formula_attributes.get("t") == "shared"

    @property
    def is_blank(self) -> bool:
        return self.formula is None and not re.search(r">[^<]", self.stored)

    def drop_formula(self) -> None:
        self.formula = None
        self.formula_attributes = {}
        self.attributes.pop("cm", None)

    def store(self, value: Value, prefix: str) -> None:
        """Stores the value as its content or, if it has a formula, as the result of that."""
        for name in _OF_THE_VALUE:
            self.attributes.pop(name, None)
        if value is None or (value == "" and self.formula is None):
            self.stored = ""
        elif isinstance(value, bool):
            self.attributes["t"] = "b"
            self.stored = f"<{prefix}v>{int(value)}</{prefix}v>"
        elif not isinstance(value, str):
            number = int(value) if float(value).is_integer() else float(value)
            self.stored = f"<{prefix}v>{number!r}</{prefix}v>"
        else:
            text = escape(CONTROL.sub(" ", value), quote=False)
            if self.formula is None:
                self.attributes["t"] = "inlineStr"
                self.stored = f'<{prefix}is><{prefix}t xml:space="preserve">{text}</{prefix}t></{prefix}is>'
            else:
                self.attributes["t"] = "str"
                self.stored = f"<{prefix}v>{text}</{prefix}v>"

    def xml(self, prefix: str, reference: str) -> str:
        content = self.stored
        if self.formula is not None:
            formula = escape(self.formula, quote=False)
            content = f"<{prefix}f{attributes_xml(self.formula_attributes)}>{formula}</{prefix}f>{content}"
        head = f'<{prefix}c r="{reference}"{attributes_xml(self.attributes)}'
        return f"{head}>{content}</{prefix}c>" if content else f"{head}/>"


class Row:
    """One `row` element, without its number."""

    def __init__(self, attributes: dict[str, str], body: str = "", as_read: int = 0) -> None:
        self.attributes = attributes
        self.as_read = as_read  # its number in the file, or 0 for a new one
        self._body = body
        self._cells: dict[int, Cell] | None = None

    @property
    def cells(self) -> dict[int, Cell]:
        """By position."""
        if self._cells is None:
            self._cells = dict(_cells_in(self._body))
        return self._cells

    @property
    def formulas(self) -> list[tuple[int, Cell]]:
        if self._cells is None and not _FORMULA.search(self._body):
            return []
        return [(position, cell) for position, cell in self.cells.items() if cell.formula is not None]

    def cell(self, position: int) -> Cell:
        """The cell is added if there is none."""
        return self.cells.setdefault(position, Cell())

    def xml(self, prefix: str, number: int) -> str:
        if self._cells is not None:
            cells = sorted(self._cells.items())
            body = "".join(cell.xml(prefix, f"{column_letters(position)}{number}") for position, cell in cells)
        elif number != self.as_read:
            body = _ROW_IN_ADDRESS.sub(rf"\g<1>{number}", self._body)
        else:
            body = self._body
        return f'<{prefix}row r="{number}"{attributes_xml(self.attributes)}>{body}</{prefix}row>'


def _cells_in(body: str) -> Iterator[tuple[int, Cell]]:
    position = -1
    for found in _CELL.finditer(body):
        cell = Cell(attributes_of(found[1]), found[2] or "")
        reference = cell.attributes.pop("r", None)
        position = column_index(reference) if reference else position + 1
        if formula := _FORMULA.search(cell.stored):
            cell.formula = unescape(formula[2] or "")
            cell.formula_attributes = attributes_of(formula[1])
            cell.stored = cell.stored.replace(formula[0], "", 1)
        yield position, cell


class Worksheet:
    """A sheet's rows, and the XML before and after them. Each filled-down formula gets its own text."""

    def __init__(self, name: str, xml: str) -> None:
        data = _DATA.search(xml)
        if data is None:
            raise CannotKeep(f"the sheet {name} in a form that is not known")
        self.name = name
        self.prefix = data[1]
        self.head = xml[: data.start()]
        self.tail = xml[data.end() :]
        self.is_changed = False
        self.rows: dict[int, Row] = {}
        number = 0
        for found in _ROW.finditer(data[2] or ""):
            attributes = attributes_of(found[1])
            number = int(attributes.pop("r", number + 1))
            attributes.pop("spans", None)
            self.rows[number] = Row(attributes, found[2] or "", number)
        self._write_out_shared_formulas()

    def cell(self, row: int, position: int) -> Cell | None:
        return self.rows[row].cells.get(position) if row in self.rows else None

    def formulas(self) -> Iterator[tuple[int, int, Cell]]:
        """Each with its row and position."""
        for number, row in self.rows.items():
            for position, cell in row.formulas:
                yield number, position, cell

    def address(self, row: int, position: int) -> str:
        return address(self.name, row, position)

    def _write_out_shared_formulas(self) -> None:
        shared = [(row, position, cell) for row, position, cell in self.formulas() if cell.is_shared]
        originals = {
            cell.formula_attributes.get("si"): (cell.formula, Corner(position, row))
            for row, position, cell in shared
            if cell.formula
        }
        for row, position, cell in shared:
            group = cell.formula_attributes.get("si")
            if group not in originals:
                raise CannotKeep(f"a damaged formula in {self.address(row, position)}")
            formula, origin = originals[group]
            cell.formula = copied(formula, row - (origin.row or 0), position - (origin.column or 0))
            cell.formula_attributes = {}

    def xml(self) -> str:
        rows = "".join(row.xml(self.prefix, number) for number, row in sorted(self.rows.items()))
        head = _DIMENSION.sub("", self.head)
        return f"{head}<{self.prefix}sheetData>{rows}</{self.prefix}sheetData>{self.tail}"
