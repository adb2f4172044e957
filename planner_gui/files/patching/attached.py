"""Moves what refers to a sheet's rows from other parts: Tables, comments, drawings, charts, names and pivot tables."""

import re
from collections.abc import Callable
from html import escape
from typing import NamedTuple

from planner_gui.files.patching.cells import attributes_of
from planner_gui.files.patching.edits import CannotKeep, SheetEdit
from planner_gui.files.patching.following import Follower
from planner_gui.files.patching.package import BOOK, Package
from planner_gui.files.patching.ranges import elements, in_anchors, in_filters, in_texts
from planner_gui.files.patching.references import Reference
from planner_gui.files.patching.row_moves import Growth, RowMoves

_TABLE = re.compile(r"<(?:\w+:)?table\s[^>]*>")
_LINK_OF_CONTROL = re.compile(r'(\sfmla(?:Link|Range|Group|Txbx)=")([^"]*)')


class ExcelTable(NamedTuple):
    """One of Excel's Tables."""

    name: str
    sheet: str
    part: str
    area: Reference
    body: range  # its rows without the header and the totals
    columns: list[str]  # in lower case


def tables_of(package: Package) -> list[ExcelTable]:
    tables = []
    for sheet, sheet_part in package.sheets.items():
        for part in package.linked(sheet_part, "table"):
            head = _TABLE.search(package[part])
            if head is None:
                raise CannotKeep(f"a Table on {sheet} in a form that is not known")
            own = attributes_of(head[0])
            area = Reference.of(own["ref"])
            top = area.rows.start + int(own.get("headerRowCount", 1))
            body = range(top, area.rows.stop - int(own.get("totalsRowCount", 0)))
            columns = elements("tableColumn").findall(package[part])
            titles = [attributes_of(attributes).get("name", "").casefold() for _, attributes, _ in columns]
            name = own.get("displayName", "")
            tables.append(ExcelTable(name=name, sheet=sheet, part=part, area=area, body=body, columns=titles))
    return tables


def follow_table(package: Package, table: ExcelTable, edit: SheetEdit, follower: Follower) -> None:
    """Raises CannotKeep."""
    where = f"the Table {table.name} in {table.sheet}!{table.area}"
    is_beside = edit.layout.columns.isdisjoint(table.area.columns)
    if is_beside and follower.is_resized(table.area, table.sheet):
        raise CannotKeep(f"{where}, beside rows that come or go")
    area = follower.reference(table.area, table.sheet, where, Growth.NONE if is_beside else Growth.FORMAT)
    if area is None or len(area.rows) <= len(table.area.rows) - len(table.body):
        raise CannotKeep(f"{where}, and none of its rows would be left")
    old = package[table.part]
    xml = _with_area(old, table.area, area) if is_beside else in_filters(old, table.sheet, follower)
    xml = _TABLE.sub(lambda head: _with_area(head[0], table.area, area), xml)
    if not is_beside and table.body.stop == table.area.rows.stop:
        xml = _with_area(xml, area, _with_rows_typed_below(table, area, edit))
    xml = in_texts(
        xml,
        "calculatedColumnFormula|totalsRowFormula",
        lambda formula: follower.in_copy(formula, table.sheet, where, area.rows.start - table.area.rows.start),
    )
    if xml != old:
        package[table.part] = xml


def _with_area(xml: str, old: Reference, new: Reference) -> str:
    return xml.replace(f' ref="{old}"', f' ref="{new}"')


def _with_rows_typed_below(table: ExcelTable, area: Reference, edit: SheetEdit) -> Reference:
    """As in Excel, a Table takes in what is typed right below it."""
    count = 0
    while any(value is not None for value in edit.cells.get(table.area.rows.stop + count, {}).values()):
        count += 1
    return area.on_rows(area.rows[0], area.rows[-1] + count)


