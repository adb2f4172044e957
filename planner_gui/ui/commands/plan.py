"""The Plan menu: sends plans, scenarios and advice to the queue, and puts their results where they belong."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QSpinBox, QWidget

from planner_gui.model.clock import MINUTE
from planner_gui.model.network import Network
from planner_gui.model.problems import InputError
from planner_gui.model.scenario import Scenario
from planner_gui.model.schedule import Schedule
from planner_gui.planning.advice.suggestions import Leeway
from planner_gui.planning.limits import require_within_limits
from planner_gui.planning.outcome import Outcome, judge
from planner_gui.project import what_if
from planner_gui.project.advice import advised
from planner_gui.project.opening import Project
from planner_gui.solver.options import CUT_SHORT, Options
from planner_gui.ui.common.forms import FormDialog
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.document import Document
from planner_gui.ui.plan.dialog import PlanDialog
from planner_gui.ui.plan.panel import PlanPanel
from planner_gui.ui.plan.thread import PlanRequest
from planner_gui.ui.preferences import Preferences


def _arguments(network: Network, options: Options, start: Schedule | None) -> dict[str, object]:
    return {"network": replace(network, sources={}), "options": options, "start": start and start.detached()}


class AdviceDialog(FormDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Look for windows to widen", "Look")
        self.windows = QSpinBox(suffix=" windows", minimum=1, maximum=500, value=Leeway().windows)
        self.minutes = QSpinBox(suffix=" minutes", minimum=1, maximum=1440, value=Leeway().length // MINUTE)
        self.seconds = QSpinBox(suffix=" seconds", minimum=1, maximum=36_000, value=55)
        self.add_rows({"&Widen at most": self.windows, "&Each by at most": self.minutes, "&Time": self.seconds})
        self.note.setText(
            "Nothing is changed. Pinned days stay as they are, and each piece of advice comes with a checked schedule."
        )


class PlanCommands(QObject):
    planned = Signal(object)  # a document, for a tab of its own

    def __init__(self, window: QWidget, preferences: Preferences, queue: PlanPanel) -> None:
        super().__init__(window)
        self.window = window
        self.preferences = preferences
        self.queue = queue
        self._plans = 0

    def _plan(
        self,
        network: Network,
        options: Options,
        start: Schedule | None,
        done: Callable[[Outcome], object],
        title: str = "",
        owner: object = None,
    ) -> None:
        if self._is_refused(network):
            return
        arguments = _arguments(network, options, start)
        finish = partial(judge, network, start=start, options=options)
        self.queue.add(
            PlanRequest(
                "planner_gui.planning.run", arguments, options.seconds, network.settings, finish, done, title, owner
            )
        )

    def _is_refused(self, network: Network) -> bool:
        try:
            require_within_limits(network)
        except InputError as refusal:
            self.queue.failed.emit(refusal)
            return True
        return False

    def ask(self, document: Document) -> None:
        dialog = PlanDialog(self.window, self.preferences, document.verdict)
        dialog.accepted.connect(lambda: self.plan(document, dialog.options(), dialog.replans))
        dialog.open()

    def plan(self, document: Document, options: Options, replans: bool = False) -> None:
        source = document.opened
        if replans:
            done = partial(self._replanned, document, source)
            self._plan(source.verdict.network, options, source.verdict.schedule, done, owner=document)
        else:
            self._plan(source.verdict.network, options, None, partial(self._open, source))

    def _open(self, source: Project, outcome: Outcome) -> None:
        self._plans += 1
        opened = replace(source, verdict=outcome.verdict, notices=(), scenarios=())
        self.planned.emit(Document(opened, f"Plan {self._plans}", outcome))

    def _replanned(self, document: Document, source: Project, outcome: Outcome) -> None:
        if document.verdict is source.verdict:
            document.replanned(outcome)
        elif schedule := outcome.verdict.schedule:  # it was edited meanwhile, and those edits must not be lost
            self._open(source, judge(source.verdict.network, outcome.as_draft(schedule.renumbered())))

    def ask_for_scenarios(self, document: Document, names: Sequence[str]) -> None:
        dialog = PlanDialog(self.window, self.preferences, document.verdict, len(names))
        dialog.accepted.connect(lambda: self.plan_scenarios(document, names, dialog.options(), dialog.replans))
        dialog.open()

    def plan_scenarios(self, document: Document, names: Sequence[str], options: Options, replans: bool) -> None:
        """With the baseline, if that has no plan yet."""
        document.set_scenarios("Add the scenario with no change", what_if.with_baseline(document.opened.scenarios))
        opened = document.opened
        waiting = self.queue.titles(document)
        plain = [s.name for s in opened.scenarios if not s.amendments and not s.plan and s.name not in waiting][:1]
        for scenario in (what_if.named(opened, name) for name in dict.fromkeys([*names, *plain])):
            try:
                network = what_if.network_of(opened, scenario)
            except InputError as refusal:
                document.refused.emit(refusal)
                continue
            done = partial(self._keep, document, scenario, options)
            self._plan(network, options, opened.verdict.schedule if replans else None, done, scenario.name, document)

    def _keep(self, document: Document, scenario: Scenario, options: Options, outcome: Outcome) -> None:
        state = document.opened

        def done(opened: Project) -> None:
            if document.opened.scenarios is state.scenarios:
                document.set_scenarios(f"Plan the scenario {scenario.name}", opened.scenarios)
                if outcome.is_cut_short:
                    document.told.emit(f"{scenario.name}: {CUT_SHORT}")
            else:
                self._keep(document, scenario, options, outcome)

        if any((each.name, each.amendments) == (scenario.name, scenario.amendments) for each in state.scenarios):
            Jobs(document).start(
                "keep", partial(what_if.with_plan, state, scenario.name, outcome.verdict, options), done
            )
        else:
            document.told.emit(f"{scenario.name} was changed while it was being planned, so that plan is dropped.")

    def ask_for_advice(self, document: Document) -> None:
        dialog = AdviceDialog(self.window)
        dialog.accepted.connect(
            lambda: self.advise(
                document,
                Options(seconds=dialog.seconds.value()),
                Leeway(dialog.windows.value(), dialog.minutes.value() * MINUTE),
            )
        )
        dialog.open()

    def advise(self, document: Document, options: Options, leeway: Leeway) -> None:
        verdict = document.verdict
        if self._is_refused(verdict.network):
            return
        arguments = _arguments(verdict.network, options, verdict.schedule) | {"leeway": leeway}
        finish = partial(advised, verdict, stop=lambda: True)
        done = partial(document.take_advice, verdict)
        self.queue.add(
            PlanRequest(
                "planner_gui.planning.advice.run",
                arguments,
                options.seconds,
                verdict.network.settings,
                finish,
                done,
                "Advice",
                document,
            )
        )
