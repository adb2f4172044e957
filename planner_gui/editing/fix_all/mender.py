"""The schedule while Fix all works on it, and the result."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from planner_gui.checker.analysis.load_feasibility import obstacle
from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.editing import edits
from planner_gui.editing.changes import Change, apply
from planner_gui.editing.fixes import Taker, has_error, takers
from planner_gui.editing.trials import Trial, trials
from planner_gui.model.time_limit import IsOver


@dataclass(slots=True)
class Mended:
    """The result of Fix all."""

    verdict: Verdict
    steps: list[Trial]  # the changes, in the order that they were made
    unmended: list[tuple[Finding, str]]  # each error that is left, with the reason
    is_cut_short: bool  # more time might have mended more

    @property
    def unplanned(self) -> dict[str, str]:
        """The reason, by load that no driver has."""
        return {finding.load or "": reason for finding, reason in self.unmended if finding.rule == "load.missing"}

    def to_json(self) -> dict[str, Any]:
        changes = [
            {"change": step.change.label, "drivers": list(step.change.days), "cost": step.rounded_cost}
            for step in self.steps
        ]
        unmended = [
            {"rule": finding.rule, "driver": finding.driver, "load": finding.load, "reason": reason}
            for finding, reason in self.unmended
        ]
        return {"changes": changes, "unmended": unmended, "cut_short": self.is_cut_short}


class Mender:
    """The schedule as it stands, the steps that led to it, and the moves that the stages of Fix all share."""

    def __init__(self, verdict: Verdict, progress: Callable[[float], None], is_in_a_hurry: IsOver) -> None:
        self.verdict = verdict
        self.steps: list[Trial] = []
        self.changed_drivers: set[str] = set()
        self.is_in_a_hurry = is_in_a_hurry  # true once the time for careful work is over
        self.has_skipped_a_day = False  # a faulty one, in that hurry
        self._progress = progress
        self._errors_at_start = max(1, verdict.errors)
        self._takers: dict[str, list[Taker]] = {}  # by load
        self._verdict_of_takers = verdict

    def errors_of(self, *rules: str) -> list[Finding]:
        return [finding for finding in self.verdict.findings if finding.is_error and finding.rule in rules]

    def is_faulty(self, driver: str) -> bool:
        return has_error(self.verdict, driver)

    def takers(self, load: str) -> list[Taker]:
        """The other drivers who can take the load, the cheapest first. They are kept until the schedule changes."""
        if self._verdict_of_takers is not self.verdict:
            self._takers = {}
            self._verdict_of_takers = self.verdict
        if load not in self._takers:
            self._takers[load] = takers(self.verdict, load)
        return self._takers[load]

    def may_take_off(self, load: str) -> bool:
        """A load that only a relay can serve stays where it is: taking it off would lose the dispatcher's work."""
        network = self.verdict.network
        if load not in network.loads:
            return True
        return obstacle(network.loads[load], network) is None or bool(self.takers(load))

    def do(self, change: Change) -> None:
        step = Trial.of(self.verdict, change)
        self.steps.append(step)
        self.verdict = step.verdict
        self.changed_drivers.update(change.days)
        self._progress(max(0.0, 1 - self.verdict.errors / self._errors_at_start))

    def do_if_legal(self, change: Change) -> bool:
        """Makes the change if its days have no error, and no more turns are left without a door."""
        after = apply(self.verdict, change)
        if after.crowded > self.verdict.crowded or any(has_error(after, driver) for driver in change.days):
            return False
        self.do(change)
        return True

    def do_best_legal(self, makers: Iterable[Callable[[], Change]]) -> bool:
        """Tries out all the changes, and makes the best one that is legal."""
        return any(self.do_if_legal(trial.change) for trial in trials(self.verdict, makers))

    def give_to_a_taker(self, load: str) -> bool:
        """A day that has changed already comes before a cheaper one that has not."""
        in_order = sorted(self.takers(load), key=lambda taker: taker.driver not in self.changed_drivers)
        return any(self.do_if_legal(edits.give(self.verdict, load, taker.driver)) for taker in in_order)

    def take_back(self, verdict: Verdict, num_steps: int) -> None:
        """Returns to an earlier verdict, which the first `num_steps` steps led to."""
        self.verdict = verdict
        del self.steps[num_steps:]
