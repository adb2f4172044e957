"""A mapping says which of a user's own sheets, columns and codes are which of ours, and answers the questions that
their files raise. It is kept as JSON."""

import codecs
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

from planner_gui.files import schema
from planner_gui.files.safe_write import replacing
from planner_gui.files.schema import SheetSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.grids import CellGrid
from planner_gui.files.values.titles import HEADER_ROWS, distinct_titles, near_miss, plain
from planner_gui.model.problems import InputError, Problem, Question
from planner_gui.model.schedule import ACTIVITY_NAMES

_FORMAT_VERSION = 2
_OUR_SHEETS = frozenset(sheet.name for sheet in schema.ALL_SHEETS)
_SNIFFED_BYTES = 200  # a mapping's opening brace is among the first so many


@dataclass(frozen=True, slots=True)
class SheetMapping:
    """How one of the user's sheets is read as one of ours."""

    sheet: SheetSchema
    columns: Mapping[str, str]  # the user's title, by our name
    codes: Mapping[str, str] = field(default_factory=dict)  # our code, by the user's
    by_time: bool = False  # a driver's rows are in no order, and are put in that of their times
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
        """Whether it is one of our own sheets, and its needed columns have our own names."""
        needed = [name for name in self.sheet.required if name in self.columns]
        if self.sheet.name not in _OUR_SHEETS or not needed:
            return False
        return all(plain(name) == plain(self.columns[name]) for name in needed)

    @property
    def missing(self) -> list[str]:
        return [name for name in self.sheet.required if name not in self.columns]

    def header_row(self, grid: CellGrid) -> int | None:
        """The first row with its titles, or None if it does not fit the grid."""
        wanted = set(map(plain, self.columns.values()))
        all_titles = set(map(plain, self.all_titles)) - {""}
        for number, cells in islice(grid.rows.items(), HEADER_ROWS):
            titles = set(map(plain, distinct_titles(cells)))
            if wanted <= titles and (not all_titles or all_titles == titles - {""}):
                return number
        return None

    def fault(self) -> str | None:
        """The first thing that keeps it from being used."""
        for name in self.columns:
            if name not in self.sheet.names:
                meant = near_miss(name, self.sheet.names)
                hint = f" Is it meant to be {meant}?" if meant else ""
                return f'{self.sheet.name} has no column "{name}".{hint}'
        if self.missing:
            return f"{self.sheet.name} needs a column for {', '.join(self.missing)}."
        if not (self.columns or self.sheet_name):
            return f'{self.sheet.name} needs its "columns" or, for a square table, the "name" of its sheet.'
        titles = [plain(title) for title in self.columns.values()]
        for title in self.columns.values():
            if titles.count(plain(title)) > 1:
                return f'The column "{title}" is used twice.'
        for theirs, ours in self.codes.items():
            if ours not in ACTIVITY_NAMES:
                return f'The activity "{theirs}" needs one of the codes {", ".join(ACTIVITY_NAMES)}.'
        return None


@dataclass(frozen=True, slots=True)
class MappingFile:
    """All that one JSON file says: the mappings of sheets, and the answers to questions."""

    sheets: Sequence[SheetMapping] = ()
    answers: Mapping[str, str] = field(default_factory=dict)  # by the name of the question, or of a setting
    files: Sequence[str] = ()  # if any are named, it holds only where all of them are opened


def is_mapping(content: bytes) -> bool:
    return content[:_SNIFFED_BYTES].lstrip(codecs.BOM_UTF8 + b" \t\r\n").startswith(b"{")


def read_mapping(path: Path, content: bytes) -> MappingFile:
    """Raises InputError."""
    try:
        document = json.loads(content)
        version = document.get("formatVersion", 1)
        if version > _FORMAT_VERSION:
            raise InputError([Problem("This mapping is from a newer Linehaul Planner. Update this one.", path.name)])
        result = MappingFile(
            sheets=[_sheet_mapping(entry, path, version) for entry in document["sheets"]],
            answers=_given(document.get("answers", {})),
            files=[str(file) for file in document.get("files", ())],
        )
        faults = (mapping.fault() for mapping in result.sheets)
        causes = [fault for fault in faults if fault]
    except json.JSONDecodeError as error:
        causes = [f"The mapping is not valid JSON: {error.msg} in line {error.lineno}."]
    except (LookupError, TypeError, AttributeError, ValueError, RecursionError):
        names = ", ".join(layouts.LAYOUTS)
        causes = [f'A mapping has a list "sheets", each with its "columns", and a "sheet" that is one of {names}.']
    if causes:
        raise InputError(Problem(cause, path.name) for cause in causes)
    return result


def _given(entries: Any) -> dict[str, str]:
    """The entries of a JSON object that are not left open."""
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
    """The mapping as JSON. An open question is written with null for its answer."""
    questions = {question.name: question for question in open_questions}
    answers = dict.fromkeys(questions) | dict(mapping.answers)
    document: dict[str, object] = {
        "formatVersion": _FORMAT_VERSION,
        "sheets": [_entry(sheet) for sheet in mapping.sheets],
    }
    if answers:
        document["answers"] = answers
    if questions:
        document["possibleAnswers"] = {name: question.answers for name, question in questions.items()}
    if mapping.files:
        document["files"] = mapping.files
    return json.dumps(document, indent=2, ensure_ascii=False).encode() + b"\n"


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
