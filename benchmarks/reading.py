"""Time and memory of reading, below the limits and past them: python -m benchmarks.reading"""

import sys
import tempfile
import zipfile
from pathlib import Path

import openpyxl

from benchmarks.measuring import LINEHAUL, measure, row

_HEADER = ["arcID", "ptA", "ptB", "travelTime", "miles"]
_PART = "xl/worksheets/sheet1.xml"


def _workbook(path: Path, rows: int, tail: bytes = b"", padding: int = 0) -> Path:
    book = openpyxl.Workbook()
    book.active.append(_HEADER)
    book.save(blank := path.with_name("blank.xlsx"))
    with zipfile.ZipFile(blank) as old, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new:
        for name in set(old.namelist()) - {_PART}:
            new.writestr(name, old.read(name))
        head, end = old.read(_PART).split(b"</sheetData>")
        with new.open(_PART, "w") as stream:
            stream.write(head)
            for n in range(2, rows + 2):
                cells = (
                    f'<c r="{c}{n}"><v>{v}</v></c>' for c, v in zip("ABCDE", (n, n % 97, n % 89, 75, 40), strict=True)
                )
                stream.write(f'<row r="{n}">{"".join(cells)}</row>'.encode())
            stream.writelines(b" " * 10**6 for _ in range(padding))
            stream.write(tail + b"</sheetData>" + end)
    return path


def _text(path: Path, rows: int) -> Path:
    path.write_text("\n".join([",".join(_HEADER), *(f"{n},{n % 97},{n % 89},75,40" for n in range(rows))]))
    return path


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        book = Path(name) / "arcs.xlsx"
        text = Path(name) / "arcs.csv"
        stray = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
        row("File", "Result", "Seconds", "MB", "pandas, seconds")
        for title, make in {
            "1,000 rows": lambda: _workbook(book, 1000),
            "The same, with a cell in XFD1048576": lambda: _workbook(book, 1000, stray),
            "100,000 rows": lambda: _workbook(book, 100_000),
            "400,000 rows": lambda: _workbook(book, 400_000),
            "500,001 rows": lambda: _workbook(book, 500_000),
            "401 MB unpacked": lambda: _workbook(book, 10, padding=401),
            "CSV, 400,000 rows": lambda: _text(text, 400_000),
            "CSV, 500,001 rows": lambda: _text(text, 500_000),
            "CSV of over 100 MB": lambda: _text(text, 5_500_000),
        }.items():
            ours = measure(*LINEHAUL, "check", path := make())
            refused = "the limit" in ours.err
            call = f"read_excel({str(path)!r}, engine='calamine')" if path is book else f"read_csv({str(path)!r})"
            peer = (
                ""
                if refused or "XFD" in title
                else measure(sys.executable, "-c", f"import pandas; pandas.{call}").seconds
            )
            row(title, "refused" if refused else "read", ours.seconds, round(ours.megabytes), peer)


if __name__ == "__main__":
    main()
