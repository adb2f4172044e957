"""What stands in for data that the files leave out. Each default has a setting, and its use is recorded."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, NamedTuple

from planner_gui.files import schema
from planner_gui.files.tables.reader import Remarks
from planner_gui.files.values.units import is_km
from planner_gui.model.clock import HOUR, MINUTE, TimeStyle
from planner_gui.model.driving_law import PRESETS
from planner_gui.model.network import Costs, DataSheet, Domicile, Network, Settings, TrailerType
from planner_gui.model.places import PlaceIndex, loose
from planner_gui.model.problems import Problem


class TimeDefault(NamedTuple):
    """A length of time that stands in for a missing one."""

    what: str  # as the list of assumptions names it
    seconds: int


class AmountDefault(NamedTuple):
    """A figure that stands in for a missing one, by the workbook's unit of distance."""

    what: str
    in_miles: float
    in_km: float


ANY_TRAILER = "trailer"  # the type of a load that has none
TIME_DEFAULTS = {
    "defaultTurn": TimeDefault("Turn time, with one trailer", 15 * MINUTE),
    "defaultDoubleTurn": TimeDefault("Turn time, with two trailers", 25 * MINUTE),
    "defaultTractorTurn": TimeDefault("Turn time, with no trailer", 5 * MINUTE),
    "defaultMaxDay": TimeDefault("Longest day", 13 * HOUR),
    "defaultMinDay": TimeDefault("Guaranteed paid time", 8 * HOUR),
    "defaultStartWork": TimeDefault("Time to start work", 15 * MINUTE),
    "defaultFinishWork": TimeDefault("Time to finish work", 15 * MINUTE),
    "defaultUnpaidBreak": TimeDefault("Unpaid break time", 30 * MINUTE),
}
AMOUNT_DEFAULTS = {
    "speed": AmountDefault("Speed, in {unit} per hour", 50.0, 75.0),
    "detourFactor": AmountDefault("A road's length, as a multiple of the straight line", 1.25, 1.25),
    "defaultPerMile": AmountDefault("Cost of a single, per {unit}", 0.8, 0.5),
    "defaultPerHour": AmountDefault("Pay per hour", 30.0, 30.0),
}
TURN_SETTINGS = ("defaultTractorTurn", "defaultTurn", "defaultDoubleTurn")  # by configuration
RULE_SETTINGS = {  # by the column of Work rules that each stands in for
    "maxDay": "defaultMaxDay",
    "minDay": "defaultMinDay",
    "sw": "defaultStartWork",
    "fw": "defaultFinishWork",
    "unpaidBr": "defaultUnpaidBreak",
}
_DISTANCE_RATES = (0.75, 1.0, 1.25)  # by configuration, as shares of a single's
_RATE_DECIMALS = 6  # hides the error of floating point
_OVERTIME_RATE = 1.5  # as a multiple of the usual pay
_SHORT_TRAILERS = ("pup", "28", "short", "swap", "wechselbrucke", "caissemobile")  # parts of their types' names
_EUROPE_LATITUDES = (35, 72)
_EUROPE_LONGITUDES = (-25, 45)


class Defaults:
    """Gives out the defaults during one reading, and records each use, and each rule that goes unchecked."""

    def __init__(self, settings: Settings, remarks: Remarks) -> None:
        self.settings = settings
        self.remarks = remarks
        self.is_metric = is_km(settings.distance_unit)
        self.stated: dict[str, Any] = dict(settings.defaults)
        self.unchecked: dict[str, str] = {}  # why, by the rule's code

    def note(self, what: str, value: str, part: DataSheet, column: str | None, setting: str | None) -> None:
        """Records an assumption. A figure that the user has set is no guess."""
        is_guess = setting not in self.stated
        self.remarks.assume(what, value, part, column, setting, limits_verdict=is_guess)

    def time(self, setting: str, part: DataSheet, column: str) -> int:
        what, usual = TIME_DEFAULTS[setting]
        seconds = self.stated.get(setting, usual)
        self.note(what, TimeStyle.CLOCK.short_length(seconds), part, column, setting)
        return seconds

    def amount(self, setting: str, part: DataSheet, column: str) -> float:
        what, in_miles, in_km = AMOUNT_DEFAULTS[setting]
        amount = self.stated.get(setting, in_km if self.is_metric else in_miles)
        self.note(what.format(unit=self.settings.distance_unit), f"{amount:g}", part, column, setting)
        return amount

    def applies(self, setting: str) -> bool:
        """A user's schedule is not held to a figure that the user never gave."""
        return self.settings.uses_defaults or setting in self.stated

    def cannot_check(self, reason: str, *rules: str) -> None:
        if not self.settings.uses_defaults:
            self.unchecked |= dict.fromkeys(rules, reason)


