"""Problems that are made from a problem: its relaxation, and its parts."""

from collections.abc import Sequence

import numpy as np

from planner_gui.duties.duty import Gates
from planner_gui.solver.kernels.records import LAW, NEVER, Array, ProblemData
from planner_gui.solver.reach import pairs_of


def gate_array(gates: Sequence[Gates], room: int = 0) -> Array:
    array = np.full((len(gates), max(map(len, gates), default=0) + 1 + room, 3), (NEVER, NEVER, 0), np.int32)
    for place, own in enumerate(gates):
        array[place, : len(own)] = own or np.zeros((0, 3))
    return array


def paired(night: ProblemData) -> ProblemData:
    return night._replace(together=pairs_of(_with_relaxed_rules(night)))


def relaxed(night: ProblemData) -> ProblemData:
    """A night in which every legal day without relays, however oddly it is written, has a plain counterpart.

    Bare tractors may use every road, and a turn takes no longer than it would with more trailers, so carrying a
    trailer further never helps. Yard work may swap places with a turn, and that of a hauled load may be someone else's.
    Hours, doors, closures and the driving-time law are left out.
    """
    return _with_relaxed_rules(night)._replace(time=np.stack([night.time[1]] * 2), kinds=np.minimum(night.kinds, 1))


def _with_relaxed_rules(night: ProblemData) -> ProblemData:
    """But for the roads, whose tables are large."""
    turns = night.turns.copy()
    homes = night.homes.copy()
    turns[..., :3] = np.minimum.accumulate(night.turns[..., 2::-1], axis=2)[..., ::-1]
    homes["open_for"] = 0
    loads = night.loads.copy()
    longest = night.turns.max(axis=2)[loads["origin"]]
    stays = loads["size"] == 0
    loads["eavl"] -= np.where(stays, longest[:, 1], 0)
    loads["larr"] += np.where(stays, longest[:, 0], 0)
    loads["eavl"] += np.where(stays, 0, np.maximum(0, loads["yard"] - longest[:, 1]))
    loads["yard"][~stays] = -1
    no_gates = np.tile(gate_array([()]), (len(turns), 1, 1))
    return night._replace(turns=turns, loads=loads, homes=homes, gates=no_gates, law=np.zeros(1, LAW))


def part_of(night: ProblemData, loads: list[int], staffed_elsewhere: Array) -> ProblemData:
    """The same night with only these loads, and the drivers that the other routes leave at each domicile."""
    homes = night.homes.copy()
    homes["min_drivers"] = np.maximum(0, homes["min_drivers"] - staffed_elsewhere)
    homes["max_drivers"] -= staffed_elsewhere
    part = night._replace(loads=night.loads[loads], homes=homes)
    if len(night.together) < len(night.loads):
        return paired(part)
    return part._replace(together=night.together[np.ix_(loads, loads)])
