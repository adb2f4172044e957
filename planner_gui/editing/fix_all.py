"""Makes a schedule legal with little change: retime first, move loads where that fails, add a driver last."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import combinations
from pathlib import Path
from typing import Any

from planner_gui.checker.analysis.load_feasibility import obstacle
from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.duties.duty import Duty
from planner_gui.duties.timing import Timing, Wish, legal_timing
from planner_gui.editing import edits
from planner_gui.editing.changes import CannotEdit, Change, apply, duty_of, laid_again
from planner_gui.editing.fixes import Trial, head_count_fixes, left_alone, takers, trailer_fixes, trials, with_room
from planner_gui.editing.insertion import best_of, events_to_move, out_of_reach, positions
from planner_gui.editing.touch_ups import touch_ups
from planner_gui.editing.unplanned import (
    missing_data,
    offer_to_derive,
    require_data,
    too_many_idle_drivers,
    why_unplanned,
)
from planner_gui.model.listed import as_listed
from planner_gui.model.network import Load
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.time_limit import IsOver, OutOfTime, after, require_time, time_limit

FIX_SECONDS = 60.0
_SHARE_FOR_CARE = 0.6  # of the time; after it, a load that no day takes as it stands gets a new driver at once
_WITH_NO_TAKER = 1e6  # the price of taking off a load that no other driver can take
_MOST_SHIFTS = 12  # loads that are tried elsewhere, to make room for one


@dataclass(slots=True)
class Mended:
    verdict: Verdict
    steps: list[Trial] = field(default_factory=list)
    unmended: list[tuple[Finding, str]] = field(default_factory=list)
    is_cut_short: bool = False

    @property
    def unplanned(self) -> dict[str, str]:
        return {f.load or "": reason for f, reason in self.unmended if f.rule == "load.missing"}

    def to_json(self) -> dict[str, Any]:
        return {
            "changes": [
                {"change": s.change.label, "drivers": [*s.change.days], "cost": round(s.cost, 2)} for s in self.steps
            ],
            "unmended": [
                {"rule": f.rule, "driver": f.driver, "load": f.load, "reason": why} for f, why in self.unmended
            ],
            "cut_short": self.is_cut_short,
        }


def require_schedule(verdict: Verdict) -> Path:
    """The schedule's own file. Raises InputError unless there is all that mending needs."""
    if verdict.days and not verdict.network.is_complete:
        raise InputError([*missing_data(verdict.network, "Mending"), offer_to_derive()])
    require_data(verdict.network, "Mending")
    if verdict.schedule is None:
        raise InputError([Problem("There is no schedule to mend. To build one from the data, plan it.")])
    return verdict.schedule.source.path if verdict.schedule.source else Path()


def fix_all(
    verdict: Verdict,
    progress: Callable[[float], None] = lambda _: None,
    stop: Callable[[], bool] = lambda: False,
    seconds: float = math.inf,
) -> Mended:
    """Gives what is mended once the time is up, or `stop` returns True. Raises InputError."""
    if problems := list(too_many_idle_drivers(verdict.network)):
        raise InputError(problems)
    is_time_up = after(seconds)
    mender = _Mender(verdict, progress, after(_SHARE_FOR_CARE * seconds))
    is_finished = False
    with suppress(OutOfTime), time_limit(stop, is_time_up):
        if verdict.network.domiciles:
            for stage in (mender.trailers, mender.days, mender.head_counts, mender.missing_loads, mender.head_counts):
                stage()
        is_finished = not mender.is_day_passed_over
    result = mender.result
    faults = [finding for finding in result.verdict.findings if finding.is_error]
    reasons: list[str] = []
    if is_finished:
        with suppress(OutOfTime), time_limit(stop, is_time_up):
            for finding in faults:
                require_time()
                reasons.append(_why(finding, result.verdict))
    unknown = "Stopped before its turn." if stop() else "The time ran out before its turn. Allow more."
    reasons += [unknown] * (len(faults) - len(reasons))
    result.unmended = list(zip(faults, reasons, strict=True))
    result.is_cut_short = not is_finished
    return result


