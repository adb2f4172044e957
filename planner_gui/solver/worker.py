"""What one thread works with."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial

import numpy as np

from planner_gui.solver.budget import Budget
from planner_gui.solver.column_pool import ColumnPool
from planner_gui.solver.incumbents import Incumbents
from planner_gui.solver.inseparable import inseparable_pairs
from planner_gui.solver.kernels.records import Array, ProblemData, new_scratch
from planner_gui.solver.lns.ruin_recreate import RuinRecreate
from planner_gui.solver.objective import Objective
from planner_gui.solver.solution import Solution, singleton_costs
from planner_gui.solver.threads import run_together

SEEDS = 1 << 31


class Worker:
    """One thread's search and random numbers, for a night or a region of one.

    The workers of one problem share its incumbents and its budget, and take its column pool from their `lead`.
    """

    def __init__(
        self, data: ProblemData, incumbents: Incumbents, budget: Budget, seed: int, lead: "Worker | None" = None
    ) -> None:
        self.data = data
        self.incumbents = incumbents
        self.budget = budget
        self.scratch = new_scratch(seed)
        self.random = np.random.default_rng(abs(seed))
        self.singleton_costs: Array = lead.singleton_costs if lead else singleton_costs(data, self.scratch)
        self.pool: ColumnPool = lead.pool if lead else ColumnPool()
        self.objective = Objective.of(self.singleton_costs, incumbents.fewest_drivers)
        self.last_annealed: Solution | None = None  # by `phases.reduce_cost`

    @cached_property
    def search(self) -> RuinRecreate:
        search = RuinRecreate(self.data, self.singleton_costs, self.objective, self.scratch)
        search.collect_routes = self.pool.add
        return search

    @property
    def best(self) -> Solution:
        """The incumbent. If there is none yet, this builds the first by cheapest insertion."""
        if self.incumbents.best is None:
            pairs = inseparable_pairs(self.data, self.singleton_costs, self.scratch)
            return self.offer(self.search.complete(pairs))
        return self.incumbents.best

    @property
    def num_loads(self) -> int:
        return len(self.data.loads)

    def offer(self, solution: Solution) -> Solution:
        self.incumbents.offer(solution)
        return solution

    def stage(self, name: str) -> None:
        self.incumbents.stage = name

    def new_seed(self) -> int:
        return int(self.random.integers(SEEDS))


def in_parallel(lead: Worker, roles: Sequence[Callable[[Worker], object]]) -> None:
    """Gives each role a thread and a worker. The kernels and HiGHS run without Python's lock."""
    others = [Worker(lead.data, lead.incumbents, lead.budget, lead.new_seed(), lead) for _ in roles[1:]]
    calls = [partial(role, worker) for role, worker in zip(roles, [lead, *others], strict=True)]
    run_together(calls, lead.budget, len(calls))
