"""In and out: turns and washes, and the moments at which a stop takes and drops trailers."""

from collections.abc import Iterator
from typing import NamedTuple

from planner_gui.checker.findings import Finding
from planner_gui.model.itinerary import Itinerary, Step
from planner_gui.model.network import CONFIGURATIONS, Network
from planner_gui.model.wording import Span, say


class _Needs(NamedTuple):
    """The times that a stop must have, given the configurations that come and go."""

    wash: int
    turn_in: int
    turn_out: int


def _needs(itinerary: Itinerary, index: int, network: Network) -> _Needs:
    stop = itinerary.stops[index]
    legs = itinerary.legs
    reached = network.locations.get(stop.place) if index else None
    left = network.locations.get(stop.leaves_from) if index < len(legs) else None
    wash = reached.wash if reached else 0
    turn_in = reached.turn_in[legs[index - 1].configuration] if reached else 0
    turn_out = left.turn_out[legs[index].configuration] if left else 0
    return _Needs(wash, turn_in, turn_out)


def check_stops(itinerary: Itinerary, network: Network) -> Iterator[Finding]:
    for index, stop in enumerate(itinerary.stops):
        if stop.place != stop.leaves_from or stop.place not in network.locations:
            continue  # reported as a jump, or as a leg with no road
        needs = _needs(itinerary, index, network)
        has_wrong_turns = stop.time_in("TA") != needs.turn_in + needs.turn_out
        has_short_wash = needs.wash > 0 and stop.time_in("WA") < needs.wash
        if not (has_wrong_turns or has_short_wash) or any(step.doubtful for step in stop.steps):
            continue
        if has_wrong_turns:
            yield _wrong_turns(itinerary, index, needs, network)
        if has_short_wash:
            yield _short_wash(itinerary, index, needs, network)


def _wrong_turns(itinerary: Itinerary, index: int, needs: _Needs, network: Network) -> Finding:
    driver = itinerary.day.driver
    stop = itinerary.stops[index]
    turned = Span(stop.time_in("TA"))
    needed = Span(needs.turn_in + needs.turn_out)
    rule = "turn.short" if turned < needed else "turn.long"
    word = "less" if turned < needed else "more"
    place = network.place_name(stop.place)
    purpose = _purpose_of_turns(itinerary, index)
    template = "Driver {} has {} of turn time at {}, {} {} than the {} needed {}."
    sentence = say(template, driver, turned, place, Span(abs(turned - needed)), word, needed, purpose)
    turns = _steps_to_blame(itinerary, index, "TA")
    is_in_turn_right = turns[0].length == needs.turn_in
    blamed = turns[-1] if is_in_turn_right else turns[0]
    return Finding(rule, sentence, driver, blamed.first.row, expected=needed, actual=turned)


def _purpose_of_turns(itinerary: Itinerary, index: int) -> str:
    """`to get in as a single and out as a double`."""
    legs = itinerary.legs
    if not legs:
        return "in a day with no move"
    ways = []
    if index > 0:
        ways.append(f"in as a {CONFIGURATIONS[legs[index - 1].configuration]}")
    if index < len(legs):
        ways.append(f"out as a {CONFIGURATIONS[legs[index].configuration]}")
    return f"to get {' and '.join(ways)}"


def _short_wash(itinerary: Itinerary, index: int, needs: _Needs, network: Network) -> Finding:
    driver = itinerary.day.driver
    stop = itinerary.stops[index]
    washed = Span(stop.time_in("WA"))
    needed = Span(needs.wash)
    place = network.place_name(stop.place)
    if washed:
        template = "Driver {}'s wash at {} takes {}, {} less than the {} needed."
        sentence = say(template, driver, place, washed, Span(needed - washed), needed)
    else:
        sentence = say("Driver {} arrives at {} and has no wash; it needs {}.", driver, place, needed)
    blamed = _steps_to_blame(itinerary, index, "WA")[0]
    return Finding("wash.missing", sentence, driver, blamed.first.row, expected=needed, actual=washed)


def _steps_to_blame(itinerary: Itinerary, index: int, code: str) -> list[Step]:
    """The stop's steps with this code or, if it has none, the step nearest to where one should be."""
    steps = itinerary.stops[index].steps
    if steps:
        return [step for step in steps if step.code == code] or [steps[0]]
    if index > 0:
        return [itinerary.legs[index - 1].steps[-1]]
    return [itinerary.legs[0].steps[0]]


def taken_at(itinerary: Itinerary, leg: int, network: Network) -> int:
    """When the trailers that start on this leg are taken: as the out-turn begins, which is the last of the TA time."""
    needs = _needs(itinerary, leg, network)
    latest = itinerary.legs[leg].departure - needs.turn_out
    remaining = needs.turn_out
    if not remaining:
        return latest
    for step in reversed(_whole_turns(itinerary, leg, needs)):
        if step.length >= remaining:
            return min(latest, step.end - remaining)
        remaining -= step.length
    return latest


def dropped_at(itinerary: Itinerary, leg: int, network: Network) -> int:
    """When the trailers that end on this leg are dropped: as the in-turn ends, which is the first of the TA time."""
    needs = _needs(itinerary, leg + 1, network)
    earliest = itinerary.legs[leg].arrival + needs.wash + needs.turn_in
    remaining = needs.turn_in
    if not remaining:
        return earliest
    for step in _whole_turns(itinerary, leg + 1, needs):
        if step.length >= remaining:
            return max(earliest, step.start + remaining)
        remaining -= step.length
    return earliest


def _whole_turns(itinerary: Itinerary, index: int, needs: _Needs) -> list[Step]:
    """The stop's turns; none if they are short, since the out-turn would reach into the in-turn and fake a fault."""
    turns = [step for step in itinerary.stops[index].steps if step.code == "TA"]
    return turns if sum(step.length for step in turns) >= needs.turn_in + needs.turn_out else []
