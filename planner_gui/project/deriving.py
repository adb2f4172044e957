"""Derives the data that a schedule came without, so that it can be mended and replanned.

The result is added sheets and settings, which can be edited and saved. The sheet Assumed says that they are derived.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from planner_gui.checker.handling import Handling, handlings_of
from planner_gui.checker.verdict import Verdict, check
from planner_gui.files import schema
from planner_gui.files.added_sheets import AddedSheets
from planner_gui.files.drivers.defaults import TIME_DEFAULTS, TURN_SETTINGS, usual_law
from planner_gui.files.drivers.read import reread_network
from planner_gui.files.drivers.road_reader import places_of
from planner_gui.files.tables import layouts
from planner_gui.model.clock import DAY, HOUR, MINUTE, TimeStyle
from planner_gui.model.itinerary import Itinerary, Stop, itinerary_of
from planner_gui.model.network import DataSheet, Network
from planner_gui.model.schedule import ROAD, Schedule
from planner_gui.project.load_names import with_loads_named

# The trailer types of derived loads. Only short ones may be doubled.
_LONG = "long"
_SHORT = "short"


def filled_in(verdict: Verdict) -> Verdict:
    """Adds all that planning needs: from the schedule as far as that goes, and else by default. Raises InputError."""
    network = verdict.network
    schedule = verdict.schedule
    if network.is_complete or schedule is None:
        return verdict
    source = schedule.source
    added = AddedSheets(network, source)
    added.set(useDefaults="Y", distanceUnit=network.settings.distance_unit)
    if source and source.layout is None and source.answers.get("start") == "hundredths":
        added.set(timeUnit="hundredths")  # or else the clock times of the added sheets would put that in doubt
    itineraries = [itinerary_of(day) for day in schedule.days]
    if itineraries:
        _add_turns(added, _turn_times(itineraries, schedule.unlisted), network)
        if network.lacks(DataSheet.ARCS):
            _add_roads(added, itineraries)
        if network.lacks(DataSheet.WORK_RULES):
            _add_work_rules(added, _checked_with(added, network, schedule), network)
        if network.lacks(DataSheet.REQUIREMENTS):
            schedule = with_loads_named(schedule)
            _add_loads(added, _checked_with(added, network, schedule))
        elif network.lacks(DataSheet.TRAILERS):
            _add_trailers(added, itineraries, network)
        if network.lacks(DataSheet.WORK_RULES) and not network.settings.law.applies:
            _add_law(added, schedule, network)
    return _checked_with(added, network, schedule)


def _checked_with(added: AddedSheets, network: Network, schedule: Schedule) -> Verdict:
    """The verdict on the schedule, with the sheets that have been added so far."""
    return check(reread_network(added.sources, network), schedule)


def _usual(setting: str) -> int:
    _title, seconds = TIME_DEFAULTS[setting]
    return seconds


def _time_cell(seconds: int) -> str:
    """A time as text, which needs no format in whatever workbook it is saved into."""
    minutes, rest = divmod(max(0, seconds), MINUTE)
    return TimeStyle.CLOCK.short_length(minutes * MINUTE) + (f":{rest:02d}" if rest else "")


def _turn_times(itineraries: Sequence[Itinerary], unlisted: frozenset[str]) -> dict[str, int]:
    """By place: the usual time, or less where the schedule has a stop that is too short for that."""
    usual = _usual("defaultTurn")
    turns: dict[str, int] = {}
    for itinerary in itineraries:
        last = len(itinerary.stops) - 1
        for number, stop in enumerate(itinerary.stops):
            room = _room_for_a_turn(stop, unlisted, arrives=number > 0, leaves=number < last)
            for place in {stop.place, stop.leaves_from} - {ROAD}:
                turns[place] = min(room, turns.get(place, usual))
    return turns


def _room_for_a_turn(stop: Stop, unlisted: frozenset[str], arrives: bool, leaves: bool) -> int:
    """In whole minutes. A stop in the middle of a day shares its time between the turn in and the turn out."""
    if not (arrives or leaves):
        return _usual("defaultTurn")
    if "TA" not in unlisted:
        room = stop.time_in("TA")
    elif arrives and leaves:
        room = sum(step.length for step in stop.steps if step.first.inferred)
    else:
        room = _usual("defaultTurn")
    if arrives and leaves:
        room //= 2
    return room // MINUTE * MINUTE


def _add_turns(added: AddedSheets, turns: dict[str, int], network: Network) -> None:
    if network.lacks(DataSheet.LOCATIONS):
        load_ends = [place for load in network.loads.values() for place in (load.origin, load.destination)]
        places = dict.fromkeys((*turns, *load_ends, *places_of(network.arcs), *network.domiciles))
        rows = [[place, _time_cell(turns.get(place, _usual("defaultTurn")))] for place in places]
        added.add(layouts.LOCATIONS, ("locID", "turnTime"), rows)
        added.assume("Places and their turn times", "derived from the schedule", DataSheet.LOCATIONS)
    elif "turn.short" in network.unchecked:
        shortest = min(turns.values())
        if shortest < _usual("defaultDoubleTurn"):
            added.set(**{setting: _time_cell(min(shortest, _usual(setting))) for setting in TURN_SETTINGS})
            added.assume("Turn times", "no longer than the schedule's shortest stop allows", DataSheet.SETTINGS)


def _add_roads(added: AddedSheets, itineraries: Sequence[Itinerary]) -> None:
    """Each road takes as long as its quickest leg, and has the first distance that a leg gives."""
    times: dict[tuple[str, str], list[int]] = defaultdict(list)
    distances: dict[tuple[str, str], float] = {}
    for itinerary in itineraries:
        for leg in itinerary.legs:
            road = leg.origin, leg.destination
            if leg.driven <= 0 or ROAD in road or leg.origin == leg.destination:
                continue
            times[road].append(leg.driven)
            if not distances.get(road):
                distances[road] = sum(max(row.miles or 0 for row in move.rows) for move in leg.moves)
    rows = [
        [origin, destination, _time_cell(min(driven)), distances[origin, destination] or None]
        for (origin, destination), driven in times.items()
    ]
    added.add(layouts.ARCS, ("ptA", "ptB", "travelTime", "miles"), rows)
    added.set(twoWayRoads="Y")
    added.assume("Roads", "derived from the schedule's quickest legs", DataSheet.ARCS)


def _add_work_rules(added: AddedSheets, verdict: Verdict, network: Network) -> None:
    """Drivers are based where they start, and may work as long as the longest day does, unless a setting says."""
    itineraries = [itinerary_of(day.day) for day in verdict.days]
    unlisted = verdict.schedule.unlisted if verdict.schedule else frozenset()
    stated: dict[str, Any] = dict(network.settings.defaults)

    def signing_time(code: str, setting: str) -> int:
        if setting in stated:
            return stated[setting]
        if code in unlisted:
            return _usual(setting)
        return min(itinerary.run_length(code, from_end=code == "FW") for itinerary in itineraries)

    signing = {"SW": signing_time("SW", "defaultStartWork"), "FW": signing_time("FW", "defaultFinishWork")}
    unlisted_signing = sum(length for code, length in signing.items() if code in unlisted)
    longest_day = max(day.end - day.start + unlisted_signing for day in verdict.days)
    max_day = stated.get("defaultMaxDay", max(_usual("defaultMaxDay"), longest_day))
    domiciles = dict.fromkeys(day.home for day in verdict.days if day.home in verdict.network.locations)
    rows = [[place, _time_cell(max_day), _time_cell(signing["SW"]), _time_cell(signing["FW"])] for place in domiciles]
    added.add(layouts.WORK_RULES, ("locID", "maxDay", "sw", "fw"), rows)
    added.assume("Domiciles and their rules", "derived from the schedule", DataSheet.WORK_RULES)


def _add_law(added: AddedSheets, schedule: Schedule, network: Network) -> None:
    """The usual law, if the schedule keeps to it. If not, its legs may hold breaks that count here as driving."""
    if "drivingLaw" in network.settings.stated:
        return
    law = usual_law(network)
    added.set(drivingLaw=law)
    findings = _checked_with(added, network, schedule).findings
    if any(finding.rule.startswith("driving.") for finding in findings):
        added.set(drivingLaw="none")
        law = f"none, as the schedule exceeds the {law} limits; see the setting drivingLaw"
    added.assume("Driving-time law", law, DataSheet.SETTINGS)


def _add_loads(added: AddedSheets, verdict: Verdict) -> None:
    network = verdict.network
    itineraries = [itinerary_of(day.day) for day in verdict.days]
    doubled = _doubled_loads(itineraries)
    rows = []
    earliest = min(day.start for day in verdict.days)
    for name, handlings in _handlings_by_load(itineraries, network).items():
        first = handlings[0]
        last = handlings[-1]
        if ROAD in (first.origin, last.destination):
            continue
        eavl, larr = _window(first, last)
        earliest = min(earliest, eavl)
        trailer = _SHORT if name in doubled else _LONG
        yard_time = _time_cell(first.yard_time) if first.yard_time else None
        rows.append([name, first.origin, last.destination, _time_cell(eavl), _time_cell(larr), trailer, yard_time])
    added.add(layouts.REQUIREMENTS, ("loadID", "ptA", "ptB", "eavl", "larr", "trlrTypeID", "overrideTime"), rows)

    is_doubleable = {name: trailer.doubleable for name, trailer in network.trailers.items()}
    _add_trailer_types(added, is_doubleable | {_LONG: False, _SHORT: True})
    day_start = _day_start(earliest, max(day.end for day in verdict.days), network)
    added.set(dayStart=_time_cell(day_start), date=network.settings.date)
    added.assume("Loads", "derived from the schedule, each with the times that it has there", DataSheet.REQUIREMENTS)


def _doubled_loads(itineraries: Sequence[Itinerary]) -> set[str | None]:
    doubles = [leg for itinerary in itineraries for leg in itinerary.legs if leg.configuration == 2]
    return {row.load for leg in doubles for row in leg.trailers}


def _handlings_by_load(itineraries: Sequence[Itinerary], network: Network) -> dict[str | None, list[Handling]]:
    """Each load's in the order of time."""
    with_turns = replace(network, parts=network.parts | {DataSheet.REQUIREMENTS})  # so that handlings count their turns
    by_load: dict[str | None, list[Handling]] = defaultdict(list)
    for itinerary in itineraries:
        for handling in handlings_of(itinerary, with_turns):
            by_load[handling.load].append(handling)
    for handlings in by_load.values():
        handlings.sort(key=lambda handling: handling.first_row.start)
    return by_load


