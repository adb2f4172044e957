"""Chooses a run of legs for each load, so that as little as possible is wrong.

A greedy start is repaired one fault at a time by the breakout method: a local search in which a fault that no move
mends gains weight, until other loads give way. It is not exact.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from planner_gui.model.network import Load, Network
from planner_gui.model.schedule import Activity

Aboard = tuple[tuple[Load, ...], ...]  # on each leg of one day
Fault = int | Load  # a day, by its position, or a load that has no ride

# A load is rather called missing than put where it cannot be, but never so that a break fits.
_COST_OF_ILLEGAL_DAY = 2
_COST_OF_MISSING_LOAD = 3
_COST_OF_MISFIT = 4
_STEPS_FOR_ONE_FAULT = (15, 60, 240)  # in each round
_MOST_STEPS = 1500
_MOST_DAYS_JUDGED = 400  # beyond one for each day


class Ride(NamedTuple):
    day: int
    first: int  # legs
    last: int
    misfit: int  # by how much it misses the window, before any turn

    @property
    def legs(self) -> range:
        return range(self.first, self.last + 1)


Move = Mapping[Load, Ride | None]


class LegSearch:
    def __init__(
        self,
        legs: Sequence[Sequence[Activity]],
        rides: Mapping[Load, Sequence[Ride]],
        network: Network,
        is_legal: Callable[[int, Aboard], bool],
    ) -> None:
        """`is_legal` judges one day, and is slow."""
        self.legs = legs
        self.network = network
        self.is_legal = is_legal
        self.rides = {load: sorted(own, key=lambda ride: (ride.misfit, len(ride.legs))) for load, own in rides.items()}
        self.aboard: list[Aboard] = [((),) * len(own) for own in legs]
        self.ride_of: dict[Load, Ride] = {}
        self._offers: dict[int, list[tuple[Load, Ride]]] = defaultdict(list)
        for load in self.rides:
            for ride in self._in_time(load):
                self._offers[ride.day].append((load, ride))
        self._misfits: dict[tuple[int, Aboard], int] = {}
        self._legal: dict[tuple[int, Aboard], bool] = {}
        self._steps = 0
        self._dice = random.Random(0)

    def solve(self) -> list[Aboard]:
        loads = sorted(filter(self._in_time, self.rides), key=lambda load: len(self._in_time(load)))
        for load in loads:
            self._place_greedily(load)
        for steps in _STEPS_FOR_ONE_FAULT:
            for fault in (*loads, *range(len(self.legs))):
                if self._cost(fault):
                    self._repair(fault, steps)
        for load in self.rides:
            if load not in self.ride_of:
                self._place_on_empty_legs(load)
        return self.aboard

    def _in_time(self, load: Load) -> list[Ride]:
        return [ride for ride in self.rides[load] if not ride.misfit]

    def _place_greedily(self, load: Load) -> None:
        """Few legs first, and then those that are empty so far."""
        for ride in sorted(self._in_time(load), key=lambda ride: (len(ride.legs), len(self._on(ride)))):
            before = self._misfits_of(ride.day)
            undo = self._make({load: ride})
            if self._has_room(ride) and self._misfits_of(ride.day) <= before:
                return
            self._make(undo)

    def _place_on_empty_legs(self, load: Load) -> None:
        """So that the checker says what does not fit."""
        if ride := next((ride for ride in self.rides[load] if not self._on(ride)), None):
            self._make({load: ride})

    def _repair(self, fault: Fault, steps: int) -> None:
        """Works on the fault and on those that its moves cause. Unless all ends better, nothing changes."""
        weights: Counter[Fault] = Counter()
        at_first = {fault: self._cost(fault)}
        undo: dict[Load, Ride | None] = {}
        for _ in range(steps):
            tolerated = at_first | {fault: 0}
            faults = [each for each, cost in tolerated.items() if self._cost(each) > cost]
            if not faults or self._is_spent:
                break
            self._steps += 1
            chosen = self._dice.choice(faults)
            change, move = self._best_move(chosen, weights)
            if change >= 0:
                weights[chosen] += 1
            if change <= 0:
                at_first = {each: self._cost(each) for each in self._touched(move)} | at_first
                undo = self._make(move) | undo
                if sum(map(self._cost, at_first)) < sum(at_first.values()):
                    return
        self._make(undo)

    @property
    def _is_spent(self) -> bool:
        return self._steps >= _MOST_STEPS or len(self._legal) >= len(self.legs) + _MOST_DAYS_JUDGED

    def _best_move(self, fault: Fault, weights: Counter[Fault]) -> tuple[int, Move]:
        """With its change of the weighted cost. A day is judged only while the move may still be the best."""
        moves = list(self._moves(fault))
        self._dice.shuffle(moves)
        hopes = [(self._change(move, weights, judges=False), move) for move in moves]
        best: tuple[int, Move] = (1, {})
        for hope, move in sorted(hopes, key=lambda each: each[0]):
            if hope >= best[0]:
                break
            if (change := self._change(move, weights, judges=True)) < best[0]:
                best = change, move
        return best

    def _change(self, move: Move, weights: Counter[Fault], judges: bool) -> int:
        touched = self._touched(move)
        before = sum((1 + weights[each]) * self._cost(each) for each in touched)
        undo = self._make(move)
        is_possible = all(self._has_room(ride) for ride in move.values() if ride)
        after = sum((1 + weights[each]) * self._cost(each, judges) for each in touched) if is_possible else before + 1
        self._make(undo)
        return after - before

    def _moves(self, fault: Fault) -> Iterator[Move]:
        if isinstance(fault, Load):
            offers = [(fault, ride) for ride in self._in_time(fault)]
        else:
            own = list(dict.fromkeys(load for leg in self.aboard[fault] for load in leg))
            offers = [*self._offers[fault], *((load, ride) for load in own for ride in self._in_time(load))]
            yield from ({load: None} for load in own)
        for load, ride in dict.fromkeys(offers):
            if self.ride_of.get(load) == ride:
                continue
            others = [other for other in self._on(ride) if other != load]
            yield {load: ride}
            yield from ({other: None, load: ride} for other in others)
            if len(others) > 1:
                yield {**dict.fromkeys(others), load: ride}

    def _touched(self, move: Move) -> list[Fault]:
        rides = (*move.values(), *map(self.ride_of.get, move))
        return [*move, *dict.fromkeys(ride.day for ride in rides if ride)]

    def _make(self, move: Move) -> dict[Load, Ride | None]:
        """Returns the move that undoes it."""
        undo = {load: self.ride_of.get(load) for load in move}
        for load, ride in move.items():
            if old := self.ride_of.pop(load, None):
                legs = self.aboard[old.day]
                self.aboard[old.day] = tuple(tuple(each for each in leg if each is not load) for leg in legs)
            if ride:
                self.ride_of[load] = ride
                legs = self.aboard[ride.day]
                self.aboard[ride.day] = tuple(
                    tuple(sorted((*leg, load), key=lambda each: each.id)) if number in ride.legs else leg
                    for number, leg in enumerate(legs)
                )
        return undo

    def _on(self, ride: Ride) -> list[Load]:
        return list(dict.fromkeys(load for number in ride.legs for load in self.aboard[ride.day][number]))

    def _has_room(self, ride: Ride) -> bool:
        legs = (self.aboard[ride.day][number] for number in ride.legs)
        return all(len(leg) == 1 or (len(leg) == 2 and all(map(self.network.can_double, leg))) for leg in legs)

    def _cost(self, fault: Fault, judges: bool = True) -> int:
        """Unless it `judges`, a day that has not been judged yet counts as legal."""
        if isinstance(fault, Load):
            return 0 if fault in self.ride_of else _COST_OF_MISSING_LOAD
        if misfits := self._misfits_of(fault):
            return misfits * _COST_OF_MISFIT
        key = fault, self.aboard[fault]
        if judges and key not in self._legal:
            self._legal[key] = self.is_legal(*key)
        return 0 if self._legal.get(key, True) else _COST_OF_ILLEGAL_DAY

    def _misfits_of(self, day: int) -> int:
        key = day, self.aboard[day]
        if key not in self._misfits:
            self._misfits[key] = _misfits(self.legs[day], self.aboard[day], self.network)
        return self._misfits[key]


def _misfits(legs: Sequence[Activity], aboard: Aboard, network: Network) -> int:
    """Turns that do not fit their stops, windows that are missed, and legs too fast for what they pull."""
    count = 0
    free_from = None
    for leg, before, loads, after in zip(legs, ((), *aboard), aboard, (*aboard[1:], ()), strict=False):
        origin = network.locations.get(leg.origin)
        destination = network.locations.get(leg.destination)
        taken = leg.start - (origin.turn_out[len(loads)] if origin else 0)
        dropped = leg.end + (destination.wash + destination.turn_in[len(loads)] if destination else 0)
        count += free_from is not None and taken < free_from
        count += sum(taken < load.eavl + (load.yard_work or 0) for load in loads if load not in before)
        count += sum(dropped > load.larr for load in loads if load not in after)
        way = network.roads.quickest(leg.origin, leg.destination, len(loads))
        count += bool(network.arcs) and (way is None or way.time > leg.end - leg.start)
        free_from = dropped
    return count
