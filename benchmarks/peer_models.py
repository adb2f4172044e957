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
    for origin, destination, eavl, larr, size, yard in night.loads.tolist():
        if size:
            model.add_shipment(places[origin], places[destination], eavl, larr, 0, eavl, larr, 0, 1000 * size)
        else:
            model.add_client(places[origin], 0, 0, yard, eavl, larr - yard)
    hauls = night.loads["size"].nonzero()[0].tolist()
    jobs = (night.loads["size"] == 0).nonzero()[0].tolist()
    best = model.solve(pyvrp.stop.MaxRuntime(seconds), seed=1, display=False, collect_stats=False).best
    return [
        (
            route.vehicle_type(),
            tuple(
                2 * hauls[step.idx] + step.is_delivery() if step.is_shipment() else 2 * jobs[step.idx]
                for step in route
                if not step.is_depot()
            ),
        )
        for route in best.routes()
    ]


def by_or_tools(night: PlainNight, seconds: float, metaheuristic: str) -> Routes:
    from ortools.constraint_solver import pywrapcp
    from ortools.constraint_solver import routing_enums_pb2 as enums

    loads = night.loads.tolist()
    events = [2 * number + drop for number, load in enumerate(loads) for drop in range(2 if load[4] else 1)]
    places = [*(loads[event >> 1][event & 1] for event in events), *night.homes["place"].tolist()]
    yard = [max(0, loads[event >> 1][5]) for event in events] + [0] * len(night.homes)
    travel = [
        [time + work for time in times]
        for times, work in zip(night.travel[places][:, places].tolist(), yard, strict=True)
    ]
    homes = [number for number, home in enumerate(night.homes) for _ in range(night.fleet(home))]
    depots = [len(events) + home for home in homes]
    nodes = pywrapcp.RoutingIndexManager(len(places), len(homes), depots, depots)
    model = pywrapcp.RoutingModel(nodes)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(night.miles[places][:, places].tolist()))
    model.SetFixedCostOfAllVehicles(100 * night.average_haul)
    model.AddDimension(model.RegisterTransitMatrix(travel), _HORIZON, _HORIZON, False, "time")
    sizes = [loads[event >> 1][4] * (-1 if event & 1 else 1) for event in events] + [0] * len(night.homes)
    model.AddDimension(model.RegisterUnaryTransitVector(sizes), 0, 2, True, "slots")
    clock = model.GetDimensionOrDie("time")
    for vehicle, home in enumerate(homes):
        clock.SetSpanUpperBoundForVehicle(_shift(night.homes[home]), vehicle)
    for node, event in enumerate(events):
        index = nodes.NodeToIndex(node)
        clock.CumulVar(index).SetRange(loads[event >> 1][2], loads[event >> 1][3] - yard[node])
        if event & 1:
            take = nodes.NodeToIndex(node - 1)
            model.AddPickupAndDelivery(take, index)
            model.solver().Add(model.VehicleVar(take) == model.VehicleVar(index))
    settings = pywrapcp.DefaultRoutingSearchParameters()
    settings.first_solution_strategy = enums.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    settings.local_search_metaheuristic = getattr(enums.LocalSearchMetaheuristic, metaheuristic)
    settings.time_limit.FromMilliseconds(int(1000 * seconds))
    solution = model.SolveWithParameters(settings)
    routes = []
    for vehicle, home in enumerate(homes if solution else ()):
        index = solution.Value(model.NextVar(model.Start(vehicle)))
        visited = []
        while not model.IsEnd(index):
            visited.append(events[nodes.IndexToNode(index)])
            index = solution.Value(model.NextVar(index))
        if visited:
            routes.append((home, tuple(visited)))
    return routes
