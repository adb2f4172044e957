"""The public Python API. docs/python.md describes it; it is imported as `planner_gui`."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import Any

from planner_gui.checker.data_checks import data_problems
from planner_gui.editing.fix_all import FIX_SECONDS, fix_all, require_schedule
from planner_gui.editing.required_data import require_data
from planner_gui.model.clock import MINUTE
from planner_gui.model.problems import InputError, Problem
from planner_gui.planning.advice.suggestions import Leeway
from planner_gui.planning.outcome import Outcome, judge
from planner_gui.project import comparing, exporting
from planner_gui.project.advice import MOST_WIDENING_MINUTES, Advised, advised
from planner_gui.project.base import Project
from planner_gui.project.comparing import PlanComparison
from planner_gui.project.drivers_project import DriversProject
from planner_gui.project.freight_project import FreightProject
from planner_gui.project.opening import as_file, of_drivers, open_files
from planner_gui.project.replan_request import freeze_time, starting_point, to_plan_from
from planner_gui.reports import export as exports
from planner_gui.reports.json_form import finding_json, plan_json
from planner_gui.solver.options import Options, Progress

File = str | PathLike[str]


@dataclass(frozen=True)
class Workbook:
    """Data, a schedule, or both. Get one from `read`, or from a `Plan`."""

    _project: Project = field(repr=False)

    @property
    def has_schedule(self) -> bool:
        return self._project.has_plan


@dataclass(frozen=True)
class Finding:
    """One broken rule. Times in `expected` and `actual` are in the workbook's unit."""

    rule: str
    severity: str
    driver: str | None
    load: str | None
    sheet: str | None
    row: int | None
    expected: float | str | None
    actual: float | str | None
    message: str
    accepted: bool
    note: str | None


@dataclass(frozen=True)
class Report:
    """The checker's verdict. `cost` is None without Costs and Work rules."""

    errors: int
    warnings: int
    drivers: int
    miles: float
    cost: float | None
    findings: tuple[Finding, ...] = field(repr=False)
    skipped: Mapping[str, str] = field(repr=False)
    notices: tuple[Problem, ...] = field(repr=False)
    _project: Project = field(repr=False)

    def to_json(self) -> dict[str, Any]:
        """What `linehaul check --json` prints, statistics included."""
        return self._project.to_json()

    def save(self, path: File) -> None:
        """Writes the report as .xlsx, .pdf, .png or .svg."""
        exporting.save_report(Path(path), self._project)


@dataclass(frozen=True)
class Plan:
    """A schedule that the planner built and the checker has seen."""

    workbook: Workbook = field(repr=False)
    report: Report
    unplanned: Mapping[str, str]
    bound: int | None
    seconds: float
    curve: tuple[tuple[int, float], ...]  # drivers and price, from the fewest drivers up
    _outcome: Outcome = field(repr=False)

    @property
    def changed(self) -> tuple[str, ...]:
        """After a replanning, the drivers whose days differ or are gone."""
        return tuple(self._outcome.changed)

    @property
    def is_cut_short(self) -> bool:
        """Whether the run ended before a first plan was complete."""
        return self._outcome.is_cut_short

    def choose(self, drivers: int) -> "Plan":
        """The cheapest plan of the curve with at most so many drivers. Raises ValueError if there is none."""
        return _plan_of(self._outcome.choose(drivers), self.workbook._project.paths)

    def to_json(self) -> dict[str, Any]:
        """What `linehaul plan --json` prints."""
        return (
            self.report.to_json()
            | plan_json(self.unplanned, self.bound, self.seconds, self.curve)
            | self._outcome.to_json()
        )


@dataclass(frozen=True)
class Fix:
    """A mended schedule. `changes` says what was done, and `unmended` what could not be, and why."""

    workbook: Workbook = field(repr=False)
    report: Report
    changes: tuple[str, ...]
    unmended: tuple[str, ...]


