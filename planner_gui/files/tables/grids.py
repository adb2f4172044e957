"""The cells of a file or a folder, before they mean anything. A format is known by its content, not by its name."""

import io
import zipfile
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from planner_gui.files.formats import delimited, ods, xlsx
from planner_gui.files.formats.cells import (
    MOST_BYTES,
    MOST_UNPACKED,
    PASSWORD,
    RawSheet,
    Refusal,
    SizeBudget,
    too_large,
)
from planner_gui.model.problems import InputError, Problem

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", *delimited.SUFFIXES)
_MEGABYTE = 10**6
_FOLDER_COMMENT = b"a folder of CSV files"  # marks the archive that a folder is kept as

# How the formats start.
_OLE_MAGIC = b"\xd0\xcf\x11\xe0"  # .xls, and a newer workbook with a password
_EARLY_EXCEL_MAGIC = (b"\x09\x00\x04", b"\x09\x02\x06", b"\x09\x04\x06", b"\x09\x08\x08", b"\x09\x08\x10")
_ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")
_IS_ENCRYPTED = 1  # a flag of a part of an archive


@dataclass(frozen=True, slots=True)
class CellGrid:
    """The cells of one sheet, and where they came from."""

    path: Path  # of the file or the folder that was opened
    file: str
    name: str
    hidden: bool
    rows: dict[int, list[object]]  # by Excel's row number; blank rows are left out and blank cells are ""
    separator: str | None = None  # of a CSV file
    notices: tuple[Problem, ...] = ()

    @property
    def first_row(self) -> int:
        """The number of the first row that is not blank, or 1 if all are."""
        return next(iter(self.rows), 1)

    def rows_below(self, row: int) -> Iterator[list[object]]:
        return (cells for number, cells in self.rows.items() if number > row)

    def problem(self, cause: str, cell: str | None = None) -> Problem:
        return Problem(cause, self.file, self.name, cell)


def members(path: Path) -> list[Path]:
    """The file itself, or the CSV files of a folder."""
    if not path.is_dir():
        return [path]
    files = (each for each in path.iterdir() if each.suffix.lower() in (".csv", ".tsv") and each.is_file())
    return sorted(each for each in files if not each.name.startswith((".", "~$")))


def read_content(path: Path) -> bytes:
    """A file's bytes. A folder comes as an archive, so that it can be kept and compared like a file."""
    try:
        files = members(path)
        if sum(file.stat().st_size for file in files) > MOST_BYTES:
            raise _input_error(path.name, str(too_large(f"{MOST_BYTES // _MEGABYTE} MB")))
        if not path.is_dir():
            return path.read_bytes()
        if not files:
            raise _input_error(path.resolve().name, "This is a folder with no CSV files in it.")
        return _archive_of(files)
    except FileNotFoundError:
        raise _input_error(path.name, f"There is no such file in {path.absolute().parent}.") from None
    except OSError as error:
        raise _input_error(path.name, f"It cannot be read: {error.strerror}.") from None


def _archive_of(files: list[Path]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.comment = _FOLDER_COMMENT
        for file in files:
            archive.writestr(zipfile.ZipInfo(file.name), file.read_bytes())
    return stream.getvalue()


def read_grids(path: Path, content: bytes) -> list[CellGrid]:
    """The sheets in what `read_content` gave. Raises InputError."""
    budget = SizeBudget()
    is_folder = content.startswith(b"PK") and content.endswith(_FOLDER_COMMENT)
    if not is_folder:
        return _grids_of_file(path, path.name, content, budget)
    archive = zipfile.ZipFile(io.BytesIO(content))
    grids = []
    for file in archive.namelist():
        if file_content := archive.read(file):
            grids += _grids_of_file(path, file, file_content, budget)
    return grids


def _grids_of_file(path: Path, file: str, content: bytes, budget: SizeBudget) -> list[CellGrid]:
    try:
        sheets = _read_sheets(file, content, budget)
        for sheet in sheets:
            _fill_merged(sheet, budget)
    except Refusal as refusal:
        raise _input_error(file, str(refusal), refusal.cell) from None
    except (KeyboardInterrupt, SystemExit):
        raise
    except KeyError:
        raise _input_error(file, "A part of the workbook is missing. Open it in Excel and save it again.") from None
    except BaseException as error:  # each parser fails in its own way, and calamine's panics are no Exception
        raise _input_error(file, f"The workbook is damaged ({error}). Open it in Excel and save it again.") from None
    return [
        CellGrid(
            path=path,
            file=file,
            name=sheet.name,
            hidden=sheet.hidden,
            rows=dict(sorted(sheet.rows.items())),
            separator=sheet.separator,
            notices=tuple(Problem(cause, file, sheet.name, cell) for cell, cause in sheet.notices),
        )
        for sheet in sheets
    ]


def _read_sheets(file: str, content: bytes, budget: SizeBudget) -> list[RawSheet]:
    if not content:
        raise Refusal("The file is empty.")
    if content.startswith((_OLE_MAGIC, *_EARLY_EXCEL_MAGIC)):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise Refusal(PASSWORD)
        from planner_gui.files.formats import xls  # xlrd is slow to import

        return xls.read(content, budget)
    if not content.startswith(_ZIP_MAGIC):
        return [delimited.read(Path(file).stem, content, budget)]

    package = _open_package(content)
    parts = package.NameToInfo
    if "xl/workbook.xml" in parts:
        return xlsx.read(package, content, budget)
    if "xl/workbook.bin" in parts:
        from planner_gui.files.formats import xlsb  # it needs openpyxl, which is slow to import

        return xlsb.read(package, budget)
    if "content.xml" in parts and b"spreadsheet" in package.read("META-INF/manifest.xml"):
        return ods.read(package, budget)
    raise Refusal("This is an archive or another kind of document, not a workbook.")


def _open_package(content: bytes) -> zipfile.ZipFile:
    package = zipfile.ZipFile(io.BytesIO(content))
    if sum(part.file_size for part in package.infolist()) > MOST_UNPACKED:
        raise too_large(f"{MOST_UNPACKED // _MEGABYTE} MB when it is unpacked")
    if any(part.flag_bits & _IS_ENCRYPTED for part in package.infolist()):
        raise Refusal(PASSWORD)
    parts = package.NameToInfo
    for name in list(parts):  # some programs write the parts' names with backslashes, or in another case
        with_slashes = name.replace("\\", "/")
        parts.setdefault(with_slashes, parts[name])
        parts.setdefault(with_slashes.lower(), parts[name])
    return package


def _fill_merged(sheet: RawSheet, budget: SizeBudget) -> None:
    """A cell that is merged down holds for each of its rows that is not blank."""
    if not sheet.merged:
        return
    numbers = sorted(sheet.rows)
    for first_row, last_row, column in sheet.merged:
        cells = sheet.rows.get(first_row, [])
        if column >= len(cells):
            continue
        for row in numbers[bisect_right(numbers, first_row) : bisect_right(numbers, last_row)]:
            sheet.put(row, column, cells[column], budget)


def _input_error(file: str, cause: str, cell: str | None = None) -> InputError:
    return InputError([Problem(cause, file, cell=cell)])
