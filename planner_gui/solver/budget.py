"""How much work a run may do."""

import math
import time
from collections.abc import Callable

STEPS_A_SECOND = 14_000  # roughly, on one core


class Budget:
    """Spent by the clock or, for a plan that can be repeated exactly, by counting iterations."""

    def __init__(
        self, seconds: float, iterations: int | None, stop: Callable[[], bool], began: float | None = None
    ) -> None:
        self._seconds = seconds
        self._iterations = iterations
        self._stop = stop
        self._began = time.monotonic() if began is None else began
        self._counted = 0.0
        self._whole: Budget | None = None

    @classmethod
    def unlimited(cls) -> "Budget":
        """For work that is not counted as a run's."""
        return cls(math.inf, None, lambda: False)

    def part(self, until: float) -> "Budget":
        """An effort that is spent when this one reaches the share `until`."""
        seconds = until * self._seconds - self.seconds
        iterations = self._iterations
        part = Budget(
            max(0.0, seconds), iterations and max(1, round(until * iterations - self._counted)), lambda: self.stopped
        )
        part._whole = self
        return part

    @property
    def by_the_clock(self) -> bool:
        return self._iterations is None

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def share(self) -> float:
        if self._iterations is None:
            return self.seconds / max(self._seconds, 1e-9)
        return self._counted / max(self._iterations, 1e-9)

    @property
    def stopped(self) -> bool:
        return self._stop()

    def abandon(self) -> None:
        self._stop = lambda: True

    def spend(self, iterations: float) -> None:
        """An iteration is one step of ruin and recreate. Other work is charged at about what it takes in such steps."""
        self._counted += iterations
        if self._whole:
            self._whole.spend(iterations)

    def over(self, share: float = 1.0) -> bool:
        return self.share >= share or self._stop()

    def seconds_until(self, share: float) -> float | None:
        return max(0.0, share * self._seconds - self.seconds) if self._iterations is None else None

    def share_of(self, iterations: float) -> float:
        """The share of the whole run that so much work is expected to take."""
        return iterations / max(self._seconds * STEPS_A_SECOND if self._iterations is None else self._iterations, 1e-9)
