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
from planner_gui.files.schema import ColumnKind
from planner_gui.files.tables import layouts
from planner_gui.files.tables.grids import CellGrid, read_content, read_grids
from planner_gui.files.tables.mapping import MappingFile, SheetMapping, is_mapping, mapping_content, write_mapping
from planner_gui.files.tables.reader import Remarks, SheetReader, group_of
from planner_gui.files.values.titles import distinct_titles, plain
from planner_gui.model.network import Settings
from planner_gui.model.problems import InputError, Problem, Question
from planner_gui.model.schedule import ACTIVITY_NAMES
from planner_gui.project.opening import is_for_freight, open_files
from planner_gui.reports import tables
from planner_gui.reports.tables import Shown

_ABOUT_ROWS = (".weekday", ".repeats", ".use")
_PREVIEWED_ROWS = 60
_PREVIEWED_COLUMNS = 40
_DRAFT = Path("the import")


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
        answers = {name: value for path in reversed(earlier) for name, value in earlier[path].answers.items()}
        return cls(contents, grids, spare, answers=answers)

    @property
    def sheets(self) -> list[CellGrid]:
        return [with_titles(grid) for grids in self.grids.values() for grid in grids if grid.rows]

    def answered(self, name: str, answer: str | None) -> "Import":
        others = {other: value for other, value in self.answers.items() if other != name}
        return replace(self, answers=others if answer is None else {**others, name: answer})

    def choosing(self, position: int, mapping: SheetMapping | None) -> "Import":
        """With no mapping, the sheet is not read."""
        others = {other: each for other, each in self.chosen.items() if other != position}
        changed = replace(self, chosen={**others, position: mapping} if mapping else others)
        return changed.answered(f"{self.sheets[position].name}.sheet", None if mapping else NOT_READ)

    def trial(self) -> ImportPreview:
        """Reads the files as they would be now."""
        faults = tuple(Problem(fault) for each in self.chosen.values() if (fault := _fault_in_words(each)))
        usable = [self._exact(position, each) for position, each in self.chosen.items() if not each.fault()]
        known = {_DRAFT: mapping_content(MappingFile(usable, self.answers)), **self.contents}
        if is_for_freight(self.sheets):
            return ImportPreview([SheetReading(grid, None) for grid in self.sheets], _problems_of(known), Settings())
        reading = read_files(list(known), True, known, self.spare, self.grids)
        read = {(table.source.file, table.source.sheet): table for table in reading.tables}
        sheets = [self._reading(number, read.get((grid.file, grid.name))) for number, grid in enumerate(self.sheets)]
        return ImportPreview(sheets, faults or reading.errors, reading.network.settings)

    def earlier_questions(self) -> list[Question]:
        """Those about which rows are read, and that have their answers. Other answers show in the sheets' columns."""
        names = {name for name in self.answers if name.endswith(_ABOUT_ROWS)}
        others = {name: answer for name, answer in self.answers.items() if name not in names}
        questions = replace(self, spare=(), answers=others).trial().questions if names else []
        return [question for question in questions if question.name in names]

    def _exact(self, position: int, mapping: SheetMapping) -> SheetMapping:
        """For a sheet with just these titles, and no other that merely has them too."""
        grid = self.sheets[position]
        row = mapping.header_row(grid) if mapping.columns else None
        return mapping.changed(all_titles=tuple(distinct_titles(grid.rows[row])) if row is not None else ())

    def _reading(self, position: int, table: SheetReader | None) -> SheetReading:
        grid = self.sheets[position]
        if position in self.chosen:
            return SheetReading(grid, self.chosen[position], None if self.chosen[position].fault() else table)
        if table:
            return SheetReading(grid, _mapping_of(table, grid), table)
        kind = Answers(self.answers).about(grid.name).get("sheet")
        if kind in layouts.LAYOUTS:
            return SheetReading(grid, kinds.guess_as(grid, layouts.LAYOUTS[kind]).mapping)
        guess = next(iter(kinds.candidates(grid, True)), None) or kinds.nearest_guess(grid)
        return SheetReading(grid, guess.mapping if kind is None else None)

    def remember(self, folder: Path, trial: ImportPreview) -> None:
        """What is said of a carrier's own titles holds for any file with them. The rest holds for these files only.

        Raises InputError.
        """
        with suppress(OSError):  # the save says why
            folder.mkdir(parents=True, exist_ok=True)
        earlier = Mappings.of(self.contents, self.spare, Remarks()).files.values()
        only_here = {each.all_titles: each for file in earlier if file.files for each in file.sheets}
        for position, sheet in enumerate(trial.sheets):
            mapping = sheet.mapping
            if not (mapping and sheet.table):
                continue
            topics = {plain(name) for column in mapping.sheet.columns for name in (column.name, group_of(column))}
            said = Answers(self.answers).about(mapping.sheet.name)
            units = {topic: unit for topic, unit in said.items() if topic in (*topics, "repeats", "gaps")}
            exact = self._exact(position, mapping.changed(units={**mapping.units, **units}))
            if mapping.has_our_titles or not mapping.columns:
                only_here |= {exact.all_titles or (sheet.grid.name,): exact} if position in self.chosen else {}
            elif position in self.chosen or said or f"{sheet.grid.name}.sheet" in self.answers:
                write_mapping(folder / _file_name("mapping", exact.all_titles), MappingFile([exact]))
        names = sorted(path.name for path in self.grids)
        path = folder / _file_name("answers", names)
        if only_here or self.answers or path.exists():
            write_mapping(path, MappingFile(list(only_here.values()), self.answers, names))


