"""The public Python API. docs/python.md describes it; it is imported as `planner_gui`."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import Any

from planner_gui.checker.data_checks import data_problems
from planner_gui.editing.fix_all import FIX_SECONDS, fix_all, require_schedule
from planner_gui.editing.unplanned import require_data
from planner_gui.freight.export import book_json
from planner_gui.model.clock import MINUTE
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.scenario import Scenario
from planner_gui.planning.advice.suggestions import Leeway
from planner_gui.planning.outcome import Outcome, judge
from planner_gui.project import comparing, exporting, what_if
from planner_gui.project.advice import Advised, advised
from planner_gui.project.comparing import Compared
from planner_gui.project.opening import Project, as_file, of_drivers, open_files
from planner_gui.project.replan_request import freeze_time, starting_point, to_plan_from
from planner_gui.reports import export as exports
from planner_gui.reports.json_form import finding_json, plan_json, verdict_json
from planner_gui.solver.options import Options, Progress

File = str | PathLike[str]


@dataclass(frozen=True)
class Workbook:
    """Data, a schedule, or both. Get one from `read`, or from a `Plan`."""

    _opened: Project = field(repr=False)

    @property
    def has_schedule(self) -> bool:
        return self._opened.verdict.schedule is not None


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
    _opened: Project = field(repr=False)

    def to_json(self) -> dict[str, Any]:
        """What `linehaul check --json` prints, statistics included."""
        return book_json(book) if (book := self._opened.book) else verdict_json(self._opened.verdict, self.notices)

    def save(self, path: File) -> None:
        """Writes the report as .xlsx, .pdf, .png or .svg."""
        exporting.save_report(Path(path), self._opened)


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
        return _plan_of(self._outcome.choose(drivers), self.workbook._opened.paths)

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
    _comparison: Compared = field(repr=False)
    _inputs: tuple[Path, ...] = field(repr=False)

    def to_json(self) -> dict[str, Any]:
        """What `linehaul compare --json` prints."""
        return comparing.to_json(self._comparison)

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
    opened = workbook._opened
    verdict = opened.verdict
    total = opened.verdict.total
    findings = tuple(Finding(**finding_json(finding, verdict)) for finding in verdict.findings)
    cost = opened.book.result.cost if opened.book else total.cost
    totals = total.drivers, round(total.miles, 3), round(cost, 2) if verdict.priced else None
    return Report(verdict.errors, verdict.warnings, *totals, findings, dict(verdict.skipped), opened.notices, opened)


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
    verdict = to_plan_from(of_drivers(workbook._opened).verdict)
    network = verdict.network
    options = Options(
        method, objective, seconds, seed, threads, iterations, relays, max_changes, freeze_time(freeze, network)
    )
    require_data(network)
    replans = replan or pin or pin_loads or max_changes is not None or freeze is not None
    start = starting_point(verdict.schedule, network, pin, pin_loads) if replans else None
    from planner_gui.planning.run import run

    draft = run(network, options, progress or (lambda _: None), stop or (lambda: False), None, start)
    return _plan_of(judge(network, draft, start, options), workbook._opened.paths)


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
    if (book := workbook._opened.book) is None:
        raise InputError([Problem("This workbook is for none of the freight planners.", workbook._opened.title)])
    options = Options(
        seconds=book.trade.seconds if seconds is None else seconds, seed=seed, threads=threads, iterations=iterations
    )
    draft = import_module(book.trade.planner).run(
        book.case, options, progress or (lambda _: None), stop or (lambda: False)
    )
    return Workbook(workbook._opened.with_book(book.planned(draft)))


def _plan_of(outcome: Outcome, inputs: tuple[Path, ...]) -> Plan:
    workbook = Workbook(Project(inputs, outcome.verdict, tuple(data_problems(outcome.verdict, outcome.unexplained))))
    return Plan(workbook, check(workbook), outcome.unplanned, outcome.bound, outcome.seconds, outcome.points, outcome)


def fix(workbook: Workbook, *, seconds: float = FIX_SECONDS) -> Fix:
    """Makes the schedule legal with little change. Raises InputError if it lacks data or a schedule."""
    Options(seconds=seconds)  # refuses what is no time
    require_schedule(of_drivers(workbook._opened).verdict)
    mended = fix_all(workbook._opened.verdict, seconds=seconds)
    result = Workbook(replace(workbook._opened, verdict=mended.verdict))
    unmended = tuple(f"{finding.sentence.text()} {reason}" for finding, reason in mended.unmended)
    return Fix(result, check(result), tuple(step.change.label for step in mended.steps), unmended)


def scenario(workbook: Workbook, *changes: str, saved: str | None = None) -> Workbook:
    """The workbook under a `saved` scenario, and then under these changes. Raises InputError."""
    opened = what_if.chosen(workbook._opened, saved)
    if opened.book:
        return Workbook(
            opened.with_book(what_if.freight_scenarios.changed(opened.book, [*map(what_if.freight_change, changes)]))
        )
    amendments = tuple(what_if.amendment_of(text, opened.verdict.network) for text in changes)
    return Workbook(what_if.under(opened, Scenario(", ".join(changes), amendments)))


def compare(old: Workbook, new: Workbook) -> Comparison:
    """Raises InputError if either has no schedule."""
    if not (old.has_schedule and new.has_schedule):
        raise InputError([Problem("There is no schedule to compare.")])
    comparison = comparing.compare(old._opened, new._opened, old._opened.title, new._opened.title)
    return Comparison(comparison.headline, comparison, (*old._opened.paths, *new._opened.paths))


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
    opened = workbook._opened
    if windows < 1 or not 1 <= minutes <= 1440:
        raise ValueError("There must be a window to widen, by 1 to 1,440 minutes.")
    require_data(network := of_drivers(opened).verdict.network, "Advice")
    from planner_gui.planning.advice.run import run

    watch = (progress or (lambda _: None), stop or (lambda: False))
    leeway = Leeway(windows, minutes * MINUTE)
    advice = advised(opened.verdict, run(network, options, *watch, None, opened.verdict.schedule, leeway))
    pieces = [*advice.pieces, *(remedy for load in advice.blocked for remedy in load.remedies)]
    workbooks = tuple(Workbook(Project(opened.paths, piece.verdict, ())) for piece in pieces)
    return Advice(tuple(piece.sentence.text() for piece in pieces), workbooks, advice)


def write(what: Workbook | Plan | Fix, path: File) -> None:
    """Saves the schedule and the data to a new workbook, atomically. Raises InputError."""
    opened = (what if isinstance(what, Workbook) else what.workbook)._opened
    exporting.save_copy(Path(path), opened, what.unplanned if isinstance(what, Plan) else {})


def export(workbook: Workbook, what: str, path: File) -> None:
    """Writes `annotated`, `report`, `run-sheets`, `gantt`, `timetable`, `legs` or `slack`. Raises InputError."""
    if what not in exports.EXPORTS:
        raise ValueError(f'"{what}" is none of {", ".join(exports.EXPORTS)}.')
    exporting.export(what, Path(path), workbook._opened)
