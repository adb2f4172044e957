"""Why a load is left out of a plan."""

from planner_gui.checker.analysis.load_feasibility import obstacle
from planner_gui.checker.catalogue import RULES
from planner_gui.checker.verdict import Verdict
from planner_gui.duties.duty import Duty, events_of
from planner_gui.duties.timing import Wish, legal_timing
from planner_gui.editing.changes import blocked_for
from planner_gui.editing.insertion import KNOWN_OBSTACLES
from planner_gui.editing.relay_points import long_relays
from planner_gui.model.network import Domicile, Load, Network
from planner_gui.model.wording import listed

# What stops "a day of its own", by rule. Where several do, the first of these is named.
_IN_THE_WAY = {
    "dock.capacity": "would find no free door",
    "site.closed": "would find a site closed",
    "domicile.hours": "would fall outside the drivers' working hours",
    "driving.break": "has no room for the breaks that the driving-time law asks for",
}


def why_unplanned(load: Load, verdict: Verdict, freeze: int | None = None) -> str:
    """The reason in a sentence or two. With `freeze`, no new driver can start before that time."""
    network = verdict.network
    if reason := obstacle(load, network):
        return f"No driver can serve it: {reason.text()}.{_relay_advice(load, network)}"
    if freeze is not None and obstacle(load, network, not_before=freeze):
        return "It is too late for a driver who has not begun, and it fits into no day that has."
    if rule := in_the_way(load, verdict):
        what_stops_it = _IN_THE_WAY.get(rule) or f'would break the rule "{RULES[rule].title}"'
        return f"It fits into no planned day, and a day of its own {what_stops_it}."

    able_homes = [home for home in network.domiciles.values() if obstacle(load, network, [home]) is None]
    if not all(_is_full(home, verdict) for home in able_homes):
        return "No day was found for it: it fits only if a break interrupts a turn or its yard work."
    homes = ", ".join(f"{network.place_name(home.location)} ({home.max_drivers})" for home in able_homes)
    return f"It fits into no planned day, and every domicile that could serve it is at its maxDr: {homes}."


def in_the_way(load: Load, verdict: Verdict) -> str | None:
    """The rule that keeps every new driver from serving the load, if it is one that `obstacle` does not see.

    Those are the rules of the sites and the law, and any rule that is not among the known obstacles.
    """
    network = verdict.network
    blocked = blocked_for(verdict)
    homes = (home for home in network.domiciles.values() if home.max_drivers != 0)
    timings = [legal_timing(Duty(home, events_of(load, network), blocked), network, Wish()) for home in homes]
    rules = [timing for timing in timings if isinstance(timing, str)]
    if len(rules) < len(timings):
        return None
    for rule in _IN_THE_WAY:
        if rule in rules:
            return rule
    return next((rule for rule in rules if rule not in KNOWN_OBSTACLES), None)


def _relay_advice(load: Load, network: Network) -> str:
    """A further sentence if a relay could serve the load, or else nothing."""
    legs = next(long_relays(load, network), None)
    if legs is None:
        return ""
    places = listed([network.place_name(leg.origin) for leg in legs[1:]])
    return f" A relay at {places} could: plan with relays."


def _is_full(home: Domicile, verdict: Verdict) -> bool:
    return home.max_drivers is not None and len(verdict.by_home.get(home.location, ())) >= home.max_drivers
