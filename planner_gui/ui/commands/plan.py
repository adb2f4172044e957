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
from planner_gui.project.advice import ADVICE_SECONDS, MOST_WIDENING_MINUTES, advised
from planner_gui.project.base import Project
from planner_gui.project.opening import of_drivers
from planner_gui.solver.options import CUT_SHORT, Options
from planner_gui.ui.common.forms import FormDialog
from planner_gui.ui.common.jobs import Jobs
from planner_gui.ui.document import Document
from planner_gui.ui.plan.dialog import PlanDialog
from planner_gui.ui.plan.panel import PlanPanel
from planner_gui.ui.plan.thread import PlanRequest
from planner_gui.ui.preferences import Preferences

_MOST_WINDOWS = 500  # that the dialog lets one piece of advice widen
_MOST_SECONDS = 36_000


def _arguments(network: Network, options: Options, start: Schedule | None) -> dict[str, object]:
    """For a planner's `run`. They go to another process, so the cells of the sheets are left out."""
    return {"network": replace(network, sources={}), "options": options, "start": start.detached() if start else None}


class AdviceDialog(FormDialog):
    """Asks how far the advice may widen windows, and for how long to look."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Look for windows to widen", "Look")
        self.windows = QSpinBox(suffix=" windows", minimum=1, maximum=_MOST_WINDOWS, value=Leeway().windows)
        self.minutes = QSpinBox(
            suffix=" minutes", minimum=1, maximum=MOST_WIDENING_MINUTES, value=Leeway().length // MINUTE
        )
        self.seconds = QSpinBox(suffix=" seconds", minimum=1, maximum=_MOST_SECONDS, value=ADVICE_SECONDS)
        self.add_rows({"&Widen at most": self.windows, "&Each by at most": self.minutes, "&Time": self.seconds})
        self.note.setText(
            "Nothing is changed. Pinned days stay as they are, and each piece of advice comes with a checked schedule."
        )


class PlanCommands(QObject):
    """The runs of the drivers' planner that the window can ask for."""

    planned = Signal(object)  # a document, for a tab of its own

    def __init__(self, window: QWidget, preferences: Preferences, queue: PlanPanel) -> None:
        super().__init__(window)
        self.window = window
        self.preferences = preferences
        self.queue = queue
        self._num_plans = 0

    def _enqueue(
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
        request = PlanRequest(
            module="planner_gui.planning.run",
            arguments=_arguments(network, options, start),
            seconds=options.seconds,
            settings=network.settings,
            judge=partial(judge, network, start=start, options=options),
            done=done,
            title=title,
            owner=owner,
        )
        self.queue.add(request)

    def _is_refused(self, network: Network) -> bool:
        """Whether the night is too large to plan. If so, the user is told."""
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
        """A replanning changes the document itself; a plan from nothing gets a tab of its own."""
        source = document.project
        if replans:
            done = partial(self._replanned, document, source)
            self._enqueue(source.verdict.network, options, source.verdict.schedule, done, owner=document)
        else:
            self._enqueue(source.verdict.network, options, None, partial(self._open_plan, source))

    def _open_plan(self, source: Project, outcome: Outcome) -> None:
        self._num_plans += 1
        opened = replace(source, verdict=outcome.verdict, notices=(), scenarios=())
        self.planned.emit(Document(opened, f"Plan {self._num_plans}", outcome))

    def _replanned(self, document: Document, source: Project, outcome: Outcome) -> None:
        if document.verdict is source.verdict:
            document.replanned(outcome)
        elif schedule := outcome.verdict.schedule:  # it was edited meanwhile, and those edits must not be lost
            self._open_plan(source, judge(source.verdict.network, outcome.as_draft(schedule.renumbered())))

    def ask_for_scenarios(self, document: Document, names: Sequence[str]) -> None:
        dialog = PlanDialog(self.window, self.preferences, document.verdict, len(names))
        dialog.accepted.connect(lambda: self.plan_scenarios(document, names, dialog.options(), dialog.replans))
        dialog.open()

    def plan_scenarios(self, document: Document, names: Sequence[str], options: Options, replans: bool) -> None:
        """Plans these, and then the scenario with no change if that has no plan yet."""
        document.set_scenarios("Add the scenario with no change", what_if.with_baseline(document.project.scenarios))
        project = of_drivers(document.project)
        waiting = self.queue.titles(document)
        baselines = [scenario for scenario in project.scenarios if not scenario.amendments]
        unplanned = [scenario.name for scenario in baselines if not scenario.plan and scenario.name not in waiting]
        start = project.verdict.schedule if replans else None
        for name in dict.fromkeys([*names, *unplanned[:1]]):
            scenario = project.scenario_named(name)
            try:
                network = what_if.network_of(project, scenario)
            except InputError as refusal:
                document.refused.emit(refusal)
                continue
            done = partial(self._keep_scenario_plan, document, scenario, options)
            self._enqueue(network, options, start, done, title=scenario.name, owner=document)

    def _keep_scenario_plan(self, document: Document, scenario: Scenario, options: Options, outcome: Outcome) -> None:
        before = of_drivers(document.project)
        is_unchanged = any(
            other.name == scenario.name and other.amendments == scenario.amendments for other in before.scenarios
        )
        if not is_unchanged:
            document.told.emit(f"{scenario.name} was changed while it was being planned, so that plan is dropped.")
            return

        def done(after: Project) -> None:
            if document.project.scenarios is not before.scenarios:  # they have changed meanwhile
                self._keep_scenario_plan(document, scenario, options, outcome)
                return
            document.set_scenarios(f"Plan the scenario {scenario.name}", after.scenarios)
            if outcome.is_cut_short:
                document.told.emit(f"{scenario.name}: {CUT_SHORT}")

        Jobs(document).start("keep", partial(what_if.with_plan, before, scenario.name, outcome.verdict, options), done)

    def ask_for_advice(self, document: Document) -> None:
        def accepted() -> None:
            leeway = Leeway(dialog.windows.value(), dialog.minutes.value() * MINUTE)
            self.advise(document, Options(seconds=dialog.seconds.value()), leeway)

        dialog = AdviceDialog(self.window)
        dialog.accepted.connect(accepted)
        dialog.open()

    def advise(self, document: Document, options: Options, leeway: Leeway) -> None:
        verdict = document.verdict
        if self._is_refused(verdict.network):
            return
        request = PlanRequest(
            module="planner_gui.planning.advice.run",
            arguments=_arguments(verdict.network, options, verdict.schedule) | {"leeway": leeway},
            seconds=options.seconds,
            settings=verdict.network.settings,
            judge=partial(advised, verdict, stop=lambda: True),  # the Advice tab explains unplanned loads itself
            done=partial(document.take_advice, verdict),
            title="Advice",
            owner=document,
        )
        self.queue.add(request)
