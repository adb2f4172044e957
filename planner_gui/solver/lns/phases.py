"""Rounds of ruin and recreate, as the methods use them."""

from collections.abc import Callable
from dataclasses import replace

from planner_gui.solver.context import Worker
from planner_gui.solver.lns.decomposition import neighbours
from planner_gui.solver.solution import Solution

_RESTARTED = 45  # loads that are planned again from nothing, when annealing finds no more


def anneal(planner: Worker, roster: Solution, until: float, heat: float, steps_a_load: float) -> Solution:
    steps = steps_a_load * len(planner.night.loads)
    return planner.search.anneal(roster, planner.effort, until, heat, steps, planner.offer)


def squeeze(
    planner: Worker, roster: Solution, until: float, steps_a_load: float, enough: int = 1, pressure: float = 0.001
) -> Solution:
    """Takes out drivers until one attempt fails, or the bound says that it must."""
    steps = steps_a_load * len(planner.night.loads)
    while planner.board.fewest_drivers and roster.drivers > max(planner.board.bound or 0, enough):
        fewer = planner.search.squeeze(roster, planner.effort, until, steps, pressure)
        if fewer is None:
            break
        roster = planner.offer(fewer)
    return roster


def search_rounds(planner: Worker, until: float, enough: Callable[[], bool] = lambda: False) -> None:
    """Rounds that grow longer, each from the best plan of all threads, and then the price."""
    fewer_until = planner.part_way(0.8, until)
    steps = 20.0
    while not planner.effort.over(fewer_until) and not enough():
        roster = anneal(planner, planner.best, fewer_until, planner.random.uniform(0.03, 0.12), steps)
        squeeze(planner, roster, fewer_until, steps)
        steps = min(1.4 * steps, 600)
    while not planner.effort.over(until) and not enough():
        polish(planner, until, 200)


def polish(planner: Worker, until: float, steps_a_load: float) -> None:
    """One try for a lower price. With few drivers hardly any change keeps all loads in, so if it fails, a
    neighbourhood of routes is planned again from nothing."""
    best = planner.best
    random = planner.random
    if len(planner.night.loads) > _RESTARTED and (
        planner.polished is not best or random.random() < len(planner.night.loads) / 800
    ):
        planner.polished = best
        anneal(planner, best, until, random.uniform(0.04, 0.14), steps_a_load)
        return
    freed = neighbours(planner.night, best.routes, int(random.integers(len(planner.night.loads))), _RESTARTED, random)
    roster = planner.search.complete([route for route in best.routes if route not in freed], random)
    restart_steps = 2500 / max(40, len(planner.night.loads))
    roster = squeeze(planner, roster, until, 5 * restart_steps, best.drivers, float(random.choice((0.001, 0.01))))
    if roster.drivers <= best.drivers or not planner.board.fewest_drivers:
        anneal(planner, roster, until, 0.05, 1.3 * restart_steps)


def trace_curve(planner: Worker, until: float) -> None:
    """Looks at the other side of the trade between drivers and price, so that there is a curve to pick from."""
    search = planner.search
    weights = planner.weights
    steps = 25 * len(planner.night.loads)
    roster = planner.best
    for driver_weight in (0.25, 0.1, 0.0) if planner.board.fewest_drivers else (0.25, 1.0, 8.0):
        search.weights = replace(weights, driver=driver_weight * weights.day)
        roster = search.anneal(roster, planner.effort, planner.part_way(0.5, until), 0.02, steps, planner.offer)
    search.weights = weights
