"""Whether one driver with nothing else to do could serve a load, and if not, what stands in the way."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from planner_gui.model.network import Break, Domicile, Load, Network
from planner_gui.model.wording import Sentence, Span, say

_NEVER = 10**12


class _Work(NamedTuple):
    length: int
    not_before: int = 0
    done_by: int = _NEVER
    is_leg: bool = False


class _Timing(NamedTuple):
    """For a start s in [earliest, latest], the time here is max(s + elapsed, clock)."""

    elapsed: int
    clock: int
    earliest: int
    latest: int
    breaks: int

    def within(self, limit: int) -> Iterator["_Timing"]:
        earliest = max(self.earliest, self.clock - limit)
        if self.elapsed <= limit and earliest <= self.latest:
            yield self._replace(earliest=earliest)


class Obstacle(NamedTuple):
    rule: str
    reason: Sentence  # ends the sentence "Load 7 cannot be served: ..."

    def text(self) -> str:
        return self.reason.text()


def obstacle(
    load: Load, network: Network, domiciles: Iterable[Domicile] | None = None, not_before: int = 0
) -> Obstacle | None:
    """None if some domicile can serve it, with a day that starts at `not_before` or later."""
    name = network.place_name
    roads = network.roads
    if load.hauled and not roads.quickest(load.origin, load.destination, 1):
        return Obstacle("arc.none", say("no road leads from {} to {}", name(load.origin), name(load.destination)))
    if barred := _barred(load, network):
        return barred
    job = _job(load, network)
    needed = sum(work.length for work in job)
    if needed > load.larr - load.eavl:
        template = "its window is {} long, {} less than the {} that it takes"
        return Obstacle(
            "window.late",
            say(template, Span(load.larr - load.eavl), Span(needed - load.larr + load.eavl), Span(needed)),
        )
    staffed = [domicile for domicile in domiciles or network.domiciles.values() if domicile.max_drivers != 0]
    if not staffed:
        return Obstacle("domicile.drivers", say("no domicile has any drivers"))
    nearest: tuple[int, Domicile] | None = None
    too_far = 0
    longest_day = max(domicile.max_day for domicile in staffed)
    for domicile, away in _nearest_first(staffed, load.origin, network):
        if nearest and away + needed - longest_day > max(0, nearest[0]):
            break
        there = _run(domicile.location, load.origin, 0, network)
        back = _run(load.destination, domicile.location, 0, network)
        if there is None or back is None:
            continue
        day = [*there, *job, *back]
        driving = sum(work.length for work in day if work.is_leg)
        law = network.settings.law
        if 0 < law.most_driving < driving:
            too_far = min(too_far or driving, driving)
            continue
        domicile = replace(
            domicile, max_day=min(domicile.max_day, domicile.hours.length if not domicile.hours.always else _NEVER)
        )
        excess = domicile.sign_on + sum(work.length for work in day) + domicile.sign_off - domicile.max_day
        patterns = [pattern.breaks for pattern in network.break_patterns] or [()]
        if excess <= 0 and any(
            _fits(day, domicile, rests[:k], rests[k:], not_before) for rests in patterns for k in range(len(rests) + 1)
        ):
            return None
        if nearest is None or excess < nearest[0]:
            nearest = excess, domicile
    if nearest is None and too_far:
        template = "from any domicile it takes {} of driving, and the law allows {}"
        return Obstacle("driving.total", say(template, Span(too_far), Span(network.settings.law.most_driving)))
    if nearest is None:
        template = "no tractor can get from a domicile to {} and home from {} without a trailer"
        return Obstacle("arc.none", say(template, name(load.origin), name(load.destination)))
    excess, domicile = nearest
    if excess > 0:
        template = "even from the nearest domicile, {}, the round trip is {} longer than the longest day of {}"
        return Obstacle("day.too-long", say(template, name(domicile.location), Span(excess), Span(domicile.max_day)))
    return Obstacle(
        "break.window", say("no day from any domicile has room for both its window and the breaks that are due")
    )


def _nearest_first(domiciles: Iterable[Domicile], place: str, network: Network) -> Iterator[tuple[Domicile, int]]:
    """Those from which a bare tractor can get to the place, each with its driving time."""
    waiting = {domicile.location: domicile for domicile in domiciles}
    for other, way in network.roads.backwards.nearest_first(place, 0):
        if other in waiting:
            yield waiting.pop(other), way.time
        if not waiting:
            return


def _barred(load: Load, network: Network) -> Obstacle | None:
    """By the sites at its ends, or by its trailer type."""
    name = network.place_name
    types = network.types_of([load.id])
    time = load.eavl
    origin = network.locations[load.origin]
    destination = network.locations[load.destination]
    for place in (place for place in (origin, destination) if place.bars(1, types)):
        return Obstacle("site.trailer", say("{} is closed to trailer type {}", name(place.id), load.trailer))
    if not network.roads.quickest(load.origin, load.destination, 1, types):
        return Obstacle("arc.none", say("every way is closed to trailer type {}", load.trailer))
    job = _job(load, network)
    for place, work in zip([*[origin] * (len(job) - 1), destination], job, strict=True):
        time = (time if work.is_leg or not work.length else place.hours.earliest(time, work.length)) + work.length
    if time > load.larr >= load.eavl + sum(work.length for work in job):
        hours = [say("{} ({})", name(p.id), p.hours.words) for p in {origin: 0, destination: 0} if not p.hours.always]
        return Obstacle(
            "site.closed", say("its window misses the hours of " + " and ".join(["{}"] * len(hours)), *hours)
        )
    return None


def _run(
    origin: str, destination: str, trailers: int, network: Network, types: frozenset[str] = frozenset()
) -> list[_Work] | None:
    if origin == destination:
        return []
    way = network.roads.quickest(origin, destination, trailers, types)
    if way is None:
        return None
    start = network.locations[origin]
    end = network.locations[destination]
    return [_Work(start.turn_out[trailers]), _Work(way.time, is_leg=True), _Work(end.wash + end.turn_in[trailers])]


def _job(load: Load, network: Network) -> list[_Work]:
    job = [] if load.yard_work is None else [_Work(load.yard_work)]
    job += _run(load.origin, load.destination, 1, network, network.types_of([load.id])) or []
    job[0] = job[0]._replace(not_before=load.eavl)
    job[-1] = job[-1]._replace(done_by=load.larr)
    return job


def _fits(
    day: list[_Work], domicile: Domicile, taken: tuple[Break, ...], not_due: tuple[Break, ...], earliest: int
) -> bool:
    last_leg = max((index for index, work in enumerate(day) if work.is_leg), default=None)
    longest = min([domicile.max_day, *(rest.late for rest in not_due)]) - domicile.sign_off
    if domicile.sign_on + sum(work.length for work in day) + sum(rest.length for rest in taken) > longest:
        return False
    timings = {_Timing(domicile.sign_on, earliest + domicile.sign_on, earliest, _NEVER, 0)}
    for index, work in enumerate(day):
        timings = {after for timing in timings for after in _through(timing, _Work(0), taken)}
        if index == last_leg and not_due:
            timings = {after for timing in timings for after in timing.within(min(rest.early for rest in not_due))}
        timings = {after for timing in timings for after in _through(timing, work, taken) if after.elapsed <= longest}
    ends = (after for timing in timings for after in _through(timing, _Work(0), taken))
    return any(end.breaks == len(taken) and any(end.within(longest)) for end in ends)


def _through(timing: _Timing, work: _Work, rests: tuple[Break, ...]) -> Iterator[_Timing]:
    """The timings after a piece of work, with none, one or more of the next breaks taken during it."""
    timing = timing._replace(clock=max(timing.clock, work.not_before))
    elapsed = timing.elapsed + work.length
    clock = timing.clock + work.length
    while True:
        latest = min(timing.latest, work.done_by - elapsed)
        if clock <= work.done_by and timing.earliest <= latest:
            yield _Timing(elapsed, clock, timing.earliest, latest, timing.breaks)
        if timing.breaks == len(rests):
            return
        rest = rests[timing.breaks]
        ready = next(timing.within(rest.late), None)
        if ready is None:
            return
        resumes = max(ready.elapsed, rest.early) + rest.length
        timing = _Timing(resumes, ready.clock + rest.length, ready.earliest, ready.latest, ready.breaks + 1)
        elapsed = max(elapsed, rest.early) + rest.length
        clock = clock + rest.length
