"""A seeded synthetic bottler: python -m benchmarks.bottler OUT.xlsx [SEED]"""

import datetime as dt
import math
import random
import sys
from pathlib import Path

from planner_gui.files.new_workbook import OutputSheet, save_sheets
from planner_gui.freight.shuttles import sheets

_PRODUCTS = {
    "Cola 0.5 l": 42,
    "Cola 2 l": 30,
    "Lemon 0.5 l": 42,
    "Water 1.5 l": 33,
    "Juice 1 l": 48,
    "Cans": 70,
    "Glass 0.3 l": 28,
}
_EMPTIES = {"Empty glass": 28, "Empty crates": 24}


def _hours(hours: float) -> dt.timedelta:
    return dt.timedelta(minutes=round(60 * hours))


def bottler(seed: int = 0, sites: int = 50, orders: int = 500, vehicles: int = 150) -> list[OutputSheet]:
    dice = random.Random(seed)
    plants = [f"P{n + 1}" for n in range(max(1, sites // 9))]
    depots = [f"D{n + 1}" for n in range(sites - len(plants))]
    points = {name: (dice.uniform(30, 250), dice.uniform(30, 190)) for name in plants}
    points |= {name: (dice.uniform(0, 280), dice.uniform(0, 220)) for name in depots}
    rows: list[list[object]] = []
    for name, (x, y) in points.items():
        hours = (
            (None, None) if name in plants else map(_hours, dice.choice(((5, 21), (6, 20), (6, 22), (0, 0), (4, 18))))
        )
        doors, title = (5, "Plant") if name in plants else (dice.choice((1, 2, 2)), "Depot")
        barred = "Y" if name in depots and dice.random() < 0.25 else None
        rows.append(
            [name, f"{title} {name[1:]}", round(24.3 + y / 111, 4), round(-101.8 + x / 100, 4), *hours, doors, barred]
        )
    arcs: list[list[object]] = []
    for one, other in ((one, other) for one in points for other in points if one != other):
        km = round(4 + 1.2 * math.dist(points[one], points[other]))
        times = (_hours(km / speed) for speed in (68, 60))
        costs = (round(12 + rate * km, 2) for rate in (0.95, 1.4))
        arcs.append([len(arcs) + 1, one, other, next(times), km, next(costs), next(times), next(costs)])
    makers = {product: dice.sample(plants, max(1, len(plants) // 2)) for product in _PRODUCTS}
    wanted = [
        (min(makers[product], key=lambda plant: math.dist(points[plant], points[site])), site, product)
        for site in points
        for product in _PRODUCTS
    ]
    wanted += [(site, plant, empty) for plant, site in sorted({each[:2] for each in wanted}) for empty in _EMPTIES]
    wanted = [each for each in wanted if each[0] != each[1]]
    density = _PRODUCTS | _EMPTIES
    chosen = sorted(dice.sample(wanted, min(orders, len(wanted))))
    demand = [
        [
            number,
            *each,
            round(min(250, dice.lognormvariate(3.3 if each[2] in _PRODUCTS else 2.7, 0.6)) * density[each[2]]),
        ]
        for number, each in enumerate(chosen, 1)
    ]
    fleet = []
    for number in range(vehicles):
        volume, service, hours = dice.choice(((50, 0.5, (0, 0)), (50, 0.5, (0, 0)), (36, 0.4, (5, 21))))
        narrow = ", ".join(depots[::9]) if volume == 50 else None
        home = plants[number % len(plants)]
        fleet.append(
            [
                f"V{number + 1:03}",
                home,
                volume,
                _hours(service),
                _hours(service),
                *map(_hours, hours),
                "Y",
                None,
                narrow,
                None,
            ]
        )
    return [
        OutputSheet("Demand", sheets.DEMAND.names, demand),
        OutputSheet("Products", sheets.PRODUCTS.names, [*map(list, density.items())]),
        OutputSheet("Vehicles", sheets.VEHICLES.names, fleet),
        OutputSheet("Sites", sheets.SITES.names, rows),
        OutputSheet("Arcs", sheets.ARCS.names, arcs),
        OutputSheet(
            "Docks",
            ("locID", "dockFrom", "dockTo", "maxDocks"),
            [[plant, _hours(22), _hours(5), 3] for plant in plants],
        ),
        OutputSheet(
            "Settings", ("setting", "value"), [["formatVersion", 1], ["distanceUnit", "km"], ["currency", "$"]]
        ),
    ]


if __name__ == "__main__":
    save_sheets(Path(sys.argv[1]), bottler(*map(int, sys.argv[2:])))
