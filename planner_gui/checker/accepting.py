"""Gives each acceptance the one finding that it covers."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from planner_gui.checker.catalogue import RULES, TIME_WINDOWS
from planner_gui.checker.findings import Finding
from planner_gui.model.schedule import Acceptance, Activity, Day, Schedule


def with_acceptances(findings: Sequence[Finding], schedule: Schedule) -> tuple[Finding, ...]:
    """The findings, with those marked that the schedule accepts. The most specific acceptances choose first."""
    if not schedule.accepted:
        return tuple(findings)
    marked = list(findings)
    by_driver: dict[str | None, list[int]] = defaultdict(list)
    for index, finding in enumerate(marked):
        by_driver[finding.driver].append(index)
    for acceptance in sorted(schedule.accepted, key=lambda each: (each.activity is None, each.allowance is None)):
        covered = [index for index in by_driver[acceptance.driver] if _could_cover(acceptance, marked[index])]
        if not covered:
            continue
        exact = [index for index in covered if marked[index].off_by == acceptance.allowance]
        chosen = (exact or covered)[0]
        marked[chosen] = replace(marked[chosen], note=acceptance.note, accepted_by=acceptance)
    return tuple(marked)


def _could_cover(acceptance: Acceptance, finding: Finding) -> bool:
    if finding.accepted_by is not None or not finding.is_named_by(acceptance):
        return False
    return acceptance.allowance is None or (finding.off_by or 0) <= acceptance.allowance


def with_activities(findings: Iterable[Finding], days: Iterable[Day]) -> list[Finding]:
    """The findings, each with a name for its row, so that no two have the same identity."""
    day_of = {day.driver: day for day in days}
    row_names: dict[str, dict[int, str]] = {}  # by driver
    seen: Counter[object] = Counter()
    named = []
    for finding in findings:
        if finding.driver in day_of and _is_known_by_its_row(finding):
            if finding.driver not in row_names:
                row_names[finding.driver] = _names_of_rows(day_of[finding.driver])
            finding = replace(finding, activity=row_names[finding.driver].get(finding.row or 0))
        seen[finding.identity] += 1
        count = seen[finding.identity]
        if count > 1:
            finding = replace(finding, activity=f"{finding.activity or finding.rule}, fault {count}")
        named.append(finding)
    return named


def _is_known_by_its_row(finding: Finding) -> bool:
    """Not where the day or the load can break the rule only once, or where the row is in a data sheet."""
    rule = RULES[finding.rule]
    is_about_whole_load = rule.group == TIME_WINDOWS and finding.load is not None
    return finding.sheet is None and not rule.is_about_whole_day and not is_about_whole_load


def _names_of_rows(day: Day) -> dict[int, str]:
    """`A to B` or `TA at B (2)`, by row. A name holds no time and no row number, since other edits change those."""
    seen: Counter[str] = Counter()
    names = {}
    above: Activity | None = None
    for row in day.activities:
        name = f"{row.origin} to {row.destination}" if row.is_move else f"{row.code} at {row.origin}"
        is_second_trailer = above is not None and row.is_move and above.places_and_times == row.places_and_times
        if not is_second_trailer or not seen[name]:
            seen[name] += 1
        names[row.row] = name if seen[name] == 1 else f"{name} ({seen[name]})"
        above = row
    return names
