"""A synthetic day of milk runs: python -m benchmarks.parts OUT.xlsx [SHIPMENTS SUPPLIERS WAREHOUSES BIN_TYPES SEED]

Suppliers lie in five towns round a plant and its warehouses. Sizes are centimetres.
"""

import datetime as dt
import math
import random
import sys
from pathlib import Path
from typing import Any

from planner_gui.files.new_workbook import OutputSheet, save_sheets
from planner_gui.freight.milkruns import sheets

_SMALL = ((30, 20), (40, 30), (60, 40), (60, 50))
_LARGE = ((120, 100), (120, 80), (114, 98), (160, 120), (140, 115), (100, 80), (200, 115), (180, 110))


def _hours(hours: float) -> dt.timedelta:
    return dt.timedelta(minutes=round(60 * hours))


def parts(
    count: int = 311, suppliers: int = 45, warehouses: int = 8, bin_types: int = 54, seed: int = 1
) -> list[OutputSheet]:
    dice = random.Random(seed)

    def site(name: str, title: str, centre: tuple, reach: float, *facts: Any) -> list:
        opens, closes, doors, handling, *more = facts
        lat, lon = (round(degrees + dice.uniform(-reach, reach), 4) for degrees in centre)
        return [name, title, lat, lon, _hours(opens), _hours(closes), doors, _hours(handling), *more]

    plant = (40.1, -83.4)
    doors = 1 + math.ceil(count / warehouses / 40)
    towns = [
        (plant[0] + r * math.sin(a), plant[1] + 1.3 * r * math.cos(a))
        for a, r in ((0, 0.5), (0.7, 0.8), (2.2, 0.4), (3.5, 0.7), (4.9, 0.55))
    ]
    sites = [site(f"W{n + 1}", f"Warehouse {n + 1}", plant, 0.05, 6, 23, doors, 0.25) for n in range(warehouses)]
    for n in range(suppliers):
        hours = dice.choice(((6, 20), (7, 18), (8, 17)))
        doors = 1 + math.ceil(count / suppliers / 15)
        limits = 960 if n % 9 == 4 else None, 4 + count // suppliers // 3 if n % 7 == 3 else None
        order = "first" if n % 20 == 11 else None
        sites.append(
            site(
                f"S{n + 1}",
                f"Supplier {n + 1}",
                towns[n % 5],
                0.12,
                *hours,
                doors,
                0.25,
                f"Town {n % 5 + 1}",
                *limits,
                order,
            )
        )
    sites += [
        site("Y1", "Plant yard", plant, 0.08, 0, 0, None, 0),
        site("Y2", "East yard", towns[0], 0.05, 0, 0, None, 0),
    ]
    sites.append(site("H", "Cross-dock", towns[0], 0.1, 6, 22, None, 0.15, None, None, None, None, "Y"))
    bins = []
    for n in range(bin_types):
        is_small = n % 3 == 0
        height = dice.choice((15, 22, 28) if is_small else (60, 75, 90, 110))
        long, wide = dice.choice(_SMALL if is_small else _LARGE)
        kg = round(long * wide * height * dice.uniform(0.8, 2.2) / 10_000)
        bins.append(
            [
                f"B{n + 1}",
                long,
                wide,
                height,
                kg,
                dice.randint(4, 7) if is_small else dice.randint(1, 3),
                "Y" if is_small else "N",
            ]
        )
    served = {n: dice.sample(range(warehouses), min(warehouses, dice.randint(1, 3))) for n in range(suppliers)}
    shipments = []
    for number in range(1, count + 1):
        supplier = (number if number <= suppliers else dice.randrange(suppliers)) % suppliers
        kind = dice.choice(bins)
        columns = min(30, math.ceil(dice.lognormvariate(0.4, 0.8)))
        amount = max(
            1,
            round(
                columns * kind[5] * (120 * 100 // (kind[1] * kind[2]) if kind[6] == "Y" else 1) * dice.uniform(0.6, 0.9)
            ),
        )
        ready, due = ((7, 15), (9, 19), (11, 22))[(supplier + (dice.random() < 0.25)) % 3]
        ends = f"S{supplier + 1}", f"W{dice.choice(served[supplier]) + 1}"
        windows = _hours(ready), _hours(ready + 6), None, _hours(due)
        shipments.append([number, *ends, kind[0], amount, None, *windows, *[dt.timedelta(minutes=columns)] * 2])
    trucks = [
        [name, yard, math.ceil(count / share), *sizes, _hours(5), _hours(23.5), "sides"]
        for yard in ("Y1", "Y2")
        for name, share, *sizes in (
            ("7.6 m", 30, 8000, 760, 240, 240, 1.1, 90),
            ("9.6 m", 30, 14000, 960, 240, 250, 1.3, 110),
            ("12.5 m", 40, 22000, 1250, 245, 260, 1.55, 130),
        )
    ]
    settings = {
        "formatVersion": 1,
        "distanceUnit": "km",
        "speed": 45,
        "palletLength": 120,
        "palletWidth": 100,
        "palletHeight": 15,
    }
    return [
        OutputSheet("Shipments", sheets.SHIPMENTS.names, shipments),
        OutputSheet("Bins", sheets.BINS.names, bins),
        OutputSheet("Trucks", sheets.TRUCKS.names, trucks),
        OutputSheet("Sites", sheets.SITES.names[:-2], sites),
        OutputSheet("Settings", ("setting", "value"), [*map(list, settings.items())]),
    ]


if __name__ == "__main__":
    save_sheets(Path(sys.argv[1]), parts(*map(int, sys.argv[2:])))
