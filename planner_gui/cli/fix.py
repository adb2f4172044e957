"""`linehaul fix`"""

import time
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from planner_gui.checker.verdict import Verdict
from planner_gui.cli import output
from planner_gui.cli.progress import ctrl_c_stops, launch_time
from planner_gui.cli.run_options import AnswerList, MappingPath, open_answered, options_of, with_mapping
from planner_gui.cli.wildcards import input_files
from planner_gui.editing.fix_all import FIX_SECONDS, Mended, fix_all, require_schedule
from planner_gui.files.backups import write_over
from planner_gui.files.patching.edits import CannotKeep
from planner_gui.files.safe_write import check_target, replacing
from planner_gui.model.problems import InputError, Problem
from planner_gui.project.base import Project
from planner_gui.project.drivers_patching import BROKEN_FORMULA
from planner_gui.project.opening import of_drivers, open_files
from planner_gui.project.saving import with_edits
from planner_gui.reports.export import save_schedule
from planner_gui.reports.json_form import plan_json

_READINGS_TO_SAVE = 3  # saving a file and reading it back takes about so many times as long as reading it
_LEAST_SECONDS = 0.5  # for the mending itself, however long the reading took


def command(
    files: Annotated[list[Path], input_files("Data and schedule, in one file or two, in any order.")],
    out: Annotated[Path, typer.Option("--output", "-o", help="A new workbook, or the schedule's own file.")],
    keep_layout: Annotated[
        bool, typer.Option("--keep-layout", help="Write a copy of the schedule's own file.")
    ] = False,
    seconds: Annotated[
        float, typer.Option(help="The most time to take. What is mended by then is saved.")
    ] = FIX_SECONDS,
    as_json: output.AsJson = False,
    mapping: MappingPath = None,
    answer: AnswerList = None,
) -> None:
    """Make a schedule legal with as little change as can be."""
    began = launch_time()
    with output.refusing(as_json), ctrl_c_stops() as stop:
        options_of(seconds=seconds)  # refuses a time that is not above 0
        files = with_mapping(files, mapping)
        before_reading = time.monotonic()
        project = of_drivers(open_answered(files, answer))
        reading_seconds = time.monotonic() - before_reading
        own_file = require_schedule(project.verdict)
        in_place = out.exists() and out.samefile(own_file)
        csv_to_csv = out.suffix.lower() == own_file.suffix.lower() == ".csv"
        keep_layout = keep_layout or in_place or csv_to_csv
        suffix = own_file.suffix.lower() if keep_layout else ".xlsx"
        check_target(out, (suffix,), () if in_place else files)
        output.print_remarks(project.notices, project.verdict.assumed)
        seconds_left = seconds - (time.monotonic() - began) - _READINGS_TO_SAVE * reading_seconds
        mended = fix_all(project.verdict, stop=stop, seconds=max(_LEAST_SECONDS, seconds_left))
        if keep_layout:
            written = _save_in_own_layout(replace(project, verdict=mended.verdict), own_file, out)
        else:
            save_schedule(out, mended.verdict, mended.unplanned, project.scenarios)
            written = open_files([out])
    hint = "" if keep_layout else ". For a copy with your other sheets and formats, use --keep-layout."
    output.tell(f"Saved {out}{hint}")
    if as_json:
        result = written.to_json() | plan_json(mended.unplanned, None, time.monotonic() - began, ())
        output.print_json(result | mended.to_json())
    else:
        _print(mended, before=project.verdict, saved=written.verdict)
    raise output.exit_with(has_errors=written.verdict.errors > 0)


def _print(mended: Mended, before: Verdict, saved: Verdict) -> None:
    for step in mended.steps:
        print(f"{step.change.label} ({saved.network.settings.money(step.cost, signed=True)})")
    for finding, reason in mended.unmended:
        print(f"Not mended: {finding.sentence.text()} {reason}")
    unchanged = set(before.days) & set(mended.verdict.days)
    print(f"Drivers unchanged: {len(unchanged):,}\n")
    output.print_totals(saved)


def _save_in_own_layout(project: Project, own_file: Path, out: Path) -> Project:
    """Writes the schedule's own file with the changes to `out`, and gives it as read back. Raises InputError."""
    try:
        saved = with_edits(project)
    except CannotKeep as obstacle:
        cause = f"It cannot be saved in place: it has {obstacle}. Give -o a new .xlsx name, without --keep-layout."
        raise InputError([Problem(cause, own_file.name)]) from None
    if out.exists() and out.samefile(own_file):
        write_over(out, saved.contents[own_file])
    else:
        with replacing(out) as stream:
            stream.write(saved.contents[own_file])
    output.print_notices(notice for notice in saved.notices if notice.cause == BROKEN_FORMULA)
    return saved
