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


def verdict_json(verdict: Verdict, notices: Sequence[Problem]) -> dict[str, Any]:
    total = _figures(verdict.total, verdict)
    homes = {home: add_up(day.figures for day in days) for home, days in verdict.by_home.items()}
    return {
        "errors": verdict.errors,
        "warnings": verdict.warnings,
        "accepted": verdict.accepted,
        "totals": totals_json(verdict),
        "findings": [finding_json(finding, verdict) for finding in verdict.findings],
        "skipped": [{"rule": rule, "reason": reason} for rule, reason in verdict.skipped.items()],
        "notices": [asdict(notice) for notice in notices],
        "assumed": assumed_json(verdict),
        "statistics": {
            "total": {"drivers": verdict.total.drivers, **total},
            "domiciles": [
                {"domicile": home, "drivers": f.drivers, **_figures(f, verdict)} for home, f in homes.items()
            ],
            "drivers": [
                {"driver": d.day.driver, "domicile": d.home, **_figures(d.figures, verdict)} for d in verdict.days
            ],
        },
    }


def assumed_json(verdict: Verdict) -> list[dict[str, Any]]:
    return [{key: getattr(each, key) for key in ("what", "value", "sheet", "column")} for each in verdict.assumed]


def totals_json(verdict: Verdict) -> dict[str, Any]:
    total = verdict.total
    return {
        "drivers": total.drivers,
        "miles": round(total.miles, 3),
        "cost": round(total.cost, 2) if verdict.priced else None,
    }


def finding_json(finding: Finding, verdict: Verdict) -> dict[str, Any]:
    def plain(value: object) -> object:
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


def _figures(figures: Figures, verdict: Verdict) -> dict[str, Any]:
    return {
        "cost": round(figures.cost, 2) if verdict.priced else None,
        **{name: round(getattr(figures, name), 3) for name in _MILES},
        **{name: verdict.network.settings.unit.to_number(getattr(figures, name)) for name in _TIMES},
        **{name: round(getattr(figures, name), 4) for name in _SHARES},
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
