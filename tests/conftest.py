import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from planner_gui import bundled
from planner_gui.cli.display import why_no_window
from planner_gui.project.opening import open_files
from tests.support.planning import planned

os.environ["QT_QPA_PLATFORM"] = "offscreen"
settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config):
    if reason := why_no_window():
        pytest.exit(f"The tests cannot run: {reason}", returncode=2)


@pytest.fixture(scope="session")
def shared():
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "cases").is_dir():
        pytest.skip("the reference cases in ../shared are not here")
    return folder


@pytest.fixture(scope="session")
def sample():
    return open_files(bundled.SAMPLE)


@pytest.fixture(autouse=True)
def own_log(monkeypatch, tmp_path):
    monkeypatch.setattr("planner_gui.log.log_file", lambda: tmp_path / "log" / "errors.log")


@pytest.fixture(autouse=True)
def own_backups(monkeypatch, tmp_path_factory):
    folder = tmp_path_factory.mktemp("backups")
    monkeypatch.setattr("planner_gui.files.backups.backups_folder", lambda: folder)


@pytest.fixture(scope="session")
def capital():
    """A first plan of 40 loads: legal, but easy to beat."""
    network = open_files([bundled.SAMPLES / "capital.xlsx"]).verdict.network
    return planned(network, iterations=1).verdict
