"""The import of a carrier's own files: how each sheet is read, what is in doubt, and a look at the result."""

import zlib
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from planner_gui.files.answers import NOT_READ, Answers
from planner_gui.files.drivers.read import Mappings, read_files
from planner_gui.files.guessing import kinds
from planner_gui.files.guessing.codes import guess_codes
from planner_gui.files.guessing.headers import with_titles
from planner_gui.files.guessing.samples import header_row
from planner_gui.files.plain_titles import column_in_words
from planner_gui.files.schema import ColumnKind, ColumnSchema
from planner_gui.files.tables import layouts
from planner_gui.files.tables.grids import CellGrid, read_content, read_grids
from planner_gui.files.tables.mapping import MappingFile, SheetMapping, is_mapping, mapping_content, write_mapping
from planner_gui.files.tables.reader import Remarks, SheetReader, group_of
from planner_gui.files.values.titles import distinct_titles, plain
from planner_gui.freight.registry import planner_of
from planner_gui.model.network import Settings
from planner_gui.model.problems import InputError, Problem, Question
from planner_gui.model.schedule import ACTIVITY_NAMES
from planner_gui.project.opening import open_files
from planner_gui.reports import tables
from planner_gui.reports.tables import Shown

_ABOUT_ROWS = (".weekday", ".repeats", ".use")  # how the names of the questions about which rows are read end
_DRAFT = Path("the import")  # the name of the mapping that holds what the user has said, which is on no disk
# The size of the preview of a sheet, and what it shows for a cell that cannot be read.
_PREVIEWED_ROWS = 60
_PREVIEWED_COLUMNS = 40
_UNREADABLE = "?"


@dataclass(frozen=True, slots=True)
class SheetReading:
    """How one sheet is read. Without a `table` it is not, and `mapping` is at most a guess to start from."""

    grid: CellGrid
    mapping: SheetMapping | None
    table: SheetReader | None = None

    @property
    def header_row(self) -> int:
        return self.table.source.header_row if self.table else header_row(self.grid)

    @property
    def titles(self) -> list[str]:
        return [title for title in distinct_titles(self.grid.rows.get(self.header_row, ())) if title]


@dataclass(frozen=True, slots=True)
class ImportPreview:
    """What a trial reading of the files gives: how each sheet is read, and what is still wrong or in doubt."""

    sheets: list[SheetReading]
    problems: tuple[Problem, ...]
    settings: Settings

    @property
    def questions(self) -> list[Question]:
        return [problem for problem in self.problems if isinstance(problem, Question)]


def _fault_in_words(mapping: SheetMapping) -> str | None:
    missing = [f'"{column_in_words(mapping.sheet.name, name)}"' for name in mapping.missing]
    return f"Choose a column for {', '.join(missing)}." if missing else mapping.fault()


