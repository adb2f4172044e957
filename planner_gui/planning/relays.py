"""Improves a plan with relays: first for the loads that no one driver can carry, then for drivers and price."""

from collections import Counter
from collections.abc import Iterator
from functools import cache, partial
from itertools import islice

import numpy as np

from planner_gui.editing.relay_points import legs_of, long_relays
from planner_gui.model.clock import MINUTE
from planner_gui.planning.alternatives import Alternative, AlternativeIndex, Round
from planner_gui.planning.instance import Instance
from planner_gui.planning.replanning.min_disruption import ReferenceRoutes
from planner_gui.solver.worker import Worker, in_parallel

_SURCHARGE = 0.01  # of a day's price: a hand-over is a risk, so it has to save something
_MOST_PLACES = 12  # for each load
_OFFERED = 2  # relays for each load in a round
_DETOUR = 60 * MINUTE  # a place that adds so much time is offered a third as often


def add_relays(
    lead: Worker, alternative_index: AlternativeIndex, references: ReferenceRoutes | None, threads: int
) -> None:
    lead.stage("Looking for relays")
    in_parallel(lead, [partial(_work, proposer=_Proposer(alternative_index), references=references)] * threads)


class _Proposer:
    def __init__(self, alternative_index: AlternativeIndex) -> None:
        self.alternative_index = alternative_index
        loads = alternative_index.instance.loads
        network = alternative_index.instance.network
        self.traffic = Counter(place for load in loads for place in (load.origin, load.destination))
        self.traffic.update(dict.fromkeys(network.domiciles, len(loads) // (2 * len(network.domiciles)) + 1))
        self.places = cache(lambda load: _meeting_places(alternative_index.instance, load))
        self.long_ones = cache(
            lambda load: list(islice(long_relays(loads[load], network, alternative_index.instance.places), 4))
        )

    def __call__(self, worker: Worker, load: int, is_left_out: bool) -> Iterator[Alternative]:
        """Most often at busy places that lie on the way, since another driver has to pass there."""
        instance = self.alternative_index.instance
        random = worker.random
        if worker.budget.is_over():
            return
        if is_left_out:
            yield from (Alternative(load, legs) for legs in self.long_ones(load))
        if places := self.places(load):
            odds = np.array([(1 + self.traffic[place]) * np.exp(-min(20, added / _DETOUR)) for added, place in places])
            for index in random.choice(len(places), _OFFERED * (1 + 4 * is_left_out), p=odds / odds.sum()):
                share = random.random()
                yield Alternative(
                    load, legs_of(instance.loads[load], [places[index][1]], (share, 1 - share), instance.network)
                )


def _meeting_places(instance: Instance, number: int) -> list[tuple[int, str]]:
    """As `relays.meeting_places`, but from the night's tables, since it is asked for every load."""
    load = instance.loads[number]
    origin = instance.places[load.origin]
    destination = instance.places[load.destination]
    time = instance.data.time[1]
    turn_in = instance.data.turns[:, 0, 1]
    turn_out = instance.data.turns[:, 1, 1]
    at_the_ends = turn_out[origin] + turn_in[destination]
    through = at_the_ends + time[origin].astype(np.int64) + turn_in + turn_out + time[:, destination]
    room = load.larr - load.eavl - (load.yard_work or 0) - instance.network.settings.relay_margin
    added = through - at_the_ends - time[origin, destination]
    names = list(instance.places)
    places = [
        (int(added[place]), names[place])
        for place in np.flatnonzero(through <= room)
        if place not in (origin, destination) and not instance.network.locations[names[place]].no_relay
    ]
    return sorted(places)[:_MOST_PLACES] if load.hauled else []


def _work(worker: Worker, proposer: _Proposer, references: ReferenceRoutes | None) -> None:
    budget = worker.budget
    incumbents = worker.incumbents
    rounds = 0
    while not budget.is_over(0.97):
        turn = Round(worker, proposer.alternative_index, worker.best, partial(proposer, worker), references)
        search = turn.search
        solution = turn.start
        search.settings["alternative_penalty"] = _SURCHARGE * search.objective.typical_price
        steps = min(15 + 5 * rounds, 50) * len(turn.loads)

        def offer(found: object, turn: Round = turn) -> None:
            worker.offer(turn.whole(found))  # type: ignore[arg-type]

        solution = search.anneal(solution, budget, 1.0, worker.random.uniform(0.02, 0.08), steps, offer)
        while incumbents.fewest_drivers and not references and not budget.is_over(0.85):
            if not (fewer := search.remove_driver(solution, budget, 0.85, 3 * steps, 0.001)):
                break
            offer(solution := fewer)
        rounds += 1
