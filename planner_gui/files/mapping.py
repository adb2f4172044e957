"""A mapping says which of a user's own columns and activity codes are which of ours. It is kept as JSON."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from planner_gui.files import sheets
from planner_gui.files.grids import Grid
from planner_gui.files.saving import replacing
from planner_gui.files.sheets import Sheet
from planner_gui.files.titles import near_miss, plain
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.schedule import ACTIVITY_NAMES

HEADER_ROWS = 30  # a header is one of the first so many rows that are not blank
MAPPABLE = (sheets.SCHEDULE, *sheets.DATA_SHEETS)
_FORMAT_VERSION = 1


@dataclass(frozen=True, slots=True)
class SheetMapping:
    sheet: Sheet
    columns: Mapping[str, str]  # the user's title, by our name
    codes: Mapping[str, str] = field(default_factory=dict)  # our code, by the user's
    by_time: bool = False

    def header_row(self, grid: Grid) -> int | None:
        wanted = set(map(plain, self.columns.values()))
        rows = islice(grid.rows.items(), HEADER_ROWS)
        return next((number for number, cells in rows if wanted <= set(map(plain, cells))), None)

    def fault(self) -> str | None:
        """What keeps it from being used."""
        titles = [plain(title) for title in self.columns.values()]
        for name in (name for name in self.columns if name not in self.sheet.names):
            meant = near_miss(name, self.sheet.names)
            return f'{self.sheet.name} has no column "{name}".' + f" Is it meant to be {meant}?" * bool(meant)
        if missing := [name for name in self.sheet.required if name not in self.columns]:
            return f"{self.sheet.name} needs a column for {', '.join(missing)}."
        for title in (title for title in self.columns.values() if titles.count(plain(title)) > 1):
            return f'The column "{title}" is used twice.'
        for code in (theirs for theirs, ours in self.codes.items() if ours not in ACTIVITY_NAMES):
            return f'The activity "{code}" needs one of the codes {", ".join(ACTIVITY_NAMES)}.'
        return None


def is_mapping(content: bytes) -> bool:
    return content[:200].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")


def read_mapping(path: Path, content: bytes) -> list[SheetMapping]:
    """Raises InputError."""
    try:
        whole = json.loads(content)
        if whole.get("formatVersion", 1) > _FORMAT_VERSION:
            raise InputError([Problem("This mapping is from a newer Linehaul Planner. Update this one.", path.name)])
        mappings = [_sheet_mapping(entry) for entry in whole["sheets"]]
        causes = [fault for mapping in mappings if (fault := mapping.fault())]
    except json.JSONDecodeError as error:
        causes = [f"The mapping is not valid JSON: {error.msg} in line {error.lineno}."]
    except (LookupError, TypeError, AttributeError, ValueError, RecursionError):
        names = ", ".join(sheet.name for sheet in MAPPABLE)
        causes = [f'A mapping has a list "sheets", each with its "columns", and a "sheet" that is one of {names}.']
    if causes:
        raise InputError(Problem(cause, path.name) for cause in causes)
    return mappings


def _sheet_mapping(entry: Any) -> SheetMapping:
    sheet = {plain(sheet.name): sheet for sheet in MAPPABLE}[plain(entry["sheet"])]
    columns = {name: str(title) for name, title in entry["columns"].items() if title}
    codes = {theirs: str(ours or "").upper() for theirs, ours in entry.get("codes", {}).items()}
    return SheetMapping(sheet, columns, codes, bool(entry.get("orderByTime")))


def write_mapping(path: Path, mappings: Sequence[SheetMapping]) -> None:
    entries = [
        {"sheet": str(each.sheet.name), "columns": dict.fromkeys(each.sheet.required) | dict(each.columns)}
        | ({"codes": dict(each.codes), "orderByTime": each.by_time} if each.sheet is sheets.SCHEDULE else {})
        for each in mappings
    ]
    with replacing(path) as stream:
        whole = {"formatVersion": _FORMAT_VERSION, "sheets": entries}
        stream.write(json.dumps(whole, indent=2, ensure_ascii=False).encode() + b"\n")
