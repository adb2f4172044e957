"""Reads what a save would write, and refuses it unless it says the same as what is open."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.files.patching.edits import CannotKeep
from planner_gui.model.clock import DAY
from planner_gui.model.listed import as_listed
from planner_gui.model.network import Settings
from planner_gui.model.problems import InputError
from planner_gui.model.schedule import ALL_BUT_LEGS, Activity
from planner_gui.project.opening import Project, open_files


def read_back(opened: Project, contents: Mapping[Path, bytes]) -> Project:
    """Raises CannotKeep."""
    try:
        again = open_files(opened.paths, contents)
    except InputError as error:
        raise CannotKeep(f"a layout that cannot hold the changes ({error.problems[0]})") from None
    if _gist(again) != _gist(opened):
        raise CannotKeep("a layout that cannot hold the changes")
    if _figures(again.verdict.network.settings) != _figures(opened.verdict.network.settings):
        raise CannotKeep("a setting that an earlier answer overrules")
    days = _days_with_settled_loads(opened.verdict)
    if _loads_on_legs(again.verdict, days) != _loads_on_legs(opened.verdict, days):
        raise CannotKeep("no way to say which load is on which leg")
    return again


def _figures(settings: Settings) -> object:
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


def _loads_on_legs(verdict: Verdict, like: list[CheckedDay]) -> Counter[object]:
    """On the legs of the days `like`. Twin loads count as one, since they may trade names."""

    def legs(day: CheckedDay) -> list[Activity]:
        return [row for row in as_listed(day.day, ALL_BUT_LEGS, joins_all=True).activities if row.is_move]

    def key(row: Activity) -> object:
        return row.origin, row.destination, row.start % DAY

    wanted = {key(row) for day in like for row in legs(day)}
    rows = (row for day in (verdict.days if wanted else ()) for row in legs(day) if key(row) in wanted)
    loads = ((row, verdict.network.loads.get(row.load or "")) for row in rows)
    return Counter((key(row), load.origin, load.destination, load.eavl, load.larr) for row, load in loads if load)


def _gist(opened: Project) -> object:
    """Without load IDs, twin loads may trade names; and a clock that wraps does not say the day."""
    schedule = opened.verdict.schedule
    if schedule and schedule.unlisted:  # what is inferred may be inferred otherwise, but to the same verdict
        rows = {day.driver: as_listed(day, schedule.unlisted).activities for day in schedule.days}
        legs = [
            {(r.origin, r.destination, r.start % DAY, r.end % DAY) for r in own if r.is_move} for own in rows.values()
        ]
        return sorted(map(sorted, filter(None, legs))), opened.verdict.errors, schedule.accepted, len(opened.scenarios)
    days = {
        day.driver: [(r.code, r.origin, r.destination, r.start % DAY, r.end % DAY) for r in day.activities]
        for day in (schedule.days if schedule else ())
    }
    if opened.book:
        return days, opened.book.result.totals, opened.verdict.errors
    return days, schedule and schedule.accepted, [scenario.name for scenario in opened.scenarios]
