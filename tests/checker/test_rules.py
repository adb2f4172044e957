"""Each rule at its limit, and one past it."""

import re
from pathlib import Path

import pytest

from planner_gui.checker.catalogue import RULES
from tests.support.nights import OUT_AND_BACK, broken, day, edited, home, load, night, pattern, verdict

ONE = night(load("1", "A", "B"))
BREAKS = pattern(("B1", 100, 200, 25), ("M", 400, 600, 50), ("B2", 700, 900, 25))


def changed(old, new):
    assert old in OUT_AND_BACK
    return day(OUT_AND_BACK.replace(old, new))


def test_every_rule_is_tested():
    text = "".join(path.read_text(encoding="utf-8") for path in Path(__file__).parent.parent.rglob("test_*.py"))
    assert set(RULES) <= set(re.findall(r'"([a-z]+\.[a-z-]+)"', text))


@pytest.mark.parametrize(
    ("eavl", "larr", "rules"), [(1020, 1142, []), (1021, 1142, ["window.early"]), (1020, 1141, ["window.late"])]
)
def test_a_window_runs_from_the_out_turn_to_the_end_of_the_in_turn(eavl, larr, rules):
    assert broken(night(load("1", "A", "B", eavl, larr)), day()) == rules


def test_a_wait_after_the_out_turn_does_not_delay_the_taking():
    assert broken(night(load("1", "A", "B", 1021)), changed("TA 12", "TA 12, WD 50")) == ["window.early"]


@pytest.mark.parametrize(("larr", "rules"), [(1199, []), (1198, ["window.late"])])
def test_the_wash_counts_before_the_drop_wherever_its_row_stands(larr, rules):
    washed_last = day("SW 20, TA 12, F>C 150 1, TA 10, WA 7, TA 6, TO>A 200, TA 5, FW 10")
    assert broken(night(load("1", "A", "C", 0, larr)), washed_last) == rules


def test_a_message_says_what_happened_and_by_how_much():
    (finding,) = verdict(night(load("1", "A", "B", 0, 1100)), day()).findings
    assert finding.sentence.text() == "Load 1 reaches Town B at 11:25, 25.2 min after its latest arrival of 11:00."
    assert (finding.row, finding.expected, finding.actual) == (4, 1100 * 36, 1142 * 36)


@pytest.mark.parametrize(
    ("old", "new", "rules"),
    [
        ("TA 16", "TA 10, WD 30, TA 6", []),
        ("TA 16", "TA 3, TA 13", []),
        ("TA 16", "TA 15", ["turn.short"]),
        ("TA 16", "TA 17", ["turn.long"]),
        ("TA 12", "TA 11", ["turn.short"]),
        ("TA 5", "TA 4", ["turn.short"]),
        ("F>B 100", "F>B 99", ["arc.too-fast"]),
        ("F>B 100", "F>B 101", ["arc.slow"]),
        ("F>B 100 1", "F>ROAD 40 1, WD 30, F>B 60 1", []),
        ("F>B 100 1", "F>ROAD 0 1, WD 30, F>B 100 1", []),
        ("F>B 100 1", "F>ROAD 40 1, WD 30, F>B 59 1", ["arc.too-fast"]),
        ("F>B 100 1", "F>ROAD 40 1, WD 30, TO>B 60", ["load.broken"]),
        ("F>B", "MT>B", []),
        ("SW 20", "SW 19", ["day.sign-on-off"]),
        ("SW 20, ", "", ["day.sign-on-off"]),
        ("FW 10", "FW 9", ["day.sign-on-off"]),
        ("FW 10", "FW 847", []),
        ("FW 10", "FW 848", ["day.too-long"]),
        ("TA 16, TO>A 100, TA 5", "TA 10", ["domicile.return"]),
        ("F>B 100 1", "F>B 100 9", ["load.missing", "load.unknown"]),
    ],
)
def test_one_change_to_a_legal_day(old, new, rules):
    assert broken(ONE, changed(old, new)) == rules


@pytest.mark.parametrize(("wash", "rules"), [("WA 7, ", []), ("WA 6, ", ["wash.missing"]), ("", ["wash.missing"])])
def test_wash(wash, rules):
    trip = day(f"SW 20, TA 12, F>C 150 1, {wash}TA 16, TO>A 200, TA 5, FW 10")
    assert broken(night(load("1", "A", "C")), trip) == rules


def test_a_bare_tractor_must_go_round_a_closed_road():
    trip = day("SW 20, TA 12, F>C 150 1, WA 7, TA 16, TO>A 150, TA 5, FW 10")
    assert broken(night(load("1", "A", "C")), trip) == ["arc.too-fast"]


def test_no_road():
    one_way = night(load("1", "A", "B"), arcs=tuple(arc for arc in ONE.arcs if arc.id != "BA"))
    assert broken(one_way, day()) == ["arc.none"]


@pytest.mark.parametrize(
    ("index", "cells", "rule"),
    [
        (3, {"start": 1133}, "driver.gap"),
        (3, {"start": 1131}, "driver.overlap"),
        (2, {"end": 1123}, "driver.gap"),
        (2, {"end": 1432}, "driver.overlap"),
        (2, {"end": 1031}, "driver.reversed"),
        (3, {"start": 1148, "end": 1132}, "driver.reversed"),
        (3, {"origin": "C"}, "driver.jump"),
        (3, {"destination": "C"}, "driver.jump"),
        (2, {"destination": "C"}, "driver.jump"),
        (4, {"origin": "nowhere"}, "driver.jump"),
    ],
)
def test_one_mistyped_cell_gives_one_finding(index, cells, rule):
    assert broken(ONE, edited(day(), index, **cells)) == [rule]


