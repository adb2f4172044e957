"""A finding is data: a rule, where it is broken, and the values."""

from dataclasses import dataclass

from planner_gui.checker.catalogue import ERROR, RULES
from planner_gui.model.clock import TimeStyle
from planner_gui.model.schedule import Acceptance
from planner_gui.model.wording import At, Sentence, Span


@dataclass(frozen=True, slots=True, eq=False)
class Finding:
    """One fault against one rule of the catalogue, with its sentence and its row."""

    rule: str
    sentence: Sentence
    driver: str | None
    row: int | None  # below 0 for one that is not in the sheet
    expected: object = None  # At, Span, a count or text
    actual: object = None
    load: str | None = None
    sheet: str | None = None  # None for the schedule's own sheet
    place: str | None = None  # the domicile or the site, for a finding about its drivers or its doors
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
        """`error`, `warning` or `accepted`."""
        return self.severity if self.note is None else "accepted"

    @property
    def sheet_row(self) -> int | None:
        """The row of the sheet to point at. None for one that an edit has added."""
        return self.row if self.row and self.row > 0 else self.listed_row

    @property
    def off_by(self) -> int | None:
        """The size of the fault in seconds, if it is one of time."""
        if isinstance(self.expected, At | Span) and isinstance(self.actual, At | Span):
            return abs(self.expected - self.actual)
        return None

    def words(self, style: TimeStyle = TimeStyle.CLOCK) -> str:
        text = self.sentence.text(style)
        return f"{text} Accepted: {self.note}" if self.note else text

    @property
    def identity(self) -> tuple[str | None, ...]:
        """A key that stays the same through edits that leave the fault where it is."""
        return self.rule, self.driver, self.load, self.place, self.activity

    def acceptance(self, note: str) -> Acceptance:
        """An acceptance of this fault, at the size that it has."""
        return Acceptance(
            rule=self.rule,
            driver=self.driver,
            load=self.load,
            place=self.place,
            allowance=self.off_by,
            note=note,
            activity=self.activity,
        )

    def is_named_by(self, acceptance: Acceptance) -> bool:
        """Whether the acceptance is about this fault, whatever its size."""
        return (
            acceptance.rule == self.rule
            and acceptance.driver == self.driver
            and acceptance.load == self.load
            and acceptance.place == self.place
            and acceptance.activity in (None, self.activity)
        )
