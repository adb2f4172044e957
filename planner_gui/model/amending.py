"""Every change that a scenario can make to the data. The sheet, the command, the dialog and the manual follow this."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from enum import Enum
from functools import partial
from typing import Any

from planner_gui.model.network import CONFIGURATIONS, Break, BreakPattern, Load, Network
from planner_gui.model.roads import Arc
from planner_gui.model.scenario import Amendment
from planner_gui.model.schedule import ACTIVITY_NAMES, BREAK_CODES
from planner_gui.model.wording import At, Sentence, Span, say
from planner_gui.model.wrapping import unwrap_window


class CannotAmend(ValueError):
    """Its text says why, in the user's words."""


class Measure(Enum):
    LENGTH = "length of time"
    SHIFT = "length of time, negative for earlier"
    COUNT = "whole number"
    MONEY = "amount"
    PERCENT = "percentage"

    @property
    def is_time(self) -> bool:
        return self in (Measure.LENGTH, Measure.SHIFT)

    @property
    def is_whole(self) -> bool:
        return self.is_time or self is Measure.COUNT


@dataclass(frozen=True, slots=True)
class Kind:
    """`fields` are those of an amendment that it reads; one that ends in `?` may be blank."""

    group: str
    title: str
    apply: Callable[[Network, Amendment], Network]
    item: str | None = None  # what the item names: a domicile, location, pattern or load
    measure: Measure | None = None
    fields: tuple[str, ...] = ()
    now: Callable[[Network, str | None], float | None] = lambda *_: None  # the value in the data

    def reads(self, field: str) -> bool:
        return field in self.fields or f"{field}?" in self.fields


def _chosen(known: Mapping[str, Any], item: str | None, noun: str) -> list[str]:
    if item is not None and item not in known:
        raise CannotAmend(f"there is no {noun} {item}")
    return list(known) if item is None else [item]


def _work_rule(field: str, network: Network, change: Amendment) -> Network:
    homes, value = dict(network.domiciles), round(change.value or 0)
    for place in _chosen(homes, change.item, "domicile at location"):
        home = replace(homes[place], **{field: value})  # type: ignore[arg-type]
        if home.max_drivers is not None and home.min_drivers > home.max_drivers:
            home = replace(home, min_drivers=value, max_drivers=value)  # the other limit gives way
        homes[place] = home
    return replace(network, domiciles=homes)


def _open_domicile(network: Network, change: Amendment) -> Network:
    """With the rules of the nearest one."""
    (place,) = _chosen(network.locations, change.item, "location")
    if place in network.domiciles or not network.domiciles:
        raise CannotAmend(
            f"{network.place_name(place)} is a domicile already"
            if network.domiciles
            else "no domicile is left to take the work rules from; open the new one first"
        )
    like = min(network.domiciles.values(), key=lambda home: network.roads.quickest(home.location, place, 1) or (1e12,))
    name, most = f"new {place}", None if change.value is None else round(change.value)
    home = replace(like, id=name, location=place, min_drivers=0, max_drivers=most, row=0)
    return replace(network, domiciles={**network.domiciles, place: home})


def _close_domicile(network: Network, change: Amendment) -> Network:
    gone = _chosen(network.domiciles, change.item, "domicile at location")
    return replace(network, domiciles={place: home for place, home in network.domiciles.items() if place not in gone})


def _break_rule(code: str, field: str, network: Network, change: Amendment) -> Network:
    patterns, value = {pattern.id: pattern for pattern in network.break_patterns}, round(change.value or 0)
    owing = [name for name in _chosen(patterns, change.item, "row of Breaks") if _rest(patterns[name], code)]
    if not owing:
        raise CannotAmend(f"no {ACTIVITY_NAMES[code]} is owed in Breaks")
    for name in owing:
        rests = [replace(rest, **{field: value}) if rest.code == code else rest for rest in patterns[name].breaks]  # type: ignore[arg-type]
        if any(rest.late < rest.early for rest in rests):
            raise CannotAmend(f"{code}Late would be before {code}Early in row {name} of Breaks")
        patterns[name] = replace(patterns[name], breaks=tuple(rest for rest in rests if rest.length))
    return replace(network, break_patterns=tuple(patterns.values()))


def _rest(pattern: BreakPattern, code: str) -> Break | None:
    return next((rest for rest in pattern.breaks if rest.code == code), None)


def _rate(field: str, index: int | None, network: Network, change: Amendment) -> Network:
    if network.costs is None:
        raise CannotAmend("there is no Costs sheet")
    value: Any = change.value
    if index is not None:
        value = tuple(value if i == index else old for i, old in enumerate(getattr(network.costs, field)))
    return replace(network, costs=replace(network.costs, **{field: value}))


