"""What a scenario does to the current schedule, and what its own plan comes to."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict, check
from planner_gui.model.amendment_kinds import amended
from planner_gui.model.network_edits import CannotAmend
from planner_gui.model.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Effect:
    """A scenario, with the verdicts by which it is judged."""

    scenario: Scenario
    base: Verdict  # the current schedule, on the data as it is
    now: Verdict  # the current schedule, under the scenario
    planned: Verdict | None = None  # the scenario's own plan, if it has one
    refusal: str | None = None  # why the scenario does not fit the data; `now` is then `base`

    @property
    def new_errors(self) -> list[Finding]:
        """The errors that the scenario brings, or whose size it changes."""
        known = {(finding.identity, finding.off_by) for finding in self.base.findings if finding.is_error}
        errors = (finding for finding in self.now.findings if finding.is_error)
        return [error for error in errors if (error.identity, error.off_by) not in known]

    @property
    def newly_illegal(self) -> list[str]:
        """The drivers who have an error only under the scenario."""
        already = {finding.driver for finding in self.base.findings if finding.is_error}
        drivers = dict.fromkeys(error.driver for error in self.new_errors)
        return [driver for driver in drivers if driver and driver not in already]


def effect_of(scenario: Scenario, base: Verdict) -> Effect:
    try:
        network = amended(base.network, scenario.amendments)
    except CannotAmend as cause:
        return Effect(scenario, base, base, refusal=f"{cause}.")
    now = check(network, base.schedule, base)
    if scenario.plan is None:
        return Effect(scenario, base, now)
    # The plan takes over what the dispatcher has accepted and pinned.
    accepted = base.schedule.accepted if base.schedule else ()
    drivers = {day.driver for day in scenario.plan.days}
    pins = base.pins._replace(drivers=base.pins.drivers & drivers)
    planned = check(network, replace(scenario.plan, accepted=accepted, pins=pins))
    return Effect(scenario, base, now, planned)


def baseline(effects: Sequence[Effect]) -> Verdict | None:
    """What the plans are measured by: the plan with no change, which had the same chance, or else the schedule."""
    for effect in effects:
        if effect.planned and not effect.scenario.amendments:
            return effect.planned
    return next((effect.base for effect in effects if effect.base.schedule), None)
