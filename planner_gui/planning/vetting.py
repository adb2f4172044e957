"""Has the checker see a planned schedule, so that no illegal day that the planner built is ever shown."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from planner_gui.checker.verdict import Verdict, check
from planner_gui.model.network import Network
from planner_gui.model.schedule import Day, Schedule


class Vetted(NamedTuple):
    """A schedule without the new days that failed the check."""

    verdict: Verdict
    lost_loads: Collection[str | None] = ()  # those of the days that failed


def vet(network: Network, schedule: Schedule, start: Verdict | None) -> Vetted:
    """Leaves out each new day that has an error. The days of the `start`, which was replanned, may keep theirs."""
    if start and start.schedule:
        schedule = _in_place_of(start.schedule, schedule)
    verdict = check(network, schedule, start)
    failed = _failed_drivers(verdict, start)
    if not failed:
        return Vetted(verdict)
    lost_loads = {row.load for day in schedule.days if day.driver in failed for row in day.activities}
    rest = replace(schedule, days=tuple(day for day in schedule.days if day.driver not in failed))
    if not start:
        rest = rest.renumbered()
    return Vetted(check(network, rest), lost_loads)


def _in_place_of(old: Schedule, new: Schedule) -> Schedule:
    """The old schedule with the new days. A draft from another process has copies of the days, and lacks the sheet."""
    old_days = {day.driver: day for day in old.days}

    def original(day: Day) -> Day:
        return old_days[day.driver] if old_days.get(day.driver) == day else day

    days = tuple(original(day) for day in new.days)
    pins = old.pins._replace(drivers=old.pins.drivers & {day.driver for day in days})
    return replace(old, days=days, pins=pins)


def _failed_drivers(verdict: Verdict, start: Verdict | None) -> set[str]:
    """The drivers whose days are new and have an error."""
    new_days = set(verdict.days).difference(start.days if start else ())
    errors = [finding for finding in verdict.findings if finding.is_error]
    if start:
        # A relay that was broken by a day which had to stay is not the fault of the day that has its other leg.
        errors = [finding for finding in errors if finding.rule != "load.broken"]
    at_fault = {finding.driver for finding in errors}
    return {day.day.driver for day in new_days if day.day.driver in at_fault}
