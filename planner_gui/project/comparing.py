"""The one interface over two plans side by side, whether they are drivers' schedules or freight plans."""

from pathlib import Path
from typing import Any, Protocol

from planner_gui.files.safe_write import check_target
from planner_gui.reports.comparison_tables import SUFFIXES
from planner_gui.reports.export import PageProgress
from planner_gui.reports.tables import Table


class PlanComparison(Protocol):
    """What `Project.compare` gives: a `DriversComparison` or a `FreightComparison`."""

    @property
    def old_title(self) -> str: ...

    @property
    def new_title(self) -> str: ...

    @property
    def headline(self) -> str:
        """The difference in a sentence or two."""

    @property
    def totals(self) -> Table:
        """Each figure, old and new, with the difference."""

    @property
    def moves(self) -> Table:
        """The loads that travel otherwise in the new plan."""

    def to_json(self) -> dict[str, Any]:
        """What `linehaul compare --json` prints."""

    def write(self, path: Path, progress: PageProgress) -> None:
        """As a workbook or a PDF, by the name's ending."""


def save(
    path: Path, comparison: PlanComparison, inputs: tuple[Path, ...] = (), progress: PageProgress = lambda _: None
) -> None:
    """Never over one of the `inputs`. Raises InputError."""
    check_target(path, SUFFIXES, inputs)
    comparison.write(path, progress)
