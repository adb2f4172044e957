"""The most prizes that a day can still earn from each state, so that labelling can drop the hopeless.

It is worked out backwards on a grid of time. It errs only upwards: times are rounded down, breaks have no windows,
and a load may be carried twice. One outlook serves every part of its interval of starts, and any lower prizes.
"""

from planner_gui.solver.kernels.jit import jit, jit_entry, jit_inline
from planner_gui.solver.kernels.labelling_state import NONE, Maze, owed_after, survey
from planner_gui.solver.kernels.records import JOINS_DOUBLE, ProblemData, Record

_GRID = 8  # a step is 2 ** 8 seconds
_HOPELESS = -1e9
_BOUNDLESS = 1e3
_ROUNDING = 1e-4
_FREE = 0
_MUST_TAKE = 1


@jit_inline
def _gain(maze: Maze, line: int, kind: int, prize: float, state: int, step: int, length: int, onto: int) -> None:
    """Raises a line's hopes to the prize, plus the hopes of `state` so many seconds after `step`.

    A length of -1 from the next step means the same step, of a state that is worked out already.
    """
    if state == NONE or step + (length >> _GRID) > maze.states[state].last:
        return
    target = maze.states[state]
    hopes = maze.hopes
    later = target.line + max(0, step + (length >> _GRID) - target.first)
    if line and 0 <= length < 1 << _GRID:
        hopes[line, kind, :] = _BOUNDLESS  # that step is not worked out yet
        return
    for breaks in range(hopes.shape[2]):
        hopes[line, kind, breaks] = max(hopes[line, kind, breaks], hopes[later, onto, breaks] + prize)


@jit_inline
def _leg(night: ProblemData, start: int, end: int, aboard: int) -> int:
    return night.turns[start, 1, aboard] + night.time[1, start, end] + night.turns[end, 0, aboard]


@jit
def _double(
    night: ProblemData, maze: Maze, line: int, prize: float, one: int, other: int, place: int, step: int
) -> None:
    """The hopes of a double, which has no state of its own. Of yard work on the way, only the first takes time."""
    loads = night.loads
    now = maze.quest[0].epoch + (step << _GRID)
    all_jobs = 0.0
    for job in maze.jobs[: maze.quest[0].jobs]:
        if night.together[one, job] & night.together[other, job] & JOINS_DOUBLE:
            all_jobs += maze.prizes[job]
    for number in range(-1, maze.quest[0].jobs if all_jobs else 0):
        here = place
        length = 0
        earned = prize
        if number >= 0:
            job = maze.jobs[number]
            here = loads[job].origin
            earned = prize + all_jobs
            length = 0 if here == place else _leg(night, place, here, 2)
            if (
                now + length > maze.take_by[job]
                or not night.together[one, job] & night.together[other, job] & JOINS_DOUBLE
            ):
                continue
            length += loads[job].yard  # with no wait, since a break might fill it
        for side in range(2):
            dropped, kept = (loads[one], other) if side else (loads[other], one)
            goal = dropped.destination
            arrival = length + (0 if here == goal else _leg(night, here, goal, 2))
            if now + arrival <= dropped.larr:
                state = maze.state_of[NONE if loads[kept].destination == goal else kept, goal]
                _gain(maze, line, _MUST_TAKE, earned, state, step, arrival, _FREE)


@jit_inline
def _rest(maze: Maze, line: int, kind: int, left: int) -> None:
    """Waiting, or taking the next break. `left` more steps of this state follow."""
    for breaks in range(maze.hopes.shape[2] if left else 0):
        rest = maze.ahead[breaks]
        maze.hopes[line, kind, breaks] = max(maze.hopes[line, kind, breaks], maze.hopes[line + 1, kind, breaks])
        if rest.after != NONE and rest.length >> _GRID <= left:
            later = maze.hopes[line + (rest.length >> _GRID), kind, rest.after]
            maze.hopes[line, kind, breaks] = max(maze.hopes[line, kind, breaks], later)


