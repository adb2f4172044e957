"""Driver continuity: each row starts when and where the one before it ends."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from planner_gui.checker.findings import Finding
from planner_gui.model.itinerary import Itinerary, Step
from planner_gui.model.network import Network
from planner_gui.model.schedule import ACTIVITY_NAMES
from planner_gui.model.wording import At, Span, say

_MOST_MENDS = 10


def check_times(itinerary: Itinerary, count_faults: Callable[[], int]) -> list[Finding]:
    """Reports gaps, overlaps and reversed rows, and reads each as the one mistyped time that it most likely is.

    The steps are left with those times, so that the other rules do not report the same cell again.
    """
    driver = itinerary.day.driver
    steps = itinerary.steps
    findings = []
    for index, step in enumerate(steps):
        if step.end < step.start:
            sentence = say(
                "Driver {}'s {} ends at {}, {} before it starts at {}.",
                *(driver, ACTIVITY_NAMES[step.code], At(step.end), Span(step.start - step.end), At(step.start)),
            )
            findings.append(Finding("driver.reversed", sentence, driver, step.first.row, At(step.start), At(step.end)))
            start = steps[index - 1].end if index else min(step.start, step.end)
            end = steps[index + 1].start if index + 1 < len(steps) else max(step.start, step.end)
            if start <= end:
                step.start = start
                step.end = end
                step.doubtful = index in (0, len(steps) - 1)
            else:
                step.doubtful = True
    jumps = {id(slip.step) for slip in itinerary.slips if not slip.outvoted and not slip.at_end}
    for before, step in pairwise(steps):
        if step.start == before.end or (step.start > before.end and id(step) in jumps):
            continue  # a gap at a jump is the same fault: a move was left out
        findings.append(_seam(driver, before, step))
        if len(findings) <= _MOST_MENDS:
            _mend(before, step, count_faults)
    return findings


def _seam(driver: str, before: Step, step: Step) -> Finding:
    this = ACTIVITY_NAMES[step.code]
    last = ACTIVITY_NAMES[before.code]
    rule, word = ("driver.gap", "after") if step.start > before.end else ("driver.overlap", "before")
    sentence = say(
        "Driver {}'s {} starts at {}, {} {} the {} ahead of it ends at {}.",
        *(driver, this, At(step.start), Span(abs(step.start - before.end)), word, last, At(before.end)),
    )
    return Finding(rule, sentence, driver, step.first.row, At(before.end), At(step.start))


def _mend(before: Step, step: Step, count_faults: Callable[[], int]) -> None:
    def faults(times: tuple[int, int]) -> int:
        before.end, step.start = times
        return count_faults()

    readings = [(before.end, step.start)]
    readings += [(time, time) for time in readings[0] if before.start <= time <= step.end]
    before.end, step.start = min(readings, key=faults)


def check_places(itinerary: Itinerary, network: Network) -> Iterator[Finding]:
    driver = itinerary.day.driver
    for step, expected, actual, at_end, _ in itinerary.slips:
        wanted = network.place_name(expected)
        found = network.place_name(actual)
        if not at_end:
            template = "Driver {}'s {} starts at {}, but the driver is at {}."
        elif step.is_move:
            template = "Driver {}'s {} ends at {}, but the day goes on at {}."
        else:
            template = "Driver {}'s {} ends at {}, but it is no move and the driver is at {}."
        sentence = say(template, driver, ACTIVITY_NAMES[step.code], found, wanted)
        yield Finding("driver.jump", sentence, driver, step.first.row, wanted, found)
    for step in itinerary.steps:
        if step.odd_row:
            yield _odd_row(driver, step, network)


def _odd_row(driver: str, step: Step, network: Network) -> Finding:
    row = step.odd_row or step.first
    template = "The two rows of driver {}'s double differ: one {} at {}, and the other at {}."
    for verb, right, written in (("starts", step.origin, row.origin), ("ends", step.destination, row.destination)):
        if step.trailers and len({other.origin if verb == "starts" else other.destination for other in step.rows}) > 1:
            names = network.place_name(right), network.place_name(written)
            return Finding("driver.jump", say(template, driver, verb, *names), driver, row.row, *names)
    for verb, times in (("starts", {r.start for r in step.rows}), ("ends", {r.end for r in step.rows})):
        if len(times) > 1:
            wrong = At(row.start if verb == "starts" else row.end)
            meant = At(min(times - {wrong}))
            return Finding("driver.overlap", say(template, driver, verb, meant, wrong), driver, row.row, meant, wrong)
    sentence = say("Driver {}'s {} at {} is written twice.", driver, ACTIVITY_NAMES[row.code], At(row.start))
    return Finding("driver.overlap", sentence, driver, row.row, At(row.end), At(row.start))
