"""The ways of a case as the arrays that its kernels work on."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from planner_gui.freight.consolidation.kernels.records import CARRIER, PLACED, SLOT, WAY, Lanes, Loading
from planner_gui.freight.consolidation.model import Point
from planner_gui.freight.consolidation.paths import Choice, Ways

_NEARLY = 1.08


def never_dearer(points: Sequence[Point], heaviest: float) -> list[Point]:
    """The least that a weight can cost on any number of waybills: all of it at the best rate up to that weight."""
    result = [points[0]]
    rate = float("inf")
    for (light, low), (heavy, high) in pairwise(points):
        if high / heavy < rate:
            slope = (high - low) / (heavy - light)
            if (
                rate < float("inf")
                and low > rate * light
                and light < (meets := (low - slope * light) / (rate - slope)) < heavy
            ):
                result.append((meets, rate * meets))
            rate = high / heavy
        result.append((heavy, rate * heavy))
    beyond = max(heaviest, points[-1][0]) + 1
    return [*result, (beyond, rate * beyond)]


def lanes_of(ways: Ways) -> Lanes:
    case = ways.case
    kg = np.array([shipment.kg for shipment in ways.shipments], np.float64)
    legs = len(ways.legs)
    every = np.zeros(len(ways.all), WAY)
    for name in ("shipment", "handling", "alone"):
        every[name] = [getattr(way, name) for way in ways.all]
    on = np.array([(*(*way.legs, -1, -1)[:2], way.bill) for way in ways.all], np.int64).reshape(-1, 3)
    on[:, 2] += legs * (on[:, 2] >= 0)
    every["on"], used = on, on >= 0
    pairs, numbers = np.unique((on * len(kg) + every["shipment"][:, None])[used], return_inverse=True)
    every["pair"][used] = numbers
    carriers = np.zeros(legs + len(ways.bills), CARRIER)
    members = (pairs % max(1, len(kg))).astype(np.int32)
    edges = np.searchsorted(pairs // max(1, len(kg)), np.arange(len(carriers) + 1))
    carriers["first"], carriers["last"] = edges[:-1], edges[1:]
    carriers["price"][:legs], carriers["tariff"][:legs] = [leg[3] for leg in ways.legs], -1
    names = {name: 2 * number for number, name in enumerate(case.tariffs)}
    carriers["tariff"][legs:] = [names[bill.origin, bill.zone] for bill in ways.bills]
    curves = [c for tariff in case.tariffs.values() for c in (tariff.points, never_dearer(tariff.points, kg.sum()))]
    points = np.array([point for curve in curves for point in curve], np.float64).reshape(-1, 2)
    starts = np.cumsum([0, *map(len, curves)], dtype=np.int32)
    return Lanes(
        kg, np.array(ways.first, np.int32), every, carriers, members, points, starts, float(case.truck_kg), legs
    )


def new_loading(lanes: Lanes, seed: int) -> Loading:
    placed = np.zeros((2, len(lanes.kg)), PLACED)
    dice = np.random.SeedSequence(abs(seed)).generate_state(1, np.uint64)
    placed["way"] = -1
    by_carrier = np.zeros((2, len(lanes.carriers)), np.int32)
    queue = np.zeros(len(lanes.kg), np.int32)
    return Loading(
        placed,
        np.zeros(len(lanes.members), SLOT),
        by_carrier[0],
        by_carrier[1],
        queue,
        np.zeros(len(queue)),
        dice,
        np.zeros(3),
        np.zeros(1),
    )


def choices_of(placed: np.ndarray) -> list[Choice]:
    rows = zip(placed["way"].tolist(), placed["slot"].tolist(), strict=True)
    return [Choice(way, tuple(slots[:2]), slots[2]) for way, slots in rows if way >= 0]


def promising(lanes: Lanes, prize: np.ndarray) -> tuple[Lanes, np.ndarray]:
    """With only the ways that are nearly the cheapest at these prizes, or need no truck; and their old numbers."""
    ways = lanes.ways
    on = lanes.ways["on"]
    is_shared = (on >= 0) & ((on < lanes.legs) | ((lanes.carriers["last"] - lanes.carriers["first"])[on] > 1))
    costs = ways["handling"] + (prize[ways["pair"]] * is_shared).sum(axis=1) + ways["alone"] * ~is_shared[:, 2]
    least = np.full(len(lanes.kg), np.inf)
    np.minimum.at(least, ways["shipment"], costs)
    kept = np.flatnonzero((costs <= least[ways["shipment"]] * _NEARLY) | (on[:, 0] < 0))
    first = np.searchsorted(ways["shipment"][kept], np.arange(len(lanes.kg) + 1)).astype(np.int32)
    return lanes._replace(ways=ways[kept], first=first), kept
