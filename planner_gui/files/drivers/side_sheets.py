"""Pins, Accepted and Scenarios as changes to the user's sheets, whose own columns stay with their rows."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence

from planner_gui.files import schema
from planner_gui.files.drivers.write_in_place import layout_of
from planner_gui.files.new_workbook import NamedCells, OutputSheet
from planner_gui.files.patching.edits import Cells, NewRow, SheetEdit
from planner_gui.files.values import cell_values
from planner_gui.model.source import SourceSheet

_Key = tuple[str, ...]
_KEYS = {  # the columns by which a row is known again
    schema.PINS.name: ("ID", "loadID"),
    schema.ACCEPTED.name: ("rule", "ID", "loadID", "locID", "activity"),
    schema.SCENARIOS.name: ("scenario", "change", "item"),
    schema.SCENARIO_PLANS.name: ("scenario", "ID", "actID"),
}
_IN_ORDER = (schema.SCENARIOS.name, schema.SCENARIO_PLANS.name)  # the order of their rows matters
_NO_ROW = 0


def new_sheet_edit(sheet: OutputSheet) -> SheetEdit:
    rows = enumerate([sheet.header, *sheet.rows], 1)
    return SheetEdit({number: dict(enumerate(cells)) for number, cells in rows})


def side_sheet_edit(sheet: OutputSheet, as_read: OutputSheet, source: SourceSheet) -> SheetEdit:
    """Turns `source` into `sheet`. `as_read` is the sheet that we would have written for what `source` holds."""
    edit = SheetEdit(layout=layout_of(source))
    records = _records(sheet)
    columns = _columns(records, source, edit)
    known = _known_rows(as_read, source)
    pairs = list(_paired(sheet.name, records, known))
    if sheet.name not in _IN_ORDER:
        _keep_the_users_order(pairs, source)
    edit.deleted.update(known)
    anchor = source.header_row  # the last row that stays where it is
    for record, row in pairs:
        cells = {columns[name]: cell for name, cell in record.items() if name in columns}
        if row > anchor:
            anchor = row
            edit.deleted.remove(row)
            changed = {columns[name] for name in columns.keys() & record.keys() if record[name] != known[row].get(name)}
            if sheet.name in _IN_ORDER and source.value(row, columns["scenario"]) is None:
                changed.add(columns["scenario"])  # "as above" may no longer hold
            if changed:
                edit.cells[row] = {position: cells[position] for position in changed}
        else:
            own: Cells = dict(enumerate(source.rows.get(row, ())))
            like = max(anchor, source.header_row + 1)
            edit.inserted.setdefault(anchor, []).append(NewRow(like, own | cells))
    _keep_a_row(edit, source)
    return edit


def _known_rows(as_read: OutputSheet, source: SourceSheet) -> dict[int, NamedCells]:
    """What each row of the source was read as. Rows that meant nothing to us are not among them, and so stay."""
    rows = _rows_by_key(as_read.name, source)
    known = {}
    for record in _records(as_read):
        if same := rows[_key(as_read.name, record)]:
            known[same.popleft()] = record
    if as_read.name == schema.SCENARIO_PLANS.name:
        return {row: known.get(row, {}) for row in source.rows}
    return known


def _keep_the_users_order(pairs: list[tuple[NamedCells, int]], source: SourceSheet) -> None:
    """Sorts the records by their rows, with the new ones last."""
    pairs.sort(key=lambda pair: source.last_row + 1 if pair[1] == _NO_ROW else pair[1])


def _records(sheet: OutputSheet) -> list[NamedCells]:
    return [dict(zip(sheet.header, row, strict=False)) for row in sheet.rows]


def _columns(records: Sequence[NamedCells], source: SourceSheet, edit: SheetEdit) -> dict[str, int]:
    """A column that the sheet lacks, and that now has something to hold, is added on the right."""
    columns = dict(source.columns)
    width = max(map(len, [source.header, *source.rows.values()]))
    needed = dict.fromkeys(name for record in records for name, cell in record.items() if cell is not None)
    lacking = [name for name in needed if name not in source.columns]
    for position, name in enumerate(lacking, width):
        columns[name] = position
        edit.cells.setdefault(source.header_row, {})[position] = name
        edit.layout = edit.layout._replace(span=range(edit.layout.span.start, position + 1))
    return columns


def _key(sheet: str, record: NamedCells) -> _Key:
    cells = (record.get(name) for name in _KEYS[sheet])
    texts = tuple("" if cell is None else cell_values.text(cell).casefold().replace(" ", "") for cell in cells)
    if sheet == schema.PINS.name:
        driver, load = texts
        return ("", load) if load else (driver, "")  # the driver beside a pinned load is not read
    return texts


def _rows_by_key(sheet: str, source: SourceSheet) -> dict[_Key, deque[int]]:
    rows: dict[_Key, deque[int]] = defaultdict(deque)
    scenario = None
    for row in source.rows:
        record = {name: source.value(row, position) for name, position in source.columns.items()}
        scenario = record.get("scenario") or scenario  # a blank means as above
        record["scenario"] = scenario
        rows[_key(sheet, record)].append(row)
    return rows


def _paired(
    sheet: str, records: Sequence[NamedCells], known: dict[int, NamedCells]
) -> Iterator[tuple[NamedCells, int]]:
    """Each record with the row that held it, if any. A scenario that was renamed keeps its rows."""
    free: dict[_Key, deque[int]] = defaultdict(deque)
    names_now = {record.get("scenario") for record in records}
    names_before = {record.get("scenario") for record in known.values()}
    for row, record in sorted(known.items()):
        is_name_gone = "scenario" in record and record["scenario"] not in names_now
        free[_content(record) if is_name_gone else _key(sheet, record)].append(row)
    for record in records:
        is_name_new = "scenario" in record and record["scenario"] not in names_before
        rows = free[_content(record) if is_name_new else _key(sheet, record)]
        yield record, rows.popleft() if rows else _NO_ROW


def _content(record: NamedCells) -> _Key:
    return tuple(f"{name}={cell}" for name, cell in record.items() if name != "scenario" and cell is not None)


def _keep_a_row(edit: SheetEdit, source: SourceSheet) -> None:
    """An Excel Table needs a row, even if it is blank."""
    if source.rows and not edit.inserted and edit.deleted.issuperset(source.rows):
        first = min(source.rows)
        edit.deleted.remove(first)
        edit.cells[first] = dict.fromkeys(edit.layout.span)
