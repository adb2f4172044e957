"""The inner loops of the cluster method: growing clusters, and building days around them."""

from planner_gui.solver.kernels.duty_timing import lay_out, price
from planner_gui.solver.kernels.jit import jit, jit_entry
from planner_gui.solver.kernels.records import (
    INFEASIBLE,
    MOST_EVENTS,
    NEVER,
    OUT,
    ROAD,
    Array,
    ProblemData,
    Record,
    Scratch,
)
from planner_gui.solver.kernels.route_ops import append, chance, copy_route, may_join, near_home, place_of

_BREAK_BONUS = 0.1


@jit_entry
def visit_vectors(time: Array, origin: int, destination: int, eavl: int, larr: int, visits: Array) -> None:
    """The earliest and latest time at which a load can pass each place; NEVER and 0 where it cannot."""
    for place in range(time.shape[0]):
        earliest = eavl + time[origin, place]
        latest = larr - time[place, destination]
        visits[0, place], visits[1, place] = (earliest, latest) if earliest <= latest else (NEVER, 0)


@jit
def _measure(night: ProblemData, cluster: Record, bench: Scratch, meal: int) -> tuple[int, int, float]:
    """Of a cluster that was just laid out: its working time, its earliest last stop, and its efficiency."""
    index = work = driving = clock = last_stop = alone = 0
    slack = NEVER
    while bench.pieces[index].event < cluster.count:
        piece = bench.pieces[index]
        index += 1
        if piece.event:  # the run from home is no part of the cluster
            clock = max(clock, piece.eavl)
            last_stop = clock if piece.kind == OUT else last_stop
            clock = clock + piece.length
            work = work + piece.length
            driving += piece.length if piece.kind == ROAD else 0
            slack = min(slack, piece.larr - clock)
    for event in cluster.events[: cluster.count]:
        if not event & 1:
            alone += night.time[1, night.loads[event >> 1].origin, night.loads[event >> 1].destination]
    return work, last_stop, alone / max(driving, 1) + (_BREAK_BONUS if slack >= meal else 0.0)


@jit
def _legal_near_home(night: ProblemData, route: Record, bench: Scratch) -> bool:
    for rank in range(2):
        route.home = near_home(night, route, rank)
        route.cost = price(night, route, bench, INFEASIBLE, 0)
        if route.cost < INFEASIBLE:
            return True
    return False


@jit_entry
def grow_cluster(
    night: ProblemData, parent: Array, bench: Scratch, meal: int, visits: Array, grown: Array, scores: Array
) -> int:
    """Puts the most efficient clusters with one load more in `grown`, with their efficiency and time in `scores`.

    The parent's last event drops its pseudo-load. A new load is dropped before that (the first kind of addition),
    or after it, and then becomes the pseudo-load itself (the second kind).
    """
    cluster = bench.trials[0]
    trial = bench.trials[1]
    copy_route(parent[0], cluster)
    if cluster.count == 0 or not _legal_near_home(night, cluster, bench):
        return 0
    last = cluster.events[cluster.count - 1]
    pseudo = night.loads[last >> 1]
    here = place_of(night.loads, cluster.events[cluster.count - 2])
    since = _measure(night, cluster, bench, meal)[1]
    visit_vectors(night.time[1], here, pseudo.destination, since, pseudo.larr, visits)
    found = 0
    for index in range(night.loads.shape[0]):
        load = night.loads[index]
        earliest = max(visits[0, load.origin], load.eavl)
        if not 0 < load.size <= night.capacity - pseudo.size or earliest > visits[1, load.origin]:
            continue
        if earliest + night.time[1, load.origin, load.destination] > load.larr:
            continue
        for kind in range(2 if may_join(night.together, cluster, index) else 0):
            if kind == 0 and (visits[0, load.destination] > load.larr or load.destination == pseudo.destination):
                continue
            copy_route(cluster, trial)
            trial.events[trial.count - 1] = 2 * index
            append(trial, last if kind else 2 * index + 1)
            append(trial, 2 * index + 1 if kind else last)
            trial.home = near_home(night, trial, 0)
            if lay_out(night, trial, bench.pieces)[0] == 0:
                continue
            work, _, efficiency = _measure(night, trial, bench, meal)
            rank = found
            while rank and scores[rank - 1, 0] < efficiency:
                rank -= 1
            if rank < grown.shape[0] and _legal_near_home(night, trial, bench):
                found = min(found + 1, grown.shape[0])
                for later in range(found - 1, rank, -1):
                    copy_route(grown[later - 1], grown[later])
                    scores[later, 0], scores[later, 1] = scores[later - 1, 0], scores[later - 1, 1]
                copy_route(trial, grown[rank])
                scores[rank, 0] = efficiency
                scores[rank, 1] = work
    return found


@jit
def _splice(route: Record, at: int, cluster: Record, result: Record) -> None:
    result.count = 0
    for index in range(route.count + 1):
        if index == at:
            for event in cluster.events[: cluster.count]:
                append(result, event)
        if index < route.count:
            append(result, route.events[index])


@jit
def _may_follow(night: ProblemData, route: Record, cluster: Record) -> bool:
    for event in cluster.events[: cluster.count]:
        if not event & 1 and not may_join(night.together, route, event >> 1):
            return False
    return route.count + cluster.count <= MOST_EVENTS


@jit_entry
def build_around(
    night: ProblemData, clusters: Array, prizes: Array, fees: Array, routes: Array, bench: Scratch
) -> None:
    """Fills each route, a cluster to begin with, with the clusters that earn the most for the time that they take.

    `prizes` is what covering each cluster is worth, and `fees` what a driver of each home costs besides.
    """
    trial = bench.trials[0]
    best = bench.trials[1]
    for route in routes:
        route.cost = price(night, route, bench, INFEASIBLE, 0)
        greed = chance(bench.dice)  # between the greatest prize, and the greatest prize for its time
        while route.cost < INFEASIBLE:
            best_score = 0.0
            before = lay_out(night, route, bench.pieces)[2]
            for index in range(clusters.shape[0]):
                cluster = clusters[index]
                if prizes[index] <= 0 or not _may_follow(night, route, cluster):
                    continue
                noise = 0.7 + 0.3 * chance(bench.dice)
                aboard = 0
                for at in range(route.count + 1):
                    if at and night.loads[route.events[at - 1] >> 1].size:
                        aboard += -1 if route.events[at - 1] & 1 else 1
                    if aboard:
                        continue
                    _splice(route, at, cluster, trial)
                    for rank in range(2):
                        trial.home = near_home(night, trial, 0) if rank else route.home
                        pieces, _, shortest, _, _ = lay_out(night, trial, bench.pieces)
                        if pieces == 0 or (rank and trial.home == route.home):
                            continue
                        weight = noise / max(shortest - before + 1800, 600) ** greed
                        gain = prizes[index] + route.cost + fees[route.home] - fees[trial.home]
                        if weight * (gain - route.cost) > best_score:
                            trial.cost = price(night, trial, bench, gain - best_score / weight, 0)
                            if trial.cost < INFEASIBLE:
                                best_score = weight * (gain - trial.cost) + 1e-12
                                copy_route(trial, best)
            if best_score == 0.0:
                break
            copy_route(best, route)
