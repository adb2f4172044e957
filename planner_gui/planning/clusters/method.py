"""The cluster-based generator, after chapter 4 of Tardy's thesis."""

import numpy as np

from planner_gui.planning.clusters.enumeration import choose_clusters, grow_clusters
from planner_gui.planning.column_generation import diving
from planner_gui.planning.column_generation.master import Master
from planner_gui.solver.context import Worker
from planner_gui.solver.kernels.clusters import build_around
from planner_gui.solver.kernels.records import INFEASIBLE
from planner_gui.solver.mip import solve_restricted_mip
from planner_gui.solver.solution import Route, pack, singleton_events, unpack

_SEEDS = 300  # routes built in one round


class RouteBuilder:
    """Builds routes around clusters, led by what the master problem would pay for each load."""

    def __init__(self, planner: Worker, clusters: list[Route]) -> None:
        self.planner = planner
        self.clusters = pack(clusters)
        self.members = np.array([load for cluster in clusters for load in cluster.loads])
        self.starts = np.cumsum([0, *(len(cluster.loads) for cluster in clusters)])[:-1]
        night = planner.night
        first = night.loads["origin"][self.clusters["events"][:, 0] >> 1]
        last = night.loads["destination"][[cluster.events[-1] >> 1 for cluster in clusters]]
        self.near = night.near[first, last]

    def __call__(self, master: Master) -> list[Route]:
        planner = self.planner
        random = self.planner.random
        whole = np.minimum.reduceat(master.open[self.members], self.starts)
        prizes = np.add.reduceat(master.prizes[self.members], self.starts) * whole
        seeds = random.permutation(np.flatnonzero(prizes > 0))[:_SEEDS]
        routes = self.clusters[seeds]
        routes["home"] = self.near[seeds, (random.random(len(seeds)) < 0.25).astype(int)]
        fees = np.where(master.most > 0, master.fees, INFEASIBLE / 1e6)
        build_around(planner.night, self.clusters, prizes, fees, routes, planner.bench)
        planner.effort.spend(len(seeds) * np.count_nonzero(prizes) / 400)
        return [route for route in unpack(routes) if master.gain(route) > 1e-6]


def stock_pool(planner: Worker, until: float) -> None:
    """Every cluster is a legal day already, and a good core for others."""
    planner.pool.add(
        pack([cluster.route for cluster in grow_clusters(planner.night, planner.bench, planner.effort, until)])
    )


def plan_by_clusters(planner: Worker, until: float) -> None:
    night = planner.night
    effort = planner.effort
    began = planner.effort.share

    def mark(share: float) -> float:
        return began + share * (until - began)

    planner.stage("Growing clusters of short loads")
    grown = grow_clusters(night, planner.bench, effort, mark(0.15))
    planner.stage("Choosing clusters")
    builder = RouteBuilder(planner, choose_clusters(night, grown, effort, mark(0.35)))
    planner.stage("Building routes around the clusters")
    master = Master(night, planner.weights)
    for load, home in np.argwhere(planner.alone < INFEASIBLE).tolist():
        if planner.alone[load, home] <= 1.2 * planner.alone[load].min():
            master.add([Route(home, singleton_events(night, load), planner.alone[load, home])])
    master.add(planner.best.routes)
    if not diving.solve(master, effort, mark(0.6)):
        return
    unit = planner.weights.unit
    diving.generate(master, builder, effort, mark(0.6), 0.03 * unit, 6)
    pool = master.promising(2 * len(night.loads) + 200)
    planner.stage("Picking the routes")
    start = planner.search.complete(diving.dive(master, night, builder, planner.bench, effort, mark(0.85)))
    planner.offer(start)
    if not effort.over(mark(0.9)):
        limit = min(mark(0.95), effort.share + effort.share_of(30_000))
        planner.offer(
            planner.search.complete(solve_restricted_mip(night, pool, start.routes, planner.weights, effort, limit))
        )