def _why(finding: Finding, verdict: Verdict) -> str:
    if finding.rule == "load.missing":
        return why_unplanned(verdict.network.loads[finding.load or ""], verdict)
    if finding.rule == "domicile.drivers":
        return "No driver can legally move to or from another domicile that has room."
    load = verdict.network.loads.get(finding.load or "")
    if load and (reason := obstacle(load, verdict.network)):
        return f"It is left as it is, since no single driver could serve the load: {reason.text()}."
    return "No legal day was found for this driver's work, and no other driver can take it."


def _listed_times_changed(before: Verdict, after: Verdict, driver: str) -> int:
    """In a list of legs, a mend should change few of the user's cells. What is inferred may move freely."""
    if before.schedule is None or not before.schedule.unlisted:
        return 0
    days = (as_listed(verdict.day_of[driver].day, before.schedule.unlisted) for verdict in (before, after))
    old, new = ({time for row in day.activities for time in (row.start, row.end)} for day in days)
    return len(new - old)


class _Mender:
    """Each stage raises OutOfTime, and leaves only whole steps."""

    def __init__(self, verdict: Verdict, progress: Callable[[float], None], is_in_a_hurry: IsOver) -> None:
        self.result = Mended(verdict)
        self.progress = progress
        self.is_in_a_hurry = is_in_a_hurry
        self._takers: dict[str, list[tuple[float, str]]] = {}  # by load, in the schedule as it stands
        self._takers_of = verdict
        self.is_day_passed_over = False  # so that the loads which are off already get their turn
        self.errors = max(1, verdict.errors)
        self.changed = set[str]()

    @property
    def verdict(self) -> Verdict:
        return self.result.verdict

    def faults(self, *rules: str) -> list[Finding]:
        return [f for f in self.verdict.findings if f.is_error and f.rule in rules]

    def is_faulty(self, driver: str, verdict: Verdict | None = None) -> bool:
        return any(finding.is_error for finding in (verdict or self.verdict).by_driver.get(driver, ()))

    def do(self, change: Change) -> None:
        self.result.steps.append(Trial.of(self.verdict, change))
        self.result.verdict = self.result.steps[-1].verdict
        self.changed.update(change.days)
        self.progress(max(0.0, 1 - self.verdict.errors / self.errors))

    def do_if_legal(self, change: Change) -> bool:
        after = apply(self.verdict, change)
        legal = after.crowded <= self.verdict.crowded and not any(self.is_faulty(name, after) for name in change.days)
        if legal:
            self.do(change)
        return legal

    def trailers(self) -> None:
        for _ in range(sum(len(day.handlings) for day in self.verdict.days)):
            found = self.faults("load.unknown", "load.duplicate")
            if not found:
                break
            self.do(
                min(
                    (Trial.of(self.verdict, c) for c in trailer_fixes(self.verdict, found[0])),
                    key=lambda t: t.rank[1:3],
                ).change
            )
        for finding in self.faults("load.broken", "relay.forbidden"):
            if len({handling.driver for handling in self.verdict.handled.get(finding.load, ())}) > 1:
                if self._can_be_planned(finding.load or ""):
                    self.do(edits.unplan(self.verdict, finding.load or ""))
            elif finding.load in self.verdict.handled:
                self.do_if_legal(edits.give(self.verdict, finding.load or "", finding.driver or ""))

    def days(self) -> None:
        for driver in [day.day.driver for day in self.verdict.days]:
            if self.is_faulty(driver) and not self._touch_up(driver):
                self.do_if_legal(edits.retime(self.verdict, driver))
        for driver in [day.day.driver for day in self.verdict.days]:
            if self.is_in_a_hurry():
                self.is_day_passed_over |= self.is_faulty(driver)
            elif driver in self.verdict.day_of and self.is_faulty(driver) and not self._rearrange(driver):
                self._shed(driver)

    def _touch_up(self, driver: str) -> bool:
        """Only if small mends make the whole day legal."""
        verdict = self.verdict
        changes = list[Change]()
        while errors := [finding for finding in verdict.by_driver.get(driver, ()) if finding.is_error]:
            tried = [Trial.of(verdict, change) for finding in errors for change in touch_ups(verdict, finding)]
            better = [t for t in tried if t.errors < 0 and t.verdict.warnings <= verdict.warnings]
            if not better:
                return False
            best = min(
                better, key=lambda t: (t.errors, _listed_times_changed(verdict, t.verdict, driver), round(t.cost, 2))
            )
            verdict = best.verdict
            changes = [*changes, best.change]
        for change in changes:
            self.do(change)
        return True

    def _can_be_planned(self, load: str) -> bool:
        """A load that only a relay can serve stays where it is: taking it off would lose the dispatcher's work."""
        network = self.verdict.network
        return load not in network.loads or obstacle(network.loads[load], network) is None or bool(self.takers(load))

    def _rearrange(self, driver: str) -> bool:
        verdict = self.verdict
        loads = [load for load in duty_of(verdict.day_of[driver], verdict).loads if load in verdict.network.loads]
        for trial in trials(verdict, [partial(edits.give, verdict, load, driver) for load in loads]):
            if self.do_if_legal(replace(trial.change, label=f"Change the order of driver {driver}'s loads")):
                return True
        if verdict.day_of[driver].home in verdict.network.domiciles:
            return False  # a driver's domicile is not ours to change for the sake of a load
        homes = [partial(edits.change_domicile, verdict, driver, place) for place in with_room(verdict)]
        return any(self.do_if_legal(trial.change) for trial in trials(verdict, homes))

    def _shed(self, driver: str) -> None:
        """Takes off the fewest loads that leave a legal day, those first that another driver can take."""
        verdict = self.verdict
        day = self.verdict.day_of[driver]
        duty = duty_of(day, verdict)

        def price_elsewhere(load: str) -> float:
            offers = self.takers(load) if load in verdict.network.loads else []
            return min((cost for cost, _ in offers), default=_WITH_NO_TAKER)

        movable = [load for load in duty.loads if load not in verdict.pins.loads and self._can_be_planned(load)]
        for count in range(1, len(movable) + 1):
            sets = combinations(movable, count) if count <= 3 else [tuple(movable[-count:])]
            timings = ((legal_timing(duty.without(*loads), verdict.network, Wish(day.start)), loads) for loads in sets)
            legal = [
                (t.cost + sum(map(price_elsewhere, loads)), loads) for t, loads in timings if isinstance(t, Timing)
            ]
            if legal:
                for load in min(legal)[1]:
                    self.do(edits.unplan(self.verdict, load))
                break
        if self.is_faulty(driver):
            self.do_if_legal(edits.retime(self.verdict, driver))

    def missing_loads(self) -> None:
        loads = self.verdict.network.loads
        missing = sorted((f.load or "" for f in self.faults("load.missing")), key=lambda name: loads[name].eavl)
        for step in (self._give, self._place):
            failed_in: dict[Load, Verdict] = {}  # many loads differ in nothing but their IDs
            for name in missing:
                kind = replace(loads[name], id="", row=0)
                if name not in self.verdict.handled and failed_in.get(kind) is not self.verdict and not step(name):
                    failed_in[kind] = self.verdict
        for driver in sorted(self.changed):
            day = self.verdict.day_of.get(driver)
            if (
                day
                and not day.handlings
                and Trial.of(self.verdict, edits.remove_driver(self.verdict, driver)).errors <= 0
            ):
                self.do(Change(f"Remove driver {driver}, who has no load left", {driver: None}))

    def takers(self, load: str) -> list[tuple[float, str]]:
        if self._takers_of is not self.verdict:
            self._takers = {}
            self._takers_of = self.verdict
        if load not in self._takers:
            self._takers[load] = takers(self.verdict, load)
        return self._takers[load]

    def _place(self, load: str) -> bool:
        """On a day as it stands, on one that makes room, or else with a new driver."""
        if self._give(load):
            return True
        with suppress(OutOfTime), time_limit(self.is_in_a_hurry):
            if self._make_room(load):
                return True
        verdict = self.verdict
        homes = [place for place in with_room(verdict) if not self._is_too_far(place, load)]
        new = trials(verdict, [partial(edits.add_driver, verdict, place, load) for place in homes])
        return any(self.do_if_legal(trial.change) for trial in new)

    def _is_too_far(self, place: str, name: str) -> bool:
        network = self.verdict.network
        way = network.roads.backwards.quickest(network.loads[name].origin, place, 1)
        return way is None or way.time > network.domiciles[place].max_day

    def _give(self, load: str) -> bool:
        """A day that has changed already comes before a cheaper one that has not."""
        able = sorted(self.takers(load), key=lambda taker: taker[1] not in self.changed)
        return any(self.do_if_legal(edits.give(self.verdict, load, driver)) for _, driver in able)

    def _make_room(self, load: str) -> bool:
        """Finds a driver who could take the load in place of one that somebody else can take."""
        verdict = self.verdict
        network = verdict.network
        events = events_to_move(verdict, load)
        swaps: list[tuple[float, str, str, Duty]] = []
        for day in verdict.days:
            require_time()
            if out_of_reach(verdict, day, load) or day.day.driver in left_alone(verdict):
                continue
            duty = duty_of(day, verdict)
            for other in duty.loads:
                offer = best_of(positions(duty.without(other), events), network, Wish(day.start))
                if (
                    offer
                    and offer.timing
                    and other in network.loads.keys() - verdict.pins.loads
                    and len({h.driver for h in verdict.handled[other]}) == 1
                ):
                    swaps.append((offer.timing.cost - day.figures.cost, day.day.driver, other, offer.duty))
        for _, driver, other, duty in sorted(swaps, key=lambda swap: swap[:3])[:_MOST_SHIFTS]:
            for _, taker in self.takers(other)[:1]:
                days = {
                    **edits.give(verdict, other, taker).days,
                    driver: laid_again(verdict.day_of[driver], duty, network),
                }
                if self.do_if_legal(
                    Change(f"Give load {other} to driver {taker}, so that driver {driver} can take load {load}", days)
                ):
                    return True
        return False

    def head_counts(self) -> None:
        for place in [finding.place for finding in self.faults("domicile.drivers")]:
            while finding := next((f for f in self.faults("domicile.drivers") if f.place == place), None):
                fixes = trials(self.verdict, head_count_fixes(self.verdict, finding))
                if not any(self.do_if_legal(trial.change) for trial in fixes) and not self._dissolve(place or ""):
                    break

    def _dissolve(self, place: str) -> bool:
        """Hands all the loads of one of the domicile's drivers to others."""
        for day in sorted(self.verdict.by_home.get(place, ()), key=lambda day: len(day.handlings)):
            verdict = self.verdict
            steps = len(self.result.steps)
            try:
                loads = duty_of(day, verdict).loads
                self.do(edits.remove_driver(verdict, day.day.driver))
                homes = [home for home in with_room(self.verdict) if home != place]
                if (
                    all(
                        self._give(load)
                        or any(
                            self.do_if_legal(edits.add_driver(self.verdict, home, load))
                            for home in homes
                            if home in with_room(self.verdict)
                        )
                        for load in loads
                    )
                    and len(self.verdict.by_home.get(place, ())) >= verdict.network.domiciles[place].min_drivers
                ):
                    return True
            except CannotEdit:
                pass
            except OutOfTime:
                self._take_back(verdict, steps)
                raise
            self._take_back(verdict, steps)
        return False

    def _take_back(self, verdict: Verdict, steps: int) -> None:
        """All that was done since there were so many steps."""
        self.result.verdict = verdict
        del self.result.steps[steps:]
