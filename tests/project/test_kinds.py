"""What every kind of project must do alike, and where one kind refuses another."""

import pytest

from planner_gui import bundled
from planner_gui.model.problems import InputError
from planner_gui.project import recovery
from planner_gui.project.opening import of_drivers, open_files
from planner_gui.project.saving import with_edits
from tests.support.freight import MILK_RUN_PLAN, SHUTTLE_PLAN, saved

KINDS = ("plan", "shuttle", "milkrun")


def with_a_plan(kind, folder):
    if kind == "plan":
        return open_files(bundled.SAMPLE)
    return open_files([saved(folder, kind, **(SHUTTLE_PLAN if kind == "shuttle" else MILK_RUN_PLAN))])


@pytest.mark.parametrize("kind", KINDS)
def test_a_project_is_the_same_after_recovery_and_after_a_save(kind, tmp_path):
    project = with_a_plan(kind, tmp_path)
    recovery.keep(tmp_path / "work", project, "title")
    recovered, _ = recovery.recover(tmp_path / "work")
    for again in (recovered, with_edits(project)):
        assert again.kind == kind
        assert again.summary() == project.summary()
        assert again.compare(project, "old", "new").moves.rows == []


@pytest.mark.parametrize(("old", "new"), [("plan", "shuttle"), ("shuttle", "plan"), ("shuttle", "milkrun")])
def test_plans_of_two_kinds_are_not_compared(old, new, tmp_path):
    with pytest.raises(InputError, match="same planner"):
        with_a_plan(old, tmp_path).compare(with_a_plan(new, tmp_path), "old", "new")


def test_a_command_for_drivers_names_the_planner_of_a_freight_workbook(tmp_path):
    with pytest.raises(InputError, match="for linehaul milkrun"):
        of_drivers(with_a_plan("milkrun", tmp_path))
