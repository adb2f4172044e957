"""Follows one vehicle through its trips: their times, their faults, and its rows on the board."""

from collections.abc import Sequence
from typing import NamedTuple

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.figures import Figures
from planner_gui.checker.findings import Finding
from planner_gui.checker.rules.sites import closed_site
from planner_gui.freight.common import board_day
from planner_gui.freight.roads import PricedWay
from planner_gui.freight.shuttles.model import AT_DOOR, EMPTY_MOVE, LOADED_MOVE, ShuttleCase, ShuttleRig, Trip
from planner_gui.model.schedule import Activity
from planner_gui.model.wording import At, Sentence, Span, say

HOOKED_PREFIX = "+ "  # on the board, a double is labelled with this and the name of its second vehicle
_VOLUME_TOLERANCE = 1e-6  # cubic metres by which a trip may be overfull
_NO_WAY = PricedWay(0, 0.0, 0.0)  # lets the day go on after a trip that no road allows


class CheckedTrip(NamedTuple):
    """A trip, with what the checker has worked out about it."""

    trip: Trip
    rig: ShuttleRig
    way: PricedWay
    miles_back: float  # if it returned empty
    start: int  # with its loading
    end: int  # with its unloading


def _turn_row(trip: Trip, is_unloading: bool) -> int:
    """A number for a turn at a door, which has no row in the sheet. It is below 0, and leads back to the trip's row."""
    loading_row = -2 * trip.row
    return loading_row - 1 if is_unloading else loading_row


def trip_row_of(turn_row: int) -> int:
    """The row in the sheet of the trip that a turn at a door belongs to."""
    return -turn_row // 2


