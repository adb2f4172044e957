"""`linehaul advise`"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from planner_gui.cli import output
from planner_gui.cli import run_options as shared
from planner_gui.cli.progress import ctrl_c_stops, launch_time, showing_progress
from planner_gui.cli.run_options import AnswerList, MappingPath, open_answered, with_mapping
from planner_gui.cli.wildcards import input_files
from planner_gui.editing.required_data import require_data
from planner_gui.files.safe_write import check_target
from planner_gui.model.clock import MINUTE
from planner_gui.planning.advice.suggestions import Leeway
from planner_gui.project.advice import ADVICE_SECONDS, MOST_WIDENING_MINUTES, Advised, advised
from planner_gui.project.opening import of_drivers
from planner_gui.reports.export import save_schedule
from planner_gui.reports.what_if import slack_table
from planner_gui.solver.options import CUT_SHORT

_MOST_FRAGILE = 5  # days that are listed
_USUAL_WINDOWS = Leeway().windows
_USUAL_MINUTES = Leeway().length // MINUTE


def command(
    files: Annotated[list[Path], input_files("The data, and a schedule. Without one, it plans first.")],
    out: Annotated[
        Path | None, typer.Option("--output", "-o", help="Save the advice as scenarios with their plans.")
    ] = None,
    windows: Annotated[
        int, typer.Option(min=1, help="The most windows that one piece of advice widens.")
    ] = _USUAL_WINDOWS,
    minutes: Annotated[
        int, typer.Option(min=1, max=MOST_WIDENING_MINUTES, help="The most by which one window grows.")
    ] = _USUAL_MINUTES,
    seconds: shared.Seconds = ADVICE_SECONDS,
    seed: shared.Seed = 0,
    threads: shared.ThreadsOption = None,
    iterations: shared.Iterations = None,
    as_json: output.AsJson = False,
    mapping: MappingPath = None,
    answer: AnswerList = None,
) -> None:
    """Say which windows to widen and what that saves, why loads are left out, and which days are fragile."""
    began = launch_time()
    with output.refusing(as_json), ctrl_c_stops() as stop:
        files = with_mapping(files, mapping)
        options = shared.options_of(seconds=seconds, seed=seed, threads=threads, iterations=iterations)
        if out:
            check_target(out, (".xlsx",), files)
        project = of_drivers(open_answered(files, answer))
        network = project.verdict.network
        require_data(network, "Advice")
        output.print_remarks(project.notices, project.verdict.assumed)
        from planner_gui.planning.advice.run import run

        leeway = Leeway(windows, minutes * MINUTE)
        with showing_progress(network.settings) as report:
            draft = run(network, options, report, stop, began, project.verdict.schedule, leeway)
        advice = advised(project.verdict, draft, stop)
        if out:
            save_schedule(out, advice.verdict, {}, advice.as_scenarios(project.scenarios))
            output.tell(f"Saved {out}")
    if as_json:
        output.print_json(advice.to_json())
    else:
        _print(advice)
    raise output.exit_with(has_errors=advice.verdict.errors > 0)


def _print(advice: Advised) -> None:
    output.print_totals(advice.verdict)
    if advice.is_cut_short:
        print(CUT_SHORT)
    print("\nWindows")
    for suggestion in advice.suggestions:
        print(f"  {suggestion.sentence.text()}")
    if not advice.suggestions:
        print("  No saving was found.")
    for load in advice.blocked:
        print(f"\nLoad {load.load} is not planned. {load.reason} [{load.rule}]")
        for remedy in load.remedies:
            print(f"  {remedy.sentence.text()}")
    table = slack_table(advice.verdict)
    print()
    if table.rows:
        print("The most fragile days")
    output.print_table(replace(table, rows=table.rows[:_MOST_FRAGILE]))
