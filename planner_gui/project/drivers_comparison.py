"""Two drivers' schedules side by side."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from planner_gui.checker.analysis.comparison import ScheduleComparison
from planner_gui.reports import comparison_tables
from planner_gui.reports.export import PageProgress
from planner_gui.reports.tables import Table


@dataclass(frozen=True, slots=True)
class DriversComparison:
    """The `PlanComparison` of two schedules: the checker's pairing of their days, with the reports on it."""

    schedules: ScheduleComparison

    @property
    def old_title(self) -> str:
        return self.schedules.old_title

    @property
    def new_title(self) -> str:
        return self.schedules.new_title

    @property
    def headline(self) -> str:
        return self.schedules.headline

    @property
    def totals(self) -> Table:
        return comparison_tables.totals_table(self.schedules)

    @property
    def moves(self) -> Table:
        return comparison_tables.moves_table(self.schedules)

    def to_json(self) -> dict[str, Any]:
        return comparison_tables.comparison_json(self.schedules)

    def write(self, path: Path, progress: PageProgress) -> None:
        comparison_tables.save_comparison(path, self.schedules, progress)
