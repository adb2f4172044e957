"""The arrays that kernels work on. Times are seconds, and places, loads and homes are indexes."""

from typing import Any, NamedTuple

import numpy as np

from planner_gui.planning.pieces import FINISH, IN, NEVER, OUT, ROAD, YARD

__all__ = ["FINISH", "IN", "NEVER", "OUT", "ROAD", "YARD"]

Array = Any  # kernels index record arrays by attribute, which NumPy's own types do not describe
Record = Any

ILLEGAL = 1e18  # the cost of a day that breaks a rule
MOST_EVENTS = 128
MOST_LABELS = 512

# Bits of `Night.together`
SHARES_DRIVER, JOINS_DOUBLE = 1, 2


def _record(whole: str, **others: Any) -> np.dtype:
    return np.dtype([*others.items(), *((name, np.int32) for name in whole.split())], align=True)


# `yard` is -1 where there is no yard work. A load that goes nowhere has size 0.
# `seat` is the one home that may have the load, or -1.
LOAD = _record("origin destination eavl larr size yard seat")
# A day starts at `origin` between `earliest` and `latest`. For a driver who has begun, `sign_on` is the work so far,
# with `rested` breaks of `pattern` taken, `owed` due and `top` the highest configuration. A `pattern` of -1 is any.
HOME = _record(
    "place min_drivers max_drivers max_day min_day sign_on sign_off unpaid "
    "origin earliest latest pattern rested owed top",
    idle_cost=np.float64,
)
# Row k of a pattern holds its break k, and what is true of a day with only k breaks: their total length,
# and how soon the last departure and the end must come. An `early` of NEVER means that there is no break k.
BREAK = _record("early late length total leave_by end_by")
PIECE = _record("kind length eavl larr place event")
# Event 2n takes load n, after its yard work if it has any. Event 2n + 1 drops it.
ROUTE = _record("home count", cost=np.float64, key=np.uint64, events=(np.int32, (MOST_EVENTS,)))
# For a start s in [earliest, latest], the time is max(s + elapsed, clock).
LABEL = _record("elapsed clock earliest latest breaks untidiness", slots=np.int64)
TIMING = _record("start pattern breaks pieces", slots=np.int64)


class Night(NamedTuple):
    time: Array  # [has a trailer, from, to]; NEVER where there is no way
    miles: Array
    turns: Array  # [place, 0 for wash and In or 1 for Out, configuration]
    loads: Array
    homes: Array
    breaks: Array  # [pattern, k]
    rates: Array  # [per mile, per second, per second of overtime, per driver; configuration]
    near: Array  # [first place, last place, 0 or 1]: the two homes that leave the most time between them
    together: Array  # [load, load]
    capacity: int


class Bench(NamedTuple):
    """One thread's scratch space."""

    pieces: Array
    labels: Array
    timing: Array
    trials: Array
    dice: Array


def new_bench(seed: int) -> Bench:
    dice = np.random.SeedSequence(abs(seed)).generate_state(1, np.uint64)
    pieces, labels = np.zeros(4 * MOST_EVENTS + 4, PIECE), np.zeros(MOST_LABELS, LABEL)
    return Bench(pieces, labels, np.zeros(1, TIMING), np.zeros(4, ROUTE), dice)
