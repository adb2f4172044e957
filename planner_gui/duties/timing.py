"""Times one duty in plain Python, so that an edit never waits for the compiler.

It finds what the kernel `evaluate_route` does, and a test holds the two together. Editing needs more besides: a start
that stays near the old one or is held, a break that is held, and a timing even where none is legal.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from planner_gui.duties.break_placement import Label, Starts, place_breaks
from planner_gui.duties.duty import Duty, Segment, segments_of
from planner_gui.duties.limits import NO_LIMITS, NONE_BROKEN, RULE_CODES, DutyLimits, broken_limit, limits_of
from planner_gui.duties.rows import Halt, PlacedBreaks, lawful_halts
from planner_gui.duties.segments import NEVER, ONLY_DOORS, ROAD
from planner_gui.model.clock import DAY, HOUR, MINUTE
from planner_gui.model.driving_law import NO_LAW, Law
from planner_gui.model.hours import ALWAYS
from planner_gui.model.network import Break, Costs, Domicile, Network
from planner_gui.model.time_limit import require_time

Pattern = tuple[Break, ...]

_COST_DECIMALS = 6  # costs that agree so far are equal


@dataclass(frozen=True)
class TimingParams:
    """How a timing is chosen among equally cheap ones, and how the rules are bent where none is legal."""

    # What a point of break penalty is worth in length. An edit should not make a driver come early and wait, only to
    # move a break off the road.
    seconds_a_penalty: int = MINUTE
    # By how much the loads may be late, tried in this order.
    lateness: tuple[int, ...] = (
        0,
        6 * MINUTE,
        18 * MINUTE,
        36 * MINUTE,
        HOUR,
        2 * HOUR,
        4 * HOUR,
        8 * HOUR,
        DAY,
        NEVER,
    )
    held_break_slack: int = HOUR // 2  # how much later a held break may begin, so that a turn can end first
    last_slack: int = 3 * HOUR  # the same as a last resort, when the other breaks give way too
    others_earlier_by: int = 2 * HOUR  # those may then begin so long before the held one


PARAMS = TimingParams()


class Timing(NamedTuple):
    """A duty with its start and its breaks settled."""

    cost: float
    start: int
    breaks: PlacedBreaks
    segments: Sequence[Segment]
    halts: Sequence[Halt] | None = None  # under a driving-time law


class Wish(NamedTuple):
    """What an edit asks of a timing."""

    start: int = 0  # the start stays near this
    holds_start: bool = False  # or exactly at it
    rest: tuple[str, int] | None = None  # a break's code, and when it is to begin


class _Terms(NamedTuple):
    """A duty's segments, and the rules that they are timed under."""

    segments: Sequence[Segment]
    home: Domicile
    law: Law
    limits: DutyLimits


def obstacle_to(segments: Sequence[Segment], home: Domicile) -> str | None:
    """The rule that is broken even without breaks."""
    work = home.sign_on
    clock = home.sign_on
    latest_start = NEVER
    for segment in segments:
        work += segment.length
        clock = max(clock, segment.eavl) + segment.length
        if clock > segment.larr:
            return "window.late"
        latest_start = min(latest_start, segment.larr - work)
    return "day.too-long" if max(work, clock - latest_start) > home.max_day else None


def legal_timing(duty: Duty, network: Network, wish: Wish) -> Timing | str:
    """The cheapest legal timing, or else the code of the rule that stands in the way. Raises OutOfTime."""
    require_time()
    segments, fault = segments_of(duty, network)
    fault = fault or obstacle_to(segments, duty.home)
    if fault:
        return fault
    terms = _true_terms(segments, duty.home, network)
    patterns = _patterns(network)
    if timing := _cheapest(terms, network.costs, patterns, wish):
        return timing
    for rule, looser in _loosened(terms):
        if _cheapest(looser, network.costs, patterns, wish):
            return rule
    return "break.window"


