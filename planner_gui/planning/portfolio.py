"""How each method spends its budget and its threads."""

from dataclasses import dataclass
from functools import partial
from threading import Event

from planner_gui.planning import stages
from planner_gui.planning.clusters.method import add_clusters_to_pool, plan_by_clusters
from planner_gui.planning.column_generation.dual_bound import prove_bound
from planner_gui.planning.column_generation.root_and_dives import Diver, Root, solve_root
from planner_gui.planning.decomposed import solve_in_regions
from planner_gui.solver.lns.phases import anneal, minimise_fleet, reduce_cost, search_in_rounds, trace_curve
from planner_gui.solver.params import AnnealingParams
from planner_gui.solver.worker import Worker, in_parallel


@dataclass(frozen=True)
class PortfolioParams:
    """The methods `columns` and `best`. A share is of what is left of the budget; an `until` is of the whole."""

    largest_whole: int = 700  # loads; a larger night is planned in regions

    warm_up: AnnealingParams = AnnealingParams(start_temperature=0.06, steps_per_load=15)  # stocks the pool
    warm_up_share: float = 0.15
    clusters_share: float = 0.03
    root_share: float = 0.45

    bound_until: float = 0.85
    bound_share_alone: float = 0.45  # with one thread, after its first dive
    least_bound_work: float = 0.5  # times the square of the loads; with fewer iterations left it is not tried

    diving_share: float = 0.8  # of the lead thread
    diving_until: float = 0.85  # of the others
    kept_shares: tuple[float, ...] = (0, 0.3, 0.5)  # of the incumbent, drawn for each dive but the first
    dive_share: float = 0.8  # the rest is for searching from its result,
    max_extra_drivers: int = 1  # if that has no more drivers than this above the incumbent,
    max_extra_drivers_for_cost: int = 6  # or this, where only the price counts
    after_dive: AnnealingParams = AnnealingParams(start_temperature=0.08, steps_per_load=25)
    after_dive_share: float = 0.5  # the rest is for fleet minimisation
    fleet_steps_per_load: float = 25

    price_steps_per_load: float = 80
    curve_share: float = 0.3
    columns_until: float = 0.99  # `columns` begins no recombination later
    recombination_rate: float = 0.2  # in `best`, after each try for a lower price
    recombination_starts_until: float = 0.95
    recombination_ends_until: float = 0.995
    recombined_loads: tuple[int, int] = (45, 100)  # each draws its size from this range
    recombination_work_per_load: float = 100  # for each load of the night,
    recombination_most_loads: int = 150  # up to so many


PARAMS = PortfolioParams()


def solve(lead: Worker, method: str, threads: int) -> None:
    """Improves the lead's incumbent until the budget is used."""
    if not lead.best.routes:
        return
    if lead.num_loads > PARAMS.largest_whole:
        solve_in_regions(lead, method, threads)
    elif method == "clusters":
        plan_by_clusters(lead, 1.0)
    elif method == "search":
        lead.stage(stages.SEARCHING)
        in_parallel(lead, [partial(search_in_rounds, until=1.0)] * threads)
    else:
        portfolio = _Portfolio(searches=method == "best", has_one_thread=threads == 1)
        roles = [portfolio.lead, portfolio.prove] + [portfolio.follow] * threads
        in_parallel(lead, roles[:threads])


