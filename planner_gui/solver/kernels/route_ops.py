"""Random numbers, and small edits to routes."""

import numpy as np

from planner_gui.solver.kernels.jit import jit, jit_inline
from planner_gui.solver.kernels.records import Array, ProblemData, Record

_STEP = np.uint64(0x9E3779B97F4A7C15)
_MIX_A = np.uint64(0xBF58476D1CE4E5B9)
_MIX_B = np.uint64(0x94D049BB133111EB)


@jit_inline
def scramble(bits: np.uint64) -> np.uint64:
    """SplitMix64."""
    bits = (bits ^ (bits >> np.uint64(30))) * _MIX_A
    bits = (bits ^ (bits >> np.uint64(27))) * _MIX_B
    return bits ^ (bits >> np.uint64(31))


@jit_inline
def chance(dice: Array) -> float:
    """Uniform in [0, 1)."""
    dice[0] += _STEP
    return float(scramble(dice[0]) >> np.uint64(11)) / 9007199254740992.0


@jit_inline
def place_of(loads: Array, event: int) -> int:
    load = loads[event >> 1]
    return load.destination if event & 1 else load.origin


@jit
def copy_route(source: Record, target: Record) -> None:
    target.home = source.home
    target.count = source.count
    target.cost = source.cost
    target.key = source.key
    for index in range(source.count):
        target.events[index] = source.events[index]


@jit_inline
def append(route: Record, event: int) -> None:
    route.events[route.count] = event
    route.count += 1


@jit
def remove_load(route: Record, load: int) -> None:
    kept = 0
    for index in range(route.count):
        if route.events[index] >> 1 != load:
            route.events[kept] = route.events[index]
            kept += 1
    route.count = kept


@jit_inline
def may_join(together: Array, route: Record, load: int) -> bool:
    """False where the load is on the route already, or can never share a driver with one that is."""
    has_table = together.shape[0] > 0
    for index in range(route.count):
        other = route.events[index] >> 1
        if other == load or (has_table and not together[load, other]):
            return False
    return True


@jit_inline
def near_home(night: ProblemData, route: Record, rank: int) -> int:
    first = place_of(night.loads, route.events[0])
    last = place_of(night.loads, route.events[route.count - 1])
    return night.near[first, last, rank]
