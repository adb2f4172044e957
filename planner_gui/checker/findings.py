"""A finding is data: a rule, where it is broken, and the values."""

from dataclasses import dataclass

from planner_gui.checker.rules import ERROR, RULES
from planner_gui.model.wording import Sentence


@dataclass(frozen=True, slots=True, eq=False)
class Finding:
    rule: str
    sentence: Sentence
    driver: str | None
    row: int | None
    expected: object = None  # At, Span, a count or text
    actual: object = None
    load: str | None = None
    sheet: str | None = None  # None for the schedule's own sheet

    @property
    def severity(self) -> str:
        return RULES[self.rule].severity

    @property
    def is_error(self) -> bool:
        return self.severity == ERROR
