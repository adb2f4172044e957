"""Chooses a run of legs for each load, so that as little as possible is wrong.

A greedy start is repaired one fault at a time by the breakout method (Morris, 1993): a local search in which a fault
that no move mends gains weight, until other loads give way. It is not exact.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from planner_gui.model.clock import HOUR
from planner_gui.model.network import Load, Network
from planner_gui.model.schedule import Activity


@dataclass(frozen=True, slots=True)
class LegSearchParams:
    """Which rides are considered, what each fault costs, and how long the search goes on.

    By these costs a load is rather called missing than put where it cannot be, but never so that a break fits.
    """

    most_legs: int = 6  # of one ride
    most_misfit: int = 3 * HOUR  # a load that fits no leg better than this is missing, and not late
    illegal_day_cost: int = 2  # of a day whose turns and windows fit, but that the judge refuses
    missing_load_cost: int = 3  # of a load with no ride
    misfit_cost: int = 4  # of each turn, window or driving time that does not fit
    steps_per_fault: tuple[int, ...] = (15, 60, 240)  # in each round, so that easy faults are mended first
    most_steps: int = 1500  # over all rounds and faults
    most_days_judged: int = 400  # beyond one for each day; judging is slow


PARAMS = LegSearchParams()


class Ride(NamedTuple):
    """A run of one day's legs that could take a load from its origin to its destination."""

    day: int  # its position
    first: int  # the position of the first leg in that day
    last: int
    misfit: int  # by how much it misses the load's window, before any turn

    @property
    def legs(self) -> range:
        return range(self.first, self.last + 1)


Aboard = tuple[tuple[Load, ...], ...]  # the loads on each leg of one day
Fault = int | Load  # what can be wrong: a day, by its position, or a load, if it has no ride
Move = Mapping[Load, Ride | None]  # the new ride of each load that it changes; None takes the load off


