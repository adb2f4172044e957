"""Legal plans for synthetic networks, and what is left of them in a list of legs."""

import random
from collections.abc import Callable
from dataclasses import replace

from planner_gui.checker.inference.all_days import can_be_legal
from planner_gui.checker.verdict import Verdict, check
from planner_gui.model.clock import HOUR
from planner_gui.model.driving_law import PRESETS
from planner_gui.model.hours import Docks, Hours
from planner_gui.model.leg_matching import put_loads_on_legs
from planner_gui.model.listed import as_listed
from planner_gui.model.network import Network
from planner_gui.model.schedule import ALL_BUT_LEGS, Schedule
from planner_gui.planning.outcome import judge
from planner_gui.planning.run import run
from planner_gui.solver.options import Options


def under_law(name: str) -> Callable[[Network], Network]:
    return lambda network: replace(network, settings=replace(network.settings, law=PRESETS[name]))


def with_opening_hours(network: Network) -> Network:
    """Half of the places close for two hours a day."""
    dice = random.Random(len(network.arcs))
    places = {
        name: replace(place, hours=Hours(dice.randrange(24) * HOUR, 22 * HOUR)) if dice.random() < 0.5 else place
        for name, place in network.locations.items()
    }
    return replace(network, locations=places)


def with_two_doors(network: Network) -> Network:
    return replace(network, locations={name: replace(p, docks=Docks(2)) for name, p in network.locations.items()})


CONDITIONS: dict[str, Callable[[Network], Network]] = {
    "Break patterns alone": lambda network: network,
    "With relays": lambda network: network,
    "Opening hours": with_opening_hours,
    "US driving time": under_law("US"),
    "EU driving time": under_law("EU"),
    "Two doors at each place": with_two_doors,
}


def planned(network: Network, relays: bool = False) -> Verdict:
    """Without the loads that it leaves out, so that it is legal."""
    options = Options(method="search", iterations=1500, relays=relays)
    verdict = judge(network, run(network, options, lambda _: None, lambda: False)).verdict
    carried = {name: load for name, load in network.loads.items() if name in verdict.handled}
    return check(replace(network, loads=carried), verdict.schedule)


def cut_down(verdict: Verdict, with_yard_work: bool = True) -> Schedule:
    """A day of yard work alone keeps its rows, since it has no legs."""
    days = []
    for day in (as_listed(each.day, ALL_BUT_LEGS, joins_all=True) for each in verdict.days):
        legs = tuple(activity for activity in day.activities if activity.is_move)
        days.append(day if with_yard_work or not legs else replace(day, activities=legs))
    return Schedule(tuple(day for day in days if day.activities), unlisted=ALL_BUT_LEGS, is_list_of_legs=True)


def without_loads(schedule: Schedule, network: Network) -> Schedule:
    """As read from a list with no column of loads."""
    days = []
    for day in schedule.days:
        legs = {each[1:5]: each._replace(code="F", load=None) if each.is_move else each for each in day.activities}
        days.append(replace(day, activities=tuple(legs.values())))
    return replace(schedule, days=put_loads_on_legs(days, network, may_move=False, has_codes=False, judge=can_be_legal))
