"""CSV and its kin, in any common encoding and with any common separator."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from planner_gui.files.formats.cells import (
    ERRORS,
    NOT_CALCULATED,
    RawSheet,
    Refusal,
    SizeBudget,
    Unreadable,
    refuse_if_too_large,
)
from planner_gui.model.source import column_letters

SUFFIXES = (".csv", ".tsv", ".txt")
SEPARATOR_LINE = re.compile(r'"?sep=(.)"?\r?\n')  # a first line that declares the separator to Excel

_BYTE_ORDER_MARKS = {  # UTF-32 comes first, since its mark starts like that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = {  # of several that fit equally well, the first is taken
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
_LATIN_CODE_PAGES = ("cp1252", "cp1250", "cp850", "mac_roman")
_NON_ASCII_WORD = re.compile(rb"[A-Za-z]*[\x80-\xff][@-z\x80-\xff]*")
_LAST_ASCII = 127
_UTF16_SAMPLE = 2000  # bytes in which zeros are counted
_UTF16_ZERO_SHARE = 0.25  # with more of them zero, at even or at odd places, a file with no mark is UTF-16
_CODE_PAGE_SAMPLE = 1_000_000  # bytes from which a code page is guessed
_LEAST_SCRIPT_EVIDENCE = 4  # with fewer bytes in words that are not ASCII, the script is taken to be Latin

_SEPARATORS = "\t;|,"  # of several that fit equally well, the first is taken
_SEPARATOR_SAMPLE = 200_000  # characters on which each separator is tried
_SEPARATOR_SAMPLE_ROWS = 300
_CONVINCING_WIDTH = 4  # a row of more cells speaks no more strongly for its separator

_CONTROL_CHARACTER = re.compile("[\x00-\x08\x0e-\x19]")
_CONTROL_SAMPLE = 4000  # characters; a control character among them shows a binary file
_DOS_END_OF_FILE = "\x1a"

# A file that is far too long is refused from a count of its lines, before it is parsed.
_BLANK_LINES_ALLOWED = 1_048_576  # Excel may write out every row of its sheet
_FILLED_LINE = re.compile(r"[\r\n][,;\t| ]*[^,;\t| \r\n]")
_FILLED_LINE_SAMPLE = 40_000_000  # characters
_MOST_LINES_COUNTED = 1_000_000

_SPECIAL_CELL = re.compile(
    r'="(?P<quoted>.*)"'
    r"|(?P<whole>0|[1-9]\d*)\.0"
    r"|(?P<formula>=[A-Z(].*)"
    r"|#.*"  # perhaps an error
    r"|(?P<scientific>\d(?:\.\d+)?[eE]\+[01]\d)",
    re.ASCII,
)


def read(name: str, content: bytes, budget: SizeBudget) -> RawSheet:
    num_lines = max(content.count(b"\n"), content.count(b"\r"))
    refuse_if_too_large(rows=num_lines - _BLANK_LINES_ALLOWED)
    text, code_page = decoded(content)
    if _CONTROL_CHARACTER.search(text, 0, _CONTROL_SAMPLE) or text.startswith("%PDF"):
        raise Refusal("This is not a workbook or a CSV file. Save it from Excel as .xlsx.")
    if text.lstrip().startswith("<"):
        raise Refusal("This is a web page or XML under another name. Open it in Excel, and save it as .xlsx.")

    text = text.rstrip(_DOS_END_OF_FILE)
    if declaration := SEPARATOR_LINE.match(text):
        separator = declaration[1]
        text = text[declaration.end() :]
    else:
        separator = _guess_separator(text)
    refuse_if_too_large(rows=_count_filled_lines(text))

    sheet = RawSheet(name, rows=_parse(text, separator, budget), separator=separator)
    if code_page:
        _note_code_page(sheet, code_page)
    return sheet


def decoded(content: bytes) -> tuple[str, str | None]:
    """The text, and its code page if that had to be guessed."""
    try:
        return content.decode(_unicode_encoding(content)), None
    except UnicodeDecodeError:
        code_page = _guess_code_page(content)
    return content.decode(code_page, "replace"), code_page


def _unicode_encoding(content: bytes) -> str:
    """The encoding that the content has if it is Unicode at all."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    sample = content[:_UTF16_SAMPLE]
    even_zeros = sample[::2].count(0)
    odd_zeros = sample[1::2].count(0)
    if max(even_zeros, odd_zeros) > _UTF16_ZERO_SHARE * len(sample):
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return "utf-8-sig"