def _add_load(network: Network, change: Amendment) -> Network:
    if change.item in network.loads:
        raise CannotAmend(f"there is a load {change.item} already")
    ends = [_chosen(network.locations, place, "location")[0] for place in (change.origin, change.destination)]
    window = unwrap_window(change.eavl or 0, change.larr or 0, network.settings.day_start)
    yard = None if change.value is None else round(change.value)
    load = Load(
        change.item or "", ends[0], ends[1], *window, _chosen(network.trailers, change.trailer, "trailer type")[0], yard
    )
    return replace(network, loads={**network.loads, load.id: load})


def _cancel_load(network: Network, change: Amendment) -> Network:
    gone = _chosen(network.loads, change.item, "load")
    return replace(network, loads={name: load for name, load in network.loads.items() if name not in gone})


def _move_window(opens: int, closes: int, network: Network, change: Amendment) -> Network:
    loads, by = dict(network.loads), round(change.value or 0)
    for name in _chosen(loads, change.item, "load"):
        load = loads[name]
        if closes and opens and load.eavl + by < 0:
            raise CannotAmend(f"load {name} would be available before day 1")
        loads[name] = replace(load, eavl=max(0, load.eavl + opens * by), larr=load.larr + closes * by)
    return replace(network, loads=loads)


def _road(network: Network, change: Amendment) -> set[Arc]:
    """Both ways between two locations, or all roads."""
    ends = {change.origin, change.destination}
    if None in ends and len(ends) > 1:
        raise CannotAmend("a road needs both its ends")
    arcs = {arc for arc in network.arcs if None in ends or {arc.origin, arc.destination} == ends}
    if not arcs and None not in ends:
        raise CannotAmend("no arc joins {} and {}".format(*(network.place_name(end or "") for end in change[3:5])))
    return arcs


def _close_road(network: Network, change: Amendment) -> Network:
    closed = _road(network, change)
    return replace(network, arcs=tuple(arc for arc in network.arcs if arc not in closed))


def _slow_roads(network: Network, change: Amendment) -> Network:
    factor, tick, slowed = 1 + (change.value or 0) / 100, network.settings.unit.tick, _road(network, change)
    if not 0 < factor <= 100:
        raise CannotAmend("the percentage must be above -100, and below 10,000")

    def slower(time: int) -> int:
        return time + round(time * (factor - 1) / tick) * tick

    return replace(
        network, arcs=tuple(replace(a, time=max(0, slower(a.time))) if a in slowed else a for a in network.arcs)
    )


def _ban_doubles(network: Network, _: Amendment) -> Network:
    return replace(network, trailers={name: replace(t, doubleable=False) for name, t in network.trailers.items()})


def _relay_margin(network: Network, change: Amendment) -> Network:
    return replace(network, settings=replace(network.settings, relay_margin=round(change.value or 0)))


def _home_value(field: str, network: Network, item: str | None) -> float | None:
    return next((getattr(home, field) for place, home in network.domiciles.items() if item in (None, place)), None)


def _break_value(code: str, field: str, network: Network, item: str | None) -> float | None:
    rests = (_rest(pattern, code) for pattern in network.break_patterns if item in (None, pattern.id))
    return next((getattr(rest, field) for rest in rests if rest), None)


def _rate_value(field: str, index: int | None, network: Network, _: str | None) -> float | None:
    rates = getattr(network.costs, field, None)
    return rates if index is None or rates is None else rates[index]


def _of_homes(group: str, title: str, field: str, measure: Measure = Measure.LENGTH) -> Kind:
    return Kind(
        group, title, partial(_work_rule, field), "domicile", measure, ("item?", "value"), partial(_home_value, field)
    )


def _of_costs(title: str, field: str, index: int | None) -> Kind:
    return Kind(
        "Costs",
        title,
        partial(_rate, field, index),
        None,
        Measure.MONEY,
        ("value",),
        partial(_rate_value, field, index),
    )


def _of_window(title: str, opens: int, closes: int, measure: Measure = Measure.LENGTH) -> Kind:
    return Kind("Loads", title, partial(_move_window, opens, closes), "load", measure, ("item?", "value"))


