"""What each change of a scenario does to the data. `amendment_kinds.KINDS` gives each function its name and title."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from planner_gui.model.driving_law import PRESETS
from planner_gui.model.hours import Docks, Hours
from planner_gui.model.network import Break, BreakPattern, Domicile, Load, Location, Network
from planner_gui.model.roads import Arc, Way
from planner_gui.model.scenario import Amendment
from planner_gui.model.schedule import ACTIVITY_NAMES
from planner_gui.model.wrapping import unwrap_window

HoursEdit = Callable[[Hours, int], Hours]
SiteEdit = Callable[[Location, Amendment], Location]

_NO_WAY = Way(10**12, 0.0)  # longer than any that there is
_MOST_SLOWING = 100  # travel times may be multiplied by this at most


class CannotAmend(ValueError):
    """An amendment does not fit the data. Its text says why, in the user's words."""


def _chosen(known: Mapping[str, Any], item: str | None, noun: str) -> list[str]:
    """The item, which must be known; or all that are known, if it is blank."""
    if item is None:
        return list(known)
    if item not in known:
        raise CannotAmend(f"there is no {noun} {item}")
    return [item]


def _whole_value(change: Amendment) -> int:
    return round(change.value or 0)


def _optional_whole_value(change: Amendment) -> int | None:
    return None if change.value is None else round(change.value)


# Domiciles, work rules and costs


def set_work_rule(field: str, network: Network, change: Amendment) -> Network:
    homes = dict(network.domiciles)
    value = _whole_value(change)
    for place in _chosen(homes, change.item, "domicile at location"):
        home = replace(homes[place], **{field: value})  # type: ignore[arg-type]
        if home.max_drivers is not None and home.min_drivers > home.max_drivers:
            home = replace(home, min_drivers=value, max_drivers=value)  # the other limit gives way
        homes[place] = home
    return replace(network, domiciles=homes)


def opening_at(hours: Hours, time: int) -> Hours:
    return Hours.of(time, hours.closes)


def closing_at(hours: Hours, time: int) -> Hours:
    return Hours.of(hours.opens, time)


def set_working_hours(edit: HoursEdit, network: Network, change: Amendment) -> Network:
    homes = dict(network.domiciles)
    for place in _chosen(homes, change.item, "domicile at location"):
        homes[place] = replace(homes[place], hours=edit(homes[place].hours, _whole_value(change)))
    return replace(network, domiciles=homes)


def open_domicile(network: Network, change: Amendment) -> Network:
    """The new domicile takes the work rules of the nearest one."""
    (place,) = _chosen(network.locations, change.item, "location")
    if not network.domiciles:
        raise CannotAmend("no domicile is left to take the work rules from; open the new one first")
    if place in network.domiciles:
        raise CannotAmend(f"{network.place_name(place)} is a domicile already")

    def way_from(home: Domicile) -> Way:
        return network.roads.quickest(home.location, place, trailers=1) or _NO_WAY

    nearest = min(network.domiciles.values(), key=way_from)
    most = _optional_whole_value(change)
    home = replace(nearest, id=f"new {place}", location=place, min_drivers=0, max_drivers=most, row=0)
    return replace(network, domiciles={**network.domiciles, place: home})


def close_domicile(network: Network, change: Amendment) -> Network:
    gone = _chosen(network.domiciles, change.item, "domicile at location")
    return replace(network, domiciles={place: home for place, home in network.domiciles.items() if place not in gone})


def set_break_rule(code: str, field: str, network: Network, change: Amendment) -> Network:
    """In those of the chosen patterns that owe the break. A break that is left with no length is not owed."""
    patterns = {pattern.id: pattern for pattern in network.break_patterns}
    new_value: dict[str, Any] = {field: _whole_value(change)}
    owing = [name for name in _chosen(patterns, change.item, "row of Breaks") if break_in(patterns[name], code)]
    if not owing:
        raise CannotAmend(f"no {ACTIVITY_NAMES[code]} is owed in Breaks")
    for name in owing:
        breaks = [replace(rest, **new_value) if rest.code == code else rest for rest in patterns[name].breaks]
        if any(rest.late < rest.early for rest in breaks):
            raise CannotAmend(f"{code}Late would be before {code}Early in row {name} of Breaks")
        patterns[name] = replace(patterns[name], breaks=tuple(rest for rest in breaks if rest.length))
    return replace(network, break_patterns=tuple(patterns.values()))


def break_in(pattern: BreakPattern, code: str) -> Break | None:
    return next((rest for rest in pattern.breaks if rest.code == code), None)


def set_law(preset: str, network: Network, _: Amendment) -> Network:
    return replace(network, settings=replace(network.settings, law=PRESETS[preset]))


def set_relay_margin(network: Network, change: Amendment) -> Network:
    return replace(network, settings=replace(network.settings, relay_margin=_whole_value(change)))


def set_rate(field: str, configuration: int | None, network: Network, change: Amendment) -> Network:
    """`configuration` is None for a cost that is the same for all."""
    if network.costs is None:
        raise CannotAmend("there is no Costs sheet")
    value: Any = change.value
    if configuration is not None:
        rates = list(getattr(network.costs, field))
        rates[configuration] = change.value
        value = tuple(rates)
    return replace(network, costs=replace(network.costs, **{field: value}))


# Loads


def add_load(network: Network, change: Amendment) -> Network:
    """Its value, if it has one, is the time of the load's yard work."""
    if change.item in network.loads:
        raise CannotAmend(f"there is a load {change.item} already")
    origin = _chosen(network.locations, change.origin, "location")[0]
    destination = _chosen(network.locations, change.destination, "location")[0]
    eavl, larr = unwrap_window(change.eavl or 0, change.larr or 0, network.settings.day_start)
    load = Load(
        id=change.item or "",
        origin=origin,
        destination=destination,
        eavl=eavl,
        larr=larr,
        override=_optional_whole_value(change),
        trailer=_chosen(network.trailers, change.trailer, "trailer type")[0],
    )
    return replace(network, loads={**network.loads, load.id: load})


