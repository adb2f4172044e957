"""Completion bounds: the most duals that a duty can still collect from each state, so that labelling can prune.

A state here is a place, with one load aboard or none. The bounds come from a backward dynamic program on a grid of
time. They err only upwards: times are rounded down, breaks have no windows, and a load may be carried twice. So one
set of bounds serves every part of its interval of starts, and any lower duals. They ignore prices, as the proof does.
"""

from planner_gui.solver.kernels.jit import jit, jit_entry, jit_inline
from planner_gui.solver.kernels.labelling_state import NO_TRAILER, LabellingState, after_due_breaks, preprocess
from planner_gui.solver.kernels.records import JOINS_DOUBLE, NONE, QUICKEST, TURN_IN, TURN_OUT, ProblemData, Record

_STEP_BITS = 8
_STEP = 1 << _STEP_BITS  # seconds
_DEAD_END = -1e9  # the bound of a state from which no duty gets home
_UNBOUNDED = 1e3  # more than any duty collects, where a driver is worth 1
_ROUNDING = 1e-4  # of 32-bit floats
_SCRATCH_ROW = 0
_NO_TIME = -1  # the length of a move to a state whose bounds for the same step are known already

# Whether the duty may do anything next, or has to take a load where it is.
_FREE = 0
_MUST_TAKE = 1


@jit_inline
def _relax(
    state: LabellingState, row: int, mode: int, duals: float, successor: int, step: int, length: int, next_mode: int
) -> None:
    """Raises a row's bounds to `duals` plus the bounds of the state `successor`, `length` seconds after `step`."""
    later_step = step + (max(length, 0) >> _STEP_BITS)
    if successor == NONE or later_step > state.bound_states[successor].last:
        return
    bounds = state.completion_bounds
    if row != _SCRATCH_ROW and 0 <= length < _STEP:
        bounds[row, mode, :] = _UNBOUNDED  # it depends on a bound of this same step, which may not be known yet
        return
    target = state.bound_states[successor]
    later_row = target.row + max(0, later_step - target.first)
    for breaks in range(bounds.shape[2]):
        bounds[row, mode, breaks] = max(bounds[row, mode, breaks], bounds[later_row, next_mode, breaks] + duals)


@jit_inline
def _leg_time(data: ProblemData, origin: int, destination: int, trailers: int) -> int:
    if origin == destination:
        return 0
    turns = data.turns[origin, TURN_OUT, trailers] + data.turns[destination, TURN_IN, trailers]
    return turns + data.time[QUICKEST, origin, destination]


@jit
def _relax_double(
    data: ProblemData, state: LabellingState, row: int, duals: float, one: int, other: int, place: int, step: int
) -> None:
    """A double has no state of its own, so this looks ahead to where it drops its first trailer.

    It may stop for yard work on the way. Then it collects the duals of all such work, and only the first takes time.
    """
    subproblem = state.subproblem[0]
    loads = data.loads
    now = subproblem.grid_start + (step << _STEP_BITS)
    yard_duals = 0.0
    for yard_load in state.yard_loads[: subproblem.num_yard_loads]:
        if data.compatible[one, yard_load] & data.compatible[other, yard_load] & JOINS_DOUBLE:
            yard_duals += state.duals[yard_load]

    for number in range(NONE, subproblem.num_yard_loads):  # first with no yard work, and then with each
        here = place
        length = 0
        collected = duals
        if number != NONE:
            if yard_duals == 0:
                break
            yard_load = state.yard_loads[number]
            if not data.compatible[one, yard_load] & data.compatible[other, yard_load] & JOINS_DOUBLE:
                continue
            here = loads[yard_load].origin
            length = _leg_time(data, place, here, 2)
            if now + length > state.latest_take[yard_load]:
                continue
            length += loads[yard_load].yard  # with no wait, since a break might fill it
            collected = duals + yard_duals
        for dropped, kept in ((other, one), (one, other)):
            goal = loads[dropped].destination
            arrival = length + _leg_time(data, here, goal, 2)
            if now + arrival <= loads[dropped].larr:
                aboard = NO_TRAILER if loads[kept].destination == goal else kept
                _relax(state, row, _MUST_TAKE, collected, state.bound_state_of[aboard, goal], step, arrival, _FREE)


