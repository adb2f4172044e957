"""Breaks: a driver follows any one pattern, and is judged by the one that fits best."""

from collections.abc import Iterator
from dataclasses import dataclass

from planner_gui.checker.findings import Finding
from planner_gui.model.itinerary import Itinerary, Step
from planner_gui.model.network import Break, BreakPattern, Network, Part
from planner_gui.model.schedule import ACTIVITY_NAMES, BREAK_CODES
from planner_gui.model.wording import At, Span, say


@dataclass(slots=True)
class _Taken:
    step: Step
    length: int


def check_breaks(itinerary: Itinerary, network: Network) -> list[Finding]:
    if not network.parts & {Part.WORK_RULES, Part.BREAKS}:
        return []
    taken = _breaks_taken(itinerary)
    disorder = next(_disorder(itinerary.day.driver, taken), None)
    best: list[Finding] | None = None
    for pattern in network.break_patterns:
        findings = list(_missing(itinerary, taken, pattern, in_order=disorder is None))
        if disorder is None:  # otherwise nobody can tell which break is which
            findings += _mistimed(itinerary, taken, pattern)
        if best is None or len(findings) < len(best):
            best = findings
        if not best:
            break
    return ([disorder] if disorder else []) + (best or [])


def _breaks_taken(itinerary: Itinerary) -> list[_Taken]:
    """Neighbouring rows with one code are one break."""
    taken: list[_Taken] = []
    last_code = None
    for step in itinerary.steps:
        if step.code in BREAK_CODES:
            if step.code == last_code:
                taken[-1].length += step.length
            else:
                taken.append(_Taken(step, step.length))
        last_code = step.code
    return taken


def _disorder(driver: str, taken: list[_Taken]) -> Iterator[Finding]:
    codes = [rest.step.code for rest in taken]
    for before, code, rest in zip(codes, codes[1:], taken[1:], strict=False):
        if BREAK_CODES.index(code) <= BREAK_CODES.index(before):
            how = "twice" if code == before else f"after the {ACTIVITY_NAMES[before]}"
            sentence = say("Driver {} takes the {} {}.", driver, ACTIVITY_NAMES[code], how)
            expected = ", ".join(BREAK_CODES[: len(codes)])
            yield Finding("break.order", sentence, driver, rest.step.first.row, expected, ", ".join(codes))


def _missing(itinerary: Itinerary, taken: list[_Taken], pattern: BreakPattern, in_order: bool) -> Iterator[Finding]:
    start = itinerary.start
    codes = {rest.step.code for rest in taken}
    last_departure = itinerary.legs[-1].departure - start if itinerary.legs else 0
    due: tuple[Break, ...] = ()
    for count, rest in enumerate(pattern.breaks, 1):
        later_taken = any(BREAK_CODES.index(code) >= BREAK_CODES.index(rest.code) for code in codes)
        if last_departure > rest.early or itinerary.end - start > rest.late or later_taken:
            due = pattern.breaks[:count]
    if not in_order and len(taken) >= len(due):
        return
    for rest in due:
        if rest.code not in codes:
            driver = itinerary.day.driver
            sentence = say(
                "Driver {} takes no {}. One of {} is due, starting between {} and {}.",
                *(driver, ACTIVITY_NAMES[rest.code], Span(rest.length), At(start + rest.early), At(start + rest.late)),
            )
            step = next((step for step in itinerary.steps if step.end > start + rest.early), itinerary.steps[-1])
            yield Finding("break.missing", sentence, driver, step.first.row, Span(rest.length), Span(0))


def _mistimed(itinerary: Itinerary, taken: list[_Taken], pattern: BreakPattern) -> Iterator[Finding]:
    driver = itinerary.day.driver
    for step, length, rest in ((t.step, t.length, r) for t in taken for r in pattern.breaks if r.code == t.step.code):
        name = ACTIVITY_NAMES[rest.code]
        early = itinerary.start + rest.early
        late = itinerary.start + rest.late
        if not early <= step.start <= late:
            limit, words = (early, "before its earliest") if step.start < early else (late, "after its latest")
            template = "Driver {}'s {} starts at {}, {} {} start of {}."
            sentence = say(template, driver, name, At(step.start), Span(abs(step.start - limit)), words, At(limit))
            yield Finding("break.window", sentence, driver, step.first.row, At(limit), At(step.start))
        if length < rest.length and not step.doubtful:
            template = "Driver {}'s {} lasts {}, {} less than the {} owed."
            sentence = say(template, driver, name, Span(length), Span(rest.length - length), Span(rest.length))
            yield Finding("break.short", sentence, driver, step.first.row, Span(rest.length), Span(length))
