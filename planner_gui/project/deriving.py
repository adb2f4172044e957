"""Derives the data that a schedule came without, so that it can be mended and replanned.

The result is added sheets and settings, which can be edited and saved. The sheet Assumed says that they are derived.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, pairwise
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
from planner_gui.model.itinerary import Itinerary, itinerary_of
from planner_gui.model.journeys import Journey, journeys_of
from planner_gui.model.listed import as_listed
from planner_gui.model.network import Network, Part
from planner_gui.model.schedule import ROAD, Activity, Day, Schedule

_LONG = "long"
_SHORT = "short"


def filled_in(verdict: Verdict) -> Verdict:
    """With all that planning needs: from the schedule as far as that goes, and else by default. Raises InputError."""
    network = verdict.network
    schedule = verdict.schedule
    if network.is_complete or schedule is None:
        return verdict
    added = AddedSheets(network, schedule.source)
    added.set(useDefaults="Y", distanceUnit=network.settings.distance_unit)
    if schedule.source and schedule.source.layout is None and schedule.source.answers.get("start") == "hundredths":
        added.set(timeUnit="hundredths")  # or else the clock times of the added sheets would put that in doubt
    itineraries = [itinerary_of(day) for day in schedule.days]
    if itineraries:
        _add_turns(added, itineraries, schedule, network)
        if network.lacks(Part.ARCS):
            _add_roads(added, itineraries)
        if network.lacks(Part.WORK_RULES):
            _add_work_rules(added, check(reread_network(added.sources, network), schedule), network)
        if network.lacks(Part.REQUIREMENTS):
            schedule = _with_loads_named(schedule)
            _add_loads(added, check(reread_network(added.sources, network), schedule))
        elif network.lacks(Part.TRAILERS):
            _add_trailers(added, itineraries, network)
        if network.lacks(Part.WORK_RULES) and not network.settings.law.applies:
            _add_law(added, schedule, network)
    return check(reread_network(added.sources, network), schedule)


def _length(seconds: int) -> str:
    """As text, which needs no format in whatever workbook it is saved into."""
    minutes, rest = divmod(max(0, seconds), MINUTE)
    return TimeStyle.CLOCK.short_length(minutes * MINUTE) + (f":{rest:02d}" if rest else "")


def _add_turns(added: AddedSheets, itineraries: Sequence[Itinerary], schedule: Schedule, network: Network) -> None:
    """The usual time, or less where the schedule has a stop that is too short for that."""
    usual = TIME_DEFAULTS["defaultTurn"][1]
    turns: dict[str, int] = {}
    for itinerary in itineraries:
        last = len(itinerary.stops) - 1
        for number, stop in enumerate(itinerary.stops):
            ways = (number > 0) + (number < last)  # in, out or both
            if "TA" not in schedule.unlisted:
                room = stop.time_in("TA")
            elif ways == 2:
                room = sum(step.length for step in stop.steps if step.first.inferred)
            else:
                room = usual
            each_way = room // max(1, ways) // MINUTE * MINUTE if ways else usual
            for place in {stop.place, stop.leaves_from} - {ROAD}:
                turns[place] = min(each_way, turns.get(place, usual))
    if network.lacks(Part.LOCATIONS):
        ends = (place for load in network.loads.values() for place in (load.origin, load.destination))
        named = (*ends, *places_of(network.arcs), *network.domiciles)
        turns |= {place: usual for place in named if place not in turns}
        added.add(layouts.LOCATIONS, ("locID", "turnTime"), [[place, _length(turns[place])] for place in turns])
        added.assume("Places and their turn times", "derived from the schedule", Part.LOCATIONS)
    elif (
        "turn.short" in network.unchecked and (shortest := min(turns.values())) < TIME_DEFAULTS["defaultDoubleTurn"][1]
    ):
        added.set(**{name: _length(min(shortest, TIME_DEFAULTS[name][1])) for name in TURN_SETTINGS})
        added.assume("Turn times", "no longer than the schedule's shortest stop allows", Part.SETTINGS)


def _add_roads(added: AddedSheets, itineraries: Sequence[Itinerary]) -> None:
    times: dict[tuple[str, str], list[int]] = defaultdict(list)
    distances: dict[tuple[str, str], float] = {}
    for leg in (leg for itinerary in itineraries for leg in itinerary.legs):
        pair = leg.origin, leg.destination
        if leg.driven > 0 and ROAD not in pair and leg.origin != leg.destination:
            times[pair].append(leg.driven)
            distances[pair] = distances.get(pair) or sum(max(row.miles or 0 for row in move.rows) for move in leg.moves)
    rows = [[*pair, _length(min(own)), distances[pair] or None] for pair, own in times.items()]
    added.add(layouts.ARCS, ("ptA", "ptB", "travelTime", "miles"), rows)
    added.set(twoWayRoads="Y")
    added.assume("Roads", "derived from the schedule's quickest legs", Part.ARCS)


def _add_work_rules(added: AddedSheets, verdict: Verdict, network: Network) -> None:
    """Drivers are based where they start, and may work as long as the longest day does, unless a setting says."""
    itineraries = [itinerary_of(day.day) for day in verdict.days]
    unlisted = verdict.schedule.unlisted if verdict.schedule else frozenset()
    stated: dict[str, Any] = dict(network.settings.defaults)
    signing = []
    for code, setting in (("SW", "defaultStartWork"), ("FW", "defaultFinishWork")):
        listed = [each.run_length(code, from_end=code == "FW") for each in itineraries]
        signing.append(stated.get(setting, TIME_DEFAULTS[setting][1] if code in unlisted else min(listed)))
    inferred = sum(length for code, length in zip(("SW", "FW"), signing, strict=True) if code in unlisted)
    longest = max(TIME_DEFAULTS["defaultMaxDay"][1], *(day.end - day.start + inferred for day in verdict.days))
    longest = stated.get("defaultMaxDay", longest)
    homes = dict.fromkeys(day.home for day in verdict.days if day.home in verdict.network.locations)
    rows = [[home, _length(longest), *map(_length, signing)] for home in homes]
    added.add(layouts.WORK_RULES, ("locID", "maxDay", "sw", "fw"), rows)
    added.assume("Domiciles and their rules", "derived from the schedule", Part.WORK_RULES)


def _add_law(added: AddedSheets, schedule: Schedule, network: Network) -> None:
    """The usual one, if the schedule keeps to it. If not, its legs may hold breaks that count here as driving."""
    if "drivingLaw" in network.settings.stated:
        return
    law = usual_law(network)
    added.set(drivingLaw=law)
    findings = check(reread_network(added.sources, network), schedule).findings
    if any(finding.rule.startswith("driving.") for finding in findings):
        added.set(drivingLaw="none")
        law = f"none, as the schedule exceeds the {law} limits; see the setting drivingLaw"
    added.assume("Driving-time law", law, Part.SETTINGS)


def _with_loads_named(schedule: Schedule) -> Schedule:
    """The schedule's own names stand if each is one trailer's way from one place to another."""
    days = [as_listed(day, schedule.unlisted) if schedule.unlisted else day for day in schedule.days]
    parts = [part for day in days for part in handlings_of(itinerary_of(day), Network())]
    are_ids = _are_load_ids([part for part in parts if part.load])
    if are_ids and all(part.load for part in parts):
        return schedule
    # A carrier's own sheet keeps its trailer numbers, which are matched to the loads at each reading.
    is_own = bool(schedule.source and schedule.source.layout)
    taken = {part.load for part in parts}
    named = []
    for day in days:
        renamed: dict[int, Activity] = {}  # by the identity of the row
        for rows in _trailers_of(day):
            old = rows[0].load
            if old is None or not are_ids:
                name = _free_name(old or f"{rows[0].origin}-{rows[-1].destination}", taken)
                label = (old, None) if is_own and old and not any(rows[0].label) else None
                renamed |= {id(row): row._replace(load=name, label=label or row.label) for row in rows}
        named.append(replace(day, activities=tuple(renamed.get(id(row), row) for row in day.activities)))
    is_as_read = [_is_as_read(day, schedule) and (is_own or are_ids) for day in days]
    as_read = {day.driver: day for day, is_so in zip(named, is_as_read, strict=True) if is_so}
    return replace(schedule, days=tuple(named), as_read={**schedule.as_read, **as_read})


def _free_name(stem: str, taken: set[str | None]) -> str:
    """It is taken from then on."""
    name = next(name for number in count(1) if (name := f"{stem}-{number}") not in taken)
    taken.add(name)
    return name


def _is_as_read(day: Day, schedule: Schedule) -> bool:
    old = schedule.as_read.get(day.driver)
    return old is not None and old.essentials == day.essentials


def _are_load_ids(parts: list[Handling]) -> bool:
    by_name: dict[str | None, list[Handling]] = defaultdict(list)
    for part in sorted(parts, key=lambda part: part.first_row.start):
        by_name[part.load].append(part)
    for own in by_name.values():
        hauls = [part for part in own if part.yard_time is None]
        is_chain = all(one.destination == other.origin for one, other in pairwise(own))
        has_early_yard_work = own[len(own) - len(hauls) :] == hauls and len(own) - len(hauls) <= 1
        if not (is_chain and has_early_yard_work) or (hauls and hauls[0].origin == hauls[-1].destination):
            return False
    return True


def _trailers_of(day: Day) -> Iterator[list[Activity]]:
    """The rows of each load. A trailer that nothing tells from the next is a new load on each leg."""
    yield from ([row] for row in day.activities if row.is_yard_work)
    for journey in journeys_of(itinerary_of(day)):
        yield from [journey.rows] if _is_one_load(journey) else journey.rides


def _is_one_load(journey: Journey) -> bool:
    row = journey.first_row
    is_told_apart = bool(row.load) or any(row.label) or row.earl is not None or row.larr is not None
    return is_told_apart and journey.origin != journey.destination


def _add_loads(added: AddedSheets, verdict: Verdict) -> None:
    """Each has the window that its row gives, or else just the time that it has in the schedule."""
    with_turns = replace(verdict.network, parts=verdict.network.parts | {Part.REQUIREMENTS})
    parts: dict[str | None, list[Handling]] = defaultdict(list)
    doubled = set()
    for day in verdict.days:
        itinerary = itinerary_of(day.day)
        doubled |= {row.load for leg in itinerary.legs if leg.configuration == 2 for row in leg.trailers}
        for part in handlings_of(itinerary, with_turns):
            parts[part.load].append(part)
    rows = []
    starts = [day.start for day in verdict.days]
    for name, own in parts.items():
        own.sort(key=lambda part: part.first_row.start)
        first = own[0]
        last = own[-1]
        if ROAD in (first.origin, last.destination):
            continue
        earl = first.first_row.earl
        larr = last.last_row.larr
        # A window that the leg itself misses stays, so that the fault is still found.
        eavl = earl if earl is not None and (earl > first.first_row.start or earl < first.taken) else first.taken
        due = larr if larr is not None and (larr < last.last_row.end or larr > last.dropped) else last.dropped
        starts.append(eavl)
        yard_time = _length(first.yard_time) if first.yard_time else None
        window = _length(eavl), _length(max(eavl, due))
        rows.append([name, first.origin, last.destination, *window, _SHORT if name in doubled else _LONG, yard_time])
    added.add(layouts.REQUIREMENTS, ("loadID", "ptA", "ptB", "eavl", "larr", "trlrTypeID", "overrideTime"), rows)
    types = {name: [name, "Y" if each.doubleable else "N"] for name, each in verdict.network.trailers.items()}
    added.add(
        layouts.TRAILERS, schema.TRAILERS.names, [*(types | {_LONG: [_LONG, "N"], _SHORT: [_SHORT, "Y"]}).values()]
    )
    day_start = _day_start(min(starts), max(day.end for day in verdict.days), verdict.network)
    added.set(dayStart=_length(day_start), date=verdict.network.settings.date)
    added.assume("Loads", "derived from the schedule, each with the times that it has there", Part.REQUIREMENTS)


def _day_start(first: int, last: int, network: Network) -> int:
    """The whole hour halfway between the end of one night's work and the start of the next."""
    if "dayStart" in network.settings.stated and network.settings.day_start <= first:
        return network.settings.day_start
    halfway = (last - DAY + first) // 2 if last > DAY else 0
    return max(0, min(first, halfway, DAY)) // HOUR * HOUR


def _add_trailers(added: AddedSheets, itineraries: Sequence[Itinerary], network: Network) -> None:
    legs = (leg for itinerary in itineraries for leg in itinerary.legs if leg.configuration == 2)
    doubled = {load.trailer for leg in legs for row in leg.trailers if (load := network.loads.get(row.load or ""))}
    types = dict.fromkeys(load.trailer for load in network.loads.values())
    if doubled:
        added.add(layouts.TRAILERS, schema.TRAILERS.names, [[name, "Y" if name in doubled else "N"] for name in types])
        added.assume("Short trailers", "those that the schedule doubles", Part.TRAILERS)
