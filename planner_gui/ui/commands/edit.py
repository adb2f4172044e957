"""The Edit menu: all that can be dragged, and more, for the selection."""

from collections.abc import Callable
from functools import partial
from threading import Event

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QInputDialog, QProgressDialog, QWidget

from planner_gui.checker.verdict import Verdict
from planner_gui.editing import choices, edits
from planner_gui.editing.changes import CannotEdit, Change
from planner_gui.editing.fix_all import FIX_SECONDS, Mended, fix_all
from planner_gui.editing.fixes import Trial
from planner_gui.model.clock import MINUTE
from planner_gui.model.schedule import BREAK_CODES
from planner_gui.model.wording import counted
from planner_gui.project.cell_edits import typed_time, unit_shown
from planner_gui.reports.tables import Shown, Table, verdict_line
from planner_gui.ui.common.dialogs import TableDialog
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.common.widgets import label
from planner_gui.ui.document import Document
from planner_gui.ui.drivers.fix_list import TrialDialog
from planner_gui.ui.preferences import Preferences

_NUDGE = 6 * MINUTE


class EditCommands(QObject):
    def __init__(self, view: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(view)
        self.view, self.document, self.preferences, self.jobs = view, document, preferences, Jobs(self)

    def available(self) -> dict[str, Callable[[], object] | None]:
        """Each command by name; None where the selection does not allow it."""
        doc = self.document
        verdict = self.document.verdict
        selection = doc.selection
        edit = doc.edit
        load = selection.load if doc.can_mend and selection.load in verdict.network.loads else None
        carried = load if load in verdict.handled else None
        driver = selection.driver if doc.can_mend and doc.selected_day else None

        def when(subject: str | None, do: Callable[[str], object]) -> Callable[[], object] | None:
            return partial(do, subject) if subject else None

        return {
            "undo": doc.undo if doc.undo_label else None,
            "redo": doc.redo if doc.redo_label else None,
            "give": when(load, lambda it: self._choose(f"Give load {it} to", choices.drivers_for, it)),
            "insist": when(load, self._insist),
            "unplan": when(carried, lambda it: edit(partial(edits.unplan, load=it))),
            "pair": when(carried, lambda it: self._choose(f"Pair load {it} with", choices.loads_for, it, edits.pair)),
            "unpair": when(carried, lambda it: edit(partial(edits.unpair, load=it))),
            "swap": when(carried, lambda it: self._choose(f"Swap load {it} with", choices.loads_for, it, edits.swap)),
            "earlier": when(driver, partial(self._nudge, -_NUDGE)),
            "later": when(driver, partial(self._nudge, _NUDGE)),
            "retime": when(driver, lambda it: edit(partial(edits.retime, driver=it))),
            "domicile": when(driver, lambda it: self._choose(f"Base driver {it} at", choices.domiciles_for, it)),
            "add_driver": partial(self._choose, "Add a driver", choices.new_drivers, load) if doc.can_mend else None,
            "remove_driver": when(driver, lambda it: edit(partial(edits.remove_driver, driver=it))),
            "pin_driver": when(driver, lambda it: edit(partial(edits.pin_driver, driver=it))),
            "pin_load": when(carried, lambda it: edit(partial(edits.pin_load, load=it))),
            "unpin_all": partial(edit, edits.unpin_all) if any(verdict.pins) else None,
            "accept": self.accept if selection.finding else None,
            "fix_all": self.fix_all if doc.can_mend and verdict.errors else None,
        }

    def _choose(self, title: str, options: Callable[..., list[Trial]], *about: object) -> None:
        TrialDialog(
            self.view, self.document, self.preferences, title, partial(options, self.document.verdict, *about)
        ).open()

    def _nudge(self, by: int, driver: str) -> None:
        """The selected break, or else the whole day."""
        row = self.document.selected_row
        day = self.document.verdict.day_of[driver]

        def move(verdict: Verdict) -> Change:
            if row is None or row.code not in BREAK_CODES:
                return edits.start_at(verdict, driver, day.start + by)
            for steps in range(1, 12):  # over a turn, which a break cannot interrupt
                change = edits.move_break(verdict, driver, row.code, row.start + steps * by)
                if any(
                    r.code == row.code and (r.start - row.start) * by > 0
                    for r in (change.days[driver] or day.day).activities
                ):
                    return change
            raise CannotEdit("The break cannot go further that way.")

        self.document.edit(move)

    def _ask(self, question: str, text: str, then: Callable[[str], object]) -> None:
        dialog = QInputDialog(self.view)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle("Linehaul Planner")
        dialog.setLabelText(question)
        dialog.setTextValue(text)
        dialog.textValueSelected.connect(then)
        dialog.open()

    def _insist(self, load: str) -> None:
        def give(text: str, verdict: Verdict) -> Change:
            driver, _, time = (part.strip() for part in text.partition(","))
            if driver not in verdict.day_of:
                raise CannotEdit(f'There is no driver "{driver}".')
            day = verdict.day_of[driver]
            unit = unit_shown(self.preferences.style, verdict.network)
            return edits.give(
                verdict, load, driver, typed_time(time, unit, (day.start + day.end) // 2) if time else None
            )

        question = "Type a driver, or a driver and a time to insist on that point of the day: 12, 21:30"
        self._ask(question, "", lambda text: self.document.edit(partial(give, text)))

    def accept(self) -> None:
        finding = self.document.selection.finding
        if finding and finding.note is not None:
            self.document.edit(partial(edits.accept, finding=finding, note=None))
        elif finding:
            self._ask(
                "Why may this stand? The note is saved with the schedule.",
                "",
                lambda note: self.document.edit(partial(edits.accept, finding=finding, note=note)),
            )

    def fix_all(self) -> None:
        before = self.document.verdict
        stop = Event()
        share = [0.0]
        waiting = QProgressDialog("", "Stop", 0, 1000, self.view)
        waiting.setLabel(label("Mending the schedule…"))
        waiting.setWindowTitle("Linehaul Planner")
        waiting.setWindowModality(Qt.WindowModality.WindowModal)
        waiting.setMinimumDuration(0)
        waiting.canceled.connect(stop.set)
        waiting.destroyed.connect(stop.set)
        waiting.show()
        self.jobs.every(
            100, "fix", lambda: waiting.setValue(min(999, round(1000 * share[0]))) if not stop.is_set() else None
        )

        def done(mended: Mended) -> None:
            waiting.reset()
            waiting.deleteLater()
            if self.document.verdict is before:
                if mended.steps:
                    self.document.push("Fix all", mended.verdict)
                self._list_changes(mended)

        def failed(error: BaseException) -> None:
            waiting.deleteLater()
            self.document.refused.emit(error)

        work = partial(fix_all, before, partial(share.__setitem__, 0), stop.is_set, FIX_SECONDS)
        self.jobs.start("fix", work, done, failed)

    def _list_changes(self, mended: Mended) -> None:
        money = mended.verdict.network.settings.money
        rows: list[list[object]] = [
            ["Not mended", None, f"{finding.sentence.text()} {why}"] for finding, why in mended.unmended
        ]
        rows += [["Done", money(step.cost, signed=True), step.change.label] for step in mended.steps]
        severities = ["error"] * len(mended.unmended) + ["good"] * len(mended.steps)
        table = Table(
            "Changes", [(title, Shown.TEXT) for title in ("Result", "Price", "What")], rows, severities=severities
        )
        heading = f"{verdict_line(mended.verdict)}, after {counted(len(mended.steps), 'change')}"
        text = "Undo takes them all back." if mended.steps else "Nothing was changed."
        if mended.is_cut_short:
            text += " It ended early: press Fix all again to go on."
        TableDialog(self.view, self.preferences, heading, text, table).open()
