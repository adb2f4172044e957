"""Fits shipments into a finished plan, each where it adds least. The other trucks keep their rows and their doors."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import count, groupby, pairwise

from planner_gui.freight.milkruns.bundles import Bundle, ShipmentPart, bundle_of, pieces_of
from planner_gui.freight.milkruns.editing import Rework
from planner_gui.freight.milkruns.model import MilkRunCase
from planner_gui.freight.milkruns.planner import WARM_UP
from planner_gui.freight.milkruns.problem import MilkRunInstance, MilkRunOccupancy
from planner_gui.freight.milkruns.timing import TimedStop, timed
from planner_gui.freight.milkruns.to_sheets import reasons_for, stop_rows, stowage_rows
from planner_gui.model.schedule import Activity
from planner_gui.model.time_limit import OutOfTime, no_time_limit, require_time, time_limit
from planner_gui.solver.kernels.records import MOST_EVENTS, new_scratch
from planner_gui.solver.options import NO_TURN, Options, Progress
from planner_gui.solver.solution import Route, evaluated, singleton_costs
from planner_gui.solver.supervise import ProgressCallback, compile_kernels


def _as_routes(case: MilkRunCase, days: Mapping[str, Sequence[TimedStop]], bundles: list[Bundle]) -> dict[str, Route]:
    """Of the trucks that unload all that they load. At a hub, each keeps to the time that the other relies on."""
    routes = {}
    ids = dict[object, int]()
    for truck, day in days.items():
        on, off = ({each.stop.piece: each for each in day if each.stop.unloads == unloads} for unloads in (False, True))
        if (
            on.keys() != off.keys()
            or len(day) != 2 * len(on)
            or len(day) > MOST_EVENTS
            or any(on[p].start > off[p].start for p in on)
        ):
            continue
        numbers = {piece: number for number, piece in enumerate(on, len(bundles))}
        for piece, (stop, *_) in on.items():
            whole = bundle_of(
                ids.setdefault(piece, len(bundles)), [ShipmentPart(stop.shipment, stop.part, stop.amount)]
            )
            pick = whole.windows[0] if stop.place == whole.origin else (math.ceil(on[piece].start), math.inf)
            drop = whole.windows[1] if off[piece].stop.place == whole.destination else (0, math.ceil(off[piece].start))
            bundles.append(whole._replace(origin=stop.place, destination=off[piece].stop.place, windows=(pick, drop)))
        events = tuple(2 * numbers[each.stop.piece] + each.stop.unloads for each in day)
        routes[truck] = Route(case.models.index(case.trucks[truck]), events)
    return routes


def _places_for(task: MilkRunInstance, route: Route, load: int) -> Iterator[tuple[float, Route]]:
    """With what each adds to the cost."""
    case = task.case
    model = task.case.models[route.depot]
    (origin, goal) = task.loads[load][1:3]
    path = [model.yard, *task.places(route), model.yard]
    events = route.events

    def detour(at: int, *places: str) -> float:
        stops = [path[at], *places, path[at + 1]]
        return sum(case.way(a, b)[1] for a, b in pairwise(stops)) - case.way(path[at], path[at + 1])[1]

    if len(events) + 2 <= MOST_EVENTS and task.data.compatible[load, route.loads].all():
        on, off = ([detour(at, place) for at in range(len(events) + 1)] for place in (origin, goal))
        for take in range(len(events) + 1):
            for drop in range(take, len(events) + 1):
                miles = detour(take, origin, goal) if take == drop else on[take] + off[drop]
                new = (*events[:take], 2 * load, *events[take:drop], 2 * load + 1, *events[drop:])
                yield miles * model.per_mile + model.fixed * (not events), Route(route.depot, new)


def run(
    case: MilkRunCase,
    wanted: Mapping[str, str | None],
    options: Options,
    report: ProgressCallback,
    stop: Callable[[], bool],
    began: float | None = None,
) -> Rework:
    """`wanted` has each shipment's truck, which may be a new one; or None for any. They must not be in the plan."""
    began = time.monotonic() if began is None else began
    deadline = began + compile_kernels(report, WARM_UP) + options.seconds
    days = timed(case)
    bundles: list[Bundle] = []
    routes = _as_routes(case, days, bundles)
    first = len(bundles)
    pieces = [piece for name in wanted for piece in pieces_of(case, case.shipments[name])]
    task = MilkRunInstance(
        case, [*bundles, *(bundle_of(number, [piece]) for number, piece in enumerate(pieces, first))]
    )
    occupancy = MilkRunOccupancy(task, new_scratch(0))
    models = {truck: case.models.index(model) for truck, model in case.trucks.items()}
    keys = {truck: Route(-1, (number,)) for number, truck in enumerate(days)}
    for truck, day in days.items():
        occupancy.reserve(
            keys[truck], tuple(Activity("TA", e.stop.place, e.stop.place, round(e.start), round(e.end)) for e in day)
        )
    changed = dict[str, None]()
    placed = set[int]()

    def place(load: int, truck: str | None) -> None:
        used = Counter(models.values())
        new = truck or next(str(n) for n in count(len(models) + 1) if str(n) not in models)
        offers = [(name, route) for name, route in routes.items() if truck in (None, name)]
        spare = (home for home, model in enumerate(case.models) if model.number is None or used[home] < model.number)
        offers += [(new, Route(home, ())) for home in spare if new not in models]
        trials = [
            (case.fewest_trucks and not route.events, *each, name)
            for name, route in offers
            for each in _places_for(task, route, load)
        ]
        visits = Counter(
            place for rows in occupancy.reserved.values() for place, _ in groupby(row.origin for row in rows)
        )
        for _, _, route, name in sorted(trials):
            require_time()
            before = occupancy.reserved.get(key := keys.setdefault(name, Route(-1, (len(keys),))), ())
            more = Counter(p for p, _ in groupby(task.places(route))) - Counter(
                p for p, _ in groupby(row.origin for row in before)
            )
            if any(
                (most := case.sites[p].max_visits) is not None and visits[p] + n > most for p, n in more.items()
            ) or not evaluated(task.data, [route], occupancy.scratch):
                continue
            if key in occupancy.reserved:
                occupancy.release(key)
            with no_time_limit():
                rows = occupancy.time(route)[1]
            occupancy.reserve(key, rows or before)
            if rows:
                routes[name], models[name], changed[name] = route, route.depot, None
                placed.add(load)
                return

    tried = 0
    with suppress(OutOfTime), time_limit(stop, lambda: time.monotonic() > deadline):
        for piece in pieces:
            report(Progress(f"Finding a place for {piece.shipment.id}", tried / len(pieces), 0, actor="truck"))
            require_time()
            place(first + tried, wanted[piece.shipment.id] if piece.part in (None, "1") else None)
            tried += 1
    reasons = reasons_for(task, singleton_costs(task.data, occupancy.scratch), routes.values())
    reasons |= {piece.shipment.id: NO_TURN for piece in pieces[tried:]}
    refusals = {
        name: f"Truck {wanted[name]} has no room or no time for it."
        if wanted[name] and reasons[name].startswith("No truck")
        else reasons[name]
        for load, piece in enumerate(pieces, first)
        if load not in placed and (name := piece.shipment.id)
    }
    stops = [row for truck in changed for row in stop_rows(task, truck, routes[truck], occupancy.reserved[keys[truck]])]
    return Rework(
        [*changed], stops, [row for truck in changed for row in stowage_rows(task, truck, routes[truck])], refusals
    )
