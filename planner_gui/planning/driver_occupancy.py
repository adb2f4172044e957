"""The diary of drivers' days."""

from dataclasses import replace

from planner_gui.planning.instance import Instance
from planner_gui.planning.to_schedule import cost_and_rows
from planner_gui.solver.docks.occupancy import DockOccupancy, Rows
from planner_gui.solver.kernels.records import Scratch
from planner_gui.solver.solution import Route


class DriverOccupancy(DockOccupancy[Route]):
    def __init__(self, instance: Instance, scratch: Scratch) -> None:
        super().__init__(instance.network, instance.places, instance.scope.held_turns)
        self.instance = instance
        self.scratch = scratch

    def own_rows(self, route: Route, rows: Rows) -> Rows:
        seat = self.instance.pinned_driver(route.depot)
        return tuple(row for row in rows if row.start >= seat.frozen.rows[-1].end) if seat and seat.frozen else rows

    def places_of(self, route: Route) -> list[str]:
        ends = (
            place for n in route.loads for place in (self.instance.loads[n].origin, self.instance.loads[n].destination)
        )
        return [self.instance.homes[route.depot].location, *ends]

    def schedule(self, route: Route) -> tuple[Route, Rows]:
        instance = replace(self.instance, data=self.instance.data._replace(blocked=self.blocked_array))
        cost, rows = cost_and_rows(instance, route, self.scratch, self.blocked.__getitem__)
        return route._replace(cost=cost), rows
