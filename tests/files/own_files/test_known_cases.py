"""The cases with known answers, and other people's files as they were published."""

import csv

import openpyxl
import pytest

from planner_gui.model.clock import DAY, HOUR, MINUTE
from planner_gui.model.itinerary import itinerary_of
from tests.support.nights import change_cells
from tests.support.own_files import as_json, assumed, at, legs_of, linehaul, opened, plan, questions, roads_of, rules_of


@pytest.fixture
def cases(shared):
    return shared / "cases" / "own-files"


def notices(*paths):
    return [(notice.cell, notice.cause) for notice in opened(*paths).notices]


def clock(seconds):
    return f"{seconds // HOUR % 24}:{seconds // MINUTE % 60:02d}:{seconds % MINUTE:02d}"


def test_leg_list(cases, tmp_path):
    files = cases / "leg-list" / "legs.csv", cases / "leg-list" / "data.xlsx"
    result = as_json("check", *files)
    assert (result["errors"], result["warnings"], result["totals"]["drivers"]) == (0, 0, 1)
    assert as_json("fix", *files, "-o", tmp_path / "fixed.csv")["changes"] == []
    assert (tmp_path / "fixed.csv").read_bytes() == files[0].read_bytes()


def test_block_export(cases):
    result = opened(cases / "block-export" / "export.csv")
    assert (len(result.verdict.days), len(legs_of(result.verdict)), result.verdict.errors) == (1, 3, 0)
    assert any("row 5" in notice.cause for notice in result.notices)


def test_matrix(cases, tmp_path):
    result = plan(tmp_path, cases / "matrix" / "data.xlsx")
    assert (result["errors"], result["totals"]["drivers"]) == (0, 1)


def test_coordinates_only(cases, tmp_path):
    for result in (plan(tmp_path, cases / "coordinates-only" / "data.xlsx"), as_json("check", tmp_path / "plan.xlsx")):
        assert result["errors"] == 0 and any("estimated" in each["value"] for each in result["assumed"])


@pytest.mark.parametrize("folder", ["few-columns", "date-and-time-columns"])
def test_loads_on_their_dates(folder, cases, tmp_path):
    network = opened(cases / folder / "data.xlsx").verdict.network
    assert network.settings.date == "2026-03-02"
    assert [load.eavl for load in network.loads.values()] == [at(8), 2 * DAY + at(11)]
    assert plan(tmp_path, cases / folder / "data.xlsx")["totals"]["drivers"] == 2


@pytest.mark.parametrize("name", ["hours", "minutes"])
def test_units_in_titles(name, cases):
    network = opened(cases / "units-in-titles" / f"{name}.xlsx").verdict.network
    assert (roads_of(network)[0], network.settings.distance_unit) == (("A", "B", 2 * HOUR, 102), "km")


@pytest.mark.parametrize("unit", ["hours", "minutes"])
def test_units_unstated(unit, cases):
    path = cases / "units-unstated" / f"travel-{unit}.xlsx"
    result = linehaul("check", path, "--json")
    problem = as_json("check", path)["problems"][0]
    assert (result.exit_code, problem["sheet"], problem["column"]) == (2, "Arcs", "travelTime")
    assert unit in problem["answers"] and f"Arcs.travelTime={unit}" in result.stderr
    reference = opened(cases / "units-unstated" / "travel-clock.xlsx")
    assert roads_of(opened(path, Arcs__travelTime=unit).verdict.network) == roads_of(reference.verdict.network)


def test_830_among_time_cells(cases, tmp_path):
    """The case's own twelve cells were stored as times of day, so they are put back here as the numbers they were."""
    reference = opened(cases / "units-unstated" / "830-reference.xlsx").verdict
    book = openpyxl.load_workbook(cases / "units-unstated" / "830-among-time-cells.xlsx")
    for load in [*reference.network.loads.values()][::7]:
        for column, time in (("D", load.eavl), ("E", load.larr)):
            cell = book["Requirements"][f"{column}{load.row}"]
            cell.value = time % DAY // HOUR * 100 + time % HOUR // MINUTE
            cell.number_format = "General"
    book.save(tmp_path / "830.xlsx")
    assert "hhmm" in questions(tmp_path / "830.xlsx")["Requirements.times"].answers
    assert rules_of(opened(tmp_path / "830.xlsx", Requirements__times="hhmm").verdict) == rules_of(reference)


def test_weights_with_points(cases, tmp_path):
    command = "consolidate", cases / "weights-with-points" / "spain.xlsx", "-o", tmp_path / "plan.xlsx"
    assert as_json(*command)["problems"][0]["answers"] == ["decimals", "thousands"]
    assert as_json(*command, "--answer", "Shipments.kg=thousands")["totals"]["cost"] == 50577.08
    assert as_json("check", tmp_path / "plan.xlsx")["totals"]["cost"] == 50577.08


