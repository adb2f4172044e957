"""A finding is data: a rule, where it is broken, and the values."""

from dataclasses import dataclass

from planner_gui.checker.catalogue import ERROR, RULES
from planner_gui.model.clock import TimeStyle
from planner_gui.model.schedule import Acceptance
from planner_gui.model.wording import At, Sentence, Span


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
    place: str | None = None  # the domicile, for a finding about one
    note: str | None = None  # set once the finding is accepted
    listed_row: int | None = None  # the row of the sheet that an inferred `row` belongs to
    activity: str | None = None  # tells it from the driver's other findings of this rule
    accepted_by: Acceptance | None = None

    @property
    def severity(self) -> str:
        return RULES[self.rule].severity

    @property
    def is_error(self) -> bool:
        return self.severity == ERROR and self.note is None

    @property
    def standing(self) -> str:
        return self.severity if self.note is None else "accepted"

    @property
    def sheet_row(self) -> int | None:
        """None for a row that is not in the sheet yet."""
        return self.row if self.row and self.row > 0 else self.listed_row

    @property
    def off_by(self) -> int | None:
        if isinstance(self.expected, At | Span) and isinstance(self.actual, At | Span):
            return abs(self.expected - self.actual)
        return None

    def words(self, style: TimeStyle = TimeStyle.CLOCK) -> str:
        return self.sentence.text(style) + (f" Accepted: {self.note}" if self.note else "")

    @property
    def identity(self) -> tuple[str | None, ...]:
        """It stays the same through edits that leave the fault where it is."""
        return self.rule, self.driver, self.load, self.place, self.activity

    def acceptance(self, note: str) -> Acceptance:
        return Acceptance(self.rule, self.driver, self.load, self.place, self.off_by, note, self.activity)

    def is_named_by(self, acceptance: Acceptance) -> bool:
        is_of_its_kind = acceptance[:4] == (self.rule, self.driver, self.load, self.place)
        return is_of_its_kind and acceptance.activity in (None, self.activity)
