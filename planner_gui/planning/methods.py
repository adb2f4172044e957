"""How each method spends its time and its threads."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from threading import Event

from planner_gui.planning.bound import prove_bound
from planner_gui.planning.cluster_method import plan_by_clusters, stock_pool
from planner_gui.planning.columns import Diver, Root, solve_root
from planner_gui.planning.crew import Planner, in_parallel
from planner_gui.planning.regions import Regions, neighbours
from planner_gui.planning.routes import Roster

_LARGEST_WHOLE = 700  # loads; a larger night is planned in regions
_REGION = 330
_RESTARTED = 45  # loads that are planned again from nothing, when annealing finds no more
_DIVE_STEPS = 0.9  # times the square of the loads: about what the root and one dive take


def solve(lead: Planner, method: str, threads: int) -> None:
    if not lead.best.routes:
        return
    if len(lead.night.loads) > _LARGEST_WHOLE:
        _in_regions(lead, method, threads)
    elif method == "clusters":
        plan_by_clusters(lead, 1.0)
    elif method == "search":
        lead.stage("Moving loads between drivers")
        in_parallel(lead, [partial(_search, until=1.0)] * threads)
    else:
        team = _Team(searching=method == "best", alone=threads == 1)
        in_parallel(lead, [team.lead, team.prove, *[team.follow] * threads][:threads])


def _anneal(planner: Planner, roster: Roster, until: float, heat: float, steps_a_load: float) -> Roster:
    steps = steps_a_load * len(planner.night.loads)
    return planner.search.anneal(roster, planner.effort, until, heat, steps, planner.offer)


def _squeeze(
    planner: Planner, roster: Roster, until: float, steps_a_load: float, enough: int = 1, pressure: float = 0.001
) -> Roster:
    """Takes out drivers until one attempt fails, or the bound says that it must."""
    steps = steps_a_load * len(planner.night.loads)
    while planner.board.fewest_drivers and roster.drivers > max(planner.board.bound or 0, enough):
        fewer = planner.search.squeeze(roster, planner.effort, until, steps, pressure)
        if fewer is None:
            break
        roster = planner.offer(fewer)
    return roster


def _search(planner: Planner, until: float, enough: Callable[[], bool] = lambda: False) -> None:
    """Rounds that grow longer, each from the best plan of all threads, and then the price."""
    fewer_until, steps = planner.part_way(0.8, until), 20.0
    while not planner.effort.over(fewer_until) and not enough():
        roster = _anneal(planner, planner.best, fewer_until, planner.random.uniform(0.03, 0.12), steps)
        _squeeze(planner, roster, fewer_until, steps)
        steps = min(1.4 * steps, 600)
    while not planner.effort.over(until) and not enough():
        _polish(planner, until, 200)


def _polish(planner: Planner, until: float, steps_a_load: float) -> None:
    """One try for a lower price. With few drivers hardly any change keeps all loads in, so if it fails, a
    neighbourhood of routes is planned again from nothing."""
    best, random = planner.best, planner.random
    if len(planner.night.loads) > _RESTARTED and (
        planner.polished is not best or random.random() < len(planner.night.loads) / 800
    ):
        planner.polished = best
        _anneal(planner, best, until, random.uniform(0.04, 0.14), steps_a_load)
        return
    freed = neighbours(planner.night, best.routes, int(random.integers(len(planner.night.loads))), _RESTARTED, random)
    roster = planner.search.complete([route for route in best.routes if route not in freed], random)
    steps_a_load = 2500 / max(40, len(planner.night.loads))
    roster = _squeeze(planner, roster, until, 5 * steps_a_load, best.drivers, float(random.choice((0.001, 0.01))))
    if roster.drivers <= best.drivers or not planner.board.fewest_drivers:
        _anneal(planner, roster, until, 0.05, 1.3 * steps_a_load)


def _trace_curve(planner: Planner, until: float) -> None:
    """Looks at the other side of the trade between drivers and price, so that there is a curve to pick from."""
    search, weights, steps = planner.search, planner.weights, 25 * len(planner.night.loads)
    roster = planner.best
    for driver_weight in (0.25, 0.1, 0.0) if planner.board.fewest_drivers else (0.25, 1.0, 8.0):
        search.weights = replace(weights, driver=driver_weight * weights.day)
        roster = search.anneal(roster, planner.effort, planner.part_way(0.5, until), 0.02, steps, planner.offer)
    search.weights = weights


class _Team:
    """One thread solves the linear program while the others search. Then one proves the bound, and the rest dive."""

    def __init__(self, searching: bool, alone: bool) -> None:
        self.searching, self.alone = searching, alone
        self.root: Root | None = None
        self.rooted = Event()

    def lead(self, planner: Planner) -> None:
        try:
            if self.searching:
                planner.stage("Moving loads between drivers")
                _anneal(planner, planner.best, planner.part_way(0.15, 1.0), 0.06, 15)
                stock_pool(planner, planner.part_way(0.03, 1.0))
            planner.stage("Weighing up possible days")
            self.root = solve_root(planner, planner.part_way(0.45, 1.0))
        finally:
            self.rooted.set()
        planner.stage("Looking for fewer drivers" if planner.board.fewest_drivers else "Looking for a lower price")
        if self.root and self.alone:
            self._dive(planner, Diver(planner, self.root), planner.part_way(0.8, 1.0), 0.0)
            self._bound(planner, planner.part_way(0.45, 1.0))
        self._improve(planner, is_lead=True)

    def prove(self, planner: Planner) -> None:
        self._wait(planner)
        self._bound(planner, 0.85)
        self._improve(planner)

    def follow(self, planner: Planner) -> None:
        self._wait(planner)
        self._improve(planner)

    def _wait(self, planner: Planner) -> None:
        if self.searching:
            _search(planner, 1.0, self.rooted.is_set)
        self.rooted.wait()

    def _bound(self, planner: Planner, until: float) -> None:
        worth_trying = planner.effort.share_of(len(planner.night.loads) ** 2 / 2) < until - planner.effort.share
        if self.root and worth_trying and not planner.best.left_out:
            prove_bound(planner, self.root.routes, until)

    def _dive(self, planner: Planner, diver: Diver, until: float, keeping: float) -> None:
        roster = diver.dive(planner.part_way(0.8, until) if self.searching else until, keeping)
        if self.searching and roster.drivers <= planner.best.drivers + 1 + 5 * (not planner.board.fewest_drivers):
            roster = _anneal(planner, roster, planner.part_way(0.5, until), 0.08, 25)
            _squeeze(planner, roster, until, 25)

    def _improve(self, planner: Planner, is_lead: bool = False) -> None:
        effort, board = planner.effort, planner.board
        if self.root is None:
            _search(planner, 1.0)
            return
        diver, dives = Diver(planner, self.root), 0
        diving_until = planner.part_way(0.8, 1.0) if is_lead else 0.85
        while not effort.over(diving_until) and (
            not dives or planner.best.drivers != board.bound or not board.fewest_drivers
        ):
            self._dive(planner, diver, diving_until, planner.random.choice((0, 0.3, 0.5)) if dives else 0.0)
            dives += 1
        if is_lead:
            planner.stage("Lowering the price")
        traced, recombined = not (is_lead and self.searching), None
        while not effort.over(1.0 if self.searching else 0.99):
            if self.searching:
                _polish(planner, 1.0, 80)
            if not traced:
                _trace_curve(planner, planner.part_way(0.3, 1.0))
                traced = True
            # On a small night every neighbourhood is the whole plan, so a second try finds nothing new.
            is_fresh = is_lead and planner.best is not recombined if len(planner.night.loads) < 100 else True
            if not self.searching or (is_fresh and planner.random.random() < 0.2 and not effort.over(0.95)):
                limit = min(0.995, effort.share + effort.share_of(100 * min(150, len(planner.night.loads))))
                diver.recombine(limit, int(planner.random.integers(45, 100)))
                recombined = planner.best


def _in_regions(lead: Planner, method: str, threads: int) -> None:
    effort, loads = lead.effort, len(lead.night.loads)
    regions = Regions(lead.night, lead.best)

    def sweep(
        planner: Planner, until: float, steps: float, solver: Callable[[Planner, float], object], once: bool = False
    ) -> None:
        while not effort.over(until) and not (once and (regions.visits > 0).mean() > 0.93):
            limit = min(until, effort.share + effort.share_of(steps))
            regions.improve(planner, _REGION, lambda region: solver(region, limit))  # noqa: B023 - called at once
            if limit >= until:
                return

    def search(region: Planner, until: float) -> None:
        _squeeze(region, _anneal(region, region.best, region.part_way(0.6, until), 0.06, 1e6), until, 1e6)

    def columns(region: Planner, until: float) -> None:
        if root := solve_root(region, region.part_way(0.4, until)):
            roster = Diver(region, root).dive(region.part_way(0.75 if method == "best" else 1.0, until))
            if method == "best":
                roster = min(roster, region.best, key=lambda r: r.drivers) if region.board.fewest_drivers else roster
                _squeeze(region, _anneal(region, roster, region.part_way(0.5, until), 0.08, 25), until, 30)

    def polish(region: Planner, until: float) -> None:
        _anneal(region, region.best, until, 0.05, 1e6)

    # What one region may have, if all are to be visited one and a half times.
    fair = threads * _REGION / loads / 1.5 / effort.share_of(1)
    full = _DIVE_STEPS * _REGION**2 * 1.5
    phases: list[tuple[str, float, float, Callable[[Planner, float], object], bool]]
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
