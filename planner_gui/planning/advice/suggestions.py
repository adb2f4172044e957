"""Advice as the user gets it: each suggestion is a set of amendments, and a schedule that the checker has seen."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from planner_gui.checker.analysis.comparison import difference
from planner_gui.checker.verdict import Verdict, check
from planner_gui.model.amendment_kinds import amended
from planner_gui.model.clock import MINUTE
from planner_gui.model.network import Network
from planner_gui.model.scenario import Amendment, Scenario, free_name
from planner_gui.model.schedule import Schedule
from planner_gui.model.wording import Sentence, Span, listed, natural_order, say
from planner_gui.planning.vetting import vet

_NOTABLY_DEARER = 1.002  # a schedule that costs no more than so many times a new plan is not worth replanning


class Leeway(NamedTuple):
    """How far advice may go in widening windows."""

    windows: int = 15  # in one suggestion
    length: int = 30 * MINUTE  # by which one window may grow


class AmendedPlan(NamedTuple):
    """A schedule that was planned for the network with these amendments."""

    amendments: tuple[Amendment, ...]
    schedule: Schedule


class AdviceDraft(NamedTuple):
    """What the adviser hands over, before the checker has seen it."""

    plans: tuple[AmendedPlan, ...]  # the first has no amendments
    seconds: float
    is_cut_short: bool = False  # the time ran out before every load had its turn in a first plan
    seconds_left: float = math.inf  # for explanations


@dataclass(frozen=True, slots=True)
class Suggestion:
    """One line of advice, with the checked schedule that bears it out."""

    name: str  # for a scenario
    what: Sentence  # is to be done
    amendments: tuple[Amendment, ...]
    verdict: Verdict  # of the schedule that bears it out
    against: Verdict  # of the schedule that it is measured by

    @property
    def sentence(self) -> Sentence:
        return say("{}: {}.", self.what, difference(self.against, self.verdict))

    @property
    def windows(self) -> int:
        """How many it widens."""
        return _num_windows(self.amendments)

    def scenario(self, others: tuple[Scenario, ...]) -> Scenario:
        """The amendments and their plan, under a name that none of the others has."""
        plan = Schedule(tuple(day.day for day in self.verdict.days)).renumbered()
        return Scenario(free_name(self.name, others), self.amendments, plan=plan)


def judge_advice(network: Network, draft: AdviceDraft, start: Schedule | None) -> list[Suggestion]:
    """Each suggestion stands alone, and is measured by the best plan found with the windows as they are."""
    checked = [(plan.amendments, _verdict_of(plan, network, start)) for plan in draft.plans]
    current = check(network, start)
    unamended = [verdict for amendments, verdict in checked if not amendments]
    baseline = min(unamended, key=lambda verdict: (_standing(verdict), verdict.total.cost))

    suggestions = []
    if start is None or _is_notably_better(baseline, current):
        what = say("Plan with the windows as they are")
        suggestions.append(
            Suggestion(name="Windows as they are", what=what, amendments=(), verdict=baseline, against=current)
        )
    else:
        baseline = current
    wider = [_to_widen(amendments, verdict, baseline) for amendments, verdict in checked if amendments]
    suggestions += _worth_giving(wider, baseline)
    return sorted(suggestions, key=lambda suggestion: suggestion.windows)


def _verdict_of(plan: AmendedPlan, network: Network, start: Schedule | None) -> Verdict:
    changed = amended(network, plan.amendments)
    old = check(changed, start) if start else None
    return vet(changed, plan.schedule, old).verdict


def _standing(verdict: Verdict) -> tuple[int, int]:
    """What counts before the price. The less, the better."""
    return verdict.errors, verdict.total.drivers


def _is_notably_better(plan: Verdict, current: Verdict) -> bool:
    return (_standing(plan), plan.total.cost * _NOTABLY_DEARER) < (_standing(current), current.total.cost)


def _worth_giving(suggestions: Sequence[Suggestion], baseline: Verdict) -> list[Suggestion]:
    """The undominated ones among those that save errors or drivers; or failing that, those that save money."""
    better = [each for each in suggestions if _standing(each.verdict) < _standing(baseline)]
    if better:
        return [each for each in better if not any(_dominates(other, each) for other in better)]
    no_more_errors = [each for each in suggestions if each.verdict.errors <= baseline.errors]
    return [each for each in no_more_errors if each.verdict.total.cost < baseline.total.cost]


def _dominates(one: Suggestion, other: Suggestion) -> bool:
    return one.windows <= other.windows and _standing(one.verdict) < _standing(other.verdict)


def _num_windows(amendments: Sequence[Amendment]) -> int:
    return len({amendment.item for amendment in amendments})


def _to_widen(amendments: tuple[Amendment, ...], verdict: Verdict, baseline: Verdict) -> Suggestion:
    num_windows = _num_windows(amendments)
    name = "1 wider window" if num_windows == 1 else f"{num_windows} wider windows"
    return Suggestion(name=name, what=_in_words(amendments), amendments=amendments, verdict=verdict, against=baseline)


def _in_words(amendments: Sequence[Amendment]) -> Sentence:
    """`Let loads 17 and 203 arrive 20 min later; have load 5 ready 9 min earlier`."""
    loads_by_change: dict[tuple[str, int], list[str]] = defaultdict(list)
    for amendment in amendments:
        seconds = round(amendment.value or 0)
        loads_by_change[amendment.change, seconds].append(amendment.item or "")
    templates = []
    values: list[object] = []
    for (kind, seconds), loads in sorted(loads_by_change.items()):
        templates.append("let {} arrive {} later" if kind == "arriveLater" else "have {} ready {} earlier")
        noun = "load" if len(loads) == 1 else "loads"
        values.append(f"{noun} {listed(sorted(loads, key=natural_order))}")
        values.append(Span(seconds))
    return say("; ".join(templates).capitalize(), *values)
