"""`linehaul export`"""

from pathlib import Path
from typing import Annotated

import typer

from planner_gui.cli import output
from planner_gui.cli.run_options import AnswerList, MappingPath, ScenarioName, open_answered, with_mapping
from planner_gui.cli.wildcards import input_files
from planner_gui.files.safe_write import check_target
from planner_gui.model.problems import InputError, Problem
from planner_gui.project import exporting
from planner_gui.reports.export import EXPORTS


def command(
    what: Annotated[str, typer.Argument(metavar="|".join((*EXPORTS, "requirements")))],
    files: Annotated[list[Path], input_files("Data and schedule, in one file or two, in any order.")],
    out: Annotated[Path | None, typer.Option("--output", "-o", help="The file; its ending picks the format.")] = None,
    printing: Annotated[bool, typer.Option("--print", help="Send it to the default printer.")] = False,
    day: Annotated[int | None, typer.Option(help="For requirements: the day of a consolidation plan.")] = None,
    scenario: ScenarioName = None,
    mapping: MappingPath = None,
    answer: AnswerList = None,
) -> None:
    """Write or print run sheets, the Gantt chart, a timetable, the slack, a report or the annotated workbook."""
    with output.refusing():
        files = with_mapping(files, mapping)
        if what == "requirements":
            if out is None or day is None:
                raise InputError([Problem("Give --day, and -o with an .xlsx file.")])
            missing = exporting.save_requirements(out, open_answered(files, answer, scenario), day)
            print(*missing, f"Saved {out}", sep="\n")
            raise output.exit_with(has_errors=bool(missing))
        if what not in EXPORTS:
            raise InputError([Problem(f'"{what}" is none of {", ".join(EXPORTS)}, requirements.')])
        can_be_printed = ".pdf" in EXPORTS[what].suffixes
        if not (out or printing) or (printing and not can_be_printed):
            raise InputError([Problem("Give -o with a file, or --print for anything but the annotated workbook.")])
        if out:
            check_target(out, EXPORTS[what].suffixes, files)
        project = open_answered(files, answer, scenario)
        output.print_remarks(project.notices, project.verdict.assumed)
        if out:
            exporting.export(what, out, project)
            output.tell(f"Saved {out}")
        if printing:
            from planner_gui.ui.printing import print_by_default

            output.tell(f"Sent to {print_by_default(what, project)}")
    raise output.exit_with(has_errors=project.verdict.errors > 0)
