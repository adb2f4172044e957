"""The tables that only the window has: the Diagnostic, the sheets as they are written, and one driver's rows."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from planner_gui.checker.catalogue import RULES
from planner_gui.checker.days import CheckedDay
from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.files.plain_titles import column_in_words
from planner_gui.files.schema import SCHEDULE
from planner_gui.files.tables.layouts import RUNS, STOPS
from planner_gui.model.clock import TimeStyle
from planner_gui.model.network import DataSheet
from planner_gui.model.problems import Problem
from planner_gui.model.schedule import ROAD, Activity, Schedule
from planner_gui.model.source import SourceSheet
from planner_gui.model.wording import say
from planner_gui.project.cell_edits import EDITABLE
from planner_gui.reports.annotated import sheet_as_shown
from planner_gui.reports.bars import marks_of
from planner_gui.reports.tables import NEW_ROW, Shown, Table

FIRST_SHEET_COLUMN = 1  # of a table that shows a sheet; before it stands the number of the row

_DAY_COLUMNS = [
    ("Code", Shown.TEXT),
    ("Start", Shown.MOMENT),
    ("End", Shown.MOMENT),
    ("Load", Shown.TEXT),
    ("Place", Shown.TEXT),
]
DAY_FIELDS = ("code", "start", "end", "loadID", "destIn")  # the column of the schedule behind each of those

_DECIMALS = 10  # to which a number is shown, so that the noise of floating point is not


class _DiagnosticRow(NamedTuple):
    """The cells of one row of the Diagnostic, in the order of its columns."""

    finding: str
    driver: str | None = None
    expected: object = None
    actual: object = None
    what_happened: object = None
    load: str | None = None
    where: str | None = None
    rule: str | None = None


def diagnostic_table(verdict: Verdict, notices: Sequence[Problem], unplanned: Mapping[str, str]) -> Table:
    """The findings, the notices about the data, and the rules that could not be checked.

    `unplanned` says why the planner left a load out.
    """
    rows: list[_DiagnosticRow] = []
    keys: list[object] = []
    severities: list[str] = []
    groups: list[str] = []

    def add(group: str, severity: str, key: object, row: _DiagnosticRow) -> None:
        groups.append(group)
        severities.append(severity)
        keys.append(key)
        rows.append(row)

    for finding in verdict.findings:
        add(RULES[finding.rule].group, finding.standing, finding, _finding_row(finding, verdict, unplanned))
    for notice in notices:
        where = " ".join(filter(None, (notice.sheet, notice.cell)))
        add("Data", "notice", notice, _DiagnosticRow("Notice", what_happened=notice.cause, where=where))
    if verdict.schedule:
        for code, reason in verdict.skipped.items():
            add("Not checked", "notice", None, _DiagnosticRow(RULES[code].title, what_happened=reason, rule=code))

    actor = verdict.network.settings.actor.title()
    titles = ("Finding", actor, "Expected", "Actual", "What happened", "Load", "Where", "Rule")
    columns = [(title, Shown.TEXT) for title in titles]
    return Table("Diagnostic", columns, rows, keys=keys, severities=severities, groups=groups)


def _finding_row(finding: Finding, verdict: Verdict, unplanned: Mapping[str, str]) -> _DiagnosticRow:
    sentence = finding.sentence
    if finding.load and finding.load in unplanned:
        sentence = say("{} {}", sentence, unplanned[finding.load])
    if finding.note:
        sentence = say("{} Accepted: {}", sentence, finding.note)
    return _DiagnosticRow(
        finding=RULES[finding.rule].title,
        driver=finding.driver,
        expected=finding.expected,
        actual=finding.actual,
        what_happened=sentence,
        load=finding.load,
        where=verdict.place_of(finding),
        rule=finding.rule,
    )


def sheets_of(verdict: Verdict) -> dict[str, SourceSheet | None]:
    """The sheets, by the name to show. A schedule that was planned has no source."""
    sheets: dict[str, SourceSheet | None] = {}
    if verdict.schedule:
        sheets[verdict.schedule.sheet] = verdict.schedule.source
    for part in DataSheet:
        if source := verdict.network.sources.get(part):
            is_name_taken = source.sheet in sheets
            name = f"{source.sheet} ({source.file})" if is_name_taken else source.sheet
            sheets[name] = source
    return sheets


def part_shown_as(verdict: Verdict, name: str) -> DataSheet | None:
    """The part of the data that is in the sheet of this name, or None for the schedule."""
    shown = sheets_of(verdict).get(name)
    return next((part for part, source in verdict.network.sources.items() if source is shown), None)


def new_row_of(source: SourceSheet) -> int:
    """The number of the blank row that is shown below a sheet of data."""
    return max(source.rows, default=source.header_row) + 1


def sheet_table(verdict: Verdict, name: str) -> Table:
    """A sheet for the Data tab.

    A row of the schedule is known by its driver and its number, and a row of the data by its number alone.
    """
    source = sheets_of(verdict).get(name)
    schedule = verdict.schedule
    if schedule and name == schedule.sheet:
        return _schedule_table(verdict, schedule)
    if source is None:
        return Table(name, (), ())
    table = source_table(name, source, verdict)
    blank = [NEW_ROW, *[None] * (len(table.columns) - 1)]
    table = replace(
        table, rows=[*table.rows, blank], keys=[*table.keys, new_row_of(source)], severities=[*table.severities, None]
    )
    return _in_plain_words(table, str(part_shown_as(verdict, name)), source.columns)


def _schedule_table(verdict: Verdict, schedule: Schedule) -> Table:
    sheet, keys = sheet_as_shown(verdict, schedule)
    source = schedule.source
    if source and sheet.header == source.header:
        positions = source.columns
    else:
        positions = {title: position for position, title in enumerate(sheet.header) if title in SCHEDULE.names}

    if source and source.layout in (STOPS.name, RUNS.name):
        editable = []  # a row of these is not one leg; the driver's rows beside the board can be typed in
    else:
        editable = _editable_in_schedule(sheet.header, positions)

    standings: dict[object, str] = {}
    for finding in sorted(verdict.findings, key=lambda finding: finding.is_error):  # an error comes last, and stays
        standings[finding.driver, finding.row] = finding.standing
        standings[finding.driver, finding.sheet_row] = finding.standing

    row_numbers = sheet.numbers[1:]  # the first is the header's
    table = Table(
        name=schedule.sheet,
        columns=_sheet_columns(sheet.header),
        rows=_sheet_rows(row_numbers, sheet.rows, width=len(sheet.header)),
        keys=keys,
        severities=[standings.get(key) for key in keys],
        editable=editable,
    )
    return _in_plain_words(table, SCHEDULE.name, positions)


def _editable_in_schedule(header: Sequence[str], positions: Mapping[str, int]) -> list[int]:
    """The columns of the table that can be typed in: some of ours, and any of the user's own that has a title."""
    field_at = {position: field for field, position in positions.items()}
    columns = []
    for position, title in enumerate(header):
        is_editable = field_at[position] in EDITABLE if position in field_at else bool(title)
        if is_editable:
            columns.append(FIRST_SHEET_COLUMN + position)
    return columns


