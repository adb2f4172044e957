"""Work rules: the length of the day, its start and finish, and the domicile."""

from collections import Counter
from collections.abc import Iterable, Iterator

from planner_gui.checker.findings import Finding
from planner_gui.checker.rules.sites import outside
from planner_gui.model.itinerary import Itinerary
from planner_gui.model.network import Domicile, Network, Part
from planner_gui.model.schedule import ACTIVITY_NAMES
from planner_gui.model.wording import Span, counted, say


def home_of(itinerary: Itinerary, network: Network) -> str:
    """The location whose rules the day follows: `dom`, or else where it starts, or else where it ends."""
    places = itinerary.day.domicile, itinerary.stops[0].place, itinerary.stops[-1].leaves_from
    return next((place for place in places if place and place in network.domiciles), places[0] or places[1])


def rules_for(home: str, network: Network) -> Domicile | None:
    """A day with no domicile is held to what every domicile asks."""
    everywhere = network.domiciles.values()
    if home in network.domiciles or not everywhere:
        return network.domiciles.get(home)
    return Domicile(
        *("", home, 0, None),
        max_day=max(other.max_day for other in everywhere),
        min_day=min(other.min_day for other in everywhere),
        sign_on=min(other.sign_on for other in everywhere),
        sign_off=min(other.sign_off for other in everywhere),
        unpaid_break=max(other.unpaid_break for other in everywhere),
    )


def check_length(itinerary: Itinerary, rules: Domicile | None) -> Iterator[Finding]:
    driver = itinerary.day.driver
    length = itinerary.end - itinerary.start
    if rules and length > rules.max_day:
        template = "Driver {}'s day lasts {}, {} more than the longest day of {}."
        sentence = say(template, driver, Span(length), Span(length - rules.max_day), Span(rules.max_day))
        yield Finding(
            "day.too-long", sentence, driver, itinerary.steps[-1].first.row, Span(rules.max_day), Span(length)
        )


def check_sign_on_off(itinerary: Itinerary, rules: Domicile | None) -> Iterator[Finding]:
    driver = itinerary.day.driver
    for code, step, verb, needed in (
        ("SW", itinerary.steps[0], "begin", rules.sign_on if rules else 0),
        ("FW", itinerary.steps[-1], "end", rules.sign_off if rules else 0),
    ):
        name = ACTIVITY_NAMES[code]
        length = itinerary.run_length(code, from_end=code == "FW")
        if step.code != code:
            sentence = say("Driver {}'s day does not {} with a {} ({}).", driver, verb, name, code)
            yield Finding("day.sign-on-off", sentence, driver, step.first.row, code, step.code)
        elif length < needed and not step.doubtful:
            template = "Driver {}'s {} takes {}, {} less than the {} needed."
            sentence = say(template, driver, name, Span(length), Span(needed - length), Span(needed))
            yield Finding("day.sign-on-off", sentence, driver, step.first.row, Span(needed), Span(length))


def check_return(itinerary: Itinerary, home: str, network: Network) -> Iterator[Finding]:
    driver = itinerary.day.driver
    given = itinerary.day.domicile
    start = itinerary.stops[0].place
    end = itinerary.stops[-1].leaves_from
    first = itinerary.steps[0].first.row
    last = itinerary.steps[-1].first.row
    name = network.place_name
    if given and start != given:
        sentence = say("Driver {} starts at {}, but is based at {}.", driver, name(start), name(given))
        yield Finding("domicile.return", sentence, driver, first, name(given), name(start))
    elif Part.WORK_RULES in network.parts and start not in network.domiciles:
        sentence = say("Driver {} starts at {}, which is not a domicile.", driver, name(start))
        yield Finding("domicile.return", sentence, driver, first, name(home) if home != start else None, name(start))
    elif end != start:
        sentence = say("Driver {} starts at {}, but ends the day at {}.", driver, name(start), name(end))
        yield Finding("domicile.return", sentence, driver, last, name(start), name(end))


def check_head_counts(homes: Iterable[str], network: Network) -> Iterator[Finding]:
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
        sheet = network.sheet_name(Part.WORK_RULES)
        yield Finding("domicile.drivers", sentence, None, domicile.row or None, limit, count, sheet=sheet, place=place)


def check_hours(itinerary: Itinerary, rules: Domicile | None, network: Network) -> Iterator[Finding]:
    if rules and not rules.hours.holds(itinerary.start, itinerary.end):
        driver = itinerary.day.driver
        (limit, time) = outside(rules.hours, itinerary.start, itinerary.end)
        verb, step = ("starts", itinerary.steps[0]) if time < limit else ("finishes", itinerary.steps[-1])
        template = "Driver {} {} work at {}, but the drivers of {} may work only from {}."
        sentence = say(template, driver, verb, time, network.place_name(rules.location), rules.hours.words)
        yield Finding("domicile.hours", sentence, driver, step.first.row, limit, time)
