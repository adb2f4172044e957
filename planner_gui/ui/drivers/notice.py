"""What the banner above a drivers' schedule says."""

from collections.abc import Sequence

from planner_gui.checker.analysis.scenarios import Effect
from planner_gui.checker.verdict import Verdict
from planner_gui.files.plain_titles import sheet_in_words
from planner_gui.files.tables.own_tables import SHEET_READ_AS
from planner_gui.model.network import DataSheet
from planner_gui.model.wording import counted, listed
from planner_gui.planning.outcome import Outcome
from planner_gui.ui.document import Document

_MOST_DRIVERS_NAMED = 20


def missing_data_notice(lacking: Sequence[DataSheet]) -> str:
    missing = listed([sheet_in_words(part).lower() for part in lacking]) or "some figures"
    return f"Without {missing}, some rules cannot be checked, and nothing can be planned."


def scenario_notice(effect: Effect) -> str:
    """What a scenario would do to the schedule."""
    sentences = [
        f'The board shows this schedule under "{effect.scenario.name}".',
        effect.refusal or _newly_illegal(effect.newly_illegal),
    ]
    other_errors = sum(not finding.driver for finding in effect.new_errors)
    if other_errors:
        sentences.append(f"{counted(other_errors, 'new error')} in loads or head counts.")
    return " ".join(sentences)


def _newly_illegal(drivers: Sequence[str]) -> str:
    text = f"{counted(len(drivers), 'driver')} would no longer be legal"
    if drivers:
        text += f": {', '.join(drivers[:_MOST_DRIVERS_NAMED])}"
    if len(drivers) > _MOST_DRIVERS_NAMED:
        text += " and others"
    return f"{text}."


def plan_notice(outcome: Outcome, verdict: Verdict) -> str:
    """`verdict` is the plan on show, of those on the outcome's curve."""
    headline = outcome.choose(verdict.total.drivers).headline
    sentences = [f"Planned in {outcome.seconds:.0f} s: {headline}."]
    if outcome.verdict is verdict:
        sentences += outcome.remarks
    if outcome.unplanned:
        sentences.append("The Diagnostic says why some loads are left out.")
    return " ".join(sentences)


def assumptions_notice(document: Document) -> str:
    """Empty if there is nothing to review."""
    verdict = document.verdict
    if verdict.guesses:
        return f"The figures rest on {counted(verdict.guesses, 'assumption')}."
    has_own_columns = any(assumption.what == SHEET_READ_AS for assumption in verdict.assumed)
    if has_own_columns and document.project.contents:
        return "Your own columns were matched to ours."
    return ""
