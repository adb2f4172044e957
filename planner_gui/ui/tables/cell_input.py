"""What is typed or pasted into a table becomes one step of the history."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject

from planner_gui.checker.verdict import Verdict
from planner_gui.editing import edits
from planner_gui.editing.changes import CannotEdit, apply
from planner_gui.files.schema import SCHEDULE
from planner_gui.model.clock import TimeStyle, Unit
from planner_gui.model.network import DataSheet, Load, Network
from planner_gui.model.schedule import Schedule
from planner_gui.project import cell_edits, data_edits
from planner_gui.reports.tables import Table
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.contents import DAY_FIELDS, FIRST_SHEET_COLUMN, part_shown_as
from planner_gui.ui.tables.model import TypedCell

Revision = Callable[[Verdict], Verdict]

# The titles of the columns that can be typed in.
_START = "Start"
_DRIVERS = "Drivers"
_WINDOW_FIELDS = {"Available": "eavl", "Due": "larr"}
EDITABLE_IN_DRIVERS = ("Domicile", _START)
EDITABLE_IN_LOADS = (*_WINDOW_FIELDS, _DRIVERS)

# Past any of these, a slow change is checked in the background.
_MANY_DRIVERS = 300
_MANY_INFERRED_DRIVERS = 40  # whose days have to be inferred again
_MANY_ROADS = 3000  # in data with no schedule

_FEW_CELLS = 5  # to change more in the table of drivers is slow


def _is_large(verdict: Verdict) -> bool:
    if verdict.schedule is None and len(verdict.network.arcs) > _MANY_ROADS:
        return True
    is_inferred = bool(verdict.schedule and verdict.schedule.unlisted)
    return len(verdict.days) > (_MANY_INFERRED_DRIVERS if is_inferred else _MANY_DRIVERS)


def _label(cells: list[TypedCell]) -> str:
    return "Edit a cell" if len(cells) == 1 else f"Paste {len(cells):,} cells"


class CellInput(QObject):
    """Turns typed cells into edits of a document. Each `in_` method takes the cells of one table."""

    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__(document)
        self.document = document
        self.preferences = preferences
        self.jobs = Jobs(self)

    def do(self, label: str, revise: Revision, slow: bool = False, pins: bool = False) -> None:
        """Makes one step of the history. With `pins`, the days that it changes are pinned."""
        document = self.document
        before = document.verdict

        def done(after: Verdict) -> None:
            if document.verdict is before:
                document.push(label, edits.pinned_by_hand(before, after) if pins else after)
            else:  # another edit came first, so this one is made again on top of it
                self.do(label, revise, slow, pins)

        if slow and _is_large(before):
            self.jobs.start(f"type {id(revise)}", partial(revise, before), done, document.refused.emit)
            return
        try:
            after = revise(before)
        except Exception as refusal:
            document.refused.emit(refusal)
        else:
            done(after)

    def _unit_shown(self, network: Network) -> Unit:
        return cell_edits.unit_shown(self.preferences.style, network)

    def in_day(self, _: Table, cells: list[TypedCell]) -> None:
        day = self.document.selected_day
        if day is None:
            return
        driver = day.day.driver
        moves = {row.row for row in day.day.activities if row.is_move}
        typed = []
        origins = []  # a row that is no move starts at the place where it ends
        for key, column, text in cells:
            row = int(str(key))
            field = DAY_FIELDS[column]
            typed.append((driver, row, field, text))
            if field == "destIn" and row not in moves:
                origins.append((driver, row, "origin", text))

        def revise(verdict: Verdict) -> Verdict:
            return cell_edits.edit_rows(verdict, typed + origins, self._unit_shown(verdict.network))

        self.do(_label(cells), revise, pins=True)

    def in_sheet(self, table: Table, cells: list[TypedCell]) -> None:
        verdict = self.document.verdict
        if part := part_shown_as(verdict, table.name):
            self._in_data(part, cells)
        elif verdict.schedule is not None:
            self._in_schedule(verdict.schedule, cells)

    def _in_data(self, part: DataSheet, cells: list[TypedCell]) -> None:
        in_sheet = [(int(str(row)), column - FIRST_SHEET_COLUMN, text) for row, column, text in cells]
        self.do(_label(cells), lambda verdict: data_edits.edit_data(verdict, part, in_sheet), slow=True)

    def _in_schedule(self, schedule: Schedule, cells: list[TypedCell]) -> None:
        unit = self.document.verdict.network.settings.unit
        if schedule.source:
            field_at = {position: field for field, position in schedule.source.columns.items()}
        else:
            field_at = dict(enumerate(SCHEDULE.names))
        ours = []
        further = []  # in the user's own columns, which we keep but do not read
        for key, column, text in cells:
            if not isinstance(key, tuple):
                continue
            driver, row = key
            position = column - FIRST_SHEET_COLUMN
            field = field_at.get(position)
            if not field:
                further.append((row, position, text))
            elif field in cell_edits.EDITABLE:
                ours.append((driver, row, field, text))

        def revise(verdict: Verdict) -> Verdict:
            return cell_edits.edit_further(cell_edits.edit_rows(verdict, ours, unit), further)

        self.do(_label(cells), revise, pins=True)

    def in_drivers(self, table: Table, cells: list[TypedCell]) -> None:
        def revise(verdict: Verdict) -> Verdict:
            for driver, column, text in cells:
                title, _ = table.columns[column]
                if title == _START:
                    verdict = self._with_start(verdict, str(driver), text)
                else:
                    verdict = _with_domicile(verdict, str(driver), text)
            return verdict

        self.do(_label(cells), revise, slow=len(cells) > _FEW_CELLS, pins=True)

    def _with_start(self, verdict: Verdict, driver: str, text: str) -> Verdict:
        time = cell_edits.typed_time(text, self._unit_shown(verdict.network), verdict.day_of[driver].start)
        return apply(verdict, edits.start_at(verdict, driver, time))

    def in_loads(self, table: Table, cells: list[TypedCell]) -> None:
        def revise(verdict: Verdict) -> Verdict:
            network = verdict.network
            times = []
            for key, column, text in cells:
                load = network.loads[str(key)]
                title, _ = table.columns[column]
                if title == _DRIVERS:
                    verdict = _with_driver(verdict, load, text)
                else:
                    times.append(self._window_cell(network, load, _WINDOW_FIELDS[title], text))
            return data_edits.edit_data(verdict, DataSheet.REQUIREMENTS, times) if times else verdict

        self.do(_label(cells), revise, slow=True, pins=True)

    def _window_cell(self, network: Network, load: Load, field: str, text: str) -> tuple[int, int, str]:
        """The row, the position and the text with which a typed eavl or larr goes into the sheet of loads."""
        time = cell_edits.typed_time(text, self._unit_shown(network), getattr(load, field))
        if network.settings.clock_cells:
            written = TimeStyle.CLOCK.short_length(time)
        else:
            written = str(network.settings.unit.to_number(time))
        positions = network.sources[DataSheet.REQUIREMENTS].columns
        if field not in positions or f"{field}Date" in positions:
            raise CannotEdit("Change this time in the sheet of loads, under Data.")
        return load.row, positions[field], written


def _with_domicile(verdict: Verdict, driver: str, text: str) -> Verdict:
    network = verdict.network
    place = cell_edits.typed_place(text, network)
    if place not in network.domiciles:
        raise CannotEdit(f"{network.place_name(place)} is not a domicile.")
    return apply(verdict, edits.change_domicile(verdict, driver, place))


def _with_driver(verdict: Verdict, load: Load, text: str) -> Verdict:
    """A blank takes the load off the board."""
    driver = text.strip()
    if not driver:
        return apply(verdict, edits.unplan(verdict, load.id))
    if driver not in verdict.day_of:
        raise CannotEdit(f'There is no driver "{text}".')
    return apply(verdict, edits.give(verdict, load.id, driver))
