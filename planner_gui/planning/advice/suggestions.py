"""Advice as the user gets it: each piece is a set of amendments, and a schedule that the checker has seen."""

import math
from collections import defaultdict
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
from planner_gui.planning.outcome import checked


class Leeway(NamedTuple):
    windows: int = 15  # in one piece of advice
    length: int = 30 * MINUTE  # by which one window may grow


class AdviceDraft(NamedTuple):
    plans: tuple[tuple[tuple[Amendment, ...], Schedule], ...]  # the first has no amendments
    seconds: float
    is_cut_short: bool = False  # the time ran out before every load had its turn in a first plan
    seconds_left: float = math.inf  # for explanations


@dataclass(frozen=True, slots=True)
class Suggestion:
    """`verdict` is of the schedule that bears it out, and `against` of the one that it is measured by."""

    name: str
    what: Sentence
    amendments: tuple[Amendment, ...]
    verdict: Verdict
    against: Verdict

    @property
    def sentence(self) -> Sentence:
        return say("{}: {}.", self.what, difference(self.against, self.verdict))

    @property
    def windows(self) -> int:
        return len({change.item for change in self.amendments})

    def scenario(self, others: tuple[Scenario, ...]) -> Scenario:
        plan = Schedule(tuple(day.day for day in self.verdict.days)).renumbered()
        return Scenario(free_name(self.name, others), self.amendments, plan=plan)


def _standing(verdict: Verdict) -> tuple[int, int]:
    return verdict.errors, verdict.total.drivers


def judge_advice(network: Network, draft: AdviceDraft, start: Schedule | None) -> list[Suggestion]:
    """Each piece stands alone, and is measured by the best plan found with the windows as they are."""
    plans = []
    for changes, schedule in draft.plans:
        changed = amended(network, changes)
        old = check(changed, start) if start else None
        plans.append((changes, checked(changed, schedule, old).verdict))
    now = check(network, start)
    plain = min((verdict for changes, verdict in plans if not changes), key=lambda v: (*_standing(v), v.total.cost))
    pieces = []
    if start is None or (*_standing(plain), plain.total.cost * 1.002) < (*_standing(now), now.total.cost):
        pieces.append(Suggestion("Windows as they are", say("Plan with the windows as they are"), (), plain, now))
    else:
        plain = now
    wider = [Suggestion("", _in_words(changes), changes, verdict, plain) for changes, verdict in plans if changes]
    saving = [piece for piece in wider if _standing(piece.verdict) < _standing(plain)]
    for piece in saving or [
        p for p in wider if p.verdict.errors <= plain.errors and p.verdict.total.cost < plain.total.cost
    ]:
        if not any(o.windows <= piece.windows and _standing(o.verdict) < _standing(piece.verdict) for o in saving):
            name = f"{piece.windows} wider window{'s' * (piece.windows > 1)}"
            pieces.append(Suggestion(name, piece.what, piece.amendments, piece.verdict, plain))
    return sorted(pieces, key=lambda piece: piece.windows)


def _in_words(changes: tuple[Amendment, ...]) -> Sentence:
    """`Let loads 17 and 203 arrive 20 min later, and have load 5 ready 9 min earlier`."""
    groups: dict[tuple[str, int], list[str]] = defaultdict(list)
    for change in changes:
        groups[change.change, round(change.value or 0)].append(change.item or "")
    templates = []
    values = list[object]()
    for (kind, by), loads in sorted(groups.items()):
        templates.append("let {} arrive {} later" if kind == "arriveLater" else "have {} ready {} earlier")
        values += f"load{'s' * (len(loads) > 1)} {listed(sorted(loads, key=natural_order))}", Span(by)
    return say("; ".join(templates).capitalize(), *values)
