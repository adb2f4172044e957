"""Time on arcs, and what may be pulled together."""

from collections.abc import Iterator

from planner_gui.checker.findings import Finding
from planner_gui.model.itinerary import Itinerary, Leg
from planner_gui.model.network import DataSheet, Network
from planner_gui.model.roads import Way
from planner_gui.model.wording import Span, say


def _barred_types(leg: Leg, network: Network) -> frozenset[str]:
    return network.types_of(row.load for row in leg.trailers)


def way_of(leg: Leg, network: Network) -> Way | None:
    """The road that the leg is measured against."""
    return network.roads.way(leg.origin, leg.destination, leg.configuration, leg.driven, _barred_types(leg, network))


def miles_of(leg: Leg, network: Network) -> float:
    """Those of its way or, where the data has no roads, those that its rows state."""
    if DataSheet.ARCS in network.parts:
        way = way_of(leg, network)
        return way.miles if way else 0.0
    return sum(max(row.miles or 0.0 for row in move.rows) for move in leg.moves)


def check_arcs(itinerary: Itinerary, network: Network) -> Iterator[Finding]:
    if DataSheet.ARCS not in network.parts:
        return
    driver = itinerary.day.driver
    reported: set[str] = set()  # an unknown place is one fault, though two legs touch it
    for leg in itinerary.legs:
        way = way_of(leg, network)
        if way is None:
            unknown = _unknown_ends(leg, network)
            if not unknown:
                yield _no_road(driver, leg, _why_no_road(leg, network), network)
            elif new := unknown - reported:
                yield _no_road(driver, leg, f"{min(new)} is not in Locations", network)
            reported |= unknown
        elif way.time != leg.driven and not any(step.doubtful for step in leg.moves):
            yield _wrong_driving_time(driver, leg, way, network)


def _unknown_ends(leg: Leg, network: Network) -> set[str]:
    if not network.locations:
        return set()
    return {place for place in (leg.origin, leg.destination) if place not in network.locations}


def _why_no_road(leg: Leg, network: Network) -> str:
    if not network.roads.quickest(leg.origin, leg.destination, trailers=1):
        return "no road leads there"
    if not leg.trailers:
        barred = "a tractor without a trailer"
    elif not network.roads.quickest(leg.origin, leg.destination, leg.configuration):
        barred = "a double"
    else:
        barred = "trailer type " + " or ".join(sorted(_barred_types(leg, network)))
    return f"every way there is closed to {barred}"


def _no_road(driver: str, leg: Leg, reason: str, network: Network) -> Finding:
    name = network.place_name
    sentence = say("Driver {} drives from {} to {}, but {}.", driver, name(leg.origin), name(leg.destination), reason)
    return Finding("arc.none", sentence, driver, leg.moves[0].first.row)


def _wrong_driving_time(driver: str, leg: Leg, way: Way, network: Network) -> Finding:
    driven = Span(leg.driven)
    needed = Span(way.time)
    is_too_fast = driven < needed
    rule = "arc.too-fast" if is_too_fast else "arc.slow"
    word = "less" if is_too_fast else "more"
    origin = network.place_name(leg.origin)
    destination = network.place_name(leg.destination)
    template = "Driver {} drives from {} to {} in {}, {} {} than the {} that the road takes."
    sentence = say(template, driver, origin, destination, driven, Span(abs(driven - needed)), word, needed)
    if is_too_fast and leg.trailers:
        for_a_single = network.roads.quickest(leg.origin, leg.destination, trailers=1)
        if for_a_single and for_a_single.time < needed:
            sentence = say("{} The quicker way is closed to these trailers, or slower for a double.", sentence)
    return Finding(rule, sentence, driver, leg.moves[0].first.row, expected=needed, actual=driven)


def check_combinations(itinerary: Itinerary, network: Network) -> Iterator[Finding]:
    aboard_before = None
    for leg in itinerary.legs:
        aboard = sorted(row.load or "" for row in leg.trailers)
        if len(aboard) > 1 and aboard != aboard_before:  # the same pair on the next leg is the same fault
            yield from _check_combination(itinerary.day.driver, leg, network)
        aboard_before = aboard


def _check_combination(driver: str, leg: Leg, network: Network) -> Iterator[Finding]:
    """One finding at most, for a leg with several trailers."""
    place = network.place_name(leg.origin)
    count = len(leg.trailers)
    if count > 2:
        sentence = say("Driver {} leaves {} with {} trailers; a tractor pulls two at most.", driver, place, count)
        yield Finding("trailer.combination", sentence, driver, leg.trailers[2].row, expected=2, actual=count)
        return
    for row in leg.trailers:
        load = network.loads.get(row.load or "")
        if load and not network.can_double(load):
            why = "is an override load" if load.override is not None else f"has trailer type {load.trailer}"
            template = "Driver {} leaves {} with load {} in a double, but it {} and must travel alone."
            sentence = say(template, driver, place, load.id, why)
            yield Finding("trailer.combination", sentence, driver, row.row, expected=1, actual=2, load=load.id)
            return
