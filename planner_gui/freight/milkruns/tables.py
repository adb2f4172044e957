"""The totals and tables of a checked plan of milk runs."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from planner_gui.checker.verdict import Verdict
from planner_gui.freight.milkruns.check_floors import FloorAtVisit
from planner_gui.freight.milkruns.model import MilkRunCase, MilkRunStop, TruckModel
from planner_gui.freight.milkruns.timing import TimedStop
from planner_gui.freight.planner_spec import FreightResult, RowSubject
from planner_gui.reports.tables import Shown, Table, text_columns, worst

_MILES_DECIMALS = 3  # in the totals

_ROUTE_COLUMNS = (
    *text_columns("Truck", "Model", "Yard"),
    ("Start", Shown.MOMENT),
    ("End", Shown.MOMENT),
    ("Shipments", Shown.COUNT),
    ("Payload used", Shown.SHARE),
    ("Floor used", Shown.SHARE),
    ("Distance", Shown.DISTANCE),
    ("Cost", Shown.MONEY),
)
_TIME_PLAN_COLUMNS = (
    *text_columns("Truck", "Site"),
    ("Arrives", Shown.MOMENT),
    ("Starts", Shown.MOMENT),
    ("Ends", Shown.MOMENT),
    *text_columns("Action", "Shipment", "Freight"),
)
_DELIVERY_COLUMNS = (
    *text_columns("Shipment", "From", "To"),
    ("Loaded", Shown.MOMENT),
    ("Unloaded", Shown.MOMENT),
    ("Due", Shown.MOMENT),
    ("Truck", Shown.TEXT),
)
_FLEET_COLUMNS = (*text_columns("Model", "Yard"), ("Used", Shown.COUNT), ("Available", Shown.COUNT))


class CheckedRun(NamedTuple):
    """What the checker has worked out for one truck."""

    stops: Sequence[TimedStop]
    floors: Sequence[FloorAtVisit]
    heaviest: float  # the most weight that is ever aboard

    def floor_used(self, model: TruckModel) -> float | None:
        """The largest share of the floor that is ever covered. None if the model's floor has no size."""
        if not (model.length and model.width):
            return None
        return max(map(_covered_area, self.floors)) / (model.length * model.width)


class CheckedRuns(NamedTuple):
    """The `detail` of a result, from which its tables and drawings are made."""

    case: MilkRunCase
    driven: Mapping[str, CheckedRun]  # by truck


def _covered_area(floor: FloorAtVisit) -> float:
    return sum(stack.length * stack.width for stack in (*floor.staying, *floor.moving))


def _action(stop: MilkRunStop) -> str:
    return "Unload" if stop.unloads else "Load"


def floor_title(runs: CheckedRuns, floor: FloorAtVisit) -> str:
    return f"{_action(floor.stops[0])} at {runs.case.network.place_name(floor.place)}"


def _routes(runs: CheckedRuns, verdict: Verdict) -> Table:
    rows = []
    for day, (truck, run) in zip(verdict.days, runs.driven.items(), strict=True):
        model = runs.case.trucks[truck]
        rows.append(
            [
                truck,
                model.id,
                verdict.network.place_name(day.home),
                day.start,
                day.end,
                len(day.handlings),
                run.heaviest / model.payload,
                run.floor_used(model),
                day.figures.miles,
                day.figures.cost,
            ]
        )
    keys = [RowSubject(truck) for truck in runs.driven]
    severities = [worst(verdict.by_driver.get(truck, ())) for truck in runs.driven]
    return Table("Routes", list(_ROUTE_COLUMNS), rows, keys=keys, severities=severities)


def time_plan(runs: CheckedRuns, verdict: Verdict, trucks: Sequence[str]) -> Table:
    """A row for each stop of these trucks."""
    rows = []
    keys = []
    for truck in trucks:
        previous = None
        for timed in runs.driven[truck].stops:
            stop = timed.stop
            site = verdict.network.place_name(stop.place)
            arrives = _shown_arrival(previous, timed)
            start = round(timed.start)
            end = round(timed.end)
            rows.append([truck, site, arrives, start, end, _action(stop), stop.part_id.label, _freight(stop)])
            keys.append(RowSubject(truck, stop.row, stop.shipment.id))
            previous = timed
    faulty = {(finding.driver, finding.row) for finding in verdict.findings}
    severities = ["error" if (key.driver, key.row) in faulty else None for key in keys]
    return Table("Time plan", list(_TIME_PLAN_COLUMNS), rows, keys=keys, severities=severities)


