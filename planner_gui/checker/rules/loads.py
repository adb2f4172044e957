"""Load continuity and yard work: each required load, followed over all drivers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from planner_gui.checker.findings import Finding
from planner_gui.checker.handling import Handling
from planner_gui.checker.rules.windows import check_early, check_late
from planner_gui.model.network import Load, Network, Part
from planner_gui.model.wording import At, Sentence, Span, say

_MOST_PIECES = 8  # beyond this, a chain is sought in the order of time alone


def by_load(handlings: Iterable[Handling]) -> dict[str | None, list[Handling]]:
    groups: dict[str | None, list[Handling]] = defaultdict(list)
    for handling in sorted(handlings, key=lambda handling: (handling.taken, handling.driver, handling.dropped)):
        groups[handling.load].append(handling)
    return dict(groups)


def check_load(name: str | None, handlings: list[Handling], network: Network) -> list[Finding]:
    if name in network.loads:
        return list(_check_load(network.loads[name or ""], handlings, network))
    return [_unknown(handling, network) for handling in (handlings[:1] if name else handlings)]


def _about(
    rule: str, handling: Handling, sentence: Sentence, expected: object = None, actual: object = None
) -> Finding:
    return Finding(rule, sentence, handling.driver, handling.first_row.row, expected, actual, handling.load)


def _unknown(handling: Handling, network: Network) -> Finding:
    driver = handling.driver
    origin = network.place_name(handling.origin)
    if handling.load:
        sentence = say("Driver {} has load {}, which is not in Requirements.", driver, handling.load)
    elif handling.yard_time is not None:
        sentence = say("Driver {}'s yard work at {} matches no required load.", driver, origin)
    else:
        template = "Driver {}'s trailer from {} to {} matches no required load by its places and window."
        sentence = say(template, driver, origin, network.place_name(handling.destination))
    return _about("load.unknown", handling, sentence)


def _check_load(load: Load, handlings: list[Handling], network: Network) -> Iterator[Finding]:
    hauls = [handling for handling in handlings if handling.yard_time is None]
    jobs = [handling for handling in handlings if handling.yard_time is not None and load.yard_work is not None]
    if not hauls and not jobs:
        yield _missing(load, network)
        return
    chain = _chain(load.origin, load.destination, hauls) if hauls else []
    yield from _check_chain(load, hauls, chain, jobs, network)
    job = None
    if load.yard_work is not None:
        here = [other for other in jobs if other.origin == load.origin]
        job = next((other for other in here if (other.yard_time or 0) >= load.yard_work), here[0] if here else None)
        yield from _check_yard_work(load, job, jobs, chain or hauls, network)
    route = ([job] if job else []) + (chain or hauls)
    if route:
        yield from check_early(min(route, key=lambda handling: handling.taken), load.eavl, network)
        yield from check_late(max(route, key=lambda handling: handling.dropped), load.larr, network)


def _missing(load: Load, network: Network) -> Finding:
    origin = network.place_name(load.origin)
    window = (At(load.eavl), At(load.larr))
    if load.hauled:
        template = "Nobody carries load {} from {} to {}, available at {} and due at {}."
        sentence = say(template, load.id, origin, network.place_name(load.destination), *window)
    else:
        sentence = say("Nobody does the yard work of load {} at {}, between {} and {}.", load.id, origin, *window)
    sheet = network.sheet_name(Part.REQUIREMENTS)
    return Finding("load.missing", sentence, None, load.row or None, load=load.id, sheet=sheet)


def _chain(place: str, goal: str, hauls: list[Handling]) -> list[Handling]:
    """The longest run of hauls from `place` to `goal`, the earliest among equals; empty if there is none."""
    best: list[Handling] = []
    for haul in [haul for haul in hauls if haul.origin == place][: 1 if len(hauls) > _MOST_PIECES else None]:
        rest = _chain(haul.destination, goal, [other for other in hauls if other is not haul][:200])
        if (rest or haul.destination == goal) and len(rest) >= len(best):
            best = [haul, *rest]
        if len(best) == len(hauls):
            break
    return best


def _check_chain(
    load: Load, hauls: list[Handling], chain: list[Handling], jobs: list[Handling], network: Network
) -> Iterator[Finding]:
    name = network.place_name
    if not chain and (hauls or load.hauled):
        yield _broken(load, hauls, jobs, network)
        return
    extras = [haul for haul in hauls if haul not in chain]
    if extras:
        extra = extras[0]
        twin = next((h for h in chain if h.origin == extra.origin or h.destination == extra.destination), None)
        if twin:
            who = (
                f"drivers {twin.driver} and {extra.driver}" if twin.driver != extra.driver else f"driver {twin.driver}"
            )
            yield _about("load.duplicate", extra, say("Load {} is carried twice, by {}.", load.id, who), 1, 2)
        else:
            template = "Load {} also travels from {} to {}, which is no part of its way from {} to {}."
            places = extra.origin, extra.destination, load.origin, load.destination
            yield _about("load.broken", extra, say(template, load.id, *map(name, places)))
    elif torn := next((haul for haul in chain if not haul.whole), None):
        template = "Load {} is missing from a part of driver {}'s leg, before or after a stop on the road."
        yield _about("load.broken", torn, say(template, load.id, torn.driver))
    for before, after in pairwise(chain):
        yield from _check_relay(load, before, after, network)


def _check_relay(load: Load, before: Handling, after: Handling, network: Network) -> Iterator[Finding]:
    place = network.place_name(after.origin)
    margin = network.settings.relay_margin
    if (location := network.locations.get(after.origin)) and location.no_relay:
        sentence = say("Driver {} leaves load {} at {}, where relays are not allowed.", before.driver, load.id, place)
        yield Finding("relay.forbidden", sentence, before.driver, before.last_row.row, load=load.id)
    taking = after.driver, load.id, place, At(after.taken), Span(abs(before.dropped - after.taken))
    if after.taken < before.dropped:
        template = "Driver {} takes load {} at {} at {}, {} before driver {} drops it at {}."
        sentence = say(template, *taking, before.driver, At(before.dropped))
        yield _about("load.handover", after, sentence, At(before.dropped), At(after.taken))
    elif after.taken < before.dropped + margin and after.driver != before.driver:
        template = "Driver {} takes load {} at {} at {}, only {} after driver {} drops it; a relay needs {}."
        sentence = say(template, *taking, before.driver, Span(margin))
        yield _about("relay.margin", after, sentence, At(before.dropped + margin), At(after.taken))


def _broken(load: Load, hauls: list[Handling], jobs: list[Handling], network: Network) -> Finding:
    name = network.place_name
    place = load.origin
    for haul in hauls:
        if haul.origin != place:
            template = "Driver {} takes load {} from {}, but the trailer is at {}."
            sentence = say(template, haul.driver, load.id, name(haul.origin), name(place))
            return _about("load.broken", haul, sentence, name(place), name(haul.origin))
        place = haul.destination
    sentence = say("Load {} is left at {} and never reaches {}.", load.id, name(place), name(load.destination))
    last = (hauls or jobs)[-1]
    return Finding(
        "load.broken", sentence, last.driver, last.last_row.row, name(load.destination), name(place), load.id
    )


def _check_yard_work(
    load: Load, job: Handling | None, jobs: list[Handling], hauls: list[Handling], network: Network
) -> Iterator[Finding]:
    needed = Span(load.yard_work or 0)
    place = network.place_name(load.origin)
    if job is None:
        if needed or jobs:
            sentence = say("Load {} gets no yard work at {}; it needs {}.", load.id, place, needed)
            yield _about("override.short", (jobs or hauls)[0], sentence, needed, Span(0))
        return
    done = Span(job.yard_time or 0)
    if done < needed:
        template = "Load {} gets {} of yard work at {}, {} less than the {} needed."
        sentence = say(template, load.id, done, place, Span(needed - done), needed)
        yield _about("override.short", job, sentence, needed, done)
        return
    if hauls and hauls[0].departure < job.dropped:
        left = At(hauls[0].departure)
        ends = At(job.dropped)
        template = "Load {} leaves {} at {}, {} before its yard work ends at {}."
        sentence = say(template, load.id, place, left, Span(ends - left), ends)
        yield _about("override.short", hauls[0], sentence, ends, left)
    if again := next((other for other in jobs if other is not job), None):
        yield _about("load.duplicate", again, say("The yard work of load {} is done twice.", load.id), 1, 2)
