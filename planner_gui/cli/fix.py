"""`linehaul fix`"""

import time
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from planner_gui.cli import output
from planner_gui.cli.progress import ctrl_c_stops, launch_time
from planner_gui.cli.run_options import AnswerList, MappingFile, open_answered, options_of, with_mapping
from planner_gui.cli.wildcards import input_files
from planner_gui.editing.fix_all import FIX_SECONDS, fix_all, require_schedule
from planner_gui.files.backups import write_over
from planner_gui.files.patching.edits import CannotKeep
from planner_gui.files.safe_write import check_target, replacing
from planner_gui.model.problems import InputError, Problem
from planner_gui.project.opening import Project, of_drivers, open_files
from planner_gui.project.saving import BROKEN_FORMULA, with_edits
from planner_gui.reports.export import save_schedule
from planner_gui.reports.json_form import plan_json, verdict_json

_READINGS_TO_SAVE = 3  # saving a file and reading it back takes about so many times as long as reading it
_LEAST_SECONDS = 0.5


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
    mapping: MappingFile = None,
    answer: AnswerList = None,
) -> None:
    """Make a schedule legal with as little change as can be."""
    began = launch_time()
    with output.refusing(as_json), ctrl_c_stops() as stop:
        options_of(seconds=seconds)
        files = with_mapping(files, mapping)
        before_reading = time.monotonic()
        opened = of_drivers(open_answered(files, answer))
        reading = time.monotonic() - before_reading
        own = require_schedule(opened.verdict)
        in_place = out.exists() and out.samefile(own)
        keep_layout = keep_layout or in_place or out.suffix.lower() == own.suffix.lower() == ".csv"
        check_target(out, (own.suffix.lower(),) if keep_layout else (".xlsx",), () if in_place else files)
        output.print_remarks(opened.notices, opened.verdict.assumed)
        left = seconds - (time.monotonic() - began) - _READINGS_TO_SAVE * reading
        mended = fix_all(opened.verdict, stop=stop, seconds=max(_LEAST_SECONDS, left))
        if keep_layout:
            written = _in_own_layout(replace(opened, verdict=mended.verdict), own, out)
        else:
            save_schedule(out, mended.verdict, mended.unplanned, opened.scenarios)
            written = open_files([out])
    output.tell(
        f"Saved {out}" + ("" if keep_layout else ". For a copy with your other sheets and formats, use --keep-layout.")
    )
    verdict = written.verdict
    if as_json:
        result = verdict_json(verdict, written.notices) | plan_json(
            mended.unplanned, None, time.monotonic() - began, ()
        )
        output.print_json(result | mended.to_json())
    else:
        for step in mended.steps:
            print(f"{step.change.label} ({verdict.network.settings.money(step.cost, signed=True)})")
        for finding, reason in mended.unmended:
            print(f"Not mended: {finding.sentence.text()} {reason}")
        print(f"Drivers unchanged: {len(set(opened.verdict.days) & set(mended.verdict.days)):,}\n")
        output.print_totals(verdict)
    raise typer.Exit(1 if verdict.errors else 0)


def _in_own_layout(opened: Project, own: Path, out: Path) -> Project:
    try:
        saved = with_edits(opened)
    except CannotKeep as part:
        cause = f"It cannot be saved in place: it has {part}. Give -o a new .xlsx name, without --keep-layout."
        raise InputError([Problem(cause, own.name)]) from None
    if out.exists() and out.samefile(own):
        write_over(out, saved.contents[own])
    else:
        with replacing(out) as stream:
            stream.write(saved.contents[own])
    output.print_notices(notice for notice in saved.notices if notice.cause == BROKEN_FORMULA)
    return saved
