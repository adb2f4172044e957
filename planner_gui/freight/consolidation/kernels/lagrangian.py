"""The Lagrangian relaxation of consolidation.

See Fisher, "The Lagrangian relaxation method for solving integer programming problems", Management Science, 1981.

What is relaxed is that a service carries just the shipments whose paths use it, with one multiplier for each pair. The
problem then falls apart. Each shipment takes the path on which the multipliers and the handling come to least. Each
service solves a knapsack problem: it takes the members whose multipliers exceed its price by most. Whatever the
multipliers, what the shipments pay less the services' profit is a lower bound.

We depart from the usual subgradient step in two ways. Its direction is averaged over the last rounds, which damps the
zigzag. And it multiplies rather than adds, so that one step size suits light and heavy shipments alike.
"""

import math
from typing import NamedTuple

from planner_gui.freight.consolidation.kernels.records import (
    KG_TOLERANCE,
    LOWER_CURVE,
    NUM_LEGS,
    NUM_TRUCK_LEGS,
    WAYBILL,
    ServiceData,
    curve_price,
)
from planner_gui.solver.kernels.jit import jit, jit_entry, jit_inline, jit_inline_ir
from planner_gui.solver.kernels.records import INFEASIBLE, NONE, Array, Record

_MOST_NODES = 300  # of one knapsack's branch and bound; past them, the fractional knapsack serves
_ROUNDING_MARGIN = 1 + 1e-12  # a node must promise so many times the best value, which is then raised to stay a bound
_CLEARLY_BELOW = 1 - 1e-9  # the fractional knapsack is preferred only if it is tighter by more than rounding
_TRUCKS_SMOOTHING = 0.02  # the weight of one round in the mean number of trucks
_LEAST_SUBGRADIENT = -3.0  # many trucks that all take one shipment would else make its multiplier collapse
_LEAST_DIRECTION = 1e-4  # a smaller one counts as 0, which saves the update


class Multipliers(NamedTuple):
    """The Lagrangian multipliers, with the state of the subgradient method. By pair, unless stated."""

    value: Array
    subgradient: Array  # whether the shipment takes the service, less how often the service takes the shipment
    direction: Array  # the subgradient, averaged over the last rounds
    per_kg: Array  # the value for a kilogram
    kg: Array
    order: Array  # by rank: each service's pairs, by falling value for a kilogram
    in_trial: Array  # by rank: whether the knapsack that is being tried holds it
    in_best: Array  # by rank: whether the best knapsack holds it
    mean_trucks: Array  # by service, over the last rounds


@jit_inline
def _sort_pairs(multipliers: Multipliers, service: Record) -> None:
    """By insertion, since the order changes little from round to round."""
    order = multipliers.order
    per_kg = multipliers.per_kg
    for rank in range(service.first + 1, service.end):
        pair = order[rank]
        at = rank
        while at > service.first and per_kg[order[at - 1]] < per_kg[pair]:
            order[at] = order[at - 1]
            at -= 1
        order[at] = pair


@jit_inline
def _fractional_knapsack(multipliers: Multipliers, first: int, end: int, room: float, is_chosen: bool) -> float:
    """The most that so much room can earn from these ranks, if a shipment could be divided.

    If this filling `is_chosen` as the service's solution, it is entered in the subgradient.
    """
    total = 0.0
    for rank in range(first, end):
        pair = multipliers.order[rank]
        share = min(1.0, room / multipliers.kg[pair])
        total += share * multipliers.value[pair]
        room -= multipliers.kg[pair]
        if is_chosen:
            multipliers.subgradient[pair] -= share
        if room <= 0:
            break
    return total


@jit
def _knapsack(multipliers: Multipliers, first: int, end: int, room: float) -> float:
    """The most that one truck can earn, by depth-first branch and bound; INFEASIBLE if that takes too long."""
    order = multipliers.order
    kg = multipliers.kg
    in_trial = multipliers.in_trial
    best = 0.0
    value = 0.0
    rank = first
    for _ in range(_MOST_NODES):
        if value + _fractional_knapsack(multipliers, rank, end, room, False) > best * _ROUNDING_MARGIN:
            while rank < end and kg[order[rank]] <= room:
                room -= kg[order[rank]]
                value += multipliers.value[order[rank]]
                in_trial[rank] = 1
                rank += 1
            while rank < end and kg[order[rank]] > room:
                in_trial[rank] = 0
                rank += 1
            if rank < end:
                continue
            if value > best:
                best = value
                for other in range(first, end):
                    multipliers.in_best[other] = in_trial[other]

        # Back to the last one that was taken, and on without it.
        while rank > first and not in_trial[rank - 1]:
            rank -= 1
        if rank == first:
            return best * _ROUNDING_MARGIN
        room += kg[order[rank - 1]]
        value -= multipliers.value[order[rank - 1]]
        in_trial[rank - 1] = 0
    return INFEASIBLE


