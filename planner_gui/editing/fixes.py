"""The ways to mend one finding, each tried out and ranked."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from planner_gui.checker.catalogue import RULES
from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.editing import edits
from planner_gui.editing.changes import CannotEdit, Change, apply, duty_of, laid_again
from planner_gui.editing.insertion import hint_for
from planner_gui.editing.touch_ups import touch_ups

_DRIVERS_OFFERED = 3
_MOST_FIXES = 6


@dataclass(frozen=True, slots=True)
class Trial:
    """A change, and what the checker says of it."""

    change: Change
    verdict: Verdict
    errors: int  # more than before
    cost: float
    crowds: bool = False  # it leaves more turns without a door

    @classmethod
    def of(cls, verdict: Verdict, change: Change) -> "Trial":
        after = apply(verdict, change)
        return cls(
            change,
            after,
            after.errors - verdict.errors,
            after.total.cost - verdict.total.cost,
            after.crowded > verdict.crowded,
        )

    @property
    def faults(self) -> list[Finding]:
        """The errors on the days that change, and in the head counts."""
        found = [f for driver in self.change.days for f in self.verdict.by_driver.get(driver, ())]
        found += [f for f in self.verdict.by_driver.get(None, ()) if f.place and self.errors > 0]
        found += [f for f in self.verdict.findings if f.rule == "dock.capacity"] if self.crowds else []
        return [finding for finding in found if finding.is_error]

    @property
    def effect(self) -> str:
        titles = dict.fromkeys(RULES[finding.rule].title.lower() for finding in self.faults)
        return ", ".join([self.verdict.network.settings.money(self.cost, signed=True), *(titles or ["legal"])])

    @property
    def rank(self) -> tuple[bool, int, int, float]:
        return bool(self.faults), self.errors, len(self.verdict.days), round(self.cost, 2)


def trials(verdict: Verdict, makers: Iterable[Callable[[], Change]]) -> list[Trial]:
    tried = []
    for make in makers:
        try:
            tried.append(Trial.of(verdict, make()))
        except CannotEdit:
            continue
    return sorted(tried, key=lambda trial: trial.rank)


def left_alone(verdict: Verdict) -> set[str]:
    """The drivers who are pinned, or have an accepted finding."""
    return {finding.driver or "" for finding in verdict.findings if finding.note is not None} | verdict.pins.drivers


def takers(verdict: Verdict, load: str) -> list[tuple[float, str]]:
    """The other drivers who can legally take the load, the cheapest first."""
    having = {handling.driver for handling in verdict.handled.get(load, ())}
    having |= left_alone(verdict)
    hints = ((hint_for(verdict, day, load), day.day.driver) for day in verdict.days if day.day.driver not in having)
    return sorted((hint, driver) for hint, driver in hints if not isinstance(hint, str))


def with_room(verdict: Verdict) -> list[str]:
    homes = verdict.network.domiciles.items()
    return [
        place
        for place, home in homes
        if home.max_drivers is None or len(verdict.by_home.get(place, ())) < home.max_drivers
    ]


def _elsewhere(verdict: Verdict, load: str) -> Iterator[Change]:
    for _, driver in takers(verdict, load)[:_DRIVERS_OFFERED]:
        yield edits.give(verdict, load, driver)
    yield from (
        t.change
        for t in trials(verdict, [lambda p=p: edits.add_driver(verdict, p, load) for p in with_room(verdict)])[:1]
    )  # type: ignore[misc]


def trailer_fixes(verdict: Verdict, finding: Finding) -> Iterator[Change]:
    """For a trailer that should not be there: the missing load that it may stand for, or its removal."""
    day = verdict.day_of[finding.driver]
    network = verdict.network
    wrong = [h for h in day.handlings if h.first_row.row == finding.row]
    for handling in wrong if finding.rule == "load.unknown" else ():
        rows = day.day.activities
        span = range(rows.index(handling.first_row), rows.index(handling.last_row) + 1)
        broken = {other.load for other in verdict.findings if other.rule == "load.broken"}
        for load in network.loads.values():
            same_ends = (load.origin, load.destination) == (handling.origin, handling.destination)
            if load.id in broken or (same_ends and load.id not in verdict.handled):
                own = handling.first_row[5:9]
                named = [
                    row._replace(load=load.id, earl=load.eavl, larr=load.larr)
                    if i in span and row.has_trailer and row[5:9] == own
                    else row
                    for i, row in enumerate(rows)
                ]
                label = f"Read driver {day.day.driver}'s unknown trailer as load {load.id}"
                yield Change(label, {day.day.driver: replace(day.day, activities=tuple(named))})
    duty = duty_of(day, verdict)
    if wrong and not any(h is not wrong[0] and h.load == finding.load for h in day.handlings):
        duty = duty.without(finding.load)
    else:
        duty = duty._replace(events=tuple(e for e in duty.events if not e.job.like or e.job.like.row != finding.row))
    what = f"load {finding.load}" if finding.load else "an unknown trailer"
    # The bounds that the other copy sets no longer hold once this one is gone.
    first = Change("", {day.day.driver: laid_again(day, duty, network)})
    yield replace(
        edits.then(verdict, first, lambda after: edits.retime(after, day.day.driver)),
        label=f"Take {what} off driver {day.day.driver}",
    )


def head_count_fixes(verdict: Verdict, finding: Finding) -> Iterator[Callable[[], Change]]:
    place = finding.place or ""
    homes = verdict.network.domiciles
    if len(verdict.by_home.get(place, ())) < homes[place].min_drivers:
        yield lambda: edits.add_driver(verdict, place)
        spare = [
            days for home, days in verdict.by_home.items() if home in homes and len(days) > homes[home].min_drivers
        ]
        moves = [(day.day.driver, place) for days in spare for day in days]
    else:
        moves = [(day.day.driver, other) for day in verdict.by_home[place] for other in with_room(verdict)]
        yield from (
            lambda d=day: edits.remove_driver(verdict, d.day.driver)
            for day in verdict.by_home[place]
            if not day.handlings
        )  # type: ignore[misc]

    def distance(move: tuple[str, str]) -> tuple[float, ...]:
        return verdict.network.roads.quickest(verdict.day_of[move[0]].home, move[1], 1) or (1e9,)

    yield from (lambda m=move: edits.change_domicile(verdict, *m) for move in sorted(moves, key=distance)[:150])  # type: ignore[misc]


def _candidates(verdict: Verdict, finding: Finding) -> Iterator[Change]:
    day = verdict.day_of.get(finding.driver)
    network = verdict.network
    if finding.rule in ("load.unknown", "load.duplicate"):
        yield from trailer_fixes(verdict, finding)
    elif finding.rule == "domicile.drivers":
        yield from (trial.change for trial in trials(verdict, head_count_fixes(verdict, finding))[:_MOST_FIXES])
    elif day:
        driver = day.day.driver
        yield from touch_ups(verdict, finding)
        if finding.rule.startswith("break."):
            verb = (
                "Add the break"
                if finding.rule == "break.missing"
                else "Move the break"
                if finding.rule != "break.short"
                else "Lengthen the break"
            )
            yield replace(edits.start_at(verdict, driver, day.start), label=f"{verb}, and keep driver {driver}'s start")
        retimed = Trial.of(verdict, edits.retime(verdict, driver))
        yield retimed.change
        stubborn = any(f.is_error for f in retimed.verdict.by_driver.get(driver, ()))
        if stubborn and finding.load in network.loads:
            yield edits.give(verdict, finding.load or "", driver)
        if stubborn or finding.rule == "domicile.return":
            others = [
                lambda p=p: edits.change_domicile(verdict, driver, p) for p in with_room(verdict) if p != day.home
            ]
            yield from (trial.change for trial in trials(verdict, others)[:1])
        loads = (
            [finding.load]
            if finding.load and not stubborn
            else duty_of(day, verdict).loads
            if stubborn or finding.rule == "day.too-long"
            else []
        )
        for load in loads:
            if load in network.loads:
                yield from _elsewhere(verdict, load)
    elif finding.load:
        yield from _elsewhere(verdict, finding.load)


def fixes_for(verdict: Verdict, finding: Finding) -> list[Trial]:
    """Those that mend it: the fewest findings first, then drivers, days changed, and price."""

    def remains(after: Verdict) -> int:
        return sum(
            (f.rule, f.driver, f.load, f.place) == (finding.rule, finding.driver, finding.load, finding.place)
            for f in after.findings
        )

    found: list[Trial] = []
    for change in _candidates(verdict, finding):
        trial = Trial.of(verdict, change)
        helps = remains(trial.verdict) < remains(verdict) or (finding.rule == "domicile.drivers" and trial.errors <= 0)
        if (
            helps
            and (not trial.faults or trial.errors < 0)
            and all(other.change.days != change.days for other in found)
        ):
            found.append(trial)
    return sorted(
        found, key=lambda t: (t.errors, t.verdict.warnings, len(t.verdict.days), len(t.change.days), round(t.cost, 2))
    )[:_MOST_FIXES]
