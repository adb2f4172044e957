"""What is typed or pasted into a table becomes one step of the history."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject

from planner_gui.checker.verdict import Verdict
from planner_gui.editing import edits
from planner_gui.editing.changes import CannotEdit, apply
from planner_gui.files.schema import SCHEDULE
from planner_gui.model.network import Part
from planner_gui.project import cell_edits, data_edits
from planner_gui.reports.tables import Table
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.document import Document
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.contents import part_shown_as

Typed = list[tuple[object, int, str]]  # the row's key, the column and the text
_DAY_COLUMNS = ("code", "start", "end", "loadID", "destIn")
_AT_ONCE = 300  # drivers; with more, a change to the data is checked in the background
_INFERRED_AT_ONCE = 40  # drivers whose days have to be inferred again
_ROWS_AT_ONCE = 3000


def _is_large(verdict: Verdict) -> bool:
    is_inferred = bool(verdict.schedule and verdict.schedule.unlisted)
    has_many_roads = len(verdict.network.arcs) > _ROWS_AT_ONCE and verdict.schedule is None
    return has_many_roads or len(verdict.days) > (_INFERRED_AT_ONCE if is_inferred else _AT_ONCE)


class Typing(QObject):
    def __init__(self, document: Document, preferences: Preferences) -> None:
        super().__init__(document)
        self.document, self.preferences, self.jobs = document, preferences, Jobs(self)

    def do(
        self,
        label: str,
        work: Callable[[Verdict], Verdict],
        slow: bool = False,
        pins: bool = False,
    ) -> None:
        """One step of the history. With `pins`, the days that it changes are pinned."""
        document = self.document
        before = self.document.verdict

        def done(after: Verdict) -> None:
            if document.verdict is before:
                document.push(label, edits.pinned_by_hand(before, after) if pins else after)
            else:
                self.do(label, work, slow, pins)

        if slow and _is_large(before):
            self.jobs.start(f"type {id(work)}", partial(work, before), done, document.refused.emit)
            return
        try:
            after = work(before)
        except Exception as refusal:
            document.refused.emit(refusal)
        else:
            done(after)

    def _do(self, cells: Typed, work: Callable[[Verdict], Verdict], slow: bool = False, pins: bool = True) -> None:
        self.do("Edit a cell" if len(cells) == 1 else f"Paste {len(cells):,} cells", work, slow, pins=pins)

    def in_day(self, _: Table, cells: Typed) -> None:
        day = self.document.selected_day
        if day is None:
            return
        moves = {row.row for row in day.day.activities if row.is_move}
        typed = [(day.day.driver, int(str(row)), _DAY_COLUMNS[column], text) for row, column, text in cells]
        typed += [
            (driver, row, "origin", text)
            for driver, row, column, text in typed
            if column == "destIn" and row not in moves
        ]
        self._do(
            cells,
            lambda verdict: cell_edits.edit_rows(
                verdict, typed, cell_edits.unit_shown(self.preferences.style, verdict.network)
            ),
        )

    def in_sheet(self, table: Table, cells: Typed) -> None:
        network = self.document.verdict.network
        schedule = self.document.verdict.schedule
        if part := part_shown_as(self.document.verdict, table.name):
            data = [(int(str(row)), column - 1, text) for row, column, text in cells]
            self._do(cells, lambda verdict: data_edits.edit_data(verdict, part, data), slow=True, pins=False)
            return
        if schedule is None:
            return
        names = (
            {position: name for name, position in schedule.source.columns.items()}
            if schedule.source
            else dict(enumerate(SCHEDULE.names))
        )
        rows = [
            (key[0], key[1], names.get(column - 1), column - 1, text)
            for key, column, text in cells
            if isinstance(key, tuple)
        ]
        ours = [(driver, row, name, text) for driver, row, name, _, text in rows if name in cell_edits.EDITABLE]
        further = [(row, position, text) for _, row, name, position, text in rows if not name]
        self._do(
            cells,
            lambda verdict: cell_edits.edit_further(
                cell_edits.edit_rows(verdict, ours, network.settings.unit), further
            ),
        )

    def in_drivers(self, table: Table, cells: Typed) -> None:
        def work(verdict: Verdict) -> Verdict:
            for key, column, text in cells:
                driver = str(key)
                network = verdict.network
                if table.columns[column][0] == "Start":
                    time = cell_edits.typed_time(
                        text, cell_edits.unit_shown(self.preferences.style, network), verdict.day_of[driver].start
                    )
                    verdict = apply(verdict, edits.start_at(verdict, driver, time))
                elif (place := cell_edits.typed_place(text, network)) in network.domiciles:
                    verdict = apply(verdict, edits.change_domicile(verdict, driver, place))
                else:
                    raise CannotEdit(f"{network.place_name(place)} is not a domicile.")
            return verdict

        self._do(cells, work, slow=len(cells) > 5)

    def in_loads(self, table: Table, cells: Typed) -> None:
        def work(verdict: Verdict) -> Verdict:
            network = verdict.network
            times = []
            for key, column, text in cells:
                load = network.loads[str(key)]
                title = table.columns[column][0]
                if title != "Drivers":
                    name = "eavl" if title == "Available" else "larr"
                    time = cell_edits.typed_time(
                        text, cell_edits.unit_shown(self.preferences.style, network), getattr(load, name)
                    )
                    written = (
                        self.preferences.style.CLOCK.short_length(time)
                        if network.settings.clock_cells
                        else str(network.settings.unit.to_number(time))
                    )
                    source = network.sources[Part.REQUIREMENTS]
                    if name not in source.columns or f"{name}Date" in source.columns:
                        raise CannotEdit("Change this time in the sheet of loads, under Data.")
                    times.append((load.row, source.columns[name], written))
                elif text.strip() and text.strip() not in verdict.day_of:
                    raise CannotEdit(f'There is no driver "{text}".')
                else:
                    verdict = apply(
                        verdict,
                        edits.give(verdict, load.id, text.strip()) if text.strip() else edits.unplan(verdict, load.id),
                    )
            return data_edits.edit_data(verdict, Part.REQUIREMENTS, times) if times else verdict

        self._do(cells, work, slow=True)
