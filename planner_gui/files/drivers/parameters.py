"""Reads the two sheets of names and values: Settings and Costs."""

import datetime as dt
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from planner_gui.files import schema
from planner_gui.files.drivers.defaults import AMOUNT_DEFAULTS, TIME_DEFAULTS
from planner_gui.files.tables.reader import Record, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import near_miss, plain
from planner_gui.model import driving_law
from planner_gui.model.clock import DAY, HOUR, Unit
from planner_gui.model.driving_law import NO_LAW, PRESETS, Law
from planner_gui.model.network import Costs, Settings
from planner_gui.model.problems import Problem

T = TypeVar("T")


class Named:
    """A sheet with a name in its first column and a value in its second."""

    def __init__(self, table: SheetReader, known: Iterable[str]) -> None:
        self.table = table
        key = table.sheet.names[0]
        spellings = {plain(name): name for name in known}
        records = table.records(Settings())
        self.others: list[tuple[str, object]] = []
        for record in records:
            written = record[key]
            record[key] = spellings.get(plain(written)) if written else None
            if written and not record[key]:
                meant = near_miss(written, spellings.values())
                hint = f" Is it meant to be {meant}?" if meant else ""
                table.notice(record["row"], key, f'The {key} "{written}" is not known, and is not read.{hint}')
                matters = bool(meant) or str(record["value"]).upper() in PRESETS
                table.remarks.assume(
                    f"{key.title()} not read", written, table.source, key, limits_verdict=matters, has_notice=True
                )
                self.others.append((written, record["value"]))
        self.records: dict[str, Record] = table.unique(records, key)

    def get(self, name: str, read: Callable[[object], T]) -> T | None:
        record = self.records.get(name)
        if record is None or record["value"] is None:
            return None
        try:
            return read(record["value"])
        except ValueError as error:
            self.table.error(record["row"], "value", f"{name}: {error}.")
            return None


def read_settings(table: SheetReader | None) -> Settings:
    if table is None:
        return Settings()
    named = Named(table, (*schema.SETTING_MEANINGS, *schema.DEFAULT_MEANINGS))
    settings = settings_of(named)
    readers: dict[str, Callable[[object], object]] = {
        **dict.fromkeys(TIME_DEFAULTS, partial(_length, settings)),
        **dict.fromkeys(AMOUNT_DEFAULTS, cell_values.amount),
        "speed": _speed,
        "detourFactor": _detour_factor,
        "twoWayRoads": cell_values.flag,
        "defaultDoubles": cell_values.flag,
        "defaultDomiciles": cell_values.text,
    }
    defaults = ((name, named.get(name, read)) for name, read in readers.items())
    return replace(
        settings,
        defaults=tuple((name, value) for name, value in defaults if value is not None),
        uses_defaults=bool(named.get("useDefaults", cell_values.flag)),
        day_first=named.get("dateOrder", _is_day_first),
        period=named.get("period", _period),
    )


def _length(settings: Settings, cell: object) -> int:
    if cell_values.plain_number(cell) and "timeUnit" not in settings.stated:
        raise ValueError(f"{cell_values.text(cell)} has no unit; write it as 0:15, 15 min or 11 h")
    return cell_values.time(cell, settings.unit)


def _speed(cell: object) -> float:
    if not (speed := cell_values.amount(cell)) >= 1:
        raise ValueError(f"{speed:g} is too slow")
    return speed


def _detour_factor(cell: object) -> float:
    if (factor := cell_values.amount(cell)) < 1:
        raise ValueError(f"{factor:g} is below 1, and no road is shorter than the straight line")
    return factor


def _is_day_first(cell: object) -> bool:
    if plain(cell) not in ("dmy", "mdy"):
        raise ValueError(f'"{cell_values.text(cell)}" is neither dmy nor mdy')
    return plain(cell) == "dmy"


def _period(cell: object) -> tuple[dt.date, dt.date]:
    ends = cell.split("..") if isinstance(cell, str) else [cell]
    return cell_values.moment(ends[0]).date(), cell_values.moment(ends[-1]).date()


