"""Finds the most profitable days from one home, for a start in a given interval.

With the start fixed, breaks have windows on the clock like loads do, and a label is just a time, the breaks
still ahead, and a cost. With `slack`, the day begins at the start of the interval and has its limits counted from the
end, so every day that starts inside is covered. A break may interrupt any work. The routes that come out must
therefore be timed again before they are used in a plan; for a bound, they need not be.
"""

from planner_gui.solver.kernels.completion_bounds import hope_of
from planner_gui.solver.kernels.duty_timing import wages
from planner_gui.solver.kernels.jit import jit, jit_entry, jit_inline
from planner_gui.solver.kernels.labelling_state import BUCKETS, NONE, Maze, owed_after, survey
from planner_gui.solver.kernels.records import INFEASIBLE, MOST_EVENTS, NEVER, Array, ProblemData, Record
from planner_gui.solver.kernels.route_ops import append


@jit_inline
def _remembers(recent: int, load: int) -> bool:
    while recent:
        if recent & 0xFFFFF == load + 1:
            return True
        recent >>= 20
    return False


@jit_inline
def _within(some: int, others: int) -> bool:
    while some and some != others:
        if not _remembers(others, (some & 0xFFFFF) - 1):
            return False
        some >>= 20
    return True


@jit_inline
def _recall(night: ProblemData, maze: Maze, recent: int, place: int, time: int) -> int:
    """Keeps the latest loads that could still be taken again."""
    kept = count = 0
    while recent and count < maze.quest[0].memory:
        load = (recent & 0xFFFFF) - 1
        if maze.watched[load] and time + night.time[1, place, night.loads[load].origin] <= maze.take_by[load]:
            kept |= (load + 1) << (20 * count)
            count += 1
        recent >>= 20
    return kept


@jit_inline
def _beats(maze: Maze, one: Record, other: Record, tolerance: float) -> bool:
    """Time apart."""
    return (
        one.cost <= other.cost + tolerance
        and maze.no_worse[one.breaks, other.breaks] != 0
        and one.left <= other.left
        and _within(one.recent, other.recent)
    )


@jit_inline
def _is_beaten(maze: Maze, step: Record) -> bool:
    """By a label of its state that has been extended. Those come in the order of time, so few need to be kept."""
    other = maze.slots[step.slot].head
    while other != NONE:
        old = maze.steps[other]
        if old.time <= step.time and _beats(maze, old, step, maze.quest[0].tolerance):
            return True
        other = old.rival
    return False


@jit_inline
def _settle(maze: Maze, index: int) -> None:
    step = last = maze.steps[index]
    slot = maze.slots[step.slot]
    other = slot.head
    slot.head = index
    while other != NONE:
        old = maze.steps[other]
        if not _beats(maze, step, old, 0.0):
            last.rival = other
            last = old
        other = old.rival
    last.rival = NONE


@jit_inline
def _keep(night: ProblemData, maze: Maze) -> None:
    """Queues the label that stands in the first free row, unless it is plainly beaten."""
    quest = maze.quest[0]
    steps = maze.steps
    new = steps[quest.steps]
    home = night.homes[quest.home]
    quest.work += 1
    if quest.hopeful and new.cost - hope_of(night, maze, new) >= quest.threshold:
        return
    loads = night.loads.shape[0] + 1
    state = (new.place * loads + new.first + 1) * loads + new.second + 1
    index = (state * 0x9E3779B1 >> 8) & (maze.slots.shape[0] - 1)
    while maze.slots[index].run == quest.run and maze.slots[index].state != state:
        index = (index + 1) & (maze.slots.shape[0] - 1)
    slot = maze.slots[index]
    if quest.steps + 2 >= steps.shape[0] or 2 * quest.states >= maze.slots.shape[0]:
        quest.overflowed = 1
        return
    if slot.run != quest.run:
        slot.run = quest.run
        slot.state = state
        slot.head = NONE
        slot.newest = NONE
        quest.states += 1
    new.slot = index
    # Of the last departure, all that matters is which breaks it makes due. Away from home it is still to come.
    departure = new.left
    new.left = 0
    breaks = new.breaks if new.place == home.place and new.first < 0 else NONE
    while breaks != NONE and departure > quest.start + quest.slack + maze.ahead[breaks].leave_by:
        new.left = quest.start + quest.slack + maze.ahead[breaks].leave_by + 1
        breaks = maze.ahead[breaks].after
    if (
        slot.newest != NONE
        and steps[slot.newest].time <= new.time
        and _beats(maze, steps[slot.newest], new, quest.tolerance)
    ):
        return
    if not _is_beaten(maze, new):
        bucket = min(BUCKETS - 1, (new.time - quest.start) >> quest.shift)
        new.queued = maze.buckets[bucket]
        slot.newest = maze.buckets[bucket] = quest.steps
        quest.steps += 1


