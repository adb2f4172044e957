"""Times one duty. It is the method of the timing kernel, with what editing needs besides: a start that stays near
the old one or is held, a break that is held, and a timing even where none is legal."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from planner_gui.duties.duty import Duty, Segment, segments_of
from planner_gui.duties.rows import Halt, Rests, lawful_halts
from planner_gui.duties.segments import IN, NEVER, OUT, ROAD
from planner_gui.model.clock import DAY, HOUR, MINUTE
from planner_gui.model.driving_law import NO_LAW, Law
from planner_gui.model.hours import ALWAYS
from planner_gui.model.network import Break, Domicile, Network
from planner_gui.model.time_limit import require_time

Label = tuple[int, int, int, int, int, tuple[int, ...]]  # elapsed, clock, earliest, latest, untidiness, slots
_LATENESS = (0, 6 * MINUTE, 18 * MINUTE, 36 * MINUTE, HOUR, 2 * HOUR, 4 * HOUR, 8 * HOUR, DAY, NEVER)


class Timing(NamedTuple):
    cost: float
    start: int
    rests: Rests
    pieces: Sequence[Segment]
    halts: Sequence[Halt] | None = None


class Wish(NamedTuple):
    start: int = 0
    holds_start: bool = False
    rest: tuple[str, int] | None = None  # a break's code, and when it is to begin


def obstacle_to(pieces: Sequence[Segment], home: Domicile) -> str | None:
    """The rule that is broken even without breaks."""
    work = clock = home.sign_on
    latest = NEVER
    for piece in pieces:
        work = work + piece.length
        clock = max(clock, piece.eavl) + piece.length
        if clock > piece.larr:
            return "window.late"
        latest = min(latest, piece.larr - work)
    return "day.too-long" if max(work, clock - latest) > home.max_day else None


def legal_timing(duty: Duty, network: Network, wish: Wish) -> Timing | str:
    """The cheapest legal timing, or else the rule that stands in the way. Raises OutOfTime."""
    require_time()
    pieces, fault = segments_of(duty, network)
    fault = fault or obstacle_to(pieces, duty.home)
    if timing := fault or _best(pieces, duty.home, network, _patterns(network), wish):
        return timing
    looser = _loosened(pieces, duty.home, network.settings.law)
    rules = (rule for rule, loose, home, law in looser if _best(loose, home, network, _patterns(network), wish, law))
    return next(rules, "break.window")


def _loosened(
    pieces: Sequence[Segment], home: Domicile, law: Law
) -> Iterator[tuple[str, Sequence[Segment], Domicile, Law]]:
    """The day with one rule after another of the sites and the law set aside."""
    for rule, flag in (("dock.capacity", 1), ("site.closed", 0)):
        if any(gate[2] == flag for piece in pieces for gate in piece.gates):
            pieces = [piece._replace(gates=[gate for gate in piece.gates if gate[2] != flag]) for piece in pieces]
            yield rule, pieces, home, law
    if not home.hours.always:
        yield "domicile.hours", pieces, (home := replace(home, hours=ALWAYS)), law
    if law.applies:
        is_too_far = 0 < law.most_driving < sum(piece.length for piece in pieces if piece.kind == ROAD)
        yield "driving.total" if is_too_far else "driving.break", pieces, home, NO_LAW


def any_timing(duty: Duty, network: Network, wish: Wish) -> Timing:
    """Legal if it can be. Otherwise the day runs long or the loads are late, by little."""
    pieces, _ = segments_of(duty, network)
    none: list[tuple[Break, ...]] = [()]
    days = [("", pieces, duty.home, network.settings.law), *_loosened(pieces, duty.home, network.settings.law)]
    for patterns in (*_with_held_break(network, wish), _patterns(network), none):
        for lateness, (_, work, rules, law) in ((late, day) for late in _LATENESS for day in days):
            wish = wish._replace(rest=None) if patterns in (none, _patterns(network)) else wish
            loose = [piece._replace(larr=piece.larr + lateness) for piece in work]
            # A day is not stretched without end to wait for a site.
            for home in (rules, replace(rules, max_day=NEVER))[: 1 + (work is days[-1][1] and rules is days[-1][2])]:
                if not obstacle_to(loose, home) and (timing := _best(loose, home, network, patterns, wish, law)):
                    return timing
    return Timing(0.0, wish.start, (), days[-1][1])


def _patterns(network: Network) -> list[tuple[Break, ...]]:
    return [pattern.breaks for pattern in network.break_patterns] or [()]


def _with_held_break(network: Network, wish: Wish) -> Iterator[list[tuple[Break, ...]]]:
    """Patterns with the break at its time or just after a turn; first those that allow that time."""
    if wish.rest is None:
        return
    code = wish.rest[0]
    offset = max(0, wish.rest[1] - wish.start)
    having = [rests for rests in _patterns(network) if any(rest.code == code for rest in rests)]
    allowing = [rests for rests in having if any(r.code == code and r.early <= offset <= r.late for r in rests)]
    for slack, others_free in ((0, False), (HOUR // 2, False), (3 * HOUR, True)):
        yield [
            tuple(
                replace(rest, early=offset, late=offset + slack)
                if rest.code == code
                else replace(
                    rest,
                    early=min(rest.early, max(0, offset - 2 * HOUR)) if others_free else rest.early,
                    late=NEVER if others_free else rest.late,
                )
                for rest in rests
            )
            for rests in allowing or having
        ]


def _best(
    pieces: Sequence[Segment],
    home: Domicile,
    network: Network,
    patterns: Sequence[tuple[Break, ...]],
    wish: Wish,
    law: Law | None = None,
) -> Timing | None:
    law = network.settings.law if law is None else law
    costs = network.costs
    roads = [piece for piece in pieces if piece.kind == ROAD]
    top = max((min(len(piece.jobs), 2) for piece in roads), default=0)
    fixed = sum(piece.miles * costs.per_mile[min(len(piece.jobs), 2)] for piece in roads) if costs else 0.0
    fixed += costs.per_driver + home.min_day * costs.per_hour[top] / HOUR if costs else 0.0
    best: tuple[tuple[float, int, int, int], Timing] | None = None
    work = home.sign_on + sum(piece.length for piece in pieces)
    narrowed = list(pieces)
    for index in range(len(pieces) - 2, -1, -1):  # a larr holds for all that comes before it too
        after = narrowed[index + 1]
        narrowed[index] = pieces[index]._replace(larr=min(pieces[index].larr, after.larr - after.length))
    for rests in patterns:
        for owed in range(len(rests) + 1):
            if wish.rest and any(rest.code == wish.rest[0] for rest in rests[owed:]):
                continue
            resting = sum(rest.length for rest in rests[:owed])
            unpaid = min(home.unpaid_break, resting)
            least = max(0, work + resting - unpaid - home.min_day) * costs.overtime[top] / HOUR if costs else 0.0
            if best and best[0][:3] <= (round(fixed + least, 6), work + resting, 0):
                continue
            ends = (
                label for span in _starts(narrowed, home, wish) for label in _ends(narrowed, home, rests, owed, span)
            )
            for elapsed, clock, earliest, latest, untidiness, slots in ends:
                start = min(latest, max(earliest, clock - elapsed, wish.start))
                halts = None
                if law.applies:
                    shortest = max(earliest, clock - elapsed)
                    tries = (
                        start,
                        *(max(earliest, shortest - by) for by in (0, law.second_part, law.rest, 2 * law.rest)),
                    )
                    found = ((s, lawful_halts(law, home, pieces, s, rests, slots)) for s in dict.fromkeys(tries))
                    if (lawful := next(((s, *each) for s, each in found if each), None)) is None:
                        continue
                    start = lawful[0]
                    elapsed = lawful[1] - lawful[0]
                    halts = lawful[2]
                overtime = max(0, elapsed - unpaid - home.min_day)
                cost = fixed + (overtime * costs.overtime[top] / HOUR if costs else 0.0)
                # An edit should not make a driver come early and wait, only to move a break off the road.
                rank = round(cost, 6), elapsed + 60 * untidiness, abs(start - wish.start), owed
                if best is None or rank < best[0]:
                    best = rank, Timing(cost, start, list(zip(slots, rests, strict=False)), pieces, halts)
    return best[1] if best else None


def _starts(pieces: Sequence[Segment], home: Domicile, wish: Wish) -> list[tuple[int, int, int]]:
    """The first and last start, and the last end, in the domicile's hours on each day that could serve."""
    first, last = (wish.start, wish.start) if wish.holds_start else (0, NEVER)
    ready = max(first, *(piece.eavl for piece in pieces))
    if any(piece.gates for piece in pieces):
        last = min(last, max(ready, wish.start) + DAY)
    if home.hours.always:
        return [(first, last, NEVER)]
    days = sorted({home.hours.opened(time) + later for time in (ready, wish.start) for later in (-DAY, 0, DAY)})
    return [(max(first, opens), last, opens + home.hours.length) for opens in days if opens <= last]


