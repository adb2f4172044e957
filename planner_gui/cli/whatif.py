"""`linehaul whatif`"""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from planner_gui.checker.analysis.scenarios import Effect, effect_of
from planner_gui.cli import freight, output
from planner_gui.cli import run_options as shared
from planner_gui.cli.progress import ctrl_c_stops, showing_progress
from planner_gui.cli.run_options import AnswerList, MappingFile, open_answered, with_mapping
from planner_gui.cli.wildcards import input_files
from planner_gui.editing.unplanned import require_data
from planner_gui.files.safe_write import check_target, replacing
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.scenario import Scenario, free_name, with_scenarios
from planner_gui.planning.outcome import judge
from planner_gui.project import what_if
from planner_gui.project.opening import Project
from planner_gui.reports.export import save_schedule
from planner_gui.reports.what_if import changes_in_words, effect_json, scenarios_table
from planner_gui.solver.options import CUT_SHORT, Options

_CHARTS = (".png", ".svg", ".pdf")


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
    objective: shared.Objective = "drivers",
    seconds: shared.Seconds = 30,
    seed: shared.Seed = 0,
    threads: shared.Threads = None,
    iterations: shared.Iterations = None,
    max_changes: shared.MaxChanges = None,
    relays: shared.Relays = False,
    as_json: output.AsJson = False,
    mapping: MappingFile = None,
    answer: AnswerList = None,
) -> None:
    """Show which drivers each scenario makes illegal. With -o, also plan it, for --seconds each."""
    with output.refusing(as_json), ctrl_c_stops() as stop:
        files = with_mapping(files, mapping)
        options = shared.options_of(
            **{"method": method, "objective": objective, "seconds": seconds, "seed": seed, "threads": threads},
            iterations=iterations,
            relays=relays,
            max_changes=max_changes,
        )
        for target, suffixes in ((out, (".xlsx",)), (chart, _CHARTS)):
            if target:
                check_target(target, suffixes, files)
        opened = open_answered(files, answer)
        if opened.book:
            if sweep or chart:
                raise InputError([Problem("A sweep is for drivers' schedules.")])
            table = freight.what_if(opened.book, out, (name, change or []), scenario or [], options, stop)
            keys = "name", "present", "planned", "cost", "difference", "changes"
            rows = [
                {key: round(c, 2) if isinstance(c, float) else c for key, c in zip(keys, row, strict=True)}
                for row in table.rows
            ]
            output.print_json({"kind": opened.book.trade.name, "scenarios": rows}) if as_json else output.print_table(
                table
            )
            raise typer.Exit(int(any("Not legal" in str(row[2] or row[1]) for row in table.rows)))
        require_data(opened.verdict.network, "A scenario")
        output.print_remarks(opened.notices, opened.verdict.assumed)
        chosen = [*(what_if.named(opened, each) for each in scenario or ()), *_new(opened, change or [], name, sweep)]
        opened = replace(opened, scenarios=with_scenarios(opened.scenarios, *chosen))
        if not opened.scenarios or (chart and not any(each.sweep for each in opened.scenarios)):
            raise InputError(
                [Problem("The files hold no such scenario. Make one with --sweep" + " or --change" * (not chart) + ".")]
            )
        for each in chosen or (opened.scenarios if out else ()):
            what_if.network_of(opened, each)  # refuses it before any time is spent
        if out:
            opened = _planned(opened, chosen or list(opened.scenarios), options, stop)
        effects = [effect_of(each, opened.verdict) for each in opened.scenarios]
        if out:
            save_schedule(out, opened.verdict, {}, opened.scenarios, [scenarios_table(effects)])
            output.tell(f"Saved {out}")
        if chart:
            _save_chart(chart, effects)
    if as_json:
        output.print_json({"scenarios": [effect_json(effect) for effect in effects]})
    else:
        for effect in effects:
            if effect.newly_illegal:
                print(f"{effect.scenario.name}: no longer legal is driver {', '.join(effect.newly_illegal)}.\n")
        output.print_table(scenarios_table(effects))
    raise typer.Exit(1 if any(e.refusal or (e.planned.errors if e.planned else e.new_errors) for e in effects) else 0)


def _new(opened: Project, changes: list[str], name: str | None, sweep: str | None) -> list[Scenario]:
    network = opened.verdict.network
    amendments = tuple(what_if.amendment_of(text, network) for text in changes)
    own = Scenario(name or free_name(changes_in_words(amendments, network).text()[:60], opened.scenarios), amendments)
    return what_if.swept(what_if.sweep_of(sweep, network), own, opened) if sweep else [own] * bool(changes)


def _planned(opened: Project, chosen: list[Scenario], options: Options, stop: Callable[[], bool]) -> Project:
    from planner_gui.planning.run import run

    opened = replace(opened, scenarios=what_if.with_baseline(opened.scenarios))
    plain = [each for each in opened.scenarios if not each.amendments and not each.plan and each not in chosen]
    start = opened.verdict.schedule
    for scenario in (*plain[:1], *chosen):
        if not stop():
            output.tell(f"Planning: {scenario.name}")
            network = what_if.network_of(opened, scenario)
            with showing_progress(network.settings) as report:
                outcome = judge(network, run(network, options, report, stop, None, start), start, options)
            if outcome.is_cut_short:
                output.tell(f"Notice: {CUT_SHORT}")
            opened = what_if.with_plan(opened, scenario.name, outcome.verdict, options)
    return opened


def _save_chart(path: Path, effects: list[Effect]) -> None:
    from planner_gui.reports.pdf.document import save_figures
    from planner_gui.reports.sweep_chart import sweep_figure

    sweep = next(effect.scenario.sweep for effect in reversed(effects) if effect.scenario.sweep)
    figures = (sweep_figure([e for e in effects if e.scenario.sweep == each], (9, 3.6)) for each in [sweep])
    with replacing(path) as stream:
        save_figures(stream, path.suffix.lower()[1:], figures, sweep, lambda _: None)
