"""Results go to standard output, and notices and problems to standard error."""

import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from enum import Enum
from textwrap import shorten
from typing import Annotated

import typer

from planner_gui.checker.verdict import Verdict
from planner_gui.model.assumptions import Assumption
from planner_gui.model.clock import TimeStyle
from planner_gui.model.problems import InputError, Notice, Problem, Question
from planner_gui.project.base import Project
from planner_gui.project.verdict_text import totals_lines
from planner_gui.reports.assumed import condensed
from planner_gui.reports.tables import Shown, Table

AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
_LONGEST_VALUE = 80  # letters of an assumption; the JSON has it whole


class Status(Enum):
    """The exit status of a command."""

    GOOD = 0  # the result is legal and complete
    ERRORS = 1  # it has errors, or something is left out
    REFUSED = 2  # the input cannot be used, or raises a question
    FAULT = 3  # of the program itself


def exit_with(has_errors: bool) -> typer.Exit:
    """What a command raises when it has its result."""
    status = Status.ERRORS if has_errors else Status.GOOD
    return typer.Exit(status.value)


def tell(text: str) -> None:
    print(text, file=sys.stderr)


def print_json(result: object) -> None:
    print(json.dumps(result, indent=1))


@contextmanager
def refusing(as_json: bool = False) -> Iterator[None]:
    """Input that cannot be used ends the command with all its problems, and status 2."""
    try:
        yield
    except InputError as error:
        print_problems(error.problems)
        if as_json:
            problems = [asdict(problem) | {"kind": _kind(problem).lower()} for problem in error.problems]
            print_json({"problems": problems})
        raise typer.Exit(Status.REFUSED.value) from None


def _kind(problem: Problem) -> str:
    if isinstance(problem, Question):
        return "Question"
    if isinstance(problem, Notice):
        return "Notice"
    return "Error"


def print_problems(problems: Iterable[Problem]) -> None:
    for problem in problems:
        tell(f"{_kind(problem)}: {problem}")
        if isinstance(problem, Question):
            _print_answers(problem)


def _print_answers(question: Question) -> None:
    """The option that gives each answer, and what it means."""
    options = [f'--answer "{question.name}={answer}"' for answer in question.answers]
    width = max(map(len, options), default=0)
    for option, answer, meaning in zip(options, question.answers, question.meanings, strict=True):
        words = "" if meaning == answer else meaning.removeprefix(f"{answer}: ")
        tell(f"  {option.ljust(width)}  {words}".rstrip())


def print_remarks(notices: Iterable[Problem], assumed: Iterable[Assumption]) -> None:
    """The notices, and the assumptions that no notice tells of."""
    print_notices(notices)
    brief = [
        replace(assumption, value=shorten(assumption.value, _LONGEST_VALUE, placeholder=" ..."))
        for assumption in assumed
        if not assumption.has_notice
    ]
    for assumption in condensed(brief):
        tell(f"Assumed: {assumption}")


def print_notices(notices: Iterable[Problem]) -> None:
    for notice in notices:
        tell(f"Notice: {notice}")


def print_table(table: Table) -> None:
    """In columns, with a blank line after it. A table with no rows prints nothing."""
    if not table.rows:
        return
    kinds = [shown for _, shown in table.columns]
    lines = [[title for title, _ in table.columns]]
    for row in table.rows:
        lines.append([shown.text(cell, TimeStyle.CLOCK) for cell, shown in zip(row, kinds, strict=True)])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    pads = [str.ljust if shown in (Shown.TEXT, Shown.MOMENT) else str.rjust for shown in kinds]
    for line in lines:
        cells = [pad(text, width) for text, width, pad in zip(line, widths, pads, strict=True)]
        print("  ".join(cells).rstrip())
    print()


def print_verdict(project: Project, as_json: bool) -> None:
    if as_json:
        print_json(project.to_json())
    else:
        for line in project.to_lines():
            print(line)


def print_totals(verdict: Verdict) -> None:
    for line in totals_lines(verdict):
        print(line)
