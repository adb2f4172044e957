"""The totals and tables of a checked plan of trips."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from planner_gui.checker.verdict import Verdict
from planner_gui.freight.planner_spec import About, FreightResult
from planner_gui.freight.shuttles.model import Case, Lane, Rig, Trip, Way
from planner_gui.model.wording import counted
from planner_gui.reports.tables import Shown, Table, worst


class Driven(NamedTuple):
    trip: Trip
    rig: Rig
    way: Way
    miles_back: float
    start: int
    end: int


def _vehicles(verdict: Verdict, driven: Sequence[Driven]) -> Table:
    loaded: dict[str, int] = defaultdict(int)
    for each in driven:
        loaded[each.trip.vehicle] += bool(each.trip.cargo)
    columns = [
        ("Vehicle", Shown.TEXT),
        ("Hooked", Shown.TEXT),
        ("Home", Shown.TEXT),
        ("Start", Shown.MOMENT),
        ("End", Shown.MOMENT),
    ]
    columns += [
        ("Loaded trips", Shown.COUNT),
        ("Distance", Shown.DISTANCE),
        ("Empty", Shown.SHARE),
        ("Cost", Shown.MONEY),
    ]
    rows = [
        [
            *(day.day.driver, (day.day.name or "")[2:], verdict.network.place_name(day.home), day.start, day.end),
            *(loaded[day.day.driver], day.figures.miles, day.figures.empty_share, day.figures.cost),
        ]
        for day in verdict.days
    ]
    names = [day.day.driver for day in verdict.days]
    return Table(
        "Routes", columns, rows, [*map(About, names)], [worst(verdict.by_driver.get(name, ())) for name in names]
    )


def _manifests(case: Case, driven: Sequence[Driven]) -> Table:
    columns = [
        *((title, Shown.TEXT) for title in ("Vehicle", "Trip", "From", "To")),
        ("Start", Shown.MOMENT),
        ("End", Shown.MOMENT),
    ]
    columns += [("Full", Shown.SHARE), ("Cost", Shown.MONEY), ("Cargo", Shown.TEXT)]
    rows = [
        [
            *(trip.vehicle, trip.id, *map(case.network.place_name, trip.lane), start, end),
            *(case.volume(trip.cargo) / rig.volume, way.cost),
            ", ".join(f"{cases:,} {product}" for product, cases in trip.cargo.items()) or "empty",
        ]
        for trip, rig, way, _, start, end in driven
    ]
    return Table("Trip list", columns, rows, [About(each.trip.vehicle, each.trip.row) for each in driven])


def _lanes(case: Case, on_lane: dict[Lane, list[Driven]]) -> Table:
    columns = [("From", Shown.TEXT), ("To", Shown.TEXT), ("Asked (m³)", Shown.DISTANCE), ("Moved (m³)", Shown.DISTANCE)]
    columns += [("Singles", Shown.COUNT), ("Doubles", Shown.COUNT), ("Cost", Shown.MONEY)]
    rows = []
    for lane, cargo in case.demand.items():
        trips = on_lane[lane]
        doubles = sum(each.rig.is_double for each in on_lane[lane])
        volumes = case.volume(cargo), sum(case.volume(each.trip.cargo) for each in trips)
        rows.append(
            [
                *map(case.network.place_name, lane),
                *volumes,
                len(trips) - doubles,
                doubles,
                sum(t.way.cost for t in trips),
            ]
        )
    return Table("Lanes", columns, rows)


def result_of(case: Case, verdict: Verdict, driven: Sequence[Driven]) -> FreightResult:
    on_lane: dict[Lane, list[Driven]] = defaultdict(list)
    for each in (each for each in driven if each.trip.cargo):
        on_lane[each.trip.lane].append(each)
    total = verdict.total
    settings = case.network.settings
    loaded = [each for each in driven if each.trip.cargo]
    doubles = sum(bool(day.day.name) for day in verdict.days)
    plain = sum(each.miles_back for each in loaded)
    short = {f.load or "": f.sentence.text() for f in verdict.findings if f.rule == "demand.short"}
    totals = {
        "vehicles": total.drivers + doubles,
        "doubles": doubles,
        "trips": len(loaded),
        "miles": round(total.miles, 3),
        "empty_miles": round(total.miles_tractor_only, 3),
        "empty_miles_out_and_back": round(plain, 3),
    }
    figures = {
        "Orders moved": f"{(len(case.orders) - len(short)) * bool(verdict.schedule):,} of {len(case.orders):,}",
        "Cost": settings.money(total.cost),
        "Vehicles": f"{totals['vehicles']:,} of {len(case.vehicles):,}",
        "Doubles": f"{doubles:,}",
        "Loaded trips": f"{len(loaded):,}",
        "Distance": f"{total.miles:,.0f} {settings.distance_unit}",
        "Empty": f"{total.miles_tractor_only:,.0f} {settings.distance_unit}",
        "Empty if out and back": f"{plain:,.0f} {settings.distance_unit}",
    }
    tables = {
        "Routes": partial(_vehicles, verdict, driven),
        "Trip list": partial(_manifests, case, driven),
        "Lanes": partial(_lanes, case, on_lane),
    }
    ways = {
        " to ".join(map(case.network.place_name, lane)): ", ".join(
            counted(count, kind)
            for kind in ("single", "double")
            if (count := sum(t.rig.is_double == (kind == "double") for t in trips))
        )
        for lane, trips in on_lane.items()
    }
    return FreightResult(verdict, total.cost, totals, figures, tables, short, ways)
