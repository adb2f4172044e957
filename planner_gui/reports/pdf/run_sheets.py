"""Lists on upright pages: a run sheet for each driver, and the timetable of each location."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from matplotlib.figure import Figure

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.model.clock import TimeStyle
from planner_gui.model.itinerary import Step, steps_of
from planner_gui.model.network import Network
from planner_gui.model.schedule import ACTIVITY_NAMES, ROAD
from planner_gui.model.wording import counted
from planner_gui.reports.bars import ALL_BREAK_CODES, MARK_COLOURS
from planner_gui.reports.pdf.drawing import HEADING_SHADE, UPRIGHT_PAGE, clipped
from planner_gui.reports.pdf.table import PrintedColumn, PrintedRow, ShadeBox, TableStyle, TextStyle, paint_table
from planner_gui.reports.tables import FACT_SEPARATOR, trailer_name
from planner_gui.reports.timetable import timetable_entries

# In shares of the page
_LEFT = 0.07
_TOP = 0.86
_BOTTOM = 0.06
_RUN_SHEET_PITCH = 0.025  # the lines of a long day close up, so that it keeps to one page
_TIMETABLE_PITCH = 0.0186
_SHADE_OUTSET = 0.008  # to the left of the text
_SHADE_WIDTH = 0.876
_SHADE_INSET = 0.001  # above and below, which keeps shaded rows apart

_LARGEST_TEXT = 9.0  # points
_POINTS_PER_PITCH = 430  # the text shrinks by this as the lines close up
_BASELINE = 0.33  # above the foot of a line, as a share of the pitch
_HEADING_LETTERS = 90
_COLUMN_TITLES = TextStyle(size=8, colour="#5B6875", rise=0.006)
_MOVE_SHADE = "#E3EFF8"
_BREAK_SHADE = "#FDF1D0"

_RUN_SHEET_COLUMNS = (
    PrintedColumn("Start", x=_LEFT, letters=12),
    PrintedColumn("End", x=0.17, letters=12),
    PrintedColumn("What", x=0.27, letters=32),
    PrintedColumn("Where", x=0.57, letters=42),
)
_TIMETABLE_COLUMNS = (
    PrintedColumn("Time", x=_LEFT, letters=12),
    PrintedColumn("", x=0.16, letters=14),
    PrintedColumn("Other end", x=0.28, letters=34),
    PrintedColumn("Driver", x=0.58, letters=14),
    PrintedColumn("As", x=0.7, letters=14),
    PrintedColumn("Loads", x=0.81, letters=16),
)
_TIMETABLE_LINES = 42
_LEAST_LINES_OF_A_PLACE = 3  # with less room than this, a location begins on the next page

_clock = TimeStyle.CLOCK.moment


@dataclass(frozen=True, slots=True)
class _Caption:
    """A line of text above or below the table."""

    y: float
    letters: int  # a longer text is cut short
    size: float
    weight: str = "normal"
    colour: str | None = None

    def paint(self, figure: Figure, text: str) -> None:
        figure.text(_LEFT, self.y, clipped(text, self.letters), size=self.size, weight=self.weight, color=self.colour)


_TITLE = _Caption(y=0.935, letters=55, size=16, weight="bold")
_SUBTITLE = _Caption(y=0.912, letters=105, size=9.5)
_WARNING = _Caption(y=0.892, letters=125, size=8, colour=MARK_COLOURS["error"])
_FOOTER = _Caption(y=0.018, letters=110, size=7)


def _upright_page(title: str, subtitle: str, footer: str = "") -> Figure:
    figure = Figure(UPRIGHT_PAGE)
    _TITLE.paint(figure, title)
    _SUBTITLE.paint(figure, subtitle)
    _FOOTER.paint(figure, footer)
    return figure


def _style_to_fit(rows: Sequence[PrintedRow], usual_pitch: float) -> TableStyle:
    """With the lines as close and the text as small as it takes to get all the rows on the page."""
    pitch = min(usual_pitch, (_TOP - _BOTTOM) / (len(rows) + 1))
    size = min(_LARGEST_TEXT, pitch * _POINTS_PER_PITCH)
    rise = pitch * _BASELINE
    box = ShadeBox(left=_LEFT - _SHADE_OUTSET, width=_SHADE_WIDTH, rise=_SHADE_INSET, height=pitch - 2 * _SHADE_INSET)
    return TableStyle(
        top=_TOP,
        pitch=pitch,
        cells=TextStyle(size=size, rise=rise),
        titles=_COLUMN_TITLES,
        headings=TextStyle(size=size, weight="bold", rise=rise),
        heading_letters=_HEADING_LETTERS,
        shade_box=box,
    )


def run_sheets(verdict: Verdict, title: str) -> Iterator[Figure]:
    """A page for each driver, domicile by domicile."""
    for days in verdict.by_home.values():
        for day in days:
            yield _run_sheet(day, verdict, title)


def _run_sheet(day: CheckedDay, verdict: Verdict, title: str) -> Figure:
    network = verdict.network
    settings = network.settings
    who = f"Driver {day.day.driver}"
    if day.day.name:
        who += f", {day.day.name}"
    facts = (
        network.place_name(day.home),
        f"{_clock(day.start)} to {_clock(day.end)}",
        TimeStyle.CLOCK.length(day.figures.day),
        f"{day.figures.miles:,.0f} {settings.distance_unit}",
    )
    footer = f"{title}.  Times are on {settings.day_name(0)}; +1 means {settings.day_name(1)}."
    figure = _upright_page(who, FACT_SEPARATOR.join(facts), footer)

    rows = [_step_row(step, network) for step in steps_of(day.day.activities)]
    paint_table(figure, _RUN_SHEET_COLUMNS, rows, _style_to_fit(rows, _RUN_SHEET_PITCH))

    errors = [finding for finding in verdict.by_driver.get(day.day.driver, ()) if finding.is_error]
    if errors:
        _WARNING.paint(figure, f"This day is not legal ({counted(len(errors), 'error')}). {errors[0].sentence.text()}")
    return figure


def _step_row(step: Step, network: Network) -> PrintedRow:
    cells = _clock(step.start), _clock(step.end), _what(step), _where(step, network)
    if step.is_move:
        return PrintedRow(cells, _MOVE_SHADE)
    if step.code in ALL_BREAK_CODES:
        return PrintedRow(cells, _BREAK_SHADE)
    return PrintedRow(cells)


def _what(step: Step) -> str:
    loads = " and ".join(trailer_name(row) or "a trailer" for row in step.rows if row.has_trailer)
    if not step.is_move:
        return f"Yard work: {loads}" if loads else ACTIVITY_NAMES[step.code].capitalize()
    if not loads:
        return "Tractor only"
    if len(step.rows) > 1:
        return f"Double: {loads}"
    if step.code == "MT":
        return f"Empty trailer: {loads}"
    return f"Single: {loads}"


def _where(step: Step, network: Network) -> str:
    if step.destination == ROAD:
        return "to a stop on the road" if step.is_move else "on the road"
    place = network.place_name(step.destination)
    return f"to {place}" if step.is_move else place


def timetable_pages(verdict: Verdict, title: str) -> Iterator[Figure]:
    for rows in _timetable_by_page(verdict):
        figure = _upright_page("Arrivals and departures", title)
        paint_table(figure, _TIMETABLE_COLUMNS, rows, _style_to_fit(rows, _TIMETABLE_PITCH))
        yield figure


def _timetable_by_page(verdict: Verdict) -> list[list[PrintedRow]]:
    """Each location has a heading, which is repeated on each page that it runs on to."""
    pages: list[list[PrintedRow]] = [[]]
    for location, entries in groupby(timetable_entries(verdict), key=lambda entry: entry.location):
        if len(pages[-1]) + _LEAST_LINES_OF_A_PLACE > _TIMETABLE_LINES:
            pages.append([])
        pages[-1].append(_heading(location))
        for entry in entries:
            if len(pages[-1]) >= _TIMETABLE_LINES:
                pages.append([_heading(f"{location} (continued)")])
            cells = _clock(entry.time), entry.what, entry.other_end, entry.driver, entry.configuration, entry.loads
            pages[-1].append(PrintedRow(cells))
    return pages


def _heading(text: str) -> PrintedRow:
    return PrintedRow([text], HEADING_SHADE, is_heading=True)
