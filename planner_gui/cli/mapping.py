"""`linehaul mapping`"""

from pathlib import Path
from typing import Annotated

import typer

from planner_gui.cli import output
from planner_gui.files.mapping import write_mapping
from planner_gui.files.saving import check_target
from planner_gui.importing import strange_sheets
from planner_gui.model.problems import InputError, Problem


def command(
    files: Annotated[list[Path], typer.Argument(help="Files with your own column names and activity codes.")],
    out: Annotated[Path, typer.Option("--output", "-o", help="The .json file, for --mapping.")],
) -> None:
    """Guess which of your columns and codes are which, and save that for you to look over."""
    with output.refusing():
        check_target(out, (".json",), files)
        if out.exists():
            raise InputError([Problem("This file exists, and a guess would wipe it. Choose another name.", out.name)])
        guesses = [(grid, mapping) for grid, mapping in strange_sheets(files) if mapping]
        if not guesses:
            raise InputError([Problem("Every sheet is either read as it is, or like none of ours.")])
        write_mapping(out, [mapping for _, mapping in guesses])
    for grid, mapping in guesses:
        print(f"{grid.name} is read as {mapping.sheet.name}" + ", in the order of time" * mapping.by_time)
        for theirs, ours in (*((title, name) for name, title in mapping.columns.items()), *mapping.codes.items()):
            print(f"  {theirs}: {ours or '?'}")
    faults = [fault for _, mapping in guesses if (fault := mapping.fault())]
    output.tell(" ".join([f"Saved {out}.", *faults]))
    raise typer.Exit(1 if faults else 0)
