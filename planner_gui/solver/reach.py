"""What one day can reach: the best homes between two places, and the loads that could share a driver."""

from collections.abc import Iterator

import numpy as np

from planner_gui.model.time_limit import require_time
from planner_gui.solver.kernels.compatibility import pair_loads
from planner_gui.solver.kernels.records import NEVER, Array, ProblemData

MOST_PAIRED = 5000  # loads; a larger night has no table of pairs, and each of its regions makes its own
_PAIRS_BETWEEN_LOOKS = 500_000  # at the clock
_OUT_OF_REACH = -4 * NEVER
_BARE_TRACTOR = 0  # kinds of rig
_QUICKEST = 1


def spare_times(night: ProblemData, places: Array, homes: int, kind: int) -> Iterator[tuple[int, Array, Array]]:
    """For each of the first `homes` that has drivers: its number, which of the places it reaches, and the time that
    a day has left between each two of them, if it gets there and home as this `kind` of rig."""
    for number in np.flatnonzero(night.homes["max_drivers"][:homes]):
        require_time()
        home = night.homes[number]
        longest = int(home["max_day"]) - int(home["sign_on"]) - int(home["sign_off"])
        out = night.time[:, home["origin"], places].astype(np.int64)
        back = night.time[:, places, home["place"]].astype(np.int64)
        reached = np.flatnonzero(out[_QUICKEST] + back[_QUICKEST] <= longest)
        yield int(number), reached, longest - out[kind, reached, None] - back[kind, reached]


def nearest_homes(night: ProblemData, homes: int) -> Array:
    """A night's `near`, among its first `homes`."""
    count = night.time.shape[1]
    near = np.zeros((count, count, 2), np.int16)
    first = np.full((count, count), _OUT_OF_REACH, np.int32)
    second = first.copy()
    for number, reached, spare in spare_times(night, np.arange(count), homes, _BARE_TRACTOR):
        block = np.ix_(reached, reached)
        ranked = near[block]
        is_first = spare > first[block]
        ranked[spare > second[block], 1] = number
        ranked[is_first, 1] = ranked[is_first, 0]
        ranked[is_first, 0] = number
        near[block] = ranked
        second[block] = np.maximum(second[block], np.minimum(first[block], spare))
        first[block] = np.maximum(first[block], spare)
    return near


def pairs_of(relaxed: ProblemData) -> Array:
    """A night's `together`, from its relaxed form."""
    loads = relaxed.loads
    if len(loads) > MOST_PAIRED:
        return np.zeros((0, 0), np.uint8)
    places = np.union1d(loads["origin"], loads["destination"])
    most_spare = np.full((len(places), len(places)), _OUT_OF_REACH, np.int32)
    for _, reached, spare in spare_times(relaxed, places, len(relaxed.homes), _QUICKEST):
        block = np.ix_(reached, reached)
        most_spare[block] = np.maximum(most_spare[block], spare)
    index = np.searchsorted(places, np.arange(relaxed.time.shape[1]))
    night = relaxed._replace(together=np.zeros((len(loads), len(loads)), np.uint8))
    batch = 1 + _PAIRS_BETWEEN_LOOKS // (len(loads) + 1)
    for first in range(0, len(loads), batch):
        require_time()
        pair_loads(night, most_spare, index, first, min(len(loads), first + batch))
    return night.together
