"""`linehaul check`"""

from pathlib import Path
from typing import Annotated

import typer

from planner_gui.cli import output
from planner_gui.cli.freight import finish
from planner_gui.cli.run_options import AnswerList, MappingFile, ScenarioName, open_answered, with_mapping
from planner_gui.cli.wildcards import input_files
from planner_gui.files.safe_write import check_target
from planner_gui.project import exporting, what_if
from planner_gui.reports.export import REPORT_SUFFIXES
from planner_gui.reports.json_form import verdict_json


def command(
    files: Annotated[list[Path], input_files("Data and schedule, in one file or two, in any order.")],
    as_json: output.AsJson = False,
    report: Annotated[Path | None, typer.Option(help="Also write a report: .xlsx, .pdf, .png or .svg.")] = None,
    scenario: ScenarioName = None,
    mapping: MappingFile = None,
    answer: AnswerList = None,
) -> None:
    """Check a schedule against every rule, and price it."""
    with output.refusing(as_json):
        files = with_mapping(files, mapping)
        if report:
            check_target(report, REPORT_SUFFIXES, files)
        opened = what_if.chosen(open_answered(files, answer), scenario)
        if report:
            exporting.save_report(report, opened)
    output.print_remarks(opened.notices, opened.verdict.assumed)
    if opened.book:
        raise finish(opened.book, as_json)
    if as_json:
        output.print_json(verdict_json(opened.verdict, opened.notices))
    else:
        output.print_findings(opened.verdict)
        output.print_totals(opened.verdict)
    raise typer.Exit(1 if opened.verdict.errors else 0)