def cancel_load(network: Network, change: Amendment) -> Network:
    gone = _chosen(network.loads, change.item, "load")
    return replace(network, loads={name: load for name, load in network.loads.items() if name not in gone})


def shift_window(network: Network, change: Amendment) -> Network:
    by = _whole_value(change)
    for name in _chosen(network.loads, change.item, "load"):
        if network.loads[name].eavl + by < 0:
            raise CannotAmend(f"load {name} would be available before day 1")
    return _move_windows(network, change.item, eavl_by=by, larr_by=by)


def open_window_earlier(network: Network, change: Amendment) -> Network:
    return _move_windows(network, change.item, eavl_by=-_whole_value(change), larr_by=0)


def close_window_later(network: Network, change: Amendment) -> Network:
    return _move_windows(network, change.item, eavl_by=0, larr_by=_whole_value(change))


def _move_windows(network: Network, item: str | None, eavl_by: int, larr_by: int) -> Network:
    """No window comes to open before day 1."""
    loads = dict(network.loads)
    for name in _chosen(loads, item, "load"):
        load = loads[name]
        loads[name] = replace(load, eavl=max(0, load.eavl + eavl_by), larr=load.larr + larr_by)
    return replace(network, loads=loads)


# Roads


def _chosen_arcs(network: Network, change: Amendment) -> set[Arc]:
    """The arcs both ways between two locations; or all arcs, if both are blank."""
    if change.origin is None and change.destination is None:
        return set(network.arcs)
    if change.origin is None or change.destination is None:
        raise CannotAmend("a road needs both its ends")
    ends = {change.origin, change.destination}
    arcs = {arc for arc in network.arcs if {arc.origin, arc.destination} == ends}
    if not arcs:
        origin = network.place_name(change.origin)
        destination = network.place_name(change.destination)
        raise CannotAmend(f"no arc joins {origin} and {destination}")
    return arcs


def _edit_arcs(network: Network, arcs: set[Arc], edit: Callable[[Arc], Arc]) -> Network:
    return replace(network, arcs=tuple(edit(arc) if arc in arcs else arc for arc in network.arcs))


def close_road(network: Network, change: Amendment) -> Network:
    closed = _chosen_arcs(network, change)
    return replace(network, arcs=tuple(arc for arc in network.arcs if arc not in closed))


def _slowing(network: Network, change: Amendment) -> Callable[[int], int]:
    """A function that adds the percentage to a time, in whole ticks of the workbook's unit."""
    factor = 1 + (change.value or 0) / 100
    if not 0 < factor <= _MOST_SLOWING:
        raise CannotAmend("the percentage must be above -100, and below 10,000")
    tick = network.settings.unit.tick
    return lambda time: max(0, time + round(time * (factor - 1) / tick) * tick)


def slow_roads(network: Network, change: Amendment) -> Network:
    arcs = _chosen_arcs(network, change)
    slower = _slowing(network, change)

    def slowed(arc: Arc) -> Arc:
        double_time = slower(arc.double_time) if arc.double_time else arc.double_time
        return replace(arc, time=slower(arc.time), double_time=double_time)

    return _edit_arcs(network, arcs, slowed)


def slow_doubles(network: Network, change: Amendment) -> Network:
    """Doubles take the percentage longer than singles, and are never quicker."""
    arcs = _chosen_arcs(network, change)
    slower = _slowing(network, change)
    return _edit_arcs(network, arcs, lambda arc: replace(arc, double_time=max(arc.time, slower(arc.time))))


def bar_from_road(network: Network, change: Amendment) -> Network:
    """Closes a road to the trailer type or, if none is named, to doubles."""
    arcs = _chosen_arcs(network, change)
    types = _chosen(network.trailers, change.trailer, "trailer type")
    if change.trailer:
        return _edit_arcs(network, arcs, lambda arc: replace(arc, no_trailers=arc.no_trailers.union(types)))
    return _edit_arcs(network, arcs, lambda arc: replace(arc, no_doubles=True))


def ban_doubles(network: Network, _: Amendment) -> Network:
    trailers = {name: replace(trailer, doubleable=False) for name, trailer in network.trailers.items()}
    return replace(network, trailers=trailers)


# Sites


def edit_sites(edit: SiteEdit, network: Network, change: Amendment) -> Network:
    """Applies one of the functions below to each chosen location."""
    _chosen(network.trailers, change.trailer, "trailer type")  # only to refuse one that is unknown
    locations = dict(network.locations)
    for place in _chosen(locations, change.item, "location"):
        locations[place] = edit(locations[place], change)
    return replace(network, locations=locations)


def set_doors(site: Location, change: Amendment) -> Location:
    return replace(site, docks=Docks(_whole_value(change)))


def add_doors(site: Location, change: Amendment) -> Location:
    return replace(site, docks=site.docks.more(_whole_value(change)))


def set_opening_time(site: Location, change: Amendment) -> Location:
    return replace(site, hours=opening_at(site.hours, _whole_value(change)))


def set_closing_time(site: Location, change: Amendment) -> Location:
    return replace(site, hours=closing_at(site.hours, _whole_value(change)))


def bar_doubles(site: Location, _: Amendment) -> Location:
    return replace(site, no_doubles=True)


def bar_trailer_type(site: Location, change: Amendment) -> Location:
    return replace(site, no_trailers=site.no_trailers | {change.trailer or ""})
