"""What stands in for data that the files leave out. Each default has a setting, and its use is recorded."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from planner_gui.files.tables.reader import Remarks
from planner_gui.files.values.units import is_km
from planner_gui.model.clock import HOUR, MINUTE, TimeStyle
from planner_gui.model.driving_law import PRESETS
from planner_gui.model.network import Costs, Domicile, Network, Part, Settings, Trailer
from planner_gui.model.places import PlaceIndex, loose
from planner_gui.model.problems import Problem

ANY_TRAILER = "trailer"
TIME_DEFAULTS = {
    "defaultTurn": ("Turn time, with one trailer", 15 * MINUTE),
    "defaultDoubleTurn": ("Turn time, with two trailers", 25 * MINUTE),
    "defaultTractorTurn": ("Turn time, with no trailer", 5 * MINUTE),
    "defaultMaxDay": ("Longest day", 13 * HOUR),
    "defaultMinDay": ("Guaranteed paid time", 8 * HOUR),
    "defaultStartWork": ("Time to start work", 15 * MINUTE),
    "defaultFinishWork": ("Time to finish work", 15 * MINUTE),
    "defaultUnpaidBreak": ("Unpaid break time", 30 * MINUTE),
}
AMOUNT_DEFAULTS = {  # in miles, and in km
    "speed": ("Speed, in {unit} per hour", 50.0, 75.0),
    "detourFactor": ("A road's length, as a multiple of the straight line", 1.25, 1.25),
    "defaultPerMile": ("Cost of a single, per {unit}", 0.8, 0.5),
    "defaultPerHour": ("Pay per hour", 30.0, 30.0),
}
TURN_SETTINGS = ("defaultTractorTurn", "defaultTurn", "defaultDoubleTurn")  # by configuration
RULE_SETTINGS = {
    "maxDay": "defaultMaxDay",
    "minDay": "defaultMinDay",
    "sw": "defaultStartWork",
    "fw": "defaultFinishWork",
    "unpaidBr": "defaultUnpaidBreak",
}
_DISTANCE_RATES = (0.75, 1.0, 1.25)  # by configuration, as shares of a single's
_OVERTIME_RATE = 1.5
_SHORT_TRAILERS = ("pup", "28", "short", "swap", "wechselbrucke", "caissemobile")
_EUROPE = (35, 72), (-25, 45)  # latitude and longitude


class Defaults:
    def __init__(self, settings: Settings, remarks: Remarks) -> None:
        self.settings = settings
        self.remarks = remarks
        self.is_metric = is_km(settings.distance_unit)
        self.stated: dict[str, Any] = dict(settings.defaults)
        self.unchecked: dict[str, str] = {}

    def note(self, what: str, value: str, part: Part, column: str | None, setting: str | None) -> None:
        """A figure that the user has set is no guess."""
        is_guess = setting not in self.stated
        self.remarks.assume(what, value, part, column, setting, limits_verdict=is_guess)

    def time(self, setting: str, part: Part, column: str) -> int:
        what, usual = TIME_DEFAULTS[setting]
        seconds = self.stated.get(setting, usual)
        self.note(what, TimeStyle.CLOCK.short_length(seconds), part, column, setting)
        return seconds

    def amount(self, setting: str, part: Part, column: str) -> float:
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
            defaults.note("Driving-time law", law, Part.SETTINGS, "drivingLaw", "drivingLaw")
            network = replace(network, settings=replace(network.settings, law=PRESETS[law]))
    if network.costs is None:
        network = replace(network, costs=default_costs(defaults))
    return replace(network, parts=network.parts | {Part.TRAILERS, Part.WORK_RULES, Part.COSTS})


def _trailers(network: Network, defaults: Defaults) -> dict[str, Trailer]:
    all_pair = bool(defaults.stated.get("defaultDoubles"))
    names = dict.fromkeys(load.trailer for load in network.loads.values())
    short = [name for name in names if any(word in loose(name) for word in _SHORT_TRAILERS)]
    defaults.note(
        "Any two trailers may be doubled", "Y" if all_pair else "N", Part.TRAILERS, "doubleable", "defaultDoubles"
    )
    if short and not all_pair:
        defaults.note("Short trailers, by their names", ", ".join(short), Part.TRAILERS, "doubleable", None)
    return {name: Trailer(name, all_pair or name in short) for name in names}


def _domiciles(network: Network, defaults: Defaults, based_at: Collection[str]) -> dict[str, Domicile]:
    places = _named_domiciles(network, defaults) or list(based_at)
    if "defaultDomiciles" in defaults.stated or not places:
        names = "; ".join(map(network.place_name, places)) or "every place that sends a load"
        defaults.note("Drivers may be based at", names, Part.WORK_RULES, "locID", "defaultDomiciles")
    places = places or list(dict.fromkeys(load.origin for load in network.loads.values()))
    rules = {name: defaults.time(setting, Part.WORK_RULES, name) for name, setting in RULE_SETTINGS.items()}
    return {
        place: Domicile(
            id=place,
            location=place,
            min_drivers=0,
            max_drivers=None,
            max_day=rules["maxDay"],
            min_day=rules["minDay"],
            sign_on=rules["sw"],
            sign_off=rules["fw"],
            unpaid_break=rules["unpaidBr"],
        )
        for place in places
    }


def _named_domiciles(network: Network, defaults: Defaults) -> list[str]:
    index = PlaceIndex(network.locations)
    whole = defaults.stated.get("defaultDomiciles", "")
    names = [whole] if index.matches(whole) else whole.split(";" if ";" in whole else ",")
    places = []
    for name in filter(None, map(str.strip, names)):
        if found := index.matches(name):
            places.append(found[0])
        else:
            cause = f'defaultDomiciles: "{name}" is not a place. Put semicolons between the places.'
            defaults.remarks.errors.append(Problem(cause, sheet=network.sheet_name(Part.SETTINGS)))
    return places


def usual_law(network: Network) -> str:
    """The EU's in Europe, and the more lenient US figures elsewhere."""
    points = [(place.lat, place.lon) for place in network.locations.values()]
    (south, north), (west, east) = _EUROPE
    inside = [
        south <= lat <= north and west <= lon <= east for lat, lon in points if lat is not None and lon is not None
    ]
    is_european = 2 * sum(inside) > len(inside) if inside else is_km(network.settings.distance_unit)
    return "EU" if is_european else "US"


def default_costs(defaults: Defaults) -> Costs:
    per_mile = defaults.amount("defaultPerMile", Part.COSTS, "perMileSingle")
    per_hour = defaults.amount("defaultPerHour", Part.COSTS, "perHourSingle")
    tractor, single, double = (round(per_mile * share, 6) for share in _DISTANCE_RATES)
    overtime = per_hour * _OVERTIME_RATE
    return Costs((tractor, single, double), (per_hour, per_hour, per_hour), (overtime, overtime, overtime))