@jit_inline
def _extend(night: ProblemData, maze: Maze, parent: int, event: int, place: int) -> None:
    """Takes the load `event` where the label is or, with no event, drives to `place` and drops what belongs there."""
    quest = maze.quest[0]
    old = maze.steps[parent]
    loads = night.loads
    home = night.homes[quest.home]
    rests = maze.ahead
    late_start = quest.start + quest.slack
    first = old.first
    second = old.second
    cost = old.cost
    recent = old.recent
    left = old.left
    ready = 0
    length = 0
    due = NEVER
    must_take = 0
    if event != NONE:
        load = loads[event]
        ready = load.eavl
        length = max(load.yard, 0)
        cost = cost - maze.prizes[event]
        due = maze.take_by[event] + length
        if load.size:
            first, second = max(first, event), min(first, event)
        else:
            recent = (recent << 20 | (event + 1)) & 0xFFFFFFFFFFFFFFF
    else:
        aboard = (first >= 0) + (second >= 0)
        left = old.time + night.turns[old.place, 1, aboard]
        length = left - old.time + night.time[min(aboard, 1), old.place, place] + night.turns[place, 0, aboard]
        cost += quest.priced * night.miles[min(aboard, 1), old.place, place] * night.rates[0, aboard]
        must_take = 1
        if second >= 0 and loads[second].destination == place:
            due = loads[second].larr
            recent = recent << 20 | (second + 1)
            second = NONE
            must_take = 0
        if first >= 0 and loads[first].destination == place:
            due = min(due, loads[first].larr)
            recent = (recent & 0xFFFFFFFFFF) << 20 | (first + 1)
            must_take = 0
            first = second
            second = NONE
        recent &= 0xFFFFFFFFFFFFFFF
    to_go = night.time[1, place, home.place]
    away = place != home.place
    for aboard in (first, second):
        if aboard >= 0:
            goal = loads[aboard].destination
            leg = night.turns[place, 1, 1 + (second >= 0)] + night.time[1, place, goal] + night.turns[goal, 0, 1]
            due = min(due, loads[aboard].larr - leg)
            to_go = max(to_go, leg + night.time[1, goal, home.place])
            away = True
    breaks = old.breaks
    free = old.time
    end = max(old.time, ready) + length
    while end <= due:
        rest = rests[breaks]
        if end <= late_start + rest.late:
            owed = owed_after(maze, breaks, end if away else left, end + to_go + home.sign_off)
            finish = end + to_go + home.sign_off + rest.total - rests[owed].total
            if owed != NONE and finish <= late_start + home.max_day:
                new = maze.steps[quest.steps]
                new.time = end
                new.cost = cost
                new.left = left
                new.breaks = breaks
                new.place = place
                new.first = first
                new.second = second
                new.event = event
                new.parent = parent
                new.must_take = must_take
                new.recent = _recall(night, maze, recent, place, end)
                _keep(night, maze)
        begin = max(free, quest.start + rest.early)
        if begin > min(end, late_start + rest.late):
            break
        # What of the break falls into the wait for the load costs no time.
        free = begin + rest.length
        end += min(rest.length, max(0, free - ready)) if begin < ready else rest.length
        breaks = rest.after


@jit
def _finish(night: ProblemData, maze: Maze, index: int, found: Array) -> None:
    quest = maze.quest[0]
    step = maze.steps[index]
    home = night.homes[quest.home]
    rests = maze.ahead
    time = step.time
    left = step.left
    breaks = step.breaks
    free = step.time
    cost = step.cost
    if step.place != home.place:
        left = time + night.turns[step.place, 1, 0]
        time = left + night.time[0, step.place, home.place] + night.turns[home.place, 0, 0]
        cost += quest.priced * night.miles[0, step.place, home.place] * night.rates[0, 0]
    while owed_after(maze, breaks, left, time + home.sign_off) != breaks:
        begin = max(free, quest.start + rests[breaks].early)
        if rests[breaks].early == NEVER or begin > quest.start + quest.slack + rests[breaks].late:
            return
        time = max(time, begin) + rests[breaks].length
        free = begin + rests[breaks].length
        breaks = rests[breaks].after
    length = time + home.sign_off - quest.start - quest.slack
    if length > home.max_day:
        return
    cost += quest.priced * wages(night.rates, home, 1, length, 0 if rests[breaks].opens else home.unpaid)
    quest.best = min(quest.best, cost)
    if cost < quest.threshold:
        row = quest.found
        if row < found.shape[0]:
            quest.found += 1
        else:
            row = 0
            for other in range(found.shape[0]):
                row = other if found[other].cost > found[row].cost else row
            quest.threshold = found[row].cost
        if cost < quest.threshold:
            found[row].cost, found[row].home = cost, index  # the label, until the route is traced


