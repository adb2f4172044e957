"""The arrays that kernels work on. Times are seconds, and places, loads and homes are indexes."""

from typing import Any, NamedTuple

import numpy as np

from planner_gui.duties.segments import ENDS, FINISH, IN, NEVER, OUT, ROAD, YARD
from planner_gui.model.driving_law import Law

__all__ = ["FINISH", "IN", "NEVER", "OUT", "ROAD", "YARD"]

Array = Any  # kernels index record arrays by attribute, which NumPy's own types do not describe
Record = Any

INFEASIBLE = 1e18  # the cost of a day that breaks a rule
MOST_EVENTS = 250
MOST_LABELS = 512
MOST_COLUMNS = 500  # on one trip of a milk run

# Bits of `Night.together`
SHARES_DRIVER = 1
JOINS_DOUBLE = 2


def _record(whole: str, **others: Any) -> np.dtype:
    return np.dtype([*others.items(), *((name, np.int32) for name in whole.split())], align=True)


# `yard` is -1 where there is no yard work. A load that goes nowhere has size 0.
# `seat` is the one home that may have the load, or -1.
# `rig` is 1 for a trailer that may go anywhere, and above that for each type that may not.
LOAD = _record("origin destination eavl larr size yard seat rig")
# A day starts at `origin` between `earliest` and `latest`. For a driver who has begun, `sign_on` is the work so far,
# with `rested` breaks of `pattern` taken, `owed` due and `top` the highest configuration. A `pattern` of -1 is any.
# `driven` and `spell` are the driving so far, in all and since a break. An `open_for` of 0 is all day.
DEPOT = _record(
    "place min_drivers max_drivers max_day min_day sign_on sign_off unpaid "
    "origin earliest latest pattern rested owed top driven spell has_part opens open_for",
    idle_cost=np.float64,
)
# As `duties.BreakRow`: with k breaks, `leave_by` and `end_by` are how soon the last departure and the end must come.
BREAK = _record("early late length total leave_by end_by")
SEGMENT = _record("kind length eavl larr place event door")
LAW = _record(" ".join(Law._fields) + " applies")
# Event 2n takes load n, after its yard work if it has any. Event 2n + 1 drops it.
ROUTE = _record("home count", cost=np.float64, key=np.uint64, events=(np.int32, (MOST_EVENTS,)))
# For a start s in [earliest, latest], the time is max(s + elapsed, clock).
LABEL = _record("elapsed clock earliest latest breaks untidiness", slots=np.int64)
TIMING = _record("start pattern breaks pieces", slots=np.int64)


class ProblemData(NamedTuple):
    time: Array  # [kind of rig, from, to]; NEVER where there is no way. 0 is a bare tractor, and none beats 1.
    miles: Array
    turns: Array  # [place, 0 for wash and In or 1 for Out, configuration]; [place, 0, 3] is the wash alone
    loads: Array
    homes: Array
    breaks: Array  # [pattern, k]
    rates: Array  # [per mile, per second, per second of overtime, per driver; configuration]
    near: Array  # [first place, last place, 0 or 1]: the two homes that leave the most time between them
    together: Array  # [load, load]; empty for a night that is too large for it
    capacity: int
    kinds: Array  # [sum of the loads' rigs, sum of their squares]: the kind of rig, which two trailers at most tell
    gates: Array  # [place, n]: from, to, and 1 where only the doors are taken; in order, and NEVER at the end
    law: Array


# A bundle of shipments. `eavl` opens its pickup window and `larr` closes its delivery's. `uid` never changes.
BUNDLE = _record("origin destination eavl larr size seat pick_by drop_from pick_time drop_time uid", weight=np.float64)
TRUCK = _record(
    "place min_drivers max_drivers opens closes length width access model",
    **dict.fromkeys(("idle_cost", "payload", "per_mile", "fixed"), np.float64),
)
LEFT, RIGHT, REAR = 1, 2, 4  # bits of `access`


class MilkRunData(NamedTuple):
    """The milk runs' counterpart of a night. Its homes are the truck models at their yards."""

    time: Array  # [0, from, to] between two stops, with the handling and NEVER where the order is barred; [1] plain
    miles: Array
    loads: Array
    homes: Array
    together: Array
    gates: Array
    handling: Array  # by place
    visits: Array  # by place: how many it may have; NEVER for any number
    spans: Array  # [uid, model]: its first column and their count, which is -1 where the model cannot take it
    areas: Array  # [uid, model]
    columns: Array  # length, width, and 1 if it may be turned
    packed: Array  # the hashes of trips that were tried, with the answer in the lowest bit
    attempts: int  # of the packer; 0 if nothing has a size
    fullest: float  # the share of a floor above which several bundles are not even tried
    is_plain: bool  # there is nothing but windows and weights to check


class Scratch(NamedTuple):
    """One thread's scratch space."""

    pieces: Array
    labels: Array
    timing: Array
    trials: Array
    dice: Array
    halts: Array
    work: Array  # [row, event or column], for milk runs
    sums: Array
    shelf: Array  # added to a place to find its gates: above 0 while those of the doors' diary count
    hopes: Array  # above 0 while a floor that has never been tried is taken to fit


def new_scratch(seed: int) -> Scratch:
    dice = np.random.SeedSequence(abs(seed)).generate_state(1, np.uint64)
    pieces = np.zeros(4 * MOST_EVENTS + 4, SEGMENT)
    labels = np.zeros(MOST_LABELS, LABEL)
    halts = np.zeros(ENDS + len(pieces), np.int32)
    work = np.zeros((16, MOST_COLUMNS), np.int32)
    more = np.zeros((3, MOST_COLUMNS)), np.zeros(1, np.int64), np.zeros(1, np.int64)
    return Scratch(pieces, labels, np.zeros(1, TIMING), np.zeros(4, ROUTE), dice, halts, work, *more)
