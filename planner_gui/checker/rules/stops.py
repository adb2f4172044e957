"""In and out: turns and washes, and the moments at which a stop takes and drops trailers."""

from collections.abc import Iterator
from typing import NamedTuple

from planner_gui.checker.findings import Finding
from planner_gui.model.itinerary import Itinerary, Step
from planner_gui.model.network import CONFIGURATIONS, Network
from planner_gui.model.wording import Span, say


class _Needs(NamedTuple):
    wash: int
    turn_in: int
    turn_out: int


def _needs(itinerary: Itinerary, index: int, network: Network) -> _Needs:
    stop = itinerary.stops[index]
    legs = itinerary.legs
    reached = network.locations.get(stop.place) if index else None
    left = network.locations.get(stop.leaves_from) if index < len(legs) else None
    return _Needs(
        reached.wash if reached else 0,
        reached.turn_in[legs[index - 1].configuration] if reached else 0,
        left.turn_out[legs[index].configuration] if left else 0,
    )


def check_stops(itinerary: Itinerary, network: Network) -> Iterator[Finding]:
    driver = itinerary.day.driver
    legs = itinerary.legs
    for index, stop in enumerate(itinerary.stops):
        if stop.place != stop.leaves_from or stop.place not in network.locations:
            continue  # reported as a jump, or as a leg with no road
        wash, turn_in, turn_out = _needs(itinerary, index, network)
        turned = stop.time_in("TA")
        needed = turn_in + turn_out
        washed = stop.time_in("WA") if wash else 0
        if (turned == needed and washed >= wash) or any(step.doubtful for step in stop.steps):
            continue
        place = network.place_name(stop.place)
        nearest = stop.steps[0] if stop.steps else legs[index - 1].steps[-1] if index else legs[0].steps[0]
        if turned != needed:
            rule, word = ("turn.short", "less") if turned < needed else ("turn.long", "more")
            ways = [f"in as {_article(legs[index - 1].configuration)}"] if index else []
            ways += [f"out as {_article(legs[index].configuration)}"] if index < len(legs) else []
            purpose = f"to get {' and '.join(ways)}" if ways else "in a day with no move"
            sentence = say(
                "Driver {} has {} of turn time at {}, {} {} than the {} needed {}.",
                *(driver, Span(turned), place, Span(abs(turned - needed)), word, Span(needed), purpose),
            )
            turns = [step for step in stop.steps if step.code == "TA"] or [nearest]
            culprit = turns[-1] if turns[0].length == turn_in else turns[0]
            yield Finding(rule, sentence, driver, culprit.first.row, Span(needed), Span(turned))
        if washed < wash:
            if washed:
                template = "Driver {}'s wash at {} takes {}, {} less than the {} needed."
                sentence = say(template, driver, place, Span(washed), Span(wash - washed), Span(wash))
            else:
                sentence = say("Driver {} arrives at {} and has no wash; it needs {}.", driver, place, Span(wash))
            row = next((step for step in stop.steps if step.code == "WA"), nearest).first.row
            yield Finding("wash.missing", sentence, driver, row, Span(wash), Span(washed))


def _article(configuration: int) -> str:
    return f"a {CONFIGURATIONS[configuration]}" if configuration else "a tractor only"


def taken_at(itinerary: Itinerary, leg: int, network: Network) -> int:
    """When the trailers that start on this leg are taken."""
    needs = _needs(itinerary, leg, network)
    latest = itinerary.legs[leg].departure - needs.turn_out
    left = needs.turn_out
    for step in reversed(_whole_turns(itinerary, leg, needs)) if left else ():
        if step.length >= left:
            return min(latest, step.end - left)
        left -= step.length
    return latest


def dropped_at(itinerary: Itinerary, leg: int, network: Network) -> int:
    """When the trailers that end on this leg are dropped."""
    needs = _needs(itinerary, leg + 1, network)
    earliest = itinerary.legs[leg].arrival + needs.wash + needs.turn_in
    left = needs.turn_in
    for step in _whole_turns(itinerary, leg + 1, needs) if left else ():
        if step.length >= left:
            return max(earliest, step.start + left)
        left -= step.length
    return earliest


def _whole_turns(itinerary: Itinerary, index: int, needs: _Needs) -> list[Step]:
    """Short turns are left out: the out-turn would reach back into the in-turn, and fake a second fault."""
    turns = [step for step in itinerary.stops[index].steps if step.code == "TA"]
    return turns if sum(step.length for step in turns) >= needs.turn_in + needs.turn_out else []
