"""Makes sure that the cells which the program reads hold, once Excel has calculated, what the program shows."""

from collections.abc import Mapping
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter

from planner_gui.files.patching.calculation import Calculation, Place, are_same
from planner_gui.files.patching.cells import Cell, Value, Worksheet
from planner_gui.files.patching.edits import CannotKeep, SheetEdit
from planner_gui.files.patching.evaluation import NotKnown
from planner_gui.files.patching.worksheet import Written
from planner_gui.model.clock import DAY, MINUTE

_TRIAL_STEPS = (MINUTE / DAY, 1.0)  # a length may count days, or whole units
_DIGITS_OF_LENGTH = (4, 12)  # the fewest that give the time


class Settler:
    """An edited cell keeps its formula if that gives the right value, and otherwise gets the value."""

    def __init__(
        self, calculation: Calculation, sheets: Mapping[str, Worksheet], edits: Mapping[str, SheetEdit]
    ) -> None:
        self.calculation = calculation
        self.sheets = sheets  # this and the edits are by the sheets' names in lower case
        self.edits = edits
        self.wanted: dict[Place, Value] = {}  # of all cells of the edited days that we read, and all written ones
        self.changed: set[Place] = set()

    def settle(self, written: Written) -> None:
        """Raises CannotKeep."""
        self._find_wanted(written)
        self.calculation.assume(self.wanted, self.changed)
        lengths: dict[Place, float] = {}
        for place in self._wrong_formulas():
            lengths |= self._new_length(place)
        if lengths:
            for place, length in lengths.items():
                self._cell(place).store(length, self.sheets[place.sheet].prefix)
            self.wanted |= lengths
            self.changed |= lengths.keys()
            self.calculation.assume(self.wanted, self.changed)
        self._replace_by_values(self._wrong_formulas())
        self._break_circles()
        others = sorted(self.calculation.affected - self.wanted.keys())
        results = {place: self._result(place) for place in others}
        for place, result in results.items():
            self._store(place, result)

    def _cell(self, place: Place) -> Cell:
        return self.sheets[place.sheet].rows[place.row].cell(place.column)

    def _find_wanted(self, written: Written) -> None:
        for name, edit in self.edits.items():
            if not edit:
                continue
            for number, row in self.sheets[name].rows.items():
                is_of_edited_day = row.as_read in edit.edited_rows
                if row.as_read and not is_of_edited_day and row.as_read not in edit.cells:
                    continue
                for column, cell in row.cells.items():
                    place = Place(name, number, column)
                    if cell in written:
                        self.changed.add(place)
                        if not (cell.formula and column in edit.layout.derived):
                            self.wanted[place] = written[cell]
                    elif cell.formula and is_of_edited_day and column in edit.layout.columns:
                        with suppress(NotKnown):
                            self.wanted[place] = self.calculation.stored(place)

    def _wrong_formulas(self) -> list[Place]:
        """Those that may not give the wanted value."""
        wrong = []
        for place, value in self.wanted.items():
            is_in_doubt = place in self.changed or place in self.calculation.affected
            if is_in_doubt and self._cell(place).formula is not None:
                result = self._result(place)
                if isinstance(result, NotKnown) or not are_same(result, value):
                    wrong.append(place)
        return wrong

    def _result(self, place: Place) -> Value | NotKnown:
        try:
            return self.calculation.result(place)
        except NotKnown as doubt:
            return doubt

    def _new_length(self, place: Place) -> dict[Place, float]:
        """Where an end is the start plus a length in a cell of its own, the length changes, as the user's would.

        Gives that cell and its new value, or nothing.
        """
        layout = self.edits[place.sheet].layout
        target = self.wanted[place]
        own_row = range(place.row, place.row + 1)
        columns = {
            area.columns[0]
            for area in self.calculation.inputs[place].areas
            if area.sheet == place.sheet and area.rows == own_row and len(area.columns) == 1
        }
        free = columns - layout.columns - layout.derived
        is_from_other_time = place.column in layout.times and not columns.isdisjoint(layout.times)
        if not (is_from_other_time and len(free) == 1 and isinstance(target, float)):
            return {}
        length = place._replace(column=free.pop())
        if length in self.calculation.formulas:
            return {}
        answers = self._lengths(place, length, target)
        return {length: answers[0]} if answers else {}

    def _lengths(self, place: Place, length: Place, target: float) -> list[float]:
        """The time is taken to be linear in the length. Each answer is tried before it is given."""

        def time_with(value: float) -> float:
            self.wanted[length] = value
            time = self.calculation.worked_out(place)
            if not isinstance(time, float):
                raise NotKnown
            return time

        before = {length: self.wanted[length]} if length in self.wanted else {}
        answers = []
        for step in _TRIAL_STEPS:
            with suppress(NotKnown, ZeroDivisionError):
                slope = (time_with(step) - time_with(0.0)) / step
                for past_midnight in (0, 1):  # the formula may wrap the clock
                    exact = (target + past_midnight - time_with(0.0)) / slope
                    rounded = (round(exact, digits) for digits in _DIGITS_OF_LENGTH)
                    answers += [value for value in rounded if value >= 0 and are_same(time_with(value), target)]
        self.wanted.pop(length, None)
        self.wanted.update(before)
        return answers

    def _replace_by_values(self, places: list[Place]) -> None:
        for place in places:
            cell = self._cell(place)
            cell.drop_formula()
            cell.store(self.wanted[place], self.sheets[place.sheet].prefix)

    def _break_circles(self) -> None:
        """A new row between times that count forwards and times that count backwards could close one."""
        inputs = {
            place: [Place(area.sheet, area.rows[0], area.columns[0]) for area in self.calculation.inputs[place].areas]
            for place in self.wanted
            if self._cell(place).formula is not None
        }
        while True:
            try:
                TopologicalSorter(inputs).prepare()
                return
            except CycleError as error:
                _, circle = error.args
                place = circle[0]
                self._replace_by_values([place])
                del inputs[place]

    def _store(self, place: Place, result: Value | NotKnown) -> None:
        """A value that may be out of date is taken out, so that nothing shows it before Excel has calculated."""
        sheet = self.sheets[place.sheet]
        if place.row not in sheet.rows:
            return
        layout = self.edits.get(place.sheet, SheetEdit()).layout
        as_read = sheet.rows[place.row].as_read
        times = [sheet.cell(place.row, column) for column in layout.times]
        is_subtotal = bool(times) and all(cell is None or cell.is_blank for cell in times)
        is_row_read = as_read == 0 or (as_read in layout.rows and not is_subtotal)
        is_read = is_row_read and place.column in layout.columns
        with suppress(NotKnown):
            if not isinstance(result, NotKnown) and are_same(result, self.calculation.stored(place)):
                return
        if is_read:
            where = sheet.address(as_read or place.row, place.column)
            verb = "might" if isinstance(result, NotKnown) else "would"
            raise CannotKeep(f"a formula in {where} that {verb} change with the edited cells")
        cell = self._cell(place)
        if not isinstance(result, NotKnown):
            cell.store(result, sheet.prefix)
        elif cell.formula is not None and not (is_row_read and place.column in layout.derived):
            cell.store(None, sheet.prefix)
        sheet.is_changed = True
