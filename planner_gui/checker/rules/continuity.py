"""Driver continuity: each row starts when and where the one before it ends."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from planner_gui.checker.findings import Finding
from planner_gui.model.itinerary import Itinerary, Step
from planner_gui.model.network import Network
from planner_gui.model.schedule import ACTIVITY_NAMES, Activity
from planner_gui.model.wording import At, Span, say

_MOST_MENDS = 10  # beyond so many findings, times stay as written: each mend checks the day again


def check_times(itinerary: Itinerary, count_faults: Callable[[], int]) -> list[Finding]:
    """Reports gaps, overlaps and reversed rows, and reads each as the one mistyped time that it most likely is.

    The steps are left with those times, so that the other rules do not report the same cell again.
    """
    driver = itinerary.day.driver
    steps = itinerary.steps
    findings = []
    for index, step in enumerate(steps):
        if step.end < step.start:
            findings.append(_reversed(driver, step))
            _mend_reversed(steps, index)
    jumps = {id(slip.step) for slip in itinerary.slips if not slip.outvoted and not slip.at_end}
    for before, step in pairwise(steps):
        if step.start == before.end:
            continue
        if step.start > before.end and id(step) in jumps:
            continue  # a gap at a jump is the same fault: a move was left out
        findings.append(_gap_or_overlap(driver, before, step))
        if len(findings) <= _MOST_MENDS:
            _mend_gap_or_overlap(before, step, count_faults)
    return findings


def _reversed(driver: str, step: Step) -> Finding:
    start = At(step.start)
    end = At(step.end)
    template = "Driver {}'s {} ends at {}, {} before it starts at {}."
    sentence = say(template, driver, ACTIVITY_NAMES[step.code], end, Span(start - end), start)
    return Finding("driver.reversed", sentence, driver, step.first.row, expected=start, actual=end)


def _mend_reversed(steps: list[Step], index: int) -> None:
    """Gives the step the time between its neighbours. Where they do not settle it, its length stays doubtful."""
    step = steps[index]
    is_first = index == 0
    is_last = index == len(steps) - 1
    start = step.end if is_first else steps[index - 1].end
    end = step.start if is_last else steps[index + 1].start
    if start <= end:
        step.start = start
        step.end = end
    step.doubtful = is_first or is_last or start > end


def _gap_or_overlap(driver: str, before: Step, step: Step) -> Finding:
    start = At(step.start)
    end = At(before.end)
    rule = "driver.gap" if start > end else "driver.overlap"
    word = "after" if start > end else "before"
    name = ACTIVITY_NAMES[step.code]
    template = "Driver {}'s {} starts at {}, {} {} the {} ahead of it ends at {}."
    sentence = say(template, driver, name, start, Span(abs(start - end)), word, ACTIVITY_NAMES[before.code], end)
    return Finding(rule, sentence, driver, step.first.row, expected=end, actual=start)


def _mend_gap_or_overlap(before: Step, step: Step, count_faults: Callable[[], int]) -> None:
    """Leaves the two times as written, or makes both the one or the other: whichever gives the fewest faults."""

    def faults_with(reading: tuple[int, int]) -> int:
        before.end, step.start = reading
        return count_faults()

    as_written = before.end, step.start
    readings = [as_written]
    readings += [(time, time) for time in as_written if before.start <= time <= step.end]
    before.end, step.start = min(readings, key=faults_with)


def check_places(itinerary: Itinerary, network: Network) -> Iterator[Finding]:
    driver = itinerary.day.driver
    for slip in itinerary.slips:
        step = slip.step
        expected = network.place_name(slip.expected)
        actual = network.place_name(slip.actual)
        if not slip.at_end:
            template = "Driver {}'s {} starts at {}, but the driver is at {}."
        elif step.is_move:
            template = "Driver {}'s {} ends at {}, but the day goes on at {}."
        else:
            template = "Driver {}'s {} ends at {}, but it is no move and the driver is at {}."
        sentence = say(template, driver, ACTIVITY_NAMES[step.code], actual, expected)
        yield Finding("driver.jump", sentence, driver, step.first.row, expected=expected, actual=actual)
    for step in itinerary.steps:
        if step.odd_row:
            yield _odd_row(driver, step, step.odd_row, network)


def _odd_row(driver: str, step: Step, odd: Activity, network: Network) -> Finding:
    """About a row that differs in one cell from the other row of its double, or that is written twice."""

    def differs(rule: str, verb: str, meant: object, written: object) -> Finding:
        template = "The two rows of driver {}'s double differ: one {} at {}, and the other at {}."
        sentence = say(template, driver, verb, meant, written)
        return Finding(rule, sentence, driver, odd.row, expected=meant, actual=written)

    name = network.place_name
    if len({row.origin for row in step.trailers}) > 1:
        return differs("driver.jump", "starts", name(step.origin), name(odd.origin))
    if len({row.destination for row in step.trailers}) > 1:
        return differs("driver.jump", "ends", name(step.destination), name(odd.destination))
    starts = {row.start for row in step.rows}
    if len(starts) > 1:
        return differs("driver.overlap", "starts", At(min(starts - {odd.start})), At(odd.start))
    ends = {row.end for row in step.rows}
    if len(ends) > 1:
        return differs("driver.overlap", "ends", At(min(ends - {odd.end})), At(odd.end))
    sentence = say("Driver {}'s {} at {} is written twice.", driver, ACTIVITY_NAMES[odd.code], At(odd.start))
    return Finding("driver.overlap", sentence, driver, odd.row, expected=At(odd.end), actual=At(odd.start))
