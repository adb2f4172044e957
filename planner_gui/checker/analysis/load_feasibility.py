"""Whether one driver with nothing else to do could serve a load, and if not, what stands in the way."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from planner_gui.model.network import Break, Domicile, Load, Network
from planner_gui.model.wording import Sentence, Span, say

_NEVER = 10**12  # later than any time


class Obstacle(NamedTuple):
    """Why a load cannot be served: the rule that every day with it would break."""

    rule: str
    reason: Sentence  # ends the sentence "Load 7 cannot be served: ..."

    def text(self) -> str:
        return self.reason.text()


class _Work(NamedTuple):
    """A turn, a leg or yard work, with any limits on when it is done."""

    length: int
    not_before: int = 0
    done_by: int = _NEVER
    is_leg: bool = False


_NO_WORK = _Work(0)  # a moment between two pieces of work, at which breaks may be taken


class _Timing(NamedTuple):
    """How far a day has got while its start is still free: for a start s, the time is max(s + elapsed, clock)."""

    elapsed: int
    clock: int
    earliest: int  # s lies from `earliest` to `latest`
    latest: int
    num_breaks: int  # taken so far

    def within(self, limit: int) -> "_Timing | None":
        """With only those starts from which no more than `limit` has passed; None if there are none."""
        earliest = max(self.earliest, self.clock - limit)
        if self.elapsed > limit or earliest > self.latest:
            return None
        return self._replace(earliest=earliest)


class _NearMiss(NamedTuple):
    """A domicile from which the load could not be served."""

    excess: int  # of the round trip over its longest day; where that is not above 0, it is the breaks that do not fit
    domicile: Domicile


def obstacle(
    load: Load, network: Network, domiciles: Iterable[Domicile] | None = None, not_before: int = 0
) -> Obstacle | None:
    """None if some domicile can serve it, with a day that starts at `not_before` or later."""
    if barred := _barred(load, network):
        return barred
    work = _work_on(load, network)
    window = load.larr - load.eavl
    needed = _length(work)
    if needed > window:
        template = "its window is {} long, {} less than the {} that it takes"
        return Obstacle("window.late", say(template, Span(window), Span(needed - window), Span(needed)))
    if closed := _closed_sites(load, work, network):
        return closed
    staffed = [domicile for domicile in domiciles or network.domiciles.values() if domicile.max_drivers != 0]
    if not staffed:
        return Obstacle("domicile.drivers", say("no domicile has any drivers"))
    return _no_round_trip(load, work, staffed, network, not_before)


def _barred(load: Load, network: Network) -> Obstacle | None:
    """Whether no road leads there, or the sites at its ends or the roads are closed to its trailer type."""
    name = network.place_name
    if load.hauled and not network.roads.quickest(load.origin, load.destination, trailers=1):
        return Obstacle("arc.none", say("no road leads from {} to {}", name(load.origin), name(load.destination)))
    types = network.types_of([load.id])
    for site in (network.locations[load.origin], network.locations[load.destination]):
        if site.bars(trailers=1, types=types):
            return Obstacle("site.trailer", say("{} is closed to trailer type {}", name(site.id), load.trailer))
    if not network.roads.quickest(load.origin, load.destination, trailers=1, types=types):
        return Obstacle("arc.none", say("every way is closed to trailer type {}", load.trailer))
    return None


def _closed_sites(load: Load, work: list[_Work], network: Network) -> Obstacle | None:
    """Whether waiting for the sites at its ends to open makes it late."""
    origin = network.locations[load.origin]
    destination = network.locations[load.destination]
    time = load.eavl
    for number, piece in enumerate(work, 1):
        if piece.length and not piece.is_leg:
            site = destination if number == len(work) else origin
            time = site.hours.earliest(time, piece.length)
        time += piece.length
    if time <= load.larr:
        return None
    with_hours = [site for site in dict.fromkeys((origin, destination)) if not site.hours.always]
    hours = [say("{} ({})", network.place_name(site.id), site.hours.words) for site in with_hours]
    template = "its window misses the hours of " + " and ".join("{}" for _ in hours)
    return Obstacle("site.closed", say(template, *hours))


def _no_round_trip(
    load: Load, work: list[_Work], domiciles: list[Domicile], network: Network, not_before: int
) -> Obstacle | None:
    """Tries a day out to the load and home again from each domicile, the nearest first."""
    most_driving = network.settings.law.most_driving
    longest_day = max(domicile.max_day for domicile in domiciles)
    needed = _length(work)
    nearest: _NearMiss | None = None
    unlawful: list[int] = []  # the driving time of each round trip that has too much
    for domicile, time_there in _nearest_first(domiciles, load.origin, network):
        if nearest and time_there + needed - longest_day > max(0, nearest.excess):
            break  # no domicile that is further away can serve it, or miss by less
        there = _trip(domicile.location, load.origin, 0, network)
        back = _trip(load.destination, domicile.location, 0, network)
        if there is None or back is None:
            continue
        day = [*there, *work, *back]
        driving = _length(piece for piece in day if piece.is_leg)
        if 0 < most_driving < driving:
            unlawful.append(driving)
            continue
        if not domicile.hours.always:
            domicile = replace(domicile, max_day=min(domicile.max_day, domicile.hours.length))
        excess = domicile.sign_on + _length(day) + domicile.sign_off - domicile.max_day
        if excess <= 0 and _fits_some_pattern(day, domicile, network, not_before):
            return None
        if nearest is None or excess < nearest.excess:
            nearest = _NearMiss(excess, domicile)
    return _why_no_round_trip(load, nearest, unlawful, network)


def _why_no_round_trip(load: Load, nearest: _NearMiss | None, unlawful: list[int], network: Network) -> Obstacle:
    name = network.place_name
    if nearest is None and unlawful:
        template = "from any domicile it takes {} of driving, and the law allows {}"
        return Obstacle("driving.total", say(template, Span(min(unlawful)), Span(network.settings.law.most_driving)))
    if nearest is None:
        template = "no tractor can get from a domicile to {} and home from {} without a trailer"
        return Obstacle("arc.none", say(template, name(load.origin), name(load.destination)))
    excess, domicile = nearest
    if excess > 0:
        template = "even from the nearest domicile, {}, the round trip is {} longer than the longest day of {}"
        return Obstacle("day.too-long", say(template, name(domicile.location), Span(excess), Span(domicile.max_day)))
    reason = say("no day from any domicile has room for both its window and the breaks that are due")
    return Obstacle("break.window", reason)


def _nearest_first(domiciles: Iterable[Domicile], place: str, network: Network) -> Iterator[tuple[Domicile, int]]:
    """Those from which a bare tractor can get to the place, each with its driving time."""
    waiting = {domicile.location: domicile for domicile in domiciles}
    for other, way in network.roads.backwards.nearest_first(place, trailers=0):
        if other in waiting:
            yield waiting.pop(other), way.time
        if not waiting:
            return


def _length(work: Iterable[_Work]) -> int:
    return sum(piece.length for piece in work)


def _trip(
    origin: str, destination: str, trailers: int, network: Network, types: frozenset[str] = frozenset()
) -> list[_Work] | None:
    """The out-turn, the leg, and the wash with the in-turn. None where no road is open."""
    if origin == destination:
        return []
    way = network.roads.quickest(origin, destination, trailers, types)
    if way is None:
        return None
    start = network.locations[origin]
    end = network.locations[destination]
    return [_Work(start.turn_out[trailers]), _Work(way.time, is_leg=True), _Work(end.wash + end.turn_in[trailers])]


def _work_on(load: Load, network: Network) -> list[_Work]:
    """Its yard work and its haul, held to its window."""
    work = [] if load.yard_work is None else [_Work(load.yard_work)]
    work += _trip(load.origin, load.destination, 1, network, network.types_of([load.id])) or []
    work[0] = work[0]._replace(not_before=load.eavl)
    work[-1] = work[-1]._replace(done_by=load.larr)
    return work


def _fits_some_pattern(day: list[_Work], domicile: Domicile, network: Network, not_before: int) -> bool:
    """Tries each pattern with its first so many breaks taken."""
    patterns = [pattern.breaks for pattern in network.break_patterns] or [()]
    for breaks in patterns:
        for count in range(len(breaks) + 1):
            if _fits(day, domicile, breaks[:count], breaks[count:], not_before):
                return True
    return False


def _fits(
    day: list[_Work], domicile: Domicile, taken: tuple[Break, ...], not_due: tuple[Break, ...], not_before: int
) -> bool:
    """Whether the work can be timed with the breaks `taken`, and so that the others do not become due."""
    longest = min([domicile.max_day, *(rest.late for rest in not_due)]) - domicile.sign_off
    if domicile.sign_on + _length(day) + sum(rest.length for rest in taken) > longest:
        return False
    last_leg = max((index for index, work in enumerate(day) if work.is_leg), default=None)
    signed_on = _Timing(
        elapsed=domicile.sign_on, clock=not_before + domicile.sign_on, earliest=not_before, latest=_NEVER, num_breaks=0
    )
    timings = {signed_on}
    for index, work in enumerate(day):
        timings = {after for timing in timings for after in _through(timing, _NO_WORK, taken)}
        if index == last_leg and not_due:
            latest_departure = min(rest.early for rest in not_due)
            timings = set(filter(None, (timing.within(latest_departure) for timing in timings)))
        timings = {after for timing in timings for after in _through(timing, work, taken) if after.elapsed <= longest}
    ends = (after for timing in timings for after in _through(timing, _NO_WORK, taken))
    return any(end.num_breaks == len(taken) and end.within(longest) for end in ends)


def _through(timing: _Timing, work: _Work, breaks: tuple[Break, ...]) -> Iterator[_Timing]:
    """The timings after a piece of work, with none, one or more of the next breaks taken during it."""
    # `timing` is the first moment at which the next break could begin. `elapsed` and `clock` are at the work's end.
    timing = timing._replace(clock=max(timing.clock, work.not_before))
    elapsed = timing.elapsed + work.length
    clock = timing.clock + work.length
    while True:
        latest = min(timing.latest, work.done_by - elapsed)
        if clock <= work.done_by and timing.earliest <= latest:
            yield _Timing(elapsed, clock, timing.earliest, latest, timing.num_breaks)
        if timing.num_breaks == len(breaks):
            return
        rest = breaks[timing.num_breaks]
        ready = timing.within(rest.late)
        if ready is None:
            return
        timing = _Timing(
            elapsed=max(ready.elapsed, rest.early) + rest.length,
            clock=ready.clock + rest.length,
            earliest=ready.earliest,
            latest=ready.latest,
            num_breaks=ready.num_breaks + 1,
        )
        elapsed = max(elapsed, rest.early) + rest.length
        clock += rest.length
