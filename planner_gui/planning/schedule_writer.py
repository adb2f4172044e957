"""Writes out the solutions of one run as schedules, however far the run got."""

from collections.abc import Sequence

from planner_gui.model.schedule import Schedule
from planner_gui.model.time_limit import OutOfTime, no_time_limit
from planner_gui.planning.alternatives import AlternativeIndex
from planner_gui.planning.dock_fitter import DockFitter
from planner_gui.planning.instance import Instance
from planner_gui.planning.replanning.driver_ids import next_schedule
from planner_gui.planning.replanning.warm_start import WarmStart
from planner_gui.planning.to_schedule import schedule_of
from planner_gui.solver.docks.occupancy import RowsByRoute
from planner_gui.solver.solution import Route, Solution


class ScheduleWriter:
    """Turns routes into a schedule in which every turn has a door, and every driver who has begun has a day."""

    def __init__(
        self, alternative_index: AlternativeIndex, warm_start: WarmStart | None, dock_fitter: DockFitter
    ) -> None:
        self.alternative_index = alternative_index
        self.dock_fitter = dock_fitter
        self.first_solution: Solution | None = None  # once the run has one
        self._warm_start = warm_start

    def write(self, routes: Sequence[Route], instance: Instance) -> Schedule:
        """Raises OutOfTime, where the turns have yet to find their doors."""
        if self.first_solution and _lacks_a_begun_duty(routes, instance):
            routes = self.first_solution.routes
        if instance.network.docked and routes:
            return self._with_doors(self.dock_fitter.fit(routes, instance).rows, instance)
        return self._schedule(routes, instance, laid=None)

    def write_or_first(self, routes: Sequence[Route]) -> Schedule:
        """Where there is no time to find doors for the routes, writes the first plan in their place."""
        instance = self.alternative_index.instance
        try:
            return self.write(routes, instance)
        except OutOfTime:
            first = self.dock_fitter.first
            return self._with_doors(first.rows if first else {}, instance)

    def write_unfinished(self, routes: Sequence[Route]) -> Schedule:
        """Writes as much of a first plan that was cut off as has found doors, or finds them in the time left."""
        instance = self.alternative_index.instance
        fitted = self.dock_fitter.first or self.dock_fitter.fit_in_time(Solution.of(instance.data, routes), instance)
        return self._with_doors(fitted.rows, instance)

    def _with_doors(self, laid: RowsByRoute, instance: Instance) -> Schedule:
        return self._schedule(list(laid), instance, laid)

    def _schedule(self, routes: Sequence[Route], instance: Instance, laid: RowsByRoute | None) -> Schedule:
        with no_time_limit():
            if self._warm_start:
                return next_schedule(instance, routes, self._warm_start, laid)
            return schedule_of(instance, routes, laid)


def _lacks_a_begun_duty(routes: Sequence[Route], instance: Instance) -> bool:
    """The first load of a duty that has begun marks the end of its frozen rows, and some route must have it."""
    planned = {load for route in routes for load in route.loads}
    return any(pinned.frozen and pinned.loads[0] not in planned for pinned in instance.scope.pinned_drivers)
