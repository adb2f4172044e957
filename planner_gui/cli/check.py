"""`linehaul check`"""

from pathlib import Path
from typing import Annotated

import typer

from planner_gui.cli import output
from planner_gui.cli.run_options import AnswerList, MappingPath, ScenarioName, open_answered, with_mapping
from planner_gui.cli.wildcards import input_files
from planner_gui.files.safe_write import check_target
from planner_gui.project import exporting
from planner_gui.reports.export import REPORT_SUFFIXES


def command(
    files: Annotated[list[Path], input_files("Data and schedule, in one file or two, in any order.")],
    as_json: output.AsJson = False,
    report: Annotated[Path | None, typer.Option(help="Also write a report: .xlsx, .pdf, .png or .svg.")] = None,
    scenario: ScenarioName = None,
    mapping: MappingPath = None,
    answer: AnswerList = None,
) -> None:
    """Check a schedule against every rule, and price it."""
    with output.refusing(as_json):
        files = with_mapping(files, mapping)
        if report:
            check_target(report, REPORT_SUFFIXES, files)
        project = open_answered(files, answer, scenario)
        if report:
            exporting.save_report(report, project)
    output.print_remarks(project.notices, project.verdict.assumed)
    output.print_verdict(project, as_json)
    raise output.exit_with(has_errors=project.verdict.errors > 0)
