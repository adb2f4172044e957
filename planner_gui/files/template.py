"""A workbook to start from: it explains its own columns, and has a small synthetic night as an example."""

import datetime as dt
from pathlib import Path

from planner_gui.files import schema
from planner_gui.files.new_workbook import OutputSheet, save_sheets
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.model.network import Part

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
    Part.LOCATIONS: [
        {"locID": _HUB, "lat": 39.29, "lon": -76.61, "sIn": _time(0, 20), "sOut": _time(0, 20)},
        {"locID": _NORTH, "lat": 40.27, "lon": -76.88},
        {"locID": _WEST, "lat": 39.64, "lon": -77.72},
    ],
    Part.ARCS: [
        {"ptA": _HUB, "ptB": _NORTH, "travelTime": _time(1, 40), "miles": 82},
        {"ptA": _NORTH, "ptB": _WEST, "travelTime": _time(1, 30), "miles": 75},
        {"ptA": _WEST, "ptB": _HUB, "travelTime": _time(1, 30), "miles": 74},
    ],
    Part.TRAILERS: [{"trlrTypeID": "van", "doubleable": "N"}, {"trlrTypeID": "pup", "doubleable": "Y"}],
    Part.REQUIREMENTS: [
        {"loadID": "Example 1", "ptA": _HUB, "ptB": _NORTH, "eavl": _time(19), "larr": _time(23), "trlrTypeID": "van"},
        {"loadID": "Example 2", "ptA": _NORTH, "ptB": _WEST, "eavl": _time(21), "larr": _time(2), "trlrTypeID": "pup"},
    ],
    Part.WORK_RULES: [{"locID": _HUB, "maxDay": _time(12), "minDay": _time(8)}],
}
_SETTINGS: dict[str, object] = {"formatVersion": schema.LEGS_FORMAT_VERSION, "distanceUnit": "mi", "useDefaults": "Y"}


def write_template(path: Path) -> None:
    guide: list[list[object]] = [["All sheets", topic, None, None, advice] for topic, advice in _ADVICE]
    pages = []
    for sheet in schema.ALL_SHEETS:
        is_needed = sheet in (schema.LOCATIONS, schema.REQUIREMENTS)
        guide.append([str(sheet.name), None, "needed" if is_needed else "optional", None, sheet.purpose])
        guide += _guide_rows(sheet)
        notes = {index: column.meaning for index, column in enumerate(sheet.columns)}
        pages.append(OutputSheet(str(sheet.name), sheet.names, _rows(sheet), notes=notes))
    save_sheets(path, [OutputSheet("Guide", ("Sheet", "Column", "Needed", "Holds", "Meaning"), guide), *pages])


def _guide_rows(sheet: SheetSchema) -> list[list[object]]:
    if sheet is schema.SETTINGS:
        meanings = schema.SETTING_MEANINGS | schema.DEFAULT_MEANINGS
        return [[None, name, "optional", None, meaning] for name, meaning in meanings.items()]
    if sheet is schema.COSTS:
        sheet = schema.COST_COLUMNS
    needed = (layouts.LAYOUTS.get(sheet.name, sheet) if sheet is not schema.COST_COLUMNS else sheet).required
    return [
        [None, c.name, "needed" if c.name in needed else "optional", c.kind.value, c.meaning] for c in sheet.columns
    ]


def _rows(sheet: SheetSchema) -> list[list[object]]:
    if sheet is schema.COSTS:
        return [[name, None] for name in schema.COST_COLUMNS.names]
    if sheet is schema.SETTINGS:
        names = (
            "formatVersion",
            "timeUnit",
            "dayStart",
            "date",
            "currency",
            "distanceUnit",
            "drivingLaw",
            "useDefaults",
        )
        return [[name, _SETTINGS.get(name)] for name in names]
    return [[example.get(name) for name in sheet.names] for example in _EXAMPLES.get(sheet.name, ())]
