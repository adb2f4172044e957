"""The parts of a workbook's zip file. Those that are not written keep their bytes."""

import io
import posixpath
import re
import zipfile
from html import escape

from planner_gui.files.formats.xlsx import worksheets
from planner_gui.files.patching.cells import attributes_of
from planner_gui.files.patching.edits import CannotKeep

BOOK = "xl/workbook.xml"
_LINKS = "xl/_rels/workbook.xml.rels"
_TYPES = "[Content_Types].xml"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_BLANK = '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData/></worksheet>'
_AFTER_CALCULATION = re.compile(  # the elements that the schema puts behind calcPr
    r"<((?:\w+:)?)(?:oleSize|customWorkbookViews|pivotCaches|smartTagPr|smartTagTypes|webPublishing"
    r"|fileRecoveryPr|webPublishObjects|extLst)\b|</((?:\w+:)?)workbook>"
)


class Package:
    """Gives and takes the XML of each part by its name."""

    def __init__(self, content: bytes) -> None:
        archive = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
        if archive is None or BOOK not in archive.namelist():
            raise CannotKeep("a format other than .xlsx")
        self.parts = {name: archive.read(name) for name in archive.namelist()}
        if any(name.startswith("_xmlsignatures/") for name in self.parts):
            raise CannotKeep("a digital signature")
        self.sheets = {name: part for name, part, _ in worksheets(archive)}

    def __getitem__(self, part: str) -> str:
        try:
            return self.parts[part].decode("utf-8")
        except (KeyError, UnicodeDecodeError):
            raise CannotKeep(f"the part {part} under an unusual name or in an unusual encoding") from None

    def __setitem__(self, part: str, xml: str) -> None:
        self.parts[part] = xml.encode("utf-8")

    def linked(self, part: str, kind: str) -> list[str]:
        """The parts of this kind, such as `table`, that belong to a part."""
        folder, name = posixpath.split(part)
        links = self.parts.get(f"{folder}/_rels/{name}.rels", b"").decode(errors="replace")
        found = []
        for link in map(attributes_of, re.findall(r"<(?:\w+:)?Relationship\b[^>]*>", links)):
            target = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))[1:]
            if link.get("Type", "").endswith(f"/{kind}") and target in self.parts:
                found.append(target)
        return found

    def add_sheet(self, name: str) -> None:
        book = self[BOOK]
        end = re.search(r"</((?:\w+:)?)sheets>", book)
        if end is None or "purl.oclc.org" in book:
            raise CannotKeep("the Strict Open XML format")
        number = 1 + max(map(int, re.findall(r'sheetId="(\d+)"', book)), default=0)
        count = len(self.parts)
        while f"linehaul{count}" in self[_LINKS]:
            count += 1
        link = f"linehaul{count}"
        part = f"xl/worksheets/{link}.xml"
        entry = f'<{end[1]}sheet xmlns:r="{_OFFICE}" name="{escape(name)}" sheetId="{number}" r:id="{link}"/>'
        self[BOOK] = book.replace(end[0], entry + end[0])
        self[part] = _BLANK
        relation = f'<Relationship Id="{link}" Type="{_OFFICE}/worksheet" Target="/{part}"/>'
        self[_LINKS] = self[_LINKS].replace("</Relationships>", f"{relation}</Relationships>")
        kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
        self[_TYPES] = self[_TYPES].replace("</Types>", f'<Override PartName="/{part}" ContentType="{kind}"/></Types>')
        self.sheets[name] = part

    def ask_for_recalculation(self) -> None:
        """Excel rebuilds its chain of formulas, and brings their values up to date when it opens the file."""
        if self.parts.pop("xl/calcChain.xml", None) is not None:
            for part in (_LINKS, _TYPES):
                self[part] = re.sub(r"<[^<>]*calcChain\.xml[^<>]*/>", "", self[part])
        book = re.sub(r'\sfullCalcOnLoad="[^"]*"', "", self[BOOK])
        book, count = re.subn(r"(<(?:\w+:)?calcPr)\b", r'\1 fullCalcOnLoad="1"', book)
        if count == 0 and (after := _AFTER_CALCULATION.search(book)):
            prefix = after[1] or after[2] or ""
            book = f'{book[: after.start()]}<{prefix}calcPr fullCalcOnLoad="1"/>{book[after.start() :]}'
        self[BOOK] = book

    def content(self) -> bytes:
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for name, data in self.parts.items():
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
        return stream.getvalue()
