"""Reads and checks a set of files: the first step of every command, and of the window."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from planner_gui.checker.data import data_problems
from planner_gui.checker.verdict import Verdict, check
from planner_gui.files.mapping import is_mapping
from planner_gui.files.reading import Reading, read_files
from planner_gui.model.network import NEEDED_TO_PLAN
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.scenario import Scenario


@dataclass(frozen=True, slots=True)
class Opened:
    paths: tuple[Path, ...]
    verdict: Verdict
    notices: tuple[Problem, ...]
    contents: Mapping[Path, bytes] = field(default_factory=dict, repr=False)  # of the files, as they were read
    scenarios: tuple[Scenario, ...] = ()
    scenarios_as_read: tuple[Scenario, ...] = ()

    @property
    def title(self) -> str:
        source = self.verdict.schedule.source if self.verdict.schedule else None
        books = (path.absolute().name for path in self.paths if not is_mapping(self.contents.get(path, b"")))
        return source.path.absolute().name if source else " + ".join(books)


def read_usable(
    paths: Sequence[Path],
    schedule_in: bool | Path = True,
    known: Mapping[Path, bytes] | None = None,
    spare: Sequence[Path] = (),
) -> Reading:
    """Raises InputError, with every problem at once, if the files cannot be used."""
    if not paths:
        raise InputError([Problem("No file was given.")])
    reading = read_files(paths, schedule_in, known, spare)
    if reading.errors:
        raise InputError([*reading.errors, *data_problems(check(reading.network, None))])
    return reading


def open_files(
    paths: Sequence[Path],
    known: Mapping[Path, bytes] | None = None,
    schedule_in: bool | Path = True,
    spare: Sequence[Path] = (),
) -> Opened:
    """Those of the `spare` mappings that fit become a part of the files."""
    reading = read_usable(paths, schedule_in, known, spare)
    verdict = check(reading.network, reading.schedule)
    notices = (*reading.notices, *data_problems(verdict))
    paths = (*paths, *(path for path in spare if path in reading.contents and path not in paths))
    return Opened(paths, verdict, notices, reading.contents, reading.scenarios, reading.scenarios)


def open_beside(path: Path, data: Sequence[Path], insist: bool = False, spare: Sequence[Path] = ()) -> Opened:
    """The schedule in `path`, with its own data if it has that and the caller does not `insist` on the other."""
    opened = open_files([*data, path] if insist else [path], None, path, spare)
    if data and not insist and opened.verdict.network.lacks(*NEEDED_TO_PLAN):
        with_other = read_files([*data, path], path, None, spare)
        if with_other.network.parts:
            opened = open_files([*data, path], None, path, spare)
    if opened.verdict.schedule is None:
        raise InputError([Problem("It holds no schedule to compare.", path.name)])
    return opened


def open_pair(old: Path, new: Path, data: Sequence[Path], spare: Sequence[Path] = ()) -> tuple[Opened, Opened]:
    return open_beside(old, data or [new], bool(data), spare), open_beside(new, data or [old], bool(data), spare)
