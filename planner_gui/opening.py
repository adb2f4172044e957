"""Reads and checks a set of files: the first step of every command, and of the window."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from planner_gui.checker.data import data_problems
from planner_gui.checker.verdict import Verdict, check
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
        return source.file if source else " + ".join(path.name for path in self.paths)


def read_usable(
    paths: Sequence[Path], schedule_in: bool | Path = True, known: Mapping[Path, bytes] | None = None
) -> Reading:
    """Raises InputError, with every problem at once, if the files cannot be used."""
    if not paths:
        raise InputError([Problem("No file was given.")])
    reading = read_files(paths, schedule_in, known)
    if reading.errors:
        raise InputError([*reading.errors, *data_problems(check(reading.network, None))])
    return reading


def open_files(
    paths: Sequence[Path], known: Mapping[Path, bytes] | None = None, schedule_in: bool | Path = True
) -> Opened:
    reading = read_usable(paths, schedule_in, known)
    verdict = check(reading.network, reading.schedule)
    notices = (*reading.notices, *data_problems(verdict))
    return Opened(tuple(paths), verdict, notices, reading.contents, reading.scenarios, reading.scenarios)


def open_beside(path: Path, data: Sequence[Path], insist: bool = False) -> Opened:
    """The schedule in `path`, with its own data if it has that and the caller does not `insist` on the other."""
    opened = open_files([*data, path] if insist else [path], schedule_in=path)
    if data and not insist and opened.verdict.network.lacks(*NEEDED_TO_PLAN):
        opened = open_files([*data, path], schedule_in=path)
    if opened.verdict.schedule is None:
        raise InputError([Problem("It holds no schedule to compare.", path.name)])
    return opened


def open_pair(old: Path, new: Path, data: Sequence[Path]) -> tuple[Opened, Opened]:
    return open_beside(old, data or [new], bool(data)), open_beside(new, data or [old], bool(data))
