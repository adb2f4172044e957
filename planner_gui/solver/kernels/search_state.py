"""The routes that the search works on, and the books that it keeps on them."""

from typing import NamedTuple

import numpy as np

from planner_gui.solver.kernels.dispatch import count_visits
from planner_gui.solver.kernels.jit import jit, jit_inline
from planner_gui.solver.kernels.records import INFEASIBLE, Array, ProblemData, Record
from planner_gui.solver.kernels.route_ops import copy_route

NOW, BEFORE, BEST = range(3)
DIALS = np.dtype(
    [
        ("driver_weight", np.float64),
        ("temperature", np.float64),
        ("pressure", np.float64),  # added, at every step, to the penalty of each load that is left out
        ("change_weight", np.float64),  # for each original route that is given up
        ("surcharge", np.float64),  # for each stand-in in use
        ("value", np.float64),  # prices, weights and penalties of the routes as they stand
        ("best_value", np.float64),
        ("best_left_out", np.int64),
        ("most_drivers", np.int64),
        ("drivers", np.int64),
        ("least_kept", np.int64),
        ("kept", np.int64),
        ("most_stand_ins", np.int64),
        ("stand_ins", np.int64),
        ("rows", np.int64),  # no route lies beyond this row
        ("touched", np.int64),
        ("queued", np.int64),
        ("ruined", np.int64),  # loads in a step, on average
        ("longest_string", np.int64),  # events
        ("hopeful", np.float64),  # the chance that a step packs floors only at its end, and only if it would stand
        ("at_drops", np.float64),  # the chance that a string is cut round the drop, and not round the pickup
    ]
)
# The night's first loads are the true ones. The rest are parts of stand-ins: the legs of a relay, or the load with a
# wider window. `first` to `last` spans all the parts for a true load, and the parts of its own stand-in for a part.
PART = np.dtype([(name, np.int32) for name in ("whole", "first", "last", "original")])
SPOT = np.dtype([("cost", np.float64), *((name, np.int64) for name in ("row", "home", "take", "drop"))])


class Fleet(NamedTuple):
    routes: Array  # [NOW, BEFORE or BEST, row]; a route with no events is a free row
    originals: Array  # the days of the schedule that is replanned, each at the price that it has as written
    parts: Array
    row_of: Array  # by load; -1 where it is left out
    staff: Array  # by home
    penalties: Array  # by true load
    alone: Array  # [load, home]: the cost of a day with nothing else
    related: Array  # [true load, rank]
    touched: Array
    queue: Array
    keys: Array
    offers: Array
    spots: Array
    dials: Array
    visits: Array  # by place, for milk runs


@jit_inline
def hiring(night: ProblemData, fleet: Fleet, home: int, change: int) -> float:
    """What one driver more, or fewer, adds to the value. Below its minimum, a domicile pays idle drivers."""
    rules = night.homes[home]
    lower = fleet.staff[home] + min(change, 0)
    if change > 0 and lower >= rules.max_drivers:
        return INFEASIBLE
    return change * (-rules.idle_cost if lower < rules.min_drivers else fleet.dials[0].driver_weight)


@jit_inline
def _original(fleet: Fleet, route: Record) -> int:
    number = fleet.parts[route.events[0] >> 1].original
    return number if number >= 0 and fleet.originals[number].key == route.key else -1


@jit_inline
def changing(fleet: Fleet, route: Record) -> float:
    """What any change to the route adds to the value."""
    if _original(fleet, route) < 0:
        return 0.0
    return fleet.dials[0].change_weight if fleet.dials[0].kept > fleet.dials[0].least_kept else INFEASIBLE


@jit
def book(night: ProblemData, fleet: Fleet, row: int, change: int) -> None:
    """Enters a route in the totals (1), or takes it out of them (-1)."""
    route = fleet.routes[NOW, row]
    dials = fleet.dials[0]
    if route.count == 0:
        return
    original = _original(fleet, route)
    if original >= 0:
        route.cost = fleet.originals[original].cost
        dials.kept += change
        dials.value -= change * dials.change_weight
    dials.value += change * route.cost + hiring(night, fleet, route.home, change)
    if fleet.staff[route.home] + min(change, 0) >= night.homes[route.home].min_drivers:
        dials.drivers += change
    fleet.staff[route.home] += change
    count_visits(night, fleet.visits, route, change)
    for event in route.events[: route.count]:
        part = fleet.parts[event >> 1]
        fleet.row_of[event >> 1] = row if change > 0 else -1
        if part.first == event >> 1 and not event & 1:
            fleet.row_of[part.whole] = fleet.row_of[event >> 1]
            dials.stand_ins += change
            dials.value += change * dials.surcharge


@jit_inline
def is_touched(fleet: Fleet, row: int) -> bool:
    for other in fleet.touched[: fleet.dials[0].touched]:  # noqa: SIM110 - Numba has no generator expressions
        if other == row:
            return True
    return False


@jit
def open_for_change(night: ProblemData, fleet: Fleet, row: int) -> Record:
    dials = fleet.dials[0]
    if not is_touched(fleet, row):
        fleet.touched[dials.touched] = row
        dials.touched += 1
        copy_route(fleet.routes[NOW, row], fleet.routes[BEFORE, row])
    book(night, fleet, row, -1)
    return fleet.routes[NOW, row]


@jit
def enqueue(fleet: Fleet, part: int) -> None:
    dials = fleet.dials[0]
    load = fleet.parts[part].whole
    for other in fleet.queue[: dials.queued]:
        if other == load:
            return
    fleet.queue[dials.queued] = load
    dials.queued += 1
