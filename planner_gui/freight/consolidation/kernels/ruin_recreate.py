"""Ruin and recreate for consolidation: empty a few trucks, and send each of their shipments by its cheapest path.

A greedy insertion would seldom open a truck for one shipment. So a share of each truck's price, the `spread`, is
charged by weight to all who use it, and only the rest to the one who opens it; and some steps prepay a truck.
"""

import math

from planner_gui.freight.consolidation.kernels.records import (
    COST,
    FIRST_TRUCK,
    KG_TOLERANCE,
    NUM_LEGS,
    NUM_TRUCK_LEGS,
    NUM_TRUCKS,
    SECOND_TRUCK,
    SLACK,
    WAYBILL,
    LoadingState,
    ServiceData,
    curve_price,
)
from planner_gui.solver.kernels.jit import jit, jit_entry, jit_inline, jit_inline_ir
from planner_gui.solver.kernels.records import INFEASIBLE, NONE, Record
from planner_gui.solver.kernels.rng import uniform

_MOST_REMOVED = 45  # shipments, in one step
_MOST_DRAWS = 15  # of members, when one service is ruined
_DRAWS_PER_MEMBER = 2  # at most, so that a small service is not drawn from over and over
_WHOLE_TRUCKS_BELOW = 12  # once so many shipments are removed, a drawn member's truck is no longer emptied
_OWN_PATH_RATE = 0.5  # the chance that a step ruins the seed's present path, and not a random one of its paths
_EMPTY_OWN_RATE = 0.6  # on its present path: the chance that the seed's truck or waybill is emptied
_PREPAY_RATE = 0.6  # on a random path: the chance that one more truck is prepaid on each leg
_SECOND_TRUCK_RATE = 0.5  # the chance that of two trucks, the second one's service is ruined
_SECOND_RUIN_RATE = 0.5  # the chance that a service on a further path of the seed is ruined too
_NO_SPREAD_RATE = 0.3  # the chance that a step inserts at true marginal costs
_FIRST_PLAN_SPREAD = 0.6
_BLINK_RATE = 0.03  # the chance that an insertion overlooks a path
_LINEAR_SLACK = 0.5  # the share of free room's worth that is linear in it; the rest grows with its square


@jit_inline
def _slack_share(data: ServiceData, kg: float) -> float:
    """What the free room of a truck with this weight is worth, as a share of its price. It is worth most all in one."""
    free = 1 - kg / data.capacity
    return free * (_LINEAR_SLACK + (1 - _LINEAR_SLACK) * free)


@jit_inline
def _objective(state: LoadingState) -> float:
    return state.totals[COST] - state.slack_weight[0] * state.totals[SLACK]


@jit_inline
def _draw(state: LoadingState, first: int, end: int) -> int:
    """A random one of `range(first, end)`."""
    return first + int(uniform(state.rng) * (end - first))


@jit
def _account(data: ServiceData, state: LoadingState, shipment: int, placement: Record, sign: int) -> None:
    """Adds the shipment to its slots and to the totals or, with a `sign` of -1, takes it out of them."""
    totals = state.totals
    path = data.paths[placement.path]
    totals[COST] += sign * path.handling
    for leg in range(NUM_LEGS):
        index = path.services[leg]
        if index == NONE:
            continue
        service = data.services[index]
        slot = state.slots[placement.slots[leg]]
        was_used = slot.num_shipments > 0
        old_kg = slot.kg
        slot.num_shipments += sign
        is_used = slot.num_shipments > 0
        slot.kg = old_kg + sign * data.kg[shipment] if is_used else 0.0

        if leg == WAYBILL:
            if was_used:
                totals[COST] -= curve_price(data, service.curve, old_kg)
            if is_used:
                totals[COST] += curve_price(data, service.curve, slot.kg)
                slot.trucks[FIRST_TRUCK] = placement.slots[FIRST_TRUCK]
                slot.trucks[SECOND_TRUCK] = placement.slots[SECOND_TRUCK]
        else:
            if was_used:
                totals[SLACK] -= service.price * _slack_share(data, old_kg)
            if is_used:
                totals[SLACK] += service.price * _slack_share(data, slot.kg)
            if is_used != was_used:
                totals[COST] += sign * service.price
                totals[NUM_TRUCKS] += sign

        reached = max(state.slots_reached[index], placement.slots[leg] - service.first + 1)
        while reached and not state.slots[service.first + reached - 1].num_shipments:
            reached -= 1
        state.slots_reached[index] = reached


