"""Time on arcs, and what may be pulled together."""

from collections.abc import Iterator

from planner_gui.checker.findings import Finding
from planner_gui.model.itinerary import Itinerary, Leg
from planner_gui.model.network import Network, Part
from planner_gui.model.roads import Way
from planner_gui.model.wording import Sentence, Span, say


def _types(leg: Leg, network: Network) -> frozenset[str]:
    return network.types_of(row.load for row in leg.trailers)


def way_of(leg: Leg, network: Network) -> Way | None:
    return network.roads.way(leg.origin, leg.destination, leg.configuration, leg.driven, _types(leg, network))


def check_arcs(itinerary: Itinerary, network: Network) -> Iterator[Finding]:
    if Part.ARCS not in network.parts:
        return
    driver = itinerary.day.driver
    unknown = set[str]()
    for leg in itinerary.legs:
        way = way_of(leg, network)
        driven = leg.driven
        if way and way.time == driven:
            continue
        row = leg.moves[0].first.row
        ends = network.place_name(leg.origin), network.place_name(leg.destination)
        if way is None:
            strangers = {leg.origin, leg.destination} - network.locations.keys() if network.locations else set()
            if not strangers or strangers - unknown:
                yield Finding("arc.none", _no_road(driver, leg, strangers - unknown, network), driver, row)
            unknown |= strangers
        elif not any(step.doubtful for step in leg.moves):
            rule, word = ("arc.too-fast", "less") if driven < way.time else ("arc.slow", "more")
            sentence = say(
                "Driver {} drives from {} to {} in {}, {} {} than the {} that the road takes.",
                *(driver, *ends, Span(driven), Span(abs(driven - way.time)), word, Span(way.time)),
            )
            quicker = network.roads.quickest(leg.origin, leg.destination, 1)
            if driven < way.time and leg.trailers and quicker and quicker.time < way.time:
                sentence = say("{} The quicker way is closed to these trailers, or slower for a double.", sentence)
            yield Finding(rule, sentence, driver, row, Span(way.time), Span(driven))


def _no_road(driver: str, leg: Leg, strangers: set[str], network: Network) -> Sentence:
    if strangers:
        reason = f"{min(strangers)} is not in Locations"
    elif network.roads.quickest(leg.origin, leg.destination, 1):
        types = " or ".join(sorted(_types(leg, network)))
        rig = "a double" if not network.roads.quickest(leg.origin, leg.destination, leg.configuration) else None
        reason = "every way there is closed to " + (
            "a tractor without a trailer" if not leg.trailers else rig or f"trailer type {types}"
        )
    else:
        reason = "no road leads there"
    ends = network.place_name(leg.origin), network.place_name(leg.destination)
    return say("Driver {} drives from {} to {}, but {}.", driver, *ends, reason)


def check_combinations(itinerary: Itinerary, network: Network) -> Iterator[Finding]:
    driver = itinerary.day.driver
    reported = None
    for leg in itinerary.legs:
        aboard = sorted(row.load or "" for row in leg.trailers)
        if len(aboard) < 2 or aboard == reported:  # the same pair on the next leg is the same fault
            reported = aboard
            continue
        reported = aboard
        place = network.place_name(leg.origin)
        if len(aboard) > 2:
            sentence = say(
                "Driver {} leaves {} with {} trailers; a tractor pulls two at most.", driver, place, len(aboard)
            )
            yield Finding("trailer.combination", sentence, driver, leg.trailers[2].row, 2, len(aboard))
            continue
        for row in leg.trailers:
            load = network.loads.get(row.load or "")
            if load and not network.can_double(load):
                why = "is an override load" if load.override is not None else f"has trailer type {load.trailer}"
                template = "Driver {} leaves {} with load {} in a double, but it {} and must travel alone."
                yield Finding(
                    "trailer.combination", say(template, driver, place, load.id, why), driver, row.row, 1, 2, load.id
                )
                break
