"""All the advice on one night, as the command, the API and the window give it."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from planner_gui.checker.verdict import Verdict
from planner_gui.model.scenario import Scenario
from planner_gui.model.time_limit import OutOfTime, after, require_time, time_limit
from planner_gui.planning.advice.suggestions import AdviceDraft, Suggestion, judge_advice
from planner_gui.planning.advice.why_not import WhyNot, missing_loads, why_not
from planner_gui.planning.outcome import NO_REASON
from planner_gui.reports.json_form import totals_json
from planner_gui.reports.what_if import amendment_json, slack_json

MOST_EXPLAINED = 25  # loads; more than that have a common cause


@dataclass(frozen=True, slots=True)
class Advised:
    verdict: Verdict  # of the schedule, or of the plan that was made where there was none
    pieces: Sequence[Suggestion]
    blocked: Sequence[WhyNot]
    seconds: float
    is_cut_short: bool = False

    def as_scenarios(self, scenarios: tuple[Scenario, ...]) -> tuple[Scenario, ...]:
        for piece in (*self.pieces, *(remedy for load in self.blocked for remedy in load.remedies[:1])):
            scenarios = (*scenarios, piece.scenario(scenarios))
        return scenarios

    def to_json(self) -> dict[str, Any]:
        return {
            "errors": self.verdict.errors,
            "totals": totals_json(self.verdict),
            "advice": [_piece_json(piece) for piece in self.pieces],
            "unplanned": [blocked_json(load) for load in self.blocked],
            "slack": slack_json(self.verdict),
            "seconds": round(self.seconds, 1),
            "cut_short": self.is_cut_short,
        }


def advised(verdict: Verdict, draft: AdviceDraft, stop: Callable[[], bool] = lambda: False) -> Advised:
    pieces = judge_advice(verdict.network, draft, verdict.schedule)
    if verdict.schedule is None:
        verdict = pieces[0].verdict
        pieces = pieces[1:]
    blocked = [] if stop() else explained(verdict, stop, 0.0 if draft.is_cut_short else draft.seconds_left)
    return Advised(verdict, pieces, blocked, draft.seconds, draft.is_cut_short)


def explained(verdict: Verdict, stop: Callable[[], bool] = lambda: False, seconds: float = math.inf) -> list[WhyNot]:
    """Of a verdict with a schedule. Those that there is no time for have no remedies."""
    loads = missing_loads(verdict)[:MOST_EXPLAINED]
    found = {load: WhyNot(load, "load.missing", NO_REASON, ()) for load in loads}
    with suppress(OutOfTime), time_limit(stop, after(seconds)):
        for load in loads:
            require_time()
            found[load] = why_not(verdict, load)
    return list(found.values())


def blocked_json(load: WhyNot) -> dict[str, Any]:
    return {"load": load.load, "reason": load.reason, "rule": load.rule, "remedies": [*map(_piece_json, load.remedies)]}


def _piece_json(piece: Suggestion) -> dict[str, Any]:
    after = piece.verdict
    before = piece.against
    return {
        "message": piece.sentence.text(),
        "changes": [amendment_json(change, before.network) for change in piece.amendments],
        "saves": {
            "drivers": before.total.drivers - after.total.drivers,
            "cost": round(before.total.cost - after.total.cost, 2),
        },
        "errors": after.errors,
        "totals": totals_json(after),
    }
