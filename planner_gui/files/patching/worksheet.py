"""Changes cells and rows in one worksheet's XML, and leaves every other byte of it alone."""

import datetime as dt
import re
from dataclasses import dataclass, field
from html import escape, unescape

from planner_gui.files.patching.references import RowMoves
from planner_gui.files.saving import CONTROL
from planner_gui.model.source import column_index, column_letters

Cells = dict[int, object]  # by position
_ROW = re.compile(r"<((?:\w+:)?)row\b([^>]*?)(?:/>|>(.*?)</(?:\w+:)?row>)", re.DOTALL)
_CELL = re.compile(r"<(?:\w+:)?c\b([^>]*?)(?:/>|>.*?</(?:\w+:)?c>)", re.DOTALL)
_FORMULA = re.compile(r"<((?:\w+:)?)f\b([^>]*?)(?:/>|>([^<]*)</(?:\w+:)?f>)")
_DATA = re.compile(r"<((?:\w+:)?)sheetData\s*(?:/>|>(.*)</(?:\w+:)?sheetData>)", re.DOTALL)
FORMULAS = r"f|formula\d?|sqref|calculatedColumnFormula|definedName"


class CannotKeep(Exception):
    """Its text names the part of the workbook that a save would damage."""


@dataclass(slots=True)
class SheetEdit:
    """Rows are numbered as they were read. `like` is the row whose look and formulas new rows take."""

    cells: dict[int, Cells] = field(default_factory=dict)
    deleted: set[int] = field(default_factory=set)
    inserted: dict[int, list[tuple[int, Cells]]] = field(default_factory=dict)  # after a row: `like`, and the cells
    header_row: int = 0

    def __bool__(self) -> bool:
        return bool(self.cells or self.deleted or self.inserted)

    def moves(self, sheet: str) -> RowMoves:
        return RowMoves(sheet, self.deleted, {row: len(rows) for row, rows in self.inserted.items()}, self.header_row)


def _attribute(attributes: str, name: str) -> str | None:
    found = re.search(rf"""(?:^|\s){name}=["']([^"']*)""", attributes)
    return found[1] if found else None


def _cell(prefix: str, reference: str, value: object, style: str | None) -> str:
    head = f'<{prefix}c r="{reference}"' + (f' s="{style}"' if style else "")
    if value is None or value == "":
        return f"{head}/>"
    if isinstance(value, dt.timedelta):
        value = value.total_seconds() / 86_400
    if isinstance(value, int | float):
        kind = ' t="b"' if isinstance(value, bool) else ""
        return f"{head}{kind}><{prefix}v>{value + 0!r}</{prefix}v></{prefix}c>"
    text = escape(CONTROL.sub(" ", str(value)), quote=False)
    return (
        f'{head} t="inlineStr"><{prefix}is><{prefix}t xml:space="preserve">{text}</{prefix}t></{prefix}is></{prefix}c>'
    )


def _cells_of(body: str) -> dict[int, tuple[str, str]]:
    """Each cell's attributes and XML, by position."""
    cells = {}
    for cell in _CELL.finditer(body):
        if (reference := _attribute(cell[1], "r")) is None:
            raise CannotKeep("cells with no address")
        cells[column_index(reference)] = cell[1], cell[0]
    return cells


def _translated(formula: str, origin: str, target: str) -> str:
    from openpyxl.formula.translate import Translator

    try:
        return escape(Translator(f"={unescape(formula)}", origin).translate_formula(target)[1:], quote=False)
    except Exception:  # its tokenizer fails in several ways
        raise CannotKeep(f"the formula in {origin}") from None


def unshared(xml: str) -> str:
    """Gives every cell of a filled-down formula its own text, so that each can be moved by itself."""
    masters: dict[str | None, tuple[str, str]] = {}

    def own(cell: re.Match[str]) -> str:
        formula = _FORMULA.search(cell[0]) if "shared" in cell[0] else None
        if formula is None or _attribute(formula[2], "t") != "shared":
            return cell[0]
        reference, group = _attribute(cell[1], "r") or "", _attribute(formula[2], "si")
        if formula[3]:
            masters[group] = formula[3], reference
        if group not in masters:
            raise CannotKeep(f"the formula in {reference}")
        return cell[0].replace(formula[0], f"<{formula[1]}f>{_translated(*masters[group], reference)}</{formula[1]}f>")

    return _CELL.sub(own, xml) if '"shared"' in xml else xml


