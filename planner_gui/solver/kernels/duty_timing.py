"""Times one day exactly: the cheapest legal start, and where the breaks go. docs/architecture.md has the method."""

from planner_gui.duties import driving_breaks
from planner_gui.duties.segments import ANY_TIME, ENDS, NO_DOOR, SLOT_BITS
from planner_gui.model.clock import DAY
from planner_gui.solver.kernels.jit import jit, jit_inline
from planner_gui.solver.kernels.records import (
    FINISH,
    IN,
    INFEASIBLE,
    MOST_LABELS,
    NEVER,
    OUT,
    ROAD,
    YARD,
    Array,
    ProblemData,
    Record,
    Scratch,
)
from planner_gui.solver.kernels.route_ops import place_of

_ON_ROAD, _OFF_CENTRE = 4, 1  # untidiness of a break on the road, and of one outside the two turns


@jit_inline
def _put(piece: Record, kind: int, length: int, eavl: int, larr: int, place: int, event: int, door: int) -> None:
    piece.kind = kind
    piece.length = length
    piece.place = place
    piece.event = event
    piece.eavl = eavl
    piece.larr = larr
    piece.door = door if length else ANY_TIME


@jit
def lay_out(night: ProblemData, route: Record, pieces: Array) -> tuple[int, int, int, int, float]:
    """Cuts a day into pieces and times it without breaks, which rules out most candidates.

    Gives the count of pieces (0 if illegal), the work, the shortest day, the top configuration and the cost of miles.
    """
    home = night.homes[route.home]
    place = home.origin
    work = home.sign_on
    clock = home.earliest + home.sign_on
    latest = home.latest
    count = aboard = size = ready = arrival = arrival_work = arrival_clock = rigs = squares = 0
    cost = 0.0
    top = home.top
    for index in range(route.count + 1):
        event = route.events[index] if index < route.count else -1
        target = place_of(night.loads, event) if event >= 0 else home.place
        if target != place:
            if size > night.capacity:
                return 0, 0, 0, 0, 0.0
            loaded = night.kinds[rigs, squares]
            configuration = min(aboard, 2)
            out = night.turns[place, 1, configuration]
            into = night.turns[target, 0, configuration]
            road = night.time[loaded, place, target]
            work += out + road + into
            clock = max(clock, ready) + out + road + into
            if work > home.max_day or clock - latest > home.max_day:
                return 0, 0, 0, 0, 0.0
            _put(pieces[count], OUT, out, ready, NEVER, place, index, 0)
            _put(pieces[count + 1], ROAD, road, 0, NEVER, target, index, ANY_TIME)
            wash = night.turns[target, 0, 3]
            _put(pieces[count + 2], IN, into, 0, NEVER, target, index, wash if wash < into else NO_DOOR)
            cost += night.miles[loaded, place, target] * night.rates[0, configuration]
            top = max(top, configuration)
            place = target
            ready = 0
            arrival = count + 2
            arrival_work = work
            arrival_clock = clock
            count += 3
        if event < 0:
            break
        load = night.loads[event >> 1]
        if event & 1:
            if arrival_clock > load.larr:
                return 0, 0, 0, 0, 0.0
            pieces[arrival].larr = min(pieces[arrival].larr, load.larr)
            latest = min(latest, load.larr - arrival_work)
            aboard = aboard - 1
            size = size - load.size
            rigs = rigs - load.rig
            squares = squares - load.rig * load.rig
            continue
        if load.seat >= 0 and load.seat != route.home:
            return 0, 0, 0, 0, 0.0
        if load.yard >= 0:
            work += load.yard
            clock = max(clock, load.eavl) + load.yard
            if clock > load.larr:
                return 0, 0, 0, 0, 0.0
            _put(pieces[count], YARD, load.yard, load.eavl, load.larr, place, index, NO_DOOR)
            latest = min(latest, load.larr - work)
            count = count + 1
        if load.size:
            ready = max(ready, load.eavl)
            aboard = aboard + 1
            size = size + load.size
            rigs = rigs + load.rig
            squares = squares + load.rig * load.rig
    _put(pieces[count], FINISH, home.sign_off, 0, NEVER, place, route.count, ANY_TIME)
    shortest = max(work, clock - latest) + home.sign_off
    return (count + 1 if shortest <= home.max_day else 0), work + home.sign_off, shortest, top, cost


