"""How the user's own schedule writes its times, places and activities, judged from its first rows."""

import datetime as dt
from collections import Counter
from itertools import islice

from planner_gui.files import schema
from planner_gui.files.new_workbook import identifier
from planner_gui.files.tables import layouts
from planner_gui.files.tables.own_tables import sheet_of
from planner_gui.files.tables.reader import Remarks, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.units import TIME_UNITS, Quantity, split_unit, unit_named
from planner_gui.model.clock import DAY, TimeStyle
from planner_gui.model.network import Network
from planner_gui.model.schedule import ROAD, Schedule
from planner_gui.model.source import SourceSheet

_SAMPLED_DAYS = 200
_DATE_FORMS = ("%Y-%m-%d", "%d.%m.%Y", "%d.%m.%y", "%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%Y/%m/%d", "%Y%m%d")
_TIME_FORMS = ("%H:%M", "%H:%M:%S", "%I:%M %p")


class SheetStyle:
    def __init__(self, schedule: Schedule, source: SourceSheet, network: Network) -> None:
        self.schedule = schedule
        self.source = source
        self.network = network
        self.table = SheetReader(sheet_of(schema.SCHEDULE.name, source), source, Remarks())
        self.declared = {column.name: column for column in self.table.sheet.columns}
        days = islice(schedule.as_read.values(), _SAMPLED_DAYS)
        rows = [row for day in days for row in day.activities if row.row > 0]
        self.first_row = rows[0].row if rows else 0
        self.unused = next((self.cell(row.row, "earl") for row in rows if not row.has_trailer), None)
        self.spellings = {row.destination: self.cell(row.row, "destIn") for row in rows if row.destination != ROAD}
        self.spellings |= {row.origin: self.cell(row.row, "origin") for row in rows if row.origin != ROAD}
        self.place_field = self._place_field()
        on_road = (self.cell(row.row, "origin") for row in rows if row.origin == ROAD)
        self.road = next(on_road, ROAD) if "land" in source.columns else ROAD
        self.codes = {ours: theirs for theirs, ours in reversed([*source.codes.items()])}
        self.has_labels = "load" not in source.columns and any(row.label[0] for row in rows)

    def cell(self, row: int, column: str) -> object:
        return self.source.value(row, self.source.columns[column]) if column in self.source.columns else None

    def _place_field(self) -> str:
        """Whether it calls places by their ID, their code or their name."""
        fields: Counter[str] = Counter()
        for place, cell in self.spellings.items():
            location = self.network.locations.get(place)
            is_so = (
                field
                for field in ("id", "code", "name")
                if getattr(location, field, None) == cell_values.text(cell or "")
            )
            fields[next(is_so, "id")] += 1
        return fields.most_common(1)[0][0] if fields else "id"

    def place(self, place: str | None) -> object:
        if place == ROAD:
            return self.road
        location = self.network.locations.get(place or "")
        return identifier(getattr(location, self.place_field, None) or place)

    def code(self, code: str) -> str:
        is_a_break = code in ("M", "B2", "DB") and "B1" not in self.source.codes
        return self.codes.get(code) or (self.codes.get("B1", code) if is_a_break else code)

    def miles(self, miles: float | None) -> float | None:
        """In the unit of its column."""
        own = self.table.unit_name(self.declared["miles"]) if "miles" in self.source.columns else None
        usual = unit_named(self.network.settings.distance_unit, Quantity.DISTANCE)
        return Quantity.DISTANCE.convert(miles, usual, own) if miles and own and usual else miles

    def times(self, column: str, seconds: int | None) -> dict[str, object]:
        """The cell of a time, and that of its date if it has one of its own, by our names."""
        date_column = column + layouts.DATE_SUFFIX
        day_one = self.network.settings.day_one
        if seconds is None:
            return {column: self.unused}
        if date_column not in self.source.columns or day_one is None:
            return {column: self._time(column, seconds)}
        date = dt.datetime.combine(day_one, dt.time()) + dt.timedelta(seconds // DAY)
        return {
            column: self._time(column, seconds),
            date_column: self._dated(self.cell(self.first_row, date_column), date),
        }

    def _time(self, column: str, seconds: int) -> object:
        settings = self.network.settings
        like = column if column in ("start", "end") or self.source.layout else "start"
        sample = self.cell(self.first_row, like) or self.cell(self.first_row, "end")
        if cell_values.dates(sample) and settings.date:
            return self._dated(sample, dt.datetime.fromisoformat(settings.date) + dt.timedelta(seconds=seconds))
        if self.schedule.wraps or "startDate" in self.source.columns:
            seconds %= DAY
        if not cell_values.is_clock(sample):
            shown = split_unit(sample, Quantity.TIME)[1]
            unit = TIME_UNITS[shown] if shown else self.table.time_unit(self.declared[like], settings)
            return unit.to_number(seconds)
        if not isinstance(sample, str):
            return dt.timedelta(seconds=seconds)
        hours, minutes = TimeStyle.CLOCK.short_length(seconds - seconds % 60).split(":")
        is_padded = len(sample.strip().split(":")[0]) == 2 and self.source.layout is not None
        has_seconds = seconds % 60 or sample.count(":") == 2
        return f"{hours.zfill(2 if is_padded else 1)}:{minutes}" + (f":{seconds % 60:02d}" if has_seconds else "")

    def _dated(self, sample: object, when: dt.datetime) -> object:
        """As text in the form of the sample if that is one we know, or else as a date cell."""
        if not isinstance(sample, str):
            is_eight_digits = isinstance(sample, float) and sample > 10**7
            return int(f"{when:%Y%m%d}") if is_eight_digits else when
        meant = cell_values.numbered_date(sample) or cell_values.dates(sample).get(
            bool(self.network.settings.day_first)
        )
        forms = (*_DATE_FORMS, *(f"{date}{gap}{time}" for date in _DATE_FORMS for gap in " T" for time in _TIME_FORMS))
        is_unclear = "%m/%d" if self.network.settings.day_first else "%d/%m"
        for form in forms:
            fits = meant is not None and meant.strftime(form) == sample.strip() and not form.startswith(is_unclear)
            if fits and (when.second == 0 or "%S" in form):
                return when.strftime(form)
        return str(when) if cell_values.is_clock(sample) else str(when.date())
