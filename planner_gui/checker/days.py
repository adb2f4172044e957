"""Everything that can be said of one driver's day without looking at the others."""

from dataclasses import dataclass

from planner_gui.checker.accepting import with_activities
from planner_gui.checker.figures import Figures, figures_of
from planner_gui.checker.findings import Finding
from planner_gui.checker.handling import Handling, handlings_of
from planner_gui.checker.homes import home_of, rules_for
from planner_gui.checker.rules import breaks, continuity, driving, legs, sites, stops, windows, work_rules
from planner_gui.model.itinerary import itinerary_of
from planner_gui.model.network import DataSheet, Network
from planner_gui.model.schedule import Day


@dataclass(frozen=True, slots=True, eq=False)
class CheckedDay:
    """A day with its price, its own faults, and what it does with trailers, by which the loads are checked."""

    day: Day
    home: str  # the location whose work rules it follows
    start: int
    end: int
    figures: Figures
    findings: list[Finding]
    handlings: list[Handling]


def check_day(day: Day, network: Network) -> CheckedDay:
    itinerary = itinerary_of(day)
    home = home_of(itinerary, network)
    rules = rules_for(home, network)
    figures = figures_of(itinerary, rules, network)  # as written, before any time is mended
    work_day = work_rules.WorkDay(itinerary, home, rules, network)

    def check_timed_rules() -> list[Finding]:
        """The rules by which `check_times` decides which of two times that disagree was mistyped."""
        return [
            *stops.check_stops(itinerary, network),
            *legs.check_arcs(itinerary, network),
            *work_rules.check_work_rules(work_day),
            *breaks.check_breaks(itinerary, network),
            *sites.check_hours(itinerary, network),
            *driving.check_driving(itinerary, network.settings.law),
        ]

    findings = continuity.check_times(itinerary, lambda: len(check_timed_rules()))
    findings += continuity.check_places(itinerary, network)
    findings += check_timed_rules()
    findings += legs.check_combinations(itinerary, network)
    findings += sites.check_equipment(itinerary, network)
    handlings = handlings_of(itinerary, network)
    if DataSheet.REQUIREMENTS not in network.parts:
        findings += windows.check_own_windows(handlings, network)
    return CheckedDay(
        day=day,
        home=home,
        start=itinerary.start,
        end=itinerary.end,
        figures=figures,
        findings=with_activities(findings, [day]),
        handlings=handlings,
    )
