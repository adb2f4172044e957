"""One run of the adviser, from a schedule to drafts with wider windows."""

from collections.abc import Callable
from contextlib import suppress

from planner_gui.model.network import Network
from planner_gui.model.schedule import Schedule
from planner_gui.model.time_limit import OutOfTime, after, require_time, time_limit
from planner_gui.planning.advice.suggestions import AdviceDraft, Leeway
from planner_gui.planning.advice.widening import Widening
from planner_gui.planning.plan_run import PlanRun
from planner_gui.planning.run import carry_out
from planner_gui.solver.lns.phases import anneal, minimise_fleet
from planner_gui.solver.options import Options
from planner_gui.solver.params import AnnealingParams
from planner_gui.solver.supervise import ProgressCallback

_TRIAL, _AS_IT_IS = 0.06, 0.45  # shares of the effort
_WITH_LOADS_LEFT_OUT = 0.7  # of the effort; the rest is for what would let them in
_USUAL_PIECES = 4  # of advice, each with a schedule to write out and check


def run(
    network: Network,
    options: Options,
    report: ProgressCallback,
    stop: Callable[[], bool],
    began: float | None = None,
    start: Schedule | None = None,
    leeway: Leeway = Leeway(),  # noqa: B008
) -> AdviceDraft:
    searches: list[Widening] = []

    def work(job: PlanRun) -> None:
        if (lead := job.begin()) is None or job.alternative_index is None:
            return
        # What can be saved without touching a window must not be put down to one.
        lead.stage("Trying the windows as they are")
        before = lead.best
        if start is not None:
            minimise_fleet(lead, anneal(lead, before, _TRIAL / 2, AnnealingParams(0.03, 20)), _TRIAL, 40)
        if start is None or lead.best.drivers < before.drivers - 1:
            job.improve(lead, _AS_IT_IS)
        if lead.best.unassigned and job.budget.by_the_clock:
            lead.budget = job.budget.part(_WITH_LOADS_LEFT_OUT)
        searches.append(Widening(job.alternative_index.instance, lead.best, *leeway))
        searches[0].run(lead, job.threads)

    job, deadlines = carry_out(work, network, options, start, report, stop, began, _USUAL_PIECES)
    results = searches[0].results() if searches else []
    plans = []
    with time_limit(after(deadlines.seconds_left)):
        plain = job.schedule_or_first(searches[0].start if searches else job.incumbents.best)
        with suppress(OutOfTime):
            for solution in results:
                require_time()
                instance, routes, changes = searches[0].narrowed(solution)
                plans.append((changes, job.schedule(routes, instance)))
    return AdviceDraft((((), plain), *plans), job.budget.seconds, not job.has_first_plan, deadlines.seconds_left)
