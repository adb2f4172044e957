"""A tiny synthetic night as a carrier would write it, with clock times."""

import json

import pytest
from typer.testing import CliRunner

import planner_gui
from planner_gui.cli import app
from planner_gui.model.clock import HOUR, MINUTE
from planner_gui.project.opening import as_file, open_files
from tests.support.nights import workbook

TURNS = ["toIn", "toOut", "sIn", "sOut", "dIn", "dOut"]
ROADS = [("A", "B", "2:00", 102), ("B", "C", "1:30", 76), ("A", "C", "2:30", 128)]
LEGS = """Driver,From,To,Depart,Arrive,Load
D1,A,B,20:30,22:30,L1
D1,B,C,23:15,00:45,L2
D1,C,A,01:30,04:00,L3
"""


def at(hours, minutes=0):
    return hours * HOUR + minutes * MINUTE


THE_LEGS = [
    ("A", "B", at(20, 30), at(22, 30), "L1"),
    ("B", "C", at(23, 15), at(24, 45), "L2"),
    ("C", "A", at(25, 30), at(28), "L3"),
]


def data_sheets():
    both_ways = [*ROADS, *((end, start, time, miles) for start, end, time, miles in ROADS)]
    return {
        "Locations": [
            ["locID", *TURNS, "doWash", "washTime", "name"],
            *(
                [place, *["0:15"] * 6, "N", None, name]
                for place, name in zip("ABC", ("Ash", "Birch", "Cédar"), strict=True)
            ),
        ],
        "Arcs": [["arcID", "ptA", "ptB", "travelTime", "miles"], *([r[0] + r[1], *r] for r in both_ways)],
        "Trailers": [["trlrTypeID", "doubleable"], ["pup", "Y"]],
        "Requirements": [
            ["loadID", "ptA", "ptB", "eavl", "larr", "isOverRideTime", "overrideTime", "trlrTypeID"],
            ["L1", "A", "B", "20:00", "23:30", "N", None, "pup"],
            ["L2", "B", "C", "22:00", "3:00", "N", None, "pup"],
            ["L3", "C", "A", "0:00", "6:00", "N", None, "pup"],
        ],
        "Work rules": [
            ["domID", "locID", "minDr", "maxDr", "maxDay", "minDay", "sw", "fw", "unpaidBr"],
            ["A", "A", 0, None, "13:00", "8:00", "0:15", "0:15", "0:30"],
        ],
        "Costs": [
            ["parameter", "value"],
            *([f"perMile{rig}", 1] for rig in ("TO", "Single", "Double")),
            *([f"perHour{rig}", 30] for rig in ("TO", "Single", "Double")),
            *([f"OTperHour{rig}", 45] for rig in ("", "Single", "Double")),
        ],
        "Settings": [["setting", "value"], ["dayStart", "14:00"]],
    }


def data(folder, **changes):
    """A sheet that is given as None is left out."""
    sheets = data_sheets() | {name.replace("_", " "): rows for name, rows in changes.items()}
    return workbook(folder / "data.xlsx", **{name: rows for name, rows in sheets.items() if rows is not None})


def csv_file(folder, text, name="list.csv"):
    (folder / name).write_bytes(text.encode())
    return folder / name


def opened(*paths, **answers):
    """In the name of an answer, __ stands for the dot."""
    known = as_file({name.replace("__", "."): value for name, value in answers.items()})
    return open_files([*known, *paths], known)


def questions(*paths, **answers):
    with pytest.raises(planner_gui.InputError) as refusal:
        opened(*paths, **answers)
    assert all(isinstance(problem, planner_gui.Question) for problem in refusal.value.problems), refusal.value
    return {question.name: question for question in refusal.value.problems}


def legs_of(verdict):
    rows = (row for day in verdict.schedule.days for row in day.activities if row.is_move)
    return [(row.origin, row.destination, row.start, row.end, row.load) for row in rows]


def roads_of(network):
    return sorted((arc.origin, arc.destination, arc.time, arc.miles) for arc in network.arcs)


def rules_of(verdict):
    return [(finding.rule, finding.sheet_row) for finding in verdict.findings if finding.is_error]


def assumed(verdict):
    return " ".join(map(str, verdict.assumed))


def linehaul(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments])


def as_json(*arguments):
    return json.loads(linehaul(*arguments, "--json").stdout)


def plan(folder, *files):
    return as_json("plan", *files, "-o", folder / "plan.xlsx", "--iterations", 300)
