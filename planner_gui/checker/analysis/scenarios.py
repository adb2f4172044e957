"""What a scenario does to the current schedule, and what its own plan comes to."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict, check
from planner_gui.model.amendment_kinds import amended
from planner_gui.model.network_edits import CannotAmend
from planner_gui.model.scenario import Scenario
from planner_gui.model.schedule import Schedule


@dataclass(frozen=True, eq=False)
class Effect:
    """`now` is the current schedule under the scenario. With a `refusal`, the scenario does not fit the data."""

    scenario: Scenario
    base: Verdict
    now: Verdict
    planned: Verdict | None = None
    refusal: str | None = None

    @property
    def new_errors(self) -> list[Finding]:
        known = {finding.acceptance("") for finding in self.base.findings if finding.is_error}
        return [f for f in self.now.findings if f.is_error and f.acceptance("") not in known]

    @property
    def newly_illegal(self) -> list[str]:
        already = {finding.driver for finding in self.base.findings if finding.is_error}
        return list(dict.fromkeys(f.driver for f in self.new_errors if f.driver and f.driver not in already))


def effect_of(scenario: Scenario, base: Verdict) -> Effect:
    try:
        network = amended(base.network, scenario.amendments)
    except CannotAmend as cause:
        return Effect(scenario, base, base, refusal=f"{cause}.")
    now = check(network, base.schedule, base)
    current = base.schedule or Schedule(())
    if scenario.plan is None:
        return Effect(scenario, base, now)
    pins = base.pins._replace(drivers=base.pins.drivers & {day.driver for day in scenario.plan.days})
    return Effect(scenario, base, now, check(network, replace(scenario.plan, accepted=current.accepted, pins=pins)))


def baseline(effects: Sequence[Effect]) -> Verdict | None:
    """A scenario's plan is measured by the plan with no change, which had the same chance to be good."""
    plain = (effect.planned for effect in effects if effect.planned and not effect.scenario.amendments)
    return next(plain, None) or next((effect.base for effect in effects if effect.base.schedule), None)
