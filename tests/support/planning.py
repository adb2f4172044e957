from dataclasses import replace
from itertools import pairwise

from planner_gui.model.network import Location
from planner_gui.model.roads import Arc
from planner_gui.planning.outcome import judge
from planner_gui.planning.run import run
from planner_gui.solver.options import Options
from tests.support.nights import H, home, load, night


def planned(network, start=None, **options):
    options = Options(**{"iterations": 3000, "method": "search"} | options)
    return judge(network, run(network, options, lambda _: None, lambda: False, None, start), start, options)


def long_lane(stops="AXB", hours=3.5, larr=2600, **changes):
    """A line of locations with a domicile at every other one, and one load from end to end."""
    turns = night().locations["A"]
    places = {name: Location(name, turns.turn_in, turns.turn_out, 0, f"Town {name}") for name in stops}
    ends = [(a, b) for pair in pairwise(stops) for a, b in (pair, pair[::-1])]
    arcs = tuple(Arc(a + b, a, b, round(hours * 3600), 200) for a, b in ends)
    homes = [home(name) for name in stops[::2]]
    return replace(
        night(load("1", stops[0], stops[-1], 1000, larr), homes=homes), locations=places, arcs=arcs, **changes
    )


def with_margin(network, hundredths):
    return replace(network, settings=replace(network.settings, relay_margin=hundredths * H))


def plan(network, method="best", iterations=6000, report=lambda _: None, stop=lambda: False, **options):
    draft = run(network, Options(method, iterations=iterations, **options), report, stop)
    outcome = judge(network, draft)
    assert outcome.verdict.schedule == draft.schedule, "the checker threw a day out"
    assert {finding.rule for finding in outcome.verdict.findings} <= {"load.missing"}
    return outcome
