"""Applies sheet edits to a workbook's bytes. Charts, pictures, macros and cached values all stay."""

import io
import posixpath
import re
import zipfile
from collections.abc import Mapping
from html import escape

from planner_gui.files.formats.xlsx import worksheets
from planner_gui.files.patching.references import RowMoves
from planner_gui.files.patching.worksheet import FORMULAS, CannotKeep, SheetEdit, patched, unshared

_BOOK, _LINKS, _TYPES = "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "[Content_Types].xml"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_BLANK = '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData/></worksheet>'


class _Package:
    def __init__(self, content: bytes) -> None:
        archive = zipfile.ZipFile(io.BytesIO(content))
        self.parts = {name: archive.read(name) for name in archive.namelist()}
        self.sheets = {name: part for name, part, _ in worksheets(archive)}

    def __getitem__(self, part: str) -> str:
        try:
            return self.parts[part].decode("utf-8")
        except UnicodeDecodeError:
            raise CannotKeep("a part in an unusual encoding") from None

    def __setitem__(self, part: str, xml: str) -> None:
        self.parts[part] = xml.encode("utf-8")

    def linked_from(self, part: str) -> list[str]:
        folder, name = posixpath.split(part)
        links = self.parts.get(f"{folder}/_rels/{name}.rels", b"").decode(errors="replace")
        targets = (
            posixpath.normpath(posixpath.join("/", folder, target)) for target in re.findall(r'Target="([^"]*)"', links)
        )
        return [target[1:] for target in targets if target[1:] in self.parts]

    def content(self) -> bytes:
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for name, data in self.parts.items():
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
        return stream.getvalue()


def patch(content: bytes, edits: Mapping[str, SheetEdit], read: Mapping[str, set[int]]) -> bytes:
    """`read` gives the columns of each sheet that the program reads. Raises CannotKeep."""
    if not any(edits.values()):
        return content
    if not content.startswith(b"PK") or "xl/workbook.xml" not in zipfile.ZipFile(io.BytesIO(content)).namelist():
        raise CannotKeep("a format other than .xlsx")
    package = _Package(content)
    if any(name.startswith("_xmlsignatures/") for name in package.parts):
        raise CannotKeep("a digital signature")
    for sheet, edit in edits.items():
        if edit:
            part = package.sheets.get(sheet) or _add_sheet(package, sheet)
            moves = edit.moves(sheet)
            package[part] = patched(package[part], edit, moves, read.get(sheet, set()))
            if moves:
                _follow(package, part, moves)
    _ask_for_recalculation(package)
    return package.content()


def _follow(package: _Package, sheet_part: str, moves: RowMoves) -> None:
    """Moves what refers to the sheet's rows from its tables and comments, and from the rest of the workbook."""
    own = package.linked_from(sheet_part)
    for part in own:
        if part.endswith(".vml"):
            moved = re.sub(
                rb"(<\w+:Row>)(\d+)",
                lambda row: b"%s%d" % (row[1], moves.start(int(row[2]) + 1) - 1),
                package.parts[part],
            )
            package.parts[part] = moved
        elif re.search("table|comment", part, re.IGNORECASE) and "pivot" not in part:
            for reference, row in re.findall(r'omment [^>]*?ref="([A-Z]+(\d+))"', package[part]):
                if int(row) in moves.deleted:
                    raise CannotKeep(f"a comment in {reference}, on a row that is gone")
            package[part] = moves.in_attributes(moves.in_elements(package[part], FORMULAS, True))
    name = re.split(r"""['"&<>]""", moves.sheet)[0].encode()
    for part, data in list(package.parts.items()):
        if (
            part == sheet_part
            or part in own
            or not part.endswith(".xml")
            or name not in data
            or "sharedStrings" in part
        ):
            continue
        xml = moves.in_elements(unshared(package[part]), FORMULAS, False)
        source = rf'<(?:\w+:)?worksheetSource\b[^>]*sheet="{re.escape(escape(moves.sheet))}"[^>]*>'
        package[part] = re.sub(source, lambda found: moves.in_attributes(found[0]), xml)


def _add_sheet(package: _Package, name: str) -> str:
    part, book = f"xl/worksheets/linehaul{len(package.parts)}.xml", package[_BOOK]
    end = re.search(r"</((?:\w+:)?)sheets>", book)
    if end is None or "purl.oclc.org" in book:
        raise CannotKeep("the Strict Open XML format")
    number, link = 1 + max(map(int, re.findall(r'sheetId="(\d+)"', book)), default=0), f"linehaul{len(package.parts)}"
    entry = f'<{end[1]}sheet xmlns:r="{_OFFICE}" name="{escape(name)}" sheetId="{number}" r:id="{link}"/>'
    package[_BOOK], package[part] = book.replace(end[0], entry + end[0]), _BLANK
    relation = f'<Relationship Id="{link}" Type="{_OFFICE}/worksheet" Target="/{part}"/>'
    package[_LINKS] = package[_LINKS].replace("</Relationships>", f"{relation}</Relationships>")
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
    package[_TYPES] = package[_TYPES].replace(
        "</Types>", f'<Override PartName="/{part}" ContentType="{kind}"/></Types>'
    )
    return part


def _ask_for_recalculation(package: _Package) -> None:
    """Excel rebuilds its chain of formulas, and brings their values up to date when it opens the file."""
    if package.parts.pop("xl/calcChain.xml", None) is not None:
        for part in (_LINKS, _TYPES):
            package[part] = re.sub(r"<[^<>]*calcChain\.xml[^<>]*/>", "", package[part])
    book = re.sub(r'\sfullCalcOnLoad="[^"]*"', "", package[_BOOK])
    package[_BOOK] = re.sub(r"(<(?:\w+:)?calcPr)\b", r'\1 fullCalcOnLoad="1"', book)
