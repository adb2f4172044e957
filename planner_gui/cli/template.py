"""`linehaul template`"""

from pathlib import Path
from typing import Annotated

import typer

from planner_gui.cli import output
from planner_gui.files.safe_write import check_target
from planner_gui.files.template import write_template
from planner_gui.freight.registry import PLANNERS
from planner_gui.freight.template import write_freight_template
from planner_gui.model.problems import InputError, Problem


def command(
    out: Annotated[Path, typer.Argument(help="The new .xlsx file.")],
    kind: Annotated[str, typer.Option("--for", metavar="|".join(("plan", *PLANNERS)), help="The planner.")] = "plan",
) -> None:
    """Write a blank workbook with its columns explained."""
    with output.refusing():
        check_target(out, (".xlsx",))
        if out.exists():
            cause = "This file exists, and a blank template would wipe it. Choose another name."
            raise InputError([Problem(cause, out.name)])
        if kind == "plan":
            write_template(out)
        elif kind in PLANNERS:
            write_freight_template(out, PLANNERS[kind])
        else:
            raise InputError([Problem(f'"{kind}" is none of plan, {", ".join(PLANNERS)}.')])
    output.tell(f"Saved {out}")
