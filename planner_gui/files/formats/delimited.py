"""CSV and its kin, in any common encoding and with any common separator."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from planner_gui.files.formats.cells import ERRORS, NOT_CALCULATED, Budget, RawSheet, Refusal, Unreadable
from planner_gui.model.source import column_letters

SUFFIXES = (".csv", ".tsv", ".txt")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
    "cp850": "DOS",
    "mac_roman": "Macintosh",
}
_FILLED_LINE = re.compile(r"[\r\n][,;\t| ]*[^,;\t| \r\n]")
SEPARATOR_LINE = re.compile(r'"?sep=(.)"?\r?\n')
_BINARY = re.compile("[\x00-\x08\x0e-\x19]")
_SPECIAL = re.compile(r'="(.*)"|(0|[1-9]\d*)\.0|(=[A-Z(].*)|#.*|(\d(?:\.\d+)?[eE]\+[01]\d)', re.ASCII)


def decoded(content: bytes) -> tuple[str, str | None]:
    """The text, and its code page if that had to be guessed."""
    encoding = next((name for mark, name in _MARKS.items() if content.startswith(mark)), "utf-8-sig")
    even = content[:2000:2].count(0)
    odd = content[1:2000:2].count(0)
    if encoding == "utf-8-sig" and max(even, odd) > min(len(content), 2000) / 4:
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        return content.decode(encoding), None
    except UnicodeDecodeError:
        from charset_normalizer import from_bytes

    words = b" ".join(dict.fromkeys(re.findall(rb"[A-Za-z]*[\x80-\xff][@-z\x80-\xff]*", content[:1_000_000])))
    chaos = {page: match.chaos for page in _CODE_PAGES for match in from_bytes(words, cp_isolation=[page], threshold=1)}
    # Accents are rare in a word of a Latin script, and all the letters of other scripts look like them.
    is_latin = 2 * sum(byte > 127 for byte in words) < len(words.replace(b" ", b"")) or len(words) < 4
    fitting = [page for page in chaos if (page in ("cp1252", "cp1250", "cp850", "mac_roman")) == is_latin]
    best = from_bytes(words, cp_isolation=fitting).best() if fitting and not is_latin else None
    page = best.encoding if best else min(fitting, key=lambda page: round(chaos[page], 1), default="cp1252")
    return content.decode(page, "replace"), page


def _separator(text: str) -> str:
    def score(separator: str) -> tuple[int, int]:
        try:
            rows = list(islice(csv.reader(io.StringIO(text[:200_000], newline=""), delimiter=separator), 300))
        except csv.Error:
            return 0, 0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(((count * min(width, 4), width) for width, count in widths.items()), default=(0, 0))

    return max("\t;|,", key=score)


def _cell(text: str) -> object:
    """Programs write `="007"` to keep zeros, and `12.0` for a whole number in a column with blanks."""
    special = _SPECIAL.fullmatch(text)
    if special is None:
        return text
    if special[4]:
        return float(text)
    if special[3]:
        return NOT_CALCULATED
    return Unreadable(text) if text in ERRORS.values() else next((g for g in special.groups() if g is not None), text)


def read(name: str, content: bytes, budget: Budget) -> RawSheet:
    Budget().spend(rows=max(content.count(b"\n"), content.count(b"\r")) - 1_048_576)
    text, page = decoded(content)
    if _BINARY.search(text, 0, 4000) or text.startswith("%PDF"):
        raise Refusal("This is not a workbook or a CSV file. Save it from Excel as .xlsx.")
    if text.lstrip().startswith("<"):
        raise Refusal("This is a web page or XML under another name. Open it in Excel, and save it as .xlsx.")
    declared = SEPARATOR_LINE.match(text)
    text = text[declared.end() if declared else 0 :].rstrip("\x1a")
    separator = declared[1] if declared else _separator(text)
    Budget().spend(rows=sum(1 for _ in islice(_FILLED_LINE.finditer(f"\n{text[:40_000_000]}"), 1_000_000)))
    tab = RawSheet(name, separator=separator)
    number = 0
    cells: dict[str, object] = {}  # a column repeats few values many times
    try:
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
        for number, row in enumerate(rows, 1):
            if any(row):
                budget.spend(1, len(row))
                tab.rows[number] = [cells[c] if c in cells else cells.setdefault(c, _cell(c)) for c in row]
                for index, cell in enumerate(row if rows.line_num > number else ()):
                    if "\n" in cell and cell.count(separator) >= max(1, len(row) - 1):
                        raise Refusal(
                            "A quotation mark opens here, and is not closed.", f"{column_letters(index)}{number}"
                        )
    except csv.Error:
        raise Refusal("A quotation mark opens in this row, and is not closed.", f"A{number + 1}") from None
    foreign = ((n, i, c) for n, row in tab.rows.items() for i, c in enumerate(row) if not str(c).isascii())
    for number, index, example in islice(foreign, bool(page)):
        cause = (
            f"The file does not say its encoding, and is read as {_CODE_PAGES.get(page or '', page)}. "
            f'If "{example}" is wrong, save it as CSV UTF-8.'
        )
        tab.notices.append((f"{column_letters(index)}{number}", cause))
    return tab