# Recreate


@jit_inline
def _best_truck(data: ServiceData, state: LoadingState, index: int, kg: float, spread: float) -> tuple[float, int]:
    """What this weight is charged on the service, and its slot: the fullest truck with room, or else a new one."""
    service = data.services[index]
    end = service.first + state.slots_reached[index]
    fullest = NONE
    unused = end
    num_used = 0
    for at in range(service.first, end):
        slot = state.slots[at]
        if not slot.num_shipments:
            unused = at
            continue
        num_used += 1
        if slot.kg + kg <= data.capacity + KG_TOLERANCE and (fullest == NONE or slot.kg > state.slots[fullest].kg):
            fullest = at
    share = spread * kg / data.capacity
    if fullest != NONE:
        return service.price * share, fullest
    if num_used >= state.prepaid_trucks[index]:
        share += 1 - spread
    return service.price * share, unused


@jit_inline_ir
def _try_open_waybills(
    data: ServiceData, state: LoadingState, shipment: int, index: int, by_weight: float, least: float
) -> tuple[float, int]:
    """Places the shipment on a waybill that is in use on the path `index`, if that costs less than `least`.

    Gives the least cost after that, and the slot for a new waybill.
    """
    kg = data.kg[shipment]
    placement = state.placements[shipment]
    path = data.paths[index]
    service = data.services[path.services[WAYBILL]]
    end = service.first + state.slots_reached[path.services[WAYBILL]]
    unused = end
    for at in range(service.first, end):
        waybill = state.slots[at]
        if not waybill.num_shipments:
            unused = at
            continue
        extra = curve_price(data, service.curve, waybill.kg + kg) - curve_price(data, service.curve, waybill.kg)
        for leg in range(NUM_TRUCK_LEGS):
            if path.services[leg] != NONE and state.slots[waybill.trucks[leg]].kg + kg > data.capacity + KG_TOLERANCE:
                extra = INFEASIBLE
        cost = extra + path.handling + by_weight
        if extra < INFEASIBLE / 2 and cost < least:  # half, since a price was taken off it
            least = cost
            placement.path = index
            placement.slots[FIRST_TRUCK] = waybill.trucks[FIRST_TRUCK]
            placement.slots[SECOND_TRUCK] = waybill.trucks[SECOND_TRUCK]
            placement.slots[WAYBILL] = at
    return least, unused


@jit
def _insert(data: ServiceData, state: LoadingState, shipment: int, spread: float, blink_rate: float) -> None:
    """Sends the shipment by its cheapest path, if it has any."""
    kg = data.kg[shipment]
    placement = state.placements[shipment]
    least = INFEASIBLE
    for index in range(data.first_path[shipment], data.first_path[shipment + 1]):
        path = data.paths[index]
        by_weight = 0.0  # what its trucks charge even if none is opened
        for leg in range(NUM_TRUCK_LEGS):
            if path.services[leg] != NONE:
                by_weight += data.services[path.services[leg]].price * spread * kg / data.capacity
        if path.handling + by_weight >= least or (least < INFEASIBLE and uniform(state.rng) < blink_rate):
            continue
        new_waybill = NONE
        if path.services[WAYBILL] != NONE:
            least, new_waybill = _try_open_waybills(data, state, shipment, index, by_weight, least)

        cost = path.handling + path.own_waybill
        if cost + by_weight >= least:
            continue
        first_truck = NONE
        second_truck = NONE
        if path.services[FIRST_TRUCK] != NONE:
            charge, first_truck = _best_truck(data, state, path.services[FIRST_TRUCK], kg, spread)
            cost += charge
        if path.services[SECOND_TRUCK] != NONE and cost < least:
            charge, second_truck = _best_truck(data, state, path.services[SECOND_TRUCK], kg, spread)
            cost += charge
        if cost < least:
            least = cost
            placement.path = index
            placement.slots[FIRST_TRUCK] = first_truck
            placement.slots[SECOND_TRUCK] = second_truck
            placement.slots[WAYBILL] = new_waybill
    if least < INFEASIBLE:
        _account(data, state, shipment, placement, 1)


