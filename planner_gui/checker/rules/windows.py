"""Time windows: a load is not taken before its eavl, and not dropped after its larr."""

from collections.abc import Iterator

from planner_gui.checker.findings import Finding
from planner_gui.checker.handling import Handling
from planner_gui.model.network import Network
from planner_gui.model.wording import At, Span, say


def check_early(first: Handling, eavl: int | None, network: Network) -> Iterator[Finding]:
    if eavl is None or first.taken >= eavl:
        return
    limit = At(eavl)
    taken = At(first.taken)
    verb = "is taken from" if first.yard_time is None else "has its yard work begun at"
    place = network.place_name(first.origin)
    template = "{} {} {} at {}, {} before it is available at {}."
    sentence = say(template, _subject(first), verb, place, taken, Span(limit - taken), limit)
    row = first.first_row.row
    yield Finding("window.early", sentence, first.driver, row, expected=limit, actual=taken, load=first.load)


def check_late(last: Handling, larr: int | None, network: Network) -> Iterator[Finding]:
    if larr is None or last.dropped <= larr:
        return
    limit = At(larr)
    dropped = At(last.dropped)
    verb = "reaches" if last.yard_time is None else "has its yard work finished at"
    place = network.place_name(last.destination)
    template = "{} {} {} at {}, {} after its latest arrival of {}."
    sentence = say(template, _subject(last), verb, place, dropped, Span(dropped - limit), limit)
    row = last.last_row.row
    yield Finding("window.late", sentence, last.driver, row, expected=limit, actual=dropped, load=last.load)


def check_own_windows(handlings: list[Handling], network: Network) -> Iterator[Finding]:
    """With no Requirements, each trailer is held to the earl and larr on its own rows."""
    for handling in handlings:
        yield from check_early(handling, handling.first_row.earl, network)
        yield from check_late(handling, handling.last_row.larr, network)


def _subject(handling: Handling) -> str:
    return f"Load {handling.load}" if handling.load else f"Driver {handling.driver}'s trailer"
