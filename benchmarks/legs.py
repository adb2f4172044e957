"""Legal plans cut down to their legs: how many are still found legal, and how long the check takes.

python -m benchmarks.legs [SEEDS]
"""

import random
import sys
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from benchmarks.measuring import row
from benchmarks.synthetic import KINDS, synthetic_network
from planner_gui.checker.verdict import Verdict, check
from planner_gui.model.clock import HOUR
from planner_gui.model.driving_law import PRESETS
from planner_gui.model.hours import Docks, Hours
from planner_gui.model.leg_matching import put_loads_on_legs
from planner_gui.model.listed import as_listed
from planner_gui.model.network import Network
from planner_gui.model.schedule import ALL_BUT_LEGS, Schedule
from planner_gui.planning.options import Options
from planner_gui.planning.outcome import judge
from planner_gui.planning.run import run

_LOADS = 60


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
    return replace(schedule, days=put_loads_on_legs(days, network, may_move=False, has_codes=False))


def main(seeds: str = "3") -> None:
    row("Plans", "Days", "False errors", "Rules", "Seconds, whole", "Seconds, legs")
    cases = [*CONDITIONS, "Yard work not listed", "Loads not named"]
    for case in cases:
        days, errors, seconds = 0, Counter[str](), [0.0, 0.0]
        for kind, seed in ((kind, seed) for kind in KINDS for seed in range(int(seeds))):
            network = CONDITIONS.get(case, lambda same: same)(synthetic_network(kind, _LOADS, seed))
            whole = planned(network, relays=case == "With relays")
            legs = cut_down(whole, with_yard_work=case != "Yard work not listed")
            legs = without_loads(legs, whole.network) if case == "Loads not named" else legs
            for position, schedule in enumerate((whole.schedule, legs)):
                began = time.perf_counter()
                verdict = check(whole.network, schedule)
                seconds[position] += time.perf_counter() - began
            days += len(whole.days)
            errors.update(finding.rule for finding in verdict.findings if finding.is_error)
        row(case, days, errors.total(), ", ".join(f"{rule} {count}" for rule, count in errors.items()), *seconds)


if __name__ == "__main__":
    main(*sys.argv[1:])
