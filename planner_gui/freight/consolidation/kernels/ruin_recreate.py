"""Ruin and recreate for consolidation: empty a few trucks, and send each of their shipments the cheapest way."""

import math

from planner_gui.freight.consolidation.kernels.records import HAIR, Lanes, Loading, tariff_price
from planner_gui.solver.kernels.jit import jit, jit_entry, jit_inline
from planner_gui.solver.kernels.records import INFEASIBLE, Record
from planner_gui.solver.kernels.rng import uniform

_MOST_MOVED = 45


@jit_inline
def _room(lanes: Lanes, kg: float) -> float:
    """What a truck's free room is worth, as a share of its price. It is worth most all in one truck."""
    free = 1 - kg / lanes.capacity
    return free * (0.5 + 0.5 * free)


@jit_inline
def _value(loading: Loading) -> float:
    return loading.totals[0] - loading.softness[0] * loading.totals[2]


@jit
def _book(lanes: Lanes, loading: Loading, shipment: int, placed: Record, change: int) -> None:
    way = lanes.ways[placed.way]
    loading.totals[0] += change * way.handling
    for leg in range(3):
        number = way.on[leg]
        if number < 0:
            continue
        carrier = lanes.carriers[number]
        slot = loading.slots[placed.slot[leg]]
        if leg == 2 and slot.count:
            loading.totals[0] -= tariff_price(lanes, carrier.tariff, slot.kg)
        elif slot.count:
            loading.totals[2] -= carrier.price * _room(lanes, slot.kg)
        slot.count += change
        slot.kg = slot.kg + change * lanes.kg[shipment] if slot.count else 0.0
        if leg == 2 and slot.count:
            loading.totals[0] += tariff_price(lanes, carrier.tariff, slot.kg)
            slot.trucks[0], slot.trucks[1] = placed.slot[0], placed.slot[1]
        elif leg < 2 and slot.count == (change > 0):
            loading.totals[0] += change * carrier.price
            loading.totals[1] += change
        loading.totals[2] += carrier.price * _room(lanes, slot.kg) if leg < 2 and slot.count else 0.0
        top = max(loading.top[number], placed.slot[leg] - carrier.first + 1)
        while top and not loading.slots[carrier.first + top - 1].count:
            top -= 1
        loading.top[number] = top


@jit_inline
def _truck(lanes: Lanes, loading: Loading, number: int, kg: float, spread: float) -> tuple[float, int]:
    """The fullest with room, or a new one. The share `spread` of a truck's price is charged by weight."""
    carrier = lanes.carriers[number]
    top = loading.top[number]
    best = -1
    free = carrier.first + top
    used = 0
    for at in range(carrier.first, carrier.first + top):
        slot = loading.slots[at]
        used += slot.count > 0
        if not slot.count:
            free = at
        elif slot.kg + kg <= lanes.capacity + HAIR and (best < 0 or slot.kg > loading.slots[best].kg):
            best = at
    fee = spread * kg / lanes.capacity + (1 - spread) * (best < 0 and used >= loading.gifts[number])
    return carrier.price * fee, best if best >= 0 else free


@jit
def _send(lanes: Lanes, loading: Loading, shipment: int, spread: float, blink: float) -> None:
    kg = lanes.kg[shipment]
    placed = loading.placed[0, shipment]
    least = INFEASIBLE
    for number in range(lanes.first[shipment], lanes.first[shipment + 1]):
        way = lanes.ways[number]
        by_weight = 0.0
        for leg in range(2):
            by_weight += lanes.carriers[way.on[leg]].price * spread * kg / lanes.capacity if way.on[leg] >= 0 else 0.0
        if way.handling + by_weight >= least or (least < INFEASIBLE and uniform(loading.dice) < blink):
            continue
        free = -1
        if way.on[2] >= 0:
            bills = lanes.carriers[way.on[2]]
            free = bills.first + loading.top[way.on[2]]
            for at in range(bills.first, free):
                bill = loading.slots[at]
                if not bill.count:
                    free = at
                    continue
                cost = tariff_price(lanes, bills.tariff, bill.kg + kg) - tariff_price(lanes, bills.tariff, bill.kg)
                for leg in range(2):
                    if way.on[leg] >= 0 and loading.slots[bill.trucks[leg]].kg + kg > lanes.capacity + HAIR:
                        cost = INFEASIBLE
                if cost < INFEASIBLE / 2 and cost + way.handling + by_weight < least:
                    least = cost + way.handling + by_weight
                    placed.way = number
                    placed.slot[0], placed.slot[1], placed.slot[2] = bill.trucks[0], bill.trucks[1], at
        cost = way.handling + way.alone
        first = -1
        second = -1
        if cost + by_weight >= least:
            continue
        if way.on[0] >= 0:
            fee, first = _truck(lanes, loading, way.on[0], kg, spread)
            cost += fee
        if way.on[1] >= 0 and cost < least:
            fee, second = _truck(lanes, loading, way.on[1], kg, spread)
            cost += fee
        if cost < least:
            least = cost
            placed.way = number
            placed.slot[0] = first
            placed.slot[1] = second
            placed.slot[2] = free
    if least < INFEASIBLE:
        _book(lanes, loading, shipment, placed, 1)