def any_timing(duty: Duty, network: Network, wish: Wish) -> Timing:
    """A timing that is legal if any is. Otherwise the duty runs long or the loads are late, by little."""
    segments, _ = segments_of(duty, network)
    true_terms = _true_terms(segments, duty.home, network)
    all_terms = [true_terms, *(looser for _, looser in _loosened(true_terms))]
    loosest = all_terms[-1]
    own_patterns = _patterns(network)
    no_breaks: list[Pattern] = [()]

    for patterns in (*_with_held_break(own_patterns, wish), own_patterns, no_breaks):
        if patterns in (own_patterns, no_breaks):
            wish = wish._replace(rest=None)
        for lateness, terms in product(PARAMS.lateness, all_terms):
            later = [segment._replace(larr=segment.larr + lateness) for segment in terms.segments]
            homes = [terms.home]
            if terms.segments is loosest.segments and terms.home is loosest.home:
                homes.append(replace(terms.home, max_day=NEVER))  # but never only to wait for a site
            for home in homes:
                if obstacle_to(later, home):
                    continue
                if timing := _cheapest(terms._replace(segments=later, home=home), network.costs, patterns, wish):
                    return timing
    return Timing(0.0, wish.start, (), loosest.segments)


def _true_terms(segments: Sequence[Segment], home: Domicile, network: Network) -> _Terms:
    return _Terms(segments, home, network.settings.law, limits_of(home, network))


def _broken_limit(terms: _Terms) -> int:
    if terms.limits == NO_LIMITS:
        return NONE_BROKEN
    return broken_limit(terms.segments, len(terms.segments), terms.limits)


def _loosened(terms: _Terms) -> Iterator[tuple[str, _Terms]]:
    """The terms with one more rule set aside each time, after that rule's code."""
    for rule, only_doors in (("dock.capacity", 1), ("site.closed", 0)):
        if any(interval[ONLY_DOORS] == only_doors for segment in terms.segments for interval in segment.blocked):
            segments = []
            for segment in terms.segments:
                others = [interval for interval in segment.blocked if interval[ONLY_DOORS] != only_doors]
                segments.append(segment._replace(blocked=others))
            terms = terms._replace(segments=segments)
            yield rule, terms
    if not terms.home.hours.always:
        terms = terms._replace(home=replace(terms.home, hours=ALWAYS))
        yield "domicile.hours", terms
    broken = _broken_limit(terms)
    if broken != NONE_BROKEN:
        yield RULE_CODES[broken], terms._replace(law=NO_LAW, limits=NO_LIMITS)
    elif terms.law.applies:
        yield "driving.break", terms._replace(law=NO_LAW)


def _patterns(network: Network) -> list[Pattern]:
    return [pattern.breaks for pattern in network.break_patterns] or [()]


def _with_held_break(patterns: list[Pattern], wish: Wish) -> Iterator[list[Pattern]]:
    """The patterns with the wished break at its time, then with some slack, and last with the others giving way."""
    if wish.rest is None:
        return
    code, begin = wish.rest
    offset = max(0, begin - wish.start)
    having = [pattern for pattern in patterns if any(rest.code == code for rest in pattern)]
    allowing = [
        pattern
        for pattern in having
        if any(rest.code == code and rest.early <= offset <= rest.late for rest in pattern)
    ]

    def moved(rest: Break, slack: int, others_give_way: bool) -> Break:
        if rest.code == code:
            return replace(rest, early=offset, late=offset + slack)
        if others_give_way:
            return replace(rest, early=min(rest.early, max(0, offset - PARAMS.others_earlier_by)), late=NEVER)
        return rest

    for slack, others_give_way in ((0, False), (PARAMS.held_break_slack, False), (PARAMS.last_slack, True)):
        yield [tuple(moved(rest, slack, others_give_way) for rest in pattern) for pattern in allowing or having]


class _Price:
    """What a duty costs, as a function of its length."""

    def __init__(self, segments: Sequence[Segment], home: Domicile, costs: Costs | None) -> None:
        self._home = home
        self._fixed = 0.0
        self._overtime_rate = 0.0
        if costs:
            legs = [(road.miles, min(len(road.tasks), 2)) for road in segments if road.kind == ROAD]
            highest = max((configuration for _, configuration in legs), default=0)
            self._fixed = sum(miles * costs.per_mile[configuration] for miles, configuration in legs)
            self._fixed += costs.per_driver + home.min_day * costs.per_hour[highest] / HOUR
            self._overtime_rate = costs.overtime[highest]

    def at(self, length: int, time_on_breaks: int) -> float:
        overtime = max(0, length - min(self._home.unpaid_break, time_on_breaks) - self._home.min_day)
        return self._fixed + overtime * self._overtime_rate / HOUR


