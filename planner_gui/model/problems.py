"""What is wrong with, or worth knowing about, the input files."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Problem:
    """A cause and the place where it stands. Parts that do not apply are None."""

    cause: str
    file: str | None = None
    sheet: str | None = None
    cell: str | None = None

    @property
    def row(self) -> int:
        """The row of its cell, or 0 if it has none."""
        return int("".join(filter(str.isdigit, self.cell or "0")))

    def __str__(self) -> str:
        parts = (self.file, self.sheet and f"sheet {self.sheet}", self.cell and f"cell {self.cell}")
        place = ", ".join(part for part in parts if part)
        return f"{place}: {self.cause}" if place else self.cause


@dataclass(frozen=True, slots=True)
class Notice(Problem):
    """A remark that is listed with the problems of files that cannot be used, but is not why they cannot."""


@dataclass(frozen=True, slots=True)
class MissingValue(Problem):
    """A cell is blank that must not be. In a row that is still being typed, that is no fault yet."""


@dataclass(frozen=True, slots=True)
class Question(Problem):
    """A doubt that only the user can settle. An answer is given under its `name`."""

    column: str | None = None
    name: str = ""
    answers: tuple[str, ...] = ()
    meanings: tuple[str, ...] = ()  # each answer in words


class InputError(Exception):
    """The input cannot be used, or a file cannot be written. `problems` lists every cause at once."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))
