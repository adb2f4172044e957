"""The text files of Li and Lim's benchmark, and of its solutions. A unit of time is a minute."""

import datetime as dt
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from planner_gui.files.new_workbook import OutputSheet
from planner_gui.freight.milkruns import sheets
from planner_gui.freight.milkruns.model import MilkRunCase
from planner_gui.model.problems import InputError, Problem

_LINE = rb"[ \t]*-?[\d.]+(?:[ \t]+-?[\d.]+){%d}[ \t]*\r?\n"
_INSTANCE = re.compile(_LINE % 2 + _LINE % 8)
_ROUTE = re.compile(r"^Route\s*#?(\d+)\s*:(.*)$", re.MULTILINE)


def pages_of(contents: Mapping[Path, bytes]) -> dict[Path, list[OutputSheet]]:
    """Empty unless one of the files is an instance. Raises InputError."""
    instance = next((path for path, content in contents.items() if _INSTANCE.match(content)), None)
    if instance is None:
        return {}
    lines = [line.split() for line in contents[instance].decode("latin-1").splitlines()]
    for number, line in enumerate(lines[1:], 2):
        if line and (len(line) != 9 or not all(re.fullmatch(r"-?\d{1,9}(\.\d+)?", cell) for cell in line)):
            raise InputError([Problem(f"Line {number} is not the nine numbers of a task.", instance.name)])
    tasks = {line[0]: line for line in lines[1:] if line}
    for name, task in [*tasks.items()][1:]:
        if tasks.get(task[7] if task[8] == "0" else task[8], [""] * 9)[8 if task[8] == "0" else 7] != name:
            raise InputError([Problem(f"Task {name} has no partner that names it.", instance.name)])
    pages = {instance: _data(lines[0], tasks)}
    for path in (path for path in contents if path != instance):
        pages[path] = [_stops(path, contents[path].decode("latin-1"), tasks)]
    return pages


def _data(head: Sequence[str], tasks: Mapping[str, Sequence[str]]) -> list[OutputSheet]:
    def minutes(*cells: str) -> list[dt.timedelta]:
        return [dt.timedelta(minutes=float(cell)) for cell in cells]

    depot = next(iter(tasks.values()))
    pairs = [(task, tasks[task[8]]) for task in tasks.values() if task[8] != "0"]
    shipments = [[a[0], a[0], b[0], None, None, float(a[3]), *minutes(*a[4:6], *b[4:6], a[6], b[6])] for a, b in pairs]
    truck = ["truck", depot[0], head[0], head[1], 1.0, *minutes(*depot[4:6])]
    settings: list[list[object]] = [["timeUnit", "minutes"], ["speed", 60.0], ["fewestTrucks", "Y"]]
    return [
        OutputSheet("Shipments", sheets.SHIPMENTS.names, shipments),
        OutputSheet("Trucks", ("modelID", "locID", "count", "payload", "perMile", "workFrom", "workTo"), [truck]),
        OutputSheet("Sites", ("locID", "x", "y"), [[task[0], *map(float, task[1:3])] for task in tasks.values()]),
        OutputSheet("Settings", ("setting", "value"), settings),
    ]


def _stops(path: Path, text: str, tasks: Mapping[str, Sequence[str]]) -> OutputSheet:
    rows = []
    for truck, name in (
        (truck, name) for truck, names in _ROUTE.findall(text) for name in names.split() if name != "0"
    ):
        if name not in tasks:
            raise InputError([Problem(f"Route {truck} has task {name}, which the instance has not.", path.name)])
        rows.append([truck, "truck", *(("load", name) if tasks[name][7] == "0" else ("unload", tasks[name][7]))])
    if not rows:
        raise InputError([Problem('It has no line such as "Route 1 : 5 3 7".', path.name)])
    return OutputSheet("Stops", ("truckID", "modelID", "action", "shipID"), rows)


def solution_text(case: MilkRunCase) -> str:
    routes = (" ".join(stop.place for stop in stops) for stops in (case.stops or {}).values())
    return "".join(f"Route {number} : {route}\n" for number, route in enumerate(routes, 1))
