"""The totals and tables of a checked plan of milk runs."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from planner_gui.checker.verdict import Verdict
from planner_gui.freight.milkruns.check_floors import Floor
from planner_gui.freight.milkruns.model import MilkRunCase, TruckModel
from planner_gui.freight.milkruns.timing import TimedStop
from planner_gui.freight.planner_spec import About, FreightResult
from planner_gui.reports.tables import Shown, Table, worst


class CheckedRun(NamedTuple):
    times: Sequence[TimedStop]
    floors: Sequence[Floor]
    heaviest: float

    def fullest(self, model: TruckModel) -> float | None:
        """The largest share of the floor that is ever covered."""
        areas = (sum(c.length * c.width for c in (*f.staying, *(move[0] for move in f.moves))) for f in self.floors)
        return max(areas) / (model.length * model.width) if model.length and model.width else None


class CheckedRuns(NamedTuple):
    case: MilkRunCase
    driven: Mapping[str, CheckedRun]


def floor_title(runs: CheckedRuns, floor: Floor) -> str:
    return f"{'Unload' if floor.stops[0].unloads else 'Load'} at {runs.case.network.place_name(floor.stops[0].place)}"


def _texts(*titles: str) -> list[tuple[str, Shown]]:
    return [(title, Shown.TEXT) for title in titles]


def _routes(runs: CheckedRuns, verdict: Verdict) -> Table:
    columns = [
        *_texts("Truck", "Model", "Yard"),
        ("Start", Shown.MOMENT),
        ("End", Shown.MOMENT),
        ("Shipments", Shown.COUNT),
    ]
    columns += [
        ("Payload used", Shown.SHARE),
        ("Floor used", Shown.SHARE),
        ("Distance", Shown.DISTANCE),
        ("Cost", Shown.MONEY),
    ]
    rows = []
    for day, (truck, own) in zip(verdict.days, runs.driven.items(), strict=True):
        model = runs.case.trucks[truck]
        row = [truck, model.id, verdict.network.place_name(day.home), day.start, day.end, len(day.handlings)]
        rows.append([*row, own.heaviest / model.payload, own.fullest(model), day.figures.miles, day.figures.cost])
    marks = [worst(verdict.by_driver.get(truck, ())) for truck in runs.driven]
    return Table("Routes", columns, rows, [*map(About, runs.driven)], marks)


def time_plan(runs: CheckedRuns, verdict: Verdict, trucks: Sequence[str]) -> Table:
    columns = [*_texts("Truck", "Site"), ("Arrives", Shown.MOMENT), ("Starts", Shown.MOMENT), ("Ends", Shown.MOMENT)]
    columns += _texts("Action", "Shipment", "Freight")
    rows = []
    keys = []
    faulty = {(f.driver, f.row) for f in verdict.findings}
    for truck in trucks:
        times = runs.driven[truck].times
        for before, each in zip([None, *times], times, strict=False):
            stop = each.stop
            is_new = before is None or before.stop.place != each.stop.place
            arrives = round(each.arrives if before else each.start) if is_new else None
            freight = f"{stop.amount:,g}" + (f" × {stop.shipment.bin.id}" if stop.shipment.bin else "")
            row = [truck, verdict.network.place_name(stop.place), arrives, round(each.start), round(each.end)]
            rows.append([*row, "Unload" if stop.unloads else "Load", "/".join(filter(None, stop.piece)), freight])
            keys.append(About(truck, stop.row, stop.shipment.id))
    return Table("Time plan", columns, rows, keys, ["error" if key[:2] in faulty else None for key in keys])


def _deliveries(case: MilkRunCase, verdict: Verdict, ways: Mapping[str, str]) -> Table:
    columns = [
        *_texts("Shipment", "From", "To"),
        ("Loaded", Shown.MOMENT),
        ("Unloaded", Shown.MOMENT),
        ("Due", Shown.MOMENT),
    ]
    rows = []
    faulty = {finding.load for finding in verdict.findings}
    for name, s in case.shipments.items():
        legs = verdict.handled.get(name, ())
        times = min((leg.taken for leg in legs), default=None), max((leg.last_row.start for leg in legs), default=None)
        rows.append(
            [name, *map(verdict.network.place_name, s[1:3]), *times, s.windows[1][1], ways.get(name, "not carried")]
        )
    marks = ["error" if name in faulty else None for name in case.shipments]
    return Table("Deliveries", [*columns, *_texts("Truck")], rows, [About(load=name) for name in case.shipments], marks)


def _fleet(case: MilkRunCase) -> Table:
    used = Counter(case.trucks.values())
    rows = [[m.id, case.network.place_name(m.yard or ""), used[m], m.number] for m in case.models]
    return Table("Fleet", [*_texts("Model", "Yard"), ("Used", Shown.COUNT), ("Available", Shown.COUNT)], rows)


def result_of(case: MilkRunCase, verdict: Verdict, driven: Mapping[str, CheckedRun]) -> FreightResult:
    runs = CheckedRuns(case, driven)
    total = verdict.total
    settings = case.network.settings
    missing = {f.load or "": f.sentence.text() for f in verdict.findings if f.rule == "shipment.missing"}
    ways = {
        name: ", ".join(dict.fromkeys(leg.driver for leg in legs)) for name, legs in verdict.handled.items() if name
    }
    by_hub = sum(
        any(leg.destination != case.shipments[name].destination for leg in verdict.handled[name]) for name in ways
    )
    floors = [share for truck, own in driven.items() if (share := own.fullest(case.trucks[truck]))]
    totals = {
        "trucks": total.drivers,
        "miles": round(total.miles, 3),
        "empty_miles": round(total.miles_tractor_only, 3),
        "through_hub": by_hub,
    }
    carried = len(case.shipments) - len(missing) if verdict.schedule else 0
    figures = {
        "Shipments carried": f"{carried:,} of {len(case.shipments):,}",
        "Cost": settings.money(total.cost),
        "Trucks": f"{total.drivers:,}",
        "Distance": f"{total.miles:,.0f} {settings.distance_unit}",
        "Empty": f"{total.empty_share:.0%}",
        "Floor used": f"{sum(floors) / len(floors):.0%}" if floors else "–",
        "Through a hub": f"{by_hub:,}",
    }
    tables = {
        "Routes": partial(_routes, runs, verdict),
        "Time plan": partial(time_plan, runs, verdict, [*driven]),
        "Deliveries": partial(_deliveries, case, verdict, ways),
        "Fleet": partial(_fleet, case),
    }
    return FreightResult(verdict, total.cost, totals, figures, tables, missing, ways, runs)