class _Rank(NamedTuple):
    """The less, the better a timing."""

    cost: float
    length_with_penalty: int
    distance_from_wish: int
    num_breaks: int


def _cheapest(terms: _Terms, costs: Costs | None, patterns: Sequence[Pattern], wish: Wish) -> Timing | None:
    if _broken_limit(terms) != NONE_BROKEN:
        return None
    home = terms.home
    price = _Price(terms.segments, home, costs)
    work = home.sign_on + sum(segment.length for segment in terms.segments)
    tightened = _with_deadlines_propagated(terms.segments)
    all_starts = _starts(tightened, home, wish)
    best: Timing | None = None
    best_rank: _Rank | None = None

    for pattern in patterns:
        for num_breaks in range(len(pattern) + 1):
            if wish.rest and any(rest.code == wish.rest[0] for rest in pattern[num_breaks:]):
                continue
            time_on_breaks = sum(rest.length for rest in pattern[:num_breaks])
            shortest = work + time_on_breaks
            least_cost = round(price.at(shortest, time_on_breaks), _COST_DECIMALS)
            if best_rank and best_rank <= _Rank(least_cost, shortest, 0, NEVER):
                continue
            for starts in all_starts:
                for label in place_breaks(tightened, home, pattern, num_breaks, starts):
                    settled = _settle(label, terms, pattern, wish)
                    if settled is None:
                        continue
                    start, length, halts = settled
                    *_, penalty, slots = label
                    cost = price.at(length, time_on_breaks)
                    with_penalty = length + PARAMS.seconds_a_penalty * penalty
                    rank = _Rank(round(cost, _COST_DECIMALS), with_penalty, abs(start - wish.start), num_breaks)
                    if best_rank is None or rank < best_rank:
                        best_rank = rank
                        best = Timing(cost, start, list(zip(slots, pattern, strict=False)), terms.segments, halts)
    return best


def _with_deadlines_propagated(segments: Sequence[Segment]) -> list[Segment]:
    """A larr holds for all that comes before it too."""
    tightened = list(segments)
    for index in range(len(segments) - 2, -1, -1):
        following = tightened[index + 1]
        tightened[index] = segments[index]._replace(larr=min(segments[index].larr, following.larr - following.length))
    return tightened


def _settle(label: Label, terms: _Terms, pattern: Pattern, wish: Wish) -> tuple[int, int, list[Halt] | None] | None:
    """The label's start, as near to the wish as its least length allows, with that length and its halts under a law."""
    elapsed, clock, earliest, latest, _, slots = label
    first_shortest = max(earliest, clock - elapsed)
    wished = min(latest, max(first_shortest, wish.start))
    law = terms.law
    if not law.applies:
        return wished, elapsed, None
    # Driving breaks take time, so earlier starts are tried too.
    earlier = (max(earliest, first_shortest - by) for by in (0, law.second_part, law.rest, 2 * law.rest))
    for start in dict.fromkeys((wished, *earlier)):
        if lawful := lawful_halts(law, terms.home, terms.segments, start, pattern, slots):
            end, halts = lawful
            return start, end - start, halts
    return None


def _starts(segments: Sequence[Segment], home: Domicile, wish: Wish) -> list[Starts]:
    """The starts within the domicile's hours, on each day that could serve."""
    first = wish.start if wish.holds_start else 0
    last = wish.start if wish.holds_start else NEVER
    ready = max(first, max(segment.eavl for segment in segments))
    if any(segment.blocked for segment in segments):  # hours come round, so a start that is a day later gains nothing
        last = min(last, max(ready, wish.start) + DAY)
    if home.hours.always:
        return [Starts(first, last, NEVER)]
    openings = {home.hours.opened(time) + shift for time in (ready, wish.start) for shift in (-DAY, 0, DAY)}
    return [Starts(max(first, opens), last, opens + home.hours.length) for opens in sorted(openings) if opens <= last]
