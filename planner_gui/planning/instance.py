"""Turns the network into the arrays that the solver works on."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner_gui.duties.duty import break_table, gates_at
from planner_gui.duties.frozen import PinnedDriver, Scope
from planner_gui.model.clock import DAY, HOUR
from planner_gui.model.network import BreakPattern, Costs, Domicile, Load, Network
from planner_gui.planning.limits import places_in_use
from planner_gui.planning.travel_matrix import rig_of, ways_of
from planner_gui.solver.kernels.records import BREAK, DEPOT, LAW, LOAD, NEVER, Array, ProblemData
from planner_gui.solver.problem import gate_array, paired
from planner_gui.solver.reach import nearest_homes

CAPACITY = 2  # a short trailer takes 1, and any other the whole tractor
_TOKEN_RATE = 1e-4  # of a mile, as a share of an hour's pay
_NO_LIMIT = 1_000_000


@dataclass(frozen=True, slots=True)
class Instance:
    """A night to plan, with the network's records in the order of its arrays. The last homes are the scope's seats."""

    network: Network
    night: ProblemData
    places: dict[str, int]
    loads: tuple[Load, ...]
    homes: tuple[Domicile, ...]
    scope: Scope

    def seat(self, home: int) -> PinnedDriver | None:
        number = home - len(self.network.domiciles)
        return self.scope.seats[number] if number >= 0 else None

    def records(self, loads: Sequence[Load]) -> Array:
        return np.array([_load(load, self.network, self.places) for load in loads], LOAD)

    def night_of(self, records: Array) -> ProblemData:
        """The same roads and homes, with other loads."""
        return paired(self.night._replace(loads=records))


def instance_of(network: Network, scope: Scope | None = None, with_relays: bool = False, threads: int = 1) -> Instance:
    """Raises OutOfTime."""
    scope = scope or Scope(tuple(network.loads.values()))
    places = places_in_use(network, scope.loads, with_relays)
    index = {place: number for number, place in enumerate(places)}
    turns = [
        ([location.wash + turn for turn in (*location.turn_in, 0)], (*location.turn_out, 0))
        for location in map(network.locations.__getitem__, places)
    ]
    rates = _rates(network)
    public = len(network.domiciles)
    homes = (*network.domiciles.values(), *(seat.home for seat in scope.seats))
    time, miles, kinds = ways_of(network, places, threads)
    night = ProblemData(
        time,
        miles,
        np.array(turns, np.int32).reshape(-1, 2, 4),
        np.zeros(0, LOAD),
        np.array([_home(home, rates, index) for home in homes], DEPOT),
        np.array([break_table(pattern.breaks) for pattern in network.break_patterns or [BreakPattern("", ())]], BREAK),
        rates,
        np.zeros((0, 0, 2), np.int16),
        np.zeros((0, 0), np.uint8),
        CAPACITY,
        kinds,
        gate_array([gates_at(network, place, scope.held_turns.get(place, ())) for place in index]),
        np.array([(*network.settings.law, network.settings.law.applies)], LAW),
    )
    task = Instance(network, night, index, scope.loads, homes, scope)
    _staff(task)
    records = task.records(scope.loads)
    for number, seat in enumerate(scope.seats, public):
        records["seat"][list(seat.loads)] = number
    night = night._replace(loads=records, near=nearest_homes(night, public))
    return replace(task, night=paired(night))


def _staff(task: Instance) -> None:
    """Held days and seats have their places at the domicile already."""
    night = task.night
    scope = task.scope
    taken = Counter([*scope.held_at, *(seat.home.location for seat in scope.seats)])
    for number, (home, record) in enumerate(zip(task.homes, night.homes, strict=True)):
        seat = task.seat(number)
        record["earliest"] = scope.not_before
        for name, own in (("min_drivers", 0), ("max_drivers", 1)):
            record[name] = own if seat else max(0, record[name] - taken[home.location])
        if seat and (begun := seat.begun):
            start = begun.rows[0].start
            last = begun.rows[-1]
            record["origin"] = task.places[last.destination]
            record["earliest"] = start
            record["latest"] = start
            record["pattern"], record["rested"], record["owed"], record["top"] = begun[1:]
            record["driven"], record["spell"], record["has_part"] = begun.driving(task.network.settings.law)
            record["sign_on"] = last.end - start - night.breaks[begun.pattern, begun.rested]["total"]


def _rates(network: Network) -> Array:
    """Where distance costs nothing, it still gets a token rate, so that of two equal plans the shorter wins."""
    costs = network.costs or Costs((0, 0, 0), (0, 0, 0), (0, 0, 0))
    if not any(costs.per_mile):
        token = _TOKEN_RATE * max(*costs.per_hour, *costs.overtime, costs.per_driver / 8) or 1.0
        costs = replace(costs, per_mile=(token, token, token))
    hourly = np.array([costs.per_hour, costs.overtime]) / HOUR
    return np.array([costs.per_mile, *hourly, [costs.per_driver] * 3], np.float64)


def _load(load: Load, network: Network, index: dict[str, int]) -> tuple[int, ...]:
    size = 0 if not load.hauled else 1 if network.can_double(load) else CAPACITY
    yard = -1 if load.yard_work is None else load.yard_work
    ends = (load.origin, load.destination)
    types = network.barred_types & {load.trailer}
    larr = -1 if any(network.locations[place].bars(1, types) for place in ends) else load.larr  # so no day has it
    return index[load.origin], index[load.destination], load.eavl, larr, size, yard, -1, rig_of(load.trailer, network)


def _home(home: Domicile, rates: Array, index: dict[str, int]) -> tuple[float, ...]:
    overtime = max(0, home.sign_on + home.sign_off - home.min_day)
    idle_cost = home.min_day * rates[1, 0] + overtime * rates[2, 0] + rates[3, 0]
    staff = home.min_drivers, _NO_LIMIT if home.max_drivers is None else min(home.max_drivers, _NO_LIMIT)
    if home.sign_on + home.sign_off > min(home.max_day, home.hours.length):
        staff = 0, 0  # not even an idle day is legal here
    place = index[home.location]
    rules = (home.max_day, home.min_day, home.sign_on, home.sign_off, home.unpaid_break)
    not_begun = place, 0, NEVER, -1, *[0] * 6
    return idle_cost, place, *staff, *rules, *not_begun, home.hours.opens, home.hours.length % DAY
