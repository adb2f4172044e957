"""Random numbers and hashes, by the SplitMix64 generator. Its whole state is one integer, in an array of one."""

import numpy as np

from planner_gui.solver.kernels.jit import jit_inline
from planner_gui.solver.kernels.records import Array

_INCREMENT = np.uint64(0x9E3779B97F4A7C15)
_FIRST_MULTIPLIER = np.uint64(0xBF58476D1CE4E5B9)
_SECOND_MULTIPLIER = np.uint64(0x94D049BB133111EB)
_BITS_OF_A_FLOAT = 53
_SPARE_BITS = np.uint64(64 - _BITS_OF_A_FLOAT)
_FLOAT_RANGE = float(2**_BITS_OF_A_FLOAT)


@jit_inline
def splitmix64(bits: np.uint64) -> np.uint64:
    bits = (bits ^ (bits >> np.uint64(30))) * _FIRST_MULTIPLIER
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND_MULTIPLIER
    return bits ^ (bits >> np.uint64(31))


@jit_inline
def uniform(rng: Array) -> float:
    """A number in [0, 1)."""
    rng[0] += _INCREMENT
    return float(splitmix64(rng[0]) >> _SPARE_BITS) / _FLOAT_RANGE
