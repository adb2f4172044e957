"""Checks and prices a whole schedule."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from planner_gui.checker.accepting import with_acceptances, with_activities
from planner_gui.checker.catalogue import RULES
from planner_gui.checker.days import CheckedDay, check_day
from planner_gui.checker.figures import Figures, add_up
from planner_gui.checker.findings import Finding
from planner_gui.checker.handling import Handling
from planner_gui.checker.inference.all_days import with_gaps_filled
from planner_gui.checker.rules import loads, sites, work_rules
from planner_gui.model.assumptions import LAYOVERS, Assumption
from planner_gui.model.network import Network, Part
from planner_gui.model.schedule import Pins, Schedule
from planner_gui.model.wording import natural_order, say


@dataclass(frozen=True, eq=False)
class Verdict:
    network: Network
    schedule: Schedule | None  # None for data alone
    days: tuple[CheckedDay, ...]
    findings: tuple[Finding, ...]
    skipped: dict[str, str]  # the reason, by rule
    handled: dict[str | None, list[Handling]]  # by load, in the order of time
    load_findings: dict[str | None, list[Finding]] = field(default_factory=dict)

    @cached_property
    def errors(self) -> int:
        return sum(finding.is_error for finding in self.findings)

    @property
    def warnings(self) -> int:
        return len(self.findings) - self.errors - self.accepted

    @property
    def accepted(self) -> int:
        return sum(finding.note is not None for finding in self.findings)

    @cached_property
    def assumed(self) -> tuple[Assumption, ...]:
        source = self.schedule.source if self.schedule else None
        return (*(source.assumed if source else ()), *self.network.assumed, *self.network.unread)

    @property
    def guesses(self) -> int:
        """The assumptions that some rule rests on."""
        return sum(assumption.limits_verdict for assumption in self.assumed)

    @property
    def pins(self) -> Pins:
        return self.schedule.pins if self.schedule else Pins()

    @property
    def priced(self) -> bool:
        knows_miles = Part.ARCS in self.network.parts or self.total.miles > 0
        return knows_miles and not self.network.lacks(Part.COSTS, Part.WORK_RULES)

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

    @cached_property
    def hand_overs(self) -> list[tuple[Handling, Handling]]:
        """Where one driver drops a trailer and another takes it on."""
        hauls = (
            [part for part in parts if part.yard_time is None]
            for load, parts in self.handled.items()
            if load and len(parts) > 1
        )
        pairs = (pair for chain in hauls for pair in pairwise(chain))
        return [(one, other) for one, other in pairs if one.destination == other.origin and one.driver != other.driver]

    @cached_property
    def turns(self) -> dict[str, list[sites.Turn]]:
        return sites.turns_by_place(day.day for day in self.days)

    @cached_property
    def crowded(self) -> int:
        """The turns that find no door."""
        return sum(finding.rule == "dock.capacity" and finding.is_error for finding in self.findings)

    def spare_empties(self, day: CheckedDay) -> list[Handling]:
        """In a carrier's own list, the empty trailers that are no loads."""
        is_own_list = bool(self.schedule and self.schedule.unlisted)
        hauls = (each for each in day.handlings if is_own_list and each.yard_time is None)
        return [each for each in hauls if each.load is None and each.first_row.code == "MT"]

    def sheet_of(self, finding: Finding) -> str | None:
        return finding.sheet or (self.schedule.sheet if self.schedule else None)

    def place_of(self, finding: Finding) -> str:
        return (
            f"{self.sheet_of(finding)} row {finding.sheet_row}" if finding.sheet_row else self.sheet_of(finding) or ""
        )


