"""How each method spends its time and its threads."""

from functools import partial
from threading import Event

from planner_gui.planning.clusters.method import plan_by_clusters, stock_pool
from planner_gui.planning.column_generation.dual_bound import prove_bound
from planner_gui.planning.column_generation.root_and_dives import Diver, Root, solve_root
from planner_gui.planning.decomposed import in_regions
from planner_gui.solver.context import Worker, in_parallel
from planner_gui.solver.lns.phases import anneal, polish, search_rounds, squeeze, trace_curve

_LARGEST_WHOLE = 700  # loads; a larger night is planned in regions


def solve(lead: Worker, method: str, threads: int) -> None:
    if not lead.best.routes:
        return
    if len(lead.night.loads) > _LARGEST_WHOLE:
        in_regions(lead, method, threads)
    elif method == "clusters":
        plan_by_clusters(lead, 1.0)
    elif method == "search":
        lead.stage("Moving loads between drivers")
        in_parallel(lead, [partial(search_rounds, until=1.0)] * threads)
    else:
        team = _Team(searching=method == "best", alone=threads == 1)
        in_parallel(lead, [team.lead, team.prove, *[team.follow] * threads][:threads])


class _Team:
    """One thread solves the linear program while the others search. Then one proves the bound, and the rest dive."""

    def __init__(self, searching: bool, alone: bool) -> None:
        self.searching = searching
        self.alone = alone
        self.root: Root | None = None
        self.rooted = Event()

    def lead(self, planner: Worker) -> None:
        try:
            if self.searching:
                planner.stage("Moving loads between drivers")
                anneal(planner, planner.best, planner.part_way(0.15, 1.0), 0.06, 15)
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

    def prove(self, planner: Worker) -> None:
        self._wait(planner)
        self._bound(planner, 0.85)
        self._improve(planner)

    def follow(self, planner: Worker) -> None:
        self._wait(planner)
        self._improve(planner)

    def _wait(self, planner: Worker) -> None:
        if self.searching:
            search_rounds(planner, 1.0, self.rooted.is_set)
        self.rooted.wait()

    def _bound(self, planner: Worker, until: float) -> None:
        worth_trying = planner.effort.share_of(len(planner.night.loads) ** 2 / 2) < until - planner.effort.share
        if self.root and worth_trying and planner.board.provable and not planner.best.left_out:
            prove_bound(planner, self.root.routes, until)

    def _dive(self, planner: Worker, diver: Diver, until: float, keeping: float) -> None:
        roster = diver.dive(planner.part_way(0.8, until) if self.searching else until, keeping)
        if self.searching and roster.drivers <= planner.best.drivers + 1 + 5 * (not planner.board.fewest_drivers):
            roster = anneal(planner, roster, planner.part_way(0.5, until), 0.08, 25)
            squeeze(planner, roster, until, 25)

    def _improve(self, planner: Worker, is_lead: bool = False) -> None:
        effort = planner.effort
        board = planner.board
        if self.root is None:
            search_rounds(planner, 1.0)
            return
        diver = Diver(planner, self.root)
        dives = 0
        diving_until = planner.part_way(0.8, 1.0) if is_lead else 0.85
        while not effort.over(diving_until) and (
            not dives or planner.best.drivers != board.bound or not board.fewest_drivers
        ):
            self._dive(planner, diver, diving_until, planner.random.choice((0, 0.3, 0.5)) if dives else 0.0)
            dives += 1
        if is_lead:
            planner.stage("Lowering the price")
        traced = not (is_lead and self.searching)
        recombined = None
        while not effort.over(1.0 if self.searching else 0.99):
            if self.searching:
                polish(planner, 1.0, 80)
            if not traced:
                trace_curve(planner, planner.part_way(0.3, 1.0))
                traced = True
            # On a small night every neighbourhood is the whole plan, so a second try finds nothing new.
            is_fresh = is_lead and planner.best is not recombined if len(planner.night.loads) < 100 else True
            if not self.searching or (is_fresh and planner.random.random() < 0.2 and not effort.over(0.95)):
                limit = min(0.995, effort.share + effort.share_of(100 * min(150, len(planner.night.loads))))
                diver.recombine(limit, int(planner.random.integers(45, 100)))
                recombined = planner.best
