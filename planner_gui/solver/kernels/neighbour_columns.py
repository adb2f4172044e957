"""Routes that are near a given one: with a load or two taken off, and others put on."""

from planner_gui.solver.kernels.duty_timing import price
from planner_gui.solver.kernels.insertion import best_offer, rekey, with_load
from planner_gui.solver.kernels.jit import jit, jit_entry
from planner_gui.solver.kernels.records import INFEASIBLE, Array, ProblemData, Record, Scratch
from planner_gui.solver.kernels.route_ops import copy_route, may_join, near_home, remove_load


@jit
def _fill(
    night: ProblemData,
    base: Record,
    prizes: Array,
    fees: Array,
    least: float,
    bench: Scratch,
    offers: Array,
    found: Array,
    count: int,
) -> int:
    """Gives `base` with each load that fits, then goes on from the best of these."""
    while True:
        earned = 0.0
        best = -1
        best_gain = -INFEASIBLE
        for event in base.events[: base.count]:
            earned += 0.0 if event & 1 else prizes[event >> 1]
        gain = earned - base.cost - fees[base.home]
        rekey(base)
        for load in range(prizes.shape[0]):
            if prizes[load] <= 0 or gain + 2 * prizes[load] < least or not may_join(night.together, base, load):
                continue
            offer = best_offer(night, base, load, bench, offers)
            for other in range(2):
                home = offer.home if other else base.home
                if offer.cost[other] < INFEASIBLE and count + 1 < found.shape[0]:
                    new_gain = earned + prizes[load] - offer.cost[other] - fees[home]
                    if new_gain > least or new_gain > best_gain:
                        route = found[count]
                        with_load(night.loads, base, load, int(offer.take[other]), int(offer.drop[other]), route)
                        route.home = home
                        route.cost = offer.cost[other]
                        if new_gain > best_gain:
                            best = load
                            best_gain = new_gain
                            copy_route(route, bench.trials[1])
                        count += new_gain > least
        if best < 0 or best_gain <= gain:
            return count
        copy_route(bench.trials[1], base)


@jit_entry
def vary(
    night: ProblemData,
    routes: Array,
    prizes: Array,
    fees: Array,
    least: float,
    bench: Scratch,
    offers: Array,
    found: Array,
) -> int:
    """Fills `found` with the variations that gain more than `least`, and gives their count."""
    base = bench.trials[0]
    count = 0
    for route in routes:
        for cut in range(-1, 2 * route.count):
            at = max(cut, 0) // 2
            event = route.events[at]
            following = route.events[min(at + 1, route.count - 1)]
            if cut >= 0 and (event >> 1 == following >> 1 if cut & 1 else event & 1):
                continue  # each load alone, and each two that are neighbours
            copy_route(route, base)
            if cut >= 0:
                remove_load(base, event >> 1)
                if cut & 1:
                    remove_load(base, following >> 1)
            if base.count == 0:
                continue
            base.cost = price(night, base, bench, INFEASIBLE, 0)
            if base.cost == INFEASIBLE:
                base.home = near_home(night, base, 0)
                base.cost = price(night, base, bench, INFEASIBLE, 0)
            if base.cost < INFEASIBLE and count + 1 < found.shape[0]:
                if cut >= 0 and not cut & 1:
                    copy_route(base, found[count])
                    count += 1
                count = _fill(night, base, prizes, fees, least, bench, offers, found, count)
    return count
