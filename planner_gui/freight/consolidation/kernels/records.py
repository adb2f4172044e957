"""The arrays of consolidation. A carrier is a lane's trucks on one day, or the waybills that shipments can share."""

from typing import NamedTuple

import numpy as np

from planner_gui.solver.kernels.jit import jit_inline
from planner_gui.solver.kernels.records import INFEASIBLE, Array

HAIR = 1e-6
# `on` are its two trucks' carriers and its waybill's, or -1. `pair` is the shipment's place among each one's members.
WAY = np.dtype(
    [
        ("handling", np.float64),
        ("alone", np.float64),
        ("shipment", np.int32),
        ("on", np.int32, (3,)),
        ("pair", np.int32, (3,)),
    ],
    align=True,
)
# `first` to `last` spans its members, and also its slots: it never needs more trucks or waybills than it has members.
CARRIER = np.dtype([("price", np.float64), *((name, np.int32) for name in ("tariff", "first", "last"))], align=True)
SLOT = np.dtype([("kg", np.float64), ("count", np.int32), ("trucks", np.int32, (2,))], align=True)
PLACED = np.dtype([("way", np.int32), ("slot", np.int32, (3,))])


class Lanes(NamedTuple):
    kg: Array
    first: Array  # each shipment's first way
    ways: Array
    carriers: Array
    members: Array
    points: Array  # of all tariffs. Each is followed by the least that a weight can cost on several waybills.
    starts: Array
    capacity: float
    legs: int  # the carriers before this one are trucks


class Loading(NamedTuple):
    placed: Array  # [now or before, shipment]
    slots: Array
    top: Array  # by carrier: none of its slots past so many is in use
    gifts: Array  # by carrier: so many of its trucks count as paid for
    queue: Array
    keys: Array
    dice: Array
    totals: Array  # the cost, the trucks, and the worth of their free room
    softness: Array  # the share of that worth which counts


@jit_inline
def tariff_price(lanes: Lanes, tariff: int, kg: float) -> float:
    points = lanes.points
    for at in range(lanes.starts[tariff] + 1, lanes.starts[tariff + 1]):
        if kg <= points[at, 0] + HAIR:
            share = min(1.0, (kg - points[at - 1, 0]) / (points[at, 0] - points[at - 1, 0]))
            return points[at - 1, 1] + (points[at, 1] - points[at - 1, 1]) * share
    return INFEASIBLE
