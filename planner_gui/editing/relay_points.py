"""Where and when a load could change drivers. Plain Python, so that a missing load can be explained at once."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice, pairwise, takewhile

from planner_gui.checker.analysis.load_feasibility import obstacle
from planner_gui.duties.segments import NEVER
from planner_gui.model.clock import DAY
from planner_gui.model.network import Load, Network
from planner_gui.model.roads import Roads
from planner_gui.model.time_limit import require_time

_MOST_PLACES = 40
_MOST_LEGS = 5
_MOST_CHAINS = 12


def _haul(origin: str, destination: str, network: Network) -> int:
    way = network.roads.quickest(origin, destination, 1)
    start = network.locations[origin]
    end = network.locations[destination]
    return start.turn_out[1] + way.time + end.wash + end.turn_in[1] if way else NEVER


def meeting_places(load: Load, network: Network, among: Collection[str] | None = None) -> list[tuple[int, str]]:
    """Those that the window has time for, each with the time that it adds, the least first."""
    if not load.hauled:
        return []
    direct = _haul(load.origin, load.destination, network)
    room = load.larr - load.eavl - (load.yard_work or 0) - network.settings.relay_margin
    there = _within(room, network.roads, load.origin)
    onward = _within(room, network.roads.backwards, load.destination)
    start = network.locations[load.origin]
    end = network.locations[load.destination]
    at_the_ends = start.turn_out[1] + end.wash + end.turn_in[1]
    places = []
    for name in (there.keys() & onward.keys()) - {load.origin, load.destination}:
        place = network.locations[name]
        through = at_the_ends + there[name] + place.wash + place.turn_in[1] + place.turn_out[1] + onward[name]
        if through <= room and not place.no_relay and (among is None or name in among):
            places.append((through - direct, name))
    return sorted(places)


def _within(longest: int, roads: Roads, origin: str) -> dict[str, int]:
    reached = takewhile(lambda found: found[1].time <= longest, roads.nearest_first(origin, 1))
    return {place: way.time for place, way in reached}


def legs_of(load: Load, places: Sequence[str], shares: Sequence[float], network: Network) -> tuple[Load, ...]:
    """The load as one for each leg, with these shares of its spare time. Empty if the window is too short."""
    stops = [load.origin, *places, load.destination]
    margin = network.settings.relay_margin
    tick = network.settings.unit.tick
    times = [_haul(*ends, network) for ends in pairwise(stops)]
    times[0] += load.yard_work or 0
    spare = load.larr - load.eavl - sum(times) - margin * len(places)
    legs: list[Load] = []
    for (origin, destination), time, share in zip(pairwise(stops), times, shares, strict=True):
        eavl = legs[-1].larr + margin if legs else load.eavl
        larr = (
            load.larr
            if destination == load.destination
            else eavl + time + int(spare * share / sum(shares) / tick) * tick
        )
        handed_over = load.handed_over or bool(legs)
        legs.append(
            replace(load, origin=origin, destination=destination, eavl=eavl, larr=larr, handed_over=handed_over)
        )
    return tuple(legs) if spare >= 0 else ()


def long_relays(load: Load, network: Network, among: Collection[str] | None = None) -> Iterator[tuple[Load, ...]]:
    """Relays in which each leg is a legal day by itself, those with the fewest legs first."""
    for places in islice(_chains(load, network, among), _MOST_CHAINS):
        count = len(places) + 1
        for shares in (
            [1.0] * count,
            *([1 + 5.0 * (leg == favoured) for leg in range(count)] for favoured in range(count)),
        ):
            legs = legs_of(load, places, shares, network)
            if legs and not any(obstacle(leg, network) for leg in legs):
                yield legs
                break


def _chains(load: Load, network: Network, among: Collection[str] | None) -> Iterator[tuple[str, ...]]:
    places = [place for _, place in meeting_places(load, network, among)[:_MOST_PLACES]]

    @cache
    def is_a_day(origin: str, destination: str) -> bool:
        require_time()
        later = load.handed_over or origin != load.origin
        leg = replace(load, origin=origin, destination=destination, eavl=DAY, larr=3 * DAY, handed_over=later)
        return obstacle(leg, network) is None

    reached: dict[str, tuple[str, ...]] = {load.origin: ()}
    for _ in range(_MOST_LEGS - 1):
        onward = {
            place: (*chain, place)
            for start, chain in reversed(reached.items())
            for place in places
            if is_a_day(start, place)
        }
        places = [place for place in places if place not in onward]
        reached = onward
        yield from (chain for place, chain in reached.items() if is_a_day(place, load.destination))
