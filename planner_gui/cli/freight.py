"""`linehaul shuttle`, `consolidate` and `milkrun`"""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from planner_gui.cli import output
from planner_gui.cli import run_options as shared
from planner_gui.cli.progress import ctrl_c_stops, launch_time, showing_progress
from planner_gui.cli.wildcards import input_files
from planner_gui.files.safe_write import check_target, replacing
from planner_gui.freight.export import save_book
from planner_gui.freight.milkruns import editing, li_lim
from planner_gui.freight.planner_spec import FreightDraft
from planner_gui.freight.registry import PLANNERS
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.problems import InputError, Problem
from planner_gui.project.freight_project import FreightProject
from planner_gui.solver.options import Options

Files = Annotated[list[Path], input_files("The data. linehaul template --for shows its sheets.")]
Out = Annotated[Path, typer.Option("--output", "-o", help="The .xlsx file for the plan and its data.")]


def _open(name: str, files: list[Path], mapping: Path | None, answers: list[str] | None) -> FreightProject:
    """Raises InputError unless the files are for the planner of this name."""
    planner = PLANNERS[name]
    project = shared.open_answered(shared.with_mapping(files, mapping), answers, planner=planner)
    if not isinstance(project, FreightProject) or project.kind != name:
        cause = f"It has no {planner.data[0].name} sheet for linehaul {name}; it is for linehaul {project.kind}."
        raise InputError([Problem(cause, files[0].name)])
    output.print_notices(project.notices)
    return project


def planned(book: FreightWorkbook, options: Options, stop: Callable[[], bool], began: float | None) -> FreightWorkbook:
    """Runs the workbook's planner, with a progress bar."""
    with showing_progress(book.verdict.network.settings) as report:
        draft = import_module(book.spec.planner).run(book.case, options, report, stop, began)
        return book.planned(draft)


def _finish(project: FreightProject, as_json: bool) -> typer.Exit:
    output.print_verdict(project, as_json)
    draft = project.book.draft
    is_cut_short = draft is not None and draft.is_cut_short
    return output.exit_with(has_errors=project.verdict.errors > 0 or is_cut_short)


def _command(name: str, summary: str) -> Callable[..., None]:
    """The command of a planner that has no options of its own. `summary` is its help."""

    def command(
        files: Files,
        out: Out,
        seconds: shared.Seconds = PLANNERS[name].seconds,
        seed: shared.Seed = 0,
        threads: shared.ThreadsOption = None,
        iterations: shared.Iterations = None,
        as_json: output.AsJson = False,
        mapping: shared.MappingPath = None,
        answer: shared.AnswerList = None,
    ) -> None:
        began = launch_time()
        with output.refusing(as_json), ctrl_c_stops() as stop:
            options = shared.options_of(seconds=seconds, seed=seed, threads=threads, iterations=iterations)
            check_target(out, (".xlsx",), files)
            project = _open(name, files, mapping, answer)
            book = planned(project.book, options, stop, began)
            save_book(out, book)
            output.tell(f"Saved {out}")
        raise _finish(project.with_book(book), as_json)

    command.__doc__ = summary
    return command


consolidate = _command("consolidate", "Choose full truck, part load or hub for every shipment.")
shuttle = _command("shuttle", "Plan continuous moves: doubles, trips and product mix, from the demand on each lane.")


def milkrun(
    files: Files,
    out: Annotated[Path, typer.Option("--output", "-o", help="An .xlsx file; or .sol, for Li and Lim's format.")],
    keep: Annotated[
        bool, typer.Option("--keep", help="Keep the plan, and fit in the shipments that it lacks.")
    ] = False,
    move: Annotated[
        list[str] | None, typer.Option(metavar="SHIPMENT=TRUCK", help="Keep the plan but for this. Repeatable.")
    ] = None,
    seconds: shared.Seconds = PLANNERS["milkrun"].seconds,
    seed: shared.Seed = 0,
    threads: shared.ThreadsOption = None,
    iterations: shared.Iterations = None,
    as_json: output.AsJson = False,
    mapping: shared.MappingPath = None,
    answer: shared.AnswerList = None,
) -> None:
    """Plan milk runs: routes that collect from suppliers, each with its floor plan."""
    began = launch_time()
    with output.refusing(as_json), ctrl_c_stops() as stop:
        options = shared.options_of(seconds=seconds, seed=seed, threads=threads, iterations=iterations)
        check_target(out, (".xlsx", ".sol"), files)
        project = _open("milkrun", files, mapping, answer)
        as_li_lim = out.suffix.lower() == ".sol"
        if as_li_lim and _shipments_share_a_site(project.book):
            raise InputError([Problem("A .sol file names only sites, so no two shipments may share one.", out.name)])
        if keep or move:
            book = _reworked(project.book, keep, move or [], options, stop, began)
        else:
            book = planned(project.book, options, stop, began)
        if as_li_lim:
            with replacing(out) as stream:
                stream.write(li_lim.solution_text(book.case).encode())
        else:
            save_book(out, book)
        output.tell(f"Saved {out}")
    raise _finish(project.with_book(book), as_json)


def _shipments_share_a_site(book: FreightWorkbook) -> bool:
    ends = [site for shipment in book.case.shipments.values() for site in (shipment.origin, shipment.destination)]
    return len(set(ends)) < len(ends)


def _reworked(
    book: FreightWorkbook, fills_in: bool, moves: list[str], options: Options, stop: Callable[[], bool], began: float
) -> FreightWorkbook:
    """Keeps the plan but for the `moves`. If it `fills_in`, the shipments that the plan lacks are fitted in too."""
    from planner_gui.freight.milkruns.reinsertion import run

    if not book.has_plan:
        raise InputError([Problem("There is no Stops sheet with a plan to keep.")])
    moved = _trucks_by_shipment(moves)
    named_trucks = {truck for truck in moved.values() if truck}
    for truck in sorted(named_trucks - book.case.trucks.keys()):
        output.tell(f"The plan has no truck {truck}, so a further truck gets that name.")
    wanted = dict.fromkeys(book.result.unplanned) | moved if fills_in else moved
    book = editing.taken_off(book, wanted)
    with showing_progress(book.verdict.network.settings) as report:
        rework = run(book.case, wanted, options, report, stop, began)
    refused = [Problem(f"Shipment {name}: {why}") for name, why in rework.refusals.items() if name in moved]
    if refused:
        raise InputError(refused)
    return replace(editing.reworked(book, rework), draft=FreightDraft((), reasons=rework.refusals))


def _trucks_by_shipment(moves: list[str]) -> dict[str, str | None]:
    """From the values of --move. None stands for any truck. Raises InputError."""
    trucks = {}
    for text in moves:
        shipment, _, truck = text.rpartition("=")
        if not shipment.strip():
            raise InputError([Problem("Write --move as SHIPMENT=TRUCK, or as SHIPMENT= for any truck.")])
        trucks[shipment.strip()] = truck.strip() or None
    return trucks
