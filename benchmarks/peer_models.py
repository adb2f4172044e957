"""A night as a pickup-and-delivery problem, for the general routing solvers."""

from typing import Any, NamedTuple

Routes = list[tuple[int, tuple[int, ...]]]  # a home, and events: 2n takes load n, and 2n + 1 drops it
_HORIZON = 4 * 86_400


class PlainNight(NamedTuple):
    travel: Any
    miles: Any
    loads: Any
    homes: Any

    @property
    def average_haul(self) -> int:
        return int(self.miles[self.loads["origin"], self.loads["destination"]].mean())

    def fleet(self, home: Any) -> int:
        return int(min(home["max_drivers"], max(4, 0.9 * len(self.loads) / len(self.homes))))


def _shift(home: Any) -> int:
    return int(home["max_day"] - home["sign_on"] - home["sign_off"])


def by_pyvrp(night: PlainNight, seconds: float, fixed_cost: int) -> Routes:
    import pyvrp

    model = pyvrp.Model()
    places = [model.add_location(0, 0) for _ in night.travel]
    for start, origin in enumerate(places):
        for end, destination in enumerate(places):
            model.add_edge(origin, destination, int(night.miles[start, end]), int(night.travel[start, end]))
    for home in night.homes:
        depot = model.add_depot(places[home["place"]])
        model.add_vehicle_type(
            night.fleet(home), 2000, depot, depot, fixed_cost * night.average_haul, shift_duration=_shift(home)
        )
    # A slot is 1000 units, which puts an overload on the scale of the penalties for lateness.
    for origin, destination, eavl, larr, size, _ in night.loads.tolist():
        model.add_shipment(places[origin], places[destination], eavl, larr, 0, eavl, larr, 0, 1000 * size)
    best = model.solve(pyvrp.stop.MaxRuntime(seconds), seed=1, display=False, collect_stats=False).best
    return [
        (route.vehicle_type(), tuple(2 * step.idx + step.is_delivery() for step in route if step.is_shipment()))
        for route in best.routes()
    ]


def by_or_tools(night: PlainNight, seconds: float, metaheuristic: str) -> Routes:
    from ortools.constraint_solver import pywrapcp
    from ortools.constraint_solver import routing_enums_pb2 as enums

    events = [place for load in night.loads.tolist() for place in load[:2]]
    places = [*events, *night.homes["place"].tolist()]
    homes = [number for number, home in enumerate(night.homes) for _ in range(night.fleet(home))]
    depots = [len(events) + home for home in homes]
    nodes = pywrapcp.RoutingIndexManager(len(places), len(homes), depots, depots)
    model = pywrapcp.RoutingModel(nodes)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(night.miles[places][:, places].tolist()))
    model.SetFixedCostOfAllVehicles(100 * night.average_haul)
    model.AddDimension(
        model.RegisterTransitMatrix(night.travel[places][:, places].tolist()), _HORIZON, _HORIZON, False, "time"
    )
    sizes = [sign * size for size in night.loads["size"].tolist() for sign in (1, -1)] + [0] * len(night.homes)
    model.AddDimension(model.RegisterUnaryTransitVector(sizes), 0, 2, True, "slots")
    clock = model.GetDimensionOrDie("time")
    for vehicle, home in enumerate(homes):
        clock.SetSpanUpperBoundForVehicle(_shift(night.homes[home]), vehicle)
    for number, load in enumerate(night.loads):
        take, drop = nodes.NodeToIndex(2 * number), nodes.NodeToIndex(2 * number + 1)
        model.AddPickupAndDelivery(take, drop)
        model.solver().Add(model.VehicleVar(take) == model.VehicleVar(drop))
        for index in (take, drop):
            clock.CumulVar(index).SetRange(int(load["eavl"]), int(load["larr"]))
    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = enums.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    settings.local_search_metaheuristic = getattr(enums.LocalSearchMetaheuristic, metaheuristic)
    settings.time_limit.FromMilliseconds(int(1000 * seconds))
    solution, routes = model.SolveWithParameters(settings), []
    for vehicle, home in enumerate(homes if solution else ()):
        index, visited = solution.Value(model.NextVar(model.Start(vehicle))), []
        while not model.IsEnd(index):
            visited.append(nodes.IndexToNode(index))
            index = solution.Value(model.NextVar(index))
        if visited:
            routes.append((home, tuple(visited)))
    return routes
