"""`linehaul plan`"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from planner_gui.checker.data_checks import data_problems
from planner_gui.checker.verdict import check
from planner_gui.cli import output
from planner_gui.cli import run_options as shared
from planner_gui.cli.progress import ctrl_c_stops, launch_time, showing_progress
from planner_gui.cli.run_options import MappingPath, with_mapping
from planner_gui.cli.wildcards import input_files
from planner_gui.editing.required_data import require_data
from planner_gui.files.drivers.read import Reading
from planner_gui.files.safe_write import check_target
from planner_gui.model.network import Network
from planner_gui.model.problems import Problem
from planner_gui.model.wording import counted
from planner_gui.planning.advice.why_not import WhyNot
from planner_gui.planning.outcome import NO_REASON, Outcome, judge
from planner_gui.project import what_if
from planner_gui.project.advice import blocked_json, explained
from planner_gui.project.drivers_project import DriversProject
from planner_gui.project.opening import as_file, read_usable
from planner_gui.project.replan_request import freeze_time, starting_point, to_plan_from
from planner_gui.reports.export import save_schedule
from planner_gui.reports.json_form import plan_json, verdict_json

_SHARE_FOR_REASONS = 0.5  # of the time that the run leaves, to look for what would let unplanned loads in


def command(
    data: Annotated[list[Path], input_files("The data workbook.")],
    out: Annotated[Path, typer.Option("--output", "-o", help="The .xlsx file for the schedule and its data.")],
    method: shared.Method = "best",
    objective: shared.ObjectiveOption = "drivers",
    seconds: shared.Seconds = 30,
    seed: shared.Seed = 0,
    threads: shared.ThreadsOption = None,
    iterations: shared.Iterations = None,
    drivers: Annotated[
        int | None, typer.Option(help="Save the cheapest plan found with at most so many drivers.")
    ] = None,
    start: Annotated[
        Path | None, typer.Option("--from", help="Start from this schedule, and keep its driver IDs.")
    ] = None,
    pin: Annotated[list[str] | None, typer.Option(metavar="ID,ID", help="Drivers whose days stay row for row.")] = None,
    pin_load: Annotated[
        list[str] | None, typer.Option(metavar="ID,ID", help="Loads that stay with their drivers.")
    ] = None,
    freeze: Annotated[
        str | None, typer.Option(metavar="TIME", help="All that has begun before this time stays.")
    ] = None,
    max_changes: shared.MaxChanges = None,
    relays: shared.Relays = False,
    scenario: shared.ScenarioName = None,
    as_json: output.AsJson = False,
    mapping: MappingPath = None,
    answer: shared.AnswerList = None,
) -> None:
    """Build a legal schedule, from nothing or from an existing one. Ctrl-C saves the best one so far."""
    began = launch_time()
    replans = bool(start or pin or pin_load or freeze or max_changes is not None)
    with output.refusing(as_json), ctrl_c_stops() as stop:
        files = with_mapping([*data, start] if start else data, mapping)
        check_target(out, (".xlsx",), files)
        reading = _read(files, start or replans, as_file(shared.answers_in(answer)))
        require_data(reading.network)
        network = _network_under(scenario, reading) if scenario else reading.network
        old = None
        if replans:
            old = starting_point(reading.schedule, network, shared.id_list(pin), shared.id_list(pin_load))
        options = shared.options_of(
            method=method,
            objective=objective,
            seconds=seconds,
            seed=seed,
            threads=threads,
            iterations=iterations,
            relays=relays,
            max_changes=max_changes,
            freeze=freeze_time(freeze, network),
        )
        output.print_remarks(reading.notices, (*network.assumed, *network.unread))
        from planner_gui.planning.run import run

        with showing_progress(network.settings) as report:
            draft = run(network, options, report, stop, began, old)
        outcome = judge(network, draft, old, options)
        if drivers is not None:
            outcome = _with_at_most(drivers, outcome)
        save_schedule(out, outcome.verdict, outcome.unplanned)
        output.tell(f"Saved {out}")
        seconds_left = 0.0 if outcome.is_cut_short else draft.seconds_left * _SHARE_FOR_REASONS
        blocked = {why_not.load: why_not for why_not in explained(outcome.verdict, stop, seconds_left)}
    if as_json:
        output.print_json(_json(outcome, network, reading.notices, blocked, replans))
    else:
        _print_unplanned(outcome, blocked)
        _print(outcome)
    raise output.exit_with(has_errors=outcome.verdict.errors > 0)


def _read(files: list[Path], schedule_in: bool | Path, answers: dict[Path, bytes]) -> Reading:
    """Where the data is not enough, a schedule among the files may give the rest. Raises InputError."""
    reading = read_usable([*answers, *files], schedule_in, answers)
    if not (schedule_in or reading.network.is_complete):
        reading = read_usable([*answers, *files], True, answers)
    if reading.schedule is None:
        return reading
    verdict = to_plan_from(check(reading.network, reading.schedule), reading.derives)
    source = reading.schedule.source
    of_schedule = source.assumed if source and not schedule_in else ()
    network = replace(verdict.network, unread=(*verdict.network.unread, *of_schedule))
    return replace(reading, network=network, schedule=verdict.schedule)


def _network_under(scenario: str, reading: Reading) -> Network:
    """Raises InputError."""
    project = DriversProject(paths=(), verdict=check(reading.network, None), notices=(), scenarios=reading.scenarios)
    return what_if.network_of(project, project.scenario_named(scenario))


def _with_at_most(drivers: int, outcome: Outcome) -> Outcome:
    fewest = outcome.curve[0].drivers
    if drivers < fewest:
        output.tell(f"Notice: No plan with {drivers} drivers was found, so the one with the fewest is saved.")
    return outcome.choose(max(drivers, fewest))


def _json(
    outcome: Outcome, network: Network, notices: Sequence[Problem], blocked: Mapping[str, WhyNot], replans: bool
) -> dict[str, Any]:
    verdict = outcome.verdict
    if replans and verdict.schedule and verdict.findings:
        verdict = check(network, verdict.schedule.renumbered())  # so that the findings name the rows of the new file
    all_notices = (*notices, *data_problems(verdict, outcome.unexplained))
    result = verdict_json(verdict, all_notices) | outcome.to_json()
    result |= plan_json(outcome.unplanned, outcome.bound, outcome.seconds, outcome.points)
    unplanned = []
    for entry in result["unplanned"]:
        why_not = blocked.get(entry["load"])
        unplanned.append(blocked_json(why_not) | entry if why_not else entry)
    return result | {"unplanned": unplanned}


def _print_unplanned(outcome: Outcome, blocked: Mapping[str, WhyNot]) -> None:
    unexplained = outcome.unexplained
    for load, reason in outcome.unplanned.items():
        if load in blocked or load not in unexplained:
            print(f"Load {load} is not planned. {reason}")
        if load in blocked:
            for remedy in blocked[load].remedies:
                print(f"  {remedy.sentence.text()}")
    if unlisted := unexplained - blocked.keys():
        print(f"The sheet Unplanned lists {counted(len(unlisted), 'further load')}.")
    if not outcome.is_cut_short and any(why_not.reason == NO_REASON for why_not in blocked.values()):
        print("There was no time to look for what would let each load in. linehaul advise takes longer over it.")


def _print(outcome: Outcome) -> None:
    for finding in outcome.verdict.findings:
        if finding.load not in outcome.unplanned:
            print(finding.sentence.text())
    output.print_totals(outcome.verdict)
    for remark in outcome.remarks:
        print(remark)
    if len(outcome.curve) > 1:
        money = outcome.verdict.network.settings.money
        print("Drivers against price: " + "; ".join(f"{count} for {money(cost)}" for count, cost in outcome.points))
    if outcome.bound is not None:
        print(f"{outcome.headline}.")