def _shown_arrival(previous: TimedStop | None, timed: TimedStop) -> int | None:
    """Only the first stop of a visit has an arrival. A truck leaves its yard just in time for the first of the day."""
    if previous is None:
        return round(timed.start)
    if previous.stop.place == timed.stop.place:
        return None
    return round(timed.arrives)


def _freight(stop: MilkRunStop) -> str:
    amount = f"{stop.amount:,g}"
    return f"{amount} × {stop.shipment.bin.id}" if stop.shipment.bin else amount


def _deliveries(case: MilkRunCase, verdict: Verdict, trucks_by_shipment: Mapping[str, str]) -> Table:
    rows = []
    for name, shipment in case.shipments.items():
        legs = verdict.handled.get(name, ())
        origin = verdict.network.place_name(shipment.origin)
        destination = verdict.network.place_name(shipment.destination)
        loaded = min((leg.taken for leg in legs), default=None)
        unloaded = max((leg.last_row.start for leg in legs), default=None)
        trucks = trucks_by_shipment.get(name, "not carried")
        rows.append([name, origin, destination, loaded, unloaded, shipment.delivery.closes, trucks])
    keys = [RowSubject(load=name) for name in case.shipments]
    faulty = {finding.load for finding in verdict.findings}
    severities = ["error" if name in faulty else None for name in case.shipments]
    return Table("Deliveries", list(_DELIVERY_COLUMNS), rows, keys=keys, severities=severities)


def _fleet(case: MilkRunCase) -> Table:
    in_use = Counter(case.trucks.values())
    rows = [
        [model.id, case.network.place_name(model.yard or ""), in_use[model], model.available] for model in case.models
    ]
    return Table("Fleet", list(_FLEET_COLUMNS), rows)


def result_of(runs: CheckedRuns, verdict: Verdict) -> FreightResult:
    case = runs.case
    total = verdict.total
    missing = [finding for finding in verdict.findings if finding.rule == "shipment.missing"]
    unplanned = {finding.load or "": finding.sentence.text() for finding in missing}
    trucks_by_shipment = {}
    num_through_hub = 0
    for name, legs in verdict.handled.items():
        if not name:
            continue
        trucks_by_shipment[name] = ", ".join(dict.fromkeys(leg.driver for leg in legs))
        if any(leg.destination != case.shipments[name].destination for leg in legs):
            num_through_hub += 1

    return FreightResult(
        verdict=verdict,
        cost=total.cost,
        totals={
            "trucks": total.drivers,
            "miles": round(total.miles, _MILES_DECIMALS),
            "empty_miles": round(total.miles_tractor_only, _MILES_DECIMALS),
            "through_hub": num_through_hub,
        },
        figures=_figures(runs, verdict, len(unplanned), num_through_hub),
        tables={
            "Routes": partial(_routes, runs, verdict),
            "Time plan": partial(time_plan, runs, verdict, list(runs.driven)),
            "Deliveries": partial(_deliveries, case, verdict, trucks_by_shipment),
            "Fleet": partial(_fleet, case),
        },
        unplanned=unplanned,
        ways=trucks_by_shipment,
        detail=runs,
    )


def _figures(runs: CheckedRuns, verdict: Verdict, num_unplanned: int, num_through_hub: int) -> dict[str, str]:
    """The totals in words, by title."""
    case = runs.case
    total = verdict.total
    settings = case.network.settings
    num_carried = len(case.shipments) - num_unplanned if verdict.schedule else 0
    shares = [run.floor_used(case.trucks[truck]) for truck, run in runs.driven.items()]
    with_bins = [share for share in shares if share]
    return {
        "Shipments carried": f"{num_carried:,} of {len(case.shipments):,}",
        "Cost": settings.money(total.cost),
        "Trucks": f"{total.drivers:,}",
        "Distance": f"{total.miles:,.0f} {settings.distance_unit}",
        "Empty": f"{total.empty_share:.0%}",
        "Floor used": f"{sum(with_bins) / len(with_bins):.0%}" if with_bins else "–",
        "Through a hub": f"{num_through_hub:,}",
    }
