"""Arrivals and departures, location by location."""

from typing import NamedTuple

from planner_gui.checker.verdict import Verdict
from planner_gui.model.itinerary import itinerary_of
from planner_gui.model.network import CONFIGURATIONS
from planner_gui.reports.tables import Shown, Table, trailer_name

_COLUMNS = [
    ("Location", Shown.TEXT),
    ("Time", Shown.MOMENT),
    ("What", Shown.TEXT),
    ("Other end", Shown.TEXT),
    ("Driver", Shown.TEXT),
    ("As", Shown.TEXT),
    ("Loads", Shown.TEXT),
]


class TimetableEntry(NamedTuple):
    """One arrival or departure, with a field for each column of the timetable."""

    location: str
    time: int
    what: str
    other_end: str
    driver: str
    configuration: str
    loads: str


def timetable(verdict: Verdict) -> Table:
    return Table("Timetable", _COLUMNS, timetable_entries(verdict))


def timetable_entries(verdict: Verdict) -> list[TimetableEntry]:
    """Both ends of every leg, by location and then by time."""
    place_name = verdict.network.place_name
    entries = []
    for day in verdict.days:
        driver = f"{day.day.driver} {day.day.name or ''}".strip()
        for leg in itinerary_of(day.day).legs:
            origin = place_name(leg.origin)
            destination = place_name(leg.destination)
            departure = TimetableEntry(
                location=origin,
                time=leg.departure,
                what="Departs to",
                other_end=destination,
                driver=driver,
                configuration=CONFIGURATIONS[leg.configuration],
                loads=", ".join(trailer_name(row) or "?" for row in leg.trailers),
            )
            arrival = departure._replace(location=destination, time=leg.arrival, what="Arrives from", other_end=origin)
            entries += [departure, arrival]
    return sorted(entries)
