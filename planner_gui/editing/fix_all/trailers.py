"""The stage of Fix all for trailers that should not be there, and loads whose parts do not join up."""

from planner_gui.editing import edits
from planner_gui.editing.fix_all.mender import Mender
from planner_gui.editing.fixes import STRAY_TRAILER_RULES, trailer_fixes
from planner_gui.editing.trials import Trial


def mend_trailers(mender: Mender) -> None:
    _mend_strays(mender)
    _mend_broken_loads(mender)


def _mend_strays(mender: Mender) -> None:
    """Names or takes off each trailer that is no load, or a second copy of one."""
    num_handlings = sum(len(day.handlings) for day in mender.verdict.days)
    for _ in range(num_handlings):  # so that it ends even if a fix does not help
        strays = mender.errors_of(*STRAY_TRAILER_RULES)
        if not strays:
            return
        verdict = mender.verdict
        tried = (Trial.of(verdict, change) for change in trailer_fixes(verdict, strays[0]))
        best = min(tried, key=lambda trial: (trial.errors, len(trial.verdict.days)))
        mender.do(best.change)


def _mend_broken_loads(mender: Mender) -> None:
    """A load that one driver has is put on that day again. One that several share is taken off, to be placed later."""
    for finding in mender.errors_of("load.broken", "relay.forbidden"):
        verdict = mender.verdict
        if finding.load not in verdict.handled:
            continue
        load = finding.load or ""
        drivers = {handling.driver for handling in verdict.handled[finding.load]}
        if len(drivers) <= 1:
            mender.do_if_legal(edits.give(verdict, load, finding.driver or ""))
        elif mender.may_take_off(load):
            mender.do(edits.unplan(verdict, load))
