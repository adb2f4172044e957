"""What one driver does with trailers: the hauls and the yard work, each with its place and time."""

from dataclasses import dataclass

from planner_gui.checker.rules.stops import dropped_at, taken_at
from planner_gui.model.itinerary import Itinerary
from planner_gui.model.journeys import Journey, journeys_of
from planner_gui.model.network import DataSheet, Network
from planner_gui.model.schedule import BREAK_CODES, Activity

_PAUSES = (*BREAK_CODES, "WD", "DB")  # these do not end a spell of yard work


@dataclass(slots=True, eq=False)
class Handling:
    """One driver's part in one trailer: a haul over one or more legs, or a spell of yard work."""

    driver: str
    origin: str
    destination: str
    taken: int
    dropped: int
    first_row: Activity
    last_row: Activity
    yard_time: int | None = None  # None for a haul
    departure: int = 0  # of a haul's first leg
    whole: bool = True  # False if a piece of a leg that is split on the road lacks this trailer

    @property
    def load(self) -> str | None:
        return self.first_row.load


def handlings_of(itinerary: Itinerary, network: Network) -> list[Handling]:
    hauls = [_haul(journey, network) for journey in journeys_of(itinerary)]
    return _yard_work(itinerary) + hauls


def _haul(journey: Journey, network: Network) -> Handling:
    """A required load's times take in its turns. A window that a row states is for the move alone."""
    itinerary = journey.itinerary
    if DataSheet.REQUIREMENTS in network.parts:
        taken = taken_at(itinerary, journey.first_leg, network)
        dropped = dropped_at(itinerary, journey.last_leg, network)
    else:
        taken = journey.departure
        dropped = journey.arrival
    return Handling(
        driver=itinerary.day.driver,
        origin=journey.origin,
        destination=journey.destination,
        taken=taken,
        dropped=dropped,
        first_row=journey.first_row,
        last_row=journey.last_row,
        departure=journey.departure,
        whole=_is_whole(journey),
    )


def _is_whole(journey: Journey) -> bool:
    """Whether the trailer has a row on every piece of its legs that takes any time."""
    for leg, ride in zip(journey.legs, journey.rides, strict=True):
        if len(ride) < len(leg.moves) and any(move.length and set(ride).isdisjoint(move.rows) for move in leg.moves):
            return False
    return True


def _yard_work(itinerary: Itinerary) -> list[Handling]:
    """Rows of one load with at most breaks and waits between them are one spell."""
    spells: list[Handling] = []
    for stop in itinerary.stops:
        spell = None  # the one that could go on
        for step in stop.steps:
            row = step.first
            if not row.is_yard_work:
                if step.code not in _PAUSES:
                    spell = None
            elif spell and row.load and row.load == spell.load and step.start >= spell.dropped:
                spell.dropped = step.end
                spell.last_row = row
                spell.yard_time = (spell.yard_time or 0) + step.length
            else:
                place = stop.place if stop.place == stop.leaves_from else step.origin
                spell = Handling(
                    driver=itinerary.day.driver,
                    origin=place,
                    destination=place,
                    taken=step.start,
                    dropped=step.end,
                    first_row=row,
                    last_row=row,
                    yard_time=step.length,
                )
                spells.append(spell)
    return spells
