"""Units of time, distance and weight, and the words by which a title, a cell or its format names one."""

import re
from enum import Enum
from typing import NamedTuple

from planner_gui.files.values.titles import words_of
from planner_gui.model.clock import DAY, HOUR, MINUTE, Unit

KM_PER_MILE = 1.609344
KG_PER_POUND = 0.45359237
ENOUGH_FOR_HHMM = 8  # so many different times, all ending below 60, are hardly chance
QUARTER_HOUR = 25  # in hundredths, where whole quarters end below 60 too: 825 and 850
MOST_HOURS = 48  # plain times that are all below this are not minutes or hundredths


class Scale(NamedTuple):
    """A unit of time of so many seconds. A column may have any, though a whole workbook may not."""

    seconds: int

    def to_seconds(self, number: float) -> int:
        return round(number * self.seconds)

    def to_number(self, seconds: int) -> float:
        number = round(seconds / self.seconds, 8)
        return int(number) if number.is_integer() else number


class HoursPointMinutes:
    """The unit of time in which 8.30 is half past eight."""

    def to_seconds(self, number: float) -> int:
        return Unit.HHMM.to_seconds(round(number * 100, 4))

    def to_number(self, seconds: int) -> float:
        return round(Unit.HHMM.to_number(seconds) / 100, 6)


TimeUnit = Unit | Scale | HoursPointMinutes
TIME_UNITS: dict[str, TimeUnit] = {
    "minutes": Scale(MINUTE),
    "hours": Scale(HOUR),
    "hhmm": Unit.HHMM,
    "hundredths": Unit.HUNDREDTHS,
    "seconds": Scale(1),
    "h.mm": HoursPointMinutes(),
    "days": Scale(DAY),
}


class Quantity(Enum):
    """What a column measures. The value gives each unit's size in km or kg; those of time are in `TIME_UNITS`."""

    TIME = ()
    DISTANCE = (("mi", KM_PER_MILE), ("km", 1.0), ("m", 0.001))
    WEIGHT = (("kg", 1.0), ("lb", KG_PER_POUND), ("t", 1000.0))

    @property
    def units(self) -> list[str]:
        return list(TIME_UNITS) if self is Quantity.TIME else [name for name, _ in self.value]

    def convert(self, amount: float, unit: str, wanted: str) -> float:
        if unit == wanted:
            return amount
        sizes = dict(self.value)
        return round(amount * sizes[unit] / sizes[wanted], 3)


_WORDS = {
    Quantity.TIME: {
        "hhmm": "hhmm hmm military",
        "hundredths": "hundredths hundredth industrieminuten centiemes",
        "minutes": "min mins minute minutes minuten minutos minuti minuty minut mn",
        "hours": "h hr hrs hour hours std stunden heures horas ore uren uur godz godziny",
        "seconds": "s sec secs second seconds sek sekunden secondes segundos secondi seconden",
        "days": "days tage jours dias giorni dagen dni",
    },
    Quantity.DISTANCE: {
        "km": "km kms kilometer kilometers kilometre kilometres kilometros chilometri kilometry",
        "mi": "mi mile miles mileage meilen millas miglia",
        "m": "m meter meters metre metres metros metri",
    },
    Quantity.WEIGHT: {
        "kg": "kg kgs kilo kilos kilogram kilograms kilogramm",
        "lb": "lb lbs pound pounds",
        "t": "t tonne tonnes tonnen toneladas",
    },
}
_UNIT_OF = {
    quantity: {word: unit for unit, words in units.items() for word in words.split()}
    for quantity, units in _WORDS.items()
}
UNIT_WORDS = frozenset(word for units in _UNIT_OF.values() for word in units)
_BRACKETS = re.compile(r"\s*[(\[]([^)\]]*)[)\]]\s*$")
_AMOUNT_WITH_UNIT = re.compile(r"(?P<amount>.*\d)\s*(?P<unit>[^\W\d]+)\.?")


def unit_named(word: str, quantity: Quantity) -> str | None:
    return _UNIT_OF[quantity].get(word.strip().casefold())


def is_km(word: str) -> bool:
    return unit_named(word, Quantity.DISTANCE) == "km"


def unit_in_title(title: str, quantity: Quantity) -> str | None:
    if quantity is Quantity.TIME and re.search(r"h:?mm|h:min", title, re.IGNORECASE):
        return "hhmm"
    if quantity is Quantity.TIME and re.search(r"h\.mm", title, re.IGNORECASE):
        return "h.mm"
    words = words_of(title)
    if len(words) > 1 and words[0] == "min":  # "Min day" is the least day
        words = words[1:]
    for word in reversed(words):
        if unit := unit_named(word, quantity):
            return unit
    return None


def without_unit(title: str) -> str:
    """The title without a unit in brackets at its end: `travelTime (min)` is `travelTime`."""
    brackets = _BRACKETS.search(title)
    if brackets and any(unit_in_title(brackets[1], quantity) for quantity in Quantity):
        return title[: brackets.start()]
    return title


def split_unit(cell: object, quantity: Quantity) -> tuple[object, str | None]:
    """The number and the unit of text such as `102 km`, or of a number whose format shows a unit."""
    if shown := getattr(cell, "shown_unit", None):
        return cell, unit_named(shown, quantity)
    if not isinstance(cell, str) or quantity is Quantity.TIME:  # `moments.clock` reads text such as 90 min
        return cell, None
    parts = _AMOUNT_WITH_UNIT.fullmatch(cell.strip())
    if parts and (unit := unit_named(parts["unit"], quantity)):
        return parts["amount"], unit
    return cell, None
