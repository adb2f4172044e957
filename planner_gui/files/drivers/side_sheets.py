"""Pins, Accepted and Scenarios as changes to the user's sheets, whose own columns stay with their rows."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence

from planner_gui.files import schema
from planner_gui.files.drivers.write_in_place import layout_of
from planner_gui.files.new_workbook import OutputSheet
from planner_gui.files.patching.edits import Cells, NewRow, SheetEdit
from planner_gui.files.values import cell_values
from planner_gui.model.source import SourceSheet

Record = dict[str, object]  # by our names
Key = tuple[str, ...]
_KEYS = {
    schema.PINS.name: ("ID", "loadID"),
    schema.ACCEPTED.name: ("rule", "ID", "loadID", "locID", "activity"),
    schema.SCENARIOS.name: ("scenario", "change", "item"),
    schema.SCENARIO_PLANS.name: ("scenario", "ID", "actID"),
}
_IN_ORDER = (schema.SCENARIOS.name, schema.SCENARIO_PLANS.name)


def new_sheet_edit(page: OutputSheet) -> SheetEdit:
    rows = enumerate([page.header, *page.rows], 1)
    return SheetEdit({number: dict(enumerate(cells)) for number, cells in rows})


def page_edit(page: OutputSheet, as_read: OutputSheet, source: SourceSheet) -> SheetEdit:
    """`as_read` is the page that we would have written for what `source` holds."""
    edit = SheetEdit(layout=layout_of(source))
    records = _records(page)
    columns = _columns(records, source, edit)
    rows = _rows_by_key(page.name, source)
    known: dict[int, Record] = {}  # rows that meant nothing to us are not among them, and stay
    for record in _records(as_read):
        if same := rows[_key(page.name, record)]:
            known[same.popleft()] = record
    if page.name == schema.SCENARIO_PLANS.name:
        known = {row: known.get(row, {}) for row in source.rows}
    pairs = list(_paired(page.name, records, known))
    if page.name not in _IN_ORDER:
        pairs.sort(key=lambda pair: pair[1] or source.last_row + 1)
    edit.deleted.update(known)
    anchor = source.header_row
    for record, row in pairs:
        cells = {columns[name]: cell for name, cell in record.items() if name in columns}
        if row > anchor:
            anchor = row
            edit.deleted.remove(row)
            changed = {columns[name] for name in columns.keys() & record.keys() if record[name] != known[row].get(name)}
            if page.name in _IN_ORDER and source.value(row, columns["scenario"]) is None:
                changed.add(columns["scenario"])  # "as above" may no longer hold
            if changed:
                edit.cells[row] = {position: cells[position] for position in changed}
        else:
            own: Cells = dict(enumerate(source.rows.get(row, ())))
            like = max(anchor, source.header_row + 1)
            edit.inserted.setdefault(anchor, []).append(NewRow(like, own | cells))
    _keep_a_row(edit, source)
    return edit


def _records(page: OutputSheet) -> list[Record]:
    return [dict(zip(page.header, row, strict=False)) for row in page.rows]


def _columns(records: Sequence[Record], source: SourceSheet, edit: SheetEdit) -> dict[str, int]:
    """A column that the sheet lacks, and that now has something to hold, is added on the right."""
    columns = dict(source.columns)
    width = max(len(source.header), *map(len, source.rows.values()), 0)
    needed = dict.fromkeys(name for record in records for name, cell in record.items() if cell is not None)
    for position, name in enumerate((name for name in needed if name not in source.columns), width):
        columns[name] = position
        edit.cells.setdefault(source.header_row, {})[position] = name
        edit.layout = edit.layout._replace(span=range(edit.layout.span.start, position + 1))
    return columns


def _key(sheet: str, record: Record) -> Key:
    cells = (record.get(name) for name in _KEYS[sheet])
    texts = tuple("" if cell is None else cell_values.text(cell).casefold().replace(" ", "") for cell in cells)
    is_pinned_load = sheet == schema.PINS.name and texts[1]
    return ("", texts[1]) if is_pinned_load else texts


def _rows_by_key(sheet: str, source: SourceSheet) -> dict[Key, deque[int]]:
    rows: dict[Key, deque[int]] = defaultdict(deque)
    above = None
    for row in source.rows:
        record = {name: source.value(row, position) for name, position in source.columns.items()}
        above = record["scenario"] = record.get("scenario") or above
        rows[_key(sheet, record)].append(row)
    return rows


def _paired(sheet: str, records: Sequence[Record], known: dict[int, Record]) -> Iterator[tuple[Record, int]]:
    """Each record with the row that held it, or 0. A scenario that was renamed keeps its rows."""
    free: dict[Key, deque[int]] = defaultdict(deque)
    names_now = {record.get("scenario") for record in records}
    names_before = {record.get("scenario") for record in known.values()}
    for row, record in sorted(known.items()):
        is_name_gone = "scenario" in record and record["scenario"] not in names_now
        free[_content(record) if is_name_gone else _key(sheet, record)].append(row)
    for record in records:
        is_name_new = "scenario" in record and record["scenario"] not in names_before
        rows = free[_content(record) if is_name_new else _key(sheet, record)]
        yield record, rows.popleft() if rows else 0


def _content(record: Record) -> Key:
    return tuple(f"{name}={cell}" for name, cell in record.items() if name != "scenario" and cell is not None)


def _keep_a_row(edit: SheetEdit, source: SourceSheet) -> None:
    """An Excel Table needs one, even if it is blank."""
    if source.rows and not edit.inserted and edit.deleted.issuperset(source.rows):
        first = min(source.rows)
        edit.deleted.remove(first)
        edit.cells[first] = dict.fromkeys(edit.layout.span)
