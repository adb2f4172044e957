"""What each change of a scenario does to the data."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from planner_gui.model.driving_law import PRESETS
from planner_gui.model.hours import Hours
from planner_gui.model.network import Break, BreakPattern, Load, Location, Network
from planner_gui.model.roads import Arc
from planner_gui.model.scenario import Amendment
from planner_gui.model.schedule import ACTIVITY_NAMES
from planner_gui.model.wrapping import unwrap_window


class CannotAmend(ValueError):
    """Its text says why, in the user's words."""


def chosen(known: Mapping[str, Any], item: str | None, noun: str) -> list[str]:
    if item is not None and item not in known:
        raise CannotAmend(f"there is no {noun} {item}")
    return list(known) if item is None else [item]


def work_rule(field: str, network: Network, change: Amendment) -> Network:
    homes = dict(network.domiciles)
    value = round(change.value or 0)
    for place in chosen(homes, change.item, "domicile at location"):
        home = replace(homes[place], **{field: value})  # type: ignore[arg-type]
        if home.max_drivers is not None and home.min_drivers > home.max_drivers:
            home = replace(home, min_drivers=value, max_drivers=value)  # the other limit gives way
        homes[place] = home
    return replace(network, domiciles=homes)


def open_domicile(network: Network, change: Amendment) -> Network:
    """With the rules of the nearest one."""
    (place,) = chosen(network.locations, change.item, "location")
    if place in network.domiciles or not network.domiciles:
        raise CannotAmend(
            f"{network.place_name(place)} is a domicile already"
            if network.domiciles
            else "no domicile is left to take the work rules from; open the new one first"
        )
    like = min(network.domiciles.values(), key=lambda home: network.roads.quickest(home.location, place, 1) or (1e12,))
    name = f"new {place}"
    most = None if change.value is None else round(change.value)
    home = replace(like, id=name, location=place, min_drivers=0, max_drivers=most, row=0)
    return replace(network, domiciles={**network.domiciles, place: home})


def close_domicile(network: Network, change: Amendment) -> Network:
    gone = chosen(network.domiciles, change.item, "domicile at location")
    return replace(network, domiciles={place: home for place, home in network.domiciles.items() if place not in gone})


def break_rule(code: str, field: str, network: Network, change: Amendment) -> Network:
    patterns = {pattern.id: pattern for pattern in network.break_patterns}
    value = round(change.value or 0)
    owing = [name for name in chosen(patterns, change.item, "row of Breaks") if rest_in(patterns[name], code)]
    if not owing:
        raise CannotAmend(f"no {ACTIVITY_NAMES[code]} is owed in Breaks")
    for name in owing:
        rests = [replace(rest, **{field: value}) if rest.code == code else rest for rest in patterns[name].breaks]  # type: ignore[arg-type]
        if any(rest.late < rest.early for rest in rests):
            raise CannotAmend(f"{code}Late would be before {code}Early in row {name} of Breaks")
        patterns[name] = replace(patterns[name], breaks=tuple(rest for rest in rests if rest.length))
    return replace(network, break_patterns=tuple(patterns.values()))


def rest_in(pattern: BreakPattern, code: str) -> Break | None:
    return next((rest for rest in pattern.breaks if rest.code == code), None)


def set_rate(field: str, index: int | None, network: Network, change: Amendment) -> Network:
    if network.costs is None:
        raise CannotAmend("there is no Costs sheet")
    value: Any = change.value
    if index is not None:
        value = tuple(value if i == index else old for i, old in enumerate(getattr(network.costs, field)))
    return replace(network, costs=replace(network.costs, **{field: value}))


def add_load(network: Network, change: Amendment) -> Network:
    if change.item in network.loads:
        raise CannotAmend(f"there is a load {change.item} already")
    ends = [chosen(network.locations, place, "location")[0] for place in (change.origin, change.destination)]
    window = unwrap_window(change.eavl or 0, change.larr or 0, network.settings.day_start)
    yard = None if change.value is None else round(change.value)
    load = Load(
        change.item or "", ends[0], ends[1], *window, chosen(network.trailers, change.trailer, "trailer type")[0], yard
    )
    return replace(network, loads={**network.loads, load.id: load})


