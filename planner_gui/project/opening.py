"""Reads and checks a set of files: the first step of every command, and of the window."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace
from pathlib import Path

from planner_gui.checker.data_checks import data_problems
from planner_gui.checker.inference.all_days import can_be_legal
from planner_gui.checker.verdict import Verdict, check
from planner_gui.files.drivers.read import Mappings, Reading, contents_of, read_files
from planner_gui.files.tables.grids import CellGrid, read_grids
from planner_gui.files.tables.mapping import MappingFile, is_mapping, mapping_content
from planner_gui.files.tables.reader import Remarks
from planner_gui.freight.planner_spec import PlannerSpec
from planner_gui.freight.registry import book_from_text, planner_of, read_book
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.network import NEEDED_TO_PLAN
from planner_gui.model.problems import InputError, Notice, Problem, Question
from planner_gui.model.scenario import Scenario
from planner_gui.project.deriving import filled_in


@dataclass(frozen=True, slots=True)
class Project:
    paths: tuple[Path, ...]
    verdict: Verdict
    notices: tuple[Problem, ...]
    contents: Mapping[Path, bytes] = field(default_factory=dict, repr=False)  # of the files, as they were read
    scenarios: tuple[Scenario, ...] = ()
    scenarios_as_read: tuple[Scenario, ...] = ()
    book: FreightWorkbook | None = None  # for a freight planner; the verdict is then the book's
    book_as_read: FreightWorkbook | None = None

    def with_verdict(self, verdict: Verdict) -> "Project":
        """What was noticed in data with no schedule follows the edits to it."""
        if verdict.schedule is not None or verdict.network is self.verdict.network:
            return replace(self, verdict=verdict)
        outdated = set(data_problems(self.verdict))
        notices = (*(notice for notice in self.notices if notice not in outdated), *data_problems(verdict))
        return replace(self, verdict=verdict, notices=notices)

    def with_book(self, book: FreightWorkbook) -> "Project":
        return replace(self, verdict=book.verdict, notices=book.notices, book=book)

    @property
    def title(self) -> str:
        source = self.verdict.schedule.source if self.verdict.schedule else None
        books = (path.absolute().name for path in self.paths if not is_mapping(self.contents.get(path, b"")))
        return source.path.absolute().name if source else " + ".join(books)


def as_file(answers: Mapping[str, str]) -> dict[Path, bytes]:
    """Answers as a mapping that is on no disk, to be opened with the other files."""
    return {Path("the answers given"): mapping_content(MappingFile(answers=answers))} if answers else {}


def is_for_freight(grids: Sequence[CellGrid]) -> bool:
    return planner_of(grids) is not None


def _read(
    paths: Sequence[Path],
    schedule_in: bool | Path,
    known: Mapping[Path, bytes] | None,
    spare: Sequence[Path],
    trade: PlannerSpec | None = None,
) -> Reading | Project:
    if not paths:
        raise InputError([Problem("No file was given.")])
    remarks = Remarks()
    grids = {}
    contents = contents_of(paths, known or {}, remarks)
    book = book_from_text(contents)
    for path, content in contents.items() if book is None else ():
        try:
            grids[path] = [] if is_mapping(content) else read_grids(path, content)
        except InputError as error:
            remarks.errors += error.problems
    every = [grid for some in grids.values() for grid in some]
    if book or (trade := planner_of(every, trade)):
        mappings = Mappings.of(contents, spare, remarks, known)
        if remarks.errors:
            raise InputError(remarks.errors)
        book = book or read_book(trade, every, mappings.answers)  # type: ignore[arg-type]
        mappings.keep_those_used(contents, set())
        return Project(tuple(contents), book.verdict, book.notices, contents, book=book, book_as_read=book)
    reading = read_files(paths, schedule_in, {**(known or {}), **contents}, spare, grids, can_be_legal)
    if reading.errors:
        is_in_doubt = any(isinstance(error, Question) for error in reading.errors)  # the data may be misread, then
        notices = () if is_in_doubt else data_problems(check(reading.network, None))
        raise InputError([*reading.errors, *(Notice(*astuple(notice)) for notice in notices)])
    return reading


def read_usable(
    paths: Sequence[Path], schedule_in: bool | Path = True, known: Mapping[Path, bytes] | None = None
) -> Reading:
    """Of drivers' schedules. Raises InputError, with every problem at once, if the files cannot be used."""
    reading = _read(paths, schedule_in, known, ())
    if isinstance(reading, Project):
        raise _not_for_drivers(reading)
    return reading


def _not_for_drivers(opened: Project) -> InputError:
    name = opened.book.trade.name if opened.book else ""
    return InputError([Problem(f"This has no drivers' loads: it is a workbook for linehaul {name}.", opened.title)])


def of_drivers(opened: Project) -> Project:
    """Raises InputError if it is for a freight planner."""
    if opened.book:
        raise _not_for_drivers(opened)
    return opened


def open_files(
    paths: Sequence[Path],
    known: Mapping[Path, bytes] | None = None,
    schedule_in: bool | Path = True,
    spare: Sequence[Path] = (),
    trade: PlannerSpec | None = None,
) -> Project:
    """Those of the `spare` mappings that fit become a part of the files. Raises InputError.

    Files that are like no planner's are read as those of `trade`, so that the errors are in its terms.
    """
    reading = _read(paths, schedule_in, known, spare, trade)
    if isinstance(reading, Project):
        return reading
    verdict = check(reading.network, reading.schedule)
    verdict = filled_in(verdict) if reading.derives else verdict
    notices = (*reading.notices, *data_problems(verdict))
    paths = (*paths, *(path for path in spare if path in reading.contents and path not in paths))
    return Project(paths, verdict, notices, reading.contents, reading.scenarios, reading.scenarios)


def open_beside(
    path: Path,
    data: Sequence[Path],
    insist: bool = False,
    spare: Sequence[Path] = (),
    known: Mapping[Path, bytes] | None = None,
) -> Project:
    """The schedule in `path`, with its own data if it has that and the caller does not `insist` on the other."""
    opened = open_files([*data, path] if insist else [path], known, path, spare)
    if data and not insist and not opened.book and opened.verdict.network.lacks(*NEEDED_TO_PLAN):
        with_other = read_files([*data, path], path, known, spare)
        if with_other.network.parts:
            opened = open_files([*data, path], known, path, spare)
    if opened.verdict.schedule is None:
        raise InputError([Problem("It holds no schedule to compare.", path.name)])
    return opened


def open_pair(
    old: Path, new: Path, data: Sequence[Path], spare: Sequence[Path] = (), known: Mapping[Path, bytes] | None = None
) -> tuple[Project, Project]:
    before = open_beside(old, data or [new], bool(data), spare, known)
    return before, open_beside(new, data or [old], bool(data), spare, known)
