"""Checks one truck's day by itself: its roads, its times, its weight and the rules of its sites."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.figures import Figures
from planner_gui.checker.findings import Finding
from planner_gui.checker.handling import Handling
from planner_gui.checker.rules.sites import closed_site
from planner_gui.freight.common import board_day
from planner_gui.freight.milkruns.findings import finding_at, off_time
from planner_gui.freight.milkruns.model import FIRST, TOLERANCE, MilkRunCase, MilkRunStop, PartId
from planner_gui.freight.milkruns.timing import TimedStop
from planner_gui.model.schedule import Activity
from planner_gui.model.wording import say

_RETURN_ROW_OFFSET = 10**6  # added to the row of the last stop, so that the drive back has a number of its own


class ShipmentLeg(NamedTuple):
    """The ride of a shipment, or of a part of it, on one truck."""

    loading: TimedStop
    unloading: TimedStop


class TruckDay:
    """One truck's stops, played through when it is made: the findings, the rows for the board, and what it carried."""

    def __init__(self, case: MilkRunCase, truck: str, stops: Sequence[TimedStop]) -> None:
        self.case = case
        self.truck = truck
        self.model = case.trucks[truck]
        self.stops = stops
        self.visits = [next(visit).stop for _, visit in groupby(stops, lambda timed: timed.stop.place)]  # first stops
        self.findings: list[Finding] = []
        self.legs: list[ShipmentLeg] = []
        self.aboard: dict[PartId, TimedStop] = {}  # with the stop that loaded each; in the end, what is never unloaded
        self.heaviest = 0.0
        self._unloaded: set[PartId] = set()
        self._rows: list[Activity] = []
        self._empty_miles = 0.0
        self._loaded_miles = 0.0

        self._play_through()
        self.findings += self._never_unloaded()
        self.findings += self._site_findings()
        self.findings += self._mixed_cities()

    def on_board(self) -> CheckedDay:
        rows = {row.row: row for row in self._rows}
        handlings = [
            Handling(
                driver=self.truck,
                origin=loading.stop.place,
                destination=unloading.stop.place,
                taken=round(loading.start),
                dropped=round(unloading.done),
                first_row=rows[loading.stop.row],
                last_row=rows[unloading.stop.row],
            )
            for loading, unloading in self.legs
        ]
        figures = Figures(
            miles_tractor_only=self._empty_miles,
            miles_single=self._loaded_miles,
            mileage_cost=(self._empty_miles + self._loaded_miles) * self.model.per_mile,
            fixed_cost=self.model.fixed_cost,
        )
        return board_day(self.truck, self.model.yard or "", self._rows, figures, f"({self.model.id})", handlings)

    def _play_through(self) -> None:
        opens = self.model.opens
        first = self.stops[0]
        leaves_yard = max(opens, first.start - first.arrives + opens)  # just in time, so as not to wait at the site
        self._drive(self.model.yard, first.stop.place, leaves_yard, first.stop, first.stop.row)
        self._make_stop(first)
        for previous, timed in pairwise(self.stops):
            self._drive(previous.stop.place, timed.stop.place, previous.end, timed.stop, timed.stop.row)
            self._make_stop(timed)

        last = self.stops[-1]
        back = self._drive(last.stop.place, self.model.yard, last.end, last.stop, last.stop.row + _RETURN_ROW_OFFSET)
        closes = self.model.closes
        if closes is not None and back > closes + TOLERANCE:
            what = say("Truck {} is done", self.truck)
            self.findings.append(
                off_time(last.stop, "truck.hours", what, "after its hours end", actual=back, limit=closes)
            )

    def _drive(self, origin: str | None, destination: str | None, leaves: float, stop: MilkRunStop, row: int) -> float:
        """Gives the time of arrival. On the board the drive has the number `row`, negated, as no sheet lists it."""
        if origin is None or destination is None or destination == origin:
            return leaves
        travel_time = self.case.travel_time(origin, destination)
        if travel_time == math.inf:
            travel_time = 0
            name = self.case.network.place_name
            sentence = say("No road leads truck {} from {} to {}.", self.truck, name(origin), name(destination))
            in_sheet = stop._replace(row=row % _RETURN_ROW_OFFSET)
            self.findings.append(finding_at(in_sheet, "stop.unreachable", sentence))

        miles = self.case.distance(origin, destination)
        if self.aboard:
            self._loaded_miles += miles
        else:
            self._empty_miles += miles
        arrives = leaves + travel_time
        code = "F" if self.aboard else "TO"
        self._rows.append(
            Activity(code, origin=origin, destination=destination, start=round(leaves), end=round(arrives), row=-row)
        )
        return arrives

    def _make_stop(self, timed: TimedStop) -> None:
        stop = timed.stop
        place = stop.place
        start = round(timed.start)
        end = start + round(timed.end - timed.start)
        self._rows.append(
            Activity("TA", origin=place, destination=place, start=start, end=end, load=stop.shipment.id, row=stop.row)
        )
        self._check_start(timed)
        work = "unloading" if stop.unloads else "loading"
        self.findings += closed_site(self.case.network, place, self.truck, work, start, end, stop.row)
        if stop.unloads:
            self._unload(timed)
        else:
            self._load(timed)

    def _check_start(self, timed: TimedStop) -> None:
        opens, closes = timed.stop.window
        if timed.start < timed.arrives - TOLERANCE:
            self._report_start(timed, "stop.unreachable", "before it can,", timed.arrives)
        if opens is not None and timed.start < opens - TOLERANCE:
            self._report_start(timed, "shipment.early", "before its window opens", opens)
        if closes is not None and timed.start > closes + TOLERANCE:
            self._report_start(timed, "shipment.late", "after its window closes", closes)

    def _report_start(self, timed: TimedStop, rule: str, missed: str, limit: float) -> None:
        stop = timed.stop
        action = "unload" if stop.unloads else "load"
        place = self.case.network.place_name(stop.place)
        what = say("Truck {} {}s shipment {} at {}", self.truck, action, stop.shipment.id, place)
        self.findings.append(off_time(stop, rule, what, missed, actual=timed.start, limit=limit))

    def _unload(self, timed: TimedStop) -> None:
        stop = timed.stop
        if stop.part_id not in self.aboard:
            sentence = say("Truck {} unloads shipment {}, which is not aboard.", self.truck, stop.shipment.id)
            self.findings.append(finding_at(stop, "shipment.broken", sentence))
            return
        self.legs.append(ShipmentLeg(self.aboard.pop(stop.part_id), timed))
        self._unloaded.add(stop.part_id)

    def _load(self, timed: TimedStop) -> None:
        stop = timed.stop
        if stop.part_id in self.aboard or stop.part_id in self._unloaded:
            sentence = say("Truck {} loads shipment {} a second time.", self.truck, stop.shipment.id)
            self.findings.append(finding_at(stop, "shipment.broken", sentence))
            return
        self.aboard[stop.part_id] = timed
        weight = sum(loading.stop.shipment.weight_of(loading.stop.amount) for loading in self.aboard.values())
        if weight > max(self.heaviest, self.model.payload) + TOLERANCE:  # told again only if it gets worse
            actual = f"{weight:,.6g}"
            payload = f"{self.model.payload:,.6g}"
            template = "With shipment {}, truck {} has {}, and holds {}."
            sentence = say(template, stop.shipment.id, self.truck, actual, payload)
            self.findings.append(finding_at(stop, "truck.overweight", sentence, expected=payload, actual=actual))
        self.heaviest = max(self.heaviest, weight)

    def _never_unloaded(self) -> Iterator[Finding]:
        for loading in self.aboard.values():
            sentence = say("Truck {} never unloads shipment {}.", self.truck, loading.stop.shipment.id)
            yield finding_at(loading.stop, "shipment.missing", sentence)

    def _site_findings(self) -> Iterator[Finding]:
        name = self.case.network.place_name
        for stop in self.visits:
            site = self.case.sites[stop.place]
            if not site.admits(self.model):
                length = f"{self.model.length:g}"
                most = f"{site.max_length:g}"
                sentence = say("Truck {} is {} long, and {} takes {}.", self.truck, length, name(stop.place), most)
                yield finding_at(stop, "truck.too-long", sentence, expected=most, actual=length)
            if site.must_be:
                allowed = self.visits[0] if site.must_be == FIRST else self.visits[-1]
                if stop is not allowed:
                    sentence = say("{} must be truck {}'s {} stop.", name(stop.place), self.truck, site.must_be)
                    yield finding_at(stop, "stop.order", sentence)

    def _mixed_cities(self) -> Iterator[Finding]:
        if self.case.mix_cities:
            return
        first_city = None
        for timed in self.stops:
            city = self.case.sites[timed.stop.place].city
            if timed.stop.unloads or not city:
                continue
            first_city = first_city or city
            if city != first_city:
                sentence = say("Truck {} collects in {} and in {}.", self.truck, first_city, city)
                yield finding_at(timed.stop, "truck.cities", sentence)
                return
