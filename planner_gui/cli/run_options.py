"""The options that the commands which plan have in common."""

from pathlib import Path
from typing import Annotated, Any

import typer

from planner_gui.files.tables.grids import read_content
from planner_gui.files.tables.mapping import read_mapping
from planner_gui.freight.planner_spec import PlannerSpec
from planner_gui.model.problems import InputError, Problem
from planner_gui.project.opening import Project, as_file, open_files
from planner_gui.solver.options import METHODS, OBJECTIVES, Options

Method = Annotated[str, typer.Option(metavar="|".join(METHODS), help="How to plan.")]
Objective = Annotated[str, typer.Option(metavar="|".join(OBJECTIVES), help="What to save on first.")]
Seconds = Annotated[float, typer.Option(help="The time allowed, not counting the one-time compilation.")]
Seed = Annotated[int, typer.Option(help="Another seed gives another plan.")]
Threads = Annotated[int | None, typer.Option(help="The cores to use. All by default.")]
Iterations = Annotated[
    int | None, typer.Option(help="A fixed amount of work in place of --seconds, which can be repeated.")
]
Relays = Annotated[bool, typer.Option("--relays", help="Let one driver drop a trailer for another to take on.")]
MaxChanges = Annotated[int | None, typer.Option(help="Change or remove at most so many of the schedule's days.")]
ScenarioName = Annotated[
    str | None, typer.Option("--scenario", help="Take the data, and the plan, of this saved scenario.")
]


MappingFile = Annotated[
    Path | None, typer.Option("--mapping", help="Says which of your columns and codes are which; see linehaul mapping.")
]


AnswerList = Annotated[
    list[str] | None,
    typer.Option("--answer", metavar="NAME=VALUE", help="Answers a question about the files, or gives a setting."),
]


def answers_in(texts: list[str] | None) -> dict[str, str]:
    """Raises InputError."""
    parts = [text.partition("=") for text in texts or ()]
    if faulty := [name for name, _, value in parts if not value.strip()]:
        raise InputError(Problem(f'--answer "{name}" needs a value, as in NAME=VALUE.') for name in faulty)
    return {name.strip(): value.strip() for name, _, value in parts}


def open_answered(files: list[Path], answers: list[str] | None, trade: PlannerSpec | None = None) -> Project:
    """Raises InputError."""
    known = as_file(answers_in(answers))
    return open_files([*known, *files], known, trade=trade)


def with_mapping(files: list[Path], mapping: Path | None) -> list[Path]:
    """Raises InputError."""
    if mapping:
        read_mapping(mapping, read_content(mapping))
    return [*files, mapping] if mapping else files


def options_of(**options: Any) -> Options:
    try:
        return Options(**options)
    except ValueError as error:
        raise InputError([Problem(str(error))]) from None


def id_list(texts: list[str] | None) -> list[str]:
    return [name.strip() for text in texts or () for name in text.split(",") if name.strip()]
