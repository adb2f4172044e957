"""Dominance between the labels of the pricing problem, and the memory of loads that is a part of it.

A label's memory holds up to three loads in one integer, the latest in the lowest bits, each as its number plus 1.
"""

from planner_gui.solver.kernels.jit import jit_inline
from planner_gui.solver.kernels.labelling_state import LabellingState
from planner_gui.solver.kernels.records import NONE, QUICKEST, ProblemData, Record

MOST_REMEMBERED = 3
_BITS_A_LOAD = 20
_LATEST_LOAD = (1 << _BITS_A_LOAD) - 1
_ALL_BUT_THE_OLDEST = (1 << _BITS_A_LOAD * (MOST_REMEMBERED - 1)) - 1


@jit_inline
def remember(memory: int, load: int) -> int:
    return (memory & _ALL_BUT_THE_OLDEST) << _BITS_A_LOAD | (load + 1)


@jit_inline
def remembers(memory: int, load: int) -> bool:
    while memory:
        if memory & _LATEST_LOAD == load + 1:
            return True
        memory >>= _BITS_A_LOAD
    return False


@jit_inline
def _is_subset(memory: int, other: int) -> bool:
    while memory and memory != other:
        if not remembers(other, (memory & _LATEST_LOAD) - 1):
            return False
        memory >>= _BITS_A_LOAD
    return True


@jit_inline
def forget(data: ProblemData, state: LabellingState, memory: int, place: int, time: int) -> int:
    """Keeps only the latest critical loads that could still be taken again. Less memory means more dominance."""
    kept = 0
    count = 0
    while memory and count < state.subproblem[0].memory_size:
        load = (memory & _LATEST_LOAD) - 1
        origin = data.loads[load].origin
        if state.is_critical[load] and time + data.time[QUICKEST, place, origin] <= state.latest_take[load]:
            kept |= (load + 1) << (_BITS_A_LOAD * count)
            count += 1
        memory >>= _BITS_A_LOAD
    return kept


@jit_inline
def dominates(state: LabellingState, one: Record, other: Record, tolerance: float) -> bool:
    """Whether one label of a state is as good as another in every resource but time, which the caller compares."""
    return (
        one.cost <= other.cost + tolerance
        and state.is_further_on[one.breaks, other.breaks] != 0
        and one.departure <= other.departure
        and _is_subset(one.memory, other.memory)
    )


@jit_inline
def is_dominated(state: LabellingState, label: Record) -> bool:
    """Whether a label of its state that has been extended dominates it."""
    index = state.slots[label.slot].first_extended
    while index != NONE:
        other = state.labels[index]
        if other.time <= label.time and dominates(state, other, label, state.subproblem[0].tolerance):
            return True
        index = other.next_in_state
    return False


@jit_inline
def mark_extended(state: LabellingState, index: int) -> None:
    """Puts the label first in its state's list.

    Labels are extended in the order of time, so those that it dominates in all but time can leave the list.
    """
    label = state.labels[index]
    slot = state.slots[label.slot]
    other_index = slot.first_extended
    slot.first_extended = index
    last_kept = label
    while other_index != NONE:
        other = state.labels[other_index]
        if not dominates(state, label, other, 0.0):
            last_kept.next_in_state = other_index
            last_kept = other
        other_index = other.next_in_state
    last_kept.next_in_state = NONE
