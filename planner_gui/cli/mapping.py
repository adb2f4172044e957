"""`linehaul mapping`"""

from pathlib import Path
from typing import Annotated

import typer

from planner_gui.cli import output
from planner_gui.cli.run_options import AnswerList, answers_in
from planner_gui.cli.wildcards import input_files
from planner_gui.files.safe_write import check_target
from planner_gui.files.tables.mapping import MappingFile, SheetMapping, write_mapping
from planner_gui.model.problems import InputError, Problem
from planner_gui.project.importing import Import, ImportPreview


def command(
    files: Annotated[list[Path], input_files("Files with your own column names and activity codes.")],
    out: Annotated[Path, typer.Option("--output", "-o", help="The .json file, for --mapping.")],
    answer: AnswerList = None,
) -> None:
    """Guess which of your columns and codes are which, and save that for you to look over."""
    with output.refusing():
        check_target(out, (".json",), files)
        if out.exists():
            raise InputError([Problem("This file exists, and a guess would wipe it. Choose another name.", out.name)])
        files_to_import = Import.of(files)
        for name, value in answers_in(answer).items():
            files_to_import = files_to_import.answered(name, value)
        trial = files_to_import.trial()
        guesses = _guesses(trial)
        # A column or a kind that is in doubt stands in its sheet's entry, where it can be changed.
        questions = [question for question in trial.questions if not question.name.endswith(("Column", ".sheet"))]
        write_mapping(out, MappingFile([mapping for _, mapping in guesses], files_to_import.answers), questions)
    for name, mapping in guesses:
        _print_guess(name, mapping)
    faults = [fault for _, mapping in guesses if (fault := mapping.fault())]
    output.print_problems(trial.questions)
    output.tell(" ".join([f"Saved {out}.", *faults]))
    raise output.exit_with(has_errors=bool(faults or trial.questions))


def _print_guess(sheet: str, mapping: SheetMapping) -> None:
    order = ", in the order of time" if mapping.by_time else ""
    print(f"{sheet} is read as {mapping.sheet.name}{order}")
    for name, title in mapping.columns.items():
        print(f"  {title}: {name}")
    for word, code in mapping.codes.items():
        print(f"  {word}: {code or '?'}")


def _guesses(trial: ImportPreview) -> list[tuple[str, SheetMapping]]:
    """For the sheets that need a mapping: those read with one, and those in doubt or in a file that gives nothing."""
    in_doubt = {(problem.file, problem.sheet) for problem in trial.problems}
    guesses = []
    for sheet in trial.sheets:
        grid = sheet.grid
        if sheet.table:
            is_needed = bool(sheet.table.mapping or (sheet.mapping and sheet.mapping.codes))
        else:
            has_problem = (grid.file, grid.name) in in_doubt or (grid.file, None) in in_doubt
            is_needed = has_problem and not grid.hidden
        if is_needed and sheet.mapping:
            guesses.append((grid.name, sheet.mapping))
    return guesses
