"""How much work a run may do. Phases end `until` some fraction of the budget is used."""

import math
import time
from collections.abc import Callable

STEPS_A_SECOND = 14_000  # roughly, on one core
_TINY = 1e-9  # in place of a budget of 0


class Budget:
    """A limit in seconds or, for a plan that can be repeated exactly, in iterations."""

    def __init__(
        self, seconds: float, iterations: int | None, stop: Callable[[], bool], began: float | None = None
    ) -> None:
        self._seconds = seconds
        self._iterations = iterations
        self._stop = stop
        self._began = time.monotonic() if began is None else began
        self._spent = 0.0
        self._whole: Budget | None = None

    @classmethod
    def unlimited(cls) -> "Budget":
        """For work that is not counted as a run's."""
        return cls(math.inf, None, lambda: False)

    def part(self, until: float) -> "Budget":
        """A budget of its own that is used up when this one reaches the fraction `until`."""
        seconds = max(0.0, until * self._seconds - self.seconds)
        iterations = self._iterations
        if iterations:
            iterations = max(1, round(until * iterations - self._spent))
        part = Budget(seconds, iterations, lambda: self.stopped)
        part._whole = self
        return part

    @property
    def by_the_clock(self) -> bool:
        return self._iterations is None

    @property
    def seconds(self) -> float:
        """Since the run began."""
        return time.monotonic() - self._began

    @property
    def fraction_used(self) -> float:
        if self._iterations is None:
            return self.seconds / max(self._seconds, _TINY)
        return self._spent / max(self._iterations, _TINY)

    @property
    def stopped(self) -> bool:
        return self._stop()

    def abandon(self) -> None:
        """Stops every thread that works on it."""
        self._stop = lambda: True

    def spend(self, iterations: float) -> None:
        """An iteration is one step of ruin and recreate. Other work is charged at about what it takes in such steps."""
        self._spent += iterations
        if self._whole:
            self._whole.spend(iterations)

    def is_over(self, until: float = 1.0) -> bool:
        return self.fraction_used >= until or self._stop()

    def part_way(self, share: float, until: float = 1.0) -> float:
        """The fraction that lies this share of the way from now to `until`."""
        return self.fraction_used + share * (until - self.fraction_used)

    def seconds_until(self, until: float) -> float | None:
        """None where the work is counted in iterations."""
        return max(0.0, until * self._seconds - self.seconds) if self.by_the_clock else None

    def fraction_for(self, iterations: float) -> float:
        """The fraction of the whole budget that so much work is expected to take."""
        whole = self._seconds * STEPS_A_SECOND if self._iterations is None else self._iterations
        return iterations / max(whole, _TINY)
