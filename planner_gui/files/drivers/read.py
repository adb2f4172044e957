"""Reads a night from one file or several, given in any order."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from planner_gui.files import schema
from planner_gui.files.added_sheets import with_settings
from planner_gui.files.answers import Answers
from planner_gui.files.drivers.merging import Tables, merged_tables
from planner_gui.files.drivers.network_reader import read_network
from planner_gui.files.drivers.scenario_sheets import read_scenarios
from planner_gui.files.drivers.schedule_reader import read_accepted, read_pins, read_schedule
from planner_gui.files.tables.grids import CellGrid, read_content, read_grids
from planner_gui.files.tables.identification import SheetIdentifier
from planner_gui.files.tables.mapping import MappingFile, is_mapping, read_mapping
from planner_gui.files.tables.own_tables import sheet_of
from planner_gui.files.tables.reader import Remarks, SheetReader
from planner_gui.model.leg_matching import Judge
from planner_gui.model.network import DataSheet, Network
from planner_gui.model.problems import InputError, MissingValue, Problem
from planner_gui.model.scenario import Scenario
from planner_gui.model.schedule import Schedule
from planner_gui.model.source import SourceSheet


@dataclass(frozen=True, slots=True)
class Reading:
    """What could be read. With any `errors`, it serves only to look for more problems."""

    network: Network
    schedule: Schedule | None
    errors: tuple[Problem, ...]
    notices: tuple[Problem, ...]
    contents: Mapping[Path, bytes]
    scenarios: tuple[Scenario, ...] = ()
    tables: tuple[SheetReader, ...] = ()
    derives: bool = False  # the user has asked for the missing data to be derived


@dataclass(slots=True)
class Mappings:
    """The mappings among the files, and then those `spare` ones that are for files of these names."""

    files: dict[Path, MappingFile]
    spare_contents: dict[Path, bytes]

    @classmethod
    def of(
        cls,
        contents: Mapping[Path, bytes],
        spare: Sequence[Path],
        remarks: Remarks,
        known: Mapping[Path, bytes] | None = None,
    ) -> "Mappings":
        spare_contents = contents_of(spare, known or {}, Remarks())
        names = {path.name for path in contents}
        spares = _mappings(spare_contents, Remarks())
        fitting = {path: each for path, each in spares.items() if names.issuperset(each.files)}
        given = _mappings(contents, remarks)
        return cls(given | {path: each for path, each in fitting.items() if path not in given}, spare_contents)

    @property
    def answers(self) -> Answers:
        """Of two for one question, the first counts."""
        given: dict[str, str] = {}
        for mapping in reversed(self.files.values()):
            given.update(mapping.answers)
        return Answers(given)

    def keep_those_used(self, contents: dict[Path, bytes], used: set[Path | None]) -> None:
        """They become a part of the files, so that a save reads its result back in the same way."""
        for path, each in self.files.items():
            if path in used or each.answers:
                contents.setdefault(path, self.spare_contents.get(path, b""))


def read_files(
    paths: Sequence[Path],
    schedule_in: bool | Path = True,
    known: Mapping[Path, bytes] | None = None,
    spare: Sequence[Path] = (),
    grids: Mapping[Path, list[CellGrid]] | None = None,
    judge: Judge | None = None,
) -> Reading:
    """The schedule may be in any file, in none, or in one that is named. A mapping is one of the files.

    `known` gives the content of files that are not to be read from the disk. `spare` mappings count only if they fit.
    `grids` are those that have been read from the contents already. The `judge` helps to choose the loads for legs
    that name none.
    """
    remarks = Remarks()
    contents = contents_of(paths, known or {}, remarks)
    mappings = Mappings.of(contents, spare, remarks, known)
    answers = mappings.answers
    sheet_mappings = [each for file in mappings.files.values() for each in file.sheets]
    files = []
    for path, content in contents.items():
        if is_mapping(content):
            continue
        with_schedule = schedule_in.resolve() == path.resolve() if isinstance(schedule_in, Path) else schedule_in
        try:
            found = (grids or {}).get(path) or read_grids(path, content)
        except InputError as error:
            remarks.errors += error.problems
            continue
        files.append(_tables_of(path, SheetIdentifier(found, remarks, sheet_mappings, answers, with_schedule)))
    _report_unused(mappings, contents, files, remarks)
    tables = merged_tables(files, remarks)
    _add_answered_settings(tables, answers, remarks)
    remarks.notices += answers.strays()
    network = read_network(tables, remarks)
    network = replace(network, unread=tuple(remarks.unread))
    schedule = _schedule(tables, network, remarks, judge)
    table = tables.get(schema.SCENARIOS.name)
    scenarios = read_scenarios(table, tables.get(schema.SCENARIO_PLANS.name), network) if table else ()
    return Reading(
        network=network,
        schedule=schedule,
        errors=tuple(sorted(remarks.errors, key=_by_place)),
        notices=tuple(remarks.notices),
        contents=contents,
        scenarios=scenarios,
        tables=tuple(tables.values()),
        derives=answers.derives,
    )


def _tables_of(path: Path, identifier: SheetIdentifier) -> Tables:
    remarks = identifier.remarks
    known_errors = len(remarks.errors)
    tables = identifier.tables()
    is_left_out = any(identifier.answers.about(grid.name).get("sheet") for grid in identifier.grids)
    if not (tables or is_left_out or identifier.has_schedule) and len(remarks.errors) == known_errors:
        wanted = "a schedule or of a data sheet" if identifier.with_schedule else "a data sheet"
        advice = "A schedule needs a driver, places and times, and a load or a road needs two places."
        remarks.errors.append(Problem(f"No sheet has the columns of {wanted}. {advice}", path.name))
    return tables


def _report_unused(mappings: Mappings, contents: dict[Path, bytes], files: list[Tables], remarks: Remarks) -> None:
    """A mapping that was given, and that fits no sheet, is an error unless the files were clear without it."""
    applied = [table.mapping for tables in files for table in tables.values() if table.mapping]
    used = {mapping.path for mapping in applied}
    is_guessed = any(mapping.is_guess for mapping in applied)
    for path, each in mappings.files.items():
        is_given = path in contents and path not in mappings.spare_contents
        if each.sheets and is_given and path not in used:
            problem = Problem("No sheet has all the columns that this mapping names.", path.name)
            if files and not remarks.errors and not is_guessed:
                remarks.notices.append(problem)
            else:
                remarks.errors.append(problem)
    mappings.keep_those_used(contents, used)


def _add_answered_settings(tables: Tables, answers: Answers, remarks: Remarks) -> None:
    """They hold as if the sheet had them, but a save does not write them."""
    if answers.settings:
        old = tables.get(DataSheet.SETTINGS)
        beside = next((table.source for table in tables.values()), None)
        source = with_settings(old.source if old else None, answers.settings, beside)
        tables[DataSheet.SETTINGS] = SheetReader(schema.SETTINGS, replace(source, edits={}), remarks)


def _schedule(
    tables: Mapping[str, SheetReader], network: Network, remarks: Remarks, judge: Judge | None
) -> Schedule | None:
    table = tables.get(schema.SCHEDULE.name)
    if table is None:
        return None
    if table.source.rows:
        schedule = read_schedule(table, network, judge)
    elif network.loads and "useDefaults" not in network.settings.stated:  # the template's is only waiting for rows
        schedule = Schedule((), table.source)
    else:
        if not network.parts - {DataSheet.SETTINGS}:
            remarks.errors.append(Problem("The schedule has no rows.", table.source.file, table.source.sheet))
        return None
    if table := tables.get(schema.ACCEPTED.name):
        accepted = read_accepted(table, network)
        schedule = replace(schedule, accepted=accepted, accepted_as_read=accepted)
    if not remarks.errors and (table := tables.get(schema.PINS.name)):
        pins = read_pins(table, schedule, network)
        schedule = replace(schedule, pins=pins, pins_as_read=pins)
    return schedule


def contents_of(paths: Sequence[Path], known: Mapping[Path, bytes], remarks: Remarks) -> dict[Path, bytes]:
    """The bytes of each file that can be read. One that is named twice is read once."""
    distinct = {path.resolve(): path for path in paths}
    contents = {}
    for path in distinct.values():
        try:
            contents[path] = known.get(path) or read_content(path)
        except InputError as error:
            remarks.errors += error.problems
    return contents


def _mappings(contents: Mapping[Path, bytes], remarks: Remarks) -> dict[Path, MappingFile]:
    mappings: dict[Path, MappingFile] = {}
    for path, content in contents.items():
        try:
            if is_mapping(content):
                mappings[path] = read_mapping(path, content)
        except InputError as error:
            remarks.errors += error.problems
    return mappings


def _by_place(problem: Problem) -> tuple[str, str, int]:
    return problem.file or "", problem.sheet or "", problem.row


def reread_network(sources: Mapping[DataSheet, SourceSheet], before: Network, keeps_date: bool = True) -> Network:
    """The network after its cells have been edited. Raises InputError.

    A new row that only lacks cells is no error: it is left out, and listed as unfinished.
    """
    date = before.settings.date if keeps_date else None
    whole = dict(sources)  # without the unfinished rows
    unfinished: list[Problem] = []
    while True:
        remarks = Remarks()
        tables = {str(part): SheetReader(sheet_of(part, source), source, remarks) for part, source in whole.items()}
        network = read_network(tables, remarks, date, before.settings.uses_defaults)
        if not remarks.errors:
            break
        lacks = {part: _lacks_of_new_rows(source, remarks.errors) for part, source in whole.items()}
        excused = [problem for problems in lacks.values() for problem in problems]
        if len(excused) < len(remarks.errors):
            raise InputError(problem for problem in remarks.errors if problem not in excused)
        unfinished += excused
        whole = {part: _without_rows_of(lacks[part], source) for part, source in whole.items()}
    read = {part: replace(source, rows=sources[part].rows) for part, source in network.sources.items()}
    return replace(network, sources=read, unread=before.unread, unfinished=tuple(unfinished))


def _lacks_of_new_rows(source: SourceSheet, errors: Sequence[Problem]) -> list[Problem]:
    """The errors that are about blank cells in the rows typed into this sheet, row by row."""
    by_row: dict[int, list[Problem]] = {}
    for problem in errors:
        row = problem.row
        is_here = (problem.file, problem.sheet) == (source.file, source.sheet) and row in source.rows
        if is_here and isinstance(problem, MissingValue) and source.is_typed_in(row):
            by_row.setdefault(row, []).append(problem)
    return [problem for problems in by_row.values() for problem in problems]


def _without_rows_of(problems: Sequence[Problem], source: SourceSheet) -> SourceSheet:
    left_out = {problem.row for problem in problems}
    return replace(source, rows={number: row for number, row in source.rows.items() if number not in left_out})