def _through_gates(labels: list[Label], piece: Segment, longest: int) -> Iterator[Label]:
    for e, c, lo, hi, untidiness, slots in labels:
        for first, last in piece.gaps(max(c, piece.eavl, lo + e)):
            if first > min(piece.larr, hi + longest):
                break
            yield e, first, lo, min(hi, last - e), untidiness, slots
            if last - e >= hi:
                break


def _ends(
    pieces: Sequence[Segment], home: Domicile, rests: tuple[Break, ...], owed: int, span: tuple[int, int, int]
) -> list[Label]:
    """The ways through the day with exactly the first `owed` breaks."""
    leave_by = min((rest.early for rest in rests[owed:]), default=NEVER)
    room = min([home.max_day, *(rest.late for rest in rests[owed:])]) - sum(piece.length for piece in pieces)
    last_road = max((index for index, piece in enumerate(pieces) if piece.kind == ROAD), default=-1)
    ahead = [sum(rest.length for rest in rests[k:owed]) for k in range(owed + 1)]
    before_last = home.sign_on + sum(piece.length for piece in pieces[: max(last_road, 0)])
    if home.sign_on + ahead[0] > room or (last_road >= 0 and before_last > leave_by):
        return []
    starts = span[:2]
    is_free = not any(piece.gates for piece in pieces)
    lengths = accumulate((piece.length for piece in pieces), initial=0)
    starts = (
        max(starts[0], *(piece.eavl - done - room for piece, done in zip(pieces, lengths, strict=False))),
        starts[1],
    )
    labels: list[Label] = [(home.sign_on, home.sign_on, *starts, 0, ())]
    require_time()
    for index, piece in enumerate(pieces):
        _branch(
            labels,
            rests[:owed],
            2 * index,
            0,
            piece.kind in (ROAD, IN),
            piece.length if is_free and piece.eavl == 0 and piece.kind in (OUT, ROAD) else -1,
        )
        if piece.gates:
            labels = list(_through_gates(labels, piece, home.max_day))
        if index == last_road:
            labels = [(e, c, max(lo, c - leave_by), hi, u, s) for e, c, lo, hi, u, s in labels if e <= leave_by]
        labels = [(e + piece.length, max(c, piece.eavl) + piece.length, *rest) for e, c, *rest in labels]  # type: ignore[misc]
        room += piece.length
        if piece.kind == ROAD:
            _branch(labels, rests[:owed], 2 * index + 1, piece.length, 4, 0)
        alive = list[Label]()
        due = min(piece.larr, span[2])
        for e, c, lo, hi, untidiness, slots in labels:
            limit = min(room - ahead[len(slots)], rests[len(slots)].late if len(slots) < owed else NEVER)
            lo = max(lo, c - limit)
            hi = min(hi, due - e)
            if e <= limit and lo <= hi and c <= due:
                alive.append((max(e, c - hi), max(c, lo + e), lo, hi, untidiness, slots))
        labels = alive if len(alive) < 3 else _unbeaten(alive)
        if not labels:
            break
    return [label for label in labels if len(label[5]) == owed]


def _branch(labels: list[Label], rests: tuple[Break, ...], slot: int, road: int, untidy: int, ahead: int) -> None:
    """A break that would still be early `ahead` seconds on is left to the next slot, which does as well."""
    for e, c, lo, hi, untidiness, slots in labels:  # also over those that are appended
        if len(slots) < len(rests):
            rest = rests[len(slots)]
            if ahead >= 0 and max(e, c - lo) + ahead < rest.early:
                continue
            free = rests[len(slots) - 1].early + rests[len(slots) - 1].length if slots else 0
            lo = max(lo, c - road - rest.late)
            if max(e - road, free) <= rest.late and lo <= hi:
                labels.append(
                    (max(e, rest.early) + rest.length, c + rest.length, lo, hi, untidiness + untidy, (*slots, slot))
                )


def _unbeaten(labels: list[Label]) -> list[Label]:
    kept: list[Label] = []
    for label in sorted(labels):
        _, c, lo, hi, untidiness, slots = label
        if not any(
            k[1] <= c and k[2] <= lo and k[3] >= hi and k[4] <= untidiness and len(k[5]) == len(slots) for k in kept
        ):
            kept.append(label)
    return kept
