"""A mapping says which of a user's own sheets, columns and codes are which of ours, and answers the questions that
their files raise. It is kept as JSON."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

from planner_gui.files import schema as sheets
from planner_gui.files.safe_write import replacing
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.values.titles import HEADER_ROWS, distinct_titles, near_miss, plain
from planner_gui.model.problems import InputError, Problem, Question
from planner_gui.model.schedule import ACTIVITY_NAMES

_FORMAT_VERSION = 2
_OUR_SHEETS = frozenset(sheet.name for sheet in sheets.ALL_SHEETS)


@dataclass(frozen=True, slots=True)
class SheetMapping:
    sheet: SheetSchema
    columns: Mapping[str, str]  # the user's title, by our name
    codes: Mapping[str, str] = field(default_factory=dict)  # our code, by the user's
    by_time: bool = False
    units: Mapping[str, str] = field(default_factory=dict)  # by our name of a column, or of a group of them
    sheet_name: str | None = None  # for a square table, which has no titles to be known by
    all_titles: tuple[str, ...] = ()  # if given, it fits only a sheet with just these
    is_ours: bool = False  # for a sheet that we wrote
    is_guess: bool = False  # nobody has looked it over
    counts_hundredths: bool = False  # as all of format 1 do: plain numbers are hundredths unless timeUnit is set
    path: Path | None = field(default=None, compare=False)  # of the file that it was read from

    def changed(self, **fields: Any) -> "SheetMapping":
        return replace(self, **fields)

    @property
    def has_our_titles(self) -> bool:
        needed = [name for name in self.sheet.required if name in self.columns]
        is_ours = self.sheet.name in _OUR_SHEETS and bool(needed)
        return is_ours and all(plain(name) == plain(self.columns[name]) for name in needed)

    @property
    def missing(self) -> list[str]:
        return [name for name in self.sheet.required if name not in self.columns]

    def header_row(self, grid: CellGrid) -> int | None:
        wanted = set(map(plain, self.columns.values()))
        whole = set(map(plain, self.all_titles)) - {""}
        for number, cells in islice(grid.rows.items(), HEADER_ROWS):
            titles = set(map(plain, distinct_titles(cells)))
            if wanted <= titles and whole in (set(), titles - {""}):
                return number
        return None

    def fault(self) -> str | None:
        """What keeps it from being used."""
        titles = [plain(title) for title in self.columns.values()]
        for name in (name for name in self.columns if name not in self.sheet.names):
            meant = near_miss(name, self.sheet.names)
            return f'{self.sheet.name} has no column "{name}".' + f" Is it meant to be {meant}?" * bool(meant)
        if self.missing:
            return f"{self.sheet.name} needs a column for {', '.join(self.missing)}."
        if not (self.columns or self.sheet_name):
            return f'{self.sheet.name} needs its "columns" or, for a square table, the "name" of its sheet.'
        for title in (title for title in self.columns.values() if titles.count(plain(title)) > 1):
            return f'The column "{title}" is used twice.'
        for code in (theirs for theirs, ours in self.codes.items() if ours not in ACTIVITY_NAMES):
            return f'The activity "{code}" needs one of the codes {", ".join(ACTIVITY_NAMES)}.'
        return None


@dataclass(frozen=True, slots=True)
class MappingFile:
    sheets: Sequence[SheetMapping] = ()
    answers: Mapping[str, str] = field(default_factory=dict)  # by the name of the question, or of a setting
    files: Sequence[str] = ()  # if any are named, it holds only where all of them are opened


def is_mapping(content: bytes) -> bool:
    return content[:200].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")


def read_mapping(path: Path, content: bytes) -> MappingFile:
    """Raises InputError."""
    try:
        whole = json.loads(content)
        version = whole.get("formatVersion", 1)
        if version > _FORMAT_VERSION:
            raise InputError([Problem("This mapping is from a newer Linehaul Planner. Update this one.", path.name)])
        mappings = [_sheet_mapping(entry, path, version) for entry in whole["sheets"]]
        result = MappingFile(mappings, _given(whole.get("answers", {})), [*map(str, whole.get("files", ()))])
        causes = [fault for mapping in mappings if (fault := mapping.fault())]
    except json.JSONDecodeError as error:
        causes = [f"The mapping is not valid JSON: {error.msg} in line {error.lineno}."]
    except (LookupError, TypeError, AttributeError, ValueError, RecursionError):
        names = ", ".join(layouts.LAYOUTS)
        causes = [f'A mapping has a list "sheets", each with its "columns", and a "sheet" that is one of {names}.']
    if causes:
        raise InputError(Problem(cause, path.name) for cause in causes)
    return result


def _given(entries: Any) -> dict[str, str]:
    return {name: str(value) for name, value in entries.items() if value not in (None, "")}


def _sheet_mapping(entry: Any, path: Path, version: int) -> SheetMapping:
    return SheetMapping(
        sheet=layouts.BY_PLAIN_NAME[plain(entry["sheet"])],
        columns=_given(entry["columns"]),
        codes={theirs: str(ours or "").upper() for theirs, ours in entry.get("codes", {}).items()},
        by_time=bool(entry.get("orderByTime")),
        units=_given(entry.get("units", {})),
        sheet_name=entry.get("name") and str(entry["name"]),
        all_titles=tuple(map(str, entry.get("allTitles", ()))),
        counts_hundredths=version == 1,
        path=path,
    )


def mapping_content(mapping: MappingFile, open_questions: Iterable[Question] = ()) -> bytes:
    """An open question is written with null for its answer."""
    questions = {question.name: question for question in open_questions}
    answers = dict.fromkeys(questions) | dict(mapping.answers)
    whole: dict[str, object] = {"formatVersion": _FORMAT_VERSION, "sheets": [_entry(each) for each in mapping.sheets]}
    further = {
        "answers": answers,
        "possibleAnswers": {name: question.answers for name, question in questions.items()},
        "files": mapping.files,
    }
    whole |= {key: value for key, value in further.items() if value}
    return json.dumps(whole, indent=2, ensure_ascii=False).encode() + b"\n"


def _entry(mapping: SheetMapping) -> dict[str, object]:
    entry: dict[str, object] = {
        "sheet": str(mapping.sheet.name),
        "columns": dict.fromkeys(mapping.sheet.required) | dict(mapping.columns),
    }
    if mapping.sheet in layouts.SCHEDULES:
        entry |= {"codes": dict(mapping.codes), "orderByTime": mapping.by_time}
    if mapping.units:
        entry["units"] = dict(mapping.units)
    if mapping.sheet_name:
        entry["name"] = mapping.sheet_name
    if mapping.all_titles:
        entry["allTitles"] = mapping.all_titles
    return entry


def write_mapping(path: Path, mapping: MappingFile, open_questions: Iterable[Question] = ()) -> None:
    with replacing(path) as stream:
        stream.write(mapping_content(mapping, open_questions))
