"""Why a night cannot be planned at all, or a load is left out."""

from collections.abc import Iterator

from planner_gui.checker.analysis.load_feasibility import obstacle
from planner_gui.checker.verdict import Verdict
from planner_gui.duties.duty import Duty, events_of
from planner_gui.duties.timing import Wish, legal_timing
from planner_gui.editing.changes import gates_for
from planner_gui.editing.relay_points import long_relays
from planner_gui.model.network import NEEDED_TO_PLAN, Load, Network, Part
from planner_gui.model.problems import InputError, Problem, Question
from planner_gui.model.wording import listed

_WHAT_IS_NEEDED = {
    Part.ARCS: "the Arcs sheet, a table of driving times or the coordinates of the places",
    Part.REQUIREMENTS: "the Requirements sheet or another list of loads",
}


def require_data(network: Network, work: str = "Planning") -> None:
    if problems := missing_data(network, work):
        raise InputError(problems)


def missing_data(network: Network, work: str) -> list[Problem]:
    needs = (_WHAT_IS_NEEDED.get(part, f"the {part} sheet") for part in network.lacks(*NEEDED_TO_PLAN))
    return [*network.unfinished, *(Problem(f"{work} needs {what}, and none was given.") for what in needs)]


def offer_to_derive() -> Question:
    cause = "Is the missing data to be derived from the schedule, with defaults for the rest?"
    return Question(cause, name="derive", answers=("yes",), meanings=("Derive it, and say so",))


_IN_THE_WAY = {
    "dock.capacity": "would find no free door",
    "site.closed": "would find a site closed",
    "domicile.hours": "would fall outside the drivers' working hours",
    "driving.break": "has no room for the breaks that the driving-time law asks for",
}


def in_the_way(load: Load, verdict: Verdict) -> str | None:
    """The rule of the sites or the law, if it is one of those that keeps a new driver from serving the load."""
    network = verdict.network
    gates = gates_for(verdict)
    duties = (
        Duty(home, events_of(load, network), gates) for home in network.domiciles.values() if home.max_drivers != 0
    )
    timings = [legal_timing(duty, network, Wish()) for duty in duties]
    is_blocked = all(isinstance(timing, str) for timing in timings)
    return next((rule for rule in _IN_THE_WAY if is_blocked and rule in timings), None)


def why_unplanned(load: Load, verdict: Verdict, freeze: int | None = None) -> str:
    network = verdict.network
    if reason := obstacle(load, network):
        relay = next(long_relays(load, network), ())
        places = listed([network.place_name(leg.origin) for leg in relay[1:]])
        return f"No driver can serve it: {reason.text()}." + (
            f" A relay at {places} could: plan with relays." if relay else ""
        )
    if freeze is not None and obstacle(load, network, not_before=freeze):
        return "It is too late for a driver who has not begun, and it fits into no day that has."
    able = [home for home in network.domiciles.values() if obstacle(load, network, [home]) is None]
    full = [
        home
        for home in able
        if home.max_drivers is not None and len(verdict.by_home.get(home.location, ())) >= home.max_drivers
    ]
    if (rule := in_the_way(load, verdict)) in _IN_THE_WAY:
        return f"It fits into no planned day, and a day of its own {_IN_THE_WAY[rule or '']}."
    if len(full) < len(able):
        return "No day was found for it: it fits only if a break interrupts a turn or its yard work."
    homes = ", ".join(f"{network.place_name(home.location)} ({home.max_drivers})" for home in full)
    return f"It fits into no planned day, and every domicile that could serve it is at its maxDr: {homes}."


MOST_IDLE_DRIVERS = 2_000  # by which the sum of minDr may exceed the number of loads


def too_many_idle_drivers(network: Network) -> Iterator[Problem]:
    wanted = sum(home.min_drivers for home in network.domiciles.values())
    if wanted > len(network.loads) + MOST_IDLE_DRIVERS:
        largest = max(network.domiciles.values(), key=lambda home: home.min_drivers)
        cause = (
            f"minDr asks for {wanted:,} drivers in all. The planner takes at most {MOST_IDLE_DRIVERS:,} more than "
            f"there are loads, which is {len(network.loads) + MOST_IDLE_DRIVERS:,} here. Lower it."
        )
        yield network.problem(Part.WORK_RULES, largest.row, "minDr", cause)
