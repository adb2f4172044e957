"""Scenarios at work: swept over a value, opened as a night of their own, and given their plans."""

import io
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from planner_gui.checker.analysis.scenarios import effect_of
from planner_gui.checker.verdict import Verdict, check
from planner_gui.files.drivers.write import data_sheets
from planner_gui.files.new_workbook import write_sheets
from planner_gui.model.amendment_kinds import KINDS, in_words
from planner_gui.model.network import Network
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.scenario import BASELINE, Amendment, Scenario, free_name, with_scenarios
from planner_gui.model.schedule import Schedule
from planner_gui.planning.outcome import rank
from planner_gui.project.base import Project
from planner_gui.project.drivers_project import DriversProject
from planner_gui.project.opening import read_usable
from planner_gui.project.written_changes import amendment_of
from planner_gui.solver.options import Options

_MOST_VALUES = 25  # of a sweep
_USUAL_VALUES = 5  # of a sweep that is given no step
_DIGITS = 6  # to which a sweep's values are rounded, unless they are whole
_ROUNDING_SLACK = 1e-9  # of a step, so that a rounding error does not lose the last value
_SWEEP = re.compile(r"(?P<change>[^=]+)=(?P<first>.+?)\.\.(?P<last>[^/]+)(?:/(?P<step>.+))?")


def sweep_of(text: str, network: Network) -> list[Amendment]:
    """From `CHANGE[:ITEM]=FIRST..LAST[/STEP]`. Raises InputError."""
    parts = _SWEEP.fullmatch(text)
    if parts is None or parts["change"].casefold().startswith("addload"):
        cause = f"{text}: write a sweep as CHANGE=FIRST..LAST/STEP, such as maxDay=10:00..12:00/0:30."
        raise InputError([Problem(cause)])

    def with_value(value: str) -> Amendment:
        return amendment_of(f"{parts['change']}={value}", network)

    first = with_value(parts["first"])
    last = with_value(parts["last"]).value or 0
    step = with_value(parts["step"]).value if parts["step"] else None
    return steps_between(first, last, step)


def steps_between(first: Amendment, last: float, step: float | None) -> list[Amendment]:
    """The amendment with each value from its own to `last`, the lowest first. Raises InputError."""
    low, high = sorted((first.value or 0, last))
    size = abs(step) if step is not None else (high - low) / (_USUAL_VALUES - 1)
    if not size or not 1 <= (high - low) / size < _MOST_VALUES:
        raise InputError([Problem(f"A sweep takes from 2 to {_MOST_VALUES} values. Choose another range or step.")])
    num_values = int((high - low) / size + _ROUNDING_SLACK) + 1
    digits = None if KINDS[first.change].measure.is_whole else _DIGITS  # type: ignore[union-attr]
    values = [round(low + number * size, digits) for number in range(num_values)]
    return [first._replace(value=value) for value in dict.fromkeys(values)]


def swept(steps: Sequence[Amendment], on: Scenario | None, project: Project) -> list[Scenario]:
    """A scenario for each step, each with the changes of `on` too."""
    network = project.verdict.network
    common = on.amendments if on else ()
    prefix = f"{on.name}, " if on and common else ""
    other_sweeps = tuple(Scenario(scenario.sweep) for scenario in project.scenarios if scenario.sweep)
    sweep = free_name(prefix + KINDS[steps[0].change].title, other_sweeps)
    made: list[Scenario] = []
    for step in steps:
        name = free_name(prefix + in_words(step, network).text(), (*project.scenarios, *made))
        made.append(Scenario(name, (*common, step), sweep))
    return made


def with_baseline(scenarios: tuple[Scenario, ...]) -> tuple[Scenario, ...]:
    """With a scenario that changes nothing, unless there is one."""
    if any(not scenario.amendments for scenario in scenarios):
        return scenarios
    return (Scenario(free_name(BASELINE, scenarios)), *scenarios)


def network_of(project: DriversProject, scenario: Scenario) -> Network:
    """The data under the scenario. Raises InputError."""
    return project.under(replace(scenario, plan=None)).verdict.network


def on_its_own(project: Project, title: str) -> DriversProject:
    """With its data as a workbook in memory, so that the cells that are shown and edited are the amended ones."""
    stream = io.BytesIO()
    write_sheets(stream, data_sheets(project.verdict.network))
    path = Path(re.sub(r"\W+", " ", title).strip() + ".xlsx")
    reading = read_usable([path], schedule_in=False, known={path: stream.getvalue()})
    schedule = project.verdict.schedule
    if schedule:
        schedule = schedule.detached() if schedule.unlisted else schedule.renumbered()
    return DriversProject(project.paths, check(reading.network, schedule), notices=(), contents=reading.contents)


def with_plan(project: DriversProject, name: str, verdict: Verdict, options: Options) -> DriversProject:
    """Gives the scenario of this name its plan.

    Within a sweep, each value takes the best of all the sweep's plans that is legal for it, so that chance does not
    bend the chart. Plans under a limit on changes or a freeze, or with relays, stay where they were made.
    """
    plan = Schedule(tuple(day.day for day in verdict.days)).renumbered()
    planned = replace(project.scenario_named(name), plan=plan)
    scenarios = with_scenarios(project.scenarios, planned)
    may_share_plans = options.max_changes is None and options.freeze is None and not options.relays
    if planned.sweep and may_share_plans:
        of_the_sweep = [scenario for scenario in scenarios if scenario.sweep == planned.sweep and scenario.plan]
        for scenario in of_the_sweep:
            rivals = of_the_sweep if scenario is planned else [planned]  # the older plans have met already
            scenarios = with_scenarios(scenarios, _with_best_plan(scenario, rivals, project.verdict, options))
    return replace(project, scenarios=scenarios)


def _with_best_plan(scenario: Scenario, rivals: Sequence[Scenario], base: Verdict, options: Options) -> Scenario:
    """The scenario with its own plan, or with a rival's that is legal under it and better."""
    own = effect_of(scenario, base)
    borrowed = [effect_of(replace(scenario, plan=rival.plan), base) for rival in rivals]
    candidates = [(own.scenario, own.planned)] if own.planned else []
    for effect in borrowed:
        if effect.planned and not effect.planned.errors:
            candidates.append((effect.scenario, effect.planned))
    if not candidates:
        return own.scenario
    best, _ = min(candidates, key=lambda candidate: rank(candidate[1], options))
    return best
