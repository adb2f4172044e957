"""Moves what a worksheet holds besides its cells: merges, formats, validations, filters, links and page breaks."""

import re
from collections.abc import Callable
from functools import cache
from html import escape, unescape

from planner_gui.files.patching.blocks import MERGE
from planner_gui.files.patching.cells import Worksheet, attributes_of, attributes_xml
from planner_gui.files.patching.following import Follower
from planner_gui.files.patching.references import Reference
from planner_gui.files.patching.row_moves import Growth, RowMoves

_CELLS_OF_RULE = re.compile(r"""(\ssqref=["']|<(?:\w+:)?sqref>)([^"'<]*)""")
_VALUE_OF_SCALE = re.compile(r"""(<(?:\w+:)?cfvo\b[^>]*?\sval=")([^"]*)""")
_RULES = "conditionalFormatting|dataValidation|sparkline|protectedRange|ignoredError"
# Each list, with its items. Excel calls a file damaged if one is empty. An outer one comes after the one it holds.
_LISTS = {
    "mergeCells": "mergeCell",
    "hyperlinks": "hyperlink",
    "rowBreaks": "brk",
    "protectedRanges": "protectedRange",
    "ignoredErrors": "ignoredError",
    "dataValidations": "dataValidation",
    "conditionalFormattings": "conditionalFormatting",
    "sparklineGroup": "sparkline",
    "sparklineGroups": "sparklineGroup",
    "ext": r"\w+",
    "extLst": "ext",
}


@cache
def elements(names: str) -> re.Pattern[str]:
    """Finds the elements with these names. Its groups are the tag, the attributes and the content."""
    return re.compile(rf"<((?:\w+:)?(?:{names}))(\s[^>]*?)?(?:/>|>(.*?)</\1>)", re.DOTALL)


def in_texts(xml: str, names: str, change: Callable[[str], str]) -> str:
    """Makes the change in the text of the elements with these names."""

    def changed(element: re.Match[str]) -> str:
        old = unescape(element[2])
        new = change(old)
        return element[0] if new == old else f"{element[1]}{escape(new, quote=False)}<"

    return re.sub(rf"(<(?:\w+:)?(?:{names})(?:\s[^>]*)?(?<!/)>)([^<]+)<", changed, xml)


def in_filters(xml: str, sheet: str, follower: Follower) -> str:
    def moved(found: re.Match[str]) -> str:
        old = Reference.of(found[2])
        return found[1] + str(follower.reference(old, sheet, f"the filter of {sheet}", Growth.FORMAT) or old)

    return re.sub(r"""(<(?:\w+:)?(?:autoFilter|sortState|sortCondition)\b[^>]*?\sref=["'])([^"']+)""", moved, xml)


def in_anchors(xml: str, moves: RowMoves) -> str:
    """A chart or a button goes with the row of its top, and keeps its size."""

    def moved(anchor: re.Match[str]) -> str:
        shift = 0
        if found := re.search(r"<(?:\w+:)?row>(\d+)", anchor[0]):
            top = int(found[1]) + 1  # an anchor counts its rows from 0
            shift = moves.position(top) - top
        return in_texts(anchor[0], "row", lambda row: str(int(row) + shift))

    free = (r"twoCellAnchor(?![^>]*editAs=.absolute)", "oneCellAnchor", "anchor")
    return elements("|".join(free)).sub(moved, xml)


def follow_ranges(sheet: Worksheet, follower: Follower) -> None:
    """Raises CannotKeep."""
    moves = follower.moves_of(sheet.name)
    xml = elements(_RULES).sub(lambda rule: _rule(rule[0], sheet.name, follower), sheet.tail)
    xml = elements("hyperlink").sub(lambda link: _link(link, sheet.name, follower), xml)
    if moves:
        xml = MERGE.sub(lambda merge: _merge(merge, sheet.name, follower), xml)
        xml = elements("rowBreaks").sub(lambda breaks: _page_breaks(breaks[0], moves), xml)
        xml = in_anchors(in_filters(xml, sheet.name, follower), moves)
    if xml != sheet.tail:
        sheet.tail = _recounted(xml)
        sheet.is_changed = True


def _rule(xml: str, sheet: str, follower: Follower) -> str:
    found = _CELLS_OF_RULE.search(xml)
    if found is None or not found[2].split():
        return xml
    old = [Reference.of(area) for area in found[2].split()]
    where = f"{sheet}!{old[0]}"
    new = list(filter(None, (_formatted_cells(area, sheet, follower) for area in old)))
    if not new:
        return ""
    rows = range(min(area.rows.start for area in old), max(area.rows.stop for area in old))
    new_top = min(area.rows.start for area in new)
    xml = xml.replace(found[0], found[1] + " ".join(map(str, new)), 1)

    def change(formula: str) -> str:
        return follower.in_rule(formula, sheet, where, rows, new_top)

    xml = _VALUE_OF_SCALE.sub(lambda value: value[1] + escape(change(unescape(value[2]))), xml)
    return in_texts(xml, r"f|formula\d?", change)


def _formatted_cells(area: Reference, sheet: str, follower: Follower) -> Reference | None:
    return follower.reference(area, sheet, f"{sheet}!{area}", Growth.FORMAT)


def _merge(merge: re.Match[str], sheet: str, follower: Follower) -> str:
    new = follower.reference(Reference.of(merge[1]), sheet, f"{sheet}!{merge[1]}", Growth.OWN_DRIVERS)
    is_left = new is not None and new.first != new.last
    return merge[0].replace(merge[1], str(new)) if is_left else ""


def _link(link: re.Match[str], sheet: str, follower: Follower) -> str:
    """One on the row of a load goes with the load to another driver."""
    old = attributes_of(link[2] or "")
    cells = Reference.of(old["ref"])
    where = f"the link in {sheet}!{cells}"
    moved = follower.reference(cells, sheet, where, Growth.NONE)
    moves = follower.moves_of(sheet)
    if moved is None and moves and (row := moves.heir_of(cells.rows[0])):
        moved = cells.on_rows(row, row)
    if moved is None:
        return ""
    new = old | {"ref": str(moved)}
    leads_outside = any(name.endswith(":id") for name in old)
    if "location" in old and not leads_outside:
        new["location"] = follower.formula(old["location"], sheet, where, Growth.OWN_DRIVERS)
    return link[0] if new == old else f"<{link[1]}{attributes_xml(new)}/>"


def _page_breaks(xml: str, moves: RowMoves) -> str:
    taken = {0}

    def moved(page_break: re.Match[str]) -> str:
        attributes = attributes_of(page_break[2] or "")
        row = moves.break_after(int(attributes.get("id", 0)))
        if row in taken:
            return ""
        taken.add(row)
        return f"<{page_break[1]}{attributes_xml(attributes | {'id': str(row)})}/>"

    return elements("brk").sub(moved, xml)


def _recounted(xml: str) -> str:
    """With the count of each list brought up to date, and without the empty lists."""
    for name, item in _LISTS.items():

        def counted(found: re.Match[str], item: str = item) -> str:
            items = re.findall(rf"<(?:\w+:)?{item}\b[^>]*", found[3] or "")
            if not items:
                return ""
            attributes = re.sub(r'\bcount="\d+"', f'count="{len(items)}"', found[2] or "")
            by_hand = sum(attributes_of(each).get("man") in ("1", "true") for each in items)
            attributes = re.sub(r'manualBreakCount="\d+"', f'manualBreakCount="{by_hand}"', attributes)
            return f"<{found[1]}{attributes}>{found[3]}</{found[1]}>"

        xml = elements(name).sub(counted, xml)
    return xml