_NEW_LOAD = ("item", "origin", "destination", "eavl", "larr", "trailer", "value?")
KINDS: dict[str, Kind] = {
    "maxDay": _of_homes("Work rules", "Longest day", "max_day"),
    "minDay": _of_homes("Work rules", "Guaranteed day", "min_day"),
    "sw": _of_homes("Work rules", "Time to start work", "sign_on"),
    "fw": _of_homes("Work rules", "Time to finish work", "sign_off"),
    "unpaidBr": _of_homes("Work rules", "Unpaid break time", "unpaid_break"),
    "relayMargin": Kind(
        "Work rules",
        "Margin of a relay",
        _relay_margin,
        None,
        Measure.LENGTH,
        ("value",),
        lambda network, _: network.settings.relay_margin,
    ),
    "openDomicile": Kind("Domiciles", "Open a domicile", _open_domicile, "location", Measure.COUNT, ("item", "value?")),
    "closeDomicile": Kind("Domiciles", "Close a domicile", _close_domicile, "domicile", None, ("item",)),
    "maxDr": _of_homes("Domiciles", "Most drivers", "max_drivers", Measure.COUNT),
    "minDr": _of_homes("Domiciles", "Fewest drivers", "min_drivers", Measure.COUNT),
    "addLoad": Kind("Loads", "Add a load", _add_load, "new load", Measure.LENGTH, _NEW_LOAD),
    "cancelLoad": Kind("Loads", "Cancel a load", _cancel_load, "load", None, ("item",)),
    "shiftLoad": _of_window("Shift the window", 1, 1, Measure.SHIFT),
    "readyEarlier": _of_window("Available earlier", -1, 0),
    "arriveLater": _of_window("May arrive later", 0, 1),
    "closeRoad": Kind("Roads", "Close a road", _close_road, fields=("origin", "destination")),
    "travelTime": Kind(
        "Roads", "Travel times up", _slow_roads, None, Measure.PERCENT, ("value", "origin?", "destination?")
    ),
    "banDoubles": Kind("Roads", "Ban doubles", _ban_doubles),
    **{
        code + suffix: Kind(
            *("Breaks", title.format(ACTIVITY_NAMES[code]), partial(_break_rule, code, field), "pattern"),
            *(Measure.LENGTH, ("item?", "value"), partial(_break_value, code, field)),
        )
        for code in BREAK_CODES
        for suffix, field, title in (
            ("Early", "early", "Earliest {}"),
            ("Late", "late", "Latest {}"),
            ("Dura", "length", "Length of the {}"),
        )
    },
    **{
        name: _of_costs(f"{title}, {CONFIGURATIONS[index]}", field, index)
        for title, field, names in (
            ("Cost per mile", "per_mile", ("perMileTO", "perMileSingle", "perMileDouble")),
            ("Pay per hour", "per_hour", ("perHourTO", "perHourSingle", "perHourDouble")),
            ("Overtime pay per hour", "overtime", ("OTperHour", "OTperHourSingle", "OTperHourDouble")),
        )
        for index, name in enumerate(names)
    },
    "perDriver": _of_costs("Fixed cost of a driver", "per_driver", None),
}
FIELD_COLUMNS = dict(
    zip(Amendment._fields[1:], ("item", "value", "ptA", "ptB", "eavl", "larr", "trlrTypeID"), strict=True)
)


def amended(network: Network, amendments: Iterable[Amendment]) -> Network:
    """Raises CannotAmend."""
    result = network
    for change in amendments:
        kind = KINDS[change.change]
        try:
            for field in kind.fields:
                if field in FIELD_COLUMNS and getattr(change, field) is None:
                    raise CannotAmend(f"{FIELD_COLUMNS[field]} needs a value")
            result = kind.apply(result, change)
        except CannotAmend as cause:
            raise CannotAmend(f"{change.change}: {cause}") from None
    # A saved copy must read a load that was moved before dayStart on the same day.
    first = min((load.eavl for load in result.loads.values()), default=result.settings.day_start)
    if first < result.settings.day_start:
        result = replace(result, settings=replace(result.settings, day_start=first))
    if result is not network and result.arcs is network.arcs:
        vars(result)["roads"] = network.roads  # the ways that have been found still hold
    return result


def value_in_words(change: Amendment, network: Network) -> object:
    value, measure = change.value or 0, KINDS[change.change].measure
    if measure and measure.is_time:
        return Span(round(abs(value)))
    return (
        network.settings.money(value) if measure is Measure.MONEY else f"{value:g}{'%' * (measure is Measure.PERCENT)}"
    )


def in_words(change: Amendment, network: Network) -> Sentence:
    kind, value, item = KINDS[change.change], value_in_words(change, network), change.item
    place, origin, destination = (network.place_name(each or "") for each in (item, change.origin, change.destination))
    load = f"load {item}" if item else "every load"
    road = f" between {origin} and {destination}" if change.origin else ""
    sentences = {
        "openDomicile": say(
            "Open a domicile at {}{}", place, "" if change.value is None else f", for up to {value} drivers"
        ),
        "closeDomicile": say("Close the domicile at {}", place),
        "addLoad": say(
            "Add {} from {} to {}, {} to {}", load, origin, destination, At(change.eavl or 0), At(change.larr or 0)
        ),
        "cancelLoad": say("Cancel {}", load),
        "shiftLoad": say("Move {} {} {}", load, value, "earlier" if (change.value or 0) < 0 else "later"),
        "readyEarlier": say("Have {} ready {} earlier", load, value),
        "arriveLater": say("Let {} arrive {} later", load, value),
        "closeRoad": say("Close the road{}", road),
        "travelTime": say("Travel times up by {}{}", value, road),
    }
    where = f" at {place}" if item and kind.item != "pattern" else f" in pattern {item}" if item else ""
    return sentences.get(change.change) or (
        say("{}{}: {}", kind.title, where, value) if kind.measure else say("{}{}", kind.title, where)
    )
