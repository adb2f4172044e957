import json
from dataclasses import replace

import openpyxl
import pytest
from typer.testing import CliRunner

import planner_gui
from planner_gui import bundled
from planner_gui.checker.analysis.comparison import ScheduleComparison
from planner_gui.checker.analysis.scenarios import effect_of
from planner_gui.checker.verdict import check
from planner_gui.cli import app
from planner_gui.editing import edits
from planner_gui.editing.changes import apply
from planner_gui.model.amendment_kinds import in_words
from planner_gui.model.problems import InputError
from planner_gui.model.scenario import Amendment, Scenario
from planner_gui.model.schedule import Pins, Schedule
from planner_gui.project import recovery, what_if
from planner_gui.project.opening import open_files
from planner_gui.project.saving import save_in_place
from planner_gui.project.written_changes import amendment_of
from planner_gui.reports.export import save_schedule
from planner_gui.solver.options import Options
from tests.support.nights import H, change_cells, day, home, load, night, pattern, verdict

BASE = verdict(
    night(load("1", "A", "B", 1020, 1142), homes=[home(), home("C")], patterns=[pattern(("M", 300, 600, 50))]), day()
)


def linehaul(*arguments, status=0):
    result = CliRunner().invoke(app, [*map(str, arguments)], catch_exceptions=False)
    assert result.exit_code == status, result.output
    return json.loads(result.stdout) if "--json" in arguments else result.output


def without_plans(scenarios):
    return [replace(scenario, plan=None) for scenario in scenarios]


@pytest.fixture
def book(capital, tmp_path):
    save_schedule(tmp_path / "night.xlsx", capital, {})
    return tmp_path / "night.xlsx"


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ("maxDay=263", []),
        ("maxDay:A=262", ["day.too-long"]),
        ("maxDay:C=1h", []),
        ("sw=21", ["day.sign-on-off"]),
        ("closeDomicile:A", ["domicile.return"]),
        ("openDomicile:B", []),
        ("maxDr:A=0", ["domicile.drivers"]),
        ("minDr:C=1", ["domicile.drivers"]),
        ("MEarly=1:00", ["break.missing"]),
        ("addLoad:9=B,C,10:00,15:00,long", ["load.missing"]),
        ("cancelLoad:1", ["load.unknown"]),
        ("shiftLoad:1=1", ["window.early"]),
        ("shiftLoad=-0:01", ["window.late"]),
        ("arriveLater:1=20 min", []),
        ("closeRoad:B,A", ["arc.too-fast", "arc.none"]),
        ("travelTime=10%", ["arc.too-fast"] * 2),
        ("travelTime:B,C=10", []),
    ],
)
def test_each_change_breaks_what_it_should_and_leaves_the_data_alone(text, rules):
    change = amendment_of(text, BASE.network)
    effect = effect_of(Scenario("x", (change,)), BASE)
    assert sorted(finding.rule for finding in effect.new_errors) == sorted(rules) and not effect.refusal
    assert in_words(change, BASE.network).text() and check(BASE.network, BASE.schedule).errors == 0


def test_rates_change_the_price_and_doubles_can_be_banned(capital):
    dearer = effect_of(Scenario("x", (Amendment("perMileSingle", None, 3.0), Amendment("perDriver", None, 7))), BASE)
    assert dearer.now.total.cost == BASE.total.cost + 50 + 7
    banned = effect_of(Scenario("x", (Amendment("banDoubles"),)), capital)
    assert set(banned.newly_illegal) == {each.day.driver for each in capital.days if each.figures.miles_double} != set()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("maxday:Z=10:00", "no domicile at location Z"),
        ("maxDai=1", "meant to be maxDay"),
        ("maxDay", "value needs a value"),
        ("maxDay=soon", "not a time"),
        ("banDoubles=2", "takes no value"),
        ("addLoad:1=A,B,1,2,short", "already"),
        ("closeRoad:A", "ptB needs a value"),
        ("MLate=1:00", "would be before"),
        ("", "not a change"),
    ],
)
def test_a_change_that_cannot_be_made_says_why(text, cause):
    opened = replace(open_files([bundled.SAMPLES / "capital.xlsx"]), verdict=BASE)
    with pytest.raises(InputError, match=cause):
        opened.under_changes([text])


