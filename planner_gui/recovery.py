"""Unsaved work, kept so that it survives a crash: the files as they were read, and what has changed since."""

import datetime as dt
import json
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from planner_gui.checker.verdict import check
from planner_gui.files.reading import reread_network
from planner_gui.files.saving import replacing
from planner_gui.model.network import Part
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.scenario import Amendment, Scenario
from planner_gui.model.schedule import Acceptance, Activity, Day, Pins, Schedule
from planner_gui.model.source import Source
from planner_gui.opening import Opened, read_usable

_FORMAT_VERSION = 1


def _edits(source: Source | None) -> list[Any]:
    edits = source.edits.items() if source else ()
    return [[*cell, [value.total_seconds()] if isinstance(value, dt.timedelta) else value] for cell, value in edits]


def _edited(source: Source, edits: list[Any]) -> Source:
    for row, position, value in edits:
        source = source.edited(row, position, dt.timedelta(seconds=value[0]) if isinstance(value, list) else value)
    return source


def keep(path: Path, opened: Opened, title: str) -> None:
    schedule, network = opened.verdict.schedule, opened.verdict.network
    days = [
        day.driver if schedule and schedule.as_read.get(day.driver) is day else _fields(day)
        for day in (schedule.days if schedule else ())
    ]
    work = {
        "formatVersion": _FORMAT_VERSION,
        "title": title,
        "paths": [str(each.absolute()) for each in opened.contents],
        "fromSheet": bool(schedule and schedule.source),
        "days": days if schedule else None,
        "accepted": schedule.accepted if schedule else [],
        "pins": [sorted(names) for names in opened.verdict.pins],
        "scenarios": [
            [each.name, each.amendments, each.sweep, each.plan and [*map(_fields, each.plan.days)]]
            for each in opened.scenarios
        ],
        "scheduleCells": _edits(schedule.source if schedule else None),
        "dataCells": {part.value: _edits(source) for part, source in network.sources.items()},
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as stream, zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("work.json", json.dumps(work))
        for number, content in enumerate(opened.contents.values()):
            archive.writestr(f"{number}.xlsx", content)


def recover(path: Path) -> tuple[Opened, str]:
    """The work and its title. Raises InputError."""
    try:
        with zipfile.ZipFile(path) as archive:
            work = json.loads(archive.read("work.json"))
            contents = {Path(name): archive.read(f"{number}.xlsx") for number, name in enumerate(work["paths"])}
        if work["formatVersion"] > _FORMAT_VERSION:
            raise ValueError("it is from a newer Linehaul Planner")
    except (OSError, KeyError, ValueError, zipfile.BadZipFile) as error:
        raise InputError([Problem(f"The unsaved work cannot be read: {error}.", str(path))]) from None
    reading = read_usable(list(contents), work["fromSheet"], contents)
    network = reread_network(
        {
            part: _edited(source, work["dataCells"][Part(part).value])
            for part, source in reading.network.sources.items()
        },
        reading.network.settings,
    )
    schedule = None
    if work["days"] is not None:
        read = reading.schedule or Schedule(())
        days = tuple(read.as_read[day] if isinstance(day, str) else _day(*day) for day in work["days"])
        source = _edited(read.source, work["scheduleCells"]) if read.source else None
        accepted, pins = tuple(Acceptance(*each) for each in work["accepted"]), work.get("pins", ())
        schedule = replace(read, days=days, source=source, accepted=accepted, pins=Pins(*map(frozenset, pins)))
    scenarios = tuple(_scenario(*each) for each in work["scenarios"]) if "scenarios" in work else reading.scenarios
    verdict = check(network, schedule)
    return Opened(tuple(contents), verdict, reading.notices, contents, scenarios, reading.scenarios), work["title"]


def _scenario(name: str, amendments: list[Any], sweep: str | None, days: list[Any] | None) -> Scenario:
    plan = None if days is None else Schedule(tuple(_day(*day) for day in days))
    return Scenario(name, tuple(Amendment(*each) for each in amendments), sweep, plan)


def _fields(day: Day) -> list[Any]:
    return [day.driver, day.domicile, day.name, day.activities]


def _day(driver: str, domicile: str | None, name: str | None, rows: list[Any]) -> Day:
    activities = (Activity(*row) for row in rows)
    return Day(driver, tuple(row._replace(label=(row.label[0], row.label[1])) for row in activities), domicile, name)
