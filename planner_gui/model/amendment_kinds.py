"""Every change that a scenario can make to the data. The sheet, the command, the dialog and the manual follow this."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import Enum
from functools import partial

from planner_gui.model import network_edits as edits
from planner_gui.model.network import CONFIGURATIONS, Network
from planner_gui.model.network_edits import CannotAmend
from planner_gui.model.scenario import Amendment
from planner_gui.model.schedule import ACTIVITY_NAMES, BREAK_CODES
from planner_gui.model.wording import At, Sentence, Span, say

NetworkEdit = Callable[[Network, Amendment], Network]

# The column of the Scenarios sheet for each field of an amendment.
FIELD_COLUMNS = {
    "item": "item",
    "value": "value",
    "origin": "ptA",
    "destination": "ptB",
    "eavl": "eavl",
    "larr": "larr",
    "trailer": "trlrTypeID",
}
_VALUE_FOR_ONE_OR_ALL = ("item?", "value")  # the fields of a change to one item or, where that is blank, to all


class Measure(Enum):
    """What the value of an amendment stands for, in the manual's words."""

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
    """One kind of change: how it is offered to the user, what it needs to be told, and what it does."""

    group: str
    title: str
    apply: NetworkEdit
    item: str | None = None  # what the item names: a domicile, location, pattern or load
    measure: Measure | None = None  # None where it takes no value
    fields: tuple[str, ...] = ()  # those of an amendment that it reads; one that ends in `?` may be blank
    now: Callable[[Network, str | None], float | None] = lambda *_: None  # the value that an item has in the data

    def reads(self, field: str) -> bool:
        return field in self.fields or f"{field}?" in self.fields


def _domicile_kind(group: str, title: str, field: str, measure: Measure = Measure.LENGTH) -> AmendmentKind:
    def now(network: Network, item: str | None) -> float | None:
        for place, home in network.domiciles.items():
            if item in (None, place):
                return getattr(home, field)
        return None

    apply = partial(edits.set_work_rule, field)
    return AmendmentKind(group, title, apply, item="domicile", measure=measure, fields=_VALUE_FOR_ONE_OR_ALL, now=now)


def _working_hours_kind(title: str, edit: edits.HoursEdit) -> AmendmentKind:
    apply = partial(edits.set_working_hours, edit)
    return AmendmentKind(
        "Work rules", title, apply, item="domicile", measure=Measure.CLOCK, fields=_VALUE_FOR_ONE_OR_ALL
    )


def _window_kind(title: str, apply: NetworkEdit, measure: Measure = Measure.LENGTH) -> AmendmentKind:
    return AmendmentKind("Loads", title, apply, item="load", measure=measure, fields=_VALUE_FOR_ONE_OR_ALL)


def _travel_time_kind(title: str, apply: NetworkEdit) -> AmendmentKind:
    return AmendmentKind("Roads", title, apply, measure=Measure.PERCENT, fields=("value", "origin?", "destination?"))


def _site_kind(
    title: str, edit: edits.SiteEdit, measure: Measure | None = None, fields: tuple[str, ...] = _VALUE_FOR_ONE_OR_ALL
) -> AmendmentKind:
    apply = partial(edits.edit_sites, edit)
    return AmendmentKind("Sites", title, apply, item="location", measure=measure, fields=fields)


def _break_kind(title: str, code: str, field: str) -> AmendmentKind:
    def now(network: Network, item: str | None) -> float | None:
        for pattern in network.break_patterns:
            rest = edits.break_in(pattern, code)
            if rest and item in (None, pattern.id):
                return getattr(rest, field)
        return None

    apply = partial(edits.set_break_rule, code, field)
    return AmendmentKind(
        "Breaks", title, apply, item="pattern", measure=Measure.LENGTH, fields=_VALUE_FOR_ONE_OR_ALL, now=now
    )


def _break_kinds() -> dict[str, AmendmentKind]:
    kinds = {}
    for code in BREAK_CODES:
        name = ACTIVITY_NAMES[code]
        kinds[f"{code}Early"] = _break_kind(f"Earliest {name}", code, "early")
        kinds[f"{code}Late"] = _break_kind(f"Latest {name}", code, "late")
        kinds[f"{code}Dura"] = _break_kind(f"Length of the {name}", code, "length")
    return kinds