@jit
def _solve_trucks(data: ServiceData, multipliers: Multipliers, service: Record) -> tuple[float, int]:
    """The profit of the best number of trucks, and that number.

    Several trucks earn at most so many times the best one, and at most the fractional knapsack of all their room.
    """
    room = data.capacity + KG_TOLERANCE
    first = service.first
    end = service.end
    if _fractional_knapsack(multipliers, first, end, room, False) <= service.price:
        return 0.0, 0
    best_truck = _knapsack(multipliers, first, end, room)
    best_profit = 0.0
    best_count = 0
    is_fractional = False
    for count in range(1, end - first + 1):
        fractional = _fractional_knapsack(multipliers, first, end, count * room, False)
        profit = min(fractional, count * best_truck) - count * service.price
        if profit <= best_profit:
            break
        best_profit = profit
        best_count = count
        is_fractional = fractional < count * best_truck * _CLEARLY_BELOW

    if is_fractional:
        _fractional_knapsack(multipliers, first, end, best_count * room, True)
    else:
        for rank in range(first, end):
            multipliers.subgradient[multipliers.order[rank]] -= best_count * multipliers.in_best[rank]
    return best_profit, best_count


@jit
def _solve_waybills(data: ServiceData, multipliers: Multipliers, service: Record) -> float:
    """The profit of the best total weight, which lies where a shipment ends or where the tariff bends."""
    curve = service.curve + LOWER_CURVE
    best_profit = 0.0
    best_kg = 0.0
    kg_before = 0.0
    value_before = 0.0
    for rank in range(service.first, service.end):
        pair = multipliers.order[rank]
        for point in range(data.first_point[curve], data.first_point[curve + 1]):
            bend = data.points[point, 0]
            kg = min(bend, kg_before + multipliers.kg[pair])
            profit = value_before + (kg - kg_before) * multipliers.per_kg[pair] - curve_price(data, curve, kg)
            if kg > kg_before and profit > best_profit:
                best_profit = profit
                best_kg = kg
            if kg < bend:
                break
        kg_before += multipliers.kg[pair]
        value_before += multipliers.value[pair]
    _fractional_knapsack(multipliers, service.first, service.end, best_kg, True)
    return best_profit


@jit_inline
def _is_relaxed(data: ServiceData, service: int) -> bool:
    """Waybills that only one shipment can use need no multiplier: its path pays their true price."""
    if service == NONE:
        return False
    return service < data.num_truck_services or data.services[service].end - data.services[service].first > 1


@jit_inline_ir
def _solve_shipment(data: ServiceData, multipliers: Multipliers, shipment: int) -> float:
    """The cost of its cheapest path at the multipliers; 0 if it has none."""
    least = INFEASIBLE
    best = NONE
    for index in range(data.first_path[shipment], data.first_path[shipment + 1]):
        path = data.paths[index]
        if _is_relaxed(data, path.services[WAYBILL]):
            cost = path.handling + multipliers.value[path.pairs[WAYBILL]]
        else:
            cost = path.handling + path.own_waybill
        for leg in range(NUM_TRUCK_LEGS):
            if path.services[leg] != NONE:
                cost += multipliers.value[path.pairs[leg]]
        if cost < least:
            least = cost
            best = index
    if best == NONE:
        return 0.0
    for leg in range(NUM_LEGS):
        if _is_relaxed(data, data.paths[best].services[leg]):
            multipliers.subgradient[data.paths[best].pairs[leg]] += 1
    return least


@jit_entry
def subgradient_round(data: ServiceData, multipliers: Multipliers, step_size: float, memory: float) -> float:
    """Gives the bound at the multipliers, and then moves them. `memory` is the old direction's share in the new."""
    bound = 0.0
    for shipment in range(data.kg.shape[0]):
        bound += _solve_shipment(data, multipliers, shipment)

    for index in range(data.services.shape[0]):
        if not _is_relaxed(data, index):
            continue
        service = data.services[index]
        _sort_pairs(multipliers, service)
        if index < data.num_truck_services:
            profit, num_trucks = _solve_trucks(data, multipliers, service)
            multipliers.mean_trucks[index] += _TRUCKS_SMOOTHING * (num_trucks - multipliers.mean_trucks[index])
        else:
            profit = _solve_waybills(data, multipliers, service)
        bound -= profit

        for pair in range(service.first, service.end):
            subgradient = max(_LEAST_SUBGRADIENT, multipliers.subgradient[pair])
            multipliers.subgradient[pair] = 0.0
            direction = memory * multipliers.direction[pair] + (1 - memory) * subgradient
            if abs(direction) > _LEAST_DIRECTION:
                multipliers.direction[pair] = direction
                multipliers.value[pair] *= math.exp(step_size * direction)
                multipliers.per_kg[pair] = multipliers.value[pair] / multipliers.kg[pair]
            else:
                multipliers.direction[pair] = 0.0
    return bound
