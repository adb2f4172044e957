"""Legal driving time: in the whole day, since the start of work, and since the last break."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner_gui.checker.findings import Finding
from planner_gui.model.driving_law import Law
from planner_gui.model.itinerary import Itinerary, Step
from planner_gui.model.schedule import BREAK_CODES
from planner_gui.model.wording import At, Span, say

_REST_CODES = (*BREAK_CODES, "DB")  # these count towards the break of every law


class DrivingSoFar(NamedTuple):
    """What a law counts, at the end of one step of driving."""

    step: Step
    total: int  # since the start of the day
    spell: int  # since the last break
    has_first_part: bool  # of a split break, within this spell

    @property
    def before_spell(self) -> int:
        """The driving before this spell began, which is the same for all its steps."""
        return self.total - self.spell


def driving_of(steps: Sequence[Step], law: Law) -> Iterator[DrivingSoFar]:
    total = 0
    spell = 0
    resting = 0  # on end, just before this step
    has_first_part = False
    for step in steps:
        length = step.length
        if not length:
            continue
        is_driving = step.is_driving
        if not is_driving and (law.work_is_rest or step.code in _REST_CODES):
            resting += length
            continue
        if resting >= law.rest or (has_first_part and resting >= law.second_part):
            spell = 0
            has_first_part = False
        elif spell and 0 < law.first_part <= resting:
            has_first_part = True
        resting = 0
        if is_driving:
            total += length
            spell += length
            yield DrivingSoFar(step, total, spell, has_first_part)


def check_driving(itinerary: Itinerary, law: Law) -> Iterator[Finding]:
    if not law.applies:
        return
    driver = itinerary.day.driver
    driving = list(driving_of(itinerary.steps, law))
    if not driving:
        return
    if law.most_driving > 0:
        yield from _check_total(driver, driving, law)
    if law.window:
        yield from _check_window(driver, itinerary.start, driving[-1].step, law)
    if law.spell:
        yield from _check_spells(driver, driving, law)


def _check_total(driver: str, driving: list[DrivingSoFar], law: Law) -> Iterator[Finding]:
    if driving[-1].total <= law.most_driving:
        return
    total = Span(driving[-1].total)
    limit = Span(law.most_driving)
    template = "Driver {} drives for {}, {} more than the {} that the law allows."
    sentence = say(template, driver, total, Span(total - limit), limit)
    first_over = next(each.step for each in driving if each.total > limit)
    yield Finding("driving.total", sentence, driver, first_over.first.row, expected=limit, actual=total)


def _check_window(driver: str, start_of_work: int, last_drive: Step, law: Law) -> Iterator[Finding]:
    limit = At(start_of_work + law.window)
    end = At(last_drive.end)
    if end > limit:
        template = "Driver {} drives until {}, but may not after {}, which is {} from the start of work."
        sentence = say(template, driver, end, limit, Span(law.window))
        yield Finding("driving.window", sentence, driver, last_drive.first.row, expected=limit, actual=end)


def _check_spells(driver: str, driving: list[DrivingSoFar], law: Law) -> Iterator[Finding]:
    """A spell that is too long is reported once, at the step in which it passes the limit."""
    limit = Span(law.spell)
    for now in driving:
        if not now.spell - now.step.length <= limit < now.spell:
            continue
        whole_spell = Span(max(each.spell for each in driving if each.before_spell == now.before_spell))
        due = At(now.step.end - (now.spell - limit))
        owed = Span(law.second_part if now.has_first_part else law.rest)
        template = "Driver {} drives for {} without the break of {} that the law asks for after {}, at {}."
        sentence = say(template, driver, whole_spell, owed, limit, due)
        yield Finding("driving.break", sentence, driver, now.step.first.row, expected=limit, actual=whole_spell)
