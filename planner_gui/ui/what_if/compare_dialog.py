"""Asks which two schedules to compare."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QFileDialog, QWidget

from planner_gui.project.base import Project
from planner_gui.project.comparing import PlanComparison
from planner_gui.project.opening import of_drivers, open_beside
from planner_gui.ui.common.forms import FormDialog
from planner_gui.ui.document import Document


class CompareDialog(FormDialog):
    """Offers the plans of the current document's kind, and any other file, for the old side and for the new."""

    def __init__(self, parent: QWidget, documents: Sequence[Document], current: Document, folder: Path) -> None:
        super().__init__(parent, "Compare two schedules", "Compare")
        self.current = current
        self.folder = folder
        self.choices: list[tuple[str, Callable[[], Project]]] = []  # before the last entry, which is "Another file…"
        self.old = QComboBox()
        self.new = QComboBox()
        for box in (self.old, self.new):
            box.addItem("Another file…")
            box.activated.connect(partial(self._browse, box))
            box.currentIndexChanged.connect(self.review)
        current_first = sorted(documents, key=lambda document: document is not current)
        for document in current_first:
            if document.project.kind == current.project.kind:
                self._offer_plans_of(document)
        self.add_rows({"&Old": self.old, "&New": self.new})
        self.new.setCurrentIndex(0)
        self.old.setCurrentIndex(min(1, len(self.choices)))
        self.review()

    def _offer_plans_of(self, document: Document) -> None:
        project = document.project
        first = document.first
        if project.has_plan:
            self._offer(document.title, lambda: project)
        if first.has_plan and first.verdict is not project.verdict:
            self._offer(f"{document.title}, as it was opened", lambda: first)
        for scenario in project.scenarios:
            if scenario.plan:
                self._offer(scenario.name, partial(of_drivers(project).under, scenario))

    def _offer(self, title: str, get: Callable[[], Project]) -> None:
        for box in (self.old, self.new):
            box.insertItem(len(self.choices), title)
        self.choices.append((title, get))

    def _browse(self, box: QComboBox, index: int) -> None:
        if index != len(self.choices):
            return
        names, _ = QFileDialog.getOpenFileNames(self, "Choose a schedule", str(self.folder))
        if names:
            path = Path(names[0])
            self._offer(path.name, partial(open_beside, path, self.current.paths))
            box.setCurrentIndex(index)
        self.review()

    def describe(self) -> str:
        if max(self.old.currentIndex(), self.new.currentIndex()) >= len(self.choices):
            raise ValueError("choose two schedules: an open one, the plan of a scenario, or another file")
        return self.current.project.comparison_note

    def work(self) -> Callable[[], PlanComparison]:
        """Makes the comparison when it is called, which may take a while."""
        old_title, get_old = self.choices[self.old.currentIndex()]
        new_title, get_new = self.choices[self.new.currentIndex()]
        return lambda: get_old().compare(get_new(), old_title, new_title)
