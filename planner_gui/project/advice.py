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

ADVICE_SECONDS = 55  # the usual time to look for advice
MOST_WIDENING_MINUTES = 1440  # by which a user may let one window grow
_MOST_EXPLAINED = 25  # loads; more than that have a common cause


@dataclass(frozen=True, slots=True)
class Advised:
    """The advice once the checker has seen it: the windows to widen, and why loads are left out."""

    verdict: Verdict  # of the schedule, or of the plan that was made where there was none
    suggestions: Sequence[Suggestion]  # of windows to widen
    blocked: Sequence[WhyNot]  # the loads that no driver has
    seconds: float
    is_cut_short: bool = False

    def as_scenarios(self, scenarios: tuple[Scenario, ...]) -> tuple[Scenario, ...]:
        """These scenarios, and one for each suggestion and for the first remedy of each blocked load."""
        first_remedies = [load.remedies[0] for load in self.blocked if load.remedies]
        for suggestion in (*self.suggestions, *first_remedies):
            scenarios = (*scenarios, suggestion.scenario(scenarios))
        return scenarios

    def to_json(self) -> dict[str, Any]:
        return {
            "errors": self.verdict.errors,
            "totals": totals_json(self.verdict),
            "advice": [_suggestion_json(suggestion) for suggestion in self.suggestions],
            "unplanned": [blocked_json(load) for load in self.blocked],
            "slack": slack_json(self.verdict),
            "seconds": round(self.seconds, 1),
            "cut_short": self.is_cut_short,
        }


def advised(verdict: Verdict, draft: AdviceDraft, stop: Callable[[], bool] = lambda: False) -> Advised:
    """Checks the planner's draft, and spends the time that is left on the loads that no driver has."""
    suggestions = judge_advice(verdict.network, draft, verdict.schedule)
    if verdict.schedule is None:  # then the first is the plan that the others are measured by
        verdict = suggestions[0].verdict
        suggestions = suggestions[1:]
    seconds_left = 0.0 if draft.is_cut_short else draft.seconds_left
    blocked = [] if stop() else explained(verdict, stop, seconds_left)
    return Advised(
        verdict=verdict,
        suggestions=suggestions,
        blocked=blocked,
        seconds=draft.seconds,
        is_cut_short=draft.is_cut_short,
    )


def explained(verdict: Verdict, stop: Callable[[], bool] = lambda: False, seconds: float = math.inf) -> list[WhyNot]:
    """Why each load is missing from the verdict's schedule. Those that there is no time for have no remedies."""
    loads = missing_loads(verdict)[:_MOST_EXPLAINED]
    found = {load: WhyNot(load, "load.missing", NO_REASON, ()) for load in loads}
    with suppress(OutOfTime), time_limit(stop, after(seconds)):
        for load in loads:
            require_time()
            found[load] = why_not(verdict, load)
    return list(found.values())


def blocked_json(load: WhyNot) -> dict[str, Any]:
    remedies = [_suggestion_json(remedy) for remedy in load.remedies]
    return {"load": load.load, "reason": load.reason, "rule": load.rule, "remedies": remedies}


def _suggestion_json(suggestion: Suggestion) -> dict[str, Any]:
    after = suggestion.verdict
    before = suggestion.against
    return {
        "message": suggestion.sentence.text(),
        "changes": [amendment_json(change, before.network) for change in suggestion.amendments],
        "saves": {
            "drivers": before.total.drivers - after.total.drivers,
            "cost": round(before.total.cost - after.total.cost, 2),
        },
        "errors": after.errors,
        "totals": totals_json(after),
    }
