"""Checks and prices a whole schedule."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from planner_gui.checker import loads, work_rules
from planner_gui.checker.days import CheckedDay, check_day
from planner_gui.checker.figures import Figures, add_up
from planner_gui.checker.findings import Finding
from planner_gui.checker.handling import Handling
from planner_gui.checker.rules import RULES
from planner_gui.model.network import Network, Part
from planner_gui.model.schedule import Schedule
from planner_gui.model.wording import natural_order


@dataclass(frozen=True, eq=False)
class Verdict:
    network: Network
    schedule: Schedule | None  # None for data alone
    days: tuple[CheckedDay, ...]
    findings: tuple[Finding, ...]
    skipped: dict[str, str]  # the reason, by rule
    handled: dict[str | None, list[Handling]]  # by load, in the order of time

    @cached_property
    def errors(self) -> int:
        return sum(finding.is_error for finding in self.findings)

    @property
    def warnings(self) -> int:
        return len(self.findings) - self.errors

    @property
    def priced(self) -> bool:
        return not self.network.lacks(Part.COSTS, Part.WORK_RULES)

    @cached_property
    def total(self) -> Figures:
        return add_up(day.figures for day in self.days)

    @cached_property
    def by_home(self) -> dict[str, list[CheckedDay]]:
        """The days of each domicile, in the order of the domiciles' names."""
        groups: dict[str, list[CheckedDay]] = defaultdict(list)
        for day in sorted(self.days, key=lambda day: natural_order(day.day.driver)):
            groups[day.home].append(day)
        return {home: groups[home] for home in sorted(groups, key=self.network.place_name)}

    @cached_property
    def day_of(self) -> dict[str | None, CheckedDay]:
        return {day.day.driver: day for day in self.days}

    @cached_property
    def by_driver(self) -> dict[str | None, list[Finding]]:
        groups: dict[str | None, list[Finding]] = {}
        for finding in self.findings:
            groups.setdefault(finding.driver, []).append(finding)
        return groups

    def sheet_of(self, finding: Finding) -> str | None:
        return finding.sheet or (self.schedule.sheet if self.schedule else None)

    def place_of(self, finding: Finding) -> str:
        return f"{self.sheet_of(finding)} row {finding.row}" if finding.row else self.sheet_of(finding) or ""


def check(network: Network, schedule: Schedule | None) -> Verdict:
    if schedule is None:
        return Verdict(network, None, (), (), dict.fromkeys(RULES, "There is no schedule."), {})
    days = tuple(check_day(day, network) for day in schedule.days)
    handled = loads.by_load(handling for day in days for handling in day.handlings)
    findings = [finding for day in days for finding in day.findings]
    if Part.REQUIREMENTS in network.parts:
        findings += loads.check_loads(handled, network)
    findings += work_rules.check_head_counts((day.home for day in days), network)
    order = {code: index for index, code in enumerate(RULES)}
    findings.sort(key=lambda finding: (order[finding.rule], finding.row or 0))
    return Verdict(network, schedule, days, tuple(findings), _skipped(network, days), handled)


def _skipped(network: Network, days: tuple[CheckedDay, ...]) -> dict[str, str]:
    skipped = {}
    for rule in RULES.values():
        lacking = [] if rule.group == "Breaks" and Part.BREAKS in network.parts else network.lacks(*rule.needs)
        if lacking:
            skipped[rule.code] = f"There is no {' or '.join(lacking)} sheet."
    if Part.REQUIREMENTS not in network.parts:
        for code, column in (("window.early", "earl"), ("window.late", "larr")):
            if all(getattr(handling.first_row, column) is None for day in days for handling in day.handlings):
                skipped[code] = f"There is no Requirements sheet, and the schedule has no {column}."
    return skipped
