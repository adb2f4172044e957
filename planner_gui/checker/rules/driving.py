"""Legal driving time."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner_gui.checker.findings import Finding
from planner_gui.model.driving_law import Law
from planner_gui.model.itinerary import Itinerary, Step
from planner_gui.model.schedule import BREAK_CODES
from planner_gui.model.wording import At, Span, say


class Driven(NamedTuple):
    """At the end of a step of driving."""

    step: Step
    total: int
    spell: int  # since the last break
    has_first_part: bool


def driving_of(steps: Sequence[Step], law: Law) -> Iterator[Driven]:
    total = spell = resting = 0
    has_first_part = False
    for step in (step for step in steps if step.length):
        drives = step.is_move or step.code == "TO"
        if not drives and (law.work_is_rest or step.code in (*BREAK_CODES, "DB")):
            resting += step.length
            continue
        if resting >= law.rest or (has_first_part and resting >= law.second_part):
            spell = 0
            has_first_part = False
        elif spell and 0 < law.first_part <= resting:
            has_first_part = True
        resting = 0
        if drives:
            total = total + step.length
            spell = spell + step.length
            yield Driven(step, total, spell, has_first_part)


def check_driving(itinerary: Itinerary, law: Law) -> Iterator[Finding]:
    driver = itinerary.day.driver
    driving = list(driving_of(itinerary.steps, law)) if law.applies else []
    if not driving:
        return
    last = driving[-1]
    if 0 < law.most_driving < last.total:
        template = "Driver {} drives for {}, {} more than the {} that the law allows."
        sentence = say(template, driver, Span(last.total), Span(last.total - law.most_driving), Span(law.most_driving))
        row = next(each.step.first.row for each in driving if each.total > law.most_driving)
        yield Finding("driving.total", sentence, driver, row, Span(law.most_driving), Span(last.total))
    if law.window and last.step.end > (limit := At(itinerary.start + law.window)):
        template = "Driver {} drives until {}, but may not after {}, which is {} from the start of work."
        sentence = say(template, driver, At(last.step.end), limit, Span(law.window))
        yield Finding("driving.window", sentence, driver, last.step.first.row, limit, At(last.step.end))
    for index, now in enumerate(driving):
        if now.spell - now.step.length <= law.spell < now.spell and law.spell:
            whole = max(each.spell for each in driving[index:] if each.total - each.spell == now.total - now.spell)
            due = At(now.step.end - now.spell + law.spell)
            owed = Span(law.second_part if now.has_first_part else law.rest)
            template = "Driver {} drives for {} without the break of {} that the law asks for after {}, at {}."
            sentence = say(template, driver, Span(whole), owed, Span(law.spell), due)
            yield Finding("driving.break", sentence, driver, now.step.first.row, Span(law.spell), Span(whole))
