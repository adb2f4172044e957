"""Synthetic shipments and rates for consolidation.

python -m benchmarks.shipments OUT.xlsx [SHIPMENTS FACTORIES CUSTOMERS DAYS MEDIAN_KG WAIT SEED]

Factories lie in a few clusters, each with a consolidation point, 600 to 1,500 km from the customers. A few factories
and customers have most of the freight. Weights are log-normal. Part loads have five bands.
"""

import math
import random
import sys
from pathlib import Path

from planner_gui.files.new_workbook import OutputSheet, save_sheets
from planner_gui.freight.consolidation import sheets

_TRUCK = 6500
_BANDS = ((0, 4.2), (100, 3.3), (500, 2.5), (1500, 1.9), (3000, 1.5))  # as multiples of a full truck's rate


def shipments(
    count: int = 300,
    factories: int = 4,
    customers: int = 30,
    days: int = 5,
    median: int = 700,
    wait: int = 1,
    seed: int = 1,
) -> list[OutputSheet]:
    dice = random.Random(seed)

    def near(centre: tuple, reach: float) -> tuple:
        return centre[0] + dice.uniform(-reach, reach), centre[1] + dice.uniform(-reach, reach)

    points = {f"OCP{n + 1}": near((1200, 400), 300) for n in range(max(1, factories // 7))}
    plants = {f"F{n + 1}": near(dice.choice([*points.values()]), 150) for n in range(factories)}
    zones = {f"Z{n + 1}": near((0, 0), 400) for n in range(min(40, max(4, customers // 4)))}
    hubs = {f"H{n + 1}": near(place, 30) for n, place in enumerate([*zones.values()][: 2 + customers // 150])}
    where = points | plants | zones | hubs
    zone_of = {f"C{n + 1}": dice.choice([*zones]) for n in range(customers)}

    def lane(origin: str, destination: str) -> tuple:
        km = round(20 + 1.2 * math.dist(where[origin], where[destination]))
        return round((120 + 1.15 * km) * dice.uniform(0.93, 1.07)), (km + 450) // 750, km

    def nearest(place: str, among: dict) -> list[str]:
        return sorted(among, key=lambda other: math.dist(where[place], where[other]))[:2]

    lanes = [(a, b) for a in (*plants, *points) for b in (*zones, *hubs)] + [
        (a, b) for a in plants for b in nearest(a, points)
    ]
    tariffs = []
    for origin, zone in [(a, z) for a in plants for z in zones] + [(h, z) for z in zones for h in nearest(z, hubs)]:
        price, travel, km = lane(origin, zone)
        for kg, factor in _BANDS:
            limits = [None] * 4 if kg else [round(12 + price / 60), round(1.25 * price), travel + 1, km]
            tariffs.append([origin, zone, kg, None, round(factor * price / _TRUCK, 4), *limits])
    rows = []
    for number in range(1, count + 1):
        factory, customer = (
            dice.choices(names, [1 / (n + 3) for n in range(len(names))])[0] for names in ([*plants], [*zone_of])
        )
        while not 1 <= (kg := round(dice.lognormvariate(math.log(median), 1.2))) <= _TRUCK:
            pass
        ready = dice.randint(1, days)
        rows.append(
            [number, kg, ready, ready + 5 if dice.random() < 0.3 else None, factory, customer, zone_of[customer]]
        )
    places = [[name, "consolidation", 0.015, 1, None] for name in points] + [[name, "hub"] for name in hubs]
    settings = [["formatVersion", 1], ["truckKg", _TRUCK], ["factoryWait", wait], ["currency", "€"]]
    return [
        OutputSheet("Shipments", sheets.SHIPMENTS.names, rows),
        OutputSheet("Truck rates", sheets.TRUCK_RATES.names, [[*ends, *lane(*ends)] for ends in lanes]),
        OutputSheet("LTL rates", sheets.LTL_RATES.names, tariffs),
        OutputSheet("Hubs", sheets.HUBS.names, places),
        OutputSheet("Settings", ("setting", "value"), settings),
    ]


if __name__ == "__main__":
    save_sheets(Path(sys.argv[1]), shipments(*map(int, sys.argv[2:])))
