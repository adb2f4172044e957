"""Data that can be read but cannot be right: places that no road reaches, and loads that nobody could serve."""

from collections.abc import Collection, Iterable, Iterator

from planner_gui.checker.analysis.load_feasibility import obstacle
from planner_gui.checker.verdict import Verdict
from planner_gui.model.network import DataSheet, Load, Network
from planner_gui.model.problems import Problem


def data_problems(verdict: Verdict, but_for: Collection[str] = ()) -> list[Problem]:
    """Each with its cell. The loads `but_for` are not looked into."""
    network = verdict.network
    if network.lacks(DataSheet.LOCATIONS, DataSheet.ARCS, DataSheet.WORK_RULES):
        return []
    problems = list(_unreachable(network))
    for load in _in_doubt(verdict):
        if load.id in but_for:
            continue
        if reason := obstacle(load, network):
            cause = f"No driver could serve load {load.id} even alone: {reason.text()}."
            problems.append(network.problem(DataSheet.REQUIREMENTS, load.row, "loadID", cause))
    return problems


def _in_doubt(verdict: Verdict) -> Iterator[Load]:
    """The loads that may be impossible. One that only faultless drivers handle is not."""
    faulty = {finding.driver for finding in verdict.findings if finding.is_error}
    for load in verdict.network.loads.values():
        handlings = verdict.handled.get(load.id)
        if not handlings or any(handling.driver in faulty for handling in handlings):
            yield load


def _unreachable(network: Network) -> Iterator[Problem]:
    if not network.domiciles:
        return
    reached = _reachable(network.domiciles, ((arc.origin, arc.destination) for arc in network.arcs))
    returning = _reachable(network.domiciles, ((arc.destination, arc.origin) for arc in network.arcs))
    for place, location in network.locations.items():
        if place not in reached:
            cause = f"{network.place_name(place)} is unreachable: no road leads there from any domicile."
        elif place not in returning:
            cause = f"{network.place_name(place)} is a dead end: no road leads back to any domicile."
        else:
            continue
        yield network.problem(DataSheet.LOCATIONS, location.row, "locID", cause[0].upper() + cause[1:])


def _reachable(starts: Iterable[str], links: Iterable[tuple[str, str]]) -> set[str]:
    """The places to which the links lead from any start.

    Importing networkx for this would take a third of the time that a whole check does.
    """
    onward: dict[str, list[str]] = {}
    for origin, destination in links:
        onward.setdefault(origin, []).append(destination)
    seen = set(starts)
    frontier = list(seen)
    while frontier:
        new = set(onward.get(frontier.pop(), ())) - seen
        seen |= new
        frontier += new
    return seen
