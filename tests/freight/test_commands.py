import json

import openpyxl
import pytest

import planner_gui
from planner_gui.freight.registry import PLANNERS
from planner_gui.project import recovery, saving
from planner_gui.project.opening import open_files
from tests.support.commands import linehaul
from tests.support.freight import (
    CASES,
    MILK_RUN_PLAN,
    planned,
    saved,
)


@pytest.mark.parametrize("name", PLANNERS)
def test_plan_check_export_and_compare(name, tmp_path):
    data, out = saved(tmp_path, name), tmp_path / "plan.xlsx"
    assert linehaul("check", data).exit_code == 0
    plan = linehaul(name, data, "-o", out, "--iterations", 5000, "--json")
    check = linehaul("check", out, "--json", "--report", tmp_path / "report.pdf")
    assert (plan.exit_code, check.exit_code) == (0, 0)
    assert json.loads(plan.stdout)["totals"] == json.loads(check.stdout)["totals"]
    assert json.loads(check.stdout)["notices"] == []
    for what, ending in (("run-sheets", "pdf"), ("gantt", "png")):
        assert linehaul("export", what, out, "-o", tmp_path / f"a.{ending}").exit_code == 0
    assert json.loads(linehaul("compare", out, out, "--json", "--report", tmp_path / "c.pdf").stdout)["moved"] == []
    assert f"linehaul {name}" in linehaul("plan", data, "-o", out).stderr
    assert (
        planner_gui.check(planner_gui.plan_freight(planner_gui.read(data), iterations=5000)).cost
        == json.loads(plan.stdout)["totals"]["cost"]
    )


@pytest.mark.parametrize("name", PLANNERS)
def test_the_template_and_the_sample_are_known(name, tmp_path):
    assert linehaul("template", "--for", name, tmp_path / "blank.xlsx").exit_code == 0
    assert PLANNERS[name].data[0].name in openpyxl.load_workbook(tmp_path / "blank.xlsx").sheetnames
    assert (
        "Traceback" not in linehaul(name, tmp_path / "blank.xlsx", "-o", tmp_path / "a.xlsx", "--iterations", 9).output
    )
    sample = open_files([planner_gui.bundled.SAMPLES / PLANNERS[name].sample])
    assert sample.book.spec is PLANNERS[name] and not sample.notices


@pytest.mark.parametrize("name", PLANNERS)
def test_a_plan_survives_a_crash_and_is_saved_in_place(name, tmp_path):
    opened = open_files([saved(tmp_path, name, Notes="mine\nkeep this")])
    opened = opened.with_book(planned(opened.book))
    recovery.keep(tmp_path / "work", opened, "work")
    recovered = recovery.recover(tmp_path / "work")[0]
    again = saving.save_in_place(recovered, opened.contents)
    assert again.book.has_plan and again.book.result.cost == opened.book.result.cost
    assert openpyxl.load_workbook(tmp_path / "data.xlsx")["Notes"]["A2"].value == "keep this"


def test_scenarios_and_requirements(tmp_path):
    data, study = saved(tmp_path, "consolidate"), tmp_path / "study.xlsx"
    result = linehaul("whatif", data, "--change", "closeHub:H", "--name", "Shut", "-o", study, "--json")
    assert json.loads(result.stdout)["scenarios"][0]["difference"] == 380
    assert (
        json.loads(linehaul("compare", study, study, "--scenario", "Shut", "--json").stdout)["difference"]["cost"]
        == 380
    )
    result = linehaul("export", "requirements", study, "--day", 2, "-o", tmp_path / "loads.xlsx")
    assert result.exit_code == 1 and "Sites has no locID" in result.stdout


def test_a_move_with_no_room_is_refused(tmp_path):
    data = saved(tmp_path, "milkrun", **MILK_RUN_PLAN)
    assert linehaul("milkrun", data, "-o", tmp_path / "a.xlsx", "--move", "b=1").exit_code == 0
    result = linehaul("milkrun", data, "-o", tmp_path / "b.xlsx", "--move", "b=2")
    assert result.exit_code == 2 and "Truck 2 has no room" in result.stderr


def test_our_own_tables_are_not_taken_for_data(tmp_path):
    data = saved(tmp_path, "consolidate", Truck_rates=None, LTL_rates="from|zone|kg|price\nF|Z|999|9\nG|Z|999|9")
    assert linehaul("consolidate", data, "-o", tmp_path / "plan.xlsx").exit_code == 0
    assert linehaul("check", tmp_path / "plan.xlsx").exit_code == 0


@pytest.mark.parametrize("name", PLANNERS)
def test_a_day_with_no_freight(name, tmp_path):
    first, out = PLANNERS[name].data[0].name, tmp_path / "plan.xlsx"
    data = saved(tmp_path, name, **{first: CASES[name][first].split("\n")[0]})
    assert (
        linehaul(name, data, "-o", out).exit_code
        == linehaul("export", "gantt", out, "-o", tmp_path / "a.png").exit_code
        == 0
    )
    assert tuple(open_files([out]).book.result.tables) == PLANNERS[name].results
