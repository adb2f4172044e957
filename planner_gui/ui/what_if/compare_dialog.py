"""Asks which two schedules to compare."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QFileDialog, QWidget

from planner_gui.project import comparing, what_if
from planner_gui.project.opening import Project, open_beside
from planner_gui.ui.common.forms import FormDialog
from planner_gui.ui.document import Document


class CompareDialog(FormDialog):
    def __init__(self, parent: QWidget, documents: Sequence[Document], current: Document, folder: Path) -> None:
        super().__init__(parent, "Compare two schedules", "Compare")
        self.current = current
        self.folder = folder
        self.choices: list[tuple[str, Callable[[], Project]]] = []
        self.old = QComboBox()
        self.new = QComboBox()
        for box in (self.old, self.new):
            box.addItem("Another file…")
            box.activated.connect(partial(self._browse, box))
            box.currentIndexChanged.connect(self.review)
        for document in sorted(documents, key=lambda each: each is not current):
            opened = document.opened
            first = document.first
            if (opened.book and opened.book.trade) is not (current.opened.book and current.opened.book.trade):
                continue
            if opened.verdict.schedule:
                self._offer(document.title, partial(what_if.chosen, opened, None))
            if first.verdict.schedule and first.verdict is not opened.verdict:
                self._offer(f"{document.title}, as it was opened", partial(what_if.chosen, first, None))
            for scenario in (each for each in opened.scenarios if each.plan):
                self._offer(scenario.name, partial(what_if.under, opened, scenario))
        self.add_rows({"&Old": self.old, "&New": self.new})
        self.new.setCurrentIndex(0)
        self.old.setCurrentIndex(min(1, len(self.choices)))
        self.review()

    def _offer(self, title: str, get: Callable[[], Project]) -> None:
        for box in (self.old, self.new):
            box.insertItem(len(self.choices), title)
        self.choices.append((title, get))

    def _browse(self, box: QComboBox, index: int) -> None:
        if index == len(self.choices):
            names, _ = QFileDialog.getOpenFileNames(self, "Choose a schedule", str(self.folder))
            if names:
                path = Path(names[0])
                data = self.current.paths
                self._offer(path.name, lambda: open_beside(path, data))
                box.setCurrentIndex(index)
            self.review()

    def describe(self) -> str:
        if max(self.old.currentIndex(), self.new.currentIndex()) >= len(self.choices):
            raise ValueError("choose two schedules: an open one, the plan of a scenario, or another file")
        matched = "Drivers are matched by their work, not by their IDs. A file with no data is read with this one's."
        return "" if self.current.opened.book else matched

    def work(self) -> Callable[[], comparing.Compared]:
        (old_title, old), (new_title, new) = (self.choices[box.currentIndex()] for box in (self.old, self.new))
        return lambda: comparing.compare(old(), new(), old_title, new_title)
