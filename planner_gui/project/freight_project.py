"""An open workbook of a freight planner."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, ClassVar, Self

from planner_gui.freight import export
from planner_gui.freight.comparison import FreightComparison
from planner_gui.freight.consolidation import scenarios
from planner_gui.freight.patching import patched_files
from planner_gui.freight.workbook import FreightWorkbook
from planner_gui.model.problems import InputError, Problem
from planner_gui.project import recovery_format, verdict_text
from planner_gui.project.base import NO_FIGURE, Patched, Project, SummaryFigure, rows_on_the_clock
from planner_gui.project.written_changes import freight_change
from planner_gui.reports.export import PageProgress

FREIGHT_EXPORTS = ("report", "gantt", "run-sheets", "annotated")


@dataclass(frozen=True, slots=True, kw_only=True)
class FreightProject(Project):
    """The project of `consolidate`, `shuttle` or `milkrun`. Its `book` takes the edits, and gives the verdict."""

    book: FreightWorkbook
    book_as_read: FreightWorkbook

    plan_noun: ClassVar[str] = "plan"
    comparison_note: ClassVar[str] = ""

    def with_book(self, book: FreightWorkbook) -> Self:
        return replace(self, verdict=book.verdict, notices=book.notices, book=book)

    @property
    def kind(self) -> str:
        return self.book.spec.name

    @property
    def cost(self) -> float:
        return self.book.result.cost

    @property
    def unplanned_reasons(self) -> Mapping[str, str]:
        return self.book.draft.reasons if self.book.draft else {}

    def summary(self) -> list[SummaryFigure]:
        figures = [SummaryFigure(title, text) for title, text in self.book.result.figures.items()]
        if self.has_plan:
            return figures
        of_the_data, *of_the_plan = figures
        return [of_the_data, *(figure._replace(text=NO_FIGURE) for figure in of_the_plan)]

    def to_json(self) -> dict[str, Any]:
        return export.book_json(self.book)

    def to_lines(self) -> Iterator[str]:
        return verdict_text.freight_lines(self.book)

    def require_export(self, what: str) -> None:
        if what not in FREIGHT_EXPORTS:
            cause = f"A freight plan has no {what}. It has {', '.join(FREIGHT_EXPORTS)}."
            raise InputError([Problem(cause, self.title)])

    def write_export(self, what: str, path: Path, title: str, progress: PageProgress) -> None:
        export.export(what, path, self.book, title, progress)

    def pages(self, what: str) -> Iterator[Any]:
        return export.figures(what, self.book, self.title)

    def write_copy(self, path: Path, unplanned: Mapping[str, str]) -> None:
        export.save_book(path, self.book)  # which knows what is unplanned

    @property
    def has_own_file(self) -> bool:
        return bool(self.contents)

    def patched(self) -> Patched:
        return Patched(patched_files(self.book, self.contents, self.book_as_read))

    def gist(self) -> object:
        return rows_on_the_clock(self.verdict.schedule), self.book.result.totals, self.verdict.errors

    def unsaved_work(self) -> dict[str, Any]:
        return recovery_format.freight_work(self.book, self.contents)

    def under_saved(self, name: str) -> Self:
        return self.with_book(scenarios.under(self.book, name))

    def under_changes(self, changes: Sequence[str]) -> Self:
        return self.with_book(scenarios.changed(self.book, [freight_change(text) for text in changes]))

    def _comparison(self, new: Self, old_title: str, new_title: str) -> FreightComparison:
        return FreightComparison(self.book, new.book, old_title, new_title)