@jit_inline
def wages(rates: Array, home: Record, top: int, length: int, breaks: int) -> float:
    overtime = max(0, length - min(breaks, home.unpaid) - home.min_day)
    return home.min_day * rates[1, top] + overtime * rates[2, top] + rates[3, top]


@jit_inline
def _branch(
    labels: Array, count: int, rests: Array, owed: int, slot: int, piece: Record, room: int, tidy: int, free: bool
) -> int:
    """Adds the labels that take their next breaks before the piece or, in an odd slot, on the road just driven."""
    road = piece.length if slot & 1 else 0
    untidiness = tidy * (_ON_ROAD if slot & 1 else _OFF_CENTRE if piece.kind == ROAD or piece.kind == IN else 0)
    index = 0
    while index < count < MOST_LABELS:
        label = labels[index]
        index += 1
        if label.breaks == owed:
            continue
        rest = rests[label.breaks]
        elapsed = max(label.elapsed, rest.early)
        earliest = max(label.earliest, label.clock - road - rest.late)
        if label.elapsed - road > rest.late or earliest > label.latest or elapsed > room + rest.total:
            continue
        no_wait = free and piece.kind == OUT and piece.eavl <= label.clock and not tidy
        if no_wait and max(label.elapsed, label.clock - label.earliest) + piece.length <= rest.late:
            continue  # the same break on the coming road is as good
        new = labels[count]
        new.elapsed = elapsed + rest.length
        new.clock = label.clock + rest.length
        new.earliest = earliest
        new.latest = label.latest
        new.breaks = label.breaks + 1
        new.slots = label.slots | (slot << (SLOT_BITS * label.breaks))
        new.untidiness = label.untidiness + untidiness
        count += 1
    return count


@jit_inline
def _beats(one: Record, other: Record) -> bool:
    return (
        one.breaks == other.breaks
        and one.elapsed <= other.elapsed
        and one.clock <= other.clock
        and one.earliest <= other.earliest
        and one.latest >= other.latest
        and one.untidiness <= other.untidiness
    )


@jit_inline
def _sift(labels: Array, count: int, rests: Array, owed: int, room: int, due: int) -> int:
    """Keeps the labels that can still finish, and that no other beats."""
    kept = 0
    for index in range(count):
        label = labels[index]
        rest = rests[label.breaks]
        limit = min(room + rest.total, rest.late if label.breaks < owed else NEVER)
        label.earliest, label.latest = max(label.earliest, label.clock - limit), min(label.latest, due - label.elapsed)
        if label.elapsed > limit or label.earliest > label.latest or label.clock > due:
            continue
        label.clock = max(label.clock, label.earliest + label.elapsed)
        label.elapsed = max(label.elapsed, label.clock - label.latest)
        other = 0
        while other < kept and not _beats(labels[other], label):
            if _beats(label, labels[other]):
                kept -= 1
                labels[other] = labels[kept]
            else:
                other += 1
        if other == kept:
            labels[kept] = label
            kept += 1
    return kept


@jit_inline
def _look_back(pieces: Array, count: int) -> tuple[int, int, int]:
    """Carries each larr back to the pieces before it.

    Gives the last road, the work from there on, and the earliest end of the day.
    """
    last_road = -1
    tail = 0
    after = 0
    end = 0
    for index in range(count - 1, -1, -1):
        piece = pieces[index]
        if index + 1 < count:
            piece.larr = min(piece.larr, pieces[index + 1].larr - pieces[index + 1].length)
        after += piece.length
        end = max(end, piece.eavl + after)
        if last_road < 0 and piece.kind == ROAD:
            last_road = index
            tail = after
    return last_road, tail, end


