"""What carriers' sheets hold beside plain legs and loads: it is read rightly, or the verdict says that it is not."""

import pytest

import planner_gui
from planner_gui.editing import edits
from planner_gui.editing.changes import apply
from planner_gui.model.hours import Hours
from planner_gui.project.saving import with_edits
from tests.support.own_files import (
    LEGS,
    THE_LEGS,
    assumed,
    at,
    csv_file,
    data,
    data_sheets,
    legs_of,
    linehaul,
    opened,
    questions,
    rules_of,
)

PLACES = "Place,Lat,Lon\nA,40,-75\nB,41,-76\n"
DATED = "Driver,Date,From,To,Depart,Arrive\nD1,2026-03-02,A,B,10:00,17:00\nD1,2026-03-03,{},A,{},12:00\n"


def network_of(folder, loads, places=PLACES):
    return opened(csv_file(folder, places, "places.csv"), csv_file(folder, loads, "loads.csv")).verdict.network


@pytest.mark.parametrize(
    ("title", "cell", "types"), [("Trailers", 3, ["trailer"] * 3), ("Trailers", 0, []), ("Trailers", 53, ["53"])]
)
def test_a_small_number_of_trailers_is_a_count_and_a_large_one_their_length(title, cell, types, tmp_path):
    network = network_of(tmp_path, f"Load,From,To,Ready,Due,{title}\nL1,A,B,6:00,18:00,{cell}\n")
    assert [load.trailer for load in network.loads.values()] == types


@pytest.mark.parametrize(
    ("titles", "cells", "not_kept"),
    [
        ("Earliest Pickup,Latest Pickup,Latest Delivery", "6:00,7:00,18:00", {"Latest Pickup"}),
        ("Ladezeit von,Ladezeit bis,Lieferzeit bis", "6:00,7:00,18:00", {"Ladezeit bis"}),
        ("Pickup Window,Delivery Window", "06:00-07:00,14:00 - 18:00", {"Pickup Window", "Delivery Window"}),
        ("Ready,Due,Actual Delivery Time,Late Fee", "6:00,18:00,19:00,50", set()),
    ],
)
def test_a_limit_that_a_load_cannot_have_is_named(titles, cells, not_kept, tmp_path):
    network = network_of(tmp_path, f"Load,From,To,{titles}\nL1,A,B,{cells}\n")
    assert (network.loads["L1"].eavl, network.loads["L1"].larr) == (at(6), at(18))
    assert {each.column for each in network.assumed if each.limits_verdict and each.file} == not_kept


def test_opening_hours_in_one_cell(tmp_path):
    places = "Place,Lat,Lon,Opening times\nA,40,-75,06:00-22:00\nB,41,-76,\n"
    network = network_of(tmp_path, "Load,From,To,Ready,Due\nL1,A,B,6:00,18:00\n", places)
    assert network.locations["A"].hours == Hours.of(at(6), at(22)) and network.locations["B"].hours.always


def test_a_cancelled_load_is_not_planned(tmp_path):
    loads = "Load,From,To,Ready,Due,Status\nL1,A,B,6:00,18:00,Open\nL2,B,A,6:00,18:00,Storniert\n"
    assert [*network_of(tmp_path, loads).loads] == ["L1"]


@pytest.mark.parametrize("row", ["D1,A,C,20:30,23:00,,Cancelled", "TBD,A,C,04:30,07:00,,Planned"])
def test_a_leg_that_nobody_drives_is_named_and_not_read(row, tmp_path):
    header, *lines = LEGS.splitlines()
    text = "\n".join([f"{header},Status", *(f"{line},Dispatched" for line in lines), row])
    verdict = opened(csv_file(tmp_path, text), data(tmp_path)).verdict
    assert (legs_of(verdict), verdict.errors) == (THE_LEGS, 0) and "not read: row 5" in assumed(verdict)


def test_letters_for_loaded_empty_and_deadhead(tmp_path):
    header, *lines = (line.rsplit(",", 1)[0] for line in LEGS.splitlines())
    text = "\n".join([f"{header},Loaded/Empty", *map(",".join, zip(lines, ("L", "E", "DH"), strict=True))])
    day = opened(csv_file(tmp_path, text)).verdict.schedule.days[0]
    assert [row.code for row in day.activities if row.is_move] == ["F", "MT", "TO"]


def test_an_empty_trailer_is_not_taken_for_a_load_that_another_driver_has(tmp_path):
    text = LEGS + "D2,A,B,20:30,22:30,empty\nD2,B,A,23:30,01:30,empty\n"
    assert rules_of(opened(csv_file(tmp_path, text), data(tmp_path)).verdict) == []


def test_time_off_after_the_finish_of_work_is_not_worked(tmp_path):
    rows = ["Pre-trip,A,A,5:45,6:00", "Driving,A,B,6:00,8:00", "Driving,B,A,8:30,10:30", "Post-trip,A,A,10:30,10:45"]
    text = "\n".join(
        ["Driver,Activity,From,To,Start,End", *(f"D1,{row}" for row in [*rows, "Off duty,A,A,10:45,23:59"])]
    )
    verdict = opened(csv_file(tmp_path, text)).verdict
    assert (verdict.days[0].end, verdict.errors) == (at(10, 45), 0)


@pytest.mark.parametrize(("departure", "days"), [("03:00", 2), ("02:59", 1)])
def test_ten_hours_away_from_home_start_a_new_day(departure, days, tmp_path):
    verdict = opened(csv_file(tmp_path, DATED.format("B", departure))).verdict
    assert (len(verdict.days), verdict.errors, "domicile.return" in verdict.skipped) == (days, 0, days == 2)


