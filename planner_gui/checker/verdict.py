"""Checks and prices a whole schedule."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from planner_gui.checker import skipped
from planner_gui.checker.accepting import with_acceptances, with_activities
from planner_gui.checker.catalogue import RULES
from planner_gui.checker.days import CheckedDay, check_day
from planner_gui.checker.figures import Figures, add_up
from planner_gui.checker.findings import Finding
from planner_gui.checker.handling import Handling
from planner_gui.checker.inference.all_days import with_gaps_filled
from planner_gui.checker.rules import loads, sites, work_rules
from planner_gui.model.assumptions import Assumption
from planner_gui.model.network import DataSheet, Network
from planner_gui.model.schedule import Pins, Schedule
from planner_gui.model.wording import natural_order, say

HandlingsByLoad = dict[str | None, list[Handling]]

_RULE_ORDER = {code: index for index, code in enumerate(RULES)}


@dataclass(frozen=True, eq=False)
class Verdict:
    """A schedule and its data, with all that checking and pricing it has found."""

    network: Network
    schedule: Schedule | None  # None for data alone
    days: tuple[CheckedDay, ...]
    findings: tuple[Finding, ...]
    skipped: dict[str, str]  # why it was not checked, by rule
    handled: HandlingsByLoad  # each load's in the order of time
    load_findings: dict[str | None, list[Finding]] = field(default_factory=dict)  # kept for the next check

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
        of_schedule = source.assumed if source else ()
        return (*of_schedule, *self.network.assumed, *self.network.unread)

    @property
    def guesses(self) -> int:
        """How many assumptions some rule rests on."""
        return sum(assumption.limits_verdict for assumption in self.assumed)

    @property
    def pins(self) -> Pins:
        return self.schedule.pins if self.schedule else Pins()

    @property
    def priced(self) -> bool:
        """Whether the data is enough for the costs to mean anything."""
        knows_miles = DataSheet.ARCS in self.network.parts or self.total.miles > 0
        return knows_miles and not self.network.lacks(DataSheet.COSTS, DataSheet.WORK_RULES)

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
        found = []
        for load, handlings in self.handled.items():
            if not load or len(handlings) < 2:
                continue
            hauls = [handling for handling in handlings if handling.yard_time is None]
            for one, other in pairwise(hauls):
                if one.destination == other.origin and one.driver != other.driver:
                    found.append((one, other))
        return found

    @cached_property
    def turns(self) -> dict[str, list[sites.Turn]]:
        return sites.turns_by_place(day.day for day in self.days)

    @cached_property
    def crowded(self) -> int:
        """How many turns find no door, and are not accepted."""
        return sum(finding.rule == "dock.capacity" and finding.is_error for finding in self.findings)

    def spare_empties(self, day: CheckedDay) -> list[Handling]:
        """The day's hauls of empty trailers that are no loads."""
        if self.schedule is None:
            return []
        hauls = (handling for handling in day.handlings if handling.yard_time is None)
        return [haul for haul in hauls if self.schedule.is_spare_empty(haul.first_row)]

    def sheet_of(self, finding: Finding) -> str | None:
        return finding.sheet or (self.schedule.sheet if self.schedule else None)

    def place_of(self, finding: Finding) -> str:
        """`Schedule row 12`, or the sheet alone."""
        sheet = self.sheet_of(finding)
        if finding.sheet_row:
            return f"{sheet} row {finding.sheet_row}"
        return sheet or ""