@jit_inline
def _relax_pauses(state: LabellingState, row: int, mode: int, steps_left: int) -> None:
    """The duty may wait for one step, or take its next break."""
    if steps_left == 0:
        return
    bounds = state.completion_bounds
    for breaks in range(bounds.shape[2]):
        bounds[row, mode, breaks] = max(bounds[row, mode, breaks], bounds[row + 1, mode, breaks])
        rest = state.breaks_ahead[breaks]
        steps = rest.length >> _STEP_BITS
        if rest.after != NONE and steps <= steps_left:
            bounds[row, mode, breaks] = max(bounds[row, mode, breaks], bounds[row + steps, mode, rest.after])


@jit_inline
def _relax_takes(data: ProblemData, state: LabellingState, index: int, row: int, step: int) -> None:
    """The duty may take a load where it is: yard work, a first trailer, or a second."""
    loads = data.loads
    aboard = state.bound_states[index].load
    place = state.bound_states[index].place
    now = state.subproblem[0].grid_start + (step << _STEP_BITS)
    number = state.first_load_at[place]
    while number != NONE:
        load = loads[number]
        is_open = load.eavl < now + _STEP and now <= state.latest_take[number]
        if is_open and (aboard == NO_TRAILER or data.compatible[aboard, number] & JOINS_DOUBLE):
            dual = state.duals[number]
            if load.size == 0:
                _relax(state, row, _MUST_TAKE, dual, index, step, load.yard, _FREE)
            elif aboard == NO_TRAILER:
                _relax(state, row, _MUST_TAKE, dual, state.bound_state_of[number, place], step, _NO_TIME, _FREE)
            elif loads[aboard].size + load.size <= data.capacity:
                _relax_double(data, state, row, dual, aboard, number, place, step)
        number = state.next_load[number]


@jit_inline
def _relax_drives(data: ProblemData, state: LabellingState, index: int, row: int, step: int) -> None:
    """The duty may drive to take another load, deliver the one aboard or, with none aboard, go home."""
    subproblem = state.subproblem[0]
    aboard = state.bound_states[index].load
    place = state.bound_states[index].place
    now = subproblem.grid_start + (step << _STEP_BITS)
    trailers = 0 if aboard == NO_TRAILER else 1
    for number in range(state.num_detours[aboard]):
        detour = state.detours[aboard, number]
        if now > detour.latest:
            break
        if detour.place != place and now + data.time[QUICKEST, place, detour.place] <= detour.latest:
            length = _leg_time(data, place, detour.place, trailers)
            _relax(state, row, _FREE, 0.0, state.bound_state_of[aboard, detour.place], step, length, _MUST_TAKE)

    if aboard != NO_TRAILER:
        goal = data.loads[aboard].destination
        length = _leg_time(data, place, goal, 1)
        if now + length <= data.loads[aboard].larr:
            _relax(state, row, _FREE, 0.0, state.bound_state_of[NO_TRAILER, goal], step, length, _FREE)
        return

    depot = data.depots[subproblem.depot]
    bounds = state.completion_bounds
    breaks_ahead = state.breaks_ahead
    departure = 0 if place == depot.place else now
    end = now + depot.sign_off + _leg_time(data, place, depot.place, 0)
    latest_end = subproblem.start + subproblem.width + depot.max_day
    for breaks in range(bounds.shape[2]):
        last_row = after_due_breaks(subproblem, breaks_ahead, breaks, departure, end)
        if last_row != NONE and end + breaks_ahead[breaks].total - breaks_ahead[last_row].total <= latest_end:
            bounds[row, _FREE, breaks] = max(bounds[row, _FREE, breaks], 0)


