"""Results go to standard output, and notices and problems to standard error."""

import json
import sys
from collections.abc import Container, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace
from textwrap import shorten
from typing import Annotated

import typer

from planner_gui.checker.catalogue import RULES
from planner_gui.checker.verdict import Verdict
from planner_gui.model.assumptions import Assumption
from planner_gui.model.clock import HOUR, TimeStyle
from planner_gui.model.problems import InputError, Notice, Problem, Question
from planner_gui.model.wording import counted
from planner_gui.reports.assumed import condensed
from planner_gui.reports.tables import Shown, Table, verdict_line

AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
_LONGEST_VALUE = 80  # letters; the JSON has it whole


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
            print_json({"problems": [asdict(each) | {"kind": _kind(each).lower()} for each in error.problems]})
        raise typer.Exit(2) from None


def _kind(problem: Problem) -> str:
    return "Question" if isinstance(problem, Question) else "Notice" if isinstance(problem, Notice) else "Error"


def print_problems(problems: Iterable[Problem]) -> None:
    for problem in problems:
        tell(f"{_kind(problem)}: {problem}")
        if isinstance(problem, Question):
            options = [f'--answer "{problem.name}={answer}"' for answer in problem.answers]
            for option, answer, meaning in zip(options, problem.answers, problem.meanings, strict=True):
                words = "" if meaning == answer else meaning.removeprefix(f"{answer}: ")
                tell(f"  {option.ljust(max(map(len, options)))}  {words}".rstrip())


def print_remarks(notices: Iterable[Problem], assumed: Iterable[Assumption]) -> None:
    print_notices(notices)
    brief = (replace(each, value=shorten(each.value, _LONGEST_VALUE, placeholder=" ...")) for each in assumed)
    for assumption in condensed(each for each in brief if not each.has_notice):
        tell(f"Assumed: {assumption}")


def print_notices(notices: Iterable[Problem]) -> None:
    for notice in notices:
        tell(f"Notice: {notice}")


def print_table(table: Table) -> None:
    rows = [
        [shown.text(cell, TimeStyle.CLOCK) for cell, (_, shown) in zip(row, table.columns, strict=True)]
        for row in table.rows
    ]
    rows = [[title for title, _ in table.columns], *rows] if rows else []
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    sides = [str.ljust if shown in (Shown.TEXT, Shown.MOMENT) else str.rjust for _, shown in table.columns]
    for row in rows:
        print("  ".join(pad(text, width) for text, width, pad in zip(row, widths, sides, strict=True)).rstrip())
    if rows:
        print()


def print_findings(verdict: Verdict, leaving_out: Container[str | None] = ()) -> None:
    """`leaving_out` those about these loads."""
    group = None
    for finding in (finding for finding in verdict.findings if finding.load not in leaving_out):
        if RULES[finding.rule].group != group:
            group = RULES[finding.rule].group
            print(group)
        print(f"  {finding.standing:<8}  {finding.words()} [{finding.rule}, {verdict.place_of(finding)}]")
    for reason in dict.fromkeys(verdict.skipped.values() if verdict.schedule else ()):
        print(f"Not checked: {', '.join(code for code, why in verdict.skipped.items() if why == reason)}. {reason}")
    if verdict.findings or (verdict.skipped and verdict.schedule):
        print()


def print_totals(verdict: Verdict) -> None:
    total = verdict.total
    network = verdict.network
    if verdict.schedule is None:
        sizes = (network.loads, "load"), (network.locations, "location"), (network.domiciles, "domicile")
        held = ", ".join(counted(len(part), noun) for part, noun in sizes)
        held += f", {counted(len(network.arcs), 'road')}" if network.arcs and not network.loads else ""
        print(f"The data holds {held}. There is no schedule to check.")
        return
    price = f", {network.settings.money(total.cost)}" if verdict.priced else ""
    print(f"{counted(total.drivers, 'driver')}, {total.miles:,.0f} {network.settings.distance_unit}{price}")
    hours = (("worked", total.worked), ("paid", total.paid), ("overtime", total.overtime), ("waiting", total.waiting))
    print("Hours: " + ", ".join(f"{seconds / HOUR:,.1f} {name}" for name, seconds in hours))
    print(f"{total.empty_share:.1%} empty, {total.doubles_share:.1%} doubles, {total.utilisation:.1%} utilisation")
    print(f"{verdict_line(verdict)}.")
