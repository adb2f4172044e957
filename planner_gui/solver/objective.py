"""What a solution is charged: its price, a weight for each driver, and a penalty for each unassigned load."""

from dataclasses import dataclass

from planner_gui.solver.kernels.records import INFEASIBLE, Array
from planner_gui.solver.params import OBJECTIVE


@dataclass(frozen=True, slots=True)
class Objective:
    """The objective's coefficients, in the currency of the price."""

    typical_price: float  # of one duty; the unit of temperatures and of the linear programs' costs
    driver_weight: float  # 0 where only the price counts
    unassigned_penalty: float

    @property
    def driver_value(self) -> float:
        """What a typical driver is charged in all."""
        return self.driver_weight + self.typical_price

    @classmethod
    def of(cls, singleton_costs: Array, fewest_drivers: bool) -> "Objective":
        cheapest = singleton_costs.min(axis=1, initial=INFEASIBLE)
        cheapest = cheapest[cheapest < INFEASIBLE]
        typical_price = OBJECTIVE.duty_over_singleton * float(cheapest.mean()) if cheapest.any() else 1.0
        driver_weight = OBJECTIVE.driver_weight * typical_price if fewest_drivers else 0.0
        dearest_driver = driver_weight + max(typical_price, float(cheapest.max(initial=0)))
        return cls(typical_price, driver_weight, OBJECTIVE.unassigned_factor * dearest_driver)
