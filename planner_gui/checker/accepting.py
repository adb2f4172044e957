"""Gives each acceptance the one finding that it covers."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from planner_gui.checker.findings import Finding
from planner_gui.model.schedule import Activity, Day, Schedule

# A day can break these once at most, whichever row is blamed.
_OF_THE_WHOLE_DAY = ("day.too-long", "driving.total", "driving.window")


def with_acceptances(findings: Sequence[Finding], schedule: Schedule) -> tuple[Finding, ...]:
    marked = list(findings)
    by_driver: dict[str | None, list[int]] = defaultdict(list)
    for index, finding in enumerate(marked if schedule.accepted else ()):
        by_driver[finding.driver].append(index)
    for acceptance in sorted(schedule.accepted, key=lambda each: (each.activity is None, each.allowance is None)):
        allowance = acceptance.allowance
        fitting = [
            index
            for index in by_driver[acceptance.driver]
            if marked[index].accepted_by is None
            and marked[index].is_named_by(acceptance)
            and (allowance is None or (marked[index].off_by or 0) <= allowance)
        ]
        if fitting:
            index = next((index for index in fitting if marked[index].off_by == allowance), fitting[0])
            marked[index] = replace(marked[index], note=acceptance.note, accepted_by=acceptance)
    return tuple(marked)


def with_activities(findings: Iterable[Finding], own_days: Iterable[Day]) -> list[Finding]:
    """Each with a name for its row, so that no two have the same identity."""
    days = {day.driver: day for day in own_days}
    names: dict[str, dict[int, str]] = {}
    seen: Counter[object] = Counter()
    named = []
    for finding in findings:
        is_of_a_row = finding.sheet is None and finding.rule not in _OF_THE_WHOLE_DAY
        is_a_window = finding.rule.startswith("window.") and finding.load is not None  # one to a load
        if finding.driver in days and is_of_a_row and not is_a_window:
            if finding.driver not in names:
                names[finding.driver] = _names_of_rows(days[finding.driver])
            finding = replace(finding, activity=names[finding.driver].get(finding.row or 0))
        seen[finding.identity] += 1
        if (count := seen[finding.identity]) > 1:
            finding = replace(finding, activity=f"{finding.activity or finding.rule}, fault {count}")
        named.append(finding)
    return named


def _names_of_rows(day: Day) -> dict[int, str]:
    """They have no times and no row numbers in them, since those change with other edits."""
    seen: Counter[str] = Counter()
    names = {}
    above: Activity | None = None
    for row in day.activities:
        name = f"{row.origin} to {row.destination}" if row.is_move else f"{row.code} at {row.origin}"
        is_second_trailer = above is not None and row.is_move and above[1:5] == row[1:5]
        if not is_second_trailer or not seen[name]:
            seen[name] += 1
        names[row.row] = name if seen[name] == 1 else f"{name} ({seen[name]})"
        above = row
    return names
