"""Scenarios and slack as tables and as JSON."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from planner_gui.checker.analysis.scenarios import Effect, baseline
from planner_gui.checker.analysis.slack import Departure, Slack, slack_of
from planner_gui.checker.verdict import Verdict
from planner_gui.model.amendment_kinds import FIELD_COLUMNS, KINDS, in_words
from planner_gui.model.clock import MINUTE
from planner_gui.model.network import Network
from planner_gui.model.scenario import Amendment
from planner_gui.model.wording import Sentence, counted, natural_order, say
from planner_gui.reports.json_form import totals_json
from planner_gui.reports.tables import Shown, Table, verdict_line

_FRAGILE = 15 * MINUTE  # a day with less slack gets a warning


def changes_in_words(amendments: Sequence[Amendment], network: Network) -> Sentence:
    if not amendments:
        return say("None")
    sentences = [in_words(amendment, network) for amendment in amendments]
    return say("; ".join("{}" for _ in sentences), *sentences)


def scenarios_table(effects: Sequence[Effect]) -> Table:
    """A row's key is the name of its scenario."""
    columns = [
        ("Scenario", Shown.TEXT),
        ("Made illegal", Shown.COUNT),
        ("Drivers", Shown.COUNT),
        ("More", Shown.MORE),
        ("Price", Shown.MONEY),
        ("Dearer", Shown.DEARER),
        ("Plan", Shown.TEXT),
        ("Changes", Shown.TEXT),
    ]
    against = baseline(effects)
    return Table(
        name="Results",
        columns=columns,
        rows=[_scenario_row(effect, against) for effect in effects],
        keys=[effect.scenario.name for effect in effects],
        severities=[_scenario_severity(effect) for effect in effects],
    )


def _scenario_row(effect: Effect, against: Verdict | None) -> list[object]:
    plan = effect.planned
    made_illegal = len(effect.newly_illegal) if effect.base.schedule and not effect.refusal else None
    drivers = plan.total.drivers if plan else None
    price = plan.total.cost if plan else None
    more_drivers = None
    dearer = None
    if plan and against and against is not plan:
        more_drivers = plan.total.drivers - against.total.drivers
        dearer = plan.total.cost - against.total.cost
    changes = changes_in_words(effect.scenario.amendments, effect.base.network)
    return [effect.scenario.name, made_illegal, drivers, more_drivers, price, dearer, _plan_in_words(effect), changes]


def _plan_in_words(effect: Effect) -> str:
    plan = effect.planned
    if plan is None:
        return effect.refusal or "Not planned"
    num_missing = sum(finding.rule == "load.missing" for finding in plan.findings)
    if num_missing > 0 and num_missing == plan.errors:
        return f"{counted(num_missing, 'load')} left out"
    return effect.refusal or verdict_line(plan)


def _scenario_severity(effect: Effect) -> str | None:
    if effect.refusal:
        return "error"
    if effect.planned is None:
        return None
    return "error" if effect.planned.errors else "good"


def amendment_json(change: Amendment, network: Network) -> dict[str, Any]:
    """The amendment's cells by their columns, with times in the workbook's unit."""
    measure = KINDS[change.change].measure
    time_columns = {"eavl", "larr"}
    if measure and measure.is_time:
        time_columns.add("value")
    cells = {}
    for field, column in FIELD_COLUMNS.items():
        value = getattr(change, field)
        if value is not None:
            cells[column] = network.settings.unit.to_number(round(value)) if column in time_columns else value
    return {"change": change.change, **cells, "message": in_words(change, network).text()}


def effect_json(effect: Effect) -> dict[str, Any]:
    plan = effect.planned
    return {
        "name": effect.scenario.name,
        "sweep": effect.scenario.sweep,
        "changes": [amendment_json(change, effect.base.network) for change in effect.scenario.amendments],
        "problem": effect.refusal,
        "illegal": effect.newly_illegal,
        "errors": plan.errors if plan else None,
        "totals": totals_json(plan) if plan else None,
    }


class _SlackEntry(NamedTuple):
    """A day's slack at one of its departures."""

    slack: Slack
    departure: Departure | None  # None for a day on which no delay makes a load late

    @property
    def delay(self) -> float:
        """The longest delay that leaves every load on time."""
        if self.departure and self.departure.limit:
            return self.departure.limit.delay
        return math.inf

    @property
    def severity(self) -> str | None:
        delay = self.delay
        if delay < 0:
            return "error"
        return "warning" if delay < _FRAGILE else None

    @property
    def key(self) -> tuple[str, int | None]:
        return self.slack.day.day.driver, self.departure.row if self.departure else None

    def cells(self, network: Network) -> list[object]:
        departure = self.departure
        driver = self.slack.day.day.driver
        left_of_day = self.slack.to_longest_day
        if departure is None:
            return [driver, None, None, None, None, None, left_of_day]
        place = network.place_name(departure.place)
        limit = departure.limit
        if limit is None:
            return [driver, None, place, departure.time, None, None, left_of_day]
        return [driver, limit.delay, place, departure.time, limit.load, ", ".join(limit.through), left_of_day]


def slack_table(verdict: Verdict, every_stop: bool = False) -> Table:
    """Each day's tightest stop, the most fragile first; or every stop, by driver.

    A row's key is its driver and the row of the departure.
    """
    days = sorted(slack_of(verdict), key=lambda slack: natural_order(slack.day.day.driver))
    if every_stop:
        entries = [_SlackEntry(slack, departure) for slack in days for departure in slack.departures]
    else:
        entries = [_SlackEntry(slack, slack.tightest) for slack in days]
        entries.sort(key=lambda entry: entry.delay)
    columns = [
        ("Driver", Shown.TEXT),
        ("Slack", Shown.LENGTH),
        ("A longer delay at", Shown.TEXT),
        ("Leaving", Shown.MOMENT),
        ("Makes late", Shown.TEXT),
        ("Through driver", Shown.TEXT),
        ("Left of the longest day", Shown.LENGTH),
    ]
    return Table(
        name="Slack at each stop" if every_stop else "Slack",
        columns=columns,
        rows=[entry.cells(verdict.network) for entry in entries],
        keys=[entry.key for entry in entries],
        severities=[entry.severity for entry in entries],
    )


def slack_json(verdict: Verdict) -> list[dict[str, Any]]:
    """Each day's tightest stop."""
    to_number = verdict.network.settings.unit.to_number
    days = []
    for slack in slack_of(verdict):
        departure = slack.tightest
        limit = departure.limit if departure else None
        days.append(
            {
                "driver": slack.day.day.driver,
                "slack": to_number(limit.delay) if limit else None,
                "place": departure.place if departure else None,
                "time": to_number(departure.time) if departure else None,
                "load": limit.load if limit else None,
                "through": list(limit.through) if limit else [],
            }
        )
    return days
