"""A trailer's journey behind one tractor: the legs in a row on which it rides."""

from collections.abc import Hashable
from dataclasses import dataclass

from planner_gui.model.clock import DAY
from planner_gui.model.itinerary import Itinerary, Leg
from planner_gui.model.schedule import Activity


@dataclass(slots=True, eq=False)
class Journey:
    """The legs in a row on which one trailer rides behind one tractor."""

    itinerary: Itinerary
    first_leg: int
    rides: list[list[Activity]]  # for each leg, the trailer's row on each piece of it

    @property
    def last_leg(self) -> int:
        return self.first_leg + len(self.rides) - 1

    @property
    def legs(self) -> list[Leg]:
        return self.itinerary.legs[self.first_leg : self.last_leg + 1]

    @property
    def rows(self) -> list[Activity]:
        return [row for ride in self.rides for row in ride]

    @property
    def first_row(self) -> Activity:
        return self.rides[0][0]

    @property
    def last_row(self) -> Activity:
        return self.rides[-1][-1]

    @property
    def origin(self) -> str:
        return self.itinerary.legs[self.first_leg].origin

    @property
    def destination(self) -> str:
        return self.itinerary.legs[self.last_leg].destination

    @property
    def departure(self) -> int:
        return self.itinerary.legs[self.first_leg].departure

    @property
    def arrival(self) -> int:
        return self.itinerary.legs[self.last_leg].arrival

    def cut(self, legs: int) -> tuple["Journey", "Journey"]:
        """The journey of its first so many legs, and that of the rest."""
        return (
            Journey(self.itinerary, self.first_leg, self.rides[:legs]),
            Journey(self.itinerary, self.first_leg + legs, self.rides[legs:]),
        )


def window_on_clock(earl: int | None, larr: int | None) -> tuple[int | None, int | None]:
    """A window as times of day, so that it is the same on whichever day it was put."""
    opens = None if earl is None else earl % DAY
    closes = None if larr is None else larr % DAY
    return opens, closes


def _identity(row: Activity) -> Hashable:
    """What tells the trailer of a row from others."""
    return row.load or (row.label, window_on_clock(row.earl, row.larr))


def journeys_of(itinerary: Itinerary) -> list[Journey]:
    """A journey goes on while the next leg repeats its load ID or, without one, its labels and window."""
    journeys: list[Journey] = []
    under_way: list[Journey] = []
    for index, leg in enumerate(itinerary.legs):
        arrived = under_way
        under_way = []
        for ride in _rides(leg):
            identity = _identity(ride[0])
            journey = next((other for other in arrived if _identity(other.last_row) == identity), None)
            if journey:
                arrived.remove(journey)
                journey.rides.append(ride)
            else:
                journey = Journey(itinerary, index, [ride])
                journeys.append(journey)
            under_way.append(journey)
    return journeys


def _rides(leg: Leg) -> list[list[Activity]]:
    """Follows each trailer across the pieces of a leg that is split on the road."""
    rides: list[list[Activity]] = []
    for move in leg.moves:
        waiting = list(rides)  # the trailers of earlier pieces that have no row in this one yet
        unmatched = []
        for row in move.trailers:
            ride = next((ride for ride in waiting if _identity(ride[0]) == _identity(row)), None)
            if ride:
                waiting = [other for other in waiting if other is not ride]
                ride.append(row)
            else:
                unmatched.append(row)
        for row in unmatched:
            # No trailer is swapped on the road: a row with no load ID is the trailer that is already there.
            if waiting and not (row.load and waiting[0][0].load):
                waiting.pop(0).append(row)
            else:
                rides.append([row])
    return rides
