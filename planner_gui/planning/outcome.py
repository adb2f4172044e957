"""The checked result of a run. Importing this needs no compiled code."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from planner_gui.checker.verdict import Verdict, check
from planner_gui.editing.unplanned import why_unplanned
from planner_gui.model.network import Network
from planner_gui.model.schedule import Schedule
from planner_gui.model.time_limit import OutOfTime, after, require_time, time_limit
from planner_gui.model.wording import counted
from planner_gui.planning.draft import Bottleneck, Draft
from planner_gui.planning.remarks import door_remark, relay_remark, replanning_remarks
from planner_gui.planning.vetting import Vetted, vet
from planner_gui.solver.options import CUT_SHORT, NO_TURN, Options

NO_REASON = "No day was found for it, and no time was left to find out why."
_FAILED_THE_CHECK = "Its day failed the check; please report this."

_SHARE_TO_EXPLAIN = 0.5  # of a draft's seconds left, at most, for finding out why loads are left out
_SECONDS_LEFT_TO_JUDGE_AGAIN = 1.0  # where a plan is judged a second time
_USUAL_OPTIONS = Options()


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
    """The plan that the user gets, the others that can be chosen in its place, and what is known about them."""

    verdict: Verdict
    unplanned: dict[str, str]  # the reason, by load
    bound: int | None  # on the number of drivers, where one is proven and every load is planned
    seconds: float
    curve: tuple[CurvePoint, ...]  # from the fewest drivers up, each cheaper than the one before
    start: Verdict | None = None  # of the schedule that it was replanned from
    before_relays: Verdict | None = None
    bottlenecks: tuple[Bottleneck, ...] = ()
    is_cut_short: bool = False  # the run ended before every load had its turn in a first plan

    @property
    def unexplained(self) -> set[str]:
        """The unplanned loads for which there was no time to find a reason."""
        return {load for load, reason in self.unplanned.items() if reason in (NO_TURN, NO_REASON)}

    @property
    def changed(self) -> list[str]:
        """The drivers of the start whose days differ in the plan, or who have none in it."""
        if self.start is None:
            return []
        new_days = self.verdict.day_of
        old_days = [checked.day for checked in self.start.days]
        return [day.driver for day in old_days if day.driver not in new_days or new_days[day.driver].day != day]

    @property
    def points(self) -> tuple[tuple[int, float], ...]:
        """The drivers and the price of each plan of the curve."""
        return tuple((point.drivers, point.cost) for point in self.curve)

    @property
    def headline(self) -> str:
        drivers = self.verdict.total.drivers
        text = counted(drivers, "driver")
        if self.bound is None:
            return text
        if self.bound < drivers:
            return f"{text}; no schedule without relays can use fewer than {self.bound:,}"
        return f"{text}; no schedule without relays can use fewer"

    @property
    def remarks(self) -> list[str]:
        """Whether the run was cut short, what replanning changed, what relays saved, and where doors are short."""
        remarks = []
        if self.is_cut_short:
            remarks.append(CUT_SHORT)
        if self.start:
            remarks += replanning_remarks(self.start, self.verdict, len(self.changed))
        if self.before_relays:
            remarks.append(relay_remark(self.before_relays, self.verdict))
        if self.bottlenecks:
            remarks.append(door_remark(self.bottlenecks, self.verdict.network))
        return remarks

    def choose(self, drivers: int) -> "Outcome":
        """The cheapest plan of the curve with at most so many drivers."""
        within = [point for point in self.curve if point.drivers <= drivers]
        if not within:
            fewest = self.curve[0].drivers
            raise ValueError(f"There is no plan with {counted(drivers, 'driver')}; the fewest found are {fewest}.")
        cheapest = within[-1]
        return replace(self, verdict=cheapest.verdict, unplanned=cheapest.unplanned)

    def as_draft(self, schedule: Schedule) -> Draft:
        """A draft of the same run with this schedule, to be judged again."""
        return Draft(
            schedule=schedule,
            bound=self.bound,
            seconds=self.seconds,
            is_cut_short=self.is_cut_short,
            seconds_left=_SECONDS_LEFT_TO_JUDGE_AGAIN,
        )

    def to_json(self) -> dict[str, Any]:
        """What replanning, relays and doors add to the keys of a plan."""
        return {
            "changed": self.changed if self.start else None,
            "relays": _relays_json(self.before_relays, self.verdict) if self.before_relays else None,
            "bottlenecks": [bottleneck.to_json() for bottleneck in self.bottlenecks],
            "cut_short": self.is_cut_short,
        }


def _relays_json(before: Verdict, with_relays: Verdict) -> dict[str, Any]:
    return {
        "count": len(with_relays.hand_overs),
        "loads": len(with_relays.handled) - len(before.handled),
        "saves": {
            "drivers": before.total.drivers - with_relays.total.drivers,
            "cost": round(before.total.cost - with_relays.total.cost, 2),
        },
    }


def judge(network: Network, draft: Draft, start: Schedule | None = None, options: Options = _USUAL_OPTIONS) -> Outcome:
    """Checks a draft's schedules, and says why loads are left out. The result is never worse than a legal `start`."""
    old = None if start is None else check(network, start)
    chosen = vet(network, draft.schedule, old)
    others = [vet(network, schedule, old) for schedule in draft.others]
    before_relays = None if draft.before_relays is None else vet(network, draft.before_relays, old).verdict

    # The planner's own prices are not trusted with the promise that a result is never worse.
    legal_start = old if old and not old.errors else None
    for fallback in (before_relays, legal_start):
        if fallback and rank(fallback, options) < rank(chosen.verdict, options):
            chosen = Vetted(fallback)
            others = []

    default_reason = NO_TURN if draft.is_cut_short else NO_REASON
    seconds_to_explain = 0.0 if draft.is_cut_short else _SHARE_TO_EXPLAIN * draft.seconds_left
    with time_limit(after(seconds_to_explain)):
        best = _explained(chosen, options.freeze, default_reason)
        other_points = [_explained(other, options.freeze, default_reason) for other in others]
    as_complete = [point for point in other_points if len(point.unplanned) == len(best.unplanned)]
    return Outcome(
        verdict=best.verdict,
        unplanned=best.unplanned,
        bound=None if best.unplanned else draft.bound,
        seconds=draft.seconds,
        curve=tuple(sorted([best, *as_complete], key=lambda point: point.drivers)),
        start=old,
        before_relays=before_relays,
        bottlenecks=draft.bottlenecks,
        is_cut_short=draft.is_cut_short,
    )


def rank(verdict: Verdict, options: Options) -> tuple[int, int, float]:
    """Orders checked plans by errors, by drivers if those come first, and by price. The less, the better."""
    drivers = verdict.total.drivers if options.fewest_drivers else 0
    return verdict.errors, drivers, round(verdict.total.cost, 2)


def _explained(plan: Vetted, freeze: int | None, default_reason: str) -> CurvePoint:
    """The plan with a reason for each load that it lacks: the default one, once the time limit is over."""
    verdict = plan.verdict
    loads = verdict.network.loads
    reasons = {name: default_reason for name in loads if name not in verdict.handled}
    with suppress(OutOfTime):
        for name in reasons:
            require_time()
            reasons[name] = why_unplanned(loads[name], verdict, freeze)
    for name in reasons:
        if name in plan.lost_loads:
            reasons[name] = _FAILED_THE_CHECK
    return CurvePoint(verdict, reasons)
