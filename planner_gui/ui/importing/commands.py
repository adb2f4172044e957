"""Brings up the import assistant, and opens the files with what was said in it."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from planner_gui.model.problems import InputError, Question
from planner_gui.project import importing
from planner_gui.project.importing import Import, ImportPreview, SheetReading
from planner_gui.ui.common.dialogs import show_problems
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.importing.assistant import FileAndSheet, ImportAssistant
from planner_gui.ui.preferences import Preferences

OPENING = "Opening"  # the name of the job, which the status bar shows
_REFUSAL = "These files cannot be used"
OpenFiles = Callable[[Sequence[Path]], object]


def _is_guessed(sheet: SheetReading) -> bool:
    """Whether the sheet's columns or codes were matched to ours, so that another matching might read it."""
    if not sheet.mapping:
        return False
    return bool(not sheet.table or sheet.table.mapping or sheet.mapping.codes)


class ImportCommands(QObject):
    """The ways into the assistant. Each takes the files, and `then` to open them once the answers are remembered."""

    def __init__(self, window: QWidget, preferences: Preferences, jobs: Jobs) -> None:
        super().__init__(window)
        self.window = window
        self.preferences = preferences
        self.jobs = jobs

    def _users_files(self, paths: Sequence[Path]) -> list[Path]:
        """The paths without the remembered mappings, which are found again."""
        return [path for path in paths if path.parent != self.preferences.mappings_folder]

    def _draft(self, paths: Sequence[Path]) -> Import:
        return Import.of(self._users_files(paths), importing.remembered(self.preferences.mappings_folder))

    def _refuse(self, error: BaseException) -> None:
        show_problems(self.window, self.preferences, _REFUSAL, error)

    def _try(
        self,
        make: Callable[[], Import],
        done: Callable[[Import, ImportPreview], object],
        first_error: InputError | None = None,
    ) -> None:
        """Reads the files in the background. If that fails, `first_error` is shown in place of the new one."""

        def work() -> tuple[Import, ImportPreview]:
            draft = make()
            return draft, draft.trial()

        def deliver(result: tuple[Import, ImportPreview]) -> None:
            draft, trial = result
            done(draft, trial)

        self.jobs.start(OPENING, work, deliver, lambda error: self._refuse(first_error or error))

    def review(self, paths: Sequence[Path], then: OpenFiles, about: FileAndSheet | None = None) -> None:
        """Shows the assistant even if nothing is in doubt, with the earlier answers."""

        def work() -> tuple[Import, ImportPreview, list[Question]]:
            draft = self._draft(paths)
            return draft, draft.trial(), draft.earlier_questions()

        def done(result: tuple[Import, ImportPreview, list[Question]]) -> None:
            draft, trial, earlier = result
            self._show(paths, then, draft, trial, about).show_answered(earlier)

        self.jobs.start(OPENING, work, done, self._refuse)

    def after_refusal(self, paths: Sequence[Path], then: OpenFiles, error: InputError) -> None:
        """The assistant comes at once for a question, or a file with nothing known in it. Bad cells are listed."""

        def done(draft: Import, trial: ImportPreview) -> None:
            is_in_doubt = any(isinstance(problem, Question) or not problem.sheet for problem in error.problems)
            is_guessed = any(_is_guessed(sheet) for sheet in trial.sheets)
            if trial.questions or (is_in_doubt and is_guessed):
                self._show(paths, then, draft, trial)
                return
            problems = show_problems(self.window, self.preferences, _REFUSAL, error)
            if is_guessed:
                problems.offer("Match the columns and codes…", partial(self._show, paths, then, draft, trial))

        self._try(partial(self._draft, paths), done, error)

    def answer(self, paths: Sequence[Path], then: OpenFiles, name: str, value: str) -> None:
        """Changes one answer without showing the assistant."""

        def done(draft: Import, trial: ImportPreview) -> None:
            if trial.problems:
                self._refuse(InputError(trial.problems))
            else:
                self._remember_and_open(paths, then, draft, trial)

        self._try(lambda: self._draft(paths).answered(name, value.strip() or None), done)

    def _show(
        self,
        paths: Sequence[Path],
        then: OpenFiles,
        draft: Import,
        trial: ImportPreview,
        about: FileAndSheet | None = None,
    ) -> ImportAssistant:
        assistant = ImportAssistant(self.window, self.preferences, draft, trial, about)
        assistant.accepted.connect(lambda: self._remember_and_open(paths, then, assistant.draft, assistant.trial))
        assistant.open()
        return assistant

    def _remember_and_open(self, paths: Sequence[Path], then: OpenFiles, draft: Import, trial: ImportPreview) -> None:
        try:
            draft.remember(self.preferences.mappings_folder, trial)
        except InputError as refusal:
            self._refuse(refusal)
        else:
            then(self._users_files(paths))
