"""Everything that can be said of one driver's day without looking at the others."""

from dataclasses import dataclass

from planner_gui.checker.accepting import with_activities
from planner_gui.checker.figures import Figures, figures_of
from planner_gui.checker.findings import Finding
from planner_gui.checker.handling import Handling, handlings_of
from planner_gui.checker.rules import breaks, continuity, driving, legs, sites, stops, windows, work_rules
from planner_gui.model.itinerary import itinerary_of
from planner_gui.model.network import Network, Part
from planner_gui.model.schedule import Day


@dataclass(frozen=True, slots=True, eq=False)
class CheckedDay:
    day: Day
    home: str
    start: int
    end: int
    figures: Figures
    findings: list[Finding]
    handlings: list[Handling]


def check_day(day: Day, network: Network) -> CheckedDay:
    itinerary = itinerary_of(day)
    home = work_rules.home_of(itinerary, network)
    rules = work_rules.rules_for(home, network)
    figures = figures_of(itinerary, rules, network)  # as written, before any time is mended

    def timed_rules() -> list[Finding]:
        return [
            *stops.check_stops(itinerary, network),
            *legs.check_arcs(itinerary, network),
            *work_rules.check_length(itinerary, rules),
            *work_rules.check_sign_on_off(itinerary, rules),
            *breaks.check_breaks(itinerary, network),
            *sites.check_hours(itinerary, network),
            *work_rules.check_hours(itinerary, rules, network),
            *driving.check_driving(itinerary, network.settings.law),
        ]

    findings = continuity.check_times(itinerary, lambda: len(timed_rules()))
    findings += continuity.check_places(itinerary, network)
    findings += timed_rules()
    findings += legs.check_combinations(itinerary, network)
    findings += sites.check_equipment(itinerary, network)
    findings += work_rules.check_return(itinerary, home, network)
    handlings = handlings_of(itinerary, network)
    if Part.REQUIREMENTS not in network.parts:
        findings += windows.check_own_windows(handlings, network)
    return CheckedDay(day, home, itinerary.start, itinerary.end, figures, with_activities(findings, [day]), handlings)
