"""Unsaved work, kept so that it survives a crash: a zip of the files as they were read, and of what has changed."""

import json
import zipfile
from pathlib import Path

from planner_gui.checker.verdict import check
from planner_gui.files.drivers.read import Reading
from planner_gui.files.safe_write import replacing
from planner_gui.model.network import Network
from planner_gui.model.problems import InputError, Problem
from planner_gui.project import recovery_format
from planner_gui.project.base import Project
from planner_gui.project.drivers_project import DriversProject
from planner_gui.project.freight_project import FreightProject
from planner_gui.project.opening import open_files, read_usable
from planner_gui.project.recovery_format import StoredWork

_FORMAT_VERSION = 2


def keep(path: Path, project: Project, title: str) -> None:
    work = {
        "formatVersion": _FORMAT_VERSION,
        "title": title,
        "paths": [str(file.absolute()) for file in project.contents],
        **project.unsaved_work(),
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as stream, zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("work.json", json.dumps(work))
        for number, content in enumerate(project.contents.values()):
            archive.writestr(f"{number}.xlsx", content)


def recover(path: Path) -> tuple[Project, str]:
    """The project and its title. Raises InputError."""
    try:
        with zipfile.ZipFile(path) as archive:
            work = json.loads(archive.read("work.json"))
            contents = {Path(name): archive.read(f"{number}.xlsx") for number, name in enumerate(work["paths"])}
        if work["formatVersion"] > _FORMAT_VERSION:
            raise ValueError("it is from a newer Linehaul Planner")
    except (OSError, KeyError, ValueError, zipfile.BadZipFile) as error:
        raise InputError([Problem(f"The unsaved work cannot be read: {error}.", str(path))]) from None
    restore = _freight_project if work.get("freight") else _drivers_project
    return restore(contents, work), work["title"]


def _freight_project(contents: dict[Path, bytes], work: StoredWork) -> Project:
    project = open_files(list(contents), contents)
    if not isinstance(project, FreightProject):
        return project
    return project.with_book(recovery_format.restored_book(project.book, work))


def _drivers_project(contents: dict[Path, bytes], work: StoredWork) -> Project:
    if contents:
        reading = read_usable(list(contents), work["fromSheet"], contents)
    else:  # a new network, which is all in its added sheets
        reading = Reading(network=Network(parts=frozenset()), schedule=None, errors=(), notices=(), contents={})
    network = recovery_format.restored_network(reading.network, work)
    schedule = recovery_format.restored_schedule(reading.schedule, work)
    return DriversProject(
        paths=tuple(contents),
        verdict=check(network, schedule),
        notices=reading.notices,
        contents=contents,
        scenarios=recovery_format.restored_scenarios(reading.scenarios, work),
        scenarios_as_read=reading.scenarios,
    )