def _guess_code_page(content: bytes) -> str:
    """Judges by the distinct words that are not ASCII, since all code pages agree on the rest."""
    from charset_normalizer import from_bytes

    words = b" ".join(dict.fromkeys(_NON_ASCII_WORD.findall(content[:_CODE_PAGE_SAMPLE])))
    chaos = {}  # how garbled the words look, in each code page that can decode them
    for page in _CODE_PAGES:
        for match in from_bytes(words, cp_isolation=[page], threshold=1):
            chaos[page] = match.chaos

    if _is_latin_script(words):
        fitting = [page for page in chaos if page in _LATIN_CODE_PAGES]
    else:
        fitting = [page for page in chaos if page not in _LATIN_CODE_PAGES]
        if fitting and (best := from_bytes(words, cp_isolation=fitting).best()):
            return best.encoding
    return min(fitting, key=lambda page: round(chaos[page], 1), default="cp1252")


def _is_latin_script(words: bytes) -> bool:
    """Accents are rare in a word of a Latin script, and all the letters of other scripts look like them."""
    num_accents = sum(byte > _LAST_ASCII for byte in words)
    num_letters = len(words.replace(b" ", b""))
    return 2 * num_accents < num_letters or len(words) < _LEAST_SCRIPT_EVIDENCE


def _guess_separator(text: str) -> str:
    """The separator that gives the most rows of one width, and then the wider rows."""
    sample = text[:_SEPARATOR_SAMPLE]

    def score(separator: str) -> tuple[int, int]:
        reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator)
        try:
            rows = list(islice(reader, _SEPARATOR_SAMPLE_ROWS))
        except csv.Error:
            return 0, 0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        scores = ((count * min(width, _CONVINCING_WIDTH), width) for width, count in widths.items())
        return max(scores, default=(0, 0))

    return max(_SEPARATORS, key=score)


def _count_filled_lines(text: str) -> int:
    lines = _FILLED_LINE.finditer(f"\n{text[:_FILLED_LINE_SAMPLE]}")
    return sum(1 for _ in islice(lines, _MOST_LINES_COUNTED))


def _parse(text: str, separator: str, budget: SizeBudget) -> dict[int, list[object]]:
    rows = {}
    known: dict[str, object] = {}  # a column repeats few values many times
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            if not any(row):
                continue
            budget.spend(1, len(row))
            rows[number] = [known[cell] if cell in known else known.setdefault(cell, _value(cell)) for cell in row]
            if reader.line_num > number:  # some cell so far had a line break
                _refuse_open_quote(row, number, separator)
    except csv.Error:
        raise Refusal("A quotation mark opens in this row, and is not closed.", f"A{number + 1}") from None
    return rows


def _value(text: str) -> object:
    """Programs write `="007"` to keep zeros, and `12.0` for a whole number in a column with blanks."""
    special = _SPECIAL_CELL.fullmatch(text)
    if special is None:
        return text
    if special["scientific"]:
        return float(text)
    if special["formula"]:
        return NOT_CALCULATED
    if text in ERRORS.values():
        return Unreadable(text)
    if special["quoted"] is not None:
        return special["quoted"]
    return special["whole"] or text


def _refuse_open_quote(row: list[str], number: int, separator: str) -> None:
    """A cell with a line break and the separators of a whole row has taken in the rows after it."""
    for index, cell in enumerate(row):
        if "\n" in cell and cell.count(separator) >= max(1, len(row) - 1):
            raise Refusal("A quotation mark opens here, and is not closed.", f"{column_letters(index)}{number}")


def _note_code_page(sheet: RawSheet, code_page: str) -> None:
    """Shows the first cell that a wrong guess would garble."""
    for number, row in sheet.rows.items():
        for index, cell in enumerate(row):
            if not str(cell).isascii():
                cause = (
                    f"The file does not say its encoding, and is read as {_CODE_PAGES.get(code_page, code_page)}. "
                    f'If "{cell}" is wrong, save it as CSV UTF-8.'
                )
                sheet.notices.append((f"{column_letters(index)}{number}", cause))
                return
