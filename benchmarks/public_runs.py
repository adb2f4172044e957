"""The public cases for milk runs, as our sheets."""

import csv
import datetime as dt
from collections.abc import Iterator
from pathlib import Path

from planner_gui.files.new_workbook import OutputSheet

Case = tuple[str, object, list[OutputSheet]]  # its name, what is known of it, and its sheets
_BINS = ("binID", "length", "width", "mayTurn")
_TRUCK = ("modelID", "locID", "count", "payload", "length", "width", "perMile")
_SHIPMENT = "shipID", "ptA", "ptB", "binID", "bins", "quantity"


def _records(path: Path) -> list[dict[str, str]]:
    with path.open() as file:
        return list(csv.DictReader(file))


def _settings(**settings: object) -> OutputSheet:
    return OutputSheet("Settings", ("setting", "value"), [*settings.items()])


def bin_packing(folder: Path) -> Iterator[Case]:
    """A bin is a truck that makes one trip."""
    items = _records(folder / "items.csv")
    for r in _records(folder / "instances.csv"):
        own = [[n, i["length"], i["width"], "Y"] for n, i in enumerate(items) if i["instance"] == r["instance"]]
        yield r["instance"], int(r["bestKnownBins"]), [
            OutputSheet("Shipments", _SHIPMENT, [[item[0], "A", "B", item[0], 1, 0] for item in own]),
            OutputSheet("Bins", _BINS, own),
            OutputSheet("Trucks", _TRUCK, [["bin", "A", None, 1, r["binLength"], r["binWidth"], 1]]),
            OutputSheet("Sites", ("locID", "x", "y", "mustBe"), [["A", 0, 0, "first"], ["B", 1, 0]]),
            _settings(speed=60, fewestTrucks="Y"),
        ]  # fmt: skip


def two_dimensional(folder: Path) -> Iterator[Case]:
    """With the file's fleet, one visit to each customer, no turning, and unloading by the rear door."""
    for path in sorted(folder.glob("*.txt")):
        lines = [line.split() for line in path.read_text().splitlines() if line.strip()]
        count = int(lines[2][0]) + 1
        fleet = int(lines[3][0])
        nodes = lines[8 : 8 + count]
        sizes = lines[9 + count : 9 + 2 * count]
        items = [
            (f"{s[0]}-{n}", s[0], *s[2 + 2 * n : 4 + 2 * n], "0" if n else node[3])
            for node, s in zip(nodes, sizes, strict=True)
            for n in range(int(s[1]))
        ]
        shipments = [[name, 0, place, name, 1, float(kg)] for name, place, _, _, kg in items]
        yield path.stem, fleet, [
            OutputSheet("Shipments", _SHIPMENT, shipments),
            OutputSheet("Bins", _BINS, [[name, long, wide, "N"] for name, _, long, wide, _ in items]),
            OutputSheet("Trucks", (*_TRUCK, "loadFrom"), [["truck", 0, fleet, *lines[6], 1, "rear"]]),
            OutputSheet("Sites", ("locID", "x", "y", "maxVisits", "mustBe"),
                 [[n[0], *map(float, n[1:3]), *((None, "first") if n[0] == "0" else (1, None))] for n in nodes]),
            _settings(speed=60),
        ]  # fmt: skip


def huawei(folder: Path) -> Iterator[Case]:
    """Half an hour for each visit, as in the competition. Trucks start where their first order is."""

    def time(text: str, after: dt.timedelta = dt.timedelta()) -> dt.timedelta:
        value = dt.timedelta(**dict(zip(("hours", "minutes", "seconds"), map(int, text.split(":")), strict=True)))
        return value + dt.timedelta(days=value < after)

    sites = [
        [r["factory_id"], float(r["latitude"]), float(r["longitude"]), r["port_num"], "0:30"]
        for r in _records(folder / "factory_info.csv")
    ]
    arcs = [
        [r["start_factory_id"], r["end_factory_id"], float(r["distance"]), dt.timedelta(seconds=int(r["time"]))]
        for r in _records(folder / "route_info.csv")
    ]
    for instance in sorted(folder.glob("instance_*"), key=lambda path: int(path.name[9:])):
        orders, fleet = map(_records, sorted(instance.glob("*.csv")))
        shipments = []
        for r in orders:
            ready = time(r["creation_time"])
            ends = (r["pickup_id"], r["delivery_id"])
            handling = (dt.timedelta(seconds=int(r[f"{way}_time"])) for way in ("load", "unload"))
            due = time(r["committed_completion_time"], ready)
            shipments.append([r["order_id"], *ends, float(r["demand"]), ready, due, *handling])
        columns = "shipID", "ptA", "ptB", "quantity", "pickFrom", "dropTo", "loadTime", "unloadTime"
        trucks = [["truck", len(fleet), fleet[0]["capacity"], 1]]
        yield instance.name, len(fleet), [
            OutputSheet("Shipments", columns, shipments),
            OutputSheet("Trucks", ("modelID", "count", "payload", "perMile"), trucks),
            OutputSheet("Sites", ("locID", "lat", "lon", "maxDocks", "handlingTime"), sites),
            OutputSheet("Arcs", ("ptA", "ptB", "miles", "travelTime"), arcs),
            _settings(distanceUnit="km"),
        ]  # fmt: skip


SETS = {"bin_packing_2d": bin_packing, "2l_cvrp": two_dimensional, "huawei_dpdp": huawei}
