"""Finds doors for the solutions of one run, and keeps those that have them."""

from collections.abc import Sequence
from dataclasses import replace

from planner_gui.planning.driver_occupancy import DriverOccupancy
from planner_gui.planning.instance import Instance
from planner_gui.planning.params import DOCK_PHASE
from planner_gui.planning.replanning.warm_start import WarmStart, work_of
from planner_gui.solver.budget import Budget
from planner_gui.solver.docks.repair import DockIncumbents, DockRepair, DockRepairInput, DockSolution
from planner_gui.solver.incumbents import HALF_A_CENT, Incumbents
from planner_gui.solver.options import Options
from planner_gui.solver.solution import Route, Solution


class DockFitter:
    """Sets up the repairs of one run's dock conflicts, and holds the solutions with doors that it may end on."""

    def __init__(self, options: Options, warm_start: WarmStart | None, num_true_loads: int) -> None:
        self.first: DockSolution | None = None  # the run's first plan, or as much of it as found doors in time
        self._options = options
        self._warm_start = warm_start
        self._num_true_loads = num_true_loads
        self._best: DockIncumbents | None = None  # once the dock phase has begun

    def repair_input(self, solution: Solution, instance: Instance) -> DockRepairInput:
        """A route with the work of an old day takes that day's rows, unless it is cheaper and changes are unlimited."""
        are_changes_limited = self._options.max_changes is not None
        old_days = self._warm_start.days_by_work() if self._warm_start else {}
        routes = []
        written = {}
        for route in solution.routes:
            day = old_days.get(work_of(route))
            if day and (are_changes_limited or day.route.cost < route.cost + HALF_A_CENT):
                routes.append(day.route)
                written[day.route] = day.checked.day.activities
            else:
                routes.append(route)
        return DockRepairInput(
            instance=instance,
            num_true_loads=self._num_true_loads,
            start=replace(solution, routes=tuple(routes)),
            written=written,
            is_fixed=are_changes_limited,
            fewest_drivers=self._options.fewest_drivers,
            new_occupancy=DriverOccupancy,
        )

    def fit(self, routes: Sequence[Route], instance: Instance) -> DockSolution:
        """The routes with their doors: as the dock phase found them, or else fitted here. Raises OutOfTime."""
        if self._best and (known := self._best.by_routes.get(tuple(routes))):
            return known
        repair = self._uncounted_repair(Solution.of(instance.data, routes), instance)
        return repair.first(DOCK_PHASE.ejections_when_writing)

    def fit_in_time(self, solution: Solution, instance: Instance) -> DockSolution:
        """The quickest fit. Where the time limit is over, it has only the routes that have found doors by then."""
        return self._uncounted_repair(solution, instance).first_or_part(ejections=0)

    def start_incumbents(self, given: DockRepairInput, incumbents: Incumbents, budget: Budget) -> DockIncumbents:
        """Fills empty incumbents for the dock phase, with a quick fit and with the first plan. Raises OutOfTime."""
        best = DockIncumbents(incumbents)
        best.offer(DockRepair(given, budget, self._options.seed).first(ejections=0))
        if self.first:
            best.offer(self.first)
        self._best = best
        return best

    def _uncounted_repair(self, solution: Solution, instance: Instance) -> DockRepair:
        return DockRepair(self.repair_input(solution, instance), Budget.unlimited(), self._options.seed)