def _cost_kind(title: str, field: str, configuration: int | None = None) -> AmendmentKind:
    def now(network: Network, _: str | None) -> float | None:
        if network.costs is None:
            return None
        rates = getattr(network.costs, field)
        return rates if configuration is None else rates[configuration]

    if configuration is not None:
        title = f"{title}, {CONFIGURATIONS[configuration]}"
    apply = partial(edits.set_rate, field, configuration)
    return AmendmentKind("Costs", title, apply, measure=Measure.MONEY, fields=("value",), now=now)


KINDS: dict[str, AmendmentKind] = {
    "maxDay": _domicile_kind("Work rules", "Longest day", "max_day"),
    "minDay": _domicile_kind("Work rules", "Guaranteed day", "min_day"),
    "sw": _domicile_kind("Work rules", "Time to start work", "sign_on"),
    "fw": _domicile_kind("Work rules", "Time to finish work", "sign_off"),
    "unpaidBr": _domicile_kind("Work rules", "Unpaid break time", "unpaid_break"),
    "relayMargin": AmendmentKind(
        "Work rules",
        "Margin of a relay",
        edits.set_relay_margin,
        measure=Measure.LENGTH,
        fields=("value",),
        now=lambda network, _: network.settings.relay_margin,
    ),
    "openDomicile": AmendmentKind(
        "Domiciles",
        "Open a domicile",
        edits.open_domicile,
        item="location",
        measure=Measure.COUNT,
        fields=("item", "value?"),
    ),
    "closeDomicile": AmendmentKind(
        "Domiciles", "Close a domicile", edits.close_domicile, item="domicile", fields=("item",)
    ),
    "maxDr": _domicile_kind("Domiciles", "Most drivers", "max_drivers", Measure.COUNT),
    "minDr": _domicile_kind("Domiciles", "Fewest drivers", "min_drivers", Measure.COUNT),
    "addLoad": AmendmentKind(
        "Loads",
        "Add a load",
        edits.add_load,
        item="new load",
        measure=Measure.LENGTH,
        fields=("item", "origin", "destination", "eavl", "larr", "trailer", "value?"),
    ),
    "cancelLoad": AmendmentKind("Loads", "Cancel a load", edits.cancel_load, item="load", fields=("item",)),
    "shiftLoad": _window_kind("Shift the window", edits.shift_window, Measure.SHIFT),
    "readyEarlier": _window_kind("Available earlier", edits.open_window_earlier),
    "arriveLater": _window_kind("May arrive later", edits.close_window_later),
    "closeRoad": AmendmentKind("Roads", "Close a road", edits.close_road, fields=("origin", "destination")),
    "travelTime": _travel_time_kind("Travel times up", edits.slow_roads),
    "banDoubles": AmendmentKind("Roads", "Ban doubles", edits.ban_doubles),
    "doubleTime": _travel_time_kind("Doubles slower than singles", edits.slow_doubles),
    "noDoublesOnRoad": AmendmentKind(
        "Roads", "Close a road to doubles", edits.bar_from_road, fields=("origin", "destination")
    ),
    "noTypeOnRoad": AmendmentKind(
        "Roads", "Close a road to a trailer type", edits.bar_from_road, fields=("origin", "destination", "trailer")
    ),
    "maxDocks": _site_kind("Doors", edits.set_doors, Measure.COUNT),
    "moreDocks": _site_kind("More doors", edits.add_doors, Measure.COUNT),
    "openFrom": _site_kind("Opening time", edits.set_opening_time, Measure.CLOCK),
    "openTo": _site_kind("Closing time", edits.set_closing_time, Measure.CLOCK),
    "noDoubles": _site_kind("Closed to doubles", edits.bar_doubles, fields=("item",)),
    "noTrlrType": _site_kind("Closed to a trailer type", edits.bar_trailer_type, fields=("item", "trailer")),
    "workFrom": _working_hours_kind("Earliest start of work", edits.opening_at),
    "workTo": _working_hours_kind("Latest finish of work", edits.closing_at),
    "lawUS": AmendmentKind("Work rules", "Apply the US driving-time law", partial(edits.set_law, "US")),
    "lawEU": AmendmentKind("Work rules", "Apply the EU driving-time law", partial(edits.set_law, "EU")),
    "noLaw": AmendmentKind("Work rules", "Apply no driving-time law", partial(edits.set_law, "none")),
    **_break_kinds(),
    "perMileTO": _cost_kind("Cost per mile", "per_mile", configuration=0),
    "perMileSingle": _cost_kind("Cost per mile", "per_mile", configuration=1),
    "perMileDouble": _cost_kind("Cost per mile", "per_mile", configuration=2),
    "perHourTO": _cost_kind("Pay per hour", "per_hour", configuration=0),
    "perHourSingle": _cost_kind("Pay per hour", "per_hour", configuration=1),
    "perHourDouble": _cost_kind("Pay per hour", "per_hour", configuration=2),
    "OTperHour": _cost_kind("Overtime pay per hour", "overtime", configuration=0),
    "OTperHourSingle": _cost_kind("Overtime pay per hour", "overtime", configuration=1),
    "OTperHourDouble": _cost_kind("Overtime pay per hour", "overtime", configuration=2),
    "perDriver": _cost_kind("Fixed cost of a driver", "per_driver"),
}


