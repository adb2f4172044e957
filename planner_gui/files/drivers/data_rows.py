"""The network's records as the rows of the data sheets, by column name."""

import datetime as dt
from collections.abc import Iterator
from typing import Any, NamedTuple

from planner_gui.files import schema
from planner_gui.files.new_workbook import NamedCells, identifier
from planner_gui.files.schema import ColumnKind, SheetSchema
from planner_gui.model import driving_law
from planner_gui.model.hours import Hours
from planner_gui.model.network import DataSheet, Location, Network, Settings
from planner_gui.model.roads import Arc

_NOT_APPLICABLE = "N/A"


class DataRow(NamedTuple):
    """A row to write, and where it was read, so that the user's further cells can go with it."""

    read_from: int  # the number of the row, or 0
    cells: NamedCells


def time_cell(seconds: int | None, settings: Settings) -> object:
    if seconds is None:
        return None
    return dt.timedelta(seconds=seconds) if settings.clock_cells else settings.unit.to_number(seconds)


def _yes_or_no(flag: object) -> str:
    return "Y" if flag else "N"


def _declared_cells(sheet: SheetSchema, record: object, settings: Settings) -> dict[str, object]:
    """Those of the columns that name a field of the record."""
    return {
        column.name: _cell(column.kind, getattr(record, column.field), settings)
        for column in sheet.columns
        if column.field
    }


def _cell(kind: ColumnKind, value: Any, settings: Settings) -> object:
    if value is None:
        return None
    if kind in (ColumnKind.TIME, ColumnKind.LENGTH):
        return time_cell(value, settings)
    if kind is ColumnKind.FLAG:
        return _yes_or_no(value)
    if kind is ColumnKind.TEXT:
        return identifier(value)
    return value


def _hours_cells(hours: Hours, opens_column: str, closes_column: str, settings: Settings) -> NamedCells:
    if hours.always:
        return {}
    return {opens_column: time_cell(hours.opens, settings), closes_column: time_cell(hours.closes, settings)}


def _restriction_cells(record: Location | Arc) -> NamedCells:
    return {
        "noDoubles": "Y" if record.no_doubles else None,
        "noTrlrTypes": ", ".join(sorted(record.no_trailers)) or None,
    }


def _location_rows(network: Network) -> Iterator[DataRow]:
    settings = network.settings
    turn_columns = schema.TURN_IN_COLUMNS + schema.TURN_OUT_COLUMNS
    for place in network.locations.values():
        turns = zip(turn_columns, (*place.turn_in, *place.turn_out), strict=True)
        cells = {
            "locID": identifier(place.id),
            "name": place.name,
            "doWash": _yes_or_no(place.wash),
            "washTime": time_cell(place.wash, settings) if place.wash else _NOT_APPLICABLE,
            "maxDocks": place.docks.usual,
            **{name: time_cell(seconds, settings) for name, seconds in turns},
            **_hours_cells(place.hours, "openFrom", "openTo", settings),
            **_restriction_cells(place),
            **_declared_cells(schema.LOCATIONS, place, settings),
        }
        yield DataRow(place.row, cells)


def _arc_rows(network: Network) -> Iterator[DataRow]:
    for arc in network.arcs:
        cells = {
            "arcID": identifier(arc.id),
            "ptA": identifier(arc.origin),
            "ptB": identifier(arc.destination),
            "travelTime": time_cell(arc.time, network.settings),
            "miles": arc.miles,
            "noTractorOnly": _yes_or_no(arc.no_tractor_only),
            "doubleTime": time_cell(arc.double_time, network.settings),
            **_restriction_cells(arc),
        }
        yield DataRow(arc.row, cells)


def _trailer_rows(network: Network) -> Iterator[DataRow]:
    for trailer in network.trailers.values():
        yield DataRow(trailer.row, {"trlrTypeID": identifier(trailer.id), "doubleable": _yes_or_no(trailer.doubleable)})