def settings_of(named: Named) -> Settings:
    named.get("formatVersion", _format_version)
    unit = named.get("timeUnit", _unit) or Unit.HUNDREDTHS
    day_start = named.get("dayStart", lambda cell: _day_start(cell, unit))
    date = named.get("date", lambda cell: cell_values.moment(cell).date())
    return Settings(
        day_start=day_start or 0,
        unit=unit,
        date=date.isoformat() if date else None,
        currency=named.get("currency", cell_values.text) or Settings().currency,
        distance_unit=named.get("distanceUnit", cell_values.text) or Settings().distance_unit,
        others=tuple(named.others),
        law=_law(named, unit),
        relay_margin=named.get("relayMargin", lambda cell: cell_values.time(cell, unit)) or 0,
        stated=frozenset(name for name, record in named.records.items() if record["value"] is not None),
    )


def _law(named: Named, unit: Unit) -> Law:
    def preset(cell: object) -> Law:
        for name in (name for name in PRESETS if plain(name) == plain(cell)):
            return PRESETS[name]
        raise ValueError(f'"{cell_values.text(cell)}" is none of US, EU and none')

    given = {
        field: named.get(
            name, cell_values.flag if field == "work_is_rest" else lambda cell: cell_values.time(cell, unit)
        )
        for name, field in driving_law.SETTINGS.items()
    }
    law = (named.get("drivingLaw", preset) or NO_LAW)._replace(**{k: int(v) for k, v in given.items() if v is not None})
    for names, is_wrong, cause in (
        (("drivingBreak", "maxDrivingSpell"), law.spell and not law.rest, "maxDrivingSpell needs a drivingBreak."),
        (("maxDrivingSpell",), 0 < law.spell < HOUR, "maxDrivingSpell is less than an hour."),
        (
            ("firstPartBreak", "secondPartBreak"),
            bool(law.first_part) != bool(law.second_part),
            "A split break needs both its parts.",
        ),
    ):
        for name in [name for name in names if name in named.records][: bool(is_wrong)]:
            named.table.error(named.records[name]["row"], "value", cause)
    return law


def _format_version(cell: object) -> None:
    if cell_values.count(cell) > schema.LEGS_FORMAT_VERSION:
        raise ValueError(f"format {cell_values.text(cell)} was written by a newer Linehaul Planner; update this one")


def _unit(cell: object) -> Unit:
    if plain(cell) not in list(Unit):
        raise ValueError(f'"{cell_values.text(cell)}" is none of hundredths, minutes and hhmm')
    return Unit(plain(cell))


def _day_start(cell: object, unit: Unit) -> int:
    seconds = cell_values.time(cell, unit)
    if seconds > DAY:
        raise ValueError(f"{cell_values.text(cell)} is later than midnight")
    return seconds


def read_costs(table: SheetReader) -> Costs:
    names = schema.COST_COLUMNS.names
    if table.sheet is schema.COST_COLUMNS:
        records = table.records(Settings())
        for extra in records[1:]:
            table.error(extra["row"], names[0], "Costs in columns take one row, and this is a second.")
        rates = [records[0][name] if records else None for name in names]
        absent = [] if records else schema.COST_COLUMNS.required
    else:
        named = Named(table, names)
        rates = [named.get(name, cell_values.amount) for name in names]
        absent = [name for name in schema.COST_COLUMNS.required if name not in named.records]
        for name, record in named.records.items():
            if record["value"] is None and name in schema.COST_COLUMNS.required:
                table.error(record["row"], "value", f"{name}: a value is needed here.")
    if absent:
        cause = f"These rates are missing: {', '.join(absent)}."
        table.remarks.errors.append(Problem(cause, table.source.file, table.source.sheet))
    r = [rate or 0.0 for rate in rates]
    return Costs((r[0], r[1], r[2]), (r[3], r[4], r[5]), (r[6], r[7], r[8]), r[9])