def cancel_load(network: Network, change: Amendment) -> Network:
    gone = chosen(network.loads, change.item, "load")
    return replace(network, loads={name: load for name, load in network.loads.items() if name not in gone})


def move_window(opens: int, closes: int, network: Network, change: Amendment) -> Network:
    loads = dict(network.loads)
    by = round(change.value or 0)
    for name in chosen(loads, change.item, "load"):
        load = loads[name]
        if closes and opens and load.eavl + by < 0:
            raise CannotAmend(f"load {name} would be available before day 1")
        loads[name] = replace(load, eavl=max(0, load.eavl + opens * by), larr=load.larr + closes * by)
    return replace(network, loads=loads)


def road_of(network: Network, change: Amendment) -> set[Arc]:
    """Both ways between two locations, or all roads."""
    ends = {change.origin, change.destination}
    if None in ends and len(ends) > 1:
        raise CannotAmend("a road needs both its ends")
    arcs = {arc for arc in network.arcs if None in ends or {arc.origin, arc.destination} == ends}
    if not arcs and None not in ends:
        raise CannotAmend("no arc joins {} and {}".format(*(network.place_name(end or "") for end in change[3:5])))
    return arcs


def close_road(network: Network, change: Amendment) -> Network:
    closed = road_of(network, change)
    return replace(network, arcs=tuple(arc for arc in network.arcs if arc not in closed))


def slow_roads(network: Network, change: Amendment) -> Network:
    factor = 1 + (change.value or 0) / 100
    tick = network.settings.unit.tick
    slowed = road_of(network, change)
    if not 0 < factor <= 100:
        raise CannotAmend("the percentage must be above -100, and below 10,000")

    def slower(time: int) -> int:
        return max(0, time + round(time * (factor - 1) / tick) * tick)

    def changed(arc: Arc) -> Arc:
        if change.change == "doubleTime":
            return replace(arc, double_time=max(arc.time, slower(arc.time)))
        return replace(arc, time=slower(arc.time), double_time=arc.double_time and slower(arc.double_time))

    return replace(network, arcs=tuple(changed(arc) if arc in slowed else arc for arc in network.arcs))


def of_site(edit: Callable[[Location, Amendment], dict[str, Any]], network: Network, change: Amendment) -> Network:
    chosen(network.trailers, change.trailer, "trailer type")
    places = (network.locations[name] for name in chosen(network.locations, change.item, "location"))
    return replace(network, locations={**network.locations, **{p.id: replace(p, **edit(p, change)) for p in places}})


def moved_hours(hours: Hours, change: Amendment) -> Hours:
    time = round(change.value or 0)
    return Hours.of(time, hours.closes) if change.change.endswith("From") else Hours.of(hours.opens, time)


def working_hours(network: Network, change: Amendment) -> Network:
    homes = (network.domiciles[place] for place in chosen(network.domiciles, change.item, "domicile at location"))
    moved = {home.location: replace(home, hours=moved_hours(home.hours, change)) for home in homes}
    return replace(network, domiciles={**network.domiciles, **moved})


def bar_from_road(network: Network, change: Amendment) -> Network:
    """A trailer type, or else doubles."""
    road = road_of(network, change)
    types = chosen(network.trailers, change.trailer, "trailer type")

    def barred(arc: Arc) -> Arc:
        return (
            replace(arc, no_trailers=arc.no_trailers.union(types)) if change.trailer else replace(arc, no_doubles=True)
        )

    return replace(network, arcs=tuple(barred(arc) if arc in road else arc for arc in network.arcs))


def set_law(preset: str, network: Network, _: Amendment) -> Network:
    return replace(network, settings=replace(network.settings, law=PRESETS[preset]))


def ban_doubles(network: Network, _: Amendment) -> Network:
    return replace(network, trailers={name: replace(t, doubleable=False) for name, t in network.trailers.items()})


def relay_margin(network: Network, change: Amendment) -> Network:
    return replace(network, settings=replace(network.settings, relay_margin=round(change.value or 0)))
