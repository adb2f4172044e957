"""Places one stack of bins on a truck's floor, so that it and all the others can still slide on and off.

x runs from the cab to the rear, and y from the left.
"""

from typing import NamedTuple

from planner_gui.solver.kernels.jit import jit, jit_inline
from planner_gui.solver.kernels.records import (
    INFEASIBLE,
    LEFT,
    LONG,
    MAY_TURN,
    NONE,
    REAR,
    RIGHT,
    STACK_LENGTH,
    STACK_WIDTH,
    Array,
    MilkRunData,
    Record,
)

# Rows of the scratch space's `work`, by stack.
X, Y, LENGTH, WIDTH = range(4)  # as it stands
LOADED_AT = 4  # the number of the stop
UNLOADED_AT = 5
WAYS_IN = 6  # the sides by which it can still come and go
WAYS_OUT = 7
SOURCE = 8  # its row of the problem's `stacks`
EVENT = 9  # that loads it
ORDER = 10  # by rank: the stack that is placed then
ROWS_OF_PACKING = 11

# The corners that are tried for a stack: two at the cab, and then several by each stack that is placed.
_CAB_LEFT = -2
_CAB_RIGHT = -1
_BEHIND_AT_LEFT_WALL, _BEHIND_AT_RIGHT_WALL, _BEHIND_FLUSH_LEFT, _BEHIND_FLUSH_RIGHT = range(4)
_TO_THE_RIGHT, _TO_THE_LEFT, _TO_THE_RIGHT_AT_CAB = range(4, 7)
_CORNERS_A_STACK = 7


class PlacementParams(NamedTuple):
    """How the corners are scored. Being forward counts from -1 to 0, and touching all round counts 1."""

    forward_when_snug: float = 0.1  # the weight of being forward, where touching comes first
    contact_when_forward: float = 1e-7  # and the reverse
    waste_weight: float = 0.001  # prefers the way round that wastes less of the floor's width
    tie: float = 1e-6  # a corner that is further back than the best by more than this is not looked at


PARAMS = PlacementParams()


class Rectangle(NamedTuple):
    """The floor under one stack."""

    x: int
    y: int
    length: int
    width: int


@jit_inline
def rectangle_of(work: Array, stack: int) -> Rectangle:
    return Rectangle(LONG(work[X, stack]), LONG(work[Y, stack]), LONG(work[LENGTH, stack]), LONG(work[WIDTH, stack]))


@jit_inline
def way_blocked(one: Rectangle, other: Rectangle) -> int:
    """Which way out of the one the other stands in; 0 if in none."""
    if one.x < other.x + other.length and other.x < one.x + one.length:
        return LEFT if other.y < one.y else RIGHT
    if other.x > one.x and one.y < other.y + other.width and other.y < one.y + one.width:
        return REAR
    return 0


@jit_inline
def _contact(work: Array, truck: Record, num_placed: int, stack: int, new: Rectangle) -> int:
    """How much of its edge would touch walls and other stacks; NONE where it cannot stand."""
    loaded_at = work[LOADED_AT, stack]
    unloaded_at = work[UNLOADED_AT, stack]
    ways_in = truck.access
    ways_out = truck.access
    ends_at_walls = int(new.x == 0) + int(new.x + new.length == truck.length)
    sides_at_walls = int(new.y == 0) + int(new.y + new.width == truck.width)
    contact = new.width * ends_at_walls + new.length * sides_at_walls

    for rank in range(num_placed - 1, -1, -1):
        other = work[ORDER, rank]
        if work[LOADED_AT, other] >= unloaded_at or work[UNLOADED_AT, other] <= loaded_at:
            continue  # they are never aboard together
        old = rectangle_of(work, other)
        overlap_along = min(new.x + new.length, old.x + old.length) - max(new.x, old.x)
        overlap_across = min(new.y + new.width, old.y + old.width) - max(new.y, old.y)
        if overlap_along > 0 and overlap_across > 0:
            return NONE
        if overlap_along <= 0 and overlap_across <= 0:
            continue
        if overlap_along == 0:
            contact += overlap_across
        elif overlap_across == 0:
            contact += overlap_along

        mine = way_blocked(new, old)
        if work[LOADED_AT, other] < loaded_at:
            ways_in &= ~mine
        if work[UNLOADED_AT, other] > unloaded_at:
            ways_out &= ~mine
        if not ways_in or not ways_out:
            return NONE
        theirs = way_blocked(old, new)
        if loaded_at < work[LOADED_AT, other] and not work[WAYS_IN, other] & ~theirs:
            return NONE
        if unloaded_at > work[UNLOADED_AT, other] and not work[WAYS_OUT, other] & ~theirs:
            return NONE
    return contact


