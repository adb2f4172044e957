"""The last part of a run on a night with docks: fit the plan, and try one more door at the bottlenecks."""

from dataclasses import replace

from planner_gui.checker.rules.sites import crowded, turns_by_place
from planner_gui.model.amendment_kinds import amended
from planner_gui.model.scenario import Amendment
from planner_gui.planning.outcome import Bottleneck
from planner_gui.planning.to_schedule import schedule_of
from planner_gui.solver.budget import Budget
from planner_gui.solver.docks.repair import DockIncumbents, DockRepair, DockRepairInput
from planner_gui.solver.incumbents import Incumbents
from planner_gui.solver.threads import Threads

_MOST_TRIED = 4  # sites
_FRESH_STARTS, _FITTING = 0.06, 0.86  # shares of the effort
_PUSHES = 150


def fit(brief: DockRepairInput, best: DockIncumbents, budget: Budget, seed: int, threads: int) -> list[Bottleneck]:
    def work(number: int) -> None:
        repair = DockRepair(brief, budget, seed + number)
        best.offer(repair.first(0 if budget.stopped else _PUSHES))
        while not budget.is_over(_FRESH_STARTS) and best.incumbents.best and repair.rank(best.best())[:2] > start[:2]:  # type: ignore[arg-type]
            best.offer(repair.first(_PUSHES))
        repair.improve(best, _FITTING if conflicts else 1.0)

    start = brief.start.rank(brief.fewest_drivers)
    network = brief.instance.network
    turns = turns_by_place(schedule_of(brief.instance, brief.start.routes).days)
    counts = {place: len([*crowded(docks, turns[place])]) for place, docks in network.docked.items() if place in turns}
    conflicts = sorted((place for place in counts if counts[place]), key=lambda place: -counts[place])
    with Threads(threads) as pool:
        list(pool.map(work, range(threads)))
        tried = conflicts[:_MOST_TRIED]
        wider = dict[str, DockIncumbents]()
        for first in range(0, len(tried), threads):
            places = tried[first : first + threads]
            until = _FITTING + (1 - _FITTING) * (first + len(places)) / len(tried)
            runs = [pool.submit(_with_one_more_door, brief, best, place, budget, until, seed) for place in places]
            wider |= {place: run.result() for place, run in zip(places, runs, strict=True)}
    found = []
    for place in conflicts:
        now = best.incumbents.best
        then = wider[place].incumbents.best if place in wider else None
        if now and then and then.rank(brief.fewest_drivers) < now.rank(brief.fewest_drivers):
            saves = now.unassigned - then.unassigned, now.drivers - then.drivers, round(now.cost - then.cost, 2)
            found.append(Bottleneck(place, counts[place], saves))
        else:
            found.append(Bottleneck(place, counts[place], (0, 0, 0.0) if then else None))
    return found


def _with_one_more_door(
    brief: DockRepairInput, true: DockIncumbents, place: str, budget: Budget, until: float, seed: int
) -> DockIncumbents:
    """What is found and needs no further door counts for the plan itself, and not for the door."""
    best = DockIncumbents(Incumbents(brief.fewest_drivers))
    fitted = true.best()
    if fitted is None or budget.stopped or (budget.by_the_clock and budget.is_over()):
        return best
    instance = replace(brief.instance, network=amended(brief.instance.network, [Amendment("moreDocks", place, 1)]))
    repair = DockRepair(brief._replace(instance=instance), budget, seed)
    best.offer(fitted)
    best.offer(repair.first(_PUSHES))
    repair.improve(best, until - 0.02, place)
    if (wider := best.best()) and wider is not fitted:
        again = DockRepair(brief._replace(start=wider.solution), budget, seed)
        true.offer(again.first(_PUSHES))
    return best
