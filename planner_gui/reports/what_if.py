"""Scenarios and slack as tables and as JSON."""

from collections.abc import Sequence
from typing import Any

from planner_gui.checker.analysis.scenarios import Effect, baseline
from planner_gui.checker.analysis.slack import Departure, slack_of
from planner_gui.checker.verdict import Verdict
from planner_gui.model.amendment_kinds import FIELD_COLUMNS, KINDS, in_words
from planner_gui.model.clock import MINUTE
from planner_gui.model.network import Network
from planner_gui.model.scenario import Amendment
from planner_gui.model.wording import Sentence, counted, natural_order, say
from planner_gui.reports.json_form import totals_json
from planner_gui.reports.tables import Shown, Table, verdict_line

FRAGILE = 15 * MINUTE


def changes_in_words(amendments: Sequence[Amendment], network: Network) -> Sentence:
    return say("; ".join(["{}"] * len(amendments)) or "None", *(in_words(change, network) for change in amendments))


def scenarios_table(effects: Sequence[Effect]) -> Table:
    against = baseline(effects)
    rows = []
    severities = []
    for effect in effects:
        plan = effect.planned
        figures = list[object]([None] * 4)
        if plan:
            differences = (
                [plan.total.drivers - against.total.drivers, plan.total.cost - against.total.cost]
                if against and against is not plan
                else [None, None]
            )
            figures = [plan.total.drivers, differences[0], plan.total.cost, differences[1]]
        missing = sum(finding.rule == "load.missing" for finding in plan.findings) if plan else 0
        state = effect.refusal or (verdict_line(plan) if plan else "Not planned")
        state = f"{counted(missing, 'load')} left out" if plan and 0 < missing == plan.errors else state
        illegal = len(effect.newly_illegal) if effect.base.schedule and not effect.refusal else None
        rows.append(
            [
                effect.scenario.name,
                illegal,
                *figures,
                state,
                changes_in_words(effect.scenario.amendments, effect.base.network),
            ]
        )
        severities.append("error" if effect.refusal or (plan and plan.errors) else "good" if plan else None)
    columns = [("Scenario", Shown.TEXT), ("Made illegal", Shown.COUNT), ("Drivers", Shown.COUNT), ("More", Shown.MORE)]
    columns += [("Price", Shown.MONEY), ("Dearer", Shown.DEARER), ("Plan", Shown.TEXT), ("Changes", Shown.TEXT)]
    return Table("Results", columns, rows, [effect.scenario.name for effect in effects], severities)


def amendment_json(change: Amendment, network: Network) -> dict[str, Any]:
    unit = network.settings.unit
    measure = KINDS[change.change].measure
    times = ("eavl", "larr", "value" if measure and measure.is_time else "")
    cells = {column: getattr(change, field) for field, column in FIELD_COLUMNS.items()}
    plain = {name: unit.to_number(round(v)) if name in times else v for name, v in cells.items() if v is not None}
    return {"change": change.change, **plain, "message": in_words(change, network).text()}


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


def _facts(stop: Departure | None, network: Network) -> list[object]:
    if stop is None or stop.limit is None:
        return [None, stop and network.place_name(stop.place), stop and stop.time, None, None]
    return [stop.limit.delay, network.place_name(stop.place), stop.time, stop.limit.load, ", ".join(stop.limit.through)]


def slack_table(verdict: Verdict, every_stop: bool = False) -> Table:
    """The most fragile first. A row's key is its driver and the row of the departure."""
    days = sorted(slack_of(verdict), key=lambda slack: natural_order(slack.day.day.driver))
    stops = [(slack, stop) for slack in days for stop in (slack.departures if every_stop else [slack.tightest])]
    if not every_stop:
        stops.sort(key=lambda entry: entry[1].limit.delay if entry[1] and entry[1].limit else 10**12)
    columns = [
        ("Driver", Shown.TEXT),
        ("Slack", Shown.LENGTH),
        ("A longer delay at", Shown.TEXT),
        ("Leaving", Shown.MOMENT),
    ]
    columns += [("Makes late", Shown.TEXT), ("Through driver", Shown.TEXT), ("Left of the longest day", Shown.LENGTH)]
    rows = [[slack.day.day.driver, *_facts(stop, verdict.network), slack.to_longest_day] for slack, stop in stops]
    delays = [stop.limit.delay if stop and stop.limit else FRAGILE for _, stop in stops]
    severities = ["error" if delay < 0 else "warning" if delay < FRAGILE else None for delay in delays]
    keys = [(slack.day.day.driver, stop and stop.row) for slack, stop in stops]
    return Table("Slack at each stop" if every_stop else "Slack", columns, rows, keys, severities)


def slack_json(verdict: Verdict) -> list[dict[str, Any]]:
    number = verdict.network.settings.unit.to_number
    result = []
    for slack in slack_of(verdict):
        stop = slack.tightest
        limit = stop.limit if stop else None
        result.append(
            {
                "driver": slack.day.day.driver,
                "slack": limit and number(limit.delay),
                "place": stop and stop.place,
                "time": stop and number(stop.time),
                "load": limit and limit.load,
                "through": list(limit.through) if limit else [],
            }
        )
    return result
