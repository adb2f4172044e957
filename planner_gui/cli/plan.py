"""`linehaul plan`"""

import time
from pathlib import Path
from typing import Annotated

import typer

from planner_gui.checker.data import data_problems
from planner_gui.cli import output
from planner_gui.cli.progress import ctrl_c_stops, showing_progress
from planner_gui.files.saving import check_target
from planner_gui.model.problems import InputError, Problem
from planner_gui.opening import read_usable
from planner_gui.planning.options import METHODS, OBJECTIVES, Options
from planner_gui.planning.outcome import judge, require_data
from planner_gui.reports.export import save_schedule
from planner_gui.reports.json_form import plan_json, verdict_json


def command(
    data: Annotated[list[Path], typer.Argument(help="The data workbook. A schedule in it is not read.")],
    out: Annotated[Path, typer.Option("--output", "-o", help="The .xlsx file for the schedule and its data.")],
    method: Annotated[str, typer.Option(metavar="|".join(METHODS), help="How to plan.")] = Options().method,
    objective: Annotated[str, typer.Option(metavar="|".join(OBJECTIVES), help="What to save on first.")] = "drivers",
    seconds: Annotated[float, typer.Option(help="The time allowed, not counting the one-time compilation.")] = 30,
    seed: Annotated[int, typer.Option(help="Another seed gives another plan.")] = 0,
    threads: Annotated[int | None, typer.Option(help="The cores to use. All by default.")] = None,
    iterations: Annotated[
        int | None, typer.Option(help="A fixed amount of work in place of --seconds, for a plan that can be repeated.")
    ] = None,
    drivers: Annotated[
        int | None, typer.Option(help="Save the cheapest plan found with at most so many drivers.")
    ] = None,
    as_json: output.AsJson = False,
) -> None:
    """Build a legal schedule. Ctrl-C saves the best one so far."""
    began = time.monotonic()
    with output.refusing(as_json), ctrl_c_stops() as stop:
        try:
            options = Options(method, objective, seconds, seed, threads, iterations)
        except ValueError as error:
            raise InputError([Problem(str(error))]) from None
        check_target(out, (".xlsx",), data)
        reading = read_usable(data, with_schedule=False)
        require_data(reading.network)
        output.print_notices(reading.notices)
        from planner_gui.planning.run import run

        with showing_progress(reading.network.settings) as report:
            outcome = judge(reading.network, run(reading.network, options, report, stop, began))
        if drivers is not None:
            if drivers < outcome.curve[0].drivers:
                output.tell(f"Notice: No plan with {drivers} drivers was found, so the one with the fewest is saved.")
            outcome = outcome.choose(max(drivers, outcome.curve[0].drivers))
        save_schedule(out, outcome.verdict, outcome.unplanned)
    output.tell(f"Saved {out}")
    if as_json:
        notices = (*reading.notices, *data_problems(outcome.verdict))
        output.print_json(
            verdict_json(outcome.verdict, notices)
            | plan_json(outcome.unplanned, outcome.bound, outcome.seconds, outcome.points)
        )
    else:
        for load, reason in outcome.unplanned.items():
            print(f"Load {load} is not planned. {reason}")
        for finding in outcome.verdict.findings:
            if finding.load not in outcome.unplanned:
                print(finding.sentence.text())
        output.print_totals(outcome.verdict)
        if len(outcome.curve) > 1:
            money = reading.network.settings.money
            print("Drivers against price: " + "; ".join(f"{count} for {money(cost)}" for count, cost in outcome.points))
        if outcome.bound is not None:
            print(f"{outcome.headline}.")
    raise typer.Exit(1 if outcome.verdict.errors else 0)
