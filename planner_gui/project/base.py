"""The one interface over open files, whether they hold a drivers' schedule or a freight plan."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, Self

from planner_gui.checker.data_checks import data_problems
from planner_gui.checker.verdict import Verdict
from planner_gui.files.tables.mapping import is_mapping
from planner_gui.model.clock import DAY
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.scenario import Scenario
from planner_gui.model.schedule import Schedule
from planner_gui.project.comparing import PlanComparison
from planner_gui.reports.export import PageProgress

NO_FIGURE = "–"


class SummaryFigure(NamedTuple):
    """One of the totals that sum up a plan, in words."""

    title: str
    text: str
    meaning: str = ""


class Patched(NamedTuple):
    """The user's own files with the changes written into them, not yet on the disk."""

    contents: Mapping[Path, bytes]
    broken_formulas: Sequence[Problem] = ()


@dataclass(frozen=True, slots=True)
class Project(ABC):
    """Files that are open, with the checker's verdict on them. An edit makes a new project.

    `opening.open_files` gives a `DriversProject` or a `FreightProject`. What differs between them is a method here.
    """

    paths: tuple[Path, ...]
    verdict: Verdict
    notices: tuple[Problem, ...]
    contents: Mapping[Path, bytes] = field(default_factory=dict, repr=False)  # of the files, as they were read
    scenarios: tuple[Scenario, ...] = ()  # always empty for freight, whose scenarios are among its sheets

    plan_noun: ClassVar[str]  # what its users call a plan
    comparison_note: ClassVar[str]  # what they should know before they compare two

    @property
    def title(self) -> str:
        """The name of the schedule's file, or else of all the files but the mappings."""
        schedule = self.verdict.schedule
        if schedule and schedule.source:
            return schedule.source.path.absolute().name
        workbooks = [path for path in self.paths if not is_mapping(self.contents.get(path, b""))]
        return " + ".join(path.absolute().name for path in workbooks)

    @property
    def has_plan(self) -> bool:
        return self.verdict.schedule is not None

    def with_verdict(self, verdict: Verdict) -> Self:
        """Where there is no schedule, the notices about the data follow the edits to it."""
        if verdict.schedule is not None or verdict.network is self.verdict.network:
            return replace(self, verdict=verdict)
        outdated = set(data_problems(self.verdict))
        kept = [notice for notice in self.notices if notice not in outdated]
        return replace(self, verdict=verdict, notices=(*kept, *data_problems(verdict)))

    # What it holds

    @property
    @abstractmethod
    def kind(self) -> str:
        """The command that plans it: plan, consolidate, shuttle or milkrun."""

    @property
    @abstractmethod
    def cost(self) -> float:
        """The price of its plan."""

    @property
    @abstractmethod
    def unplanned_reasons(self) -> Mapping[str, str]:
        """Why a planner left each load out, as far as the project itself keeps that."""

    @abstractmethod
    def summary(self) -> list[SummaryFigure]:
        """The totals. There are always as many, with or without a plan."""

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """What `linehaul check --json` prints."""

    @abstractmethod
    def to_lines(self) -> Iterator[str]:
        """What `linehaul check` prints."""

    # Exports. The module `exporting` checks the name of the file first.

    @abstractmethod
    def require_export(self, what: str) -> None:
        """Raises InputError unless it has this one of `EXPORTS`."""

    @abstractmethod
    def write_export(self, what: str, path: Path, title: str, progress: PageProgress) -> None:
        """Writes one of `EXPORTS`, in the format that the name's ending asks for."""

    @abstractmethod
    def pages(self, what: str) -> Iterator[Any]:
        """The pages of one of `EXPORTS`, as matplotlib figures."""

    @abstractmethod
    def write_copy(self, path: Path, unplanned: Mapping[str, str]) -> None:
        """Writes the plan and its data as a new workbook."""

    # Saving in place, and recovery. The modules `saving` and `recovery` do the writing.

    @property
    @abstractmethod
    def has_own_file(self) -> bool:
        """Whether there are files to save it into."""

    @abstractmethod
    def patched(self) -> Patched:
        """Its files with the changes in them. Raises CannotKeep or InputError."""

    @abstractmethod
    def gist(self) -> object:
        """What must be equal once the saved files are read back."""

    @abstractmethod
    def unsaved_work(self) -> dict[str, Any]:
        """What has changed since the files were read, under the keys of the recovery file."""

    # What if

    @abstractmethod
    def under_saved(self, name: str) -> Self:
        """With the data of the saved scenario of this name, and its plan if it has one. Raises InputError."""

    @abstractmethod
    def under_changes(self, changes: Sequence[str]) -> Self:
        """With the data changed. Each change is written as `CHANGE[:ITEM][=VALUE]`. Raises InputError."""

    def compare(self, new: "Project", old_title: str, new_title: str) -> PlanComparison:
        """With this project as the old side. Raises InputError."""
        if new.kind != self.kind or not (self.has_plan and new.has_plan):
            raise InputError([Problem("Only two plans of the same planner can be compared.")])
        return self._comparison(new, old_title, new_title)

    @abstractmethod
    def _comparison(self, new: Self, old_title: str, new_title: str) -> PlanComparison:
        """Both sides have a plan."""


def rows_on_the_clock(schedule: Schedule | None) -> dict[str, list[object]]:
    """Each driver's rows, for a `gist`.

    The loads are left out, since without load IDs twin loads may trade names. So is the day, which a clock that wraps
    does not say.
    """
    if schedule is None:
        return {}
    return {
        day.driver: [(row.code, row.origin, row.destination, row.start % DAY, row.end % DAY) for row in day.activities]
        for day in schedule.days
    }