def test_scenarios_pins_and_plans_survive_each_way_of_saving(book, tmp_path):
    opened = open_files([book])
    texts = "shiftLoad:3=-0:30", "addLoad:new=1,2,20:00,3:00,1", "banDoubles", "perMileTO=1.25"
    changes = tuple(amendment_of(text, opened.verdict.network) for text in texts)
    scenarios = (Scenario("=Plain", plan=opened.verdict.schedule.renumbered()), Scenario("Many", changes, "sweep"))
    pins = Pins(drivers=frozenset({"2"}), loads=frozenset({"3"}))
    pinned = apply(opened.verdict, replace(edits.pin_load(opened.verdict, "3"), pins=pins))
    state = replace(opened, verdict=pinned, scenarios=scenarios)
    save_schedule(tmp_path / "copy.xlsx", pinned, {}, scenarios)
    recovery.keep(tmp_path / "work", state, "night")
    for again in (
        recovery.recover(tmp_path / "work")[0],
        open_files([tmp_path / "copy.xlsx"]),
        save_in_place(state, opened.contents),
    ):
        assert without_plans(again.scenarios) == without_plans(scenarios)
        assert again.verdict.pins == pinned.pins and again.verdict.network.loads == opened.verdict.network.loads
        assert effect_of(again.scenarios[0], again.verdict).planned.total == pinned.total
    assert save_in_place(replace(again, scenarios=()), again.contents).scenarios == ()


def test_a_stale_scenario_is_a_notice_and_a_bad_cell_an_error(book, capital):
    save_schedule(book, capital, {}, [Scenario("Old", (Amendment("cancelLoad", "999"),))])
    assert [notice.cell for notice in open_files([book]).notices if "no load 999" in notice.cause] == ["B2"]
    with pytest.raises(InputError, match="sheet Scenarios, cell D2"):
        open_files([change_cells(book, Scenarios={"B2": "maxDay", "C2": None, "D2": "long"})])


def test_the_users_own_sheets_of_those_names_are_left_alone(book):
    sheets = openpyxl.load_workbook(book)
    for name in ("Pins", "Scenarios"):
        sheets.create_sheet(name).append(["ID", "mine"])
    sheets.save(book)
    opened = open_files([book])
    saved = save_in_place(replace(opened, scenarios=(Scenario("x"),)), opened.contents)
    assert saved.scenarios == (Scenario("x"),) and openpyxl.load_workbook(book)["Scenarios"]["B1"].value == "mine"


def test_a_load_that_is_moved_before_the_start_of_the_day_is_saved_on_its_day(book, tmp_path):
    workbook = planner_gui.scenario(planner_gui.read(book), "shiftLoad=-6:00")
    planner_gui.write(workbook, tmp_path / "earlier.xlsx")
    old, new = (open_files([path]).verdict.network.loads for path in (book, tmp_path / "earlier.xlsx"))
    assert {old[name].eavl - new[name].eavl for name in old} == {600 * H}


def test_each_value_of_a_sweep_takes_the_best_plan_that_is_legal_for_it(book, capital):
    opened = open_files([book])
    steps = what_if.swept(what_if.sweep_of("maxDay=12:00..13:00/1h", capital.network), None, opened)
    opened = what_if.with_plan(replace(opened, scenarios=tuple(steps)), steps[0].name, capital, Options())
    worse = apply(capital, edits.add_driver(capital, capital.days[0].home))
    opened = what_if.with_plan(opened, steps[1].name, worse, Options())
    assert [len(each.plan.days) for each in opened.scenarios] == [len(capital.days)] * 2


