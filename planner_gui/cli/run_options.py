"""The options that several commands have in common, and how they are read."""

from pathlib import Path
from typing import Annotated, Any

import typer

from planner_gui.files.tables.grids import read_content
from planner_gui.files.tables.mapping import read_mapping
from planner_gui.freight.planner_spec import PlannerSpec
from planner_gui.model.problems import InputError, Problem
from planner_gui.project.base import Project
from planner_gui.project.opening import as_file, open_files
from planner_gui.solver.options import METHODS, OBJECTIVES, Options

Method = Annotated[str, typer.Option(metavar="|".join(METHODS), help="How to plan.")]
ObjectiveOption = Annotated[str, typer.Option(metavar="|".join(OBJECTIVES), help="What to save on first.")]
Seconds = Annotated[float, typer.Option(help="The time allowed, not counting the one-time compilation.")]
Seed = Annotated[int, typer.Option(help="Another seed gives another plan.")]
ThreadsOption = Annotated[int | None, typer.Option(help="The cores to use. All by default.")]
Iterations = Annotated[
    int | None, typer.Option(help="A fixed amount of work in place of --seconds, which can be repeated.")
]
Relays = Annotated[bool, typer.Option("--relays", help="Let one driver drop a trailer for another to take on.")]
MaxChanges = Annotated[int | None, typer.Option(help="Change or remove at most so many of the schedule's days.")]
ScenarioName = Annotated[
    str | None, typer.Option("--scenario", help="Take the data, and the plan, of this saved scenario.")
]


MappingPath = Annotated[
    Path | None, typer.Option("--mapping", help="Says which of your columns and codes are which; see linehaul mapping.")
]


AnswerList = Annotated[
    list[str] | None,
    typer.Option("--answer", metavar="NAME=VALUE", help="Answers a question about the files, or gives a setting."),
]


def answers_in(texts: list[str] | None) -> dict[str, str]:
    """The values of --answer, by name. Raises InputError."""
    parts = [text.partition("=") for text in texts or ()]
    if faulty := [name for name, _, value in parts if not value.strip()]:
        raise InputError(Problem(f'--answer "{name}" needs a value, as in NAME=VALUE.') for name in faulty)
    return {name.strip(): value.strip() for name, _, value in parts}


def open_answered(
    files: list[Path], answers: list[str] | None, scenario: str | None = None, planner: PlannerSpec | None = None
) -> Project:
    """Opens the files with the values of --answer, under the saved `scenario` if one is named. Raises InputError."""
    known = as_file(answers_in(answers))
    project = open_files([*known, *files], known, planner=planner)
    return project.under_saved(scenario) if scenario else project


def with_mapping(files: list[Path], mapping: Path | None) -> list[Path]:
    """The files, and that of --mapping. Raises InputError if that is no mapping."""
    if not mapping:
        return files
    read_mapping(mapping, read_content(mapping))
    return [*files, mapping]


def options_of(**options: Any) -> Options:
    """Raises InputError for a value that cannot be."""
    try:
        return Options(**options)
    except ValueError as error:
        raise InputError([Problem(str(error))]) from None


def id_list(texts: list[str] | None) -> list[str]:
    """The IDs of an option that may be repeated, and may hold several with commas between."""
    names = ",".join(texts or ()).split(",")
    return [name.strip() for name in names if name.strip()]
