"""Asks what is in doubt about a carrier's files, and shows how their first rows are understood."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QPushButton, QWidget

from planner_gui.files.plain_titles import sheet_in_words
from planner_gui.files.tables.mapping import SheetMapping
from planner_gui.model.problems import Notice, Problem, Question
from planner_gui.model.wording import counted
from planner_gui.project.importing import Import, ImportPreview, SheetReading, preview
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.common.widgets import across, choice, down, label, panel
from planner_gui.ui.importing.sheet_form import SheetForm
from planner_gui.ui.preferences import Preferences
from planner_gui.ui.tables.grid import TableView

_MOST_QUESTIONS = 4  # in view at once


class ImportAssistant(QDialog):
    """With questions, it shows only those. The sheets' columns are one click away."""

    def __init__(
        self, parent: QWidget, preferences: Preferences, draft: Import, trial: ImportPreview, about: tuple | None = None
    ) -> None:
        """`about` is the file and the sheet to show first."""
        super().__init__(parent)
        self.setWindowTitle("Linehaul Planner")
        self.draft = draft
        self.trial = trial
        self.jobs = Jobs(self)
        self.answers: dict[str, QComboBox] = {}
        self._asked: dict[str, QWidget] = {}
        self._questions = down(spacing=10)
        self.heading = label(role="heading")
        self.source = QComboBox()
        self.source.setAccessibleName("Your sheet")
        self.source.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.source.setMaximumWidth(560)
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
        self.form.changed.connect(self._chose)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self.deleteLater)
        self.details.setChecked(not trial.questions)
        self._show_details()
        self._show_sheet()
        self._show_trial(trial)

    def show_answered(self, questions: list[Question]) -> None:
        """So that answers from an earlier opening can be changed."""
        for question in questions:
            self._ask(question)
            box = self.answers[question.name]
            box.setCurrentIndex(max(0, box.findData(self.draft.answers[question.name])))
        self._show_questions(self.trial.questions)

    def _arrange(self, buttons: QDialogButtonBox) -> None:
        top = across(label("Sheet"), self.source, None, self.details)
        bottom = across(self.note, buttons, spacing=16)
        bottom.setStretch(0, 1)
        parts = self.heading, self._questions, top, self.form, self.preview_title, self.preview, bottom
        layout = down(*parts, margins=(18, 14), spacing=10)
        layout.setStretchFactor(self.form, 3)
        layout.setStretchFactor(self.preview, 2)
        self.setLayout(layout)
        self.go.setDefault(True)
        self.resize(920, 640)

    def _position_of(self, about: tuple | None) -> int:
        problems = [*self.trial.questions, *self.trial.problems]
        wanted = about or next(((each.file, each.sheet) for each in problems), None)
        places = [(sheet.grid.file, sheet.grid.name) for sheet in self.trial.sheets]
        same_file = (position for position, (file, _) in enumerate(places) if wanted and file == wanted[0])
        return places.index(wanted) if wanted in places else next(same_file, 0)

    @staticmethod
    def _name_of(sheet: SheetReading) -> str:
        grid = sheet.grid
        name = grid.file if grid.separator else f"{grid.file}: {grid.name}"
        return f"{name}  ·  {sheet_in_words(sheet.table.sheet.name)}" if sheet.table else name

    def _show_details(self) -> None:
        is_possible = any(sheet.mapping or sheet.table for sheet in self.trial.sheets) or not self.trial.questions
        self.details.setVisible(is_possible and bool(self._asked or self.trial.questions))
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
        self.preview.show_table(table, list(range(len(table.rows))), refit=True)

    def _chose(self, mapping: SheetMapping | None) -> None:
        self._try(self.draft.choosing(self.source.currentIndex(), mapping), refreshes_form=False)

    def _answered(self, question: Question, _: int) -> None:
        self.source.setCurrentIndex(self._position_of((question.file, question.sheet)))
        self._try(self.draft.answered(question.name, self.answers[question.name].currentData() or None), True)

    def _try(self, draft: Import, refreshes_form: bool) -> None:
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
        """One that has been answered stays, so that the answer can be changed."""
        open_names = [question.name for question in questions]
        for question in questions:
            if question.name not in self._asked:
                self._ask(question)
        shown = [name for name in self._asked if name in open_names or self.answers[name].currentData()]
        in_view = sorted(shown, key=lambda name: name not in open_names)[:_MOST_QUESTIONS]
        for name, widget in self._asked.items():
            widget.setVisible(name in in_view)
        self.heading.setText(
            f"{counted(len(shown), 'question')} about your files" if shown else "How your files are read"
        )

    def _ask(self, question: Question) -> None:
        options = {"": "(choose)"} | dict(zip(question.answers, question.meanings, strict=True))
        box = self.answers[question.name] = choice(options, None, question.cause)
        box.setFixedWidth(320)
        box.activated.connect(partial(self._answered, question))
        where = ", ".join(filter(None, (question.file, question.sheet, question.cell)))
        row = across(down(label(question.cause, wrap=True), label(where, "muted")), box, margins=(10, 8), spacing=16)
        row.setStretch(0, 1)
        self._asked[question.name] = panel(row, "question")
        self._questions.addWidget(self._asked[question.name])

    @staticmethod
    def _state(questions: list[Question], errors: list[Problem]) -> str:
        if questions:
            return f"{counted(len(questions), 'question')} to go."
        if errors:
            more = f" And {len(errors) - 1:,} more." if errors[1:] else ""
            return f"{errors[0]}{more}"
        return "Your files are not changed. The answers are remembered for next time."
