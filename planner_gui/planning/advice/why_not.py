"""For a load that nobody carries: the rule that blocks it, and the smallest changes that would let it in."""

from dataclasses import dataclass

from planner_gui.checker.analysis.load_feasibility import obstacle
from planner_gui.checker.verdict import Verdict, check
from planner_gui.editing.unplanned import in_the_way, why_unplanned
from planner_gui.model.schedule import Schedule
from planner_gui.planning.advice.remedies import RemedyFinder
from planner_gui.planning.advice.suggestions import Suggestion

_MOST_REMEDIES = 4  # for one load


@dataclass(frozen=True, slots=True)
class WhyNot:
    """Why one load is not carried, and what would let it in."""

    load: str
    rule: str  # the code of the rule that blocks it
    reason: str
    remedies: tuple[Suggestion, ...]  # the smallest first


def missing_loads(verdict: Verdict) -> list[str]:
    """The loads that no driver has or, where there is no schedule, that no driver could serve."""
    network = verdict.network
    missing = [load for load in network.loads.values() if load.id not in verdict.handled]
    if verdict.schedule:
        return [load.id for load in missing]
    return [load.id for load in missing if obstacle(load, network)]


def why_not(verdict: Verdict, name: str) -> WhyNot:
    """Explains the load of this name. Its remedies leave all other days as they are. Raises OutOfTime."""
    if not verdict.schedule:
        verdict = check(verdict.network, Schedule(()))
    load = verdict.network.loads[name]
    blocking = obstacle(load, verdict.network)
    finder = RemedyFinder(verdict, load)
    if not blocking and (as_it_is := finder.with_amendments(())):
        return WhyNot(load=name, rule="load.missing", reason="Nothing blocks it.", remedies=(as_it_is,))

    tried = [finder.with_amendments(amendments) for amendments in finder.small_amendments()]
    if blocking:
        tried.append(finder.with_relay())
    tried.append(finder.with_new_domicile())
    remedies = [remedy for remedy in tried if remedy]
    if blocking:
        rule = blocking.rule
    else:
        rule = in_the_way(load, verdict) or "domicile.drivers"
    return WhyNot(load=name, rule=rule, reason=why_unplanned(load, verdict), remedies=tuple(remedies[:_MOST_REMEDIES]))
