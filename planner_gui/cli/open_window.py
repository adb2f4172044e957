"""`linehaul open`"""

from pathlib import Path
from typing import Annotated

import typer

from planner_gui import bundled
from planner_gui.cli import check, output
from planner_gui.cli.display import why_no_window
from planner_gui.cli.run_options import MappingPath, with_mapping
from planner_gui.cli.wildcards import input_files


def command(
    files: Annotated[list[Path] | None, input_files("Data and schedule, in one file or two.")] = None,
    sample: Annotated[bool, typer.Option("--sample", help="Open the synthetic sample night.")] = False,
    mapping: MappingPath = None,
) -> None:
    """Open the window. Where none can be shown, check the files in the terminal."""
    if sample and files:
        output.tell("Error: Give files or --sample, not both.")
        raise typer.Exit(output.Status.REFUSED.value)
    with output.refusing():
        paths = list(bundled.SAMPLE) if sample else with_mapping(files or [], mapping)
    if reason := why_no_window():
        output.tell(f"The window cannot open: {reason}")
        _check_in_the_terminal(paths, sample)
    from planner_gui.ui.app import run_window

    raise typer.Exit(run_window(paths))


def _check_in_the_terminal(paths: list[Path], is_sample: bool) -> None:
    """Ends the command."""
    if not paths:
        output.tell("The other commands need no window; see linehaul --help.")
        raise typer.Exit(output.Status.REFUSED.value)
    what = "the sample, a draft with faults planted in it," if is_sample else "the files"
    output.tell(f"Checking {what} here instead.\n")
    try:
        check.command(paths)
    except typer.Exit as end:
        if is_sample and end.exit_code == output.Status.ERRORS.value:  # they are there on purpose
            raise typer.Exit(output.Status.GOOD.value) from None
        raise