class _Portfolio:
    """One thread solves the root while the others search. Then one proves the bound, and the rest dive."""

    def __init__(self, searches: bool, has_one_thread: bool) -> None:
        self.searches = searches  # by ruin and recreate, besides column generation
        self.has_one_thread = has_one_thread
        self.root: Root | None = None
        self.root_is_done = Event()

    def lead(self, worker: Worker) -> None:
        budget = worker.budget
        try:
            if self.searches:
                worker.stage(stages.SEARCHING)
                anneal(worker, worker.best, budget.part_way(PARAMS.warm_up_share), PARAMS.warm_up)
                add_clusters_to_pool(worker, budget.part_way(PARAMS.clusters_share))
            worker.stage(stages.GENERATING)
            self.root = solve_root(worker, budget.part_way(PARAMS.root_share))
        finally:
            self.root_is_done.set()
        worker.stage(stages.diving(worker.incumbents.fewest_drivers))
        if self.root and self.has_one_thread:
            self._dive(worker, Diver(worker, self.root), budget.part_way(PARAMS.diving_share), 0.0)
            self._bound(worker, budget.part_way(PARAMS.bound_share_alone))
        self._improve(worker, is_lead=True)

    def prove(self, worker: Worker) -> None:
        self._wait_for_root(worker)
        self._bound(worker, PARAMS.bound_until)
        self._improve(worker, is_lead=False)

    def follow(self, worker: Worker) -> None:
        self._wait_for_root(worker)
        self._improve(worker, is_lead=False)

    def _wait_for_root(self, worker: Worker) -> None:
        if self.searches:
            search_in_rounds(worker, 1.0, self.root_is_done.is_set)
        self.root_is_done.wait()

    def _bound(self, worker: Worker, until: float) -> None:
        budget = worker.budget
        has_time = budget.fraction_for(PARAMS.least_bound_work * worker.num_loads**2) < until - budget.fraction_used
        if self.root and has_time and worker.incumbents.provable and not worker.best.unassigned:
            prove_bound(worker, self.root.routes, until)

    def _improve(self, worker: Worker, is_lead: bool) -> None:
        if self.root is None:
            search_in_rounds(worker, 1.0)
            return
        diver = Diver(worker, self.root)
        diving_until = worker.budget.part_way(PARAMS.diving_share) if is_lead else PARAMS.diving_until
        self._dive_repeatedly(worker, diver, diving_until)
        if is_lead:
            worker.stage(stages.LOWERING_THE_PRICE)
        if self.searches:
            self._lower_price(worker, diver, is_lead)
        else:
            while not worker.budget.is_over(PARAMS.columns_until):
                _recombine(worker, diver)

    def _dive_repeatedly(self, worker: Worker, diver: Diver, until: float) -> None:
        """Dives once, and then again until the bound says that no driver can be saved."""
        incumbents = worker.incumbents
        if not worker.budget.is_over(until):
            self._dive(worker, diver, until, 0.0)
        while not worker.budget.is_over(until):
            if incumbents.fewest_drivers and worker.best.drivers == incumbents.bound:
                return
            self._dive(worker, diver, until, worker.random.choice(PARAMS.kept_shares))

    def _dive(self, worker: Worker, diver: Diver, until: float, kept_share: float) -> None:
        if not self.searches:
            diver.dive(until, kept_share)
            return
        budget = worker.budget
        solution = diver.dive(budget.part_way(PARAMS.dive_share, until), kept_share)
        extra = PARAMS.max_extra_drivers if worker.incumbents.fewest_drivers else PARAMS.max_extra_drivers_for_cost
        if solution.drivers <= worker.best.drivers + extra:
            solution = anneal(worker, solution, budget.part_way(PARAMS.after_dive_share, until), PARAMS.after_dive)
            minimise_fleet(worker, solution, until, PARAMS.fleet_steps_per_load)

    def _lower_price(self, worker: Worker, diver: Diver, is_lead: bool) -> None:
        budget = worker.budget
        # On a small night every neighbourhood is the whole plan, so a second recombination finds nothing new.
        _, most_recombined = PARAMS.recombined_loads
        is_small = worker.num_loads < most_recombined
        last_recombined = None
        has_curve_to_trace = is_lead
        while not budget.is_over():
            reduce_cost(worker, 1.0, PARAMS.price_steps_per_load)
            if has_curve_to_trace:
                trace_curve(worker, budget.part_way(PARAMS.curve_share))
                has_curve_to_trace = False
            if is_small and (not is_lead or worker.best is last_recombined):
                continue
            is_drawn = worker.random.random() < PARAMS.recombination_rate
            if is_drawn and not budget.is_over(PARAMS.recombination_starts_until):
                _recombine(worker, diver)
                last_recombined = worker.best


def _recombine(worker: Worker, diver: Diver) -> None:
    budget = worker.budget
    work = PARAMS.recombination_work_per_load * min(PARAMS.recombination_most_loads, worker.num_loads)
    until = min(PARAMS.recombination_ends_until, budget.fraction_used + budget.fraction_for(work))
    fewest, most = PARAMS.recombined_loads
    diver.recombine(until, int(worker.random.integers(fewest, most)))
