"""The rows of a schedule in any layout, as activities with their drivers. Stops and runs become legs."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from planner_gui.files.drivers.schedule_records import (
    put_on_their_dates,
    report_unread,
    with_drivers,
    with_times,
    without_repeats,
)
from planner_gui.files.guessing.codes import code_named
from planner_gui.files.schema import ColumnKind, ColumnSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.place_names import PlaceNames
from planner_gui.files.tables.reader import RowValues, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import plain, words_of
from planner_gui.model.clock import DAY
from planner_gui.model.network import DataSheet, Network
from planner_gui.model.problems import MissingValue
from planner_gui.model.schedule import ACTIVITY_NAMES, MOVE_CODES, ROAD, TRAILER_CODES, Activity
from planner_gui.model.wrapping import HALF_DAY

_BETWEEN_LOADS = re.compile(r"\s*[,;+&/\n]\s*")
_LOAD_COLUMNS = ("loadID", "loadID2")
_MILES = ColumnSchema("miles", ColumnKind.AMOUNT, "")
_NO_TRAILER = ("none", "no", "bobtail", "solo", "deadhead", "dh", "tractoronly")
_PLACE_COLUMN = re.compile(r"origin|destIn|dom|place|stop\d+")


class ScheduleLine(NamedTuple):
    """One activity as it was read, with what its row says about the driver."""

    driver: str
    activity: Activity
    number: float | None = None  # actID
    is_on_road: bool = False
    domicile: str | None = None
    name: str | None = None  # of the person
    lead: int = 0  # how long the driver is known to be there before this leg
    tail: int = 0  # and after it


class _Stop(NamedTuple):
    """A place where a driver stops, in a list of stops or in the row of a run."""

    place: str
    arrival: int | None
    departure: int | None
    record: RowValues


class LineReader:
    """Reads one schedule sheet into lines."""

    def __init__(self, table: SheetReader, network: Network) -> None:
        self.table = table
        self.network = network
        self.moved_rows: list[int] = []  # those with a time that was put on a later day
        self._has_carriers_layout = table.source.layout is not None
        places = [name for name in table.source.columns if _PLACE_COLUMN.fullmatch(name)]
        self._records = table.records(network.settings, PlaceNames(network).ids, places)
        self._mapped_codes = {plain(theirs): code for theirs, code in table.source.codes.items()}
        written = {record.get("code") for record in self._records}
        self._our_codes = {word: self._mapped_codes.get(plain(word), word.upper()) for word in written if word}
        self._load_cells = {record[name] for record in self._records for name in _LOAD_COLUMNS if record.get(name)}
        self._loads_are_labels = self._are_labels()

    @cached_property
    def is_dated(self) -> bool:
        table = self.table
        times = (each.name for each in table.present_columns if each.kind is ColumnKind.TIME)
        starts = [name for name in times if name.startswith(("start", "depart", "arrive"))]
        return any(cell_values.dates(cell) for name in starts for cell in set(table.cells(name)))

    def lines(self) -> list[ScheduleLine]:
        layout = self.table.source.layout
        if layout == layouts.STOPS.name:
            return self._of_stops()
        if layout == layouts.RUNS.name:
            return self._of_runs()
        return self._of_activities()

    def _are_labels(self) -> bool:
        """Trailer numbers are not the IDs of loads, and only say which trailer stays on."""
        if not self._has_carriers_layout or DataSheet.REQUIREMENTS not in self.network.parts or not self._load_cells:
            return False
        names = {name for cell in self._load_cells for name in self._split(cell)}
        known = len(names & self.network.loads.keys())
        is_of_trailers = "trailer" in words_of(self.table.source.title("loadID"))
        if known and (2 * known >= len(names) or not is_of_trailers):
            return False
        self.table.assume("Trailers are matched to the loads by", "their places and times", "loadID")
        return True

    def _split(self, cell: str) -> list[str]:
        """A double may have both its loads in one cell."""
        if cell in self.network.loads:
            return [cell]
        for parts in (_BETWEEN_LOADS.split(cell), cell.split()):
            if all(part in self.network.loads for part in parts):
                return parts
        if self._has_carriers_layout:
            return [part for part in _BETWEEN_LOADS.split(cell) if part]
        return [cell]

    def _of_activities(self) -> list[ScheduleLine]:
        if self._has_carriers_layout:
            records = self._carriers_activities()
        else:
            records = self._records
            self._require_id_at_new_days()
        if not self.table.remarks.errors:
            self._put_on_their_dates(records, ("start", "end"))
        lines: list[ScheduleLine] = []
        for record in records:
            lines += self._lines(record, record["origin"], record["destIn"], record["start"], record["end"])
        return lines

    def _carriers_activities(self) -> list[RowValues]:
        """The rows that are read. The layout lets any cell be blank, so those that they need are asked for here."""
        table = self.table
        are_legs = set(self._mapped_codes.values()) <= set(MOVE_CODES)
        records = with_times(table, self._records, ("start", "end"))
        records = with_drivers(table, records, ends=("origin", "destIn") if are_legs else None)
        if not self._load_cells:
            records = without_repeats(table, records)
        for record in records:
            for name in ("origin", "destIn", "start", "end"):
                if record[name] is None:
                    table.error(
                        record["row"], name, f"{table.source.title(name)}: a value is needed here.", MissingValue
                    )
        return records

    def _require_id_at_new_days(self) -> None:
        """A blank ID means the driver above, which cannot be right where that driver has finished."""
        source = self.table.source
        for above, record in pairwise(self._records):
            is_new_day = (self._code(above), self._code(record)) == ("FW", "SW")
            if is_new_day and source.value(record["row"], source.columns["ID"]) is None:
                self.table.error(record["row"], "ID", "ID: a new day starts here, so a value is needed.", MissingValue)

    def _put_on_their_dates(self, records: list[RowValues], time_columns: Sequence[str]) -> None:
        if self.is_dated:
            self.moved_rows += put_on_their_dates(self.table, records, time_columns, self.network.settings)

    def _of_stops(self) -> list[ScheduleLine]:
        times = ("arrive", "depart")
        records = with_drivers(self.table, with_times(self.table, self._records, times))
        if self.table.remarks.errors:
            return []
        self._put_on_their_dates(records, times)
        by_driver: dict[str, list[RowValues]] = defaultdict(list)
        for record in records:
            by_driver[record["ID"]].append(record)
        lines = []
        for own in by_driver.values():
            numbers = [record["actID"] for record in own]
            if None not in numbers and len(set(numbers)) == len(numbers):
                own.sort(key=lambda record: record["actID"])
            stops = [
                _Stop(each["place"], arrival=each["arrive"], departure=each["depart"], record=each | {"actID": None})
                for each in own
            ]
            lines += self._legs_between(stops)
        return lines

    def _of_runs(self) -> list[ScheduleLine]:
        columns = self.table.source.columns
        numbers = [number for number in range(1, layouts.MOST_STOPS + 1) if f"stop{number}" in columns]
        times = [f"{event}{number}" for number in numbers for event in ("arrive", "depart")]
        records = with_times(self.table, self._records, times)
        records = with_drivers(self.table, records, ends=("stop1", f"stop{numbers[-1]}"))
        if self.table.remarks.errors:
            return []
        self._put_on_their_dates(records, times)
        lines = []
        for record in records:
            lines += self._legs_between(self._stops_of_run(record, numbers))
        return lines

    def _stops_of_run(self, record: RowValues, numbers: Sequence[int]) -> list[_Stop]:
        stops = []
        for number in numbers:
            place = record[f"stop{number}"]
            arrival = record[f"arrive{number}"]
            departure = record[f"depart{number}"]
            has_time = arrival is not None or departure is not None
            if place and has_time:
                stops.append(_Stop(place, arrival, departure, record))
            elif place or has_time:
                lack = "a time" if place else "a place"
                self.table.error(record["row"], f"stop{number}", f"Stop {number} needs {lack}.")
        return stops

    def _legs_between(self, stops: list[_Stop]) -> list[ScheduleLine]:
        if stops and stops[0].arrival == 0 and stops[0].departure:  # timetables write 00:00 for no time
            stops[0] = stops[0]._replace(arrival=None)
        if stops and stops[-1].departure == 0 and stops[-1].arrival:
            stops[-1] = stops[-1]._replace(departure=None)
        lines: list[ScheduleLine] = []
        arrived = None
        for here, there in pairwise(stops):
            if here.place != there.place:
                start, arrived = self._times_between(here, there)
                lines += self._lines(here.record, here.place, there.place, start, arrived)
        if not lines or arrived is None:
            report_unread(self.table, [stop.record["row"] for stop in stops], "no second place")
            return []
        if stops[0].arrival is not None:
            lines[0] = lines[0]._replace(lead=_pause(stops[0].arrival, lines[0].activity.start))
        if stops[-1].departure is not None:
            lines[-1] = lines[-1]._replace(tail=_pause(arrived, stops[-1].departure))
        return lines

    def _times_between(self, here: _Stop, there: _Stop) -> tuple[int, int]:
        """Where a stop has one time, the leg takes as long as its road, and the rest is spent at the stop."""
        start = here.departure if here.departure is not None else here.arrival or 0
        end = there.arrival if there.arrival is not None else there.departure or 0
        way = self.network.roads.quickest(here.place, there.place, 1)  # with a single
        spare = _pause(start, end) - way.time if way else 0
        if spare <= 0 or None not in (here.departure, there.arrival):
            return start, end
        self.table.assume("Where a stop has one time, the other is", "worked out from the road")
        if there.arrival is None:
            return start, start + _pause(start, end) - spare
        return start + spare, end

    def _code(self, record: RowValues) -> str | None:
        return self._our_codes.get(record.get("code"))

    def _lines(self, record: RowValues, origin: str, destination: str, start: int, end: int) -> Iterator[ScheduleLine]:
        """One for each trailer."""
        names = [name for column in _LOAD_COLUMNS if record.get(column) for name in self._split(record[column])]
        code = self._code(record) or self._implied_code(names, moves=origin != destination or origin == ROAD)
        if code not in ACTIVITY_NAMES:
            advice = "Add it to the mapping." if self._mapped_codes else f"The codes are {', '.join(ACTIVITY_NAMES)}."
            self.table.error(record["row"], "code", f'"{record["code"]}" is not an activity code. {advice}')
        has_trailer = code in TRAILER_CODES or code == "OV"
        has_window = has_trailer and bool(record.get("earl") or record.get("larr"))  # carriers fill unused cells with 0
        miles = self._miles(record) if code in MOVE_CODES else None
        loads: list[str | None] = [name for name in names if not self._code_meant_by(name)]
        if not has_trailer:
            del loads[1:]
        for load in loads or [None]:
            activity = Activity(
                code=code,
                origin=origin,
                destination=destination,
                start=start,
                end=end,
                load=load if has_trailer and not self._loads_are_labels else None,
                earl=record["earl"] if has_window else None,
                larr=record["larr"] if has_window else None,
                label=(load, None) if self._loads_are_labels else (record.get("load"), record.get("sort")),
                miles=miles,
                row=record["row"],
            )
            yield ScheduleLine(
                driver=record["ID"],
                activity=activity,
                number=record.get("actID"),
                is_on_road=record.get("land") in ("X", "x"),
                domicile=record["dom"],
                name=record["driver"],
            )
            miles = None  # a double's are counted once

    def _code_meant_by(self, name: str) -> str | None:
        """Where the column of loads says "empty" or "bobtail", the code for that."""
        if not self._has_carriers_layout or name in self.network.loads or not plain(name).isalpha():
            return None
        if plain(name) in _NO_TRAILER:
            return "TO"
        code = code_named(name)
        return code if code in ("TO", "MT") else None

    def _implied_code(self, loads: list[str], moves: bool) -> str:
        """For a row with no code. Our own layout needs one, so there it is blank."""
        if not self._has_carriers_layout:
            return ""
        if not moves:
            return "OV" if loads else "WD"
        if loads:
            return self._code_meant_by(loads[0]) or "F"
        return "TO" if self._load_cells else "F"

    def _miles(self, record: RowValues) -> float | None:
        """No rule reads this column, so a cell that is no number does not stop the check."""
        cell = record.get("miles")
        table = self.table
        if cell is None:
            return None
        try:
            if type(cell) is float and not self._has_carriers_layout:
                return cell_values.amount(cell)
            return table.measured(_MILES, self.network.settings, record["row"], cell)
        except ValueError as error:
            table.notice_once("miles", record["row"], "miles", f"miles: {error}. Such cells are not counted.")
            return None


def _pause(first: int, second: int) -> int:
    """The time from one moment to the next, on a clock that may wrap."""
    return second - first + DAY if second < first - HALF_DAY else max(0, second - first)
