"""The tables that only the window has: the Diagnostic, the sheets as they are written, and one driver's rows."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import replace

from planner_gui.checker.catalogue import RULES
from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.files.plain_titles import column_in_words
from planner_gui.files.schema import SCHEDULE
from planner_gui.files.tables.layouts import RUNS, STOPS
from planner_gui.model.clock import TimeStyle
from planner_gui.model.network import Part
from planner_gui.model.problems import Problem
from planner_gui.model.schedule import ROAD, Schedule
from planner_gui.model.source import SourceSheet
from planner_gui.model.wording import say
from planner_gui.project.cell_edits import EDITABLE
from planner_gui.reports.annotated import sheet_as_shown
from planner_gui.reports.bars import marks_of
from planner_gui.reports.tables import NEW_ROW, Shown, Table


def diagnostic_table(verdict: Verdict, notices: Sequence[Problem], unplanned: Mapping[str, str]) -> Table:
    entries: list[tuple[str, str, object, list[object]]] = []
    for f in verdict.findings:
        sentence = say("{} {}", f.sentence, unplanned[f.load]) if f.load and f.load in unplanned else f.sentence
        sentence = say("{} Accepted: {}", sentence, f.note) if f.note else sentence
        cells = [RULES[f.rule].title, f.driver, f.expected, f.actual, sentence, f.load, verdict.place_of(f), f.rule]
        entries.append((RULES[f.rule].group, f.standing, f, cells))
    for notice in notices:
        place = " ".join(filter(None, (notice.sheet, notice.cell)))
        entries.append(("Data", "notice", notice, ["Notice", None, None, None, notice.cause, None, place, None]))
    for code, reason in verdict.skipped.items() if verdict.schedule else ():
        entries.append(("Not checked", "notice", None, [RULES[code].title, None, None, None, reason, None, None, code]))
    titles = (
        "Finding",
        verdict.network.settings.actor.title(),
        "Expected",
        "Actual",
        "What happened",
        "Load",
        "Where",
        "Rule",
    )
    groups, severities, keys, rows = (
        (list(column) for column in zip(*entries, strict=True)) if entries else ([], [], [], [])
    )
    return Table("Diagnostic", [(title, Shown.TEXT) for title in titles], rows, keys, severities, groups)


def sheets_of(verdict: Verdict) -> dict[str, SourceSheet | None]:
    """By the name to show. A schedule that was planned has no source."""
    sheets: dict[str, SourceSheet | None] = (
        {verdict.schedule.sheet: verdict.schedule.source} if verdict.schedule else {}
    )
    for part in Part:
        if source := verdict.network.sources.get(part):
            sheets[source.sheet if source.sheet not in sheets else f"{source.sheet} ({source.file})"] = source
    return sheets


def part_shown_as(verdict: Verdict, name: str) -> Part | None:
    """None for the schedule."""
    shown = sheets_of(verdict).get(name)
    return next((part for part, source in verdict.network.sources.items() if source is shown), None)


def new_row_of(source: SourceSheet) -> int:
    """The number of the blank row that is shown below a sheet of data."""
    return max(source.rows, default=source.header_row) + 1


def sheet_table(verdict: Verdict, name: str) -> Table:
    """A row of the schedule is known by its driver and row, and one of the data by its number."""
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
    page, keys = sheet_as_shown(verdict, schedule)
    source = schedule.source if schedule.source and page.header == schedule.source.header else None
    ours = {title: position for position, title in enumerate(page.header) if title in SCHEDULE.names}
    columns = source.columns if source else ours
    names = {position: name for name, position in columns.items()}
    editable = [i + 1 for i, title in enumerate(page.header) if (names[i] in EDITABLE if i in names else title)]
    if schedule.source and schedule.source.layout in (STOPS.name, RUNS.name):
        editable = []  # a row of these is not one leg; the driver's rows beside the board can be typed in
    faults: dict[object, str] = {}
    for finding in sorted(verdict.findings, key=lambda finding: finding.is_error):
        faults[finding.driver, finding.row] = faults[finding.driver, finding.sheet_row] = finding.standing
    table = _as_table(schedule.sheet, page.header, page.numbers[1:], page.rows, keys, faults, editable)
    return _in_plain_words(table, SCHEDULE.name, columns)


def _in_plain_words(table: Table, sheet: str, positions: Mapping[str, int]) -> Table:
    """The sheet's own title goes into the tooltip."""
    words = {at + 1: column_in_words(sheet, name) for name, at in positions.items() if " " not in name}
    columns = [(words.get(index, title), shown) for index, (title, shown) in enumerate(table.columns)]
    hints = [f"In the sheet: {title}" if index in words else "" for index, (title, _) in enumerate(table.columns)]
    return replace(table, columns=columns, hints=hints)


def source_table(name: str, source: SourceSheet, verdict: Verdict) -> Table:
    numbers = list(source.rows)
    editable = [i + 1 for i, title in enumerate(source.header) if title]
    faults: dict[object, str] = {f.row: f.standing for f in verdict.findings if f.sheet == source.sheet}
    for problem in (problem for problem in verdict.network.unfinished if problem.sheet == source.sheet):
        faults[problem.row] = "warning"
    return _as_table(name, source.header, numbers, list(source.rows.values()), numbers, faults, editable)


def _as_table(
    name: str,
    header: Sequence[str],
    numbers: Sequence[int],
    cells: Sequence[Sequence[object]],
    keys: Sequence[object],
    faults: Mapping[object, str],
    editable: Sequence[int],
) -> Table:
    padding = [None] * len(header)
    rows = [[number, *map(_as_written, row), *padding[len(row) :]] for number, row in zip(numbers, cells, strict=True)]
    columns = [("Row", Shown.COUNT), *((title, Shown.TEXT) for title in header)]
    return Table(name, columns, rows, keys, [faults.get(key) for key in keys], editable=editable, grows=keys is numbers)


def _as_written(cell: object) -> object:
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() else round(cell, 10)
    if isinstance(cell, dt.timedelta):
        return TimeStyle.CLOCK.short_length(round(cell.total_seconds()))
    return cell


def day_table(day: CheckedDay | None, verdict: Verdict) -> Table:
    columns = [
        ("Code", Shown.TEXT),
        ("Start", Shown.MOMENT),
        ("End", Shown.MOMENT),
        ("Load", Shown.TEXT),
        ("Place", Shown.TEXT),
    ]
    if day is None:
        return Table("Day", columns, [])
    rows = []
    marks = marks_of(verdict, day.day.driver)
    for row in day.day.activities:
        place = "road" if row.destination == ROAD else verdict.network.place_name(row.destination)
        rows.append(
            [
                row.code,
                row.start,
                row.end,
                row.load or row.label[0] if row.has_trailer else None,
                f"→ {place}" if row.is_move else place,
            ]
        )
    severities = [marks.get(row.row) for row in day.day.activities]
    keys = [row.row for row in day.day.activities]
    inferred = {position for position, row in enumerate(day.day.activities) if row.inferred}
    return Table("Day", columns, rows, keys, severities, editable=range(5), muted=inferred)
