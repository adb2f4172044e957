"""The bars of the Gantt chart, and the report in each format."""

from dataclasses import replace

import openpyxl
import pytest

from planner_gui.model.clock import TimeStyle
from planner_gui.project.drivers_project import DriversProject
from planner_gui.project.exporting import save_report
from planner_gui.reports.bars import bars_of
from planner_gui.reports.pdf.gantt import LINES_A_PAGE, lines_of, paginate
from tests.support.nights import day, load, night, verdict


def test_single_double_and_tractor_differ_in_shape():
    bars = bars_of(day("F>B 100 1, F>C 100 1+2, TO>B 100"))
    assert [bar.kind for bar in bars] == ["single", "double", "double", "tractor"]
    assert len({(bar.top, bar.bottom) for bar in bars}) == 4 and bars[1].bottom < bars[2].top


def test_clock_times_carry_a_day_mark():
    assert [style.moment(2644 * 36) for style in TimeStyle] == ["02:26 +1", "2644"]


@pytest.mark.parametrize(
    ("suffix", "magic"), [("pdf", b"%PDF"), ("png", b"\x89PNG"), ("svg", b"<?xml"), ("xlsx", b"PK")]
)
@pytest.mark.parametrize("days", [(), (day(driver="$\\x$ <b>"),)])
def test_every_format_takes_odd_text_and_an_empty_schedule(tmp_path, suffix, magic, days):
    network = night(load("1", "A", "B", 0, 1100))
    network = replace(network, locations={**network.locations, "A": replace(network.locations["A"], name="$a_{$")})
    save_report(tmp_path / f"r.{suffix}", DriversProject((tmp_path / "=title $",), verdict(network, *days), ()))
    content = (tmp_path / f"r.{suffix}").read_bytes()
    assert content.startswith(magic)
    if suffix == "svg" and days:
        assert b"$\\x$ &lt;b&gt;" in content


def test_the_report_workbook_lists_every_finding_and_driver(tmp_path, sample):
    save_report(tmp_path / "r.xlsx", sample)
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert [book[name].max_row - 1 for name in ("Diagnostic", "Drivers", "Domiciles", "Loads")] == [18, 108, 7, 364]


def test_pages_hold_every_driver_once_under_a_heading(sample):
    pages = paginate(lines_of(sample.verdict))
    for page in pages:
        assert isinstance(page[0], str) and not isinstance(page[-1], str) and len(page) <= LINES_A_PAGE
    drivers = [line.day.day.driver for page in pages for line in page if not isinstance(line, str)]
    assert sorted(drivers) == sorted(sample.verdict.day_of)
