"""Edited days as changes to the user's own sheet, in its columns, its clock and its names for places."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from planner_gui.files.drivers.schedule_rows import further_cells, land_of
from planner_gui.files.drivers.sheet_style import SheetStyle
from planner_gui.files.drivers.weekdays import weekday_cells
from planner_gui.files.new_workbook import identifier
from planner_gui.files.patching.edits import CannotKeep, Cells, NewRow, SheetEdit, TableExtent
from planner_gui.files.patching.row_moves import RowMoves
from planner_gui.files.tables import layouts
from planner_gui.files.values import cell_values
from planner_gui.model.itinerary import steps_of
from planner_gui.model.listed import as_listed
from planner_gui.model.network import DataSheet, Network
from planner_gui.model.schedule import Activity, Day, Schedule
from planner_gui.model.source import SourceSheet

_NEVER_READ = ("load", "sort", "driver", "duty")  # ours by name, but filled like the user's further columns
_BETWEEN_LOADS = " + "
RowKey = tuple[str, int]  # a driver, and a row of the day


class SavedRow(NamedTuple):
    """A row of the user's schedule as a save would leave it."""

    number: int  # after a save
    key: RowKey | None
    cells: list[object]


def layout_of(source: SourceSheet) -> TableExtent:
    """The table reaches as far to each side as its columns have titles."""
    columns = frozenset(source.columns.values())
    first = min(columns, default=0)
    end = max(columns, default=-1) + 1
    while first > 0 and source.header[first - 1]:
        first -= 1
    while end < len(source.header) and source.header[end]:
        end += 1
    return TableExtent(header_row=source.header_row, rows=source.rows.keys(), columns=columns, span=range(first, end))


def _layout_of_schedule(schedule: Schedule, source: SourceSheet, network: Network) -> TableExtent:
    derived = {"actID", "swTi", "load", "sort", "driver"}
    if DataSheet.ARCS in network.parts:
        derived.add("miles")
    if DataSheet.REQUIREMENTS in network.parts and "loadID" in source.columns:
        derived.update(("earl", "larr"))
    positions = frozenset(position for name, position in source.columns.items() if name in derived)
    layout = layout_of(source)
    return layout._replace(
        columns=layout.columns - positions,
        derived=positions,
        times=tuple(source.columns[name] for name in ("start", "end") if name in source.columns),
        drivers={row.row: day.driver for day in schedule.as_read.values() for row in day.activities if row.row > 0},
    )


def cell_edits(source: SourceSheet) -> SheetEdit:
    """The cells that were typed into a sheet. Of a sheet that no file holds yet, that is all of them."""
    edit = SheetEdit(layout=layout_of(source))
    if source.is_added and source.edits:
        for row, cells in {source.header_row: source.header, **source.rows}.items():
            edit.cells[row] = dict(enumerate(cells))
        return edit
    for (row, position), value in source.edits.items():
        edit.cells.setdefault(row, {})[position] = value
    return edit


def schedule_edit(schedule: Schedule, source: SourceSheet, network: Network) -> SheetEdit:
    """The changes that put the edited days into their sheet. Raises CannotKeep."""
    return _ScheduleEditor(schedule, source, network).edit


def rows_as_saved(schedule: Schedule, source: SourceSheet, network: Network) -> Iterator[SavedRow]:
    """The sheet's rows after that edit. Raises CannotKeep."""
    editor = _ScheduleEditor(schedule, source, network)
    edit = editor.edit
    width = len(source.header)
    moves = RowMoves(edit)
    keys = {row.row: (day.driver, row.row) for day in schedule.days for row in day.activities}

    def merged(cells: list[object], changes: Cells) -> list[object]:
        if not changes:
            return cells
        by_position = dict(enumerate(cells)) | changes
        return [by_position.get(position) for position in range(width)]

    for old in sorted({*source.rows, *edit.inserted}):
        if old in source.rows and old not in edit.deleted:
            yield SavedRow(moves.position(old), keys.get(old), merged(source.rows[old], edit.cells.get(old, {})))
        added = zip(edit.inserted.get(old, ()), editor.added.get(old, ()), strict=True)
        for number, (new, key) in enumerate(added, moves.first_added(old)):
            yield SavedRow(number, key, merged([], new.cells))


def _same(value: object, cell: object) -> bool:
    if value == cell:
        return True
    return value is not None and cell is not None and cell_values.text(value) == cell_values.text(cell)


def _has_doubles_in_two_rows(schedule: Schedule) -> bool:
    steps = (step for day in schedule.as_read.values() for step in steps_of(day.activities))
    return any(len(step.rows) > 1 and step.rows[1].row > 0 for step in steps)


