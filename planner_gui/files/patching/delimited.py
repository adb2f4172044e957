"""Changes cells and rows in a CSV file, and leaves its other lines, its separator and its encoding alone."""

import codecs
import csv
import datetime as dt
import io
from collections.abc import Iterator

from planner_gui.files.formats.delimited import SEPARATOR_LINE, decoded
from planner_gui.files.patching.edits import CannotKeep, Cells, SheetEdit
from planner_gui.files.values import cell_values
from planner_gui.model.clock import TimeStyle

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}


def patched_text(content: bytes, separator: str, edit: SheetEdit) -> bytes:
    """Raises CannotKeep."""
    text, code_page = decoded(content)
    mark = next((mark for mark in _BYTE_ORDER_MARKS if content.startswith(mark)), b"")
    encoding = _BYTE_ORDER_MARKS.get(mark) or code_page or "utf-8"
    if mark + text.encode(encoding, "replace") != content:
        raise CannotKeep("an encoding that is not certain")
    declared = SEPARATOR_LINE.match(text)
    head = text[: declared.end()] if declared else ""
    ending = "\r\n" if "\r\n" in text else "\n"
    records = dict(enumerate(_records(text[len(head) :], separator), 1))
    width = max((len(cells) for _, cells in records.values()), default=0)
    lines = [head]
    for number in range(1, max([*records, *edit.cells, *edit.inserted]) + 1):
        line, cells = records.get(number, ("", []))
        if number in edit.cells:
            line = _line(cells or [""] * width, edit.cells[number], separator)
        if number not in edit.deleted:
            lines.append(line if line.endswith(("\n", "\r")) else line + ending)
        for row in edit.inserted.get(number, ()):
            lines.append(_line([""] * width, row.cells, separator) + ending)
    try:
        return mark + "".join(lines).encode(encoding)
    except UnicodeEncodeError:
        raise CannotKeep("an encoding that lacks some of the new letters") from None


def _records(text: str, separator: str) -> Iterator[tuple[str, list[str]]]:
    """Each row as it is written, and its cells."""
    lines = io.StringIO(text, newline="").readlines()
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    first = 0
    for cells in reader:
        yield "".join(lines[first : reader.line_num]), cells
        first = reader.line_num


def _line(cells: list[str], changes: Cells, separator: str) -> str:
    cells = cells + [""] * (max(changes, default=-1) + 1 - len(cells))
    for position, value in changes.items():
        cells[position] = _text(value, separator)
    line = io.StringIO()
    csv.writer(line, delimiter=separator, lineterminator="\r\n").writerow(cells)
    return line.getvalue().removesuffix("\r\n")


def _text(value: object, separator: str) -> str:
    if isinstance(value, dt.timedelta):
        return TimeStyle.CLOCK.short_length(round(value.total_seconds()))
    if isinstance(value, float):
        text = cell_values.text(value)
        return text.replace(".", ",") if separator == ";" else text
    if isinstance(value, str) and value.startswith(("=", "+", "@")):
        raise CannotKeep(f'no way to keep "{value}" from being taken for a formula')
    return "" if value is None else str(value)
