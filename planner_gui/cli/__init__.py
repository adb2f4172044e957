"""The `linehaul` command. Qt, Numba and matplotlib are imported only by the commands that use them."""

import gc
import io
import os
import sys
from contextlib import suppress
from typing import Annotated

import typer

from planner_gui import __version__, log
from planner_gui.cli import (
    advise,
    check,
    compare,
    export,
    fix,
    freight,
    mapping,
    open_window,
    output,
    plan,
    progress,
    template,
    whatif,
)

# Thresholds that make the garbage collector rare: a large night is millions of objects, with hardly any cycles.
_RARE_COLLECTIONS = 100_000, 20, 100

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.command("open")(open_window.command)
app.command("check")(check.command)
app.command("plan")(plan.command)
app.command("fix")(fix.command)
app.command("whatif")(whatif.command)
app.command("compare")(compare.command)
app.command("advise")(advise.command)
app.command("consolidate")(freight.consolidate)
app.command("shuttle")(freight.shuttle)
app.command("milkrun")(freight.milkrun)
app.command("export")(export.command)
app.command("mapping")(mapping.command)
app.command("template")(template.command)


@app.callback(invoke_without_command=True)
def _root(
    context: typer.Context, version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False
) -> None:
    """Check and plan linehaul driver schedules kept in Excel. With no command, opens the window."""
    if version:
        print(f"Linehaul Planner {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        open_window.command()


def _exit_at_once(code: int) -> None:
    """For when all is saved. Python would free every object, and wait for any solver that is slow to end."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError):
            stream.flush()
    os._exit(code)


def main() -> None:
    progress.note_start_up()
    gc.set_threshold(*_RARE_COLLECTIONS)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would give a pipe or a file its old code page, which cannot hold every place name.
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    try:
        app(prog_name="linehaul", windows_expand_args=False)
    except SystemExit as end:
        if isinstance(end.code, int) and progress.has_planned():
            _exit_at_once(end.code)
        raise
    except Exception as error:
        output.tell(f"Error: {type(error).__name__}: {error}\nThis is a fault in Linehaul Planner. {log.record(error)}")
        sys.exit(output.Status.FAULT.value)
