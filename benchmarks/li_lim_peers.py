"""An instance of Li and Lim, for the general routing solvers. Each gets a high fixed cost for a vehicle."""

import datetime as dt

import numpy as np

Rows = list[list[int]]
_SCALE = 1000
_VEHICLE = 2000


def _parts(lines: Rows) -> tuple:
    """The fleet, the capacity, the tasks with scaled times, the pairs, and travel that is rounded up."""
    tasks = np.array(lines[1:])
    tasks[:, 4:7] *= _SCALE
    travel = np.ceil(_SCALE * np.hypot(*(tasks[:, None, axis] - tasks[:, axis] for axis in (1, 2)))).astype(np.int64)
    return *lines[0][:2], tasks.tolist(), [(task[0], task[8]) for task in lines[1:] if task[8]], travel


def by_pyvrp(lines: Rows, seconds: float) -> Rows:
    import pyvrp

    fleet, capacity, tasks, pairs, travel = _parts(lines)
    model = pyvrp.Model()
    places = [model.add_location(*task[1:3]) for task in tasks]
    depot = model.add_depot(places[0])
    model.add_vehicle_type(fleet, capacity * _SCALE, depot, depot, _VEHICLE * _SCALE, *tasks[0][4:6])
    for a, b in pairs:
        model.add_shipment(places[a], places[b], *tasks[a][4:7], *tasks[b][4:7], tasks[a][3] * _SCALE)
    data = model.data().replace(distance_matrices=[travel], duration_matrices=[travel])
    best = pyvrp.solve(data, pyvrp.stop.MaxRuntime(seconds), seed=1, display=False, collect_stats=False).best
    return [[pairs[step.idx][step.is_delivery()] for step in route if not step.is_depot()] for route in best.routes()]


def by_vroom(lines: Rows, seconds: float) -> Rows:
    import vroom

    fleet, capacity, tasks, pairs, travel = _parts(lines)
    problem = vroom.Input()
    problem.set_durations_matrix("car", travel.astype(np.uint32))
    for number in range(fleet):
        hours = vroom.TimeWindow(*tasks[0][4:6])
        costs = vroom.VehicleCosts(fixed=_VEHICLE * _SCALE)
        problem.add_vehicle(vroom.Vehicle(number, start=0, end=0, capacity=[capacity], time_window=hours, costs=costs))
    for pair in pairs:
        steps = (
            vroom.ShipmentStep(n, n, default_service=tasks[n][6], time_windows=[vroom.TimeWindow(*tasks[n][4:6])])
            for n in pair
        )
        problem.add_shipment(*steps, amount=vroom.Amount([tasks[pair[0]][3]]))
    steps = problem.solve(exploration_level=5, nb_threads=1, timeout=dt.timedelta(seconds=seconds)).routes
    return [[n for n in own["location_index"].tolist() if n] for _, own in steps.groupby("vehicle_id")]


def by_or_tools(lines: Rows, seconds: float) -> Rows:
    from ortools.constraint_solver import pywrapcp
    from ortools.constraint_solver import routing_enums_pb2 as enums

    fleet, capacity, tasks, pairs, travel = _parts(lines)
    nodes = pywrapcp.RoutingIndexManager(len(tasks), fleet, 0)
    model = pywrapcp.RoutingModel(nodes)
    closes = tasks[0][5]
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(travel.tolist()))
    model.SetFixedCostOfAllVehicles(_VEHICLE * _SCALE)
    model.AddDimension(
        model.RegisterTransitMatrix((travel + np.array(tasks)[:, 6:7]).tolist()), closes, closes, False, "time"
    )
    model.AddDimension(model.RegisterUnaryTransitVector([task[3] for task in tasks]), 0, capacity, True, "load")
    time = model.GetDimensionOrDie("time")
    for task in tasks[1:]:
        time.CumulVar(nodes.NodeToIndex(task[0])).SetRange(*task[4:6])
    for a, b in (map(nodes.NodeToIndex, pair) for pair in pairs):
        model.AddPickupAndDelivery(a, b)
        model.solver().Add(model.VehicleVar(a) == model.VehicleVar(b))
        model.solver().Add(time.CumulVar(a) <= time.CumulVar(b))
    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = enums.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    search.local_search_metaheuristic = enums.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    search.time_limit.FromMilliseconds(int(1000 * seconds))
    solution = model.SolveWithParameters(search)
    routes = []
    for vehicle in range(fleet if solution else 0):
        routes.append([])
        at = model.Start(vehicle)
        while not model.IsEnd(at := solution.Value(model.NextVar(at))):
            routes[-1].append(nodes.IndexToNode(at))
    return routes


PEERS = {"PyVRP": by_pyvrp, "VROOM": by_vroom, "OR-Tools": by_or_tools}
