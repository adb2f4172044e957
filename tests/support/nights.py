"""A tiny night, and a short way to write days. All times here are hundredths of an hour.

A is the domicile, C washes, and the road between A and C is closed to a bare tractor.
Turns are 5, 10 and 20 in, and 6, 12 and 24 out, by configuration.
"""

from dataclasses import replace

import openpyxl

from planner_gui.checker.verdict import check
from planner_gui.model.network import Break, BreakPattern, Costs, Domicile, Load, Location, Network, TrailerType
from planner_gui.model.roads import Arc
from planner_gui.model.schedule import Activity, Day, Schedule

H = 36
OUT_AND_BACK = "SW 20, TA 12, F>B 100 1, TA 16, TO>A 100, TA 5, FW 10"


def load(name, origin, destination, eavl=0, larr=5000, trailer="short", override=None):
    return Load(name, origin, destination, eavl * H, larr * H, trailer, override and override * H)


def pattern(*breaks, name="1"):
    return BreakPattern(name, tuple(Break(code, *(time * H for time in times)) for code, *times in breaks))


def home(place="A", least=0, most=None, max_day=1100):
    return Domicile(place, place, least, most, max_day * H, 800 * H, 20 * H, 10 * H, 50 * H)


def night(*loads, homes=None, patterns=(), **changes):
    turns = (5 * H, 10 * H, 20 * H), (6 * H, 12 * H, 24 * H)
    roads = ("A", "B", 100, 50, False), ("B", "C", 100, 60, False), ("A", "C", 150, 80, True)
    arcs = [
        Arc(start + end, start, end, time * H, miles, closed)
        for one, other, time, miles, closed in roads
        for start, end in ((one, other), (other, one))
    ]
    network = Network(
        locations={place: Location(place, *turns, 7 * H * (place == "C"), f"Town {place}") for place in "ABC"},
        arcs=tuple(arcs),
        trailers={"short": TrailerType("short", True), "long": TrailerType("long", False)},
        loads={each.id: each for each in loads},
        domiciles={each.location: each for each in homes or [home()]},
        break_patterns=tuple(patterns),
        costs=Costs((1.0, 2.0, 3.0), (10.0, 20.0, 30.0), (15.0, 30.0, 45.0)),
    )
    return replace(network, **changes)


def day(text=OUT_AND_BACK, driver="1", start=1000, place="A", dom=None):
    """Steps are `CODE[>DESTINATION] LENGTH [LOAD+LOAD]`, one after another."""
    rows, clock = [], start * H
    for step in text.split(","):
        head, length, *loads = step.split()
        code, _, destination = head.partition(">")
        end = clock + int(length) * H
        for name in loads[0].split("+") if loads else [None]:
            rows.append(Activity(code, place, destination or place, clock, end, name))
        clock, place = end, destination or place
    return Day(driver, tuple(rows), dom)


def edited(day, index, **cells):
    cells = {name: value * H if name in ("start", "end") else value for name, value in cells.items()}
    rows = list(day.activities)
    rows[index] = rows[index]._replace(**cells)
    return replace(day, activities=tuple(rows))


def verdict(network, *days):
    return check(network, Schedule(days).renumbered())


def broken(network, *days):
    return sorted(finding.rule for finding in verdict(network, *days).findings)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def change_cells(path, **sheets):
    book = openpyxl.load_workbook(path)
    for name, cells in sheets.items():
        for cell, value in cells.items():
            book[name.replace("_", " ")][cell] = value
    book.save(path)
    return path