class VehicleDay:
    """One vehicle's trips, driven in order. Whether it is a double is taken from the first."""

    def __init__(self, case: ShuttleCase, trips: Sequence[Trip]) -> None:
        self.case = case
        self.vehicle = trips[0].vehicle
        self.hooked = trips[0].hooked
        self.rig = case.vehicles[self.vehicle]
        if self.hooked:
            self.rig = self.rig.hooked_to(case.vehicles[self.hooked])
        self.findings: list[Finding] = []
        self.checked_trips: list[CheckedTrip] = []
        self._rows: list[Activity] = []
        self._place = self.rig.home
        self._clock = self.rig.opens
        for trip in trips:
            self._drive(trip)
        self._check_end(trips[-1])

    def on_board(self) -> CheckedDay:
        trips = self.checked_trips
        figures = Figures(
            miles_tractor_only=sum(checked.way.miles for checked in trips if not checked.trip.cargo),
            miles_single=sum(checked.way.miles for checked in trips if checked.trip.cargo),
            mileage_cost=sum(checked.way.cost for checked in trips),
        )
        label = HOOKED_PREFIX + self.hooked if self.hooked else None
        return board_day(self.vehicle, self.rig.home, self._rows, figures, label)

    def _drive(self, trip: Trip) -> None:
        origin, destination = trip.lane
        ways = self.case.ways(self.rig)
        self._check_route(trip, has_way=trip.lane in ways)
        self._check_volume(trip)

        way = ways.get(trip.lane, _NO_WAY)
        first_row = len(self._rows)
        if trip.cargo:
            self._take_door(trip, origin, self.rig.load_time, trip.load_start, is_unloading=False)
        self._move(trip, way)
        if trip.cargo:
            self._take_door(trip, destination, self.rig.unload_time, trip.unload_start, is_unloading=True)

        way_back = ways.get((destination, origin), way)
        start = self._rows[first_row].start
        self.checked_trips.append(
            CheckedTrip(trip=trip, rig=self.rig, way=way, miles_back=way_back.miles, start=start, end=self._clock)
        )

    def _take_door(self, trip: Trip, place: str, length: int, given: int | None, is_unloading: bool) -> None:
        """Loads or unloads, at the time that is `given`, or else as soon as the site is open."""
        network = self.case.network
        if given is not None:
            self._check_not_early(trip, given, "unloads" if is_unloading else "loads")
            start = given
        elif length:
            start = network.locations[place].hours.earliest(self._clock, length)
        else:
            start = self._clock
        self._clock = start + length
        self._rows.append(Activity(AT_DOOR, place, place, start, self._clock, row=_turn_row(trip, is_unloading)))
        if length:
            work = "unloading" if is_unloading else "loading"
            self.findings += closed_site(network, place, self.vehicle, work, start, self._clock, trip.row)

    def _move(self, trip: Trip, way: PricedWay) -> None:
        origin, destination = trip.lane
        leaves = self._clock
        if trip.depart is not None:
            self._check_not_early(trip, trip.depart, "leaves on")
            leaves = trip.depart
        self._clock = leaves + way.time
        self._place = destination
        code = LOADED_MOVE if trip.cargo else EMPTY_MOVE
        move = Activity(code, origin, destination, leaves, self._clock, label=(trip.id, None), row=trip.row)
        self._rows.append(move)
        if trip.cargo and self.rig.is_double:
            self._rows.append(move)  # a row for each trailer

    def _check_route(self, trip: Trip, has_way: bool) -> None:
        origin, destination = trip.lane
        name_of = self.case.network.place_name
        if origin != self._place:
            template = "Trip {} starts at {}, but vehicle {} is at {}."
            self._fault("trip.jump", trip, say(template, trip.id, name_of(origin), self.vehicle, name_of(self._place)))
        if not has_way or not self.case.may_stop(self.rig, destination):
            why = "it may not stop there" if has_way else "no way there is open to it"
            who = f"{self.vehicle} with {self.hooked}" if self.hooked else self.vehicle
            sentence = say("Trip {} takes vehicle {} to {}, but {}.", trip.id, who, name_of(destination), why)
            self._fault("trip.barred", trip, sentence)

    def _check_volume(self, trip: Trip) -> None:
        volume = self.case.volume(trip.cargo)
        if volume > self.rig.volume + _VOLUME_TOLERANCE:
            carried = f"{volume:,.2f}"
            room = f"{self.rig.volume:,.2f}"
            sentence = say("Trip {} has {} m³, and room for {} m³.", trip.id, carried, room)
            self._fault("trip.overfull", trip, sentence, expected=room, actual=carried)

    def _check_not_early(self, trip: Trip, given: int, verb: str) -> None:
        if given >= self._clock:
            return
        if self._rows:
            rule = "trip.early"
            awaited = "what comes before it ends"
        else:
            rule = "vehicle.hours"
            awaited = "its hours begin"
        start = At(given)
        ready = At(self._clock)
        template = "Vehicle {} {} trip {} at {}, {} before {} at {}."
        sentence = say(template, self.vehicle, verb, trip.id, start, Span(self._clock - given), awaited, ready)
        self._fault(rule, trip, sentence, expected=ready, actual=start)

    def _check_end(self, last_trip: Trip) -> None:
        name_of = self.case.network.place_name
        if self._place != self.rig.home:
            template = "Vehicle {} ends the day at {}, and its home is {}."
            sentence = say(template, self.vehicle, name_of(self._place), name_of(self.rig.home))
            self._fault("trip.jump", last_trip, sentence)
        if self._clock > self.rig.closes:
            limit = At(self.rig.closes)
            end = At(self._clock)
            template = "Vehicle {} is done at {}, {} after its hours end at {}."
            sentence = say(template, self.vehicle, end, Span(end - limit), limit)
            self._fault("vehicle.hours", last_trip, sentence, expected=limit, actual=end)

    def _fault(self, rule: str, trip: Trip, sentence: Sentence, expected: object = None, actual: object = None) -> None:
        self.findings.append(Finding(rule, sentence, self.vehicle, trip.row, expected=expected, actual=actual))
