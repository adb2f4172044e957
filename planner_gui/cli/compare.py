"""`linehaul compare`"""

from pathlib import Path
from typing import Annotated

import typer

from planner_gui.checker.analysis.comparison import ScheduleComparison
from planner_gui.cli import output
from planner_gui.cli.run_options import AnswerList, MappingFile, ScenarioName, answers_in, with_mapping
from planner_gui.cli.wildcards import input_files
from planner_gui.files.safe_write import check_target
from planner_gui.project import comparing, what_if
from planner_gui.project.opening import as_file, open_pair
from planner_gui.reports import comparison_tables


def command(
    old: Annotated[Path, input_files("A schedule. One without data is read with the other's.")],
    new: Annotated[Path, input_files("Another schedule.")],
    data: Annotated[list[Path] | None, typer.Option(help="The data for both.")] = None,
    scenario: ScenarioName = None,
    report: Annotated[Path | None, typer.Option(help="Also write the comparison: .xlsx or .pdf.")] = None,
    as_json: output.AsJson = False,
    mapping: MappingFile = None,
    answer: AnswerList = None,
) -> None:
    """Put the totals of two schedules side by side, and list what moved."""
    with output.refusing(as_json):
        if report:
            check_target(report, comparison_tables.SUFFIXES, [old, new, *(data or ())])
        known = as_file(answers_in(answer))
        before, after = open_pair(old, new, data or (), with_mapping([*known], mapping), known)
        assumed = dict.fromkeys((*before.verdict.assumed, *after.verdict.assumed))
        output.print_remarks(dict.fromkeys((*before.notices, *after.notices)), assumed)
        comparison = comparing.compare(before, after := what_if.chosen(after, scenario), old.name, scenario or new.name)
        if report:
            comparing.save(report, comparison)
    if as_json:
        output.print_json(comparing.to_json(comparison))
    else:
        if isinstance(comparison, ScheduleComparison):
            tables = comparison_tables.moves_table(comparison), comparison_tables.totals_table(comparison)
        else:
            tables = comparison.moves, comparison.totals
        for table in tables:
            output.print_table(table)
        print(comparison.headline)
    raise typer.Exit(1 if after.verdict.errors else 0)
