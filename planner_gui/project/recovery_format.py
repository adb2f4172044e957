"""What has changed since the files were read, to and from the JSON of a recovery file.

Files of every release must stay readable, so keys keep their meaning, and those that came later may be missing.
"""

import datetime as dt
from collections.abc import Container, Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from planner_gui.checker.verdict import Verdict
from planner_gui.files import schema
from planner_gui.files.added_sheets import added_source
from planner_gui.files.drivers.read import reread_network
from planner_gui.files.tables import layouts
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.network import DataSheet, Network
from planner_gui.model.scenario import Amendment, Scenario
from planner_gui.model.schedule import Acceptance, Activity, Day, Pins, Schedule
from planner_gui.model.source import SourceSheet

StoredWork = dict[str, Any]


# Writing


def drivers_work(verdict: Verdict, scenarios: Sequence[Scenario]) -> StoredWork:
    return _work(verdict, verdict.schedule, scenarios) | {"freight": None}


def freight_work(book: FreightWorkbook, files: Container[Path]) -> StoredWork:
    """The plan is in the sheets, so it is not kept as a schedule too."""
    sheets = {name: _freight_sheet_json(source, source.path in files) for name, source in book.sources.items()}
    return _work(book.verdict, schedule=None, scenarios=()) | {"freight": sheets}


def _work(verdict: Verdict, schedule: Schedule | None, scenarios: Sequence[Scenario]) -> StoredWork:
    sources = verdict.network.sources
    has_derived_loads = DataSheet.REQUIREMENTS in sources and sources[DataSheet.REQUIREMENTS].is_added
    return {
        "fromSheet": bool(schedule and schedule.source),
        "days": _changed_days_json(schedule) if schedule else None,
        "daysAsRead": _days_json(schedule.as_read.values()) if schedule and has_derived_loads else None,
        "accepted": schedule.accepted if schedule else [],
        "pins": [sorted(names) for names in verdict.pins],
        "scenarios": [_scenario_json(scenario) for scenario in scenarios],
        "scheduleCells": _edits_json(schedule.source) if schedule and schedule.source else [],
        "dataCells": {part.value: _edits_json(source) for part, source in sources.items()},
        "addedSheets": {part.value: _added_sheet_json(source) for part, source in sources.items() if source.is_added},
        "usesDefaults": verdict.network.settings.uses_defaults,
    }


def _changed_days_json(schedule: Schedule) -> list[Any]:
    """A day that is as it was read is just its driver's ID."""
    return [day.driver if schedule.as_read.get(day.driver) is day else _day_json(day) for day in schedule.days]


def _days_json(days: Iterable[Day]) -> list[Any]:
    return [_day_json(day) for day in days]


def _day_json(day: Day) -> list[Any]:
    return [day.driver, day.domicile, day.name, day.activities, day.lead, day.tail]


def _scenario_json(scenario: Scenario) -> list[Any]:
    days = _days_json(scenario.plan.days) if scenario.plan else None
    return [scenario.name, scenario.amendments, scenario.sweep, days]


def _cell_json(value: object) -> object:
    """A time is a list of its seconds, which no other cell can be."""
    return [value.total_seconds()] if isinstance(value, dt.timedelta) else value


def _edits_json(source: SourceSheet) -> list[Any]:
    return [[row, position, _cell_json(value)] for (row, position), value in source.edits.items()]


def _added_sheet_json(source: SourceSheet) -> dict[str, Any]:
    """A sheet that no file holds is kept whole."""
    cells = []
    for row, values in source.rows.items():
        cells += [[row, position, _cell_json(value)] for position, value in enumerate(values)]
    path = str(source.path.absolute())
    return {"name": source.sheet, "header": source.header, "file": source.file, "path": path, "cells": cells}


