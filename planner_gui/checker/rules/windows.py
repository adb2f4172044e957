"""Time windows."""

from collections.abc import Iterator

from planner_gui.checker.findings import Finding
from planner_gui.checker.handling import Handling
from planner_gui.model.network import Network
from planner_gui.model.wording import At, Span, say


def check_early(first: Handling, eavl: int | None, network: Network) -> Iterator[Finding]:
    if eavl is not None and first.taken < eavl:
        verb = "is taken from" if first.yard_time is None else "has its yard work begun at"
        sentence = say(
            "{} {} {} at {}, {} before it is available at {}.",
            *(
                _subject(first),
                verb,
                network.place_name(first.origin),
                At(first.taken),
                Span(eavl - first.taken),
                At(eavl),
            ),
        )
        yield Finding(
            "window.early", sentence, first.driver, first.first_row.row, At(eavl), At(first.taken), first.load
        )


def check_late(last: Handling, larr: int | None, network: Network) -> Iterator[Finding]:
    if larr is not None and last.dropped > larr:
        verb = "reaches" if last.yard_time is None else "has its yard work finished at"
        place = network.place_name(last.destination)
        sentence = say(
            "{} {} {} at {}, {} after its latest arrival of {}.",
            *(_subject(last), verb, place, At(last.dropped), Span(last.dropped - larr), At(larr)),
        )
        yield Finding("window.late", sentence, last.driver, last.last_row.row, At(larr), At(last.dropped), last.load)


def check_own_windows(handlings: list[Handling], network: Network) -> Iterator[Finding]:
    """With no Requirements, each trailer is held to the earl and larr on its own rows."""
    for handling in handlings:
        yield from check_early(handling, handling.first_row.earl, network)
        yield from check_late(handling, handling.last_row.larr, network)


def _subject(handling: Handling) -> str:
    return f"Load {handling.load}" if handling.load else f"Driver {handling.driver}'s trailer"
