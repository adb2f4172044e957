import json
import os
import signal
import subprocess
import sys

import pytest

import planner_gui
from planner_gui import bundled
from planner_gui.cli import display
from planner_gui.files.drivers.write import write_workbook
from tests.support.commands import CAPITAL, linehaul
from tests.support.nights import load, night


def test_check_prints_json_with_the_files_in_any_order():
    results = [linehaul("check", *files, "--json") for files in (bundled.SAMPLE, bundled.SAMPLE[::-1])]
    assert [result.exit_code for result in results] == [1, 1] and results[0].stdout == results[1].stdout
    found = json.loads(results[0].stdout)
    assert found["totals"] == {"drivers": 108, "miles": 33797.0, "cost": 60219.51}
    late = next(finding for finding in found["findings"] if finding["rule"] == "window.late")
    assert (late["driver"], late["load"], late["sheet"]) == ("105", "255", "Schedule")
    assert late["actual"] - late["expected"] == 15
    statistics = found["statistics"]
    for part in ("drivers", "domiciles"):
        assert sum(each["paid"] for each in statistics[part]) == pytest.approx(statistics["total"]["paid"])


def test_checking_imports_nothing_heavy():
    code = "import sys, planner_gui as p, planner_gui.cli; p.check(p.read(*sys.argv[1:])); print(*sys.modules)"
    modules = subprocess.run(
        [sys.executable, "-c", code, *bundled.SAMPLE], capture_output=True, text=True, check=True
    ).stdout
    assert "planner_gui.checker" in modules.split()
    assert not {"PySide6", "numba", "matplotlib", "pandas", "pulp", "numpy"} & set(modules.split())


@pytest.mark.parametrize(
    "arguments",
    [
        ("check", "absent.xlsx"),
        ("check", CAPITAL, "--report", "r.doc"),
        ("plan", bundled.SAMPLE[1], "-o", "p.xlsx"),
        ("plan", CAPITAL, "-o", "no/such/folder/p.xlsx"),
        ("plan", CAPITAL, "-o", CAPITAL),
        ("plan", CAPITAL, "-o", "p.xlsx", "--method", "magic"),
        ("plan", CAPITAL, "-o", "p.xlsx", "--seconds", "0"),
    ],
)
def test_input_that_cannot_be_used(arguments, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = linehaul(*arguments, "--json")
    assert result.exit_code == 2 and result.stderr.startswith("Error: ") and json.loads(result.stdout)["problems"]
    assert not list(tmp_path.iterdir())


def test_a_plan_can_be_checked_alone(tmp_path):
    planned = linehaul(
        "plan", CAPITAL, "-o", tmp_path / "p.xlsx", "--method", "clusters", "--iterations", 5000, "--json"
    )
    checked = linehaul("check", tmp_path / "p.xlsx", "--json")
    assert (planned.exit_code, checked.exit_code) == (0, 0)
    assert json.loads(checked.stdout).items() <= json.loads(planned.stdout).items()
    assert json.loads(planned.stdout)["unplanned"] == []


def test_an_unplanned_load_is_a_missing_load_and_status_1(tmp_path):
    write_workbook(tmp_path / "d.xlsx", night(load("1", "A", "B"), load("2", "A", "B", 1000, 1001)), None)
    result = linehaul("plan", tmp_path / "d.xlsx", "-o", tmp_path / "p.xlsx", "--iterations", 100, "--json")
    found = json.loads(result.stdout)
    assert (result.exit_code, found["errors"], found["bound"], found["unplanned"][0]["load"]) == (1, 1, None, "2")
    assert linehaul("check", tmp_path / "p.xlsx").exit_code == 1


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_saves_the_best_plan_so_far(tmp_path):
    command = [sys.executable, "-m", "planner_gui", "plan", CAPITAL, "-o", tmp_path / "p.xlsx", "--seconds", "3600"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, stdout=subprocess.DEVNULL, text=True) as process:
        next(line for line in process.stderr if "drivers, $" in line)
        process.send_signal(signal.SIGINT)
        assert "Saved" in process.stderr.read()
    assert process.returncode == 0 and planner_gui.check(planner_gui.read(tmp_path / "p.xlsx")).errors == 0


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there is always a display")
def test_with_no_display_the_sample_is_checked_in_the_terminal(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    result = linehaul("open", "--sample")
    assert result.exit_code == 0 and "no display" in result.stderr and "Not legal: 16 errors" in result.stdout
    assert "QT_QPA_PLATFORM" not in os.environ


def test_a_missing_library_names_its_package():
    assert "sudo apt install libabsent1\n" in display.missing_libraries({"libabsent.so.1": ("libabsent1", "absent")})


def test_the_python_api_from_reading_to_writing(tmp_path):
    seen = []
    plan = planner_gui.plan(planner_gui.read(CAPITAL), iterations=3000, progress=seen.append)
    planner_gui.write(plan, tmp_path / "p.xlsx")
    report = planner_gui.check(planner_gui.read(tmp_path / "p.xlsx"))
    assert (report.errors, report.drivers, report.cost) == (0, seen[-1].drivers, plan.report.cost)
    assert plan.choose(plan.curve[-1][0]).report.cost == plan.curve[-1][1]
    with pytest.raises(ValueError, match="no plan with 1 driver"):
        plan.choose(1)