@jit_inline_ir
def _sort_queue(data: ServiceData, state: LoadingState, num_queued: int, noise: float) -> None:
    """The heaviest first. As the `noise` goes from 0 to 1, the order becomes a random one."""
    queue = state.queue
    keys = state.queue_keys
    for rank in range(num_queued):
        shipment = queue[rank]
        key = data.kg[shipment] ** (1 - noise) * (1 - min(1.0, 2 * noise) * uniform(state.rng))
        at = rank
        while at and keys[at - 1] < key:
            keys[at] = keys[at - 1]
            queue[at] = queue[at - 1]
            at -= 1
        keys[at] = key
        queue[at] = shipment


# Ruin. Each of these takes the length of the queue, and gives its new length.


@jit_inline
def _copy_placement(source: Record, target: Record) -> None:
    target.path = source.path
    for leg in range(NUM_LEGS):
        target.slots[leg] = source.slots[leg]


@jit
def _remove(data: ServiceData, state: LoadingState, shipment: int, num_queued: int) -> int:
    placement = state.placements[shipment]
    if placement.path == NONE or num_queued >= _MOST_REMOVED:
        return num_queued
    _copy_placement(placement, state.saved[shipment])
    _account(data, state, shipment, placement, -1)
    placement.path = NONE
    state.queue[num_queued] = shipment
    return num_queued + 1


@jit
def _empty_slot(data: ServiceData, state: LoadingState, index: int, slot: int, num_queued: int) -> int:
    """Removes all shipments from one truck or waybill of the service `index`."""
    service = data.services[index]
    for pair in range(service.first, service.end):
        member = data.members[pair]
        placement = state.placements[member]
        if placement.path == NONE:
            continue
        slots = placement.slots
        if slots[FIRST_TRUCK] == slot or slots[SECOND_TRUCK] == slot or slots[WAYBILL] == slot:
            num_queued = _remove(data, state, member, num_queued)
    return num_queued


@jit
def _ruin_service(data: ServiceData, state: LoadingState, index: int, num_queued: int) -> int:
    """Removes random members of the service: each with all on its waybill, and some with all on one of their trucks."""
    service = data.services[index]
    whole_truck_rate = uniform(state.rng) ** 2
    num_draws = min(_draw(state, 1, _MOST_DRAWS + 1), _DRAWS_PER_MEMBER * (service.end - service.first))
    for _ in range(num_draws):
        member = data.members[_draw(state, service.first, service.end)]
        placement = state.placements[member]
        truck_leg = _draw(state, 0, NUM_LEGS) % NUM_TRUCK_LEGS  # the first truck two times in three
        if placement.path == NONE:
            continue
        services = data.paths[placement.path].services
        may_empty_truck = services[truck_leg] != NONE and num_queued < _WHOLE_TRUCKS_BELOW
        if may_empty_truck and uniform(state.rng) < whole_truck_rate:
            num_queued = _empty_slot(data, state, services[truck_leg], placement.slots[truck_leg], num_queued)
        if services[WAYBILL] != NONE:
            num_queued = _empty_slot(data, state, services[WAYBILL], placement.slots[WAYBILL], num_queued)
        num_queued = _remove(data, state, member, num_queued)
    return num_queued


