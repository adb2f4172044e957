"""Edited days as changes to the user's own sheet, in its columns, its clock and its names for places."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator

from planner_gui.files import sheets, values
from planner_gui.files.patching.worksheet import Cells, SheetEdit
from planner_gui.files.saving import identifier
from planner_gui.files.writing import further_cells, land_of
from planner_gui.model.clock import DAY, TimeStyle
from planner_gui.model.network import Network
from planner_gui.model.schedule import ROAD, Activity, Day, Schedule
from planner_gui.model.source import Source

_NEVER_READ = ("load", "sort", "driver")  # ours by name, but filled like the user's further columns


def cell_edits(source: Source) -> SheetEdit:
    edit = SheetEdit()
    for (row, position), value in source.edits.items():
        edit.cells.setdefault(row, {})[position] = value
    return edit


def schedule_edit(schedule: Schedule, source: Source, network: Network) -> SheetEdit:
    edit, style = cell_edits(source), _Style(schedule, source, network)
    now = {day.driver: day for day in schedule.days}
    last = max(source.rows, default=source.header_row)
    for driver in {**schedule.as_read, **now}:
        old, new = schedule.as_read.get(driver), now.get(driver)
        if old is new or old == new:
            continue
        before = {row.row: row for row in old.activities} if old else {}
        edit.deleted.update(before.keys() - {row.row for row in (new.activities if new else ())})
        anchor, like = (min(before) - 1, min(before)) if before else (last, last)
        for row, cells in zip(new.activities, style.rows(new, before), strict=True) if new else ():
            if row.row in before:
                anchor = like = row.row
                changed = {
                    position: value
                    for position, value in cells.items()
                    if not _same(value, source.value(row.row, position))
                }
                if changed:
                    edit.cells[row.row] = changed | edit.cells.get(row.row, {})
            else:
                edit.inserted.setdefault(anchor, []).append((like, cells))
    edit.cells = {row: cells for row, cells in edit.cells.items() if row not in edit.deleted}
    return edit


def _same(value: object, cell: object) -> bool:
    return value == cell or (value is not None and cell is not None and values.text(value) == values.text(cell))


def rows_as_saved(
    schedule: Schedule, source: Source, network: Network
) -> Iterator[tuple[int, int | None, list[object]]]:
    """Each row's number after a save, its number as it was read if it had one, and its cells."""
    edit, width = schedule_edit(schedule, source, network), len(source.header)
    moves = edit.moves(source.sheet)

    def merged(cells: list[object], changes: Cells) -> list[object]:
        return [changes.get(i, cells[i] if i < len(cells) else None) for i in range(width)] if changes else cells

    for old in sorted({*source.rows, *edit.inserted}):
        if old in source.rows and old not in edit.deleted:
            yield moves.start(old), old, merged(source.rows[old], edit.cells.get(old, {}))
        for offset, (_, cells) in enumerate(edit.inserted.get(old, ()), old not in edit.deleted):
            yield moves.start(old) + offset, None, merged([], cells)


class _Style:
    """How this sheet writes things, judged from its first rows."""

    def __init__(self, schedule: Schedule, source: Source, network: Network) -> None:
        self.schedule, self.source, self.network = schedule, source, network
        rows = [row for day in list(schedule.as_read.values())[:200] for row in day.activities]
        self.sample = self._cell(rows[0].row, "start") if rows else None
        self.unused = next((self._cell(row.row, "earl") for row in rows if not row.has_trailer), None)
        coded = Counter(values.text(self._cell(row.row, "origin")) != row.origin for row in rows if row.origin != ROAD)
        self.uses_codes = coded[True] > coded[False]
        on_road = (self._cell(row.row, "origin") for row in rows if row.origin == ROAD)
        self.road = next(on_road, ROAD) if "land" in source.columns else ROAD
        self.codes = {ours: theirs for theirs, ours in reversed([*source.codes.items()])}
        known = tuple(name for name in sheets.SCHEDULE.names if name not in _NEVER_READ)
        self.further = source.other_columns(known)

    def _cell(self, row: int, column: str) -> object:
        return self.source.value(row, self.source.columns[column]) if column in self.source.columns else None

    def time(self, seconds: int | None) -> object:
        settings = self.network.settings
        if seconds is None:
            return self.unused
        if isinstance(self.sample, dt.date) and self.sample.year > 1904 and settings.date:
            return dt.date.fromisoformat(settings.date) - dt.date(1899, 12, 30) + dt.timedelta(seconds=seconds)
        if values.dates(self.sample) and settings.date:
            return str(dt.datetime.fromisoformat(settings.date) + dt.timedelta(seconds=seconds))
        seconds = seconds % DAY if self.schedule.wraps else seconds
        if not values.is_clock(self.sample):
            return settings.unit.to_number(seconds)
        if isinstance(self.sample, str):
            return TimeStyle.CLOCK.short_length(seconds - seconds % 60) + (
                f":{seconds % 60:02d}" if seconds % 60 else ""
            )
        return dt.timedelta(seconds=seconds)

    def place(self, place: str | None) -> object:
        location = self.network.locations.get(place or "")
        return (
            self.road
            if place == ROAD
            else identifier(location.code if location and location.code and self.uses_codes else place)
        )

    def rows(self, day: Day, before: dict[int, Activity]) -> Iterator[Cells]:
        rows, columns = day.activities, self.source.columns
        for index, (row, further) in enumerate(zip(rows, further_cells(day, self.schedule, self.further), strict=True)):
            old = before.get(row.row)
            named = {
                "actID": index + 1,
                "swTi": self.time(rows[0].start),
                "land": land_of(rows, index),
                "miles": self._miles(rows, index),
                "dom": self.place(day.domicile),
            }
            if index == 0:  # the row that named the driver may be gone
                named["ID"] = identifier(day.driver)
            for name, field, cell in (
                ("origin", "origin", self.place(row.origin)),
                ("destIn", "destination", self.place(row.destination)),
                ("start", "start", self.time(row.start)),
                ("end", "end", self.time(row.end)),
                ("code", "code", self.codes.get(row.code, row.code)),
                ("loadID", "load", identifier(row.load)),
                ("earl", "load", self.time(row.earl)),
                ("larr", "load", self.time(row.larr)),
            ):
                if old is None or getattr(old, field) != getattr(row, field):
                    named[name] = cell
            cells = {columns[name]: cell for name, cell in named.items() if name in columns}
            if "driver" in columns and day.name != (self.schedule.as_read.get(day.driver) or day).name:
                cells[columns["driver"]] = day.name
            yield (
                cells
                if old
                else cells | dict(zip(self.further, further, strict=True)) | {columns["ID"]: identifier(day.driver)}
            )

    def _miles(self, rows: tuple[Activity, ...], index: int) -> object:
        return rows[index].miles if rows[index].is_move else self.unused
