"""Improves a plan with relays: first for the loads that no one driver can carry, then for drivers and price."""

from collections import Counter
from collections.abc import Iterator
from functools import cache, partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from planner_gui.editing.relay_points import SINGLE, legs_of, long_relays
from planner_gui.model.network import Load
from planner_gui.planning.alternatives import Alternative, AlternativeIndex
from planner_gui.planning.instance import Instance
from planner_gui.planning.params import RELAYS
from planner_gui.planning.region_search import RegionSearch
from planner_gui.planning.replanning.warm_start import ReferenceRoutes
from planner_gui.solver.kernels.records import QUICKEST, TURN_IN, TURN_OUT
from planner_gui.solver.solution import Solution
from planner_gui.solver.worker import Worker, in_parallel


class MeetingPlace(NamedTuple):
    """A place where a load's window has time for a relay."""

    detour: int  # the time that the relay adds
    place: str


def add_relays(
    lead: Worker, alternative_index: AlternativeIndex, references: ReferenceRoutes | None, threads: int
) -> None:
    """Searches with relays until the lead's budget is used. `references` are given where changes are limited."""
    lead.stage("Looking for relays")
    proposer = _RelayProposer(alternative_index.instance)
    role = partial(_search_in_rounds, alternative_index=alternative_index, proposer=proposer, references=references)
    in_parallel(lead, [role] * threads)


class _RelayProposer:
    """Draws relays, most often at busy places that lie on the way, since another driver has to pass there."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._traffic = _traffic_by_place(instance)
        self._meeting_places = cache(partial(meeting_places_of, instance))
        self._long_relays = cache(partial(_long_relays_of, instance))

    def propose(self, worker: Worker, load: int, is_unassigned: bool) -> Iterator[Alternative]:
        if worker.budget.is_over():
            return
        if is_unassigned:
            for legs in self._long_relays(load):
                yield Alternative(load, legs)
        places = self._meeting_places(load)
        if not places:
            return
        odds = np.array([self._odds(place) for place in places])
        num_drawn = RELAYS.proposals_if_unassigned if is_unassigned else RELAYS.proposals
        for drawn in worker.random.choice(len(places), num_drawn, p=odds / odds.sum()):
            first_share = worker.random.random()  # of the spare time
            shares = (first_share, 1 - first_share)
            legs = legs_of(self._instance.loads[load], [places[drawn].place], shares, self._instance.network)
            yield Alternative(load, legs)

    def _odds(self, meeting: MeetingPlace) -> float:
        scaled_detour = min(RELAYS.max_scaled_detour, meeting.detour / RELAYS.detour_scale)
        return (1 + self._traffic[meeting.place]) * np.exp(-scaled_detour)


def _traffic_by_place(instance: Instance) -> Counter[str]:
    """The loads that begin or end at each place, and an allowance for the drivers who do so at a domicile."""
    domiciles = instance.network.domiciles
    traffic = Counter(place for load in instance.loads for place in (load.origin, load.destination))
    allowance = len(instance.loads) // (RELAYS.domicile_traffic_divisor * len(domiciles)) + 1
    for place in domiciles:
        traffic[place] += allowance
    return traffic


def _long_relays_of(instance: Instance, load: int) -> list[tuple[Load, ...]]:
    relays = long_relays(instance.loads[load], instance.network, among=instance.places)
    return list(islice(relays, RELAYS.max_long_relays))


def meeting_places_of(instance: Instance, number: int) -> list[MeetingPlace]:
    """The first of `relay_points.meeting_places`, but from the instance's arrays, since every load is asked about."""
    load = instance.loads[number]
    if not load.hauled:
        return []
    network = instance.network
    origin = instance.places[load.origin]
    destination = instance.places[load.destination]
    time = instance.data.time[QUICKEST]
    turn_in = instance.data.turns[:, TURN_IN, SINGLE]
    turn_out = instance.data.turns[:, TURN_OUT, SINGLE]

    time_at_ends = turn_out[origin] + turn_in[destination]
    time_there = time[origin].astype(np.int64)  # so that sums with NEVER do not overflow
    relayed_time = time_at_ends + time_there + turn_in + turn_out + time[:, destination]
    detours = relayed_time - time_at_ends - time[origin, destination]
    time_allowed = load.larr - load.eavl - (load.yard_work or 0) - network.settings.relay_margin

    names = list(instance.places)
    places = []
    for place in np.flatnonzero(relayed_time <= time_allowed):
        if place not in (origin, destination) and not network.locations[names[place]].no_relay:
            places.append(MeetingPlace(int(detours[place]), names[place]))
    return sorted(places)[: RELAYS.max_places]


def _search_in_rounds(
    worker: Worker, alternative_index: AlternativeIndex, proposer: _RelayProposer, references: ReferenceRoutes | None
) -> None:
    """Rounds that grow longer, each from the best solution of all threads and with newly drawn relays."""
    removes_drivers = worker.incumbents.fewest_drivers and references is None
    steps_per_load = RELAYS.first_steps_per_load
    while not worker.budget.is_over(RELAYS.last_round_by):
        region = RegionSearch(worker, alternative_index, worker.best, partial(proposer.propose, worker), references)
        _search_region(worker, region, steps_per_load, removes_drivers)
        steps_per_load = min(steps_per_load + RELAYS.added_steps_per_load, RELAYS.max_steps_per_load)


def _search_region(worker: Worker, region: RegionSearch, steps_per_load: int, removes_drivers: bool) -> None:
    """Anneals, and then takes out drivers until one attempt fails."""
    budget = worker.budget
    search = region.search
    search.settings["alternative_penalty"] = RELAYS.penalty * search.objective.typical_price
    steps = steps_per_load * len(region.loads)

    def offer(solution: Solution) -> None:
        worker.offer(region.in_whole_night(solution))

    coldest, hottest = RELAYS.temperatures
    temperature = worker.random.uniform(coldest, hottest)
    solution = search.anneal(region.start, budget, until=1.0, start_temperature=temperature, steps=steps, found=offer)
    fleet_steps = RELAYS.fleet_steps_factor * steps
    while removes_drivers and not budget.is_over(RELAYS.fleet_until):
        fewer = search.remove_driver(solution, budget, RELAYS.fleet_until, fleet_steps, RELAYS.penalty_step)
        if fewer is None:
            return
        offer(fewer)
        solution = fewer