def follow_parts_of_sheet(package: Package, sheet: str, follower: Follower) -> None:
    """Raises CannotKeep."""
    moves = follower.moves_of(sheet)

    def of_control(formula: str) -> str:
        return follower.formula(formula, sheet, f"a control on {sheet}", Growth.FORMAT)

    def rewrite(kind: str, change: Callable[[str], str]) -> None:
        for part in package.linked(package.sheets[sheet], kind):
            old = package.parts[part].decode("utf-8", "surrogateescape")  # a VML drawing may be in any encoding
            package.parts[part] = change(old).encode("utf-8", "surrogateescape")

    rewrite("ctrlProp", lambda xml: _LINK_OF_CONTROL.sub(lambda link: link[1] + of_control(link[2]), xml))
    rewrite("vmlDrawing", lambda xml: in_texts(xml, "FmlaLink|FmlaRange", of_control))
    if moves:
        rewrite("comments", lambda xml: _comments(xml, sheet, moves))
        rewrite("threadedComment", lambda xml: _comments(xml, sheet, moves))
        rewrite("vmlDrawing", lambda xml: _shapes(xml, moves))
        rewrite("drawing", lambda xml: in_anchors(xml, moves))
        rewrite("pivotTable", lambda xml: _pivot_table(xml, sheet, follower))


def _comments(xml: str, sheet: str, moves: RowMoves) -> str:
    def moved(found: re.Match[str]) -> str:
        head, column, old_row = found.groups()
        row = moves.row(int(old_row))
        if row is None:
            raise CannotKeep(f"a comment in {sheet}!{column}{old_row}, on a row that is gone")
        return f"{head}{column}{row}"

    return re.sub(r'(omment\s[^>]*?\bref=")([A-Z]+)(\d+)', moved, xml)


def _shapes(xml: str, moves: RowMoves) -> str:
    """The boxes of comments, and old controls. They count their rows from 0."""

    def anchor(text: str) -> str:
        left, dx, top, dy, right, dx_end, bottom, dy_end = map(int, text.split(","))
        shift = moves.position(top + 1) - top - 1
        return ", ".join(map(str, (left, dx, top + shift, dy, right, dx_end, bottom + shift, dy_end)))

    xml = in_texts(xml, "Row", lambda row: str(moves.position(int(row) + 1) - 1))
    return in_texts(xml, "Anchor", anchor)


def _pivot_table(xml: str, sheet: str, follower: Follower) -> str:
    def moved(found: re.Match[str]) -> str:
        old = Reference.of(found[2])
        where = f"the pivot table in {sheet}!{old}"
        if follower.is_resized(old, sheet):
            raise CannotKeep(f"{where}, beside rows that come or go")
        return found[1] + str(follower.reference(old, sheet, where, Growth.NONE))

    return re.sub(r'(<(?:\w+:)?location\b[^>]*?\sref=")([^"]*)', moved, xml)


def follow_parts_of_book(package: Package, follower: Follower) -> None:
    """Raises CannotKeep."""
    package[BOOK] = elements("definedName").sub(lambda name: _name(name, follower), package[BOOK])
    for part in package.parts:
        if re.search(r"charts/chart[^/]*\.xml$", part):
            package[part] = in_texts(package[part], "f|sqref", lambda text: follower.formula(text, "", "a chart"))
        elif re.search(r"pivotCacheDefinition[^/]*\.xml$", part):
            package[part] = elements("worksheetSource").sub(
                lambda source: _pivot_source(source, follower), package[part]
            )


def _name(element: re.Match[str], follower: Follower) -> str:
    name = attributes_of(element[2] or "").get("name", "")
    growth = Growth.FORMAT if name.startswith("_xlnm.") else Growth.FORMULA  # print areas and filters
    return in_texts(element[0], "definedName", lambda text: follower.in_name(text, f"the name {name}", growth))


def _pivot_source(element: re.Match[str], follower: Follower) -> str:
    source = attributes_of(element[2] or "")
    if "ref" not in source or any(name.endswith(":id") for name in source):
        return element[0]
    old = Reference.of(source["ref"])
    new = follower.reference(old, source.get("sheet", ""), "a pivot table", Growth.FORMAT)
    if new is None:
        raise CannotKeep(f"a pivot table of {source.get('sheet')}!{old}, whose rows are gone")
    return element[0].replace(f'ref="{escape(source["ref"])}"', f'ref="{new}"')