@jit
def _through_gates(labels: Array, count: int, gates: Array, piece: Record, room: int) -> int:
    """Each label waits for the site to be open, and for a door: a label for each gap that it could come to."""
    total = count
    for index in range(count):
        old = labels[index]
        clock = max(old.clock, piece.eavl)
        latest = old.latest
        old.latest = -1  # until its first gap is found
        for number in range(gates.shape[0]):
            last = gates[number, 0] - piece.length
            if gates[number, 2] and piece.door == NO_DOOR:
                continue
            if clock > min(piece.larr, latest + room):
                break
            if max(clock, old.earliest + old.elapsed) <= last:
                new = old
                if old.latest >= 0:
                    if total == MOST_LABELS:
                        break
                    labels[total] = old
                    new = labels[total]
                    total = total + 1
                new.clock = clock
                new.latest = min(latest, last - old.elapsed)
                if new.latest == latest:
                    break
            clock = max(clock, gates[number, 1] - (piece.door if gates[number, 2] else 0))
    return total


@jit_inline
def _place_breaks(
    night: ProblemData,
    bench: Scratch,
    pieces: int,
    last_road: int,
    room: int,
    rests: Array,
    owed: int,
    tidy: int,
    closes: int,
) -> int:
    """Carries the first label through the day, with exactly `owed` breaks. `room` is sign-on plus the most waiting."""
    labels = bench.labels
    count = 1
    has_gates = night.gates.shape[1] > 1
    for index in range(pieces):
        piece = bench.pieces[index]
        site = piece.place + bench.shelf[0]
        is_gated = has_gates and piece.door != ANY_TIME and night.gates[site, 0, 0] != NEVER
        if tidy or (piece.kind != ROAD and piece.kind != IN):
            count = _branch(labels, count, rests, owed, 2 * index, piece, room, tidy, not has_gates)
        if is_gated:
            count = _through_gates(labels, count, night.gates[site], piece, room + rests[owed].total)
        for number in range(count):
            label = labels[number]
            if index == last_road:
                label.earliest = max(label.earliest, label.clock - rests[owed].leave_by)
                if label.elapsed > rests[owed].leave_by:
                    label.latest = -1
            label.elapsed += piece.length
            label.clock = max(label.clock, piece.eavl) + piece.length
        room += piece.length
        if piece.kind == ROAD:
            count = _branch(labels, count, rests, owed, 2 * index + 1, piece, room, tidy, False)
        if tidy or is_gated or (piece.kind != OUT and piece.kind != ROAD):
            count = _sift(labels, count, rests, owed, room, min(piece.larr, closes))
            if count == 0:
                break
    return count


_drive = jit(driving_breaks.drive)


@jit
def _lawful(
    night: ProblemData, bench: Scratch, home: Record, pieces: int, rests: Array, label: Record, closes: int
) -> int:
    """Sets the label's length to that with its driving breaks, and gives its start; -1 if there is none."""
    law = night.law[0]
    start = max(label.earliest, label.clock - label.elapsed)
    for attempt in range(4):
        begin = max(label.earliest, start - (law.second_part if attempt == 1 else law.rest * max(0, attempt - 1)))
        slots = label.slots
        owed = label.breaks
        gates = night.gates[bench.shelf[0] :]
        end = _drive(bench.pieces, pieces, gates, rests, home.rested, owed, slots, begin, home, law, bench.halts)
        if 0 <= end <= closes:
            label.elapsed = end - begin
            return begin
        if begin == label.earliest:
            break
    return -1


