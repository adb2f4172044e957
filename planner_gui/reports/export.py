"""Saves a report in the format that its name asks for."""

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from planner_gui.checker.verdict import Verdict
from planner_gui.files.drivers.scenario_sheets import scenario_pages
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
from planner_gui.reports.annotated import annotated_pages
from planner_gui.reports.assumed import condensed
from planner_gui.reports.docks import docks_table
from planner_gui.reports.tables import Shown, Table
from planner_gui.reports.timetable import timetable
from planner_gui.reports.what_if import slack_table

REPORT_SUFFIXES = (".xlsx", ".pdf", ".png", ".svg")
Watch = Callable[[int], None]  # is told each page's number, and may raise to stop


class Export(NamedTuple):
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
    return {".xlsx": "annotated", ".pdf": "report"}.get(path.suffix.lower(), "gantt")


def export(
    what: str, path: Path, verdict: Verdict, notices: Sequence[Problem], title: str, progress: Watch = lambda _: None
) -> None:
    check_target(path, EXPORTS[what].suffixes)
    kind = path.suffix.lower()[1:]
    if what == "legs":
        write_workbook(path, verdict.network, verdict.schedule or Schedule(()), as_legs=True)
    elif what == "annotated":
        makers: list[Callable[[Verdict], Table]] = [tables.drivers_table, tables.domiciles_table, tables.loads_table]
        makers += [docks_table] * bool(verdict.network.docked)
        diagnostic = page_of(tables.findings_table(verdict))
        ours = [_summary(verdict, notices, title), diagnostic, *(page_of(make(verdict)) for make in makers)]
        theirs = annotated_pages(verdict, diagnostic, [page.name for page in ours])
        save_sheets(path, [*ours[:2], *theirs[:1], *ours[2:], *theirs[1:]])
    elif kind == "xlsx":
        lists = [timetable(verdict)] if what == "timetable" else [slack_table(verdict), slack_table(verdict, True)]
        save_sheets(path, [page_of(table) for table in lists])
    else:
        from planner_gui.reports.pdf import document  # matplotlib is slow to import

        with replacing(path) as stream:
            document.save_figures(
                stream, kind, document.figures(what, verdict, notices, title, kind != "pdf"), title, progress
            )


def save_schedule(
    path: Path,
    verdict: Verdict,
    unplanned: Mapping[str, str],
    scenarios: Sequence[Scenario] = (),
    more: Sequence[Table] = (),
) -> None:
    """The schedule, a summary for each driver, the loads that were left out, the scenarios, and the data."""
    check_target(path, (".xlsx",))
    extras = [page_of(tables.drivers_table(verdict))] if verdict.days else []
    if unplanned:
        extras.append(
            OutputSheet("Unplanned", ("Load", "Reason"), [[identifier(load), why] for load, why in unplanned.items()])
        )
    extras += [*map(page_of, more), *(page for page in scenario_pages(scenarios, verdict.network) if page.rows)]
    write_workbook(path, verdict.network, verdict.schedule, extras)


def page_of(table: Table) -> OutputSheet:
    def cell(value: object, shown: Shown) -> object:
        if shown is Shown.TEXT:
            return identifier(put(value, TimeStyle.CLOCK) or None)
        if shown in (Shown.MOMENT, Shown.LENGTH) and isinstance(value, int):
            # Excel cannot show a negative time.
            return dt.timedelta(seconds=value) if value >= 0 else shown.text(value, TimeStyle.CLOCK)
        return value

    kinds = [shown for _, shown in table.columns]
    rows = [[cell(value, shown) for value, shown in zip(row, kinds, strict=True)] for row in table.rows]
    formats = {index: shown.value for index, shown in enumerate(kinds) if shown not in (Shown.TEXT, Shown.COUNT)}
    return OutputSheet(table.name, [title for title, _ in table.columns], rows, formats)


def _summary(verdict: Verdict, notices: Sequence[Problem], title: str) -> OutputSheet:
    total = verdict.total
    settings = verdict.network.settings
    rows: list[list[object]] = [
        ["Files", title],
        ["Verdict", tables.verdict_line(verdict)],
        ["Drivers", f"{total.drivers:,}"],
    ]
    rows += [["Distance", f"{total.miles:,.0f} {settings.distance_unit}"]]
    rows += [["Price", settings.money(total.cost)]] * verdict.priced
    rows += [["Notice", str(notice)] for notice in notices]
    rows += [["Assumed", str(each)] for each in condensed(verdict.assumed)]
    rows += [["Not checked", f"{code}: {reason}"] for code, reason in verdict.skipped.items()]
    return OutputSheet("Summary", ("Item", "Result"), [*rows, ["formatVersion", str(FORMAT_VERSION)]])
