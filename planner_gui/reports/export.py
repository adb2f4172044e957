"""Saves a report in the format that its name asks for."""

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from planner_gui.checker.verdict import Verdict
from planner_gui.files.drivers.scenario_sheets import sheets_of_scenarios
from planner_gui.files.drivers.write import write_workbook
from planner_gui.files.new_workbook import OutputSheet, identifier, save_sheets
from planner_gui.files.safe_write import check_target, replacing
from planner_gui.files.schema import FORMAT_VERSION
from planner_gui.model.clock import TimeStyle
from planner_gui.model.problems import Problem
from planner_gui.model.scenario import Scenario
from planner_gui.model.schedule import Schedule
from planner_gui.model.wording import put
from planner_gui.reports import tables
from planner_gui.reports.annotated import annotated_sheets
from planner_gui.reports.assumed import condensed
from planner_gui.reports.docks import docks_table
from planner_gui.reports.tables import Shown, Table
from planner_gui.reports.timetable import timetable
from planner_gui.reports.what_if import slack_table

REPORT_SUFFIXES = (".xlsx", ".pdf", ".png", ".svg")
PageProgress = Callable[[int], None]  # is told each page's number, and may raise to stop


class Export(NamedTuple):
    """One kind of file that can be exported: its name in the menu, and its formats."""

    title: str
    suffixes: tuple[str, ...]


EXPORTS = {
    "run-sheets": Export("Run sheets", (".pdf",)),
    "gantt": Export("Gantt chart", (".pdf", ".png", ".svg")),
    "timetable": Export("Timetable", (".xlsx", ".pdf")),
    "legs": Export("List of legs", (".xlsx",)),
    "slack": Export("Slack", (".xlsx", ".pdf")),
    "report": Export("Report", (".pdf",)),
    "annotated": Export("Annotated workbook", (".xlsx",)),
}


def report_kind(path: Path) -> str:
    """The export that a report of this name is: for a picture, the Gantt chart."""
    return {".xlsx": "annotated", ".pdf": "report"}.get(path.suffix.lower(), "gantt")


def export(
    what: str,
    path: Path,
    verdict: Verdict,
    notices: Sequence[Problem],
    title: str,
    progress: PageProgress = lambda _: None,
) -> None:
    """Saves one of the EXPORTS."""
    check_target(path, EXPORTS[what].suffixes)
    file_format = path.suffix.lower().removeprefix(".")
    if file_format != "xlsx":
        from planner_gui.reports.pdf import document  # matplotlib is slow to import

        pages = document.figures(what, verdict, notices, title, as_one=file_format != "pdf")
        with replacing(path) as stream:
            document.save_figures(stream, file_format, pages, title, progress)
    elif what == "legs":
        write_workbook(path, verdict.network, verdict.schedule or Schedule(()), as_legs=True)
    elif what == "annotated":
        save_sheets(path, _annotated_workbook(verdict, notices, title))
    elif what == "timetable":
        save_sheets(path, [sheet_of_table(timetable(verdict))])
    else:
        save_sheets(path, [sheet_of_table(slack_table(verdict)), sheet_of_table(slack_table(verdict, every_stop=True))])


def _annotated_workbook(verdict: Verdict, notices: Sequence[Problem], title: str) -> list[OutputSheet]:
    """The summary, the findings, the user's first sheet, our tables, and the user's other sheets."""
    summary = _summary(verdict, notices, title)
    diagnostic = sheet_of_table(tables.findings_table(verdict))
    our_tables = [tables.drivers_table(verdict), tables.domiciles_table(verdict), tables.loads_table(verdict)]
    if verdict.network.docked:
        our_tables.append(docks_table(verdict))
    our_sheets = [sheet_of_table(table) for table in our_tables]
    taken_names = [sheet.name for sheet in (summary, diagnostic, *our_sheets)]
    users_sheets = annotated_sheets(verdict, diagnostic, taken_names)
    return [summary, diagnostic, *users_sheets[:1], *our_sheets, *users_sheets[1:]]


def _summary(verdict: Verdict, notices: Sequence[Problem], title: str) -> OutputSheet:
    total = verdict.total
    settings = verdict.network.settings
    rows = [
        ["Files", title],
        ["Verdict", tables.verdict_line(verdict)],
        ["Drivers", f"{total.drivers:,}"],
        ["Distance", f"{total.miles:,.0f} {settings.distance_unit}"],
    ]
    if verdict.priced:
        rows.append(["Price", settings.money(total.cost)])
    rows += [["Notice", str(notice)] for notice in notices]
    rows += [["Assumed", str(assumption)] for assumption in condensed(verdict.assumed)]
    rows += [["Not checked", f"{rule}: {reason}"] for rule, reason in verdict.skipped.items()]
    rows.append(["formatVersion", str(FORMAT_VERSION)])
    return OutputSheet("Summary", ("Item", "Result"), rows)


def save_schedule(
    path: Path,
    verdict: Verdict,
    unplanned: Mapping[str, str],
    scenarios: Sequence[Scenario] = (),
    more: Sequence[Table] = (),
) -> None:
    """The schedule, a summary for each driver, the loads that were left out, `more`, the scenarios, and the data."""
    check_target(path, (".xlsx",))
    extras = []
    if verdict.days:
        extras.append(sheet_of_table(tables.drivers_table(verdict)))
    if unplanned:
        rows = [[identifier(load), reason] for load, reason in unplanned.items()]
        extras.append(OutputSheet("Unplanned", ("Load", "Reason"), rows))
    extras += [sheet_of_table(table) for table in more]
    extras += [sheet for sheet in sheets_of_scenarios(scenarios, verdict.network) if sheet.rows]
    write_workbook(path, verdict.network, verdict.schedule, extras)


def sheet_of_table(table: Table) -> OutputSheet:
    """The table as a sheet, in which numbers and times stay such, with Excel's formats."""
    titles = [title for title, _ in table.columns]
    kinds = [shown for _, shown in table.columns]
    rows = [[_cell(value, shown) for value, shown in zip(row, kinds, strict=True)] for row in table.rows]
    formats = {index: shown.value for index, shown in enumerate(kinds) if shown not in (Shown.TEXT, Shown.COUNT)}
    return OutputSheet(table.name, titles, rows, formats=formats)


def _cell(value: object, shown: Shown) -> object:
    if shown is Shown.TEXT:
        return identifier(put(value, TimeStyle.CLOCK) or None)
    if shown in (Shown.MOMENT, Shown.LENGTH) and isinstance(value, int):
        # Excel cannot show a negative time.
        return dt.timedelta(seconds=value) if value >= 0 else shown.text(value, TimeStyle.CLOCK)
    return value
