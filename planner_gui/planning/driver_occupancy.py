"""The doors that drivers' duties take up."""

from dataclasses import replace

from planner_gui.planning.instance import Instance
from planner_gui.planning.to_schedule import cost_and_rows
from planner_gui.solver.docks.occupancy import DockOccupancy, Rows
from planner_gui.solver.kernels.records import Scratch
from planner_gui.solver.solution import Route


class DriverOccupancy(DockOccupancy[Route]):
    """The door reservations of drivers' routes, around those of the held days and the frozen rows."""

    def __init__(self, instance: Instance, scratch: Scratch) -> None:
        super().__init__(instance.network, instance.places, instance.scope.held_turns)
        self.instance = instance
        self.scratch = scratch

    def own_rows(self, route: Route, rows: Rows) -> Rows:
        """Leaves out the frozen rows, whose turns are among the held ones."""
        pinned = self.instance.pinned_driver(route.depot)
        if pinned is None or pinned.frozen is None:
            return rows
        frozen_until = pinned.frozen.rows[-1].end
        return tuple(row for row in rows if row.start >= frozen_until)

    def places_of(self, route: Route) -> list[str]:
        places = [self.instance.homes[route.depot].location]
        for number in route.loads:
            load = self.instance.loads[number]
            places += (load.origin, load.destination)
        return places

    def schedule(self, route: Route) -> tuple[Route, Rows]:
        instance = replace(self.instance, data=self.instance.data._replace(blocked=self.blocked_array))
        cost, rows = cost_and_rows(instance, route, self.scratch, self.blocked.__getitem__)
        return route._replace(cost=cost), rows
