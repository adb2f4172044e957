"""Scenarios at work: written as text, swept over a value, opened as a night of their own, and given their plans."""

import io
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from planner_gui.checker.analysis.scenarios import effect_of
from planner_gui.checker.verdict import Verdict, check
from planner_gui.files.drivers.scenario_sheets import kind_named, value_of
from planner_gui.files.drivers.write import data_pages
from planner_gui.files.new_workbook import write_pages
from planner_gui.files.values import cell_values
from planner_gui.freight.consolidation import scenarios as freight_scenarios
from planner_gui.model.amendment_kinds import KINDS, in_words
from planner_gui.model.network import Network
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.scenario import BASELINE, Amendment, Scenario, free_name, with_scenarios
from planner_gui.model.schedule import Schedule
from planner_gui.planning.outcome import rank
from planner_gui.project.opening import Project, read_usable
from planner_gui.solver.options import Options

MOST_STEPS = 25  # of a sweep
_WRITTEN = re.compile(r"([^:=]+)(?::([^=]*))?(?:=(.*))?", re.DOTALL)


def amendment_of(text: str, network: Network) -> Amendment:
    """From `CHANGE[:ITEM][=VALUE]`, as docs/commands.md describes it. Raises InputError."""
    parts = _WRITTEN.fullmatch(text)
    unit = network.settings.unit
    try:
        change = kind_named(parts[1] if parts else text)
        kind, item, value = (
            KINDS[change],
            *((part or "").strip() or None for part in (parts.groups()[1:] if parts else ())),
        )
        if change == "addLoad":
            cells = [cell.strip() for cell in (value or "").split(",")]
            if len(cells) not in (5, 6):
                raise ValueError("write it as addLoad:ID=ptA,ptB,eavl,larr,trlrTypeID")
            eavl, larr, *yard = (cell_values.time(cell, unit) for cell in (*cells[2:4], *cells[5:]))
            return Amendment(change, item, next(iter(yard), None), cells[0], cells[1], eavl, larr, cells[4])
        trailer, value = (value, None) if kind.reads("trailer") else (None, value)
        if (item and not (kind.reads("item") or kind.reads("origin"))) or (value and not kind.reads("value")):
            raise ValueError(f"{change} takes no {'item' if item and not kind.reads('item') else 'value'}")
        number = None if value is None else value_of(change, value, unit)
    except ValueError as error:
        raise InputError([Problem(f"{text}: {error}.")]) from None
    if kind.reads("origin") and item:
        origin, _, destination = (part.strip() for part in item.partition(","))
        return Amendment(change, None, number, origin, destination or None, trailer=trailer)
    return Amendment(change, item, number, trailer=trailer)


def sweep_of(text: str, network: Network) -> list[Amendment]:
    """From `CHANGE[:ITEM]=FIRST..LAST[/STEP]`. Raises InputError."""
    parts = re.fullmatch(r"([^=]+)=(.+?)\.\.([^/]+)(?:/(.+))?", text)
    if parts is None or parts[1].casefold().startswith("addload"):
        raise InputError(
            [Problem(f"{text}: write a sweep as CHANGE=FIRST..LAST/STEP, such as maxDay=10:00..12:00/0:30.")]
        )
    first, last, *step = (amendment_of(f"{parts[1]}={each}", network) for each in parts.groups()[1:] if each)
    return steps_between(first, last.value or 0, step[0].value if step else None)


def steps_between(first: Amendment, last: float, step: float | None) -> list[Amendment]:
    """Five, where no step is given. Raises InputError."""
    low, high = sorted((first.value or 0, last))
    size = abs(step) if step is not None else (high - low) / 4
    if not size or not 1 <= (high - low) / size < MOST_STEPS:
        raise InputError([Problem(f"A sweep takes from 2 to {MOST_STEPS} values. Choose another range or step.")])
    digits = None if KINDS[first.change].measure.is_whole else 6  # type: ignore[union-attr]
    points = (round(low + number * size, digits) for number in range(int((high - low) / size + 1e-9) + 1))
    return [first._replace(value=point) for point in dict.fromkeys(points)]


