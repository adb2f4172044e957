"""Where and when a load could change drivers. Plain Python, so that a missing load can be explained at once."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice, pairwise

from planner_gui.checker.analysis.load_feasibility import obstacle
from planner_gui.duties.segments import NEVER
from planner_gui.model.clock import DAY
from planner_gui.model.network import Load, Network
from planner_gui.model.roads import Roads
from planner_gui.model.time_limit import require_time

SINGLE = 1  # the configuration that a relayed load is timed in
_WIDE_EAVL = DAY  # these two make a window so wide that only the length of a leg can rule it out
_WIDE_LARR = 3 * DAY


@dataclass(frozen=True, slots=True)
class LongRelayParams:
    """How far the search goes for relays of a load that no single driver can serve."""

    max_places: int = 40  # the meeting places that are tried, those with the least detour first
    max_legs: int = 5  # of one relay
    max_chains: int = 12  # the sequences of meeting places that are timed
    favoured_share: float = 6.0  # of the spare time, for one leg against 1 for each other, where even shares fail


_PARAMS = LongRelayParams()


def meeting_places(load: Load, network: Network, among: Collection[str] | None = None) -> list[tuple[int, str]]:
    """The places where the load's window has time for a relay, each after the time that it adds, the least first."""
    if not load.hauled:
        return []
    direct_time = _haul_time(load.origin, load.destination, network)
    time_allowed = load.larr - load.eavl - (load.yard_work or 0) - network.settings.relay_margin
    time_there = _times_within(time_allowed, network.roads, load.origin)
    time_onward = _times_within(time_allowed, network.roads.backwards, load.destination)
    time_at_ends = _time_at_ends(load.origin, load.destination, network)

    places = []
    for place in (time_there.keys() & time_onward.keys()) - {load.origin, load.destination}:
        site = network.locations[place]
        if site.no_relay or (among is not None and place not in among):
            continue
        time_at_site = site.wash + site.turn_in[SINGLE] + site.turn_out[SINGLE]
        relayed_time = time_at_ends + time_there[place] + time_at_site + time_onward[place]
        if relayed_time <= time_allowed:
            places.append((relayed_time - direct_time, place))
    return sorted(places)


def _haul_time(origin: str, destination: str, network: Network) -> int:
    """From the start of the turn out to the end of the turn in."""
    way = network.roads.quickest(origin, destination, SINGLE)
    if way is None:
        return NEVER
    return way.time + _time_at_ends(origin, destination, network)


def _time_at_ends(origin: str, destination: str, network: Network) -> int:
    start = network.locations[origin]
    end = network.locations[destination]
    return start.turn_out[SINGLE] + end.wash + end.turn_in[SINGLE]


def _times_within(longest: int, roads: Roads, origin: str) -> dict[str, int]:
    """The driving time to each place that is no further than `longest`."""
    times = {}
    for place, way in roads.nearest_first(origin, SINGLE):
        if way.time > longest:
            break
        times[place] = way.time
    return times


def legs_of(load: Load, places: Sequence[str], shares: Sequence[float], network: Network) -> tuple[Load, ...]:
    """The load as one for each leg, with these shares of its spare time. Empty if the window is too short."""
    margin = network.settings.relay_margin
    tick = network.settings.unit.tick
    leg_ends = list(pairwise([load.origin, *places, load.destination]))
    times = [_haul_time(origin, destination, network) for origin, destination in leg_ends]
    times[0] += load.yard_work or 0
    spare = load.larr - load.eavl - sum(times) - margin * len(places)
    if spare < 0:
        return ()

    legs: list[Load] = []
    eavl = load.eavl
    for (origin, destination), time, share in zip(leg_ends, times, shares, strict=True):
        if destination == load.destination:
            larr = load.larr
        else:
            spare_ticks = int(spare * share / sum(shares) / tick)
            larr = eavl + time + spare_ticks * tick
        handed_over = load.handed_over or bool(legs)
        leg = replace(load, origin=origin, destination=destination, eavl=eavl, larr=larr, handed_over=handed_over)
        legs.append(leg)
        eavl = larr + margin
    return tuple(legs)


def long_relays(load: Load, network: Network, among: Collection[str] | None = None) -> Iterator[tuple[Load, ...]]:
    """Relays in which each leg is a legal day by itself, those with the fewest legs first."""
    for places in islice(_chains(load, network, among), _PARAMS.max_chains):
        for shares in _shares_to_try(len(places) + 1):
            legs = legs_of(load, places, shares, network)
            if legs and not any(obstacle(leg, network) for leg in legs):
                yield legs
                break


def _shares_to_try(num_legs: int) -> Iterator[list[float]]:
    """Even shares of the spare time, and then most of it for each leg in turn."""
    yield [1.0] * num_legs
    for favoured in range(num_legs):
        shares = [1.0] * num_legs
        shares[favoured] = _PARAMS.favoured_share
        yield shares


def _chains(load: Load, network: Network, among: Collection[str] | None) -> Iterator[tuple[str, ...]]:
    """The sequences of meeting places in which each leg fits into a day, by a breadth-first search."""

    @cache
    def fits_a_day(origin: str, destination: str) -> bool:
        require_time()
        handed_over = load.handed_over or origin != load.origin
        leg = replace(
            load, origin=origin, destination=destination, eavl=_WIDE_EAVL, larr=_WIDE_LARR, handed_over=handed_over
        )
        return obstacle(leg, network) is None

    unreached = [place for _, place in meeting_places(load, network, among)[: _PARAMS.max_places]]
    frontier: dict[str, tuple[str, ...]] = {load.origin: ()}  # the chain that leads to each place
    for _ in range(_PARAMS.max_legs - 1):
        reached = {}
        for start, chain in reversed(frontier.items()):  # so that the first chain to a place is the one that stays
            for place in unreached:
                if fits_a_day(start, place):
                    reached[place] = (*chain, place)
        unreached = [place for place in unreached if place not in reached]
        frontier = reached
        for place, chain in frontier.items():
            if fits_a_day(place, load.destination):
                yield chain
