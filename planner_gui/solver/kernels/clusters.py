"""The inner loops of the cluster method: growing clusters, and building duties around them."""

from typing import NamedTuple

from planner_gui.duties.segments import NEVER, OUT, ROAD
from planner_gui.solver.kernels.duty_layout import lay_out
from planner_gui.solver.kernels.duty_timing import evaluate_route
from planner_gui.solver.kernels.events import drop_of, is_drop, load_of, take_of
from planner_gui.solver.kernels.jit import jit, jit_entry, jit_inline_ir
from planner_gui.solver.kernels.records import (
    FIRST_TRIAL,
    FLOAT,
    INFEASIBLE,
    MOST_EVENTS,
    QUICKEST,
    SECOND_TRIAL,
    Array,
    ProblemData,
    Record,
    Scratch,
    record,
)
from planner_gui.solver.kernels.rng import uniform
from planner_gui.solver.kernels.route_ops import append, copy_route, may_join, nearest_depot, place_of

EARLIEST, LATEST = range(2)  # the rows of the visit vectors
SCORE = record(efficiency=FLOAT, work=FLOAT)
_TIE = 1e-12  # of two equal scores, the first stays

# Where a new load is dropped: before the cluster's pseudo-load, or after it, to become the pseudo-load itself.
_INSIDE, _BEYOND = range(2)


class ClusterKernelParams(NamedTuple):
    """How clusters are ranked, and picked for a duty."""

    break_bonus: float = 0.1  # added to the efficiency of a cluster that has slack for the longest break
    least_noise_factor: float = 0.7  # each cluster's score is multiplied by this,
    noise_range: float = 0.3  # plus a uniform share of this, so that duties differ
    added_seconds: int = 1800  # added to the time that a cluster takes, so that the quickest do not always win
    least_seconds: int = 600  # that a cluster is taken to add


PARAMS = ClusterKernelParams()


class _Measures(NamedTuple):
    """A cluster without the runs from and to its depot."""

    work: int
    last_departure: int  # at the earliest
    efficiency: float  # the driving that its loads would take alone, over its own


@jit_entry
def visit_vectors(time: Array, origin: int, destination: int, eavl: int, larr: int, visits: Array) -> None:
    """The earliest and latest time at which a load can pass each place; NEVER and 0 where it cannot."""
    for place in range(time.shape[0]):
        earliest = eavl + time[origin, place]
        latest = larr - time[place, destination]
        can_pass = earliest <= latest
        visits[EARLIEST, place] = earliest if can_pass else NEVER
        visits[LATEST, place] = latest if can_pass else 0


@jit
def _measure(data: ProblemData, cluster: Record, scratch: Scratch, longest_break: int) -> _Measures:
    """Measures the cluster that was laid out last."""
    work = 0
    driving = 0
    clock = 0
    last_departure = 0
    slack = NEVER
    for segment in scratch.segments:
        if segment.event == 0:
            continue
        if segment.event >= cluster.count:
            break
        clock = max(clock, segment.eavl)
        if segment.kind == OUT:
            last_departure = clock
        elif segment.kind == ROAD:
            driving += segment.length
        clock += segment.length
        work += segment.length
        slack = min(slack, segment.larr - clock)

    driving_alone = 0
    for event in cluster.events[: cluster.count]:
        if not is_drop(event):
            load = data.loads[load_of(event)]
            driving_alone += data.time[QUICKEST, load.origin, load.destination]
    bonus = PARAMS.break_bonus if slack >= longest_break else 0.0
    return _Measures(work, last_departure, driving_alone / max(driving, 1) + bonus)


@jit
def _is_feasible_nearby(data: ProblemData, route: Record, scratch: Scratch) -> bool:
    """Whether it is a feasible duty from one of its two nearest depots, which it then has."""
    for rank in range(2):
        route.depot = nearest_depot(data, route, rank)
        route.cost = evaluate_route(data, route, scratch, INFEASIBLE, False)
        if route.cost < INFEASIBLE:
            return True
    return False