def swept(steps: Sequence[Amendment], on: Scenario | None, opened: Project) -> list[Scenario]:
    """A scenario for each step, each with the changes of `on` too."""
    network = opened.verdict.network
    before = on.amendments if on else ()
    prefix = f"{on.name}, " if on and before else ""
    sweeps = tuple(Scenario(each.sweep) for each in opened.scenarios if each.sweep)
    sweep = free_name(prefix + KINDS[steps[0].change].title, sweeps)
    made = list[Scenario]()
    for step in steps:
        name = free_name(prefix + in_words(step, network).text(), (*opened.scenarios, *made))
        made.append(Scenario(name, (*before, step), sweep))
    return made


def with_baseline(scenarios: tuple[Scenario, ...]) -> tuple[Scenario, ...]:
    return (
        scenarios
        if any(not s.amendments for s in scenarios)
        else (Scenario(free_name(BASELINE, scenarios)), *scenarios)
    )


def named(opened: Project, name: str) -> Scenario:
    """Raises InputError."""
    if found := next((each for each in opened.scenarios if each.name.casefold() == name.casefold()), None):
        return found
    known = ", ".join(f'"{each.name}"' for each in opened.scenarios)
    raise InputError(
        [Problem(f'There is no scenario "{name}". ' + (f"There are {known}." if known else "The files hold none."))]
    )


def under(opened: Project, scenario: Scenario) -> Project:
    """The scenario's data, with its plan if it has one, and otherwise the current schedule. Raises InputError."""
    effect = effect_of(scenario, opened.verdict)
    if effect.refusal:
        raise InputError([Problem(f'The scenario "{scenario.name}" does not fit the data. {effect.refusal}')])
    return Project(opened.paths, effect.planned or effect.now, ())


def on_its_own(opened: Project, title: str) -> Project:
    """With its data as a workbook in memory, so that the cells that are shown and edited are the amended ones."""
    stream = io.BytesIO()
    path = Path(re.sub(r"\W+", " ", title).strip() + ".xlsx")
    write_pages(stream, data_pages(opened.verdict.network))
    reading = read_usable([path], False, {path: stream.getvalue()})
    schedule = opened.verdict.schedule
    schedule = schedule and (schedule.detached() if schedule.unlisted else schedule.renumbered())
    return Project(opened.paths, check(reading.network, schedule), (), reading.contents)


def with_plan(opened: Project, name: str, verdict: Verdict, options: Options) -> Project:
    """Within a sweep, each value takes the best of all its plans that is legal for it, so that chance does not bend
    the chart. Plans under a limit on changes, or with relays, stay where they were made."""
    own = replace(named(opened, name), plan=Schedule(tuple(day.day for day in verdict.days)).renumbered())
    scenarios = with_scenarios(opened.scenarios, own)
    shared = options.max_changes is None and options.freeze is None and not options.relays
    kin = [each for each in scenarios if shared and own.sweep and each.sweep == own.sweep and each.plan]
    for scenario in kin:
        rivals = kin if scenario is own else [own]
        effects = [effect_of(replace(scenario, plan=each.plan), opened.verdict) for each in (scenario, *rivals)]
        legal = [
            (rank(e.planned, options), n) for n, e in enumerate(effects) if e.planned and not (n and e.planned.errors)
        ]
        scenarios = with_scenarios(scenarios, effects[min(legal, default=(0, 0))[1]].scenario)
    return replace(opened, scenarios=scenarios)


def network_of(opened: Project, scenario: Scenario) -> Network:
    """Raises InputError."""
    return under(opened, replace(scenario, plan=None)).verdict.network


def chosen(opened: Project, name: str | None) -> Project:
    """Under the saved scenario of this name, if there is a name. Raises InputError."""
    if name and opened.book:
        return opened.with_book(freight_scenarios.under(opened.book, name))
    return under(opened, named(opened, name)) if name else opened


def freight_change(text: str) -> freight_scenarios.Change:
    """From `CHANGE[:ITEM][=VALUE]`."""
    parts = _WRITTEN.fullmatch(text)
    kind, item, value = ((part or "").strip() or None for part in (parts.groups() if parts else (text, "", "")))
    return freight_scenarios.Change(kind or "", item, value)