@pytest.mark.parametrize(
    ("start", "rules"), [(1142 - 20, []), (1141 - 20, ["load.handover"])], ids=["at the drop", "before the drop"]
)
def test_a_relay(start, rules):
    second = day("SW 20, TA 12, F>C 100 1, WA 7, TA 16, TO>B 100, TA 5, FW 10", "2", start, "B")
    assert broken(night(load("1", "A", "C"), homes=[home(), home("B")]), day(), second) == rules


def test_a_load_left_half_way_or_carried_twice_or_not_at_all():
    assert broken(night(load("1", "A", "C")), day()) == ["load.broken"]
    assert broken(night(load("1", "C", "B")), day()) == ["load.broken"]
    assert broken(ONE, day(), day(driver="2", start=1200)) == ["load.duplicate"]
    assert broken(night(load("1", "A", "B"), load("2", "A", "B")), day()) == ["load.missing"]


@pytest.mark.parametrize(
    ("aboard", "rules"), [("1+2", []), ("1+long", ["trailer.combination"]), ("1+2+3", ["trailer.combination"])]
)
def test_doubles(aboard, rules):
    loads = [load(name, "A", "B", trailer="long" if name == "long" else "short") for name in aboard.split("+")]
    assert broken(night(*loads), day(f"SW 20, TA 24, F>B 100 {aboard}, TA 26, TO>A 100, TA 5, FW 10")) == rules


def test_an_override_load_travels_alone():
    network = night(load("1", "A", "B", override=30), load("2", "A", "B"))
    assert broken(network, day("SW 20, OV 30 1, TA 24, F>B 100 1+2, TA 26, TO>A 100, TA 5, FW 10")) == [
        "trailer.combination"
    ]


@pytest.mark.parametrize(
    ("work", "window", "rules"),
    [
        ("OV 50 1", (1020, 1070), []),
        ("F 50 1", (1020, 1070), []),
        ("OV 49 1", (1020, 1070), ["override.short"]),
        ("OV 50 1", (1021, 1071), ["window.early"]),
        ("OV 50 1", (1019, 1069), ["window.late"]),
        ("WD 50", (1020, 1070), ["load.missing"]),
    ],
)
def test_yard_work(work, window, rules):
    assert broken(night(load("1", "A", "A", *window, override=50)), day(f"SW 20, {work}, FW 10")) == rules


def test_yard_work_comes_once_and_before_the_haul():
    network = night(load("1", "A", "B", override=30))
    assert broken(network, changed("SW 20", "SW 20, OV 30 1")) == []
    assert broken(network, day()) == ["override.short"]
    assert broken(network, changed("FW 10", "OV 30 1, FW 10")) == ["override.short"]
    assert broken(network, day("SW 20, OV 30 1, FW 10")) == ["load.broken"]
    assert broken(network, changed("SW 20", "SW 20, OV 30 1"), day("SW 20, OV 30 1, FW 10", "2")) == ["load.duplicate"]


def test_the_day_starts_at_its_domicile():
    two_homes = night(load("1", "A", "B"), homes=[home(), home("B")])
    assert broken(two_homes, day(dom="A")) == []
    assert broken(two_homes, day(dom="B")) == ["domicile.return"]
    assert broken(night(load("1", "A", "B"), homes=[home("B")]), day()) == ["domicile.return"]


@pytest.mark.parametrize(
    ("least", "most", "rules"), [(1, 1, []), (2, 5, ["domicile.drivers"]), (0, 0, ["domicile.drivers"])]
)
def test_head_count(least, most, rules):
    assert broken(night(load("1", "A", "B"), homes=[home(least=least, most=most)]), day()) == rules


@pytest.mark.parametrize(
    ("middle", "rules"),
    [
        ("WD 170", []),
        ("WD 171", ["break.missing"]),
        ("WD 80, B1 25", []),
        ("WD 79, B1 25", ["break.window"]),
        ("WD 180, B1 25", []),
        ("WD 181, B1 25", ["break.window"]),
        ("WD 80, B1 24", ["break.short"]),
        ("WD 80, B1 10, B1 15", []),
        ("WD 380, M 50", ["break.missing"]),
        ("WD 80, B1 25, WD 275, M 50", []),
        ("WD 80, M 25, WD 275, B1 50", ["break.order"]),
    ],
)
def test_breaks_by_the_length_of_the_day(middle, rules):
    assert broken(night(patterns=[BREAKS]), day(f"SW 20, {middle}, FW 10")) == rules


@pytest.mark.parametrize(("early", "rules"), [(148, []), (147, ["break.missing"])])
def test_a_break_is_due_once_the_last_departure_is_after_its_early(early, rules):
    assert broken(night(load("1", "A", "B"), patterns=[pattern(("B1", early, 900, 25))]), day()) == rules


def test_the_pattern_with_the_fewest_findings_counts():
    patterns = [pattern(("B1", 10, 30, 90)), pattern(("B1", 100, 200, 25), name="2")]
    assert broken(night(patterns=patterns), day("SW 20, WD 100, B1 25, FW 10")) == []
    assert broken(night(patterns=patterns), day("SW 20, WD 100, B1 24, FW 10")) == ["break.short"]
