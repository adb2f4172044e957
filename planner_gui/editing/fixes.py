"""The ways to mend one finding, each tried out and ranked.

A few rules have fixes of their own. Any other finding on a day gets the general ones: the day is retimed, and if that
is not enough it is put in another order, based at another domicile, or relieved of a load. So a new rule needs no
code here.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.findings import Finding
from planner_gui.checker.handling import Handling
from planner_gui.checker.verdict import Verdict
from planner_gui.editing import edits
from planner_gui.editing.changes import Change, duty_of, laid_again
from planner_gui.editing.insertion import hint_for
from planner_gui.editing.params import FIX_PARAMS
from planner_gui.editing.touch_ups import touch_ups
from planner_gui.editing.trials import Trial, trials
from planner_gui.model.network import Load
from planner_gui.model.schedule import Activity, Day

STRAY_TRAILER_RULES = ("load.unknown", "load.duplicate")
_BREAK_FIXES = {"break.missing": "Add the break", "break.short": "Lengthen the break"}  # any other is moved


class Taker(NamedTuple):
    """A driver who can legally take a load, and what it would add to the price."""

    added_cost: float
    driver: str


class _DomicileMove(NamedTuple):
    """A driver, and another domicile to base them at."""

    driver: str
    place: str


class _FixRank(NamedTuple):
    """Orders the fixes of a finding: the lower the better, field by field."""

    added_errors: int
    warnings: int
    drivers: int
    days_changed: int
    added_cost: float

    @classmethod
    def of(cls, trial: Trial) -> "_FixRank":
        return cls(
            added_errors=trial.errors,
            warnings=trial.verdict.warnings,
            drivers=len(trial.verdict.days),
            days_changed=len(trial.change.days),
            added_cost=trial.rounded_cost,
        )


def fixes_for(verdict: Verdict, finding: Finding) -> list[Trial]:
    """The changes that mend the finding, the best first."""
    fixes: list[Trial] = []
    for change in _candidates(verdict, finding):
        trial = Trial.of(verdict, change)
        is_new = all(fix.change.days != change.days for fix in fixes)
        does_no_harm = not trial.faults or trial.errors < 0
        if is_new and does_no_harm and _mends(trial, finding, verdict):
            fixes.append(trial)
    return sorted(fixes, key=_FixRank.of)[: FIX_PARAMS.max_fixes]


def _mends(trial: Trial, finding: Finding, before: Verdict) -> bool:
    if finding.rule == "domicile.drivers" and trial.errors <= 0:
        return True  # a head count may be off by several drivers, and a fix moves only one
    return _count_like(finding, trial.verdict) < _count_like(finding, before)


def _count_like(finding: Finding, verdict: Verdict) -> int:
    subject = finding.rule, finding.driver, finding.load, finding.place
    return sum((other.rule, other.driver, other.load, other.place) == subject for other in verdict.findings)


def _candidates(verdict: Verdict, finding: Finding) -> Iterator[Change]:
    if finding.rule in STRAY_TRAILER_RULES:
        yield from trailer_fixes(verdict, finding)
    elif finding.rule == "domicile.drivers":
        yield from _best_changes(verdict, head_count_fixes(verdict, finding), FIX_PARAMS.max_fixes)
    elif finding.driver in verdict.day_of:
        yield from _day_fixes(verdict, finding, verdict.day_of[finding.driver])
    elif finding.load:
        yield from _load_elsewhere(verdict, finding.load)


def _best_changes(verdict: Verdict, makers: Iterable[Callable[[], Change]], count: int) -> list[Change]:
    return [trial.change for trial in trials(verdict, makers)[:count]]


# Who can take a load


def left_alone(verdict: Verdict) -> set[str]:
    """The drivers who are pinned, or have an accepted finding."""
    with_accepted = {finding.driver or "" for finding in verdict.findings if finding.note is not None}
    return with_accepted | verdict.pins.drivers


def takers(verdict: Verdict, load: str) -> list[Taker]:
    """The other drivers who can legally take the load, the cheapest first."""
    excluded = {handling.driver for handling in verdict.handled.get(load, ())} | left_alone(verdict)
    found = []
    for day in verdict.days:
        if day.day.driver in excluded:
            continue
        hint = hint_for(verdict, day, load)
        if not isinstance(hint, str):
            found.append(Taker(hint, day.day.driver))
    return sorted(found)


def with_room(verdict: Verdict) -> list[str]:
    """The domiciles that are below their maxDr."""
    return [
        place
        for place, home in verdict.network.domiciles.items()
        if home.max_drivers is None or len(verdict.by_home.get(place, ())) < home.max_drivers
    ]


def has_error(verdict: Verdict, driver: str) -> bool:
    return any(finding.is_error for finding in verdict.by_driver.get(driver, ()))


# The general fixes


def _day_fixes(verdict: Verdict, finding: Finding, day: CheckedDay) -> Iterator[Change]:
    """The candidates for any finding on a driver's day, from the smallest change to the largest."""
    driver = day.day.driver
    yield from touch_ups(verdict, finding)
    if finding.rule.startswith("break."):
        action = _BREAK_FIXES.get(finding.rule, "Move the break")
        yield replace(edits.start_at(verdict, driver, day.start), label=f"{action}, and keep driver {driver}'s start")

    retimed = Trial.of(verdict, edits.retime(verdict, driver))
    yield retimed.change
    is_still_faulty = has_error(retimed.verdict, driver)

    if is_still_faulty and finding.load in verdict.network.loads:
        yield edits.give(verdict, finding.load or "", driver)
    if is_still_faulty or finding.rule == "domicile.return":
        places = [place for place in with_room(verdict) if place != day.home]
        moves = [partial(edits.change_domicile, verdict, driver, place) for place in places]
        yield from _best_changes(verdict, moves, count=1)

    if finding.load and not is_still_faulty:
        yield from _load_elsewhere(verdict, finding.load)
    elif is_still_faulty or finding.rule == "day.too-long":
        for load in duty_of(day, verdict).loads:
            yield from _load_elsewhere(verdict, load)


