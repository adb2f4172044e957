"""What one duty can reach: the best depots between two places, and the loads that could share a driver."""

from collections.abc import Iterator

import numpy as np

from planner_gui.model.time_limit import require_time
from planner_gui.solver.kernels.compatibility import fill_compatible
from planner_gui.solver.kernels.records import BARE_TRACTOR, NEVER, QUICKEST, Array, ProblemData

MOST_PAIRED = 5000  # loads; a larger night has no table of pairs, and each of its regions makes its own
_PAIRS_BETWEEN_LOOKS = 500_000  # at the clock
_OUT_OF_REACH = -4 * NEVER


def _spare_times(data: ProblemData, places: Array, num_depots: int, rig: int) -> Iterator[tuple[int, Array, Array]]:
    """For each of the first depots that has drivers: its number, which of the places it reaches, and the time that
    a duty has left between each two of them, if it gets there and home as this kind of rig."""
    for number in np.flatnonzero(data.depots["max_drivers"][:num_depots]):
        require_time()
        depot = data.depots[number]
        longest = int(depot["max_day"]) - int(depot["sign_on"]) - int(depot["sign_off"])
        out = data.time[:, depot["origin"], places].astype(np.int64)
        back = data.time[:, places, depot["place"]].astype(np.int64)
        reached = np.flatnonzero(out[QUICKEST] + back[QUICKEST] <= longest)
        yield int(number), reached, longest - out[rig, reached, None] - back[rig, reached]


def nearest_depots(data: ProblemData, num_depots: int) -> Array:
    """A problem's `nearest_depots`, among its first so many. Raises OutOfTime."""
    num_places = data.time.shape[1]
    nearest = np.zeros((num_places, num_places, 2), np.int16)
    most_spare = np.full((num_places, num_places), _OUT_OF_REACH, np.int32)
    second_most = most_spare.copy()
    for number, reached, spare in _spare_times(data, np.arange(num_places), num_depots, BARE_TRACTOR):
        block = np.ix_(reached, reached)
        ranked = nearest[block]
        is_best = spare > most_spare[block]
        ranked[spare > second_most[block], 1] = number
        ranked[is_best, 1] = ranked[is_best, 0]
        ranked[is_best, 0] = number
        nearest[block] = ranked
        second_most[block] = np.maximum(second_most[block], np.minimum(most_spare[block], spare))
        most_spare[block] = np.maximum(most_spare[block], spare)
    return nearest


def compatible_loads(relaxed: ProblemData) -> Array:
    """A problem's `compatible`, from its relaxed form. Raises OutOfTime."""
    loads = relaxed.loads
    if len(loads) > MOST_PAIRED:
        return np.zeros((0, 0), np.uint8)
    places = np.union1d(loads["origin"], loads["destination"])
    most_spare = np.full((len(places), len(places)), _OUT_OF_REACH, np.int32)
    for _, reached, spare in _spare_times(relaxed, places, len(relaxed.depots), QUICKEST):
        block = np.ix_(reached, reached)
        most_spare[block] = np.maximum(most_spare[block], spare)
    row_of = np.searchsorted(places, np.arange(relaxed.time.shape[1]))
    data = relaxed._replace(compatible=np.zeros((len(loads), len(loads)), np.uint8))
    batch = 1 + _PAIRS_BETWEEN_LOOKS // (len(loads) + 1)
    for first in range(0, len(loads), batch):
        require_time()
        fill_compatible(data, most_spare, row_of, first, min(len(loads), first + batch))
    return data.compatible
