"""Where the frozen part of a day ends."""

from collections.abc import Sequence

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.duties.frozen import FrozenPrefix
from planner_gui.model.itinerary import Itinerary, Step, itinerary_of
from planner_gui.model.network import BreakPattern, Network
from planner_gui.model.schedule import BREAK_CODES, Activity

_OWED_ON_ARRIVAL = ("TA", "WA", "SW")  # a step of these is frozen only for as long as the arrival or sign-on takes


def frozen_prefix_of(day: CheckedDay, freeze: int, verdict: Verdict) -> FrozenPrefix | None:
    """All rows that start before the time `freeze`, and on to the next stop with no trailer.

    None where the whole day has to stay: it is all but over, or its past has an error that no plan could undo.
    """
    network = verdict.network
    itinerary = itinerary_of(day.day)
    cut = _first_cut(day, itinerary, freeze, network)
    if cut is None or day.home not in network.domiciles:
        return None
    begun = [row for row in day.day.activities if row.start < cut or row.code == "SW"]
    rows = tuple(row._replace(end=min(row.end, cut)) for row in begun)
    row_numbers = {row.row for row in rows}
    if any(finding.is_error and finding.row in row_numbers for finding in verdict.by_driver.get(day.day.driver, ())):
        return None

    patterns = network.break_patterns or [BreakPattern("", ())]
    taken = _breaks_among(rows)
    pattern = _pattern_followed(day, taken, patterns)
    if pattern is None:
        return None
    legs = [leg for leg in itinerary.legs if leg.arrival <= cut]
    last_departure = legs[-1].departure - day.start if legs else 0
    due = [number for number, rule in enumerate(patterns[pattern].breaks, 1) if last_departure > rule.early]
    return FrozenPrefix(
        rows=rows,
        pattern=pattern,
        breaks_taken=len(taken),
        breaks_owed=max([len(taken), *due]),
        legs=tuple(legs),
    )


def _first_cut(day: CheckedDay, itinerary: Itinerary, freeze: int, network: Network) -> int | None:
    """The first moment, at a stop and not before the freeze, from which the day can go on afresh."""
    for index, stop in enumerate(itinerary.stops):
        location = network.locations.get(stop.place)
        if location is None or stop.place != stop.leaves_from:
            continue
        if index == 0:
            arrival = day.start
            owed = {"SW": itinerary.run_length("SW")}
        else:
            leg = itinerary.legs[index - 1]
            arrival = leg.arrival
            owed = {"TA": location.turn_in[leg.configuration], "WA": location.wash}
        cut = _free_from(stop.steps, arrival, owed, freeze)
        if cut is not None and cut >= freeze and not _has_load_under_way(day, cut):
            return cut
    return None


def _free_from(steps: Sequence[Step], arrival: int, owed: dict[str, int], freeze: int) -> int | None:
    """When the driver is done at a stop with the steps that began before the freeze, and with the time `owed` by code.

    None if the driver is on the way out by then, or never does all that is owed.
    """
    owed = dict(owed)
    cut = arrival
    for step in steps:
        if step.start >= freeze and not any(owed.values()):
            break
        length = step.length
        if step.code in _OWED_ON_ARRIVAL:
            length = min(length, owed.get(step.code, 0))
            owed[step.code] = owed.get(step.code, 0) - length
        runs_on = length < step.length  # as a turn in does that is one row with the turn out
        if step.code == "FW" or (runs_on and step.start < freeze):
            return None
        cut = step.start + length
        if runs_on:
            break
    return None if any(owed.values()) else cut


def _has_load_under_way(day: CheckedDay, time: int) -> bool:
    begun = {handling.load for handling in day.handlings if handling.first_row.start < time}
    return any(handling.load in begun for handling in day.handlings if handling.last_row.end > time)


def _breaks_among(rows: Sequence[Activity]) -> list[Activity]:
    return [row for row in rows if row.code in BREAK_CODES]


def _pattern_followed(day: CheckedDay, taken: Sequence[Activity], patterns: Sequence[BreakPattern]) -> int | None:
    """The number of a pattern that the breaks taken follow.

    One that the whole day follows comes first, so that the rest of the day can stay as it is.
    """
    fitting = [number for number, pattern in enumerate(patterns) if _follows(taken, pattern, day.start)]
    all_breaks = _breaks_among(day.day.activities)
    for number in fitting:
        if _follows(all_breaks, patterns[number], day.start):
            return number
    return fitting[0] if fitting else None


def _follows(breaks: Sequence[Activity], pattern: BreakPattern, day_start: int) -> bool:
    """Whether these are the first breaks of the pattern, each in its window and long enough."""
    if len(breaks) > len(pattern.breaks):
        return False
    for row, rule in zip(breaks, pattern.breaks, strict=False):
        is_in_window = rule.early <= row.start - day_start <= rule.late
        if row.code != rule.code or not is_in_window or row.end - row.start < rule.length:
            return False
    return True