def _load_elsewhere(verdict: Verdict, load: str) -> Iterator[Change]:
    """Gives the load to each of the cheapest takers, and to the best new driver."""
    if load not in verdict.network.loads:
        return
    for taker in takers(verdict, load)[: FIX_PARAMS.max_takers]:
        yield edits.give(verdict, load, taker.driver)
    new_drivers = [partial(edits.add_driver, verdict, place, load) for place in with_room(verdict)]
    yield from _best_changes(verdict, new_drivers, count=1)


# Trailers that should not be there


def trailer_fixes(verdict: Verdict, finding: Finding) -> Iterator[Change]:
    """For a trailer that should not be there: the missing load that it may stand for, or its removal."""
    day = verdict.day_of[finding.driver]
    strays = [handling for handling in day.handlings if handling.first_row.row == finding.row]
    if finding.rule == "load.unknown":
        driver = day.day.driver
        for stray in strays:
            for load in _loads_it_may_be(stray, verdict):
                label = f"Read driver {driver}'s unknown trailer as load {load.id}"
                yield Change(label, {driver: _with_trailer_named(day.day, stray, load)})
    yield _stray_removed(verdict, finding, day, strays)


def _loads_it_may_be(stray: Handling, verdict: Verdict) -> Iterator[Load]:
    """The loads that lack a part, and the missing ones that have the trailer's origin and destination."""
    broken = {finding.load for finding in verdict.findings if finding.rule == "load.broken"}
    for load in verdict.network.loads.values():
        has_same_ends = (load.origin, load.destination) == (stray.origin, stray.destination)
        if load.id in broken or (has_same_ends and load.id not in verdict.handled):
            yield load


def _with_trailer_named(day: Day, stray: Handling, load: Load) -> Day:
    rows = list(day.activities)
    first = rows.index(stray.first_row)
    last = rows.index(stray.last_row)
    for index in range(first, last + 1):
        row = rows[index]
        if row.has_trailer and _trailer_cells(row) == _trailer_cells(stray.first_row):
            rows[index] = row._replace(load=load.id, earl=load.eavl, larr=load.larr)
    return replace(day, activities=tuple(rows))


def _trailer_cells(row: Activity) -> tuple[object, ...]:
    """The cells that tell a trailer from the other one of a double."""
    return row.load, row.earl, row.larr, row.label


def _stray_removed(verdict: Verdict, finding: Finding, day: CheckedDay, strays: list[Handling]) -> Change:
    driver = day.day.driver
    duty = duty_of(day, verdict)
    has_other_copy = not strays or any(each is not strays[0] and each.load == finding.load for each in day.handlings)
    if has_other_copy:
        kept = (event for event in duty.events if not event.task.like or event.task.like.row != finding.row)
        duty = duty._replace(events=tuple(kept))
    else:
        duty = duty.without(finding.load)
    removal = Change("", {driver: laid_again(day, duty, verdict.network)})

    # The bounds that the other copy sets no longer hold once this one is gone.
    retimed = edits.then(verdict, removal, lambda after: edits.retime(after, driver))
    what = f"load {finding.load}" if finding.load else "an unknown trailer"
    return replace(retimed, label=f"Take {what} off driver {driver}")


# Domiciles with too few drivers or too many


def head_count_fixes(verdict: Verdict, finding: Finding) -> Iterator[Callable[[], Change]]:
    """The edits that bring the domicile one driver nearer to its limits."""
    place = finding.place or ""
    if len(verdict.by_home.get(place, ())) < verdict.network.domiciles[place].min_drivers:
        yield partial(edits.add_driver, verdict, place)
        moves = [_DomicileMove(driver, place) for driver in _spare_drivers(verdict)]
    else:
        days = verdict.by_home[place]
        for day in days:
            if not day.handlings:
                yield partial(edits.remove_driver, verdict, day.day.driver)
        moves = [_DomicileMove(day.day.driver, other) for day in days for other in with_room(verdict)]

    def distance(move: _DomicileMove) -> tuple[float, ...]:
        old_home = verdict.day_of[move.driver].home
        return verdict.network.roads.quickest(old_home, move.place, trailers=1) or (math.inf,)

    for move in sorted(moves, key=distance)[: FIX_PARAMS.max_domicile_moves]:
        yield partial(edits.change_domicile, verdict, move.driver, move.place)


def _spare_drivers(verdict: Verdict) -> Iterator[str]:
    """The drivers of the domiciles that are above their minDr."""
    homes = verdict.network.domiciles
    for place, days in verdict.by_home.items():
        if place in homes and len(days) > homes[place].min_drivers:
            yield from (day.day.driver for day in days)
