"""Breaks: a driver follows any one pattern, and is judged by the one that fits best."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from planner_gui.checker.findings import Finding
from planner_gui.model.itinerary import Itinerary, Step
from planner_gui.model.network import Break, BreakPattern, DataSheet, Network
from planner_gui.model.schedule import ACTIVITY_NAMES, BREAK_CODES
from planner_gui.model.wording import At, Span, say


@dataclass(slots=True)
class _TakenBreak:
    """A break in the schedule. Neighbouring rows with one code are one break."""

    step: Step  # the first of them
    length: int


def check_breaks(itinerary: Itinerary, network: Network) -> list[Finding]:
    if DataSheet.WORK_RULES not in network.parts and DataSheet.BREAKS not in network.parts:
        return []
    taken = _breaks_taken(itinerary)
    disorder = _first_out_of_order(itinerary.day.driver, taken)
    fewest: list[Finding] | None = None
    for pattern in network.break_patterns:
        findings = list(_missing(itinerary, taken, pattern, in_order=disorder is None))
        if disorder is None:  # otherwise nobody can tell which break is which
            findings += _mistimed(itinerary, taken, pattern)
        if fewest is None or len(findings) < len(fewest):
            fewest = findings
        if not fewest:
            break
    findings = fewest or []
    return [disorder, *findings] if disorder else findings


def _breaks_taken(itinerary: Itinerary) -> list[_TakenBreak]:
    taken: list[_TakenBreak] = []
    last_code = None
    for step in itinerary.steps:
        if step.code in BREAK_CODES:
            if step.code == last_code:
                taken[-1].length += step.length
            else:
                taken.append(_TakenBreak(step, step.length))
        last_code = step.code
    return taken


def _first_out_of_order(driver: str, taken: list[_TakenBreak]) -> Finding | None:
    steps = [rest.step for rest in taken]
    for before, step in pairwise(steps):
        if BREAK_CODES.index(step.code) > BREAK_CODES.index(before.code):
            continue
        how = "twice" if step.code == before.code else f"after the {ACTIVITY_NAMES[before.code]}"
        sentence = say("Driver {} takes the {} {}.", driver, ACTIVITY_NAMES[step.code], how)
        expected = ", ".join(BREAK_CODES[: len(steps)])
        actual = ", ".join(each.code for each in steps)
        return Finding("break.order", sentence, driver, step.first.row, expected=expected, actual=actual)
    return None


def _due(itinerary: Itinerary, taken_codes: set[str], pattern: BreakPattern) -> tuple[Break, ...]:
    """A break is due if the last departure is after its earliest start, or the day ends after its latest.

    One that is due or taken makes those before it due.
    """
    length = itinerary.end - itinerary.start
    last_departure = itinerary.legs[-1].departure - itinerary.start if itinerary.legs else 0
    last_taken = max(map(BREAK_CODES.index, taken_codes), default=-1)
    num_due = 0
    for count, rest in enumerate(pattern.breaks, 1):
        if last_departure > rest.early or length > rest.late or BREAK_CODES.index(rest.code) <= last_taken:
            num_due = count
    return pattern.breaks[:num_due]


def _missing(
    itinerary: Itinerary, taken: list[_TakenBreak], pattern: BreakPattern, in_order: bool
) -> Iterator[Finding]:
    driver = itinerary.day.driver
    taken_codes = {rest.step.code for rest in taken}
    due = _due(itinerary, taken_codes, pattern)
    if not in_order and len(taken) >= len(due):  # there are enough, and only their codes are wrong
        return
    for rest in due:
        if rest.code in taken_codes:
            continue
        early = At(itinerary.start + rest.early)
        late = At(itinerary.start + rest.late)
        owed = Span(rest.length)
        template = "Driver {} takes no {}. One of {} is due, starting between {} and {}."
        sentence = say(template, driver, ACTIVITY_NAMES[rest.code], owed, early, late)
        step = next((step for step in itinerary.steps if step.end > early), itinerary.steps[-1])
        yield Finding("break.missing", sentence, driver, step.first.row, expected=owed, actual=Span(0))


def _mistimed(itinerary: Itinerary, taken: list[_TakenBreak], pattern: BreakPattern) -> Iterator[Finding]:
    for rest in taken:
        for owed in pattern.breaks:
            if owed.code == rest.step.code:
                yield from _check_break(itinerary, rest, owed)


def _check_break(itinerary: Itinerary, taken: _TakenBreak, owed: Break) -> Iterator[Finding]:
    driver = itinerary.day.driver
    step = taken.step
    name = ACTIVITY_NAMES[owed.code]
    early = itinerary.start + owed.early
    late = itinerary.start + owed.late
    if not early <= step.start <= late:
        is_early = step.start < early
        limit = At(early if is_early else late)
        words = "before its earliest" if is_early else "after its latest"
        template = "Driver {}'s {} starts at {}, {} {} start of {}."
        sentence = say(template, driver, name, At(step.start), Span(abs(step.start - limit)), words, limit)
        yield Finding("break.window", sentence, driver, step.first.row, expected=limit, actual=At(step.start))
    if taken.length < owed.length and not step.doubtful:
        length = Span(taken.length)
        needed = Span(owed.length)
        template = "Driver {}'s {} lasts {}, {} less than the {} owed."
        sentence = say(template, driver, name, length, Span(needed - length), needed)
        yield Finding("break.short", sentence, driver, step.first.row, expected=needed, actual=length)
