"""`linehaul whatif`"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from planner_gui.checker.analysis.scenarios import Effect, effect_of
from planner_gui.cli import freight, output
from planner_gui.cli import run_options as shared
from planner_gui.cli.progress import ctrl_c_stops, showing_progress
from planner_gui.cli.run_options import AnswerList, MappingPath, open_answered, with_mapping
from planner_gui.cli.wildcards import input_files
from planner_gui.editing.required_data import require_data
from planner_gui.files.safe_write import check_target, replacing
from planner_gui.freight.consolidation import scenarios as freight_scenarios
from planner_gui.freight.consolidation.scenarios import ScenarioResult
from planner_gui.freight.export import save_book
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.scenario import Scenario, free_name, with_scenarios
from planner_gui.planning.outcome import judge
from planner_gui.project import what_if
from planner_gui.project.drivers_project import DriversProject
from planner_gui.project.freight_project import FreightProject
from planner_gui.project.opening import of_drivers
from planner_gui.project.written_changes import amendment_of, freight_change
from planner_gui.reports.export import save_schedule
from planner_gui.reports.what_if import changes_in_words, effect_json, scenarios_table
from planner_gui.solver.options import CUT_SHORT, Options

_CHART_SUFFIXES = (".png", ".svg", ".pdf")
_CHART_INCHES = (9, 3.6)
_LONGEST_NAME = 60  # letters, of a scenario that is named after its changes
_FREIGHT_KEYS = ("name", "present", "planned", "cost", "difference", "changes")  # for the columns of its table


@dataclass(frozen=True, slots=True, kw_only=True)
class _Request:
    """What the options ask for."""

    changes: list[str]  # of a new scenario
    name: str | None  # of the new scenario
    sweep: str | None
    saved: list[str]  # the names of saved scenarios to plan
    out: Path | None  # without it, nothing is planned
    chart: Path | None
    options: Options
    stop: Callable[[], bool]


def command(
    files: Annotated[list[Path], input_files("Data, schedule and saved scenarios, in one file or several.")],
    out: Annotated[
        Path | None, typer.Option("--output", "-o", help="Plan the scenarios, and save all in this .xlsx.")
    ] = None,
    change: Annotated[
        list[str] | None, typer.Option(help="Of a new scenario, such as maxDay=10:30. Repeatable.")
    ] = None,
    name: Annotated[str | None, typer.Option(help="The new scenario's name.")] = None,
    sweep: Annotated[str | None, typer.Option(help="A scenario for each value: maxDay=10:00..12:00/0:30.")] = None,
    scenario: Annotated[list[str] | None, typer.Option(help="Plan this saved scenario. Repeatable.")] = None,
    chart: Annotated[Path | None, typer.Option(help="Draw the last sweep: .png, .svg or .pdf.")] = None,
    method: shared.Method = "best",
    objective: shared.ObjectiveOption = "drivers",
    seconds: shared.Seconds = 30,
    seed: shared.Seed = 0,
    threads: shared.ThreadsOption = None,
    iterations: shared.Iterations = None,
    max_changes: shared.MaxChanges = None,
    relays: shared.Relays = False,
    as_json: output.AsJson = False,
    mapping: MappingPath = None,
    answer: AnswerList = None,
) -> None:
    """Show which drivers each scenario makes illegal. With -o, also plan it, for --seconds each."""
    with output.refusing(as_json), ctrl_c_stops() as stop:
        files = with_mapping(files, mapping)
        options = shared.options_of(
            method=method,
            objective=objective,
            seconds=seconds,
            seed=seed,
            threads=threads,
            iterations=iterations,
            relays=relays,
            max_changes=max_changes,
        )
        if out:
            check_target(out, (".xlsx",), files)
        if chart:
            check_target(chart, _CHART_SUFFIXES, files)
        request = _Request(
            changes=change or [],
            name=name,
            sweep=sweep,
            saved=scenario or [],
            out=out,
            chart=chart,
            options=options,
            stop=stop,
        )
        project = open_answered(files, answer)
        if isinstance(project, FreightProject):  # its scenarios have other changes, and another report
            raise _report_freight(project.kind, _study_freight(project.book, request), as_json)
        effects = _study(of_drivers(project), request)
    raise _report(effects, as_json)


# Drivers


def _study(project: DriversProject, request: _Request) -> list[Effect]:
    """Plans and saves what is asked for, and gives the effect of every scenario. Raises InputError."""
    require_data(project.verdict.network, "A scenario")
    output.print_remarks(project.notices, project.verdict.assumed)
    chosen = [project.scenario_named(name) for name in request.saved]
    chosen += _new_scenarios(project, request)
    project = replace(project, scenarios=with_scenarios(project.scenarios, *chosen))
    if request.chart and not any(scenario.sweep for scenario in project.scenarios):
        raise InputError([Problem("The files hold no such scenario. Make one with --sweep.")])
    if not project.scenarios:
        raise InputError([Problem("The files hold no such scenario. Make one with --sweep or --change.")])

    if request.out and not chosen:
        chosen = list(project.scenarios)
    for scenario in chosen:
        what_if.network_of(project, scenario)  # refuses one that does not fit, before any time is spent
    if request.out:
        project = _planned(project, chosen, request)
    effects = [effect_of(scenario, project.verdict) for scenario in project.scenarios]
    if request.out:
        save_schedule(request.out, project.verdict, {}, project.scenarios, [scenarios_table(effects)])
        output.tell(f"Saved {request.out}")
    if request.chart:
        _save_chart(request.chart, effects)
    return effects


def _new_scenarios(project: DriversProject, request: _Request) -> list[Scenario]:
    network = project.verdict.network
    amendments = tuple(amendment_of(text, network) for text in request.changes)
    name = request.name or free_name(changes_in_words(amendments, network).text()[:_LONGEST_NAME], project.scenarios)
    scenario = Scenario(name, amendments)
    if request.sweep:
        return what_if.swept(what_if.sweep_of(request.sweep, network), scenario, project)
    return [scenario] if amendments else []


def _planned(project: DriversProject, chosen: list[Scenario], request: _Request) -> DriversProject:
    """Plans the chosen scenarios; and first the one with no change, if that has no plan yet."""
    from planner_gui.planning.run import run

    project = replace(project, scenarios=what_if.with_baseline(project.scenarios))
    for scenario in project.scenarios:
        if not scenario.amendments and not scenario.plan and scenario not in chosen:
            chosen = [scenario, *chosen]
            break
    options = request.options
    start = project.verdict.schedule
    for scenario in chosen:
        if request.stop():
            break
        output.tell(f"Planning: {scenario.name}")
        network = what_if.network_of(project, scenario)
        with showing_progress(network.settings) as report:
            draft = run(network, options, report, request.stop, start=start)
            outcome = judge(network, draft, start, options)
        if outcome.is_cut_short:
            output.tell(f"Notice: {CUT_SHORT}")
        project = what_if.with_plan(project, scenario.name, outcome.verdict, options)
    return project


def _save_chart(path: Path, effects: list[Effect]) -> None:
    """Draws the last sweep."""
    from planner_gui.reports.pdf.document import save_figures
    from planner_gui.reports.sweep_chart import sweep_figure

    sweep = next(effect.scenario.sweep for effect in reversed(effects) if effect.scenario.sweep)
    of_the_sweep = [effect for effect in effects if effect.scenario.sweep == sweep]

    def figures() -> Iterator[Any]:  # drawn only when `save_figures` asks, since that sets the style
        yield sweep_figure(of_the_sweep, _CHART_INCHES)

    with replacing(path) as stream:
        save_figures(stream, path.suffix.lower().removeprefix("."), figures(), sweep, lambda _: None)


def _report(effects: list[Effect], as_json: bool) -> typer.Exit:
    if as_json:
        output.print_json({"scenarios": [effect_json(effect) for effect in effects]})
    else:
        for effect in effects:
            if effect.newly_illegal:
                print(f"{effect.scenario.name}: no longer legal is driver {', '.join(effect.newly_illegal)}.\n")
        output.print_table(scenarios_table(effects))
    return output.exit_with(has_errors=any(_has_errors(effect) for effect in effects))


def _has_errors(effect: Effect) -> bool:
    """A scenario is judged by its own plan if it has one, and else by what it does to the schedule."""
    if effect.refusal:
        return True
    return bool(effect.planned.errors if effect.planned else effect.new_errors)


# Freight


def _study_freight(book: FreightWorkbook, request: _Request) -> list[ScenarioResult]:
    """Plans and saves what is asked for, and gives the results of all scenarios. Raises InputError."""
    if request.sweep or request.chart:
        raise InputError([Problem("A sweep is for drivers' schedules.")])
    chosen = request.saved
    if request.changes:
        changes = [freight_change(text) for text in request.changes]
        freight_scenarios.changed(book, changes)  # refuses those that do not fit
        new_name = request.name or ", ".join(request.changes)
        book = freight_scenarios.with_scenario(book, new_name, changes)
        chosen = [*chosen, new_name]
    changes_by_name = freight_scenarios.scenarios_of(book)
    if not changes_by_name:
        raise InputError([Problem("The files hold no scenario. Make one with --change.")])

    if request.out and not chosen:
        chosen = list(changes_by_name)
    to_plan = {name: freight_scenarios.under(book, name) for name in chosen}  # which refuses an unknown name
    if request.out:
        if not book.has_plan:
            book = freight.planned(book, request.options, request.stop, began=None)
        for name, changed in to_plan.items():
            if request.stop():
                break
            output.tell(f"Planning: {name}")
            changes_of_scenario = changes_by_name[name]
            planned = freight.planned(changed, request.options, request.stop, began=None)
            book = freight_scenarios.with_scenario(book, name, changes_of_scenario, planned)
        save_book(request.out, book)
        output.tell(f"Saved {request.out}")
    return freight_scenarios.results_of(book)


def _report_freight(kind: str, results: list[ScenarioResult], as_json: bool) -> typer.Exit:
    table = freight_scenarios.table_of(results)
    entries = []
    for row in table.rows:
        cells = [round(cell, 2) if isinstance(cell, float) else cell for cell in row]
        entries.append(dict(zip(_FREIGHT_KEYS, cells, strict=True)))
    if as_json:
        output.print_json({"kind": kind, "scenarios": entries})
    else:
        output.print_table(table)
    return output.exit_with(has_errors=any(result.has_errors for result in results))
