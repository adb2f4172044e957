"""The stage of Fix all that brings each domicile within its minDr and maxDr."""

from collections.abc import Sequence
from contextlib import suppress

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.findings import Finding
from planner_gui.editing import edits
from planner_gui.editing.changes import CannotEdit, duty_of
from planner_gui.editing.fix_all.mender import Mender
from planner_gui.editing.fixes import head_count_fixes, with_room
from planner_gui.model.time_limit import OutOfTime


def mend_head_counts(mender: Mender) -> None:
    places = [finding.place for finding in mender.errors_of("domicile.drivers")]
    for place in places:
        while finding := _head_count_error(mender, place):
            if mender.do_best_legal(head_count_fixes(mender.verdict, finding)):
                continue
            if not _remove_a_driver(mender, place or ""):
                break


def _head_count_error(mender: Mender, place: str | None) -> Finding | None:
    return next((finding for finding in mender.errors_of("domicile.drivers") if finding.place == place), None)


def _remove_a_driver(mender: Mender, place: str) -> bool:
    """Hands all the loads of one of the domicile's drivers to others, or else changes nothing."""
    days = sorted(mender.verdict.by_home.get(place, ()), key=lambda day: len(day.handlings))
    for day in days:
        verdict = mender.verdict
        num_steps = len(mender.steps)
        try:
            with suppress(CannotEdit):
                if _hand_out(mender, day):
                    return True
        except OutOfTime:
            mender.take_back(verdict, num_steps)
            raise
        mender.take_back(verdict, num_steps)
    return False


def _hand_out(mender: Mender, day: CheckedDay) -> bool:
    """Removes the driver, and finds others for the loads. If it fails, its steps are still to be taken back."""
    loads = duty_of(day, mender.verdict).loads
    mender.do(edits.remove_driver(mender.verdict, day.day.driver))
    other_places = [place for place in with_room(mender.verdict) if place != day.home]
    for load in loads:
        if not mender.give_to_a_taker(load) and not _give_to_a_new_driver(mender, load, other_places):
            return False
    verdict = mender.verdict
    return len(verdict.by_home.get(day.home, ())) >= verdict.network.domiciles[day.home].min_drivers


def _give_to_a_new_driver(mender: Mender, load: str, places: Sequence[str]) -> bool:
    """At the first of these domiciles that still has room, and can serve the load."""
    for place in places:
        if place in with_room(mender.verdict) and mender.do_if_legal(edits.add_driver(mender.verdict, place, load)):
            return True
    return False