@jit_entry
def grow_cluster(
    data: ProblemData, parent: Array, scratch: Scratch, longest_break: int, visits: Array, grown: Array, scores: Array
) -> int:
    """Fills `grown` with the most efficient clusters that have one load more than the parent. Gives their count.

    A cluster's pseudo-load is the one that its last event drops, and stands for the cluster from its last departure on.
    """
    time = data.time[QUICKEST]
    cluster = scratch.trials[FIRST_TRIAL]
    trial = scratch.trials[SECOND_TRIAL]
    copy_route(parent[0], cluster)
    if cluster.count == 0 or not _is_feasible_nearby(data, cluster, scratch):
        return 0
    last_event = cluster.events[cluster.count - 1]
    pseudo_load = data.loads[load_of(last_event)]
    here = place_of(data.loads, cluster.events[cluster.count - 2])
    since = _measure(data, cluster, scratch, longest_break).last_departure
    visit_vectors(time, here, pseudo_load.destination, since, pseudo_load.larr, visits)

    count = 0
    for number in range(data.loads.shape[0]):
        load = data.loads[number]
        earliest = max(visits[EARLIEST, load.origin], load.eavl)
        if not 0 < load.size <= data.capacity - pseudo_load.size or earliest > visits[LATEST, load.origin]:
            continue
        if earliest + time[load.origin, load.destination] > load.larr or not may_join(data.compatible, cluster, number):
            continue
        fits_inside = visits[EARLIEST, load.destination] <= load.larr and load.destination != pseudo_load.destination
        for addition in (_INSIDE, _BEYOND):
            if addition == _INSIDE and not fits_inside:
                continue
            copy_route(cluster, trial)
            trial.events[trial.count - 1] = take_of(number)
            append(trial, drop_of(number) if addition == _INSIDE else last_event)
            append(trial, last_event if addition == _INSIDE else drop_of(number))
            trial.depot = nearest_depot(data, trial, 0)
            if lay_out(data, trial, scratch.segments).num_segments == 0:
                continue

            measures = _measure(data, trial, scratch, longest_break)
            rank = count
            while rank > 0 and scores[rank - 1].efficiency < measures.efficiency:
                rank -= 1
            if rank < grown.shape[0] and _is_feasible_nearby(data, trial, scratch):
                count = min(count + 1, grown.shape[0])
                for later in range(count - 1, rank, -1):
                    copy_route(grown[later - 1], grown[later])
                    scores[later] = scores[later - 1]
                copy_route(trial, grown[rank])
                scores[rank].efficiency = measures.efficiency
                scores[rank].work = measures.work
    return count


@jit
def _splice(route: Record, position: int, cluster: Record, result: Record) -> None:
    result.count = 0
    for index in range(route.count + 1):
        if index == position:
            for event in cluster.events[: cluster.count]:
                append(result, event)
        if index < route.count:
            append(result, route.events[index])


@jit
def _may_add(data: ProblemData, route: Record, cluster: Record) -> bool:
    for event in cluster.events[: cluster.count]:
        if not is_drop(event) and not may_join(data.compatible, route, load_of(event)):
            return False
    return route.count + cluster.count <= MOST_EVENTS


@jit_inline_ir
def _add_best_cluster(
    data: ProblemData, route: Record, clusters: Array, duals: Array, depot_costs: Array, power: float, scratch: Scratch
) -> bool:
    """Adds the cluster that lowers the reduced cost most, over the time that it adds raised to `power`, if any does."""
    trial = scratch.trials[FIRST_TRIAL]
    best = scratch.trials[SECOND_TRIAL]
    best_score = 0.0
    length_before = lay_out(data, route, scratch.segments).shortest
    for number in range(clusters.shape[0]):
        cluster = clusters[number]
        if duals[number] <= 0 or not _may_add(data, route, cluster):
            continue
        noise = PARAMS.least_noise_factor + PARAMS.noise_range * uniform(scratch.rng)
        trailers = 0
        for position in range(route.count + 1):
            if position > 0 and data.loads[load_of(route.events[position - 1])].size:
                trailers += -1 if is_drop(route.events[position - 1]) else 1
            if trailers:
                continue
            _splice(route, position, cluster, trial)
            for is_other_depot in (False, True):
                trial.depot = nearest_depot(data, trial, 0) if is_other_depot else route.depot
                if is_other_depot and trial.depot == route.depot:
                    continue
                layout = lay_out(data, trial, scratch.segments)
                if layout.num_segments == 0:
                    continue
                added_time = max(layout.shortest - length_before + PARAMS.added_seconds, PARAMS.least_seconds)
                weight = noise / added_time**power
                # At this price, the trial's reduced cost would be the route's own.
                break_even = duals[number] + route.cost + depot_costs[route.depot] - depot_costs[trial.depot]
                if weight * (break_even - route.cost) <= best_score:
                    continue
                trial.cost = evaluate_route(data, trial, scratch, break_even - best_score / weight, False)
                if trial.cost < INFEASIBLE:
                    best_score = weight * (break_even - trial.cost) + _TIE
                    copy_route(trial, best)
    if best_score == 0.0:
        return False
    copy_route(best, route)
    return True


@jit_entry
def build_around(
    data: ProblemData, clusters: Array, duals: Array, depot_costs: Array, routes: Array, scratch: Scratch
) -> None:
    """Fills up each route, a cluster to begin with. `duals` has the sum for each cluster."""
    for route in routes:
        route.cost = evaluate_route(data, route, scratch, INFEASIBLE, False)
        power = uniform(scratch.rng)  # at 0 the greatest gain wins, and at 1 the greatest gain for its time
        may_grow = route.cost < INFEASIBLE
        while may_grow:
            may_grow = _add_best_cluster(data, route, clusters, duals, depot_costs, power, scratch)