def _in_plain_words(table: Table, sheet: str, positions: Mapping[str, int]) -> Table:
    """The table with plain words over the columns that we read. The sheet's own title goes into the tooltip."""
    words = {
        FIRST_SHEET_COLUMN + position: column_in_words(sheet, field)
        for field, position in positions.items()
        if " " not in field
    }
    columns = [(words.get(index, title), shown) for index, (title, shown) in enumerate(table.columns)]
    hints = [f"In the sheet: {title}" if index in words else "" for index, (title, _) in enumerate(table.columns)]
    return replace(table, columns=columns, hints=hints)


def source_table(name: str, source: SourceSheet, verdict: Verdict) -> Table:
    """A sheet of data as it is written. Its rows are known by their numbers, and more can be added."""
    standings = {finding.row: finding.standing for finding in verdict.findings if finding.sheet == source.sheet}
    for problem in verdict.network.unfinished:
        if problem.sheet == source.sheet:
            standings[problem.row] = "warning"
    numbers = list(source.rows)
    return Table(
        name=name,
        columns=_sheet_columns(source.header),
        rows=_sheet_rows(numbers, source.rows.values(), width=len(source.header)),
        keys=numbers,
        severities=[standings.get(number) for number in numbers],
        editable=[column for column, title in enumerate(source.header, FIRST_SHEET_COLUMN) if title],
        grows=True,
    )


def _sheet_columns(header: Sequence[str]) -> list[tuple[str, Shown]]:
    return [("Row", Shown.COUNT), *((title, Shown.TEXT) for title in header)]


def _sheet_rows(numbers: Sequence[int], rows: Iterable[Sequence[object]], width: int) -> list[list[object]]:
    """Each row after its number, and filled up with blanks to the width of the header."""
    blanks = [None] * width
    return [[number, *map(_as_written, row), *blanks[len(row) :]] for number, row in zip(numbers, rows, strict=True)]


def _as_written(cell: object) -> object:
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() else round(cell, _DECIMALS)
    if isinstance(cell, dt.timedelta):
        return TimeStyle.CLOCK.short_length(round(cell.total_seconds()))
    return cell


def day_table(day: CheckedDay | None, verdict: Verdict) -> Table:
    """The rows of one driver, known by their numbers."""
    if day is None:
        return Table("Day", _DAY_COLUMNS, [])
    activities = day.day.activities
    marks = marks_of(verdict, day.day.driver)
    return Table(
        name="Day",
        columns=_DAY_COLUMNS,
        rows=[_day_row(row, verdict) for row in activities],
        keys=[row.row for row in activities],
        severities=[marks.get(row.row) for row in activities],
        editable=range(len(_DAY_COLUMNS)),
        muted={position for position, row in enumerate(activities) if row.inferred},
    )


def _day_row(row: Activity, verdict: Verdict) -> list[object]:
    load = (row.load or row.label[0]) if row.has_trailer else None
    place = "road" if row.destination == ROAD else verdict.network.place_name(row.destination)
    return [row.code, row.start, row.end, load, f"→ {place}" if row.is_move else place]
