"""Legs, stops, runs and activities, as people keep them."""

import datetime as dt

import pytest

from planner_gui.model.clock import DAY
from planner_gui.reports.tables import verdict_line
from tests.support.carrier_files import ACTIVITIES, BODY, SAME_NIGHT
from tests.support.nights import workbook
from tests.support.own_files import (
    LEGS,
    THE_LEGS,
    assumed,
    at,
    csv_file,
    data,
    data_sheets,
    legs_of,
    opened,
    questions,
    rules_of,
)


@pytest.mark.parametrize("name", SAME_NIGHT)
def test_one_night_in_many_layouts(name, tmp_path):
    answers = {"Schedule__times": "hhmm"} if name == "hhmm" else {}
    verdict = opened(csv_file(tmp_path, SAME_NIGHT[name]), data(tmp_path), **answers).verdict
    assert (legs_of(verdict), verdict.findings) == (THE_LEGS, ())
    assert (verdict.days[0].start, verdict.days[0].end) == (at(20), at(28, 30))


def test_time_cells_and_date_cells_under_a_title(tmp_path):
    night = dt.datetime(2026, 3, 2)
    rows = [
        ["Week 10"],
        [],
        ["Driver", "Origin", "Dep date", "Dep time", "Destination", "Arr date", "Arr time", "Load"],
    ]
    for origin, destination, start, end, load in THE_LEGS:
        leaves, arrives = (night + dt.timedelta(seconds=time) for time in (start, end))
        rows.append(["D1", origin, leaves.date(), leaves.time(), destination, arrives.date(), arrives.time(), load])
    verdict = opened(workbook(tmp_path / "legs.xlsx", Sheet1=rows), data(tmp_path)).verdict
    assert (legs_of(verdict), verdict.network.settings.date) == (THE_LEGS, "2026-03-02")


@pytest.mark.parametrize(
    ("old", "new", "faults"),
    [
        ("22:30", "22:29", [("arc.too-fast", 2)]),
        ("23:15,00:45", "23:00,00:45", []),
        ("23:15,00:45", "22:59,00:45", [("turn.short", 3)]),
        ("20:30", "20:15", []),
        ("20:30", "20:14", [("window.early", 2)]),
        ("01:30,04:00", "03:15,05:45", []),
        ("01:30,04:00", "03:16,05:46", [("window.late", 4)]),
    ],
)
def test_a_fault_is_found_at_the_users_own_row(old, new, faults, tmp_path):
    assert rules_of(opened(csv_file(tmp_path, LEGS.replace(old, new)), data(tmp_path)).verdict) == faults


def test_a_leg_that_is_left_out_is_one_jump(tmp_path):
    text = LEGS.replace("D1,B,C,23:15,00:45,L2\n", "")
    assert rules_of(opened(csv_file(tmp_path, text), data(tmp_path)).verdict) == [
        ("driver.jump", 3),
        ("load.missing", 3),
    ]


@pytest.mark.parametrize(
    "double",
    [
        "Driver,From,To,Depart,Arrive,Loads\nD1,A,B,20:30,22:30,L1 + L4\nD1,B,A,23:00,01:00,",
        "Driver,From,To,Depart,Arrive,Load\nD1,A,B,20:30,22:30,L1\nD1,A,B,20:30,22:30,L4\nD1,B,A,23:00,01:00,bobtail",
        "Driver,From,To,Depart,Arrive,Trailer 1,Trailer 2\nD1,A,B,20:30,22:30,L1,L4\nD1,B,A,23:00,01:00,,",
        "Driver,From,To,Depart,Arrive\nD1,A,B,20:30,22:30\nD1,B,A,23:00,01:00",
    ],
)
def test_ways_to_write_a_double(double, tmp_path):
    header, first, *_ = data_sheets()["Requirements"]
    verdict = opened(
        csv_file(tmp_path, double), data(tmp_path, Requirements=[header, first, ["L4", *first[1:]]])
    ).verdict
    assert (verdict.findings, verdict.total.miles_double, verdict.total.miles_tractor_only) == ((), 102, 102)


def test_an_empty_trailer_need_not_be_a_load(tmp_path):
    header, first, *_ = data_sheets()["Requirements"]
    text = "Driver,From,To,Depart,Arrive,Load\nD1,A,B,20:30,22:30,L1\nD1,B,A,23:00,01:00,empty"
    verdict = opened(csv_file(tmp_path, text), data(tmp_path, Requirements=[header, first])).verdict
    assert (verdict.findings, verdict.total.miles_single) == ((), 204)


def test_rows_that_nobody_drives_are_named(tmp_path):
    result = opened(csv_file(tmp_path, LEGS + "D2,A,B,,,\n,B,C,05:00,06:30,\n"), data(tmp_path))
    assert legs_of(result.verdict) == THE_LEGS
    assert [notice.cause for notice in result.notices] == [
        "Not read, as there is no time: row 5.",
        "Not read, as there is no driver: row 6.",
    ]


def test_the_time_before_the_first_stop_counts_towards_the_day(tmp_path):
    text = "Run,Stop,Arrive,Depart\nD1,A,{},20:30\nD1,B,22:30,23:15\nD1,C,00:45,01:30\nD1,A,04:00,"
    assert rules_of(opened(csv_file(tmp_path, text.format("15:30")), data(tmp_path)).verdict) == []
    assert rules_of(opened(csv_file(tmp_path, text.format("15:29")), data(tmp_path)).verdict) == [("day.too-long", 4)]


