"""Compares whatever is open with another of its kind."""

from pathlib import Path
from typing import Any

from planner_gui.checker.analysis.comparison import ScheduleComparison
from planner_gui.files.safe_write import check_target
from planner_gui.freight.comparison import FreightComparison
from planner_gui.project.opening import Project
from planner_gui.reports import comparison_tables
from planner_gui.reports.export import Watch

Compared = ScheduleComparison | FreightComparison


def compare(old: Project, new: Project, old_title: str, new_title: str) -> Compared:
    """Raises InputError."""
    if old.book or new.book:
        return FreightComparison.of(old.book, new.book, old_title, new_title)
    return ScheduleComparison(old.verdict, new.verdict, old_title, new_title)


def to_json(comparison: Compared) -> dict[str, Any]:
    return (
        comparison.to_json()
        if isinstance(comparison, FreightComparison)
        else comparison_tables.comparison_json(comparison)
    )


def save(path: Path, comparison: Compared, inputs: tuple[Path, ...] = (), progress: Watch = lambda _: None) -> None:
    check_target(path, comparison_tables.SUFFIXES, inputs)
    comparison.save(path, progress) if isinstance(comparison, FreightComparison) else comparison_tables.save_comparison(
        path, comparison, progress
    )