@dataclass(frozen=True)
class Comparison:
    """Two schedules, with their drivers matched by their work."""

    headline: str
    _comparison: PlanComparison = field(repr=False)
    _inputs: tuple[Path, ...] = field(repr=False)

    def to_json(self) -> dict[str, Any]:
        """What `linehaul compare --json` prints."""
        return self._comparison.to_json()

    def save(self, path: File) -> None:
        """Writes it as .xlsx or .pdf."""
        comparing.save(Path(path), self._comparison, self._inputs)


@dataclass(frozen=True)
class Advice:
    """`workbooks` holds, for each of the `messages`, the changed data and the checked schedule that bear it out."""

    messages: tuple[str, ...]
    workbooks: tuple[Workbook, ...] = field(repr=False)
    _advised: Advised = field(repr=False)

    def to_json(self) -> dict[str, Any]:
        """What `linehaul advise --json` prints."""
        return self._advised.to_json()


def read(*files: File, answers: Mapping[str, str] | None = None) -> Workbook:
    """Reads data and a schedule from one file or several, in any order. Raises InputError.

    `answers` are by the `name` of a Question, or of a setting.
    """
    known = as_file(answers or {})
    return Workbook(open_files([*known, *map(Path, files)], known))


def check(workbook: Workbook) -> Report:
    """Every finding, the price and the statistics."""
    project = workbook._project
    verdict = project.verdict
    return Report(
        errors=verdict.errors,
        warnings=verdict.warnings,
        drivers=verdict.total.drivers,
        miles=round(verdict.total.miles, 3),
        cost=round(project.cost, 2) if verdict.priced else None,
        findings=tuple(Finding(**finding_json(finding, verdict)) for finding in verdict.findings),
        skipped=dict(verdict.skipped),
        notices=project.notices,
        _project=project,
    )


