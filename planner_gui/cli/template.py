"""`linehaul template`"""

from pathlib import Path
from typing import Annotated

import typer

from planner_gui.cli import output
from planner_gui.files.saving import check_target
from planner_gui.files.template import write_template
from planner_gui.model.problems import InputError, Problem


def command(out: Annotated[Path, typer.Argument(help="The new .xlsx file.")]) -> None:
    """Write a blank workbook with its columns explained."""
    with output.refusing():
        check_target(out, (".xlsx",))
        if out.exists():
            raise InputError(
                [Problem("This file exists, and a blank template would wipe it. Choose another name.", out.name)]
            )
        write_template(out)
    output.tell(f"Saved {out}")
