"""Asks what is in doubt about a carrier's files, and shows how their first rows are understood."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QPushButton, QWidget

from planner_gui.files.plain_titles import sheet_in_words
from planner_gui.files.tables.mapping import SheetMapping
from planner_gui.model.problems import Notice, Problem, Question
from planner_gui.model.wording import counted
from planner_gui.project.importing import Import, ImportPreview, SheetReading, preview
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.common.widgets import DIALOG_TITLE, across, choice, down, label, panel, select_key
from planner_gui.ui.importing.sheet_form import SheetForm
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.grid import TableView

FileAndSheet = tuple[str | None, str | None]

_MOST_QUESTIONS = 4  # in view at once

# The form and the preview share the height in this proportion.
_FORM_STRETCH = 3
_PREVIEW_STRETCH = 2

# Sizes are in pixels.
_WIDTH = 920
_HEIGHT = 640
_MARGINS = (18, 14)
_SPACING = 10
_TEXT_GAP = 16  # between a sentence and the controls at its right
_MOST_SOURCE_WIDTH = 560
_QUESTION_MARGINS = (10, 8)
_ANSWER_WIDTH = 320


class ImportAssistant(QDialog):
    """The dialog. With questions, it shows only those, and the sheets' columns are one click away.

    `draft` holds all that has been answered and chosen, and `trial` what came of reading the files with it.
    """

    def __init__(
        self,
        parent: QWidget,
        preferences: Preferences,
        draft: Import,
        trial: ImportPreview,
        about: FileAndSheet | None = None,
    ) -> None:
        """`about` is the file and the sheet to show first."""
        super().__init__(parent)
        self.setWindowTitle(DIALOG_TITLE)
        self.draft = draft
        self.trial = trial
        self.jobs = Jobs(self)
        self.answers: dict[str, QComboBox] = {}
        self._question_rows: dict[str, QWidget] = {}
        self._questions = down(spacing=_SPACING)

        self.heading = label(role="heading")
        self.source = QComboBox()
        self.source.setAccessibleName("Your sheet")
        self.source.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.source.setMaximumWidth(_MOST_SOURCE_WIDTH)
        self.details = QPushButton("Show the columns", autoDefault=False)
        self.details.setCheckable(True)
        self.form = SheetForm()
        self.preview = TableView(preferences)
        self.preview.setObjectName("preview")
        self.preview.placeholder = "This sheet has no rows."
        self.preview_title = label(role="heading")
        self.note = label(role="muted", wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self.go = buttons.addButton("Open", QDialogButtonBox.ButtonRole.AcceptRole)
        self._arrange(buttons)

        self.source.addItems([self._name_of(sheet) for sheet in trial.sheets])
        self.source.setCurrentIndex(self._position_of(about))
        self.source.currentIndexChanged.connect(self._show_sheet)
        self.details.toggled.connect(self._show_details)
        self.form.changed.connect(self._take_mapping)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self.deleteLater)

        self.details.setChecked(not trial.questions)
        self._show_details()
        self._show_sheet()
        self._show_trial(trial)

    def show_answered(self, questions: list[Question]) -> None:
        """Shows questions that were answered at an earlier opening, so that the answers can be changed."""
        for question in questions:
            self._ask(question)
            select_key(self.answers[question.name], self.draft.answers[question.name])
        self._show_questions(self.trial.questions)

    def _arrange(self, buttons: QDialogButtonBox) -> None:
        top = across(label("Sheet"), self.source, None, self.details)
        bottom = across(self.note, buttons, spacing=_TEXT_GAP)
        bottom.setStretchFactor(self.note, 1)
        parts = (self.heading, self._questions, top, self.form, self.preview_title, self.preview, bottom)
        layout = down(*parts, margins=_MARGINS, spacing=_SPACING)
        layout.setStretchFactor(self.form, _FORM_STRETCH)
        layout.setStretchFactor(self.preview, _PREVIEW_STRETCH)
        self.setLayout(layout)
        self.go.setDefault(True)
        self.resize(_WIDTH, _HEIGHT)

    def _position_of(self, about: FileAndSheet | None) -> int:
        """Where this sheet is in the list, or else the first of its file. By default, the first sheet in doubt."""
        doubts = [*self.trial.questions, *self.trial.problems]
        if not about and doubts:
            about = (doubts[0].file, doubts[0].sheet)
        if not about:
            return 0
        file, name = about
        grids = [sheet.grid for sheet in self.trial.sheets]
        in_file = [position for position, grid in enumerate(grids) if grid.file == file]
        for position in in_file:
            if grids[position].name == name:
                return position
        return in_file[0] if in_file else 0

    @staticmethod
    def _name_of(sheet: SheetReading) -> str:
        grid = sheet.grid
        name = grid.file if grid.separator else f"{grid.file}: {grid.name}"
        return f"{name}  ·  {sheet_in_words(sheet.table.sheet.name)}" if sheet.table else name

    def _show_details(self) -> None:
        has_columns = any(sheet.mapping or sheet.table for sheet in self.trial.sheets)
        if self.trial.questions:
            self.details.setVisible(has_columns)
        else:
            self.details.setVisible(bool(self._question_rows))
        self.details.setText("Hide the columns" if self.details.isChecked() else "Show the columns")
        self.form.setVisible(self.details.isChecked())

    def _show_sheet(self) -> None:
        if self.trial.sheets:
            self.form.show_sheet(self.trial.sheets[self.source.currentIndex()])
            self._show_preview()

    def _show_preview(self) -> None:
        sheet = self.trial.sheets[self.source.currentIndex()]
        table = preview(sheet, self.trial.settings)
        self.preview_title.setText("How its first rows are read" if sheet.table else "Its first rows, as written")
        self.preview.show_table(table, refit=True)

    def _take_mapping(self, mapping: SheetMapping | None) -> None:
        self._try(self.draft.choosing(self.source.currentIndex(), mapping), refreshes_form=False)

    def _take_answer(self, question: Question, _: int) -> None:
        self.source.setCurrentIndex(self._position_of((question.file, question.sheet)))
        answer = self.answers[question.name].currentData() or None
        self._try(self.draft.answered(question.name, answer), refreshes_form=True)

    def _try(self, draft: Import, refreshes_form: bool) -> None:
        """Reads the files again in the background."""

        def done(trial: ImportPreview) -> None:
            self._show_trial(trial)
            if refreshes_form:
                self._show_sheet()

        self.draft = draft
        self.go.setEnabled(False)
        self.note.setText("Reading…")
        self.jobs.start("trial", draft.trial, done)

    def _show_trial(self, trial: ImportPreview) -> None:
        self.trial = trial
        for position, sheet in enumerate(trial.sheets):
            self.source.setItemText(position, self._name_of(sheet))
        self._show_questions(trial.questions)
        if trial.sheets:
            self._show_preview()
        errors = [problem for problem in trial.problems if not isinstance(problem, Question | Notice)]
        self.note.setText(self._state(trial.questions, errors))
        self.go.setEnabled(not (errors or trial.questions))

    def _show_questions(self, questions: list[Question]) -> None:
        """Open questions come first. One that has been answered stays, so that the answer can be changed."""
        open_names = [question.name for question in questions]
        for question in questions:
            if question.name not in self._question_rows:
                self._ask(question)
        shown = [name for name in self._question_rows if name in open_names or self.answers[name].currentData()]
        in_view = sorted(shown, key=lambda name: name not in open_names)[:_MOST_QUESTIONS]
        for name, widget in self._question_rows.items():
            widget.setVisible(name in in_view)
        if shown:
            self.heading.setText(f"{counted(len(shown), 'question')} about your files")
        else:
            self.heading.setText("How your files are read")

    def _ask(self, question: Question) -> None:
        options = {"": "(choose)"} | dict(zip(question.answers, question.meanings, strict=True))
        box = choice(options, None, question.cause)
        box.setFixedWidth(_ANSWER_WIDTH)
        box.activated.connect(partial(self._take_answer, question))
        self.answers[question.name] = box

        where = ", ".join(filter(None, (question.file, question.sheet, question.cell)))
        text = down(label(question.cause, wrap=True), label(where, "muted"))
        row = across(text, box, margins=_QUESTION_MARGINS, spacing=_TEXT_GAP)
        row.setStretchFactor(text, 1)
        self._question_rows[question.name] = panel(row, "question")
        self._questions.addWidget(self._question_rows[question.name])

    @staticmethod
    def _state(questions: list[Question], errors: list[Problem]) -> str:
        if questions:
            return f"{counted(len(questions), 'question')} to go."
        if errors:
            more = f" And {len(errors) - 1:,} more." if len(errors) > 1 else ""
            return f"{errors[0]}{more}"
        return "Your files are not changed. The answers are remembered for next time."