def plan(
    workbook: Workbook,
    *,
    method: str = Options().method,
    objective: str = "drivers",
    seconds: float = 30,
    seed: int = 0,
    threads: int | None = None,
    iterations: int | None = None,
    progress: Callable[[Progress], None] | None = None,
    stop: Callable[[], bool] | None = None,
    relays: bool = False,
    replan: bool = False,
    pin: Collection[str] = (),
    pin_loads: Collection[str] = (),
    max_changes: int | None = None,
    freeze: str | float | None = None,
) -> Plan:
    """Builds a schedule for the workbook's data. Once `stop` returns True, gives the best plan so far.

    With `replan`, or any option after it, it starts from the workbook's schedule.
    """
    verdict = to_plan_from(of_drivers(workbook._project).verdict)
    network = verdict.network
    options = Options(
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
    require_data(network)
    replans = replan or pin or pin_loads or max_changes is not None or freeze is not None
    start = starting_point(verdict.schedule, network, pin, pin_loads) if replans else None
    from planner_gui.planning.run import run

    draft = run(network, options, progress or _ignore_progress, stop or _never_stop, start=start)
    return _plan_of(judge(network, draft, start, options), workbook._project.paths)


def plan_freight(
    workbook: Workbook,
    *,
    seconds: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    iterations: int | None = None,
    progress: Callable[[Progress], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Workbook:
    """Runs consolidate, shuttle or milkrun, whichever the workbook is for. Raises InputError."""
    project = workbook._project
    if not isinstance(project, FreightProject):
        raise InputError([Problem("This workbook is for none of the freight planners.", project.title)])
    book = project.book
    if seconds is None:
        seconds = book.spec.seconds
    options = Options(seconds=seconds, seed=seed, threads=threads, iterations=iterations)
    planner = import_module(book.spec.planner)
    draft = planner.run(book.case, options, progress or _ignore_progress, stop or _never_stop)
    return Workbook(project.with_book(book.planned(draft)))


def _ignore_progress(_: Progress) -> None:
    pass


def _never_stop() -> bool:
    return False


def _plan_of(outcome: Outcome, inputs: tuple[Path, ...]) -> Plan:
    notices = tuple(data_problems(outcome.verdict, outcome.unexplained))
    workbook = Workbook(DriversProject(inputs, outcome.verdict, notices))
    return Plan(
        workbook=workbook,
        report=check(workbook),
        unplanned=outcome.unplanned,
        bound=outcome.bound,
        seconds=outcome.seconds,
        curve=outcome.points,
        _outcome=outcome,
    )


def fix(workbook: Workbook, *, seconds: float = FIX_SECONDS) -> Fix:
    """Makes the schedule legal with little change. Raises InputError if it lacks data or a schedule."""
    Options(seconds=seconds)  # raises ValueError unless the time is above 0
    project = of_drivers(workbook._project)
    require_schedule(project.verdict)
    mended = fix_all(project.verdict, seconds=seconds)
    result = Workbook(replace(project, verdict=mended.verdict))
    return Fix(
        workbook=result,
        report=check(result),
        changes=tuple(step.change.label for step in mended.steps),
        unmended=tuple(f"{finding.sentence.text()} {reason}" for finding, reason in mended.unmended),
    )


def scenario(workbook: Workbook, *changes: str, saved: str | None = None) -> Workbook:
    """The workbook under a `saved` scenario, and then under these changes. Raises InputError."""
    project = workbook._project
    if saved:
        project = project.under_saved(saved)
    return Workbook(project.under_changes(changes))


def compare(old: Workbook, new: Workbook) -> Comparison:
    """Raises InputError if either has no schedule."""
    if not (old.has_schedule and new.has_schedule):
        raise InputError([Problem("There is no schedule to compare.")])
    comparison = old._project.compare(new._project, old._project.title, new._project.title)
    return Comparison(comparison.headline, comparison, (*old._project.paths, *new._project.paths))


def advise(
    workbook: Workbook,
    *,
    windows: int = 15,
    minutes: int = 30,
    seconds: float = 55,
    seed: int = 0,
    threads: int | None = None,
    iterations: int | None = None,
    progress: Callable[[Progress], None] | None = None,
    stop: Callable[[], bool] | None = None,
) -> Advice:
    """Which windows to widen, and what would let each unplanned load in."""
    options = Options(seconds=seconds, seed=seed, threads=threads, iterations=iterations)
    if windows < 1 or not 1 <= minutes <= MOST_WIDENING_MINUTES:
        raise ValueError(f"There must be a window to widen, by 1 to {MOST_WIDENING_MINUTES:,} minutes.")
    project = of_drivers(workbook._project)
    verdict = project.verdict
    require_data(verdict.network, "Advice")
    from planner_gui.planning.advice.run import run

    report = progress or _ignore_progress
    leeway = Leeway(windows, minutes * MINUTE)
    draft = run(verdict.network, options, report, stop or _never_stop, start=verdict.schedule, leeway=leeway)
    advice = advised(verdict, draft)
    remedies = [remedy for load in advice.blocked for remedy in load.remedies]
    suggestions = [*advice.suggestions, *remedies]
    messages = tuple(suggestion.sentence.text() for suggestion in suggestions)
    projects = [DriversProject(project.paths, suggestion.verdict, notices=()) for suggestion in suggestions]
    return Advice(messages, tuple(map(Workbook, projects)), advice)


def write(what: Workbook | Plan | Fix, path: File) -> None:
    """Saves the schedule and the data to a new workbook, atomically. Raises InputError."""
    workbook = what if isinstance(what, Workbook) else what.workbook
    unplanned = what.unplanned if isinstance(what, Plan) else {}
    exporting.save_copy(Path(path), workbook._project, unplanned)


def export(workbook: Workbook, what: str, path: File) -> None:
    """Writes `annotated`, `report`, `run-sheets`, `gantt`, `timetable`, `legs` or `slack`. Raises InputError."""
    if what not in exports.EXPORTS:
        raise ValueError(f'"{what}" is none of {", ".join(exports.EXPORTS)}.')
    exporting.export(what, Path(path), workbook._project)
