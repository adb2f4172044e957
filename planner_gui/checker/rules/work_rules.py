"""Work rules: the length of the day, its start and finish, and the domicile.

A rule about one day is a function marked `@day_rule`, which takes a `WorkDay` and yields a finding for each fault.
To add one, copy `check_length`, and give its code an entry in `checker/catalogue.py`.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from planner_gui.checker.findings import Finding
from planner_gui.checker.rules.legs import miles_of
from planner_gui.checker.rules.sites import missed_limit
from planner_gui.model.itinerary import Itinerary
from planner_gui.model.network import DataSheet, Domicile, Network
from planner_gui.model.schedule import ACTIVITY_NAMES
from planner_gui.model.wording import Span, counted, say


@dataclass(slots=True)
class WorkDay:
    """One driver's day as a work rule sees it: the limits that hold for it, and its totals. Times are seconds.

    The totals are worked out when asked for, since a mistyped time may be read otherwise while the day is checked.
    """

    itinerary: Itinerary
    home: str  # the location whose rules it follows
    rules: Domicile | None  # None where the data has no work rules
    network: Network

    @property
    def driver(self) -> str:
        return self.itinerary.day.driver

    @property
    def first_row(self) -> int:
        return self.itinerary.steps[0].first.row

    @property
    def last_row(self) -> int:
        return self.itinerary.steps[-1].first.row

    @property
    def length(self) -> int:
        return self.itinerary.end - self.itinerary.start

    @property
    def driving_time(self) -> int:
        return sum(step.length for step in self.itinerary.steps if step.is_driving)

    @property
    def miles(self) -> float:
        return sum(miles_of(leg, self.network) for leg in self.itinerary.legs)

    @property
    def num_legs(self) -> int:
        return len(self.itinerary.legs)

    @property
    def num_loads(self) -> int:
        """How many different loads it hauls or does yard work on."""
        return len({row.load for row in self.itinerary.day.activities if row.load and row.has_trailer})


DayRule = Callable[[WorkDay], Iterator[Finding]]
_DAY_RULES: list[DayRule] = []


def day_rule(check: DayRule) -> DayRule:
    """Has the function called for every day that is checked."""
    _DAY_RULES.append(check)
    return check


def check_work_rules(day: WorkDay) -> list[Finding]:
    return [finding for check in _DAY_RULES for finding in check(day)]


@day_rule
def check_length(day: WorkDay) -> Iterator[Finding]:
    if day.rules is None or day.length <= day.rules.max_day:
        return
    limit = Span(day.rules.max_day)
    length = Span(day.length)
    template = "Driver {}'s day lasts {}, {} more than the longest day of {}."
    sentence = say(template, day.driver, length, Span(length - limit), limit)
    yield Finding("day.too-long", sentence, day.driver, day.last_row, expected=limit, actual=length)


@day_rule
def check_sign_on_off(day: WorkDay) -> Iterator[Finding]:
    steps = day.itinerary.steps
    sign_on = day.rules.sign_on if day.rules else 0
    sign_off = day.rules.sign_off if day.rules else 0
    for code, step, needed in (("SW", steps[0], sign_on), ("FW", steps[-1], sign_off)):
        is_finish = code == "FW"
        name = ACTIVITY_NAMES[code]
        length = day.itinerary.run_length(code, from_end=is_finish)
        if step.code != code:
            verb = "end" if is_finish else "begin"
            sentence = say("Driver {}'s day does not {} with a {} ({}).", day.driver, verb, name, code)
            yield Finding("day.sign-on-off", sentence, day.driver, step.first.row, expected=code, actual=step.code)
        elif length < needed and not step.doubtful:
            template = "Driver {}'s {} takes {}, {} less than the {} needed."
            sentence = say(template, day.driver, name, Span(length), Span(needed - length), Span(needed))
            row = step.first.row
            yield Finding("day.sign-on-off", sentence, day.driver, row, expected=Span(needed), actual=Span(length))


@day_rule
def check_return(day: WorkDay) -> Iterator[Finding]:
    network = day.network
    name = network.place_name
    given = day.itinerary.day.domicile
    start = day.itinerary.stops[0].place
    end = day.itinerary.stops[-1].leaves_from
    if given and start != given:
        sentence = say("Driver {} starts at {}, but is based at {}.", day.driver, name(start), name(given))
        yield Finding("domicile.return", sentence, day.driver, day.first_row, expected=name(given), actual=name(start))
    elif DataSheet.WORK_RULES in network.parts and start not in network.domiciles:
        sentence = say("Driver {} starts at {}, which is not a domicile.", day.driver, name(start))
        home = name(day.home) if day.home != start else None
        yield Finding("domicile.return", sentence, day.driver, day.first_row, expected=home, actual=name(start))
    elif end != start:
        sentence = say("Driver {} starts at {}, but ends the day at {}.", day.driver, name(start), name(end))
        yield Finding("domicile.return", sentence, day.driver, day.last_row, expected=name(start), actual=name(end))


@day_rule
def check_working_hours(day: WorkDay) -> Iterator[Finding]:
    if day.rules is None or day.rules.hours.holds(day.itinerary.start, day.itinerary.end):
        return
    hours = day.rules.hours
    limit, time = missed_limit(hours, day.itinerary.start, day.itinerary.end)
    is_early = time < limit
    verb = "starts" if is_early else "finishes"
    row = day.first_row if is_early else day.last_row
    template = "Driver {} {} work at {}, but the drivers of {} may work only from {}."
    sentence = say(template, day.driver, verb, time, day.network.place_name(day.rules.location), hours.words)
    yield Finding("domicile.hours", sentence, day.driver, row, expected=limit, actual=time)


def check_head_counts(homes: Iterable[str], network: Network) -> Iterator[Finding]:
    """The one work rule about all days together. `homes` has the home of each day."""
    counts = Counter(homes)
    for place, domicile in network.domiciles.items():
        count = counts[place]
        if count < domicile.min_drivers:
            limit = domicile.min_drivers
            words = "fewer than its minimum"
        elif domicile.max_drivers is not None and count > domicile.max_drivers:
            limit = domicile.max_drivers
            words = "more than its maximum"
        else:
            continue
        template = "The domicile at {} has {}, {} {} of {}."
        sentence = say(template, network.place_name(place), counted(count, "driver"), abs(count - limit), words, limit)
        yield Finding(
            "domicile.drivers",
            sentence,
            driver=None,
            row=domicile.row or None,
            expected=limit,
            actual=count,
            sheet=network.sheet_name(DataSheet.WORK_RULES),
            place=place,
        )
