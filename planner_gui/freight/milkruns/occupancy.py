"""Times milk runs among the doors that others have reserved."""

from collections import Counter
from typing import Any

from planner_gui.freight.milkruns.problem import MilkRunInstance
from planner_gui.model.schedule import Activity
from planner_gui.solver.docks.occupancy import DockOccupancy, Rows
from planner_gui.solver.kernels import milk_run_route
from planner_gui.solver.kernels.dispatch import evaluate_routes
from planner_gui.solver.kernels.records import INFEASIBLE, NEVER, Scratch
from planner_gui.solver.solution import Route, pack


def turn_at(place: str, start: int, end: int) -> Activity:
    """The row for which a truck holds a door."""
    return Activity(code="TA", origin=place, destination=place, start=start, end=end)


class MilkRunOccupancy(DockOccupancy[Route]):
    """The doors and the visits that milk runs have taken. A route has one row for each of its events."""

    def __init__(self, instance: MilkRunInstance, scratch: Scratch) -> None:
        super().__init__(instance.network, instance.network.locations)
        self.instance = instance
        self.scratch = scratch

    def places_of(self, route: Route) -> list[str]:
        return self.instance.places(route)

    def beside(self, data: Any) -> Any:
        """The problem with only the visits that the reserved routes have left."""
        visits_left = data.visits.copy()
        visits_made = Counter(place for route in self.reserved for place in self.instance.visits(route))
        for place, count in visits_made.items():
            index = self.instance.case.site_index[place]
            if visits_left[index] < NEVER:
                visits_left[index] -= count
        return data._replace(visits=visits_left)

    def schedule(self, route: Route) -> tuple[Route, Rows]:
        data = self.instance.data
        if self.network.docked:
            data = data._replace(blocked=self.blocked_array)
        records = pack([route])
        evaluate_routes(data, records, self.scratch, False)
        cost = float(records["cost"][0])
        if cost >= INFEASIBLE:
            return route, ()
        starts = self.scratch.work[milk_run_route.BEGIN].tolist()
        ends = self.scratch.work[milk_run_route.END].tolist()
        rows = tuple(map(turn_at, self.instance.places(route), starts, ends))
        return route._replace(cost=cost), rows
