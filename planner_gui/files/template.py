"""A workbook to start from: it explains its own columns, and has a small synthetic night as an example."""

import datetime as dt
from pathlib import Path
from typing import NamedTuple

from planner_gui.files import schema
from planner_gui.files.new_workbook import OutputSheet, save_sheets
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.model.network import DataSheet

_ADVICE = (
    ("Examples", "Type over the example rows. Places and loads are enough; a blank cell or sheet gets a default."),
    ("Times", "Type them as 20:30, and lengths as 0:15. For plain numbers, set timeUnit."),
    ("Schedule", "Leave it empty to plan. To check one, its legs are enough: the rows with the codes F, MT and TO."),
)
_HUB = "Example hub"
_NORTH = "Example north"
_WEST = "Example west"


def _time(hours: int, minutes: int = 0) -> dt.timedelta:
    return dt.timedelta(hours=hours, minutes=minutes)


_EXAMPLES: dict[str, list[dict[str, object]]] = {
    DataSheet.LOCATIONS: [
        {"locID": _HUB, "lat": 39.29, "lon": -76.61, "sIn": _time(0, 20), "sOut": _time(0, 20)},
        {"locID": _NORTH, "lat": 40.27, "lon": -76.88},
        {"locID": _WEST, "lat": 39.64, "lon": -77.72},
    ],
    DataSheet.ARCS: [
        {"ptA": _HUB, "ptB": _NORTH, "travelTime": _time(1, 40), "miles": 82},
        {"ptA": _NORTH, "ptB": _WEST, "travelTime": _time(1, 30), "miles": 75},
        {"ptA": _WEST, "ptB": _HUB, "travelTime": _time(1, 30), "miles": 74},
    ],
    DataSheet.TRAILERS: [{"trlrTypeID": "van", "doubleable": "N"}, {"trlrTypeID": "pup", "doubleable": "Y"}],
    DataSheet.REQUIREMENTS: [
        {"loadID": "Example 1", "ptA": _HUB, "ptB": _NORTH, "eavl": _time(19), "larr": _time(23), "trlrTypeID": "van"},
        {"loadID": "Example 2", "ptA": _NORTH, "ptB": _WEST, "eavl": _time(21), "larr": _time(2), "trlrTypeID": "pup"},
    ],
    DataSheet.WORK_RULES: [{"locID": _HUB, "maxDay": _time(12), "minDay": _time(8)}],
}
_SETTINGS: dict[str, object] = {
    "formatVersion": schema.LEGS_FORMAT_VERSION,
    "timeUnit": None,
    "dayStart": None,
    "date": None,
    "currency": None,
    "distanceUnit": "mi",
    "drivingLaw": None,
    "useDefaults": "Y",
}


class _GuideRow(NamedTuple):
    """A row of the sheet Guide, about a sheet or one of its columns."""

    sheet: str | None = None
    column: str | None = None
    needed: str | None = None
    holds: str | None = None
    meaning: str | None = None


def write_template(path: Path) -> None:
    sheets = [OutputSheet.of(sheet, _example_rows(sheet), explained=True) for sheet in schema.ALL_SHEETS]
    save_sheets(path, [_guide(), *sheets])


def _guide() -> OutputSheet:
    rows = [_GuideRow(sheet="All sheets", column=topic, meaning=advice) for topic, advice in _ADVICE]
    for sheet in schema.ALL_SHEETS:
        is_needed = sheet in (schema.LOCATIONS, schema.REQUIREMENTS)
        rows.append(_GuideRow(sheet=str(sheet.name), needed=_need(is_needed), meaning=sheet.purpose))
        rows += _guide_to_columns(sheet)
    return OutputSheet("Guide", [name.capitalize() for name in _GuideRow._fields], rows)


def _guide_to_columns(sheet: SheetSchema) -> list[_GuideRow]:
    if sheet is schema.SETTINGS:
        meanings = schema.SETTING_MEANINGS | schema.DEFAULT_MEANINGS
        return [_GuideRow(column=name, needed="optional", meaning=meaning) for name, meaning in meanings.items()]
    if sheet is schema.COSTS:
        sheet = schema.COST_COLUMNS
        needed = sheet.required
    else:
        needed = layouts.LAYOUTS.get(sheet.name, sheet).required
    return [
        _GuideRow(column=each.name, needed=_need(each.name in needed), holds=each.kind.value, meaning=each.meaning)
        for each in sheet.columns
    ]


def _need(is_needed: bool) -> str:
    return "needed" if is_needed else "optional"


def _example_rows(sheet: SheetSchema) -> list[dict[str, object]]:
    if sheet is schema.COSTS:
        return [{"parameter": name} for name in schema.COST_COLUMNS.names]
    if sheet is schema.SETTINGS:
        return [{"setting": name, "value": value} for name, value in _SETTINGS.items()]
    return _EXAMPLES.get(sheet.name, [])