@jit_inline
def _on_the_way(steps: Array, index: int, load: int) -> bool:
    while index != NONE:
        if steps[index].event == load:
            return True
        index = steps[index].parent
    return False


@jit
def _expand(night: ProblemData, maze: Maze, index: int) -> None:
    quest = maze.quest[0]
    step = maze.steps[index]
    loads = night.loads
    first = step.first
    second = step.second
    size = (loads[first].size if first >= 0 else 0) + (loads[second].size if second >= 0 else 0)
    load = maze.at_place[step.place]
    while load != NONE:
        fits = step.time <= maze.take_by[load] and size + loads[load].size <= night.capacity and load != second
        if fits and (first < 0 or night.together[first, load]):  # noqa: SIM102
            if not (_on_the_way(maze.steps, index, load) if quest.memory < 0 else _remembers(step.recent, load)):
                _extend(night, maze, index, load, step.place)
        load = maze.next_load[load]
    if step.must_take:
        return
    goal = loads[first].destination if first >= 0 else NONE
    other_goal = loads[second].destination if second >= 0 else goal
    aboard = (first >= 0) + (second >= 0)
    leaves = step.time + night.turns[step.place, 1, aboard]
    detours = maze.detours[first if second < 0 else -2]
    road = night.time[min(aboard, 1), step.place]
    for number in range(-aboard if other_goal != goal or second < 0 else -1, detours[0]):
        place = detours[2 * number + 1] if number >= 0 else goal if number == -1 else other_goal
        if number >= 0:
            if leaves > detours[2 * number + 2]:
                break
            useless = leaves + road[place] > detours[2 * number + 2]
            if useless or place == step.place or place == goal or place == other_goal:  # noqa: SIM109
                continue
        _extend(night, maze, index, NONE, place)


@jit
def _trace(steps: Array, index: int, route: Record) -> None:
    route.count = 0
    while steps[index].parent != NONE and route.count < MOST_EVENTS - 2:
        step = steps[index]
        before = steps[steps[index].parent]
        if step.event != NONE:
            append(route, 2 * step.event)
        for load in (before.first, before.second):
            if load >= 0 and load != step.first and load != step.second:
                append(route, 2 * load + 1)
        index = step.parent
    for front in range(route.count // 2):
        back = route.count - 1 - front
        route.events[front], route.events[back] = route.events[back], route.events[front]
    if steps[index].parent != NONE:
        route.count = 0


@jit_entry
def explore(night: ProblemData, maze: Maze, found: Array) -> None:
    """Fills `found` with the best routes, each with its cost less its prizes; the quest's `best` is the least."""
    quest = maze.quest[0]
    home = night.homes[quest.home]
    quest.run += 1
    quest.steps = 0
    quest.states = 0
    quest.overflowed = 0
    quest.found = 0
    quest.shift = 0
    quest.best = INFEASIBLE
    while (home.max_day + quest.slack) >> quest.shift >= BUCKETS:
        quest.shift += 1
    maze.buckets[:] = NONE
    survey(night, maze)
    for breaks in range(maze.ahead.shape[0]):
        if maze.ahead[breaks].opens:
            origin = maze.steps[quest.steps]
            origin.time = quest.start + home.sign_on
            origin.place = home.place
            origin.breaks = breaks
            origin.first = origin.second = origin.event = origin.parent = NONE
            origin.cost = 0.0
            origin.left = 0
            origin.recent = 0
            origin.must_take = 0
            _keep(night, maze)
    for bucket in range(BUCKETS):
        while maze.buckets[bucket] != NONE and not quest.overflowed:
            index = maze.buckets[bucket]
            step = maze.steps[index]
            maze.buckets[bucket] = step.queued
            if _is_beaten(maze, step):
                continue
            _settle(maze, index)
            if step.first < 0 and not step.must_take and step.parent != NONE:
                _finish(night, maze, index, found)
            _expand(night, maze, index)
    for route in found[: quest.found]:
        _trace(maze.steps, route.home, route)
        route.home = quest.home
