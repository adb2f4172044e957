"""`linehaul compare`"""

from pathlib import Path
from typing import Annotated

import typer

from planner_gui.cli import output
from planner_gui.cli.run_options import AnswerList, MappingPath, ScenarioName, answers_in, with_mapping
from planner_gui.cli.wildcards import input_files
from planner_gui.files.safe_write import check_target
from planner_gui.project import comparing
from planner_gui.project.opening import as_file, open_pair
from planner_gui.reports import comparison_tables


def command(
    old: Annotated[Path, input_files("A schedule. One without data is read with the other's.")],
    new: Annotated[Path, input_files("Another schedule.")],
    data: Annotated[list[Path] | None, typer.Option(help="The data for both.")] = None,
    scenario: ScenarioName = None,
    report: Annotated[Path | None, typer.Option(help="Also write the comparison: .xlsx or .pdf.")] = None,
    as_json: output.AsJson = False,
    mapping: MappingPath = None,
    answer: AnswerList = None,
) -> None:
    """Put the totals of two schedules side by side, and list what moved."""
    with output.refusing(as_json):
        if report:
            check_target(report, comparison_tables.SUFFIXES, [old, new, *(data or ())])
        known = as_file(answers_in(answer))
        before, after = open_pair(old, new, data or (), spare=with_mapping(list(known), mapping), known=known)
        notices = dict.fromkeys((*before.notices, *after.notices))
        assumed = dict.fromkeys((*before.verdict.assumed, *after.verdict.assumed))
        output.print_remarks(notices, assumed)
        if scenario:
            after = after.under_saved(scenario)
        comparison = before.compare(after, old.name, scenario or new.name)
        if report:
            comparing.save(report, comparison)
    if as_json:
        output.print_json(comparison.to_json())
    else:
        output.print_table(comparison.moves)
        output.print_table(comparison.totals)
        print(comparison.headline)
    raise output.exit_with(has_errors=after.verdict.errors > 0)