def amended(network: Network, amendments: Iterable[Amendment]) -> Network:
    """The data with each amendment applied in turn. Raises CannotAmend."""
    result = network
    for change in amendments:
        try:
            result = _apply(change, result)
        except CannotAmend as cause:
            raise CannotAmend(f"{change.change}: {cause}") from None
    # A saved copy must read a load that was moved before dayStart on the same day.
    first_eavl = min((load.eavl for load in result.loads.values()), default=result.settings.day_start)
    if first_eavl < result.settings.day_start:
        result = replace(result, settings=replace(result.settings, day_start=first_eavl))
    if result is not network and result.arcs is network.arcs:
        vars(result)["roads"] = network.roads  # fills the cached property: the ways that have been found still hold
    return result


def _apply(change: Amendment, network: Network) -> Network:
    kind = KINDS[change.change]
    for field in kind.fields:
        is_optional = field.endswith("?")
        if not is_optional and getattr(change, field) is None:
            raise CannotAmend(f"{FIELD_COLUMNS[field]} needs a value")
    return kind.apply(network, change)


def value_in_words(change: Amendment, network: Network) -> object:
    """The amendment's value, as a value of a sentence. A time has no sign."""
    value = change.value or 0
    match KINDS[change.change].measure:
        case Measure.CLOCK:
            return At(round(abs(value)))
        case Measure.LENGTH | Measure.SHIFT:
            return Span(round(abs(value)))
        case Measure.MONEY:
            return network.settings.money(value)
        case Measure.PERCENT:
            return f"{value:g}%"
    return f"{value:g}"


def in_words(change: Amendment, network: Network) -> Sentence:
    """What the amendment does, for a list of changes."""
    value = value_in_words(change, network)
    place = network.place_name(change.item or "")
    origin = network.place_name(change.origin or "")
    destination = network.place_name(change.destination or "")
    load = f"load {change.item}" if change.item else "every load"
    road = f" between {origin} and {destination}" if change.origin else ""
    staff = "" if change.value is None else f", for up to {value} drivers"
    direction = "earlier" if (change.value or 0) < 0 else "later"
    eavl = At(change.eavl or 0)
    larr = At(change.larr or 0)
    own_sentences = {
        "openDomicile": say("Open a domicile at {}{}", place, staff),
        "closeDomicile": say("Close the domicile at {}", place),
        "addLoad": say("Add {} from {} to {}, {} to {}", load, origin, destination, eavl, larr),
        "cancelLoad": say("Cancel {}", load),
        "shiftLoad": say("Move {} {} {}", load, value, direction),
        "readyEarlier": say("Have {} ready {} earlier", load, value),
        "arriveLater": say("Let {} arrive {} later", load, value),
        "closeRoad": say("Close the road{}", road),
        "doubleTime": say("Doubles take {} longer{}", value, road),
        "noDoublesOnRoad": say("Close the road{} to doubles", road),
        "noTypeOnRoad": say("Close the road{} to trailer type {}", road, change.trailer),
        "noTrlrType": say("Close {} to trailer type {}", place, change.trailer),
        "travelTime": say("Travel times up by {}{}", value, road),
    }
    return own_sentences.get(change.change) or _title_in_words(change, place, value)


def _title_in_words(change: Amendment, place: str, value: object) -> Sentence:
    """`Longest day at Baltimore: 10 h`."""
    kind = KINDS[change.change]
    if not change.item:
        where = ""
    elif kind.item == "pattern":
        where = f" in pattern {change.item}"
    else:
        where = f" at {place}"
    if kind.measure:
        return say("{}{}: {}", kind.title, where, value)
    return say("{}{}", kind.title, where)
