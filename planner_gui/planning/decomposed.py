"""How each method spends its time on a night that is planned in regions."""

from collections.abc import Callable
from functools import partial

from planner_gui.planning.clusters.method import plan_by_clusters
from planner_gui.planning.column_generation.root_and_dives import Diver, solve_root
from planner_gui.solver.context import Worker, in_parallel
from planner_gui.solver.lns.decomposition import Regions
from planner_gui.solver.lns.phases import anneal, squeeze

_REGION = 330
_DIVE_STEPS = 0.9  # times the square of the loads: about what the root and one dive take


def in_regions(lead: Worker, method: str, threads: int) -> None:
    effort = lead.effort
    loads = len(lead.night.loads)
    regions = Regions(lead.night, lead.best)

    def sweep(
        planner: Worker, until: float, steps: float, solver: Callable[[Worker, float], object], once: bool = False
    ) -> None:
        while not effort.over(until) and not (once and (regions.visits > 0).mean() > 0.93):
            limit = min(until, effort.share + effort.share_of(steps))
            regions.improve(planner, _REGION, lambda region: solver(region, limit))  # noqa: B023 - called at once
            if limit >= until:
                return

    def search(region: Worker, until: float) -> None:
        squeeze(region, anneal(region, region.best, region.part_way(0.6, until), 0.06, 1e6), until, 1e6)

    def columns(region: Worker, until: float) -> None:
        if root := solve_root(region, region.part_way(0.4, until)):
            roster = Diver(region, root).dive(region.part_way(0.75 if method == "best" else 1.0, until))
            if method == "best":
                roster = min(roster, region.best, key=lambda r: r.drivers) if region.board.fewest_drivers else roster
                squeeze(region, anneal(region, roster, region.part_way(0.5, until), 0.08, 25), until, 30)

    def polish(region: Worker, until: float) -> None:
        anneal(region, region.best, until, 0.05, 1e6)

    # What one region may have, if all are to be visited one and a half times.
    fair = threads * _REGION / loads / 1.5 / effort.share_of(1)
    full = _DIVE_STEPS * _REGION**2 * 1.5
    phases: list[tuple[str, float, float, Callable[[Worker, float], object], bool]]
    if method == "clusters":
        phases = [("Building routes around clusters", 1.0, min(fair, 2 * full), plan_by_clusters, True)]
    elif method == "columns":
        phases = [("Weighing up possible days", 1.0, min(fair, full), columns, False)]
    elif method == "search" or fair < full / 4:
        phases = [("Moving loads between drivers", 1.0, min(fair / 3, 60_000), search, False)]
    else:
        phases = [
            ("Moving loads between drivers", 0.1, 7_000, search, True),
            (
                "Looking for fewer drivers" if lead.board.fewest_drivers else "Looking for a lower price",
                0.93,
                min(fair, full),
                columns,
                False,
            ),
            ("Lowering the price", 1.0, 12_000, polish, False),
        ]
    for name, until, steps, solver, once in phases:
        lead.stage(f"{name}, region by region")
        regions.visits[:] = 0
        in_parallel(
            lead, [partial(sweep, until=until, steps=steps, solver=solver, once=once)] * min(threads, loads // _REGION)
        )
