"""Runs the stages of Fix all within its time, and says why each error that is left could not be mended."""

import math
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from planner_gui.checker.analysis.load_feasibility import obstacle
from planner_gui.checker.findings import Finding
from planner_gui.checker.verdict import Verdict
from planner_gui.editing.fix_all.days import mend_days
from planner_gui.editing.fix_all.head_counts import mend_head_counts
from planner_gui.editing.fix_all.mender import Mended, Mender
from planner_gui.editing.fix_all.missing_loads import place_missing_loads
from planner_gui.editing.fix_all.trailers import mend_trailers
from planner_gui.editing.params import FIX_ALL_PARAMS
from planner_gui.editing.required_data import missing_data, offer_to_derive, require_data, too_many_idle_drivers
from planner_gui.editing.unplanned import why_unplanned
from planner_gui.model.problems import InputError, Problem
from planner_gui.model.time_limit import OutOfTime, after, require_time, time_limit

_STAGES = (mend_trailers, mend_days, mend_head_counts, place_missing_loads, mend_head_counts)


def require_schedule(verdict: Verdict) -> Path:
    """The schedule's own file. Raises InputError unless there is all that mending needs."""
    if verdict.days and not verdict.network.is_complete:
        raise InputError([*missing_data(verdict.network, "Mending"), offer_to_derive()])
    require_data(verdict.network, "Mending")
    if verdict.schedule is None:
        raise InputError([Problem("There is no schedule to mend. To build one from the data, plan it.")])
    return verdict.schedule.source.path if verdict.schedule.source else Path()


def fix_all(
    verdict: Verdict,
    progress: Callable[[float], None] = lambda _: None,
    stop: Callable[[], bool] = lambda: False,
    seconds: float = math.inf,
) -> Mended:
    """Once the time is up, or `stop` returns True, gives what is mended so far. Raises InputError."""
    if problems := list(too_many_idle_drivers(verdict.network)):
        raise InputError(problems)
    is_time_up = after(seconds)
    mender = Mender(verdict, progress, is_in_a_hurry=after(FIX_ALL_PARAMS.careful_share * seconds))

    is_finished = False
    with suppress(OutOfTime), time_limit(stop, is_time_up):
        if verdict.network.domiciles:
            for stage in _STAGES:
                stage(mender)
        is_finished = not mender.has_skipped_a_day

    errors = [finding for finding in mender.verdict.findings if finding.is_error]
    unmended: list[tuple[Finding, str]] = []
    if is_finished:
        with suppress(OutOfTime), time_limit(stop, is_time_up):
            for finding in errors:
                require_time()
                unmended.append((finding, _why_unmended(finding, mender.verdict)))
    no_reason = "Stopped before its turn." if stop() else "The time ran out before its turn. Allow more."
    unmended += [(finding, no_reason) for finding in errors[len(unmended) :]]
    return Mended(verdict=mender.verdict, steps=mender.steps, unmended=unmended, is_cut_short=not is_finished)


def _why_unmended(finding: Finding, verdict: Verdict) -> str:
    network = verdict.network
    if finding.rule == "load.missing":
        return why_unplanned(network.loads[finding.load or ""], verdict)
    if finding.rule == "domicile.drivers":
        return "No driver can legally move to or from another domicile that has room."
    load = network.loads.get(finding.load or "")
    reason = obstacle(load, network) if load else None
    if reason:
        return f"It is left as it is, since no single driver could serve the load: {reason.text()}."
    return "No legal day was found for this driver's work, and no other driver can take it."
