"""Unsaved work, kept so that it survives a crash: the files as they were read, and what has changed since."""

import datetime as dt
import json
import zipfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from planner_gui.checker.verdict import check
from planner_gui.files import schema
from planner_gui.files.added_sheets import added_source
from planner_gui.files.drivers.read import Reading, reread_network
from planner_gui.files.safe_write import replacing
from planner_gui.files.tables import layouts
from planner_gui.model.network import Network, Part
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.scenario import Amendment, Scenario
from planner_gui.model.schedule import Acceptance, Activity, Day, Pins, Schedule
from planner_gui.model.source import SourceSheet
from planner_gui.project.opening import Project, open_files, read_usable

_FORMAT_VERSION = 2


def _packed(value: object) -> object:
    return [value.total_seconds()] if isinstance(value, dt.timedelta) else value


def _unpacked(value: Any) -> object:
    return dt.timedelta(seconds=value[0]) if isinstance(value, list) else value


def _edits(source: SourceSheet | None) -> list[Any]:
    return [[*cell, _packed(value)] for cell, value in (source.edits.items() if source else ())]


def _edited(source: SourceSheet, edits: list[Any]) -> SourceSheet:
    return source.with_edits({(row, position): _unpacked(value) for row, position, value in edits})


def _added(source: SourceSheet) -> dict[str, Any]:
    """A sheet that no file holds is kept whole."""
    cells = [[row, index, _packed(cell)] for row, cells in source.rows.items() for index, cell in enumerate(cells)]
    path = str(source.path.absolute())
    return {"name": source.sheet, "header": source.header, "file": source.file, "path": path, "cells": cells}


def _with_added(sources: Mapping[Part, SourceSheet], kept: dict[str, Any]) -> dict[Part, SourceSheet]:
    result = dict(sources)
    for name, sheet in kept.items():
        blank = added_source(layouts.LAYOUTS.get(name, schema.ASSUMED), sheet["header"])
        source = replace(blank, sheet=sheet["name"], file=sheet["file"], path=Path(sheet["path"]))
        result[Part(name)] = _edited(source, sheet["cells"])
    return result


def _sheet(source: SourceSheet, opened: Project) -> dict[str, Any]:
    """Of a freight workbook. A sheet that no file holds is kept whole."""
    rows = [] if source.path in opened.contents else [[row, *map(_packed, cells)] for row, cells in source.rows.items()]
    return {
        "header": source.header,
        "columns": source.columns,
        "edits": _edits(source),
        "rows": rows,
        "own": source.path in opened.contents,
    }


def _with_sheets(opened: Project, kept: dict[str, Any]) -> Project:
    if opened.book is None:
        return opened
    sources: dict[str, SourceSheet | None] = dict.fromkeys(opened.book.sources)
    for name, sheet in kept.items():
        rows = {row: [*map(_unpacked, cells)] for row, *cells in sheet["rows"]}
        layout = (tuple(sheet["header"]), sheet["columns"])
        source = (
            _edited(opened.book.sources[name], sheet["edits"])
            if sheet["own"]
            else SourceSheet("the plan", name, *layout, rows)
        )
        sources[name] = replace(source, header=layout[0], columns=layout[1])
    return opened.with_book(opened.book.changed(sources))