def check(network: Network, schedule: Schedule | None, before: Verdict | None = None) -> Verdict:
    """With the verdict from `before` an edit, only the days and loads that the edit touched are checked again."""
    if schedule is None:
        return Verdict(
            network, None, (), (), {r.code: "There is no schedule." for r in RULES.values() if r.applies(network)}, {}
        )
    is_new_data = before is None or before.network is not network or before.schedule is None
    if before is None or is_new_data:
        before = check(network, None)
        touched = set[str | None](network.loads)
    else:
        touched = set()
    known = {id(day.day): day for day in before.days}
    if schedule.unlisted:
        schedule = with_gaps_filled(schedule, network, known, is_new_data)
    days = tuple(known.get(id(day)) or check_day(day, network) for day in schedule.days)
    gone = set(before.days).difference(days)
    new = [day for day in days if id(day.day) not in known]
    stale = {handling for day in gone for handling in day.handlings}
    handlings = [handling for day in new for handling in day.handlings]
    touched.update(handling.load for handling in (*stale, *handlings))
    handlings += [handling for load in touched for handling in before.handled.get(load, ()) if handling not in stale]
    handled = dict(before.handled)
    load_findings = dict(before.load_findings)
    for load in touched:
        handled.pop(load, None)
        load_findings.pop(load, None)
    handled |= loads.by_load(handlings)
    for load in touched if Part.REQUIREMENTS in network.parts else ():
        parts = handled.get(load, [])
        if load is None and schedule.unlisted:  # in a carrier's own list, an empty trailer need not be a load
            parts = [part for part in parts if part.first_row.code != "MT"]
        if found := loads.check_load(load, parts, network):
            load_findings[load] = found
    findings = [finding for found in load_findings.values() for finding in found]
    findings += work_rules.check_head_counts((day.home for day in days), network)
    findings += sites.check_docks(sites.turns_by_place(schedule.days), network) if network.docked else ()
    findings = [*(finding for day in days for finding in day.findings), *with_activities(findings, schedule.days)]
    not_checked = _not_checked(network, schedule)
    findings = [finding for finding in findings if finding.rule not in not_checked]
    skipped = not_checked | _skipped(network, days, is_own_list=bool(schedule.unlisted))
    if schedule.unlisted:
        findings = [_at_listed_row(finding, schedule) for finding in findings]
    order = {code: index for index, code in enumerate(RULES)}
    findings.sort(key=lambda f: (order[f.rule], f.sheet_row or 0, f.driver or "", f.load or "", abs(f.row or 0)))
    marked = with_acceptances(findings, schedule)
    return Verdict(network, schedule, days, marked, skipped, handled, load_findings)


def _not_checked(network: Network, schedule: Schedule) -> dict[str, str]:
    """The rules whose findings would rest on nothing, each with the reason."""
    reasons = dict(network.unchecked)
    source = schedule.source
    codes = set(source.codes.values()) if source else set()
    lists_no_signing = {"SW", "FW"} <= schedule.unlisted or (codes and codes.isdisjoint(("SW", "FW")))
    if lists_no_signing and network.lacks(Part.WORK_RULES):
        reasons["day.sign-on-off"] = "The schedule lists no start or finish of work, and there is no Work rules sheet."
    if schedule.unlisted and network.lacks(Part.WORK_RULES) and _are_mostly_one_way(schedule):
        reasons["domicile.return"] = "Most runs end away from their start, so they are not taken for whole days."
    if source and any(each.what == LAYOVERS for each in source.assumed):
        reasons["domicile.return"] = "Some drivers spend nights away from home."
    has_no_law = not network.settings.law.applies and "drivingLaw" not in network.settings.stated
    if schedule.unlisted and has_no_law and network.lacks(Part.WORK_RULES):
        of_law = (rule.code for rule in RULES.values() if rule.group == "Driving time")
        reasons |= dict.fromkeys(of_law, "There is no setting drivingLaw.")
    if any(each.sheet == Part.ARCS and each.column is None and each.limits_verdict for each in network.assumed):
        reasons["arc.slow"] = "The roads are estimated, or derived from the quickest legs."
    return reasons


def _are_mostly_one_way(schedule: Schedule) -> bool:
    away = sum(day.activities[0].origin != day.activities[-1].destination for day in schedule.as_read.values())
    return away > max(2, len(schedule.as_read) / 2)


def _at_listed_row(finding: Finding, schedule: Schedule) -> Finding:
    if finding.rule == "break.missing" and "B1" in schedule.unlisted:
        finding = replace(finding, sentence=say("{} No stop or leg leaves room for it.", finding.sentence))
    if finding.row is None or finding.row > 0:
        return finding
    rows = (row for day in schedule.days if day.driver == finding.driver for row in day.activities)
    return replace(finding, listed_row=next((row.like or None for row in rows if row.row == finding.row), None))


def _skipped(network: Network, days: tuple[CheckedDay, ...], is_own_list: bool) -> dict[str, str]:
    skipped = {}
    for rule in RULES.values():
        lacking = [] if rule.group == "Breaks" and Part.BREAKS in network.parts else network.lacks(*rule.needs)
        if lacking and rule.applies(network):
            skipped[rule.code] = f"There is no {' or '.join(lacking)} sheet."
    if Part.REQUIREMENTS not in network.parts:
        for code, column in (("window.early", "earl"), ("window.late", "larr")):
            if all(getattr(handling.first_row, column) is None for day in days for handling in day.handlings):
                lack = "time windows" if is_own_list else column
                skipped[code] = f"There is no Requirements sheet, and the schedule has no {lack}."
    return skipped
