"""One run of the adviser, from a schedule to drafts with wider windows."""

from collections.abc import Callable
from contextlib import suppress

from planner_gui.model.network import Network
from planner_gui.model.schedule import Schedule
from planner_gui.model.time_limit import OutOfTime, after, require_time, time_limit
from planner_gui.planning.advice.params import BASELINE, WIDENING
from planner_gui.planning.advice.suggestions import AdviceDraft, AmendedPlan, Leeway
from planner_gui.planning.advice.widening import Widening
from planner_gui.planning.plan_run import PlanRun
from planner_gui.planning.run import carry_out
from planner_gui.solver.lns.phases import anneal, minimise_fleet
from planner_gui.solver.options import Options
from planner_gui.solver.supervise import ProgressCallback
from planner_gui.solver.worker import Worker

_USUAL_SUGGESTIONS = 4  # time is kept to write out and check a schedule for each
_USUAL_LEEWAY = Leeway()


def run(
    network: Network,
    options: Options,
    report: ProgressCallback,
    stop: Callable[[], bool],
    began: float | None = None,
    start: Schedule | None = None,
    leeway: Leeway = _USUAL_LEEWAY,
) -> AdviceDraft:
    """Looks for windows to widen in the `start`, or in a plan of its own if there is none. Raises InputError."""
    adviser = _Adviser(leeway)
    plan_run, deadlines = carry_out(
        adviser.search, network, options, start, report, stop, began, more_plans=_USUAL_SUGGESTIONS
    )
    with time_limit(after(deadlines.seconds_left)):
        plans = adviser.plans(plan_run)
    return AdviceDraft(
        plans=tuple(plans),
        seconds=plan_run.budget.seconds,
        is_cut_short=not plan_run.has_first_plan,
        seconds_left=deadlines.seconds_left,
    )


class _Adviser:
    """Searches on one thread, and gives its plans on another, however far the search got."""

    def __init__(self, leeway: Leeway) -> None:
        self._leeway = leeway
        self._widening: Widening | None = None  # once the search has come to it

    def search(self, plan_run: PlanRun) -> None:
        lead = plan_run.begin()
        if lead is None:
            return
        _plan_baseline(plan_run, lead)
        if lead.best.unassigned and plan_run.budget.by_the_clock:
            lead.budget = plan_run.budget.part(WIDENING.share_with_unassigned)
        self._widening = Widening(plan_run.instance, lead.best, self._leeway)
        self._widening.run(lead, plan_run.threads)

    def plans(self, plan_run: PlanRun) -> list[AmendedPlan]:
        """The plan with the windows as they are, and as many with wider ones as the time limit allows."""
        widening = self._widening
        if widening is None:
            return [AmendedPlan((), plan_run.schedule_or_first(plan_run.incumbents.best))]
        solutions = widening.results()
        plans = [AmendedPlan((), plan_run.schedule_or_first(widening.start))]
        with suppress(OutOfTime):
            for solution in solutions:
                require_time()
                narrowed = widening.narrowed(solution)
                plans.append(AmendedPlan(narrowed.amendments, plan_run.schedule(narrowed.routes, narrowed.instance)))
        return plans


def _plan_baseline(plan_run: PlanRun, lead: Worker) -> None:
    """What can be saved without touching a window must not be put down to one."""
    lead.stage("Trying the windows as they are")
    first = lead.best
    if plan_run.start is not None:
        annealed = anneal(lead, first, BASELINE.trial_annealing_until, BASELINE.trial_annealing)
        minimise_fleet(lead, annealed, BASELINE.trial_until, BASELINE.trial_fleet_steps_per_load)
        if first.drivers - lead.best.drivers <= BASELINE.max_trial_saving:
            return
    plan_run.improve(lead, BASELINE.until)