@jit
def price(night: ProblemData, route: Record, bench: Scratch, cutoff: float, tidy: int) -> float:
    """The least cost of the day; ILLEGAL if it has no legal timing that costs less than `cutoff`.

    With `tidy`, ties go to breaks at stops and then to the shorter day. The timing is left on the bench.
    """
    pieces, work, shortest, top, mileage = lay_out(night, route, bench.pieces)
    if pieces == 0:
        return INFEASIBLE
    home = night.homes[route.home]
    timing = bench.timing[0]
    first = bench.labels[0]
    last_road, tail, end = _look_back(bench.pieces, pieces)
    best = INFEASIBLE
    best_rank = 0
    for pattern in range(max(home.pattern, 0), night.breaks.shape[0] if home.pattern < 0 else home.pattern + 1):
        rests = night.breaks[pattern]
        floor = shortest
        for owed in range(home.owed, rests.shape[0]):
            if owed:
                if rests[owed - 1].early == NEVER:
                    break
                floor = max(floor, work + rests[owed].total, rests[owed - 1].early + rests[owed - 1].length)
            longest = min(home.max_day, rests[owed].end_by)
            if floor > longest or (last_road >= 0 and work - tail > rests[owed].leave_by):
                continue
            least = mileage + wages(night.rates, home, top, floor, rests[owed].total)
            margin = min(cutoff, best + (1e-6 if tidy else -1e-9)) - least
            if margin <= 0:
                continue
            if margin < night.rates[2, top] * longest:  # a longer day would cost too much in overtime
                free = max(floor, home.min_day + min(rests[owed].total, home.unpaid))
                longest = min(longest, free + int(margin / night.rates[2, top]) + 1)
            earliest = max(home.earliest, end - longest)
            room = longest - work - rests[owed].total + home.sign_on
            opens = earliest - (earliest - home.opens) % DAY
            closes = NEVER
            for _ in range(3 if home.open_for else 1):  # the domicile's hours on each day that the start could be on
                first.elapsed = home.sign_on + rests[home.rested].total
                first.breaks = home.rested
                first.clock = home.earliest + first.elapsed
                first.untidiness = 0
                first.slots = 0
                first.earliest = earliest
                first.latest = home.latest
                if night.gates.shape[1] > 1:  # hours come round, so a start that is a day later gains nothing
                    first.latest = min(home.latest, max(earliest, end) + DAY)
                if home.open_for:
                    first.earliest = max(earliest, opens)
                    closes = opens + home.open_for
                    opens = opens + DAY
                    if first.earliest > min(first.latest, closes - floor, bench.pieces[0].larr):
                        continue
                for number in range(_place_breaks(night, bench, pieces, last_road, room, rests, owed, tidy, closes)):
                    label = bench.labels[number]
                    start = max(label.earliest, label.clock - label.elapsed)
                    if label.breaks == owed and night.law[0].applies:
                        start = _lawful(night, bench, home, pieces, rests, label, closes)
                    if label.breaks != owed or start < 0:
                        continue
                    cost = mileage + wages(night.rates, home, top, label.elapsed, rests[owed].total)
                    rank = label.untidiness * NEVER + label.elapsed
                    if cost < cutoff and (cost < best - 1e-9 or (cost < best + 1e-9 and rank < best_rank)):
                        best = cost
                        best_rank = rank
                        timing.start = start
                        timing.pattern = pattern
                        timing.breaks = owed
                        timing.slots = label.slots
                        timing.pieces = pieces
    return best


@jit
def turns(night: ProblemData, route: Record, bench: Scratch, found: Array) -> None:
    """Of the route that was priced last: their count, and then the place, start and end of each."""
    timing = bench.timing[0]
    home = night.homes[route.home]
    gates = night.gates[bench.shelf[0] :]
    rests = night.breaks[timing.pattern]
    law = night.law[0]
    _drive(
        bench.pieces,
        timing.pieces,
        gates,
        rests,
        home.rested,
        timing.breaks,
        timing.slots,
        timing.start,
        home,
        law,
        bench.halts,
    )
    found[0] = 0
    for index in range(timing.pieces):
        piece = bench.pieces[index]
        end = bench.halts[ENDS + index]
        at = 1 + 3 * found[0]
        if piece.door >= 0:
            found[at], found[at + 1], found[at + 2] = piece.place, end - piece.length + piece.door, end
            found[0] += 1