@jit_inline
def _copy(source: Record, target: Record) -> None:
    target.way = source.way
    for leg in range(3):
        target.slot[leg] = source.slot[leg]


@jit
def _lift(lanes: Lanes, loading: Loading, shipment: int, count: int) -> int:
    placed = loading.placed[0, shipment]
    if placed.way < 0 or count >= _MOST_MOVED:
        return count
    _copy(placed, loading.placed[1, shipment])
    _book(lanes, loading, shipment, placed, -1)
    placed.way = -1
    loading.queue[count] = shipment
    return count + 1


@jit
def _empty(lanes: Lanes, loading: Loading, number: int, slot: int, count: int) -> int:
    for member in lanes.members[lanes.carriers[number].first : lanes.carriers[number].last]:
        placed = loading.placed[0, member]
        if placed.way >= 0 and (placed.slot[0] == slot or placed.slot[1] == slot or placed.slot[2] == slot):
            count = _lift(lanes, loading, member, count)
    return count


@jit_inline
def _below(loading: Loading, first: int, last: int) -> int:
    return first + int(uniform(loading.dice) * (last - first))


@jit
def _ruin(lanes: Lanes, loading: Loading, number: int, count: int) -> int:
    """Some that could use the carrier, here and there with all who share a truck or a waybill with them."""
    carrier = lanes.carriers[number]
    whole = uniform(loading.dice) ** 2
    for _ in range(min(_below(loading, 1, 16), 2 * (carrier.last - carrier.first))):
        member = lanes.members[_below(loading, carrier.first, carrier.last)]
        placed = loading.placed[0, member]
        leg = _below(loading, 0, 3)
        if placed.way >= 0:
            on = lanes.ways[placed.way].on
            for other in range(3):
                if on[other] >= 0 and (
                    other == 2 or (other == leg % 2 and count < 12 and uniform(loading.dice) < whole)
                ):
                    count = _empty(lanes, loading, on[other], placed.slot[other], count)
            count = _lift(lanes, loading, member, count)
    return count


@jit
def _step(lanes: Lanes, loading: Loading, temperature: float) -> None:
    dice = loading.dice
    cost = loading.totals[0]
    seed = _below(loading, 0, lanes.kg.shape[0])
    placed = loading.placed[0, seed]
    limit = _value(loading) - temperature * math.log(1 - uniform(dice))
    if placed.way < 0:
        return
    is_own = uniform(dice) < 0.5
    way = lanes.ways[placed.way if is_own else _below(loading, lanes.first[seed], lanes.first[seed + 1])]
    count = 0
    is_gift = not is_own and uniform(dice) < 0.6
    leg = int(way.on[1] >= 0 and uniform(dice) < 0.5)
    leg = leg if way.on[leg] >= 0 else 2
    if is_own and uniform(dice) < 0.6:
        count = _empty(lanes, loading, way.on[leg], placed.slot[leg], count)
    count = _ruin(lanes, loading, way.on[leg], _lift(lanes, loading, seed, count))
    if uniform(dice) < 0.5:
        other = lanes.ways[_below(loading, lanes.first[seed], lanes.first[seed + 1])]
        count = _ruin(lanes, loading, other.on[0] if other.on[0] >= 0 else other.on[2], count)
    for leg in range(2 if is_gift else 0):
        if way.on[leg] >= 0:
            loading.gifts[way.on[leg]] = loading.top[way.on[leg]] + 1
    noise = uniform(dice) ** 2
    spread = 0.0 if uniform(dice) < 0.3 else uniform(dice)
    for index in range(count):
        shipment = loading.queue[index]
        at = index
        key = lanes.kg[shipment] ** (1 - noise) * (1 - min(1.0, 2 * noise) * uniform(dice))
        while at and loading.keys[at - 1] < key:
            loading.keys[at], loading.queue[at], at = loading.keys[at - 1], loading.queue[at - 1], at - 1
        loading.keys[at] = key
        loading.queue[at] = shipment
    sent = 0
    while sent < count and _value(loading) <= limit:
        _send(lanes, loading, loading.queue[sent], spread, 0.03)
        sent += 1
    for leg in range(2):
        loading.gifts[max(0, way.on[leg])] = 0
    if sent < count or _value(loading) > limit:
        for shipment in loading.queue[:sent]:
            _book(lanes, loading, shipment, loading.placed[0, shipment], -1)
        for shipment in loading.queue[:count]:
            _copy(loading.placed[1, shipment], loading.placed[0, shipment])
            _book(lanes, loading, shipment, loading.placed[0, shipment], 1)
        loading.totals[0] = cost


@jit_entry
def reload(lanes: Lanes, loading: Loading, steps: int, temperature: float) -> None:
    """With no steps, it sends every shipment in the order of the queue, with the gifts as they stand."""
    for shipment in loading.queue[: 0 if steps else lanes.kg.shape[0]]:
        _send(lanes, loading, shipment, 0.6, 0.0)
    for _ in range(steps):
        _step(lanes, loading, temperature)
