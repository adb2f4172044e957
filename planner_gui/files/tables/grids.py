"""The cells of a file or a folder, before they mean anything. A format is known by its content, not by its name."""

import io
import zipfile
from bisect import bisect_right
from dataclasses import dataclass
from pathlib import Path

from planner_gui.files.formats import delimited, ods, xlsx
from planner_gui.files.formats.cells import MOST_BYTES, MOST_UNPACKED, PASSWORD, Budget, RawSheet, Refusal, too_large
from planner_gui.model.problems import InputError, Problem

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", *delimited.SUFFIXES)
_OLE_MAGIC = b"\xd0\xcf\x11\xe0"
_EARLY_EXCEL = (b"\x09\x00\x04", b"\x09\x02\x06", b"\x09\x04\x06", b"\x09\x08\x08", b"\x09\x08\x10")
_FOLDER = b"a folder of CSV files"


@dataclass(frozen=True, slots=True)
class CellGrid:
    path: Path
    file: str
    name: str
    hidden: bool
    rows: dict[int, list[object]]  # by Excel's row number; blank rows are left out and blank cells are ""
    separator: str | None = None  # of a CSV file
    notices: tuple[Problem, ...] = ()


def _refusal(file: str, cause: object) -> InputError:
    return InputError([Problem(str(cause), file, cell=getattr(cause, "cell", None))])


def members(path: Path) -> list[Path]:
    """The file itself, or the CSV files of a folder."""
    if not path.is_dir():
        return [path]
    files = (each for each in path.iterdir() if each.suffix.lower() in (".csv", ".tsv") and each.is_file())
    return sorted(each for each in files if not each.name.startswith((".", "~$")))


def read_content(path: Path) -> bytes:
    """A folder comes as an archive, so that it can be kept and compared like a file."""
    try:
        files = members(path)
        if sum(file.stat().st_size for file in files) > MOST_BYTES:
            raise _refusal(path.name, too_large(f"{MOST_BYTES // 10**6} MB"))
        if not path.is_dir():
            return path.read_bytes()
        if not files:
            raise _refusal(path.resolve().name, "This is a folder with no CSV files in it.")
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            archive.comment = _FOLDER
            for file in files:
                archive.writestr(zipfile.ZipInfo(file.name), file.read_bytes())
        return stream.getvalue()
    except FileNotFoundError:
        raise _refusal(path.name, f"There is no such file in {path.absolute().parent}.") from None
    except OSError as error:
        raise _refusal(path.name, f"It cannot be read: {error.strerror}.") from None


def read_grids(path: Path, content: bytes) -> list[CellGrid]:
    budget = Budget()
    if not (content.startswith(b"PK") and content.endswith(_FOLDER)):
        return _grids(path, path.name, content, budget)
    archive = zipfile.ZipFile(io.BytesIO(content))
    files = ((name, archive.read(name)) for name in archive.namelist())
    return [grid for name, text in files if text for grid in _grids(path, name, text, budget)]


def _grids(path: Path, file: str, content: bytes, budget: Budget) -> list[CellGrid]:
    try:
        tabs = _tabs(file, content, budget)
        for tab in tabs:
            _fill_merged(tab, budget)
    except Refusal as refusal:
        raise _refusal(file, refusal) from None
    except (KeyboardInterrupt, SystemExit):
        raise
    except KeyError:
        raise _refusal(file, "A part of the workbook is missing. Open it in Excel and save it again.") from None
    except BaseException as error:  # each parser fails in its own way, and calamine's panics are no Exception
        raise _refusal(file, f"The workbook is damaged ({error}). Open it in Excel and save it again.") from None
    return [
        CellGrid(
            *(path, file, tab.name, tab.hidden, dict(sorted(tab.rows.items())), tab.separator),
            tuple(Problem(cause, file, tab.name, cell) for cell, cause in tab.notices),
        )
        for tab in tabs
    ]


def _tabs(file: str, content: bytes, budget: Budget) -> list[RawSheet]:
    if not content:
        raise Refusal("The file is empty.")
    if content.startswith((_OLE_MAGIC, *_EARLY_EXCEL)):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise Refusal(PASSWORD)
        from planner_gui.files.formats import xls  # xlrd is slow to import

        return xls.read(content, budget)
    if not content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return [delimited.read(Path(file).stem, content, budget)]
    package = zipfile.ZipFile(io.BytesIO(content))
    if sum(part.file_size for part in package.infolist()) > MOST_UNPACKED:
        raise too_large(f"{MOST_UNPACKED // 10**6} MB when it is unpacked")
    if any(part.flag_bits & 1 for part in package.infolist()):
        raise Refusal(PASSWORD)
    names = package.NameToInfo
    for name in list(names):  # some programs write the parts' names with backslashes, or in another case
        names.setdefault(name.replace("\\", "/"), names[name])
        names.setdefault(name.replace("\\", "/").lower(), names[name])
    if "xl/workbook.xml" in names:
        return xlsx.read(package, content, budget)
    if "xl/workbook.bin" in names:
        from planner_gui.files.formats import xlsb  # it needs openpyxl, which is slow to import

        return xlsb.read(package, budget)
    if "content.xml" in names and b"spreadsheet" in package.read("META-INF/manifest.xml"):
        return ods.read(package, budget)
    raise Refusal("This is an archive or another kind of document, not a workbook.")


def _fill_merged(tab: RawSheet, budget: Budget) -> None:
    """A cell that is merged down holds for each of its rows."""
    numbers = sorted(tab.rows) if tab.merged else []
    for first, last, column in tab.merged:
        for value in tab.rows.get(first, [])[column : column + 1]:
            for row in numbers[bisect_right(numbers, first) : bisect_right(numbers, last)]:
                tab.put(row, column, value, budget)
