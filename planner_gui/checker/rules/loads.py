"""Load continuity and yard work: each required load, followed over all drivers."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise

from planner_gui.checker.findings import Finding
from planner_gui.checker.handling import Handling
from planner_gui.checker.rules.windows import check_early, check_late
from planner_gui.model.network import DataSheet, Load, Network
from planner_gui.model.wording import At, Sentence, Span, say

_MOST_HAULS_IN_ANY_ORDER = 8  # among more hauls of one load, a chain is sought in the order of time alone
_MOST_HAULS_FOLLOWED = 200  # later ones are left out of a chain, which keeps the recursion shallow


def by_load(handlings: Iterable[Handling]) -> dict[str | None, list[Handling]]:
    """The handlings of each load, in the order of time."""
    groups: dict[str | None, list[Handling]] = defaultdict(list)
    for handling in sorted(handlings, key=lambda handling: (handling.taken, handling.driver, handling.dropped)):
        groups[handling.load].append(handling)
    return dict(groups)


def check_load(name: str | None, handlings: list[Handling], network: Network) -> list[Finding]:
    """The findings about one load, given all its handlings. None stands for all trailers that name no load."""
    if name is not None and name in network.loads:
        return list(_check_required(network.loads[name], handlings, network))
    if name and handlings:  # an unknown ID is one fault, however many drivers have it
        return [_unknown(handlings[0], network)]
    return [_unknown(handling, network) for handling in handlings]


def _finding(
    rule: str, handling: Handling, sentence: Sentence, expected: object = None, actual: object = None
) -> Finding:
    """A finding at the first row of the handling."""
    row = handling.first_row.row
    return Finding(rule, sentence, handling.driver, row, expected=expected, actual=actual, load=handling.load)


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
    return _finding("load.unknown", handling, sentence)


def _check_required(load: Load, handlings: list[Handling], network: Network) -> Iterator[Finding]:
    hauls = [handling for handling in handlings if handling.yard_time is None]
    spells = []  # of yard work; on a load that needs none, it is passed over
    if load.yard_work is not None:
        spells = [handling for handling in handlings if handling.yard_time is not None]
    if not hauls and not spells:
        yield _missing(load, network)
        return

    chain = _chain(load.origin, load.destination, hauls)
    if chain:
        yield from _check_chain(load, chain, hauls, network)
    elif hauls or load.hauled:
        yield _broken(load, hauls, spells, network)

    counted = chain or hauls  # the handlings that are held to the window
    if load.yard_work is not None:
        spell = _spell_that_counts(load, spells)
        yield from _check_yard_work(load, spell, spells, counted, network)
        if spell:
            counted = [spell, *counted]
    if counted:
        yield from check_early(min(counted, key=lambda handling: handling.taken), load.eavl, network)
        yield from check_late(max(counted, key=lambda handling: handling.dropped), load.larr, network)


def _missing(load: Load, network: Network) -> Finding:
    origin = network.place_name(load.origin)
    eavl = At(load.eavl)
    larr = At(load.larr)
    if load.hauled:
        template = "Nobody carries load {} from {} to {}, available at {} and due at {}."
        sentence = say(template, load.id, origin, network.place_name(load.destination), eavl, larr)
    else:
        sentence = say("Nobody does the yard work of load {} at {}, between {} and {}.", load.id, origin, eavl, larr)
    sheet = network.sheet_name(DataSheet.REQUIREMENTS)
    return Finding("load.missing", sentence, driver=None, row=load.row or None, load=load.id, sheet=sheet)


def _chain(place: str, goal: str, hauls: list[Handling]) -> list[Handling]:
    """The longest run of hauls from `place` to `goal`, the earliest among equals; empty if there is none."""
    best: list[Handling] = []
    for haul in hauls:
        if haul.origin != place:
            continue
        others = [other for other in hauls if other is not haul]
        onward = _chain(haul.destination, goal, others[:_MOST_HAULS_FOLLOWED])
        if (onward or haul.destination == goal) and len(onward) >= len(best):
            best = [haul, *onward]
        if len(best) == len(hauls) or len(hauls) > _MOST_HAULS_IN_ANY_ORDER:
            break
    return best


def _check_chain(load: Load, chain: list[Handling], hauls: list[Handling], network: Network) -> Iterator[Finding]:
    extras = [haul for haul in hauls if haul not in chain]
    incomplete = [haul for haul in chain if not haul.whole]
    if extras:
        yield _extra_haul(load, extras[0], chain, network)
    elif incomplete:
        template = "Load {} is missing from a part of driver {}'s leg, before or after a stop on the road."
        yield _finding("load.broken", incomplete[0], say(template, load.id, incomplete[0].driver))
    for before, after in pairwise(chain):
        yield from _check_relay(load, before, after, network)


def _extra_haul(load: Load, extra: Handling, chain: list[Handling], network: Network) -> Finding:
    """A haul outside the chain is a duplicate if it shares an end with one inside it."""
    for twin in chain:
        if twin.origin == extra.origin or twin.destination == extra.destination:
            is_one_driver = twin.driver == extra.driver
            who = f"driver {twin.driver}" if is_one_driver else f"drivers {twin.driver} and {extra.driver}"
            sentence = say("Load {} is carried twice, by {}.", load.id, who)
            return _finding("load.duplicate", extra, sentence, expected=1, actual=2)
    name = network.place_name
    template = "Load {} also travels from {} to {}, which is no part of its way from {} to {}."
    sentence = say(
        template, load.id, name(extra.origin), name(extra.destination), name(load.origin), name(load.destination)
    )
    return _finding("load.broken", extra, sentence)


def _check_relay(load: Load, before: Handling, after: Handling, network: Network) -> Iterator[Finding]:
    place = network.place_name(after.origin)
    location = network.locations.get(after.origin)
    if location and location.no_relay:
        sentence = say("Driver {} leaves load {} at {}, where relays are not allowed.", before.driver, load.id, place)
        yield Finding("relay.forbidden", sentence, before.driver, before.last_row.row, load=load.id)
    dropped = At(before.dropped)
    taken = At(after.taken)
    margin = Span(network.settings.relay_margin)
    if taken < dropped:
        template = "Driver {} takes load {} at {} at {}, {} before driver {} drops it at {}."
        sentence = say(template, after.driver, load.id, place, taken, Span(dropped - taken), before.driver, dropped)
        yield _finding("load.handover", after, sentence, expected=dropped, actual=taken)
    elif taken < dropped + margin and after.driver != before.driver:
        template = "Driver {} takes load {} at {} at {}, only {} after driver {} drops it; a relay needs {}."
        sentence = say(template, after.driver, load.id, place, taken, Span(taken - dropped), before.driver, margin)
        yield _finding("relay.margin", after, sentence, expected=At(dropped + margin), actual=taken)


def _broken(load: Load, hauls: list[Handling], spells: list[Handling], network: Network) -> Finding:
    """About the first haul that starts where the trailer is not, or else about where the trailer is left."""
    name = network.place_name
    place = load.origin
    for haul in hauls:
        if haul.origin != place:
            template = "Driver {} takes load {} from {}, but the trailer is at {}."
            sentence = say(template, haul.driver, load.id, name(haul.origin), name(place))
            return _finding("load.broken", haul, sentence, expected=name(place), actual=name(haul.origin))
        place = haul.destination
    goal = name(load.destination)
    sentence = say("Load {} is left at {} and never reaches {}.", load.id, name(place), goal)
    last = (hauls or spells)[-1]
    row = last.last_row.row
    return Finding("load.broken", sentence, last.driver, row, expected=goal, actual=name(place), load=load.id)


def _spell_that_counts(load: Load, spells: list[Handling]) -> Handling | None:
    """Of the yard work at the load's origin, the first that is long enough, or else the first."""
    at_origin = [spell for spell in spells if spell.origin == load.origin]
    for spell in at_origin:
        if (spell.yard_time or 0) >= (load.yard_work or 0):
            return spell
    return at_origin[0] if at_origin else None


