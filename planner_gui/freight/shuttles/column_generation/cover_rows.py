"""The rows of the master that ask for one lane's cargo to be moved.

The plain row says that the volumes of the lane's trips add up to its demand. Its relaxation is weak: it pays for 1.2
trips where 2 must be driven. Trips are whole, so mixed-integer rounding of that row, with the volume of a trip as the
divisor, gives further rows that every plan meets too.
"""

import math

import numpy as np

from planner_gui.freight.shuttles.params import MASTER
from planner_gui.solver.kernels.records import Array

_WHOLE_TRIPS = 1e-6  # a demand this near to a whole number of trips gains nothing by rounding
_TOLERANCE = 1e-9  # so that an exact multiple is not rounded down


def cover_rows(demand: float, volumes: Array) -> Array:
    """The coefficients, as [row, size of trip], for trips that take these volumes. Each row is scaled to ask for 1."""
    volumes = np.minimum(volumes, demand)
    rows = [volumes / demand]
    for divisor in _divisors(volumes):
        fraction = demand / divisor % 1
        if _WHOLE_TRIPS < fraction < 1 - _WHOLE_TRIPS:
            scaled = volumes / divisor
            whole = np.floor(scaled + _TOLERANCE)
            rounded = whole + np.clip((scaled - whole) / fraction, 0, 1)
            rows.append(rounded / math.ceil(demand / divisor))
    distinct = np.unique(np.minimum(np.array(rows), 1), axis=0)
    return distinct[[not _is_dominated(row, distinct) for row in distinct]]


def _divisors(volumes: Array) -> Array:
    """A few of the volumes, spread evenly from the least to the greatest."""
    sizes = np.unique(volumes[volumes > 0])
    positions = np.linspace(0, len(sizes) - 1, min(len(sizes), MASTER.max_divisors))
    return sizes[np.unique(positions.astype(int))]


def _is_dominated(row: Array, rows: Array) -> bool:
    """Whether another row implies this one, by giving no trip more and some trip less."""
    is_never_greater = (rows <= row).all(axis=1)
    is_somewhere_less = (rows < row).any(axis=1)
    return bool((is_never_greater & is_somewhere_less).any())
