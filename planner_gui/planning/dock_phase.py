"""The last phase of a run on a night with docks: fit the plan, and try one more door at the bottlenecks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from planner_gui.checker.rules.sites import crowded, turns_by_place
from planner_gui.model.amendment_kinds import amended
from planner_gui.model.scenario import Amendment
from planner_gui.planning.draft import NO_SAVING, Bottleneck, DoorSaving
from planner_gui.planning.params import DOCK_PHASE
from planner_gui.planning.to_schedule import schedule_of
from planner_gui.solver.budget import Budget
from planner_gui.solver.docks.repair import DockIncumbents, DockRepair, DockRepairInput
from planner_gui.solver.incumbents import Incumbents
from planner_gui.solver.solution import Solution
from planner_gui.solver.threads import Threads


def run_dock_phase(
    given: DockRepairInput, best: DockIncumbents, budget: Budget, seed: int, threads: int
) -> list[Bottleneck]:
    """Offers ever better plans with doors to `best`. Gives the sites that were short of doors, the worst first."""
    phase = _DockPhase(given=given, best=best, budget=budget, seed=seed, threads=threads)
    conflicts = _conflicts_by_place(given)
    fitting_until = DOCK_PHASE.fitting_until if conflicts else 1.0
    with Threads(threads) as pool:
        list(pool.map(partial(phase.fit, until=fitting_until), range(threads)))
        with_one_more = phase.try_one_more_door(list(conflicts)[: DOCK_PHASE.max_sites_tried], pool)
    return [Bottleneck(place, count, phase.saving(with_one_more.get(place))) for place, count in conflicts.items()]


def _conflicts_by_place(given: DockRepairInput) -> dict[str, int]:
    """How many turns find no door before the plan is fitted, at each site that has any, the most first."""
    turns = turns_by_place(schedule_of(given.instance, given.start.routes).days)
    counts = {}
    for place, docks in given.instance.network.docked.items():
        if place in turns and (shortages := list(crowded(docks, turns[place]))):
            counts[place] = len(shortages)
    return {place: counts[place] for place in sorted(counts, key=lambda place: -counts[place])}


@dataclass(frozen=True, slots=True)
class _DockPhase:
    """What the threads of the dock phase share."""

    given: DockRepairInput
    best: DockIncumbents  # with the doors as they are
    budget: Budget
    seed: int
    threads: int

    def fit(self, thread: int, until: float) -> None:
        """One thread's work: fresh fits while the doors cost loads or drivers, and then ruin and recreate."""
        repair = DockRepair(self.given, self.budget, self.seed + thread)
        self.best.offer(repair.first(0 if self.budget.stopped else DOCK_PHASE.ejections))
        while not self.budget.is_over(DOCK_PHASE.restarts_until) and self._doors_cost_loads_or_drivers():
            self.best.offer(repair.first(DOCK_PHASE.ejections))
        repair.improve(self.best, until)

    def try_one_more_door(self, places: Sequence[str], pool: Threads) -> dict[str, Solution | None]:
        """The best solution with one more door at each site. The sites get even shares of the rest of the budget."""
        rest = 1 - DOCK_PHASE.fitting_until
        solutions = {}
        for num_done in range(0, len(places), self.threads):
            batch = places[num_done : num_done + self.threads]
            until = DOCK_PHASE.fitting_until + rest * (num_done + len(batch)) / len(places)
            futures = {place: pool.submit(self._with_one_more_door, place, until) for place in batch}
            for place, future in futures.items():
                solutions[place] = future.result()
        return solutions

    def saving(self, with_one_more: Solution | None) -> DoorSaving | None:
        """What a solution with one more door saves against the best one without."""
        if with_one_more is None:
            return None
        best = self.best.incumbents.best
        fewest_drivers = self.given.fewest_drivers
        if best is None or with_one_more.rank(fewest_drivers) >= best.rank(fewest_drivers):
            return NO_SAVING
        return DoorSaving(
            loads=best.unassigned - with_one_more.unassigned,
            drivers=best.drivers - with_one_more.drivers,
            cost=round(best.cost - with_one_more.cost, 2),
        )

    def _doors_cost_loads_or_drivers(self) -> bool:
        fitted = self.best.best()
        if fitted is None:
            return False
        unassigned, drivers, _ = fitted.solution.rank(self.given.fewest_drivers)
        unassigned_before, drivers_before, _ = self.given.start.rank(self.given.fewest_drivers)
        return (unassigned, drivers) > (unassigned_before, drivers_before)

    def _with_one_more_door(self, place: str, until: float) -> Solution | None:
        """The best solution that is found with one more door at this site. None if there is no time to try."""
        budget = self.budget
        fitted = self.best.best()
        if fitted is None or budget.stopped or (budget.by_the_clock and budget.is_over()):
            return None
        network = amended(self.given.instance.network, [Amendment("moreDocks", place, 1)])
        instance = replace(self.given.instance, network=network)
        repair = DockRepair(self.given._replace(instance=instance), budget, self.seed)
        with_one_more = DockIncumbents(Incumbents(self.given.fewest_drivers))
        with_one_more.offer(fitted)
        with_one_more.offer(repair.first(DOCK_PHASE.ejections))
        repair.improve(with_one_more, until - DOCK_PHASE.refitting_share, around=place)

        # What is found and needs no further door counts for the plan itself, and not for the door.
        found = with_one_more.best()
        if found and found is not fitted:
            refit = DockRepair(self.given._replace(start=found.solution), budget, self.seed)
            self.best.offer(refit.first(DOCK_PHASE.ejections))
        return with_one_more.incumbents.best
