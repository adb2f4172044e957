"""When each part of a run must end, so that the whole keeps to its time and Stop is answered at once."""

import math
import time
import timeit
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from threading import Event

from planner_gui.model.time_limit import OutOfTime, after, time_limit
from planner_gui.solver.budget import Budget
from planner_gui.solver.options import Options

# A run may take this much longer than it was allowed, whichever is more.
_TOLERANCE_SECONDS = 2.0
_TOLERANCE_SHARE = 0.1

_MARGIN_SHARE = 0.35  # of the tolerance, which is never planned on
_CAUTION = 1.3  # the search leaves so many times the time that finishing should take
_GRACE_SHARE = 0.15  # of the tolerance, for a search to notice that its time is up
_LEAST_BUDGET = 0.01  # seconds, even where finishing should take all the time
_LEAST_FOR_A_PLAN = 0.8  # seconds, even where reading the files has used up the time
_LEAST_FOR_THE_REST = 0.2  # seconds for each thing that follows the search
_AFTER_STOP = 0.1  # seconds until the search is cut off
_AFTER_STOP_WITH_NO_PLAN = 0.5  # the same, while it has no first plan
_TO_WIND_UP = 0.15  # seconds; a solver that is slower to notice that it is cut off is left to end by itself
_BETWEEN_REPORTS = 0.1  # seconds
_BETWEEN_LOOKS = 0.025  # seconds, between two looks for Stop

# A short sum, by which the computer is timed.
_TRIAL_SIZE = 30_000  # terms
_USUAL_TRIAL = 0.0017  # seconds
_TRIALS = 5  # of which the quickest counts


def slowness() -> float:
    """How many times as long as a usual computer this one takes over Python's own work."""
    trials = timeit.repeat(lambda: sum(number * number for number in range(_TRIAL_SIZE)), number=1, repeat=_TRIALS)
    return min(trials) / _USUAL_TRIAL


class Deadlines:
    """The times that one run keeps to. Its search ends by itself when the `budget` is spent, or else is cut off."""

    def __init__(self, options: Options, began: float, finishing: float) -> None:
        """`finishing` is the time that a usual computer takes to write out the plan, check it and save it."""
        finishing *= slowness()
        self.is_stopped = False  # by the user
        self._halt = Event()  # asks the search to end, through its budget
        self._cut_off = Event()  # makes it end, through the time limit
        seconds = max(_LEAST_BUDGET, options.seconds - _CAUTION * finishing)
        self.budget = Budget(seconds, options.iterations, self._halt.is_set, began)

        tolerance = max(_TOLERANCE_SECONDS, _TOLERANCE_SHARE * options.seconds)
        end = began + options.seconds - finishing if options.iterations is None else math.inf
        soonest = time.monotonic() + _LEAST_FOR_A_PLAN
        self._cut_off_with_plan = max(soonest, end + _GRACE_SHARE * tolerance)
        self._cut_off_without_plan = max(soonest, end + (1 - _MARGIN_SHARE) * tolerance)

    def keep(
        self,
        work: Callable[[], object],
        has_a_plan: Callable[[], bool],
        report: Callable[[], object],
        stop: Callable[[], bool],
    ) -> None:
        """Has the work done on a thread until it ends or is cut off. Meanwhile reports, and listens for Stop.

        A first plan is waited for longer than a better one.
        """

        def work_until_cut_off() -> None:
            with suppress(OutOfTime), time_limit(self._cut_off.is_set):
                work()

        is_report_due = after(0.0)
        executor = ThreadPoolExecutor(1)
        running = executor.submit(work_until_cut_off)
        try:
            while not running.done() and time.monotonic() < self._cut_off_time(has_a_plan()):
                if is_report_due():
                    report()
                    is_report_due = after(_BETWEEN_REPORTS)
                if not self.is_stopped and stop():
                    self._stop()
                wait([running], _BETWEEN_LOOKS)
        finally:
            self._halt.set()
            self._cut_off.set()
            executor.shutdown(wait=False)
        if wait([running], _TO_WIND_UP).done:
            running.result()

    def _cut_off_time(self, has_a_plan: bool) -> float:
        return self._cut_off_with_plan if has_a_plan else self._cut_off_without_plan

    def _stop(self) -> None:
        self.is_stopped = True
        self._halt.set()
        now = time.monotonic()
        self._cut_off_with_plan = min(self._cut_off_with_plan, now + _AFTER_STOP)
        self._cut_off_without_plan = min(self._cut_off_without_plan, now + _AFTER_STOP_WITH_NO_PLAN)

    @property
    def seconds_left(self) -> float:
        """The time for what follows the search. Infinite where work is counted in iterations and was not stopped."""
        return max(_LEAST_FOR_THE_REST, self._cut_off_without_plan - time.monotonic())