def _row(prefix: str, attributes: str, number: int, cells: dict[int, tuple[str, str]], values: Cells) -> str:
    parts = []
    for position in sorted({*cells, *values}):
        reference, (own, xml) = f"{column_letters(position)}{number}", cells.get(position, ("", ""))
        if position in values:
            if '"array"' in xml:
                raise CannotKeep(f"the array formula in {_attribute(own, 'r')}")
            parts.append(_cell(prefix, reference, values[position], _attribute(own, "s")))
        else:
            parts.append(re.sub(r"""\br=["'][A-Z]+\d+["']""", f'r="{reference}"', xml, count=1))
    kept = re.sub(r"""\s(?:r|spans)=["'][^"']*["']""", "", attributes)
    return f'<{prefix}row r="{number}"{kept}>{"".join(parts)}</{prefix}row>'


def _new_row(prefix: str, like: tuple[str, str], like_number: int, number: int, values: Cells, read: set[int]) -> str:
    """Takes the other row's look and, in the columns that we do not read, its formulas."""
    cells, values = _cells_of(like[1]), dict(values)
    for position, (own, xml) in cells.items():
        formula, letters = _FORMULA.search(xml), column_letters(position)
        if formula and formula[3] and position not in read and "array" not in formula[2]:
            text = _translated(formula[3], f"{letters}{like_number}", f"{letters}{number}")
            head = _cell(prefix, f"{letters}{number}", None, _attribute(own, "s"))[:-2]
            cells[position] = own, f"{head}><{prefix}f>{text}</{prefix}f></{prefix}c>"
            values.pop(position, None)
        else:
            values.setdefault(position, None)
    return _row(prefix, re.sub(r'\shidden="[^"]*"', "", like[0]), number, cells, values)


def patched(xml: str, edit: SheetEdit, moves: RowMoves, read: set[int]) -> str:
    xml = unshared(xml)
    for first, last in re.findall(r'mergeCell ref="[A-Z]+(\d+):[A-Z]+(\d+)"', xml):
        if any(int(first) <= row <= int(last) for row in (*edit.deleted, *edit.cells)) or (
            first == last and int(first) in edit.inserted
        ):
            raise CannotKeep(f"the merged cells in row {first}")
    if moves:
        xml = moves.in_attributes(moves.in_elements(xml, FORMULAS, True))
    data = _DATA.search(xml)
    if data is None:
        raise CannotKeep("a sheet in a form that is not known")
    prefix, rows = data[1], dict[int, tuple[str, str]]()
    for row in _ROW.finditer(data[2] or ""):
        if (number := _attribute(row[2], "r")) is None:
            raise CannotKeep("rows with no number")
        rows[int(number)] = row[2], row[3] or ""
    parts = []
    for old in sorted({*rows, *edit.cells, *edit.inserted}):
        (attributes, body), new = rows.get(old, ("", "")), moves.start(old)
        if old in edit.cells:
            parts.append(_row(prefix, attributes, new, _cells_of(body), edit.cells[old]))
        elif old in rows and old not in edit.deleted:
            if new != old:
                attributes, body = (
                    re.sub(rf"""((?:^|<(?:\w+:)?c\b)[^<>]*?\br=["'][A-Z]*){old}\b""", rf"\g<1>{new}", text)
                    for text in (attributes, body)
                )
            parts.append(f"<{prefix}row{attributes}>{body}</{prefix}row>")
        for offset, (like, values) in enumerate(edit.inserted.get(old, ()), old not in edit.deleted):
            parts.append(_new_row(prefix, rows.get(like, ("", "")), moves.single(like), new + offset, values, read))
    head = re.sub(r"<(?:\w+:)?dimension\b[^>]*/>", "", xml[: data.start()])
    return f"{head}<{prefix}sheetData>{''.join(parts)}</{prefix}sheetData>{xml[data.end() :]}"
