"""Checks and prices a plan of milk runs. It never calls the planner's code."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.figures import Figures
from planner_gui.checker.findings import Finding
from planner_gui.checker.handling import Handling
from planner_gui.checker.rules.sites import closed_site
from planner_gui.freight.common import board_day, dock_findings, verdict_of
from planner_gui.freight.milkruns import tables
from planner_gui.freight.milkruns.check_floors import floor_findings, floors_of
from planner_gui.freight.milkruns.model import HAIR, MilkRunCase, MilkRunShipment, MilkRunStop, Stack
from planner_gui.freight.milkruns.tables import CheckedRun
from planner_gui.freight.milkruns.timing import TimedStop, timed
from planner_gui.freight.planner_spec import FreightResult
from planner_gui.model.schedule import Activity
from planner_gui.model.wording import At, Span, counted, say

ShipmentLeg = tuple[TimedStop, TimedStop]  # on and off


def _fault(
    rule: str, stop: MilkRunStop, template: str, *values: object, figures: Sequence[object] = (None, None)
) -> Finding:
    load = stop.shipment.id if rule.startswith("shipment") else None
    return Finding(rule, say(template, *values), stop.truck, stop.row, figures[0], figures[1], load)


def _off_time(rule: str, stop: MilkRunStop, template: str, actual: float, limit: float, *values: object) -> Finding:
    """The template ends with the time, the difference and the limit."""
    times = At(round(limit)), At(round(actual))
    return _fault(
        rule, stop, template, *values, times[1], Span(math.ceil(abs(actual - limit))), times[0], figures=times
    )


class _Day:
    def __init__(self, case: MilkRunCase, truck: str, day: Sequence[TimedStop]) -> None:
        self.case = case
        self.truck = truck
        self.day = day
        self.model = case.trucks[truck]
        self.findings = list[Finding]()
        self.rows = list[Activity]()
        self.legs = list[ShipmentLeg]()
        self.heaviest = 0.0
        self.miles = [0.0, 0.0]
        self.aboard = dict[tuple[str, str | None], TimedStop]()
        self.visits = [next(group).stop for _, group in groupby(day, lambda each: each.stop.place)]
        for before, each in zip([None, *day], day, strict=False):
            leaves = before.end if before else max(self.model.opens, each.start - each.arrives + self.model.opens)
            self._drive(before.stop.place if before else self.model.yard, each.stop.place, leaves, each.stop)
            self._time(each)
            self._handle(each)
        last = day[-1]
        closes = self.model.closes
        back = self._drive(last.stop.place, self.model.yard, last.end, last.stop._replace(row=last.stop.row + 10**6))
        if closes is not None and back > closes + HAIR:
            template = "Truck {} is done at {}, {} after its hours end at {}."
            self.findings.append(_off_time("truck.hours", last.stop, template, back, closes, truck))
        self.findings += self._site_rules()

    def _drive(self, origin: str | None, destination: str | None, leaves: float, stop: MilkRunStop) -> float:
        travel, miles = self.case.way(origin, destination)
        if origin is None or destination in (None, origin):
            return leaves
        if travel == math.inf:
            names = map(self.case.network.place_name, (origin, destination or ""))
            travel = 0
            template = "No road leads truck {} from {} to {}."
            self.findings.append(
                _fault("stop.unreachable", stop._replace(row=stop.row % 10**6), template, self.truck, *names)
            )
        self.miles[bool(self.aboard)] += miles
        times = (round(leaves), round(leaves + travel))
        code = "F" if self.aboard else "TO"
        self.rows.append(Activity(code, origin, destination or "", *times, row=-stop.row))
        return leaves + travel

    def _time(self, each: TimedStop) -> None:
        stop = each.stop
        name = self.case.network.place_name(each.stop.place)
        what = "unload" if stop.unloads else "load"
        start = round(each.start)
        length = round(each.end - each.start)
        self.rows.append(Activity("TA", stop.place, stop.place, start, start + length, stop.shipment.id, row=stop.row))
        values = self.truck, what, stop.shipment.id, name
        if each.start < each.arrives - HAIR:
            template = "Truck {} {}s shipment {} at {} at {}, {} before it can, at {}."
            self.findings.append(_off_time("stop.unreachable", stop, template, each.start, each.arrives, *values))
        is_own_end = stop.place == (stop.shipment.destination if stop.unloads else stop.shipment.origin)
        opens, closes = stop.shipment.windows[stop.unloads] if is_own_end else (None, None)
        if opens is not None and each.start < opens - HAIR:
            template = "Truck {} {}s shipment {} at {} at {}, {} before its window opens at {}."
            self.findings.append(_off_time("shipment.early", stop, template, each.start, opens, *values))
        if closes is not None and each.start > closes + HAIR:
            template = "Truck {} {}s shipment {} at {} at {}, {} after its window closes at {}."
            self.findings.append(_off_time("shipment.late", stop, template, each.start, closes, *values))
        self.findings += closed_site(
            self.case.network, stop.place, self.truck, f"{what}ing", start, start + length, stop.row
        )

    def _handle(self, each: TimedStop) -> None:
        stop = each.stop
        if stop.unloads != (stop.piece in self.aboard) or any(on.stop.piece == stop.piece for on, _ in self.legs):
            why = "unloads shipment {}, which is not aboard" if stop.unloads else "loads shipment {} a second time"
            self.findings.append(_fault("shipment.broken", stop, "Truck {} " + why + ".", self.truck, stop.shipment.id))
        elif stop.unloads:
            self.legs.append((self.aboard.pop(stop.piece), each))
        else:
            self.aboard[stop.piece] = each
            weight = sum(
                on.stop.shipment.weight * on.stop.shipment.share(on.stop.amount) for on in self.aboard.values()
            )
            if weight > max(self.heaviest, self.model.payload) + HAIR:
                sizes = (f"{weight:,.6g}", f"{self.model.payload:,.6g}")
                template = "With shipment {}, truck {} has {}, and holds {}."
                self.findings.append(
                    _fault(
                        "truck.overweight", stop, template, stop.shipment.id, self.truck, *sizes, figures=sizes[::-1]
                    )
                )
            self.heaviest = max(self.heaviest, weight)

    def _site_rules(self) -> Iterator[Finding]:
        case = self.case
        truck = self.truck
        name = self.case.network.place_name
        for on in self.aboard.values():
            yield _fault("shipment.missing", on.stop, "Truck {} never unloads shipment {}.", truck, on.stop.shipment.id)
        for stop in self.visits:
            site = case.sites[stop.place]
            if not site.takes(self.model):
                sizes = (f"{self.model.length:g}", f"{site.max_length:g}")
                template = "Truck {} is {} long, and {} takes {}."
                yield _fault(
                    "truck.too-long", stop, template, truck, sizes[0], name(stop.place), sizes[1], figures=sizes[::-1]
                )
            if site.must_be and stop is not self.visits[0 if site.must_be == "first" else -1]:
                yield _fault(
                    "stop.order", stop, "{} must be truck {}'s {} stop.", name(stop.place), truck, site.must_be
                )
        cities = {case.sites[each.stop.place].city: each.stop for each in reversed(self.day) if not each.stop.unloads}
        if not case.mix_cities and len(named := sorted(filter(None, cities), key=lambda city: cities[city].row)) > 1:
            yield _fault("truck.cities", cities[named[1]], "Truck {} collects in {} and in {}.", truck, *named[:2])

    def on_board(self) -> CheckedDay:
        rows = {row.row: row for row in self.rows}
        (empty, loaded) = self.miles
        cost = {"mileage_cost": (empty + loaded) * self.model.per_mile, "fixed_cost": self.model.fixed}
        loads = [
            Handling(
                self.truck,
                on.stop.place,
                off.stop.place,
                round(on.start),
                round(off.done),
                rows[on.stop.row],
                rows[off.stop.row],
            )
            for on, off in self.legs
        ]
        figures = Figures(miles_tractor_only=empty, miles_single=loaded)._replace(**cost)  # type: ignore[arg-type]
        return board_day(self.truck, self.model.yard or "", self.rows, figures, f"({self.model.id})", loads)


def _journeys(
    case: MilkRunCase, shipment: MilkRunShipment, parts: Mapping[str | None, list[ShipmentLeg]], is_aboard: bool
) -> Iterator[Finding]:
    name = case.network.place_name
    for legs in parts.values():
        place = shipment.origin
        since = 0.0
        for on, off in sorted(legs, key=lambda leg: (leg[0].stop.place != shipment.origin, leg[0].start)):
            if on.stop.place != place or place == shipment.destination:
                template = "Truck {} loads shipment {} at {}, but it is at {}."
                yield _fault(
                    "shipment.broken", on.stop, template, on.stop.truck, shipment.id, name(on.stop.place), name(place)
                )
                break
            if on.start < since - HAIR:
                template = "Truck {} loads shipment {} at {} at {}, {} before it is there at {}."
                yield _off_time(
                    "shipment.early", on.stop, template, on.start, since, on.stop.truck, shipment.id, name(place)
                )
            place = off.stop.place
            since = off.done
            if place != shipment.destination and not case.sites[place].is_hub:
                yield _fault(
                    "shipment.broken", off.stop, "Shipment {} is left at {}, which is no hub.", shipment.id, name(place)
                )
                break
        else:
            if place != shipment.destination:
                template = "Shipment {} gets as far as {}, and not to {}."
                yield _fault(
                    "shipment.missing", off.stop, template, shipment.id, name(place), name(shipment.destination)
                )
    carried = sum(legs[0][0].stop.amount for legs in parts.values())
    ends = map(name, (shipment.origin, shipment.destination))
    sizes = (f"{carried:g}", f"{shipment.amount:g}")
    if carried > shipment.amount + HAIR:
        stop = [*parts.values()][-1][0][0].stop
        yield _fault(
            "shipment.broken", stop, "The parts of shipment {} add up to {}, and it has {}.", shipment.id, *sizes
        )
    elif (not parts or carried < shipment.amount - HAIR) and not is_aboard:
        sentence = say(
            "Shipment {} is not carried from {} to {}{}.",
            shipment.id,
            *ends,
            f" in full: only {sizes[0]} of {sizes[1]}" * bool(parts),
        )
        yield Finding(
            "shipment.missing", sentence, None, shipment.row, load=shipment.id, sheet=case.sheets.get("Shipments")
        )


def _counts(case: MilkRunCase, days: Sequence[_Day]) -> Iterator[Finding]:
    used = Counter[object]()
    visits = Counter[str]()
    for day in sorted(days, key=lambda day: day.day[0].start):
        used[day.model] += 1
        if (most := day.model.number) is not None and used[day.model] > most:
            template = "Truck {} is number {} of model {}, and its yard has {}."
            figures = (most, used[day.model])
            yield _fault(
                "truck.fleet", day.visits[0], template, day.truck, figures[1], day.model.id, most, figures=figures
            )
        for stop in day.visits:
            visits[stop.place] += 1
            if (most := case.sites[stop.place].max_visits) is not None and visits[stop.place] > most:
                values = day.truck, visits[stop.place], case.network.place_name(stop.place), counted(most, "visit")
                yield _fault(
                    "stop.visits",
                    stop,
                    "Truck {} makes visit {} to {}, which takes {}.",
                    *values,
                    figures=(most, values[1]),
                )


def check(case: MilkRunCase) -> FreightResult:
    days = [_Day(case, truck, day) for truck, day in timed(case).items()]
    board = [day.on_board() for day in days]
    findings = [finding for day in days for finding in day.findings]
    legs: dict[str, dict[str | None, list[ShipmentLeg]]] = defaultdict(lambda: defaultdict(list))
    for on, off in (leg for day in days for leg in day.legs):
        legs[on.stop.shipment.id][on.stop.part].append((on, off))
    aboard = {piece[0] for day in days for piece in day.aboard}
    findings += (f for name, each in case.shipments.items() for f in _journeys(case, each, legs[name], name in aboard))
    findings += (*_counts(case, days), *dock_findings(board, case.network))
    columns = defaultdict[str, list[Stack]](list)
    driven = {}
    loaded = {(stop.truck, stop.piece) for stops in (case.stops or {}).values() for stop in stops if not stop.unloads}
    for column in case.columns:
        columns[column.truck].append(column)
        if (column.truck, column.piece) not in loaded:
            sentence = say(
                "Truck {} has a column of shipment {}, which it does not load.", column.truck, column.piece[0]
            )
            findings.append(Finding("stow.bins", sentence, None, column.row, sheet=case.sheets.get("Stowage")))
    for day in days:
        floors = floors_of(day.model, [each.stop for each in day.day], columns[day.truck])
        findings += floor_findings(case, day.truck, floors)
        driven[day.truck] = CheckedRun(day.day, floors, day.heaviest)
    verdict = verdict_of(
        case.network, None if case.stops is None else board, findings, case.sheets.get("Stops", "Stops")
    )
    return tables.result_of(case, verdict, driven)