@jit_inline
def _list_states(data: ProblemData, state: LabellingState) -> int:
    """Fills `bound_states` and gives their count; 0 if there is no room.

    Those with a load come first, since one without depends on them at the same step.
    """
    subproblem = state.subproblem[0]
    depot = data.depots[subproblem.depot]
    loads = data.loads
    time = data.time[QUICKEST]
    latest_end = subproblem.start + subproblem.width + depot.max_day
    count = 0
    num_rows = _SCRATCH_ROW + 1
    for aboard in range(loads.shape[0] - 1, NO_TRAILER - 1, -1):
        has_trailer = aboard != NO_TRAILER
        if has_trailer and (state.latest_take[aboard] == NONE or loads[aboard].size == 0):
            continue

        # Any number marks the places that matter: the ends of the loads that could ride with this one.
        state_at = state.bound_state_of[aboard]
        state_at[:] = NONE
        for other in range(loads.shape[0]):
            if has_trailer and other != aboard:  # noqa: SIM102
                if not (data.compatible[aboard, other] | data.compatible[other, aboard]) & JOINS_DOUBLE:
                    continue
            if state.latest_take[other] != NONE:
                state_at[loads[other].origin] = 0
                state_at[loads[other].destination] = 0

        for place in range(state_at.shape[0]):
            earliest = subproblem.start + time[depot.place, place]
            latest = latest_end - time[place, depot.place]
            is_destination = False
            if has_trailer:
                trailer = loads[aboard]
                latest_arrival = min(trailer.larr, latest_end - time[trailer.destination, depot.place])
                earliest = max(earliest, trailer.eavl + time[trailer.origin, place])
                latest = latest_arrival - time[place, trailer.destination]
                is_destination = place == trailer.destination
            if state_at[place] == NONE or earliest > latest or is_destination:
                state_at[place] = NONE
                continue
            if count == state.bound_states.shape[0]:
                return 0
            new = state.bound_states[count]
            new.load = aboard
            new.place = place
            new.first = (earliest - subproblem.grid_start) >> _STEP_BITS
            new.last = (latest - subproblem.grid_start) >> _STEP_BITS
            new.row = num_rows
            state_at[place] = count
            count += 1
            num_rows += new.last - new.first + 1
    return count if num_rows <= state.completion_bounds.shape[0] else 0


@jit_entry
def fill_completion_bounds(data: ProblemData, state: LabellingState) -> None:
    """For the subproblem's depot and interval, on a relaxed problem. Sets `has_bounds` if there is room for them."""
    subproblem = state.subproblem[0]
    bounds = state.completion_bounds
    preprocess(data, state)
    subproblem.grid_start = subproblem.start
    subproblem.num_yard_loads = 0
    for load in range(data.loads.shape[0]):
        if state.latest_take[load] != NONE and data.loads[load].size == 0:
            state.yard_loads[subproblem.num_yard_loads] = load
            subproblem.num_yard_loads += 1
    num_states = _list_states(data, state)
    subproblem.has_bounds = num_states > 0

    last_step = (subproblem.width + data.depots[subproblem.depot].max_day) >> _STEP_BITS
    for step in range(last_step, -1, -1):
        for index in range(num_states):
            current = state.bound_states[index]
            if not current.first <= step <= current.last:
                continue
            subproblem.work += 2  # it takes about as long as two labels
            row = current.row + step - current.first
            bounds[row] = _DEAD_END
            _relax_takes(data, state, index, row, step)
            _relax_pauses(state, row, _MUST_TAKE, current.last - step)
            for breaks in range(bounds.shape[2]):
                bounds[row, _FREE, breaks] = max(bounds[row, _FREE, breaks], bounds[row, _MUST_TAKE, breaks])
            _relax_drives(data, state, index, row, step)
            _relax_pauses(state, row, _FREE, current.last - step)


@jit_inline
def completion_bound(data: ProblemData, state: LabellingState, label: Record) -> float:
    """No completion of the label collects more duals than this."""
    bounds = state.completion_bounds
    step = (label.time - state.subproblem[0].grid_start) >> _STEP_BITS
    if label.second != NONE:
        bounds[_SCRATCH_ROW, _MUST_TAKE, :] = _DEAD_END
        _relax_double(data, state, _SCRATCH_ROW, 0.0, label.first, label.second, label.place, step)
        return bounds[_SCRATCH_ROW, _MUST_TAKE, label.breaks] + _ROUNDING
    if label.parent == NONE:
        return _UNBOUNDED
    index = state.bound_state_of[label.first, label.place]
    if index == NONE or step > state.bound_states[index].last:
        return _DEAD_END
    current = state.bound_states[index]
    return bounds[current.row + max(0, step - current.first), _FREE, label.breaks] + _ROUNDING