def _check_yard_work(
    load: Load, spell: Handling | None, all_spells: list[Handling], hauls: list[Handling], network: Network
) -> Iterator[Finding]:
    needed = Span(load.yard_work or 0)
    place = network.place_name(load.origin)
    if spell is None:
        if needed or all_spells:
            sentence = say("Load {} gets no yard work at {}; it needs {}.", load.id, place, needed)
            yield _finding("override.short", (all_spells or hauls)[0], sentence, expected=needed, actual=Span(0))
        return
    done = Span(spell.yard_time or 0)
    if done < needed:
        template = "Load {} gets {} of yard work at {}, {} less than the {} needed."
        sentence = say(template, load.id, done, place, Span(needed - done), needed)
        yield _finding("override.short", spell, sentence, expected=needed, actual=done)
        return
    if hauls and hauls[0].departure < spell.dropped:
        leaves = At(hauls[0].departure)
        ends = At(spell.dropped)
        template = "Load {} leaves {} at {}, {} before its yard work ends at {}."
        sentence = say(template, load.id, place, leaves, Span(ends - leaves), ends)
        yield _finding("override.short", hauls[0], sentence, expected=ends, actual=leaves)
    repeats = [other for other in all_spells if other is not spell]
    if repeats:
        sentence = say("The yard work of load {} is done twice.", load.id)
        yield _finding("load.duplicate", repeats[0], sentence, expected=1, actual=2)
