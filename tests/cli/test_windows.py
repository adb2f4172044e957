"""What Windows does differently on the command line. Elsewhere, the program is made to believe that it is there."""

import os
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest

from planner_gui import bundled
from planner_gui.cli import wildcards
from tests.support.commands import CAPITAL, linehaul

# Typer expands the arguments where os.name says Windows. All else must see the true name.
AS_ON_WINDOWS = """
import os, types, typer.core
from planner_gui.cli import main
typer.core.os = types.SimpleNamespace(**vars(os) | {"name": "nt"})
main()
"""


def in_a_process(folder, *arguments):
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    command = [sys.executable, "-c", AS_ON_WINDOWS, *map(str, arguments)]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=False)


@pytest.mark.parametrize("command", [("template",), ("plan", CAPITAL, "-o"), ("check", CAPITAL, "--report")])
def test_the_name_of_an_output_is_never_expanded(command, tmp_path):
    (tmp_path / "plan1.xlsx").write_bytes(b"mine")
    done = in_a_process(tmp_path, *command, "plan?.xlsx")
    assert done.returncode == 2
    assert b"Windows does not allow ?" in done.stderr
    assert (tmp_path / "plan1.xlsx").read_bytes() == b"mine"


def test_the_names_of_inputs_are_expanded(tmp_path, monkeypatch):
    monkeypatch.setattr(wildcards, "sys", SimpleNamespace(platform="win32"))
    for number, path in enumerate(bundled.SAMPLE):
        shutil.copy(path, tmp_path / f"night{number}.xlsx")
    shutil.copy(CAPITAL, tmp_path / "night[1].xlsx")
    assert "108 drivers" in linehaul("check", tmp_path / "night?.xlsx").stdout
    assert linehaul("check", tmp_path / "night[1].xlsx").exit_code == 0
    assert "stands for 2 files" in linehaul("compare", tmp_path / "night?.xlsx", CAPITAL).stderr


def test_redirected_output_is_utf_8(tmp_path):
    rows = "Driver,From,To,Depart,Arrive\n1,Łódź,東京,8:00,9:00\n1,Kraków,Łódź,10:00,11:00\n"
    (tmp_path / "legs.csv").write_text(rows, "utf-8")
    assert "東京" in in_a_process(tmp_path, "check", "legs.csv").stdout.decode("utf-8")
    assert "Łódź.xlsx" in in_a_process(tmp_path, "check", "Łódź.xlsx").stderr.decode("utf-8")
