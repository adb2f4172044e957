"""Reads and checks a set of files: the first step of every command, and of the window."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from planner_gui.checker.data import data_problems
from planner_gui.checker.verdict import Verdict, check
from planner_gui.files.reading import Reading, read_files
from planner_gui.model.problems import InputError, Problem


@dataclass(frozen=True, slots=True)
class Opened:
    paths: tuple[Path, ...]
    verdict: Verdict
    notices: tuple[Problem, ...]
    contents: Mapping[Path, bytes] = field(default_factory=dict, repr=False)  # of the files, as they were read

    @property
    def title(self) -> str:
        source = self.verdict.schedule.source if self.verdict.schedule else None
        return source.file if source else " + ".join(path.name for path in self.paths)


def read_usable(
    paths: Sequence[Path], with_schedule: bool = True, known: Mapping[Path, bytes] | None = None
) -> Reading:
    """Raises InputError, with every problem at once, if the files cannot be used."""
    if not paths:
        raise InputError([Problem("No file was given.")])
    reading = read_files(paths, with_schedule, known)
    if reading.errors:
        raise InputError([*reading.errors, *data_problems(check(reading.network, None))])
    return reading


def open_files(paths: Sequence[Path], known: Mapping[Path, bytes] | None = None) -> Opened:
    reading = read_usable(paths, known=known)
    verdict = check(reading.network, reading.schedule)
    return Opened(tuple(paths), verdict, (*reading.notices, *data_problems(verdict)), reading.contents)
