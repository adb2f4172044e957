"""The result of a run. Importing this needs no compiled code."""

import math
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from planner_gui.checker.analysis.comparison import difference
from planner_gui.checker.verdict import Verdict, check
from planner_gui.editing.unplanned import (
    why_unplanned,
)
from planner_gui.model.network import Network
from planner_gui.model.schedule import Schedule
from planner_gui.model.time_limit import OutOfTime, after, require_time, time_limit
from planner_gui.model.wording import counted, listed, natural_order
from planner_gui.solver.options import CUT_SHORT, NO_TURN, Options

NO_REASON = "No day was found for it, and no time was left to find out why."
_TO_EXPLAIN_AGAIN = 1.0  # seconds, where a plan is judged a second time


class Bottleneck(NamedTuple):
    """`conflicts` are the turns that had no door before the plan was fitted to them."""

    place: str
    conflicts: int
    saves: tuple[int, int, float] | None  # loads let in, drivers and price, with one more door; None if not tried

    def words(self, network: Network) -> str:
        text = f"{network.place_name(self.place)}, {counted(self.conflicts, 'conflict')}"
        if self.saves is None:
            return text
        loads, drivers, cost = self.saves
        gains = [f"let {counted(loads, 'load')} in"] * (loads > 0) + [f"save {counted(drivers, 'driver')}"] * (
            drivers > 0
        )
        gains += [f"save {network.settings.money(cost)}"] * (cost > 0)
        return (
            f"{text} (one more door would {listed(gains)})" if gains else f"{text} (no saving found with one more door)"
        )

    def to_json(self) -> dict[str, Any]:
        saves = self.saves and dict(zip(("loads", "drivers", "cost"), self.saves, strict=True))
        return {"location": self.place, "conflicts": self.conflicts, "one_more_door_saves": saves}


@dataclass(frozen=True, slots=True)
class Draft:
    """What the planner hands over, before the checker has seen it. `others` are the rest of the curve."""

    schedule: Schedule
    bound: int | None
    seconds: float
    others: tuple[Schedule, ...] = ()
    before_relays: Schedule | None = None
    bottlenecks: tuple[Bottleneck, ...] = ()
    is_cut_short: bool = False  # the run ended before every load had its turn in a first plan
    seconds_left: float = math.inf  # for explanations


@dataclass(frozen=True, slots=True)
class CurvePoint:
    """A checked plan: the cheapest that was seen with its number of drivers."""

    verdict: Verdict
    unplanned: dict[str, str]  # the reason, by load

    @property
    def drivers(self) -> int:
        return self.verdict.total.drivers

    @property
    def cost(self) -> float:
        return round(self.verdict.total.cost, 2)


@dataclass(frozen=True, slots=True)
class Outcome:
    verdict: Verdict
    unplanned: dict[str, str]
    bound: int | None
    seconds: float
    curve: tuple[CurvePoint, ...]  # from the fewest drivers up, each cheaper than the one before
    start: Verdict | None = None  # of the schedule that it was replanned from
    before_relays: Verdict | None = None
    bottlenecks: tuple[Bottleneck, ...] = ()
    is_cut_short: bool = False

    @property
    def unexplained(self) -> set[str]:
        return {load for load, reason in self.unplanned.items() if reason in (NO_TURN, NO_REASON)}

    @property
    def changed(self) -> list[str]:
        """The drivers of the start whose days differ, or who have none now."""
        now = self.verdict.day_of
        days = self.start.days if self.start else ()
        return [day.day.driver for day in days if day.day.driver not in now or now[day.day.driver].day != day.day]

    def as_draft(self, schedule: Schedule) -> Draft:
        return Draft(schedule, self.bound, self.seconds, is_cut_short=self.is_cut_short, seconds_left=_TO_EXPLAIN_AGAIN)

    def to_json(self) -> dict[str, Any]:
        """What replanning and relays add to the keys of a plan."""
        now = self.verdict
        plain = self.before_relays
        relays = None
        if plain:
            saves = {
                "drivers": plain.total.drivers - now.total.drivers,
                "cost": round(plain.total.cost - now.total.cost, 2),
            }
            relays = {"count": len(now.hand_overs), "loads": len(now.handled) - len(plain.handled), "saves": saves}
        docks = [each.to_json() for each in self.bottlenecks]
        changed = self.changed if self.start else None
        return {"changed": changed, "relays": relays, "bottlenecks": docks, "cut_short": self.is_cut_short}

    @property
    def remarks(self) -> list[str]:
        """What the replanning changed, and what the relays saved."""
        remarks = [CUT_SHORT] if self.is_cut_short else []
        verdict = self.verdict
        if self.start:
            added = len(verdict.day_of.keys() - self.start.day_of.keys())
            days = counted(len(self.start.days), "day")
            new = f", {counted(added, 'driver')} added" if added else ""
            remarks.append(f"{len(self.changed):,} of {days} changed{new}: {difference(self.start, verdict)}.")
            if faulty := sorted({f.driver for f in verdict.findings if f.is_error and f.driver}, key=natural_order):
                why = "They are pinned, frozen, or beyond the limit on changes."
                remarks.append(f"Left as they were, with errors: driver {', '.join(faulty)}. {why}")
        if self.before_relays and not verdict.hand_overs:
            remarks.append("No relay was found that helps.")
        elif self.before_relays:
            relays = counted(len(verdict.hand_overs), "relay")
            remarks.append(
                f"With {relays}: {difference(self.before_relays, verdict)} against the plan before they were tried."
            )
        if self.bottlenecks:
            sites = "; ".join(each.words(verdict.network) for each in self.bottlenecks[:4])
            if len(self.bottlenecks) > 4:
                sites += "; and others"
            remarks.append(f"Short of doors: {sites}.")
        return remarks

    @property
    def points(self) -> tuple[tuple[int, float], ...]:
        return tuple((choice.drivers, choice.cost) for choice in self.curve)

    def choose(self, drivers: int) -> "Outcome":
        """The cheapest plan of the curve with at most so many drivers."""
        within = [choice for choice in self.curve if choice.drivers <= drivers]
        if not within:
            raise ValueError(
                f"There is no plan with {counted(drivers, 'driver')}; the fewest found are {self.curve[0].drivers}."
            )
        return replace(self, verdict=within[-1].verdict, unplanned=within[-1].unplanned)

    @property
    def headline(self) -> str:
        drivers = self.verdict.total.drivers
        if self.bound is None:
            return counted(drivers, "driver")
        return f"{counted(drivers, 'driver')}; no schedule without relays can use fewer" + (
            f" than {self.bound:,}" if self.bound < drivers else ""
        )


