"""The totals and tables of a checked plan of trips."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import partial

from planner_gui.checker.verdict import Verdict
from planner_gui.freight.planner_spec import FreightResult, RowSubject
from planner_gui.freight.roads import SitePair
from planner_gui.freight.shuttles.model import ShuttleCase
from planner_gui.freight.shuttles.vehicle_day import HOOKED_PREFIX, CheckedTrip
from planner_gui.model.wording import counted
from planner_gui.reports.tables import Shown, Table, worst

_MILES_DIGITS = 3  # after the point, in the totals

_ROUTE_COLUMNS = (
    ("Vehicle", Shown.TEXT),
    ("Hooked", Shown.TEXT),
    ("Home", Shown.TEXT),
    ("Start", Shown.MOMENT),
    ("End", Shown.MOMENT),
    ("Loaded trips", Shown.COUNT),
    ("Distance", Shown.DISTANCE),
    ("Empty", Shown.SHARE),
    ("Cost", Shown.MONEY),
)
_TRIP_COLUMNS = (
    ("Vehicle", Shown.TEXT),
    ("Trip", Shown.TEXT),
    ("From", Shown.TEXT),
    ("To", Shown.TEXT),
    ("Start", Shown.MOMENT),
    ("End", Shown.MOMENT),
    ("Full", Shown.SHARE),
    ("Cost", Shown.MONEY),
    ("Cargo", Shown.TEXT),
)
_LANE_COLUMNS = (
    ("From", Shown.TEXT),
    ("To", Shown.TEXT),
    ("Asked (m³)", Shown.DISTANCE),
    ("Moved (m³)", Shown.DISTANCE),
    ("Singles", Shown.COUNT),
    ("Doubles", Shown.COUNT),
    ("Cost", Shown.MONEY),
)


def result_of(case: ShuttleCase, verdict: Verdict, trips: Sequence[CheckedTrip]) -> FreightResult:
    loaded = [checked for checked in trips if checked.trip.cargo]
    by_lane: dict[SitePair, list[CheckedTrip]] = defaultdict(list)
    for checked in loaded:
        by_lane[checked.trip.lane].append(checked)
    shortages = [finding for finding in verdict.findings if finding.rule == "demand.short"]
    unplanned = {finding.load or "": finding.sentence.text() for finding in shortages}
    totals, figures = _totals(case, verdict, loaded, num_short=len(unplanned))
    return FreightResult(
        verdict=verdict,
        cost=verdict.total.cost,
        totals=totals,
        figures=figures,
        tables={
            "Routes": partial(_routes_table, verdict, loaded),
            "Trip list": partial(_trips_table, case, trips),
            "Lanes": partial(_lanes_table, case, by_lane),
        },
        unplanned=unplanned,
        ways={" to ".join(map(case.network.place_name, lane)): _rigs_in_words(own) for lane, own in by_lane.items()},
    )


def _totals(
    case: ShuttleCase, verdict: Verdict, loaded: Sequence[CheckedTrip], num_short: int
) -> tuple[dict[str, float], dict[str, str]]:
    """The plan's totals as numbers by JSON key, and in words by title."""
    total = verdict.total
    settings = case.network.settings
    num_doubles = sum(1 for day in verdict.days if day.day.name)  # only a double has a label
    num_vehicles = total.drivers + num_doubles
    num_moved = len(case.orders) - num_short if verdict.schedule else 0
    miles_back = sum(checked.miles_back for checked in loaded)
    numbers = {
        "vehicles": num_vehicles,
        "doubles": num_doubles,
        "trips": len(loaded),
        "miles": round(total.miles, _MILES_DIGITS),
        "empty_miles": round(total.miles_tractor_only, _MILES_DIGITS),
        "empty_miles_out_and_back": round(miles_back, _MILES_DIGITS),
    }
    words = {
        "Orders moved": f"{num_moved:,} of {len(case.orders):,}",
        "Cost": settings.money(total.cost),
        "Vehicles": f"{num_vehicles:,} of {len(case.vehicles):,}",
        "Doubles": f"{num_doubles:,}",
        "Loaded trips": f"{len(loaded):,}",
        "Distance": f"{total.miles:,.0f} {settings.distance_unit}",
        "Empty": f"{total.miles_tractor_only:,.0f} {settings.distance_unit}",
        "Empty if out and back": f"{miles_back:,.0f} {settings.distance_unit}",
    }
    return numbers, words


def _singles_and_doubles(trips: Sequence[CheckedTrip]) -> tuple[int, int]:
    num_doubles = sum(checked.rig.is_double for checked in trips)
    return len(trips) - num_doubles, num_doubles


def _rigs_in_words(trips: Sequence[CheckedTrip]) -> str:
    """What drives the trips, such as "2 singles, 1 double"."""
    num_singles, num_doubles = _singles_and_doubles(trips)
    counts = {"single": num_singles, "double": num_doubles}
    return ", ".join(counted(count, noun) for noun, count in counts.items() if count)


def _routes_table(verdict: Verdict, loaded: Sequence[CheckedTrip]) -> Table:
    num_loaded = Counter(checked.trip.vehicle for checked in loaded)
    rows = [
        [
            day.day.driver,
            (day.day.name or "").removeprefix(HOOKED_PREFIX),
            verdict.network.place_name(day.home),
            day.start,
            day.end,
            num_loaded[day.day.driver],
            day.figures.miles,
            day.figures.empty_share,
            day.figures.cost,
        ]
        for day in verdict.days
    ]
    vehicles = [day.day.driver for day in verdict.days]
    keys = [RowSubject(driver=vehicle) for vehicle in vehicles]
    severities = [worst(verdict.by_driver.get(vehicle, ())) for vehicle in vehicles]
    return Table("Routes", _ROUTE_COLUMNS, rows, keys=keys, severities=severities)


def _trips_table(case: ShuttleCase, trips: Sequence[CheckedTrip]) -> Table:
    rows = []
    for checked in trips:
        trip = checked.trip
        origin, destination = map(case.network.place_name, trip.lane)
        fullness = case.volume(trip.cargo) / checked.rig.volume
        cargo = ", ".join(f"{cases:,} {product}" for product, cases in trip.cargo.items()) or "empty"
        rows.append(
            [trip.vehicle, trip.id, origin, destination, checked.start, checked.end, fullness, checked.way.cost, cargo]
        )
    keys = [RowSubject(driver=checked.trip.vehicle, row=checked.trip.row) for checked in trips]
    return Table("Trip list", _TRIP_COLUMNS, rows, keys=keys)


def _lanes_table(case: ShuttleCase, by_lane: Mapping[SitePair, Sequence[CheckedTrip]]) -> Table:
    rows = []
    for lane, demand in case.demand.items():
        trips = by_lane.get(lane, ())
        origin, destination = map(case.network.place_name, lane)
        moved = sum(case.volume(checked.trip.cargo) for checked in trips)
        num_singles, num_doubles = _singles_and_doubles(trips)
        cost = sum(checked.way.cost for checked in trips)
        rows.append([origin, destination, case.volume(demand), moved, num_singles, num_doubles, cost])
    return Table("Lanes", _LANE_COLUMNS, rows)