@jit_inline
def _work_out(night: ProblemData, maze: Maze, index: int, step: int) -> None:
    quest = maze.quest[0]
    state = maze.states[index]
    loads = night.loads
    hopes = maze.hopes
    aboard = state.load
    place = state.place
    line = state.line + step - state.first
    now = quest.epoch + (step << _GRID)
    hopes[line] = _HOPELESS
    load = maze.at_place[place]
    while load != NONE:
        if loads[load].eavl < now + (1 << _GRID) and now <= maze.take_by[load]:
            prize = maze.prizes[load]
            joins = aboard < 0 or night.together[aboard, load] & JOINS_DOUBLE
            if joins and not loads[load].size:
                _gain(maze, line, _MUST_TAKE, prize, index, step, loads[load].yard, _FREE)
            elif aboard < 0:
                _gain(maze, line, _MUST_TAKE, prize, maze.state_of[load, place], step + 1, -1, _FREE)
            elif joins and loads[aboard].size + loads[load].size <= night.capacity:
                _double(night, maze, line, prize, aboard, load, place, step)
        load = maze.next_load[load]
    _rest(maze, line, _MUST_TAKE, state.last - step)
    for breaks in range(hopes.shape[2]):
        hopes[line, _FREE, breaks] = max(hopes[line, _FREE, breaks], hopes[line, _MUST_TAKE, breaks])
    detours = maze.detours[aboard]
    count = min(aboard + 1, 1)
    for number in range(detours[0]):
        there = detours[2 * number + 1]
        if now > detours[2 * number + 2]:
            break
        if there != place and now + night.time[1, place, there] <= detours[2 * number + 2]:
            _gain(
                maze, line, _FREE, 0.0, maze.state_of[aboard, there], step, _leg(night, place, there, count), _MUST_TAKE
            )
    if aboard >= 0:
        length = _leg(night, place, loads[aboard].destination, 1)
        if now + length <= loads[aboard].larr:
            _gain(maze, line, _FREE, 0.0, maze.state_of[NONE, loads[aboard].destination], step, length, _FREE)
    else:
        home = night.homes[quest.home]
        end = now + home.sign_off + (0 if place == home.place else _leg(night, place, home.place, 0))
        for breaks in range(hopes.shape[2]):
            owed = owed_after(maze, breaks, 0 if place == home.place else now, end)
            if (
                owed != NONE
                and end + maze.ahead[breaks].total - maze.ahead[owed].total <= quest.start + quest.slack + home.max_day
            ):
                hopes[line, _FREE, breaks] = max(hopes[line, _FREE, breaks], 0)
    _rest(maze, line, _FREE, state.last - step)


@jit_inline
def _list_states(night: ProblemData, maze: Maze) -> int:
    """The loaded states come first, since an empty one depends on them at the same step. 0 if there is no room."""
    quest = maze.quest[0]
    loads = night.loads
    time = night.time[1]
    home = night.homes[quest.home]
    count = 0
    lines = 1
    end = quest.start + quest.slack + home.max_day
    for load in range(loads.shape[0] - 1, -2, -1):
        if load >= 0 and (maze.take_by[load] < 0 or not loads[load].size):
            continue
        wanted = maze.state_of[load]
        wanted[:] = NONE
        for other in range(loads.shape[0]):
            rides = (
                load < 0 or other == load or (night.together[load, other] | night.together[other, load]) & JOINS_DOUBLE
            )
            if rides and maze.take_by[other] >= 0:
                wanted[loads[other].origin] = wanted[loads[other].destination] = 0
        for place in range(wanted.shape[0]):
            first = quest.start + time[home.place, place]
            last = end - time[place, home.place]
            if load >= 0:
                goal = loads[load].destination
                first = max(first, loads[load].eavl + time[loads[load].origin, place])
                last = -1 if place == goal else min(loads[load].larr, end - time[goal, home.place]) - time[place, goal]
            if wanted[place] == NONE or first > last:
                wanted[place] = NONE
                continue
            if count == maze.states.shape[0]:
                return 0
            state = maze.states[count]
            wanted[place] = count
            state.load = load
            state.place = place
            state.line = lines
            state.first = (first - quest.epoch) >> _GRID
            state.last = (last - quest.epoch) >> _GRID
            count = count + 1
            lines = lines + state.last - state.first + 1
    return count if lines <= maze.hopes.shape[0] else 0


@jit_entry
def look_ahead(night: ProblemData, maze: Maze) -> None:
    """For the quest's home and interval, on a relaxed night. Sets `hopeful` if there is room for the outlook."""
    quest = maze.quest[0]
    survey(night, maze)
    quest.epoch = quest.start
    quest.jobs = 0
    for load in range(night.loads.shape[0]):
        if maze.take_by[load] >= 0 and not night.loads[load].size:
            maze.jobs[quest.jobs] = load
            quest.jobs += 1
    count = _list_states(night, maze)
    quest.hopeful = count > 0
    for step in range((quest.slack + night.homes[quest.home].max_day) >> _GRID, -1, -1):
        for index in range(count):
            if maze.states[index].first <= step <= maze.states[index].last:
                quest.work += 2
                _work_out(night, maze, index, step)


@jit_inline
def hope_of(night: ProblemData, maze: Maze, label: Record) -> float:
    step = (label.time - maze.quest[0].epoch) >> _GRID
    if label.second >= 0:
        maze.hopes[0, _MUST_TAKE, :] = _HOPELESS
        _double(night, maze, 0, 0.0, label.first, label.second, label.place, step)
        return maze.hopes[0, _MUST_TAKE, label.breaks] + _ROUNDING
    index = maze.state_of[label.first, label.place]
    if label.parent == NONE:
        return _BOUNDLESS
    if index == NONE or step > maze.states[index].last:
        return _HOPELESS
    return (
        maze.hopes[maze.states[index].line + max(0, step - maze.states[index].first), _FREE, label.breaks] + _ROUNDING
    )
