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
from planner_gui.editing.trials import Trial
from planner_gui.model.clock import MINUTE
from planner_gui.model.schedule import BREAK_CODES, Activity
from planner_gui.model.wording import counted
from planner_gui.project.cell_edits import typed_time, unit_shown
from planner_gui.reports.tables import Shown, Table, verdict_line
from planner_gui.ui.commands.menus import EDITS
from planner_gui.ui.common.dialogs import TableDialog
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.common.widgets import label
from planner_gui.ui.document import Document
from planner_gui.ui.drivers.fix_list import TrialDialog
from planner_gui.ui.preferences import Preferences

_NUDGE = 6 * MINUTE  # by which one press of a key moves a day or a break
_MOST_NUDGES = 11  # that one press may take to get a break over a turn, which it cannot interrupt
_PROGRESS_STEPS = 1000  # of the bar of Fix all
_PROGRESS_INTERVAL = 100  # milliseconds

_Commands = dict[str, Callable[[], object] | None]


class EditCommands(QObject):
    """The edits that can be made to a drivers' schedule from the menus and the keyboard."""

    def __init__(self, view: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(view)
        self.view = view
        self.document = document
        self.preferences = preferences
        self.jobs = Jobs(self)

    def available(self) -> _Commands:
        """Each command by name; None where the selection does not allow it."""
        document = self.document
        verdict = document.verdict
        selection = document.selection
        commands: _Commands = dict.fromkeys(EDITS)
        if document.undo_label:
            commands["undo"] = document.undo
        if document.redo_label:
            commands["redo"] = document.redo
        if any(verdict.pins):
            commands["unpin_all"] = self._edit(edits.unpin_all)
        if selection.finding:
            commands["accept"] = self.accept
        if not document.can_mend:
            return commands

        load = selection.load if selection.load in verdict.network.loads else None
        commands["add_driver"] = partial(self._choose, "Add a driver", choices.new_drivers, load)
        if verdict.errors:
            commands["fix_all"] = self.fix_all
        if load:
            commands["give"] = partial(self._choose, f"Give load {load} to", choices.drivers_for, load)
            commands["insist"] = partial(self._insist, load)
        if load and load in verdict.handled:
            commands |= self._for_carried_load(load)
        if selection.driver and document.selected_day:
            commands |= self._for_driver(selection.driver)
        return commands

    def _for_carried_load(self, load: str) -> _Commands:
        return {
            "unplan": self._edit(edits.unplan, load=load),
            "pair": partial(self._choose, f"Pair load {load} with", choices.loads_for, load, edits.pair),
            "unpair": self._edit(edits.unpair, load=load),
            "swap": partial(self._choose, f"Swap load {load} with", choices.loads_for, load, edits.swap),
            "pin_load": self._edit(edits.pin_load, load=load),
        }

    def _for_driver(self, driver: str) -> _Commands:
        return {
            "earlier": partial(self._nudge, -_NUDGE, driver),
            "later": partial(self._nudge, _NUDGE, driver),
            "retime": self._edit(edits.retime, driver=driver),
            "domicile": partial(self._choose, f"Base driver {driver} at", choices.domiciles_for, driver),
            "remove_driver": self._edit(edits.remove_driver, driver=driver),
            "pin_driver": self._edit(edits.pin_driver, driver=driver),
        }

    def _edit(self, make: Callable[..., Change], **about: object) -> Callable[[], object]:
        """The command that makes this change, with no question asked."""
        return partial(self.document.edit, partial(make, **about))

    def _choose(self, title: str, find_trials: Callable[..., list[Trial]], *about: object) -> None:
        """Lets the user pick one of the ways to make a change."""
        trials = partial(find_trials, self.document.verdict, *about)
        TrialDialog(self.view, self.document, self.preferences, title, trials).open()

    def _nudge(self, by: int, driver: str) -> None:
        """Moves the selected break, or else the whole day."""
        row = self.document.selected_row
        if row and row.code in BREAK_CODES:
            self.document.edit(lambda verdict: _nudged_break(verdict, driver, row, by))
        else:
            self.document.edit(lambda verdict: edits.start_at(verdict, driver, verdict.day_of[driver].start + by))

    def _ask(self, question: str, then: Callable[[str], object]) -> None:
        dialog = QInputDialog(self.view)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle("Linehaul Planner")
        dialog.setLabelText(question)
        dialog.setTextValue("")
        dialog.textValueSelected.connect(then)
        dialog.open()

    def _insist(self, load: str) -> None:
        def give(text: str, verdict: Verdict) -> Change:
            driver, _, time = (part.strip() for part in text.partition(","))
            if driver not in verdict.day_of:
                raise CannotEdit(f'There is no driver "{driver}".')
            if not time:
                return edits.give(verdict, load, driver, None)
            day = verdict.day_of[driver]
            unit = unit_shown(self.preferences.style, verdict.network)
            return edits.give(verdict, load, driver, typed_time(time, unit, near=(day.start + day.end) // 2))

        question = "Type a driver, or a driver and a time to insist on that point of the day: 12, 21:30"
        self._ask(question, lambda text: self.document.edit(partial(give, text)))

    def accept(self) -> None:
        """Accepts the selected finding with a note; or counts it again, if it is accepted."""
        finding = self.document.selection.finding
        if finding and finding.note is not None:
            self.document.edit(partial(edits.accept, finding=finding, note=None))
        elif finding:
            self._ask(
                "Why may this stand? The note is saved with the schedule.",
                lambda note: self.document.edit(partial(edits.accept, finding=finding, note=note)),
            )

    def fix_all(self) -> None:
        before = self.document.verdict
        stop = Event()
        share_done = 0.0
        waiting = self._show_progress_dialog(stop)

        def note_progress(share: float) -> None:  # on the job's thread
            nonlocal share_done
            share_done = share

        def show_progress() -> None:
            if not stop.is_set():
                step = round(_PROGRESS_STEPS * share_done)
                waiting.setValue(min(step, _PROGRESS_STEPS - 1))  # at its last step, the dialog would close itself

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

        self.jobs.every(_PROGRESS_INTERVAL, "fix", show_progress)
        self.jobs.start("fix", partial(fix_all, before, note_progress, stop.is_set, FIX_SECONDS), done, failed)

    def _show_progress_dialog(self, stop: Event) -> QProgressDialog:
        dialog = QProgressDialog("", "Stop", 0, _PROGRESS_STEPS, self.view)
        dialog.setLabel(label("Mending the schedule…"))
        dialog.setWindowTitle("Linehaul Planner")
        dialog.setWindowModality(Qt.WindowModality.WindowModal)
        dialog.setMinimumDuration(0)
        dialog.canceled.connect(stop.set)
        dialog.destroyed.connect(stop.set)
        dialog.show()
        return dialog

    def _list_changes(self, mended: Mended) -> None:
        money = mended.verdict.network.settings.money
        rows: list[list[object]] = [
            ["Not mended", None, f"{finding.sentence.text()} {why}"] for finding, why in mended.unmended
        ]
        rows += [["Done", money(step.cost, signed=True), step.change.label] for step in mended.steps]
        severities = ["error"] * len(mended.unmended) + ["good"] * len(mended.steps)
        columns = [(title, Shown.TEXT) for title in ("Result", "Price", "What")]
        table = Table("Changes", columns, rows, severities=severities)
        heading = f"{verdict_line(mended.verdict)}, after {counted(len(mended.steps), 'change')}"
        text = "Undo takes them all back." if mended.steps else "Nothing was changed."
        if mended.is_cut_short:
            text += " It ended early: press Fix all again to go on."
        TableDialog(self.view, self.preferences, heading, text, table).open()


def _nudged_break(verdict: Verdict, driver: str, break_row: Activity, by: int) -> Change:
    """Moves the break by as few nudges as get it anywhere in that direction. Raises CannotEdit."""
    for num_nudges in range(1, _MOST_NUDGES + 1):
        change = edits.move_break(verdict, driver, break_row.code, break_row.start + num_nudges * by)
        day = change.days[driver] or verdict.day_of[driver].day
        starts = [row.start for row in day.activities if row.code == break_row.code]
        has_moved = any(start > break_row.start if by > 0 else start < break_row.start for start in starts)
        if has_moved:
            return change
    raise CannotEdit("The break cannot go further that way.")
