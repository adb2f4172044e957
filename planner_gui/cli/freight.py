"""`linehaul shuttle`, `consolidate` and `milkrun`"""

import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from planner_gui.cli import output
from planner_gui.cli import run_options as shared
from planner_gui.cli.progress import ctrl_c_stops, showing_progress
from planner_gui.files.saving import check_target
from planner_gui.freight.book import Book
from planner_gui.freight.output import book_json, save_book, verdict_words
from planner_gui.freight.trades import TRADES
from planner_gui.model.problems import InputError, Problem
from planner_gui.opening import open_files
from planner_gui.planning.options import Options

Files = Annotated[list[Path], typer.Argument(help="The data. linehaul template --for shows its sheets.")]
Out = Annotated[Path, typer.Option("--output", "-o", help="The .xlsx file for the plan and its data.")]
_MOST_LISTED = 30


def open_book(name: str, files: list[Path]) -> Book:
    book, trade = open_files(files, trade=TRADES[name]).book, TRADES[name]
    if book is None or book.trade is not trade:
        other = f"it is for linehaul {book.trade.name if book else 'plan'}"
        raise InputError(
            [Problem(f"It has no {trade.data[0].name} sheet for linehaul {name}; {other}.", files[0].name)]
        )
    output.print_notices(book.notices)
    return book


def planned(book: Book, options: Options, stop: Callable[[], bool], began: float | None) -> Book:
    with showing_progress(book.verdict.network.settings) as report:
        return book.planned(import_module(book.trade.planner).run(book.case, options, report, stop, began))


def finish(book: Book, as_json: bool) -> typer.Exit:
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
    return typer.Exit(1 if book.verdict.errors else 0)


def shuttle(
    files: Files,
    out: Out,
    seconds: shared.Seconds = TRADES["shuttle"].seconds,
    seed: shared.Seed = 0,
    threads: shared.Threads = None,
    iterations: shared.Iterations = None,
    as_json: output.AsJson = False,
) -> None:
    """Plan continuous moves: doubles, trips and product mix, from the demand on each lane."""
    began = time.monotonic()
    with output.refusing(as_json), ctrl_c_stops() as stop:
        options = shared.options_of(seconds=seconds, seed=seed, threads=threads, iterations=iterations)
        check_target(out, (".xlsx",), files)
        save_book(out, book := planned(open_book("shuttle", files), options, stop, began))
        output.tell(f"Saved {out}")
    raise finish(book, as_json)