def _problems_of(contents: Mapping[Path, bytes]) -> tuple[Problem, ...]:
    try:
        open_files(list(contents), contents)
    except InputError as error:
        return error.problems
    return ()


def _mapping_of(table: SheetReader, grid: CellGrid) -> SheetMapping | None:
    """Also of a sheet with our titles, and with a guess for each activity that a mapping lacks."""
    source = table.source
    layout = layouts.LAYOUTS.get(table.sheet.name)
    if layout is None or (not set(source.columns) <= set(layout.names) and layout not in layouts.MATRICES):
        return None
    mapping = table.mapping or SheetMapping(layout, {name: source.title(name) for name in source.columns})
    if layout not in layouts.SCHEDULES:
        return mapping
    known = set(map(plain, mapping.codes))
    guessed = guess_codes(grid, source.header_row, mapping.columns)
    new = {word: code for word, code in guessed.items() if plain(word) not in known and word.upper() != code}
    return mapping.changed(codes={**mapping.codes, **new})


def _file_name(kind: str, names: Iterable[str]) -> str:
    """The same for the same names, so that a file takes the place of an earlier one."""
    return f"{kind}-{zlib.crc32(' '.join(sorted(map(plain, names))).encode()):08x}.json"


def remembered(folder: Path) -> list[Path]:
    """The latest first, since the first that fits is used."""
    return sorted(folder.glob("*.json"), key=lambda path: -path.stat().st_mtime_ns)


def preview(sheet: SheetReading, settings: Settings) -> tables.Table:
    """The first rows as they are read, with a question mark for a cell that cannot be. Or else as they are written."""
    if sheet.table is None:
        return _as_written(sheet)
    whole = sheet.table.source
    source = replace(whole, rows=dict(islice(whole.rows.items(), _PREVIEWED_ROWS)))
    table = SheetReader(sheet.table.sheet, source, Remarks())
    columns = [each for each in table.present_columns if not each.name.endswith(layouts.DATE_SUFFIX)]
    columns = columns[:_PREVIEWED_COLUMNS]
    records = table.records(settings)
    faults = {problem.cell for problem in table.remarks.errors}
    codes = {plain(theirs): ours for theirs, ours in source.codes.items()}

    def cell(record: dict, name: str, kind: ColumnKind) -> object:
        value = record[name]
        if source.problem(record["row"], name, "").cell in faults:
            return "?"
        if name == "code" and table.sheet.name in layouts.SCHEDULE_NAMES and value:
            return ACTIVITY_NAMES.get(codes.get(plain(value), value.upper()), "?")
        if isinstance(value, bool):
            return "Yes" if value else "No"
        if isinstance(value, float):
            return f"{value:,.10g}" + (
                f" {settings.distance_unit}" if name == "miles" and kind is ColumnKind.AMOUNT else ""
            )
        return value

    def title(name: str) -> str:
        return source.title(name) if " " in name else column_in_words(table.sheet.name, name)

    shown = {ColumnKind.TIME: Shown.MOMENT, ColumnKind.LENGTH: Shown.LENGTH}
    rows = [[record["row"], *(cell(record, each.name, each.kind) for each in columns)] for record in records]
    return tables.Table(
        "Preview",
        [("Row", Shown.TEXT), *((title(each.name), shown.get(each.kind, Shown.TEXT)) for each in columns)],
        rows,
        severities=["error" if "?" in row else None for row in rows],
        hints=["", *(source.title(each.name) for each in columns)],
    )


def _as_written(sheet: SheetReading) -> tables.Table:
    titles = distinct_titles(sheet.grid.rows.get(sheet.header_row, ()))[:_PREVIEWED_COLUMNS]
    below = ((number, cells) for number, cells in sheet.grid.rows.items() if number > sheet.header_row)
    rows = [
        [number, *_without_point_zero(cells[: len(titles)]), *[""] * (len(titles) - len(cells))]
        for number, cells in islice(below, _PREVIEWED_ROWS)
    ]
    return tables.Table("As written", [(title, Shown.TEXT) for title in ("Row", *titles)], rows)


def _without_point_zero(cells: list[object]) -> list[object]:
    return [int(cell) if isinstance(cell, float) and cell.is_integer() else cell for cell in cells]