@dataclass(frozen=True, slots=True)
class Import:
    """Files, with what the user has said about them so far."""

    contents: Mapping[Path, bytes]
    grids: Mapping[Path, list[CellGrid]]
    spare: Sequence[Path] = ()  # remembered mappings
    chosen: Mapping[int, SheetMapping] = field(default_factory=dict)  # by the position of the sheet
    answers: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, paths: Sequence[Path], spare: Sequence[Path] = ()) -> "Import":
        """Raises InputError."""
        contents = {path: read_content(path) for path in paths if path not in spare}
        grids = {path: read_grids(path, content) for path, content in contents.items() if not is_mapping(content)}
        earlier = Mappings.of(contents, spare, Remarks()).files
        answers: dict[str, str] = {}
        for file in reversed(earlier.values()):  # so that the first has the last word
            answers.update(file.answers)
        return cls(contents=contents, grids=grids, spare=spare, answers=answers)

    @property
    def sheets(self) -> list[CellGrid]:
        return [with_titles(grid) for grids in self.grids.values() for grid in grids if grid.rows]

    def answered(self, name: str, answer: str | None) -> "Import":
        """With the answer to this question; None takes an earlier one back."""
        answers = {other: value for other, value in self.answers.items() if other != name}
        if answer is not None:
            answers[name] = answer
        return replace(self, answers=answers)

    def choosing(self, position: int, mapping: SheetMapping | None) -> "Import":
        """With this mapping for the sheet at `position`. With no mapping, the sheet is not read."""
        chosen = {other: value for other, value in self.chosen.items() if other != position}
        if mapping:
            chosen[position] = mapping
        question = f"{self.sheets[position].name}.sheet"
        return replace(self, chosen=chosen).answered(question, None if mapping else NOT_READ)

    def trial(self) -> ImportPreview:
        """Reads the files with all that has been said so far."""
        causes = [_fault_in_words(mapping) for mapping in self.chosen.values()]
        faults = tuple(Problem(cause) for cause in causes if cause)
        usable = [self._exact(position, mapping) for position, mapping in self.chosen.items() if not mapping.fault()]
        known = {_DRAFT: mapping_content(MappingFile(usable, self.answers)), **self.contents}
        if planner_of(self.sheets):  # a freight workbook has no mappings, only answers
            return ImportPreview([SheetReading(grid, None) for grid in self.sheets], _problems_of(known), Settings())
        reading = read_files(list(known), True, known, self.spare, self.grids)
        readers = {(reader.source.file, reader.source.sheet): reader for reader in reading.tables}
        sheets = [
            self._reading(position, readers.get((grid.file, grid.name))) for position, grid in enumerate(self.sheets)
        ]
        return ImportPreview(sheets, faults or reading.errors, reading.network.settings)

    def earlier_questions(self) -> list[Question]:
        """The questions about which rows are read that have their answers. Others show in the sheets' columns."""
        names = {name for name in self.answers if name.endswith(_ABOUT_ROWS)}
        if not names:
            return []
        other_answers = {name: answer for name, answer in self.answers.items() if name not in names}
        unanswered = replace(self, spare=(), answers=other_answers).trial()
        return [question for question in unanswered.questions if question.name in names]

    def _exact(self, position: int, mapping: SheetMapping) -> SheetMapping:
        """The mapping for a sheet with just these titles, and for no other that merely has them too."""
        grid = self.sheets[position]
        row = mapping.header_row(grid) if mapping.columns else None
        return mapping.changed(all_titles=tuple(distinct_titles(grid.rows[row])) if row is not None else ())

    def _reading(self, position: int, reader: SheetReader | None) -> SheetReading:
        grid = self.sheets[position]
        if position in self.chosen:
            mapping = self.chosen[position]
            return SheetReading(grid, mapping, None if mapping.fault() else reader)
        if reader:
            return SheetReading(grid, _mapping_of(reader, grid), reader)
        kind = Answers(self.answers).about(grid.name).get("sheet")
        if kind is None:
            guess = next(iter(kinds.candidates(grid, True)), None) or kinds.nearest_guess(grid)
            return SheetReading(grid, guess.mapping)
        if kind in layouts.LAYOUTS:
            return SheetReading(grid, kinds.guess_as(grid, layouts.LAYOUTS[kind]).mapping)
        return SheetReading(grid, None)

    def remember(self, folder: Path, trial: ImportPreview) -> None:
        """What is said of a carrier's own titles holds for any file with them. The rest holds for these files only.

        Raises InputError.
        """
        with suppress(OSError):  # the save says why
            folder.mkdir(parents=True, exist_ok=True)
        earlier = Mappings.of(self.contents, self.spare, Remarks()).files.values()
        for_some_files = [file for file in earlier if file.files]
        only_here = {mapping.all_titles: mapping for file in for_some_files for mapping in file.sheets}
        for position, sheet in enumerate(trial.sheets):
            mapping = sheet.mapping
            if not (mapping and sheet.table):
                continue
            said = Answers(self.answers).about(mapping.sheet.name)
            exact = self._exact(position, _with_units_answered(mapping, said))
            if mapping.has_our_titles or not mapping.columns:
                if position in self.chosen:
                    only_here[exact.all_titles or (sheet.grid.name,)] = exact
            elif position in self.chosen or said or f"{sheet.grid.name}.sheet" in self.answers:
                write_mapping(folder / _file_name("mapping", exact.all_titles), MappingFile([exact]))
        names = sorted(path.name for path in self.grids)
        path = folder / _file_name("answers", names)
        if only_here or self.answers or path.exists():
            write_mapping(path, MappingFile(list(only_here.values()), self.answers, names))


def _with_units_answered(mapping: SheetMapping, answers: Mapping[str, str]) -> SheetMapping:
    """With those of the answers about its sheet that hold for any file with these titles."""
    topics = {"repeats", "gaps"}
    for column in mapping.sheet.columns:
        topics |= {plain(column.name), plain(group_of(column))}
    units = {topic: answer for topic, answer in answers.items() if topic in topics}
    return mapping.changed(units={**mapping.units, **units})


def _problems_of(contents: Mapping[Path, bytes]) -> tuple[Problem, ...]:
    try:
        open_files(list(contents), contents)
    except InputError as error:
        return error.problems
    return ()