@jit_inline
def _corner(work: Array, truck: Record, corner: int, length: int, width: int) -> Rectangle:
    """Where a stack of this size stands at the corner with this number."""
    x = 0
    y = 0
    if corner == _CAB_RIGHT:
        y = truck.width - width
    elif corner != _CAB_LEFT:
        old = rectangle_of(work, work[ORDER, corner // _CORNERS_A_STACK])
        kind = corner % _CORNERS_A_STACK
        if kind < _TO_THE_RIGHT:
            x = old.x + old.length
        elif kind != _TO_THE_RIGHT_AT_CAB:
            x = old.x
        if kind == _BEHIND_AT_RIGHT_WALL:
            y = truck.width - width
        elif kind == _BEHIND_FLUSH_LEFT:
            y = old.y
        elif kind == _BEHIND_FLUSH_RIGHT:
            y = old.y + old.width - width
        elif kind == _TO_THE_LEFT:
            y = old.y - width
        elif kind != _BEHIND_AT_LEFT_WALL:
            y = old.y + old.width
    return Rectangle(x, y, length, width)


@jit_inline
def _block_ways(work: Array, stack: int, other: int) -> None:
    """Takes from the stack the way that the other stands in, if the other is there when it comes or goes."""
    way = way_blocked(rectangle_of(work, stack), rectangle_of(work, other))
    if work[LOADED_AT, other] < work[LOADED_AT, stack]:
        work[WAYS_IN, stack] &= ~way
    if work[UNLOADED_AT, other] > work[UNLOADED_AT, stack]:
        work[WAYS_OUT, stack] &= ~way


@jit
def place_stack(data: MilkRunData, truck: Record, work: Array, num_placed: int, is_snug: bool) -> bool:
    """Places the next stack in the ORDER at a corner: if snug where it touches most, or else furthest forward."""
    stack = work[ORDER, num_placed]
    size = data.stacks[work[SOURCE, stack]]
    length = size[STACK_LENGTH]
    width = size[STACK_WIDTH]
    num_orientations = 2 if size[MAY_TURN] and length != width else 1
    forward_weight = PARAMS.forward_when_snug if is_snug else 1.0
    contact_weight = 1.0 if is_snug else PARAMS.contact_when_forward
    best_score = -INFEASIBLE

    for _ in range(num_orientations):
        for corner in range(_CAB_LEFT, _CORNERS_A_STACK * num_placed):
            new = _corner(work, truck, corner, length, width)
            if new.y < 0 or new.x + length > truck.length or new.y + width > truck.width:
                continue
            forward = -(new.x + (truck.width % width) * PARAMS.waste_weight) / truck.length
            if not is_snug and forward < best_score - PARAMS.tie:
                continue
            contact = _contact(work, truck, num_placed, stack, new)
            score = forward * forward_weight + contact / (2 * (length + width)) * contact_weight
            if contact != NONE and score > best_score:
                best_score = score
                work[X, stack] = new.x
                work[Y, stack] = new.y
                work[LENGTH, stack] = length
                work[WIDTH, stack] = width
        length, width = width, length
    if best_score == -INFEASIBLE:
        return False

    work[WAYS_IN, stack] = truck.access
    work[WAYS_OUT, stack] = truck.access
    for rank in range(num_placed):
        other = work[ORDER, rank]
        if work[LOADED_AT, other] < work[UNLOADED_AT, stack] and work[LOADED_AT, stack] < work[UNLOADED_AT, other]:
            _block_ways(work, other, stack)
            _block_ways(work, stack, other)
    return True
