"""The stage of Fix all that makes each faulty day legal, by the smallest change that does."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

from planner_gui.checker.verdict import Verdict
from planner_gui.duties.timing import Timing, Wish, legal_timing
from planner_gui.editing import edits
from planner_gui.editing.changes import Change, duty_of
from planner_gui.editing.fix_all.mender import Mender
from planner_gui.editing.fixes import has_error, with_room
from planner_gui.editing.params import FIX_ALL_PARAMS
from planner_gui.editing.touch_ups import touch_ups
from planner_gui.editing.trials import Trial, trials
from planner_gui.model.listed import as_listed


def mend_days(mender: Mender) -> None:
    """Every day gets the quick mends before any gets the slow ones."""
    for driver in _drivers(mender.verdict):
        if mender.is_faulty(driver) and not _touch_up(mender, driver):
            _retime(mender, driver)

    for driver in _drivers(mender.verdict):
        if mender.is_in_a_hurry():  # the time that is left goes to the loads that are off already
            if mender.is_faulty(driver):
                mender.has_skipped_a_day = True
        elif mender.is_faulty(driver):
            is_mended = _reorder(mender, driver) or _find_a_domicile(mender, driver)
            if not is_mended:
                _take_loads_off(mender, driver)


def _drivers(verdict: Verdict) -> list[str]:
    return [day.day.driver for day in verdict.days]


def _retime(mender: Mender, driver: str) -> None:
    mender.do_if_legal(edits.retime(mender.verdict, driver))


def _touch_up(mender: Mender, driver: str) -> bool:
    """Makes small mends one after another, but only if together they make the whole day legal."""
    verdict = mender.verdict
    changes: list[Change] = []
    while has_error(verdict, driver):
        best = _best_touch_up(verdict, driver)
        if best is None:
            return False
        verdict = best.verdict
        changes.append(best.change)
    for change in changes:
        mender.do(change)
    return True


def _best_touch_up(verdict: Verdict, driver: str) -> Trial | None:
    """Among those that leave fewer errors and no more warnings."""

    def rank(trial: Trial) -> tuple[int, int, float]:
        return trial.errors, _listed_times_changed(verdict, trial.verdict, driver), trial.rounded_cost

    errors = [finding for finding in verdict.by_driver[driver] if finding.is_error]
    tried = [Trial.of(verdict, change) for finding in errors for change in touch_ups(verdict, finding)]
    helpful = [trial for trial in tried if trial.errors < 0 and trial.verdict.warnings <= verdict.warnings]
    return min(helpful, key=rank, default=None)


def _listed_times_changed(before: Verdict, after: Verdict, driver: str) -> int:
    """In a list of legs, a mend should change few of the user's cells. What is inferred may move freely."""
    if before.schedule is None or not before.schedule.unlisted:
        return 0
    unlisted = before.schedule.unlisted

    def listed_times(verdict: Verdict) -> set[int]:
        day = as_listed(verdict.day_of[driver].day, unlisted)
        return {time for row in day.activities for time in (row.start, row.end)}

    return len(listed_times(after) - listed_times(before))


def _reorder(mender: Mender, driver: str) -> bool:
    """Moves one of the day's loads to its best position on the same day."""
    verdict = mender.verdict
    duty = duty_of(verdict.day_of[driver], verdict)
    moves = [partial(edits.give, verdict, load, driver) for load in duty.loads if load in verdict.network.loads]
    label = f"Change the order of driver {driver}'s loads"
    return any(mender.do_if_legal(replace(trial.change, label=label)) for trial in trials(verdict, moves))


def _find_a_domicile(mender: Mender, driver: str) -> bool:
    """Only for a driver who has none: a driver's domicile is not ours to change for the sake of a load."""
    verdict = mender.verdict
    if verdict.day_of[driver].home in verdict.network.domiciles:
        return False
    return mender.do_best_legal(partial(edits.change_domicile, verdict, driver, place) for place in with_room(verdict))


def _take_loads_off(mender: Mender, driver: str) -> None:
    for load in _loads_to_take_off(mender, driver):
        mender.do(edits.unplan(mender.verdict, load))
    if mender.is_faulty(driver):
        _retime(mender, driver)


def _loads_to_take_off(mender: Mender, driver: str) -> tuple[str, ...]:
    """The fewest loads without which the day is legal, those first that another driver can take. Empty if none do."""
    verdict = mender.verdict
    day = verdict.day_of[driver]
    duty = duty_of(day, verdict)
    movable = [load for load in duty.loads if load not in verdict.pins.loads and mender.may_take_off(load)]
    for size in range(1, len(movable) + 1):
        priced_sets = []
        for loads in _sets_to_try(movable, size):
            timing = legal_timing(duty.without(*loads), verdict.network, Wish(day.start))
            if isinstance(timing, Timing):
                price = timing.cost + sum(_price_elsewhere(mender, load) for load in loads)
                priced_sets.append((price, loads))
        if priced_sets:
            _, cheapest = min(priced_sets)
            return cheapest
    return ()


def _sets_to_try(loads: Sequence[str], size: int) -> Iterable[tuple[str, ...]]:
    if size <= FIX_ALL_PARAMS.max_exhaustive_removals:
        return combinations(loads, size)
    return [tuple(loads[-size:])]


def _price_elsewhere(mender: Mender, load: str) -> float:
    takers = mender.takers(load) if load in mender.verdict.network.loads else []
    return min((taker.added_cost for taker in takers), default=FIX_ALL_PARAMS.no_taker_penalty)