def _window(first: Handling, last: Handling) -> tuple[int, int]:
    """The eavl and larr that a load's rows give, or else just the time that it has in the schedule.

    A stated time that only the turn misses is moved to fit the turn. One that the leg itself misses stays, so that the
    fault is still found.
    """
    eavl = first.first_row.earl
    if eavl is None or first.taken <= eavl <= first.first_row.start:
        eavl = first.taken
    larr = last.last_row.larr
    if larr is None or last.last_row.end <= larr <= last.dropped:
        larr = last.dropped
    return eavl, max(eavl, larr)


def _day_start(first: int, last: int, network: Network) -> int:
    """The whole hour halfway between the end of one night's work and the start of the next."""
    if "dayStart" in network.settings.stated and network.settings.day_start <= first:
        return network.settings.day_start
    halfway = (last - DAY + first) // 2 if last > DAY else 0
    return max(0, min(first, halfway, DAY)) // HOUR * HOUR


def _add_trailers(added: AddedSheets, itineraries: Sequence[Itinerary], network: Network) -> None:
    """A type of trailer may be doubled if the schedule doubles it anywhere."""
    doubled_loads = [network.loads.get(name or "") for name in _doubled_loads(itineraries)]
    doubled_types = {load.trailer for load in doubled_loads if load}
    if doubled_types:
        _add_trailer_types(added, {load.trailer: load.trailer in doubled_types for load in network.loads.values()})
        added.assume("Short trailers", "those that the schedule doubles", DataSheet.TRAILERS)


def _add_trailer_types(added: AddedSheets, is_doubleable: dict[str, bool]) -> None:
    rows = [[name, "Y" if may_double else "N"] for name, may_double in is_doubleable.items()]
    added.add(layouts.TRAILERS, schema.TRAILERS.names, rows)
