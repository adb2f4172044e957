"""Opening hours, doors, barred equipment and the driving-time law: each at its limit, and one past it."""

from dataclasses import replace

import pytest

from planner_gui import InputError
from planner_gui.editing.fix_all import fix_all
from planner_gui.files.drivers.write import write_workbook
from planner_gui.model.amendment_kinds import amended
from planner_gui.model.driving_law import PRESETS
from planner_gui.model.hours import Docks, Hours
from planner_gui.model.network import Settings
from planner_gui.project.opening import open_files
from planner_gui.project.written_changes import amendment_of
from tests.support import brute
from tests.support.nights import H, broken, change_cells, day, home, load, night, verdict
from tests.support.sites import SECOND, under

DOUBLE = "SW 20, TA 24, F>B 100 1+2, TA 26, TO>A 100, TA 5, FW 10"


@pytest.mark.parametrize(
    ("at_the_limit", "past_it", "rule"),
    [
        (["openFrom:B=1132"], ["openFrom:B=1133"], "site.closed"),
        (["openTo:B=1148"], ["openTo:B=1147"], "site.closed"),
        (["openFrom:B=2200", "openTo:B=1148"], ["openFrom:B=2200", "openTo:B=1147"], "site.closed"),
        (["workFrom=1000"], ["workFrom=1001"], "domicile.hours"),
        (["workFrom=2200", "workTo=1263"], ["workFrom=2200", "workTo=1262"], "domicile.hours"),
        (["maxDocks:B=1"], ["maxDocks:B=0"], "dock.capacity"),
        (["noTrlrType:B=long"], ["noTrlrType:B=short"], "site.trailer"),
        (["noTypeOnRoad:A,B=long"], ["noTypeOnRoad:A,B=short"], "arc.too-fast"),
        (["noTypeOnRoad:A,C=short"], ["noTypeOnRoad:A,B=short", "noTypeOnRoad:A,C=short"], "arc.none"),
    ],
)
def test_each_rule_at_its_limit_and_past_it(at_the_limit, past_it, rule):
    assert (broken(under(*at_the_limit), day()), broken(under(*past_it), day())) == ([], [rule])


@pytest.mark.parametrize(
    ("change", "rule"),
    [("noDoubles:B", "site.doubles"), ("noDoublesOnRoad:A,B", "arc.too-fast"), ("doubleTime=1", "arc.too-fast")],
)
def test_what_only_a_double_breaks_and_is_mended(change, rule):
    assert broken(under(change), day()) == []
    assert broken(under(change, loads=2), day(DOUBLE)) == [rule]
    assert fix_all(verdict(under(change, loads=2), day(DOUBLE))).verdict.errors == 0


def test_waiting_outside_a_closed_site_is_legal():
    text = "SW 20, TA 12, F>B 100 1, WD 68, TA 16, TO>A 100, TA 5, FW 10"
    assert broken(under("openFrom:B=1200"), day(text)) == []


@pytest.mark.parametrize(("later", "blamed"), [(16, []), (15, ["2"]), (-15, ["1"])])
def test_the_last_to_come_finds_no_door(later, blamed):
    findings = verdict(under("maxDocks:B=1", loads=2), day(), day(SECOND, "2", 1000 + later)).findings
    assert [finding.driver for finding in findings] == blamed


@pytest.mark.parametrize(("opens", "faults"), [(1148, []), (1147, ["dock.capacity"])])
def test_a_door_that_goes_during_a_turn(opens, faults):
    network = under()
    site = replace(network.locations["B"], docks=Docks(None, ((Hours.of(opens * H, 100 * H), 0, 2),)))
    assert broken(replace(network, locations=network.locations | {"B": site}), day()) == faults


@pytest.mark.parametrize(
    ("law", "text", "rules"),
    [
        ("US", "TO>B 800, TA 20, WD 30, TO>A 300", []),
        ("US", "TO>B 800, TA 20, WD 29, TO>A 300", ["driving.break"]),
        ("US", "TO>B 801, TA 50, TO>A 299", ["driving.break"]),
        ("US", "TO>B 800, TA 50, TO>A 301", ["driving.total"]),
        ("US", "TO>B 100, WD 1180, TO>A 100, TA 300", []),
        ("US", "TO>B 100, WD 1181, TO>A 100", ["driving.window"]),
        ("EU", "TO>B 450, M 75, TO>A 450", []),
        ("EU", "TO>B 450, B1 30, DB 45, TO>A 450", []),
        ("EU", "TO>B 450, M 74, TO>A 450", ["driving.break"]),
        ("EU", "TO>B 450, TA 100, WD 100, TO>A 1", ["driving.break"]),
        ("EU", "TO>B 200, B1 25, TO>C 250, M 50, TO>A 450", []),
        ("EU", "TO>B 200, B1 24, TO>C 250, M 50, TO>A 450", ["driving.break"]),
        ("EU", "TO>B 200, B1 50, TO>C 250, M 25, TO>A 450", ["driving.break"]),
        ("EU", "TO>B 450, M 75, TO>C 450, DB 75, TO>A 1", ["driving.total"]),
        ("none", "TO>B 900, TO>A 900", []),
    ],
)
def test_driving_time(law, text, rules):
    network = night(settings=Settings(law=PRESETS[law]))
    assert [rule for rule in broken(network, day(f"SW 20, {text}, FW 10")) if rule.startswith("driving")] == rules


def test_a_driving_break_is_added_where_the_law_needs_one():
    network = night(load("1", "A", "B"), homes=[home(max_day=1300)])
    network = amended(network, [amendment_of("travelTime=300", network)])
    plain = day("SW 20, TA 12, F>B 400 1, TA 16, TO>A 400, TA 5, FW 10")
    mended = fix_all(verdict(amended(network, [amendment_of("lawEU", network)]), plain)).verdict
    assert [row.end - row.start for row in mended.days[0].day.activities if row.code == "DB"] == [75 * H]
    assert mended.errors == 0


@pytest.fixture
def saved(tmp_path):
    network = brute.with_site_rules(brute.tiny_night(3, 3), 3, law=True, docks=True)
    network = replace(network, break_patterns=())
    write_workbook(tmp_path / "night.xlsx", network, None)
    return network, tmp_path / "night.xlsx"


def test_the_rules_are_saved_and_read_back(saved):
    def gist(network):
        places = [
            (p.hours, p.no_doubles, p.no_trailers, p.docks.usual, p.docks.periods[0][:2])
            for p in network.locations.values()
        ]
        return (
            places,
            [replace(a, row=0) for a in network.arcs],
            [h.hours for h in network.domiciles.values()],
            network.settings.law,
        )

    network, path = saved
    assert gist(open_files([path]).verdict.network) == gist(network)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"Docks": {"A3": "A", "B3": 0, "C3": 2300}}, "overlaps the one in row 2"),
        ({"Docks": {"A2": "Z"}}, "Z is unknown"),
        ({"Docks": {"C1": "dockUntil"}}, "lacks the column dockTo"),
        ({"Arcs": {"I2": 1}}, "never quicker"),
        ({"Arcs": {"H2": "short, tank"}}, "tank is unknown"),
        ({"Settings": {"B9": "Mars"}}, "none of US, EU"),
    ],
)
def test_site_rules_that_cannot_be_right(cells, cause, saved):
    _, path = saved
    with pytest.raises(InputError, match=cause):
        open_files([change_cells(path, **cells)])
