"""The rows of a schedule in any layout, as activities with their drivers. Stops and runs become legs."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from planner_gui.files.guessing.codes import code_named
from planner_gui.files.schema import ColumnKind, ColumnSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.place_names import PlaceNames
from planner_gui.files.tables.reader import Record, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import plain, words_of
from planner_gui.model.clock import DAY
from planner_gui.model.network import Network, Part
from planner_gui.model.schedule import ACTIVITY_NAMES, MOVE_CODES, ROAD, TRAILER_CODES, Activity
from planner_gui.model.wording import row_ranges
from planner_gui.model.wrapping import HALF_DAY

_BETWEEN_LOADS = re.compile(r"\s*[,;+&/\n]\s*")
_MILES = ColumnSchema("miles", ColumnKind.AMOUNT, "")
_NO_TRAILER = ("none", "no", "bobtail", "solo", "deadhead", "dh", "tractoronly")
_NO_DRIVER = ("tbd", "tba", "open", "unassigned", "uncovered", "vacant", "offen")


class Line(NamedTuple):
    driver: str
    activity: Activity
    number: float | None = None  # actID
    is_on_road: bool = False
    domicile: str | None = None
    name: str | None = None
    lead: int = 0  # how long the driver is known to be there before this leg, and after it
    tail: int = 0


class _Stop(NamedTuple):
    place: str
    arrival: int | None
    departure: int | None
    record: Record


class LineReader:
    def __init__(self, table: SheetReader, network: Network) -> None:
        self.table = table
        self.network = network
        self.is_own = table.source.layout is not None
        places = [name for name in table.source.columns if re.fullmatch(r"origin|destIn|dom|place|stop\d+", name)]
        self.records = table.records(network.settings, PlaceNames(network).ids, places)
        self.codes = {plain(theirs): code for theirs, code in table.source.codes.items()}
        written = {record.get("code") for record in self.records}
        self._our_codes = {word: self.codes.get(plain(word), word.upper()) for word in written if word}
        cells = (record[name] for record in self.records for name in ("loadID", "loadID2") if record.get(name))
        self.load_cells = set(cells)
        self.are_labels = self._are_labels()
        self.moved: list[int] = []  # the rows with a time that was put on a later day

    @cached_property
    def is_dated(self) -> bool:
        table = self.table
        times = (each.name for each in table.present_columns if each.kind is ColumnKind.TIME)
        starts = [name for name in times if name.startswith(("start", "depart", "arrive"))]
        return any(cell_values.dates(cell) for name in starts for cell in set(table.cells(name)))

    def lines(self) -> list[Line]:
        layout = self.table.source.layout
        if layout == layouts.STOPS.name:
            return self._of_stops()
        if layout == layouts.RUNS.name:
            return self._of_runs()
        return self._of_activities()

    def _are_labels(self) -> bool:
        """Trailer numbers are not the IDs of loads, and only say which trailer stays on."""
        if not self.is_own or Part.REQUIREMENTS not in self.network.parts or not self.load_cells:
            return False
        names = {name for cell in self.load_cells for name in self._split(cell)}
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
        return [part for part in _BETWEEN_LOADS.split(cell) if part] if self.is_own else [cell]

    def _with_drivers(self, records: list[Record], first: str, last: str, are_legs: bool) -> list[Record]:
        """A row with no driver is its duty's, or else goes on from the row above. Otherwise nobody drives it."""
        not_named = {record["row"] for record in records if plain(record["ID"] or "") in _NO_DRIVER}
        for record in records:
            record["ID"] = None if record["row"] in not_named else record["ID"]
        of_duty = {record["duty"]: record["ID"] for record in records if record["duty"] and record["ID"]}
        kept: list[Record] = []
        unassigned = []
        for record in records:
            goes_on = bool(kept) and (not are_legs or kept[-1][last] == record[first])
            if record["ID"] is None and record["duty"]:
                record["ID"] = of_duty.get(record["duty"], record["duty"])
            elif record["ID"] is None and goes_on and record["row"] not in not_named:
                record["ID"] = kept[-1]["ID"]
            if record["ID"] is None:
                unassigned.append(record["row"])
            else:
                kept.append(record)
        self._pass_over(unassigned, "no driver")
        return kept

    def _pass_over(self, rows: list[int], lack: str) -> None:
        if rows:
            self.table.notice(rows[0], "ID", f"Not read, as there is {lack}: {row_ranges(rows)}.")
            self.table.assume(f"Rows with {lack} are not read", row_ranges(rows), has_notice=True)

    def _timed(self, names: Sequence[str]) -> list[Record]:
        """A row with no time at all is a block that nobody has filled in yet."""
        blank = [
            map(cell_values.is_blank, self.table.cells(name)) for name in names if name in self.table.source.columns
        ]
        is_unfilled = [all(cells) for cells in zip(*blank, strict=True)] or [False] * len(self.records)
        rows = list(zip(self.records, is_unfilled, strict=True))
        self._pass_over([record["row"] for record, unfilled in rows if unfilled], "no time")
        return [record for record, unfilled in rows if not unfilled]

    def _of_activities(self) -> list[Line]:
        records = self.records
        if self.is_own:
            are_legs = set(self.codes.values()) <= set(MOVE_CODES)
            records = self._with_drivers(self._timed(("start", "end")), "origin", "destIn", are_legs)
            records = records if self.load_cells else self._without_repeats(records)
            for record in records:
                for name in ("origin", "destIn", "start", "end"):
                    if record[name] is None:
                        self.table.error(
                            record["row"], name, f"{self.table.source.title(name)}: a value is needed here."
                        )
        else:
            self._require_id_at_new_days()
        if self.is_dated and not self.table.remarks.errors:
            self._put_on_their_dates(records, ("start", "end"))
        ends = ((r, r["origin"], r["destIn"], r["start"], r["end"]) for r in records)
        return [line for each in ends for line in self._lines(*each)]

    def _without_repeats(self, records: list[Record]) -> list[Record]:
        """Two rows for one leg are a double. In a sheet that has more, they are its shipments or its scans."""
        legs: dict[tuple[object, ...], list[Record]] = defaultdict(list)
        for record in records:
            legs[tuple(record[name] for name in ("ID", "origin", "destIn", "start", "end", "code"))].append(record)
        if all(len(rows) <= 2 for rows in legs.values()):
            return records
        repeats = [record["row"] for rows in legs.values() for record in rows[:-1]]
        self.table.assume("Rows that repeat a leg are not read", row_ranges(repeats))
        return [rows[-1] for rows in legs.values()]

    def _require_id_at_new_days(self) -> None:
        """A blank ID means the driver above, which cannot be right where that driver has finished."""
        source = self.table.source
        for above, record in pairwise(self.records):
            is_new_day = (self._code(above), self._code(record)) == ("FW", "SW")
            if is_new_day and source.value(record["row"], source.columns["ID"]) is None:
                self.table.error(record["row"], "ID", "ID: a new day starts here, so a value is needed.")

    def _put_on_their_dates(self, records: list[Record], names: Sequence[str]) -> None:
        """One date for a row, or for a driver's night, is that of its first time. The clock may wrap after it."""
        table = self.table
        names = [name for name in names if name in table.source.columns]
        cells = {name: dict(zip(table.source.rows, table.cells(name), strict=True)) for name in names}
        has_one_date = sum(name + layouts.DATE_SUFFIX in table.source.columns for name in names) == 1
        last: dict[str, tuple[int, int]] = {}  # of each driver: the date of the last row, and its last time
        for record in records:
            timed = [name for name in names if record[name] is not None]
            dated = [name for name in timed if cell_values.dates(cells[name][record["row"]])]
            old_date, clock = last.get(record["ID"], (0, -DAY))
            date = record[dated[0]] // DAY if dated else self._date_beside(record, names, old_date)
            clock = clock if date == old_date and (has_one_date or not dated) else -DAY
            for name in timed:
                time = record[name] + (0 if name in dated else date * DAY)
                if (has_one_date or name not in dated) and time < clock - HALF_DAY:
                    time += DAY
                    self.moved.append(record["row"])
                record[name] = clock = time
            last[record["ID"]] = date, clock

    def _date_beside(self, record: Record, names: Sequence[str], otherwise: int) -> int:
        """The day of a date whose own time is blank, as at a last stop."""
        settings = self.network.settings
        for name in names:
            if date := record.get(name + layouts.DATE_SUFFIX):
                try:
                    return (
                        cell_values.time(
                            cell_values.Dated(date, "0:00"), settings.unit, settings.day_one, settings.day_first
                        )
                        // DAY
                    )
                except ValueError as error:
                    self.table.error(record["row"], name + layouts.DATE_SUFFIX, f"{error}.")
        return otherwise

    def _of_stops(self) -> list[Line]:
        records = self._with_drivers(self._timed(("arrive", "depart")), "place", "place", are_legs=False)
        if self.table.remarks.errors:
            return []
        if self.is_dated:
            self._put_on_their_dates(records, ("arrive", "depart"))
        by_driver: dict[str, list[Record]] = defaultdict(list)
        for record in records:
            by_driver[record["ID"]].append(record)
        lines = []
        for own in by_driver.values():
            numbers = [record["actID"] for record in own]
            if None not in numbers and len(set(numbers)) == len(numbers):
                own.sort(key=lambda record: record["actID"])
            stops = [_Stop(r["place"], r["arrive"], r["depart"], r | {"actID": None}) for r in own]
            lines += self._legs_between(stops)
        return lines

    def _of_runs(self) -> list[Line]:
        numbers = [n for n in range(1, layouts.MOST_STOPS + 1) if f"stop{n}" in self.table.source.columns]
        times = [f"{event}{number}" for number in numbers for event in ("arrive", "depart")]
        records = self._with_drivers(self._timed(times), "stop1", f"stop{numbers[-1]}", are_legs=True)
        if self.table.remarks.errors:
            return []
        if self.is_dated:
            self._put_on_their_dates(records, times)
        lines = []
        for record in records:
            stops = []
            for number in numbers:
                stop = _Stop(record[f"stop{number}"], record[f"arrive{number}"], record[f"depart{number}"], record)
                has_time = (stop.arrival, stop.departure) != (None, None)
                if bool(stop.place) != has_time:
                    lack = "a time" if stop.place else "a place"
                    self.table.error(record["row"], f"stop{number}", f"Stop {number} needs {lack}.")
                elif stop.place:
                    stops.append(stop)
            lines += self._legs_between(stops)
        return lines

    def _legs_between(self, stops: list[_Stop]) -> list[Line]:
        if stops and stops[0].arrival == 0 and stops[0].departure:  # timetables write 00:00 for no time
            stops[0] = stops[0]._replace(arrival=None)
        if stops and stops[-1].departure == 0 and stops[-1].arrival:
            stops[-1] = stops[-1]._replace(departure=None)
        lines: list[Line] = []
        arrived = None
        for here, there in pairwise(stops):
            if here.place != there.place:
                start, arrived = self._times_between(here, there)
                lines += self._lines(here.record, here.place, there.place, start, arrived)
        if not lines or arrived is None:
            self._pass_over([stop.record["row"] for stop in stops], "no second place")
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
        way = self.network.roads.quickest(here.place, there.place, 1)
        spare = _pause(start, end) - way.time if way else 0
        if spare <= 0 or None not in (here.departure, there.arrival):
            return start, end
        self.table.assume("Where a stop has one time, the other is", "worked out from the road")
        return (start, start + _pause(start, end) - spare) if there.arrival is None else (start + spare, end)

    def _code(self, record: Record) -> str | None:
        return self._our_codes.get(record.get("code"))

    def _lines(self, record: Record, origin: str, destination: str, start: int, end: int) -> Iterator[Line]:
        """One for each trailer."""
        row = record["row"]
        loads = [name for key in ("loadID", "loadID2") if record.get(key) for name in self._split(record[key])]
        code = self._code(record) or (
            "" if not self.is_own else self._implied_code(loads, origin != destination or origin == ROAD)
        )
        if code not in ACTIVITY_NAMES:
            advice = "Add it to the mapping." if self.codes else f"The codes are {', '.join(ACTIVITY_NAMES)}."
            self.table.error(row, "code", f'"{record["code"]}" is not an activity code. {advice}')
        has_trailer = code in TRAILER_CODES or code == "OV"
        has_window = has_trailer and bool(record.get("earl") or record.get("larr"))  # carriers fill unused cells with 0
        earl, larr = (record["earl"], record["larr"]) if has_window else (None, None)
        miles = self._miles(record) if code in MOVE_CODES else None
        is_on_road = record.get("land") in ("X", "x")
        for position, load in enumerate([name for name in loads if not self._says_kind(name)] or [None]):
            if position and not has_trailer:
                break
            label = (load, None) if self.are_labels else (record.get("load"), record.get("sort"))
            named = load if has_trailer and not self.are_labels else None
            activity = Activity(
                code, origin, destination, start, end, named, earl, larr, label, None if position else miles, row
            )
            yield Line(record["ID"], activity, record.get("actID"), is_on_road, record["dom"], record["driver"])

    def _says_kind(self, name: str) -> str | None:
        """Where the column of loads says "empty" or "bobtail", the code for that."""
        if not self.is_own or name in self.network.loads or not plain(name).isalpha():
            return None
        if plain(name) in _NO_TRAILER:
            return "TO"
        return code if (code := code_named(name)) in ("TO", "MT") else None

    def _implied_code(self, loads: list[str], moves: bool) -> str:
        if not moves:
            return "OV" if loads else "WD"
        if loads:
            return self._says_kind(loads[0]) or "F"
        return "TO" if self.load_cells else "F"

    def _miles(self, record: Record) -> float | None:
        """No rule reads this column, so a cell that is no number does not stop the check."""
        cell = record.get("miles")
        table = self.table
        try:
            if cell is None or (type(cell) is float and not self.is_own):
                return None if cell is None else cell_values.amount(cell)
            return table.measured(_MILES, self.network.settings, record["row"], cell)
        except ValueError as error:
            table.notice_once("miles", record["row"], "miles", f"miles: {error}. Such cells are not counted.")
            return None


def _pause(first: int, second: int) -> int:
    """On a clock that may wrap."""
    return second - first + DAY if second < first - HALF_DAY else max(0, second - first)
