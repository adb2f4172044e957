"""Times one day exactly: the cheapest legal start, and where the breaks go. docs/architecture.md has the method."""

from planner_gui.planning.kernels.basics import place_of
from planner_gui.planning.kernels.compiling import entry, inner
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


@inner
def _put(piece: Record, kind: int, length: int, eavl: int, larr: int, place: int, event: int) -> None:
    piece.kind, piece.length, piece.place, piece.event = kind, length, place, event
    piece.eavl, piece.larr = eavl, larr


@inner
def lay_out(night: Night, route: Record, pieces: Array) -> tuple[int, int, int, int, float]:
    """Cuts a day into pieces and times it without breaks, which rules out most candidates.

    Gives the count of pieces (0 if illegal), the work, the shortest day, the top configuration and the cost of miles.
    """
    home = night.homes[route.home]
    place, work, clock, latest = home.place, home.sign_on, home.sign_on, NEVER
    count = aboard = size = ready = top = arrival = arrival_work = arrival_clock = 0
    cost = 0.0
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


@inner
def wages(rates: Array, home: Record, top: int, length: int, breaks: int) -> float:
    overtime = max(0, length - min(breaks, home.unpaid) - home.min_day)
    return home.min_day * rates[1, top] + overtime * rates[2, top] + rates[3, top]


@inner
def _branch(labels: Array, count: int, rests: Array, owed: int, slot: int, road: int, untidiness: int) -> int:
    """Adds the labels that take their next breaks here, or anywhere in the `road` seconds just driven."""
    index = 0
    while index < count < MOST_LABELS:
        label = labels[index]
        index += 1
        if label.breaks == owed:
            continue
        rest = rests[label.breaks]
        earliest = max(label.earliest, label.clock - road - rest.late)
        if label.elapsed - road <= rest.late and earliest <= label.latest:
            new = labels[count]
            new.elapsed, new.clock = max(label.elapsed, rest.early) + rest.length, label.clock + rest.length
            new.earliest, new.latest, new.breaks = earliest, label.latest, label.breaks + 1
            new.slots = label.slots | (slot << (SLOT_BITS * label.breaks))
            new.untidiness = label.untidiness + untidiness
            count += 1
    return count


@inner
def _beats(one: Record, other: Record) -> bool:
    return (
        one.breaks == other.breaks
        and one.elapsed <= other.elapsed
        and one.clock <= other.clock
        and one.earliest <= other.earliest
        and one.latest >= other.latest
        and one.untidiness <= other.untidiness
    )


@inner
def _sift(labels: Array, count: int, rests: Array, owed: int, room: int) -> int:
    """Keeps the labels that can still finish, and that no other beats."""
    kept = 0
    for index in range(count):
        label = labels[index]
        rest = rests[label.breaks]
        limit = min(room + rest.total, rest.late if label.breaks < owed else NEVER)
        label.earliest = max(label.earliest, label.clock - limit)
        if label.elapsed > limit or label.earliest > label.latest:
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


@inner
def _place_breaks(bench: Bench, pieces: int, work: int, home: Record, rests: Array, owed: int, tidy: int) -> int:
    """Leaves on the bench the ways to finish the day with exactly `owed` breaks, and gives their count."""
    labels, last_road = bench.labels, pieces - 1
    while last_road >= 0 and bench.pieces[last_road].kind != ROAD:
        last_road -= 1
    first = labels[0]
    first.elapsed = first.clock = home.sign_on
    first.earliest, first.latest, first.breaks, first.untidiness, first.slots = 0, NEVER, 0, 0, 0
    room = min(home.max_day, rests[owed].end_by) - rests[owed].total - work + home.sign_on
    count = 1
    for index in range(pieces):
        piece = bench.pieces[index]
        between_turns = piece.kind != ROAD and piece.kind != IN
        if between_turns or tidy:
            count = _branch(labels, count, rests, owed, 2 * index, 0, 0 if between_turns else _OFF_CENTRE)
        for label in labels[:count]:
            if index == last_road:
                label.earliest = max(label.earliest, label.clock - rests[owed].leave_by)
                if label.elapsed > rests[owed].leave_by:
                    label.latest = -1
            label.elapsed += piece.length
            label.clock = max(label.clock, piece.eavl) + piece.length
            label.latest = min(label.latest, piece.larr - label.elapsed) if label.clock <= piece.larr else -1
        if piece.kind == ROAD:
            count = _branch(labels, count, rests, owed, 2 * index + 1, piece.length, _ON_ROAD * tidy)
        room += piece.length
        if tidy or piece.kind != OUT:
            count = _sift(labels, count, rests, owed, room)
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
    home, timing = night.homes[route.home], bench.timing[0]
    best, best_rank = ILLEGAL, 0
    for pattern in range(night.breaks.shape[0]):
        rests, floor = night.breaks[pattern], shortest
        for owed in range(rests.shape[0]):
            if owed:
                if rests[owed - 1].early == NEVER:
                    break
                floor = max(floor, work + rests[owed].total, rests[owed - 1].early + rests[owed - 1].length)
            least = mileage + wages(night.rates, home, top, floor, rests[owed].total)
            if floor > min(home.max_day, rests[owed].end_by) or least >= min(cutoff, best + (1e-6 if tidy else -1e-9)):
                continue
            for label in bench.labels[: _place_breaks(bench, pieces, work, home, rests, owed, tidy)]:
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