class Checked(NamedTuple):
    """A schedule without the new days that failed the check, and the loads of those days."""

    verdict: Verdict
    lost: Collection[str | None] = ()


def judge(network: Network, draft: Draft, start: Schedule | None = None, options: Options = Options()) -> Outcome:  # noqa: B008
    """It spends at most half of the draft's `seconds_left` on why loads are left out."""
    old = None if start is None else check(network, start)
    chosen, *others = (checked(network, schedule, old) for schedule in (draft.schedule, *draft.others))
    plain = None if draft.before_relays is None else checked(network, draft.before_relays, old).verdict
    # The planner's own prices are not trusted with the promise that a result is never worse.
    for rival in (plain, old if old and not old.errors else None):
        if rival and rank(rival, options) < rank(chosen.verdict, options):
            chosen = Checked(rival)
            others = []
    unknown = NO_TURN if draft.is_cut_short else NO_REASON
    with time_limit(after(0.0 if draft.is_cut_short else draft.seconds_left / 2)):
        best, *rest = (_choice(verdict, lost, options, unknown) for verdict, lost in (chosen, *others))
    curve = [best, *(other for other in rest if len(other.unplanned) == len(best.unplanned))]
    curve.sort(key=lambda choice: choice.drivers)
    bound = None if best.unplanned else draft.bound
    return Outcome(
        best.verdict,
        best.unplanned,
        bound,
        draft.seconds,
        tuple(curve),
        old,
        plain,
        draft.bottlenecks,
        draft.is_cut_short,
    )


def rank(verdict: Verdict, options: Options) -> tuple[int, int, float]:
    return verdict.errors, verdict.total.drivers * (options.objective == "drivers"), round(verdict.total.cost, 2)


def checked(network: Network, schedule: Schedule, old: Verdict | None) -> Checked:
    """A new day that fails the check is left out, so that no illegal day that the planner built is ever shown."""
    if old and old.schedule:  # the draft may come from another process, with copies of the days and without the sheet
        same = {day.driver: day for day in old.schedule.days}
        days = tuple(same[day.driver] if same.get(day.driver) == day else day for day in schedule.days)
        pins = old.pins._replace(drivers=old.pins.drivers & {day.driver for day in days})
        schedule = replace(old.schedule, days=days, pins=pins)
    verdict = check(network, schedule, old)
    lost = set[str | None]()
    built = {day.day.driver for day in set(verdict.days).difference(old.days if old else ())}
    # A relay that was broken by a day which had to stay is not the fault of the day that has its other leg.
    if failed := built & {f.driver for f in verdict.findings if f.is_error and not (old and f.rule == "load.broken")}:
        lost = {row.load for day in schedule.days if day.driver in failed for row in day.activities}
        rest = replace(schedule, days=tuple(day for day in schedule.days if day.driver not in failed))
        verdict = check(network, rest if old else rest.renumbered())
    return Checked(verdict, lost)


def _choice(verdict: Verdict, lost: Collection[str | None], options: Options, unknown: str) -> CurvePoint:
    """`unknown` is the reason for the loads that the time limit leaves unexplained."""
    unplanned = {name: unknown for name in verdict.network.loads if name not in verdict.handled}
    with suppress(OutOfTime):
        for name in unplanned:
            require_time()
            unplanned[name] = why_unplanned(verdict.network.loads[name], verdict, options.freeze)
    failed = {name: "Its day failed the check; please report this." for name in unplanned if name in lost}
    return CurvePoint(verdict, unplanned | failed)
