"""Reads what a save would write, and refuses it unless it says the same as what is open."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.files.patching.edits import CannotKeep
from planner_gui.model.clock import DAY
from planner_gui.model.listed import as_listed
from planner_gui.model.problems import InputError
from planner_gui.model.schedule import ALL_BUT_LEGS, Activity
from planner_gui.project.base import Project
from planner_gui.project.opening import open_files


def read_back(project: Project, contents: Mapping[Path, bytes]) -> Project:
    """The project that these contents of its files give. Raises CannotKeep."""
    try:
        again = open_files(project.paths, contents)
    except InputError as error:
        raise CannotKeep(f"a layout that cannot hold the changes ({error.problems[0]})") from None
    if again.gist() != project.gist():
        raise CannotKeep("a layout that cannot hold the changes")
    if _settings_in_force(again.verdict) != _settings_in_force(project.verdict):
        raise CannotKeep("a setting that an earlier answer overrules")
    settled_days = _days_with_settled_loads(project.verdict)
    if _loads_on_legs(again.verdict, settled_days) != _loads_on_legs(project.verdict, settled_days):
        raise CannotKeep("no way to say which load is on which leg")
    return again


def _settings_in_force(verdict: Verdict) -> object:
    settings = verdict.network.settings
    return settings.day_start, settings.law, settings.relay_margin, settings.defaults


def _days_with_settled_loads(verdict: Verdict) -> list[CheckedDay]:
    """Where a list names no loads they are matched at each reading, and only those of an edited day have to stay."""
    schedule = verdict.schedule
    if not (schedule and schedule.source and schedule.unlisted):
        return []
    if "loadID" in schedule.source.columns:
        return list(verdict.days)
    as_read = {driver: day.essentials for driver, day in schedule.as_read.items()}
    return [
        day for day in verdict.days if as_listed(day.day, schedule.unlisted).essentials != as_read.get(day.day.driver)
    ]


def _loads_on_legs(verdict: Verdict, days: list[CheckedDay]) -> Counter[object]:
    """The loads that the verdict has on the legs of `days`. Twin loads count as one, since they may trade names."""
    wanted = {_leg_key(leg) for day in days for leg in _legs(day)}
    loads: Counter[object] = Counter()
    if not wanted:
        return loads
    for day in verdict.days:
        for leg in _legs(day):
            load = verdict.network.loads.get(leg.load or "")
            if load and _leg_key(leg) in wanted:
                loads[_leg_key(leg), load.origin, load.destination, load.eavl, load.larr] += 1
    return loads


def _legs(day: CheckedDay) -> list[Activity]:
    return [row for row in as_listed(day.day, ALL_BUT_LEGS, joins_all=True).activities if row.is_move]


def _leg_key(leg: Activity) -> object:
    return leg.origin, leg.destination, leg.start % DAY
