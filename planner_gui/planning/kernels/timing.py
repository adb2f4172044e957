"""Times one day exactly: the cheapest legal start, and where the breaks go. docs/architecture.md has the method."""

from planner_gui.planning.kernels.basics import place_of
from planner_gui.planning.kernels.compiling import entry, inlined, inner
from planner_gui.planning.kernels.shapes import (
    FINISH,
    ILLEGAL,
    IN,
    MOST_LABELS,
    NEVER,
    OUT,
    ROAD,
    YARD,
    Array,
    Bench,
    Night,
    Record,
)

SLOT_BITS = 16  # a break's slot is twice the piece that it precedes, plus 1 if it is on that road instead
_ON_ROAD, _OFF_CENTRE = 4, 1  # untidiness of a break on the road, and of one outside the two turns


@inlined
def _put(piece: Record, kind: int, length: int, eavl: int, larr: int, place: int, event: int) -> None:
    piece.kind, piece.length, piece.place, piece.event = kind, length, place, event
    piece.eavl, piece.larr = eavl, larr


@inner
def lay_out(night: Night, route: Record, pieces: Array) -> tuple[int, int, int, int, float]:
    """Cuts a day into pieces and times it without breaks, which rules out most candidates.

    Gives the count of pieces (0 if illegal), the work, the shortest day, the top configuration and the cost of miles.
    """
    home = night.homes[route.home]
    place, work, clock, latest = home.origin, home.sign_on, home.earliest + home.sign_on, home.latest
    count = aboard = size = ready = arrival = arrival_work = arrival_clock = 0
    cost, top = 0.0, home.top
    for index in range(route.count + 1):
        event = route.events[index] if index < route.count else -1
        target = place_of(night.loads, event) if event >= 0 else home.place
        if target != place:
            loaded, configuration = min(aboard, 1), min(aboard, 2)
            out, into = night.turns[place, 1, configuration], night.turns[target, 0, configuration]
            road = night.time[loaded, place, target]
            work += out + road + into
            clock = max(clock, ready) + out + road + into
            if size > night.capacity or work > home.max_day or clock - latest > home.max_day:
                return 0, 0, 0, 0, 0.0
            _put(pieces[count], OUT, out, ready, NEVER, place, index)
            _put(pieces[count + 1], ROAD, road, 0, NEVER, target, index)
            _put(pieces[count + 2], IN, into, 0, NEVER, target, index)
            cost += night.miles[loaded, place, target] * night.rates[0, configuration]
            top, place, ready = max(top, configuration), target, 0
            arrival, arrival_work, arrival_clock = count + 2, work, clock
            count += 3
        if event < 0:
            break
        load = night.loads[event >> 1]
        if event & 1:
            if arrival_clock > load.larr:
                return 0, 0, 0, 0, 0.0
            pieces[arrival].larr = min(pieces[arrival].larr, load.larr)
            latest, aboard, size = min(latest, load.larr - arrival_work), aboard - 1, size - load.size
            continue
        if load.seat >= 0 and load.seat != route.home:
            return 0, 0, 0, 0, 0.0
        if load.yard >= 0:
            work += load.yard
            clock = max(clock, load.eavl) + load.yard
            if clock > load.larr:
                return 0, 0, 0, 0, 0.0
            _put(pieces[count], YARD, load.yard, load.eavl, load.larr, place, index)
            latest, count = min(latest, load.larr - work), count + 1
        if load.size:
            ready, aboard, size = max(ready, load.eavl), aboard + 1, size + load.size
    _put(pieces[count], FINISH, home.sign_off, 0, NEVER, place, route.count)
    shortest = max(work, clock - latest) + home.sign_off
    return (count + 1 if shortest <= home.max_day else 0), work + home.sign_off, shortest, top, cost


@inlined
def wages(rates: Array, home: Record, top: int, length: int, breaks: int) -> float:
    overtime = max(0, length - min(breaks, home.unpaid) - home.min_day)
    return home.min_day * rates[1, top] + overtime * rates[2, top] + rates[3, top]


