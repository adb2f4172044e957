"""The cells of a workbook, before they mean anything."""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from defusedxml import ElementTree
from python_calamine import CalamineWorkbook

from planner_gui.model.problems import InputError, Problem
from planner_gui.model.source import column_index

SUFFIXES = (".xlsx", ".xlsm")

_OLE_MAGIC = b"\xd0\xcf\x11\xe0"
_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*[^/>])>(.*?)</(?:\w+:)?c>", re.DOTALL)
_REFERENCE = re.compile(rb"""\br=["']([A-Z]+)(\d+)["']""")
_FORMULA = re.compile(rb"[<:]f[ >/]")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?>([^<]+)<")
_ROW_NUMBER = re.compile(rb"""row [^>]*?\br=["'](\d+)""")
_FAR_COLUMN = re.compile(rb' r="[A-Z]{3}')


class Unreadable(str):
    """A cell with no value to read: Excel's error text, or a formula that was never calculated."""


NOT_CALCULATED = Unreadable("=?")


@dataclass(frozen=True, slots=True)
class Grid:
    path: Path
    name: str
    hidden: bool
    rows: dict[int, list[object]]  # by Excel's row number; blank rows are left out and blank cells are ""

    @property
    def file(self) -> str:
        return self.path.name


def _refusal(path: Path, cause: str) -> InputError:
    return InputError([Problem(cause, path.name)])


def read_content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise _refusal(path, f"There is no such file in {path.absolute().parent}.") from None
    except OSError as error:
        cause = "This is a folder, not a workbook." if path.is_dir() else f"It cannot be read: {error.strerror}."
        raise _refusal(path, cause) from None


def read_grids(path: Path, content: bytes) -> list[Grid]:
    refusal = partial(_refusal, path)
    if not content:
        raise refusal("The file is empty.")
    if content.startswith(_OLE_MAGIC):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise refusal("The workbook is protected by a password. Save a copy without one.")
        raise refusal("This is the old Excel format. Save it from Excel as .xlsx.")
    if not content.startswith(b"PK"):
        raise refusal("This is not an Excel workbook. Save it from Excel as .xlsx.")
    try:
        return _read_package(content, path)
    except KeyError:
        raise refusal("This is not an .xlsx workbook, or a part is missing. Save it from Excel as .xlsx.") from None
    except Exception as error:  # the zip, XML and cell parsers each fail in their own way
        raise refusal(f"The workbook is damaged ({error}). Open it in Excel and save it again.") from None


def _read_package(content: bytes, path: Path) -> list[Grid]:
    package = zipfile.ZipFile(io.BytesIO(content))
    sheets = worksheets(package)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    grids = []
    for name, part, hidden in sheets:
        xml = package.read(part)
        if _is_sparse(xml):
            rows = _stream_rows(content, name)
        else:
            cells = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            rows = {number: list(row) for number, row in enumerate(cells, 1) if row.count("") < len(row)}
        _mark_unreadable(xml, rows)
        grids.append(Grid(path, name, hidden, dict(sorted(rows.items()))))
    return grids


def worksheets(package: zipfile.ZipFile) -> list[tuple[str, str, bool]]:
    links = ElementTree.fromstring(package.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target") for link in links if link.get("Type", "").endswith("/worksheet")}
    sheets = []
    for sheet in ElementTree.fromstring(package.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if link in targets:
            part = posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")
            sheets.append((sheet.get("name"), part, sheet.get("state", "visible") != "visible"))
    return sheets


def _is_sparse(xml: bytes) -> bool:
    """calamine fills the whole rectangle up to the furthest cell, so a stray one can cost gigabytes."""
    last = _ROW_NUMBER.match(xml, max(0, xml.rfind(b"<row "), xml.rfind(b":row ")) + 1)
    return bool(last and int(last[1]) > 10_000 + 2 * xml.count(b"row ")) or bool(_FAR_COLUMN.search(xml))


def _stream_rows(content: bytes, name: str) -> dict[int, list[object]]:
    import openpyxl

    sheet = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)[name]
    sheet.reset_dimensions()
    return {
        number: ["" if value is None else value for value in row]
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1)
        if row and row.count(None) < len(row)
    }


def _mark_unreadable(xml: bytes, rows: dict[int, list[object]]) -> None:
    """The libraries give error cells and uncalculated formulas as blanks, which would be read as "no"."""
    if not any(sign in xml for sign in (b't="e"', b"<f>", b"<f ", b":f>", b":f ")):
        return
    for attributes, body in _CELL.findall(xml):
        if b't="e"' in attributes:
            value = _VALUE.search(body)
            mark = Unreadable(value[1].decode(errors="replace") if value else "#ERROR")
        elif _FORMULA.search(body) and not _VALUE.search(body) and b't="str"' not in attributes:
            mark = NOT_CALCULATED
        else:
            continue
        if reference := _REFERENCE.search(attributes):
            column = column_index(reference[1].decode()) + 1
            row = rows.setdefault(int(reference[2]), [])
            row += [""] * (column - len(row))
            row[column - 1] = mark