def _load_rows(network: Network) -> Iterator[DataRow]:
    settings = network.settings
    for load in network.loads.values():
        has_override = load.override is not None
        cells = {
            "loadID": identifier(load.id),
            "ptA": identifier(load.origin),
            "ptB": identifier(load.destination),
            "eavl": time_cell(load.eavl, settings),
            "larr": time_cell(load.larr, settings),
            "isOverRideTime": _yes_or_no(has_override),
            "overrideTime": time_cell(load.override, settings) if has_override else _NOT_APPLICABLE,
            "trlrTypeID": identifier(load.trailer),
        }
        yield DataRow(load.row, cells)


def _domicile_rows(network: Network) -> Iterator[DataRow]:
    for domicile in network.domiciles.values():
        cells = _declared_cells(schema.WORK_RULES, domicile, network.settings)
        cells.update(_hours_cells(domicile.hours, "workFrom", "workTo", network.settings))
        yield DataRow(domicile.row, cells)


def _break_rows(network: Network) -> Iterator[DataRow]:
    for pattern in network.break_patterns:
        cells: dict[str, object] = {"comboID": identifier(pattern.id)}
        for owed in pattern.breaks:
            cells[f"{owed.code}Early"] = time_cell(owed.early, network.settings)
            cells[f"{owed.code}Late"] = time_cell(owed.late, network.settings)
            cells[f"{owed.code}Dura"] = time_cell(owed.length, network.settings)
        yield DataRow(pattern.row, cells)


def _dock_rows(network: Network) -> Iterator[DataRow]:
    for place, docks in network.docked.items():
        for hours, doors, row in docks.periods:
            cells = {
                "locID": identifier(place),
                "dockFrom": time_cell(hours.opens, network.settings),
                "dockTo": time_cell(hours.closes, network.settings),
                "maxDocks": doors,
            }
            yield DataRow(row, cells)


def _cost_rows(network: Network) -> Iterator[DataRow]:
    costs = network.costs
    if costs is None:
        return
    rates = [
        *zip(schema.PER_MILE_RATES, costs.per_mile, strict=True),
        *zip(schema.PER_HOUR_RATES, costs.per_hour, strict=True),
        *zip(schema.OVERTIME_RATES, costs.overtime, strict=True),
        ("perDriver", costs.per_driver),
    ]
    for name, rate in rates:
        yield DataRow(0, {"parameter": name, "value": rate})


def _setting_rows(settings: Settings, version: int) -> Iterator[DataRow]:
    values = {
        "formatVersion": version,
        "timeUnit": settings.unit.value,
        "dayStart": time_cell(settings.day_start, settings),
        "date": settings.date,
        "currency": settings.currency,
        "distanceUnit": settings.distance_unit,
        "relayMargin": time_cell(settings.relay_margin, settings),
        **_law_settings(settings),
    }
    for name, value in (*values.items(), *settings.others):
        yield DataRow(0, {"setting": name, "value": value})


def _law_settings(settings: Settings) -> dict[str, object]:
    """The name of the driving-time law, or else each of its figures."""
    for name, law in driving_law.PRESETS.items():
        if law == settings.law:
            return {"drivingLaw": name}
    values: dict[str, object] = {"drivingLaw": None}
    for name, field in driving_law.SETTINGS.items():
        figure = getattr(settings.law, field)
        values[name] = _yes_or_no(figure) if name == "workIsBreak" else time_cell(figure, settings)
    return values


_ROWS_OF = {
    DataSheet.LOCATIONS: _location_rows,
    DataSheet.ARCS: _arc_rows,
    DataSheet.TRAILERS: _trailer_rows,
    DataSheet.REQUIREMENTS: _load_rows,
    DataSheet.WORK_RULES: _domicile_rows,
    DataSheet.BREAKS: _break_rows,
    DataSheet.DOCKS: _dock_rows,
    DataSheet.COSTS: _cost_rows,
}


def data_rows(part: DataSheet, network: Network, version: int) -> list[DataRow]:
    """The rows of one data sheet. `version` is the format's, for Settings."""
    if part is DataSheet.SETTINGS:
        return list(_setting_rows(network.settings, version))
    return list(_ROWS_OF[part](network))
