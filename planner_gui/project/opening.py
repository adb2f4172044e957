"""Reads and checks a set of files: the first step of every command, and of the window."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

from planner_gui.checker.data_checks import data_problems
from planner_gui.checker.inference.all_days import can_be_legal
from planner_gui.checker.verdict import check
from planner_gui.files.drivers.read import Mappings, Reading, contents_of, read_files
from planner_gui.files.tables.grids import CellGrid, read_grids
from planner_gui.files.tables.mapping import MappingFile, is_mapping, mapping_content
from planner_gui.files.tables.reader import Remarks
from planner_gui.freight.planner_spec import PlannerSpec
from planner_gui.freight.registry import book_from_text, planner_of, read_book
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.network import NEEDED_TO_PLAN
from planner_gui.model.problems import InputError, Notice, Problem, Question
from planner_gui.project import base
from planner_gui.project.deriving import filled_in
from planner_gui.project.drivers_project import DriversProject
from planner_gui.project.freight_project import FreightProject


def as_file(answers: Mapping[str, str]) -> dict[Path, bytes]:
    """Answers as a mapping that is on no disk, to be opened with the other files."""
    if not answers:
        return {}
    return {Path("the answers given"): mapping_content(MappingFile(answers=answers))}


def open_files(
    paths: Sequence[Path],
    known: Mapping[Path, bytes] | None = None,
    schedule_in: bool | Path = True,
    spare: Sequence[Path] = (),
    planner: PlannerSpec | None = None,
) -> base.Project:
    """Raises InputError, with every problem at once.

    `known` has the contents of files that are not to be read from the disk. `schedule_in` says whether to read a
    schedule, or from which file. Those of the `spare` mappings that fit become a part of the files. Files that are
    like no planner's are read as those of `planner`, so that the errors are in its terms.
    """
    reading = _read(paths, schedule_in, known, spare, planner)
    if isinstance(reading, FreightProject):
        return reading
    verdict = check(reading.network, reading.schedule)
    if reading.derives:
        verdict = filled_in(verdict)
    used_mappings = [path for path in spare if path in reading.contents and path not in paths]
    return DriversProject(
        paths=(*paths, *used_mappings),
        verdict=verdict,
        notices=(*reading.notices, *data_problems(verdict)),
        contents=reading.contents,
        scenarios=reading.scenarios,
        scenarios_as_read=reading.scenarios,
    )


def read_usable(
    paths: Sequence[Path], schedule_in: bool | Path = True, known: Mapping[Path, bytes] | None = None
) -> Reading:
    """Reads drivers' files without checking the schedule. Raises InputError, with every problem at once."""
    reading = _read(paths, schedule_in, known, spare=())
    if isinstance(reading, FreightProject):
        raise _not_for_drivers(reading)
    return reading


def of_drivers(project: base.Project) -> DriversProject:
    """For a command that is for drivers only. Raises InputError if the project is a freight planner's."""
    if not isinstance(project, DriversProject):
        raise _not_for_drivers(project)
    return project


def _not_for_drivers(project: base.Project) -> InputError:
    cause = f"This has no drivers' loads: it is a workbook for linehaul {project.kind}."
    return InputError([Problem(cause, project.title)])


def open_beside(
    path: Path,
    data: Sequence[Path],
    insist: bool = False,
    spare: Sequence[Path] = (),
    known: Mapping[Path, bytes] | None = None,
) -> base.Project:
    """The schedule in `path`, with its own data if it has that and the caller does not `insist` on `data`."""

    def open_with(others: Sequence[Path]) -> base.Project:
        return open_files([*others, path], known, schedule_in=path, spare=spare)

    project = open_with(data if insist else [])
    lacks_data = isinstance(project, DriversProject) and project.verdict.network.lacks(*NEEDED_TO_PLAN)
    if lacks_data and data and not insist:
        with_other_data = read_files([*data, path], path, known, spare)
        if with_other_data.network.parts:
            project = open_with(data)
    if not project.has_plan:
        raise InputError([Problem("It holds no schedule to compare.", path.name)])
    return project


def open_pair(
    old: Path, new: Path, data: Sequence[Path], spare: Sequence[Path] = (), known: Mapping[Path, bytes] | None = None
) -> tuple[base.Project, base.Project]:
    """Two schedules to compare. Both are read with `data`; without it, one that has no data gets the other's."""
    insist = bool(data)
    before = open_beside(old, data or [new], insist, spare, known)
    after = open_beside(new, data or [old], insist, spare, known)
    return before, after


def _read(
    paths: Sequence[Path],
    schedule_in: bool | Path,
    known: Mapping[Path, bytes] | None,
    spare: Sequence[Path],
    expected: PlannerSpec | None = None,
) -> Reading | FreightProject:
    """Tells freight from drivers' work. Freight is checked as it is read, so it comes as a project."""
    if not paths:
        raise InputError([Problem("No file was given.")])
    remarks = Remarks()
    contents = contents_of(paths, known or {}, remarks)

    def freight_mappings() -> Mappings:
        mappings = Mappings.of(contents, spare, remarks, known)
        if remarks.errors:
            raise InputError(remarks.errors)
        return mappings

    if book := book_from_text(contents):
        return _freight_project(book, contents, freight_mappings())
    grids = _grids_of(contents, remarks)
    sheets = [grid for of_file in grids.values() for grid in of_file]
    if planner := planner_of(sheets, expected):
        mappings = freight_mappings()
        return _freight_project(read_book(planner, sheets, mappings.answers), contents, mappings)
    reading = read_files(paths, schedule_in, {**(known or {}), **contents}, spare, grids, can_be_legal)
    if reading.errors:
        raise InputError([*reading.errors, *_notices_beside_errors(reading)])
    return reading


def _grids_of(contents: Mapping[Path, bytes], remarks: Remarks) -> dict[Path, list[CellGrid]]:
    grids = {}
    for path, content in contents.items():
        try:
            grids[path] = [] if is_mapping(content) else read_grids(path, content)
        except InputError as error:
            remarks.errors += error.problems
    return grids


def _freight_project(book: FreightWorkbook, contents: dict[Path, bytes], mappings: Mappings) -> FreightProject:
    mappings.keep_those_used(contents, set())
    return FreightProject(
        paths=tuple(contents),
        verdict=book.verdict,
        notices=book.notices,
        contents=contents,
        book=book,
        book_as_read=book,
    )


def _notices_beside_errors(reading: Reading) -> list[Notice]:
    """What else is odd in the data; nothing while a question is open, since the data may be misread then."""
    if any(isinstance(error, Question) for error in reading.errors):
        return []
    problems = data_problems(check(reading.network, None))
    return [Notice(**asdict(problem)) for problem in problems]
