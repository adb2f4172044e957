"""What is handed on to others: the annotated workbook, run sheets, the timetable and the map."""

import math
import re
from dataclasses import replace

import openpyxl
import pytest

import planner_gui
from planner_gui import bundled
from planner_gui.checker.verdict import check
from planner_gui.files.drivers.write import write_workbook
from planner_gui.model.schedule import Schedule
from planner_gui.reports.lanes import lanes_of, outlines, places_of
from planner_gui.reports.pdf.run_sheets import run_sheets
from planner_gui.reports.timetable import timetable
from tests.support.commands import linehaul
from tests.support.nights import H, day, load, night, verdict

ONE = night(load("1", "A", "B"))


def test_every_finding_links_to_a_coloured_cell_with_its_comment(tmp_path):
    assert linehaul("export", "annotated", *bundled.SAMPLE, "-o", tmp_path / "a.xlsx").exit_code == 1
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    messages = book["Diagnostic"]["H"][1:]
    for message in messages:
        sheet, address = message.hyperlink.location.split("!")
        cell = book[sheet.strip("'")][address]
        assert message.value in cell.comment.text and cell.fill.fill_type == "solid"
    assert len(messages) == 18 and planner_gui.check(planner_gui.read(tmp_path / "a.xlsx")).errors == 16


def test_a_run_sheet_has_clock_times_and_place_names():
    (page,) = run_sheets(verdict(night(load("1", "A", "B", 0, 1100)), day()), "draft")
    texts = [text.get_text() for text in page.texts]
    assert {"Driver 1", "10:19", "Single: 1", "to Town B"} <= set(texts) and "not legal" in texts[-1]


def test_the_timetable_is_by_location_and_time():
    rows = [row[:4] for row in timetable(verdict(ONE, day())).rows]
    assert rows == [
        ("Town A", 1032 * H, "Departs to", "Town B"),
        ("Town A", 1248 * H, "Arrives from", "Town B"),
        ("Town B", 1132 * H, "Arrives from", "Town A"),
        ("Town B", 1148 * H, "Departs to", "Town A"),
    ]


@pytest.mark.parametrize(("what", "pages"), [("run-sheets", 35), ("gantt", 2), ("timetable", 4)])
def test_pdfs_from_the_command_line(tmp_path, what, pages):
    write_workbook(tmp_path / "n.xlsx", ONE, Schedule(tuple(day(driver=str(number)) for number in range(35))))
    linehaul("export", what, tmp_path / "n.xlsx", "-o", tmp_path / "out.pdf")
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "out.pdf").read_bytes())) == pages


def test_lanes_count_trailers_and_empty_miles():
    (lane,) = lanes_of(verdict(ONE, day())).values()
    assert (lane.trailers, lane.bare_runs, lane.bare_miles) == (1, 1, 50)


def test_without_coordinates_distances_follow_the_travel_times(sample):
    places, is_true = places_of(check(ONE, None))
    apart = {one + other: math.dist(places[one], places[other]) for one, other in ("AB", "BC", "AC")}
    assert not is_true and apart["AC"] / apart["AB"] == pytest.approx(1.5, abs=0.01) == apart["AC"] / apart["BC"]
    network = sample.verdict.network
    one_lacking = replace(network, locations={**network.locations, "1": replace(network.locations["1"], lat=None)})
    places, is_true = places_of(check(one_lacking, None))
    assert is_true and len(places) == 98 and len(outlines("borders", list(places.values()))) > 10
