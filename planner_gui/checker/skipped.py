"""The rules that could not be checked, each with the reason that the user is given."""

from collections.abc import Sequence

from planner_gui.checker.catalogue import BREAKS, DRIVING_TIME, RULES
from planner_gui.checker.days import CheckedDay
from planner_gui.model.assumptions import LAYOVERS, Assumption
from planner_gui.model.network import DataSheet, Network
from planner_gui.model.schedule import Schedule

_SIGNING_CODES = frozenset(("SW", "FW"))
_FEW_DAYS = 2  # so many that end away from their start are faults, however short the list


def without_schedule(network: Network) -> dict[str, str]:
    return {rule.code: "There is no schedule." for rule in RULES.values() if rule.is_missed(network)}


def groundless(network: Network, schedule: Schedule) -> dict[str, str]:
    """The rules whose findings would rest on nothing, and are therefore dropped."""
    reasons = dict(network.unchecked)
    if network.lacks(DataSheet.WORK_RULES):
        if _lists_no_signing(schedule):
            reason = "The schedule lists no start or finish of work, and there is no Work rules sheet."
            reasons["day.sign-on-off"] = reason
        if schedule.unlisted and _is_mostly_one_way(schedule):
            reasons["domicile.return"] = "Most runs end away from their start, so they are not taken for whole days."
    if schedule.source and any(assumption.what == LAYOVERS for assumption in schedule.source.assumed):
        reasons["domicile.return"] = "Some drivers spend nights away from home."
    has_no_law = not network.settings.law.applies and "drivingLaw" not in network.settings.stated
    if schedule.unlisted and has_no_law and network.lacks(DataSheet.WORK_RULES):
        for rule in RULES.values():
            if rule.group == DRIVING_TIME:
                reasons[rule.code] = "There is no setting drivingLaw."
    if any(_is_about_all_roads(assumption) for assumption in network.assumed):
        reasons["arc.slow"] = "The roads are estimated, or derived from the quickest legs."
    return reasons


def _lists_no_signing(schedule: Schedule) -> bool:
    if schedule.unlisted >= _SIGNING_CODES:
        return True
    codes = schedule.source.codes.values() if schedule.source else ()
    return bool(codes) and _SIGNING_CODES.isdisjoint(codes)


def _is_mostly_one_way(schedule: Schedule) -> bool:
    days = schedule.as_read.values()
    one_way = sum(day.activities[0].origin != day.activities[-1].destination for day in days)
    return one_way > max(_FEW_DAYS, len(days) / 2)


def _is_about_all_roads(assumption: Assumption) -> bool:
    return assumption.sheet == DataSheet.ARCS and assumption.column is None and assumption.limits_verdict


def lacking_data(network: Network, schedule: Schedule, days: Sequence[CheckedDay]) -> dict[str, str]:
    """The rules that found nothing because a sheet or a column that they need is not there."""
    reasons = {}
    for rule in RULES.values():
        if rule.group == BREAKS and DataSheet.BREAKS in network.parts:  # that sheet is enough for them
            continue
        lacking = network.lacks(*rule.needs)
        if lacking and rule.is_missed(network):
            reasons[rule.code] = f"There is no {' or '.join(lacking)} sheet."
    if DataSheet.REQUIREMENTS not in network.parts:
        rows = [handling.first_row for day in days for handling in day.handlings]
        for code, column in (("window.early", "earl"), ("window.late", "larr")):
            if all(getattr(row, column) is None for row in rows):
                absent = "time windows" if schedule.unlisted else column  # a carrier's own list has its own titles
                reasons[code] = f"There is no Requirements sheet, and the schedule has no {absent}."
    return reasons