@pytest.mark.parametrize(("name", "messages"), [("names", 0), ("text-7.0", 0), ("007", 1)])
def test_names_for_ids(name, messages, cases):
    reference = opened(cases / "units-unstated" / "830-reference.xlsx")
    result = opened(cases / "names-for-ids" / f"{name}.xlsx")
    assert rules_of(result.verdict) == rules_of(reference.verdict)
    assert len(result.notices) == len(reference.notices) + messages


def test_unread_sheets_and_columns(cases):
    network = opened(cases / "unread-sheets" / "sheets.xlsx").verdict.network
    assert network.break_patterns[0].breaks[0].length == 30 * MINUTE and network.settings.law.spell == at(4, 30)
    result = opened(cases / "unread-sheets" / "columns.xlsx")
    not_read = {each.column for each in result.verdict.assumed if each.what == "Limit not read"}
    assert not_read == {"doors", "opens", "closeTime"} and "HOS rules" in assumed(result.verdict)


def test_zero_time_road(cases):
    found = notices(cases / "zero-time-road" / "data.xlsx")
    assert [cell for cell, cause in found if "no time" in cause] == ["D6", "D7"]


def test_wrong_day(cases):
    assert "a day too early" in notices(cases / "wrong-day" / "dayearly.xlsx")[0][1]
    assert "Legal" not in linehaul("check", cases / "wrong-day" / "dayearly.xlsx").stdout
    assert ("driver.gap", 6) in rules_of(opened(cases / "wrong-day" / "row-24h-gap.xlsx").verdict)
    assert [(cell, "18 h" in cause) for cell, cause in notices(cases / "wrong-day" / "ampm.xlsx")] == [("E2", True)]


def test_dates_over_a_year(cases):
    path = cases / "dates-over-a-year" / "data.xlsx"
    assert {"2026-03-02", "2026-03-02..2026-03-08"} <= set(questions(path)["period"].answers)
    assert [*opened(path, period="2026-03-02").verdict.network.loads] == ["new"]


def test_messages(cases):
    folder = cases / "messages"
    assert rules_of(opened(folder / "load-named-total.xlsx").verdict) == [("load.missing", 3)]
    lines = linehaul("check", folder / "data.xlsx", folder / "schedule.csv").stderr.splitlines()
    assert [line.split(":")[0] for line in lines] == ["Error", "Notice"]
    assert "hhmm" not in linehaul("check", folder / "ampm.xlsx").stderr


def test_the_legal_schedule_cut_down_to_its_legs(shared, tmp_path):
    data = shared / "instances" / "mid-atlantic.xlsx"
    whole = opened(data, shared / "cases" / "mid-atlantic" / "legal.xlsx").verdict
    rows = [["Driver", "From", "To", "Departure", "Arrival", "Loads"]]
    for day in whole.schedule.days:
        for leg in itinerary_of(day).legs:
            loads = "+".join(row.load for row in leg.trailers)
            rows.append([day.driver, leg.origin, leg.destination, clock(leg.departure), clock(leg.arrival), loads])
    with (tmp_path / "legs.csv").open("w", newline="") as stream:
        csv.writer(stream).writerows(rows)
    verdict = opened(data, tmp_path / "legs.csv").verdict
    assert (verdict.errors, verdict.total.drivers, verdict.total.miles) == (0, 109, whole.total.miles)


def test_the_legal_schedule_with_all_but_its_moves_deleted(shared, tmp_path):
    book = openpyxl.load_workbook(shared / "cases" / "mid-atlantic" / "legal.xlsx")
    moves = [row for row in book["Schedule"].values if row[6] in ("code", "F", "MT", "TO")]
    book["Schedule"].delete_rows(1, book["Schedule"].max_row)
    book.save(tmp_path / "legs.xlsx")
    cells = {f"{chr(65 + column)}{row}": cell for row, own in enumerate(moves, 1) for column, cell in enumerate(own)}
    change_cells(tmp_path / "legs.xlsx", Schedule=cells)
    assert opened(shared / "instances" / "mid-atlantic.xlsx", tmp_path / "legs.xlsx").verdict.errors == 0


def test_japans_terminals_with_a_list_of_loads(shared, tmp_path):
    folder = shared / "public" / "japan_terminals"
    reference = opened(folder / "night.xlsx").verdict.network
    names = reference.place_name
    lines = [f"{names(load.origin)},{names(load.destination)},19:00,6:00" for load in reference.loads.values()]
    (tmp_path / "loads.csv").write_text("\n".join(["From,To,Ready,Due", *lines]), encoding="utf-8")
    network = opened(*folder.glob("*.csv"), tmp_path / "loads.csv").verdict.network
    assert (roads_of(network), network.settings.distance_unit) == (roads_of(reference), "km")
    assert [load.origin for load in network.loads.values()] == [load.origin for load in reference.loads.values()]


@pytest.mark.parametrize(("name", "drivers"), [("tods/run_events.txt", 1), ("bus_plan/plan.xlsx", 20)])
def test_duty_plans_that_leave_out_idle_time(name, drivers, shared):
    verdict = opened(shared / "public" / name).verdict
    assert (len(verdict.days), verdict.findings) == (drivers, ())
