"""`linehaul advise`"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from planner_gui.cli import output
from planner_gui.cli import run_options as shared
from planner_gui.cli.progress import ctrl_c_stops, launch_time, showing_progress
from planner_gui.cli.run_options import AnswerList, MappingFile, open_answered, with_mapping
from planner_gui.cli.wildcards import input_files
from planner_gui.editing.unplanned import require_data
from planner_gui.files.safe_write import check_target
from planner_gui.model.clock import MINUTE
from planner_gui.planning.advice.suggestions import Leeway
from planner_gui.project.advice import Advised, advised
from planner_gui.project.opening import of_drivers
from planner_gui.reports.export import save_schedule
from planner_gui.reports.what_if import slack_table
from planner_gui.solver.options import CUT_SHORT

_MOST_FRAGILE = 5


def command(
    files: Annotated[list[Path], input_files("The data, and a schedule. Without one, it plans first.")],
    out: Annotated[
        Path | None, typer.Option("--output", "-o", help="Save the advice as scenarios with their plans.")
    ] = None,
    windows: Annotated[
        int, typer.Option(min=1, help="The most windows that one piece of advice widens.")
    ] = Leeway().windows,
    minutes: Annotated[int, typer.Option(min=1, max=1440, help="The most by which one window grows.")] = Leeway().length
    // MINUTE,
    seconds: shared.Seconds = 55,
    seed: shared.Seed = 0,
    threads: shared.Threads = None,
    iterations: shared.Iterations = None,
    as_json: output.AsJson = False,
    mapping: MappingFile = None,
    answer: AnswerList = None,
) -> None:
    """Say which windows to widen and what that saves, why loads are left out, and which days are fragile."""
    began = launch_time()
    with output.refusing(as_json), ctrl_c_stops() as stop:
        files = with_mapping(files, mapping)
        options = shared.options_of(seconds=seconds, seed=seed, threads=threads, iterations=iterations)
        if out:
            check_target(out, (".xlsx",), files)
        opened = of_drivers(open_answered(files, answer))
        require_data(network := opened.verdict.network, "Advice")
        output.print_remarks(opened.notices, opened.verdict.assumed)
        from planner_gui.planning.advice.run import run

        with showing_progress(network.settings) as report:
            draft = run(
                network, options, report, stop, began, opened.verdict.schedule, Leeway(windows, minutes * MINUTE)
            )
        advice = advised(opened.verdict, draft, stop)
        if out:
            save_schedule(out, advice.verdict, {}, advice.as_scenarios(opened.scenarios))
            output.tell(f"Saved {out}")
    if as_json:
        output.print_json(advice.to_json())
    else:
        _print(advice)
    raise typer.Exit(1 if advice.verdict.errors else 0)


def _print(advice: Advised) -> None:
    output.print_totals(advice.verdict)
    if advice.is_cut_short:
        print(CUT_SHORT)
    print("\nWindows")
    for sentence in [piece.sentence.text() for piece in advice.pieces] or ["No saving was found."]:
        print(f"  {sentence}")
    for load in advice.blocked:
        print(f"\nLoad {load.load} is not planned. {load.reason} [{load.rule}]")
        for remedy in load.remedies:
            print(f"  {remedy.sentence.text()}")
    table = slack_table(advice.verdict)
    print("\nThe most fragile days" * bool(table.rows))
    output.print_table(replace(table, rows=table.rows[:_MOST_FRAGILE]))
