"""What a solution is charged."""

from dataclasses import dataclass

from planner_gui.solver.kernels.records import INFEASIBLE, Array


@dataclass(frozen=True, slots=True)
class Objective:
    """What a plan is charged, in the currency of its price."""

    day: float  # a typical day's price: the unit in which the solver sees all values
    driver: float
    left_out: float

    @property
    def unit(self) -> float:
        """What a typical driver is charged."""
        return self.driver + self.day

    @classmethod
    def of(cls, alone: Array, fewest_drivers: bool) -> "Objective":
        cheapest = alone.min(axis=1, initial=INFEASIBLE)
        cheapest = cheapest[cheapest < INFEASIBLE]
        day = 1.5 * float(cheapest.mean()) if cheapest.any() else 1.0
        driver = 8 * day if fewest_drivers else 0.0
        return cls(day, driver, 5 * (driver + max(day, float(cheapest.max(initial=0)))))