def _freight_sheet_json(source: SourceSheet, is_in_a_file: bool) -> dict[str, Any]:
    """A sheet that no file holds is kept whole."""
    rows = [] if is_in_a_file else [[row, *map(_cell_json, cells)] for row, cells in source.rows.items()]
    return {
        "header": source.header,
        "columns": source.columns,
        "edits": _edits_json(source),
        "rows": rows,
        "own": is_in_a_file,
    }


# Reading


def restored_book(as_read: FreightWorkbook, work: StoredWork) -> FreightWorkbook:
    """Raises InputError."""
    sources: dict[str, SourceSheet | None] = dict.fromkeys(as_read.sources)  # a sheet that is not listed is gone
    for name, sheet in work["freight"].items():
        header = tuple(sheet["header"])
        if sheet["own"]:
            edited = _with_edits(as_read.sources[name], sheet["edits"])
            sources[name] = replace(edited, header=header, columns=sheet["columns"])
        else:
            rows = {row: [_cell(cell) for cell in cells] for row, *cells in sheet["rows"]}
            sources[name] = SourceSheet(file="the plan", sheet=name, header=header, columns=sheet["columns"], rows=rows)
    return as_read.changed(sources)


def restored_network(as_read: Network, work: StoredWork) -> Network:
    """Raises InputError."""
    sources = {part: _with_edits(source, work["dataCells"].get(part, [])) for part, source in as_read.sources.items()}
    for name, sheet in work.get("addedSheets", {}).items():
        blank = added_source(layouts.LAYOUTS.get(name, schema.ASSUMED), sheet["header"])
        blank = replace(blank, sheet=sheet["name"], file=sheet["file"], path=Path(sheet["path"]))
        sources[DataSheet(name)] = _with_edits(blank, sheet["cells"])
    settings = replace(as_read.settings, uses_defaults=work.get("usesDefaults", False))
    return reread_network(sources, replace(as_read, settings=settings))


def restored_schedule(as_read: Schedule | None, work: StoredWork) -> Schedule | None:
    if work["days"] is None:
        return None
    schedule = as_read or Schedule(())
    if work.get("daysAsRead"):  # with the names that their loads were given
        schedule = replace(schedule, as_read={day.driver: day for day in map(_day, work["daysAsRead"])})
    return replace(
        schedule,
        days=tuple(schedule.as_read[day] if isinstance(day, str) else _day(day) for day in work["days"]),
        source=_with_edits(schedule.source, work["scheduleCells"]) if schedule.source else None,
        accepted=tuple(Acceptance(*fields) for fields in work["accepted"]),
        pins=Pins(*map(frozenset, work.get("pins", ()))),
    )


def restored_scenarios(as_read: tuple[Scenario, ...], work: StoredWork) -> tuple[Scenario, ...]:
    if "scenarios" not in work:
        return as_read
    return tuple(_scenario(fields) for fields in work["scenarios"])


def _scenario(fields: list[Any]) -> Scenario:
    name, amendments, sweep, days = fields
    return Scenario(
        name=name,
        amendments=tuple(Amendment(*amendment) for amendment in amendments),
        sweep=sweep,
        plan=None if days is None else Schedule(tuple(_day(day) for day in days)),
    )


def _day(fields: list[Any]) -> Day:
    driver, domicile, name, rows, *lead_and_tail = fields
    lead, tail = lead_and_tail or (0, 0)
    activities = tuple(_activity(row) for row in rows)
    return Day(driver=driver, activities=activities, domicile=domicile, name=name, lead=lead, tail=tail)


def _activity(fields: list[Any]) -> Activity:
    row = Activity(*fields)
    return row._replace(label=(row.label[0], row.label[1]))  # JSON has made a list of the pair


def _cell(value: Any) -> object:
    return dt.timedelta(seconds=value[0]) if isinstance(value, list) else value


def _with_edits(source: SourceSheet, edits: list[Any]) -> SourceSheet:
    return source.with_edits({(row, position): _cell(value) for row, position, value in edits})
