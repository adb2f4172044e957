"""Checks and prices a plan of trips. It never calls the planner's code."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.figures import Figures
from planner_gui.checker.findings import Finding
from planner_gui.checker.rules.sites import closed_site
from planner_gui.freight.common import board_day, dock_findings, verdict_of
from planner_gui.freight.planner_spec import FreightResult
from planner_gui.freight.shuttles import tables
from planner_gui.freight.shuttles.model import Case, Lane, Rig, Trip, Way
from planner_gui.freight.shuttles.tables import Driven
from planner_gui.model.schedule import Activity
from planner_gui.model.wording import At, Span, say

_HAIR = 1e-6  # cubic metres


class _Day:
    def __init__(self, case: Case, trips: Sequence[Trip]) -> None:
        self.case = case
        self.name = trips[0].vehicle
        self.hooked = trips[0].hooked
        self.rig: Rig = case.vehicles[self.name]
        self.rig = self.rig.hooked(case.vehicles[self.hooked]) if self.hooked else self.rig
        self.findings = list[Finding]()
        self.rows = list[Activity]()
        self.driven = list[Driven]()
        self.place, self.clock = self.rig.home, self.rig.opens
        for trip in trips:
            self._drive(trip)
        if self.place != self.rig.home:
            names = map(case.network.place_name, (self.place, self.rig.home))
            self.fault("trip.jump", trips[-1], "Vehicle {} ends the day at {}, and its home is {}.", self.name, *names)
        if self.clock > self.rig.closes:
            limit = At(self.rig.closes)
            end = At(self.clock)
            template = "Vehicle {} is done at {}, {} after its hours end at {}."
            self.fault(
                "vehicle.hours", trips[-1], template, self.name, end, Span(end - limit), limit, times=(limit, end)
            )

    def fault(self, rule: str, trip: Trip, template: str, *values: object, times: Sequence[object] = ()) -> None:
        self.findings.append(Finding(rule, say(template, *values), self.name, trip.row, *times))  # type: ignore[arg-type]

    def _start(self, trip: Trip, given: int | None, what: str, soonest: int) -> int:
        if given is not None and given < self.clock:
            rule, ahead = (
                ("trip.early", "what comes before it ends") if self.rows else ("vehicle.hours", "its hours begin")
            )
            values = self.name, what, trip.id, At(given), Span(self.clock - given), ahead, At(self.clock)
            self.fault(
                rule, trip, "Vehicle {} {} trip {} at {}, {} before {} at {}.", *values, times=(values[-1], values[3])
            )
        return soonest if given is None else given

    def _at_door(self, trip: Trip, end: int) -> None:
        place = trip.lane[end]
        length = self.rig.unload_time if end else self.rig.load_time
        soonest = self.case.network.locations[place].hours.earliest(self.clock, length) if length else self.clock
        start = self._start(trip, trip.times[2 * end], "unloads" if end else "loads", soonest)
        self.clock = start + length
        self.rows.append(Activity("TA", place, place, start, self.clock, row=-2 * trip.row - end))
        what = "unloading" if end else "loading"
        self.findings += (
            closed_site(self.case.network, place, self.name, what, start, self.clock, trip.row) if length else ()
        )

    def _drive(self, trip: Trip) -> None:
        case = self.case
        rig = self.rig
        name = self.case.network.place_name
        first = len(self.rows)
        way = case.ways(rig).get(trip.lane)
        volume = case.volume(trip.cargo)
        if trip.lane[0] != self.place:
            template = "Trip {} starts at {}, but vehicle {} is at {}."
            self.fault("trip.jump", trip, template, trip.id, name(trip.lane[0]), self.name, name(self.place))
        if way is None or not case.may_stop(rig, trip.lane[1]):
            why = "no way there is open to it" if way is None else "it may not stop there"
            who = f"{self.name} with {self.hooked}" if self.hooked else self.name
            self.fault(
                "trip.barred", trip, "Trip {} takes vehicle {} to {}, but {}.", trip.id, who, name(trip.lane[1]), why
            )
        if volume > rig.volume + _HAIR:
            sizes = f"{volume:,.2f}", f"{rig.volume:,.2f}"
            self.fault(
                "trip.overfull", trip, "Trip {} has {} m³, and room for {} m³.", trip.id, *sizes, times=sizes[::-1]
            )
        if trip.cargo:
            self._at_door(trip, 0)
        way = way or Way(0, 0.0, 0.0)
        leaves = self._start(trip, trip.times[1], "leaves on", self.clock)
        self.clock = leaves + way.time
        self.place = trip.lane[1]
        move = Activity(
            "F" if trip.cargo else "TO", *trip.lane, leaves, self.clock, label=(trip.id, None), row=trip.row
        )
        self.rows += [move] * (1 + bool(trip.cargo and rig.is_double))
        if trip.cargo:
            self._at_door(trip, 1)
        back = case.ways(rig).get(trip.lane[::-1])
        self.driven.append(
            Driven(trip, rig, way, back.miles if back else way.miles, self.rows[first].start, self.clock)
        )

    def on_board(self) -> CheckedDay:
        empty, loaded = (sum(d.way.miles for d in self.driven if bool(d.trip.cargo) is full) for full in (False, True))
        figures = Figures(
            miles_tractor_only=empty, miles_single=loaded, mileage_cost=sum(d.way.cost for d in self.driven)
        )
        return board_day(self.name, self.rig.home, self.rows, figures, self.hooked and f"+ {self.hooked}")


def _hooking(case: Case, days: dict[str, list[Trip]]) -> Iterator[Finding]:
    used = Counter([*days, *(trips[0].hooked for trips in days.values())])
    for name, trips in days.items():
        other = trips[0].hooked
        why = None
        if odd := next((trip for trip in trips if trip.hooked != other), None):
            sentence = say("Vehicle {} changes what it is hooked to on trip {}; a double lasts all day.", name, odd.id)
            yield Finding("vehicle.hooking", sentence, name, odd.row)
        if other == name:
            why = "that is itself"
        elif other and used[other] > 1:
            why = f"{other} has other work"
        elif other and case.vehicles[other].home != case.vehicles[name].home:
            why = "they have different homes"
        elif other and not (case.vehicles[other].doubleable and case.vehicles[name].doubleable):
            why = "one of them is not doubleable"
        elif other and case.network.locations[case.vehicles[name].home].no_doubles:
            why = "their home is closed to doubles"
        if why:
            yield Finding(
                "vehicle.hooking", say("Vehicle {} is hooked to {}, but {}.", name, other, why), name, trips[0].row
            )


def _demand(case: Case, trips: Sequence[Trip]) -> Iterator[Finding]:
    """The orders of one product on one lane are served from the top down."""
    moved: Counter[tuple[Lane, str]] = Counter()
    for trip in trips:
        moved.update({(trip.lane, product): cases for product, cases in trip.cargo.items()})
    name = case.network.place_name
    for order in case.orders:
        served = min(order.cases, moved[order.lane, order.product])
        moved[order.lane, order.product] -= served
        if served < order.cases:
            template = "Order {}: {} of its {} cases of {} are not moved from {} to {}."
            values = order.id, f"{order.cases - served:,}", f"{order.cases:,}", order.product, *map(name, order.lane)
            yield Finding(
                "demand.short",
                say(template, *values),
                None,
                order.row,
                order.cases,
                served,
                order.id,
                case.sheets.get("Demand"),
            )
    for (lane, product), surplus in (+moved).items():
        trip = next(trip for trip in reversed(trips) if trip.lane == lane and product in trip.cargo)
        sentence = say(
            "{} more cases of {} go from {} to {} than are asked for.", f"{surplus:,}", product, *map(name, lane)
        )
        yield Finding("demand.excess", sentence, trip.vehicle, trip.row)


def check(case: Case) -> FreightResult:
    by_vehicle: dict[str, list[Trip]] = defaultdict(list)
    for trip in case.trips or ():
        by_vehicle[trip.vehicle].append(trip)
    days = [_Day(case, trips) for trips in by_vehicle.values()]
    board = [day.on_board() for day in days]
    findings = [
        *(f for day in days for f in day.findings),
        *_hooking(case, by_vehicle),
        *_demand(case, case.trips or ()),
    ]
    findings += (replace(f, row=-(f.row or 0) // 2) for f in dock_findings(board, case.network))
    verdict = verdict_of(
        case.network, None if case.trips is None else board, findings, case.sheets.get("Trips", "Trips")
    )
    return tables.result_of(case, verdict, [each for day in days for each in day.driven])
