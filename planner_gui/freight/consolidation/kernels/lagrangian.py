"""The Lagrangian relaxation of consolidation.

Each shipment offers each carrier a prize, and takes the way on which it pays least. Each carrier takes the shipments
whose prizes exceed its price by most. Whatever the prizes, what is paid less what is gained is a lower bound.
"""

import math
from typing import NamedTuple

from planner_gui.freight.consolidation.kernels.records import HAIR, Lanes, tariff_price
from planner_gui.solver.kernels.jit import jit, jit_entry, jit_inline
from planner_gui.solver.kernels.records import INFEASIBLE, Array, Record

_MOST_NODES = 300


class Prizes(NamedTuple):
    prize: Array  # by pair of carrier and member
    excess: Array  # by pair: how much more the shipment wants the carrier than the other way round
    drift: Array  # the same, averaged over the last rounds
    order: Array  # each carrier's pairs, by falling prize for a kilogram
    density: Array
    kg: Array
    taken: Array  # [trial or best, rank]
    trucks: Array  # by carrier, averaged over the last rounds


@jit_inline
def _sort(prizes: Prizes, carrier: Record) -> None:
    order = prizes.order
    density = prizes.density
    for rank in range(carrier.first + 1, carrier.last):
        pair = order[rank]
        at = rank
        while at > carrier.first and density[order[at - 1]] < density[pair]:
            order[at], at = order[at - 1], at - 1
        order[at] = pair


@jit_inline
def _filled(prizes: Prizes, first: int, last: int, room: float, times: float) -> float:
    """The most that so much room can earn, if a shipment could be cut. They are taken so many times."""
    total = 0.0
    for rank in range(first, last):
        pair = prizes.order[rank]
        share = min(1.0, room / prizes.kg[pair])
        total = total + share * prizes.prize[pair]
        room = room - prizes.kg[pair]
        prizes.excess[pair] -= times * share
        if room <= 0:
            break
    return total


@jit
def _one_truck(prizes: Prizes, first: int, last: int, room: float) -> float:
    """The most that one truck can earn, by branch and bound; ILLEGAL if that takes too long."""
    order = prizes.order
    trial = prizes.taken[0]
    best = 0.0
    value = 0.0
    rank = first
    for _ in range(_MOST_NODES):
        if value + _filled(prizes, rank, last, room, 0.0) > best * (1 + 1e-12):
            while rank < last and prizes.kg[order[rank]] <= room:
                room = room - prizes.kg[order[rank]]
                value = value + prizes.prize[order[rank]]
                trial[rank] = 1
                rank += 1
            while rank < last and prizes.kg[order[rank]] > room:
                trial[rank], rank = 0, rank + 1
            if rank < last:
                continue
            if value > best:
                best = value
                for other in range(first, last):
                    prizes.taken[1, other] = trial[other]
        while rank > first and not trial[rank - 1]:
            rank -= 1
        if rank == first:
            return best * (1 + 1e-12)
        room = room + prizes.kg[order[rank - 1]]
        value = value - prizes.prize[order[rank - 1]]
        trial[rank - 1] = 0
    return INFEASIBLE


@jit
def _trucks(lanes: Lanes, prizes: Prizes, carrier: Record) -> tuple[float, int]:
    """The gain of the best number of trucks, and that number."""
    room = lanes.capacity + HAIR
    first = carrier.first
    last = carrier.last
    if _filled(prizes, first, last, room, 0.0) <= carrier.price:
        return 0.0, 0
    one = _one_truck(prizes, first, last, room)
    gain = 0.0
    count = 0
    is_cut = False
    for trucks in range(1, last - first + 1):
        cut = _filled(prizes, first, last, trucks * room, 0.0)
        more = min(cut, trucks * one) - trucks * carrier.price
        if more <= gain:
            break
        gain = more
        count = trucks
        is_cut = cut < trucks * one * (1 - 1e-9)
    if is_cut:
        _filled(prizes, first, last, count * room, 1.0)
    for rank in range(first, first if is_cut else last):
        prizes.excess[prizes.order[rank]] -= count * prizes.taken[1, rank]
    return gain, count


@jit
def _waybills(lanes: Lanes, prizes: Prizes, carrier: Record) -> float:
    """The best weight is where a shipment ends, or where the tariff bends."""
    tariff = carrier.tariff + 1
    gain = 0.0
    best = 0.0
    kg = 0.0
    value = 0.0
    for rank in range(carrier.first, carrier.last):
        pair = prizes.order[rank]
        for at in range(lanes.starts[tariff], lanes.starts[tariff + 1]):
            bend = min(lanes.points[at, 0], kg + prizes.kg[pair])
            more = value + (bend - kg) * prizes.density[pair] - tariff_price(lanes, tariff, bend)
            if bend > kg and more > gain:
                gain = more
                best = bend
            if bend < lanes.points[at, 0]:
                break
        kg = kg + prizes.kg[pair]
        value = value + prizes.prize[pair]
    _filled(prizes, carrier.first, carrier.last, best, 1.0)
    return gain


@jit_inline
def _is_shared(lanes: Lanes, number: int) -> bool:
    return number >= 0 and (number < lanes.legs or lanes.carriers[number].last - lanes.carriers[number].first > 1)


@jit_entry
def relax(lanes: Lanes, prizes: Prizes, step: float, memory: float) -> float:
    """The bound at these prizes. Then each is multiplied a little, towards agreement."""
    bound = 0.0
    for shipment in range(lanes.kg.shape[0]):
        least = INFEASIBLE
        best = -1
        for number in range(lanes.first[shipment], lanes.first[shipment + 1]):
            way = lanes.ways[number]
            cost = way.handling + (prizes.prize[way.pair[2]] if _is_shared(lanes, way.on[2]) else way.alone)
            for leg in range(2):
                cost += prizes.prize[way.pair[leg]] if way.on[leg] >= 0 else 0.0
            if cost < least:
                least = cost
                best = number
        for leg in range(3 if best >= 0 else 0):
            if _is_shared(lanes, lanes.ways[best].on[leg]):
                prizes.excess[lanes.ways[best].pair[leg]] += 1
        bound += least if best >= 0 else 0.0
    for number in range(lanes.carriers.shape[0]):
        if not _is_shared(lanes, number):
            continue
        carrier = lanes.carriers[number]
        _sort(prizes, carrier)
        if number < lanes.legs:
            gain, count = _trucks(lanes, prizes, carrier)
            prizes.trucks[number] += 0.02 * (count - prizes.trucks[number])
        else:
            gain = _waybills(lanes, prizes, carrier)
        bound -= gain
        for pair in range(carrier.first, carrier.last):
            drift = memory * prizes.drift[pair] + (1 - memory) * max(-3.0, prizes.excess[pair])
            prizes.drift[pair] = drift if abs(drift) > 1e-4 else 0.0
            prizes.excess[pair] = 0.0
            if prizes.drift[pair]:
                prizes.prize[pair] *= math.exp(step * drift)
                prizes.density[pair] = prizes.prize[pair] / prizes.kg[pair]
    return bound
