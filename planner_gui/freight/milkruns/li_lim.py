"""The text files of Li and Lim's benchmark, and of its solutions. A unit of time is a minute.

An instance has a line with the number of vehicles, their capacity and their speed, and then a line for each task. The
first task is the depot. Each of the others is a pickup or a delivery, and names its partner.
"""

import datetime as dt
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from planner_gui.files import schema
from planner_gui.files.new_workbook import NamedCells, OutputSheet
from planner_gui.freight.milkruns import sheets
from planner_gui.freight.milkruns.model import MilkRunCase
from planner_gui.model.problems import InputError, Problem

_LINE = rb"[ \t]*-?[\d.]+(?:[ \t]+-?[\d.]+){%d}[ \t]*\r?\n"  # one number, and so many more
_INSTANCE = re.compile(_LINE % 2 + _LINE % 8)
_NUMBER = re.compile(r"-?\d{1,9}(\.\d+)?")
_ROUTE = re.compile(r"^Route\s*#?(\d+)\s*:(.*)$", re.MULTILINE)

_DEPOT = "0"  # in a route
_NO_PARTNER = "0"
_MODEL = "truck"  # the ID of the one model
_SPEED = 60.0  # a unit of distance in each minute


class _TaskLine(NamedTuple):
    """The nine numbers of a task, as they are written. Each task is a site of its own."""

    id: str
    x: str
    y: str
    demand: str
    earliest: str
    latest: str
    service_time: str
    pickup: str  # the partner of a delivery
    delivery: str  # the partner of a pickup


def sheets_of(contents: Mapping[Path, bytes]) -> dict[Path, list[OutputSheet]]:
    """The sheets that each file stands for. Empty unless one of the files is an instance. Raises InputError."""
    instance = next((path for path, content in contents.items() if _INSTANCE.match(content)), None)
    if instance is None:
        return {}
    first_line, *task_lines = contents[instance].decode("latin-1").splitlines()
    tasks = _read_tasks(instance, task_lines)
    _require_partners(instance, tasks)
    by_file = {instance: _data_sheets(first_line, tasks)}
    for path, content in contents.items():
        if path != instance:
            by_file[path] = [_stops_sheet(path, content.decode("latin-1"), tasks)]
    return by_file


def _read_tasks(path: Path, lines: Sequence[str]) -> dict[str, _TaskLine]:
    tasks = {}
    for number, line in enumerate(lines, 2):
        cells = line.split()
        if not cells:
            continue
        if len(cells) != len(_TaskLine._fields) or not all(map(_NUMBER.fullmatch, cells)):
            raise InputError([Problem(f"Line {number} is not the nine numbers of a task.", path.name)])
        task = _TaskLine._make(cells)
        tasks[task.id] = task
    return tasks


def _require_partners(path: Path, tasks: Mapping[str, _TaskLine]) -> None:
    for number, task in enumerate(tasks.values()):
        if task.delivery == _NO_PARTNER:
            is_depot = number == 0
            is_paired = is_depot or (task.pickup in tasks and tasks[task.pickup].delivery == task.id)
        else:
            is_paired = task.delivery in tasks and tasks[task.delivery].pickup == task.id
        if not is_paired:
            raise InputError([Problem(f"Task {task.id} has no partner that names it.", path.name)])


def _minutes(cell: str) -> dt.timedelta:
    return dt.timedelta(minutes=float(cell))


def _data_sheets(first_line: str, tasks: Mapping[str, _TaskLine]) -> list[OutputSheet]:
    num_vehicles, capacity, *_ = first_line.split()
    depot = next(iter(tasks.values()))
    shipments = [_shipment(task, tasks[task.delivery]) for task in tasks.values() if task.delivery != _NO_PARTNER]
    truck = {
        "modelID": _MODEL,
        "locID": depot.id,
        "count": num_vehicles,
        "payload": capacity,
        "perMile": 1.0,
        "workFrom": _minutes(depot.earliest),
        "workTo": _minutes(depot.latest),
    }
    sites = [{"locID": task.id, "x": float(task.x), "y": float(task.y)} for task in tasks.values()]
    values = {"timeUnit": "minutes", "speed": _SPEED, "fewestTrucks": "Y"}
    settings = [{"setting": name, "value": value} for name, value in values.items()]
    return [
        OutputSheet.of(sheets.SHIPMENTS, shipments),
        OutputSheet.of(sheets.TRUCKS, [truck], columns=tuple(truck)),
        OutputSheet.of(sheets.SITES, sites, columns=("locID", "x", "y")),
        OutputSheet.of(schema.SETTINGS, settings, columns=("setting", "value")),
    ]


def _shipment(pickup: _TaskLine, delivery: _TaskLine) -> NamedCells:
    """The row of a pair of tasks. It has the ID of the pickup."""
    return {
        "shipID": pickup.id,
        "ptA": pickup.id,
        "ptB": delivery.id,
        "quantity": float(pickup.demand),
        "pickFrom": _minutes(pickup.earliest),
        "pickTo": _minutes(pickup.latest),
        "dropFrom": _minutes(delivery.earliest),
        "dropTo": _minutes(delivery.latest),
        "loadTime": _minutes(pickup.service_time),
        "unloadTime": _minutes(delivery.service_time),
    }


def _stops_sheet(path: Path, solution: str, tasks: Mapping[str, _TaskLine]) -> OutputSheet:
    rows = []
    for truck, names in _ROUTE.findall(solution):
        for name in names.split():
            if name == _DEPOT:
                continue
            if name not in tasks:
                raise InputError([Problem(f"Route {truck} has task {name}, which the instance has not.", path.name)])
            is_pickup = tasks[name].pickup == _NO_PARTNER
            action = sheets.LOAD if is_pickup else sheets.UNLOAD
            shipment = name if is_pickup else tasks[name].pickup
            rows.append({"truckID": truck, "modelID": _MODEL, "action": action, "shipID": shipment})
    if not rows:
        raise InputError([Problem('It has no line such as "Route 1 : 5 3 7".', path.name)])
    return OutputSheet.of(sheets.STOPS, rows, columns=("truckID", "modelID", "action", "shipID"))


def solution_text(case: MilkRunCase) -> str:
    """The plan as the benchmark's solutions are written: a line of sites for each truck."""
    routes = (" ".join(stop.place for stop in stops) for stops in (case.stops or {}).values())
    return "".join(f"Route {number} : {route}\n" for number, route in enumerate(routes, 1))
