"""Which domicile a day belongs to, and which work rules therefore hold for it."""

from planner_gui.model.itinerary import Itinerary
from planner_gui.model.network import Domicile, Network


def home_of(itinerary: Itinerary, network: Network) -> str:
    """The location whose rules the day follows: `dom`, or else where it starts, or else where it ends."""
    given = itinerary.day.domicile
    start = itinerary.stops[0].place
    end = itinerary.stops[-1].leaves_from
    return first_domicile((given, start, end), network) or given or start


def first_domicile(places: tuple[str | None, ...], network: Network) -> str | None:
    """The first of these places that is a domicile."""
    for place in places:
        if place and place in network.domiciles:
            return place
    return None


def rules_for(home: str, network: Network) -> Domicile | None:
    """None where the data has no work rules. A day with no domicile is held to what every domicile asks."""
    if home in network.domiciles:
        return network.domiciles[home]
    domiciles = network.domiciles.values()
    if not domiciles:
        return None
    return Domicile(
        id="",
        location=home,
        min_drivers=0,
        max_drivers=None,
        max_day=max(other.max_day for other in domiciles),
        min_day=min(other.min_day for other in domiciles),
        sign_on=min(other.sign_on for other in domiciles),
        sign_off=min(other.sign_off for other in domiciles),
        unpaid_break=max(other.unpaid_break for other in domiciles),
    )