@inlined
def _branch(labels: Array, count: int, rests: Array, owed: int, slot: int, piece: Record, room: int, tidy: int) -> int:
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
        elapsed, earliest = max(label.elapsed, rest.early), max(label.earliest, label.clock - road - rest.late)
        if label.elapsed - road > rest.late or earliest > label.latest or elapsed > room + rest.total:
            continue
        no_wait = piece.kind == OUT and piece.eavl <= label.clock and not tidy
        if no_wait and max(label.elapsed, label.clock - label.earliest) + piece.length <= rest.late:
            continue  # the same break on the coming road is as good
        new = labels[count]
        new.elapsed, new.clock = elapsed + rest.length, label.clock + rest.length
        new.earliest, new.latest, new.breaks = earliest, label.latest, label.breaks + 1
        new.slots = label.slots | (slot << (SLOT_BITS * label.breaks))
        new.untidiness = label.untidiness + untidiness
        count += 1
    return count


@inlined
def _beats(one: Record, other: Record) -> bool:
    return (
        one.breaks == other.breaks
        and one.elapsed <= other.elapsed
        and one.clock <= other.clock
        and one.earliest <= other.earliest
        and one.latest >= other.latest
        and one.untidiness <= other.untidiness
    )


@inlined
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


@inlined
def _look_back(pieces: Array, count: int) -> tuple[int, int, int]:
    """Carries each larr back to the pieces before it.

    Gives the last road, the work from there on, and the earliest end of the day.
    """
    last_road, tail, after, end = -1, 0, 0, 0
    for index in range(count - 1, -1, -1):
        piece = pieces[index]
        if index + 1 < count:
            piece.larr = min(piece.larr, pieces[index + 1].larr - pieces[index + 1].length)
        after += piece.length
        end = max(end, piece.eavl + after)
        if last_road < 0 and piece.kind == ROAD:
            last_road, tail = index, after
    return last_road, tail, end


@inlined
def _place_breaks(bench: Bench, pieces: int, last_road: int, room: int, rests: Array, owed: int, tidy: int) -> int:
    """Carries the first label through the day, with exactly `owed` breaks. `room` is sign-on plus the most waiting."""
    labels, count = bench.labels, 1
    for index in range(pieces):
        piece = bench.pieces[index]
        if tidy or (piece.kind != ROAD and piece.kind != IN):
            count = _branch(labels, count, rests, owed, 2 * index, piece, room, tidy)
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
            count = _branch(labels, count, rests, owed, 2 * index + 1, piece, room, tidy)
        if tidy or (piece.kind != OUT and piece.kind != ROAD):
            count = _sift(labels, count, rests, owed, room, piece.larr)
            if count == 0:
                break
    return count


@inner
def price(night: Night, route: Record, bench: Bench, cutoff: float, tidy: int) -> float:
    """The least cost of the day; ILLEGAL if it has no legal timing that costs less than `cutoff`.

    With `tidy`, ties go to breaks at stops and then to the shorter day, and the timing is left on the bench.
    """
    pieces, work, shortest, top, mileage = lay_out(night, route, bench.pieces)
    if pieces == 0:
        return ILLEGAL
    home, timing, first = night.homes[route.home], bench.timing[0], bench.labels[0]
    last_road, tail, end = _look_back(bench.pieces, pieces)
    best, best_rank = ILLEGAL, 0
    for pattern in range(max(home.pattern, 0), night.breaks.shape[0] if home.pattern < 0 else home.pattern + 1):
        rests, floor = night.breaks[pattern], shortest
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
            first.elapsed, first.breaks = home.sign_on + rests[home.rested].total, home.rested
            first.clock, first.untidiness, first.slots = home.earliest + first.elapsed, 0, 0
            first.earliest, first.latest = max(home.earliest, end - longest), home.latest
            room = longest - work - rests[owed].total + home.sign_on
            for number in range(_place_breaks(bench, pieces, last_road, room, rests, owed, tidy)):
                label = bench.labels[number]
                if label.breaks != owed:
                    continue
                cost = mileage + wages(night.rates, home, top, label.elapsed, rests[owed].total)
                rank = label.untidiness * NEVER + label.elapsed
                if cost < cutoff and (cost < best - 1e-9 or (cost < best + 1e-9 and rank < best_rank)):
                    best, best_rank = cost, rank
                    timing.start = max(label.earliest, label.clock - label.elapsed)
                    timing.pattern, timing.breaks, timing.slots, timing.pieces = pattern, owed, label.slots, pieces
    return best


@entry
def price_routes(night: Night, routes: Array, bench: Bench, tidy: int) -> None:
    for route in routes:
        route.cost = price(night, route, bench, ILLEGAL, tidy)
