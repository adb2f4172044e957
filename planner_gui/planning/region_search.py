"""One round of a search that may carry alternatives in place of loads.

There are far too many alternatives to offer at once, so each round offers some, and keeps those that are in use.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner_gui.planning.alternatives import Alternative, AlternativeIndex
from planner_gui.planning.params import REGION
from planner_gui.planning.replanning.warm_start import ReferenceRoutes
from planner_gui.solver.kernels.records import NONE, ProblemData
from planner_gui.solver.lns.neighbourhood import nearest_routes
from planner_gui.solver.lns.ruin_recreate import RuinRecreate
from planner_gui.solver.objective import Objective
from planner_gui.solver.problem import depots_left
from planner_gui.solver.solution import Route, Solution, drivers_by_depot, singleton_costs
from planner_gui.solver.worker import Worker

Propose = Callable[[int, bool], Iterable[Alternative]]  # is given a true load, and whether it is unassigned


class _Part(NamedTuple):
    """One of the loads of an alternative."""

    alternative: Alternative
    position: int  # among the alternative's parts


class RegionSearch:
    """A `search` over the routes of one region, and the `start` solution for it.

    The region is a problem of its own, with local numbers: first its true loads, then the parts of its alternatives.
    """

    def __init__(
        self,
        worker: Worker,
        alternative_index: AlternativeIndex,
        solution: Solution,
        propose: Propose,
        references: ReferenceRoutes | None = None,
    ) -> None:
        self._index = alternative_index
        served = alternative_index.true_loads(solution.routes)
        all_unassigned = [load for load in range(alternative_index.num_true_loads) if load not in served]
        unassigned = set(worker.random.permutation(all_unassigned)[: REGION.max_unassigned].tolist())
        self._num_unassigned_outside = len(all_unassigned) - len(unassigned)

        inside = _draw_region(alternative_index, solution.routes, sorted(unassigned), worker.random)
        self.outside = [route for route in solution.routes if route not in inside]
        self.loads = sorted(alternative_index.true_loads(inside) | unassigned)  # the true ones, by local number
        self._alternatives = self._gather_alternatives(inside, unassigned, propose)
        self._parts = [_Part(each, position) for each in self._alternatives for position in range(len(each.parts))]

        local = self._local_numbers(inside)
        self.search = self._new_search(worker, local)
        routes = [route.renumbered(local.__getitem__) for route in inside]
        self.start = replace(Solution.of(self.search.data, routes), unassigned=len(unassigned))
        if references:
            self._keep(references, local)

    def in_whole_night(self, solution: Solution) -> Solution:
        """The solution of the whole night that has this one for the region."""
        inside = [route.renumbered(self._number_in_whole_night) for route in solution.routes]
        whole = Solution.of(self._index.instance.data, [*self.outside, *inside])
        return replace(whole, unassigned=solution.unassigned + self._num_unassigned_outside)

    def _number_in_whole_night(self, local: int) -> int:
        if local < len(self.loads):
            return self.loads[local]
        part = self._parts[local - len(self.loads)]
        return self._index.first_part(part.alternative) + part.position

    def _gather_alternatives(
        self, inside: Sequence[Route], unassigned: set[int], propose: Propose
    ) -> list[Alternative]:
        """Those in use, and those that are proposed for loads that are not pinned, in an order that can be repeated."""
        records = self._index.instance.data.loads
        alternatives = set(self._index.in_use(inside))
        for load in self.loads:
            if records[load]["pinned_to"] == NONE:
                alternatives.update(propose(load, load in unassigned))
        return sorted(alternatives, key=lambda each: (each.load, [repr(part) for part in each.parts]))

    def _local_numbers(self, inside: Sequence[Route]) -> dict[int, int]:
        """The local number of each true load, and of each part that is in use, by its number in the whole night."""
        local = {load: number for number, load in enumerate(self.loads)}
        in_use = set(self._index.in_use(inside))
        for number, part in enumerate(self._parts, len(self.loads)):
            if part.alternative in in_use:
                local[self._number_in_whole_night(number)] = number
        return local

    def _new_search(self, worker: Worker, local: dict[int, int]) -> RuinRecreate:
        data = self._problem_data(local)
        worker.budget.spend(len(data.loads) ** 2 / REGION.pairs_per_iteration + REGION.work_per_region)
        costs = singleton_costs(data, worker.scratch)
        objective = Objective.of(costs, worker.incumbents.fewest_drivers)
        alternatives = [(local[each.load], len(each.parts)) for each in self._alternatives]
        return RuinRecreate(data, costs, objective, worker.scratch, alternatives)

    def _problem_data(self, local: dict[int, int]) -> ProblemData:
        instance = self._index.instance
        true_records = instance.data.loads[self.loads]
        part_records = instance.load_records([part.alternative.parts[part.position] for part in self._parts])
        data = instance.data_with(np.concatenate([true_records, part_records], dtype=true_records.dtype))
        data = data._replace(depots=depots_left(data, drivers_by_depot(data, self.outside)))
        # No duty has two of the loads that stand for the same true one.
        true_load = np.array([*range(len(self.loads)), *(local[part.alternative.load] for part in self._parts)])
        data.compatible[true_load[:, None] == true_load] = 0
        return data

    def _keep(self, references: ReferenceRoutes, local: dict[int, int]) -> None:
        """The region has to keep as many reference routes as the routes outside it fall short by."""
        within = [route for route in references.routes if all(load in local for load in route.loads)]
        self.search.keep(
            [route.renumbered(local.__getitem__) for route in within],
            min_kept=references.min_kept - references.num_kept(self.outside),
            change_weight=REGION.change_weight * self.search.objective.typical_price,
        )


def _draw_region(
    alternative_index: AlternativeIndex, routes: Sequence[Route], unassigned: list[int], random: np.random.Generator
) -> list[Route]:
    """All the routes of a small night, or else those near a random load, with all the legs of their relays."""
    if alternative_index.num_true_loads <= REGION.largest_whole:
        return list(routes)
    if unassigned and random.random() < REGION.unassigned_centre_rate:
        centre = int(random.choice(unassigned))
    else:
        centre = int(random.integers(alternative_index.num_true_loads))
    inside = nearest_routes(alternative_index.instance.data, routes, centre, REGION.region_size, random)
    while True:
        loads = alternative_index.true_loads(inside)
        wider = [route for route in routes if alternative_index.true_loads([route]) & loads]
        if len(wider) == len(inside):
            return wider
        inside = wider
