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
from planner_gui.freight.consolidation import scenarios
from planner_gui.freight.export import book_json, save_book, verdict_words
from planner_gui.freight.milkruns import editing, li_lim
from planner_gui.freight.planner_spec import FreightDraft
from planner_gui.freight.registry import PLANNERS
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.problems import InputError, Problem
from planner_gui.project.what_if import freight_change
from planner_gui.reports.tables import Table
from planner_gui.solver.options import Options

Files = Annotated[list[Path], input_files("The data. linehaul template --for shows its sheets.")]
Out = Annotated[Path, typer.Option("--output", "-o", help="The .xlsx file for the plan and its data.")]
_MOST_LISTED = 30


def open_book(name: str, files: list[Path], mapping: Path | None, answers: list[str] | None) -> FreightWorkbook:
    trade = PLANNERS[name]
    book = shared.open_answered(shared.with_mapping(files, mapping), answers, trade).book
    if book is None or book.trade is not trade:
        other = f"it is for linehaul {book.trade.name if book else 'plan'}"
        raise InputError(
            [Problem(f"It has no {trade.data[0].name} sheet for linehaul {name}; {other}.", files[0].name)]
        )
    output.print_notices(book.notices)
    return book


def planned(book: FreightWorkbook, options: Options, stop: Callable[[], bool], began: float | None) -> FreightWorkbook:
    with showing_progress(book.verdict.network.settings) as report:
        return book.planned(import_module(book.trade.planner).run(book.case, options, report, stop, began))


def finish(book: FreightWorkbook, as_json: bool) -> typer.Exit:
    """Prints the checker's word."""
    if as_json:
        output.print_json(book_json(book))
    else:
        reasons = book.unplanned if book.draft else {}
        output.print_findings(book.verdict, leaving_out=reasons)
        for name, reason in list(reasons.items())[:_MOST_LISTED]:
            print(f"Not planned: {name}. {reason}")
        if len(reasons) > _MOST_LISTED:
            print(f"The Summary sheet lists {len(reasons) - _MOST_LISTED:,} more that are not planned.")
        for title, figure in book.result.figures.items() if book.has_plan else ():
            print(f"{title}: {figure}")
        print(" ".join([f"{verdict_words(book)}.", *book.remarks]))
    return typer.Exit(1 if book.verdict.errors or (book.draft and book.draft.is_cut_short) else 0)


def _command(name: str, summary: str) -> Callable[..., None]:
    def command(
        files: Files,
        out: Out,
        seconds: shared.Seconds = PLANNERS[name].seconds,
        seed: shared.Seed = 0,
        threads: shared.Threads = None,
        iterations: shared.Iterations = None,
        as_json: output.AsJson = False,
        mapping: shared.MappingFile = None,
        answer: shared.AnswerList = None,
    ) -> None:
        began = launch_time()
        with output.refusing(as_json), ctrl_c_stops() as stop:
            options = shared.options_of(seconds=seconds, seed=seed, threads=threads, iterations=iterations)
            check_target(out, (".xlsx",), files)
            save_book(out, book := planned(open_book(name, files, mapping, answer), options, stop, began))
            output.tell(f"Saved {out}")
        raise finish(book, as_json)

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
    threads: shared.Threads = None,
    iterations: shared.Iterations = None,
    as_json: output.AsJson = False,
    mapping: shared.MappingFile = None,
    answer: shared.AnswerList = None,
) -> None:
    """Plan milk runs: routes that collect from suppliers, each with its floor plan."""
    began = launch_time()
    with output.refusing(as_json), ctrl_c_stops() as stop:
        options = shared.options_of(seconds=seconds, seed=seed, threads=threads, iterations=iterations)
        check_target(out, (".xlsx", ".sol"), files)
        book = open_book("milkrun", files, mapping, answer)
        ends = [place for shipment in book.case.shipments.values() for place in shipment[1:3]]
        if out.suffix.lower() == ".sol" and len(set(ends)) < len(ends):
            raise InputError([Problem("A .sol file names only sites, so no two shipments may share one.", out.name)])
        if keep or move:
            book = _reworked(book, keep, move or [], options, stop, began)
        else:
            book = planned(book, options, stop, began)
        if out.suffix.lower() == ".sol":
            with replacing(out) as stream:
                stream.write(li_lim.solution_text(book.case).encode())
        else:
            save_book(out, book)
        output.tell(f"Saved {out}")
    raise finish(book, as_json)


def _reworked(
    book: FreightWorkbook, fills: bool, moves: list[str], options: Options, stop: Callable[[], bool], began: float
) -> FreightWorkbook:
    from planner_gui.freight.milkruns.reinsertion import run

    if not book.has_plan:
        raise InputError([Problem("There is no Stops sheet with a plan to keep.")])
    moved = {name.strip(): truck.strip() or None for name, _, truck in (text.rpartition("=") for text in moves)}
    if "" in moved:
        raise InputError([Problem("Write --move as SHIPMENT=TRUCK, or as SHIPMENT= for any truck.")])
    for truck in sorted({*filter(None, moved.values())} - book.case.trucks.keys()):
        output.tell(f"The plan has no truck {truck}, so a further truck gets that name.")
    book = editing.taken_off(book, wanted := dict.fromkeys(book.result.unplanned if fills else ()) | moved)
    with showing_progress(book.verdict.network.settings) as report:
        rework = run(book.case, wanted, options, report, stop, began)
    if refused := [Problem(f"Shipment {name}: {why}") for name, why in rework.refusals.items() if name in moved]:
        raise InputError(refused)
    return replace(editing.reworked(book, rework), draft=FreightDraft((), reasons=rework.refusals))


def what_if(
    book: FreightWorkbook,
    out: Path | None,
    new: tuple[str | None, list[str]],
    chosen: list[str],
    options: Options,
    stop: Callable[[], bool],
) -> Table:
    """`new` is the name and the changes of a further scenario. Raises InputError."""
    if changes := [freight_change(text) for text in new[1]]:
        scenarios.changed(book, changes)
        book, chosen = scenarios.with_scenario(book, name := new[0] or ", ".join(new[1]), changes), [*chosen, name]
    if not (known := scenarios.scenarios_of(book)):
        raise InputError([Problem("The files hold no scenario. Make one with --change.")])
    cases = {name: scenarios.under(book, name) for name in chosen or (known if out else ())}
    if out:
        book = book if book.has_plan else planned(book, options, stop, None)
        for name in (name for name in cases if not stop()):
            output.tell(f"Planning: {name}")
            book = scenarios.with_scenario(book, name, known[name], planned(cases[name], options, stop, None))
        save_book(out, book)
        output.tell(f"Saved {out}")
    return scenarios.scenarios_table(book)
