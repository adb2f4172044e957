"""Tries changes out on the checker, and ranks them by what it says."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from planner_gui.checker.catalogue import RULES
from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.editing.changes import CannotEdit, Change, apply


class TrialRank(NamedTuple):
    """Orders trials: the lower the better, field by field."""

    has_faults: bool
    added_errors: int
    drivers: int
    added_cost: float


@dataclass(frozen=True, slots=True)
class Trial:
    """A change, and what the checker says of it."""

    change: Change
    verdict: Verdict  # after the change
    errors: int  # how many more there are than before
    cost: float  # how much dearer the schedule is than before
    crowds_docks: bool = False  # it leaves more turns without a door

    @classmethod
    def of(cls, verdict: Verdict, change: Change) -> "Trial":
        after = apply(verdict, change)
        return cls(
            change=change,
            verdict=after,
            errors=after.errors - verdict.errors,
            cost=after.total.cost - verdict.total.cost,
            crowds_docks=after.crowded > verdict.crowded,
        )

    @property
    def faults(self) -> list[Finding]:
        """The errors on the days that change, and those of head counts and doors if the change adds any."""
        by_driver = self.verdict.by_driver
        findings = [finding for driver in self.change.days for finding in by_driver.get(driver, ())]
        if self.errors > 0:
            findings += [finding for finding in by_driver.get(None, ()) if finding.place]
        if self.crowds_docks:
            findings += [finding for finding in self.verdict.findings if finding.rule == "dock.capacity"]
        return [finding for finding in findings if finding.is_error]

    @property
    def effect(self) -> str:
        """In words: the change in price, and the rules that are broken."""
        price = self.verdict.network.settings.money(self.cost, signed=True)
        titles = dict.fromkeys(RULES[finding.rule].title.lower() for finding in self.faults)
        if not titles:
            return f"{price}, legal"
        return ", ".join([price, *titles])

    @property
    def rounded_cost(self) -> float:
        """To the cent, so that noise in the last digits decides no ranking."""
        return round(self.cost, 2)

    @property
    def rank(self) -> TrialRank:
        return TrialRank(
            has_faults=bool(self.faults),
            added_errors=self.errors,
            drivers=len(self.verdict.days),
            added_cost=self.rounded_cost,
        )


def trials(verdict: Verdict, makers: Iterable[Callable[[], Change]]) -> list[Trial]:
    """Tries each change that can be made. The best come first."""
    tried = []
    for make in makers:
        try:
            tried.append(Trial.of(verdict, make()))
        except CannotEdit:
            continue
    return sorted(tried, key=lambda trial: trial.rank)