class _ScheduleEditor:
    """Compares each day with the one that was read, and gathers the differences in `edit`."""

    def __init__(self, schedule: Schedule, source: SourceSheet, network: Network) -> None:
        self.schedule = schedule
        self.source = source
        self.style = SheetStyle(schedule, source, network)
        self.further = source.other_columns(tuple(name for name in source.columns if name not in _NEVER_READ))
        self.edit = cell_edits(source)
        self.edit.layout = _layout_of_schedule(schedule, source, network)
        self.added: dict[int, list[RowKey]] = {}  # whose each row of `edit.inserted` is
        is_carriers_list = schedule.is_list_of_legs and source.layout is not None
        self.has_a_row_for_each_leg = is_carriers_list and not _has_doubles_in_two_rows(schedule)
        now = {day.driver: day for day in schedule.days}
        for driver in {**schedule.as_read, **now}:
            old = schedule.as_read.get(driver)
            new = now.get(driver)
            if old is not new and not self._says_the_same(old, new):
                self._change(old and self._as_in_sheet(old), new and self._as_in_sheet(new))
        self.edit.cells = {row: cells for row, cells in self.edit.cells.items() if row not in self.edit.deleted}

    def _says_the_same(self, old: Day | None, new: Day | None) -> bool:
        if not (old and new and self.schedule.unlisted):
            return old == new
        one, other = (as_listed(day, self.schedule.unlisted).essentials for day in (old, new))
        has_same_domicile = old.domicile == new.domicile or "dom" not in self.source.columns
        return one == other and old.name == new.name and has_same_domicile

    def _as_in_sheet(self, day: Day) -> Day:
        """Without what is inferred, and with a double as one row where the sheet has it so."""
        if not self.schedule.unlisted:
            return day
        rows: list[Activity] = []
        names_loads = "loadID" in self.source.columns
        for step in steps_of(as_listed(day, self.schedule.unlisted).activities):
            if step.first.is_yard_work and step.first.row < 0 and not names_loads:
                continue  # a row could not say whose it is, so it will be inferred
            is_one_row = self.has_a_row_for_each_leg or any(row.like == step.first.row for row in step.rows[1:])
            if is_one_row and len(step.rows) > 1:
                loads = _BETWEEN_LOADS.join(filter(None, map(self._load_text, step.rows)))
                in_sheet = next((row for row in step.rows if row.row > 0), step.rows[0])
                rows.append(in_sheet._replace(load=loads or None, label=(None, None)))
            else:
                rows += step.all_rows
        return replace(day, activities=tuple(rows))

    def _load_text(self, row: Activity) -> str | None:
        """A list with no column of activities says "empty" where the load would stand."""
        name = (row.label[0] if self.style.has_labels else None) or row.load
        return name or ("empty" if row.code == "MT" and "code" not in self.source.columns else None)

    def _change(self, old: Day | None, new: Day | None) -> None:
        source = self.source
        edit = self.edit
        if source.layout in (layouts.STOPS.name, layouts.RUNS.name):
            raise CannotKeep("stops, and not a row for each leg")
        before = {row.row: row for row in old.activities if row.row > 0} if old else {}
        staying = {row.row for row in new.activities} if new else set()
        edit.deleted.update(before.keys() - staying)
        edit.edited_rows.update(before)
        if not (new and new.activities):
            return
        # An added row goes after the row `anchor`, and takes the look of the row `like`.
        if before:
            like = min(before)
            anchor = like - 1
        else:
            like = max(source.rows, default=source.header_row)
            anchor = like
        for row, cells in zip(new.activities, self._rows(new, before), strict=True):
            if row.row in before:
                anchor = row.row
                like = row.row
                changed = {at: value for at, value in cells.items() if not _same(value, source.value(row.row, at))}
                if changed:
                    edit.cells[row.row] = changed | edit.cells.get(row.row, {})
            else:
                new_row = NewRow(like, cells, driver=new.driver, taken_from=row.like)
                edit.inserted.setdefault(anchor, []).append(new_row)
                self.added.setdefault(anchor, []).append((new.driver, row.row))

    def _rows(self, day: Day, before: dict[int, Activity]) -> Iterator[Cells]:
        """The cells to write for each of the day's rows. `before` are its activities as they were read, by row."""
        columns = self.source.columns
        written_id = self.style.cell(min(before), "ID") if before and self.source.layout else None
        driver = identifier(day.driver) if written_id is None else written_id
        as_read = self.schedule.as_read.get(day.driver)
        is_renamed = as_read is not None and day.name != as_read.name
        for index, further in enumerate(further_cells(day, self.schedule, self.further)):
            row = day.activities[index]
            old = before.get(row.row)
            named = self._derived_cells(day, index) | self._changed_cells(row, old)
            if index == 0 or old is None:  # the row that named the driver may be gone
                named["ID"] = driver
            if is_renamed:
                named["driver"] = day.name
            cells = {columns[name]: cell for name, cell in named.items() if name in columns}
            if old is None:
                cells = dict(zip(self.further, further, strict=True)) | weekday_cells(self.source) | cells
            yield cells

    def _derived_cells(self, day: Day, index: int) -> dict[str, object]:
        """Those that follow from the row's place in its day, by our names."""
        cells = {"actID": index + 1, "land": land_of(day.activities, index), "dom": self.style.place(day.domicile)}
        if "swTi" in self.source.columns:
            cells |= self.style.times("swTi", day.activities[0].start)
        return cells

    def _changed_cells(self, row: Activity, old: Activity | None) -> dict[str, object]:
        """Those in which the row differs from the `old` one, by our names."""
        style = self.style
        cells: dict[str, object] = {}
        if old is None or old.origin != row.origin:
            cells["origin"] = style.place(row.origin)
        if old is None or old.destination != row.destination:
            cells["destIn"] = style.place(row.destination)
        for name in ("start", "end"):
            if old is None or getattr(old, name) != getattr(row, name):
                cells |= style.times(name, getattr(row, name))
        if old is None or old.code != row.code:
            cells["code"] = style.code(row.code)
        if old is None or old.load != row.load:
            cells |= self._load_cells(row)
        has_same_places = old is not None and (old.origin, old.destination) == (row.origin, row.destination)
        if not has_same_places or self.source.layout is None:
            cells["miles"] = style.miles(row.miles) if row.is_move else style.unused
        return cells

    def _load_cells(self, row: Activity) -> dict[str, object]:
        first = self._load_text(row) or ""
        second = ""
        if "loadID2" in self.source.columns:
            first, _, second = first.partition(_BETWEEN_LOADS)
        cells: dict[str, object] = {"loadID": identifier(first or None), "loadID2": identifier(second or None)}
        for name in ("earl", "larr"):
            if name in self.source.columns:
                cells |= self.style.times(name, getattr(row, name))
        return cells