def keep(path: Path, opened: Project, title: str) -> None:
    schedule = None if opened.book else opened.verdict.schedule
    network = opened.verdict.network
    days = [
        day.driver if schedule and schedule.as_read.get(day.driver) is day else _fields(day)
        for day in (schedule.days if schedule else ())
    ]
    has_derived_loads = Part.REQUIREMENTS in network.sources and network.sources[Part.REQUIREMENTS].is_added
    work = {
        "formatVersion": _FORMAT_VERSION,
        "title": title,
        "paths": [str(each.absolute()) for each in opened.contents],
        "fromSheet": bool(schedule and schedule.source),
        "days": days if schedule else None,
        "daysAsRead": [*map(_fields, schedule.as_read.values())] if schedule and has_derived_loads else None,
        "accepted": schedule.accepted if schedule else [],
        "pins": [sorted(names) for names in opened.verdict.pins],
        "scenarios": [
            [each.name, each.amendments, each.sweep, each.plan and [*map(_fields, each.plan.days)]]
            for each in opened.scenarios
        ],
        "scheduleCells": _edits(schedule.source if schedule else None),
        "dataCells": {part.value: _edits(source) for part, source in network.sources.items()},
        "addedSheets": {part.value: _added(source) for part, source in network.sources.items() if source.is_added},
        "usesDefaults": network.settings.uses_defaults,
        "freight": opened.book and {name: _sheet(source, opened) for name, source in opened.book.sources.items()},
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as stream, zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("work.json", json.dumps(work))
        for number, content in enumerate(opened.contents.values()):
            archive.writestr(f"{number}.xlsx", content)


def recover(path: Path) -> tuple[Project, str]:
    """The work and its title. Raises InputError."""
    try:
        with zipfile.ZipFile(path) as archive:
            work = json.loads(archive.read("work.json"))
            contents = {Path(name): archive.read(f"{number}.xlsx") for number, name in enumerate(work["paths"])}
        if work["formatVersion"] > _FORMAT_VERSION:
            raise ValueError("it is from a newer Linehaul Planner")
    except (OSError, KeyError, ValueError, zipfile.BadZipFile) as error:
        raise InputError([Problem(f"The unsaved work cannot be read: {error}.", str(path))]) from None
    if work.get("freight"):
        return _with_sheets(open_files(list(contents), contents), work["freight"]), work["title"]
    nothing = Reading(Network(parts=frozenset()), None, (), (), {})
    reading = read_usable(list(contents), work["fromSheet"], contents) if contents else nothing
    edited = {part: _edited(each, work["dataCells"].get(part, [])) for part, each in reading.network.sources.items()}
    settings = replace(reading.network.settings, uses_defaults=work.get("usesDefaults", False))
    sources = _with_added(edited, work.get("addedSheets", {}))
    network = reread_network(sources, replace(reading.network, settings=settings))
    schedule = None
    if work["days"] is not None:
        read = reading.schedule or Schedule(())
        if work.get("daysAsRead"):  # with the names that their loads were given
            read = replace(read, as_read={fields[0]: _day(*fields) for fields in work["daysAsRead"]})
        days = tuple(read.as_read[day] if isinstance(day, str) else _day(*day) for day in work["days"])
        source = _edited(read.source, work["scheduleCells"]) if read.source else None
        accepted = tuple(Acceptance(*each) for each in work["accepted"])
        pins = work.get("pins", ())
        schedule = replace(read, days=days, source=source, accepted=accepted, pins=Pins(*map(frozenset, pins)))
    scenarios = tuple(_scenario(*each) for each in work["scenarios"]) if "scenarios" in work else reading.scenarios
    verdict = check(network, schedule)
    return Project(tuple(contents), verdict, reading.notices, contents, scenarios, reading.scenarios), work["title"]


def _scenario(name: str, amendments: list[Any], sweep: str | None, days: list[Any] | None) -> Scenario:
    plan = None if days is None else Schedule(tuple(_day(*day) for day in days))
    return Scenario(name, tuple(Amendment(*each) for each in amendments), sweep, plan)


def _fields(day: Day) -> list[Any]:
    return [day.driver, day.domicile, day.name, day.activities, day.lead, day.tail]


def _day(driver: str, domicile: str | None, name: str | None, rows: list[Any], lead: int = 0, tail: int = 0) -> Day:
    activities = (Activity(*row) for row in rows)
    labelled = tuple(row._replace(label=(row.label[0], row.label[1])) for row in activities)
    return Day(driver, labelled, domicile, name, lead, tail)