def test_a_driver_with_several_dates_has_several_days(tmp_path):
    legs = [("A", "B", "08:00", "10:00"), ("B", "A", "11:00", "13:00")]
    lines = [f"Ann,2026-03-0{day}," + ",".join(leg) for day in (2, 3) for leg in legs]
    verdict = opened(csv_file(tmp_path, "\n".join(["Driver,Date,From,To,Start,End", *lines]))).verdict
    assert [(day.day.driver, day.start) for day in verdict.days] == [
        ("Ann (Mon 2 Mar)", at(8)),
        ("Ann (Tue 3 Mar)", DAY + at(8)),
    ]
    assert "without the rests between" in assumed(verdict)


def test_stops_that_also_name_the_ends_of_their_run(tmp_path):
    stops = ["1,A,00:00,20:30", "2,B,22:30,23:15", "3,C,00:45,00:00"]
    text = "\n".join(["Train No,Seq,Station,Arrival,Departure,Source,Destination", *(f"7,{s},A,C" for s in stops)])
    verdict = opened(csv_file(tmp_path, text)).verdict
    assert [leg[:4] for leg in legs_of(verdict)] == [leg[:4] for leg in THE_LEGS[:2]]
    assert (verdict.days[0].start, verdict.days[0].end) == (at(20, 30), at(24, 45))


def test_a_leg_that_is_repeated_for_each_shipment_is_one_leg(tmp_path):
    text = "Driver,From,To,Depart,Arrive\n" + "D1,A,B,20:30,22:30\n" * 3 + "D1,B,A,23:00,01:00\n" * 2
    verdict = opened(csv_file(tmp_path, text)).verdict
    assert (len(legs_of(verdict)), verdict.findings) == (2, ())


def test_pickups_and_deliveries_with_drivers_could_be_either(tmp_path):
    path = csv_file(tmp_path, "Driver,Origin,Destination,Pickup time,Delivery time,Load\n" + BODY)
    assert questions(path)["list.sheet"].answers == ("Schedule", "Requirements", "none")
    assert legs_of(opened(path, list__sheet="Schedule").verdict) == THE_LEGS
    assert [*opened(path, list__sheet="Requirements").verdict.network.loads] == ["L1", "L2", "L3"]


def test_a_column_of_drivers_with_a_strange_title_is_asked_for(tmp_path):
    path = csv_file(tmp_path, LEGS.replace("Driver", "Who"))
    assert "Who" in questions(path, list__sheet="Schedule")["Schedule.IDColumn"].answers
    assert legs_of(opened(path, list__sheet="Schedule", Schedule__IDColumn="Who").verdict) == THE_LEGS


def test_of_a_sheet_for_each_day_the_user_picks(tmp_path):
    rows = [line.split(",") for line in LEGS.splitlines()]
    path = workbook(tmp_path / "week.xlsx", Monday=rows, Tuesday=rows[:2])
    assert questions(path)["Schedule.use"].answers == ("Monday", "Tuesday")
    result = opened(path, Schedule__use="Tuesday")
    assert len(legs_of(result.verdict)) == 1 and '"Monday" is not read' in result.notices[0].cause


def test_activities_that_leave_out_idle_time_have_waits(tmp_path):
    files = csv_file(tmp_path, ACTIVITIES), data(tmp_path)
    verdict = opened(*files).verdict
    assert (legs_of(verdict), verdict.findings) == (THE_LEGS, ())
    assert verdict_line(verdict) == "Legal; what the sheet leaves out is inferred"
    assert "driver.gap" in dict(rules_of(opened(*files, Schedule__gaps="faults").verdict))


def test_a_layout_that_lists_everything_keeps_its_gaps(tmp_path):
    rows = "1,A,A,20:00,20:15,SW\n1,A,A,20:15,20:30,TA\n1,A,A,20:40,20:50,FW"
    for header in ("ID,origin,destIn,start,end,code", "Driver,From,To,Start,End,Activity"):
        assert rules_of(opened(csv_file(tmp_path, f"{header}\n{rows}")).verdict) == [("driver.gap", 4)]


@pytest.mark.parametrize(("gap", "rules"), [(0, []), (2400, ["driver.gap"])])
def test_a_time_past_2400_is_not_put_back_on_a_clock_that_never_wraps(gap, rules, tmp_path):
    text = f"ID,origin,destIn,start,end,code\n1,A,A,800,825,SW\n1,A,A,{825 + gap},{850 + gap},FW"
    assert [rule for rule, _ in rules_of(opened(csv_file(tmp_path, text)).verdict)] == rules


def test_every_time_that_is_moved_is_named(tmp_path):
    assert "another day: rows 3 to 4" in assumed(opened(csv_file(tmp_path, LEGS)).verdict)


def test_a_schedule_is_not_held_to_figures_that_nobody_gave(tmp_path):
    places = [["Place", "Latitude", "Longitude"], ["A", 40, -75], ["B", 40, -79], ["C", 41, -76.5]]
    roads = [["From", "To", "Miles"], ["A", "B", 900], ["B", "C", 900], ["C", "A", 900]]
    files = csv_file(tmp_path, LEGS.replace("23:15", "22:31")), data(tmp_path, Locations=places, Arcs=roads)
    verdict = opened(*files).verdict
    assert verdict.errors == 0 and {"turn.short", "arc.too-fast"} <= verdict.skipped.keys()
    assert verdict_line(verdict).startswith("No errors found")
