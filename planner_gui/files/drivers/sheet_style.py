"""How the user's own schedule writes its times, places and activities, judged from its first rows."""

import datetime as dt
from collections import Counter
from itertools import islice, product

from planner_gui.files import schema
from planner_gui.files.new_workbook import identifier
from planner_gui.files.tables import layouts
from planner_gui.files.tables.own_tables import sheet_of
from planner_gui.files.tables.reader import Remarks, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.units import TIME_UNITS, Quantity, split_unit, unit_named
from planner_gui.model.clock import DAY, MINUTE, TimeStyle
from planner_gui.model.network import Network
from planner_gui.model.schedule import ROAD, Activity, Schedule
from planner_gui.model.source import SourceSheet

_SAMPLED_DAYS = 200  # from the top of the sheet
_EIGHT_DIGITS = 10**7  # a number above this is a date such as 20260302
_PLACE_FIELDS = ("id", "code", "name")  # of a location
_DATE_FORMS = ("%Y-%m-%d", "%d.%m.%Y", "%d.%m.%y", "%d/%m/%Y", "%m/%d/%Y", "%d-%m-%Y", "%Y/%m/%d", "%Y%m%d")
_TIME_FORMS = ("%H:%M", "%H:%M:%S", "%I:%M %p")
_DATED_FORMS = (
    *_DATE_FORMS,
    *(f"{date}{gap}{time}" for date, gap, time in product(_DATE_FORMS, " T", _TIME_FORMS)),
)


class SheetStyle:
    """Gives each of our values the cell that this sheet would have for it."""

    def __init__(self, schedule: Schedule, source: SourceSheet, network: Network) -> None:
        self.schedule = schedule
        self.source = source
        self.network = network
        self.table = SheetReader(sheet_of(schema.SCHEDULE.name, source), source, Remarks())
        self.declared = {column.name: column for column in self.table.sheet.columns}
        days = islice(schedule.as_read.values(), _SAMPLED_DAYS)
        rows = [row for day in days for row in day.activities if row.row > 0]
        self.first_row = rows[0].row if rows else 0
        # What the sheet has in a cell that does not apply to its row, such as 0.
        self.unused = next((self.cell(row.row, "earl") for row in rows if not row.has_trailer), None)
        self.place_field = self._place_field(rows)
        on_road = (self.cell(row.row, "origin") for row in rows if row.origin == ROAD)
        self.road = next(on_road, ROAD) if "land" in source.columns else ROAD
        self.codes = {ours: theirs for theirs, ours in reversed([*source.codes.items()])}  # the first word wins
        self.has_labels = "load" not in source.columns and any(row.label[0] for row in rows)

    def cell(self, row: int, column: str) -> object:
        return self.source.value(row, self.source.columns[column]) if column in self.source.columns else None

    def _place_field(self, rows: list[Activity]) -> str:
        """Whether the sheet calls places by their ID, their code or their name."""
        spellings = {row.destination: self.cell(row.row, "destIn") for row in rows if row.destination != ROAD}
        spellings |= {row.origin: self.cell(row.row, "origin") for row in rows if row.origin != ROAD}
        uses: Counter[str] = Counter()
        for place, cell in spellings.items():
            location = self.network.locations.get(place)
            written = cell_values.text(cell or "")
            fitting = (field for field in _PLACE_FIELDS if getattr(location, field, None) == written)
            uses[next(fitting, "id")] += 1
        return uses.most_common(1)[0][0] if uses else "id"

    def place(self, place: str | None) -> object:
        if place == ROAD:
            return self.road
        location = self.network.locations.get(place or "")
        return identifier(getattr(location, self.place_field, None) or place)

    def code(self, code: str) -> str:
        if word := self.codes.get(code):
            return word
        has_one_word_for_breaks = "B1" not in self.source.codes
        if code in ("M", "B2", "DB") and has_one_word_for_breaks:
            return self.codes.get("B1", code)
        return code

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
            _, shown = split_unit(sample, Quantity.TIME)
            unit = TIME_UNITS[shown] if shown else self.table.time_unit(self.declared[like], settings)
            return unit.to_number(seconds)
        if not isinstance(sample, str):
            return dt.timedelta(seconds=seconds)
        return self._clock_text(sample, seconds)

    def _clock_text(self, sample: str, seconds: int) -> str:
        """With a leading zero, and with seconds, if the sample has them."""
        odd_seconds = seconds % MINUTE
        hours, minutes = TimeStyle.CLOCK.short_length(seconds - odd_seconds).split(":")
        sample_hours, *_ = sample.strip().split(":")
        if len(sample_hours) == 2 and self.source.layout is not None:
            hours = hours.zfill(2)
        if odd_seconds or sample.count(":") == 2:
            return f"{hours}:{minutes}:{odd_seconds:02d}"
        return f"{hours}:{minutes}"

    def _dated(self, sample: object, when: dt.datetime) -> object:
        """As text in the form of the sample if that is one we know, or else as a date cell."""
        if not isinstance(sample, str):
            is_eight_digits = isinstance(sample, float) and sample > _EIGHT_DIGITS
            return int(f"{when:%Y%m%d}") if is_eight_digits else when
        day_first = bool(self.network.settings.day_first)
        meant = cell_values.numbered_date(sample) or cell_values.dates(sample).get(day_first)
        other_order = "%m/%d" if day_first else "%d/%m"
        for form in _DATED_FORMS:
            fits = meant is not None and meant.strftime(form) == sample.strip() and not form.startswith(other_order)
            if fits and (when.second == 0 or "%S" in form):
                return when.strftime(form)
        return str(when) if cell_values.is_clock(sample) else str(when.date())
