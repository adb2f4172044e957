"""The diary of drivers' days."""

from dataclasses import replace

from planner_gui.planning.instance import Instance
from planner_gui.planning.to_schedule import lay
from planner_gui.solver.docks.occupancy import DockOccupancy, Rows
from planner_gui.solver.kernels.records import Scratch
from planner_gui.solver.solution import Route


class DriverOccupancy(DockOccupancy[Route]):
    def __init__(self, task: Instance, bench: Scratch) -> None:
        super().__init__(task.network, task.places, task.scope.held_turns)
        self.task = task
        self.bench = bench

    def own_rows(self, route: Route, rows: Rows) -> Rows:
        seat = self.task.seat(route.home)
        return tuple(row for row in rows if row.start >= seat.begun.rows[-1].end) if seat and seat.begun else rows

    def places_of(self, route: Route) -> list[str]:
        ends = (place for n in route.loads for place in (self.task.loads[n].origin, self.task.loads[n].destination))
        return [self.task.homes[route.home].location, *ends]

    def lay(self, route: Route) -> tuple[Route, Rows]:
        task = replace(self.task, night=self.task.night._replace(gates=self.array))
        cost, rows = lay(task, route, self.bench, self.gates.__getitem__)
        return route._replace(cost=cost), rows