def test_the_command_shows_plans_saves_and_opens_scenarios(book, tmp_path):
    (shown,) = linehaul("whatif", book, "--change", "maxDay=9:00", "--json", status=1)["scenarios"]
    assert shown["illegal"] and shown["totals"] is None and shown["changes"][0]["value"] == 900
    study = tmp_path / "study.xlsx"
    chart = tmp_path / "chart.png"
    made = linehaul(
        "whatif", book, "--sweep", "perDriver=0..100/100", "-o", study, "--chart", chart, "--iterations", 300, "--json"
    )
    assert made["scenarios"][0]["name"] == "No change" and chart.stat().st_size > 5000
    assert linehaul("whatif", study, "--json") == made
    last = made["scenarios"][-1]
    assert linehaul("check", study, "--scenario", last["name"], "--json")["totals"] == last["totals"]
    assert linehaul("compare", study, study, "--scenario", last["name"], "--json")["new"]["totals"] == last["totals"]
    assert "There is no scenario" in linehaul("check", study, "--scenario", "other", status=2)


def test_the_command_replans_and_compares(book, tmp_path):
    out = tmp_path / "new.xlsx"
    data = bundled.SAMPLES / "capital.xlsx"
    result = linehaul(
        "plan", data, "--from", book, "--pin", "1,2", "--max-changes", 3, "--iterations", 4000, "-o", out, "--json"
    )
    assert 0 < len(result["changed"]) <= 3 and not {"1", "2"} & set(result["changed"])
    for report in ("c.xlsx", "c.pdf"):
        compared = linehaul("compare", book, out, "--report", tmp_path / report, "--json")
        assert (tmp_path / report).stat().st_size > 3000
    assert compared["new"]["totals"] == result["totals"] and compared["difference"]["cost"] < 0
    assert compared["days"]["unchanged"] == compared["old"]["totals"]["drivers"] - len(result["changed"])
    assert "no such driver" in linehaul("plan", book, "--pin", "77", "-o", out, status=2)
    assert "no schedule to start from" in linehaul("plan", data, "--max-changes", 2, "-o", out, status=2)


def test_the_command_advises_and_saves_the_advice_as_scenarios(book, tmp_path):
    result = linehaul("advise", book, "--iterations", 5000, "-o", tmp_path / "advice.xlsx", "--json")
    saved = linehaul("whatif", tmp_path / "advice.xlsx", "--json")["scenarios"]
    assert [each["totals"] for each in saved] == [each["totals"] for each in result["advice"]] != []
    assert len(result["slack"]) == result["totals"]["drivers"]
    linehaul("export", "slack", book, "-o", tmp_path / "slack.pdf")


def test_drivers_are_matched_by_their_work(capital):
    days = [replace(each, driver=f"x{9 - number}") for number, each in enumerate(capital.schedule.days)]
    renamed = check(capital.network, Schedule(tuple(days)))
    same = ScheduleComparison(capital, renamed)
    assert same.count("unchanged") == len(days) and not same.moves
    name = next(iter(renamed.day_of["x9"].handlings)).load
    moved = ScheduleComparison(capital, apply(renamed, edits.give(renamed, name, "x8")))
    assert [(move.load, move.old, move.new) for move in moved.moves] == [(name, ("1",), ("x8",))]
    assert moved.count("changed") == 2


def test_a_schedule_with_no_data_is_compared_with_the_others(sample, tmp_path):
    save_schedule(tmp_path / "whole.xlsx", sample.verdict, {})
    result = linehaul("compare", bundled.SAMPLE[1], tmp_path / "whole.xlsx", "--json", status=1)
    assert result["difference"] == {"drivers": 0, "miles": 0, "cost": 0} and not result["moved"]


def test_the_api(book):
    workbook = planner_gui.scenario(planner_gui.read(book), "cancelLoad:3")
    assert planner_gui.check(workbook).errors == 1
    plan = planner_gui.plan(workbook, max_changes=1, iterations=300)
    assert plan.report.errors == 0 and len(plan.changed) == 1
    assert "1 changed" in planner_gui.compare(workbook, plan.workbook).headline
    advice = planner_gui.advise(plan.workbook, iterations=3000)
    assert advice.messages and all(planner_gui.check(each).errors == 0 for each in advice.workbooks)