def _mapping_of(reader: SheetReader, grid: CellGrid) -> SheetMapping | None:
    """The mapping that a sheet is read by, even if it has our titles; with a guess for each activity that it lacks."""
    source = reader.source
    layout = layouts.LAYOUTS.get(reader.sheet.name)
    if layout is None:
        return None
    has_other_columns = not set(source.columns) <= set(layout.names)
    if has_other_columns and layout not in layouts.SQUARE_TABLES:
        return None
    mapping = reader.mapping or SheetMapping(layout, {name: source.title(name) for name in source.columns})
    if layout not in layouts.SCHEDULES:
        return mapping
    known = {plain(word) for word in mapping.codes}
    guessed = guess_codes(grid, source.header_row, mapping.columns)
    new = {word: code for word, code in guessed.items() if plain(word) not in known and word.upper() != code}
    return mapping.changed(codes={**mapping.codes, **new})


def _file_name(kind: str, names: Iterable[str]) -> str:
    """The same for the same names, so that a file takes the place of an earlier one."""
    key = " ".join(sorted(plain(name) for name in names))
    return f"{kind}-{zlib.crc32(key.encode()):08x}.json"


def remembered(folder: Path) -> list[Path]:
    """The mappings that earlier imports left; the latest first, since the first that fits is used."""
    return sorted(folder.glob("*.json"), key=lambda path: -path.stat().st_mtime_ns)


def preview(sheet: SheetReading, settings: Settings) -> tables.Table:
    """The first rows as they are read; or as they are written, if the sheet is not read."""
    return _as_read(sheet.table, settings) if sheet.table else _as_written(sheet)


def _as_read(whole: SheetReader, settings: Settings) -> tables.Table:
    source = replace(whole.source, rows=dict(islice(whole.source.rows.items(), _PREVIEWED_ROWS)))
    reader = SheetReader(whole.sheet, source, Remarks())
    columns = [column for column in reader.present_columns if not column.name.endswith(layouts.DATE_SUFFIX)]
    columns = columns[:_PREVIEWED_COLUMNS]
    records = reader.records(settings)
    faulty_cells = {problem.cell for problem in reader.remarks.errors}
    codes = {plain(theirs): ours for theirs, ours in source.codes.items()}

    def cell(record: dict, column: ColumnSchema) -> object:
        value = record[column.name]
        if source.problem(record["row"], column.name, "").cell in faulty_cells:
            return _UNREADABLE
        if column.name == "code" and reader.sheet.name in layouts.SCHEDULE_NAMES and value:
            code = codes.get(plain(value), value.upper())
            return ACTIVITY_NAMES.get(code, _UNREADABLE)
        return _value_in_words(value, column, settings)

    rows = [[record["row"], *(cell(record, column) for column in columns)] for record in records]
    return tables.Table(
        "Preview",
        [("Row", Shown.TEXT), *(_heading(column, reader) for column in columns)],
        rows,
        severities=["error" if _UNREADABLE in row else None for row in rows],
        hints=["", *(source.title(column.name) for column in columns)],
    )


def _heading(column: ColumnSchema, reader: SheetReader) -> tuple[str, Shown]:
    name = column.name
    title = reader.source.title(name) if " " in name else column_in_words(reader.sheet.name, name)
    shown = {ColumnKind.TIME: Shown.MOMENT, ColumnKind.LENGTH: Shown.LENGTH}.get(column.kind, Shown.TEXT)
    return title, shown


def _value_in_words(value: object, column: ColumnSchema, settings: Settings) -> object:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if not isinstance(value, float):
        return value
    is_distance = column.name == "miles" and column.kind is ColumnKind.AMOUNT
    return f"{value:,.10g} {settings.distance_unit}" if is_distance else f"{value:,.10g}"


def _as_written(sheet: SheetReading) -> tables.Table:
    header_row = sheet.header_row
    titles = distinct_titles(sheet.grid.rows.get(header_row, ()))[:_PREVIEWED_COLUMNS]
    below = ((number, cells) for number, cells in sheet.grid.rows.items() if number > header_row)
    rows = []
    for number, cells in islice(below, _PREVIEWED_ROWS):
        padding = [""] * (len(titles) - len(cells))
        rows.append([number, *_without_point_zero(cells[: len(titles)]), *padding])
    return tables.Table("As written", [(title, Shown.TEXT) for title in ("Row", *titles)], rows)


def _without_point_zero(cells: list[object]) -> list[object]:
    return [int(cell) if isinstance(cell, float) and cell.is_integer() else cell for cell in cells]