@jit_inline_ir
def _ruin(data: ServiceData, state: LoadingState, seed: int, path: Record, is_own_path: bool) -> int:
    """Removes the shipment `seed`, and members of a service on this path of it. Gives how many were removed."""
    rng = state.rng
    if path.services[SECOND_TRUCK] != NONE and uniform(rng) < _SECOND_TRUCK_RATE:
        leg = SECOND_TRUCK
    elif path.services[FIRST_TRUCK] != NONE:
        leg = FIRST_TRUCK
    else:
        leg = WAYBILL
    num_queued = 0
    if is_own_path and uniform(rng) < _EMPTY_OWN_RATE:
        num_queued = _empty_slot(data, state, path.services[leg], state.placements[seed].slots[leg], num_queued)
    num_queued = _remove(data, state, seed, num_queued)
    num_queued = _ruin_service(data, state, path.services[leg], num_queued)
    if uniform(rng) < _SECOND_RUIN_RATE:
        other = data.paths[_draw(state, data.first_path[seed], data.first_path[seed + 1])]
        first_leg = FIRST_TRUCK if other.services[FIRST_TRUCK] != NONE else WAYBILL
        num_queued = _ruin_service(data, state, other.services[first_leg], num_queued)
    return num_queued


# The search


@jit
def _step(data: ServiceData, state: LoadingState, temperature: float) -> None:
    """One ruin and recreate round a random shipment, which is undone unless simulated annealing accepts it."""
    rng = state.rng
    cost_before = state.totals[COST]
    seed = _draw(state, 0, data.kg.shape[0])
    threshold = _objective(state) - temperature * math.log(1 - uniform(rng))
    index = state.placements[seed].path
    if index == NONE:
        return
    is_own_path = uniform(rng) < _OWN_PATH_RATE
    prepays = False
    if not is_own_path:
        index = _draw(state, data.first_path[seed], data.first_path[seed + 1])
        prepays = uniform(rng) < _PREPAY_RATE
    path = data.paths[index]
    num_queued = _ruin(data, state, seed, path, is_own_path)

    for leg in range(NUM_TRUCK_LEGS):
        if prepays and path.services[leg] != NONE:
            state.prepaid_trucks[path.services[leg]] = state.slots_reached[path.services[leg]] + 1
    noise = uniform(rng) ** 2
    spread = 0.0 if uniform(rng) < _NO_SPREAD_RATE else uniform(rng)
    _sort_queue(data, state, num_queued, noise)
    num_inserted = 0
    while num_inserted < num_queued and _objective(state) <= threshold:
        _insert(data, state, state.queue[num_inserted], spread, _BLINK_RATE)
        num_inserted += 1
    for leg in range(NUM_TRUCK_LEGS):
        if path.services[leg] != NONE:
            state.prepaid_trucks[path.services[leg]] = 0

    if num_inserted < num_queued or _objective(state) > threshold:
        for rank in range(num_inserted):
            shipment = state.queue[rank]
            _account(data, state, shipment, state.placements[shipment], -1)
        for rank in range(num_queued):
            shipment = state.queue[rank]
            _copy_placement(state.saved[shipment], state.placements[shipment])
            _account(data, state, shipment, state.placements[shipment], 1)
        state.totals[COST] = cost_before  # without the rounding errors of the way there and back


@jit_entry
def ruin_and_recreate(data: ServiceData, state: LoadingState, num_steps: int, temperature: float) -> None:
    """With no steps, it builds a first plan: in the order of the queue, and with the prepaid trucks as they stand."""
    if num_steps == 0:
        for rank in range(data.kg.shape[0]):
            _insert(data, state, state.queue[rank], _FIRST_PLAN_SPREAD, 0.0)
    for _ in range(num_steps):
        _step(data, state, temperature)