def with_default_sheets(network: Network, defaults: Defaults, based_at: Collection[str]) -> Network:
    """With trailer types, work rules and costs, where it has none. `based_at` are the places marked as domiciles."""
    if not network.trailers:
        network = replace(network, trailers=_trailers(network, defaults))
    if not network.domiciles:
        network = replace(network, domiciles=_domiciles(network, defaults, based_at))
        if not network.settings.law.applies and "drivingLaw" not in network.settings.stated:
            law = usual_law(network)
            defaults.note("Driving-time law", law, DataSheet.SETTINGS, "drivingLaw", "drivingLaw")
            network = replace(network, settings=replace(network.settings, law=PRESETS[law]))
    if network.costs is None:
        network = replace(network, costs=_default_costs(defaults))
    return replace(network, parts=network.parts | {DataSheet.TRAILERS, DataSheet.WORK_RULES, DataSheet.COSTS})


def _trailers(network: Network, defaults: Defaults) -> dict[str, TrailerType]:
    all_double = bool(defaults.stated.get("defaultDoubles"))
    names = dict.fromkeys(load.trailer for load in network.loads.values())
    short = [name for name in names if any(word in loose(name) for word in _SHORT_TRAILERS)]
    defaults.note(
        "Any two trailers may be doubled",
        "Y" if all_double else "N",
        DataSheet.TRAILERS,
        "doubleable",
        "defaultDoubles",
    )
    if short and not all_double:
        defaults.note("Short trailers, by their names", ", ".join(short), DataSheet.TRAILERS, "doubleable", None)
    return {name: TrailerType(name, all_double or name in short) for name in names}


def _domiciles(network: Network, defaults: Defaults, based_at: Collection[str]) -> dict[str, Domicile]:
    places = _named_domiciles(network, defaults) or list(based_at)
    if "defaultDomiciles" in defaults.stated or not places:
        names = "; ".join(map(network.place_name, places)) or "every place that sends a load"
        defaults.note("Drivers may be based at", names, DataSheet.WORK_RULES, "locID", "defaultDomiciles")
    places = places or list(dict.fromkeys(load.origin for load in network.loads.values()))
    row = {name: defaults.time(setting, DataSheet.WORK_RULES, name) for name, setting in RULE_SETTINGS.items()}
    rules = schema.WORK_RULES.field_values(row)
    return {place: Domicile(id=place, location=place, min_drivers=0, max_drivers=None, **rules) for place in places}


def _named_domiciles(network: Network, defaults: Defaults) -> list[str]:
    index = PlaceIndex(network.locations)
    whole = defaults.stated.get("defaultDomiciles", "")
    separator = ";" if ";" in whole else ","
    names = [whole] if index.matches(whole) else whole.split(separator)
    places = []
    for name in filter(None, map(str.strip, names)):
        if found := index.matches(name):
            places.append(found[0])
        else:
            cause = f'defaultDomiciles: "{name}" is not a place. Put semicolons between the places.'
            defaults.remarks.errors.append(Problem(cause, sheet=network.sheet_name(DataSheet.SETTINGS)))
    return places


def usual_law(network: Network) -> str:
    """The EU's in Europe, and the more lenient US figures elsewhere."""
    south, north = _EUROPE_LATITUDES
    west, east = _EUROPE_LONGITUDES
    are_in_europe = [
        south <= place.lat <= north and west <= place.lon <= east
        for place in network.locations.values()
        if place.lat is not None and place.lon is not None
    ]
    if are_in_europe:
        is_european = 2 * sum(are_in_europe) > len(are_in_europe)
    else:
        is_european = is_km(network.settings.distance_unit)
    return "EU" if is_european else "US"


def _default_costs(defaults: Defaults) -> Costs:
    per_mile = defaults.amount("defaultPerMile", DataSheet.COSTS, "perMileSingle")
    per_hour = defaults.amount("defaultPerHour", DataSheet.COSTS, "perHourSingle")
    tractor, single, double = (round(per_mile * share, _RATE_DECIMALS) for share in _DISTANCE_RATES)
    overtime = per_hour * _OVERTIME_RATE
    return Costs(
        per_mile=(tractor, single, double),
        per_hour=(per_hour, per_hour, per_hour),
        overtime=(overtime, overtime, overtime),
    )
