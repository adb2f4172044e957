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
from planner_gui.solver.context import Worker, in_parallel

_SURCHARGE = 0.01  # of a day's price: a hand-over is a risk, so it has to save something
_MOST_PLACES = 12  # for each load
_OFFERED = 2  # relays for each load in a round
_DETOUR = 60 * MINUTE  # a place that adds so much time is offered a third as often


def add_relays(lead: Worker, register: AlternativeIndex, originals: ReferenceRoutes | None, threads: int) -> None:
    lead.stage("Looking for relays")
    in_parallel(lead, [partial(_work, proposer=_Proposer(register), originals=originals)] * threads)


class _Proposer:
    def __init__(self, register: AlternativeIndex) -> None:
        self.register = register
        loads = register.task.loads
        network = register.task.network
        self.traffic = Counter(place for load in loads for place in (load.origin, load.destination))
        self.traffic.update(dict.fromkeys(network.domiciles, len(loads) // (2 * len(network.domiciles)) + 1))
        self.places = cache(lambda load: _meeting_places(register.task, load))
        self.long_ones = cache(lambda load: list(islice(long_relays(loads[load], network, register.task.places), 4)))

    def __call__(self, planner: Worker, load: int, is_left_out: bool) -> Iterator[Alternative]:
        """Most often at busy places that lie on the way, since another driver has to pass there."""
        task = self.register.task
        random = planner.random
        if planner.effort.over():
            return
        if is_left_out:
            yield from (Alternative(load, legs) for legs in self.long_ones(load))
        if places := self.places(load):
            odds = np.array([(1 + self.traffic[place]) * np.exp(-min(20, added / _DETOUR)) for added, place in places])
            for index in random.choice(len(places), _OFFERED * (1 + 4 * is_left_out), p=odds / odds.sum()):
                share = random.random()
                yield Alternative(load, legs_of(task.loads[load], [places[index][1]], (share, 1 - share), task.network))


def _meeting_places(task: Instance, number: int) -> list[tuple[int, str]]:
    """As `relays.meeting_places`, but from the night's tables, since it is asked for every load."""
    load = task.loads[number]
    origin = task.places[load.origin]
    destination = task.places[load.destination]
    time = task.night.time[1]
    turn_in = task.night.turns[:, 0, 1]
    turn_out = task.night.turns[:, 1, 1]
    at_the_ends = turn_out[origin] + turn_in[destination]
    through = at_the_ends + time[origin].astype(np.int64) + turn_in + turn_out + time[:, destination]
    room = load.larr - load.eavl - (load.yard_work or 0) - task.network.settings.relay_margin
    added = through - at_the_ends - time[origin, destination]
    names = list(task.places)
    places = [
        (int(added[place]), names[place])
        for place in np.flatnonzero(through <= room)
        if place not in (origin, destination) and not task.network.locations[names[place]].no_relay
    ]
    return sorted(places)[:_MOST_PLACES] if load.hauled else []


def _work(planner: Worker, proposer: _Proposer, originals: ReferenceRoutes | None) -> None:
    effort = planner.effort
    board = planner.board
    rounds = 0
    while not effort.over(0.97):
        turn = Round(planner, proposer.register, planner.best, partial(proposer, planner), originals)
        search = turn.search
        roster = turn.start
        search.dials["surcharge"] = _SURCHARGE * search.weights.day
        steps = min(15 + 5 * rounds, 50) * len(turn.loads)

        def offer(found: object, turn: Round = turn) -> None:
            planner.offer(turn.whole(found))  # type: ignore[arg-type]

        roster = search.anneal(roster, effort, 1.0, planner.random.uniform(0.02, 0.08), steps, offer)
        while board.fewest_drivers and not originals and not effort.over(0.85):
            if not (fewer := search.squeeze(roster, effort, 0.85, 3 * steps, 0.001)):
                break
            offer(roster := fewer)
        rounds += 1