def check(network: Network, schedule: Schedule | None, before: Verdict | None = None) -> Verdict:
    """With the verdict from `before` an edit, only the days and loads that the edit touched are checked again."""
    if schedule is None:
        return _of_data_alone(network)
    if before is None or before.network is not network:
        before = _of_data_alone(network)
    is_new_data = before.schedule is None

    known = {id(checked.day): checked for checked in before.days}
    if schedule.unlisted:
        schedule = with_gaps_filled(schedule, network, known, is_new_data)
    days = tuple(known.get(id(day)) or check_day(day, network) for day in schedule.days)

    handled, touched = _updated_handlings(before, days)
    if is_new_data:
        touched.update(network.loads)
    load_findings = {load: found for load, found in before.load_findings.items() if load not in touched}
    load_findings |= _check_loads(touched, handled, schedule, network)

    findings = [finding for day in days for finding in day.findings]
    findings += _findings_across_days(days, load_findings, schedule, network)
    groundless = skipped.groundless(network, schedule)
    findings = [finding for finding in findings if finding.rule not in groundless]
    if schedule.unlisted:
        findings = [_as_in_list_of_legs(finding, schedule) for finding in findings]
    findings.sort(key=_report_order)
    return Verdict(
        network=network,
        schedule=schedule,
        days=days,
        findings=with_acceptances(findings, schedule),
        skipped=groundless | skipped.lacking_data(network, schedule, days),
        handled=handled,
        load_findings=load_findings,
    )


def _of_data_alone(network: Network) -> Verdict:
    return Verdict(network, schedule=None, days=(), findings=(), skipped=skipped.without_schedule(network), handled={})


def _updated_handlings(before: Verdict, days: tuple[CheckedDay, ...]) -> tuple[HandlingsByLoad, set[str | None]]:
    """The handlings of these days by load, and the loads for which they differ from those `before`."""
    old_days = set(before.days)
    gone = {handling for day in old_days.difference(days) for handling in day.handlings}
    new = [handling for day in days if day not in old_days for handling in day.handlings]
    touched = {handling.load for handling in (*gone, *new)}
    handled = dict(before.handled)
    kept = []
    for load in touched:
        kept += [handling for handling in handled.pop(load, ()) if handling not in gone]
    handled |= loads.by_load(new + kept)
    return handled, touched


def _check_loads(
    names: set[str | None], handled: HandlingsByLoad, schedule: Schedule, network: Network
) -> dict[str | None, list[Finding]]:
    """The findings of those of these loads that have any. None stands for all trailers that name no load."""
    if DataSheet.REQUIREMENTS not in network.parts:
        return {}
    findings = {}
    for name in names:
        handlings = handled.get(name, [])
        if name is None:
            handlings = [handling for handling in handlings if not schedule.is_spare_empty(handling.first_row)]
        if found := loads.check_load(name, handlings, network):
            findings[name] = found
    return findings


def _findings_across_days(
    days: tuple[CheckedDay, ...], load_findings: dict[str | None, list[Finding]], schedule: Schedule, network: Network
) -> list[Finding]:
    """Those about loads, about the drivers at each domicile, and about doors."""
    findings = [finding for found in load_findings.values() for finding in found]
    findings += work_rules.check_head_counts((day.home for day in days), network)
    if network.docked:
        findings += sites.check_docks(sites.turns_by_place(schedule.days), network)
    return with_activities(findings, schedule.days)


def _as_in_list_of_legs(finding: Finding, schedule: Schedule) -> Finding:
    """The finding in terms of what the sheet lists: an inferred row gets the listed one that it belongs to."""
    if finding.rule == "break.missing" and "B1" in schedule.unlisted:
        finding = replace(finding, sentence=say("{} No stop or leg leaves room for it.", finding.sentence))
    if finding.row is None or finding.row > 0:
        return finding
    rows = (row for day in schedule.days if day.driver == finding.driver for row in day.activities)
    listed_row = next((row.like for row in rows if row.row == finding.row), None)
    return replace(finding, listed_row=listed_row or None)


def _report_order(finding: Finding) -> tuple[int, int, str, str, int]:
    """By rule, and then as in the sheet. Inferred rows count down from -1 as the day goes on."""
    rule = _RULE_ORDER[finding.rule]
    return rule, finding.sheet_row or 0, finding.driver or "", finding.load or "", abs(finding.row or 0)
