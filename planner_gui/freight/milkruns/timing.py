"""When each stop of a written plan happens. One with no start waits for its truck, window, shipment and door."""

import heapq
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from planner_gui.freight.milkruns.model import HAIR, MilkRunCase, MilkRunStop
from planner_gui.model.clock import DAY
from planner_gui.model.network import Location


class TimedStop(NamedTuple):
    stop: MilkRunStop
    travel: float  # infinite where there is no road
    miles: float
    arrives: float
    start: float
    done: float  # with the shipment itself
    end: float  # with the site's handling, after the last of a visit


def _lengths(case: MilkRunCase, stops: Sequence[MilkRunStop]) -> list[tuple[int, int]]:
    following = [*(stop.place for stop in stops[1:]), None]
    return [
        (
            own := stop.shipment.time(stop.unloads, stop.amount),
            own + case.sites[stop.place].handling * (stop.place != place),
        )
        for stop, place in zip(stops, following, strict=True)
    ]


def _first_door(site: Location, turns: list[tuple[int, int]], time: float, length: int) -> float:
    """`time` itself if there never is one; the rules then say so."""
    if site.hours.always and not site.docks:
        return time
    first = math.floor(time)
    start = math.ceil(time - HAIR)
    full = site.docks.full((turn for turn in turns if turn[1] > first), first, first + 3 * DAY) if length else []
    for shut, opens in sorted([*site.hours.closed(first, first + 3 * DAY), *full]):
        if start + max(length, 1) <= shut:
            break
        start = max(start, opens)
    return start if start < first + 2 * DAY else time


def timed(case: MilkRunCase) -> dict[str, list[TimedStop]]:
    routes = case.stops or {}
    lengths = {truck: _lengths(case, stops) for truck, stops in routes.items()}
    turns = defaultdict(list)
    for stop, (_, length) in (pair for truck in routes for pair in zip(routes[truck], lengths[truck], strict=True)):
        if stop.start is not None and length:
            turns[stop.place].append((stop.start, stop.start + length))
    dropped = dict.fromkeys(((s.piece, s.place) for stops in routes.values() for s in stops if s.unloads), math.inf)
    days = {truck: list[TimedStop]() for truck in routes}
    waiting = dict[object, list[str]]()
    queue = [(0.0, number, truck) for number, truck in enumerate(routes)]
    while queue or waiting:
        if not queue:  # each waits for what another brings
            dropped[key := next(iter(waiting))] = 0  # type: ignore[index]
            queue = [(0.0, 0, truck) for truck in sorted(waiting.pop(key))]
        now, number, truck = heapq.heappop(queue)
        day = days[truck]
        model = case.trucks[truck]
        stop = routes[truck][len(day)]
        (own, length) = lengths[truck][len(day)]
        travel, miles = case.way(day[-1].stop.place if day else model.yard, stop.place)
        arrives = (day[-1].end if day else model.opens) + (travel if travel < math.inf else 0)
        is_own_end = stop.place == (stop.shipment.destination if stop.unloads else stop.shipment.origin)
        there = 0 if stop.unloads or is_own_end or stop.start is not None else dropped.get((stop.piece, stop.place), 0)
        if there == math.inf:
            waiting.setdefault((stop.piece, stop.place), []).append(truck)
            continue
        opens = stop.shipment.windows[stop.unloads][0] if is_own_end else None
        start = max(arrives, there, opens or 0) if stop.start is None else stop.start
        site = case.network.locations[stop.place]
        goes_on = day and day[-1].stop.place == stop.place and day[-1].end == start
        if start > now and not goes_on:  # doors go to those who come first
            heapq.heappush(queue, (start, number, truck))
            continue
        if stop.start is None:
            start = _first_door(site, turns[stop.place], start, length)
            turns[stop.place] += [(round(start), round(start) + length)] * bool(length and site.docks)
        day.append(TimedStop(stop, travel, miles, arrives, start, start + own, start + length))
        if stop.unloads:
            dropped[stop.piece, stop.place] = start + own
        for other in (*waiting.pop((stop.piece, stop.place), ()), *[truck] * (len(day) < len(routes[truck]))):
            heapq.heappush(queue, (now, number, other))
    return days