class LegSearch:
    """The ride that each load has so far, and the moves that change it."""

    def __init__(
        self,
        legs: Sequence[Sequence[Activity]],
        rides: Mapping[Load, Sequence[Ride]],
        network: Network,
        is_legal: Callable[[int, Aboard], bool],
    ) -> None:
        """`legs` are by day, and `rides` all that each load could have. `is_legal` judges one day, and is slow."""
        self.legs = legs
        self.network = network
        self.is_legal = is_legal
        self.rides = {load: sorted(own, key=lambda ride: (ride.misfit, len(ride.legs))) for load, own in rides.items()}
        self.aboard: list[Aboard] = [tuple(() for _ in day) for day in legs]
        self.ride_of: dict[Load, Ride] = {}
        self._rides_by_day: dict[int, list[tuple[Load, Ride]]] = defaultdict(list)  # only those that are in time
        for load in self.rides:
            for ride in self._in_time(load):
                self._rides_by_day[ride.day].append((load, ride))
        self._known_misfits: dict[tuple[int, Aboard], int] = {}
        self._judged: dict[tuple[int, Aboard], bool] = {}
        self._num_steps = 0
        self._rng = random.Random(0)

    def solve(self) -> list[Aboard]:
        """The loads on the legs of each day. The load with the least choice is placed first."""
        loads = [load for load in self.rides if self._in_time(load)]
        loads.sort(key=lambda load: len(self._in_time(load)))
        for load in loads:
            self._place_greedily(load)
        days = range(len(self.legs))
        for steps in PARAMS.steps_per_fault:
            for fault in (*loads, *days):
                if self._cost(fault):
                    self._repair(fault, steps)
        for load in self.rides:
            if load not in self.ride_of:
                self._place_on_empty_legs(load)
        return self.aboard

    def _in_time(self, load: Load) -> list[Ride]:
        return [ride for ride in self.rides[load] if not ride.misfit]

    def _place_greedily(self, load: Load) -> None:
        """On the first ride that adds no misfit: those of few legs first, and then those that are empty so far."""
        for ride in sorted(self._in_time(load), key=lambda ride: (len(ride.legs), len(self._loads_on(ride)))):
            misfits_before = self._misfits(ride.day)
            undo = self._make({load: ride})
            if self._has_room(ride) and self._misfits(ride.day) <= misfits_before:
                return
            self._make(undo)

    def _place_on_empty_legs(self, load: Load) -> None:
        """Even where it does not fit, so that the checker says why not."""
        for ride in self.rides[load]:
            if not self._loads_on(ride):
                self._make({load: ride})
                return

    def _repair(self, fault: Fault, steps: int) -> None:
        """Works on the fault and on those that its moves cause. Unless all ends better, nothing changes."""
        weights: Counter[Fault] = Counter()
        first_costs = {fault: self._cost(fault)}  # of all that the moves have touched, before they did
        undo: dict[Load, Ride | None] = {}
        for _ in range(steps):
            tolerated = first_costs | {fault: 0}
            faults = [each for each, cost in tolerated.items() if self._cost(each) > cost]
            if not faults or self._is_spent:
                break
            self._num_steps += 1
            chosen = self._rng.choice(faults)
            delta, move = self._best_move(chosen, weights)
            if delta >= 0:
                weights[chosen] += 1
            if delta <= 0:
                # The right side of `|` wins, so both keep what they knew first.
                first_costs = {each: self._cost(each) for each in self._touched(move)} | first_costs
                undo = self._make(move) | undo
                if sum(map(self._cost, first_costs)) < sum(first_costs.values()):
                    return
        self._make(undo)

    @property
    def _is_spent(self) -> bool:
        return self._num_steps >= PARAMS.most_steps or len(self._judged) >= len(self.legs) + PARAMS.most_days_judged

    def _best_move(self, fault: Fault, weights: Counter[Fault]) -> tuple[int, Move]:
        """The least change of the weighted cost, and its move. If every move adds cost, 1 and the empty move.

        The change without judging is a lower bound, so a day is judged only while the move may still be the best.
        """
        moves = list(self._moves(fault))
        self._rng.shuffle(moves)
        bounded = [(self._delta(move, weights, judges=False), move) for move in moves]
        best_delta = 1
        best_move: Move = {}
        for lower_bound, move in sorted(bounded, key=lambda each: each[0]):
            if lower_bound >= best_delta:
                break
            delta = self._delta(move, weights, judges=True)
            if delta < best_delta:
                best_delta = delta
                best_move = move
        return best_delta, best_move

    def _delta(self, move: Move, weights: Counter[Fault], judges: bool) -> int:
        """What the move would add to the weighted cost. One that overloads a leg adds 1, and so is never made."""
        touched = self._touched(move)
        before = sum((1 + weights[each]) * self._cost(each) for each in touched)
        undo = self._make(move)
        if all(self._has_room(ride) for ride in move.values() if ride):
            delta = sum((1 + weights[each]) * self._cost(each, judges) for each in touched) - before
        else:
            delta = 1
        self._make(undo)
        return delta

    def _moves(self, fault: Fault) -> Iterator[Move]:
        """For a load, putting it on a ride. For a day, also taking one of its loads off, or to another ride."""
        if isinstance(fault, Load):
            placings = [(fault, ride) for ride in self._in_time(fault)]
        else:
            placings = list(self._rides_by_day[fault])
            for load in dict.fromkeys(load for leg in self.aboard[fault] for load in leg):
                placings += [(load, ride) for ride in self._in_time(load)]
                yield {load: None}
        for load, ride in dict.fromkeys(placings):
            if self.ride_of.get(load) == ride:
                continue
            # The load joins those that are there, or takes the place of one, or of all.
            others = [other for other in self._loads_on(ride) if other != load]
            yield {load: ride}
            for other in others:
                yield {other: None, load: ride}
            if len(others) > 1:
                yield {**dict.fromkeys(others, None), load: ride}

    def _touched(self, move: Move) -> list[Fault]:
        """The loads of the move, and the days that they go to or come from."""
        old_rides = map(self.ride_of.get, move)
        days = dict.fromkeys(ride.day for ride in (*move.values(), *old_rides) if ride)
        return [*move, *days]

    def _make(self, move: Move) -> dict[Load, Ride | None]:
        """Makes the move, and returns the one that undoes it."""
        undo = {load: self.ride_of.get(load) for load in move}
        for load, ride in move.items():
            if old_ride := self.ride_of.pop(load, None):
                self._take_off(load, old_ride)
            if ride:
                self.ride_of[load] = ride
                self._put_on(load, ride)
        return undo

    def _take_off(self, load: Load, ride: Ride) -> None:
        legs = list(self.aboard[ride.day])
        for number in ride.legs:
            legs[number] = tuple(other for other in legs[number] if other is not load)
        self.aboard[ride.day] = tuple(legs)

    def _put_on(self, load: Load, ride: Ride) -> None:
        """The loads of a leg are kept in order, so that what is known of a day is found again."""
        legs = list(self.aboard[ride.day])
        for number in ride.legs:
            legs[number] = tuple(sorted((*legs[number], load), key=lambda each: each.id))
        self.aboard[ride.day] = tuple(legs)

    def _loads_on(self, ride: Ride) -> list[Load]:
        return list(dict.fromkeys(load for number in ride.legs for load in self.aboard[ride.day][number]))

    def _has_room(self, ride: Ride) -> bool:
        """Whether each of its legs is a single, or a double of loads that may be one."""
        legs = (self.aboard[ride.day][number] for number in ride.legs)
        return all(len(leg) == 1 or (len(leg) == 2 and all(map(self.network.can_double, leg))) for leg in legs)

    def _cost(self, fault: Fault, judges: bool = True) -> int:
        """0 where nothing is wrong. Unless it `judges`, a day that has not been judged yet counts as legal."""
        if isinstance(fault, Load):
            return 0 if fault in self.ride_of else PARAMS.missing_load_cost
        day = fault
        if misfits := self._misfits(day):
            return misfits * PARAMS.misfit_cost
        key = day, self.aboard[day]
        if judges and key not in self._judged:
            self._judged[key] = self.is_legal(day, self.aboard[day])
        return 0 if self._judged.get(key, True) else PARAMS.illegal_day_cost

    def _misfits(self, day: int) -> int:
        key = day, self.aboard[day]
        if key not in self._known_misfits:
            self._known_misfits[key] = _count_misfits(self.legs[day], self.aboard[day], self.network)
        return self._known_misfits[key]


def _count_misfits(legs: Sequence[Activity], aboard: Aboard, network: Network) -> int:
    """Turns that do not fit their stops, windows that are missed, and legs too fast for what they pull."""
    count = 0
    free_from = None
    for number, (leg, loads) in enumerate(zip(legs, aboard, strict=True)):
        came_with = aboard[number - 1] if number > 0 else ()
        goes_on_with = aboard[number + 1] if number + 1 < len(aboard) else ()
        trailers = len(loads)
        taken = leg.start
        if origin := network.locations.get(leg.origin):
            taken -= origin.turn_out[trailers]
        dropped = leg.end
        if destination := network.locations.get(leg.destination):
            dropped += destination.wash + destination.turn_in[trailers]

        if free_from is not None and taken < free_from:
            count += 1
        for load in loads:
            if taken < load.eavl + (load.yard_work or 0) and load not in came_with:
                count += 1
            if dropped > load.larr and load not in goes_on_with:
                count += 1
        way = network.roads.quickest(leg.origin, leg.destination, trailers)
        if network.arcs and (way is None or way.time > leg.end - leg.start):
            count += 1
        free_from = dropped
    return count
