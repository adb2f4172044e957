"""Every change that a scenario can make to the data. The sheet, the command, the dialog and the manual follow this."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import Enum
from functools import partial
from typing import Any

from planner_gui.model import network_edits as edits
from planner_gui.model.hours import Docks
from planner_gui.model.network import CONFIGURATIONS, Network
from planner_gui.model.network_edits import CannotAmend
from planner_gui.model.scenario import Amendment
from planner_gui.model.schedule import ACTIVITY_NAMES, BREAK_CODES
from planner_gui.model.wording import At, Sentence, Span, say


class Measure(Enum):
    LENGTH = "length of time"
    SHIFT = "length of time, negative for earlier"
    CLOCK = "time of day"
    COUNT = "whole number"
    MONEY = "amount"
    PERCENT = "percentage"

    @property
    def is_time(self) -> bool:
        return self in (Measure.LENGTH, Measure.SHIFT, Measure.CLOCK)

    @property
    def is_whole(self) -> bool:
        return self.is_time or self is Measure.COUNT


@dataclass(frozen=True, slots=True)
class AmendmentKind:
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


def _of_sites(
    title: str, measure: Measure | None, fields: tuple[str, ...], edit: Callable[..., dict[str, Any]]
) -> AmendmentKind:
    return AmendmentKind("Sites", title, partial(edits.of_site, edit), "location", measure, fields)


def _home_value(field: str, network: Network, item: str | None) -> float | None:
    return next((getattr(home, field) for place, home in network.domiciles.items() if item in (None, place)), None)


def _break_value(code: str, field: str, network: Network, item: str | None) -> float | None:
    rests = (edits.rest_in(pattern, code) for pattern in network.break_patterns if item in (None, pattern.id))
    return next((getattr(rest, field) for rest in rests if rest), None)


def _rate_value(field: str, index: int | None, network: Network, _: str | None) -> float | None:
    rates = getattr(network.costs, field, None)
    return rates if index is None or rates is None else rates[index]


def _of_homes(group: str, title: str, field: str, measure: Measure = Measure.LENGTH) -> AmendmentKind:
    return AmendmentKind(
        group,
        title,
        partial(edits.work_rule, field),
        "domicile",
        measure,
        ("item?", "value"),
        partial(_home_value, field),
    )


def _of_costs(title: str, field: str, index: int | None) -> AmendmentKind:
    return AmendmentKind(
        "Costs",
        title,
        partial(edits.set_rate, field, index),
        None,
        Measure.MONEY,
        ("value",),
        partial(_rate_value, field, index),
    )


def _of_window(title: str, opens: int, closes: int, measure: Measure = Measure.LENGTH) -> AmendmentKind:
    return AmendmentKind("Loads", title, partial(edits.move_window, opens, closes), "load", measure, ("item?", "value"))


_NEW_LOAD = ("item", "origin", "destination", "eavl", "larr", "trailer", "value?")
KINDS: dict[str, AmendmentKind] = {
    "maxDay": _of_homes("Work rules", "Longest day", "max_day"),
    "minDay": _of_homes("Work rules", "Guaranteed day", "min_day"),
    "sw": _of_homes("Work rules", "Time to start work", "sign_on"),
    "fw": _of_homes("Work rules", "Time to finish work", "sign_off"),
    "unpaidBr": _of_homes("Work rules", "Unpaid break time", "unpaid_break"),
    "relayMargin": AmendmentKind(
        "Work rules",
        "Margin of a relay",
        edits.relay_margin,
        None,
        Measure.LENGTH,
        ("value",),
        lambda network, _: network.settings.relay_margin,
    ),
    "openDomicile": AmendmentKind(
        "Domiciles", "Open a domicile", edits.open_domicile, "location", Measure.COUNT, ("item", "value?")
    ),
    "closeDomicile": AmendmentKind("Domiciles", "Close a domicile", edits.close_domicile, "domicile", None, ("item",)),
    "maxDr": _of_homes("Domiciles", "Most drivers", "max_drivers", Measure.COUNT),
    "minDr": _of_homes("Domiciles", "Fewest drivers", "min_drivers", Measure.COUNT),
    "addLoad": AmendmentKind("Loads", "Add a load", edits.add_load, "new load", Measure.LENGTH, _NEW_LOAD),
    "cancelLoad": AmendmentKind("Loads", "Cancel a load", edits.cancel_load, "load", None, ("item",)),
    "shiftLoad": _of_window("Shift the window", 1, 1, Measure.SHIFT),
    "readyEarlier": _of_window("Available earlier", -1, 0),
    "arriveLater": _of_window("May arrive later", 0, 1),
    "closeRoad": AmendmentKind("Roads", "Close a road", edits.close_road, fields=("origin", "destination")),
    "travelTime": AmendmentKind(
        "Roads", "Travel times up", edits.slow_roads, None, Measure.PERCENT, ("value", "origin?", "destination?")
    ),
    "banDoubles": AmendmentKind("Roads", "Ban doubles", edits.ban_doubles),
    "doubleTime": AmendmentKind(
        "Roads",
        "Doubles slower than singles",
        edits.slow_roads,
        None,
        Measure.PERCENT,
        ("value", "origin?", "destination?"),
    ),
    "noDoublesOnRoad": AmendmentKind(
        "Roads", "Close a road to doubles", edits.bar_from_road, fields=("origin", "destination")
    ),
    "noTypeOnRoad": AmendmentKind(
        "Roads", "Close a road to a trailer type", edits.bar_from_road, fields=("origin", "destination", "trailer")
    ),
    "maxDocks": _of_sites("Doors", Measure.COUNT, ("item?", "value"), lambda _, c: {"docks": Docks(round(c.value))}),
    "moreDocks": _of_sites(
        "More doors", Measure.COUNT, ("item?", "value"), lambda p, c: {"docks": p.docks.more(round(c.value))}
    ),
    **{
        name: _of_sites(title, Measure.CLOCK, ("item?", "value"), lambda p, c: {"hours": edits.moved_hours(p.hours, c)})
        for name, title in (("openFrom", "Opening time"), ("openTo", "Closing time"))
    },
    "noDoubles": _of_sites("Closed to doubles", None, ("item",), lambda *_: {"no_doubles": True}),
    "noTrlrType": _of_sites(
        "Closed to a trailer type", None, ("item", "trailer"), lambda p, c: {"no_trailers": p.no_trailers | {c.trailer}}
    ),
    **{
        name: AmendmentKind("Work rules", title, edits.working_hours, "domicile", Measure.CLOCK, ("item?", "value"))
        for name, title in (("workFrom", "Earliest start of work"), ("workTo", "Latest finish of work"))
    },
    **{
        name: AmendmentKind("Work rules", title, partial(edits.set_law, preset))
        for name, title, preset in (
            ("lawUS", "Apply the US driving-time law", "US"),
            ("lawEU", "Apply the EU driving-time law", "EU"),
            ("noLaw", "Apply no driving-time law", "none"),
        )
    },
    **{
        code + suffix: AmendmentKind(
            *("Breaks", title.format(ACTIVITY_NAMES[code]), partial(edits.break_rule, code, field), "pattern"),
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
    value = change.value or 0
    measure = KINDS[change.change].measure
    if measure and measure.is_time:
        return (At if measure is Measure.CLOCK else Span)(round(abs(value)))
    return (
        network.settings.money(value) if measure is Measure.MONEY else f"{value:g}{'%' * (measure is Measure.PERCENT)}"
    )


def in_words(change: Amendment, network: Network) -> Sentence:
    kind = KINDS[change.change]
    value = value_in_words(change, network)
    item = change.item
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
        "doubleTime": say("Doubles take {} longer{}", value, road),
        "noDoublesOnRoad": say("Close the road{} to doubles", road),
        "noTypeOnRoad": say("Close the road{} to trailer type {}", road, change.trailer),
        "noTrlrType": say("Close {} to trailer type {}", place, change.trailer),
        "travelTime": say("Travel times up by {}{}", value, road),
    }
    where = f" at {place}" if item and kind.item != "pattern" else f" in pattern {item}" if item else ""
    return sentences.get(change.change) or (
        say("{}{}: {}", kind.title, where, value) if kind.measure else say("{}{}", kind.title, where)
    )
