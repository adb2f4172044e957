"""A route is a list of events. One takes a load, after its yard work if it has any, and a later one drops it.

A load that is only yard work has no drop. Kernels and Python both call these functions.
"""

from planner_gui.solver.kernels.jit import jit_shared


@jit_shared
def take_of(load: int) -> int:
    return 2 * load


@jit_shared
def drop_of(load: int) -> int:
    return 2 * load + 1


@jit_shared
def load_of(event: int) -> int:
    return event >> 1


@jit_shared
def is_drop(event: int) -> bool:
    return event & 1 == 1
