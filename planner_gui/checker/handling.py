"""What one driver does with trailers: the hauls and the yard work, each with its place and time."""

from dataclasses import dataclass

from planner_gui.checker.rules.stops import dropped_at, taken_at
from planner_gui.model.itinerary import Itinerary
from planner_gui.model.journeys import journeys_of
from planner_gui.model.network import Network, Part
from planner_gui.model.schedule import BREAK_CODES, Activity


@dataclass(slots=True, eq=False)
class Handling:
    driver: str
    origin: str
    destination: str
    taken: int
    dropped: int
    first_row: Activity
    last_row: Activity
    yard_time: int | None = None  # None for a haul
    departure: int = 0
    whole: bool = True  # False if a piece of a leg that is split on the road lacks this trailer

    @property
    def load(self) -> str | None:
        return self.first_row.load


def handlings_of(itinerary: Itinerary, network: Network) -> list[Handling]:
    return _yard_work(itinerary) + _hauls(itinerary, network)


def _hauls(itinerary: Itinerary, network: Network) -> list[Handling]:
    hauls = []
    for journey in journeys_of(itinerary):
        taken = journey.departure
        dropped = journey.arrival
        if Part.REQUIREMENTS in network.parts:
            taken = taken_at(itinerary, journey.first_leg, network)
            dropped = dropped_at(itinerary, journey.last_leg, network)
        whole = all(
            len(ride) >= len(leg.moves) or all(set(ride) & set(move.rows) for move in leg.moves if move.length)
            for leg, ride in zip(journey.legs, journey.rides, strict=True)
        )
        ends = (journey.origin, journey.destination)
        rows = (journey.first_row, journey.last_row)
        hauls.append(Handling(itinerary.day.driver, *ends, taken, dropped, *rows, None, journey.departure, whole))
    return hauls


def _yard_work(itinerary: Itinerary) -> list[Handling]:
    """Rows of one load with at most breaks and waits between them are one job."""
    jobs: list[Handling] = []
    for stop in itinerary.stops:
        job = None
        for step in stop.steps:
            row = step.first
            if not row.is_yard_work:
                job = job if step.code in (*BREAK_CODES, "WD", "DB") else None
            elif job and row.load and row.load == job.load and step.start >= job.dropped:
                job.dropped, job.last_row, job.yard_time = step.end, row, (job.yard_time or 0) + step.length
            else:
                place = stop.place if stop.place == stop.leaves_from else step.origin
                job = Handling(itinerary.day.driver, place, place, step.start, step.end, row, row, step.length)
                jobs.append(job)
    return jobs
