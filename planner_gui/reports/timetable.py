"""Arrivals and departures, location by location."""

from planner_gui.checker.verdict import Verdict
from planner_gui.model.itinerary import itinerary_of
from planner_gui.model.network import CONFIGURATIONS
from planner_gui.reports.tables import Shown, Table


def timetable(verdict: Verdict) -> Table:
    name = verdict.network.place_name
    entries = []
    for checked in verdict.days:
        who = f"{checked.day.driver} {checked.day.name or ''}".strip()
        for leg in itinerary_of(checked.day).legs:
            loads = ", ".join(row.load or row.label[0] or "?" for row in leg.trailers)
            facts = who, CONFIGURATIONS[leg.configuration], loads
            entries.append((name(leg.origin), leg.departure, "Departs to", name(leg.destination), *facts))
            entries.append((name(leg.destination), leg.arrival, "Arrives from", name(leg.origin), *facts))
    texts = [(title, Shown.TEXT) for title in ("What", "Other end", "Driver", "As", "Loads")]
    return Table("Timetable", [("Location", Shown.TEXT), ("Time", Shown.MOMENT), *texts], sorted(entries))
