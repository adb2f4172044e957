"""Turns the network into the arrays that the solver works on."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from planner_gui.duties.duty import blocked_at, break_table
from planner_gui.duties.frozen import FrozenPrefix, PinnedDriver, Scope
from planner_gui.duties.limits import NO_LIMITS, limits_of
from planner_gui.model.clock import DAY, HOUR
from planner_gui.model.network import BreakPattern, Costs, Domicile, Load, Network
from planner_gui.planning.limits import places_in_use
from planner_gui.planning.travel_matrix import rig_of, travel_matrices
from planner_gui.solver.kernels.records import (
    BREAK,
    DEPOT,
    INT,
    LAW,
    LOAD,
    NEVER,
    NONE,
    PER_DRIVER,
    PER_OVERTIME_SECOND,
    PER_SECOND,
    TURN_IN,
    TURN_OUT,
    WASH_ONLY,
    Array,
    ProblemData,
    records_of,
)
from planner_gui.solver.problem import blocked_array, with_compatible
from planner_gui.solver.reach import nearest_depots

CAPACITY = 2  # a short trailer takes 1, and any other the whole tractor
_ANY_NUMBER = 1_000_000  # of drivers
_TOKEN_RATE = 1e-4  # of a mile, as a share of an hour's pay
_HOURS_A_DAY = 8  # by which a price for each driver is turned into an hour's pay
_NEVER_ON_TIME = -1  # as a load's larr, it keeps the load off every duty


@dataclass(frozen=True, slots=True)
class Instance:
    """A night to plan: the solver's arrays, and the network's records in the order of their indexes."""

    network: Network
    data: ProblemData
    places: dict[str, int]
    loads: tuple[Load, ...]
    homes: tuple[Domicile, ...]  # by depot: first the network's domiciles, then those of the pinned drivers
    scope: Scope

    def pinned_driver(self, depot: int) -> PinnedDriver | None:
        number = depot - len(self.network.domiciles)
        return self.scope.pinned_drivers[number] if number >= 0 else None

    def load_records(self, loads: Sequence[Load]) -> Array:
        return _load_records(loads, self.network, self.places)

    def data_with(self, load_records: Array) -> ProblemData:
        """The same roads and depots, with other loads."""
        return with_compatible(self.data._replace(loads=load_records))


def instance_of(network: Network, scope: Scope | None = None, with_relays: bool = False, threads: int = 1) -> Instance:
    """Without a scope, the whole night. Raises OutOfTime."""
    scope = scope or Scope(tuple(network.loads.values()))
    names = places_in_use(network, scope.loads, with_relays)
    places = {place: number for number, place in enumerate(names)}
    time, miles, rig_kinds = travel_matrices(network, names, threads)
    patterns = network.break_patterns or [BreakPattern("", ())]
    breaks = np.array([break_table(pattern.breaks) for pattern in patterns], BREAK)
    rates = _rates(network)
    law = network.settings.law

    loads = _load_records(scope.loads, network, places)
    for depot, pinned in enumerate(scope.pinned_drivers, len(network.domiciles)):
        loads["pinned_to"][list(pinned.loads)] = depot

    data = ProblemData(
        time=time,
        miles=miles,
        turns=_turns(network, names),
        loads=loads,
        depots=_depot_records(network, scope, places, rates, breaks),
        breaks=breaks,
        rates=rates,
        nearest_depots=np.zeros((0, 0, 2), np.int16),
        compatible=np.zeros((0, 0), np.uint8),
        capacity=CAPACITY,
        rig_kinds=rig_kinds,
        blocked=blocked_array([blocked_at(network, place, scope.held_turns.get(place, ())) for place in names]),
        law=records_of(LAW, [law._asdict() | {"applies": law.applies}]),
    )
    data = with_compatible(data._replace(nearest_depots=nearest_depots(data, len(network.domiciles))))
    homes = (*network.domiciles.values(), *(pinned.home for pinned in scope.pinned_drivers))
    return Instance(network=network, data=data, places=places, loads=scope.loads, homes=homes, scope=scope)


def _turns(network: Network, places: Sequence[str]) -> Array:
    turns = np.zeros((len(places), 2, WASH_ONLY + 1), INT)
    for number, place in enumerate(places):
        location = network.locations[place]
        turns[number, TURN_OUT, :WASH_ONLY] = location.turn_out
        turns[number, TURN_IN, :WASH_ONLY] = location.turn_in
        turns[number, TURN_IN] += location.wash
    return turns


def _rates(network: Network) -> Array:
    """Where distance costs nothing, it still gets a token rate, so that of two equal plans the shorter wins."""
    costs = network.costs or Costs((0, 0, 0), (0, 0, 0), (0, 0, 0))
    if not any(costs.per_mile):
        highest_pay = max(max(costs.per_hour), max(costs.overtime), costs.per_driver / _HOURS_A_DAY)
        token = _TOKEN_RATE * highest_pay or 1.0
        costs = replace(costs, per_mile=(token, token, token))
    per_second = np.array(costs.per_hour) / HOUR
    per_overtime_second = np.array(costs.overtime) / HOUR
    per_driver = np.full(len(per_second), costs.per_driver)
    return np.array([costs.per_mile, per_second, per_overtime_second, per_driver], np.float64)


def _load_records(loads: Sequence[Load], network: Network, places: Mapping[str, int]) -> Array:
    rows = []
    for load in loads:
        size = 0
        if load.hauled:
            size = 1 if network.can_double(load) else CAPACITY
        types = network.barred_types & {load.trailer}
        is_barred = any(network.locations[place].bars(1, types) for place in (load.origin, load.destination))
        rows.append(
            {
                "origin": places[load.origin],
                "destination": places[load.destination],
                "eavl": load.eavl,
                "larr": _NEVER_ON_TIME if is_barred else load.larr,
                "size": size,
                "yard": NONE if load.yard_work is None else load.yard_work,
                "pinned_to": NONE,
                "rig": rig_of(load.trailer, network),
            }
        )
    return records_of(LOAD, rows)


def _depot_records(network: Network, scope: Scope, places: Mapping[str, int], rates: Array, breaks: Array) -> Array:
    rows = []
    # Held days and pinned drivers have their places at the domicile already.
    taken = Counter(scope.held_at) + Counter(pinned.home.location for pinned in scope.pinned_drivers)
    for home in network.domiciles.values():
        row = _depot(home, None, network, scope, places, rates)
        min_drivers, max_drivers = _drivers_allowed(home)
        row["min_drivers"] = max(0, min_drivers - taken[home.location])
        row["max_drivers"] = max(0, max_drivers - taken[home.location])
        rows.append(row)
    for pinned in scope.pinned_drivers:
        row = _depot(pinned.home, pinned.frozen, network, scope, places, rates)
        row["min_drivers"] = 0
        row["max_drivers"] = 1
        if pinned.frozen:
            row |= _after_frozen_rows(pinned.frozen, network, places, breaks)
        rows.append(row)
    return records_of(DEPOT, rows)


def _drivers_allowed(home: Domicile) -> tuple[int, int]:
    if home.sign_on + home.sign_off > min(home.max_day, home.hours.length):
        return 0, 0  # not even an idle day is legal here
    return home.min_drivers, _ANY_NUMBER if home.max_drivers is None else min(home.max_drivers, _ANY_NUMBER)


def _depot(
    home: Domicile, frozen: FrozenPrefix | None, network: Network, scope: Scope, places: Mapping[str, int], rates: Array
) -> dict[str, Any]:
    """The fields of a DEPOT but for its numbers of drivers, as they are for a duty that has not begun."""
    idle_overtime = max(0, home.sign_on + home.sign_off - home.min_day)
    idle_wages = home.min_day * rates[PER_SECOND, 0] + idle_overtime * rates[PER_OVERTIME_SECOND, 0]
    limits = limits_of(home, network, frozen)
    return {
        "idle_cost": idle_wages + rates[PER_DRIVER, 0],
        "place": places[home.location],
        "max_day": home.max_day,
        "min_day": home.min_day,
        "sign_on": home.sign_on,
        "sign_off": home.sign_off,
        "unpaid_break": home.unpaid_break,
        "opens": home.hours.opens,
        "open_for": home.hours.length % DAY,
        "origin": places[home.location],
        "earliest": scope.not_before,
        "latest": NEVER,
        "pattern": NONE,
        "breaks_taken": 0,
        "breaks_owed": 0,
        "max_configuration": 0,
        "spell": 0,
        "has_first_part": False,
        "has_limits": limits != NO_LIMITS,
        **limits._asdict(),
    }


def _after_frozen_rows(
    frozen: FrozenPrefix, network: Network, places: Mapping[str, int], breaks: Array
) -> dict[str, Any]:
    """The fields of a DEPOT that differ for a duty that has begun."""
    start = frozen.rows[0].start
    last_row = frozen.rows[-1]
    driving = frozen.driving(network.settings.law)
    return {
        "sign_on": last_row.end - start - breaks[frozen.pattern, frozen.breaks_taken]["total"],
        "origin": places[last_row.destination],
        "earliest": start,
        "latest": start,
        "pattern": frozen.pattern,
        "breaks_taken": frozen.breaks_taken,
        "breaks_owed": frozen.breaks_owed,
        "max_configuration": frozen.max_configuration,
        "spell": driving.spell,
        "has_first_part": driving.has_first_part,
    }
