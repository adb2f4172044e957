"""Where the frozen part of a day ends."""

from planner_gui.checker.days import CheckedDay
from planner_gui.checker.verdict import Verdict
from planner_gui.duties.frozen import FrozenPrefix
from planner_gui.model.itinerary import Itinerary, itinerary_of
from planner_gui.model.network import BreakPattern, Network
from planner_gui.model.schedule import BREAK_CODES, Activity


def begun_part(day: CheckedDay, time: int, verdict: Verdict) -> FrozenPrefix | None:
    """All rows that start before `time`, and on to the next stop with no trailer.

    None where the whole day has to stay: it is all but over, or its past has an error that no plan could undo.
    """
    network = verdict.network
    itinerary = itinerary_of(day.day)
    cuts = (_cut_at(day, itinerary, stop, time, network) for stop in range(len(itinerary.stops)))
    cut = next((cut for cut in cuts if cut is not None), None)
    if cut is None or day.home not in network.domiciles:
        return None
    rows = tuple(
        row._replace(end=min(row.end, cut)) for row in day.day.activities if row.start < cut or row.code == "SW"
    )
    past = {row.row for row in rows}
    if any(f.is_error and f.row in past for f in verdict.by_driver.get(day.day.driver, ())):
        return None
    legs = [leg for leg in itinerary.legs if leg.arrival <= cut]
    left = legs[-1].departure - day.start if legs else 0
    taken = [row for row in rows if row.code in BREAK_CODES]
    fitting = [
        (n, p) for n, p in enumerate(network.break_patterns or [BreakPattern("", ())]) if _follows(taken, p, day.start)
    ]
    # The pattern that the whole day follows comes first, so that the rest of it can stay as it is.
    all_breaks = [row for row in day.day.activities if row.code in BREAK_CODES]
    for number, pattern in sorted(fitting, key=lambda entry: not _follows(all_breaks, entry[1], day.start)):
        owed = max((k for k, rest in enumerate(pattern.breaks, 1) if left > rest.early), default=0)
        return FrozenPrefix(
            rows, number, len(taken), max(owed, len(taken)), max((leg.configuration for leg in legs), default=0)
        )
    return None


def _cut_at(day: CheckedDay, itinerary: Itinerary, index: int, time: int, network: Network) -> int | None:
    """The first moment at this stop from which the day can go on afresh."""
    stop = itinerary.stops[index]
    place = network.locations.get(itinerary.stops[index].place)
    if place is None or stop.place != stop.leaves_from:
        return None
    leg = itinerary.legs[index - 1] if index else None
    owing = {"TA": place.turn_in[leg.configuration], "WA": place.wash} if leg else {"SW": itinerary.run_length("SW")}
    cut = leg.arrival if leg else day.start
    for step in stop.steps:
        if step.start >= time and not any(owing.values()):
            break
        length = min(step.length, owing.get(step.code, 0)) if step.code in ("TA", "WA", "SW") else step.length
        if step.code == "FW" or (length < step.length and step.start < time):
            return None  # the driver is on the way out already
        owing[step.code] = max(0, owing.get(step.code, 0) - length)
        cut = step.start + length
        if length < step.length:
            break
    under_way = {h.load for h in day.handlings if h.first_row.start < cut} & {
        h.load for h in day.handlings if h.last_row.end > cut
    }
    return None if cut < time or under_way or any(owing.values()) else cut


def _follows(taken: list[Activity], pattern: BreakPattern, start: int) -> bool:
    return len(taken) <= len(pattern.breaks) and all(
        row.code == rest.code and rest.early <= row.start - start <= rest.late and row.end - row.start >= rest.length
        for row, rest in zip(taken, pattern.breaks, strict=False)
    )
