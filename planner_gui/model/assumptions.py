"""What the program took to be so, where the files did not say."""

from dataclasses import dataclass

# The `what` of the assumption that some drivers do not come home. Saved plans carry it, so it never changes.
LAYOVERS = "Nights away from home are"


@dataclass(frozen=True, slots=True)
class Assumption:
    """One thing that was taken to be so, with the value that was taken.

    `sheet` and `column` are named as the user's file names them, or as ours would where it has none.
    """

    what: str
    value: str
    sheet: str | None = None
    column: str | None = None
    file: str | None = None
    setting: str | None = None  # the setting that changes it; without one, the import assistant does
    limits_verdict: bool = False  # a rule rests on it, so a schedule with no errors is not simply "Legal"
    has_notice: bool = False  # a notice says the same, so it need not be printed twice
    row: int = 0  # in the sheet Assumed, for one that a saved plan carries

    def __str__(self) -> str:
        place = ", ".join(part for part in (self.sheet, self.column) if part)
        text = f"{self.what}: {self.value}"
        return f"{text} ({place})" if place else text