def test_a_day_that_ends_away_is_no_layover_if_the_next_starts_elsewhere(tmp_path):
    assert ("domicile.return", 2) in rules_of(opened(csv_file(tmp_path, DATED.format("C", "08:00"))).verdict)


def test_letters_with_strokes_may_be_written_without(tmp_path):
    text = LEGS.replace(",A,B", ",Łódź,B").replace("C,A,", "C,Lodz,")
    assert rules_of(opened(csv_file(tmp_path, text)).verdict) == []


@pytest.mark.parametrize(("form", "zones"), [("{} {}", ("CT", "ET")), ("2026-03-02T{}:00{}", ("-06:00", "-05:00"))])
def test_one_time_zone_is_passed_over_and_two_are_an_error(form, zones, tmp_path):
    def read(there):
        times = form.format("10:00", zones[0]), form.format("12:00", there)
        return opened(csv_file(tmp_path, "Driver,From,To,Depart,Arrive\nD1,A,B,{},{}\n".format(*times))).verdict

    assert legs_of(read(zones[0])) == [("A", "B", at(10), at(12), None)]
    with pytest.raises(planner_gui.InputError, match=r"cell E2.*one clock"):
        read(zones[1])


@pytest.mark.parametrize(("title", "available"), [("Order date", "20:00"), ("Date", "24:30")])
def test_a_date_beside_our_titles_is_not_read_if_it_may_be_about_something_else(title, available, tmp_path):
    header, *rows = data_sheets()["Requirements"]
    rows[1][3] = available
    plain = opened(data(tmp_path, Requirements=[header, *rows])).verdict.network
    dated = [[*row, f"2026-03-0{day}"] for day, row in enumerate(rows, 1)]
    verdict = opened(data(tmp_path, Requirements=[[*header, title], *dated])).verdict
    assert verdict.network.loads == plain.loads and f"(Requirements, {title})" in assumed(verdict)


def test_titles_with_no_rows_are_called_that(tmp_path):
    with pytest.raises(planner_gui.InputError, match="titles, but no rows"):
        opened(csv_file(tmp_path, "Run,From,To,Depart,Arrive,Trailer,Miles\n"))


def test_two_towns_of_one_name_are_told_apart_by_their_states(tmp_path):
    text = (
        "Driver,Origin City,Origin State,Dest City,Dest State,Depart,Arrive\n"
        "D1,Tulsa,OK,Springfield,MO,06:00,09:00\nD1,Springfield,{},Tulsa,OK,10:00,13:00\n"
    )
    assert rules_of(opened(csv_file(tmp_path, text.format("MO"))).verdict) == []
    assert rules_of(opened(csv_file(tmp_path, text.format("IL"))).verdict) == [("driver.jump", 3)]


@pytest.mark.parametrize(
    ("day", "loads"),
    [("Monday", "L1 L2 L4"), ("Friday", "L2 L4"), ("Saturday", "L3"), ("Sunday", "L3 L4"), ("all", "L1 L2 L3 L4")],
)
def test_of_a_weeks_loads_one_day_is_read(day, loads, tmp_path):
    days = "Mon", "Mo-Fr", "Sat/Sun", "Sun to Fri"
    rows = (f"L{number},A,B,6:00,18:00,{cell}" for number, cell in enumerate(days, 1))
    path = csv_file(tmp_path, "\n".join(["Load,From,To,Ready,Due,Days", *rows]))
    assert day in questions(path)["Requirements.weekday"].answers
    assert " ".join(opened(path, Requirements__weekday=day).verdict.network.loads) == loads


@pytest.mark.parametrize("cells", [("Mon", "Mon", "Monday"), ("MO", "MI", "MA"), ("Mon", "Tue", "Monroe")])
def test_a_column_that_does_not_tell_days_apart_is_not_asked_about(cells, tmp_path):
    header, *lines = LEGS.splitlines()
    text = "\n".join([f"{header},Remark", *map(",".join, zip(lines, cells, strict=True))])
    assert legs_of(opened(csv_file(tmp_path, text), data(tmp_path)).verdict) == THE_LEGS


def test_a_fix_of_one_weekday_leaves_the_rows_of_the_others(tmp_path):
    header, *lines = LEGS.splitlines()
    text = "\n".join([f"{header},Day", *(f"{line},{day}" for day in ("Mon", "Tue") for line in lines)]) + "\n"
    path = csv_file(tmp_path, text.replace("01:30,04:00,L3,Tue", "01:15,03:40,L3,Tue"))
    assert linehaul("fix", path, data(tmp_path), "-o", path, "--answer", "Schedule.weekday=Tuesday").exit_code == 0
    assert path.read_text() == text.replace("01:30,04:00,L3,Tue", "01:15,03:45,L3,Tue")


def test_a_new_drivers_rows_name_the_weekday_that_is_read(tmp_path):
    header, *lines = LEGS.splitlines()
    path = csv_file(
        tmp_path, "\n".join([f"{header},Day", *map(",".join, zip(lines, ("Mon", "Mon", "Tue"), strict=True))])
    )
    state = opened(path, data(tmp_path), Schedule__weekday="Monday")
    verdict = apply(state.verdict, edits.add_driver(state.verdict, "A", "L3"))
    saved = with_edits(state.with_verdict(verdict)).contents[path].decode()
    assert [line.rsplit(",", 1)[1] for line in saved.splitlines()[1:]] == ["Mon", "Mon", "Monday", "Monday", "Tue"]
