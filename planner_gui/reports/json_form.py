"""The verdict as JSON. These keys are public."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

from planner_gui.checker.figures import Figures, add_up
from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.model.problems import Problem
from planner_gui.model.wording import At, Span

_TIMES = ("worked", "paid", "guaranteed", "overtime", "driving", "turning", "yard_work", "waiting", "breaks")
_MILES = ("miles", "miles_tractor_only", "miles_single", "miles_double")
_SHARES = ("empty_share", "doubles_share", "utilisation")
_COST_DECIMALS = 2
_MILES_DECIMALS = 3
_SHARE_DECIMALS = 4


def verdict_json(verdict: Verdict, notices: Sequence[Problem]) -> dict[str, Any]:
    return {
        "errors": verdict.errors,
        "warnings": verdict.warnings,
        "accepted": verdict.accepted,
        "totals": totals_json(verdict),
        "findings": [finding_json(finding, verdict) for finding in verdict.findings],
        "skipped": [{"rule": rule, "reason": reason} for rule, reason in verdict.skipped.items()],
        "notices": [asdict(notice) for notice in notices],
        "assumed": assumed_json(verdict),
        "statistics": _statistics_json(verdict),
    }


def _statistics_json(verdict: Verdict) -> dict[str, Any]:
    total = {"drivers": verdict.total.drivers, **_figures_json(verdict.total, verdict)}
    domiciles = []
    for home, days in verdict.by_home.items():
        figures = add_up(day.figures for day in days)
        domiciles.append({"domicile": home, "drivers": figures.drivers, **_figures_json(figures, verdict)})
    drivers = [
        {"driver": day.day.driver, "domicile": day.home, **_figures_json(day.figures, verdict)} for day in verdict.days
    ]
    return {"total": total, "domiciles": domiciles, "drivers": drivers}


def assumed_json(verdict: Verdict) -> list[dict[str, Any]]:
    return [
        {"what": each.what, "value": each.value, "sheet": each.sheet, "column": each.column} for each in verdict.assumed
    ]


def totals_json(verdict: Verdict) -> dict[str, Any]:
    total = verdict.total
    return {
        "drivers": total.drivers,
        "miles": round(total.miles, _MILES_DECIMALS),
        "cost": round(total.cost, _COST_DECIMALS) if verdict.priced else None,
    }


def finding_json(finding: Finding, verdict: Verdict) -> dict[str, Any]:
    def plain(value: object) -> object:
        """A time becomes a number in the workbook's unit."""
        return verdict.network.settings.unit.to_number(value) if isinstance(value, At | Span) else value

    return {
        "rule": finding.rule,
        "severity": finding.severity,
        "driver": finding.driver,
        "load": finding.load,
        "sheet": verdict.sheet_of(finding),
        "row": finding.sheet_row,
        "expected": plain(finding.expected),
        "actual": plain(finding.actual),
        "message": finding.sentence.text(),
        "accepted": finding.note is not None,
        "note": finding.note,
    }


def _figures_json(figures: Figures, verdict: Verdict) -> dict[str, Any]:
    return {
        "cost": round(figures.cost, _COST_DECIMALS) if verdict.priced else None,
        **{name: round(getattr(figures, name), _MILES_DECIMALS) for name in _MILES},
        **{name: verdict.network.settings.unit.to_number(getattr(figures, name)) for name in _TIMES},
        **{name: round(getattr(figures, name), _SHARE_DECIMALS) for name in _SHARES},
    }


def plan_json(
    unplanned: Mapping[str, str], bound: int | None, seconds: float, curve: Sequence[tuple[int, float]]
) -> dict[str, Any]:
    return {
        "unplanned": [{"load": load, "reason": reason} for load, reason in unplanned.items()],
        "bound": None if bound is None else {"drivers": bound},
        "seconds": round(seconds, 1),
        "curve": [{"drivers": drivers, "cost": cost} for drivers, cost in curve],
    }
