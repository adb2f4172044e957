"""The best solutions of a run, which all its threads offer theirs to."""

from threading import Lock

from planner_gui.solver.budget import Budget
from planner_gui.solver.options import Progress
from planner_gui.solver.solution import Route, Solution

_MOST_SEEN = 3000  # routes; up to twice as many are kept before the oldest go
_ROUNDING = 1e-6
HALF_A_CENT = 0.005  # a smaller saving is none


class Incumbents:
    """The cheapest solution seen for each number of drivers, among those that leave out the fewest loads."""

    def __init__(self, fewest_drivers: bool) -> None:
        self.fewest_drivers = fewest_drivers
        self.best: Solution | None = None
        self.stage = ""  # what the run is doing, in the user's words
        self.bound: int | None = None  # on the drivers, once it is proven
        self.provable = True  # not once part of the night is set aside
        self._by_drivers: dict[int, Solution] = {}
        self._seen: dict[Route, None] = {}  # the routes of recent solutions, the latest last
        self._lock = Lock()

    def offer(self, solution: Solution) -> None:
        with self._lock:
            self._seen |= dict.fromkeys(solution.routes)
            if len(self._seen) > 2 * _MOST_SEEN:
                self._seen = dict.fromkeys(list(self._seen)[-_MOST_SEEN:])
            if self.best and solution.unassigned > self.best.unassigned:
                return
            if self.best and solution.unassigned < self.best.unassigned:
                self._by_drivers.clear()
            rival = self._by_drivers.get(solution.drivers)
            if rival is None or solution.cost < rival.cost - _ROUNDING:
                self._by_drivers[solution.drivers] = solution
                self.best = min(self._by_drivers.values(), key=lambda other: other.rank(self.fewest_drivers))

    def snapshot(self) -> "Incumbents":
        """A copy that no thread changes."""
        copy = Incumbents(self.fewest_drivers)
        with self._lock:
            copy.best = self.best
            copy.stage = self.stage
            copy.bound = self.bound
            copy._by_drivers = dict(self._by_drivers)
        return copy

    def solutions(self) -> list[Solution]:
        with self._lock:
            return list(self._by_drivers.values())

    def routes_seen(self) -> list[Route]:
        with self._lock:
            return list(self._seen)

    def curve(self) -> list[Solution]:
        """The solutions from the fewest drivers up, each cheaper than the one before."""
        curve: list[Solution] = []
        with self._lock:
            for _, solution in sorted(self._by_drivers.items()):
                if not curve or solution.cost < curve[-1].cost - HALF_A_CENT:
                    curve.append(solution)
        return curve

    def progress(self, budget: Budget) -> Progress:
        best = self.best
        share = min(1.0, budget.fraction_used)
        if best is None:
            return Progress(self.stage, share, budget.seconds)
        return Progress(
            stage=self.stage,
            share=share,
            seconds=budget.seconds,
            drivers=best.drivers,
            cost=round(best.cost, 2),
            unplanned=best.unassigned,
            bound=self.bound,
        )
