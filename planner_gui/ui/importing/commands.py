"""Brings up the import assistant, and opens the files with what was said in it."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from planner_gui.model.problems import InputError, Question
from planner_gui.project import importing
from planner_gui.project.importing import Import, ImportPreview
from planner_gui.ui.common.dialogs import show_problems
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.importing.assistant import ImportAssistant
from planner_gui.ui.preferences import Preferences

OPENING = "Opening"
_REFUSAL = "These files cannot be used"
Open = Callable[[Sequence[Path]], object]


class ImportCommands(QObject):
    def __init__(self, window: QWidget, preferences: Preferences, jobs: Jobs) -> None:
        super().__init__(window)
        self.window = window
        self.preferences = preferences
        self.jobs = jobs

    def _own(self, paths: Sequence[Path]) -> list[Path]:
        """Without the remembered mappings, which are found again."""
        return [path for path in paths if path.parent != self.preferences.mappings_folder]

    def _draft(self, paths: Sequence[Path]) -> Import:
        return Import.of(self._own(paths), importing.remembered(self.preferences.mappings_folder))

    def _refuse(self, error: BaseException) -> None:
        show_problems(self.window, self.preferences, _REFUSAL, error)

    def _try(
        self, make: Callable[[], Import], done: Callable[[Import, ImportPreview], object], error: InputError | None
    ) -> None:
        def work() -> tuple[Import, ImportPreview]:
            draft = make()
            return draft, draft.trial()

        self.jobs.start(OPENING, work, lambda result: done(*result), lambda other: self._refuse(error or other))

    def review(self, paths: Sequence[Path], then: Open, about: tuple | None = None) -> None:
        def work() -> tuple[Import, ImportPreview, list[Question]]:
            draft = self._draft(paths)
            return draft, draft.trial(), draft.earlier_questions()

        def done(result: tuple[Import, ImportPreview, list[Question]]) -> None:
            draft, trial, earlier = result
            self._show(paths, then, about, draft, trial).show_answered(earlier)

        self.jobs.start(OPENING, work, done, self._refuse)

    def after_refusal(self, paths: Sequence[Path], then: Open, error: InputError) -> None:
        """The assistant comes at once for a question, or a file with nothing known in it. Bad cells are listed."""

        def done(draft: Import, trial: ImportPreview) -> None:
            is_in_doubt = any(isinstance(problem, Question) or not problem.sheet for problem in error.problems)
            is_guessed = any(
                sheet.mapping and (not sheet.table or sheet.table.mapping or sheet.mapping.codes)
                for sheet in trial.sheets
            )
            if trial.questions or (is_in_doubt and is_guessed):
                self._show(paths, then, None, draft, trial)
                return
            problems = show_problems(self.window, self.preferences, _REFUSAL, error)
            if is_guessed:
                problems.offer("Match the columns and codes…", partial(self._show, paths, then, None, draft, trial))

        self._try(partial(self._draft, paths), done, error)

    def answer(self, paths: Sequence[Path], then: Open, name: str, value: str) -> None:
        def done(draft: Import, trial: ImportPreview) -> None:
            if trial.problems:
                self._refuse(InputError(trial.problems))
            else:
                self._keep(paths, then, draft, trial)

        self._try(lambda: self._draft(paths).answered(name, value.strip() or None), done, None)

    def _show(
        self, paths: Sequence[Path], then: Open, about: tuple | None, draft: Import, trial: ImportPreview
    ) -> ImportAssistant:
        assistant = ImportAssistant(self.window, self.preferences, draft, trial, about)
        assistant.accepted.connect(lambda: self._keep(paths, then, assistant.draft, assistant.trial))
        assistant.open()
        return assistant

    def _keep(self, paths: Sequence[Path], then: Open, draft: Import, trial: ImportPreview) -> None:
        try:
            draft.remember(self.preferences.mappings_folder, trial)
        except InputError as refusal:
            self._refuse(refusal)
        else:
            then(self._own(paths))
