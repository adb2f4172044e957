"""Reads the two sheets of names and values: Settings and Costs."""

import datetime as dt
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from planner_gui.files import schema
from planner_gui.files.drivers.defaults import AMOUNT_DEFAULTS, TIME_DEFAULTS
from planner_gui.files.tables.reader import RowValues, SheetReader
from planner_gui.files.values import cell_values
from planner_gui.files.values.titles import near_miss, plain
from planner_gui.model import driving_law
from planner_gui.model.clock import DAY, HOUR, Unit
from planner_gui.model.driving_law import NO_LAW, PRESETS, Law
from planner_gui.model.network import Costs, Settings
from planner_gui.model.problems import MissingValue, Problem

T = TypeVar("T")
_LEAST_SPEED = 1  # per hour
_SHORTEST_SPELL = HOUR  # of driving without a break; the message names it


class NamedValues:
    """A sheet with a name in its first column and a value in its second."""

    def __init__(self, table: SheetReader, known: Iterable[str]) -> None:
        self.table = table
        key = table.sheet.names[0]
        spellings = {plain(name): name for name in known}
        records = table.records(Settings())
        self.others: list[tuple[str, object]] = []  # the names that are not known, with their values
        for record in records:
            written = record[key]
            record[key] = spellings.get(plain(written)) if written else None
            if written and not record[key]:
                self._note_unknown(record, written, meant=near_miss(written, spellings.values()))
        self.records: dict[str, RowValues] = table.unique(records, key)

    def _note_unknown(self, record: RowValues, written: str, meant: str | None) -> None:
        table = self.table
        key = table.sheet.names[0]
        hint = f" Is it meant to be {meant}?" if meant else ""
        table.notice(record["row"], key, f'The {key} "{written}" is not known, and is not read.{hint}')
        may_be_a_rule = bool(meant) or str(record["value"]).upper() in PRESETS
        what = f"{key.title()} not read"
        table.remarks.assume(what, written, table.source, key, limits_verdict=may_be_a_rule, has_notice=True)
        self.others.append((written, record["value"]))

    def get(self, name: str, read: Callable[[object], T]) -> T | None:
        """None for a value that is absent, or that `read` refuses with ValueError. That is reported."""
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
    named = NamedValues(table, (*schema.SETTING_MEANINGS, *schema.DEFAULT_MEANINGS))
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
    speed = cell_values.amount(cell)
    if speed < _LEAST_SPEED:
        raise ValueError(f"{speed:g} is too slow")
    return speed


def _detour_factor(cell: object) -> float:
    factor = cell_values.amount(cell)
    if factor < 1:
        raise ValueError(f"{factor:g} is below 1, and no road is shorter than the straight line")
    return factor


def _is_day_first(cell: object) -> bool:
    if plain(cell) not in ("dmy", "mdy"):
        raise ValueError(f'"{cell_values.text(cell)}" is neither dmy nor mdy')
    return plain(cell) == "dmy"


def _period(cell: object) -> tuple[dt.date, dt.date]:
    ends = cell.split("..") if isinstance(cell, str) else [cell]
    return cell_values.moment(ends[0]).date(), cell_values.moment(ends[-1]).date()


def settings_of(named: NamedValues) -> Settings:
    """The settings that every kind of workbook has."""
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


def _law(named: NamedValues, unit: Unit) -> Law:
    """The preset, with each figure that is stated in the place of its own."""
    read_time = partial(cell_values.time, unit=unit)
    stated = {}
    for name, field in driving_law.SETTINGS.items():
        figure = named.get(name, cell_values.flag) if name == "workIsBreak" else named.get(name, read_time)
        if figure is not None:
            stated[field] = int(figure)
    preset = named.get("drivingLaw", _preset) or NO_LAW
    law = preset._replace(**stated)
    if law.spell and not law.rest:
        _report_at_first(named, ("drivingBreak", "maxDrivingSpell"), "maxDrivingSpell needs a drivingBreak.")
    if 0 < law.spell < _SHORTEST_SPELL:
        _report_at_first(named, ("maxDrivingSpell",), "maxDrivingSpell is less than an hour.")
    if bool(law.first_part) != bool(law.second_part):
        _report_at_first(named, ("firstPartBreak", "secondPartBreak"), "A split break needs both its parts.")
    return law


def _preset(cell: object) -> Law:
    for name, law in PRESETS.items():
        if plain(name) == plain(cell):
            return law
    raise ValueError(f'"{cell_values.text(cell)}" is none of US, EU and none')


def _report_at_first(named: NamedValues, names: Iterable[str], cause: str) -> None:
    """Notes an error at the first of these settings that the sheet has."""
    for name in names:
        if name in named.records:
            named.table.error(named.records[name]["row"], "value", cause)
            return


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
    rates = _rates_in_columns(table) if table.sheet is schema.COST_COLUMNS else _rates_in_rows(table)
    if absent := [name for name in schema.COST_COLUMNS.required if name not in rates]:
        cause = f"These rates are missing: {', '.join(absent)}."
        table.remarks.errors.append(Problem(cause, table.source.file, table.source.sheet))

    def by_configuration(names: Iterable[str]) -> tuple[float, float, float]:
        tractor, single, double = (rates.get(name) or 0.0 for name in names)
        return tractor, single, double

    return Costs(
        per_mile=by_configuration(schema.PER_MILE_RATES),
        per_hour=by_configuration(schema.PER_HOUR_RATES),
        overtime=by_configuration(schema.OVERTIME_RATES),
        per_driver=rates.get("perDriver") or 0.0,
    )


def _rates_in_columns(table: SheetReader) -> dict[str, float | None]:
    names = schema.COST_COLUMNS.names
    records = table.records(Settings())
    for extra in records[1:]:
        table.error(extra["row"], names[0], "Costs in columns take one row, and this is a second.")
    return {name: records[0][name] for name in names} if records else {}


def _rates_in_rows(table: SheetReader) -> dict[str, float | None]:
    names = schema.COST_COLUMNS.names
    named = NamedValues(table, names)
    rates = {name: named.get(name, cell_values.amount) for name in names if name in named.records}
    for name, record in named.records.items():
        if record["value"] is None and name in schema.COST_COLUMNS.required:
            table.error(record["row"], "value", f"{name}: a value is needed here.", MissingValue)
    return rates
